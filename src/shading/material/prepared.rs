//! A material that is ready for shading, and the one step that every engine takes with it.
//!
//! The *engines* are the rasterizer and the ray tracer. The code works on sixteen points at once, one in each *lane* of
//! a vector: see [`crate::simd`]. A `mask` picks the lanes that count.
//!
//! A surface can let light by in two ways. Its *coverage* is how much of it is there at all, which a texture's holes
//! lessen. Its *opacity* is how much light it stops where it is there, which is little for glass.

use super::ground::GroundMaterial;
use super::interior::Interior;
use super::light_sum::{local_light, mirror_images};
use super::metallic_roughness::{MetallicRoughness, Onward, Surface, SurfaceTerms};
use super::optics::Optics;
use super::phong::PhongMaterial;
use super::shaded::{LitPoints, NO_NORMAL, Reflected, Shaded, Viewing};
use super::textures::{MaterialTextures, Texels};
use crate::color::Gamma;
use crate::color::neutral::with_reflectance_added;
use crate::scene::Material;
use crate::shading::light::{EnvironmentMap, Lighting, Shadows};
use crate::shading::points::{Needs, SurfacePoints};
use crate::simd::*;
use glam::Vec3;
use std::hint::cold_path;
use std::sync::Arc;

/// It is added to a colour that is divided by its largest channel, so that black does not divide by zero.
const TRACE_OF_WHITE: f32 = 1e-6;

/// How a surface answers light. It is matched once for all the lanes that share a material.
#[derive(Clone)]
enum Model {
    /// The classic light equation. An unlit material of either model is one of these.
    Phong(PhongMaterial),
    /// glTF's physically based model.
    MetallicRoughness(Box<MetallicRoughness>),
    /// The grid under the scene, which catches shadows.
    Ground(GroundMaterial),
}

/// A material with its colours decoded to linear light, and its textures ready to be read.
#[derive(Clone)]
pub(crate) struct PreparedMaterial {
    model: Model,
    pub textures: MaterialTextures,
    /// How it mirrors and refracts, if it is a Phong material.
    pub optics: Optics,
    /// What the rasterizer mirrors in it, in place of the scene's environment.
    pub captured_environment: Option<Arc<EnvironmentMap>>,
    /// The share of the light from behind that it stops: see [`Shaded::opacity`].
    opacity: f32,
    /// It multiplies [`Shaded::coverage`]. It is the alpha of an OpenGL material, and the opacity of a
    /// metallic-roughness one.
    pub alpha: f32,
    /// Coverage below this is 0, and any other is 1.
    alpha_cutoff: Option<f32>,
    /// What shading reads of a point, beyond what the lights need.
    pub needs: Needs,
    /// Something may show through it.
    translucent: bool,
    /// A texture takes parts of it away, so what it covers is a shell and not a solid.
    pub has_holes: bool,
    pub casts_shadows: bool,
    /// It cannot be seen from behind.
    pub one_sided: bool,
    /// Fog gives it its colour. The ground only darkens the background, which fog leaves alone, so it fades out
    /// instead.
    pub takes_fog: bool,
}

/// What the engine knows of the light that falls on the points straight from the light sources.
#[derive(Clone, Copy)]
pub(crate) struct DirectLight<'a, S: Simd> {
    /// The share of each light that gets to the points.
    pub shadows: Shadows<'a, S>,
    /// The sum over the lights, if [`PreparedMaterial::untextured_light`] has found it elsewhere, as in flat and
    /// Gouraud shading. Otherwise they are summed at each point.
    pub interpolated: Option<&'a Reflected<S>>,
}

impl<'a, S: Simd> DirectLight<'a, S> {
    /// Direct light that is to be summed at each point. `transmittances` has the share of each light that shadows
    /// leave, and is empty if nothing casts one.
    #[inline(always)]
    pub fn through(transmittances: &'a [Vec3s<S>]) -> Self {
        Self { shadows: Shadows(transmittances), interpolated: None }
    }
}

impl PreparedMaterial {
    /// Works out, once, everything about a material that is the same at all points.
    pub fn new(material: &Material, gamma: Gamma) -> Self {
        // No alpha is below a cutoff of 0, so with that the textures cut no holes.
        let textures = MaterialTextures::new(material, gamma);
        let has_holes = textures.cut_holes() && material.alpha_cutoff != Some(0.0);
        let mut prepared = Self {
            model: Model::Phong(PhongMaterial::new(material, gamma)),
            needs: textures.needs(),
            textures,
            optics: Optics::new(material),
            captured_environment: None,
            opacity: material.opacity as f32,
            alpha: 1.0,
            alpha_cutoff: material.alpha_cutoff.map(|cutoff| cutoff as f32),
            translucent: material.opacity < 1.0 || has_holes,
            has_holes,
            casts_shadows: material.casts_shadows,
            one_sided: !material.double_sided,
            takes_fog: true,
        };
        if material.is_metallic_roughness() {
            prepared.make_metallic_roughness(material, gamma);
        }
        prepared
    }

