//! Orbit, pan and zoom. Every step is in proportion to what is in view, so they feel alike at any scale.
//!
//! The camera is at the *eye*, and looks at the *target*, round which it orbits. Both are in world space. A *viewport*
//! is a part of the window with a view of its own: there is one, unless the scene is shown with a plan and elevations.
//! The scene's *framing* is the box and the sphere round its objects.

use crate::math::projection::upright_frame;
use crate::render::layout::{self, Viewport};
use crate::scene::camera::Pose;
use crate::scene::projection::Projection;
use crate::scene::scene_bounds::SceneBounds;
use crate::scene::{Camera, FlatScene};
use glam::{DQuat, DVec2, DVec3};

/// The orbit stops at this many degrees of elevation, just short of the poles, past which the picture would flip.
const STEEPEST: f64 = 89.9;
/// An eye that is off the vertical by less than this fraction of its distance has no azimuth to speak of.
const AT_POLE: f64 = 1e-9;
/// Each notch of the wheel multiplies the eye's distance by this.
const ZOOM_PER_NOTCH: f64 = 0.87;
/// Zooming stops when the eye is this many radii of the scene from the target.
const NEAREST: f64 = 1e-4;
/// It stops on the way out at this many.
const FARTHEST: f64 = 1e4;
/// A camera's place is rounded to this many digits after the first of the eye's distance, which is far below a pixel.
const KEPT_DIGITS: i32 = 6;

/// A camera while it is being moved.
pub(super) struct Navigator<'a> {
    scene: &'a FlatScene,
    /// The views that the window is divided into. The camera's own is the last.
    viewports: Vec<Viewport>,
    camera: Camera,
    eye: DVec3,
    target: DVec3,
}

impl<'a> Navigator<'a> {
    /// Starts from where a camera is. If it leaves its eye or its target to the defaults, they are worked out here.
    pub fn new(scene: &'a FlatScene, camera: &Camera, window_size: [u32; 2]) -> Self {
        let viewports = layout::viewports(scene, camera, window_size);
        let aspect = viewports[viewports.len() - 1].aspect();
        let Pose { eye, target } = camera.pose(&scene.framing, aspect);
        Self { scene, viewports, camera: camera.clone(), eye, target }
    }

    /// The camera where it has been moved to. Its numbers are rounded, so that they read well when saved or copied.
    pub fn finish(self) -> Camera {
        // With a distance from 10ⁿ up to 10ⁿ⁺¹, the coordinates are rounded to multiples of 10ⁿ⁻⁶.
        let magnitude = self.distance().log10().floor() as i32;
        let scale = 10f64.powi(KEPT_DIGITS.saturating_sub(magnitude));
        // Adding 0 turns −0 into 0.
        let rounded = |point: DVec3| (point * scale).round() / scale + 0.0;

        // A named view, such as "top", would overrule the eye, so it is dropped.
        Camera { eye: Some(rounded(self.eye)), target: Some(rounded(self.target)), view: None, ..self.camera }
    }

    fn distance(&self) -> f64 {
        self.eye.distance(self.target)
    }

    /// The unit vector from the target to the eye.
    fn backward(&self) -> DVec3 {
        (self.eye - self.target).normalize()
    }

    fn own_viewport(&self) -> &Viewport {
        &self.viewports[self.viewports.len() - 1]
    }

    /// The viewport that holds a point of the window, or else the camera's own.
    fn viewport_at(&self, point: DVec2) -> &Viewport {
        // `local` gives a pixel's place within a viewport, and nothing for a pixel outside it.
        let pixel = point.as_uvec2().to_array();
        self.viewports.iter().find(|viewport| viewport.local(pixel).is_some()).unwrap_or(self.own_viewport())
    }

    /// Whether a point of the window is in a plan or an elevation, which can be moved but not turned.
    pub fn is_in_fixed_view(&self, point: DVec2) -> bool {
        self.viewport_at(point).corner != self.own_viewport().corner
    }

    /// Moves the eye over a sphere round the target, so that the scene seems to turn right and down by so many degrees.
    pub fn orbit(&mut self, degrees: DVec2) {
        // Take the eye to spherical coordinates. The azimuth runs from the front towards the right. `level` is the
        // horizontal part of the way from the target to the eye. Straight above or below the target it vanishes, and
        // the azimuth is taken as 0.
        let [right, up, front] = upright_frame(self.camera.up);
        let offset = self.eye - self.target;
        let level = DVec2::new(offset.dot(front), offset.dot(right));
        let azimuth = if level.length() > AT_POLE * offset.length() { level.to_angle() } else { 0.0 };
        let elevation = offset.dot(up).atan2(level.length());

        // Change the two angles, and go back. The eye goes left for the scene to turn right, and up for it to turn
        // down.
        let azimuth = azimuth - degrees.x.to_radians();
        let elevation = (elevation.to_degrees() + degrees.y).clamp(-STEEPEST, STEEPEST).to_radians();
        let direction = (front * azimuth.cos() + right * azimuth.sin()) * elevation.cos() + up * elevation.sin();
        self.eye = self.target + direction * offset.length();

        // A camera may give its view plane a normal of its own. That goes round with the eye.
        if let Some(normal) = &mut self.camera.normal {
            *normal = DQuat::from_rotation_arc(offset.normalize(), direction) * *normal;
        }

        // An axonometric projection fixes the direction of view, so one that is turned becomes orthographic.
        self.camera.release_direction();
    }

