//! Cameras.

use super::json;
use crate::error::{Error, Result};
use crate::formats::camera::{orthographic, perspective};
use crate::scene::Camera;

/// A camera with the file's projection.
pub(super) fn read_camera(given: &json::Camera) -> Result<Camera> {
    // `yfov` is the vertical field of view in radians, and `ymag` half the height of the view. Either reads as 0 if it
    // is left out.
    let in_perspective = given.perspective.as_ref().and_then(|lens| perspective(lens.yfov.to_degrees()));
    let in_parallel = given.orthographic.as_ref().and_then(|view| orthographic(2.0 * view.ymag.abs()));
    in_perspective.or(in_parallel).ok_or_else(|| Error::new("its camera has no field of view"))
}
