//! glTF files with compressed data in them.

use image::{DynamicImage, ImageFormat, Rgb, RgbImage};
use meshoptimizer_rs::Workspace;
use meshoptimizer_rs::codec::{self, ExpMode, IndexEncoding, VertexEncoding};
use serde_json::{Value, json};
use std::f32::consts::FRAC_1_SQRT_2;
use std::io::Cursor;

// The specification's codes for the types of components. The tests do not take them from the reader.
const UNSIGNED_BYTE: u32 = 5121;
const SHORT: u32 = 5122;
const UNSIGNED_SHORT: u32 = 5123;
const FLOAT: u32 = 5126;

/// The two names of the meshopt extension.
pub(crate) const MESHOPT_EXTENSIONS: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

/// The corners of the rectangle in [`Packed::meshopt_rectangle`], whose area is 15.
pub(super) const CORNERS: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [6.0, 0.0, 0.0], [0.0, 2.5, 0.0], [6.0, 2.5, 0.0]];
/// The normal at each of them.
pub(super) const NORMAL: [f32; 3] = [0.6, 0.0, 0.8];
/// The colour at each of them.
pub(super) const COLOR: [f32; 4] = [1.0, 0.6, 0.2, 1.0];

/// A GLB file in which node 0 shows mesh 0.
#[derive(Clone)]
pub(crate) struct Packed {
    /// Its JSON.
    json: Value,
    /// Its binary chunk, which is buffer 0.
    binary: Vec<u8>,
}

impl Packed {
    /// A file that has no mesh yet, and requires an extension.
    fn requiring(extension: &str) -> Self {
        let json = json!({
            "asset": { "version": "2.0" },
            "extensionsUsed": [extension],
            "extensionsRequired": [extension],
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "buffers": [{ "byteLength": 0 }],
            "bufferViews": [],
            "images": [],
        });
        Self { json, binary: Vec::new() }
    }

    /// A file whose mesh is the Draco stream of a grid with `side` vertices along each side.
    pub fn draco_grid(stream: &[u8], side: usize) -> Self {
        let mut file = Self::requiring("KHR_draco_mesh_compression");
        let view = file.add_view(stream);

        let vertices = side * side;
        let triangles = 2 * (side - 1) * (side - 1);
        file.json["accessors"] = json!([
            { "componentType": FLOAT, "type": "VEC3", "count": vertices },
            { "componentType": FLOAT, "type": "VEC3", "count": vertices },
            { "componentType": FLOAT, "type": "VEC2", "count": vertices },
            { "componentType": UNSIGNED_BYTE, "type": "VEC3", "count": vertices, "normalized": true },
            { "componentType": UNSIGNED_SHORT, "type": "SCALAR", "count": 3 * triangles },
        ]);

        let ids = json!({ "COLOR_0": 0, "POSITION": 1, "TEXCOORD_0": 2, "NORMAL": 3 });
        let primitive = json!({
            "attributes": { "POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2, "COLOR_0": 3 },
            "indices": 4,
            "extensions": { "KHR_draco_mesh_compression": { "bufferView": view, "attributes": ids } },
        });
        file.with("/meshes", json!([{ "primitives": [primitive] }]))
    }

    /// A file with a rectangle that makes a quarter turn about z in its first second. Each of its views is compressed
    /// with the meshopt extension of this name, and between them they have every mode and every filter.
    pub fn meshopt_rectangle(extension: &str) -> Self {
        // The older extension has only the first version of the coding of attributes.
        let version = u8::from(extension.starts_with("KHR"));
        let encoding = VertexEncoding::new(version, VertexEncoding::DEFAULT.level()).unwrap();
        let workspace = &mut Workspace::default();

        // Each filter takes the count, the stride, and the bits to keep of each component.
        let [x, y, z] = NORMAL;
        let turns = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2];
        let positions = codec::encode_filter_exp(4, 12, 16, CORNERS.as_flattened(), ExpMode::Separate, workspace);
        let normals = codec::encode_filter_oct(4, 8, 16, &[x, y, z, 0.0].repeat(4), workspace);
        let colors = codec::encode_filter_color(4, 4, 8, &COLOR.repeat(4), workspace);
        let rotations = codec::encode_filter_quat(2, 8, 16, &turns, workspace);
        let times = Ok([0.0, 1.0].map(f32::to_le_bytes).concat());

        let mut file = Self::requiring(extension);
        for (filtered, filter, count) in [
            (positions, "EXPONENTIAL", 4),
            (normals, "OCTAHEDRAL", 4),
            (colors, "COLOR", 4),
            (rotations, "QUATERNION", 2),
            (times, "NONE", 2),
        ] {
            let filtered = filtered.unwrap();
            let stride = filtered.len() / count;
            let stream = codec::encode_vertex_buffer(&filtered, count, stride, encoding, workspace).unwrap();
            let layout = json!({ "mode": "ATTRIBUTES", "filter": filter, "count": count, "byteStride": stride });
            file.add_meshopt_view(extension, &stream, layout);
        }

        // One triangle is coded as a triangle, and the other as loose indices.
        let first = codec::encode_index_buffer(&[0, 1, 2], IndexEncoding::default(), workspace).unwrap();
        let second = codec::encode_index_sequence(&[1, 3, 2], IndexEncoding::default(), workspace).unwrap();
        file.add_meshopt_view(extension, &first, json!({ "mode": "TRIANGLES", "count": 3, "byteStride": 2 }));
        file.add_meshopt_view(extension, &second, json!({ "mode": "INDICES", "count": 3, "byteStride": 2 }));

        let accessors = json!([
            { "bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": 4 },
            { "bufferView": 1, "componentType": SHORT, "type": "VEC3", "count": 4, "normalized": true },
            { "bufferView": 2, "componentType": UNSIGNED_BYTE, "type": "VEC4", "count": 4, "normalized": true },
            { "bufferView": 3, "componentType": SHORT, "type": "VEC4", "count": 2, "normalized": true },
            { "bufferView": 4, "componentType": FLOAT, "type": "SCALAR", "count": 2 },
            { "bufferView": 5, "componentType": UNSIGNED_SHORT, "type": "SCALAR", "count": 3 },
            { "bufferView": 6, "componentType": UNSIGNED_SHORT, "type": "SCALAR", "count": 3 },
        ]);
        let attributes = json!({ "POSITION": 0, "NORMAL": 1, "COLOR_0": 2 });
        let primitives = [5, 6].map(|indices| json!({ "attributes": attributes, "indices": indices }));
        let animation = json!({
            "channels": [{ "sampler": 0, "target": { "node": 0, "path": "rotation" } }],
            "samplers": [{ "input": 4, "output": 3 }],
        });

        // The views say that they are in buffer 1, which has no bytes anywhere.
        let fallback = json!({ "byteLength": 48, "extensions": { extension: { "fallback": true } } });
        file.push("buffers", fallback);
        file.with("/accessors", accessors)
            .with("/meshes", json!([{ "primitives": primitives }]))
            .with("/animations", json!([animation]))
    }

