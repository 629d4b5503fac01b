//! Elementary functions of sixteen numbers, accurate to about five digits.
//!
//! Each first reduces its argument to a short interval, on which a polynomial of low degree is close enough. The
//! polynomials are Chebyshev fits unless they say otherwise.
//!
//! Each number has a *lane*: one of the sixteen places in a vector. The lanes do not affect each other.

use super::lanes::{F32s, I32s, masked, select, splat, to_floats, to_ints};
use fearless_simd::prelude::*;
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// An `f32`'s exponent lies above this many bits of mantissa.
const MANTISSA_BITS: u32 = 23;

/// Evaluates c₀ + c₁x + c₂x² + … by Horner's rule in x², as (c₀ + c₁x) + x²((c₂ + c₃x) + x²(…)).
///
/// The pairs do not wait for each other, so the processor gets through them in half the time of the plain rule.
#[inline(always)]
pub(crate) fn polynomial<S: Simd, const N: usize>(x: F32s<S>, coefficients: [f32; N]) -> F32s<S> {
    let x_squared = x * x;
    let last_pair = (N - 1) / 2;
    let mut sum = first_two_terms(x, &coefficients[2 * last_pair..]);
    for pair in (0..last_pair).rev() {
        sum = sum.mul_add(x_squared, first_two_terms(x, &coefficients[2 * pair..]));
    }
    sum
}

/// c₀ + c₁x; or c₀, if that is all there is.
#[inline(always)]
fn first_two_terms<S: Simd>(x: F32s<S>, c: &[f32]) -> F32s<S> {
    if c.len() == 1 { splat(x.simd, c[0]) } else { x.mul_add(c[1], c[0]) }
}

/// Clamps to the range from 0 to 1.
#[inline(always)]
pub(crate) fn saturate<S: Simd>(x: F32s<S>) -> F32s<S> {
    x.max(0.0).min(1.0)
}

#[inline(always)]
pub(crate) fn one_minus<S: Simd>(x: F32s<S>) -> F32s<S> {
    splat(x.simd, 1.0) - x
}

/// 1 or −1, by the sign bit. It is never 0.
#[inline(always)]
pub(crate) fn sign<S: Simd>(x: F32s<S>) -> F32s<S> {
    splat(x.simd, 1.0).copysign(x)
}

/// Linear interpolation: `a` where t = 0, and `b` where t = 1.
#[inline(always)]
pub(crate) fn lerp<S: Simd>(a: F32s<S>, b: F32s<S>, t: F32s<S>) -> F32s<S> {
    (b - a).mul_add(t, a)
}

/// 3x² − 2x³, which rises from 0 to 1 and is level at both ends. It is constant beyond them.
#[inline(always)]
pub(crate) fn smoothstep<S: Simd>(x: F32s<S>) -> F32s<S> {
    let t = saturate(x);
    t * t * t.mul_add(-2.0, 3.0)
}

/// 1/x, from the processor's estimate e and one step of Newton's method: e · (2 − x·e).
#[inline(always)]
pub(crate) fn reciprocal<S: Simd>(x: F32s<S>) -> F32s<S> {
    let estimate = x.approximate_recip();
    estimate * (-x).mul_add(estimate, 2.0)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn inverse_sqrt_estimate_avx512(avx512: Avx512, x: [f32; 16]) -> [f32; 16] {
        bytemuck::cast(std::arch::x86_64::_mm512_rsqrt14_ps(bytemuck::cast(x)))
    }
);

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn inverse_sqrt_estimate_avx2(avx2: Avx2, x: [f32; 16]) -> [f32; 16] {
        use std::arch::x86_64::{__m256, _mm256_rsqrt_ps};
        let [low, high]: [__m256; 2] = bytemuck::cast(x);
        bytemuck::cast([_mm256_rsqrt_ps(low), _mm256_rsqrt_ps(high)])
    }
);

/// 1/√x to at least 11 bits. It is the processor's own estimate with AVX2 or AVX-512, and a true division without them.
#[inline(always)]
pub(crate) fn rough_inverse_sqrt<S: Simd>(x: F32s<S>) -> F32s<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = x.simd.level().as_avx512() {
        return F32s::load_array(x.simd, inverse_sqrt_estimate_avx512(avx512, *x));
    } else if let Some(avx2) = x.simd.level().as_avx2() {
        return F32s::load_array(x.simd, inverse_sqrt_estimate_avx2(avx2, *x));
    }
    splat(x.simd, 1.0) / x.sqrt()
}

/// 1/√x, from the processor's estimate e and one step of Newton's method: e · (3 − x·e²) / 2.
#[inline(always)]
pub(crate) fn inverse_sqrt<S: Simd>(x: F32s<S>) -> F32s<S> {
    let estimate = rough_inverse_sqrt(x);
    estimate * (x * estimate).mul_add(estimate * -0.5, 1.5)
}

/// The logarithm to base 2 of x ≥ 0. Zero gives about −127.
#[inline(always)]
pub(crate) fn log2<S: Simd>(x: F32s<S>) -> F32s<S> {
    const BITS_OF_SQRT_HALF: i32 = 0x3f35_04f3;
    /// log₂(1 + t) / t.
    const SERIES: [f32; 6] = [1.442_701_8, -0.721_208_5, 0.479_793_88, -0.366_413_26, 0.318_407_12, -0.206_858_12];

    // Split x into 2^exponent · mantissa, with the mantissa between √½ and √2. Subtracting the bits of √½ borrows from
    // the exponent's bits just when x's own mantissa, which is from 1 to 2, is below √2.
    let bits: I32s<S> = x.bitcast();
    let exponent = (bits - BITS_OF_SQRT_HALF) >> MANTISSA_BITS;
    let mantissa: F32s<S> = (bits - (exponent << MANTISSA_BITS)).bitcast();

    // log₂ x = exponent + log₂(1 + t).
    let t = mantissa - 1.0;
    polynomial(t, SERIES).mul_add(t, to_floats(exponent))
}

