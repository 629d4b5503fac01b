//! From a camera to its two matrices: the viewing transform and the projection.
//!
//! The *view plane* passes through the camera's target, and the *window* is the rectangle on it that becomes the
//! picture. *Projectors* are the lines along which points are carried onto that plane.

use super::camera::{Camera, Pose};
use super::projection::Projection;
use super::scene_bounds::SceneBounds;
use crate::error::{Result, ensure};
use crate::math::{Bounds, projection};
use glam::{DAffine3, DMat4, DVec2, DVec3};

/// The eye must stand off the view plane by at least this fraction of its distance from the target.
const MIN_PLANE_DISTANCE: f64 = 1e-6;
/// Two-point perspective gives up its upright view plane when the cosine between the line of sight and the vertical
/// reaches this, since the plane would be seen nearly edge-on.
const STEEPEST_TWO_POINT: f64 = 0.99;
/// The default near and far planes stand off the scene by this fraction of its size.
const CLIPPING_MARGIN: f64 = 0.01;
/// For that margin, a scene counts as no smaller than this fraction of the distance from the eye to the target.
const MIN_SCENE_SIZE: f64 = 0.1;
/// In perspective, the default near plane is at least this fraction of the way to the view plane. A nearer one would
/// waste the precision of the depth buffer.
const MIN_NEAR: f64 = 1e-3;

/// A camera, worked out for one scene and one shape of picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    /// The viewing transform. In eye space the eye is at the origin, x is right, y is up, and the view is along −z.
    pub eye_from_world: DMat4,
    /// The projection, to OpenGL's clip space.
    pub clip_from_eye: DMat4,
    /// The distance from the eye to the near clipping plane.
    pub near: f64,
    /// The distance from the eye to the far clipping plane.
    pub far: f64,
}

impl View {
    /// The viewing transform followed by the projection.
    pub fn clip_from_world(&self) -> DMat4 {
        self.clip_from_eye * self.eye_from_world
    }

    /// The same view, for a space that has the world's axes and whose origin is at `origin` in the world.
    pub fn measured_from(&self, origin: DVec3) -> Self {
        Self { eye_from_world: self.eye_from_world * DMat4::from_translation(origin), ..*self }
    }
}

/// The rectangle of the view plane that becomes the picture, by its x and y in eye space.
struct Window {
    /// The bottom left corner.
    low: DVec2,
    /// The top right corner.
    high: DVec2,
}

/// The distances from the eye between which things are drawn.
struct DepthRange {
    near: f64,
    far: f64,
}

impl Camera {
    /// Works out the camera's matrices. `aspect` is the picture's width over its height. It fails if the camera's
    /// values give no view, as when its eye is its target.
    pub fn view(&self, scene: &SceneBounds, aspect: f64) -> Result<View> {
        let Pose { eye, target } = self.pose(scene, aspect);
        let distance = eye.distance(target);
        ensure!(distance > 0.0, "the camera's eye is its target, so it looks nowhere");
        ensure!(self.up.length() > 0.0, "the camera's up is zero");

        // Eye space has the view plane's normal as its z axis. The target, whose place in eye space is the view
        // reference point, need not lie on that axis.
        let eye_from_world = projection::eye_from_world(eye, self.plane_normal(eye - target), self.up);
        let reference_point = eye_from_world.transform_vector3(target - eye);
        let plane_distance = -reference_point.z;
        ensure!(plane_distance > MIN_PLANE_DISTANCE * distance, "the camera's eye lies in its view plane");

        // The view volume is bounded by the window at the sides, and by two planes in depth. By default those take in
        // the target and the scene's extent, which is the box round all that is drawn, ground included.
        let Window { low, high } = self.window_about(reference_point.truncate(), distance, aspect)?;
        let all_in_world = scene.extent.union(Bounds::around([target]));
        let all_in_eye_space = all_in_world.transformed(&DAffine3::from_mat4(eye_from_world));
        let DepthRange { near, far } = self.depth_range(all_in_eye_space, distance, plane_distance)?;

        let clip_from_eye = if self.projection.is_parallel() {
            // Shear the projectors until they run along z. What is left to do is an orthographic projection.
            // They run from the eye to the target, so for each unit of z they move by the target's x and y over its z.
            // A cavalier or cabinet projection adds its own slant to that. The shear leaves the view plane in place.
            let slant = reference_point.truncate() / reference_point.z + self.slant();
            projection::orthographic(low, high, near, far) * projection::oblique(slant, reference_point.z)
        } else {
            // By similar triangles, scale the window from the view plane to the near plane.
            projection::frustum(low * near / plane_distance, high * near / plane_distance, near, far)
        };
        Ok(View { eye_from_world, clip_from_eye, near, far })
    }

