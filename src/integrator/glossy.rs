//! The rays that go on from a metallic-roughness surface: blurred reflections, and the view through rough glass.
//!
//! A rough surface mirrors not one direction but a *lobe* of them, so several rays are sent, each by way of a
//! microfacet that is chosen at random. That is the idea of Robert L. Cook, Thomas Porter and Loren Carpenter,
//! "Distributed Ray Tracing", SIGGRAPH 1984.
//!
//! A few rays would make a noisy picture of a bright environment. So a ray that leaves the scene does not look in its
//! own direction, but takes the blurred environment of its whole lobe. Where nothing is in the way, the result is then
//! just the rasterizer's, and only the images of other objects have any noise.
//!
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.

use super::path::{Lobe, PathState};
use super::record::RayKind;
use super::spiral::spiral_point;
use super::view::FAINT;
use crate::ray::SurfaceInteraction;
use crate::shading::Lighting;
use crate::shading::material::microfacet::sample_visible_normal;
use crate::shading::material::{Interior, Onward, SpecularLobe, refract};
use crate::simd::*;
use glam::Vec2;

/// A reflection that carries less than this to the camera is not traced, and shows only the environment.
const LEAST_TRACED_WEIGHT: f32 = 0.02;
/// Reflections are traced in full up to this roughness. They are then too blurred to show anything but noise, and give
/// way to the environment by the next.
const ROUGHEST_TRACED: f32 = 0.45;
const SMOOTHEST_UNTRACED: f32 = 0.7;
/// A lobe of this roughness or more gets all the rays that it may have. A narrower one gets fewer, in proportion.
const ROUGHNESS_FOR_ALL_RAYS: f32 = 0.15;
/// A thin wall that blurs less than this lets rays go straight on.
const LEAST_BLUR: f32 = 0.02;

/// Hits on one metallic-roughness material, and how light comes by them.
pub(super) struct GlossyHits<S: Simd> {
    pub mask: Mask<S>,
    pub onward: Onward<S>,
    /// The inside of the material, if it transmits light.
    pub interior: Option<Interior>,
}

/// A vertex of the rays' paths: the place where one packet has met some surfaces, and from which new rays start.
pub(super) struct PathVertex<'a, S: Simd> {
    pub lighting: &'a Lighting,
    /// The packet that has arrived.
    pub path: &'a PathState<S>,
    pub interaction: &'a SurfaceInteraction<S>,
    /// The place of each hit in the order of those along its ray.
    pub rank: F32s<S>,
    /// The length of the way from the camera to the hits, and the share of the light that fog leaves along it.
    pub distance: F32s<S>,
    pub fog_so_far: F32s<S>,
    /// The share of any onward light that counts: what holes in the surface and the last stretch of fog leave.
    pub share: F32s<S>,
    /// Where the samples are on the screen, which varies the rays from one to the next.
    pub screen: Vec2s<S>,
    /// The most rays that one lobe may get. It is 0 if the path may bounce no more.
    pub most_rays: u32,
}

