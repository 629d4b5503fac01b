//! The checks and repairs that a number from a file goes through before it is used, the same in every format.
//!
//! A bad position or index leaves no sensible model to draw, so it is an error. A bad colour or texture coordinate
//! spoils only the look of a few faces, so it is replaced.

use crate::error::{Result, ensure};
use crate::limits;
use glam::{DVec3, Vec2, Vec4};

/// A texture coordinate this large has no fraction left in an `f32`, and can only be a mistake.
const MAX_TEXTURE_COORDINATE: f64 = 1e9;

/// Returns the position, if it is finite and within our limit.
pub(super) fn check_position(position: DVec3) -> Result<DVec3> {
    ensure!(position.is_finite(), "a coordinate is not finite");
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

/// The range over which a file's colour channels run.
#[derive(Clone, Copy)]
pub(super) enum ChannelRange {
    ZeroToOne,
    ZeroTo255,
}

/// A colour whose channels run from 0 to 1. A channel that is NaN becomes 1, so NaN can stand for a missing alpha.
pub(super) fn unit_color(channels: Vec4, range: ChannelRange) -> Vec4 {
    let full = match range {
        ChannelRange::ZeroToOne => 1.0,
        ChannelRange::ZeroTo255 => 255.0,
    };
    let scaled = Vec4::select(channels.is_nan_mask(), Vec4::ONE, channels / full);
    scaled.clamp(Vec4::ZERO, Vec4::ONE)
}
