//! One triangle of any size inside the guard band.
//!
//! Its edge functions need 64 bits, but within one small square only 32. So the tile is cut into squares. Those that
//! are wholly outside an edge are skipped, and each of the others is covered as a small triangle would be.
//!
//! The *guard band* is a square far larger than the picture, to which triangles are clipped. Corners are given in
//! *subsamples*, 256 to a sample, from the centre of the tile's first sample. An edge's function is positive on the
//! triangle's side of it, as [`super`] explains. The greater depth is the nearer.

use super::blocks::{LinearFunction, SetUpTriangle};
use crate::raster::buffer::VisibilityBuffer;
use crate::raster::id::SampleId;
use crate::raster::screen::{SUBSAMPLE_BITS, SUBSAMPLES, SampleBox, ScreenVertex, twice_signed_area};
use crate::raster::target::{OFFSET_FOR_ROUNDING, Target};
use crate::simd::*;

/// Samples along a side of a square.
const SQUARE: i32 = 16;
/// An edge function that is larger than this cannot change its sign within a square, so it can be cut down to this.
const SAFELY_INSIDE: i64 = 1 << 30;

/// Draws one triangle into the tile's buffer. One that has no area, or whose box has no sample of the tile, draws
/// nothing. `id` lacks the *slot*, which says what patch of a mesh it is in, and which the buffer supplies.
#[inline(always)]
pub(in crate::raster) fn cover_large_triangle<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    target: &Target,
    corners: [ScreenVertex; 3],
    id: SampleId,
) {
    let area = twice_signed_area(corners);
    if area == 0 {
        return;
    }
    let Some(samples) = bounding_box(corners).within_size_of(target.region) else { return };

    // Set up the functions, with their values at the tile's first sample.
    let [a, b, c] = corners;
    let edges = [edge_function(a, b, area), edge_function(b, c, area), edge_function(c, a, area)];
    let mut depth = depth_function(corners, &edges, area);
    let nearest_depth = a.depth.max(b.depth).max(c.depth);

    // Push the face back by its polygon offset, which decides between surfaces in one plane. It is the change of depth
    // over so many `samples` of the face's slope, plus a `share` of the depth itself. If lines run along its sides,
    // push it farther, so that those show.
    let offset = target.draw.offset_of(id.is_back());
    let slope = depth.step_x.abs() + depth.step_y.abs();
    let mut depth_factor = 1.0 - f64::from(offset.share);
    depth.value -= slope * f64::from(offset.samples);
    if target.outlined {
        // A face that is seen edge-on has a huge slope, but it need go no farther back than its own extent.
        let extent = f64::from(nearest_depth - a.depth.min(b.depth).min(c.depth));
        depth.value -= slope.min(2.0 * extent) * f64::from(target.offset_for_lines());
        depth_factor -= f64::from(OFFSET_FOR_ROUNDING);
    }

    // In a hidden-line drawing the id that is shown is that of nothing, so the face writes only its depth.
    let id = target.shown_id(id).in_slot(buffer.slot);

    // Cover each square that the box touches, with the functions moved to the square's first sample.
    let whole_squares = !(SQUARE - 1);
    for top in (samples.top & whole_squares..samples.bottom + 1).step_by(SQUARE as usize) {
        for left in (samples.left & whole_squares..samples.right + 1).step_by(SQUARE as usize) {
            let Some(edges) = edges_in_square(&edges, left, top) else { continue };
            let depth_at_corner = depth.value + depth.step_x * f64::from(left) + depth.step_y * f64::from(top);
            let depth = LinearFunction {
                value: (depth_at_corner * depth_factor) as f32,
                step_x: depth.step_x as f32,
                step_y: depth.step_y as f32,
            };

            let right = samples.right.min(left + SQUARE - 1);
            let bottom = samples.bottom.min(top + SQUARE - 1);
            let triangle = SetUpTriangle { edges, depth, nearest_depth, id };
            triangle.cover(simd, buffer, SampleBox { left, top, right, bottom });
        }
    }
}

