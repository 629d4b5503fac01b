//! The metallic-roughness material of glTF: from its textures and the lights to the light that leaves it.
//!
//! ```text
//! maps ──→ parameters ──→ BSDF ──┬─ the light sources, one by one
//!                                ├─ the light from all round: the environment, and the ambient light
//!                                └─ what is mirrored in it, and what is seen through it
//! ```
//!
//! The [BSDF](super::bsdf) says how the surface scatters light. The last step is where the engines differ. The
//! rasterizer looks both up, in the environment and in the [backdrop](crate::shading::light::Backdrop). The tracer
//! sends rays, and so is handed the [`Onward`] lobes.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the
//! lanes that count.

use super::bsdf::{Bsdf, Directions, SpecularLobe};
use super::interior::{Interior, Transmission};
use super::light_sum::{Openness, local_light, mirror_images};
use super::microfacet::reflectance_head_on;
use super::optics::refracted_cosine_squared;
use super::parameters::{ParameterMaps, Parameters};
use super::shaded::{LitPoints, NO_NORMAL, Reflected, Viewing};
use super::textures::{MaterialTextures, Texels};
use crate::color::Gamma;
use crate::scene::Material;
use crate::shading::light::{EnvironmentMap, Lighting, Shadows};
use crate::shading::points::{Needs, SurfacePoints};
use crate::shading::texture::normal_mapped_normal;
use crate::simd::*;
use glam::Vec3;
use serde::Serialize;

