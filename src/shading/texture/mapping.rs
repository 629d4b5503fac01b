//! Texture coordinates from the position in an object, for wrapping a picture round it.
//!
//! Each mapping also gives its own derivatives, by the chain rule. Differences between neighbouring samples would jump
//! at the seam, where u goes from 1 back to 0, and would choose the smallest mipmap level there.
//!
//! In the formulas, d is a derivative on the screen. The fields `dx` and `dy` are those towards the next sample on the
//! right and the next below. The code works on sixteen points at once, one in each *lane* of a vector: see
//! [`crate::simd`].

use crate::scene::texture::Mapping;
use crate::shading::points::Differentiated;
use crate::simd::*;
use std::f32::consts::{PI, TAU};

/// Keeps a point on the axis from dividing by zero.
const LEAST_RADIUS_SQUARED: f32 = 1e-30;

/// Positions in the object's own space, with their derivatives.
type Position<S> = Differentiated<Vec3s<S>>;
/// Texture coordinates, with their derivatives.
type Uv<S> = Differentiated<Vec2s<S>>;

/// The texture coordinates that a mapping gives to some positions. [`Mapping::Uv`] takes the mesh's own and does not
/// come here, so it is listed only to complete the match.
#[simd]
pub(super) fn wrap<S: Simd>(_simd: S, mapping: Mapping, position: &Position<S>) -> Uv<S> {
    match mapping {
        Mapping::Uv | Mapping::SecondUv | Mapping::Planar => planar_mapping(position),
        Mapping::Cylindrical => cylindrical_mapping(position),
        Mapping::Spherical => spherical_mapping(position),
    }
}

/// Projects along z. The unit square about the origin gets the whole picture.
#[inline(always)]
fn planar_mapping<S: Simd>(position: &Position<S>) -> Uv<S> {
    Differentiated { value: position.value.xy() + glam::Vec2::splat(0.5), dx: position.dx.xy(), dy: position.dy.xy() }
}

/// u is the angle round the y axis, with the seam towards −z, and v is the height.
///
/// With θ = atan2(x, z), dθ = (z·dx − x·dz) / (x² + z²).
#[inline(always)]
pub(crate) fn cylindrical_mapping<S: Simd>(position: &Position<S>) -> Uv<S> {
    let Differentiated { value: p, dx, dy } = *position;
    let radius_squared = p.x.mul_add(p.x, p.z * p.z).max(LEAST_RADIUS_SQUARED);

    // θ runs from −π to π, so u = θ / 2π + ½. The picture is one unit high, and centred on y = 0.
    let u = atan2(p.x, p.z).mul_add(1.0 / TAU, 0.5);
    let du_dx = (p.z * dx.x - p.x * dx.z) / (radius_squared * TAU);
    let du_dy = (p.z * dy.x - p.x * dy.z) / (radius_squared * TAU);
    Differentiated { value: Vec2s::new(u, p.y + 0.5), dx: Vec2s::new(du_dx, dx.y), dy: Vec2s::new(du_dy, dy.y) }
}

/// u is the longitude, as on a cylinder, and v is the latitude.
///
/// With r the distance from the axis, the latitude is φ = atan2(y, r). If a prime marks the derivative along either
/// axis of the screen, then r′ = (x·x′ + z·z′) / r, and φ′ = (r·y′ − y·r′) / (r² + y²).
#[inline(always)]
pub(crate) fn spherical_mapping<S: Simd>(position: &Position<S>) -> Uv<S> {
    let Differentiated { value: p, dx, dy } = *position;
    let radius_squared = p.x.mul_add(p.x, p.z * p.z).max(LEAST_RADIUS_SQUARED);
    let radius = radius_squared.sqrt();
    let dr_dx = (p.x * dx.x + p.z * dx.z) / radius;
    let dr_dy = (p.x * dy.x + p.z * dy.z) / radius;
    let denominator = p.y.mul_add(p.y, radius_squared) * PI;

    // Keep the cylinder's u. φ runs from −π/2 to π/2, so v = φ / π + ½.
    let mut uv = cylindrical_mapping(position);
    uv.value.y = atan2(p.y, radius).mul_add(1.0 / PI, 0.5);
    uv.dx.y = (radius * dx.y - p.y * dr_dx) / denominator;
    uv.dy.y = (radius * dy.y - p.y * dr_dy) / denominator;
    uv
}
