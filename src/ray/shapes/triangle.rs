//! Rays against triangles, with no cracks between them.
//!
//! Each corner is projected onto a plane across the ray, in which the ray is the origin. What is left is the
//! rasterizer's question: is this point inside this triangle? A corner's projection does not depend on the triangle,
//! and an edge's function is rounded alike from both sides. So a ray that misses one triangle at an edge hits its
//! neighbour.
//!
//! Rays go sixteen at a time, one in each *lane* of a [vector](crate::simd), and a `mask` says which of them count.
//!
//! Sven Woop, Carsten Benthin and Ingo Wald, "Watertight Ray/Triangle Intersection", Journal of Computer Graphics
//! Techniques 2(1), 2013.

use crate::accel::meshlet::PrimitiveIds;
use crate::accel::triangles::{LeafTriangle, TriangleBvh};
use crate::ray::packet::{Hits, Query, Rays};
use crate::ray::traverse::Traversal;
use crate::simd::*;

/// Finds where the rays of `mask`, which are in a mesh's space, hit it. They go through its bounding volume hierarchy,
/// and are tested against the triangles of each leaf that they reach.
#[simd]
pub(in crate::ray) fn intersect_mesh<S: Simd>(
    _simd: S,
    mesh: &TriangleBvh,
    rays: &Rays<S>,
    mask: Mask<S>,
    query: Query,
) -> Hits<S> {
    let frame = RayFrame::new(rays);
    let mut hits = Hits::none(rays.far);
    let mut searching = mask;

    // `hits.t` is the nearest hit so far, or else the ray's end, and boxes beyond it are skipped. Each leaf comes with
    // the places of its triangles, and the mask of the rays that meet its box.
    let mut traversal = Traversal::new(&mesh.bvh, rays, mask);
    while let Some(leaf) = traversal.next_leaf(hits.t, searching) {
        for triangle in &mesh.triangles[leaf.items] {
            intersect_triangle(triangle, rays, &frame, leaf.mask, &mut hits);
        }

        // If any hit will do, a ray that has one is finished.
        if query == Query::AnyHit {
            searching &= !hits.found();
            if !searching.any_true() {
                break;
            }
        }
    }
    hits
}

/// Axes in which each ray runs along z.
struct RayFrame<S: Simd> {
    x_axis: Vec3s<S>,
    y_axis: Vec3s<S>,
    /// The direction over its squared length. The dot product of this with an offset along the ray is its t.
    t_axis: Vec3s<S>,
}

impl<S: Simd> RayFrame<S> {
    /// Chooses two unit axes across each ray. Any two that are perpendicular will do.
    #[inline(always)]
    fn new(rays: &Rays<S>) -> Self {
        let [x_axis, y_axis] = rays.direction.normalize().orthonormal_basis();
        Self { x_axis, y_axis, t_axis: rays.direction * reciprocal(rays.direction.dot(rays.direction)) }
    }

    /// Where an offset from the ray's origin lies, as seen along the ray.
    #[inline(always)]
    fn project(&self, offset: Vec3s<S>) -> Vec2s<S> {
        Vec2s::new(offset.dot(self.x_axis), offset.dot(self.y_axis))
    }
}

/// Ray and triangle. It replaces those of `hits` that the triangle is closer than.
#[inline(always)]
fn intersect_triangle<S: Simd>(
    triangle: &LeafTriangle,
    rays: &Rays<S>,
    frame: &RayFrame<S>,
    mask: Mask<S>,
    hits: &mut Hits<S>,
) {
    let simd = mask.token();

    // Move the ray's origin to (0, 0, 0).
    let [a, b, c] = triangle.corners;
    let p0 = Vec3s::splat(simd, a) - rays.origin;
    let p1 = Vec3s::splat(simd, b) - rays.origin;
    let p2 = Vec3s::splat(simd, c) - rays.origin;

    // Seen along the ray, the ray is the point (0, 0). It is inside if all three edges pass it on the same side.
    let q0 = frame.project(p0);
    let q1 = frame.project(p1);
    let q2 = frame.project(p2);
    let opposite_0 = edge_function(q1, q2);
    let opposite_1 = edge_function(q2, q0);
    let opposite_2 = edge_function(q0, q1);
    let none_negative = opposite_0.min(opposite_1).min(opposite_2).simd_ge(0.0);
    let none_positive = opposite_0.max(opposite_1).max(opposite_2).simd_le(0.0);
    let is_inside = mask & (none_negative | none_positive);
    if !is_inside.any_true() {
        return;
    }

    // Each function is the area of the part opposite a corner, so its share of the whole is that corner's weight.
    // A triangle that is seen edge-on has no area. Its t is then not a number, and fails both comparisons.
    let area = opposite_0 + opposite_1 + opposite_2;
    let weights = Vec2s::new(opposite_1, opposite_2) * (splat(simd, 1.0) / area);
    let offset = (p1 - p0).mul_add(weights.x, (p2 - p0).mul_add(weights.y, p0));
    let t = offset.dot(frame.t_axis);

    // Keep the hit if it is the closest so far. The frame's z points along the ray, so a positive area is that of a
    // face whose normal does too: one that is met from behind.
    let is_closer = is_inside & t.simd_gt(rays.near) & t.simd_lt(hits.t);
    let hit = Hits {
        t,
        rank: hits.rank,
        object: splat_int(simd, 0),
        triangle: PrimitiveIds::splat(simd, triangle.id),
        weights,
        is_leaving: area.simd_gt(0.0),
    };
    *hits = select(is_closer, hit, *hits);
}

/// Twice the signed area of the triangle that an edge makes with the origin. The products are not fused, so that
/// swapping the two ends changes only the sign.
#[inline(always)]
fn edge_function<S: Simd>(from: Vec2s<S>, to: Vec2s<S>) -> F32s<S> {
    from.x * to.y - from.y * to.x
}
