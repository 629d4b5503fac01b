//! A picture at every size, down to one texel.
//!
//! ```text
//! ┌───────────────┬───────┬───┬─┐
//! │               │   1   │ 2 ├─┘     Each level is half as wide and half as high as the one before,
//! │    level 0    │       ├───┘       so all of them together take a third more room than the first.
//! │               ├───────┘
//! └───────────────┘
//! ```
//!
//! Lance Williams, "Pyramidal Parametrics", SIGGRAPH 1983.

use crate::simd::Table;
use glam::{Vec3, Vec4};
use rayon::prelude::*;
use std::ops::Range;

/// A thread takes at least this many texels at a time.
const TEXELS_PER_JOB: usize = 2048;

/// What a picture's alpha channel means to whoever reads it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AlphaUse {
    /// It says how much of each texel is there. So where texels are averaged, their colours count by it.
    Coverage,
    /// It is a fourth number, which has no bearing on the colour.
    Data,
    /// There is none, or it is not read. The picture counts as opaque.
    Ignored,
}

/// The levels of a picture, in linear light and end to end. Rows run from the bottom.
///
/// A texel holds the square roots of red, green and blue in ten bits each. That spends precision where the eye
/// does, like a gamma, but it decodes with one multiplication, whatever the scene's gamma is.
pub(crate) struct Mipmap {
    /// The width and height of level 0.
    pub size: [i32; 2],
    /// The number of the smallest level, which has a single texel.
    pub last_level: i32,
    /// Where each level starts in `texels`. A [`Table`] wraps an array of 64 numbers for vector code to read.
    pub offsets: Table<i32>,
    /// The packed colours of all the levels, row by row: red in bits 20 to 29, green in 10 to 19, and blue in 0 to 9.
    pub texels: Vec<i32>,
    /// The alpha of each texel, from 0 to 1. It is empty if all are opaque.
    pub alphas: Vec<f32>,
    /// The light that the largest code stands for.
    pub white: f32,
}

impl Mipmap {
    /// The largest value of a channel's ten bits.
    pub const LARGEST_CODE: i32 = 1023;
    /// The lowest bit of red in a texel.
    pub const RED_SHIFT: u32 = 20;
    /// The lowest bit of green. Blue starts at bit 0.
    pub const GREEN_SHIFT: u32 = 10;

    /// Builds every level of a picture whose width and height are `size`. `texel` gives the colour, as a share of
    /// `white`, and the alpha at a column and a row. The alphas are kept only if `has_alpha`.
    pub fn new(size: [usize; 2], white: f32, alpha_use: AlphaUse, texel: impl Fn(usize, usize) -> Vec4 + Sync) -> Self {
        // Start with no levels, so that the picture itself becomes level 0.
        let has_alpha = alpha_use != AlphaUse::Ignored;
        let mut mipmap = Self {
            size: size.map(|side| side as i32),
            last_level: -1,
            offsets: Table::default(),
            texels: Vec::new(),
            alphas: Vec::new(),
            white,
        };
        mipmap.push_level(size, has_alpha, &texel);

        // Halve it again and again. Each level is made from the unrounded one before, so that errors do not add up.
        let mut next = halve(size, alpha_use, &texel);
        while let Some(level) = next {
            let texel = |x: usize, y: usize| level.texels[y * level.size[0] + x];
            mipmap.push_level(level.size, has_alpha, &texel);
            next = halve(level.size, alpha_use, &texel);
        }
        mipmap
    }

    /// The mean colour and alpha of the whole picture, which is what the one texel of the last level holds.
    pub fn mean(&self) -> Vec4 {
        let texel = self.texels[self.texels.len() - 1];
        let root = |shift: u32| ((texel >> shift) & Self::LARGEST_CODE) as f32 / Self::LARGEST_CODE as f32;
        let roots = Vec3::new(root(Self::RED_SHIFT), root(Self::GREEN_SHIFT), root(0));
        (roots * roots * self.white).extend(self.alphas.last().copied().unwrap_or(1.0))
    }

