//! The metallic-roughness material of glTF: from its textures and the lights to the light that leaves it.
//!
//! ```text
//! maps ──→ parameters ──→ BSDF ──┬─ the light sources, one by one
//!                                ├─ the light from all round: the environment, and the ambient light
//!                                └─ what is mirrored in it, and what is seen through it
//! ```
//!
//! The [BSDF](super::bsdf) says how the surface scatters light. The last step is where the engines differ. The
//! rasterizer looks both up, in the environment and in the [backdrop](Backdrop). The tracer sends rays, and so is handed
//! the [`Onward`] lobes.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the
//! lanes that count.

use super::bsdf::{Bsdf, Directions, SpecularLobe};
use super::microfacet::reflectance_head_on;
use super::optics::refract;
use super::parameters::{ParameterMaps, Parameters};
use super::shaded::{LitPoints, NO_NORMAL, Reflected, SeeThrough, Shaded, Viewing, in_bands};
use super::textures::{MaterialTextures, Texels};
use crate::color::Gamma;
use crate::scene::Material;
use crate::shading::light::{Backdrop, EnvironmentMap, Lighting, Shadows};
use crate::shading::points::{Needs, SurfacePoints};
use crate::shading::texture::normal_mapped_normal;
use crate::simd::*;
use glam::Vec3;
use serde::Serialize;

/// The colour after the attenuation distance is held above this, since black has no logarithm.
const DARKEST_ATTENUATION: f32 = 1e-6;
/// The attenuation distance is held above this, since it is divided by.
const LEAST_DISTANCE: f64 = 1e-20;

/// The constants and the maps of a metallic-roughness material, in linear light.
#[derive(Clone)]
pub(super) struct MetallicRoughness {
    base_color: Vec3,
    emission: Vec3,
    pub maps: ParameterMaps,
    /// F₀ where it is not metal, before any tint.
    dielectric_reflectance: f32,
    /// What light meets inside it, if any gets in.
    pub interior: Option<Interior>,
}

/// The inside of a material that transmits light.
#[derive(Clone, Copy)]
pub(crate) struct Interior {
    /// Its index of refraction.
    pub ior: f32,
    /// Whether it is only a thin wall. Light then leaves it at once, in the direction in which it came.
    pub is_thin: bool,
    /// log₂ of the share of each channel that is left after a distance of 1.
    log_transmittance: Vec3,
}

impl Interior {
    /// The Beer–Lambert law: each stretch of the way takes the same share of the light, so what is left after some
    /// distance falls exponentially.
    #[inline(always)]
    pub fn transmittance<S: Simd>(&self, distance: F32s<S>) -> Vec3s<S> {
        let exponents = Vec3s::splat(distance.simd, self.log_transmittance) * distance;
        Vec3s::new(exp2(exponents.x), exp2(exponents.y), exp2(exponents.z))
    }

    /// How blurred the view through a surface of some roughness is, from 0 to 1. A facet bends light less as the index
    /// nears 1, and from 1.5 up the blur is taken to be as that of a reflection.
    #[inline(always)]
    pub fn blur<S: Simd>(&self, roughness: F32s<S>) -> F32s<S> {
        roughness * (2.0 * (self.ior - 1.0).abs()).min(1.0)
    }
}

/// The material at sixteen points, with all its textures read.
pub(super) struct Surface<S: Simd> {
    pub base_color: Vec3s<S>,
    /// The light that it gives off.
    pub emission: Vec3s<S>,
    pub parameters: Parameters<S>,
    pub bsdf: Bsdf<S>,
    /// What the main texture and the maps that every material can have say.
    pub texels: Texels<S>,
}

/// The ways in which light from elsewhere in the scene comes by a surface to the viewer.
#[derive(Clone, Copy)]
pub(crate) struct Onward<S: Simd> {
    /// The reflection of the surface itself.
    pub specular: SpecularLobe<S>,
    /// The reflection of its clear coat, if it has one.
    pub coat: Option<SpecularLobe<S>>,
    /// The share of the light from all round that occlusion leaves to those two.
    pub openness: F32s<S>,
    /// The share of the light from behind that comes through.
    pub transmitted: Vec3s<S>,
}

/// The parameters at one point, for the inspector. Each is its key's value times its map's.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct SurfaceTerms {
    pub base_color: Vec3,
    pub metallic: f32,
    pub roughness: f32,
    /// The share of the light from all round that the occlusion map leaves.
    pub occlusion: f32,
    pub transmission: f32,
    pub clearcoat: f32,
    pub sheen: Vec3,
    pub emission: Vec3,
}

