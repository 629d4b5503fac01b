//! Shadow rays: hard from a point, soft from a light with a radius, and tinted by what they pass through.

use super::mesh::basis;
use super::ray::Rays;
use super::surface::{Contact, contact};
use super::{Branch, FAINT, RayKind, Tracer};
use crate::shading::Fragments;
use crate::simd::*;
use glam::Vec3;

/// Light that has passed this many surfaces is taken to get through the rest.
const SURFACES: usize = 64;

/// Leaves in `passed`, for each lamp, the share of its light that reaches the points; or nothing, with no shadows.
#[simd]
pub(super) fn towards_lamps<S: Simd>(
    simd: S,
    tracer: &Tracer,
    (contact, mask): (&Contact<S>, Mask<S>),
    fragments: &Fragments<S>,
    centers: Vec2s<S>,
    passed: &mut Vec<Vec3s<S>>,
) {
    passed.clear();
    if !tracer.lighting.lamps.iter().any(|lamp| lamp.casts_shadows) {
        return;
    }
    // Jimenez's interleaved gradient noise turns the pattern of rays from one sample to the next.
    let turn = (centers.x.mul_add(0.067_110_56, centers.y * 0.005_837_15).fract() * 52.982_918).fract();
    let normal = (-fragments.normal).or(contact.reversed, fragments.normal);
    for lamp in &tracer.lighting.lamps {
        let incident = lamp.incident(fragments.position);
        let facing = mask & normal.dot(incident.direction).simd_gt(0.0) & incident.share.simd_gt(0.0);
        if !lamp.casts_shadows || !facing.any_true() {
            passed.push(Vec3s::grey(splat(simd, f32::from(!lamp.casts_shadows))));
            continue;
        }
        let (count, mut sum) = (if lamp.radius > 0.0 { tracer.shadow_rays } else { 1 }, Vec3s::zero(simd));
        for index in 0..count {
            let mut rays =
                Rays { far: incident.distance, ..contact.leave(fragments.position, incident.direction, 1.0) };
            if lamp.radius > 0.0 {
                // Vogel's spiral spreads the rays evenly over the light's disc.
                let ([across, up], angle) = (basis(incident.direction), turn + index as f32 * 0.381_966);
                let spread = (((turn * 7.0).fract() + index as f32) / count as f32).sqrt() * lamp.radius;
                let spread = if lamp.position.w == 0.0 { spread } else { spread / incident.distance };
                rays.direction = across
                    .mul_add(spread * sin_turns(angle), up.mul_add(spread * sin_turns(angle + 0.25), rays.direction))
                    .normalize();
            }
            let rays = rays.cut(tracer.lens.section);
            let (blocked, dimmed) = tracer.hierarchy.obstacles(simd, &rays, facing);
            let through = if dimmed.any_true() {
                transmittance(simd, tracer, rays, dimmed)
            } else {
                Vec3s::splat(simd, Vec3::ONE)
            };
            sum = sum + through.only(facing & !blocked);
        }
        passed.push(sum * splat(simd, 1.0 / count as f32));
    }
}

/// Each surface on the way lets through what is not opaque, in its own hue. Light is not bent.
#[simd]
fn transmittance<S: Simd>(simd: S, tracer: &Tracer, rays: Rays<S>, mask: Mask<S>) -> Vec3s<S> {
    let (one, mut fragments) = (splat(simd, 1.0), Fragments::new(simd));
    let mut branch = Branch {
        rays,
        mask,
        weight: one,
        travelled: splat(simd, 0.0),
        bounces: 1,
        kind: RayKind::Transmitted,
        mirrored: false,
        parent: None,
    };
    let mut through = Vec3s::grey(one);
    for _ in 0..SURFACES {
        let hits = tracer.hierarchy.closest(simd, &branch.rays, branch.mask);
        branch.mask &= hits.object.simd_ge(0) & through.max_element().simd_gt(FAINT);
        if !branch.mask.any_true() {
            break;
        }
        let contact = contact(simd, tracer, &branch, (&hits, branch.mask), &mut fragments);
        let mut remaining = branch.mask;
        while let Some((lane, alike)) = take_alike(&mut remaining, contact.material) {
            let surface = &tracer.surfaces[contact.material[lane] as usize];
            let detail = surface.detail(alike, &mut fragments);
            let albedo = detail.texel * fragments.color * surface.diffuse + Vec3::splat(1e-6);
            let tint = albedo * (splat(simd, 1.0 - surface.opacity) / albedo.max_element());
            let coverage =
                if surface.ground.is_some() { splat(simd, 0.0) } else { surface.coverage(fragments.alpha, &detail) };
            through = through.lerp(through * tint, coverage).or(alike, through);
        }
        branch.rays.near = hits.t + contact.margin;
    }
    through
}
