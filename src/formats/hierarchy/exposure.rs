//! How bright a file's lights are made.

use crate::color::Gamma;
use crate::error::Result;
use crate::scene::light::LightKind;
use crate::scene::{FlatScene, Node, World};
use glam::DVec3;
use std::sync::Arc;

/// A scene is exposed as if it had at least this much light, so that one with none does not divide by zero.
const MIN_ILLUMINANCE: f64 = 1e-30;

/// No more than this many objects are looked at to tell how far a light has to shine.
const SAMPLED_OBJECTS: usize = 64;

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
pub(in crate::formats) fn typical_distance(point: DVec3, flat: &FlatScene) -> f64 {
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
