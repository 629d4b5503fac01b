//! A torus: the points within `tube` of a ring of radius `ring` round the y axis.
//!
//! A [`Line`] is the points o + s · d, where d is of unit length and o is the point nearest the centre. Sixteen lines
//! go at once, one in each *lane* of a [vector](crate::simd).

use super::line::{Crossings, Line};
use crate::shading::Differentiated;
use crate::shading::texture::cylindrical_mapping;
use crate::simd::*;
use std::f32::consts::TAU;

/// A turning point only has to separate two roots, so it need not be found exactly.
const BISECTIONS_FOR_TURNING_POINT: usize = 16;
/// Each bisection gives one bit, and an `f32` has this many.
const BISECTIONS_FOR_ROOT: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Torus {
    /// R: the distance from the axis to the middle of the tube.
    pub ring: f32,
    /// r: the radius of the tube.
    pub tube: f32,
}

impl Torus {
    /// Which points are inside: those with (√(x² + z²) − R)² + y² < r². This distance from the ring is far better
    /// conditioned than the quartic.
    #[inline(always)]
    fn contains<S: Simd>(self, p: Vec3s<S>) -> Mask<S> {
        // √a is found as a · (1/√a). The tiny floor keeps that a number on the axis itself.
        let from_axis_squared = p.x.mul_add(p.x, p.z * p.z).max(1e-30);
        let beyond_ring = from_axis_squared.mul_sub(inverse_sqrt(from_axis_squared), self.ring);
        beyond_ring.mul_add(beyond_ring, p.y * p.y).simd_lt(self.tube * self.tube)
    }
}

/// Ray and torus. Returns the t of each place where the ray's line crosses the surface, of which there are up to four.
///
/// With R the ring's radius and r the tube's, the surface is (|p|² + R² − r²)² = 4R²(x² + z²). Along a line that is a
/// quartic in s. Its closed formula goes badly wrong in `f32`, so the roots are bracketed and then bisected.
///
/// ```text
///  ╲      ╭──╮      ╱
///  ─●────●────●────●──→ s       Between neighbouring turning points, the quartic has at most one root.
///    ╰──╯      ╰──╯
/// ```
#[simd]
pub(super) fn intersect_torus<S: Simd>(simd: S, line: &Line<S>, torus: Torus) -> Crossings<S> {
    let brackets = root_brackets(line, torus);
    let mut roots = [splat(simd, f32::INFINITY); 4];
    let mut count = splat_int(simd, 0);
    let mut is_inside = no_lanes(simd);

    for bracket in 0..4 {
        // A bracket has a root if the line is inside at one end and outside at the other.
        let mut low = brackets[bracket];
        let mut high = brackets[bracket + 1];
        let has_root = torus.contains(line.at(high)) ^ is_inside;
        if !has_root.any_true() {
            continue;
        }

        // Halve it again and again, and keep the half that has the root.
        for _ in 0..BISECTIONS_FOR_ROOT {
            let middle = (low + high) * 0.5;
            let is_past_root = torus.contains(line.at(middle)) ^ is_inside;
            low = select(is_past_root, low, middle);
            high = select(is_past_root, middle, high);
        }

        // Append the root to each lane's own list.
        let t = line.ray_parameter(high);
        for (index, root) in (0..).zip(&mut roots) {
            *root = select(has_root & count.simd_eq(index), t, *root);
        }
        count = select(has_root, count + 1, count);
        is_inside ^= has_root;
    }
    Crossings(roots)
}

/// Five values of s with at most one root between each and the next: the quartic's three turning points, and a point
/// outside the torus at each end.
#[inline(always)]
fn root_brackets<S: Simd>(line: &Line<S>, Torus { ring, tube }: Torus) -> [F32s<S>; 5] {
    let o = line.origin;
    let d = line.direction;

    // No point of the torus is farther than R + r from the centre, so a little beyond that the line is outside.
    let end = splat(o.x.simd, 1.001 * (ring + tube));

    // Since o·d = 0, the quartic has no cubic term: it is s⁴ + p·s² + q·s + a constant.
    let four_ring_squared = 4.0 * ring * ring;
    let p = (o.dot(o) + (ring * ring - tube * tube)) * 2.0 - (d.x * d.x + d.z * d.z) * four_ring_squared;
    let q = (o.x * d.x + o.z * d.z) * (-2.0 * four_ring_squared);

    // Its slope, 4s³ + 2p·s + q, rises, falls and rises again, changing where 12s² + 2p = 0. If p ≥ 0 it only rises,
    // and the middle stretch has no length.
    let inflection = (p * (-1.0 / 6.0)).max(0.0).sqrt().min(end);
    let stretches = [-end, -inflection, inflection, end];

    // Bisect for the slope's zero in each stretch. Where it has none, the search stops at one end, which does no harm.
    let mut brackets = [-end, -end, end, end, end];
    for stretch in 0..3 {
        let slope_falls = stretch == 1;
        let mut low = stretches[stretch];
        let mut high = stretches[stretch + 1];
        for _ in 0..BISECTIONS_FOR_TURNING_POINT {
            let middle = (low + high) * 0.5;
            let slope = (middle * middle).mul_add(4.0, p * 2.0).mul_add(middle, q);
            let is_past_zero = if slope_falls { slope.simd_lt(0.0) } else { slope.simd_gt(0.0) };
            low = select(is_past_zero, low, middle);
            high = select(is_past_zero, middle, high);
        }
        brackets[stretch + 1] = low;
    }
    brackets
}

/// The unit vector from the axis towards a point.
#[inline(always)]
fn outward<S: Simd>(p: Vec3s<S>) -> Vec3s<S> {
    Vec3s::new(p.x, splat(p.x.simd, 0.0), p.z).normalize()
}

/// The normal at points of the surface. It runs from the nearest point of the ring, and is as long as the tube's
/// radius.
#[inline(always)]
pub(super) fn torus_normal<S: Simd>(torus: Torus, p: Vec3s<S>) -> Vec3s<S> {
    outward(p).mul_add(splat(p.x.simd, -torus.ring), p)
}

/// The texture coordinates at points of the surface, with their derivatives. u goes round the axis, and v round the
/// tube.
#[inline(always)]
pub(super) fn torus_uv<S: Simd>(torus: Torus, p: &Differentiated<Vec3s<S>>) -> Differentiated<Vec2s<S>> {
    // In a section of the tube, the point is at (beyond_ring, y).
    let outward = outward(p.value);
    let beyond_ring = torus_normal(torus, p.value).dot(outward);
    let y = p.value.y;
    let denominator = TAU * torus.tube * torus.tube;

    // v is that point's angle in turns. The angle of (a, y) changes by (a·dy − y·da) / (a² + y²), and a² + y² = r². The
    // cylindrical mapping supplies u, and its own v is replaced.
    let mut uv = cylindrical_mapping(p);
    uv.value.y = atan2(y, beyond_ring).mul_add(1.0 / TAU, 0.5);
    uv.dx.y = (beyond_ring * p.dx.y - y * p.dx.dot(outward)) / denominator;
    uv.dy.y = (beyond_ring * p.dy.y - y * p.dy.dot(outward)) / denominator;
    uv
}
