//! Sixteen lanes at a time: the vector types in which every kernel is written.
//!
//! A *lane* is one of the sixteen places in a vector. A kernel does the same arithmetic in all of them, for sixteen
//! samples, triangles or rays. Where scalar code would branch, a kernel computes both sides and [`select`]s between
//! them with a [`Mask`]. A name that ends in `s`, such as [`F32s`] or [`Vec3s`], holds one value for each lane.
//!
//! - [`mod@lanes`] has the numbers and the masks;
//! - [`math`] has elementary functions of them;
//! - [`table`] looks up sixteen entries of an array at once;
//! - [`vector`] has points, directions and colours;
//! - [`matrix`] is the projective matrix that they are multiplied by;
//! - [`level`] chooses the instruction set;
//! - [`stack`] makes room for the kernels of an unoptimised build.
//!
//! A kernel is generic over `S: Simd`. A value of that type, always called `simd`, proves that the processor has the
//! instructions, and is needed to make a vector. Every vector carries one: it is `x.simd`, or a mask's `token()`.
//! [`dispatch!`] picks the instance for this processor when it runs.
//! Large kernels carry `#[simd]`, which compiles them with `S`'s instructions. Their small helpers are
//! `#[inline(always)]`, since a helper that is left as a call would be compiled without those instructions. For the
//! same reason kernels use plain loops, not closures.
//!
//! A call may overwrite every vector register. So where a hot loop makes one only sometimes, `cold_path` marks the
//! branch, and the compiler then saves the registers there and not in every round.

mod lanes;
mod level;
mod math;
mod matrix;
mod stack;
mod table;
mod vector;

pub(crate) use fearless_simd::Level;
pub(crate) use fearless_simd::prelude::*;
pub(crate) use fearless_simd_macros::simd;
pub(crate) use lanes::{
    Blend, F32s, I32s, LANES, Mask, first_lanes, floats, ints, lane_indices, lanes, masked, no_lanes, select, splat,
    splat_int, take_lanes_alike, to_floats, to_ints,
};
#[cfg(test)]
pub(crate) use level::{InstructionSet, levels};
pub(crate) use level::{chosen, dispatch};
pub(crate) use math::{
    atan2, exp2, inverse_sqrt, lerp, log2, one_minus, polynomial, pow, pow_unclamped, power_of_two_below, reciprocal,
    rough_inverse_sqrt, saturate, sign, sin_turns, smoothstep,
};
pub(crate) use matrix::MatrixRows;
pub(crate) use stack::with_room_on_stack;
pub(crate) use table::{Table, gather, gather_floats};
pub(crate) use vector::{Vec2s, Vec3s};
