//! A convex polyhedron: the points that are below all of its planes. A box is one, and so is a Platonic solid.
//!
//! A [`Line`] is the points origin + s · direction. Sixteen lines or points go at once, and a `mask` says which of them
//! count.

use super::line::Line;
use crate::ray::packet::Span;
use crate::shading::Differentiated;
use crate::simd::*;
use crate::surface::polyhedron::Polyhedron;

/// Ray and convex polyhedron. Returns the span of s over which the line is inside.
///
/// The line is clipped by one plane after another, as in the Cyrus–Beck algorithm. It is inside from the last plane
/// that it goes in through to the first that it comes out through.
#[inline(always)]
pub(super) fn intersect_polyhedron<S: Simd>(line: &Line<S>, polyhedron: &Polyhedron) -> Span<S> {
    let mut inside = Span::whole_line(line.origin.x.simd);
    for face in &polyhedron.faces {
        let normal = face.plane.truncate().as_vec3();
        // A plane's dot product with (x, y, z, 1) is the height above it. Its last component is a length, so it is
        // taken into the line's units. The line has this height at s = 0, and climbs by direction · normal.
        let height = line.origin.dot4(normal.extend(line.scaled(face.plane.w)));
        inside = inside.below_plane(height, line.direction.dot3(normal));
    }
    inside
}

/// The face that each point is on.
pub(super) struct NearestFace<S: Simd> {
    /// Its index among the polyhedron's faces.
    index: I32s<S>,
    /// Its outward unit normal.
    pub normal: Vec3s<S>,
    /// How far above the face rounding has left the point.
    pub height: F32s<S>,
}

/// The face that each point of the surface is on. The point is below all the other planes, so its own is the one that
/// it is highest above.
#[inline(always)]
pub(super) fn nearest_face<S: Simd>(polyhedron: &Polyhedron, p: Vec3s<S>) -> NearestFace<S> {
    let simd = p.x.simd;
    // Any face is higher than this, so the first replaces it.
    let mut nearest = NearestFace { index: splat_int(simd, 0), normal: p, height: splat(simd, f32::MIN) };
    for (index, face) in (0..).zip(&polyhedron.faces) {
        let plane = face.plane.as_vec4();
        let height = p.dot4(plane);
        let is_higher = height.simd_gt(nearest.height);
        nearest.index = select(is_higher, splat_int(simd, index), nearest.index);
        nearest.normal = select(is_higher, Vec3s::splat(simd, plane.truncate()), nearest.normal);
        nearest.height = nearest.height.max(height);
    }
    nearest
}

/// The texture coordinates at the points of `mask`, with their derivatives. On each face, u and v are dot products with
/// (x, y, z, 1). The points are taken face by face.
#[inline(always)]
pub(super) fn polyhedron_uv<S: Simd>(
    polyhedron: &Polyhedron,
    mask: Mask<S>,
    p: &Differentiated<Vec3s<S>>,
) -> Differentiated<Vec2s<S>> {
    let faces = nearest_face(polyhedron, p.value).index;
    let mut uv = Differentiated::all(Vec2s::zero(mask.token()));
    let mut remaining = mask;
    while let Some(group) = take_lanes_alike(&mut remaining, faces) {
        let face = &polyhedron.faces[faces[group.lane] as usize];
        let u = face.uv[0].as_vec4();
        let v = face.uv[1].as_vec4();
        let on_face = Differentiated {
            value: Vec2s::new(p.value.dot4(u), p.value.dot4(v)),
            dx: Vec2s::new(p.dx.dot3(u.truncate()), p.dx.dot3(v.truncate())),
            dy: Vec2s::new(p.dy.dot3(u.truncate()), p.dy.dot3(v.truncate())),
        };
        uv = select(group.mask, on_face, uv);
    }
    uv
}
