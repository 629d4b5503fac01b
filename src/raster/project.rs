//! Stage 4, for vertices: a meshlet's vertices go to the screen, where they are snapped and given outcodes.
//!
//! The transform uses no fused multiply-add and no estimate, so every processor snaps a vertex to the same place.
//!
//! A [meshlet](crate::accel::meshlet) is a patch of a mesh with at most 64 vertices. They go sixteen at a time, one in
//! each *lane* of a [vector](crate::simd). To *snap* is to round to *subsamples*, of which there are 256 to a sample.
//! The *section* is a plane that cuts a part of the scene away, and the [guard band](GUARD_BAND_MIN) is a square far
//! larger than the picture.

use super::draw::Draw;
use super::screen::{
    GUARD_BAND_MAX, GUARD_BAND_MIN, SUBSAMPLE_BITS, SUBSAMPLES, SampleBox, ScreenVertices, center_in_subsamples,
};
use crate::accel::meshlet::Meshlet;
use crate::film::Region;
use crate::simd::*;
use glam::Vec4;

/// Cohen and Sutherland's outcodes: a bit for each boundary that a vertex is outside.
mod outside {
    pub const NEAR: i32 = 1;
    pub const FAR: i32 = 2;
    pub const SECTION: i32 = 4;
    /// The left, right, top and bottom of the tile.
    pub const SIDES: [i32; 4] = [8, 16, 32, 64];
    /// Any side of the guard band, so two vertices with this bit may still have the tile between them.
    pub const GUARD_BAND: i32 = 128;
    /// Crossing the tile's own sides calls for no clipping, since only the tile's samples are ever visited.
    pub const MUST_CLIP: i32 = NEAR | FAR | SECTION | GUARD_BAND;
}

/// A meshlet's vertices on the screen.
#[derive(Default)]
pub(super) struct ProjectedVertices {
    /// x and y are in subsamples, from the centre of the tile's first sample.
    x: Table<i32>,
    y: Table<i32>,
    /// From 1 on the near plane to 0 on the far one.
    depth: Table,
    /// The bits of [`outside`].
    outcode: Table<i32>,
}

/// Where a meshlet has landed.
#[derive(Clone, Copy)]
pub(super) enum Projection {
    /// No vertex needs clipping. The box is measured from the tile's corner, and may reach beyond the tile.
    Whole { samples: SampleBox, nearest_depth: f32 },
    /// Some vertex does, so its place on the screen means nothing.
    Cut,
}

/// What the outcodes say of sixteen primitives.
pub(super) struct OutcodeTest<S: Simd> {
    /// All three corners are outside one boundary.
    pub rejected: Mask<S>,
    /// Some corner is outside a boundary that calls for clipping.
    pub must_clip: Mask<S>,
}

impl ProjectedVertices {
    /// The vertex stage: takes a meshlet's vertices to the screen, sixteen at a time, and snaps them to the grid of
    /// subsamples. The result says where they lie, and whether any needs clipping.
    #[inline(always)]
    pub fn project<S: Simd>(&mut self, simd: S, draw: &Draw, meshlet: &Meshlet, region: Region) -> Projection {
        let to_screen = draw.screen_from_model;
        let mut min_x = splat_int(simd, i32::MAX);
        let mut min_y = splat_int(simd, i32::MAX);
        let mut max_x = splat_int(simd, i32::MIN);
        let mut max_y = splat_int(simd, i32::MIN);
        let mut nearest = splat(simd, 0.0);
        let mut must_clip = no_lanes(simd);

        for row in 0..meshlet.vertex_count.div_ceil(LANES) {
            // Transform to homogeneous screen space.
            let position = Vec3s::row(simd, &meshlet.position, row);
            let x = unfused_dot(position, to_screen.x);
            let y = unfused_dot(position, to_screen.y);
            let z = unfused_dot(position, to_screen.z);
            let w = unfused_dot(position, to_screen.w);

            // Divide by w, and snap.
            let inverse_w = splat(simd, 1.0) / w;
            let snapped_x = snap(x * inverse_w, region.x);
            let snapped_y = snap(y * inverse_w, region.y);
            let depth = z * inverse_w;
            *self.x.row_mut(row) = *snapped_x;
            *self.y.row_mut(row) = *snapped_y;
            *self.depth.row_mut(row) = *depth;

            // Grow the bounds. The spare lanes of the last row repeat vertex 0, and so change nothing.
            min_x = min_x.min(snapped_x);
            min_y = min_y.min(snapped_y);
            max_x = max_x.max(snapped_x);
            max_y = max_y.max(snapped_y);
            nearest = nearest.max(depth);

            // Find the outcodes, from the values before the division.
            let in_guard_band =
                x.min(y).simd_ge(w * GUARD_BAND_MIN) & x.max(y).simd_le(w * GUARD_BAND_MAX) & w.simd_gt(0.0);
            let mut code = with_bit(splat_int(simd, 0), outside::GUARD_BAND, !in_guard_band);
            code = with_bit(code, outside::NEAR, z.simd_gt(w));
            code = with_bit(code, outside::FAR, z.simd_lt(0.0));
            if let Some(section) = draw.section {
                code = with_bit(code, outside::SECTION, unfused_dot(position, section).simd_lt(0.0));
            }
            *self.outcode.row_mut(row) = *code;
            must_clip |= code.simd_ne(0);
        }

        if must_clip.any_true() {
            self.add_side_outcodes(simd, draw, meshlet, region);
            return Projection::Cut;
        }

        // The draw's margin is how many samples it can reach beyond its vertices, as lines and points do. Faces alone
        // have a margin of ½, which comes to 0 here.
        let margin = draw.margin.ceil() as i32 - 1;
        let samples = SampleBox {
            left: (min_x.reduce_min() >> SUBSAMPLE_BITS) - margin,
            top: (min_y.reduce_min() >> SUBSAMPLE_BITS) - margin,
            right: (max_x.reduce_max() >> SUBSAMPLE_BITS) + margin,
            bottom: (max_y.reduce_max() >> SUBSAMPLE_BITS) + margin,
        };
        Projection::Whole { samples, nearest_depth: nearest.reduce_max() }
    }

