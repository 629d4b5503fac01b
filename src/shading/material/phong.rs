//! The Phong reflection model, as OpenGL has it.
//!
//! ```text
//!     l   h  n
//!      ╲   ╲ │    r   v       l points to the light, and v to the viewer.
//!        ╲  ╲│  ╱  ╱          r is l mirrored in the normal n, and h is half way between l and v.
//!    ────────●────────
//!
//! diffuse  = emission + ambient light · ambient + Σ k · colour · diffuse · (n·l)
//! specular = Σ k · colour · specular · max(0, n·h)^shininess        or (r·v) in place of (n·h)
//! ```
//!
//! The sums run over the lights with n·l > 0, and k is what distance, cone and shadow leave of each.
//!
//! Bui Tuong Phong, "Illumination for Computer Generated Pictures", Communications of the ACM 18(6), 1975. The half
//! vector is from James F. Blinn, "Models of Light Reflection for Computer Synthesized Pictures", SIGGRAPH 1977.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the
//! lanes that count.

use super::shaded::{LitPoints, NO_NORMAL, Reflected, in_bands};
use super::textures::Texels;
use crate::color::Gamma;
use crate::scene::Material;
use crate::scene::options::Highlight;
use crate::shading::light::{ArrivingLight, Lighting, Shadows};
use crate::simd::*;
use glam::Vec3;
use std::hint::cold_path;

/// A highlight below 2 to this power is too faint to change a pixel, so the power function is skipped there.
const FAINTEST_HIGHLIGHT_LOG2: f64 = -14.0;

/// The constants of a Phong material, in linear light.
#[derive(Clone)]
pub(super) struct PhongMaterial {
    /// The share of each light's red, green and blue that it scatters evenly.
    pub diffuse: Vec3,
    /// The share of the ambient light that it reflects.
    ambient: Vec3,
    /// The share of each light that it reflects as a highlight.
    specular: Vec3,
    /// The light that it gives off. It is zero if an emission map multiplies that, or if the material is unlit.
    emission: Vec3,
    /// The light that an emission map multiplies. It is zero if there is no such map.
    mapped_emission: Vec3,
    /// The exponent of the highlight. The higher it is, the smaller the highlight.
    shininess: f32,
    /// Below this cosine, the highlight is too faint to matter.
    least_highlight_cosine: f32,
    /// Whether the specular colour is anything but black.
    has_highlight: bool,
    /// It shows its diffuse colour, whatever the lights.
    pub unlit: bool,
}

impl PhongMaterial {
    /// Decodes a material's colours to linear light, and finds the angle beyond which its highlight is too faint to
    /// see.
    pub fn new(material: &Material, gamma: Gamma) -> Self {
        let diffuse = material.diffuse(gamma);
        let specular = material.specular.linear(gamma);
        let emission = material.emission.linear(gamma);
        let has_emission_map = material.emission_map.is_some();

        // cosˢ = 2ᶠ where cos = 2^(f / s), for the shininess s and the faintest power f. With a shininess of 0 the
        // highlight never fades, so every cosine passes.
        let least_highlight_cosine = if material.shininess > 0.0 {
            (FAINTEST_HIGHLIGHT_LOG2 / material.shininess).exp2() as f32
        } else {
            f32::MIN
        };
        Self {
            diffuse,
            ambient: material.ambient.map_or(diffuse, |ambient| ambient.linear(gamma)),
            specular,
            emission: if has_emission_map || material.unlit { Vec3::ZERO } else { emission },
            mapped_emission: if has_emission_map { emission } else { Vec3::ZERO },
            shininess: material.shininess as f32,
            least_highlight_cosine,
            has_highlight: specular != Vec3::ZERO,
            unlit: material.unlit,
        }
    }