impl<S: Simd> PathVertex<'_, S> {
    /// Adds the rays that go on from some hits to those that are `waiting`. What is not worth a ray is looked up in the
    /// environment, and that light is returned, as it reaches the camera.
    #[simd]
    pub fn branch(&self, simd: S, hits: &GlossyHits<S>, waiting: &mut Vec<PathState<S>>) -> Vec3s<S> {
        let onward = &hits.onward;
        let mut light = self.reflect(simd, hits.mask, &onward.specular, onward.openness, waiting);
        if let Some(coat) = &onward.coat {
            light = light + self.reflect(simd, hits.mask, coat, onward.openness, waiting);
        }
        if let Some(interior) = &hits.interior {
            light = light + self.transmit(simd, hits.mask, onward, interior, waiting);
        }
        light
    }

    /// Does that for one reflection. `openness` is the share of it that ambient occlusion leaves.
    #[simd]
    fn reflect(
        &self,
        simd: S,
        mask: Mask<S>,
        specular: &SpecularLobe<S>,
        openness: F32s<S>,
        waiting: &mut Vec<PathState<S>>,
    ) -> Vec3s<S> {
        let direction = self.path.rays.direction.normalize();
        let lobe = Lobe { axis: specular.axis(-direction), roughness: specular.roughness, is_reflected: true };
        let weight = (self.path.weight * specular.albedo * (openness * self.share)).masked(mask);

        // Decide how much of the reflection is traced, and with how many rays.
        let too_rough = smoothstep((lobe.roughness - ROUGHEST_TRACED) / (SMOOTHEST_UNTRACED - ROUGHEST_TRACED));
        let traced = weight * one_minus(too_rough);
        let is_traced = traced.max_element().simd_gt(LEAST_TRACED_WEIGHT);
        let count = self.ray_count(is_traced, traced, lobe.roughness);

        // The albedo is already the mean of what each facet would reflect, so all the rays get equal shares of it.
        let mut untraced = weight;
        let alpha = lobe.roughness * lobe.roughness;
        for index in 0..count {
            let facet = sample_visible_normal(specular.normal, -direction, alpha, self.random(index, count));
            let reflected = direction.reflect(facet);

            // A facet can mirror a ray into the surface. Its share stays with the environment.
            let mask = is_traced & self.interaction.is_in_front(reflected);
            if mask.any_true() {
                let weight = traced * splat(simd, 1.0 / count as f32);
                untraced = untraced - weight.masked(mask);
                let next = self.bounced(mask, reflected, weight, lobe);
                let strand = self.strand(index, count);
                waiting.push(PathState { kind: RayKind::Reflected, is_mirrored: true, strand, ..next });
            }
        }
        self.seen_in_environment(mask, untraced, &lobe)
    }

    /// Does the same for the light that comes through the surface.
    #[simd]
    fn transmit(
        &self,
        simd: S,
        mut mask: Mask<S>,
        onward: &Onward<S>,
        interior: &Interior,
        waiting: &mut Vec<PathState<S>>,
    ) -> Vec3s<S> {
        let direction = self.path.rays.direction.normalize();
        let SpecularLobe { normal, roughness, .. } = onward.specular;
        let blur = interior.blur(roughness);
        let is_reflected = self.path.lobe.is_some_and(|lobe| lobe.is_reflected);

        // A smooth thin wall does not turn the ray, which goes on to the next surface with no bounce.
        if interior.is_thin {
            let is_smooth = mask & blur.simd_lt(LEAST_BLUR);
            mask &= !is_smooth;
            let lobe = self.path.lobe.or(Some(Lobe { axis: direction, roughness: splat(simd, 0.0), is_reflected }));
            let straight_on =
                PathState { mask: is_smooth, passed: self.rank, fog_so_far: self.fog_so_far, lobe, ..*self.path };
            if let Some(next) = straight_on.with_share(onward.transmitted * self.share) {
                waiting.push(PathState { kind: RayKind::Transmitted, ..next });
            }
        }

        // A ray that has been blurred before stays at least as blurred.
        let eta = select(self.interaction.is_leaving, splat(simd, interior.ior), splat(simd, 1.0 / interior.ior));
        let mut lobe = Lobe {
            axis: if interior.is_thin { direction } else { bend(direction, normal, eta) },
            roughness: blur,
            is_reflected,
        };
        if let Some(earlier) = &self.path.lobe {
            lobe.roughness = lobe.roughness.max(earlier.roughness);
        }

        let weight = (self.path.weight * onward.transmitted * self.share).masked(mask);
        let is_traced = weight.max_element().simd_gt(FAINT);
        let count = self.ray_count(is_traced, weight, blur);
        for index in 0..count {
            let random = self.random(index, count);
            let onwards = if interior.is_thin {
                // What comes through a thin wall is spread as a reflection is. So mirror the ray in a facet, and then
                // in the wall's own plane, which sends it out of the far side.
                direction.reflect(sample_visible_normal(normal, -direction, blur * blur, random)).reflect(normal)
            } else {
                bend(direction, sample_visible_normal(normal, -direction, roughness * roughness, random), eta)
            };
            let next = self.bounced(is_traced, onwards, weight * splat(simd, 1.0 / count as f32), lobe);
            let medium = self.medium_towards(onwards, interior);
            waiting.push(PathState { kind: RayKind::Refracted, strand: self.strand(index, count), medium, ..next });
        }

        // Where no more bounces are allowed, the environment is a better guess than black.
        if count == 0 { self.seen_in_environment(is_traced, weight, &lobe) } else { Vec3s::zero(simd) }
    }

    /// The [medium](PathState::medium) of rays that go on in some directions from a surface with this interior. Those
    /// that are turned back stay in the one that they were in.
    #[inline(always)]
    fn medium_towards(&self, direction: Vec3s<S>, interior: &Interior) -> Option<Vec3s<S>> {
        if interior.is_thin {
            return self.path.medium;
        }
        let simd = direction.x.simd;
        let before = self.path.medium.unwrap_or(Vec3s::zero(simd));
        let beyond = Vec3s::splat(simd, interior.log_transmittance).masked(!self.interaction.is_leaving);
        Some(select(self.interaction.is_in_front(direction), before, beyond))
    }

    /// How many rays a lobe gets in the lanes of `mask`: more for one that is wide, and for one that carries much
    /// light. The lanes go together, so the neediest decides.
    #[inline(always)]
    fn ray_count(&self, mask: Mask<S>, weight: Vec3s<S>, roughness: F32s<S>) -> u32 {
        if self.most_rays == 0 || !mask.any_true() {
            return 0;
        }
        if self.path.strand.is_some() {
            return 1;
        }
        let need = masked(mask, saturate(roughness / ROUGHNESS_FOR_ALL_RAYS) * saturate(weight.max_element()).sqrt());
        let greatest_need = need.iter().copied().fold(0.0, f32::max);
        ((greatest_need * self.most_rays as f32).ceil() as u32).max(1)
    }

    /// Two numbers from 0 to 1, for one of `count` rays.
    #[inline(always)]
    fn random(&self, index: u32, count: u32) -> Vec2s<S> {
        /// Each bounce reads the noise this many samples farther on. Any step that is not whole would do.
        const STEP_PER_BOUNCE: Vec2 = Vec2::new(17.3, 5.7);
        /// The strands of one sample must not all go the same way, so each is shifted by this much more. The multiples
        /// of these two numbers fill the unit square evenly, as those of the golden ratio fill a line.
        const STEP_PER_STRAND: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);

        let point = spiral_point(self.screen + STEP_PER_BOUNCE * (self.path.bounces + 1) as f32, index, count);
        let shifted = point + STEP_PER_STRAND * self.path.strand.unwrap_or(0) as f32;
        Vec2s::new(shifted.x.fract(), shifted.y.fract())
    }

    /// The [strand](PathState::strand) of the path that goes on as one of `count` rays.
    #[inline(always)]
    fn strand(&self, index: u32, count: u32) -> Option<u32> {
        if count > 1 { Some(index) } else { self.path.strand }
    }

    /// The path that goes on in some direction, and stands for a lobe.
    #[inline(always)]
    fn bounced(&self, mask: Mask<S>, direction: Vec3s<S>, weight: Vec3s<S>, lobe: Lobe<S>) -> PathState<S> {
        PathState {
            rays: self.interaction.spawn(direction),
            weight,
            fog_so_far: self.fog_so_far,
            lobe: Some(lobe),
            ..self.path.bounced(mask, self.distance)
        }
    }

    /// The light from all round under a lobe, times a weight, in the lanes of `mask`. It is 0 in the others.
    #[inline(always)]
    fn seen_in_environment(&self, mask: Mask<S>, weight: Vec3s<S>, lobe: &Lobe<S>) -> Vec3s<S> {
        let environment = self.lighting.environment.as_deref();
        (weight * self.lighting.glossy_from_all_round(environment, lobe.axis, lobe.roughness)).masked(mask)
    }
}

/// The direction of a ray after a facet of glass: refracted, or else mirrored if it cannot get through. `eta` is the
/// index of refraction that it leaves, over the one that it meets.
#[inline(always)]
fn bend<S: Simd>(direction: Vec3s<S>, facet: Vec3s<S>, eta: F32s<S>) -> Vec3s<S> {
    let refraction = refract(direction, facet, eta);
    select(refraction.is_total_reflection, direction.reflect(facet), refraction.direction)
}
