//! Where a node is, and the camera that it may carry.

use super::document::{Item, reals};
use crate::error::{Result, ensure};
use crate::formats::camera::{orthographic, perspective};
use crate::scene::Camera;
use glam::{DAffine3, DMat3, DMat4, DVec3};

/// The transform of a node. It lists its steps as a product is written, so the last is applied first.
pub(super) fn transform_of(node: Item) -> Result<DAffine3> {
    let mut transform = DAffine3::IDENTITY;
    for step in &node.children {
        transform *= match step.name.as_str() {
            "matrix" => matrix_of(step)?,
            "translate" => DAffine3::from_translation(reals(step)?.into()),
            "scale" => DAffine3::from_scale(reals(step)?.into()),
            "rotate" => rotation(reals(step)?),
            "lookat" => look_at(reals(step)?),
            "skew" => skew(reals(step)?),
            _ => continue,
        };
    }
    ensure!(transform.is_finite(), "a node's transform is not finite");
    Ok(transform)
}

/// Reads a matrix, which is written row by row.
pub(super) fn matrix_of(element: Item) -> Result<DAffine3> {
    Ok(DAffine3::from_mat4(DMat4::from_cols_array(&reals(element)?).transpose()))
}

fn rotation([x, y, z, degrees]: [f64; 4]) -> DAffine3 {
    match DVec3::new(x, y, z).try_normalize() {
        Some(axis) => DAffine3::from_axis_angle(axis, degrees.to_radians()),
        None => DAffine3::IDENTITY,
    }
}

/// The transform that puts a node at an eye, with its −z towards a target and its y upwards.
fn look_at(numbers: [f64; 9]) -> DAffine3 {
    let [eye, target, up] = [0, 3, 6].map(|start| DVec3::from_slice(&numbers[start..]));
    let back = (eye - target).normalize_or(DVec3::Z);
    let right = up.cross(back).normalize_or(back.any_orthonormal_vector());
    DAffine3::from_cols(right, back.cross(right), back, eye)
}

/// RenderMan's shear: points slide along one axis, so that another is turned towards it by some angle.
fn skew(numbers: [f64; 7]) -> DAffine3 {
    let turned = DVec3::from_slice(&numbers[1..]);
    let along = DVec3::from_slice(&numbers[4..]).normalize_or_zero();
    let across = turned.reject_from_normalized(along).normalize_or_zero();

    // A point slides in proportion to how far across it is. The factor is the change in the turned axis's slope.
    let angle_before = turned.dot(along).atan2(turned.dot(across));
    let factor = (angle_before + numbers[0].to_radians()).tan() - angle_before.tan();
    let slide = DMat3::from_cols(along * across.x, along * across.y, along * across.z);
    DAffine3::from_mat3(DMat3::IDENTITY + slide * factor)
}

/// Reads a camera. It gives its view along y, or along x with the ratio of the two.
pub(super) fn read_camera(camera: Item) -> Option<Camera> {
    let optics = camera.at(&["optics", "technique_common"])?.children.first()?;
    let value = |name: &str| reals(optics.child(name)?).ok().map(|[value]| value);
    let aspect = value("aspect_ratio").unwrap_or(1.0);

    // A magnification is half of the width or the height.
    if optics.name == "orthographic" {
        return orthographic(2.0 * value("ymag").or(value("xmag").map(|xmag| xmag / aspect))?);
    }
    let vertical = |xfov: f64| 2.0 * ((xfov / 2.0).to_radians().tan() / aspect).atan().to_degrees();
    perspective(value("yfov").or(value("xfov").map(vertical))?)
}
