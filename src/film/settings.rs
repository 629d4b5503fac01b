//! The film as a whole, and how its samples are laid out over the pixels.
//!
//! A *tile* is the square of the picture that one thread draws at a time. It has room for [`TILE`] samples along a
//! side.

use super::block::{Region, TILE};
use super::eye_dome::EyeDome;
use super::filter::filter_reach;
use super::matte::Matte;
use super::outline::Outline;
use super::tone::Tone;
use crate::scene::options::Reconstruction;
use crate::shading::texture::Rgbas;
use crate::simd::*;

/// All that decides how samples become pixels.
#[derive(Clone, Copy)]
pub(crate) struct Film {
    /// Samples along a side of a pixel. They lie on a square grid, so this is supersampling.
    pub grid: usize,
    pub filter: Reconstruction,
    pub tone: Tone,
    pub outline: Option<Outline>,
    pub eye_dome: Option<EyeDome>,
    /// The background, if the film is to put that in itself.
    pub matte: Option<Matte>,
}

impl Film {
    /// Exposes the light of sixteen samples, and brings it into the range of a screen. `y` is their distance from the
    /// top of the picture, which a matte needs.
    #[inline(always)]
    pub fn light_for_screen<S: Simd>(&self, light: Rgbas<S>, y: F32s<S>) -> Rgbas<S> {
        let exposed = Rgbas { color: self.tone.expose(light.color), ..light };
        match &self.matte {
            Some(matte) => Rgbas::opaque(matte.behind(&self.tone, exposed, y)),
            None => Rgbas { color: self.tone.compress(exposed.color), ..light },
        }
    }

    /// The same, but the light is only exposed, and may be of any brightness.
    #[inline(always)]
    pub(super) fn light_as_numbers<S: Simd>(&self, light: Rgbas<S>, y: F32s<S>) -> Rgbas<S> {
        let exposed = self.tone.expose(light.color);
        match &self.matte {
            Some(matte) => Rgbas::opaque(matte.color(&self.tone, y).mul_add(one_minus(light.alpha), exposed)),
            None => Rgbas { color: exposed, ..light },
        }
    }

    /// The *apron*: how many pixels beyond its own a tile must sample, on each side. The filter needs them,
    /// and so does whatever compares a sample with its neighbours.
    pub(super) fn apron(&self) -> usize {
        let for_outline = self.outline.map_or(0, |outline| outline.reach());
        let for_eye_dome = self.eye_dome.map_or(0, |eye_dome| eye_dome.reach());
        filter_reach(self.filter) + for_outline.max(for_eye_dome).div_ceil(self.grid)
    }

    /// Pixels along a side of a tile: as many as there is room to sample, less the apron at both ends.
    pub fn tile_side(&self) -> usize {
        TILE / self.grid - 2 * self.apron()
    }

    /// The samples that a rectangle of pixels needs: its own, and those of its apron, which may lie off the picture.
    pub fn region(&self, [x, y]: [usize; 2], [width, height]: [usize; 2]) -> Region {
        let apron = self.apron() as i32;
        let grid = self.grid as i32;
        Region {
            x: (x as i32 - apron) * grid,
            y: (y as i32 - apron) * grid,
            width: (width as i32 + 2 * apron) * grid,
            height: (height as i32 + 2 * apron) * grid,
        }
    }

    /// The samples of each *band*, or row of tiles, for a picture of some size. The last may be less tall.
    pub fn bands(&self, [width, height]: [usize; 2]) -> Vec<Region> {
        let side = self.tile_side();
        (0..height).step_by(side).map(|top| self.region([0, top], [width, side.min(height - top)])).collect()
    }
}
