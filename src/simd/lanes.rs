//! Sixteen numbers, and the masks that say which of them count.
//!
//! A *lane* is one of the sixteen places in a vector. The argument `simd` is a token that stands for the instruction
//! set in use. Every vector carries one too, and a mask gives its own by `token()`.

use fearless_simd::prelude::*;

/// How many numbers a vector holds.
pub(crate) const LANES: usize = 16;
pub(crate) type F32s<S> = fearless_simd::f32x16<S>;
pub(crate) type I32s<S> = fearless_simd::i32x16<S>;
/// One truth value for each lane.
pub(crate) type Mask<S> = fearless_simd::mask32x16<S>;

/// The same number in every lane.
#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, value: f32) -> F32s<S> {
    F32s::splat(simd, value)
}

/// The same integer in every lane.
#[inline(always)]
pub(crate) fn splat_int<S: Simd>(simd: S, value: i32) -> I32s<S> {
    I32s::splat(simd, value)
}

/// Loads an array. `*vector` is the way back.
#[inline(always)]
pub(crate) fn floats<S: Simd>(simd: S, values: &[f32; LANES]) -> F32s<S> {
    F32s::load_array_ref(simd, values)
}

/// Loads an array of integers.
#[inline(always)]
pub(crate) fn ints<S: Simd>(simd: S, values: &[i32; LANES]) -> I32s<S> {
    I32s::load_array_ref(simd, values)
}

/// Each lane's own number.
#[inline(always)]
pub(crate) fn lane_indices<S: Simd>(simd: S) -> I32s<S> {
    ints(simd, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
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

/// Anything that has a value for each lane, so that two of its kind can be merged lane by lane.
pub(crate) trait Blend<S: Simd>: Sized {
    /// Call this as [`select`].
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self;
}

/// The vector form of `if mask { chosen } else { otherwise }`.
#[inline(always)]
pub(crate) fn select<S: Simd, T: Blend<S>>(mask: Mask<S>, chosen: T, otherwise: T) -> T {
    T::blend(mask, chosen, otherwise)
}

impl<S: Simd> Blend<S> for F32s<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        mask.select(chosen, otherwise)
    }
}

impl<S: Simd> Blend<S> for I32s<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        mask.select(chosen, otherwise)
    }
}

impl<S: Simd> Blend<S> for Mask<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        (mask & chosen) | (!mask & otherwise)
    }
}

/// `values` in the lanes of `mask`, and 0 in the others, even where those hold no number.
#[inline(always)]
pub(crate) fn masked<S: Simd>(mask: Mask<S>, values: F32s<S>) -> F32s<S> {
    mask.select(values, splat(mask.token(), 0.0))
}

/// The mask of the first `count` lanes.
#[inline(always)]
pub(crate) fn first_lanes<S: Simd>(simd: S, count: usize) -> Mask<S> {
    lane_indices(simd).simd_lt(count as i32)
}

#[inline(always)]
pub(crate) fn no_lanes<S: Simd>(simd: S) -> Mask<S> {
    first_lanes(simd, 0)
}

/// Iterates over the numbers of the lanes that are set in a mask, from the lowest.
#[inline(always)]
pub(crate) fn lanes<S: Simd>(mask: Mask<S>) -> SetLanes {
    SetLanes { bits: mask.to_bitmask() as u32 }
}

/// The iterator of [`lanes`].
pub(crate) struct SetLanes {
    /// Bit i is set if lane i is still to come.
    bits: u32,
}

impl Iterator for SetLanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.bits == 0 {
            return None;
        }
        // The remainder changes nothing, but lets the compiler drop the bounds check wherever a lane is an index.
        let lane = self.bits.trailing_zeros() as usize % LANES;
        // Subtracting 1 flips the lowest set bit and all below it, so this clears that bit alone.
        self.bits &= self.bits - 1;
        Some(lane)
    }
}

/// Lanes that have something in common, such as a material.
#[derive(Clone, Copy)]
pub(crate) struct LaneGroup<S: Simd> {
    /// The lanes of the group.
    pub mask: Mask<S>,
    /// One of them, which can speak for all.
    pub lane: usize,
}

/// Takes out of `remaining` its first lane, and all others that have the same key.
///
/// Calling this until it returns `None` is the vector form of a `match`: it visits each key that occurs, once.
#[inline(always)]
pub(crate) fn take_lanes_alike<S: Simd>(remaining: &mut Mask<S>, keys: I32s<S>) -> Option<LaneGroup<S>> {
    let lane = lanes(*remaining).next()?;
    let mask = *remaining & keys.simd_eq(keys[lane]);
    *remaining &= !mask;
    Some(LaneGroup { mask, lane })
}
