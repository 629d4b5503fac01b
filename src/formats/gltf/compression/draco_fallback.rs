//! What becomes of primitives that are compressed with Draco, in a build that has no decoder for it.

use crate::error::Result;
use crate::formats::decoders::lacks_feature;
use crate::formats::gltf::buffers::Buffers;
use crate::formats::gltf::json::{Primitive, Root};

/// Expands nothing. A compressed primitive may have a plain copy of its data as well, and is refused if it has none.
pub(in crate::formats::gltf) fn expand_draco_primitives(root: &mut Root, _buffers: &mut Buffers) -> Result<()> {
    for (index, mesh) in root.meshes.iter().enumerate() {
        for (number, primitive) in mesh.primitives.iter().enumerate() {
            if primitive.extensions.draco.is_some() && !has_plain_positions(root, primitive) {
                return Err(lacks_feature("Draco", "draco").at(format!("mesh {index}, primitive {number}")));
            }
        }
    }
    Ok(())
}

/// Whether the accessor of a primitive's positions has a buffer view to read them from.
fn has_plain_positions(root: &Root, primitive: &Primitive) -> bool {
    let accessor = primitive.attributes.get("POSITION").and_then(|&index| root.accessors.get(index));
    accessor.is_some_and(|positions| positions.buffer_view.is_some())
}
