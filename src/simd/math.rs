//! Elementary functions on vectors, accurate to about five digits. The polynomials are Chebyshev fits.

use super::{F32s, I32s, only, splat, to_floats, to_ints};
use fearless_simd::prelude::*;
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// Horner's rule; the constant term comes first.
#[inline(always)]
pub(crate) fn polynomial<S: Simd, const N: usize>(x: F32s<S>, coefficients: [f32; N]) -> F32s<S> {
    let mut sum = splat(x.simd, coefficients[N - 1]);
    for i in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[i]);
    }
    sum
}

#[inline(always)]
pub(crate) fn saturate<S: Simd>(x: F32s<S>) -> F32s<S> {
    x.max(0.0).min(1.0)
}

#[inline(always)]
pub(crate) fn lerp<S: Simd>(a: F32s<S>, b: F32s<S>, t: F32s<S>) -> F32s<S> {
    (b - a).mul_add(t, a)
}

#[inline(always)]
pub(crate) fn smoothstep<S: Simd>(x: F32s<S>) -> F32s<S> {
    let t = saturate(x);
    t * t * t.mul_add(-2.0, 3.0)
}

/// 1/x: the processor's estimate and one step of Newton's method.
#[inline(always)]
pub(crate) fn reciprocal<S: Simd>(x: F32s<S>) -> F32s<S> {
    let estimate = x.approximate_recip();
    estimate * (-x).mul_add(estimate, 2.0)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn estimate_avx512(avx512: Avx512, x: [f32; 16]) -> [f32; 16] {
        bytemuck::cast(std::arch::x86_64::_mm512_rsqrt14_ps(bytemuck::cast(x)))
    }
);

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn estimate_avx2(avx2: Avx2, x: [f32; 16]) -> [f32; 16] {
        use std::arch::x86_64::{__m256, _mm256_rsqrt_ps};
        let [low, high]: [__m256; 2] = bytemuck::cast(x);
        bytemuck::cast([_mm256_rsqrt_ps(low), _mm256_rsqrt_ps(high)])
    }
);

/// 1/√x to at least 11 bits.
#[inline(always)]
pub(crate) fn rough_inverse_sqrt<S: Simd>(x: F32s<S>) -> F32s<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = x.simd.level().as_avx512() {
        return F32s::load_array(x.simd, estimate_avx512(avx512, *x));
    } else if let Some(avx2) = x.simd.level().as_avx2() {
        return F32s::load_array(x.simd, estimate_avx2(avx2, *x));
    }
    splat(x.simd, 1.0) / x.sqrt()
}

/// 1/√x: the estimate and one step of Newton's method.
#[inline(always)]
pub(crate) fn inverse_sqrt<S: Simd>(x: F32s<S>) -> F32s<S> {
    let estimate = rough_inverse_sqrt(x);
    estimate * (x * estimate).mul_add(estimate * -0.5, 1.5)
}

/// For x ≥ 0; zero gives about −127.
#[inline(always)]
pub(crate) fn log2<S: Simd>(x: F32s<S>) -> F32s<S> {
    // Split x into 2^exponent · m, with m between √½ and √2.
    const SQRT_HALF_BITS: i32 = 0x3f35_04f3;
    let bits: I32s<S> = x.bitcast();
    let exponent = (bits - SQRT_HALF_BITS) >> 23;
    let t = (bits - (exponent << 23)).bitcast::<F32s<S>>() - 1.0;
    polynomial(t, [1.442_701_8, -0.721_208_5, 0.479_793_88, -0.366_413_26, 0.318_407_12, -0.206_858_12])
        .mul_add(t, to_floats(exponent))
}

/// Stays within 2^±60, so that later products do not become subnormal and slow.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(x: F32s<S>) -> F32s<S> {
    let x = x.max(-60.0).min(60.0);
    let whole = x.round_ties_even();
    let power = polynomial(x - whole, [1.0, 0.693_136_7, 0.240_223_5, 0.055_838_343, 0.009_666_374]);
    (power.bitcast::<I32s<S>>() + (to_ints(whole) << 23)).bitcast()
}

/// x^exponent, with negative x taken as 0.
#[inline(always)]
pub(crate) fn pow<S: Simd>(x: F32s<S>, exponent: f32) -> F32s<S> {
    exp2(log2(x.max(1e-30)) * exponent)
}

/// sin 2πx.
#[inline(always)]
pub(crate) fn sin_turns<S: Simd>(x: F32s<S>) -> F32s<S> {
    // Fold into a quarter turn either side of zero, where Taylor's series converges quickly.
    let x = x - x.round_ties_even();
    let angle = x.abs().min(-x.abs() + 0.5).copysign(x) * TAU;
    angle * polynomial(angle * angle, [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0])
}

#[inline(always)]
pub(crate) fn atan2<S: Simd>(y: F32s<S>, x: F32s<S>) -> F32s<S> {
    let (small, large) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    let t = only(large.simd_gt(0.0), small / large);
    let series = [0.999_999_3, -0.333_263_75, 0.198_798_72, -0.134_804_06, 0.083_741_56, -0.036_898_63, 0.007_825_483];
    let angle = t * polynomial(t * t, series);
    let angle = y.abs().simd_gt(x.abs()).select(-angle + FRAC_PI_2, angle);
    x.simd_lt(0.0).select(-angle + PI, angle).copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{dispatch, levels};

    #[test]
    fn every_level_agrees_with_the_standard_library() {
        for (_, level) in levels() {
            for x in (1..400).map(|i| i as f32 / 97.0) {
                let got = dispatch!(level, simd => {
                    let v = splat(simd, x);
                    [reciprocal(v), inverse_sqrt(v), log2(v), pow(v, 2.4), sin_turns(v), atan2(v - 1.0, v - 2.0)]
                        .map(|result| result[7])
                });
                let exact = [1.0 / x, x.powf(-0.5), x.log2(), x.powf(2.4), (x * TAU).sin(), (x - 1.0).atan2(x - 2.0)];
                for (got, exact) in got.into_iter().zip(exact) {
                    assert!((got - exact).abs() < 3e-5 * exact.abs().max(1.0), "{x}: {got} is not {exact}");
                }
            }
        }
    }
}
