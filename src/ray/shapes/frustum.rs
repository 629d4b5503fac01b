//! A frustum of a cone about the y axis, with a flat cap at each end. Cylinders and cones are both of this kind.
//!
//! It is centred on the origin, so the caps are at y = ±height / 2. A [`Line`] is the points origin + s · direction,
//! and sixteen of them go at once.

use super::line::Line;
use crate::ray::packet::Span;
use crate::shading::Differentiated;
use crate::shading::texture::cylindrical_mapping;
use crate::simd::*;
use glam::Vec3;

#[derive(Clone, Copy)]
pub(super) struct Frustum {
    pub bottom_radius: f32,
    pub top_radius: f32,
    pub height: f32,
}

impl Frustum {
    /// How much the radius grows for each unit of height.
    #[inline(always)]
    fn slope(self) -> f32 {
        (self.top_radius - self.bottom_radius) / self.height
    }

    /// r(y): the radius at some height. At y = 0 it is the mean of the two ends'.
    #[inline(always)]
    fn radius_at<S: Simd>(self, y: F32s<S>) -> F32s<S> {
        y.mul_add(self.slope(), (self.top_radius + self.bottom_radius) / 2.0)
    }

    /// The points of the surface that are nearer to a cap than to the side.
    #[inline(always)]
    fn is_on_cap<S: Simd>(self, p: Vec3s<S>) -> Mask<S> {
        // The side leans, so the distance from it is the difference of the radii times the cosine of its tilt.
        let side_cosine = self.height / self.height.hypot(self.bottom_radius - self.top_radius);
        let from_side = (p.x.mul_add(p.x, p.z * p.z).sqrt() - self.radius_at(p.y)) * side_cosine;
        let from_cap = p.y.abs() - self.height / 2.0;
        from_cap.abs().simd_lt(from_side.abs())
    }
}

/// Ray and cylinder, or ray and cone. Returns the span of s over which the line is inside.
///
/// The solid is where x² + z² ≤ r(y)², between the two caps. Along the line, x, z and r are all linear in s, so the
/// side gives a quadratic a·s² + 2b·s + c = 0.
#[inline(always)]
pub(super) fn intersect_frustum<S: Simd>(line: &Line<S>, frustum: Frustum) -> Span<S> {
    /// A line that is parallel to the side has a = 0, and is taken to be just off parallel.
    const LEAST_A: f32 = 1e-18;

    let o = line.origin;
    let d = line.direction;
    let radius = frustum.radius_at(o.y);
    let growth = d.y * frustum.slope();
    let a = d.x * d.x + d.z * d.z - growth * growth;
    let a = a.abs().max(LEAST_A).copysign(a);
    let b = o.x * d.x + o.z * d.z - radius * growth;
    let c = o.x * o.x + o.z * o.z - radius * radius;

    // The roots are q / a and c / q. Unlike the school formula, this never subtracts nearly equal numbers. The tiny
    // floor keeps q from being 0 or NaN where there are no roots.
    let discriminant = b * b - a * c;
    let q = -(b + discriminant.max(1e-30).sqrt().copysign(b));
    let first = (q / a).min(c / q);
    let second = (q / a).max(c / q);

    // The equation describes a double cone. A shallow line is inside that between the two roots. A line that is
    // steeper than the side is inside it beyond them, and ours is the half in which the radius is positive.
    let never = splat(a.simd, f32::INFINITY);
    let is_steep = a.simd_lt(0.0);
    let is_widening = growth.simd_gt(0.0);
    let in_cone = Span {
        enter: select(is_steep, select(is_widening, second, -never), select(discriminant.simd_gt(0.0), first, never)),
        leave: select(is_steep, select(is_widening, never, first), second),
    };

    // Keep the part that is below the top cap and above the bottom one. Each plane is given by the line's height beyond
    // it at s = 0, and the rate at which that grows.
    let half_height = frustum.height / 2.0;
    in_cone.below_plane(o.y - half_height, d.y).below_plane(-o.y - half_height, -d.y)
}

/// The unit normal at points of the surface. On the side it is the gradient of √(x² + z²) − r(y), and on a cap it is
/// straight up or down.
#[inline(always)]
pub(super) fn frustum_normal<S: Simd>(frustum: Frustum, p: Vec3s<S>) -> Vec3s<S> {
    let zero = splat(p.x.simd, 0.0);
    let outward = Vec3s::new(p.x, zero, p.z).normalize();
    let of_side = (outward - Vec3::Y * frustum.slope()).normalize();
    let of_cap = Vec3s::new(zero, sign(p.y), zero);
    select(frustum.is_on_cap(p), of_cap, of_side)
}

/// The texture coordinates at points of the surface, with their derivatives. The picture is wrapped once round the
/// side, and laid flat on each cap, as that is seen from outside.
#[inline(always)]
pub(super) fn frustum_uv<S: Simd>(frustum: Frustum, p: &Differentiated<Vec3s<S>>) -> Differentiated<Vec2s<S>> {
    // On the side, u is the angle round the axis, as the cylindrical mapping gives it. Its v is replaced by one that
    // runs from 0 at the bottom to 1 at the top.
    let mut of_side = cylindrical_mapping(p);
    of_side.value.y = p.value.y / frustum.height + 0.5;
    of_side.dx.y = p.dx.y / frustum.height;
    of_side.dy.y = p.dy.y / frustum.height;

    // The wider cap just fills the picture. The two are seen from opposite sides, so v runs opposite ways on them.
    let u_per_x = 0.5 / frustum.bottom_radius.max(frustum.top_radius);
    let v_per_z = sign(p.value.y) * -u_per_x;
    let of_cap = Differentiated {
        value: Vec2s::new(p.value.x * u_per_x + 0.5, p.value.z * v_per_z + 0.5),
        dx: Vec2s::new(p.dx.x * u_per_x, p.dx.z * v_per_z),
        dy: Vec2s::new(p.dy.x * u_per_x, p.dy.z * v_per_z),
    };
    select(frustum.is_on_cap(p.value), of_cap, of_side)
}
