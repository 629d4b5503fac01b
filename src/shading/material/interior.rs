//! The inside of a material that transmits light: how it absorbs and blurs, and what the rasterizer shows through it.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::optics::refract;
use super::shaded::{SeeThrough, Shaded};
use crate::color::Gamma;
use crate::scene::Material;
use crate::shading::light::{Backdrop, Lighting};
use crate::shading::points::SurfacePoints;
use crate::simd::*;
use glam::Vec3;

/// The colour after the attenuation distance is held above this, since black has no logarithm.
const DARKEST_ATTENUATION: f32 = 1e-6;
/// The attenuation distance is held above this, since it is divided by.
const LEAST_DISTANCE: f64 = 1e-20;

/// The inside of a material that transmits light.
#[derive(Clone, Copy)]
pub(crate) struct Interior {
    /// Its index of refraction.
    pub ior: f32,
    /// Whether it is only a thin wall. Light then leaves it at once, in the direction in which it came.
    pub is_thin: bool,
    /// log₂ of the share of each channel that is left after a distance of 1.
    pub log_transmittance: Vec3,
}

/// How light comes through sixteen points of a surface, to the viewer.
pub(super) struct Transmission<S: Simd> {
    /// The unit direction to the viewer.
    pub to_viewer: Vec3s<S>,
    /// The share of each channel that the surface lets through.
    pub share: Vec3s<S>,
    pub roughness: F32s<S>,
    /// How thick the solid is there, in its object's own units.
    pub thickness: F32s<S>,
}

/// The Beer–Lambert law: each stretch of the way takes the same share of the light, so what is left after some distance
/// falls exponentially. `log_transmittance` is log₂ of what is left after a distance of 1.
#[inline(always)]
pub(crate) fn beer_lambert<S: Simd>(log_transmittance: Vec3s<S>, distance: F32s<S>) -> Vec3s<S> {
    let exponents = log_transmittance * distance;
    Vec3s::new(exp2(exponents.x), exp2(exponents.y), exp2(exponents.z))
}

impl Interior {
    /// The inside of a material, or `None` if no light gets in.
    pub(super) fn of(material: &Material, gamma: Gamma) -> Option<Self> {
        if material.transmission == 0.0 {
            return None;
        }
        let left = material.attenuation_color.linear(gamma).clamp(Vec3::splat(DARKEST_ATTENUATION), Vec3::ONE);
        Some(Self {
            ior: material.ior() as f32,
            is_thin: material.thickness == Some(0.0),
            log_transmittance: left.map(f32::log2) / material.attenuation_distance.max(LEAST_DISTANCE) as f32,
        })
    }

    /// The share of each channel that is left after some distance inside it.
    #[inline(always)]
    pub fn transmittance<S: Simd>(&self, distance: F32s<S>) -> Vec3s<S> {
        beer_lambert(Vec3s::splat(distance.simd, self.log_transmittance), distance)
    }

    /// How blurred the view through a surface of some roughness is, from 0 to 1. A facet bends light less as the index
    /// nears 1, and from 1.5 up the blur is taken to be as that of a reflection.
    #[inline(always)]
    pub fn blur<S: Simd>(&self, roughness: F32s<S>) -> F32s<S> {
        roughness * (2.0 * (self.ior - 1.0).abs()).min(1.0)
    }

    /// Adds to `shaded` what the rasterizer shows through some `points`: the backdrop, where a bent ray would leave.
    #[simd]
    pub(super) fn add_backdrop<S: Simd>(
        &self,
        simd: S,
        lighting: &Lighting,
        backdrop: &Backdrop,
        points: &SurfacePoints<S>,
        transmission: &Transmission<S>,
        shaded: &mut Shaded<S>,
    ) {
        /// Keeps the length of a step on the surface from being 0, which is divided by.
        const LEAST_STEP: f32 = 1e-30;
        /// Likewise the share that fog leaves. Where it is less, the glass cannot be seen anyway.
        const LEAST_THROUGH_FOG: f32 = 1e-3;

        // The thickness is in the object's own units. One step along the surface, measured in both, gives their scale.
        let scale = points.position_dx.length() / points.local.dx.length().max(LEAST_STEP);
        let thickness = transmission.thickness * scale;

        // Bend the ray as it enters, and follow it for that far.
        let inside = refract(-transmission.to_viewer, points.normal, splat(simd, 1.0 / self.ior)).direction;
        let exit = inside.mul_add(thickness, points.position);
        let mut behind = backdrop.behind(simd, exit, self.blur(transmission.roughness));
        let transmitted = transmission.share * self.transmittance(thickness);

        // The backdrop has the fog between the eye and the glass in it, and the glass is about to get that again. So
        // take it out here.
        if let Some(fog) = &lighting.fog {
            let left = fog.transmittance(lighting.distance_to_viewer(points.position)).max(LEAST_THROUGH_FOG);
            let fog_light = fog.color_towards(-transmission.to_viewer) * (one_minus(left) * behind.alpha);
            behind.color = (behind.color - fog_light) * reciprocal(left);
        }

        // Where the background is transparent, so is the glass.
        let through = SeeThrough::of(transmitted * one_minus(behind.alpha));
        shaded.color = shaded.color + behind.color * transmitted + through.tint;
        shaded.opacity = one_minus(through.share);
    }
}
