//! Where a node is, within its parent, when no animation moves it.

use super::json;
use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};

/// A transform in the three parts that can be animated. It scales first, then rotates, then translates.
pub(super) struct Pose {
    pub scale: DVec3,
    pub rotation: DQuat,
    pub translation: DVec3,
}

impl Pose {
    /// The three parts that a node gives. One that it leaves out does nothing.
    pub fn at_rest(node: &json::Node) -> Self {
        Self {
            scale: node.scale.map_or(DVec3::ONE, DVec3::from),
            rotation: node.rotation.map(DVec4::from).map_or(DQuat::IDENTITY, unit_quaternion),
            translation: DVec3::from(node.translation),
        }
    }
}

/// The rotation that four numbers of a file stand for. If they were written with few digits, they are not quite of unit
/// length. If they have no length, they do not turn at all.
pub(super) fn unit_quaternion(components: DVec4) -> DQuat {
    DQuat::from_vec4(components.normalize_or(DQuat::IDENTITY.into()))
}

/// The transform from a still node's space to its parent's, in whichever of the two ways the node gives it.
pub(super) fn rest_transform(node: &json::Node) -> DAffine3 {
    if let Some(matrix) = &node.matrix {
        return DAffine3::from_mat4(DMat4::from_cols_array(matrix));
    }
    let Pose { scale, rotation, translation } = Pose::at_rest(node);
    DAffine3::from_scale_rotation_translation(scale, rotation, translation)
}
