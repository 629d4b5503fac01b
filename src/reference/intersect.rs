//! What one ray hits. A sphere is met exactly, and everything else by the triangles of its mesh.
//!
//! An [`Instance`] is a shape with a material, at a place in the world. A *primitive* is one sphere or one triangle of
//! an instance. The *BVH*, or bounding volume hierarchy, is a tree of nested boxes whose leaves hold the primitives, so
//! that a ray can skip all that is in a box that it misses.

use super::vertex::Vertex;
use crate::accel::bvh::{Bvh, Contents};
use crate::error::{Result, ensure};
use crate::math::{Bounds, normal_matrix};
use crate::scene::{FlatScene, Instance};
use crate::surface::solid::{Exact, Solid};
use glam::{DMat3, DVec2, DVec3};
use std::f64::consts::{PI, TAU};

/// Every instance's triangles are listed here on their own, so there cannot be more than this.
const MAX_TRIANGLES: u64 = 5_000_000;
/// A leaf of the BVH holds up to this many primitives.
const LEAF_SIZE: usize = 2;
/// Boxes grow by this fraction of their coordinates, which is more than rounding them to `f32` can lose.
const BOX_SLACK: f64 = 1e-6;

/// The points origin + t · direction, for near < t < far.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    pub near: f64,
    pub far: f64,
}

impl Ray {
    /// The point of the ray with the parameter `t`.
    pub fn at(&self, t: f64) -> DVec3 {
        self.origin + t * self.direction
    }
}

/// Where a ray meets a surface.
pub(super) struct Hit {
    /// The ray's parameter at the hit.
    pub t: f64,
    /// The instance that is hit.
    pub instance: Instance,
    /// The point and its attributes, in the model's space.
    pub vertex: Vertex,
    /// The unit normal to shade with, in the world. It points outwards.
    pub shading_normal: DVec3,
    /// The same, of the surface as it really is. On a mesh that is the triangle's own.
    pub geometric_normal: DVec3,
}

/// Where a ray meets a primitive, in the model's space.
struct LocalHit {
    /// The ray's parameter at the hit.
    t: f64,
    vertex: Vertex,
    /// The outward normal of the surface as it really is. It may have any length.
    geometric_normal: DVec3,
}

/// One thing that a ray can hit, in its model's space.
#[derive(Clone, Copy)]
enum Primitive {
    /// A sphere about the origin.
    Sphere { radius: f64 },
    /// A triangle, as the indices of its vertices in the instance's mesh.
    Triangle([u32; 3]),
}

/// All that rays can hit, in one BVH.
pub(crate) struct Primitives {
    /// The primitives, each with the index of its instance in the scene. They are in the order that the BVH's leaves
    /// refer to.
    list: Vec<(u32, Primitive)>,
    bvh: Bvh,
}

impl Primitives {
    /// Lists every sphere and every triangle of a scene, and builds a BVH over their boxes. It fails if there are more
    /// than [`MAX_TRIANGLES`].
    pub fn new(scene: &FlatScene) -> Result<Self> {
        let mut list = Vec::new();
        let mut boxes = Vec::new();
        for (index, instance) in (0..).zip(scene.objects()) {
            // `add` lists a primitive of this instance, given its box in the model's space. The BVH is in `f32`, so its
            // boxes are in *render space*: measured from the scene's origin, a point near the scene.
            let shape = scene.shape(instance);
            let mut add = |primitive: Primitive, in_model: Bounds| {
                let Bounds { min, max } = in_model.transformed(&scene.render_from_model(instance));
                let slack = BOX_SLACK * min.abs().max(max.abs()).max_element();
                list.push((index, primitive));
                boxes.push([(min - slack).as_vec3(), (max + slack).as_vec3()]);
            };

            // A shape that is known to be a sphere is one primitive. Any other gives one for each triangle of its mesh.
            if let Exact::Solid(sphere @ Solid::Sphere { radius }) = &shape.exact {
                add(Primitive::Sphere { radius: *radius }, sphere.bounds());
            } else {
                shape.mesh.for_each_triangle(|triangle| {
                    let corners = triangle.corners.map(|vertex| shape.mesh.position(vertex));
                    add(Primitive::Triangle(triangle.corners), Bounds::around(corners));
                });
            }
            ensure!(list.len() as u64 <= MAX_TRIANGLES, "the reference tracer takes up to {MAX_TRIANGLES} triangles");
        }

        // Building the tree reorders the boxes, so put the primitives in the same order. `order` lists their indices as
        // the leaves have them.
        let (bvh, order) = Bvh::new(boxes, LEAF_SIZE);
        Ok(Self { list: order.into_iter().map(|index| list[index as usize]).collect(), bvh })
    }