    /// Encodes one more level, and appends it to those before. `texel` gives its colour and alpha at a column and a
    /// row.
    fn push_level(
        &mut self,
        [width, height]: [usize; 2],
        has_alpha: bool,
        texel: &(impl Fn(usize, usize) -> Vec4 + Sync),
    ) {
        self.last_level += 1;
        self.offsets.0[self.last_level as usize] = self.texels.len() as i32;

        let indices = (0..width * height).into_par_iter().with_min_len(TEXELS_PER_JOB);
        let colors = indices.map(|index| texel(index % width, index / width));
        self.texels.par_extend(colors.clone().map(Self::encode));
        if has_alpha {
            self.alphas.par_extend(colors.map(|color| color.w));
        }
    }

    /// Packs a colour whose channels run from 0 to 1 into a texel. Each code is √channel · 1023, and adding 0.5 rounds
    /// it to the nearest. Negative light counts as none, and alpha is left out.
    fn encode(color: Vec4) -> i32 {
        let code = |light: f32| (light.max(0.0).sqrt() * Self::LARGEST_CODE as f32 + 0.5) as i32;
        code(color.x) << Self::RED_SHIFT | code(color.y) << Self::GREEN_SHIFT | code(color.z)
    }
}

/// One level, at full precision, while the next is made from it.
struct Level {
    /// The width and the height.
    size: [usize; 2],
    /// Red, green, blue and alpha, row by row from the bottom.
    texels: Vec<Vec4>,
}

/// The next smaller level, or `None` after the last. Each of its texels is the mean of exactly the area that it
/// covers, so a side of odd length loses nothing.
fn halve(size: [usize; 2], alpha_use: AlphaUse, texel: &(impl Fn(usize, usize) -> Vec4 + Sync)) -> Option<Level> {
    // A side of one texel stays so while the other shrinks. If neither shrinks, this level is the last.
    let [width, height] = size.map(|side| (side / 2).max(1));
    if [width, height] == size {
        return None;
    }

    // A box filter: each fine texel counts by the share of the coarse texel's area that it takes up.
    let mean_under = |index: usize| {
        let across = Footprint { texel: index % width, coarse_side: width, fine_side: size[0] };
        let up = Footprint { texel: index / width, coarse_side: height, fine_side: size[1] };
        let mut mean = Vec4::ZERO;
        let mut premultiplied = Vec3::ZERO;
        for y in up.fine_texels() {
            for x in across.fine_texels() {
                let color = texel(x, y);
                let weight = across.weight(x) * up.weight(y);
                mean += color * weight;
                premultiplied += color.truncate() * (color.w * weight);
            }
        }
        // Colours count by their alpha, since the colour of a hole must not bleed into what surrounds it.
        // Where all is transparent there is nothing to divide by, and the plain mean is kept.
        let counts_by_alpha = alpha_use == AlphaUse::Coverage && mean.w > 0.0;
        if counts_by_alpha { (premultiplied / mean.w).extend(mean.w) } else { mean }
    };
    let indices = (0..width * height).into_par_iter().with_min_len(TEXELS_PER_JOB);
    Some(Level { size: [width, height], texels: indices.map(mean_under).collect() })
}

/// What one texel of a coarse level covers of the finer one, along one axis.
///
/// In units of 1 / (`coarse_side` · `fine_side`) of the picture, the borders of both levels' texels are whole numbers.
struct Footprint {
    /// The coarse texel's column or row.
    texel: usize,
    /// The number of texels along this axis in the coarse level. It is also the length of a fine texel in those units.
    coarse_side: usize,
    /// The number in the fine level. It is also the length of a coarse texel in those units.
    fine_side: usize,
}

impl Footprint {
    /// Where the coarse texel starts and ends, in those units.
    fn extent(&self) -> Range<usize> {
        self.texel * self.fine_side..(self.texel + 1) * self.fine_side
    }

    /// The fine texels that it covers, wholly or in part: its start is rounded down, and its end up.
    fn fine_texels(&self) -> Range<usize> {
        let Range { start, end } = self.extent();
        start / self.coarse_side..end.div_ceil(self.coarse_side)
    }

    /// The share of the footprint that a fine texel takes up.
    fn weight(&self, fine_texel: usize) -> f32 {
        let Range { start, end } = self.extent();
        let overlap = end.min((fine_texel + 1) * self.coarse_side) - start.max(fine_texel * self.coarse_side);
        overlap as f32 / self.fine_side as f32
    }
}
