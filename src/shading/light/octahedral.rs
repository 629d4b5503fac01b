//! The octahedral map, which lays all directions out on one square.
//!
//! A direction is scaled to meet the octahedron |x| + |y| + |z| = 1. The upper half of that is seen from above, as a
//! diamond, and the four faces of the lower half are folded out to fill the corners.
//!
//! ```text
//!   ┌───────┐
//!   │ ╱   ╲ │      The middle of the square is straight up, and the diamond is the horizon.
//!   │   +y  │      All four corners are straight down.
//!   │ ╲   ╱ │
//!   └───────┘
//! ```
//!
//! It needs no trigonometry, and its texels differ far less in size than a panorama's. Both coordinates of the square
//! run from −1 to 1.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;
use glam::Vec2;

/// The place of a direction, of any length but 0, on the square.
#[inline(always)]
pub(super) fn square_from_direction<S: Simd>(direction: Vec3s<S>) -> Vec2s<S> {
    /// Keeps the zero vector from dividing by zero. It goes to the middle.
    const LEAST_LENGTH: f32 = 1e-20;

    let size = direction.abs();
    let from_above = Vec2s::new(direction.x, direction.z) * reciprocal((size.x + size.y + size.z).max(LEAST_LENGTH));
    select(direction.y.simd_lt(0.0), fold(from_above), from_above)
}

/// The unit direction that a place on the square stands for.
#[inline(always)]
pub(super) fn direction_from_square<S: Simd>(place: Vec2s<S>) -> Vec3s<S> {
    let y = one_minus(place.x.abs() + place.y.abs());
    let from_above = select(y.simd_lt(0.0), fold(place), place);
    Vec3s::new(from_above.x, y, from_above.y).normalize()
}

/// Mirrors a place in the nearest side of the diamond. Doing so twice gives the place back.
#[inline(always)]
fn fold<S: Simd>(place: Vec2s<S>) -> Vec2s<S> {
    Vec2s::new(one_minus(place.y.abs()).copysign(place.x), one_minus(place.x.abs()).copysign(place.y))
}

/// The solid angle that a unit of the square's area stands for, round some unit directions.
///
/// It is 1 / |p|³, where p is the point on the octahedron: a patch there is |p| away, which gives the inverse square,
/// and is seen aslant, which gives one more power. And 1 / |p| is |x| + |y| + |z| of the unit direction.
#[inline(always)]
pub(super) fn solid_angle_per_area<S: Simd>(direction: Vec3s<S>) -> F32s<S> {
    let size = direction.abs();
    let inverse_distance = size.x + size.y + size.z;
    inverse_distance * inverse_distance * inverse_distance
}

/// The place on the square of the points of a grid that has `cells` cells along each side.
#[inline(always)]
pub(super) fn square_from_grid<S: Simd>(point: Vec2s<S>, cells: usize) -> Vec2s<S> {
    point * Vec2::splat(2.0 / cells as f32) - Vec2::ONE
}