impl MetallicRoughness {
    /// Decodes a material's colours to linear light, and readies its maps.
    pub fn new(material: &Material, gamma: Gamma) -> Self {
        let ior = material.ior() as f32;
        let mut interior = None;
        if material.transmission > 0.0 {
            let left = material.attenuation_color.linear(gamma).clamp(Vec3::splat(DARKEST_ATTENUATION), Vec3::ONE);
            let log_transmittance = left.map(f32::log2) / material.attenuation_distance.max(LEAST_DISTANCE) as f32;
            interior = Some(Interior { ior, is_thin: material.thickness == Some(0.0), log_transmittance });
        }
        Self {
            base_color: material.diffuse(gamma),
            emission: material.emission.linear(gamma),
            maps: ParameterMaps::new(material, gamma),
            dielectric_reflectance: reflectance_head_on(ior),
            interior,
        }
    }

    /// What it reads of a point. A solid needs the derivatives, which tell how much its object is scaled.
    pub fn needs(&self) -> Needs {
        self.maps.needs() | Needs { local: self.interior.is_some(), ..Needs::GEOMETRY }
    }

    /// Reads all the textures, and makes the BSDF. It leaves each point's normal as it is lit: tilted by any map, and on
    /// the viewer's side.
    #[inline(always)]
    pub fn surface<S: Simd>(
        &self,
        textures: &MaterialTextures,
        points: &mut SurfacePoints<S>,
        viewing: &Viewing<S>,
    ) -> Surface<S> {
        let Viewing { mask, to_viewer, reversed } = *viewing;
        let simd = mask.token();

        // The clear coat starts from the smooth normal, so it goes before the textures tilt that.
        points.smooth_normal = select(mask, points.normal, points.smooth_normal);
        let mut coat_normal = points.normal;
        if let Some(map) = &self.maps.coat_normal {
            coat_normal = normal_mapped_normal(simd, map, mask, points);
        }
        let texels = textures.read(mask, points);
        points.reverse_normals(reversed);
        let directions =
            Directions { normal: points.normal, coat_normal: select(reversed, -coat_normal, coat_normal), to_viewer };

        // The main texture multiplies the base colour; or, as a decal, takes its place where it is opaque.
        let untextured = points.color * self.base_color;
        let main = texels.main;
        let base_color =
            if textures.is_decal { untextured.lerp(main.color, main.alpha) } else { untextured * main.color };

        let parameters = self.maps.read(simd, mask, Some(points));
        let bsdf = Bsdf::new(base_color, &parameters, self.dielectric_reflectance, &directions);
        let mut emission = Vec3s::splat(simd, self.emission) * bsdf.through_coat;
        if let Some(maps) = &texels.maps {
            emission = emission * maps.emission;
        }
        Surface { base_color, emission, parameters, bsdf, texels }
    }

    /// The light that leaves vertices or polygons, for flat and Gouraud shading. `color` is that of the vertices.
    ///
    /// No texel is known there, so each map counts by its mean. The main texture is to multiply the result later. So the
    /// `diffuse` part here is all the light that has the base colour, a metal's reflections too, and the `specular` part
    /// is what a black surface would still reflect.
    #[simd]
    pub fn vertex_light<S: Simd>(
        &self,
        simd: S,
        lighting: &Lighting,
        environment: Option<&EnvironmentMap>,
        at: &LitPoints<S>,
        color: Vec3s<S>,
        shadows: Shadows<S>,
    ) -> Reflected<S> {
        let parameters = self.maps.read(simd, at.mask, None);
        let directions = Directions { normal: at.normal, coat_normal: at.normal, to_viewer: at.to_viewer };

        // Light the surface twice: as if it were black, and in its own colour.
        let base_colors = [Vec3s::zero(simd), color * self.base_color];
        let mut totals = [Vec3s::zero(simd); 2];
        for (total, base_color) in totals.iter_mut().zip(base_colors) {
            let bsdf = Bsdf::new(base_color, &parameters, self.dielectric_reflectance, &directions);
            let local = local_light(simd, &bsdf, lighting, environment, at, shadows, Openness::full(simd));
            *total = local.diffuse
                + local.specular
                + mirror_images(simd, &bsdf.specular, &bsdf.coat, lighting, environment, at.to_viewer);
        }
        let [of_black, of_own_color] = totals;
        Reflected { diffuse: of_own_color - of_black, specular: of_black }
    }

    /// The tint that a ray gets each time that it crosses the surface. It crosses a thin wall once, and a solid twice.
    /// So that both end up with the base colour, each side of a solid gives the square root of that.
    #[inline(always)]
    pub fn share_of_tint<S: Simd>(&self, base_color: Vec3s<S>) -> Vec3s<S> {
        let Vec3s { x: red, y: green, z: blue } = base_color.saturate();
        match self.interior {
            Some(Interior { is_thin: false, .. }) => Vec3s::new(red.sqrt(), green.sqrt(), blue.sqrt()),
            _ => Vec3s::new(red, green, blue),
        }
    }