    /// Slides the camera, so that what is at the target moves by so many pixels in the camera's own view.
    pub fn pan(&mut self, pixels: DVec2) {
        self.slide(self.shift_for(self.own_viewport(), pixels));
    }

    /// Slides the camera, so that what is at the target moves by so many pixels in the view that holds `point`.
    pub fn pan_at(&mut self, point: DVec2, pixels: DVec2) {
        self.slide(self.shift_for(self.viewport_at(point), pixels));
    }

    /// How far the camera must move in the world, for the target to move by so many pixels in a viewport. It does not
    /// move if the viewport's camera can take no picture.
    fn shift_for(&self, viewport: &Viewport, pixels: DVec2) -> DVec3 {
        let Ok(view) = viewport.view(self.scene) else {
            return DVec3::ZERO;
        };
        // Normalized device coordinates span 2 each way, and their y runs up.
        let size = DVec2::from_array(viewport.size.map(f64::from));
        let step = (pixels / size * DVec2::new(2.0, -2.0)).extend(0.0);

        // Project the target, move it at the same depth, and take it back. The camera goes the opposite way.
        let clip_from_world = view.clip_from_world();
        let moved = clip_from_world.inverse().project_point3(clip_from_world.project_point3(self.target) + step);
        self.target - moved
    }

    /// Moves the eye and the target together, by a vector of the world.
    fn slide(&mut self, shift: DVec3) {
        self.eye += shift;
        self.target += shift;
    }

    /// Moves the eye towards the target by so many notches of the wheel. Negative notches move it away.
    pub fn zoom(&mut self, notches: f64) {
        // An eye that is already past a limit is not pulled back to it. The limits are in units of `framing.scale()`,
        // which is the scene's radius, or 1 if that is 0.
        let distance = self.distance();
        let nearest = distance.min(NEAREST * self.scene.framing.scale());
        let farthest = distance.max(FARTHEST * self.scene.framing.scale());
        let factor = (distance * ZOOM_PER_NOTCH.powf(notches)).clamp(nearest, farthest) / distance;

        // Distance alone would change nothing in a view whose size is given, by its `height` or by the sides of its
        // `window` on the view plane. So those are scaled too.
        self.eye = self.target + (self.eye - self.target) * factor;
        self.camera.height = self.camera.height.map(|height| height * factor);
        self.camera.window = self.camera.window.map(|window| window.map(|side| side * factor));
    }

    /// Frames some part of the scene, and keeps the direction of view.
    pub fn fit(&mut self, part: &SceneBounds) {
        let backward = self.backward();

        // Drop all that fixes the view volume, so that it follows from the eye's distance.
        self.camera =
            Camera { height: None, window: None, near: None, far: None, shift: DVec2::ZERO, ..self.camera.clone() };

        // Look at the middle of the part, from just far enough to see all of it.
        self.target = part.bounds.center();
        let distance = self.camera.fitting_distance(part, self.target, self.own_viewport().aspect());
        self.eye = self.target + backward * distance;
    }

    /// Slides the view, so that a point comes to the middle and orbits go round it. The point keeps its size.
    pub fn center_on(&mut self, point: DVec3) {
        let backward = self.backward();

        // In perspective, size goes by depth, so the point keeps its depth. In a parallel projection the height in view
        // can follow from the distance to the target, so that is kept.
        let distance =
            if self.camera.projection.is_parallel() { self.distance() } else { (self.eye - point).dot(backward) };
        self.target = point;
        self.eye = point + backward * distance;
    }

    /// Switches between perspective and a parallel projection. What is at the target keeps its size.
    pub fn toggle_projection(&mut self) {
        let was_parallel = self.camera.projection.is_parallel();
        self.camera.projection = if was_parallel { Projection::Perspective } else { Projection::Orthographic };

        // `camera.height` is the height that is in view, if the camera gives one. In perspective, that has to come from
        // the eye's distance. At a distance d it is 2d tan(fov / 2), which is solved for d.
        if let Some(height) = self.camera.height.take()
            && was_parallel
        {
            self.eye = self.target + self.backward() * height / (2.0 * self.camera.half_height_per_distance());
        }

        // Only a parallel projection can have its near plane behind the eye.
        self.camera.near = self.camera.near.filter(|&near| near > 0.0);
    }
}
