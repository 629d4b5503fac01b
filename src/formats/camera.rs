//! The cameras that models carry. Each looks along the −z of its node, which gives it its place.
//!
//! The near and far planes are left to follow the scene, so that the user can move away from that place.

use crate::scene::Camera;
use crate::scene::camera::{MAX_FOV, MIN_FOV};
use crate::scene::projection::Projection;

/// A perspective camera with a vertical field of view of so many degrees, unless that is no angle above 0.
pub(super) fn perspective(degrees: f64) -> Option<Camera> {
    if degrees > 0.0 { Some(Camera { fov: degrees.clamp(MIN_FOV, MAX_FOV), ..Camera::default() }) } else { None }
}

/// An orthographic camera that takes in some height, unless that is no length above 0.
pub(super) fn orthographic(height: f64) -> Option<Camera> {
    let camera = Camera { projection: Projection::Orthographic, height: Some(height), ..Camera::default() };
    if height > 0.0 && height.is_finite() { Some(camera) } else { None }
}