    /// How this material reflects light at points whose vertices have some colour, and whose textures, if any, have
    /// some effect.
    #[inline(always)]
    pub fn bsdf<'a, S: Simd>(
        &'a self,
        vertex_color: &'a Vec3s<S>,
        modulation: Option<&'a Modulation<S>>,
    ) -> PhongBsdf<'a, S> {
        PhongBsdf { material: self, vertex_color, modulation }
    }

    /// The light that the surface gives off, which is a part of its diffuse light.
    #[inline(always)]
    pub fn emitted<S: Simd>(&self, simd: S, modulation: Option<&Modulation<S>>) -> Vec3s<S> {
        let emission = Vec3s::splat(simd, self.emission);
        if let Some(modulation) = modulation { emission * modulation.diffuse + modulation.added } else { emission }
    }

    /// What the textures do to this material, given their values at the points. The main texture multiplies its colour,
    /// unless it is a *decal*: that hides the surface as far as its alpha says, and shows unlit in its place.
    #[inline(always)]
    pub fn modulation<S: Simd>(&self, texels: &Texels<S>, is_decal: bool) -> Modulation<S> {
        let main = texels.main;
        let simd = main.alpha.simd;
        let mut modulation = Modulation { diffuse: main.color, specular: Vec3s::one(simd), added: Vec3s::zero(simd) };
        if is_decal {
            modulation.diffuse = Vec3s::grey(one_minus(main.alpha));
            modulation.added = main.color * main.alpha;
        }
        if let Some(maps) = &texels.maps {
            modulation.specular = maps.specular;
            modulation.added = modulation.added + maps.emission * self.mapped_emission;
        }
        modulation
    }
}

/// The effect of a Phong material's textures.
pub(super) struct Modulation<S: Simd> {
    /// It multiplies emission, and ambient and diffuse reflection.
    diffuse: Vec3s<S>,
    /// It multiplies the highlights.
    specular: Vec3s<S>,
    /// It is added, as emission is.
    added: Vec3s<S>,
}

impl<S: Simd> Modulation<S> {
    /// The model is linear in its colours, so the texels can multiply the sums over the lights. That also serves for
    /// light that was summed at the vertices, where the texels were not known.
    #[inline(always)]
    pub fn apply_to_light(&self, light: Reflected<S>) -> Reflected<S> {
        Reflected { diffuse: light.diffuse * self.diffuse + self.added, specular: light.specular * self.specular }
    }
}

/// How sixteen points reflect light: their *bidirectional scattering distribution function*.
pub(super) struct PhongBsdf<'a, S: Simd> {
    /// The constants, which are the same at every point.
    material: &'a PhongMaterial,
    /// The colour of the mesh's vertices at each point, which multiplies the ambient and diffuse reflection.
    vertex_color: &'a Vec3s<S>,
    /// The effect of the textures, if there are any.
    modulation: Option<&'a Modulation<S>>,
}

/// How strongly one light is reflected in each of the two ways, leaving the colours aside.
struct Lobes<S: Simd> {
    diffuse: F32s<S>,
    specular: F32s<S>,
}

