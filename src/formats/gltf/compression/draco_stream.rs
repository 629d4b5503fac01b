//! One stream of Draco, as in Google's *Draco Bitstream Specification*, version 2.2.
//!
//! A stream holds a mesh: first how its triangles are joined, and then each *attribute* of its vertices, such as the
//! positions, under an id of its own. The triangles are either listed in sequence, or coded by *Edgebreaker*, which
//! walks from each triangle to a neighbour and notes only which way it went. The crate `draco-core` decodes both.
//!
//! A *seam* is an edge across which an attribute jumps, so that the vertices along it have to be split.
//!
//! The counts are near the start, where we can read them before anything is expanded:
//!
//! ```text
//! "DRACO"   major   minor   geometry   method   flags   (metadata)   counts
//!
//! counts, in sequence:      triangles   vertices
//! counts, by Edgebreaker:   variant   vertices   triangles   attributes with seams
//! ```

use crate::error::{Error, Result, ensure, fail};
use crate::formats::decoders::without_panic;
use crate::formats::gltf::json::Accessor;
use draco_core::{
    DataType, DecodeLimits, DecoderBuffer, DracoError, GeometryMetadata, Mesh, MeshDecoder, PointAttribute, PointIndex,
};
use std::collections::BTreeMap;

/// The bytes that a stream starts with.
const SIGNATURE: &[u8] = b"DRACO";
/// The major and minor version that glTF prescribes.
const VERSION: [u8; 2] = [2, 2];
/// The code for geometry that has triangles, and is not a cloud of points.
const TRIANGLE_MESH: u8 = 1;
// The codes of the two methods.
const SEQUENTIAL: u8 = 0;
const EDGEBREAKER: u8 = 1;
/// The flag which says that names and other notes come before the counts.
const HAS_METADATA: u16 = 1 << 15;

/// All the attributes of a vertex may take this many bytes, which is as much as sixteen vectors of four floats.
const MAX_VERTEX_BYTES: u64 = 256;
/// The most attributes that may have seams of their own. The decoder copies its tables of the whole mesh for each.
const MAX_SEAMED_ATTRIBUTES: u8 = 32;

/// How large a mesh is.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    /// How many triangles it has.
    pub triangles: u64,
    /// How many vertices it has. Edgebreaker counts a vertex once even where a seam will split it into several.
    pub vertices: u64,
}

/// A mesh as plain arrays.
pub(super) struct PlainMesh {
    /// The indices of the vertices, three to a triangle.
    pub indices: PlainArray,
    /// Each attribute of the vertices, by its id.
    pub attributes: BTreeMap<u32, PlainArray>,
}

/// Elements that lie end to end.
pub(super) struct PlainArray {
    /// Their bytes, which are little-endian.
    pub bytes: Vec<u8>,
    /// Their type and their count. It has no buffer view yet.
    pub accessor: Accessor,
}

/// The counts that a stream's header claims.
pub(super) fn read_counts(stream: &[u8]) -> Result<Counts> {
    let Some(after_signature) = stream.strip_prefix(SIGNATURE) else {
        fail!("its Draco stream does not start with `DRACO`");
    };
    let mut header = DecoderBuffer::new(after_signature);

    let [major, minor, geometry, method] = header.decode::<[u8; 4]>().map_err(broken)?;
    ensure!([major, minor] == VERSION, "its Draco stream has version {major}.{minor}; only 2.2 is read");
    ensure!(geometry == TRIANGLE_MESH, "its Draco stream holds no triangles, which glTF does not allow");

    // Metadata does not give its length, so it has to be read to be skipped.
    header.set_version(major, minor);
    let flags = header.decode_u16().map_err(broken)?;
    if flags & HAS_METADATA != 0 {
        without_panic("its Draco stream", || GeometryMetadata::decode(&mut header).map_err(broken))?;
    }

    // Each count is a *varint*, which takes only as many bytes as its value needs.
    match method {
        SEQUENTIAL => {
            let triangles = header.decode_varint().map_err(broken)?;
            let vertices = header.decode_varint().map_err(broken)?;
            Ok(Counts { triangles, vertices })
        }
        EDGEBREAKER => {
            let _variant = header.decode_u8().map_err(broken)?;
            let vertices = header.decode_varint().map_err(broken)?;
            let triangles = header.decode_varint().map_err(broken)?;
            let seamed = header.decode_u8().map_err(broken)?;
            ensure!(
                seamed <= MAX_SEAMED_ATTRIBUTES,
                "its Draco stream has {seamed} attributes with seams, more than the limit of {MAX_SEAMED_ATTRIBUTES}"
            );
            Ok(Counts { triangles, vertices })
        }
        _ => fail!("its Draco stream is broken: {method} is not a method"),
    }
}

