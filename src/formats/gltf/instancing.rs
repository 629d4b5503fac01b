//! The extension `EXT_mesh_gpu_instancing`, by which one node shows many copies of its mesh, such as the trees of a
//! wood.

use super::accessor::read_accessor;
use super::document::Document;
use super::json::{self, item};
use super::pose::unit_quaternion;
use crate::error::{Result, ensure};
use glam::{DAffine3, DQuat, DVec3, DVec4};

/// Reads the transform of each copy of a node's mesh, which acts before the node's own. Returns `None` if the node
/// asks for no copies.
pub(super) fn read_instances(document: &Document, node: &json::Node) -> Result<Option<Vec<DAffine3>>> {
    // Any attribute tells how many copies there are, even one that is meant for some other program.
    let attributes = &node.extensions.instancing.attributes;
    let Some(&any_accessor) = attributes.values().next() else {
        return Ok(None);
    };
    let count = item(&document.root.accessors, any_accessor, "accessor")?.count;

    // An attribute that is left out does nothing to any copy.
    let read = |name: &str, default: DVec4| -> Result<Vec<DVec4>> {
        let Some(&accessor) = attributes.get(name) else {
            return Ok(vec![default; count]);
        };
        let values = read_accessor(document, accessor, |value| value)?;
        ensure!(values.len() == count, "the attributes of its instances differ in length");
        ensure!(values.iter().all(|value| value.is_finite()), "the {name} of an instance is not finite");
        Ok(values)
    };
    let scales = read("SCALE", DVec4::ONE)?;
    let rotations = read("ROTATION", DQuat::IDENTITY.into())?;
    let translations = read("TRANSLATION", DVec4::ZERO)?;

    let mut transforms = Vec::with_capacity(count);
    for copy in 0..count {
        let scale: DVec3 = scales[copy].truncate();
        let rotation = unit_quaternion(rotations[copy]);
        transforms.push(DAffine3::from_scale_rotation_translation(scale, rotation, translations[copy].truncate()));
    }
    Ok(Some(transforms))
}
