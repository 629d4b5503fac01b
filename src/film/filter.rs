//! Reconstruction: a pixel is a weighted mean of the samples in and round it.
//!
//! ```text
//!     ┌───────┐                 ╭───╮
//! ────┘       └────        ───╯       ╰───       The box weighs a pixel's own samples alike.
//!     │ pixel │               │ pixel │          The Gaussian reaches into the pixels next to it.
//! ```
//!
//! Both are *separable*: a sample's weight is one for its column times one for its row. So a picture can be filtered
//! down its columns and then along its rows, which takes 2n steps for each pixel in place of n².
//!
//! A *tile* is the square of the picture that one thread draws at a time. The filter finds sixteen values at once, one
//! in each *lane* of a [vector](crate::simd).

use super::block::TILE;
use super::samples::Channel;
use crate::scene::options::Reconstruction;
use crate::simd::*;

/// The Gaussian's standard deviation, in pixels.
const SIGMA: f32 = 0.5;

/// How many pixels beyond its own a pixel's filter reaches.
pub(super) fn filter_reach(filter: Reconstruction) -> usize {
    match filter {
        Reconstruction::Box => 0,
        Reconstruction::Gaussian => 1,
    }
}

/// A filter along one axis, for the samples of a tile.
pub(super) struct PixelFilter {
    /// The weights of the consecutive samples that make one pixel. They add up to 1.
    weights: Vec<f32>,
    /// The first of those samples, for the tile's first pixel.
    first_sample: usize,
    /// Samples along a side of a pixel.
    grid: usize,
}

impl PixelFilter {
    /// Works out the weights for pixels that are `grid` samples across. The tile's samples start `apron` pixels before
    /// its own first pixel.
    pub fn new(filter: Reconstruction, grid: usize, apron: usize) -> Self {
        let reach = filter_reach(filter);
        debug_assert!(reach <= apron, "the tile lacks samples that the filter needs");

        // The samples of 2 · reach + 1 pixels count, and the pixel's own centre is in the middle of those.
        let weight = |sample: usize| {
            let pixels_from_center = (sample as f32 + 0.5) / grid as f32 - (reach as f32 + 0.5);
            match filter {
                Reconstruction::Box => 1.0,
                Reconstruction::Gaussian => (-0.5 * (pixels_from_center / SIGMA).powi(2)).exp(),
            }
        };
        let mut weights: Vec<f32> = (0..(2 * reach + 1) * grid).map(weight).collect();

        // Make the weights add up to 1, so that an even colour stays as it is.
        let total: f32 = weights.iter().sum();
        for weight in &mut weights {
            *weight /= total;
        }
        Self { weights, first_sample: (apron - reach) * grid, grid }
    }

    /// The first pass: filters the first `width` columns of samples down to one value each, for a row of pixels.
    #[inline(always)]
    pub fn down_columns<S: Simd>(&self, simd: S, channel: &Channel, row: usize, width: usize, sums: &mut [f32; TILE]) {
        let top = self.first_sample + row * self.grid;
        for (x, sums) in (0..width).step_by(LANES).zip(sums.as_chunks_mut().0) {
            let mut sum = splat(simd, 0.0);
            for (offset, &weight) in self.weights.iter().enumerate() {
                sum = channel.run(simd, x, top + offset).mul_add(weight, sum);
            }
            sum.store_array(sums);
        }
    }

    /// The second pass: filters those values into the sixteen pixels from `column` rightwards.
    #[inline(always)]
    pub fn along_row<S: Simd>(&self, simd: S, sums: &[f32; TILE], column: usize) -> F32s<S> {
        // Each lane starts at the first column of samples that counts for its own pixel.
        let left = (lane_indices(simd) + column as i32) * self.grid as i32 + self.first_sample as i32;
        let mut sum = splat(simd, 0.0);
        for (offset, &weight) in self.weights.iter().enumerate() {
            sum = gather_floats(sums, left + offset as i32).mul_add(weight, sum);
        }
        sum
    }
}
