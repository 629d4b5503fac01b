//! The order of hits along a ray, where surfaces may lie in one plane.
//!
//! Hits are compared by their *rank*: their t, plus a step for each of the surface's [`Setback`]. The hit itself stays
//! where it is. A ray that goes on through a surface then looks for the next rank, and not the next t, so it finds the
//! wall behind a see-through label even though the two are equally far.
//!
//! A *step* is a stretch of t that is just larger than rounding. The setback says how many of them a surface counts as
//! lying back, so that of two in one plane the same one always shows.

use super::packet::Rays;
use crate::accel::coplanar::Setback;
use crate::simd::*;

/// A step is this share of the hit's distance and of the size of the ray's origin,
const STEP_SHARE: f32 = 4e-6;
/// and this share of the size of the scene's coordinates. Together they are more than rounding can change t by.
pub(super) const SCENE_SHARE: f32 = 2e-7;

/// The size of a step along each of some rays.
pub(super) struct Steps<S: Simd> {
    /// The step at t = 0.
    least: F32s<S>,
}

impl<S: Simd> Steps<S> {
    /// The steps along some rays. No coordinate of the scene is larger than `magnitude`.
    #[inline(always)]
    pub fn along(rays: &Rays<S>, magnitude: f32) -> Self {
        let least_distance = rays.origin.abs().max_element().mul_add(STEP_SHARE, magnitude * SCENE_SHARE);
        // Dividing by the length of the direction turns a distance into a stretch of t.
        Self { least: least_distance * rough_inverse_sqrt(rays.direction.dot(rays.direction)) }
    }

    /// The size of a step at the parameter t.
    #[inline(always)]
    fn at(&self, t: F32s<S>) -> F32s<S> {
        t.abs().mul_add(STEP_SHARE, self.least)
    }

    /// The rank of hits at t. A ray that is leaving a solid meets the back of its surface, which has a setback of its
    /// own.
    #[inline(always)]
    pub fn rank(&self, t: F32s<S>, is_leaving: Mask<S>, setback: Setback) -> F32s<S> {
        let steps = select(is_leaving, splat(t.simd, setback.back.into()), splat(t.simd, setback.front.into()));
        self.at(t).mul_add(steps, t)
    }

    /// The t from which a surface that is set back so many steps ranks after `passed`, by half a step at least. It
    /// solves t + steps · step = passed + step / 2.
    #[inline(always)]
    pub fn first_t_after(&self, passed: F32s<S>, steps: u8) -> F32s<S> {
        self.at(passed).mul_add(0.5 - f32::from(steps), passed)
    }
}