/// The greatest power of two that is not above a positive x. It is x with the bits of its mantissa cleared.
#[inline(always)]
pub(crate) fn power_of_two_below<S: Simd>(x: F32s<S>) -> F32s<S> {
    let bits: I32s<S> = x.bitcast();
    (bits & (-1 << MANTISSA_BITS)).bitcast()
}

/// 2 to the power x. It stays within 2^±60, so that later products do not become subnormal and slow.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(x: F32s<S>) -> F32s<S> {
    const LARGEST_EXPONENT: f32 = 60.0;
    exp2_unclamped(x.max(-LARGEST_EXPONENT).min(LARGEST_EXPONENT))
}

/// 2^x, for an x whose power a float can hold: 2^x = 2^whole · 2^(x − whole).
#[inline(always)]
fn exp2_unclamped<S: Simd>(x: F32s<S>) -> F32s<S> {
    /// 2^t, for t between −½ and ½.
    const SERIES: [f32; 5] = [1.0, 0.693_136_7, 0.240_223_5, 0.055_838_343, 0.009_666_374];

    let whole = x.round_ties_even();
    let power_of_fraction: I32s<S> = polynomial(x - whole, SERIES).bitcast();

    // Multiplying by 2^whole is adding to the float's exponent.
    (power_of_fraction + (to_ints(whole) << MANTISSA_BITS)).bitcast()
}

/// x to the power `exponent`, as 2^(exponent · log₂ x). A negative x is taken as 0.
#[inline(always)]
pub(crate) fn pow<S: Simd>(x: F32s<S>, exponent: f32) -> F32s<S> {
    /// It stands in for 0 and for negative numbers, which have no logarithm.
    const LEAST_BASE: f32 = 1e-30;
    exp2(log2(x.max(LEAST_BASE)) * exponent)
}

/// A quicker [`pow`], for the lanes in which the result is known to be within 2^±60. The others get nonsense.
#[inline(always)]
pub(crate) fn pow_unclamped<S: Simd>(x: F32s<S>, exponent: f32) -> F32s<S> {
    exp2_unclamped(log2(x) * exponent)
}

/// sin 2πx: the sine of an angle that is given in whole turns.
#[inline(always)]
pub(crate) fn sin_turns<S: Simd>(x: F32s<S>) -> F32s<S> {
    /// Taylor's series of sin a / a, in powers of a².
    const SERIES: [f32; 5] = [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0];

    // Fold into a quarter turn either side of zero, where the series converges quickly. Whole turns change nothing,
    // and x has the same sine as half a turn less x.
    let within_half_turn = x - x.round_ties_even();
    let size = within_half_turn.abs();
    let angle = size.min(-size + 0.5).copysign(within_half_turn) * TAU;

    angle * polynomial(angle * angle, SERIES)
}

/// The angle of the point (x, y), from −π to π.
#[inline(always)]
pub(crate) fn atan2<S: Simd>(y: F32s<S>, x: F32s<S>) -> F32s<S> {
    /// atan t / t for t from 0 to 1, in powers of t².
    const SERIES: [f32; 7] =
        [0.999_999_3, -0.333_263_75, 0.198_798_72, -0.134_804_06, 0.083_741_56, -0.036_898_63, 0.007_825_483];

    // Find the angle as if the point were in the first octant. At the origin, where the tangent would be 0/0, it is
    // taken as 0.
    let smaller = x.abs().min(y.abs());
    let larger = x.abs().max(y.abs());
    let tangent = masked(larger.simd_gt(0.0), smaller / larger);
    let in_octant = tangent * polynomial(tangent * tangent, SERIES);

    // Mirror it back: in the diagonal, in the y axis, and in the x axis.
    let in_quadrant = select(y.abs().simd_gt(x.abs()), -in_octant + FRAC_PI_2, in_octant);
    let in_half_plane = select(x.simd_lt(0.0), -in_quadrant + PI, in_quadrant);
    in_half_plane.copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{InstructionSet, dispatch, levels};

    fn assert_five_digits<S: Simd>(name: &str, found: F32s<S>, exact: f32) {
        let tolerance = 3e-5 * exact.abs().max(1.0);
        assert!((found[7] - exact).abs() < tolerance, "{name}: {} is not {exact}", found[7]);
    }

    #[test]
    fn every_level_agrees_with_the_standard_library() {
        for InstructionSet { level, .. } in levels() {
            for step in 1..400 {
                let x = step as f32 / 97.0;
                dispatch!(level, simd => {
                    let xs = splat(simd, x);
                    assert_five_digits("reciprocal", reciprocal(xs), 1.0 / x);
                    assert_five_digits("inverse_sqrt", inverse_sqrt(xs), x.powf(-0.5));
                    assert_five_digits("log2", log2(xs), x.log2());
                    assert_five_digits("pow", pow(xs, 2.4), x.powf(2.4));
                    assert_five_digits("sin_turns", sin_turns(xs), (x * TAU).sin());
                    assert_five_digits("atan2", atan2(xs - 1.0, xs - 2.0), (x - 1.0).atan2(x - 2.0));
                });
            }
        }
    }
}
