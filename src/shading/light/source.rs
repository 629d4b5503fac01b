//! Point, directional and spot lights.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`]. *Render space* is the
//! world, with its origin moved near the scene.

use super::shadow::ShadowMap;
use crate::color::Gamma;
use crate::scene::Light;
use crate::scene::light::LightKind;
use crate::simd::*;
use glam::{DVec3, Vec3, Vec4};
use std::sync::Arc;

/// A directional light's angular radius is cut to this many degrees, so that its tangent is finite.
const WIDEST_SUN: f64 = 80.0;
/// Keeps a point that is at the light itself from dividing by zero.
const LEAST_DISTANCE_SQUARED: f32 = 1e-36;

/// The soft edge of a cone is at least this wide, as a difference of cosines, so that nothing divides by zero.
const LEAST_RAMP: f32 = 1e-6;

/// The cone of a spot light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    /// The unit direction in which it points.
    pub axis: Vec3,
    /// The cosine of the cone's half angle.
    pub cos_cutoff: f32,
    /// Inside the cone, the light falls as the cosine of the angle from the axis to this power.
    pub exponent: f32,
    /// The cosine of the angle at which it starts to fade towards the cone's edge, if that edge is soft.
    pub cos_inner: Option<f32>,
}

/// A light in render space, ready to be evaluated.
#[derive(Clone)]
pub(crate) struct PreparedLight {
    /// It is homogeneous. With w = 0, it is the unit direction towards the light.
    pub position: Vec4,
    /// Its linear colour for diffuse reflection.
    pub diffuse: Vec3,
    /// Its colour for highlights. Only in OpenGL's lights can the two differ.
    pub specular: Vec3,
    /// Only OpenGL's lights have an ambient part.
    pub ambient: Option<Vec3>,
    /// The constant, linear and quadratic terms (a, b, c). At the distance d, the light is divided by a + b d + c d².
    /// `None` stands for (1, 0, 0).
    pub attenuation: Option<Vec3>,
    /// The distance at which it has faded away, if there is one.
    pub range: Option<f32>,
    /// Its cone, if it is a spot light.
    pub spot: Option<Spot>,
    /// The radius for soft shadows. For a directional light, it is the tangent of the angular radius.
    pub radius: f32,
    pub casts_shadows: bool,
    /// The depths that it sees, if its shadows are found from a map and not by rays.
    pub shadow_map: Option<Arc<ShadowMap>>,
}

/// Light on its way to sixteen points.
pub(crate) struct IncidentLight<S: Simd> {
    /// l: the unit direction towards the light.
    pub direction: Vec3s<S>,
    /// How far away the light is. It is infinite for a directional one.
    pub distance: F32s<S>,
    /// k: the share of the light that distance and a spot's cone leave.
    pub falloff: F32s<S>,
}

impl PreparedLight {
    /// Prepares a scene's light, which is in render space already. `gamma` decodes its colour. It casts shadows only if
    /// the scene has them too.
    pub fn new(light: &Light, gamma: Gamma, scene_has_shadows: bool) -> Self {
        // Start with a point light. A direction of zero is taken as straight down.
        let axis = light.direction.normalize_or(DVec3::NEG_Y).as_vec3();
        let color = light.color.linear(gamma) * light.intensity as f32;
        let mut prepared = Self {
            position: light.position.as_vec3().extend(1.0),
            diffuse: color,
            specular: color,
            ambient: None,
            attenuation: None,
            range: light.range.map(|range| range as f32),
            spot: None,
            radius: light.radius as f32,
            casts_shadows: scene_has_shadows && light.shadows,
            shadow_map: None,
        };

        // A directional light is at infinity, against its direction, and does not weaken. For any other, the terms (1,
        // 0, 0) would change nothing, and are left out.
        let attenuation = DVec3::from(light.attenuation).as_vec3();
        if light.kind == LightKind::Directional {
            prepared.position = (-axis).extend(0.0);
            prepared.radius = light.radius.min(WIDEST_SUN).to_radians().tan() as f32;
        } else if attenuation != Vec3::X {
            prepared.attenuation = Some(attenuation);
        }
        if light.kind == LightKind::Spot {
            let cos_cutoff = light.cutoff.to_radians().cos() as f32;
            let cos_inner = light.inner_cutoff.map(|angle| angle.to_radians().cos() as f32);
            prepared.spot = Some(Spot { axis, cos_cutoff, exponent: light.exponent as f32, cos_inner });
        }
        prepared
    }

    #[inline(always)]
    pub fn is_directional(&self) -> bool {
        self.position.w == 0.0
    }

    /// The tangent of the angle from the light's middle to its edge, as some points see it. A directional light's
    /// radius is such a tangent already.
    #[inline(always)]
    pub fn angular_radius<S: Simd>(&self, incident: &IncidentLight<S>) -> F32s<S> {
        let radius = splat(incident.distance.simd, self.radius);
        if self.is_directional() { radius } else { radius / incident.distance }
    }

    /// How the light reaches some points, if nothing is in the way.
    #[inline(always)]
    pub fn incident_at<S: Simd>(&self, position: Vec3s<S>) -> IncidentLight<S> {
        let simd = position.x.simd;
        let source = Vec3s::splat(simd, self.position.truncate());
        let mut falloff = splat(simd, 1.0);
        if self.is_directional() {
            return IncidentLight { direction: source, distance: splat(simd, f32::INFINITY), falloff };
        }

        // One inverse square root gives both the unit direction and the distance, since d = d² / d.
        let offset = source - position;
        let distance_squared = offset.dot(offset).max(LEAST_DISTANCE_SQUARED);
        let inverse_distance = inverse_sqrt(distance_squared);
        let direction = offset * inverse_distance;
        let distance = distance_squared * inverse_distance;

        // Distance divides the light by a + b d + c d².
        if let Some(terms) = self.attenuation {
            let [constant, linear, quadratic] = terms.to_array();
            falloff = reciprocal(distance_squared.mul_add(quadratic, distance.mul_add(linear, constant)));
        }

        // A spot dims as a power of the cosine of the angle from its axis, and gives nothing outside its cone.
        if let Some(spot) = self.spot {
            let cosine = direction.dot3(-spot.axis);
            let is_in_cone = cosine.simd_ge(spot.cos_cutoff);
            if spot.exponent > 0.0 && is_in_cone.any_true() {
                falloff *= pow(cosine, spot.exponent);
            }
            if let Some(cos_inner) = spot.cos_inner {
                // As glTF has it: the square of a ramp in the cosine, from 0 at the edge to 1 at the inner cone.
                let ramp = saturate((cosine - spot.cos_cutoff) / (cos_inner - spot.cos_cutoff).max(LEAST_RAMP));
                falloff *= ramp * ramp;
            }
            falloff = masked(is_in_cone, falloff);
        }
        if let Some(range) = self.range {
            // glTF's window, 1 − (distance / range)⁴, hardly dims the light until it is near its end.
            let share_squared = (distance_squared / (range * range)).min(1.0);
            falloff *= one_minus(share_squared * share_squared);
        }
        IncidentLight { direction, distance, falloff }
    }
}
