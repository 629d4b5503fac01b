//! How a metallic-roughness surface scatters light: its *bidirectional scattering distribution function*, or BSDF.
//!
//! The surface is a stack of layers. Each reflects some light, and passes the rest on to those below.
//!
//! ```text
//!   clear coat     ─────────    a smooth or rough reflection, which is always white
//!   sheen          ⌇⌇⌇⌇⌇⌇⌇⌇⌇    a wide glow at grazing angles
//!   specular       ╱╲╱╲╱╲╱╲╱    a reflection, which has the base colour in a metal, and is faint and white otherwise
//!   body           ░░░░░░░░░    in a non-metal, the base colour: scattered back as diffuse light, or transmitted
//! ```
//!
//! The share that a layer reflects is its [albedo](super::albedo). Giving the next layer only what is left means that
//! no light is gained or lost, so a white surface in an even white light is white. A coloured layer passes on only
//! what its strongest channel leaves, as glTF prescribes, so that what is below does not take the opposite colour.
//!
//! The model is that of the glTF 2.0 Specification, Appendix B, and of its extensions. In the formulas n is the normal,
//! l points to the light, v to the viewer, and h is half way between those two.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::albedo::{ALBEDO, LEAST_N_DOT_V, LEAST_SHEEN_ROUGHNESS, SplitAlbedo};
use super::microfacet::{ggx_distribution, schlick_weight, sheen_brdf, smith_visibility};
use super::parameters::Parameters;
use super::shaded::Reflected;
use crate::shading::light::ArrivingLight;
use crate::simd::*;
use std::f32::consts::PI;

/// The share that the clear coat reflects head on. Its index of refraction is 1.5.
const COAT_REFLECTANCE: f32 = 0.04;
/// The highlight of a light is at least this wide, as an α. On a perfect mirror, a point of light would never be seen.
const LEAST_HIGHLIGHT_ALPHA: f32 = 0.003;

/// The directions at sixteen points. All have unit length.
#[derive(Clone, Copy)]
pub(super) struct Directions<S: Simd> {
    /// n, on the side that is seen, and tilted by any map.
    pub normal: Vec3s<S>,
    /// The same for the clear coat, which has a map of its own.
    pub coat_normal: Vec3s<S>,
    /// v.
    pub to_viewer: Vec3s<S>,
    /// The cosine at which the light meets the surface on the side of the air. That is n·v, unless the viewer is
    /// inside.
    pub cosine_in_air: F32s<S>,
}

/// A reflection from microfacets. It is a *lobe*: a bundle of directions round that of the mirror image.
#[derive(Clone, Copy)]
pub(crate) struct SpecularLobe<S: Simd> {
    pub normal: Vec3s<S>,
    pub roughness: F32s<S>,
    /// The share of an even light that it sends to the viewer, through the layers above it.
    pub albedo: Vec3s<S>,
    n_dot_v: F32s<S>,
    /// F₀ and F₉₀, which a facet reflects head on and at a grazing angle. Both have been raised to make up for further
    /// bounces, and dimmed by the layers above.
    head_on: Vec3s<S>,
    grazing: Vec3s<S>,
}

impl<S: Simd> SpecularLobe<S> {
    /// A lobe that has nothing above it. `split` is the albedo's table, for its n·v and its roughness.
    #[inline(always)]
    fn new(
        normal: Vec3s<S>,
        n_dot_v: F32s<S>,
        roughness: F32s<S>,
        head_on: Vec3s<S>,
        grazing: F32s<S>,
        split: SplitAlbedo<S>,
    ) -> Self {
        let compensation = energy_compensation(head_on, split);
        let head_on = head_on * compensation;
        let grazing = compensation * grazing;
        let albedo = head_on.mul_add(split.head_on, grazing * split.grazing);
        Self { normal, roughness, albedo, n_dot_v, head_on, grazing }
    }

    /// The lobe of a surface of which some `share` has another lobe, of the same shape, and the rest this one.
    #[inline(always)]
    fn mixed_with(&self, other: &Self, share: F32s<S>) -> Self {
        Self {
            albedo: self.albedo.lerp(other.albedo, share),
            head_on: self.head_on.lerp(other.head_on, share),
            grazing: self.grazing.lerp(other.grazing, share),
            ..*self
        }
    }