    /// The unit normal of the view plane, on the eye's side of it. `to_eye` runs from the target to the eye.
    ///
    /// Lines along an axis have a vanishing point only if that axis cuts the view plane. So one-point perspective
    /// makes the plane parallel to two axes, and two-point perspective to the vertical alone.
    pub(super) fn plane_normal(&self, to_eye: DVec3) -> DVec3 {
        // A normal that is given stands. One-point perspective takes the nearest of the world's right, up and front,
        // and two-point the level part of the line of sight. By default, the plane faces the eye squarely.
        let steepness = to_eye.normalize().dot(self.up.normalize()).abs();
        let normal = match (self.normal, self.projection) {
            (Some(normal), _) => normal,
            (None, Projection::OnePoint) => nearest_axis(projection::upright_frame(self.up), to_eye),
            (None, Projection::TwoPoint) if steepness < STEEPEST_TWO_POINT => to_eye.reject_from(self.up),
            (None, _) => to_eye,
        };

        // Reverse it if it points away from the eye.
        normal.normalize() * normal.dot(to_eye).signum()
    }

    /// The window, given where the target is on the view plane and how far it is from the eye. `aspect` is the
    /// picture's width over its height. It fails if the camera gives a window that is inside out.
    fn window_about(&self, target: DVec2, distance: f64, aspect: f64) -> Result<Window> {
        // A window that is not given is a vertical line through the target, which the next step widens.
        let height = match self.height {
            Some(height) if self.projection.is_parallel() => height,
            _ => 2.0 * distance * self.half_height_per_distance(),
        };
        let [left, bottom, right, top] = self.window.unwrap_or([0.0, -height / 2.0, 0.0, height / 2.0]);
        ensure!(left <= right && bottom < top, "the camera's window must run from left and bottom to right and top");

        // Grow it about its centre to the picture's shape, and slide it by `shift`.
        let grown_height = (top - bottom).max((right - left) / aspect);
        let size = grown_height * DVec2::new(aspect, 1.0);
        let center = target + DVec2::new(left + right, bottom + top) / 2.0 + self.shift * size;
        Ok(Window { low: center - size / 2.0, high: center + size / 2.0 })
    }

    /// The near and far planes. Those that are not given enclose `scene`, which is in eye space.
    /// `distance` is from the eye to the target, and `plane_distance` from the eye to the view plane.
    fn depth_range(&self, scene: Bounds, distance: f64, plane_distance: f64) -> Result<DepthRange> {
        let is_parallel = self.projection.is_parallel();
        // A scene with next to no size gets its margin from the eye's distance instead.
        let size = scene.size().max_element().max(MIN_SCENE_SIZE * distance);
        let margin = CLIPPING_MARGIN * size;

        // The default near plane is before the scene, and well before a far plane that is given.
        // The view is along −z, so a point's distance is −z, and the scene's nearest point has its greatest z.
        let mut default_near = -scene.max.z - margin;
        if !is_parallel {
            default_near = default_near.max(MIN_NEAR * plane_distance);
        }
        if let Some(far) = self.far {
            default_near = default_near.min(far - far.abs() / 2.0);
        }
        let near = self.near.unwrap_or(default_near);

        // The default far plane is behind both the scene and the near plane.
        let default_far = (margin - scene.min.z).max(near + margin);
        let far = self.far.unwrap_or(default_far);

        ensure!(is_parallel || near > 0.0, "in perspective, the camera's near must be above 0");
        ensure!(near < far, "the camera's near ({near}) must be less than its far ({far})");
        Ok(DepthRange { near, far })
    }
}

