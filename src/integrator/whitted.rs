//! Whitted's recursive ray tracing.
//!
//! ```text
//! eye ──→ ● ──reflected──→ ● ──→ …       Where a ray lands, the surface is lit by the lights that it can see.
//!         │╲                             To that are added the light along the reflected ray and the light
//!         │ ╲ refracted                  along the refracted one, each found in the same way.
//!         ☼   ● ──→ …
//! ```
//!
//! The sum is linear, so the recursion can be unrolled. Each ray carries a *weight*, the product of the shares along
//! the way from the eye, and adds its own light times that. Rays wait their turn in a list, so depth costs no stack.
//!
//! Rays go in *packets* of sixteen, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them
//! count. The camera's packet goes through a *block* of 4×4 samples.
//!
//! Turner Whitted, "An Improved Illumination Model for Shaded Display", Communications of the ACM 23(6), 1980.

use super::glossy::{GlossyHits, PathVertex};
use super::path::{Lobe, PathState};
use super::record::{RayKind, RayRecord};
use super::shadow::{ShadowedPoints, trace_shadow_rays};
use super::view::TracedView;
use crate::film::SampleBlock;
use crate::ray::{Hits, SurfaceInteraction};
use crate::scene::options::Cull;
use crate::shading::material::{DirectLight, SeeThrough, Viewing, refract};
use crate::shading::texture::Rgbas;
use crate::shading::{Shaded, ShadingTerms, SurfacePoints};
use crate::simd::*;
use glam::Vec3;
use std::hint::cold_path;

/// The most packets that one block may lead to. Only materials that give out more light than they get come near it.
const MAX_PACKETS: usize = 2048;

/// The recursive ray tracer, for one view.
pub(crate) struct Whitted<'a> {
    pub view: TracedView<'a>,
    /// How many bounces may follow the first hit.
    pub max_bounces: u32,
    /// Which faces are ignored, by the side from which they are met. It applies only to the camera's own rays.
    pub cull: Cull,
    /// The backs of faces show this colour, unlit, unless they are clear. That makes a solid that is cut open look
    /// filled.
    pub cap: Option<Vec3>,
    /// How many shadow rays go to a light that has a radius.
    pub soft_shadow_rays: u32,
    /// The most rays that go on from a rough metallic-roughness surface, for each of its lobes.
    pub glossy_rays: u32,
}

/// The light that leaves some hits, and how rays go on from them.
struct Scattering<S: Simd> {
    /// The surface's own light, and how much of what is behind it it hides.
    shaded: Shaded<S>,
    /// The share of the mirror image that is added.
    reflectance: F32s<S>,
    /// The index of refraction that the ray leaves, over the one that it meets.
    eta: F32s<S>,
    /// The length of the way from the camera to the hits.
    distance: F32s<S>,
    /// The fog's transmittance along all of that.
    fog_so_far: F32s<S>,
}

/// Room to work in, which all the packets of a block share.
struct Scratch<S: Simd> {
    /// Where the block's samples are on the screen.
    screen: Vec2s<S>,
    points: SurfacePoints<S>,
    /// For each light, what shadows leave of it at `points`.
    transmittances: Vec<Vec3s<S>>,
    /// The hits on each metallic-roughness material among `points`.
    glossy: Vec<GlossyHits<S>>,
}

