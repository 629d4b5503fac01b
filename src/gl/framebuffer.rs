//! The buffers that are drawn into, and the two systems of coordinates that name their pixels.
//!
//! The calls speak in OpenGL's *window coordinates*. The rasterizer works in *screen space*, in which both y and the
//! depth run the other way. For a picture of height h:
//!
//! ```text
//!   window coordinates         screen space
//!   y                          0-------> x
//!   ^                          |                    screen y     = h − window y
//!   |                          |                    screen depth = 1 − window depth
//!   0-------> x                v y
//!   near = 0, far = 1          near = 1, far = 0
//! ```
//!
//! In both, whole numbers lie on the borders between pixels. Every conversion between the two is in this file.

use crate::film::Region;
use crate::frame::{Frame, Rgba};
use crate::limits;
use crate::raster::ordered::DepthBuffer;
use glam::DVec3;

/// A rectangle's numbers are kept within this, which is far outside any picture, so that their sums fit in an `i32`.
const MAX_COORDINATE: i32 = 1 << 28;

/// A rectangle in window coordinates. It may reach outside the picture.
#[derive(Clone, Copy)]
pub(super) struct WindowRectangle {
    left: i32,
    bottom: i32,
    width: i32,
    height: i32,
}

impl WindowRectangle {
    /// The rectangle with this bottom left corner and this size, in pixels. Each number is cut to [`MAX_COORDINATE`],
    /// so that no sum of them can overflow.
    pub fn new(left: i32, bottom: i32, width: u32, height: u32) -> Self {
        Self {
            left: left.clamp(-MAX_COORDINATE, MAX_COORDINATE),
            bottom: bottom.clamp(-MAX_COORDINATE, MAX_COORDINATE),
            width: width.min(MAX_COORDINATE as u32) as i32,
            height: height.min(MAX_COORDINATE as u32) as i32,
        }
    }
}

/// A colour buffer and a depth buffer of one size. Both are stored in screen space.
pub(super) struct Framebuffer {
    pub color: Frame,
    pub depth: DepthBuffer,
}

impl Framebuffer {
    /// A black picture, with every depth on the far plane. Each side is kept from 1 to the largest that is allowed.
    pub fn new(width: u32, height: u32) -> Self {
        let width = width.clamp(1, limits::MAX_SIDE);
        let height = height.clamp(1, limits::MAX_SIDE);
        Self { color: Frame::new(width, height), depth: DepthBuffer::new([width, height]) }
    }

    /// The whole picture, in window coordinates.
    pub fn window(&self) -> WindowRectangle {
        WindowRectangle::new(0, 0, self.color.width(), self.color.height())
    }

    fn height(&self) -> i32 {
        self.color.height() as i32
    }

    /// A rectangle in screen space, where it is placed by its top left corner.
    pub fn screen_region(&self, rectangle: WindowRectangle) -> Region {
        let top = rectangle.bottom + rectangle.height;
        Region { x: rectangle.left, y: self.height() - top, width: rectangle.width, height: rectangle.height }
    }

    /// Takes a point and its depth from window coordinates to screen space, or back: a reflection is its own inverse.
    pub fn flip(&self, point: DVec3) -> DVec3 {
        DVec3::new(point.x, f64::from(self.height()) - point.y, 1.0 - point.z)
    }

    /// The stored row of the pixels at window y. They reach from y up to y + 1, so their top is at h − (y + 1).
    fn row_of(&self, y: i32) -> i32 {
        (self.height() - 1).saturating_sub(y)
    }

    /// The colour of the pixel at window coordinates, if that is inside the picture.
    pub fn read_color(&self, x: i32, y: i32) -> Option<Rgba> {
        self.color.get(x, self.row_of(y))
    }

    /// The window depth of the pixel at window coordinates, if that is inside the picture.
    pub fn read_depth(&self, x: i32, y: i32) -> Option<f32> {
        let row = self.row_of(y);
        if !self.contains(x, row) {
            return None;
        }
        let screen_depth = self.depth.depth(x as usize, row as usize);
        Some(1.0 - screen_depth)
    }

    /// Whether the picture has a pixel in this column and this stored row.
    fn contains(&self, column: i32, row: i32) -> bool {
        let width = self.color.width() as i32;
        (0..width).contains(&column) && (0..self.height()).contains(&row)
    }

    /// Fills a region of the colour buffer, which must lie inside the picture.
    pub fn clear_color(&mut self, region: Region, color: Rgba) {
        debug_assert!(self.screen_region(self.window()).contains(region));
        let columns = region.x as usize..region.right() as usize;
        for row in region.y..region.bottom() {
            self.color.row_mut(row as u32)[columns.clone()].fill(color);
        }
    }
}