    /// Turns a Phong material into the metallic-roughness one with the same textures. An unlit one stays Phong's,
    /// and changes only in what its opacity means.
    fn make_metallic_roughness(&mut self, material: &Material, gamma: Gamma) {
        // Its opacity is coverage, and Phong's keys for mirrors mean nothing to it.
        self.alpha = self.opacity;
        self.opacity = 1.0;
        self.optics = Optics::NONE;
        if material.unlit {
            return;
        }

        let model = MetallicRoughness::new(material, gamma);
        self.needs = self.needs | model.needs();
        if let Some(interior) = &model.interior {
            // A ray that has entered a solid must meet its far side, from behind.
            self.one_sided &= interior.is_thin;
            self.translucent = true;
        }
        self.model = Model::MetallicRoughness(Box::new(model));
    }

    /// Gives a thickness, in its object's own units, to a solid material that has none of its own.
    pub fn set_thickness(&mut self, thickness: f32) {
        if let Model::MetallicRoughness(model) = &mut self.model {
            model.maps.set_thickness(thickness);
        }
    }

    /// The grid that catches shadows. It fades away at `radius` squares from its centre.
    pub fn ground(color: Vec3, radius: f32) -> Self {
        Self {
            model: Model::Ground(GroundMaterial { color, radius }),
            textures: MaterialTextures::default(),
            optics: Optics::NONE,
            captured_environment: None,
            opacity: 1.0,
            alpha: 1.0,
            alpha_cutoff: None,
            needs: Needs { local: true, ..Needs::GEOMETRY },
            translucent: true,
            has_holes: false,
            casts_shadows: false,
            one_sided: true,
            takes_fog: false,
        }
    }

    /// Whether it lets the eye in everywhere, as glass does.
    pub fn is_clear(&self) -> bool {
        (self.opacity * self.alpha < 1.0 || self.interior().is_some()) && !self.has_holes
    }

    /// Whether it is a metallic-roughness material that light falls on.
    #[inline(always)]
    pub fn is_metallic_roughness(&self) -> bool {
        matches!(self.model, Model::MetallicRoughness(_))
    }

    /// What light meets inside it, if it is a metallic-roughness material that transmits any.
    #[inline(always)]
    pub fn interior(&self) -> Option<&Interior> {
        if let Model::MetallicRoughness(model) = &self.model { model.interior.as_ref() } else { None }
    }

    /// What it mirrors, and is lit by from all round: its own capture of the scene, or else the scene's environment.
    #[inline(always)]
    pub fn environment<'a>(&'a self, lighting: &'a Lighting) -> Option<&'a EnvironmentMap> {
        self.captured_environment.as_deref().or(lighting.environment.as_deref())
    }

    pub fn is_ground(&self) -> bool {
        matches!(self.model, Model::Ground(_))
    }

    /// Whether it looks the same whatever the lights do.
    pub fn is_unlit(&self) -> bool {
        matches!(&self.model, Model::Phong(phong) if phong.unlit)
    }

    /// Whether something may show through a mesh with this material. A cutoff of 0 makes alpha count for nothing.
    pub fn is_translucent(&self, mesh_has_alpha: bool) -> bool {
        self.translucent || (mesh_has_alpha && self.alpha_cutoff != Some(0.0))
    }

