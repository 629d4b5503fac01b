//! The Khronos Group's *PBR Neutral* tone mapping, from its specification of 2024.
//!
//! Under an even white light, a non-metal shows its base colour plus about 0.04 of white, which its surface reflects.
//! This mapping takes that white off again, so the picture has the very colour that the artist chose. It bends only
//! what is brighter than 0.8, and lets strong highlights fade to white, as they do for the eye.
//!
//! ```text
//!  out
//!   1 ┤            ╭──────  the shoulder
//!     │          ╱
//!     │       ╱             in − 0.04
//!     │    ╱
//!   0 ┼──╯────────┬───────  in
//!      the toe   0.8
//! ```
//!
//! The code works on sixteen colours at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;

/// The white that a common non-metal reflects head on.
const REFLECTANCE: f32 = 0.04;
/// The shoulder starts where the brightest channel, less that white, passes this.
const SHOULDER_START: f32 = 0.8 - REFLECTANCE;
/// How quickly what is brighter still loses its hue.
const DESATURATION: f32 = 0.15;

/// Brings linear light of any brightness into the range from 0 to 1.
#[inline(always)]
pub(crate) fn neutral_tone_map<S: Simd>(light: Vec3s<S>) -> Vec3s<S> {
    // Take the white off. With x for the darkest channel, the toe takes off only x − x² / 0.16, so that none goes below
    // 0. That parabola levels out at 0.04, where x is 0.08.
    let darkest = light.min_element().min(2.0 * REFLECTANCE);
    let color = light - Vec3s::grey(darkest - darkest * darkest * (0.25 / REFLECTANCE));

    // The shoulder is a hyperbola that leaves the straight line at its own slope, and only nears 1. Below its start,
    // `peak` and `new_peak` are equal, and nothing changes.
    let headroom = 1.0 - SHOULDER_START;
    let peak = color.max_element().max(SHOULDER_START);
    let new_peak = reciprocal(peak + (headroom - SHOULDER_START)).mul_add(-headroom * headroom, 1.0);
    let compressed = color * (new_peak * reciprocal(peak));

    // The more that was taken from the peak, the nearer the colour goes to grey.
    let hue_kept = reciprocal((peak - new_peak).mul_add(DESATURATION, 1.0));
    Vec3s::grey(new_peak).lerp(compressed, hue_kept)
}

/// The light that [`neutral_tone_map`] turns into some colour, if that is below its shoulder. What is not lit has no
/// reflection to be taken off, and so is given one first.
#[inline(always)]
pub(crate) fn with_reflectance_added<S: Simd>(color: Vec3s<S>) -> Vec3s<S> {
    // The toe turns a darkest channel of x into x² / 0.16, so one of m comes from √(0.16 m).
    let darkest = color.min_element().max(0.0).min(REFLECTANCE);
    color + Vec3s::grey((darkest * (4.0 * REFLECTANCE)).sqrt() - darkest)
}
