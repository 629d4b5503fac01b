//! Looking up sixteen entries of an array at once.
//!
//! This holds the crate's only `unsafe`: the processor's gather instructions, which take a raw pointer.
//! docs/performance.md gives the gain. The invariant: [`gather`] forces every index into the slice before it reads.
//!
//! A *lane* is one of the sixteen places in a vector. Here each lane has an index of its own.
#![allow(unsafe_code)]

use super::lanes::{F32s, I32s, LANES};
use fearless_simd::prelude::*;

/// 64 values, in four rows of sixteen: one number for each vertex of a [meshlet](crate::accel::meshlet), which is a
/// small patch of a mesh. With AVX-512 they fill four registers.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Table<T = f32>(pub [T; 64]);

impl<T: bytemuck::Pod> Default for Table<T> {
    fn default() -> Self {
        Self([T::zeroed(); 64])
    }
}

impl<T> Table<T> {
    pub const LEN: usize = 64;
    pub const ROWS: usize = Self::LEN / LANES;

    /// The sixteen entries from number 16 · `row` on. Rows count round and round, so that row 4 is row 0 again.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T; LANES] {
        &self.0.as_chunks().0[row % Self::ROWS]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [T; LANES] {
        &mut self.0.as_chunks_mut().0[row % Self::ROWS]
    }
}

impl Table<i32> {
    /// The entry at `index % 64`, in each lane.
    #[inline(always)]
    pub fn lookup<S: Simd>(&self, index: I32s<S>) -> I32s<S> {
        lookup(&self.0, index)
    }
}

impl Table<f32> {
    /// The entry at `index % 64`, in each lane.
    #[inline(always)]
    pub fn lookup<S: Simd>(&self, index: I32s<S>) -> F32s<S> {
        lookup(bytemuck::cast_ref(&self.0), index).bitcast()
    }
}

/// `table[index % 64]` in each lane.
#[inline(always)]
fn lookup<S: Simd>(table: &[i32; 64], index: I32s<S>) -> I32s<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = index.simd.level().as_avx512() {
        return I32s::load_array(index.simd, x86::permute(avx512, table, *index));
    }
    gather(table, index & 63)
}

/// `values[index]` in each lane. An index outside the slice gives the last value, or 0 if there is none.
#[inline(always)]
pub(crate) fn gather<S: Simd>(values: &[i32], index: I32s<S>) -> I32s<S> {
    let simd = index.simd;
    if values.is_empty() {
        return I32s::splat(simd, 0);
    }

    // Taken as unsigned, a negative index is huge, so one comparison guards both ends.
    let last = (values.len() - 1).min(i32::MAX as usize) as u32;
    let index = *index.cast_unsigned().min(last);

    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx512().is_some() {
        // SAFETY: the token proves AVX-512, and every index is at most `last`.
        return I32s::load_array(simd, unsafe { x86::gather_avx512(values, index) });
    } else if simd.level().as_avx2().is_some() {
        // SAFETY: the token proves AVX2, and every index is at most `last`.
        return I32s::load_array(simd, unsafe { x86::gather_avx2(values, index) });
    }

    // Without a gather instruction, read the lanes one by one.
    let mut gathered = [0; LANES];
    for lane in 0..LANES {
        gathered[lane] = values[index[lane] as usize];
    }
    I32s::load_array(simd, gathered)
}

/// [`gather`], for floats.
#[inline(always)]
pub(crate) fn gather_floats<S: Simd>(values: &[f32], index: I32s<S>) -> F32s<S> {
    gather(bytemuck::cast_slice(values), index).bitcast()
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use bytemuck::cast;
    use std::arch::x86_64::*;

    fearless_simd::kernel!(
        /// Looks up sixteen entries of a table that is small enough to lie in four registers.
        #[inline(always)]
        pub(super) fn permute(avx512: Avx512, table: &[i32; 64], index: [i32; 16]) -> [i32; 16] {
            let rows: [__m512i; 4] = cast(*table);
            let index: __m512i = cast(index);

            // One instruction looks up 32 entries. Bit 5 of the index says which half of the table was meant.
            let from_lower_half = _mm512_permutex2var_epi32(rows[0], index, rows[1]);
            let from_upper_half = _mm512_permutex2var_epi32(rows[2], index, rows[3]);
            let in_upper_half = _mm512_test_epi32_mask(index, _mm512_set1_epi32(32));
            cast(_mm512_mask_blend_epi32(in_upper_half, from_lower_half, from_upper_half))
        }
    );

    /// `values[index]` in each lane, by one instruction. Its `4` is the size of an entry, in bytes.
    ///
    /// # Safety
    /// The processor has AVX-512, and every index lies inside `values` and below 2³¹.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) unsafe fn gather_avx512(values: &[i32], index: [u32; 16]) -> [i32; 16] {
        // SAFETY: the caller keeps the indices inside the slice.
        cast(unsafe { _mm512_i32gather_epi32::<4>(cast(index), values.as_ptr()) })
    }

    /// `values[index]` in each lane, eight lanes at a time. The instruction's `4` is the size of an entry, in bytes.
    ///
    /// # Safety
    /// The processor has AVX2, and every index lies inside `values` and below 2³¹.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub(super) unsafe fn gather_avx2(values: &[i32], index: [u32; 16]) -> [i32; 16] {
        let [low, high]: [__m256i; 2] = cast(index);
        let base = values.as_ptr();
        // SAFETY: the caller keeps the indices inside the slice.
        cast(unsafe { [_mm256_i32gather_epi32::<4>(base, low), _mm256_i32gather_epi32::<4>(base, high)] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{InstructionSet, dispatch, ints, levels};

    #[test]
    fn indices_never_leave_the_array() {
        let table = Table(std::array::from_fn(|i| 100 + i as i32));
        let index = [0, 1, 15, 16, 31, 32, 47, 48, 63, 64, 65, -1, i32::MIN, i32::MAX, 5, 9];
        for InstructionSet { level, .. } in levels() {
            dispatch!(level, simd => {
                assert_eq!(*table.lookup(ints(simd, &index)), index.map(|i| 100 + (i & 63)));
                assert_eq!(*gather(&table.0, ints(simd, &index)), index.map(|i| 100 + (i as u32).min(63) as i32));
                assert_eq!(*gather(&[], ints(simd, &index)), [0; 16]);
            });
        }
    }
}
