//! Packets of rays, and what they hit.

use crate::simd::*;
use glam::{Affine3A, DVec4};

/// The points origin + t · direction, for near < t < far.
#[derive(Clone, Copy)]
pub(super) struct Rays<S: Simd> {
    pub origin: Vec3s<S>,
    pub direction: Vec3s<S>,
    pub near: F32s<S>,
    pub far: F32s<S>,
}

impl<S: Simd> Rays<S> {
    /// The direction is not normalised, so t means the same in both spaces.
    #[inline(always)]
    pub fn transformed(&self, m: &Affine3A) -> Self {
        Self { origin: self.origin.transform_point(m), direction: self.direction.transform_vector(&m.matrix3), ..*self }
    }

    /// The part that a section keeps.
    #[inline(always)]
    pub fn cut(&self, section: Option<DVec4>) -> Self {
        let Some(plane) = section else { return *self };
        let (near, far) = below(
            -self.origin.above(plane.as_vec4()),
            -self.direction.along(plane.truncate().as_vec3()),
            (self.near, self.far),
        );
        Self { near, far, ..*self }
    }
}

/// Narrows a range of t to where `height + t · rate` is not above zero.
#[inline(always)]
pub(super) fn below<S: Simd>(height: F32s<S>, rate: F32s<S>, (enter, leave): (F32s<S>, F32s<S>)) -> (F32s<S>, F32s<S>) {
    // A ray along the plane is taken to rise imperceptibly, and so is in or out for good.
    let t = -height / rate.simd_eq(0.0).select(splat(rate.simd, 1e-30), rate);
    (rate.simd_lt(0.0).select(enter.max(t), enter), rate.simd_lt(0.0).select(leave, leave.min(t)))
}

#[derive(Clone, Copy)]
pub(super) struct Hits<S: Simd> {
    /// The ray's `far`, where nothing is hit.
    pub t: F32s<S>,
    /// In the hierarchy's objects; −1 for none.
    pub object: I32s<S>,
    /// In a mesh: the cluster times 128 plus the primitive, and the weights of the second and third corners.
    pub triangle: I32s<S>,
    pub weights: Vec2s<S>,
    /// The ray goes out of the solid there, or meets the back of the face.
    pub leaving: Mask<S>,
}

impl<S: Simd> Hits<S> {
    #[inline(always)]
    pub fn none(far: F32s<S>) -> Self {
        let nothing = I32s::splat(far.simd, -1);
        Self {
            t: far,
            object: nothing,
            triangle: nothing,
            weights: Vec2s::zero(far.simd),
            leaving: first_lanes(far.simd, 0),
        }
    }

    #[inline(always)]
    pub fn take(&mut self, mask: Mask<S>, other: &Self) {
        (self.t, self.object) = (mask.select(other.t, self.t), mask.select(other.object, self.object));
        (self.triangle, self.weights) =
            (mask.select(other.triangle, self.triangle), other.weights.or(mask, self.weights));
        self.leaving = mask & other.leaving | !mask & self.leaving;
    }
}

/// Snell's law, for a unit direction and a unit normal that faces it. Also says where the angle is past the
/// critical one, so that there is no refracted ray.
#[inline(always)]
pub(super) fn refract<S: Simd>(direction: Vec3s<S>, normal: Vec3s<S>, ratio: F32s<S>) -> (Vec3s<S>, Mask<S>) {
    let cosine = -direction.dot(normal);
    let squared = (ratio * ratio).mul_add(cosine.mul_sub(cosine, 1.0), 1.0);
    (normal.mul_add(ratio * cosine - squared.max(0.0).sqrt(), direction * ratio), squared.simd_lt(0.0))
}
