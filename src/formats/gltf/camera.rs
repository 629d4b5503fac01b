//! Cameras.

use super::json;
use crate::error::{Result, fail};
use crate::scene::Camera;
use crate::scene::projection::Projection;

/// The field of view is held between these, in degrees. At 0° and 180° there is no projection.
const MIN_FIELD_OF_VIEW: f64 = 0.01;
const MAX_FIELD_OF_VIEW: f64 = 179.0;

/// A camera with the file's projection. Its node gives it its place.
///
/// The near and far planes are left to follow the scene, so that the user can move away from that place.
pub(super) fn read_camera(given: &json::Camera) -> Result<Camera> {
    // `yfov` is the vertical field of view, in radians. It reads as 0 if it is left out.
    if let Some(perspective) = &given.perspective
        && perspective.yfov > 0.0
    {
        let fov = perspective.yfov.to_degrees().clamp(MIN_FIELD_OF_VIEW, MAX_FIELD_OF_VIEW);
        return Ok(Camera { fov, ..Camera::default() });
    }

    // `ymag` is half the height of the view, and likewise reads as 0.
    if let Some(orthographic) = &given.orthographic
        && orthographic.ymag != 0.0
    {
        let height = 2.0 * orthographic.ymag.abs();
        return Ok(Camera { projection: Projection::Orthographic, height: Some(height), ..Camera::default() });
    }

    fail!("its camera has no field of view")
}