    /// Adds to the outcodes a bit for each side of the tile that a vertex is beyond. These let a tile reject most of
    /// the triangles that it would otherwise have to clip.
    #[inline(always)]
    fn add_side_outcodes<S: Simd>(&mut self, simd: S, draw: &Draw, meshlet: &Meshlet, region: Region) {
        // The planes are in the model's space, and face inwards. They are moved out by as far as lines and points reach
        // beyond their vertices, and by one sample more for snapping.
        let planes = draw.side_planes(region, draw.margin + 1.0);
        for row in 0..meshlet.vertex_count.div_ceil(LANES) {
            let position = Vec3s::row(simd, &meshlet.position, row);
            let mut code = ints(simd, self.outcode.row(row));
            for (plane, bit) in planes.into_iter().zip(outside::SIDES) {
                code = with_bit(code, bit, position.dot4(plane).simd_lt(0.0));
            }
            *self.outcode.row_mut(row) = *code;
        }
    }

    /// The vertex with the given number, in each lane.
    #[inline(always)]
    pub fn lookup<S: Simd>(&self, vertex: I32s<S>) -> ScreenVertices<S> {
        ScreenVertices { x: self.x.lookup(vertex), y: self.y.lookup(vertex), depth: self.depth.lookup(vertex) }
    }

    /// Cohen and Sutherland's test, for sixteen primitives with these vertices at their corners. A bit that all three
    /// outcodes have rejects a primitive, but for that of the guard band, which does not say which side is meant. A bit
    /// that any of them has may call for clipping.
    #[inline(always)]
    pub fn test_outcodes<S: Simd>(&self, vertices: [I32s<S>; 3]) -> OutcodeTest<S> {
        let a = self.outcode.lookup(vertices[0]);
        let b = self.outcode.lookup(vertices[1]);
        let c = self.outcode.lookup(vertices[2]);
        OutcodeTest {
            rejected: (a & b & c & !outside::GUARD_BAND).simd_ne(0),
            must_clip: ((a | b | c) & outside::MUST_CLIP).simd_ne(0),
        }
    }
}

/// The dot product of (x, y, z, 1) with a row of a matrix. It is the same sum, in the same order, as the clipper forms
/// for a single vertex.
#[inline(always)]
fn unfused_dot<S: Simd>(p: Vec3s<S>, row: Vec4) -> F32s<S> {
    p.x * row.x + p.y * row.y + p.z * row.z + row.w
}

/// Rounds a coordinate of the screen to subsamples, measured from the centre of the sample `origin`.
#[inline(always)]
fn snap<S: Simd>(coordinate: F32s<S>, origin: i32) -> I32s<S> {
    to_ints((coordinate * SUBSAMPLES as f32).round_ties_even()) - center_in_subsamples(origin)
}

/// The outcodes with one bit added, in the lanes of `is_set`.
#[inline(always)]
fn with_bit<S: Simd>(code: I32s<S>, bit: i32, is_set: Mask<S>) -> I32s<S> {
    select(is_set, code | bit, code)
}