    /// How much of the light from all round reaches a surface: by its own map, and by the view's ambient occlusion.
    #[inline(always)]
    pub fn openness<S: Simd>(&self, surface: &Surface<S>, lighting: &Lighting, position: Vec3s<S>) -> Openness<S> {
        let simd = position.x.simd;
        let mut openness = Openness::full(simd);
        if let Some(occlusion) = &lighting.occlusion {
            openness.direct = occlusion.openness_at(simd, position);
        }
        if lighting.occlusion.is_some() || self.maps.has_occlusion() {
            openness.diffuse = openness.direct * surface.parameters.openness;
            openness.specular = surface.bsdf.specular_openness(openness.diffuse);
        }
        openness
    }
}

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
    /// Nothing is in the way.
    #[inline(always)]
    fn full(simd: S) -> Self {
        let one = splat(simd, 1.0);
        Self { direct: one, diffuse: one, specular: one }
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

    // The sheen's lobe is so wide that it gathers much the same light as the diffuse one.
    let from_all_round = lighting.diffuse_from_all_round(environment, at.normal) * openness.diffuse;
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
    specular: &SpecularLobe<S>,
    coat: &Option<SpecularLobe<S>>,
    lighting: &Lighting,
    environment: Option<&EnvironmentMap>,
    to_viewer: Vec3s<S>,
) -> Vec3s<S> {
    let mut sum =
        specular.albedo * lighting.glossy_from_all_round(environment, specular.axis(to_viewer), specular.roughness);
    if let Some(coat) = coat {
        sum = sum + coat.albedo * lighting.glossy_from_all_round(environment, coat.axis(to_viewer), coat.roughness);
    }
    sum
}

impl<S: Simd> Surface<S> {
    /// Its own light, given the light that it `reflects`. A line or a point that has no normal just shows its colour.
    #[inline(always)]
    pub fn with_emission(&self, reflects: Vec3s<S>) -> Vec3s<S> {
        let normal = self.bsdf.specular.normal;
        select(normal.dot(normal).simd_lt(NO_NORMAL), self.base_color, reflects) + self.emission
    }

    /// The parameters in lane 0. A layer that the material lacks has 0.
    pub fn terms(&self) -> SurfaceTerms {
        let parameters = &self.parameters;
        SurfaceTerms {
            base_color: self.base_color.lane(0),
            metallic: parameters.metallic[0],
            roughness: parameters.roughness[0],
            occlusion: parameters.openness[0],
            transmission: parameters.transmission[0],
            clearcoat: parameters.coat.map_or(0.0, |coat| coat.weight[0]),
            sheen: parameters.sheen.map_or(Vec3::ZERO, |sheen| sheen.color.lane(0)),
            emission: self.emission.lane(0),
        }
    }

    /// The share of it that is clear, whatever its colour and the angle of view.
    #[inline(always)]
    pub fn clear_share(&self) -> F32s<S> {
        self.parameters.transmission * one_minus(self.parameters.metallic)
    }

    /// Adds to `shaded` what the rasterizer shows through the surface at some `points`.
    #[simd]
    pub fn add_backdrop(
        &self,
        simd: S,
        interior: &Interior,
        backdrop: &Backdrop,
        points: &SurfacePoints<S>,
        shaded: &mut Shaded<S>,
    ) {
        /// Keeps the length of a step on the surface from being 0, which is divided by.
        const LEAST_STEP: f32 = 1e-30;

        // The thickness is in the object's own units. One step along the surface, measured in both, gives their scale.
        let scale = points.position_dx.length() / points.local.dx.length().max(LEAST_STEP);
        let thickness = self.parameters.thickness * scale;

        // Bend the ray as it enters, and follow it for that far.
        let inside = refract(-self.bsdf.to_viewer, points.normal, splat(simd, 1.0 / interior.ior)).direction;
        let exit = inside.mul_add(thickness, points.position);
        let behind = backdrop.behind(simd, exit, interior.blur(self.parameters.roughness));
        let transmitted = self.base_color * self.bsdf.uncolored_transmitted * interior.transmittance(thickness);

        // Where the background is transparent, so is the glass.
        let through = SeeThrough::of(transmitted * one_minus(behind.alpha));
        shaded.color = shaded.color + behind.color * transmitted + through.tint;
        shaded.opacity = one_minus(through.share);
    }
}
