//! Stage 5, for lines and points: a digital differential analyser (DDA) that walks sixteen lines at once.
//!
//! Call a line's longer axis u, and the other v. At each sample centre that the line passes along u, it covers one
//! run of samples along v, as long as the line is wide. A point is a line that is as long as it is wide.
//!
//! ```text
//!  v ↑             ■ ■
//!    │       ■ ■ ■ ■ ■      a line that is two samples wide
//!    │ ■ ■ ■ ■ ■ ■
//!    │ ■ ■ ■
//!    └───────────────→ u
//! ```
//!
//! Each line has one *lane* of a [vector](crate::simd). Its ends come in *subsamples*, 256 to a sample, from the centre
//! of the tile's first sample. So the centres of the samples have whole u and v.

use super::buffer::{VisibilityBuffer, column_address, row_address};
use super::draw::Stipple;
use super::id::SampleIds;
use super::screen::{SUBSAMPLES, ScreenVertices};
use super::target::Target;
use crate::accel::meshlet::{Meshlet, Primitive};
use crate::simd::*;

const SAMPLES_PER_SUBSAMPLE: f32 = 1.0 / SUBSAMPLES as f32;

/// Sixteen lines, or points if their two ends are alike.
pub(super) struct Lines<'a, S: Simd> {
    /// The meshlet whose primitives they are the sides of.
    pub meshlet: &'a Meshlet,
    pub from: ScreenVertices<S>,
    pub to: ScreenVertices<S>,
    /// What the buffer is to store for each. They lack the *slot*, which says what patch of a mesh they are in.
    pub ids: SampleIds<S>,
}

/// Draws the lines in the lanes of `mask`.
#[simd]
pub(super) fn cover_lines<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    target: &Target,
    mask: Mask<S>,
    lines: &Lines<S>,
) {
    let style = target.draw.style;

    // A point is stretched into a level line, which has no dashes. The sides of a triangle are points too if the style
    // draws only the corners.
    let Lines { meshlet, mut from, mut to, ids } = *lines;
    let is_point = meshlet.kind == Primitive::Point || (meshlet.kind == Primitive::Triangle && style.corners_only);
    let thickness = if is_point { target.draw.point_size(meshlet).round() } else { style.line_width };
    let stipple = if is_point { None } else { style.stipple };
    if is_point {
        let half_size = thickness as i32 * SUBSAMPLES / 2;
        from.x -= half_size;
        to.x += half_size;
    }

    // Go the way that u grows, so that an edge that two polygons share is drawn alike for both.
    let is_steep = (to.y - from.y).abs().simd_gt((to.x - from.x).abs());
    let start = to_u_v_depth(from, is_steep);
    let end = to_u_v_depth(to, is_steep);
    let runs_forwards = start.x.simd_le(end.x);
    let low = select(runs_forwards, start, end);
    let high = select(runs_forwards, end, start);

    // The change of v, and of the depth, for each sample along u. The floor is for a line of no length.
    let slope = (high - low) * (splat(simd, 1.0) / (high.x - low.x).max(SAMPLES_PER_SUBSAMPLE));

    // Measured along v, a slanted line is wider than it is across. That is by √(1 + slope²). A thin line is left with
    // one sample in each run, as in the classic DDA.
    let mut width = splat(simd, thickness);
    if style.line_width > 1.0 && !is_point {
        width *= slope.y.mul_add(slope.y, 1.0).sqrt();
    }
    let half_width = width.max(1.0) * 0.5;

    // Keep to the tile.
    let columns = splat_int(simd, target.region.width);
    let rows = splat_int(simd, target.region.height);
    let u_limit = select(is_steep, rows, columns);
    let v_limit = select(is_steep, columns, rows);
    let mut u = to_ints(low.x.ceil()).max(0);
    let u_end = to_ints(high.x.ceil()).min(u_limit);
    let least_v = low.y.min(high.y) - half_width;
    let greatest_v = low.y.max(high.y) + half_width;
    let mut has_run = mask & u.simd_lt(u_end) & greatest_v.simd_ge(0.0) & least_v.simd_lt(to_floats(v_limit));

    while has_run.any_true() {
        // Find the run of samples at this u.
        let travelled = to_floats(u) - low.x;
        let middle = slope.y * travelled + low.y;
        let depth = slope.z.mul_add(travelled, low.z);
        let mut v = to_ints((middle - half_width).ceil()).max(0);
        let v_end = to_ints((middle + half_width).ceil()).min(v_limit);
        let mut has_sample = has_run & v.simd_lt(v_end);
        if let Some(stipple) = stipple {
            has_sample &= is_in_dash(stipple, (to_floats(u) - start.x).abs());
        }

        // Cover the run. Its fragments are queued for the depth test, by their addresses in the buffer.
        loop {
            let x = select(is_steep, v, u);
            let y = select(is_steep, u, v);
            buffer.enqueue(has_sample, row_address(y) | column_address(x), depth, ids);
            v += 1;
            has_sample &= v.simd_lt(v_end);
            if !has_sample.any_true() {
                break;
            }
        }

        u += 1;
        has_run &= u.simd_lt(u_end);
    }
}

/// A vertex as (u, v, depth), with u and v in samples.
#[inline(always)]
fn to_u_v_depth<S: Simd>(vertex: ScreenVertices<S>, is_steep: Mask<S>) -> Vec3s<S> {
    let u = to_floats(select(is_steep, vertex.y, vertex.x)) * SAMPLES_PER_SUBSAMPLE;
    let v = to_floats(select(is_steep, vertex.x, vertex.y)) * SAMPLES_PER_SUBSAMPLE;
    Vec3s::new(u, v, vertex.depth)
}

/// Whether the pattern's bit is set, so many samples from the start of the line.
#[inline(always)]
fn is_in_dash<S: Simd>(stipple: Stipple, distance: F32s<S>) -> Mask<S> {
    // The pattern repeats after its sixteen bits.
    let bit = to_ints(distance / f32::from(stipple.factor)) & (u16::BITS as i32 - 1);
    let pattern = splat_int(distance.simd, stipple.pattern.into());
    ((pattern >> bit) & 1).simd_eq(1)
}