    /// Lets only a share of its light count.
    #[inline(always)]
    fn dim(&mut self, share: F32s<S>) {
        self.albedo = self.albedo * share;
        self.head_on = self.head_on * share;
        self.grazing = self.grazing * share;
    }

    /// The direction in the middle of the lobe. For a smooth surface it is that of the mirror image. A rough one's lobe
    /// leans towards the normal, since the surface cuts off its other side. The share α² that it leans by is
    /// no law, but the approximation that real-time renderers commonly use.
    #[inline(always)]
    pub fn axis(&self, to_viewer: Vec3s<S>) -> Vec3s<S> {
        let alpha = self.roughness * self.roughness;
        (-to_viewer).reflect(self.normal).lerp(self.normal, alpha * alpha).normalize()
    }

    /// π · BRDF · (n·l) for one light: what the lobe shows of a light that would make a white matte surface white.
    #[inline(always)]
    pub(super) fn evaluate(&self, light: &ArrivingLight<S>, to_viewer: Vec3s<S>) -> Vec3s<S> {
        let half = (light.direction + to_viewer).normalize();

        // A light that has a size widens the highlight, as facets tilted by half its angular radius would.
        let own_alpha = self.roughness * self.roughness;
        let widening = light.angular_radius * 0.5;
        let alpha = own_alpha.mul_add(own_alpha, widening * widening).sqrt().max(LEAST_HIGHLIGHT_ALPHA).min(1.0);

        let n_dot_l = self.normal.dot(light.direction).max(0.0);
        let facets = ggx_distribution(self.normal, half, alpha) * smith_visibility(n_dot_l, self.n_dot_v, alpha);
        let fresnel = self.head_on.lerp(self.grazing, schlick_weight(half.dot(to_viewer)));
        fresnel * (facets * n_dot_l * PI)
    }
}

/// Energy compensation. The BRDF counts light that leaves after one bounce, which for white facets is the share E of
/// it. The rest meets a second facet, and would be lost, so that rough metal would look dull. It is given back in the
/// same lobe, tinted once more:
///
/// ```text
/// factor = 1 + F₀ (1 − E) / E
/// ```
///
/// Emmanuel Turquin, "Practical Multiple Scattering Compensation for Microfacet Models", 2019.
#[inline(always)]
fn energy_compensation<S: Simd>(head_on: Vec3s<S>, split: SplitAlbedo<S>) -> Vec3s<S> {
    let after_one_bounce = split.head_on + split.grazing;
    head_on.mul_add(reciprocal(after_one_bounce) - 1.0, Vec3s::one(after_one_bounce.simd))
}

/// The sheen at sixteen points.
#[derive(Clone, Copy)]
struct SheenLobe<S: Simd> {
    /// Its colour, less what the clear coat keeps.
    color: Vec3s<S>,
    alpha: F32s<S>,
}

/// The layers at sixteen points, as they are seen from one direction. Each colour has been dimmed by the layers above.
pub(super) struct Bsdf<S: Simd> {
    pub to_viewer: Vec3s<S>,
    pub coat: Option<SpecularLobe<S>>,
    sheen: Option<SheenLobe<S>>,
    /// The share of an even light that the sheen reflects.
    pub sheen_albedo: Vec3s<S>,
    pub specular: SpecularLobe<S>,
    /// The share that the body scatters back.
    pub diffuse: Vec3s<S>,
    /// The share that goes on through the body, before the base colour tints it.
    pub uncolored_transmitted: F32s<S>,
    /// The share of any light from below that gets out through the clear coat.
    pub through_coat: F32s<S>,
}

