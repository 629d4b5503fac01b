//! One triangle, a block of samples at a time.
//!
//! A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd). An edge's function is
//! positive on the triangle's side of it, as [`super`] explains.

use crate::film::{BLOCK, BLOCKS, lane_columns, lane_rows};
use crate::raster::buffer::{DepthMode, VisibilityBuffer};
use crate::raster::id::{SampleId, SampleIds};
use crate::raster::screen::SampleBox;
use crate::simd::*;

/// A linear function of the screen: its value at some sample, and how that changes with a step right or down.
#[derive(Clone, Copy)]
pub(super) struct LinearFunction<T> {
    pub value: T,
    pub step_x: T,
    pub step_y: T,
}

/// The lanes in which none of three edge functions is negative. Their OR has its sign bit set if any of them has.
#[inline(always)]
pub(super) fn are_inside<S: Simd>(edges: &[I32s<S>; 3]) -> Mask<S> {
    (edges[0] | edges[1] | edges[2]).simd_ge(0)
}

/// A triangle that is ready to cover samples. Its functions are given at the first sample of its first block.
pub(super) struct SetUpTriangle {
    pub edges: [LinearFunction<i32>; 3],
    pub depth: LinearFunction<f32>,
    /// Rounding must not bring a sample nearer than this, or occlusion culling would change the picture.
    pub nearest_depth: f32,
    /// What the buffer is to store where it is seen.
    pub id: SampleId,
}

impl SetUpTriangle {
    /// Draws the triangle into the blocks that hold `samples`, which are inside the tile.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, simd: S, buffer: &mut VisibilityBuffer, samples: SampleBox) {
        buffer.touched = true;
        if buffer.mode == DepthMode::ZBuffer {
            const LAYERS: bool = false;
            self.cover_blocks::<S, LAYERS>(simd, buffer, samples);
        } else {
            self.cover_into_layers(simd, buffer, samples);
        }
    }

    /// Draws the triangle into the buffer's *layers*, the lists that keep more than one fragment for a sample. This is
    /// the rarer case, so it is kept out of line.
    #[simd]
    fn cover_into_layers<S: Simd>(&self, simd: S, buffer: &mut VisibilityBuffer, samples: SampleBox) {
        const LAYERS: bool = true;
        self.cover_blocks::<S, LAYERS>(simd, buffer, samples);
    }

    /// Walks the blocks of the box `samples`. Where all three edge functions say that a sample is inside, it goes to
    /// the depth test. With `LAYERS`, the fragments are kept as translucent layers.
    #[inline(always)]
    fn cover_blocks<S: Simd, const LAYERS: bool>(&self, simd: S, buffer: &mut VisibilityBuffer, samples: SampleBox) {
        // The edges are borrowed. They were just stored one number at a time, and a copy in one wide load would stall.
        let edges = &self.edges;
        let Self { depth, nearest_depth, id, .. } = *self;
        let ids = SampleIds::splat(simd, id);

        // Evaluate the functions at the sixteen samples of the first block. x and y run from 0 to 3 within it.
        let x = lane_columns(simd);
        let y = lane_rows(simd);
        let mut row_edges = [x; 3];
        for (values, edge) in row_edges.iter_mut().zip(edges) {
            *values = x * edge.step_x + y * edge.step_y + edge.value;
        }
        let mut row_depth = to_floats(x).mul_add(depth.step_x, to_floats(y).mul_add(depth.step_y, depth.value));

        // From there on, moving to the next block takes only additions. The tile's blocks are numbered row by row,
        // `BLOCKS` to a row.
        let first_column = samples.left as usize / BLOCK;
        let last_column = samples.right as usize / BLOCK;
        for row in samples.top as usize / BLOCK..samples.bottom as usize / BLOCK + 1 {
            let mut block_edges = row_edges;
            let mut block_depth = row_depth;
            for block in row * BLOCKS + first_column..row * BLOCKS + last_column + 1 {
                let covered = are_inside(&block_edges);
                if LAYERS {
                    buffer.add_to_layers(block, covered, block_depth.min(nearest_depth), ids);
                } else {
                    buffer.depth_test(block, covered, block_depth.min(nearest_depth), ids);
                }

                for (values, edge) in block_edges.iter_mut().zip(edges) {
                    *values += edge.step_x * BLOCK as i32;
                }
                block_depth += depth.step_x * BLOCK as f32;
            }

            for (values, edge) in row_edges.iter_mut().zip(edges) {
                *values += edge.step_y * BLOCK as i32;
            }
            row_depth += depth.step_y * BLOCK as f32;
        }
    }
}
