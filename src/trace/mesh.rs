//! Rays against triangles, with no cracks between them.
//!
//! As in Woop, Benthin and Wald's test, each corner is projected onto a plane across the ray, where the ray is the
//! origin. A corner's projection does not depend on the triangle, and an edge's function is rounded alike from both
//! sides, so a ray that misses one triangle at an edge hits its neighbour.

use super::ray::{Hits, Rays};
use super::walk::Walk;
use crate::scene::TriangleTree;
use crate::simd::*;

/// Two unit vectors square to a unit vector and to each other, after Duff et al.
#[inline(always)]
pub(super) fn basis<S: Simd>(n: Vec3s<S>) -> [Vec3s<S>; 2] {
    let sign = splat(n.x.simd, 1.0).copysign(n.z);
    let a = -reciprocal(sign + n.z);
    let b = n.x * n.y * a;
    [
        Vec3s::new((sign * n.x * n.x).mul_add(a, 1.0), sign * b, -sign * n.x),
        Vec3s::new(b, (n.y * n.y).mul_add(a, sign), -n.y),
    ]
}

/// Not fused, so that swapping the two changes only the sign.
#[inline(always)]
fn edge<S: Simd>(from: Vec2s<S>, to: Vec2s<S>) -> F32s<S> {
    from.x * to.y - from.y * to.x
}

/// `rays` are in the mesh's space. With `any`, a ray stops at the first triangle that it finds, not the nearest.
#[simd]
pub(super) fn intersect<S: Simd>(
    simd: S,
    tree: &TriangleTree,
    rays: &Rays<S>,
    mut mask: Mask<S>,
    any: bool,
) -> Hits<S> {
    let (mut hits, mut walk) = (Hits::none(rays.far), Walk::new(&tree.bvh, rays, mask));
    let [across, up] = basis(rays.direction.normalize());
    let ahead = rays.direction * reciprocal(rays.direction.dot(rays.direction));
    while let Some((leaf, met)) = walk.next_leaf(hits.t, mask) {
        for &([a, b, c], number) in &tree.triangles[leaf] {
            let (a, b, c) = (
                Vec3s::splat(simd, a) - rays.origin,
                Vec3s::splat(simd, b) - rays.origin,
                Vec3s::splat(simd, c) - rays.origin,
            );
            let (p, q, r) = (
                Vec2s::new(a.dot(across), a.dot(up)),
                Vec2s::new(b.dot(across), b.dot(up)),
                Vec2s::new(c.dot(across), c.dot(up)),
            );
            let (u, v, w) = (edge(q, r), edge(r, p), edge(p, q));
            let inside = met & (u.min(v).min(w).simd_ge(0.0) | u.max(v).max(w).simd_le(0.0));
            if !inside.any_true() {
                continue;
            }
            let area = u + v + w;
            let weights = Vec2s::new(v, w) * (splat(simd, 1.0) / area);
            let t = (b - a).mul_add(weights.x, (c - a).mul_add(weights.y, a)).dot(ahead);
            let found = inside & t.simd_gt(rays.near) & t.simd_lt(hits.t);
            let triangle = I32s::splat(simd, number as i32);
            hits.take(found, &Hits { t, object: I32s::splat(simd, 0), triangle, weights, leaving: area.simd_gt(0.0) });
        }
        if any {
            mask &= hits.object.simd_lt(0);
            if !mask.any_true() {
                break;
            }
        }
    }
    hits
}
