//! Arrays of numbers. The bytes of each go in the buffer, and an *accessor* says what type they have.

use super::document::{Document, List};
use crate::error::Result;
use crate::formats::gltf::json::Accessor;
use glam::Vec3;
use serde_json::{Value, json};

/// The code by which a stretch of the buffer says that it holds attributes of vertices.
const ARRAY_BUFFER: u32 = 34962;
/// The code by which it says that it holds indices.
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// Stores an attribute that has a vector of N numbers for each vertex, and returns the index of its accessor.
pub(super) fn write_attribute<const N: usize>(
    document: &mut Document,
    vectors: impl Iterator<Item = [f32; N]>,
) -> Result<usize> {
    let accessor = store_vectors(document, vectors)?;
    document.add(List::Accessors, &accessor)
}

/// Stores the positions of some vertices, and returns the index of their accessor. That must give the box round them.
pub(super) fn write_positions(document: &mut Document, positions: &[Vec3]) -> Result<usize> {
    let mut accessor = store_vectors(document, positions.iter().map(Vec3::to_array))?;
    accessor["min"] = json!(positions.iter().copied().fold(Vec3::INFINITY, Vec3::min));
    accessor["max"] = json!(positions.iter().copied().fold(Vec3::NEG_INFINITY, Vec3::max));
    document.add(List::Accessors, &accessor)
}

/// Puts vectors in the buffer, and returns an accessor for them that is not yet in its list.
fn store_vectors<const N: usize>(document: &mut Document, vectors: impl Iterator<Item = [f32; N]>) -> Result<Value> {
    let bytes: Vec<u8> = vectors.flatten().flat_map(f32::to_le_bytes).collect();

    // The *stride* is the step from one vector to the next. It must be stated if two attributes share their bytes, as
    // the positions and the normals of a unit sphere may.
    let stride = size_of::<[f32; N]>();
    let view = document.add_view(&bytes, json!({ "target": ARRAY_BUFFER, "byteStride": stride }))?;
    Ok(json!({
        "bufferView": view,
        "componentType": Accessor::FLOAT,
        "type": format!("VEC{N}"),
        "count": bytes.len() / stride,
    }))
}

/// Stores indices of vertices, in 16 bits each if they all fit, and returns the index of their accessor.
pub(super) fn write_indices(document: &mut Document, indices: &[u32]) -> Result<usize> {
    // The greatest number of a type is no index: a GPU takes it as the sign to start a new strip.
    let are_short = indices.iter().all(|&index| index < u16::MAX.into());
    let component_type = if are_short { Accessor::UNSIGNED_SHORT } else { Accessor::UNSIGNED_INT };
    let bytes: Vec<u8> = if are_short {
        indices.iter().flat_map(|&index| (index as u16).to_le_bytes()).collect()
    } else {
        indices.iter().flat_map(|index| index.to_le_bytes()).collect()
    };

    let view = document.add_view(&bytes, json!({ "target": ELEMENT_ARRAY_BUFFER }))?;
    let accessor =
        json!({ "bufferView": view, "componentType": component_type, "type": "SCALAR", "count": indices.len() });
    document.add(List::Accessors, &accessor)
}