impl Whitted<'_> {
    /// The light at sixteen points of the screen.
    #[inline(always)]
    pub fn trace_block<S: Simd>(&self, screen: Vec2s<S>) -> SampleBlock<S> {
        self.trace(screen.x.simd, screen, None)
    }

    /// Every ray that the first of those points leads to, each after its parent.
    #[inline(always)]
    pub fn ray_tree<S: Simd>(&self, screen: Vec2s<S>) -> Vec<RayRecord> {
        let mut records = Vec::new();
        self.trace(screen.x.simd, screen, Some(&mut records));
        records
    }

    /// Follows the camera's rays through sixteen points of the screen, and every ray that they lead to. With `records`,
    /// it follows the first point alone, and notes each ray there.
    #[simd]
    fn trace<S: Simd>(&self, simd: S, screen: Vec2s<S>, mut records: Option<&mut Vec<RayRecord>>) -> SampleBlock<S> {
        let view = &self.view;
        let mut scratch =
            Scratch { screen, points: SurfacePoints::new(simd), transmittances: Vec::new(), glossy: Vec::new() };
        let mut samples = SampleBlock::of_light(Rgbas::opaque(Vec3s::zero(simd)));

        // Most blocks have only the camera's packet, so that is kept out of the list, which then needs no memory.
        let mut waiting = Vec::new();
        let lanes_to_trace = first_lanes(simd, if records.is_some() { 1 } else { LANES });
        let mut first = Some(PathState::from_camera(view.camera_rays(screen), lanes_to_trace));

        for _ in 0..MAX_PACKETS {
            // Take the next packet, and find what it hits in the part of the scene that no section cuts away.
            let Some(mut path) = first.take().or_else(|| waiting.pop()) else { break };
            let rays = path.rays.cut_by(view.camera.section);
            let hits = view.scene.closest_hits_beyond(simd, &rays, path.passed, path.mask);
            if let Some(records) = &mut records {
                records.push(path.record());
                path.parent = Some(records.len() - 1);
            }

            // What escapes sees the background. The alpha starts at 1, and loses what reaches a transparent one.
            let has_escaped = path.mask & !hits.found();
            if has_escaped.any_true() {
                let background = self.background(&path, has_escaped, screen);
                let through = SeeThrough::of(path.weight * one_minus(background.alpha));
                samples.light.color =
                    samples.light.color + (background.color * path.weight + through.tint).masked(has_escaped);
                samples.light.alpha -= masked(has_escaped, through.share);
            }
            let has_hit = path.mask & hits.found();
            if !has_hit.any_true() {
                continue;
            }

            path.absorb(hits.t);

            // The rest is lit where it lands. The spread is how far apart neighbouring rays are there, for filtering
            // textures, and `interact` fills in the scratch's points. A surface's coverage is the share of the sample
            // that it is there for at all, which is 0 in a hole.
            let distance = path.distance + (hits.t * path.rays.direction.length()).abs();
            let spread =
                if path.bounces == 0 { view.camera_spread(hits.t) } else { view.bounced_spread(&path.rays, distance) };
            let interaction = view.interact(&path.rays, &hits, has_hit, &spread, &mut scratch.points);
            let scattering = self.scatter(simd, &path, &interaction, distance, &mut scratch);
            let shaded = &scattering.shaded;
            samples.light.color = samples.light.color + (shaded.color * path.weight * shaded.coverage).masked(has_hit);

            // Outlines are drawn round the first surface that is seen directly and is nearly opaque.
            if path.bounces == 0 {
                let is_first_solid = has_hit & !samples.have_surface() & SampleBlock::are_solid(shaded);
                samples.set_surface(is_first_solid, scratch.points.position, scratch.points.normal);
            }

            // Complete the record, whose ray is in lane 0.
            if let Some(record) = records.as_mut().and_then(|records| records.last_mut()) {
                let material = view.material_of(&interaction, 0);
                let to_viewer = -path.rays.direction.normalize();
                let direct = DirectLight::through(&scratch.transmittances);
                let terms =
                    ShadingTerms::new(simd, view.lighting, material, &scratch.points, to_viewer, direct, shaded);
                record.hit = Some((view.scene.instance_hit(&hits, 0), terms));
            }

            // And it goes on from there.
            self.branch(&path, &hits, &interaction, &scattering, scratch.points.normal, &mut waiting);
            for glossy in &scratch.glossy {
                let vertex = self.vertex(&path, &hits, &interaction, &scattering, screen);
                samples.light.color = samples.light.color + vertex.branch(simd, glossy, &mut waiting);
            }
        }

        samples.light.alpha = saturate(samples.light.alpha);
        samples
    }

    /// The colour and the alpha that rays see when they have left the scene. They see the environment map, if it shows
    /// for them, and otherwise the background's gradient.
    #[inline(always)]
    fn background<S: Simd>(&self, path: &PathState<S>, mask: Mask<S>, screen: Vec2s<S>) -> Rgbas<S> {
        let TracedView { lighting, background, up, .. } = self.view;
        let direction = path.rays.direction.normalize();

        if let Some(lobe) = &path.lobe {
            return self.background_of_lobe(mask.token(), path, lobe, screen);
        }

        // The camera's own rays see what the picture has behind their place on the screen.
        if path.bounces == 0 {
            return self.view.seen_behind(mask, direction, screen);
        }

        // A mirror shows the environment even when the picture's background does not.
        let environment = if path.is_mirrored { &lighting.environment } else { &background.environment };
        if let Some(environment) = environment {
            return Rgbas::opaque(environment.radiance(mask.token(), mask, direction));
        }

        // A ray that has bounced has no place on the screen. It sees the gradient from 0 straight down to 1 straight
        // up. A transparent background stays so through glass, as `at_height` has it, but not in a mirror.
        let height = direction.dot3(up).mul_add(0.5, 0.5);
        if path.is_mirrored { Rgbas::opaque(background.gradient(height)) } else { background.at_height(height) }
    }

    /// The same, for rays that stand for a lobe of a metallic-roughness surface. They see the mean over all of that.
    #[simd]
    fn background_of_lobe<S: Simd>(&self, simd: S, path: &PathState<S>, lobe: &Lobe<S>, screen: Vec2s<S>) -> Rgbas<S> {
        // Such a surface mirrors what lights it, and not the background.
        let TracedView { lighting, background, camera, up, .. } = self.view;
        if lobe.is_reflected {
            let environment = lighting.environment.as_deref();
            return Rgbas::opaque(lighting.glossy_from_all_round(environment, lobe.axis, lobe.roughness));
        }

        // Through its glass they see what they would without it, but blurred. In a Phong mirror that is the
        // environment, or the gradient by their direction. Otherwise it is the background at their own place on the
        // screen.
        let environment = if path.is_mirrored { &lighting.environment } else { &background.environment };
        match environment {
            Some(environment) => Rgbas::opaque(environment.glossy(simd, lobe.axis, lobe.roughness)),
            None if path.is_mirrored => Rgbas::opaque(background.gradient(lobe.axis.dot3(up).mul_add(0.5, 0.5))),
            None if background.transparent => background.at_height(camera.height_on_screen(screen.y)),
            None => Rgbas::opaque(background.gradient(camera.height_on_screen(screen.y))),
        }
    }

    /// Lights the hits, and finds how much each mirrors and bends. `distance` is how far they are from the camera,
    /// along the path.
    #[simd]
    fn scatter<S: Simd>(
        &self,
        simd: S,
        path: &PathState<S>,
        interaction: &SurfaceInteraction<S>,
        distance: F32s<S>,
        scratch: &mut Scratch<S>,
    ) -> Scattering<S> {
        let Scratch { screen, points, transmittances, glossy } = scratch;
        glossy.clear();
        let lighting = self.view.lighting;
        let SurfaceInteraction { is_leaving, is_reversed, .. } = *interaction;
        let to_viewer = -path.rays.direction.normalize();

        // A face that is culled is left as nothing, so the ray goes straight through it.
        let mut remaining = if path.bounces == 0 { interaction.not_culled(self.cull) } else { interaction.mask };
        let mut shaded = Shaded::nothing(simd);
        let mut reflectance = splat(simd, 0.0);
        let mut eta = splat(simd, 1.0);
        let mut takes_fog = no_lanes(simd);
        let mut takes_paint = no_lanes(simd);

        // The shadow rays of all the materials go together, which keeps their packets full. They fill `transmittances`
        // with the share of each light that arrives.
        let normal = select(is_reversed, -points.normal, points.normal);
        let from = ShadowedPoints { interaction, mask: remaining, normal, screen: *screen };
        trace_shadow_rays(simd, &self.view, &from, self.soft_shadow_rays, transmittances);
        let direct = DirectLight::through(transmittances);

        // Shade the hits material by material. One that is one-sided is not there when it is met from behind.
        while let Some(group) = take_lanes_alike(&mut remaining, interaction.material) {
            let material = self.view.material_of(interaction, group.lane);
            let mask = if material.one_sided { group.mask & !is_leaving } else { group.mask };
            let viewing = Viewing { mask, to_viewer, reversed: mask & is_reversed };
            let mut own = if material.is_metallic_roughness() {
                cold_path();
                let (own, onward) =
                    material.shade_for_rays(simd, lighting, points, &viewing, is_leaving, direct.shadows);
                glossy.push(GlossyHits { mask, onward, interior: material.interior().copied() });
                own
            } else {
                material.shade(lighting, points, &viewing, direct)
            };

            // Taking the reflection also makes `own` more opaque, by what Fresnel's equations mirror.
            let own_eta = material.optics.eta(is_leaving);
            let own_reflectance = material.optics.take_reflection(&mut own, points.normal.dot(to_viewer), own_eta);

            shaded = select(mask, own, shaded);
            reflectance = select(mask, own_reflectance, reflectance);
            if !material.is_clear() {
                takes_paint |= mask;
            }
            eta = select(mask, own_eta, eta);
            if material.takes_fog {
                takes_fog |= mask;
            }
        }

        // Paint the backs of faces. The paint mirrors nothing, and holes in them stay holes.
        if let Some(cap) = self.cap {
            let is_capped = is_leaving & takes_paint & shaded.coverage.simd_gt(0.0);
            shaded = select(is_capped, Shaded::opaque(Vec3s::splat(simd, cap)), shaded);
            reflectance = masked(!is_capped, reflectance);
            for hits in glossy.iter_mut() {
                hits.mask &= !is_capped;
            }
        }

        // The fog as far as the last mirror has been counted there, so only the rest of it is counted here. A
        // transmittance is the share of the light that gets through, so the rest is a quotient.
        let mut fog_so_far = path.fog_so_far;
        if let Some(fog) = &lighting.fog {
            let through_fog = if path.bounces == 0 { lighting.distance_to_viewer(points.position) } else { distance };
            fog_so_far = select(takes_fog, fog.transmittance(through_fog).min(fog_so_far), fog_so_far);
            let transmittance = fog_so_far / path.fog_so_far;
            shaded.add_fog(fog.color_towards(-to_viewer), transmittance);
            reflectance *= transmittance;
        }
        Scattering { shaded, reflectance, eta, distance, fog_so_far }
    }

    /// What the rays that go on from metallic-roughness surfaces start from.
    #[inline(always)]
    fn vertex<'b, S: Simd>(
        &'b self,
        path: &'b PathState<S>,
        hits: &Hits<S>,
        interaction: &'b SurfaceInteraction<S>,
        scattering: &Scattering<S>,
        screen: Vec2s<S>,
    ) -> PathVertex<'b, S> {
        PathVertex {
            lighting: self.view.lighting,
            path,
            interaction,
            rank: hits.rank,
            distance: scattering.distance,
            fog_so_far: scattering.fog_so_far,
            share: scattering.shaded.coverage * (scattering.fog_so_far / path.fog_so_far),
            screen,
            most_rays: if path.bounces < self.max_bounces { self.glossy_rays } else { 0 },
        }
    }

    /// Adds to the list those of the reflected, refracted and transmitted rays that matter. `normal` is the shading
    /// normal, on the side that the rays came from.
    #[inline(always)]
    fn branch<S: Simd>(
        &self,
        path: &PathState<S>,
        hits: &Hits<S>,
        interaction: &SurfaceInteraction<S>,
        scattering: &Scattering<S>,
        normal: Vec3s<S>,
        waiting: &mut Vec<PathState<S>>,
    ) {
        let Scattering { shaded, reflectance, eta, distance, fog_so_far } = *scattering;
        let direction = path.rays.direction.normalize();

        // Of the share of the sample that the surface covers, what is not stopped by its opacity gets in. That goes
        // straight on if the index does not change. Otherwise it is refracted; or, if it cannot be, it is all
        // reflected. In that case it is dimmed by the fog, as `reflectance` has been. Where the surface does not cover
        // the sample, as in a hole, the ray goes straight on too.
        let entering = shaded.coverage * one_minus(shaded.opacity);
        let refraction = refract(direction, normal, eta);
        let is_bent = eta.simd_ne(1.0);
        let trapped = masked(is_bent & refraction.is_total_reflection, entering) * (fog_so_far / path.fog_so_far);
        let reflected = shaded.coverage * reflectance + trapped;
        let refracted = masked(is_bent & !refraction.is_total_reflection, entering);
        let transmitted = one_minus(shaded.coverage) + masked(!is_bent, entering);

        // A bounce starts a new ray, just clear of the surface.
        if path.bounces < self.max_bounces {
            let bounced = path.bounced(interaction.mask, distance);
            if let Some(next) = bounced.with_share(Vec3s::grey(reflected)) {
                let rays = interaction.spawn_in_front(direction.reflect(normal));
                waiting.push(PathState { rays, kind: RayKind::Reflected, is_mirrored: true, fog_so_far, ..next });
            }
            if let Some(next) = bounced.with_share(Vec3s::grey(refracted)) {
                let rays = interaction.spawn_behind(refraction.direction);
                waiting.push(PathState { rays, kind: RayKind::Refracted, ..next });
            }
        }

        // Going straight on is no bounce: it is the same ray, which now looks for the next surface.
        if let Some(next) = (PathState { mask: interaction.mask, ..*path }).with_share(Vec3s::grey(transmitted)) {
            waiting.push(PathState { passed: hits.rank, kind: RayKind::Transmitted, ..next });
        }
    }
}
