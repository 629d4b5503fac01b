//! Sixteen small triangles at once, with a lane for each.
//!
//! In a detailed model most triangles cover a sample or two, and testing a whole block for each would waste nearly all
//! the lanes. So tiny triangles stay side by side, and each visits its own few samples.
//!
//! A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd). A *subsample* is 1/256 of a
//! sample. An edge's function is positive on the triangle's side of it, as [`super`] explains. The greater depth is the
//! nearer.

use super::blocks::{LinearFunction, SetUpTriangle, are_inside};
use crate::film::BLOCK;
use crate::raster::buffer::{VisibilityBuffer, column_address, row_address};
use crate::raster::draw::Draw;
use crate::raster::id::{SampleId, SampleIds};
use crate::raster::screen::{SUBSAMPLE_BITS, SUBSAMPLES, SampleBoxes, ScreenVertices};
use crate::raster::target::{OFFSET_FOR_ROUNDING, Target};
use crate::simd::*;

/// A triangle is tiny if its samples lie within a square of this side.
const TINY: i32 = 4;

/// Sixteen triangles, each small enough for its edge functions to fit 32 bits.
pub(in crate::raster) struct TriangleBatch<S: Simd> {
    pub corners: [ScreenVertices<S>; 3],
    /// The samples of the tile that each may cover.
    pub samples: SampleBoxes<S>,
    /// Twice the signed area, in square subsamples.
    pub area: I32s<S>,
    /// What the buffer is to store for each. They lack the *slot*, which says what patch of a mesh they are in.
    pub ids: SampleIds<S>,
}

/// The edge functions and the depth of sixteen triangles, each at its own first sample.
struct Functions<S: Simd> {
    /// Those of the edges ab, bc and ca.
    edges: [LinearFunction<I32s<S>>; 3],
    depth: LinearFunction<F32s<S>>,
    /// The depth of the nearest corner. Rounding must not bring a sample nearer than this.
    nearest_depth: F32s<S>,
}

/// Draws the triangles in the lanes of `mask`. The tiny ones are walked side by side, and the others one after another,
/// a block at a time.
#[inline(always)]
pub(in crate::raster) fn cover_batch<S: Simd>(
    buffer: &mut VisibilityBuffer,
    target: &Target,
    mask: Mask<S>,
    batch: &TriangleBatch<S>,
) {
    let simd = mask.token();
    let SampleBoxes { left, top, right, bottom } = batch.samples;
    let is_tiny = (right - left).max(bottom - top).simd_lt(TINY);

    // A tiny triangle starts at its own first sample, and any other at the first sample of its first block.
    let whole_blocks = !(BLOCK as i32 - 1);
    let start_x = select(is_tiny, left, left & whole_blocks);
    let start_y = select(is_tiny, top, top & whole_blocks);
    let functions = set_up(batch, target, start_x, start_y);
    // In a hidden-line drawing, a face writes its depth but shows nothing.
    let ids = if target.faces_are_blank() { SampleIds::splat(simd, SampleId::NOTHING) } else { batch.ids };

    if (mask & is_tiny).any_true() {
        cover_tiny(buffer, mask & is_tiny, &batch.samples, &functions, ids);
    }
    for lane in lanes(mask & !is_tiny) {
        let triangle = functions.of_lane(lane, ids.lane(lane).in_slot(buffer.slot));
        triangle.cover(simd, buffer, batch.samples.lane(lane));
    }
}

/// Triangle set-up: finds the functions, and their values at the samples (x, y).
#[inline(always)]
fn set_up<S: Simd>(batch: &TriangleBatch<S>, target: &Target, x: I32s<S>, y: I32s<S>) -> Functions<S> {
    let [a, b, c] = batch.corners;
    let is_clockwise = batch.area.simd_gt(0);
    let ab = edge_function(a, b, is_clockwise, x, y);
    let bc = edge_function(b, c, is_clockwise, x, y);
    let ca = edge_function(c, a, is_clockwise, x, y);

    // Depth is linear on the screen. An edge's function, over the area, is the weight of the corner opposite.
    let per_area = reciprocal(to_floats(batch.area.abs())) * SUBSAMPLES as f32;
    let rise_to_b = (b.depth - a.depth) * per_area;
    let rise_to_c = (c.depth - a.depth) * per_area;
    let step_x = to_floats(ca.step_x).mul_add(rise_to_b, to_floats(ab.step_x) * rise_to_c);
    let step_y = to_floats(ca.step_y).mul_add(rise_to_b, to_floats(ab.step_y) * rise_to_c);

    // Follow those slopes from corner a to the sample.
    let from_a_x = to_floats((x << SUBSAMPLE_BITS) - a.x);
    let from_a_y = to_floats((y << SUBSAMPLE_BITS) - a.y);
    let mut value = step_x.mul_add(from_a_x, step_y * from_a_y).mul_add(1.0 / SUBSAMPLES as f32, a.depth);

    let nearest_depth = a.depth.max(b.depth).max(c.depth);
    let slope = step_x.abs() + step_y.abs();

    // Push the faces back by their polygon offset, which decides between surfaces in one plane. It is the change of
    // depth over so many `samples` of the face's slope, plus a `share` of the depth itself. If lines run along their
    // sides, push them farther, so that those show.
    let Draw { front_offset, back_offset, .. } = target.draw;
    let of_front = slope.mul_add(front_offset.samples, nearest_depth * front_offset.share);
    let of_back = slope.mul_add(back_offset.samples, nearest_depth * back_offset.share);
    value -= select(batch.ids.are_back(), of_back, of_front);
    if target.outlined {
        // A face that is seen edge-on has a huge slope, but it need go no farther back than its own extent.
        let extent = nearest_depth - a.depth.min(b.depth).min(c.depth);
        let slope = slope.min(extent * 2.0);
        value -= nearest_depth.mul_add(OFFSET_FOR_ROUNDING, slope * target.offset_for_lines());
    }
    Functions { edges: [ab, bc, ca], depth: LinearFunction { value, step_x, step_y }, nearest_depth }
}

