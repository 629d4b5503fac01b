//! Sprites: pictures that are copied onto the canvas pixel for pixel.

use super::state::{Canvas, FULL_COVERAGE, overlap};
use crate::frame::Frame;
use glam::{DVec2, ivec2};

/// A sprite's corner is kept within this many pixels of the origin, so that adding its size cannot overflow.
const MAX_CORNER: DVec2 = DVec2::splat(1e9);

impl Canvas<'_> {
    /// Puts a picture down pixel for pixel, in the canvas's [`Mode`](super::Mode), with its top left corner at a point.
    pub fn sprite(&mut self, sprite: &Frame, at: DVec2) {
        // Only the corner goes through the canvas's transform. The picture is neither scaled nor turned.
        let corner = self.to_pixels(at).floor().clamp(-MAX_CORNER, MAX_CORNER).as_ivec2();
        let columns = corner.x..corner.x + sprite.width() as i32;
        let rows = corner.y..corner.y + sprite.height() as i32;

        // Visit only the part that is inside the clip rectangle.
        for y in overlap(&rows, &self.clip_rows) {
            let source_row = sprite.row((y - corner.y) as u32);
            for x in overlap(&columns, &self.clip_columns) {
                let color = source_row[(x - corner.x) as usize];
                self.plot(ivec2(x, y), &color.into(), FULL_COVERAGE);
            }
        }
    }
}
