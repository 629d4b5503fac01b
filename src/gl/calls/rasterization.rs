//! The calls that decide which pixels a point, a line or a polygon covers.

use crate::gl::context::Gl;
use crate::gl::modes::{Face, PolygonMode, Winding};
use crate::raster::Stipple;

/// A point or a line that was narrower than one pixel could fall between the pixels' centres.
const MIN_WIDTH: f32 = 1.0;

/// The most pixels that a point or a line can be wide.
const MAX_WIDTH: f32 = 256.0;

impl Gl {
    /// Leaves out the polygons that show this side, or with `None` draws them all.
    ///
    /// The back faces of a closed, opaque solid are hidden by its front faces. Culling them saves work, and changes
    /// nothing in the picture.
    pub fn cull_face(&mut self, face: Option<Face>) {
        self.state_mut().rasterization.cull_face = face;
    }

    /// Sets which way the corners of a polygon run in the picture when its front is seen.
    pub fn front_face(&mut self, winding: Winding) {
        self.state_mut().rasterization.front_face = winding;
    }

    /// Sets what is drawn of polygons, whichever side they show.
    pub fn polygon_mode(&mut self, mode: PolygonMode) {
        self.state_mut().rasterization.polygon_mode = mode;
    }

    /// Sets the side of the square that is drawn for a point. It must be above 0, and is kept from 1 to 256 pixels.
    pub fn point_size(&mut self, size: f32) {
        if size > 0.0 {
            self.state_mut().rasterization.point_size = size.clamp(MIN_WIDTH, MAX_WIDTH);
        } else {
            self.report_misuse("point_size: it must be above 0");
        }
    }

    /// Sets the width of lines, measured across them. It must be above 0, and is kept from 1 to 256 pixels.
    pub fn line_width(&mut self, width: f32) {
        if width > 0.0 {
            self.state_mut().rasterization.line_width = width.clamp(MIN_WIDTH, MAX_WIDTH);
        } else {
            self.report_misuse("line_width: it must be above 0");
        }
    }

    /// Dashes lines with a factor and a pattern, or with `None` draws them solid.
    ///
    /// Each bit of the pattern, from the lowest, draws or skips `factor` pixels of a line. Then the pattern repeats.
    ///
    /// ```text
    /// (1, 0x0f0f)    ####....####....####....####....
    /// (2, 0x0f0f)    ########........########........
    /// ```
    pub fn line_stipple(&mut self, stipple: Option<(u16, u16)>) {
        // A factor of 0 is taken as 1, as in OpenGL.
        let stipple = stipple.map(|(factor, pattern)| Stipple { factor: factor.max(1), pattern });
        self.state_mut().rasterization.line_stipple = stipple;
    }
}
