//! The vectors, matrices and axes of `ufbx`, as ours.

use crate::error::{Result, ensure};
use glam::{DAffine3, DQuat, DVec3, DVec4};
use ufbx::CoordinateAxis;

pub(super) fn vec3(vector: ufbx::Vec3) -> DVec3 {
    DVec3::new(vector.x, vector.y, vector.z)
}

pub(super) fn vec4(vector: ufbx::Vec4) -> DVec4 {
    DVec4::new(vector.x, vector.y, vector.z, vector.w)
}

pub(super) fn quaternion(rotation: ufbx::Quat) -> DQuat {
    DQuat::from_xyzw(rotation.x, rotation.y, rotation.z, rotation.w)
}

/// A transform, if it is finite.
pub(super) fn affine(m: &ufbx::Matrix) -> Result<DAffine3> {
    let columns = [[m.m00, m.m10, m.m20], [m.m01, m.m11, m.m21], [m.m02, m.m12, m.m22], [m.m03, m.m13, m.m23]];
    let transform = DAffine3::from_cols_array_2d(&columns);
    ensure!(transform.is_finite(), "a transform is not finite");
    Ok(transform)
}

/// The direction of an axis, unless the file does not give it.
pub(super) fn direction(axis: CoordinateAxis) -> Option<DVec3> {
    match axis {
        CoordinateAxis::PositiveX => Some(DVec3::X),
        CoordinateAxis::NegativeX => Some(DVec3::NEG_X),
        CoordinateAxis::PositiveY => Some(DVec3::Y),
        CoordinateAxis::NegativeY => Some(DVec3::NEG_Y),
        CoordinateAxis::PositiveZ => Some(DVec3::Z),
        CoordinateAxis::NegativeZ => Some(DVec3::NEG_Z),
        CoordinateAxis::Unknown => None,
    }
}

/// What the file calls an element, if anything.
pub(super) fn name_of(element: &ufbx::Element) -> Option<String> {
    if element.name.is_empty() { None } else { Some(element.name.to_string()) }
}