    /// The material step: the light that leaves the points towards the viewer. A Phong material's mirror images are
    /// left to the engine. A metallic-roughness one mirrors the environment, and shows the backdrop through its glass.
    ///
    /// It leaves each point's normal as it was lit: tilted by any map, and on the viewer's side.
    #[inline(always)]
    pub fn shade<S: Simd>(
        &self,
        lighting: &Lighting,
        points: &mut SurfacePoints<S>,
        viewing: &Viewing<S>,
        direct: DirectLight<S>,
    ) -> Shaded<S> {
        let Viewing { mask, to_viewer, reversed } = *viewing;
        let simd = mask.token();
        let phong = match &self.model {
            Model::Phong(phong) => phong,
            Model::MetallicRoughness(model) => {
                cold_path();
                return self.shade_metallic_roughness(simd, model, lighting, points, viewing, direct);
            }
            Model::Ground(ground) => {
                cold_path();
                return ground.shade(simd, lighting, points, direct.shadows);
            }
        };

        // Read the textures. A bump map or a normal map tilts the points' normals as it is read. The `modulation` is
        // what the other textures multiply the light by, and add to it.
        let texels = self.textures.read(mask, points);
        let modulation =
            if self.textures.is_empty() { None } else { Some(phong.modulation(&texels, self.textures.is_decal)) };
        if reversed.any_true() {
            points.reverse_normals(reversed);
        }

        // The parameters give a BSDF, the function that says how light is reflected, with which the lights are summed.
        // If that was done at the vertices, only the textures remain to be applied.
        let mut reflected = match direct.interpolated {
            None => {
                let bsdf = phong.bsdf(&points.color, modulation.as_ref());
                let at = LitPoints { mask, position: points.position, normal: points.normal, to_viewer };
                bsdf.sum_lights(lighting, &at, direct.shadows)
            }
            Some(light) => match &modulation {
                Some(modulation) => modulation.apply_to_light(*light),
                None => *light,
            },
        };

        if phong.unlit {
            if lighting.has_neutral_tone {
                reflected.diffuse = with_reflectance_added(reflected.diffuse);
            }
        } else if let Some(occlusion) = &lighting.occlusion {
            // Ambient occlusion dims the diffuse light, but not what the surface gives off, nor a line with no normal.
            cold_path();
            let emitted = phong.emitted(simd, modulation.as_ref());
            let dimmed = emitted.lerp(reflected.diffuse, occlusion.openness_at(simd, points.position));
            reflected.diffuse = select(points.normal.dot(points.normal).simd_lt(NO_NORMAL), reflected.diffuse, dimmed);
        }

        // A see-through surface fades its diffuse light, but keeps its highlights, as glass does.
        let opacity = splat(simd, self.opacity);
        let color = reflected.diffuse.mul_add(opacity, reflected.specular);
        Shaded { color, coverage: self.coverage(points, &texels), opacity }
    }

    /// The material step of a metallic-roughness material, where no rays are sent on from it.
    #[simd]
    fn shade_metallic_roughness<S: Simd>(
        &self,
        simd: S,
        model: &MetallicRoughness,
        lighting: &Lighting,
        points: &mut SurfacePoints<S>,
        viewing: &Viewing<S>,
        direct: DirectLight<S>,
    ) -> Shaded<S> {
        let surface = model.surface(&self.textures, points, viewing, no_lanes(simd));
        let reflected = match direct.interpolated {
            None => {
                let light =
                    self.reflected_by(simd, model, &surface, lighting, &LitPoints::of(points, viewing), direct.shadows);
                light.diffuse + light.specular
            }
            Some(light) => model.finish_vertex_light(light, &surface, lighting, points.position),
        };

        let mut shaded = Shaded::opaque(surface.with_emission(reflected));
        shaded.coverage = self.coverage(points, &surface.texels);
        if let Some(interior) = &model.interior {
            // A shadow map and a picture of false colours have no backdrop. They need only to know what is clear.
            match &lighting.backdrop {
                Some(backdrop) => {
                    interior.add_backdrop(simd, lighting, backdrop, points, &surface.transmission(), &mut shaded)
                }
                None => shaded.opacity = one_minus(surface.clear_share()),
            }
        }
        shaded
    }

    /// All the light that a metallic-roughness surface reflects, with the environment for its mirror images.
    #[inline(always)]
    fn reflected_by<S: Simd>(
        &self,
        simd: S,
        model: &MetallicRoughness,
        surface: &Surface<S>,
        lighting: &Lighting,
        at: &LitPoints<S>,
        shadows: Shadows<S>,
    ) -> Reflected<S> {
        let bsdf = &surface.bsdf;
        let environment = self.environment(lighting);
        let openness = model.openness(surface, lighting, at.position);
        let local = local_light(simd, bsdf, lighting, environment, at, shadows, openness);
        let mirrored = mirror_images(simd, bsdf, lighting, environment);
        Reflected { specular: mirrored.mul_add(openness.specular, local.specular), ..local }
    }

    /// The material step for an engine that sends rays on. It gives the light without mirror images or what is seen
    /// through the surface, and the lobes in which to look for those. The material must be a metallic-roughness one.
    /// `from_inside` has the lanes whose rays are on their way out of the object.
    #[simd]
    pub fn shade_for_rays<S: Simd>(
        &self,
        simd: S,
        lighting: &Lighting,
        points: &mut SurfacePoints<S>,
        viewing: &Viewing<S>,
        from_inside: Mask<S>,
        shadows: Shadows<S>,
    ) -> (Shaded<S>, Onward<S>) {
        let Model::MetallicRoughness(model) = &self.model else { unreachable!("other materials have no lobes") };
        let surface = model.surface(&self.textures, points, viewing, from_inside);
        let at = LitPoints::of(points, viewing);
        let openness = model.openness(&surface, lighting, at.position);
        let local = local_light(simd, &surface.bsdf, lighting, self.environment(lighting), &at, shadows, openness);

        let mut shaded = Shaded::opaque(surface.with_emission(local.diffuse + local.specular));
        shaded.coverage = self.coverage(points, &surface.texels);

        let bsdf = &surface.bsdf;
        let onward = Onward {
            specular: bsdf.specular,
            coat: bsdf.coat,
            openness: openness.specular,
            transmitted: model.share_of_tint(surface.base_color) * bsdf.uncolored_transmitted,
        };
        (shaded, onward)
    }

