//! The lights of the extension `KHR_lights_punctual`.

use super::json;
use crate::color::{Color, Gamma};
use crate::error::Result;
use crate::scene::light::LightKind;
use crate::scene::{FlatScene, Light, Node, World};
use glam::{DVec3, Vec3};
use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

/// The extension's outer cone for a spot light that gives none, in radians.
const DEFAULT_OUTER_ANGLE: f64 = FRAC_PI_4;
/// The outer cone is held between these, in radians. The second is just short of a right angle.
const MIN_OUTER_ANGLE: f64 = 0.01;
const MAX_OUTER_ANGLE: f64 = 1.57;

/// The constant, linear and quadratic terms of attenuation by which light falls off as the square of the distance.
const INVERSE_SQUARE: [f64; 3] = [0.0, 0.0, 1.0];
/// A scene is exposed as if it had at least this much light, so that one with none does not divide by zero.
const MIN_ILLUMINANCE: f64 = 1e-30;

/// No more than this many objects are looked at to tell how far a light has to shine.
const SAMPLED_OBJECTS: usize = 64;

/// A light in the space of its node. `exposure` converts its intensity to our units.
pub(super) fn read_light(given: &json::Light, exposure: f64) -> Light {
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
        intensity: intensity * exposure,
        attenuation: INVERSE_SQUARE,
        cutoff: outer_angle.to_degrees(),
        inner_cutoff: Some(inner_angle.to_degrees()),
        range: given.range.filter(|&range| range > 0.0),
        ..Light::default()
    }
}

/// The factor that converts a scene's lights from the file's units to ours.
///
/// The file has physical units, in which a candle is 1 and the sun is 100,000. In ours, 1 lights a white surface fully.
/// So, as a camera would, we expose for the scene: the light that is brightest at its objects gets 1 there.
pub(super) fn automatic_exposure(unexposed_scene: Arc<Node>) -> Result<f64> {
    // Unfold the hierarchy as it is at time 0, which puts each light in its place in the world.
    let scene = FlatScene::new(&World::of(unexposed_scene), 0.0)?;

    // Find the most light that any one source sends to a typical object. All but a directional one fall off as 1/d².
    let mut brightest = MIN_ILLUMINANCE;
    for light in &scene.lights {
        let strongest_channel = f64::from(light.color.linear(Gamma::None).max_element());
        let mut illuminance = light.intensity * strongest_channel;
        if light.kind != LightKind::Directional {
            let distance = typical_distance(light.position, &scene);
            illuminance /= distance * distance;
        }
        brightest = brightest.max(illuminance);
    }
    Ok(1.0 / brightest)
}

/// The median distance from a point to a scene's objects. Unlike the scene's size, this is hardly changed by a wide
/// floor. It is 1 if there is no object at any distance.
pub(super) fn typical_distance(point: DVec3, flat: &FlatScene) -> f64 {
    // Take the objects at even steps through their list, and measure to the centre of the box round each. A point in
    // the very centre of one, as a lamp is in a room, is still some way from its surface.
    let step = flat.instances.len() / SAMPLED_OBJECTS + 1;
    let mut distances = Vec::new();
    for instance in flat.objects().step_by(step) {
        let bounds = flat.bounds_of(instance);
        distances.push(point.distance(bounds.center()).max(bounds.radius() / 2.0));
    }

    distances.retain(|&distance| distance > 0.0 && distance.is_finite());
    distances.sort_by(f64::total_cmp);
    distances.get(distances.len() / 2).copied().unwrap_or(1.0)
}
