//! Stage 4, for primitives: sixteen at a time are assembled from a meshlet's vertices, and each is sent on its way.
//!
//! ```text
//!                  ┌─ outside, culled by its facing, or between the samples ─→ dropped
//! sixteen at once ─┼─ small ──────────────────────────────────────────────────→ covered as a batch
//!                  └─ large, or crossing a boundary ──→ clipped if need be ───→ covered one by one
//! ```
//!
//! A [meshlet](crate::accel::meshlet) is a patch of a mesh with at most 64 vertices, and a *primitive* is one of its
//! triangles, lines or points. All have three corners: a line is (a, b, b) and a point is (a, a, a). Each of the
//! sixteen is in one *lane* of a [vector](crate::simd). A *subsample* is 1/256 of a sample.

use super::buffer::VisibilityBuffer;
use super::clip::{ClipVertex, clip_line, clip_triangle};
use super::cover::{TriangleBatch, cover_batch, cover_large_triangle};
use super::draw::Draw;
use super::id::{SampleId, SampleIds};
use super::lines::{Lines, cover_lines};
use super::project::{ProjectedVertices, Projection};
use super::screen::{
    SUBSAMPLE_BITS, SUBSAMPLES, SampleBoxes, ScreenVertex, ScreenVertices, first_sample_from, triangle_fan,
    twice_signed_area,
};
use super::target::Target;
use crate::accel::meshlet::{Meshlet, Primitive};
use crate::simd::*;

/// A triangle that is wider or taller than this many subsamples would overflow a batch's products of 32 bits.
const LARGEST_IN_BATCH: i32 = 96 * SUBSAMPLES;

/// Draws a meshlet into the buffer. `vertices` is only room to work in.
#[simd]
pub(super) fn draw_meshlet<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    target: &Target,
    meshlet: &Meshlet,
    vertices: &mut ProjectedVertices,
) {
    // Take the vertices to the screen. The meshlet is `Whole` if none of them needs clipping.
    let projection = vertices.project(simd, target.draw, meshlet, target.region);

    // The vertices bound the meshlet more tightly than its box did, so culling gets a second chance. It is dropped if
    // it misses the tile, or if all that the buffer has there is nearer.
    if let Projection::Whole { samples, nearest_depth } = projection {
        let Some(samples) = samples.within_size_of(target.region) else { return };
        if buffer.hides(simd, samples, nearest_depth) {
            return;
        }
    }

    for row in 0..meshlet.primitive_count.div_ceil(LANES) {
        draw_row(simd, buffer, target, meshlet, row, vertices, projection);
    }

    // Tiny triangles and lines have only queued their fragments.
    buffer.flush(simd);
}

/// Draws the primitives from number 16 · `row` on. The `live` lanes are those that have not yet been dropped or drawn.
#[inline(always)]
fn draw_row<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    target: &Target,
    meshlet: &Meshlet,
    row: usize,
    vertices: &ProjectedVertices,
    projection: Projection,
) {
    let draw = target.draw;
    let are_faces = meshlet.kind == Primitive::Triangle;
    let first = row * LANES;
    let mut live = first_lanes(simd, meshlet.primitive_count - first);

    // Primitive assembly: fetch the three corners of each.
    let primitives = meshlet.primitive_row(simd, row);
    let indices = primitives.vertices();
    let a = vertices.lookup(indices[0]);
    let b = vertices.lookup(indices[1]);
    let c = vertices.lookup(indices[2]);

    // Find the samples of the tile that lie in each one's bounding box.
    let min_x = a.x.min(b.x).min(c.x);
    let min_y = a.y.min(b.y).min(c.y);
    let max_x = a.x.max(b.x).max(c.x);
    let max_y = a.y.max(b.y).max(c.y);
    let samples = SampleBoxes {
        left: first_sample_from(min_x).max(0),
        top: first_sample_from(min_y).max(0),
        right: (max_x >> SUBSAMPLE_BITS).min(target.region.width - 1),
        bottom: (max_y >> SUBSAMPLE_BITS).min(target.region.height - 1),
    };
    let has_samples = samples.have_samples();

    // If some vertex is beyond a boundary, drop what is wholly beyond one, and note what crosses one.
    let mut must_clip = no_lanes(simd);
    if let Projection::Cut = projection {
        let outcodes = vertices.test_outcodes(indices);
        live &= !outcodes.rejected;
        must_clip = outcodes.must_clip;
    }

    // What is large or must be clipped goes one by one. Lines can cover samples outside the box, but faces cannot. The
    // target is `outlined` if lines are drawn along the sides, and `filled` if the faces are drawn.
    let is_large =
        if are_faces { (max_x - min_x).max(max_y - min_y).simd_gt(LARGEST_IN_BATCH) } else { no_lanes(simd) };
    let goes_alone = is_large | must_clip;
    let may_show = if target.outlined { live } else { live & (has_samples | must_clip) };
    for lane in lanes(goes_alone & may_show) {
        let clipping = if must_clip.test(lane) { Clipping::Needed } else { Clipping::NotNeeded };
        draw_single_primitive(simd, buffer, target, meshlet, first + lane, clipping);
    }
    live &= !goes_alone;

    // Back-face culling: the sign of the area on the screen says which way the corners wind.
    let area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    let is_back = if draw.mirrored { area.simd_lt(0) } else { area.simd_gt(0) };
    if are_faces && draw.culls_back_faces() {
        live &= !is_back;
    } else if are_faces && draw.culls_front_faces() {
        live &= is_back;
    }
    let ids = SampleIds::of_faces(first, is_back);

    // Draw the lines along the sides. Each primitive says which it shows, since a wireframe leaves out those that only
    // cut a polygon into triangles.
    let corners = [a, b, c];
    if target.outlined && live.any_true() {
        let shown = [live & primitives.show_side(0), live & primitives.show_side(1), live & primitives.show_side(2)];
        draw_sides(simd, buffer, target, meshlet, &corners, shown, ids);
    }

    // Fill the faces. One with no area, or no sample in its box, covers nothing.
    live &= has_samples & area.simd_ne(0);
    if target.filled && live.any_true() {
        cover_batch(buffer, target, live, &TriangleBatch { corners, samples, area, ids });
    }
}