    /// Gives the first primitive a material whose base colour is this texture, and the file these images.
    pub fn with_texture(mut self, texture: Value, images: &[Vec<u8>]) -> Self {
        for image in images {
            let view = self.add_view(image);
            self.push("images", json!({ "bufferView": view }));
        }
        self.with("/textures", json!([texture]))
            .with("/materials", json!([{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }]))
            .with("/meshes/0/primitives/0/material", 0)
    }

    /// Sets or adds the member that a JSON pointer, such as `/nodes/0/mesh`, names.
    pub fn with(mut self, pointer: &str, value: impl Into<Value>) -> Self {
        let (parent, member) = pointer.rsplit_once('/').unwrap();
        self.json.pointer_mut(parent).unwrap()[member] = value.into();
        self
    }

    /// The bytes of the file.
    pub fn to_glb(&self) -> Vec<u8> {
        glb(&self.json, &self.binary)
    }

    /// Adds bytes to buffer 0, and returns the JSON that says where they are.
    fn store(&mut self, bytes: &[u8]) -> Value {
        let range = json!({ "buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len() });
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.json["buffers"][0]["byteLength"] = self.binary.len().into();
        range
    }

    /// Adds a plain view of these bytes, and returns its index.
    fn add_view(&mut self, bytes: &[u8]) -> usize {
        let view = self.store(bytes);
        self.push("bufferViews", view)
    }

    /// Adds a view that expands from a stream. `layout` has the extension's fields, but for the stream's place.
    fn add_meshopt_view(&mut self, extension: &str, stream: &[u8], mut layout: Value) {
        let stride = layout["byteStride"].as_u64().unwrap();
        let length = stride * layout["count"].as_u64().unwrap();
        for (field, value) in self.store(stream).as_object().unwrap() {
            layout[field] = value.clone();
        }
        let view =
            json!({ "buffer": 1, "byteLength": length, "byteStride": stride, "extensions": { extension: layout } });
        self.push("bufferViews", view);
    }

    /// Adds an item to one of the file's lists, and returns its index.
    fn push(&mut self, list: &str, item: Value) -> usize {
        let items = self.json[list].as_array_mut().unwrap();
        items.push(item);
        items.len() - 1
    }
}

/// A GLB file with this JSON and this binary chunk, whose length is a multiple of four.
fn glb(json: &Value, binary: &[u8]) -> Vec<u8> {
    const VERSION: u32 = 2;
    /// The file's header has 12 bytes, and that of each chunk 8.
    const HEADERS_LENGTH: usize = 28;

    let mut text = json.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');

    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let header = [*b"glTF", VERSION.to_le_bytes(), length(HEADERS_LENGTH + text.len() + binary.len())];
    [header.as_flattened(), &length(text.len()), b"JSON", &text, &length(binary.len()), b"BIN\0", binary].concat()
}

/// The bytes of a picture in a format that the crate `image` writes.
pub(super) fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// A small WebP picture that is green all over.
pub(crate) fn green_webp() -> Vec<u8> {
    encoded(RgbImage::from_pixel(3, 2, Rgb([0, 255, 0])), ImageFormat::WebP)
}
