//! Lights, as the extension `KHR_lights_punctual` has them. Each sits at the origin of its node, and shines along −z.

use super::document::{Document, List};
use crate::error::Result;
use crate::formats::export_material::{LostKeys, keys_set};
use crate::formats::hierarchy::typical_distance;
use crate::math::projection::eye_from_world;
use crate::scene::light::LightKind;
use crate::scene::{FlatScene, Light};
use glam::{DAffine3, DVec3};
use serde_json::{Value, json};
use std::f64::consts::{FRAC_PI_2, PI};

/// The keys of a light, or settings in a scene file, that are written. The attenuation is looked at separately.
const WRITTEN_KEYS: [&str; 10] = [
    "type",
    "position",
    "direction",
    "color",
    "intensity",
    "attenuation",
    "range",
    "cutoff",
    "inner_cutoff",
    "interpolation",
];

/// A spot light's cone must have some width, so its half-angle is at least this many radians.
const MIN_OUTER_ANGLE: f64 = 1e-4;
/// Its inner cone must be narrower than its outer one. A sharp edge is written as a fade from this share of the angle.
const WIDEST_INNER_SHARE: f64 = 0.999;

/// Writes a light, which is in the world's space, and returns its index. The scene's unit is so many `meters`. What the
/// light loses is noted in `lost_keys`.
pub(super) fn write_light(
    document: &mut Document,
    light: &Light,
    flat: &FlatScene,
    meters: f64,
    lost_keys: &mut LostKeys,
) -> Result<usize> {
    for key in keys_set(light, &[Light::default()]) {
        if !WRITTEN_KEYS.contains(&key.as_str()) {
            lost_keys.note(&key);
        }
    }

    // A colour cannot pass 1, so what it has beyond that moves to the intensity.
    let color = light.color.linear(flat.options.gamma);
    let brightness = color.max_element().max(1.0);

    // In our units, a light of 1 gives a white matte surface the radiance 1. In glTF's, which are physical, that takes
    // an illuminance of π, since the surface spreads it over a hemisphere.
    let mut intensity = PI * light.intensity * f64::from(brightness);
    let mut object = json!({ "type": light.kind, "color": color / brightness });
    if light.kind != LightKind::Directional {
        intensity *= inverse_square_factor(light, flat, lost_keys) * meters * meters;
        // glTF has no range of 0, so a light that reaches nothing is put out.
        match light.range {
            Some(0.0) => intensity = 0.0,
            Some(range) => object["range"] = json!(range * meters),
            None => {}
        }
    }
    object["intensity"] = json!(intensity.min(f32::MAX.into()));

    if light.kind == LightKind::Spot {
        object["spot"] = cones(light);
    }
    document.add(List::Lights, &object)
}

/// The factor for the intensity of a point or spot light, for it to fade as 1 / d² with the distance d, as glTF's do.
///
/// Ours fades as 1 / (c + l d + q d²). So the factor is d² / (c + l d + q d²), which is constant only if c and l are 0.
/// Any other light loses its attenuation, and is as bright as it was at the [`typical_distance`] of the objects.
fn inverse_square_factor(light: &Light, flat: &FlatScene, lost_keys: &mut LostKeys) -> f64 {
    let [constant, linear, quadratic] = light.attenuation;
    if constant != 0.0 || linear != 0.0 {
        lost_keys.note("attenuation");
    }
    let distance = typical_distance(light.position, flat);
    distance * distance / (constant + linear * distance + quadratic * distance * distance)
}

/// The half-angles of a spot light's two cones, between which it fades.
fn cones(light: &Light) -> Value {
    let outer = light.cutoff.to_radians().clamp(MIN_OUTER_ANGLE, FRAC_PI_2);
    let inner = light.inner_cutoff.unwrap_or(light.cutoff).to_radians().min(WIDEST_INNER_SHARE * outer);
    json!({ "innerConeAngle": inner, "outerConeAngle": outer })
}

/// The transform of a node that is at a light's position, and has its −z along the light's direction.
pub(super) fn world_from_light(light: &Light) -> DAffine3 {
    if light.kind == LightKind::Point {
        return DAffine3::from_translation(light.position);
    }
    // That is how a camera stands, so this is the inverse of a viewing transform. A direction of zero is straight down.
    let backwards = -light.direction.normalize_or(DVec3::NEG_Y);
    let any_up = backwards.any_orthonormal_vector();
    DAffine3::from_mat4(eye_from_world(light.position, backwards, any_up)).inverse()
}
