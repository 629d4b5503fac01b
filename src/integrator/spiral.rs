//! Spreading a few rays evenly, and differently for each sample.
//!
//! The code works on sixteen samples at once, one in each *lane* of a [vector](crate::simd).

use crate::simd::*;

/// The golden angle, in turns. Stepping by it never brings a spiral's points into line.
const GOLDEN_ANGLE: f32 = 0.381_966;

/// One of `count` points that are spread evenly over a disc, for the samples at some places on the screen. Its x is its
/// angle, in turns, and its y is the share of the disc's area that is nearer the middle.
///
/// They lie on a sunflower's spiral: each is a golden angle on from the last, and has an equal share of the area
/// further out. Each sample turns and shifts the spiral, which trades bands in the picture for fine noise.
#[inline(always)]
pub(super) fn spiral_point<S: Simd>(screen: Vec2s<S>, index: u32, count: u32) -> Vec2s<S> {
    // Wrapping the jitter round seven times makes a second one of it.
    let jitter = interleaved_gradient_noise(screen);
    let other_jitter = (jitter * 7.0).fract();
    Vec2s::new(jitter + index as f32 * GOLDEN_ANGLE, (other_jitter + index as f32) / count as f32)
}

/// A number from 0 to 1 for each sample, such that neighbouring samples get very different ones. It is a sawtooth
/// across the screen, wrapped round many times more. The function and its three constants are Jorge Jimenez's.
#[inline(always)]
fn interleaved_gradient_noise<S: Simd>(screen: Vec2s<S>) -> F32s<S> {
    let gradient = screen.x.mul_add(0.067_110_56, screen.y * 0.005_837_15).fract();
    (gradient * 52.982_918).fract()
}
