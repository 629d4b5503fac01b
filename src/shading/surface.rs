//! A material ready for shading, and what its textures make of the light.

use super::environment::EnvironmentMap;
use super::{Fragments, Lighting, Lit, Needs, Sampler};
use crate::color::Gamma;
use crate::scene::material::TextureMode;
use crate::scene::{Material, Texture};
use crate::simd::*;
use glam::Vec3;
use std::sync::Arc;

#[derive(Clone, Default)]
pub(crate) struct Surface {
    pub diffuse: Vec3,
    pub ambient: Vec3,
    pub specular: Vec3,
    pub shininess: f32,
    pub shiny: bool,
    /// Below this cosine the highlight is too faint to change a pixel.
    pub lobe_floor: f32,
    /// The emission, unless it is left for the emission map.
    pub glow: Vec3,
    emission: Vec3,
    pub opacity: f32,
    /// Multiplies alpha, and so unlike `opacity` also fades the highlights.
    pub coverage: f32,
    pub alpha_cutoff: Option<f32>,
    pub reflect: f32,
    pub ior: f32,
    pub fresnel: bool,
    pub unlit: bool,
    pub texture: Option<Sampler>,
    decal: bool,
    /// Specular, emission, opacity, bump and normal.
    maps: [Option<Sampler>; 5],
    has_maps: bool,
    /// Takes the place of the scene's environment.
    pub captured: Option<Arc<EnvironmentMap>>,
    /// If this is the ground: its half width, in squares.
    pub ground: Option<f32>,
    pub needs: Needs,
    /// Something may show through it.
    pub translucent: bool,
}

/// What the textures say at sixteen points.
#[derive(Clone, Copy)]
pub(crate) struct Detail<S: Simd> {
    pub texel: Vec3s<S>,
    pub texel_alpha: F32s<S>,
    /// The specular, emission and opacity maps.
    maps: Option<[Vec3s<S>; 3]>,
}

/// The pixel is `coverage · (color + (1 − opacity) · behind) + (1 − coverage) · behind`.
#[derive(Clone, Copy)]
pub(crate) struct Shaded<S: Simd> {
    pub color: Vec3s<S>,
    pub coverage: F32s<S>,
    pub opacity: F32s<S>,
}

impl<S: Simd> Shaded<S> {
    #[inline(always)]
    pub fn opaque(color: Vec3s<S>) -> Self {
        let one = splat(color.x.simd, 1.0);
        Self { color, coverage: one, opacity: one }
    }

    #[inline(always)]
    pub fn or(self, mask: Mask<S>, other: Self) -> Self {
        let (coverage, opacity) =
            (mask.select(self.coverage, other.coverage), mask.select(self.opacity, other.opacity));
        Self { color: self.color.or(mask, other.color), coverage, opacity }
    }
}

impl Surface {
    pub fn new(material: &Material, gamma: Gamma) -> Self {
        let (diffuse, specular, emission) =
            (material.diffuse(gamma), material.specular.linear(gamma), material.emission.linear(gamma));
        let sampler = |texture: &Option<Texture>, gamma| texture.as_ref().map(|texture| Sampler::new(texture, gamma));
        let texture = sampler(&material.texture, gamma);
        let maps = [
            sampler(&material.specular_map, gamma),
            sampler(&material.emission_map, gamma),
            sampler(&material.opacity_map, Gamma::None),
            sampler(&material.bump_map, Gamma::None),
            sampler(&material.normal_map, Gamma::None),
        ];
        let bent = maps[3].is_some() || maps[4].is_some();
        let any = |by_uv: bool| maps.iter().chain([&texture]).flatten().any(|sampler| sampler.reads_uv() == by_uv);
        let needs = Needs { geometry: bent, uv: any(true), space: bent || any(false) };
        let decal = material.texture.as_ref().is_some_and(|texture| texture.mode == TextureMode::Decal);
        let has_holes = maps[2].is_some() || !decal && texture.as_ref().is_some_and(Sampler::has_alpha);
        Self {
            diffuse,
            ambient: material.ambient.map_or(diffuse, |ambient| ambient.linear(gamma)),
            specular,
            shininess: material.shininess as f32,
            shiny: specular != Vec3::ZERO,
            lobe_floor: if material.shininess > 0.0 { 2f64.powf(-14.0 / material.shininess) as f32 } else { f32::MIN },
            glow: if maps[1].is_some() { Vec3::ZERO } else { emission },
            emission,
            opacity: material.opacity as f32,
            coverage: 1.0,
            alpha_cutoff: material.alpha_cutoff.map(|cutoff| cutoff as f32),
            reflect: material.reflect as f32,
            ior: material.ior as f32,
            fresnel: material.fresnel,
            unlit: material.unlit,
            needs,
            translucent: material.opacity < 1.0 || has_holes && material.alpha_cutoff != Some(0.0),
            has_maps: maps.iter().any(Option::is_some),
            texture,
            decal,
            maps,
            captured: None,
            ground: None,
        }
    }

