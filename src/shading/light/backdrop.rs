//! The *backdrop*: a picture of the scene without its glass, which is what the rasterizer shows through that glass.
//!
//! The rasterizer cannot follow a bent ray. But it can work out where the ray would leave the glass, and see what the
//! backdrop has at that place on the screen. For rough glass it reads a blurred level of the backdrop's mipmap. So only
//! what is in the picture shows through, and no glass shows through other glass.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::scene::image::{AlphaUse, Mipmap};
use crate::shading::texture::{Rgbas, sample_at_level};
use crate::simd::*;
use glam::{DMat4, Vec2, Vec4};

/// The backdrop keeps light up to this many times white.
const BRIGHTEST: f32 = 8.0;
/// The blur doubles this many times between smooth glass and the roughest, which shows the mean of the whole picture.
const DOUBLINGS: f32 = 10.0;
/// Four readings lie this many texels from the middle, along each axis. They hide the square texels of a small level.
const READING_OFFSETS: [Vec2; 4] =
    [Vec2::new(-0.5, -0.25), Vec2::new(0.25, -0.5), Vec2::new(0.5, 0.25), Vec2::new(-0.25, 0.5)];

pub(crate) struct Backdrop {
    /// The picture, whose colour is premultiplied by its alpha.
    mipmap: Mipmap,
    /// It takes a point of *render space*, the world with its origin moved near the scene, to clip coordinates.
    clip_from_render: MatrixRows,
}

impl Backdrop {
    /// `pixels` are linear and premultiplied, row by row from the top. They keep their alpha if `has_alpha`.
    pub fn new(pixels: &[Vec4], [width, height]: [usize; 2], has_alpha: bool, clip_from_render: &DMat4) -> Self {
        let texel = |x: usize, y: usize| {
            let pixel = pixels[(height - 1 - y) * width + x];
            (pixel.truncate() / BRIGHTEST).min(glam::Vec3::ONE).extend(pixel.w)
        };
        let alpha_use = if has_alpha { AlphaUse::Data } else { AlphaUse::Ignored };
        Self {
            mipmap: Mipmap::new([width, height], BRIGHTEST, alpha_use, texel),
            clip_from_render: MatrixRows::new(clip_from_render),
        }
    }

    /// What the backdrop shows where some points are on the screen. `blur` runs from 0 for none to 1 for the most.
    #[simd]
    pub fn behind<S: Simd>(&self, simd: S, position: Vec3s<S>, blur: F32s<S>) -> Rgbas<S> {
        /// A point at the eye, or behind it, is taken to be this far in front.
        const LEAST_W: f32 = 1e-20;

        // Project the points, and take their coordinates from −1…1 to 0…1.
        let rows = &self.clip_from_render;
        let half_over_w = splat(simd, 0.5) / position.dot4(rows.w).max(LEAST_W);
        let uv = Vec2s::new(position.dot4(rows.x), position.dot4(rows.y)) * half_over_w + Vec2::splat(0.5);

        // The last level is one texel for the whole picture, and each one before it is half as blurred. Counting back
        // from there makes the blur the same share of the picture at any size.
        let size = Vec2::new(self.mipmap.size[0] as f32, self.mipmap.size[1] as f32);
        let level = one_minus(blur).mul_add(-DOUBLINGS, size.max_element().log2()).max(0.0);

        // In a large picture that would blur even smooth glass, so the level must also rise from 0. Any slope
        // that is steeper than the first line's will do for that.
        let level = level.min(blur * (2.0 * DOUBLINGS));

        // The readings spread by the level's own texels. At level 0 they all fall together, so clear glass is sharp.
        let spread = exp2(level) - 1.0;
        let mut sum = Rgbas { color: Vec3s::zero(simd), alpha: splat(simd, 0.0) };
        let weight = splat(simd, 1.0 / READING_OFFSETS.len() as f32);
        for offset in READING_OFFSETS {
            let reading =
                sample_at_level(simd, &self.mipmap, Vec2s::splat(simd, offset / size).mul_add(spread, uv), level);
            sum.color = reading.color.mul_add(weight, sum.color);
            sum.alpha = reading.alpha.mul_add(weight, sum.alpha);
        }
        sum
    }
}
