//! The checks and repairs that a number from a file goes through before it is used, the same in every format.
//!
//! A bad position or index leaves no sensible model to draw, so it is an error. A bad colour or texture coordinate
//! spoils only the look of a few faces, so it is replaced.

use crate::color::Gamma;
use crate::error::{Error, Result, ensure};
use crate::limits;
use glam::{DVec3, Vec2, Vec3, Vec4};

/// A texture coordinate this large has no fraction left in an `f32`, and can only be a mistake.
const MAX_TEXTURE_COORDINATE: f64 = 1e9;
/// Colours that run to 1 can overshoot a little, but none of their channels is past this.
const MAX_UNIT_CHANNEL: f32 = 2.0;

/// The error for a position that is infinite, or not a number.
pub(super) fn not_finite() -> Error {
    Error::new("a coordinate is not finite")
}

/// Does what [`check_position`] does, but lets a position pass if it is not finite. A scanner writes such a point where
/// it has seen nothing, and it is left out later.
#[inline]
pub(super) fn check_point(position: DVec3) -> Result<DVec3> {
    if position.is_finite() { check_position(position) } else { Ok(position) }
}

/// Returns the position, if it is finite and within our limit.
pub(super) fn check_position(position: DVec3) -> Result<DVec3> {
    if !position.is_finite() {
        return Err(not_finite());
    }
    ensure!(
        position.abs().max_element() <= limits::MAX_COORDINATE,
        "a coordinate is larger than {:e}",
        limits::MAX_COORDINATE
    );
    Ok(position)
}

/// Returns the index as an integer, if it names one of `count` vertices that are counted from 0.
pub(super) fn check_index(index: f64, count: usize) -> Result<u32> {
    let in_range = index >= 0.0 && index < count as f64;
    let is_whole = index.fract() == 0.0;
    ensure!(in_range && is_whole, "vertex {index} is out of range: there are {count}, counted from 0");
    Ok(index as u32)
}

/// A pair of texture coordinates. One that is huge, infinite or NaN becomes 0.
pub(super) fn usable_uv(u: f64, v: f64) -> Vec2 {
    // NaN fails every comparison, and so fails this one too.
    let usable = |coordinate: f64| if coordinate.abs() < MAX_TEXTURE_COORDINATE { coordinate as f32 } else { 0.0 };
    Vec2::new(usable(u), usable(v))
}

/// The range over which a file's colour channels run. Few formats fix it, and programs fill the same field in all three
/// ways. So it is told from the greatest channel in the whole file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChannelRange {
    ZeroToOne,
    ZeroTo255,
    ZeroTo65535,
}

impl ChannelRange {
    /// The range of channels that are stored as whole numbers. A field of 16 bits often holds only 8.
    pub fn of_integers(greatest: f32) -> Self {
        if greatest > Self::ZeroTo255.full() { Self::ZeroTo65535 } else { Self::ZeroTo255 }
    }

    /// The range of channels that are stored as floats, or as text.
    pub fn of_reals(greatest: f32) -> Self {
        if greatest > MAX_UNIT_CHANNEL { Self::of_integers(greatest) } else { Self::ZeroToOne }
    }

    /// The value of a channel that is fully on.
    pub fn full(self) -> f32 {
        match self {
            Self::ZeroToOne => 1.0,
            Self::ZeroTo255 => 255.0,
            Self::ZeroTo65535 => 65535.0,
        }
    }
}

/// A colour whose channels run from 0 to 1. A channel that is NaN becomes 1, so NaN can stand for a missing alpha.
pub(super) fn unit_color(channels: Vec4, range: ChannelRange) -> Vec4 {
    let scaled = Vec4::select(channels.is_nan_mask(), Vec4::ONE, channels / range.full());
    scaled.clamp(Vec4::ZERO, Vec4::ONE)
}

/// Brings all of a file's colours into the range from 0 to 1. `range_of` tells their range from their greatest channel.
/// A colour whose red is NaN marks something that has none, and stays as it is.
pub(super) fn scale_colors(colors: &mut [Vec4], range_of: fn(f32) -> ChannelRange) {
    let mut greatest = Vec4::ZERO;
    for color in colors.iter() {
        greatest = Vec4::select(color.is_finite_mask(), color.max(greatest), greatest);
    }

    // Alpha may run to 1 beside channels that run to 255, or the other way round.
    let range = range_of(greatest.truncate().max_element());
    let alpha_range = ChannelRange::of_reals(greatest.w);
    let full = Vec3::splat(range.full()).extend(alpha_range.full());
    for color in colors {
        if !color.x.is_nan() {
            *color = unit_color(*color / full, ChannelRange::ZeroToOne);
        }
    }
}

/// Turns colours from 0 to 1 into amounts of light, for a format whose colours are sRGB whatever the scene's gamma.
pub(super) fn decode_srgb(colors: &mut [Vec4]) {
    for color in colors {
        *color = color.truncate().map(|channel| Gamma::Srgb.decode(channel)).extend(color.w);
    }
}