/// The constants and the maps of a metallic-roughness material, in linear light.
#[derive(Clone)]
pub(super) struct MetallicRoughness {
    base_color: Vec3,
    emission: Vec3,
    /// Whether its main texture covers the base colour, and does not multiply it.
    has_decal: bool,
    pub maps: ParameterMaps,
    /// F₀ where it is not metal, before any tint.
    dielectric_reflectance: f32,
    /// What light meets inside it, if any gets in.
    pub interior: Option<Interior>,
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
        Self {
            base_color: material.diffuse(gamma),
            emission: material.emission.linear(gamma),
            has_decal: material.has_decal(),
            maps: ParameterMaps::new(material, gamma),
            dielectric_reflectance: reflectance_head_on(material.ior() as f32),
            interior: Interior::of(material, gamma),
        }
    }

    /// What it reads of a point. A solid needs the derivatives, which tell how much its object is scaled.
    pub fn needs(&self) -> Needs {
        self.maps.needs() | Needs { local: self.interior.is_some(), ..Needs::GEOMETRY }
    }

    /// Reads all the textures, and makes the BSDF. It leaves each point's normal as it is lit: tilted by any map, and
    /// on the viewer's side. `from_inside` has the lanes whose rays are on their way out of the object.
    #[inline(always)]
    pub fn surface<S: Simd>(
        &self,
        textures: &MaterialTextures,
        points: &mut SurfacePoints<S>,
        viewing: &Viewing<S>,
        from_inside: Mask<S>,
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
        let coat_normal = select(reversed, -coat_normal, coat_normal);

        // A surface reflects the same share from either side, and Schlick's formula is for the side of the air. Past
        // the critical angle the cosine there is 0, and everything is reflected.
        let mut cosine_in_air = points.normal.dot(to_viewer);
        if let Some(Interior { is_thin: false, ior, .. }) = self.interior {
            let refracted = refracted_cosine_squared(cosine_in_air, splat(simd, ior.max(1.0))).max(0.0).sqrt();
            cosine_in_air = select(from_inside, refracted, cosine_in_air);
        }
        let directions = Directions { normal: points.normal, coat_normal, to_viewer, cosine_in_air };

        // The main texture multiplies the base colour; or, as a decal, takes its place where it is opaque.
        let untextured = points.color * self.base_color;
        let main = texels.main;
        let base_color = if self.has_decal { untextured.lerp(main.color, main.alpha) } else { untextured * main.color };

        let parameters = self.maps.read(simd, mask, Some(points));
        let bsdf = Bsdf::new(base_color, &parameters, self.dielectric_reflectance, &directions);

        // What glows is under the clear coat, which reflects some of its light back in.
        let mut emission = Vec3s::splat(simd, self.emission) * bsdf.through_coat;
        if let Some(maps) = &texels.maps {
            emission = emission * maps.emission;
        }
        Surface { base_color, emission, parameters, bsdf, texels }
    }

    /// The light that leaves vertices or polygons, for flat and Gouraud shading. `color` is that of the vertices.
    ///
    /// No texel is known there, so each map counts by its mean. The main texture is to multiply the result later. So
    /// the `diffuse` part here is all the light that has the base colour, a metal's reflections too, and the `specular`
    /// part is what a black surface would still reflect.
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
        let LitPoints { normal, to_viewer, .. } = *at;
        let directions = Directions { normal, coat_normal: normal, to_viewer, cosine_in_air: normal.dot(to_viewer) };

        // Light the surface twice: as if it were black, and in its own colour. A decal replaces that colour and does
        // not multiply it, so under one the surface is lit as white, and gets all of its colour later.
        let base_colors = [Vec3s::zero(simd), if self.has_decal { Vec3s::one(simd) } else { color * self.base_color }];
        let mut totals = [Vec3s::zero(simd); 2];
        for (total, base_color) in totals.iter_mut().zip(base_colors) {
            let bsdf = Bsdf::new(base_color, &parameters, self.dielectric_reflectance, &directions);
            let openness = Openness::new(&bsdf, self.openness_by_map(&parameters), None);
            let local = local_light(simd, &bsdf, lighting, environment, at, shadows, openness);
            *total = mirror_images(simd, &bsdf, lighting, environment)
                .mul_add(openness.specular, local.diffuse + local.specular);
        }
        let [of_black, of_own_color] = totals;
        Reflected { diffuse: of_own_color - of_black, specular: of_black }
    }

    /// The light that leaves a surface, from what [`Self::vertex_light`] has found at the vertices round it. The main
    /// texture and the view's ambient occlusion were not known there.
    #[inline(always)]
    pub fn finish_vertex_light<S: Simd>(
        &self,
        light: &Reflected<S>,
        surface: &Surface<S>,
        lighting: &Lighting,
        position: Vec3s<S>,
    ) -> Vec3s<S> {
        let mut color = if self.has_decal { surface.base_color } else { surface.texels.main.color };
        if let Some(occlusion) = &lighting.occlusion {
            color = color * occlusion.openness_at(position.x.simd, position);
        }
        light.diffuse * color + light.specular
    }

    /// How much of each kind of light reaches a surface: by its own map, and by the view's ambient occlusion.
    #[inline(always)]
    pub fn openness<S: Simd>(&self, surface: &Surface<S>, lighting: &Lighting, position: Vec3s<S>) -> Openness<S> {
        let mut in_view = None;
        if let Some(occlusion) = &lighting.occlusion {
            in_view = Some(occlusion.openness_at(position.x.simd, position));
        }
        Openness::new(&surface.bsdf, self.openness_by_map(&surface.parameters), in_view)
    }

    /// What its occlusion map leaves of the light from all round, if it has such a map.
    #[inline(always)]
    fn openness_by_map<S: Simd>(&self, parameters: &Parameters<S>) -> Option<F32s<S>> {
        if self.maps.has_occlusion() { Some(parameters.openness) } else { None }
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

    /// How light comes through it, for an engine that takes both sides of a solid in one step.
    #[inline(always)]
    pub fn transmission(&self) -> Transmission<S> {
        Transmission {
            to_viewer: self.bsdf.to_viewer,
            share: self.base_color * self.bsdf.uncolored_transmitted,
            roughness: self.parameters.roughness,
            thickness: self.parameters.thickness,
        }
    }

    /// The share of it that is clear, whatever its colour and the angle of view.
    #[inline(always)]
    pub fn clear_share(&self) -> F32s<S> {
        self.parameters.transmission * one_minus(self.parameters.metallic)
    }
}
