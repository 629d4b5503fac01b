//! Microfacet theory: a rough surface is a landscape of mirrors that are too small to see.
//!
//! ```text
//!      l    h  n     v
//!       ╲    ╲ │    ╱        Of all the facets, only those whose normal is h, half way between l and v,
//!     ╱╲ ╲ ╱╲ ╲│╱╲ ╱ ╱╲      mirror the light l towards the viewer v.
//!   ╱╲  ╲╱╲  ╲╱●  ╲╱╲  ╲
//!
//!   BRDF = D(h) · G(l, v) · F(v·h) / (4 (n·l)(n·v))
//! ```
//!
//! D says how many such facets there are, G how many of those are neither shadowed nor hidden by others, and F how much
//! each one reflects. The *BRDF* is the radiance that leaves towards v, for each unit of irradiance from l. The facets'
//! slopes spread by α, which is the square of the *roughness*, since that looks more even.
//!
//! Robert L. Cook and Kenneth E. Torrance, "A Reflectance Model for Computer Graphics", SIGGRAPH 1981.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;
use std::f32::consts::{PI, TAU};

/// Keeps a denominator above zero, where light and viewer both graze the surface.
const TINY: f32 = 1e-12;

/// D, the GGX distribution of the facets' normals, for a unit normal n and a unit half vector h. With θ between them,
///
/// ```text
/// D = α² / (π (α² cos²θ + sin²θ)²)
/// ```
///
/// Its long tail gives a highlight the soft glow that real ones have. Bruce Walter, Stephen R. Marschner, Hongsong Li
/// and Kenneth E. Torrance, "Microfacet Models for Refraction through Rough Surfaces", Eurographics Symposium on
/// Rendering, 2007.
#[inline(always)]
pub(crate) fn ggx_distribution<S: Simd>(normal: Vec3s<S>, half: Vec3s<S>, alpha: F32s<S>) -> F32s<S> {
    // In a sharp highlight, 1 − cos²θ would be all rounding. The cross product gives the sine without that.
    let cosine = normal.dot(half);
    let perpendicular = normal.cross(half);
    let spread = (alpha * cosine).mul_add(alpha * cosine, perpendicular.dot(perpendicular));
    let ratio = alpha * reciprocal(spread.max(TINY));
    ratio * ratio * (1.0 / PI)
}

/// G / (4 (n·l)(n·v)), by Smith's masking and shadowing. The two are not independent, since a facet that lies low is
/// more likely both to be shadowed and to be hidden. With s(c) = √(α² + (1 − α²) c²), the whole comes to
///
/// ```text
/// ½ / ((n·l) s(n·v) + (n·v) s(n·l))
/// ```
///
/// Eric Heitz, "Understanding the Masking-Shadowing Function in Microfacet-Based BRDFs", Journal of Computer Graphics
/// Techniques 3(2), 2014.
#[inline(always)]
pub(crate) fn smith_visibility<S: Simd>(n_dot_l: F32s<S>, n_dot_v: F32s<S>, alpha: F32s<S>) -> F32s<S> {
    let sum = n_dot_l.mul_add(stretched_length(n_dot_v, alpha), n_dot_v * stretched_length(n_dot_l, alpha));
    reciprocal(sum.max(TINY)) * 0.5
}

/// s(c): the length of a unit direction with the cosine c to the normal, once its part along the surface is scaled by
/// α.
#[inline(always)]
fn stretched_length<S: Simd>(cosine: F32s<S>, alpha: F32s<S>) -> F32s<S> {
    let squared = lerp(cosine * cosine, splat(cosine.simd, 1.0), alpha * alpha).max(TINY);
    squared * inverse_sqrt(squared)
}

/// The share of the facets that the viewer sees which the light reaches too: G(l, v) / G₁(v), where the share that the
/// viewer alone sees is G₁ = 2 (n·v) / (n·v + s(n·v)). It is all that is left of the BRDF, but for F, when facets are
/// chosen by [`sample_visible_normal`].
#[inline(always)]
pub(super) fn unshadowed_share<S: Simd>(n_dot_l: F32s<S>, n_dot_v: F32s<S>, alpha: F32s<S>) -> F32s<S> {
    smith_visibility(n_dot_l, n_dot_v, alpha) * n_dot_l * (n_dot_v + stretched_length(n_dot_v, alpha)) * 2.0
}

