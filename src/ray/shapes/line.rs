//! A whole line near a solid, and where it crosses the solid's surface.
//!
//! Sixteen lines go at once. A ray's parameter is called t, and that of its line s.

use crate::ray::packet::{Hits, Rays, Span};
use crate::simd::*;

/// The line of each ray, in a form that loses few digits.
///
/// It starts from its point nearest the solid's centre, has a unit direction, and is measured in units of the solid's
/// size. Rounding is then in proportion to the solid, however far away the ray began.
pub(super) struct Line<S: Simd> {
    pub origin: Vec3s<S>,
    pub direction: Vec3s<S>,
    /// The line's unit of length, in the solid's own units.
    size: f32,
    /// The distance from the ray's origin to `origin`, in the solid's own units.
    from_ray_origin: F32s<S>,
    /// 1 over the length of the ray's direction, which turns a distance into a stretch of t.
    inverse_ray_length: F32s<S>,
}

impl<S: Simd> Line<S> {
    /// The lines of some rays. Those are in the solid's space, and `size` is about its radius.
    #[inline(always)]
    pub fn new(rays: &Rays<S>, size: f32) -> Self {
        let inverse_ray_length = inverse_sqrt(rays.direction.dot(rays.direction));
        let direction = rays.direction * inverse_ray_length;
        // The nearest point is the foot of the perpendicular from the centre, which is (0, 0, 0).
        let from_ray_origin = -rays.origin.dot(direction);
        let origin = direction.mul_add(from_ray_origin, rays.origin) * splat(rays.far.simd, 1.0 / size);
        Self { origin, direction, size, from_ray_origin, inverse_ray_length }
    }

    /// One of the solid's lengths, in the line's units.
    #[inline(always)]
    pub fn scaled(&self, length: f64) -> f32 {
        length as f32 / self.size
    }

    /// The point of each line at the parameter s.
    #[inline(always)]
    pub fn at(&self, s: F32s<S>) -> Vec3s<S> {
        self.direction.mul_add(s, self.origin)
    }

    /// The ray's t at the line's parameter s.
    #[inline(always)]
    pub fn ray_parameter(&self, s: F32s<S>) -> F32s<S> {
        s.mul_add(self.size, self.from_ray_origin) * self.inverse_ray_length
    }

    /// The crossings of a convex solid that holds this span of the line. There are two, or none if the span is empty.
    #[inline(always)]
    pub fn crossings_of(&self, inside: Span<S>) -> Crossings<S> {
        let never = splat(inside.enter.simd, f32::INFINITY);
        let meets = inside.enter.simd_lt(inside.leave);
        let enter = select(meets, self.ray_parameter(inside.enter), never);
        let leave = select(meets, self.ray_parameter(inside.leave), never);
        Crossings([enter, leave, never, never])
    }
}

/// The values of t at which a whole line goes in, out, in and out again, in order. Infinity stands for no more.
#[derive(Clone, Copy)]
pub(in crate::ray) struct Crossings<S: Simd>(pub [F32s<S>; 4]);

impl<S: Simd> Crossings<S> {
    /// The first crossing beyond `near`, however far, as a hit on object 0. Where there is none, there is no hit.
    #[inline(always)]
    pub fn first_after(&self, near: F32s<S>) -> Hits<S> {
        let simd = near.simd;
        let mut hits = Hits::none(splat(simd, f32::INFINITY));
        // Going backwards lets each earlier crossing replace a later one.
        for (index, &t) in self.0.iter().enumerate().rev() {
            let is_ahead = t.simd_gt(near) & t.simd_lt(f32::INFINITY);
            let leads_out = index % 2 == 1;
            hits.t = select(is_ahead, t, hits.t);
            hits.object = select(is_ahead, splat_int(simd, 0), hits.object);
            hits.is_leaving = if leads_out { hits.is_leaving | is_ahead } else { hits.is_leaving & !is_ahead };
        }
        hits
    }
}
