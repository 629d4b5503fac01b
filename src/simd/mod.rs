//! Sixteen lanes at a time: the vector types in which every kernel is written.
//!
//! A kernel is generic over `S: Simd`, and [`dispatch!`] picks the instance for this processor when it runs.
//! Large kernels carry `#[simd]`, which compiles them with `S`'s instructions. Their small helpers are
//! `#[inline(always)]`, since a helper that is left as a call would be compiled without those instructions. For the
//! same reason kernels use plain loops, not closures.

mod math;
mod table;
mod vector;

use std::sync::LazyLock;

pub(crate) use fearless_simd::Level;
pub(crate) use fearless_simd::prelude::*;
pub(crate) use fearless_simd_macros::simd;
pub(crate) use math::{
    atan2, exp2, inverse_sqrt, lerp, log2, polynomial, pow, reciprocal, rough_inverse_sqrt, saturate, sin_turns,
    smoothstep,
};
pub(crate) use table::{Table, gather, gather_floats};
pub(crate) use vector::{Vec2s, Vec3s};

pub(crate) const LANES: usize = 16;
pub(crate) type F32s<S> = fearless_simd::f32x16<S>;
pub(crate) type I32s<S> = fearless_simd::i32x16<S>;
pub(crate) type Mask<S> = fearless_simd::mask32x16<S>;

pub(crate) const LANE_INDEX: [i32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Evaluates `$body` with `$simd` bound to the token of `$level`.
///
/// Processors older than AVX2 share the target's baseline, which keeps the number of instances down to three.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {{
        let level: $crate::simd::Level = $level;
        #[cfg(target_arch = "x86_64")]
        let result = if let Some($simd) = level.as_avx512() {
            $body
        } else if let Some($simd) = level.as_avx2() {
            $body
        } else {
            let $simd = level.as_sse2().expect("SSE2 is part of x86-64");
            $body
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
}
pub(crate) use dispatch;

/// The instruction sets that this processor has, by name, best first.
pub(crate) fn levels() -> Vec<(&'static str, Level)> {
    let mut levels = Vec::new();
    #[cfg(target_arch = "x86_64")]
    {
        levels.extend(Level::new().as_avx512().map(|token| ("avx512", token.level())));
        levels.extend(Level::new().as_avx2().map(|token| ("avx2", token.level())));
    }
    levels.push(("baseline", Level::baseline()));
    levels
}

/// The best instruction set, or the one that `RASTERLAB_SIMD` names if this processor has it.
pub(crate) fn chosen() -> (&'static str, Level) {
    static CHOSEN: LazyLock<(&str, Level)> = LazyLock::new(|| {
        let (levels, wanted) = (levels(), std::env::var("RASTERLAB_SIMD").unwrap_or_default());
        *levels.iter().find(|(name, _)| *name == wanted).unwrap_or(&levels[0])
    });
    *CHOSEN
}

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, value: f32) -> F32s<S> {
    F32s::splat(simd, value)
}

#[inline(always)]
pub(crate) fn floats<S: Simd>(simd: S, values: &[f32; LANES]) -> F32s<S> {
    F32s::load_array_ref(simd, values)
}

#[inline(always)]
pub(crate) fn ints<S: Simd>(simd: S, values: &[i32; LANES]) -> I32s<S> {
    I32s::load_array_ref(simd, values)
}

#[inline(always)]
pub(crate) fn to_floats<S: Simd>(values: I32s<S>) -> F32s<S> {
    values.to_float()
}

/// Truncates towards zero.
#[inline(always)]
pub(crate) fn to_ints<S: Simd>(values: F32s<S>) -> I32s<S> {
    values.to_int()
}

/// `values` in the lanes of `mask`, and 0 in the others.
#[inline(always)]
pub(crate) fn only<S: Simd>(mask: Mask<S>, values: F32s<S>) -> F32s<S> {
    mask.select(values, splat(mask.token(), 0.0))
}

/// The first `count` lanes.
#[inline(always)]
pub(crate) fn first_lanes<S: Simd>(simd: S, count: usize) -> Mask<S> {
    ints(simd, &LANE_INDEX).simd_lt(count as i32)
}

/// Iterates over the numbers of the lanes that are set in a mask.
pub(crate) struct Lanes(u32);

#[inline(always)]
pub(crate) fn lanes<S: Simd>(mask: Mask<S>) -> Lanes {
    Lanes(mask.to_bitmask() as u32)
}

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = (self.0 != 0).then_some(self.0.trailing_zeros() as usize % LANES);
        self.0 &= self.0.wrapping_sub(1);
        lane
    }
}

/// Takes from `remaining` the lanes whose key equals that of its first lane. Returns that lane, and them.
#[inline(always)]
pub(crate) fn take_alike<S: Simd>(remaining: &mut Mask<S>, keys: I32s<S>) -> Option<(usize, Mask<S>)> {
    let lane = lanes(*remaining).next()?;
    let alike = *remaining & keys.simd_eq(keys[lane]);
    *remaining &= !alike;
    Some((lane, alike))
}