impl<S: Simd> PhongBsdf<'_, S> {
    /// The light that the points send to the viewer, by the equation at the top of this file. An unlit material gives
    /// its diffuse colour, whatever the lights.
    #[inline(always)]
    pub fn sum_lights(&self, lighting: &Lighting, at: &LitPoints<S>, shadows: Shadows<S>) -> Reflected<S> {
        let simd = at.mask.token();
        let material = self.material;
        if material.unlit {
            return self
                .colored(Reflected { diffuse: Vec3s::splat(simd, material.diffuse), specular: Vec3s::zero(simd) });
        }

        // The surface's colours are the same for every light, so they multiply the sums once, afterwards. `arriving`
        // gives nothing for a light that reaches none of the points. Otherwise its colours have been dimmed by shadows,
        // and its `strength` is what distance and a spot's cone leave.
        let n_dot_v = at.normal.dot(at.to_viewer);
        let mut sum = Reflected::zero(simd);
        for index in 0..lighting.lights.len() {
            let Some(light) = lighting.arriving(index, at.mask, at.position, at.normal, shadows) else { continue };
            let lobes = self.evaluate(lighting, &light, at.to_viewer, n_dot_v);
            sum.diffuse = light.diffuse.mul_add(light.strength * lobes.diffuse, sum.diffuse);
            sum.specular = light.specular.mul_add(light.strength * lobes.specular, sum.specular);
        }
        let mut ambient = lighting.ambient_at(at.position);
        if lighting.environment_is_ambient {
            cold_path();
            ambient = lighting.diffuse_from_all_round(lighting.environment.as_deref(), at.normal);
        }
        let mut diffuse = sum.diffuse * material.diffuse + ambient * material.ambient;

        // A line or a point that has no normal just shows its colour.
        let has_no_normal = at.mask & at.normal.dot(at.normal).simd_lt(NO_NORMAL);
        if has_no_normal.any_true() {
            diffuse = select(has_no_normal, Vec3s::splat(simd, material.diffuse), diffuse);
        }
        self.colored(Reflected { diffuse, specular: sum.specular * material.specular })
    }

    /// Brings in the emission, and the colours that vary from point to point: those of the vertices and the textures.
    /// `plain` is the light that the material's constant colours alone reflect.
    #[inline(always)]
    fn colored(&self, plain: Reflected<S>) -> Reflected<S> {
        let light = Reflected { diffuse: plain.diffuse * *self.vertex_color + self.material.emission, ..plain };
        if let Some(modulation) = self.modulation { modulation.apply_to_light(light) } else { light }
    }

    /// How strongly one light is reflected towards the viewer: n·l for the diffuse part, and for the highlight
    /// (n·h)^shininess or (r·v)^shininess. The power is dear, so it is taken only where the highlight could be seen.
    #[inline(always)]
    fn evaluate(
        &self,
        lighting: &Lighting,
        light: &ArrivingLight<S>,
        to_viewer: Vec3s<S>,
        n_dot_v: F32s<S>,
    ) -> Lobes<S> {
        // Lambert's law: a slanted surface catches less light, by the cosine of the slant.
        let mut lobes = Lobes { diffuse: light.n_dot_l, specular: splat(n_dot_v.simd, 0.0) };

        // The highlight. Rounding can take its cosine just past 1, which a high power would magnify, so it is held to
        // 1.
        if self.material.has_highlight {
            let l_dot_v = light.direction.dot(to_viewer);
            let cosine = match lighting.highlight {
                Highlight::Blinn => blinn_cosine(light.n_dot_l, n_dot_v, l_dot_v),
                Highlight::Phong => phong_cosine(light.n_dot_l, n_dot_v, l_dot_v),
            };
            let in_highlight = light.mask & cosine.simd_ge(self.material.least_highlight_cosine);
            if in_highlight.any_true() {
                lobes.specular = masked(in_highlight, pow_unclamped(cosine.min(1.0), self.material.shininess));
            }
        }

        // Cel shading cuts the diffuse light into steps, and makes the highlight all or nothing.
        if let Some(bands) = lighting.bands {
            lobes.diffuse = in_bands(lobes.diffuse, bands);
            lobes.specular = lobes.specular.round_ties_even();
        }
        lobes
    }
}

/// Blinn's n·h. Since h = (l + v) / |l + v|, and |l + v|² = 2 + 2(l·v), h itself need not be formed.
#[inline(always)]
fn blinn_cosine<S: Simd>(n_dot_l: F32s<S>, n_dot_v: F32s<S>, l_dot_v: F32s<S>) -> F32s<S> {
    /// Keeps a light that is straight opposite the viewer, where l + v = 0, from dividing by zero.
    const LEAST_LENGTH_SQUARED: f32 = 1e-6;

    (n_dot_l + n_dot_v) * inverse_sqrt(l_dot_v.mul_add(2.0, 2.0).max(LEAST_LENGTH_SQUARED))
}

/// Phong's r·v. Since r = 2(n·l)n − l, it is 2(n·l)(n·v) − l·v.
#[inline(always)]
fn phong_cosine<S: Simd>(n_dot_l: F32s<S>, n_dot_v: F32s<S>, l_dot_v: F32s<S>) -> F32s<S> {
    (n_dot_l + n_dot_l).mul_sub(n_dot_v, l_dot_v)
}
