//! Cameras. One of glTF sits at the origin of its node, and looks along −z through the middle of its picture.

use super::document::{Document, List};
use crate::error::Result;
use crate::scene::projection::Projection;
use crate::scene::scene_bounds::SceneBounds;
use crate::scene::{Camera, View};
use glam::{DAffine3, DVec2, DVec3};
use serde_json::json;

/// The picture's width over its height, where a camera needs to know that. It is that of our default picture.
pub(super) const ASPECT: f64 = 16.0 / 9.0;
/// A line of sight counts as straight if it strays from the picture's middle by no more than this share of the picture.
const OFF_AXIS_TOLERANCE: f64 = 1e-6;

/// A camera that is in the file's list, but on no node yet.
pub(super) struct WrittenCamera {
    /// Its index in that list.
    pub index: usize,
    /// The transform that its node must have.
    pub world_from_camera: DAffine3,
}

/// Writes a camera, which is in the world's space, where a unit is so many `meters`. `framing` is the room that the
/// scene takes up, by which the camera's defaults go. One that takes no picture, as when its eye is its target, is left
/// out with a warning.
pub(super) fn write_camera(
    document: &mut Document,
    camera: &Camera,
    framing: &SceneBounds,
    meters: f64,
) -> Result<Option<WrittenCamera>> {
    let mut view = camera.view(framing, ASPECT);
    if view.as_ref().is_ok_and(is_off_axis) {
        document.note_loss("a camera that is oblique or off its axis is turned to look straight at its target");
        view = straightened(camera, framing).view(framing, ASPECT);
    }
    let Ok(View { eye_from_world, clip_from_eye, near, far }) = view else {
        document.note_loss("a camera that takes no picture is left out");
        return Ok(None);
    };

    // The projection divides y by half the height of the view. In perspective, that is the height at the distance 1.
    let half_height = 1.0 / clip_from_eye.y_axis.y;
    let mut world_from_camera = DAffine3::from_mat4(eye_from_world).inverse();
    let object = if camera.projection.is_parallel() {
        // Our near plane may be behind the eye, and glTF's may not. To step back changes nothing in a parallel view.
        let step_back = (-near).max(0.0);
        world_from_camera *= DAffine3::from_translation(DVec3::Z * step_back);
        json!({ "type": "orthographic", "orthographic": {
            "xmag": ASPECT * half_height * meters,
            "ymag": half_height * meters,
            "znear": (near + step_back) * meters,
            "zfar": (far + step_back) * meters,
        } })
    } else {
        let field_of_view = 2.0 * half_height.atan();
        json!({ "type": "perspective", "perspective": {
            "yfov": field_of_view,
            "znear": near * meters,
            "zfar": far * meters,
        } })
    };
    Ok(Some(WrittenCamera { index: document.add(List::Cameras, &object)?, world_from_camera }))
}

/// Whether some point straight ahead of the eye is drawn away from the middle of the picture. Those points are
/// (0, 0, z, 1), so their x and y in the picture come from the last two columns of the projection.
fn is_off_axis(view: &View) -> bool {
    let by_depth = view.clip_from_eye.z_axis.truncate().truncate();
    let constant = view.clip_from_eye.w_axis.truncate().truncate();

    // A parallel projection's entries shrink as its view grows, so they are measured against its scale for y.
    let scale = view.clip_from_eye.y_axis.y;
    by_depth.length() > OFF_AXIS_TOLERANCE * scale || constant.length() > OFF_AXIS_TOLERANCE
}

/// A camera with the same eye and target, whose view plane faces the eye and has the target in its middle.
fn straightened(camera: &Camera, framing: &SceneBounds) -> Camera {
    let projection = if camera.projection.is_parallel() { Projection::Orthographic } else { Projection::Perspective };
    Camera { projection, shift: DVec2::ZERO, normal: None, window: None, ..camera.settled(framing, ASPECT) }
}
