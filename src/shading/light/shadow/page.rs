//! One page of a shadow map, and percentage-closer filtering.
//!
//! A *page* is a small square of the depths that a light sees, at one resolution. The code works on sixteen points at
//! once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the lanes that count. *Render space* is
//! the world, with its origin moved near the scene.

use crate::simd::*;

/// Texels along a side of a page.
pub(crate) const PAGE_SIDE: i32 = 128;
/// The filter reads a square of texels with this side.
const FILTER_SIDE: usize = 4;
/// No texel that the filter reads is more than this many texels from the point, across or down.
pub(crate) const FILTER_REACH: f32 = FILTER_SIDE as f32 / 2.0;

/// A *cell* is a square of places at which the filter can start, with this side.
const CELL_SIDE: usize = 2;
/// Cells along a side of a page.
const CELLS_ACROSS: usize = PAGE_SIDE as usize / CELL_SIDE;
/// From all the places of a cell together, the filter reads a square of texels with this side.
const CELL_FOOTPRINT: usize = CELL_SIDE + FILTER_SIDE - 1;

/// A small depth buffer, as the light sees it.
pub(super) struct Page {
    /// From render space to texels across, texels down and depth.
    page_from_render: MatrixRows,
    /// The depth of each texel, row by row. The greater is the nearer, and 0 is nothing.
    depths: Vec<f32>,
    /// For each cell, row by row, the nearest depth that the filter can read from it.
    nearest: Vec<f32>,
    /// Likewise the farthest.
    farthest: Vec<f32>,
}

impl Page {
    /// A page of these depths. It works out the range of each cell, by which most points can skip the filter.
    pub fn new(page_from_render: MatrixRows, depths: Vec<f32>) -> Self {
        let nearest = extreme_of_each_cell(&depths, |a, b| if a > b { a } else { b });
        let farthest = extreme_of_each_cell(&depths, |a, b| if a < b { a } else { b });
        Self { page_from_render, depths, nearest, farthest }
    }

    /// Percentage-closer filtering: the point is compared with each texel near it, and the *results* are averaged.
    /// Averaging the depths would give a surface that is not there. It returns the share of the light that gets by.
    ///
    /// W. T. Reeves, D. H. Salesin and R. L. Cook, "Rendering Antialiased Shadows with Depth Maps", SIGGRAPH 1987.
    #[inline(always)]
    pub fn percentage_closer<S: Simd>(&self, mask: Mask<S>, point: Vec3s<S>) -> F32s<S> {
        /// From the point to the centre of the filter's first texel.
        const TO_FIRST_TEXEL: f32 = FILTER_REACH - 0.5;
        /// The last column or row at which the filter can start, and still be inside the page.
        const LAST_START: f32 = (PAGE_SIDE as usize - FILTER_SIDE) as f32;

        // Project the point into the page: its dot product with a row of the matrix is that homogeneous coordinate. The
        // whole parts of x and y name the filter's first texel. Depth falls with distance, to 0 at the far plane. What
        // lies beyond that can still be in shadow, so its depth is raised to 0.
        let rows = &self.page_from_render;
        let inverse_w = reciprocal(point.dot4(rows.w));
        let x = point.dot4(rows.x).mul_sub(inverse_w, TO_FIRST_TEXEL).max(0.0).min(LAST_START);
        let y = point.dot4(rows.y).mul_sub(inverse_w, TO_FIRST_TEXEL).max(0.0).min(LAST_START);
        let depth = (point.dot4(rows.z) * inverse_w).max(0.0);

        // Most points are before all the texels near them, or behind them all. Only a penumbra needs the filter.
        let cell = to_ints(y / CELL_SIDE as f32) * CELLS_ACROSS as i32 + to_ints(x / CELL_SIDE as f32);
        let is_lit = depth.simd_ge(gather_floats(&self.nearest, cell));
        let is_dark = depth.simd_lt(gather_floats(&self.farthest, cell));
        if !(mask & !is_lit & !is_dark).any_true() {
            return masked(is_lit, splat(x.simd, 1.0));
        }

        // Add up the weights of the texels that are nearer than the point.
        let first_texel = to_ints(y) * PAGE_SIDE + to_ints(x);
        let column_weights = b_spline_weights(x - x.floor());
        let row_weights = b_spline_weights(y - y.floor());
        let mut blocked = splat(x.simd, 0.0);
        for (row, row_weight) in row_weights.into_iter().enumerate() {
            for (column, column_weight) in column_weights.into_iter().enumerate() {
                let stored = gather_floats(&self.depths, first_texel + (row as i32 * PAGE_SIDE + column as i32));
                blocked += masked(stored.simd_gt(depth), column_weight * row_weight);
            }
        }
        saturate(one_minus(blocked))
    }
}

