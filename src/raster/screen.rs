//! The screen as the rasterizer measures it: in fixed point, with 256 *subsamples* to a sample.
//!
//! Vertices snap to this grid, and from there on coverage is decided in integers, with no rounding at all. Snapped
//! coordinates are measured from the centre of a tile's first sample, so the samples lie at the multiples of 256.
//!
//! A *lane* is one of the sixteen places in a [vector](crate::simd).

use crate::film::Region;
use crate::simd::*;

pub(crate) const SUBSAMPLE_BITS: u32 = 8;
pub(crate) const SUBSAMPLES: i32 = 1 << SUBSAMPLE_BITS;

/// The *guard band* reaches from this sample to [`GUARD_BAND_MAX`], in x and in y. Only a triangle that leaves it has
/// to be clipped at the sides. It takes in the largest picture, and keeps differences of snapped coordinates within
/// 25 bits.
pub(super) const GUARD_BAND_MIN: f32 = -32768.0;
pub(super) const GUARD_BAND_MAX: f32 = 98303.0;

/// The centre of a sample, in subsamples from the edge of the screen.
#[inline(always)]
pub(super) fn center_in_subsamples(sample: i32) -> i32 {
    sample * SUBSAMPLES + SUBSAMPLES / 2
}

/// The first sample at or after a snapped coordinate: the coordinate over 256, rounded up.
#[inline(always)]
pub(super) fn first_sample_from<S: Simd>(subsamples: I32s<S>) -> I32s<S> {
    (subsamples + (SUBSAMPLES - 1)) >> SUBSAMPLE_BITS
}

/// A vertex on the screen, in subsamples.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScreenVertex {
    pub x: i64,
    pub y: i64,
    /// From 1 on the near plane to 0 on the far one.
    pub depth: f32,
}

/// A [`ScreenVertex`] in each lane: one corner of each of sixteen primitives.
#[derive(Clone, Copy)]
pub(super) struct ScreenVertices<S: Simd> {
    pub x: I32s<S>,
    pub y: I32s<S>,
    pub depth: F32s<S>,
}

impl<S: Simd> ScreenVertices<S> {
    #[inline(always)]
    pub fn splat(simd: S, vertex: ScreenVertex) -> Self {
        Self {
            x: splat_int(simd, vertex.x as i32),
            y: splat_int(simd, vertex.y as i32),
            depth: splat(simd, vertex.depth),
        }
    }
}

/// Twice the signed area of a triangle. Since y runs down, it is negative if the corners look counter-clockwise.
pub(super) fn twice_signed_area([a, b, c]: [ScreenVertex; 3]) -> i64 {
    (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)
}

/// The triangles that make up a convex polygon, all sharing its first corner.
pub(super) fn triangle_fan(polygon: &[ScreenVertex]) -> impl Iterator<Item = [ScreenVertex; 3]> {
    (2..polygon.len()).map(|last| [polygon[0], polygon[last - 1], polygon[last]])
}

/// The samples from a first column and row to a last, inclusive.
#[derive(Clone, Copy, Debug)]
pub(super) struct SampleBox {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl SampleBox {
    /// For a box on the screen: the part that is inside a region, measured from the region's corner. It is `None` if no
    /// sample is.
    #[inline(always)]
    pub fn within(self, region: Region) -> Option<Self> {
        let inside = Self {
            left: (self.left - region.x).max(0),
            top: (self.top - region.y).max(0),
            right: (self.right - region.x).min(region.width - 1),
            bottom: (self.bottom - region.y).min(region.height - 1),
        };
        if inside.left <= inside.right && inside.top <= inside.bottom { Some(inside) } else { None }
    }

    /// The same, for a box that is measured from the region's corner already.
    #[inline(always)]
    pub fn within_size_of(self, region: Region) -> Option<Self> {
        self.within(Region { x: 0, y: 0, ..region })
    }
}

/// A [`SampleBox`] in each lane.
#[derive(Clone, Copy)]
pub(super) struct SampleBoxes<S: Simd> {
    pub left: I32s<S>,
    pub top: I32s<S>,
    pub right: I32s<S>,
    pub bottom: I32s<S>,
}

impl<S: Simd> SampleBoxes<S> {
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> SampleBox {
        SampleBox { left: self.left[lane], top: self.top[lane], right: self.right[lane], bottom: self.bottom[lane] }
    }

    /// The lanes whose box is not empty.
    #[inline(always)]
    pub fn have_samples(&self) -> Mask<S> {
        self.left.simd_le(self.right) & self.top.simd_le(self.bottom)
    }
}
