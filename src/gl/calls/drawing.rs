//! The calls that give something to draw.
//!
//! Nothing is drawn at once. The *recorder* gathers vertices into *batches* that share one state, and those then wait
//! in a queue: see [`context`](crate::gl::context).

use crate::canvas::Font;
use crate::frame::Rgba;
use crate::gl::color::Color;
use crate::gl::context::Gl;
use crate::gl::mesh::Mesh;
use crate::gl::primitive::Primitive;
use crate::gl::recorder::Vertices;
use glam::{Vec2, Vec3};

impl Gl {
    /// Sets the colour of the vertices that follow.
    pub fn color(&mut self, color: impl Into<Color>) {
        let Color(rgba) = color.into();
        self.recorder.current.color = rgba;
    }

    /// Sets the normal of the vertices that follow. It need not be of unit length.
    pub fn normal(&mut self, normal: impl Into<Vec3>) {
        self.recorder.current.normal = normal.into();
    }

    /// Sets the texture coordinates of the vertices that follow.
    pub fn tex_coord(&mut self, uv: impl Into<Vec2>) {
        self.recorder.current.uv = uv.into();
    }

    /// Starts a run of vertices, which ends when the result is dropped.
    ///
    /// OpenGL forbids a change of state between `glBegin` and `glEnd`. Here the result borrows the context, so the
    /// compiler forbids it.
    pub fn begin(&mut self, primitive: Primitive) -> Vertices<'_> {
        self.recorder.begin(primitive)
    }

    /// Draws a mesh with the current state, and in the current colour if it has none of its own.
    pub fn draw(&mut self, mesh: &Mesh) {
        // The vertices that were given before the mesh must be drawn before it.
        self.enqueue_recorded();
        for batch in mesh.batches() {
            self.enqueue(batch);
        }
    }

    /// Writes text in the current colour, `size` pixels high, starting from where the point `at` is seen.
    ///
    /// Only that point is transformed, so the text is upright and of one size at any distance. It is not depth-tested.
    pub fn text(&mut self, at: impl Into<Vec3>, text: &str, font: &Font, size: f32) {
        // Nothing is written unless the point is between the near and far planes. Those have the window depths 0 and 1.
        let Some(in_window) = self.project(at) else { return };
        if !(0.0..=1.0).contains(&in_window.z) {
            return;
        }

        // The canvas's y runs down, and `flip` turns the window's y to match. Starting on a corner of a pixel makes the
        // letters look the same wherever they are.
        let on_screen = self.framebuffer.flip(in_window.as_dvec3());
        let start = on_screen.truncate().round();

        let color = Rgba::from(self.recorder.current.color);
        self.canvas().text(text, start, font, size.into(), color);
    }
}