/// Draws a line along each side of sixteen primitives, in the lanes that `shown` has for that side.
#[simd]
fn draw_sides<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    target: &Target,
    meshlet: &Meshlet,
    corners: &[ScreenVertices<S>; 3],
    shown: [Mask<S>; 3],
    ids: SampleIds<S>,
) {
    for side in 0..3 {
        if shown[side].any_true() {
            let to = corners[end_of_side(target.draw, side)];
            let lines = Lines { meshlet, from: corners[side], to, ids: ids.on_side(side) };
            cover_lines(simd, buffer, target, shown[side], &lines);
        }
    }
}

/// The corner at which a side ends. If only the corners are drawn, each side shrinks to its start.
#[inline(always)]
fn end_of_side(draw: &Draw, side: usize) -> usize {
    if draw.style.corners_only { side } else { (side + 1) % 3 }
}

/// Whether a primitive has a corner beyond one of the boundaries of the view.
#[derive(Clone, Copy, PartialEq)]
enum Clipping {
    Needed,
    NotNeeded,
}

/// Draws one primitive by itself: its face, and then the lines along its sides. This is the slow road, which can take a
/// primitive of any size, and can clip it.
#[simd]
fn draw_single_primitive<S: Simd>(
    simd: S,
    buffer: &mut VisibilityBuffer,
    target: &Target,
    meshlet: &Meshlet,
    primitive: usize,
    clipping: Clipping,
) {
    // Transform the corners, but do not divide by w yet. To snap one is to divide it and round it to subsamples,
    // measured from `origin`, the tile's first sample.
    let draw = target.draw;
    let origin = target.origin();
    let corners = meshlet.corners(primitive).map(|position| ClipVertex::new(draw, position));

    // A line or a point counts as seen from the front.
    let mut id = SampleId::of_face(primitive, false);

    // Clipping makes a convex polygon of a triangle. Unless nothing is left, or it is culled, it is filled as a fan.
    if meshlet.kind == Primitive::Triangle {
        let polygon: &[ScreenVertex] = match clipping {
            Clipping::Needed => &clip_triangle(corners, origin),
            Clipping::NotNeeded => &corners.map(|corner| corner.snap(origin)),
        };
        let is_back = is_back_face(polygon, draw);
        if polygon.is_empty() || draw.culls(is_back) {
            return;
        }
        id = SampleId::of_face(primitive, is_back);
        if target.filled {
            for triangle in triangle_fan(polygon) {
                cover_large_triangle(simd, buffer, target, triangle, id);
            }
        }
    }

    // Each side is clipped as a line, so that the cut itself gets no edge.
    for side in 0..3 {
        if !target.outlined || !meshlet.primitive(primitive).shows_side(side) {
            continue;
        }
        if let Some([from, to]) = clip_line([corners[side], corners[end_of_side(draw, side)]]) {
            // The one line goes in the first lane.
            let lines = Lines {
                meshlet,
                from: ScreenVertices::splat(simd, from.snap(origin)),
                to: ScreenVertices::splat(simd, to.snap(origin)),
                ids: SampleIds::splat(simd, id.on_side(side)),
            };
            cover_lines(simd, buffer, target, first_lanes(simd, 1), &lines);
        }
    }
}

/// Whether a convex polygon on the screen is seen from behind. With y running down, a positive area means that its
/// corners look clockwise. That is the back, unless the model is mirrored.
pub(super) fn is_back_face(polygon: &[ScreenVertex], draw: &Draw) -> bool {
    let area: i64 = triangle_fan(polygon).map(twice_signed_area).sum();
    if draw.mirrored { area < 0 } else { area > 0 }
}
