//! The samples of a rectangle of the screen. A *sample* is a point of the screen whose colour is worked out, and a
//! pixel is made of one or more. They are counted from the top left corner of the whole screen.

use super::lighting::LitScene;
use crate::film::Region;
use glam::{DVec3, DVec4, Vec4};

/// What a reference renderer has drawn in one rectangle of the screen.
pub(crate) struct Samples {
    /// The rectangle.
    pub(super) region: Region,
    /// The linear colour and the alpha of each sample, row by row. The colour is premultiplied by the alpha.
    values: Vec<Vec4>,
}

impl Samples {
    /// Samples that show the scene's background.
    pub(super) fn of_background(lit: &LitScene, region: Region) -> Self {
        let mut values = Vec::new();
        for y in region.y..region.bottom() {
            // The background changes only with the height of the row's centre, from 0 at the bottom of the screen to 1.
            // It is opaque, unless the scene asks for a transparent one.
            let height = 1.0 - (f64::from(y) + 0.5) / lit.size.y;
            let value = if lit.scene.options.transparent { DVec4::ZERO } else { lit.background(height).extend(1.0) };
            values.extend(std::iter::repeat_n(value.as_vec4(), region.width as usize));
        }
        Self { region, values }
    }

    /// Where the sample (x, y) of the screen is stored.
    pub(super) fn index(&self, x: i32, y: i32) -> usize {
        ((y - self.region.y) * self.region.width + (x - self.region.x)) as usize
    }

    /// Replaces the sample (x, y) of the screen, which must be in the region.
    pub(super) fn set(&mut self, x: i32, y: i32, color: DVec3, alpha: f64) {
        let index = self.index(x, y);
        self.values[index] = color.extend(alpha).as_vec4();
    }

    /// The sample (x, y) of the screen, or zero if that is outside the region.
    pub fn get(&self, x: i32, y: i32) -> Vec4 {
        if self.region.contains(Region::of_sample(x, y)) { self.values[self.index(x, y)] } else { Vec4::ZERO }
    }
}