/// Expands a stream. `counts` are those of [`read_counts`], and have been held to the limits.
pub(super) fn expand(stream: &[u8], counts: Counts) -> Result<PlainMesh> {
    // Only the decoder gets as far as the list of attributes, so it is the one to limit their size. At worst, seams
    // give every corner of every triangle a vertex of its own.
    let most_vertices = counts.vertices.max(3 * counts.triangles);
    let limits = DecodeLimits::default()
        .with_max_faces(counts.triangles)
        .with_max_decoded_bytes(most_vertices * MAX_VERTEX_BYTES);

    let mesh = without_panic("its Draco stream", || {
        let mut mesh = Mesh::new();
        let mut input = DecoderBuffer::new(stream).with_limits(limits);
        MeshDecoder::new().decode(&mut input, &mut mesh).map_err(broken)?;
        Ok(mesh)
    })?;

    // An attribute that no accessor could describe is left out, and is missed only if the primitive asks for it.
    let mut attributes = BTreeMap::new();
    for number in 0..mesh.num_attributes() {
        let attribute = mesh.attribute(number);
        if let Some(accessor) = accessor_for(attribute, mesh.num_points()) {
            let bytes = value_of_each_vertex(attribute, mesh.num_points())?;
            attributes.insert(attribute.unique_id(), PlainArray { bytes, accessor });
        }
    }
    Ok(PlainMesh { indices: plain_indices(&mesh), attributes })
}

/// The corners of all a mesh's triangles, as indices of 32 bits.
fn plain_indices(mesh: &Mesh) -> PlainArray {
    let corners = mesh.faces().as_flattened();
    let indices: Vec<[u8; 4]> = corners.iter().map(|&PointIndex(index)| index.to_le_bytes()).collect();
    let accessor = Accessor {
        component_type: Accessor::UNSIGNED_INT,
        kind: "SCALAR".to_owned(),
        count: indices.len(),
        ..Accessor::default()
    };
    PlainArray { bytes: indices.into_flattened(), accessor }
}

/// The accessor for `count` values of an attribute, if glTF has a type for them.
fn accessor_for(attribute: &PointAttribute, count: usize) -> Option<Accessor> {
    let component_type = match attribute.data_type() {
        DataType::Int8 => Accessor::BYTE,
        DataType::Uint8 => Accessor::UNSIGNED_BYTE,
        DataType::Int16 => Accessor::SHORT,
        DataType::Uint16 => Accessor::UNSIGNED_SHORT,
        // glTF has no signed type of 32 bits. Encoders use Draco's for ids, which are never negative.
        DataType::Int32 | DataType::Uint32 => Accessor::UNSIGNED_INT,
        DataType::Float32 => Accessor::FLOAT,
        _ => return None,
    };
    let kind = match attribute.num_components() {
        1 => "SCALAR",
        2 => "VEC2",
        3 => "VEC3",
        4 => "VEC4",
        _ => return None,
    };
    let normalized = attribute.normalized();
    Some(Accessor { component_type, kind: kind.to_owned(), normalized, count, ..Accessor::default() })
}

/// The bytes of an attribute for each vertex in turn. Draco keeps a value once, however many vertices share it.
fn value_of_each_vertex(attribute: &PointAttribute, vertex_count: usize) -> Result<Vec<u8>> {
    let value_length = usize::from(attribute.num_components()) * attribute.data_type().byte_length();
    let values = attribute.buffer().data().chunks_exact(value_length);

    let mut bytes = Vec::with_capacity(vertex_count * value_length);
    for vertex in 0..vertex_count as u32 {
        let place = attribute.mapped_index(PointIndex(vertex)).0 as usize;
        let Some(value) = values.clone().nth(place) else {
            fail!("its Draco stream is broken: vertex {vertex} has no value of attribute {}", attribute.unique_id());
        };
        bytes.extend_from_slice(value);
    }
    Ok(bytes)
}

/// Our error for one of the decoder's.
fn broken(error: DracoError) -> Error {
    Error::new(format!("its Draco stream is broken: {}", error.message()))
}
