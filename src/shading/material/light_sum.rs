//! The sum of all the light that a metallic-roughness surface reflects: from each light source, and from all round.
//!
//! The light *from all round* is that of the environment, with the ambient light added to it. The [BSDF](Bsdf) says how
//! the surface scatters light.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::bsdf::Bsdf;
use super::shaded::{LitPoints, Reflected, in_bands};
use crate::shading::light::{EnvironmentMap, Lighting, Shadows};
use crate::simd::*;

/// The strength of the light from all round is held above this where it is divided by.
const LEAST_STRENGTH: f32 = 1e-6;

/// The shares of each kind of light that get past what is near to a point.
#[derive(Clone, Copy)]
pub(super) struct Openness<S: Simd> {
    /// Of the light sources' diffuse light. Only the view's ambient occlusion dims that.
    pub direct: F32s<S>,
    /// Of the diffuse light from all round.
    pub diffuse: F32s<S>,
    /// Of the mirror images.
    pub specular: F32s<S>,
}

impl<S: Simd> Openness<S> {
    /// The shares for a surface with some BSDF. `by_map` is what its occlusion map leaves, if it has one, and `in_view`
    /// is what the view's ambient occlusion leaves, if there is any.
    #[inline(always)]
    pub fn new(bsdf: &Bsdf<S>, by_map: Option<F32s<S>>, in_view: Option<F32s<S>>) -> Self {
        let one = splat(bsdf.through_coat.simd, 1.0);
        if by_map.is_none() && in_view.is_none() {
            return Self { direct: one, diffuse: one, specular: one };
        }
        let direct = in_view.unwrap_or(one);
        let diffuse = direct * by_map.unwrap_or(one);
        Self { direct, diffuse, specular: bsdf.specular_openness(diffuse) }
    }
}

/// The light that a BSDF sends to the viewer, but for mirror images and what is seen through it: that of the light
/// sources, and the diffuse light and the sheen from all round.
#[simd]
pub(super) fn local_light<S: Simd>(
    simd: S,
    bsdf: &Bsdf<S>,
    lighting: &Lighting,
    environment: Option<&EnvironmentMap>,
    at: &LitPoints<S>,
    shadows: Shadows<S>,
    openness: Openness<S>,
) -> Reflected<S> {
    let mut sum = Reflected::zero(simd);
    for index in 0..lighting.lights.len() {
        let Some(light) = lighting.arriving(index, at.mask, at.position, at.normal, shadows) else { continue };
        let mut reflected = bsdf.evaluate(&light);
        if let Some(bands) = lighting.bands {
            reflected.diffuse = bsdf.diffuse * in_bands(light.n_dot_l, bands);
        }
        sum.diffuse = (reflected.diffuse * light.diffuse).mul_add(light.strength, sum.diffuse);
        sum.specular = (reflected.specular * light.specular).mul_add(light.strength, sum.specular);
    }

    // The clear coat has normals of its own, and so may face a light that the surface below it does not.
    if let Some(coat) = &bsdf.coat {
        for index in 0..lighting.lights.len() {
            let Some(light) = lighting.arriving(index, at.mask, at.position, coat.normal, shadows) else { continue };
            sum.specular = (coat.evaluate(&light, at.to_viewer) * light.specular).mul_add(light.strength, sum.specular);
        }
    }

    // Most of a surface's light may come from the environment, so cel shading cuts that into steps too. It keeps its
    // hue.
    let mut from_all_round = lighting.diffuse_from_all_round(environment, at.normal);
    if let Some(bands) = lighting.bands
        && environment.is_some()
    {
        let strength = from_all_round.max_element().max(LEAST_STRENGTH);
        from_all_round = from_all_round * (in_bands(strength, bands) / strength);
    }

    // The sheen's lobe is so wide that it gathers much the same light as the diffuse one.
    let from_all_round = from_all_round * openness.diffuse;
    Reflected {
        diffuse: sum.diffuse.mul_add(openness.direct, from_all_round * bsdf.diffuse),
        specular: sum.specular + from_all_round * bsdf.sheen_albedo,
    }
}

/// What a surface and its clear coat mirror of the light from all round, by the split sum: the mean of that light under
/// each lobe, times the lobe's albedo.
#[simd]
pub(super) fn mirror_images<S: Simd>(
    _simd: S,
    bsdf: &Bsdf<S>,
    lighting: &Lighting,
    environment: Option<&EnvironmentMap>,
) -> Vec3s<S> {
    let Bsdf { specular, coat, to_viewer, .. } = bsdf;
    let mut sum =
        specular.albedo * lighting.glossy_from_all_round(environment, specular.axis(*to_viewer), specular.roughness);
    if let Some(coat) = coat {
        sum = sum + coat.albedo * lighting.glossy_from_all_round(environment, coat.axis(*to_viewer), coat.roughness);
    }
    sum
}
