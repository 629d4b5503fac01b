//! Finding the few points and triangles that lie far from the rest of a model. A camera that framed them too would show
//! the model as a speck.
//!
//! ```text
//!    ┌───────────────┐ the fence
//!    │    ┌─────┐    │
//!    │    │ ▓▓▓ │▓   │                        · a stray
//!    │    └─────┘    │
//!    └───────────────┘
//! ```
//!
//! The inner box holds nearly all the vertices, and the *fence* stands well clear of it. What is outside the fence
//! counts as stray only if it is little, and is not joined to anything inside. So neither a mast nor a wide floor is
//! cut off. Such fences for outliers are from John Tukey, *Exploratory Data Analysis*, 1977.

use super::camera::Subject;
use super::flat::FlatScene;
use super::instance::Instance;
use crate::math::quantile::trimmed_bounds;
use crate::math::{Bounds, polygon};
use glam::DVec3;

/// The inner box is judged from about this many vertices.
const SAMPLE_SIZE: usize = 4096;
/// No more than this share of the vertices can be stray.
const MAX_SHARE_OF_VERTICES: f64 = 0.02;
/// The stray faces can have no more than this share of the area of the others.
const MAX_SHARE_OF_AREA: f64 = 0.25;
/// The fence stands off the inner box by this many times its longest side.
const FENCE_DISTANCE: f64 = 1.5;
/// Leaving the strays out must make the radius that is framed smaller by at least this factor.
const MIN_GAIN: f64 = 2.0;
/// No more vertices than this are looked at one by one.
const MAX_EXAMINED_VERTICES: usize = 200_000_000;

/// The strays of a scene.
pub(crate) struct Strays {
    /// How many vertices they have.
    pub count: usize,
    /// The box and the sphere round all the rest.
    pub rest: Subject,
}

/// The strays of a scene, if it has any.
pub(crate) fn find_strays(scene: &FlatScene) -> Option<Strays> {
    let vertex_count = |instance: &Instance| scene.shape(instance).mesh.positions.len();
    let total: usize = scene.objects().map(vertex_count).sum();
    let fence = fence_round(&sample_of_vertices(scene, total))?;

    // Only the instances that reach past the fence need a closer look. Most scenes have none.
    let is_within = |instance: &Instance| fence.union(scene.bounds_of(instance)) == fence;
    let doubtful: Vec<&Instance> = scene.objects().filter(|instance| !is_within(instance)).collect();
    if doubtful.is_empty() || doubtful.iter().copied().map(vertex_count).sum::<usize>() > MAX_EXAMINED_VERTICES {
        return None;
    }

    // The strays must be few, and small.
    let vertices = || doubtful.iter().flat_map(|instance| vertices_of(scene, instance));
    let count = vertices().filter(|&vertex| !fence.contains(vertex)).count();
    if count == 0 || count as f64 > MAX_SHARE_OF_VERTICES * total as f64 {
        return None;
    }
    let mut stray_area = 0.0;
    for instance in &doubtful {
        stray_area += area_outside(fence, scene, instance)?;
    }
    let area: f64 =
        scene.objects().map(|instance| scene.shape(instance).area(&instance.world_from_model.matrix3)).sum();
    if stray_area > MAX_SHARE_OF_AREA * (area - stray_area) {
        return None;
    }

    // Measure the rest: the instances that are wholly within the fence, and those vertices of the others that are.
    let within = scene.framing_of(is_within);
    let kept = || vertices().filter(|&vertex| fence.contains(vertex));
    let bounds = within.bounds.union(Bounds::around(kept()));
    let center = bounds.center();
    let reach_of_within =
        if within.bounds.is_empty() { 0.0 } else { within.radius + within.bounds.center().distance(center) };
    let radius = kept().map(|vertex| vertex.distance(center)).fold(reach_of_within, f64::max).min(bounds.radius());

    let rest = Subject { min: bounds.min, max: bounds.max, radius: Some(radius) };
    if MIN_GAIN * radius <= scene.framing.radius { Some(Strays { count, rest }) } else { None }
}

/// Where each vertex of an instance is in the world.
fn vertices_of(scene: &FlatScene, instance: &Instance) -> impl Iterator<Item = DVec3> {
    let positions = scene.shape(instance).mesh.positions.iter();
    positions.map(|position| instance.world_from_model.transform_point3(position.as_dvec3()))
}

/// Vertices at even steps through all those of the scene, of which there are `total`.
fn sample_of_vertices(scene: &FlatScene, total: usize) -> Vec<DVec3> {
    let step = total.div_ceil(SAMPLE_SIZE).max(1);
    let mut sample = Vec::new();
    let mut next = 0;
    for instance in scene.objects() {
        // The count runs on from one instance into the next.
        let positions = &scene.shape(instance).mesh.positions;
        while let Some(position) = positions.get(next) {
            sample.push(instance.world_from_model.transform_point3(position.as_dvec3()));
            next += step;
        }
        next -= positions.len();
    }
    sample
}

/// The fence round most of some points. There is none if those all lie in one place.
fn fence_round(points: &[DVec3]) -> Option<Bounds> {
    let inner = trimmed_bounds(points, MAX_SHARE_OF_VERTICES);
    let distance = FENCE_DISTANCE * inner.size().max_element();
    if distance > 0.0 { Some(Bounds { min: inner.min - distance, max: inner.max + distance }) } else { None }
}

/// The area of an instance's faces that lie outside the fence. It is `None` if a face or a line crosses the fence.
fn area_outside(fence: Bounds, scene: &FlatScene, instance: &Instance) -> Option<f64> {
    let mesh = &scene.shape(instance).mesh;
    let is_outside: Vec<bool> = vertices_of(scene, instance).map(|vertex| !fence.contains(vertex)).collect();
    let crosses = |corners: &[u32]| corners.iter().any(|&a| is_outside[a as usize] != is_outside[corners[0] as usize]);
    if mesh.faces.iter().any(crosses) || mesh.lines.iter().any(|ends| crosses(ends)) {
        return None;
    }

    // Newell's normal is twice as long as its polygon is large.
    let mut area = 0.0;
    for corners in mesh.faces.iter().filter(|corners| is_outside[corners[0] as usize]) {
        let points = corners.iter().map(|&vertex| instance.world_from_model.transform_point3(mesh.position(vertex)));
        area += polygon::newell_normal(points).length() / 2.0;
    }
    Some(area)
}
