//! Telling whether a camera shows enough of a model. Exporters write the camera that a new scene starts with, even if
//! the model has been built far from it, or round it, or a hundred times smaller.
//!
//! Points are scattered over the model and projected. Nothing is drawn, so what hides what is not taken into account.

use super::flat::FlatScene;
use super::instance::Instance;
use crate::math::Bounds;
use crate::random::Random;
use glam::{DVec3, Vec4Swizzles};

/// The number of points.
const SAMPLES: usize = 4096;
/// The width of the picture that is assumed, over its height.
const ASPECT: f64 = 16.0 / 9.0;
/// From outside the model's box, at least this share of the points must be in the picture.
const MIN_SHARE_FROM_OUTSIDE: f64 = 0.05;
/// From inside, as in a room, most of it is behind the camera or beside it. So this share is enough, but the points
/// must face the camera: it is no use to see the inside of a solid.
const MIN_SHARE_FROM_INSIDE: f64 = 0.005;
/// The points in the picture must spread over at least this share of its width or of its height.
const MIN_SPREAD: f64 = 0.05;

/// A point of a model, in the world.
struct SurfacePoint {
    position: DVec3,
    /// The direction that its face looks in. It is zero for a point of a line or of a cloud.
    normal: DVec3,
}

/// Whether a scene's camera shows little or none of its objects.
pub(crate) fn shows_little(scene: &FlatScene) -> bool {
    let objects: Vec<&Instance> = scene.objects().collect();
    let Ok(view) = scene.camera.view(&scene.framing, ASPECT) else {
        return true;
    };
    if objects.is_empty() {
        return false;
    }
    let clip_from_world = view.clip_from_world();
    let eye = scene.camera.pose(&scene.framing, ASPECT).eye;
    let is_inside = scene.bounds.contains(eye);

    // Count the points that are seen, and find the box round them in normalized device coordinates.
    let mut random = Random::new(0);
    let mut seen = 0;
    let mut spread = Bounds::EMPTY;
    for _ in 0..SAMPLES {
        let instance = objects[random.below(objects.len())];
        let SurfacePoint { position, normal } = random_point(scene, instance, &mut random);
        let clip = clip_from_world * position.extend(1.0);
        let is_in_picture = clip.xyz().abs().max_element() < clip.w;
        let faces_away = normal.dot(eye - position) < 0.0;
        if is_in_picture && !(is_inside && faces_away) {
            seen += 1;
            spread = spread.union(Bounds::around([clip.xyz() / clip.w]));
        }
    }

    // Those coordinates run from −1 to 1.
    let share = f64::from(seen) / SAMPLES as f64;
    let min_share = if is_inside { MIN_SHARE_FROM_INSIDE } else { MIN_SHARE_FROM_OUTSIDE };
    share < min_share || spread.size().truncate().max_element() / 2.0 < MIN_SPREAD
}

/// A point in any face of an instance, or any of its vertices if it has no faces.
fn random_point(scene: &FlatScene, instance: &Instance, random: &mut Random) -> SurfacePoint {
    let mesh = &scene.shape(instance).mesh;
    let in_world = |vertex: u32| instance.world_from_model.transform_point3(mesh.position(vertex));
    if mesh.faces.len() == 0 {
        let vertex = random.below(mesh.positions.len());
        return SurfacePoint { position: in_world(vertex as u32), normal: DVec3::ZERO };
    }

    // Take one triangle of a fan over the face, and mix its corners. A mirror reverses their order.
    let corners = mesh.faces.get(random.below(mesh.faces.len()));
    let second = 1 + random.below(corners.len() - 2);
    let [a, b, c] = [corners[0], corners[second], corners[second + 1]].map(in_world);
    let position = a.lerp(b.lerp(c, random.between(0.0, 1.0)), random.between(0.0, 1.0).sqrt());
    let handedness = instance.world_from_model.matrix3.determinant().signum();
    SurfacePoint { position, normal: handedness * (b - a).cross(c - a) }
}
