//! Between render space and the samples of a picture: a matrix for the rasterizer, and rays for the tracer.
//!
//! *Render space* has the world's axes, and an origin near the scene. *Eye space* has the camera at its origin, looking
//! down −z. On the *screen*, x and y count samples from the top left corner, and z is the depth: 1 on the near plane,
//! and 0 on the far one.

use crate::math::projection;
use crate::scene::View;
use crate::simd::*;
use glam::{DMat4, DVec2, DVec3, DVec4, Mat2, Vec2, Vec3, Vec4Swizzles, dvec4};

/// The viewport transform, for a viewport with this top left corner and size.
///
/// It takes x from −1…1 to left…right, y from −1…1 to bottom…top, and z from −1…1 to the depths 1…0.
pub(crate) fn screen_from_clip(corner: DVec2, size: DVec2) -> DMat4 {
    let center = corner + size / 2.0;
    DMat4::from_cols(
        DVec4::X * size.x / 2.0,
        DVec4::Y * size.y / -2.0,
        DVec4::Z / -2.0,
        dvec4(center.x, center.y, 0.5, 1.0),
    )
}

/// A vector that changes linearly across the screen.
#[derive(Clone, Copy)]
pub(crate) struct ScreenLinear {
    /// Its value at the top left corner of the screen.
    at_corner: Vec3,
    /// How it changes from one sample to the next on the right, and below.
    pub dx: Vec3,
    pub dy: Vec3,
}

impl ScreenLinear {
    /// From its values at three corners of a screen of some size.
    fn new(top_left: DVec3, top_right: DVec3, bottom_left: DVec3, size: DVec2) -> Self {
        Self {
            at_corner: top_left.as_vec3(),
            dx: ((top_right - top_left) / size.x).as_vec3(),
            dy: ((bottom_left - top_left) / size.y).as_vec3(),
        }
    }

    /// Its value at sixteen points of the screen.
    #[inline(always)]
    pub fn at<S: Simd>(&self, screen: Vec2s<S>) -> Vec3s<S> {
        let simd = screen.x.simd;
        let at_row = Vec3s::splat(simd, self.dy).mul_add(screen.y, Vec3s::splat(simd, self.at_corner));
        Vec3s::splat(simd, self.dx).mul_add(screen.x, at_row)
    }
}

/// A camera, worked out for a screen of some size.
#[derive(Clone, Copy)]
pub(crate) struct CameraTransform {
    pub screen_from_render: DMat4,
    /// It takes (depth, 1) to a point's z in eye space, and its w. The place on the screen has no bearing on those.
    eye_z_from_depth: Mat2,
    /// The eye in render space, with w = 1; or in a parallel view the direction to it, with w = 0. See
    /// [`projection::viewer`].
    pub viewer: DVec4,
    /// The *section*, a plane that cuts a part of the scene away. Only what has a dot product of 0 or more with it is
    /// drawn.
    pub section: Option<DVec4>,
    /// The size of the screen, in samples.
    pub size: DVec2,
    /// The distances of the near and far planes.
    pub near: f32,
    pub far: f32,
    /// The ray through each point of the screen. In perspective only its direction changes, and in a parallel view
    /// only its origin. The direction is scaled so that the ray's t is the distance along the camera's axis.
    pub ray_origin: ScreenLinear,
    pub ray_direction: ScreenLinear,
}

impl CameraTransform {
    /// Works out the matrix and the rays for a screen of `size` samples. `view` and `section` are of render space.
    pub fn new(view: &View, size: DVec2, section: Option<DVec4>) -> Self {
        let screen_from_eye = screen_from_clip(DVec2::ZERO, size) * view.clip_from_eye;
        let eye_from_screen = screen_from_eye.inverse();
        let render_from_eye = view.eye_from_world.inverse();

        // A ray joins the points that a place on the screen stands for on the near and far planes. Its direction is
        // scaled to advance by 1 along −z, and its origin is found by going back to z = 0. On the screen, the near
        // plane has the depth 1 and the far one 0.
        let ray_through = |screen: DVec2| {
            let near = eye_from_screen.project_point3(screen.extend(1.0));
            let far = eye_from_screen.project_point3(screen.extend(0.0));
            let direction = (far - near) / (near.z - far.z);
            let origin = near + direction * near.z;
            (render_from_eye.transform_point3(origin), render_from_eye.transform_vector3(direction))
        };

        // Both are linear across the screen, so the rays at three corners give all the others.
        let (corner_origin, corner_direction) = ray_through(DVec2::ZERO);
        let (right_origin, right_direction) = ray_through(DVec2::X * size);
        let (bottom_origin, bottom_direction) = ray_through(DVec2::Y * size);

        Self {
            screen_from_render: screen_from_eye * view.eye_from_world,
            eye_z_from_depth: Mat2::from_cols(
                eye_from_screen.z_axis.zw().as_vec2(),
                eye_from_screen.w_axis.zw().as_vec2(),
            ),
            viewer: render_from_eye * projection::viewer(&view.clip_from_eye),
            section,
            size,
            near: view.near as f32,
            far: view.far as f32,
            ray_origin: ScreenLinear::new(corner_origin, right_origin, bottom_origin, size),
            ray_direction: ScreenLinear::new(corner_direction, right_direction, bottom_direction, size),
        }
    }

    /// The depth that the rasterizer would give to points of render space.
    #[inline(always)]
    pub fn depth_of<S: Simd>(&self, position: Vec3s<S>) -> F32s<S> {
        let rows = MatrixRows::new(&self.screen_from_render);
        position.dot4(rows.z) / position.dot4(rows.w)
    }

    /// How far along the camera's axis a point with some depth is.
    #[inline]
    pub fn distance_at_depth(&self, depth: f32) -> f32 {
        let [z, w] = (self.eye_z_from_depth * Vec2::new(depth, 1.0)).to_array();
        -z / w
    }

    /// How high up the screen some y is, from 0 at the bottom to 1 at the top.
    #[inline(always)]
    pub fn height_on_screen<S: Simd>(&self, y: F32s<S>) -> F32s<S> {
        y.mul_add(-1.0 / self.size.y as f32, 1.0)
    }
}
