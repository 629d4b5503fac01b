//! The calls that decide where in the picture a vertex goes.
//!
//! ```text
//!         model-view         projection          division by w                viewport
//! object ------------> eye -------------> clip ----------------> normalised ------------> window
//! ```
//!
//! [`matrix`](crate::gl::matrix) explains the stacks, and [`projection`] derives the viewing and projection matrices.
//!
//! Nearly every bad argument here leads to a division by zero, or is itself not finite. So a call builds its matrix
//! first, and then checks that.
//!
//! *Screen space* is the rasterizer's form of window coordinates, in which y and the depth run the other way. The
//! framebuffer's `flip` goes from either to the other.

use crate::error::{Result, fail};
use crate::gl::context::Gl;
use crate::gl::framebuffer::WindowRectangle;
use crate::gl::matrix::MatrixMode;
use crate::math::projection;
use glam::{DMat4, DVec2, Mat4, Vec3};

/// The matrix stacks.
impl Gl {
    /// Chooses the matrix that the following calls change.
    pub fn matrix_mode(&mut self, mode: MatrixMode) {
        self.state.matrices.mode = mode;
    }

    /// One of the three matrices, as it stands.
    pub fn matrix(&self, mode: MatrixMode) -> Mat4 {
        self.state.matrices.stack(mode).top.as_mat4()
    }

    /// Sets the current matrix to the identity.
    pub fn load_identity(&mut self) {
        self.load_matrix(Mat4::IDENTITY);
    }

    /// Replaces the current matrix.
    pub fn load_matrix(&mut self, matrix: Mat4) {
        if matrix.is_finite() {
            self.matrix_stack_mut().top = matrix.as_dmat4();
        } else {
            self.report_misuse("load_matrix: the matrix is not finite");
        }
    }

    /// Multiplies the current matrix on the right, as all the transforms do: the last given acts on a vertex first.
    pub fn mult_matrix(&mut self, matrix: Mat4) {
        self.multiply_or_report(matrix.as_dmat4(), "mult_matrix: the matrix is not finite");
    }

    /// Multiplies the current matrix by a transform. If that is not finite, it reports the cause instead.
    fn multiply_or_report(&mut self, transform: DMat4, cause: &str) {
        if transform.is_finite() {
            self.matrix_stack_mut().multiply(transform);
        } else {
            self.report_misuse(cause);
        }
    }

    /// Saves a copy of the current matrix on its stack.
    pub fn push_matrix(&mut self) {
        // The current matrix stays as it is, so the vertices that wait to be drawn with it need not be queued yet.
        self.state.matrices.current_mut().push();
    }

    /// Restores the matrix that was last saved. It is an error if none is.
    pub fn pop_matrix(&mut self) -> Result<()> {
        if self.matrix_stack_mut().pop().is_none() {
            let mode = self.state.matrices.mode;
            fail!("pop_matrix: nothing has been pushed on the {mode:?} stack");
        }
        Ok(())
    }

    /// Runs `draw`, and then restores the current matrix and the mode: a push and a pop that cannot fail to match.
    pub fn with_matrix<R>(&mut self, draw: impl FnOnce(&mut Self) -> R) -> R {
        // The matrix is saved here and not on its stack, where `draw` could pop it.
        let mode = self.state.matrices.mode;
        let saved = self.state.matrices.stack(mode).top;

        let result = draw(self);

        self.matrix_mode(mode);
        self.matrix_stack_mut().top = saved;
        result
    }
}

/// Modelling and viewing transforms.
impl Gl {
    /// Moves what follows by an offset.
    pub fn translate(&mut self, offset: impl Into<Vec3>) {
        let translation = DMat4::from_translation(offset.into().as_dvec3());
        self.multiply_or_report(translation, "translate: the offset is not finite");
    }

    /// Turns what follows about an axis through the origin: counter-clockwise, if the axis points at the viewer.
    pub fn rotate(&mut self, degrees: f32, axis: impl Into<Vec3>) {
        let unit_axis = axis.into().as_dvec3().normalize();
        let radians = f64::from(degrees).to_radians();
        let rotation = DMat4::from_axis_angle(unit_axis, radians);
        self.multiply_or_report(rotation, "rotate: the axis is zero, or the angle is not finite");
    }

    /// Scales what follows along x, y and z.
    pub fn scale(&mut self, factors: impl Into<Vec3>) {
        let scaling = DMat4::from_scale(factors.into().as_dvec3());
        self.multiply_or_report(scaling, "scale: a factor is not finite");
    }

