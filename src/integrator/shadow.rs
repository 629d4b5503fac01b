//! Shadow rays: a point is lit only as far as the way from it to the light is clear.
//!
//! A light with a radius is hidden only in part from some points, which gives a soft edge, the *penumbra*. Several
//! rays go to different places on such a light, and their results are averaged.
//!
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.

use super::spiral::spiral_point;
use super::view::{FAINT, TracedView};
use crate::ray::{Hits, Rays, SurfaceInteraction};
use crate::shading::SurfacePoints;
use crate::shading::light::{IncidentLight, PreparedLight};
use crate::simd::*;

/// Light that has passed this many surfaces is taken to get through the rest.
const MAX_SURFACES: usize = 64;

/// The points that shadow rays start from.
pub(super) struct ShadowedPoints<'a, S: Simd> {
    pub interaction: &'a SurfaceInteraction<S>,
    /// The lanes that count.
    pub mask: Mask<S>,
    /// The shading normal, on the side that is seen.
    pub normal: Vec3s<S>,
    /// Where the samples are on the screen, which varies the rays from one to the next.
    pub screen: Vec2s<S>,
}

/// Leaves in `transmittances`, for each light, the share of its red, green and blue that reaches the points. If no
/// light casts shadows, it is left empty. A light with a radius gets `soft_rays` rays. At a point that faces away from
/// a light that casts shadows, the share is 0.
#[simd]
pub(super) fn trace_shadow_rays<S: Simd>(
    simd: S,
    view: &TracedView,
    from: &ShadowedPoints<S>,
    soft_rays: u32,
    transmittances: &mut Vec<Vec3s<S>>,
) {
    transmittances.clear();
    let lights = &view.lighting.lights;
    if !lights.iter().any(|light| light.casts_shadows) {
        return;
    }

    for light in lights {
        if !light.casts_shadows {
            transmittances.push(Vec3s::one(simd));
            continue;
        }

        // A point that faces away, or is outside a spot's cone, is dark whatever is in the way. The falloff is the
        // share of the light that distance and the cone leave.
        let incident = light.incident_at(from.interaction.position);
        let mask = from.mask & from.normal.dot(incident.direction).simd_gt(0.0) & incident.falloff.simd_gt(0.0);

        // Average the rays, which go only as far as the light. What a section has cut away casts no shadow. Each ray
        // starts just clear of its surface, so as not to hit that again.
        let count = if light.radius > 0.0 { soft_rays } else { 1 };
        let mut sum = Vec3s::zero(simd);
        if mask.any_true() {
            for index in 0..count {
                let direction = if light.radius > 0.0 {
                    towards_disc(light, &incident, spiral_point(from.screen, index, count))
                } else {
                    incident.direction
                };
                let rays = Rays { far: incident.distance, ..from.interaction.spawn_in_front(direction) };
                sum = sum + transmittance(view, &rays.cut_by(view.camera.section), mask);
            }
        }
        transmittances.push(sum * splat(simd, 1.0 / count as f32));
    }
}

/// The direction to a point on the light's disc, which is given as [`spiral_point`] gives it.
#[inline(always)]
fn towards_disc<S: Simd>(light: &PreparedLight, incident: &IncidentLight<S>, point: Vec2s<S>) -> Vec3s<S> {
    // Find the tangent of the point's angle from the light's centre. Area grows as the square of the radius, hence the
    // root.
    let angle = point.x;
    let tangent = point.y.sqrt() * light.angular_radius(incident);

    // Tilt the direction to the centre by that much. A cosine is the sine a quarter of a turn on.
    let [across, up] = incident.direction.orthonormal_basis();
    let sine = sin_turns(angle);
    let cosine = sin_turns(angle + 0.25);
    across.mul_add(tangent * sine, up.mul_add(tangent * cosine, incident.direction)).normalize()
}

/// The share of red, green and blue that gets along each ray of `mask`. It is 0 in the other lanes.
#[inline(always)]
fn transmittance<S: Simd>(view: &TracedView, rays: &Rays<S>, mask: Mask<S>) -> Vec3s<S> {
    let simd = mask.token();
    // The quick test settles most rays. Only those that meet something translucent have to be shaded on their way.
    let occlusion = view.scene.occlusion(simd, rays, mask);
    let through = if occlusion.is_dimmed.any_true() {
        through_translucent_surfaces(simd, view, rays, occlusion.is_dimmed)
    } else {
        Vec3s::one(simd)
    };
    through.masked(mask & !occlusion.is_blocked)
}

/// The share of red, green and blue that gets along each ray of `mask`, and 1 in the other lanes. It follows the rays
/// from surface to surface, and multiplies what each lets through. The light is not bent.
#[simd]
fn through_translucent_surfaces<S: Simd>(simd: S, view: &TracedView, rays: &Rays<S>, mut mask: Mask<S>) -> Vec3s<S> {
    let mut points = SurfacePoints::new(simd);
    let mut through = Vec3s::one(simd);
    let mut passed_rank = Hits::nothing_passed(simd);
    for _ in 0..MAX_SURFACES {
        // Find the next surface. A hit's rank is its place in the order along the ray. A ray is finished when there is
        // none, or when almost no light is left.
        let hits = view.scene.closest_hits_beyond(simd, rays, passed_rank, mask);
        mask &= hits.found() & through.max_element().simd_gt(FAINT);
        if !mask.any_true() {
            break;
        }

        // Fill in `points` for the hits, and ask each material what it lets through there. The spread is an estimate of
        // how far apart neighbouring rays are, for filtering textures.
        let interaction = view.interact(rays, &hits, mask, &view.bounced_spread(rays, hits.t), &mut points);
        let mut remaining = mask;
        while let Some(group) = take_lanes_alike(&mut remaining, interaction.material) {
            let material = view.material_of(&interaction, group.lane);
            let mut passed = material.shadow_transmittance(group.mask, &mut points);

            // A ray that leaves a coloured solid has been absorbed since the last surface, whose rank is about its t.
            if let Some(interior) = material.interior()
                && !interior.is_thin
                && material.casts_shadows
            {
                let inside = masked(interaction.is_leaving, (hits.t - passed_rank.max(0.0)).max(0.0));
                passed = passed * interior.transmittance(inside);
            }
            through = select(group.mask, through * passed, through);
        }
        passed_rank = hits.rank;
    }
    through
}