/// The samples within a triangle's box: its least coordinates are rounded up, and its greatest down.
#[inline(always)]
fn bounding_box([a, b, c]: [ScreenVertex; 3]) -> SampleBox {
    let first_sample = |subsamples: i64| ((subsamples + i64::from(SUBSAMPLES) - 1) >> SUBSAMPLE_BITS) as i32;
    let last_sample = |subsamples: i64| (subsamples >> SUBSAMPLE_BITS) as i32;
    SampleBox {
        left: first_sample(a.x.min(b.x).min(c.x)),
        top: first_sample(a.y.min(b.y).min(c.y)),
        right: last_sample(a.x.max(b.x).max(c.x)),
        bottom: last_sample(a.y.max(b.y).max(c.y)),
    }
}

/// The function of an edge of a triangle with the given signed area, with its value at the tile's first sample. It is
/// positive inside, however the corners wind.
#[inline(always)]
fn edge_function(from: ScreenVertex, to: ScreenVertex, area: i64) -> LinearFunction<i64> {
    let step_x = (from.y - to.y) * area.signum();
    let step_y = (to.x - from.x) * area.signum();
    let value = -step_x * from.x - step_y * from.y;

    // The top-left rule: on any edge but a left or a top one, a value of 0 must fail. Dividing by 256 then makes the
    // steps those from one sample to the next, and keeps the sign.
    let is_top_left = step_x > 0 || (step_x == 0 && step_y > 0);
    let biased = if is_top_left { value } else { value - 1 };
    LinearFunction { value: biased >> SUBSAMPLE_BITS, step_x, step_y }
}

/// The depth as a function of the screen, with its value at the tile's first sample. `area` is twice the triangle's
/// signed area.
///
/// An edge's function, over the area, is the weight of the corner opposite. So the depth is
/// a + (b − a) · ca / area + (c − a) · ab / area, and its steps follow from those of the two edges.
#[inline(always)]
fn depth_function(
    [a, b, c]: [ScreenVertex; 3],
    [ab, _, ca]: &[LinearFunction<i64>; 3],
    area: i64,
) -> LinearFunction<f64> {
    let subsamples = f64::from(SUBSAMPLES);
    let rise_to_b = (f64::from(b.depth) - f64::from(a.depth)) * subsamples / area.abs() as f64;
    let rise_to_c = (f64::from(c.depth) - f64::from(a.depth)) * subsamples / area.abs() as f64;
    let step_x = ca.step_x as f64 * rise_to_b + ab.step_x as f64 * rise_to_c;
    let step_y = ca.step_y as f64 * rise_to_b + ab.step_y as f64 * rise_to_c;
    let at_origin = f64::from(a.depth) - (step_x * a.x as f64 + step_y * a.y as f64) / subsamples;
    LinearFunction { value: at_origin, step_x, step_y }
}

/// The edge functions in 32 bits, with their values at a square's first sample; or `None` if it is outside one.
#[inline(always)]
fn edges_in_square(edges: &[LinearFunction<i64>; 3], left: i32, top: i32) -> Option<[LinearFunction<i32>; 3]> {
    let mut narrowed = [LinearFunction { value: 0, step_x: 0, step_y: 0 }; 3];
    for (narrow, edge) in narrowed.iter_mut().zip(edges) {
        let value = edge.value + edge.step_x * i64::from(left) + edge.step_y * i64::from(top);

        // The function is greatest at the corner of the square that its gradient points to.
        let greatest = value + (edge.step_x.max(0) + edge.step_y.max(0)) * i64::from(SQUARE - 1);
        if greatest < 0 {
            return None;
        }
        *narrow = LinearFunction {
            value: value.min(SAFELY_INSIDE) as i32,
            step_x: edge.step_x as i32,
            step_y: edge.step_y as i32,
        };
    }
    Some(narrowed)
}