/// The one of three axes that is most nearly parallel to `direction`.
fn nearest_axis(axes: [DVec3; 3], direction: DVec3) -> DVec3 {
    let alignments = DVec3::from_array(axes.map(|axis| axis.dot(direction).abs()));
    axes[alignments.max_position()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::{dvec2, dvec3};

    const TOLERANCE: f64 = 1e-12;

    fn clip_from_world(camera: &Camera) -> DMat4 {
        camera.view(&SceneBounds::default(), 1.0).unwrap().clip_from_world()
    }

    /// Where a point lands on a view plane through the origin.
    fn project(camera: &Camera, point: DVec3) -> DVec2 {
        let unit_window = Some([-1.0, -1.0, 1.0, 1.0]);
        let camera = Camera { target: Some(DVec3::ZERO), window: unit_window, ..camera.clone() };
        clip_from_world(&camera).project_point3(point).truncate()
    }

    /// How the three unit axes are drawn.
    fn projected_axes(projection: Projection) -> [DVec2; 3] {
        let camera = Camera { projection, eye: Some(DVec3::Z * 9.0), ..Camera::default() };
        DVec3::AXES.map(|axis| project(&camera, axis))
    }

    /// How long the three unit axes are drawn, to four decimals.
    fn axis_lengths(projection: Projection) -> [f64; 3] {
        projected_axes(projection).map(|axis| (axis.length() * 1e4).round() / 1e4)
    }

    #[test]
    fn the_worked_perspective() {
        let camera = Camera { eye: Some(dvec3(0.0, 0.0, -50.0)), ..Camera::default() };
        let projected = project(&camera, dvec3(2.0, 7.0, 8.0));
        // Seen from −z, the x axis points to the left.
        assert!(projected.abs_diff_eq(dvec2(-50.0, 175.0) / 29.0, TOLERANCE));
    }

    #[test]
    fn axes_are_foreshortened_as_each_projection_says() {
        assert_eq!(axis_lengths(Projection::Isometric), [0.8165; 3]);
        assert_eq!(axis_lengths(Projection::Dimetric), [0.9428, 0.9428, 0.4714]);
        assert_eq!(axis_lengths(Projection::Cavalier), [1.0; 3]);
        assert_eq!(axis_lengths(Projection::Cabinet), [1.0, 1.0, 0.5]);

        let [x, y, z] = axis_lengths(Projection::Trimetric);
        assert_ne!(x, y);
        assert_ne!(y, z);
        assert_ne!(z, x);
    }

    #[test]
    fn oblique_depth_recedes_up_and_right() {
        let [_, _, towards_viewer] = projected_axes(Projection::Cabinet);
        let receding = -towards_viewer.normalize();
        assert!(receding.abs_diff_eq(DVec2::ONE.normalize(), TOLERANCE));
    }

    #[test]
    fn perspectives_have_one_two_or_three_vanishing_points() {
        for (projection, count) in [(Projection::OnePoint, 1), (Projection::TwoPoint, 2), (Projection::ThreePoint, 3)] {
            let camera = Camera { projection, eye: Some(dvec3(2.0, 3.0, 5.0)), ..Camera::default() };

            // An axis has a vanishing point if w changes along it.
            let w_per_axis = clip_from_world(&camera).row(3).truncate().to_array();
            let vanishing_points = w_per_axis.iter().filter(|w| w.abs() > TOLERANCE).count();
            assert_eq!(vanishing_points, count);

            // The target stays in the middle of the picture.
            assert!(project(&camera, DVec3::ZERO).length() < TOLERANCE);
        }
    }

    #[test]
    fn any_plane_keeps_what_lies_in_it_and_flattens_the_projectors() {
        let eye = dvec3(2.0, 3.0, 5.0);
        for projection in [Projection::Perspective, Projection::Orthographic] {
            let camera = Camera { projection, eye: Some(eye), normal: Some(DVec3::Z), ..Camera::default() };
            assert!(project(&camera, dvec3(0.3, -0.7, 0.0)).abs_diff_eq(dvec2(0.3, -0.7), TOLERANCE));
            assert!(project(&camera, eye / 2.0).length() < TOLERANCE);
        }
    }
}
