//! A glTF file of the unit square, and the means to change it.

use crate::formats::tests::support::{Opened, open};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value, json};

// The specification's codes for the types of components. The tests do not take them from the reader.
const UNSIGNED_BYTE: u32 = 5121;
const FLOAT: u32 = 5126;

// The file's accessors.
/// The corners (0, 0), (1, 0), (0, 1) and (1, 1), which are in the order of a strip.
pub(crate) const POSITIONS: usize = 0;
/// Each corner's x and y once more, interleaved with the positions.
const UVS: usize = 1;
/// The times 0 and 2.
const TIMES: usize = 2;
/// A quaternion for each time: no turn, and then half a turn about z.
const ROTATIONS: usize = 3;
/// The indices 0, 1, 3 and 2, which go round the square.
pub(crate) const INDICES: usize = 4;
/// Four vectors of normalised bytes, in which each component reaches 1.
pub(crate) const QUANTIZED_POSITIONS: usize = 5;

// The file's buffer views.
const VERTEX_VIEW: usize = 0;
const ANIMATION_VIEW: usize = 1;
const BYTE_VIEW: usize = 2;

/// The specification's code for a strip of triangles.
pub(crate) const TRIANGLE_STRIP: u32 = 5;

/// The bytes of the file's one buffer, which has the three views end to end.
pub(crate) fn buffer() -> Vec<u8> {
    let mut floats: Vec<f32> = Vec::new();
    for [x, y] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
        floats.extend([x, y, 0.0]);
        floats.extend([x, y]);
    }

    floats.extend([0.0, 2.0]);
    floats.extend([0.0, 0.0, 0.0, 1.0]);
    floats.extend([0.0, 0.0, 1.0, 0.0]);

    let mut bytes: Vec<u8> = floats.into_iter().flat_map(f32::to_le_bytes).collect();
    bytes.extend([0, 1, 3, 2, 0, 0, 255, 0, 0, 255, 255, 255]);
    bytes
}

/// A URI that holds these bytes.
pub(crate) fn data_uri(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", BASE64_STANDARD.encode(bytes))
}

/// A keyframe of a motion along x.
#[derive(Clone, Copy)]
pub(crate) struct SplineKey {
    pub time: f32,
    pub slope_in: f32,
    pub x: f32,
    pub slope_out: f32,
}

/// The JSON of a file that starts as one node with one square.
#[derive(Clone)]
pub(crate) struct Square(Value);