    /// Returns the nearest hit of a ray in the world, or `None` if it hits nothing. It goes down into those boxes of
    /// the BVH that the ray meets.
    pub(super) fn closest_hit(&self, scene: &FlatScene, mut ray: Ray) -> Option<Hit> {
        let mut closest = None;

        // The stack holds the nodes that are still to be visited. An empty tree has no root to start from.
        let mut stack: Vec<usize> = self.bvh.root().into_iter().collect();
        while let Some(node) = stack.pop() {
            // Bring the node's box back into the world, and skip all that is in it if the ray misses it.
            let corners = self.bvh.nodes[node].corners.map(|corner| corner.as_dvec3() + scene.origin);
            if !intersect_box(corners, &ray) {
                continue;
            }

            // An interior node has two children to visit. A leaf has a range of places in the list of primitives.
            match self.bvh.contents(node) {
                Contents::Children([first, second]) => stack.extend([second, first]),
                Contents::Items(items) => {
                    for &(instance, primitive) in &self.list[items] {
                        if let Some(hit) = intersect(scene, &scene.instances[instance as usize], primitive, &ray) {
                            // From here on, only what is nearer matters.
                            ray.far = hit.t;
                            closest = Some(hit);
                        }
                    }
                }
            }
        }
        closest
    }
}

/// The slab test: a ray meets a box if the stretches in which it is between each pair of faces overlap.
///
/// Timothy L. Kay and James T. Kajiya, "Ray Tracing Complex Scenes", SIGGRAPH 1986.
fn intersect_box([min, max]: [DVec3; 2], ray: &Ray) -> bool {
    // For each axis, find the t at which the ray crosses the two faces. A ray that is parallel to them gets infinities,
    // which say that it is between them always or never.
    let to_min = (min - ray.origin) / ray.direction;
    let to_max = (max - ray.origin) / ray.direction;
    let last_entry = to_min.min(to_max).max_element().max(ray.near);
    let first_exit = to_min.max(to_max).min_element().min(ray.far);
    last_entry <= first_exit
}

/// Returns where a ray in the world hits one primitive of an instance, if it does.
fn intersect(scene: &FlatScene, instance: &Instance, primitive: Primitive, ray: &Ray) -> Option<Hit> {
    // Take the ray into the model's space. Its direction is not made a unit vector again, so t means the same there.
    let model_from_world = instance.world_from_model.inverse();
    let origin = model_from_world.transform_point3(ray.origin);
    let direction = model_from_world.transform_vector3(ray.direction);
    let in_model = Ray { origin, direction, ..*ray };

    let local = match primitive {
        Primitive::Sphere { radius } => intersect_sphere(radius, &in_model)?,
        Primitive::Triangle(indices) => {
            let mesh = &scene.shape(instance).mesh;
            intersect_triangle(&indices.map(|index| Vertex::of(mesh, index)), &in_model)?
        }
    };

    // Take the normals back out into the world. They go by the inverse transpose, which keeps them perpendicular to the
    // surface.
    let to_world = normal_matrix(&instance.world_from_model.matrix3);
    Some(Hit {
        t: local.t,
        instance: *instance,
        vertex: local.vertex,
        shading_normal: (to_world * local.vertex.normal).normalize_or_zero(),
        geometric_normal: (to_world * local.geometric_normal).normalize_or_zero(),
    })
}

/// Returns the first hit of a ray on a sphere about the origin, if there is one between its `near` and `far`.
///
/// |origin + t · direction|² = r² is a quadratic in t, a·t² + 2b·t + c = 0. Its roots are (−b ± √(b² − ac)) / a, and if
/// they are not real the ray misses.
fn intersect_sphere(radius: f64, ray: &Ray) -> Option<LocalHit> {
    let a = ray.direction.length_squared();
    let b = ray.origin.dot(ray.direction);
    let c = ray.origin.length_squared() - radius * radius;
    let discriminant = b * b - a * c;
    if discriminant < 0.0 {
        return None;
    }

    // The ray enters at the first root and leaves at the second. From inside, only the second is ahead.
    let roots = [(-b - discriminant.sqrt()) / a, (-b + discriminant.sqrt()) / a];
    let t = roots.into_iter().find(|&t| ray.near < t && t < ray.far)?;

    // The texture coordinates are the longitude and the latitude, each scaled to run from 0 to 1. The clamp keeps
    // rounding from taking the sine past ±1. A sphere has no vertex colours, so it is white.
    let normal = ray.at(t) / radius;
    let uv = DVec2::new(normal.x.atan2(normal.z) / TAU, normal.y.clamp(-1.0, 1.0).asin() / PI) + 0.5;
    let vertex = Vertex { position: ray.at(t), normal, uv, color: DVec3::ONE };
    Some(LocalHit { t, vertex, geometric_normal: normal })
}

/// Returns the hit of a ray on a triangle, if there is one between its `near` and `far`.
///
/// origin + t · direction = a + β(b − a) + γ(c − a) is three linear equations for β, γ and t. The point is inside if
/// none of its barycentric coordinates 1 − β − γ, β and γ is negative.
fn intersect_triangle(corners: &[Vertex; 3], ray: &Ray) -> Option<LocalHit> {
    let [a, b, c] = corners.map(|corner| corner.position);

    // The matrix has no inverse if the ray is parallel to the triangle, or the triangle has no area. That is a miss.
    let equations = DMat3::from_cols(b - a, c - a, -ray.direction);
    let [beta, gamma, t] = (equations.try_inverse()? * (ray.origin - a)).to_array();
    let barycentric = DVec3::new(1.0 - beta - gamma, beta, gamma);
    let is_hit = barycentric.cmpge(DVec3::ZERO).all() && ray.near < t && t < ray.far;
    if !is_hit {
        return None;
    }

    let vertex = Vertex::interpolate(corners, barycentric);
    Some(LocalHit { t, vertex, geometric_normal: (b - a).cross(c - a) })
}
