//! What a smooth surface does to a ray: it mirrors a part, and bends the rest.
//!
//! ```text
//!   incoming ╲ θ₁│    ╱ reflected
//!              ╲ │  ╱                 index n₁
//!     ───────────●───────────
//!                │╲                   index n₂
//!                │θ₂╲ refracted
//! ```
//!
//! Here `eta` is always n₁ / n₂: the index of refraction that the ray leaves, over the one that it meets.
//!
//! The code works on sixteen rays at once, one in each *lane* of a vector: see [`crate::simd`].

use super::shaded::Shaded;
use crate::scene::Material;
use crate::simd::*;

/// Keeps Fresnel's equations from dividing by zero, where both cosines are 0.
const LEAST_DENOMINATOR: f32 = 1e-9;

/// The constants of a material that say how it mirrors and refracts.
#[derive(Clone, Copy)]
pub(crate) struct Optics {
    /// The share of the mirror image that is added at every angle.
    reflect: f32,
    /// The index of refraction of the solid. That of the air round it is 1.
    ior: f32,
    /// Whether more of the rest is mirrored, as Fresnel's equations say.
    fresnel: bool,
}

impl Optics {
    /// The optics of a surface that neither mirrors nor bends a ray.
    pub(super) const NONE: Self = Self { reflect: 0.0, ior: 1.0, fresnel: false };

    pub(super) fn new(material: &Material) -> Self {
        Self { reflect: material.reflect as f32, ior: material.ior() as f32, fresnel: material.fresnel }
    }

    /// Whether the surface shows any mirror image.
    pub fn reflects(&self) -> bool {
        self.reflect > 0.0 || self.fresnel
    }

    /// n₁ / n₂ for each ray: the solid's index for those that are leaving it, and 1 over that for those that are
    /// entering.
    #[inline(always)]
    pub fn eta<S: Simd>(&self, is_leaving: Mask<S>) -> F32s<S> {
        let simd = is_leaving.token();
        select(is_leaving, splat(simd, self.ior), splat(simd, 1.0 / self.ior))
    }

    /// Returns the share of the mirror image that is added to `shaded`. What Fresnel's equations mirror can no longer
    /// pass through, so this also makes `shaded` more opaque.
    ///
    /// `n_dot_v` is cos θ₁. With Fresnel's share F, the result is reflect + (1 − reflect) · F.
    #[inline(always)]
    pub fn take_reflection<S: Simd>(&self, shaded: &mut Shaded<S>, n_dot_v: F32s<S>, eta: F32s<S>) -> F32s<S> {
        let simd = eta.simd;
        if !self.fresnel {
            return splat(simd, self.reflect);
        }
        let fresnel = fresnel_reflectance(saturate(n_dot_v), eta);
        shaded.opacity = lerp(shaded.opacity, splat(simd, 1.0), fresnel);
        fresnel.mul_add(1.0 - self.reflect, self.reflect)
    }
}

/// cos² θ₂, where `cosine` is cos θ₁. By Snell's law n₁ sin θ₁ = n₂ sin θ₂, it is 1 − eta² (1 − cos² θ₁). It is
/// negative past the critical angle.
#[inline(always)]
pub(super) fn refracted_cosine_squared<S: Simd>(cosine: F32s<S>, eta: F32s<S>) -> F32s<S> {
    (eta * eta).mul_add(cosine.mul_sub(cosine, 1.0), 1.0)
}

/// Fresnel's equations: the share of unpolarised light that a dielectric mirrors. `cosine` is cos θ₁.
///
/// It is the mean of the shares for the two polarisations. Glass mirrors 4% head on, and all at a grazing angle. Each
/// share is the square of a ratio of amplitudes:
///
/// ```text
/// perpendicular = (eta cos θ₁ − cos θ₂) / (eta cos θ₁ + cos θ₂)
/// parallel      = (cos θ₁ − eta cos θ₂) / (cos θ₁ + eta cos θ₂)
/// ```
///
/// Past the critical angle cos θ₂ is taken as 0, which makes both shares 1.
#[inline(always)]
fn fresnel_reflectance<S: Simd>(cosine: F32s<S>, eta: F32s<S>) -> F32s<S> {
    let refracted = refracted_cosine_squared(cosine, eta).max(0.0).sqrt();
    let perpendicular = (eta * cosine - refracted) / (eta * cosine + refracted).max(LEAST_DENOMINATOR);
    let parallel = (cosine - eta * refracted) / (cosine + eta * refracted).max(LEAST_DENOMINATOR);
    (perpendicular * perpendicular + parallel * parallel) * 0.5
}

/// What becomes of rays that pass through a surface.
pub(crate) struct Refraction<S: Simd> {
    /// The unit direction in which each goes on.
    pub direction: Vec3s<S>,
    /// The angle is past the critical one, so there is no refracted ray, and `direction` means nothing.
    pub is_total_reflection: Mask<S>,
}

/// Snell's law, for a unit direction d and a unit normal n that faces it.
///
/// The part of d along the surface is multiplied by eta, and the part along n makes the length 1 again:
/// t = eta · d + (eta · cos θ₁ − cos θ₂) · n.
#[inline(always)]
pub(crate) fn refract<S: Simd>(direction: Vec3s<S>, normal: Vec3s<S>, eta: F32s<S>) -> Refraction<S> {
    let cosine = -direction.dot(normal);
    let refracted_squared = refracted_cosine_squared(cosine, eta);
    Refraction {
        direction: normal.mul_add(eta * cosine - refracted_squared.max(0.0).sqrt(), direction * eta),
        is_total_reflection: refracted_squared.simd_lt(0.0),
    }
}