impl<S: Simd> Bsdf<S> {
    /// Stacks the layers, from the bottom up. `dielectric_reflectance` is the F₀ that the index of refraction gives.
    #[inline(always)]
    pub fn new(
        base_color: Vec3s<S>,
        parameters: &Parameters<S>,
        dielectric_reflectance: f32,
        directions: &Directions<S>,
    ) -> Self {
        let Parameters { metallic, roughness, specular_strength, .. } = *parameters;
        let Directions { normal, to_viewer, .. } = *directions;
        let simd = metallic.simd;
        let one = splat(simd, 1.0);

        // A map can tilt a normal away from the viewer. It then counts as seen at a grazing angle.
        let n_dot_v = directions.cosine_in_air.max(LEAST_N_DOT_V).min(1.0);
        let split = ALBEDO.ggx(n_dot_v, roughness);

        // Find what the non-metal reflects. If its index is that of air, there is no surface even at a grazing angle.
        let head_on = (parameters.specular_tint * splat(simd, dielectric_reflectance)).saturate() * specular_strength;
        let grazing = if dielectric_reflectance > 0.0 { specular_strength } else { splat(simd, 0.0) };
        let non_metal = SpecularLobe::new(normal, n_dot_v, roughness, head_on, grazing, split);

        // The rest goes into its body. A metal has none, and reflects its base colour.
        let body = one_minus(metallic) * one_minus(non_metal.albedo.max_element());
        let metal = SpecularLobe::new(normal, n_dot_v, roughness, base_color.saturate(), one, split);
        let mut bsdf = Self {
            to_viewer,
            coat: None,
            sheen: None,
            sheen_albedo: Vec3s::zero(simd),
            specular: non_metal.mixed_with(&metal, metallic),
            diffuse: base_color * (body * one_minus(parameters.transmission)),
            uncolored_transmitted: body * parameters.transmission,
            through_coat: one,
        };

        if let Some(sheen) = &parameters.sheen {
            let roughness = sheen.roughness.max(LEAST_SHEEN_ROUGHNESS);
            let albedo = sheen.color * ALBEDO.sheen(n_dot_v, roughness);
            bsdf.dim(one_minus(albedo.max_element()));
            bsdf.sheen = Some(SheenLobe { color: sheen.color, alpha: roughness * roughness });
            bsdf.sheen_albedo = albedo;
        }

        if let Some(coat) = &parameters.coat {
            let n_dot_v = directions.coat_normal.dot(to_viewer).max(LEAST_N_DOT_V).min(1.0);
            let head_on = Vec3s::grey(splat(simd, COAT_REFLECTANCE));
            let split = ALBEDO.ggx(n_dot_v, coat.roughness);
            let mut lobe = SpecularLobe::new(directions.coat_normal, n_dot_v, coat.roughness, head_on, one, split);
            lobe.dim(coat.weight);

            // The coat is colourless, so any channel of its albedo will do.
            bsdf.through_coat = one_minus(lobe.albedo.x);
            bsdf.dim(bsdf.through_coat);
            bsdf.coat = Some(lobe);
        }
        bsdf
    }

    /// Lets only a share of the light through to the layers that are there so far.
    #[inline(always)]
    fn dim(&mut self, share: F32s<S>) {
        self.specular.dim(share);
        self.diffuse = self.diffuse * share;
        self.uncolored_transmitted *= share;
        self.sheen_albedo = self.sheen_albedo * share;
        if let Some(sheen) = &mut self.sheen {
            sheen.color = sheen.color * share;
        }
    }

    /// π · BSDF · (n·l) for one light, but for the clear coat, and leaving the light's own colour and strength aside.
    /// The π is there because a light
    /// of colour 1 makes a white matte surface, whose BRDF is 1/π, white.
    #[inline(always)]
    pub fn evaluate(&self, light: &ArrivingLight<S>) -> Reflected<S> {
        let mut specular = self.specular.evaluate(light, self.to_viewer);
        if let Some(sheen) = &self.sheen {
            let half = (light.direction + self.to_viewer).normalize();
            let n_dot_l = light.n_dot_l.max(0.0);
            let brdf = sheen_brdf(self.specular.normal.dot(half), n_dot_l, self.specular.n_dot_v, sheen.alpha);
            specular = sheen.color.mul_add(brdf * n_dot_l * PI, specular);
        }
        Reflected { diffuse: self.diffuse * light.n_dot_l, specular }
    }

    /// The share of a lobe's light from all round that gets past what is near, if `openness` of the diffuse light does.
    /// A narrow lobe that is seen head on looks straight out of a crevice, and loses little. A wide one loses as much
    /// as the diffuse light. The formula is a fit, from Sébastien Lagarde and Charles de Rousiers, "Moving Frostbite to
    /// Physically Based Rendering", 2014.
    #[inline(always)]
    pub fn specular_openness(&self, openness: F32s<S>) -> F32s<S> {
        let exponent = exp2(self.specular.roughness.mul_add(-16.0, -1.0));
        saturate(exp2(log2(self.specular.n_dot_v + openness) * exponent) - 1.0 + openness)
    }
}