    /// Shows what follows as it is seen from `eye`, looking towards `target`, with the direction `up` upright.
    pub fn look_at(&mut self, eye: impl Into<Vec3>, target: impl Into<Vec3>, up: impl Into<Vec3>) {
        let eye = eye.into().as_dvec3();
        let target = target.into().as_dvec3();
        let up = up.into().as_dvec3();

        // The viewer looks along −z, so the z axis of eye space points back from the target.
        let back = eye - target;
        let eye_from_world = projection::eye_from_world(eye, back, up);
        self.multiply_or_report(eye_from_world, "look_at: the eye is its target");
    }
}

/// Projections. They are meant for [`MatrixMode::Projection`]. `near` and `far` are distances in front of the eye.
impl Gl {
    /// Multiplies the current matrix by the parallel projection that shows a box.
    pub fn ortho(&mut self, left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) {
        let low = DVec2::new(left.into(), bottom.into());
        let high = DVec2::new(right.into(), top.into());
        let clip_from_eye = projection::orthographic(low, high, near.into(), far.into());
        self.multiply_or_report(clip_from_eye, "ortho: two opposite sides are in the same place");
    }

    /// Does as [`Self::ortho`] does, with z from −1 to 1. It is for drawing in the plane.
    pub fn ortho_2d(&mut self, left: f32, right: f32, bottom: f32, top: f32) {
        self.ortho(left, right, bottom, top, -1.0, 1.0);
    }

    /// Multiplies the current matrix by the perspective projection through a rectangle on the near plane.
    pub fn frustum(&mut self, left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) {
        let are_in_front = near > 0.0 && far > 0.0;
        if !are_in_front {
            self.report_misuse("frustum: near and far must be above 0");
            return;
        }

        let low = DVec2::new(left.into(), bottom.into());
        let high = DVec2::new(right.into(), top.into());
        let clip_from_eye = projection::frustum(low, high, near.into(), far.into());
        self.multiply_or_report(clip_from_eye, "frustum: two opposite sides are in the same place");
    }

    /// Multiplies the current matrix by a perspective projection that is centred on the line of sight. `fov` is the
    /// vertical field of view, in degrees, and `aspect` is the width over the height.
    pub fn perspective(&mut self, fov: f32, aspect: f32, near: f32, far: f32) {
        let are_in_front = near > 0.0 && far > 0.0;
        if !are_in_front {
            self.report_misuse("perspective: near and far must be above 0");
            return;
        }

        let clip_from_eye = projection::perspective(fov.into(), aspect.into(), near.into(), far.into());
        self.multiply_or_report(clip_from_eye, "perspective: the field of view or the aspect is 0, or near equals far");
    }
}

/// Window coordinates.
impl Gl {
    /// Sets the rectangle that the canonical view volume is drawn to. (x, y) is its bottom left corner.
    pub fn viewport(&mut self, x: i32, y: i32, width: u32, height: u32) {
        self.state_mut().viewport = WindowRectangle::new(x, y, width, height);
    }

    /// Takes a point through the transforms as if it were a vertex, and returns its window coordinates and its depth.
    /// It returns `None` if the point is not in front of the eye.
    pub fn project(&self, point: impl Into<Vec3>) -> Option<Vec3> {
        let screen_from_model = self.state.screen_from_model(&self.framebuffer);
        let homogeneous = screen_from_model * point.into().as_dvec3().extend(1.0);

        // In perspective, w is the distance in front of the eye. Dividing by a negative w would show what is behind.
        let is_in_front = homogeneous.w > 0.0;
        if !is_in_front {
            return None;
        }

        // Divide by w, and go from screen space to window coordinates.
        let on_screen = homogeneous.project();
        Some(self.framebuffer.flip(on_screen).as_vec3())
    }

    /// The inverse of [`Self::project`]: the point that has these window coordinates and this depth. It returns `None`
    /// if the matrices cannot be undone.
    ///
    /// With the depth from [`Self::read_depth`], it finds the point of a surface that a pixel shows.
    pub fn unproject(&self, window: impl Into<Vec3>) -> Option<Vec3> {
        let on_screen = self.framebuffer.flip(window.into().as_dvec3());

        // The point's w is lost, but any multiple of homogeneous coordinates is the same point. So take w = 1, go back
        // through the matrices, and divide by the w that comes out.
        let model_from_screen = self.state.screen_from_model(&self.framebuffer).inverse();
        let point = model_from_screen.project_point3(on_screen).as_vec3();

        if point.is_finite() { Some(point) } else { None }
    }
}
