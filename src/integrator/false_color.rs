//! False colours by rays: depth, normals and the rest, for the surfaces that the camera's own rays meet.
//!
//! No ray bounces or bends. Each goes straight on through what is not opaque, as the rasterizer's layers do.
//!
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.

use super::view::{FAINT, TracedView};
use crate::film::SampleBlock;
use crate::ray::Hits;
use crate::scene::options::{Channel, Cull};
use crate::shading::material::{DirectLight, Viewing};
use crate::shading::texture::Rgbas;
use crate::shading::{FalseColor, Shaded, SurfacePoints, overdraw_colors, triangle_color};
use crate::simd::*;

/// A ray is followed through no more surfaces than this.
const MAX_SURFACES: usize = 128;

/// The integrator that shows a false colour in place of the light.
pub(crate) struct FalseColorTracer<'a> {
    pub view: TracedView<'a>,
    /// What it shows.
    pub false_color: FalseColor,
    /// Which faces the rays ignore, by the side from which they meet them.
    pub cull: Cull,
}

impl FalseColorTracer<'_> {
    /// The colours at sixteen points of the screen. The surfaces along each ray are laid over each other from the
    /// front, each dimmed by the *transmittance* of those before it.
    #[simd]
    pub fn trace_block<S: Simd>(&self, simd: S, screen: Vec2s<S>) -> SampleBlock<S> {
        let view = &self.view;
        let rays = view.camera_rays(screen).cut_by(view.camera.section);
        let to_viewer = -rays.direction.normalize();
        let counts_surfaces = self.false_color.channel == Channel::Overdraw;
        let one = splat(simd, 1.0);

        let mut points = SurfacePoints::new(simd);
        let mut samples = SampleBlock::of_light(Rgbas::opaque(Vec3s::zero(simd)));
        let mut transmittance = one;
        let mut surface_count = splat(simd, 0.0);
        let mut mask = first_lanes(simd, LANES);
        let mut passed = Hits::nothing_passed(simd);

        for _ in 0..MAX_SURFACES {
            // Find the next surface. A hit's rank is its place in the order along the ray, and `passed` is the last
            // one's.
            let hits = view.scene.closest_hits_beyond(simd, &rays, passed, mask);
            mask &= hits.found();
            if !mask.any_true() {
                break;
            }
            passed = hits.rank;

            // Fill in `points` for the hits. The spread is how far apart neighbouring rays are there, for filtering
            // textures. The interaction has the rest: each hit's material, and the side from which it is met.
            let interaction = view.interact(&rays, &hits, mask, &view.camera_spread(hits.t), &mut points);

            // Shade the surface, material by material and with no shadows, only to get the opacity and to tilt the
            // normals. The false colour then takes the light's place. The ground's grid is left out.
            let mut shaded = Shaded::nothing(simd);
            let mut remaining = interaction.not_culled(self.cull);
            while let Some(group) = take_lanes_alike(&mut remaining, interaction.material) {
                let material = view.material_of(&interaction, group.lane);
                if material.is_ground() {
                    continue;
                }
                let viewing = Viewing { mask: group.mask, to_viewer, reversed: group.mask & interaction.is_reversed };
                let mut own = material.shade(view.lighting, &mut points, &viewing, DirectLight::through(&[]));
                own.color = match self.false_color.channel {
                    Channel::Triangle => self.triangle_colors(&hits, group.mask),
                    _ => self.false_color.of_points(simd, material, &points),
                };
                shaded = select(group.mask, own, shaded);
                surface_count += masked(group.mask, one);
            }

            // Add the surface to the samples, by its alpha: the share of what is behind that it hides. Outlines go
            // round the first surface that is nearly opaque.
            samples.light.color = samples.light.color + (shaded.color * (shaded.alpha() * transmittance)).masked(mask);
            let is_first_solid = mask & !samples.have_surface() & SampleBlock::are_solid(&shaded);
            samples.set_surface(is_first_solid, points.position, points.normal);
            transmittance *= one_minus(shaded.alpha());

            // A ray ends when almost nothing more could show, unless the hidden surfaces are to be counted too.
            if !counts_surfaces {
                mask &= transmittance.simd_gt(FAINT);
            }
        }

        // The background shows by the transmittance that is left.
        let background = view.seen_behind(first_lanes(simd, LANES), -to_viewer, screen);
        samples.light = if counts_surfaces {
            overdraw_colors(surface_count, background)
        } else {
            let color = background.color.mul_add(transmittance, samples.light.color);
            Rgbas { color, alpha: lerp(one, background.alpha, transmittance) }
        };
        samples
    }

    /// A colour for the triangle that each ray of `mask` has hit. An exact solid has no triangles, and is all of one
    /// colour.
    #[inline(always)]
    fn triangle_colors<S: Simd>(&self, hits: &Hits<S>, mask: Mask<S>) -> Vec3s<S> {
        let mut color = Vec3s::zero(mask.token());
        for lane in lanes(mask) {
            let own = triangle_color(self.view.scene.number_hit(hits, lane), hits.triangle_of(lane));
            [color.x[lane], color.y[lane], color.z[lane]] = own.into();
        }
        color
    }
}