/// For each cell, row by row, the depth that `choose` prefers to all others in its *footprint*: the texels that the
/// filter can read from it. It works down, and then across.
fn extreme_of_each_cell(depths: &[f32], choose: impl Fn(f32, f32) -> f32) -> Vec<f32> {
    const SIDE: usize = PAGE_SIDE as usize;
    let (rows, _) = depths.as_chunks::<SIDE>();
    let footprint = |cell: usize| cell * CELL_SIDE..(cell * CELL_SIDE + CELL_FOOTPRINT).min(SIDE);

    let mut extremes = Vec::with_capacity(CELLS_ACROSS * CELLS_ACROSS);
    for cell_row in 0..CELLS_ACROSS {
        // The extreme of each column. The last is repeated, so that every footprint has its full width.
        let mut of_columns = [0.0; SIDE + CELL_FOOTPRINT];
        of_columns[..SIDE].copy_from_slice(&rows[cell_row * CELL_SIDE]);
        for row in &rows[footprint(cell_row)] {
            for (extreme, &depth) in of_columns.iter_mut().zip(row) {
                *extreme = choose(*extreme, depth);
            }
        }
        let last = of_columns[SIDE - 1];
        of_columns[SIDE..].fill(last);

        // The extreme of the columns in each cell's footprint.
        let mut of_cells = [0.0; CELLS_ACROSS];
        for (cell, extreme) in of_cells.iter_mut().enumerate() {
            let columns = &of_columns[cell * CELL_SIDE..][..CELL_FOOTPRINT];
            *extreme = columns.iter().copied().fold(columns[0], &choose);
        }
        extremes.extend_from_slice(&of_cells);
    }
    extremes
}

/// The four basis functions of the uniform cubic B-spline. They are so smooth that they leave no trace of the texels.
/// They are the weights of four texels in a row, for a point that is `t` of the way from the second to the third. They
/// add up to 1:
///
/// ```text
/// s³/6,   t³/2 − t² + 2/3,   s³/2 − s² + 2/3,   t³/6        where s = 1 − t
/// ```
#[inline(always)]
fn b_spline_weights<S: Simd>(t: F32s<S>) -> [F32s<S>; FILTER_SIDE] {
    let s = one_minus(t);
    [
        s * s * s * (1.0 / 6.0),
        (t * t).mul_add(t.mul_sub(0.5, 1.0), 2.0 / 3.0),
        (s * s).mul_add(s.mul_sub(0.5, 1.0), 2.0 / 3.0),
        t * t * t * (1.0 / 6.0),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use glam::DMat4;

    #[test]
    fn a_cell_bounds_every_texel_that_the_filter_reads_from_it() {
        const SIDE: usize = PAGE_SIDE as usize;
        let mut random = Random::new(3);
        let depths = (0..SIDE * SIDE).map(|_| random.point().x as f32).collect();
        let page = Page::new(MatrixRows::new(&DMat4::IDENTITY), depths);

        for y in 0..=SIDE - FILTER_SIDE {
            for x in 0..=SIDE - FILTER_SIDE {
                let cell = y / CELL_SIDE * CELLS_ACROSS + x / CELL_SIDE;
                for row in y..y + FILTER_SIDE {
                    for depth in &page.depths[row * SIDE + x..][..FILTER_SIDE] {
                        assert!((page.farthest[cell]..=page.nearest[cell]).contains(depth), "at ({x}, {y})");
                    }
                }
            }
        }
    }
}
