//! The calls that touch the framebuffer directly. Each first draws all that waits, so that it takes its turn in order.
//!
//! Window coordinates start at the bottom left. The *scissor rectangle* is the part of the picture that may be changed,
//! which is all of it unless [`Gl::scissor`] has set one.

use crate::canvas::Canvas;
use crate::frame::{Frame, Rgba};
use crate::gl::color::Color;
use crate::gl::context::Gl;
use glam::IVec2;

impl Gl {
    /// Sets the colour that [`Self::clear`] fills the picture with. The default is opaque black.
    pub fn clear_color(&mut self, color: impl Into<Color>) {
        let Color(rgba) = color.into();
        self.clear_color = rgba;
    }

    /// Clears the picture and the depth buffer, within the scissor rectangle.
    pub fn clear(&mut self) {
        self.finish();
        let region = self.state.scissor_region(&self.framebuffer);
        self.framebuffer.clear_color(region, Rgba::from(self.clear_color));
        self.framebuffer.depth.clear(region);
    }

    /// Clears the depth buffer alone, within the scissor rectangle. Each depth goes back to the far plane.
    pub fn clear_depth(&mut self) {
        self.finish();
        let region = self.state.scissor_region(&self.framebuffer);
        self.framebuffer.depth.clear(region);
    }

    /// The picture so far, to draw on in two dimensions, within the scissor rectangle. The canvas's y runs down.
    pub fn canvas(&mut self) -> Canvas<'_> {
        self.finish();
        let region = self.state.scissor_region(&self.framebuffer);
        let corner = IVec2::new(region.x, region.y);
        let size = IVec2::new(region.width, region.height);

        let mut canvas = Canvas::new(&mut self.framebuffer.color);
        canvas.set_clip(corner, size);
        canvas
    }

    /// Draws all that has been given, and returns the picture.
    pub fn frame(&mut self) -> &Frame {
        self.finish();
        &self.framebuffer.color
    }

    /// The colour of the pixel at window coordinates, if that is inside the picture.
    pub fn read_pixel(&mut self, x: i32, y: i32) -> Option<Rgba> {
        self.finish();
        self.framebuffer.read_color(x, y)
    }

    /// The depth of the pixel at window coordinates, if that is inside the picture. It is 0 on the near plane, and 1 on
    /// the far plane or where nothing is drawn.
    pub fn read_depth(&mut self, x: i32, y: i32) -> Option<f32> {
        self.finish();
        self.framebuffer.read_depth(x, y)
    }
}
