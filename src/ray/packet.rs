//! Packets of sixteen rays, and what they hit.
//!
//! Each ray has one *lane* of a [vector](crate::simd). A *section* is a plane that cuts a part of the scene away, and
//! *caps* are the faces that close the solids that it cuts.

use crate::accel::meshlet::{PrimitiveId, PrimitiveIds};
use crate::simd::*;
use glam::{Affine3A, DVec4};

/// A section lets a ray start early by this share of the numbers that its plane is found from.
const SECTION_SLACK: f32 = 2e-6;

/// The points origin + t · direction, for near < t < far. The direction need not be of unit length.
#[derive(Clone, Copy)]
pub(crate) struct Rays<S: Simd> {
    pub origin: Vec3s<S>,
    pub direction: Vec3s<S>,
    pub near: F32s<S>,
    pub far: F32s<S>,
}

impl<S: Simd> Rays<S> {
    /// Rays that run from their origins for ever.
    #[inline(always)]
    pub fn unbounded(origin: Vec3s<S>, direction: Vec3s<S>) -> Self {
        let simd = origin.x.simd;
        Self { origin, direction, near: splat(simd, 0.0), far: splat(simd, f32::INFINITY) }
    }

    /// The point of each ray at the parameter t.
    #[inline(always)]
    pub fn at(&self, t: F32s<S>) -> Vec3s<S> {
        self.direction.mul_add(t, self.origin)
    }

    /// The same rays in another space. The direction is not normalised, so t means the same in both.
    #[inline(always)]
    pub(super) fn transformed(&self, transform: &Affine3A) -> Self {
        let origin = self.origin.transform_point(transform);
        let direction = self.direction.transform_vector(&transform.matrix3);
        Self { origin, direction, ..*self }
    }

    /// The part that a section keeps, which is above its plane. It is widened by more than rounding can have moved the
    /// plane, so that it takes in the caps, which lie there. With no section, the rays stay whole.
    #[inline(always)]
    pub fn cut_by(&self, section: Option<DVec4>) -> Self {
        let Some(plane) = section else { return *self };
        // Turn the plane over, so that what is kept is below it, and move it out by the slack.
        let plane = -plane.as_vec4();
        let whole = Span { enter: self.near, leave: self.far };
        let slack = (self.origin.abs().max_element() + plane.w.abs()) * SECTION_SLACK;
        let kept = whole.below_plane(self.origin.dot4(plane) - slack, self.direction.dot3(plane.truncate()));

        // Widen the span by a share of each end's own t, whatever its sign, but never beyond the ray's own ends.
        let earlier = kept.enter * sign(kept.enter).mul_add(-SECTION_SLACK, 1.0);
        let later = kept.leave * sign(kept.leave).mul_add(SECTION_SLACK, 1.0);
        Self { near: earlier.max(self.near), far: later.min(self.far), ..*self }
    }
}

/// The stretch of each ray that is inside something convex. It is empty unless `enter` < `leave`.
#[derive(Clone, Copy)]
pub(super) struct Span<S: Simd> {
    /// The t at which the ray goes in, and that at which it comes out.
    pub enter: F32s<S>,
    pub leave: F32s<S>,
}

impl<S: Simd> Span<S> {
    #[inline(always)]
    pub fn whole_line(simd: S) -> Self {
        Self { enter: splat(simd, f32::NEG_INFINITY), leave: splat(simd, f32::INFINITY) }
    }

    /// The part that is below a plane. The ray's height above that is `height` + t · `rate`.
    #[inline(always)]
    pub fn below_plane(self, height: F32s<S>, rate: F32s<S>) -> Self {
        /// A ray along the plane is taken to rise this little, and so it is in or out for good.
        const LEAST_RATE: f32 = 1e-30;

        // A ray that descends is below the plane after it crosses, and one that rises is below it until then.
        let crossing = -height / select(rate.simd_eq(0.0), splat(rate.simd, LEAST_RATE), rate);
        let descends = rate.simd_lt(0.0);
        Self {
            enter: select(descends, self.enter.max(crossing), self.enter),
            leave: select(descends, self.leave, self.leave.min(crossing)),
        }
    }
}

/// Which hit is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Query {
    /// The first along the ray.
    ClosestHit,
    /// Any will do, as for a shadow ray, so the search stops at the first.
    AnyHit,
}

/// What each of sixteen rays has hit.
#[derive(Clone, Copy)]
pub(crate) struct Hits<S: Simd> {
    /// The ray's parameter at the hit. Where nothing is hit, this is how far the search went.
    pub t: F32s<S>,
    /// The hit's place in the order along the ray: its t, plus a little that decides between surfaces in one plane.
    /// Only the scene's bounding volume hierarchy (BVH) fills it in. See [`super::rank`].
    pub rank: F32s<S>,
    /// The number of the object in the scene's BVH, or a negative one if nothing is hit. A shape alone gives 0.
    pub object: I32s<S>,
    /// In a mesh: the triangle, and the barycentric weights of its second and third corners.
    pub(super) triangle: PrimitiveIds<S>,
    pub(super) weights: Vec2s<S>,
    /// The ray goes out of the solid there, or meets the back of the face.
    pub is_leaving: Mask<S>,
}

impl<S: Simd> Hits<S> {
    /// No hit yet, in any lane. A hit must be nearer than `far` to count.
    #[inline(always)]
    pub(super) fn none(far: F32s<S>) -> Self {
        let simd = far.simd;
        Self {
            t: far,
            rank: far,
            object: splat_int(simd, -1),
            triangle: PrimitiveIds(splat_int(simd, 0)),
            weights: Vec2s::zero(simd),
            is_leaving: no_lanes(simd),
        }
    }

    /// A rank that comes before that of every hit. It is finite, since sums and products of it must still be numbers.
    #[inline(always)]
    pub fn nothing_passed(simd: S) -> F32s<S> {
        splat(simd, -1e30)
    }

    /// The triangle that the ray in some lane has hit, if it has hit a mesh.
    pub fn triangle_of(&self, lane: usize) -> PrimitiveId {
        PrimitiveId(self.triangle.0[lane] as u32)
    }

    /// The lanes that have hit something.
    #[inline(always)]
    pub fn found(&self) -> Mask<S> {
        self.object.simd_ge(0)
    }

    /// Says which object has been hit, in the lanes that have hit anything.
    #[inline(always)]
    pub(super) fn on_object(self, index: usize) -> Self {
        Self { object: select(self.found(), splat_int(self.t.simd, index as i32), self.object), ..self }
    }
}

impl<S: Simd> Blend<S> for Hits<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self {
            t: select(mask, chosen.t, otherwise.t),
            rank: select(mask, chosen.rank, otherwise.rank),
            object: select(mask, chosen.object, otherwise.object),
            triangle: PrimitiveIds(select(mask, chosen.triangle.0, otherwise.triangle.0)),
            weights: select(mask, chosen.weights, otherwise.weights),
            is_leaving: select(mask, chosen.is_leaving, otherwise.is_leaving),
        }
    }
}