/// The weight (1 − cos θ)⁵ in Schlick's form of Fresnel's equations. A facet reflects F₀ head on, and that rises to
/// F₉₀, which is 1 for any real material, at a grazing angle: F = F₀ + (F₉₀ − F₀) · weight.
///
/// Christophe Schlick, "An Inexpensive BRDF Model for Physically-based Rendering", Computer Graphics Forum 13(3), 1994.
#[inline(always)]
pub(crate) fn schlick_weight<S: Simd>(cosine: F32s<S>) -> F32s<S> {
    let base = saturate(one_minus(cosine));
    let squared = base * base;
    squared * squared * base
}

/// F₀ of a non-metal in air, by its index of refraction. Glass, at 1.5, reflects 0.04.
pub(crate) fn reflectance_head_on(ior: f32) -> f32 {
    ((ior - 1.0) / (ior + 1.0)).powi(2)
}

/// The normal of a facet, chosen as often as the viewer sees it. `random` has two numbers from 0 to 1.
///
/// GGX's facets are those of a flattened dome. Stretching space makes that a hemisphere, and the directions in which a
/// hemisphere mirrors the viewer are spread evenly over a cap of the sphere. The normal is half way to one of those.
///
/// Jonathan Dupuy and Anis Benyoub, "Sampling Visible GGX Normals with Spherical Caps", Computer Graphics Forum 42(8),
/// 2023.
#[inline(always)]
pub(crate) fn sample_visible_normal<S: Simd>(
    normal: Vec3s<S>,
    to_viewer: Vec3s<S>,
    alpha: F32s<S>,
    random: Vec2s<S>,
) -> Vec3s<S> {
    // Go to axes in which the normal is z, and stretch. A viewer below the surface is lifted on to it.
    let [x_axis, y_axis] = normal.orthonormal_basis();
    let height = to_viewer.dot(normal).max(TINY);
    let viewer = Vec3s::new(to_viewer.dot(x_axis) * alpha, to_viewer.dot(y_axis) * alpha, height).normalize();

    // The cap runs from z = 1 down to minus the viewer's z. Even steps in z are even steps in area.
    let z = one_minus(random.y * (viewer.z + 1.0));
    let radius = one_minus(z * z).max(0.0).sqrt();
    let mirrored = Vec3s::new(radius * sin_turns(random.x + 0.25), radius * sin_turns(random.x), z);

    // Undo the stretch. A normal goes the other way from a direction, so it is again multiplied by α.
    let half = viewer + mirrored;
    x_axis.mul_add(half.x * alpha, y_axis.mul_add(half.y * alpha, normal * half.z.max(TINY))).normalize()
}

/// The BRDF of cloth, but for its colour. Fibres stand up from the surface, so most of their facets face sideways:
///
/// ```text
/// D = (2 + 1/α) sin^(1/α) θ / 2π          G / (4 (n·l)(n·v)) = 1 / (4 (n·l + n·v − (n·l)(n·v)))
/// ```
///
/// D is from Alejandro Conty Estevez and Christopher Kulla, "Production Friendly Microfacet Sheen BRDF", 2017. The
/// other factor is the simpler of the two that glTF's extension allows.
#[inline(always)]
pub(super) fn sheen_brdf<S: Simd>(n_dot_h: F32s<S>, n_dot_l: F32s<S>, n_dot_v: F32s<S>, alpha: F32s<S>) -> F32s<S> {
    let exponent = reciprocal(alpha);
    let sine_squared = one_minus(n_dot_h * n_dot_h).max(TINY);
    let distribution = (exponent + 2.0) * exp2(log2(sine_squared) * exponent * 0.5) * (1.0 / TAU);
    distribution * reciprocal((n_dot_l + n_dot_v - n_dot_l * n_dot_v).max(TINY)) * 0.25
}