impl Square {
    pub fn new() -> Self {
        let buffer = buffer();
        Self(json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{
                "primitives": [{ "attributes": { "POSITION": POSITIONS, "TEXCOORD_0": UVS }, "mode": TRIANGLE_STRIP }],
            }],
            "buffers": [{ "byteLength": buffer.len(), "uri": data_uri("application/octet-stream", &buffer) }],
            "bufferViews": [
                { "buffer": 0, "byteLength": 80, "byteStride": 20 },
                { "buffer": 0, "byteOffset": 80, "byteLength": 40 },
                { "buffer": 0, "byteOffset": 120, "byteLength": 12 },
            ],
            "accessors": [
                { "bufferView": VERTEX_VIEW, "componentType": FLOAT, "count": 4, "type": "VEC3" },
                { "bufferView": VERTEX_VIEW, "byteOffset": 12, "componentType": FLOAT, "count": 4, "type": "VEC2" },
                { "bufferView": ANIMATION_VIEW, "componentType": FLOAT, "count": 2, "type": "SCALAR" },
                { "bufferView": ANIMATION_VIEW, "byteOffset": 8, "componentType": FLOAT, "count": 2, "type": "VEC4" },
                { "bufferView": BYTE_VIEW, "componentType": UNSIGNED_BYTE, "count": 4, "type": "SCALAR" },
                {
                    "bufferView": BYTE_VIEW, "componentType": UNSIGNED_BYTE, "count": 4, "type": "VEC3",
                    "normalized": true,
                },
            ],
        }))
    }

    /// Sets or adds the member that a JSON pointer, such as `/nodes/0/mesh`, names.
    pub fn with(mut self, pointer: &str, value: impl Into<Value>) -> Self {
        let (parent, member) = pointer.rsplit_once('/').unwrap();
        self.0.pointer_mut(parent).unwrap()[member] = value.into();
        self
    }

    /// Gives the square a material.
    pub fn with_material(self, material: Value) -> Self {
        self.with("/materials", json!([material])).with("/meshes/0/primitives/0/material", 0)
    }

    /// Makes node 0 go through half a turn about z in two seconds.
    pub fn with_half_turn(self) -> Self {
        let animation = json!({
            "channels": [{ "sampler": 0, "target": { "node": 0, "path": "rotation" } }],
            "samplers": [{ "input": TIMES, "output": ROTATIONS }],
        });
        self.with("/animations", json!([animation]))
    }

    /// Moves node 0 along x on a cubic spline. Each key's numbers go into the file in the order given.
    pub fn with_spline(mut self, keys: &[SplineKey]) -> Self {
        let mut floats: Vec<f32> = keys.iter().map(|key| key.time).collect();
        for key in keys {
            for x in [key.slope_in, key.x, key.slope_out] {
                floats.extend([x, 0.0, 0.0]);
            }
        }
        let bytes: Vec<u8> = floats.into_iter().flat_map(f32::to_le_bytes).collect();

        // The keys get a buffer of their own, which holds the times and then the vectors.
        let uri = data_uri("application/octet-stream", &bytes);
        let buffer = self.push("buffers", json!({ "byteLength": bytes.len(), "uri": uri }));
        let view = self.push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
        let times = json!({ "bufferView": view, "componentType": FLOAT, "count": keys.len(), "type": "SCALAR" });
        let vectors = json!({
            "bufferView": view, "byteOffset": size_of::<f32>() * keys.len(), "componentType": FLOAT,
            "count": 3 * keys.len(), "type": "VEC3",
        });
        let input = self.push("accessors", times);
        let output = self.push("accessors", vectors);

        let animation = json!({
            "channels": [{ "sampler": 0, "target": { "node": 0, "path": "translation" } }],
            "samplers": [{ "input": input, "output": output, "interpolation": "CUBICSPLINE" }],
        });
        self.with("/animations", json!([animation]))
    }

    /// Adds an array of floats in a buffer of its own, and returns the index of its accessor. Its elements are scalars,
    /// vectors or 4×4 matrices, by their length.
    pub fn add_floats<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let kind = match N {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{N}"),
        };
        let bytes: Vec<u8> = elements.as_flattened().iter().flat_map(|float| float.to_le_bytes()).collect();
        let uri = data_uri("application/octet-stream", &bytes);
        let buffer = self.push("buffers", json!({ "byteLength": bytes.len(), "uri": uri }));
        let view = self.push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
        self.push(
            "accessors",
            json!({ "bufferView": view, "componentType": FLOAT, "count": elements.len(), "type": kind }),
        )
    }

    /// Makes a member an accessor for some floats. See [`Self::with`] and [`Self::add_floats`].
    pub fn with_floats<const N: usize>(mut self, pointer: &str, elements: &[[f32; N]]) -> Self {
        let accessor = self.add_floats(elements);
        self.with(pointer, accessor)
    }

    /// Gives the square's four vertices an attribute.
    pub fn with_attribute<const N: usize>(self, name: &str, elements: [[f32; N]; 4]) -> Self {
        self.with_floats(&format!("/meshes/0/primitives/0/attributes/{name}"), &elements)
    }

    /// Adds an item to one of the file's lists, and returns its index.
    fn push(&mut self, list: &str, item: Value) -> usize {
        let items = self.0[list].as_array_mut().unwrap();
        items.push(item);
        items.len() - 1
    }

    /// Moves the first corner to (0, 2, 0) by a sparse accessor. It takes its index from the first of the bytes, and
    /// its value from the first three floats of the animation.
    pub fn with_sparse_corner(self) -> Self {
        let sparse = json!({
            "count": 1,
            "indices": { "bufferView": BYTE_VIEW, "componentType": UNSIGNED_BYTE },
            "values": { "bufferView": ANIMATION_VIEW },
        });
        self.with("/accessors/0/sparse", sparse)
    }

    pub fn to_json(&self) -> String {
        self.0.to_string()
    }

    /// The file as a GLB, with the buffer in its second chunk.
    pub fn to_glb(&self) -> Vec<u8> {
        const VERSION: u32 = 2;
        const HEADER_LENGTH: usize = 12;

        // The buffer loses its URI, and spaces fill out the JSON to a multiple of four bytes.
        let buffer = buffer();
        let without_uri = self.clone().with("/buffers", json!([{ "byteLength": buffer.len() }]));
        let mut text = without_uri.to_json().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');

        let mut chunks = Vec::new();
        for (chunk_type, data) in [(b"JSON", text), (b"BIN\0", buffer)] {
            chunks.extend((data.len() as u32).to_le_bytes());
            chunks.extend(chunk_type);
            chunks.extend(data);
        }

        let mut file = b"glTF".to_vec();
        file.extend(VERSION.to_le_bytes());
        file.extend(((HEADER_LENGTH + chunks.len()) as u32).to_le_bytes());
        file.extend(chunks);
        file
    }

    /// Opens the file, which must be readable.
    #[track_caller]
    pub(in crate::formats::tests) fn open(&self) -> Opened {
        open("a.gltf", self.to_json())
    }
}
