//! The lights of the extension `KHR_lights_punctual`.

use super::json;
use crate::color::Color;
use crate::scene::Light;
use crate::scene::light::LightKind;
use glam::{DVec3, Vec3};
use std::f64::consts::FRAC_PI_4;

/// The extension's outer cone for a spot light that gives none, in radians.
const DEFAULT_OUTER_ANGLE: f64 = FRAC_PI_4;
/// The outer cone is held between these, in radians. The second is just short of a right angle.
const MIN_OUTER_ANGLE: f64 = 0.01;
const MAX_OUTER_ANGLE: f64 = 1.57;

/// The constant, linear and quadratic terms of attenuation by which light falls off as the square of the distance.
const INVERSE_SQUARE: [f64; 3] = [0.0, 0.0, 1.0];

/// A light in the space of its node, with its intensity in the file's own units.
pub(super) fn read_light(given: &json::Light) -> Light {
    let kind = match given.kind.as_str() {
        "directional" => LightKind::Directional,
        "spot" => LightKind::Spot,
        _ => LightKind::Point,
    };
    // The extension's defaults are white, and an intensity of 1.
    let color = given.color.map_or(Vec3::ONE, Vec3::from).clamp(Vec3::ZERO, Vec3::ONE);
    let intensity = given.intensity.unwrap_or(1.0).max(0.0);

    // The cones count only for a spot light. The inner one cannot be wider than the outer.
    let outer_angle = given.spot.outer_cone_angle.unwrap_or(DEFAULT_OUTER_ANGLE);
    let outer_angle = outer_angle.clamp(MIN_OUTER_ANGLE, MAX_OUTER_ANGLE);
    let inner_angle = given.spot.inner_cone_angle.clamp(0.0, outer_angle);

    // Our spot light has one cone, whose half-angle is `cutoff`. Inside it the light fades by `exponent`.
    Light {
        kind,
        direction: DVec3::NEG_Z,
        color: Color::Linear(color),
        intensity,
        attenuation: INVERSE_SQUARE,
        cutoff: outer_angle.to_degrees(),
        inner_cutoff: Some(inner_angle.to_degrees()),
        range: given.range.filter(|&range| range > 0.0),
        ..Light::default()
    }
}