    /// `reach` is the ground's half width, in squares.
    pub fn make_ground(&mut self, reach: f32) {
        (self.ground, self.translucent, self.needs) =
            (Some(reach), true, Needs { geometry: true, uv: false, space: true });
    }

    pub fn reflects(&self) -> bool {
        self.reflect > 0.0 || self.fresnel
    }

    /// Reads the textures, and lets the bump and normal maps tilt the normals in the lanes of `mask`.
    #[inline(always)]
    pub fn detail<S: Simd>(&self, mask: Mask<S>, fragments: &mut Fragments<S>) -> Detail<S> {
        let (simd, white) = (mask.token(), Vec3s::splat(mask.token(), Vec3::ONE));
        let (texel, texel_alpha) =
            if let Some(texture) = &self.texture { texture.sample(simd, mask, fragments) } else { (white, white.x) };
        Detail {
            texel,
            texel_alpha,
            maps: if self.has_maps { Some(read_maps(simd, &self.maps, mask, fragments)) } else { None },
        }
    }

    /// How much of each point is there at all.
    #[inline(always)]
    pub fn coverage<S: Simd>(&self, vertex_alpha: F32s<S>, detail: &Detail<S>) -> F32s<S> {
        let mut alpha = vertex_alpha * self.coverage;
        if !self.decal {
            alpha *= detail.texel_alpha;
        }
        if let Some([.., opacity]) = &detail.maps {
            alpha *= opacity.x;
        }
        self.alpha_cutoff.map_or(
            alpha,
            #[inline(always)]
            |cutoff| only(alpha.simd_ge(cutoff), splat(alpha.simd, 1.0)),
        )
    }

    /// body · texel + shine.
    #[inline(always)]
    pub fn combine<S: Simd>(&self, lit: Lit<S>, vertex_alpha: F32s<S>, detail: &Detail<S>) -> Shaded<S> {
        let Lit { mut body, mut shine } = lit;
        body = if self.decal { body.lerp(detail.texel, detail.texel_alpha) } else { body * detail.texel };
        if let Some([specular, emission, _]) = detail.maps {
            shine = shine * specular;
            body = body + emission * (self.emission - self.glow);
        }
        let opacity = splat(vertex_alpha.simd, self.opacity);
        Shaded { color: body.mul_add(opacity, shine), coverage: self.coverage(vertex_alpha, detail), opacity }
    }

    /// The share of the mirror image that is added, and the share that Fresnel's equations send there.
    /// `ratio` is the index of refraction that the ray leaves over the one that it meets.
    #[inline(always)]
    pub fn reflectance<S: Simd>(&self, cosine: F32s<S>, ratio: F32s<S>) -> (F32s<S>, F32s<S>) {
        let mut fresnel = splat(cosine.simd, 0.0);
        if self.fresnel {
            let refracted = (ratio * ratio).mul_add(cosine.mul_sub(cosine, 1.0), 1.0).max(0.0).sqrt();
            let across = (ratio * cosine - refracted) / (ratio * cosine + refracted).max(1e-9);
            let along = (cosine - ratio * refracted) / (cosine + ratio * refracted).max(1e-9);
            fresnel = (across * across + along * along) * 0.5;
        }
        (fresnel.mul_add(1.0 - self.reflect, self.reflect), fresnel)
    }

    /// Adds the environment's mirror image, as the rasterizer's stand-in for a reflected ray.
    #[inline(always)]
    pub fn mirror<S: Simd>(
        &self,
        lighting: &Lighting,
        mask: Mask<S>,
        [normal, view]: [Vec3s<S>; 2],
        shaded: &mut Shaded<S>,
    ) {
        if let Some(environment) = self.captured.as_ref().or(lighting.environment.as_ref()) {
            let simd = mask.token();
            let (share, fresnel) = self.reflectance(saturate(normal.dot(view)), splat(simd, 1.0 / self.ior));
            shaded.color = environment.radiance(simd, mask, (-view).reflect(normal)).mul_add(share, shaded.color);
            shaded.opacity = lerp(shaded.opacity, splat(simd, 1.0), fresnel);
        }
    }
}

#[simd]
fn read_maps<S: Simd>(
    simd: S,
    maps: &[Option<Sampler>; 5],
    mask: Mask<S>,
    fragments: &mut Fragments<S>,
) -> [Vec3s<S>; 3] {
    let mut values = [Vec3s::splat(simd, Vec3::ONE); 3];
    for (index, value) in values.iter_mut().enumerate() {
        if let Some(map) = &maps[index] {
            let (color, alpha) = map.sample(simd, mask, fragments);
            *value = if index < 2 { color } else { Vec3s::grey(if map.has_alpha() { alpha } else { color.y }) };
        }
    }
    if let Some(bump) = &maps[3] {
        fragments.normal = bump.bumped_normal(simd, mask, fragments).or(mask, fragments.normal);
    }
    if let Some(normals) = &maps[4] {
        fragments.normal = normals.mapped_normal(simd, mask, fragments).or(mask, fragments.normal);
    }
    values
}