/// The function of an edge, with its value at the sample (x, y). It is positive inside, however the corners wind.
#[inline(always)]
fn edge_function<S: Simd>(
    from: ScreenVertices<S>,
    to: ScreenVertices<S>,
    is_clockwise: Mask<S>,
    x: I32s<S>,
    y: I32s<S>,
) -> LinearFunction<I32s<S>> {
    // E = (y₀ − y₁)(x − x₀) + (x₁ − x₀)(y − y₀), in subsamples. It is negated if the corners wind the other way.
    let step_x = select(is_clockwise, from.y - to.y, to.y - from.y);
    let step_y = select(is_clockwise, to.x - from.x, from.x - to.x);
    let value = step_x * ((x << SUBSAMPLE_BITS) - from.x) + step_y * ((y << SUBSAMPLE_BITS) - from.y);

    // The inside is to the right of a left edge, and below a top edge. On any other, a value of 0 must fail. Dividing
    // by 256 then makes the steps those from one sample to the next, and keeps the sign.
    let is_top_left = step_x.simd_gt(0) | (step_x.simd_eq(0) & step_y.simd_gt(0));
    let biased = select(is_top_left, value, value - 1);
    LinearFunction { value: biased >> SUBSAMPLE_BITS, step_x, step_y }
}

impl<S: Simd> Functions<S> {
    /// Takes one triangle's edge and depth functions out of the sixteen that were set up together.
    #[inline(always)]
    fn of_lane(&self, lane: usize, id: SampleId) -> SetUpTriangle {
        let edge = |index: usize| {
            let LinearFunction { value, step_x, step_y } = &self.edges[index];
            LinearFunction { value: value[lane], step_x: step_x[lane], step_y: step_y[lane] }
        };
        let LinearFunction { value, step_x, step_y } = &self.depth;
        SetUpTriangle {
            edges: [edge(0), edge(1), edge(2)],
            depth: LinearFunction { value: value[lane], step_x: step_x[lane], step_y: step_y[lane] },
            nearest_depth: self.nearest_depth[lane],
            id,
        }
    }
}

/// Queues a fragment for each sample that a tiny triangle covers. Each lane walks over its own triangle's box of
/// samples, and drops out when it is past the end.
#[inline(always)]
fn cover_tiny<S: Simd>(
    buffer: &mut VisibilityBuffer,
    mask: Mask<S>,
    samples: &SampleBoxes<S>,
    functions: &Functions<S>,
    ids: SampleIds<S>,
) {
    let Functions { edges, depth, nearest_depth } = functions;
    let mut row_edges = [edges[0].value, edges[1].value, edges[2].value];
    let mut row_depth = depth.value;
    let mut y = samples.top;
    let mut has_row = mask;

    while has_row.any_true() {
        let row = row_address(y);
        let mut sample_edges = row_edges;
        let mut sample_depth = row_depth;
        let mut x = samples.left;
        let mut has_sample = has_row;

        while has_sample.any_true() {
            // The row's bits and the column's together make the sample's address in the buffer.
            let covered = has_sample & are_inside(&sample_edges);
            buffer.enqueue(covered, row | column_address(x), sample_depth.min(*nearest_depth), ids);

            // Step to the right.
            for (value, edge) in sample_edges.iter_mut().zip(edges) {
                *value += edge.step_x;
            }
            sample_depth += depth.step_x;
            x += 1;
            has_sample &= x.simd_le(samples.right);
        }

        // Step down to the next row.
        for (value, edge) in row_edges.iter_mut().zip(edges) {
            *value += edge.step_y;
        }
        row_depth += depth.step_y;
        y += 1;
        has_row &= y.simd_le(samples.bottom);
    }
}
