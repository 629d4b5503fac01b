//! A material's textures, and what they say at some points.
//!
//! A [`Sampler`] is one texture, ready to be read. The *maps* are all the textures but the main one. The code works on
//! sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. A `mask` picks the lanes that count.

use crate::color::Gamma;
use crate::scene::image::AlphaUse;
use crate::scene::{Material, Texture};
use crate::shading::points::{Needs, SurfacePoints};
use crate::shading::texture::{Rgbas, Sampler, bump_mapped_normal, normal_mapped_normal};
use crate::simd::*;
use std::hint::cold_path;

/// What it takes to tilt a normal: the normal itself, the tangent, and the derivatives of the position.
pub(super) const FOR_TILTING: Needs = Needs { geometry: true, tangent: true, local: true, ..Needs::NOTHING };

/// The sampler of the texture in one of a material's places, if there is one.
pub(super) fn sampler_of(texture: &Option<Texture>, gamma: Gamma, alpha_use: AlphaUse) -> Option<Sampler> {
    Some(Sampler::new(texture.as_ref()?, gamma, alpha_use))
}

/// All the textures of one material. The default has none.
#[derive(Clone, Default)]
pub(crate) struct MaterialTextures {
    /// The main texture, which colours the body of the surface.
    pub color: Option<Sampler>,
    /// The main texture covers the surface where it is opaque, and does not multiply it.
    pub(super) is_decal: bool,
    /// Most materials have none of these, and then skip them all at once.
    maps: Option<Box<Maps>>,
}

/// The textures that vary something other than the surface's main colour.
#[derive(Clone)]
struct Maps {
    /// It multiplies the highlights.
    specular: Option<Sampler>,
    /// It multiplies the light that the surface gives off.
    emission: Option<Sampler>,
    /// It takes the surface away where it is dark, or where its alpha is low.
    opacity: Option<Sampler>,
    /// It holds heights, whose slopes tilt the normal.
    bump: Option<Sampler>,
    /// It holds the tilted normal itself.
    normal: Option<Sampler>,
}

/// What the textures say at sixteen points. One that is missing says white.
#[derive(Clone, Copy)]
pub(super) struct Texels<S: Simd> {
    /// The colour and the alpha of the main texture.
    pub main: Rgbas<S>,
    /// The values of the maps, if the material has any.
    pub maps: Option<MapTexels<S>>,
}

/// The factors that three of the [`Maps`] give. The other two change the normals, and leave nothing here.
#[derive(Clone, Copy)]
pub(super) struct MapTexels<S: Simd> {
    pub specular: Vec3s<S>,
    pub emission: Vec3s<S>,
    pub opacity: F32s<S>,
}

impl MaterialTextures {
    /// Makes a sampler for each texture that the material has.
    pub(super) fn new(material: &Material, gamma: Gamma) -> Self {
        // Colours are decoded by the scene's gamma. Opacities, heights and normals are plain numbers.
        // In glTF's model, the alpha of a map of emission or of normals means nothing.
        let alpha_of_maps = if material.is_metallic_roughness() { AlphaUse::Ignored } else { AlphaUse::Coverage };
        let of_colors = |texture: &Option<Texture>| sampler_of(texture, gamma, alpha_of_maps);
        let of_numbers = |texture: &Option<Texture>| sampler_of(texture, Gamma::None, alpha_of_maps);
        let maps = Maps {
            specular: of_colors(&material.specular_map),
            emission: of_colors(&material.emission_map),
            opacity: sampler_of(&material.opacity_map, Gamma::None, AlphaUse::Coverage),
            bump: of_numbers(&material.bump_map),
            normal: of_numbers(&material.normal_map),
        };
        let has_maps = maps.all().next().is_some();

        // With a cutoff of 0 the main texture's alpha takes nothing away, so the colour under it must count in full.
        let is_decal = material.has_decal();
        let is_opaque = material.alpha_cutoff == Some(0.0) && !is_decal;
        Self {
            color: sampler_of(&material.texture, gamma, if is_opaque { AlphaUse::Ignored } else { AlphaUse::Coverage }),
            is_decal,
            maps: if has_maps { Some(Box::new(maps)) } else { None },
        }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.color.is_none() && self.maps.is_none()
    }

    /// What the textures read of a point.
    pub(super) fn needs(&self) -> Needs {
        let mut needs = self.color.as_ref().map_or(Needs::NOTHING, Sampler::needs);
        if let Some(maps) = &self.maps {
            for map in maps.all() {
                needs = needs | map.needs();
            }
            if maps.bump.is_some() || maps.normal.is_some() {
                needs = needs | Needs { tangent: maps.normal.is_some(), ..FOR_TILTING };
            }
        }
        needs
    }

    /// Whether some texture can take a part of the surface away.
    pub(super) fn cut_holes(&self) -> bool {
        let has_opacity_map = self.maps.as_ref().is_some_and(|maps| maps.opacity.is_some());
        let has_alpha = self.color.as_ref().is_some_and(Sampler::has_alpha);
        has_opacity_map || (has_alpha && !self.is_decal)
    }

    /// Reads the textures in the lanes of `mask`, and lets the bump and normal maps tilt the normals there.
    #[inline(always)]
    pub(super) fn read<S: Simd>(&self, mask: Mask<S>, points: &mut SurfacePoints<S>) -> Texels<S> {
        let simd = mask.token();
        let mut texels = Texels { main: Rgbas::opaque(Vec3s::one(simd)), maps: None };
        if let Some(texture) = &self.color {
            texels.main = texture.sample(mask, points);
        }
        if let Some(maps) = &self.maps {
            cold_path();
            texels.maps = Some(maps.read(simd, mask, points));
        }
        texels
    }

    /// The share of each point that the textures leave in place. A decal's alpha says only where the decal is, and
    /// takes nothing away.
    #[inline(always)]
    pub(super) fn alpha<S: Simd>(&self, texels: &Texels<S>) -> F32s<S> {
        let mut alpha = if self.is_decal { splat(texels.main.alpha.simd, 1.0) } else { texels.main.alpha };
        if let Some(maps) = &texels.maps {
            alpha *= maps.opacity;
        }
        alpha
    }
}

impl Maps {
    /// Those of the five maps that the material has.
    fn all(&self) -> impl Iterator<Item = &Sampler> {
        [&self.specular, &self.emission, &self.opacity, &self.bump, &self.normal].into_iter().flatten()
    }

    /// Reads the maps at the points. Those of bumps and normals change the points' normals in place.
    #[simd]
    fn read<S: Simd>(&self, simd: S, mask: Mask<S>, points: &mut SurfacePoints<S>) -> MapTexels<S> {
        let mut texels =
            MapTexels { specular: Vec3s::one(simd), emission: Vec3s::one(simd), opacity: splat(simd, 1.0) };
        if let Some(map) = &self.specular {
            texels.specular = map.sample(mask, points).color;
        }
        if let Some(map) = &self.emission {
            texels.emission = map.sample(mask, points).color;
        }
        if let Some(map) = &self.opacity {
            // In a picture with no alpha, the green channel stands for the brightness.
            let texel = map.sample(mask, points);
            texels.opacity = if map.has_alpha() { texel.alpha } else { texel.color.y };
        }

        if let Some(map) = &self.bump {
            points.normal = select(mask, bump_mapped_normal(simd, map, mask, points), points.normal);
        }
        if let Some(map) = &self.normal {
            points.normal = select(mask, normal_mapped_normal(simd, map, mask, points), points.normal);
        }
        texels
    }
}
