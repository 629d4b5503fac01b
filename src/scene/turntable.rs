//! The turntable: a camera that goes round the vertical through its target.
//!
//! As a rule it is enough to move the eye, since the picture is kept upright and so turns with it. But an eye that is
//! on the axis has nowhere to go, and a level view plane has no upright. There the picture itself must be turned.
//!
//! ```text
//!       from the side               from above
//!            │ up                       ● eye, which stays
//!        .---│---.                      │
//!       (    ●    ● eye             .---│---.
//!        '-------'                 (    ●───▶) the picture's up, which goes round
//!                                   '-------'
//! ```

use super::camera::{Camera, Pose};
use super::scene_bounds::SceneBounds;
use crate::math::projection::eye_from_world;
use glam::DQuat;

/// The view plane counts as level if the sine of the angle between its normal and the vertical is less than this.
const LEVEL_SINE: f64 = 1e-6;

impl Camera {
    /// The camera after it has gone counter-clockwise round the vertical through its target. It is for taking a picture
    /// with, and not for a further orbit, since its `up` may no longer be the vertical.
    /// `scene` and `aspect`, the picture's width over its height, place a camera that leaves its eye or target unsaid.
    pub fn orbited(&self, scene: &SceneBounds, aspect: f64, degrees: f64) -> Self {
        let Pose { eye, target } = self.pose(scene, aspect);
        let vertical = self.up.normalize();
        let rotation = DQuat::from_axis_angle(vertical, degrees.to_radians());

        // Write out the eye and the target that the camera had left to its defaults. Then take the eye round, and the
        // view plane with it.
        let mut camera = self.settled(scene, aspect);
        camera.eye = Some(target + rotation * (eye - target));
        camera.normal = self.normal.map(|normal| rotation * normal);
        // An axonometric projection would fix the direction of view and undo the turn, so it becomes orthographic.
        camera.release_direction();

        // Turn a level view plane within itself. Its normal is written out, since some projections find it from `up`.
        let normal = self.plane_normal(eye - target);
        if normal.cross(vertical).length() < LEVEL_SINE {
            // Row 1 of the viewing transform is the picture's y axis, in world space.
            let up_in_picture = eye_from_world(eye, normal, vertical).row(1).truncate();
            camera.up = rotation * up_in_picture;
            camera.normal = Some(rotation * normal);
        }
        camera
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::projection::{Projection, Side};
    use glam::{DVec3, dvec3};

    /// Asserts that to take the camera round is the same as to turn the world the other way.
    #[track_caller]
    fn assert_turns_the_world(camera: &Camera) {
        let scene = SceneBounds::default();
        let in_picture = |camera: &Camera, point: DVec3| {
            camera.view(&scene, 1.0).unwrap().clip_from_world().project_point3(point).truncate()
        };

        let point = dvec3(0.3, 0.2, -0.1);
        for degrees in [0.0, 30.0, 90.0, 200.0] {
            let backwards = DQuat::from_axis_angle(camera.up.normalize(), -f64::to_radians(degrees));
            let expected = in_picture(camera, backwards * point);
            let found = in_picture(&camera.orbited(&scene, 1.0, degrees), point);
            assert!(found.abs_diff_eq(expected, 1e-9), "after {degrees}°, {found} is not {expected}: {camera:?}");
        }
    }

    #[test]
    fn it_turns_from_above_and_from_below_whatever_is_up() {
        use Projection::{Cabinet, OnePoint, Orthographic, Perspective, TwoPoint};
        let verticals = [DVec3::X, DVec3::Y, DVec3::Z, DVec3::NEG_X, DVec3::NEG_Y, DVec3::NEG_Z, dvec3(1.0, 2.0, 3.0)];
        for up in verticals {
            for projection in [Perspective, OnePoint, TwoPoint, Orthographic, Cabinet] {
                for view in [Some(Side::Top), Some(Side::Bottom)] {
                    let target = Some(DVec3::ZERO);
                    assert_turns_the_world(&Camera { projection, view, target, up, ..Camera::default() });
                }
            }
        }
    }

    #[test]
    fn it_turns_from_beside_the_axis_whether_or_not_the_view_plane_is_level() {
        let aside = Camera { eye: Some(dvec3(1.0, 5.0, 2.0)), target: Some(DVec3::ZERO), ..Camera::default() };
        assert_turns_the_world(&aside);
        assert_turns_the_world(&Camera { normal: Some(DVec3::Y), ..aside });
    }
}
