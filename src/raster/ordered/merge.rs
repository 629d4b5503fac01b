//! How a fragment joins the picture: the scissor test, the depth test, and blending.
//!
//! A *fragment* is what one primitive leaves at one pixel. Sixteen are done at once: a *block* of 4×4 pixels, one in
//! each *lane* of a [vector](crate::simd).

use crate::film::{Block, Region, lane_columns, lane_rows};
use crate::shading::texture::Rgbas;
use crate::simd::*;

/// When a fragment passes the depth test, by its depth against the stored one. The lesser depth is the nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessOrEqual,
    Greater,
    NotEqual,
    GreaterOrEqual,
    Always,
}

impl Compare {
    /// The lanes that pass. The depths are the pipeline's own, which run the other way from OpenGL's.
    #[inline(always)]
    pub(super) fn passes<S: Simd>(self, depth: F32s<S>, stored: F32s<S>) -> Mask<S> {
        let nearer = depth.simd_gt(stored);
        let equal = depth.simd_eq(stored);
        let farther = depth.simd_lt(stored);
        match self {
            Self::Never => no_lanes(depth.simd),
            Self::Less => nearer,
            Self::Equal => equal,
            Self::LessOrEqual => nearer | equal,
            Self::Greater => farther,
            Self::NotEqual => nearer | farther,
            Self::GreaterOrEqual => farther | equal,
            Self::Always => nearer | equal | farther,
        }
    }
}

/// What a colour is multiplied by in blending. The source is the fragment, and the destination is the stored pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
#[non_exhaustive]
pub enum Factor {
    Zero,
    One,
    SrcColor,
    OneMinusSrcColor,
    DstColor,
    OneMinusDstColor,
    SrcAlpha,
    OneMinusSrcAlpha,
    DstAlpha,
    OneMinusDstAlpha,
}

impl Factor {
    /// Its value for each of the four channels.
    #[inline(always)]
    fn value<S: Simd>(self, source: Rgbas<S>, destination: Rgbas<S>) -> Rgbas<S> {
        let simd = source.alpha.simd;
        match self {
            Self::Zero => in_all_channels(splat(simd, 0.0)),
            Self::One => in_all_channels(splat(simd, 1.0)),
            Self::SrcColor => source,
            Self::OneMinusSrcColor => complement(source),
            Self::DstColor => destination,
            Self::OneMinusDstColor => complement(destination),
            Self::SrcAlpha => in_all_channels(source.alpha),
            Self::OneMinusSrcAlpha => in_all_channels(one_minus(source.alpha)),
            Self::DstAlpha => in_all_channels(destination.alpha),
            Self::OneMinusDstAlpha => in_all_channels(one_minus(destination.alpha)),
        }
    }
}

#[inline(always)]
fn in_all_channels<S: Simd>(value: F32s<S>) -> Rgbas<S> {
    Rgbas { color: Vec3s::grey(value), alpha: value }
}

#[inline(always)]
fn complement<S: Simd>(channels: Rgbas<S>) -> Rgbas<S> {
    Rgbas { color: Vec3s::one(channels.alpha.simd) - channels.color, alpha: one_minus(channels.alpha) }
}

/// The weights with which a fragment and the stored pixel are added.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BlendFunction {
    /// The factor for the fragment.
    pub source: Factor,
    /// The factor for the stored pixel.
    pub destination: Factor,
}

/// OpenGL's blend equation: source · one factor + destination · the other, in each channel.
#[inline(always)]
pub(super) fn blend<S: Simd>(function: BlendFunction, source: Rgbas<S>, destination: Rgbas<S>) -> Rgbas<S> {
    let for_source = function.source.value(source, destination);
    let for_destination = function.destination.value(source, destination);
    Rgbas {
        color: (source.color * for_source.color + destination.color * for_destination.color).saturate(),
        alpha: saturate(source.alpha * for_source.alpha + destination.alpha * for_destination.alpha),
    }
}

/// How one draw's fragments join the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Merge {
    /// The depth test.
    pub test: Compare,
    /// A fragment that passes the test leaves its depth in the buffer.
    pub writes_depth: bool,
    /// Without blending, a fragment replaces the stored pixel.
    pub blend: Option<BlendFunction>,
    /// Nothing outside this is touched.
    pub scissor: Region,
}

impl Merge {
    /// Whether, within a tile, it comes to the plain z-buffer algorithm.
    pub(super) fn is_ordinary(&self, tile: Region) -> bool {
        self.scissor.contains(tile) && self.test == Compare::Less && self.writes_depth && self.blend.is_none()
    }

    /// The scissor test: which pixels of a block of a tile are inside the scissor's rectangle.
    #[inline(always)]
    pub(super) fn is_in_scissor<S: Simd>(&self, simd: S, tile: Region, block: Block) -> Mask<S> {
        let x = lane_columns(simd) + (tile.x + block.x as i32);
        let y = lane_rows(simd) + (tile.y + block.y as i32);
        let scissor = self.scissor;
        x.simd_ge(scissor.x) & x.simd_lt(scissor.right()) & y.simd_ge(scissor.y) & y.simd_lt(scissor.bottom())
    }
}
