//! A material that is ready for shading, and the one step that every engine takes with it.
//!
//! The *engines* are the rasterizer and the ray tracer. The code works on sixteen points at once, one in each *lane* of
//! a vector: see [`crate::simd`]. A `mask` picks the lanes that count.
//!
//! A surface can let light by in two ways. Its *coverage* is how much of it is there at all, which a texture's holes
//! lessen. Its *opacity* is how much light it stops where it is there, which is little for glass.

use super::ground::GroundMaterial;
use super::optics::Optics;
use super::phong::PhongMaterial;
use super::shaded::{LitPoints, Reflected, Shaded};
use super::textures::{MaterialTextures, Texels};
use crate::color::Gamma;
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
    /// The light equation, which all of a scene's own materials use.
    Phong(PhongMaterial),
    /// The grid under the scene, which catches shadows.
    Ground(GroundMaterial),
}

/// A material with its colours decoded to linear light, and its textures ready to be read.
#[derive(Clone)]
pub(crate) struct PreparedMaterial {
    model: Model,
    pub textures: MaterialTextures,
    /// How it mirrors and refracts.
    pub optics: Optics,
    /// What the rasterizer mirrors in it, in place of the scene's environment.
    pub captured_environment: Option<Arc<EnvironmentMap>>,
    /// The share of the light from behind that it stops: see [`Shaded::opacity`].
    opacity: f32,
    /// It multiplies [`Shaded::coverage`]. Only OpenGL's materials have one below 1.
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
    /// Fog dims it. The ground only darkens the background, which fog leaves alone, so fog must leave the ground too.
    pub takes_fog: bool,
}

/// How sixteen points are looked at.
#[derive(Clone, Copy)]
pub(crate) struct Viewing<S: Simd> {
    /// The lanes to shade.
    pub mask: Mask<S>,
    /// The unit direction from each point to the viewer.
    pub to_viewer: Vec3s<S>,
    /// The lanes that are seen from behind, and are to be lit with their normals reversed.
    pub reversed: Mask<S>,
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
        Self {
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
            one_sided: false,
            takes_fog: true,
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
            needs: Needs { geometry: true, uv: false, local: true },
            translucent: true,
            has_holes: false,
            casts_shadows: false,
            one_sided: true,
            takes_fog: false,
        }
    }

    /// Whether it lets the eye in everywhere, as glass does.
    pub fn is_clear(&self) -> bool {
        self.opacity < 1.0 && !self.has_holes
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

    /// The material step: the light that leaves the points towards the viewer, leaving mirror images aside.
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
        let reflected = match direct.interpolated {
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

        // A see-through surface fades its diffuse light, but keeps its highlights, as glass does.
        let opacity = splat(simd, self.opacity);
        let color = reflected.diffuse.mul_add(opacity, reflected.specular);
        Shaded { color, coverage: self.coverage(points, &texels), opacity }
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