    /// What the inspector shows of a metallic-roughness material at points that have been shaded, if it is one: the
    /// parameters in lane 0, and the light that it gives off and reflects under some `lighting`.
    #[simd]
    pub fn examine<S: Simd>(
        &self,
        simd: S,
        lighting: &Lighting,
        shaded_points: &SurfacePoints<S>,
        to_viewer: Vec3s<S>,
        shadows: Shadows<S>,
    ) -> Option<(SurfaceTerms, Reflected<S>)> {
        let Model::MetallicRoughness(model) = &self.model else { return None };

        // Shading has tilted the normals, and perhaps reversed them. Start again from the smooth ones.
        let mask = first_lanes(simd, 1);
        let reversed = mask & shaded_points.normal.dot(shaded_points.smooth_normal).simd_lt(0.0);
        let viewing = Viewing { mask, to_viewer, reversed };
        let mut points = SurfacePoints { normal: shaded_points.smooth_normal, ..*shaded_points };
        let surface = model.surface(&self.textures, &mut points, &viewing, no_lanes(simd));

        let light = self.reflected_by(simd, model, &surface, lighting, &LitPoints::of(&points, &viewing), shadows);
        Some((surface.terms(), Reflected { diffuse: light.diffuse + surface.emission, ..light }))
    }

    /// The sum over the lights, with no texture. `color` is that of the vertices. The ground reflects none.
    #[inline(always)]
    pub fn untextured_light<S: Simd>(
        &self,
        lighting: &Lighting,
        at: &LitPoints<S>,
        color: Vec3s<S>,
        shadows: Shadows<S>,
    ) -> Reflected<S> {
        match &self.model {
            Model::Phong(phong) => phong.bsdf(&color, None).sum_lights(lighting, at, shadows),
            Model::MetallicRoughness(model) => {
                model.vertex_light(at.mask.token(), lighting, self.environment(lighting), at, color, shadows)
            }
            Model::Ground(_) => Reflected::zero(at.mask.token()),
        }
    }

    /// The share of red, green and blue that a shadow ray keeps as it passes the points of `mask`. What is not opaque
    /// lets light through in its own hue.
    #[inline(always)]
    pub fn shadow_transmittance<S: Simd>(&self, mask: Mask<S>, points: &mut SurfacePoints<S>) -> Vec3s<S> {
        let simd = mask.token();

        // The ground, and a material that casts no shadows, let everything through.
        let phong = match &self.model {
            Model::Phong(phong) if self.casts_shadows => phong,
            Model::MetallicRoughness(model) if self.casts_shadows => {
                // The light is taken to come head on.
                let viewing = Viewing { mask, to_viewer: points.normal, reversed: no_lanes(simd) };
                let surface = model.surface(&self.textures, points, &viewing, no_lanes(simd));
                let through_surface = model.share_of_tint(surface.base_color) * surface.clear_share();
                return Vec3s::one(simd).lerp(through_surface, self.coverage(points, &surface.texels));
            }
            _ => return Vec3s::one(simd),
        };
        let texels = self.textures.read(mask, points);

        // The hue is the surface's colour over its largest channel. That colour is the product of the main texture's,
        // the vertices' and the material's. A trace of white gives black a hue too.
        let albedo = texels.main.color * points.color * phong.diffuse + Vec3::splat(TRACE_OF_WHITE);
        let through_surface = albedo * (splat(simd, 1.0 - self.opacity) / albedo.max_element());

        // Where the surface is not there at all, all the light gets by.
        Vec3s::one(simd).lerp(through_surface, self.coverage(points, &texels))
    }

    /// How much of each point is there at all. It is the product of the alphas of the vertices, the material and the
    /// textures. A cutoff makes it 0 or 1.
    #[inline(always)]
    fn coverage<S: Simd>(&self, points: &SurfacePoints<S>, texels: &Texels<S>) -> F32s<S> {
        let alpha = points.alpha * self.alpha * self.textures.alpha(texels);
        match self.alpha_cutoff {
            Some(cutoff) => masked(alpha.simd_ge(cutoff), splat(alpha.simd, 1.0)),
            None => alpha,
        }
    }
}
