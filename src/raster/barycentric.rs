//! Where in its triangle each sample is.
//!
//! Nothing of a triangle's set-up is kept. A sample's barycentric coordinates are found afresh, as the place where its
//! line of sight meets the triangle in the model's own space. So they are perspective-correct by construction, and
//! they know nothing of clipping.
//!
//! A point p of the model lands on the sample (sx, sy) if x(p) / w(p) = sx and y(p) / w(p) = sy, that is, if both of
//!
//! ```text
//! offset(p) = (x(p) − sx · w(p),  y(p) − sy · w(p))
//! ```
//!
//! are zero. The offset is linear in p, and p = a + β(b − a) + γ(c − a). That gives two linear equations for β and γ.
//! Moving the sample by one changes an offset by −w, so the same equations give the derivatives of β and γ.
//!
//! `rows.x`, `rows.y` and `rows.w` are the rows of the matrix that give x(p), y(p) and w(p). The *weights* are (β, γ).
//! Sixteen samples are done at once, one in each *lane* of a [vector](crate::simd). An [`Interpolant`] is a linear
//! function over a triangle: its value at the corner a, and its changes from there to b and to c.

use super::draw::Draw;
use super::id::SampleIds;
use crate::shading::{Barycentrics, Interpolant};
use crate::simd::*;

/// A determinant below this is taken as zero: the triangle is seen edge-on, or is a line.
const SINGULAR: f32 = 1e-30;

/// The barycentric coordinates of the samples at `centers`, for the lanes of `mask`. `positions` is each lane's
/// triangle in the model's space, and `ids` says whether the sample shows its face or a line along a side.
#[inline(always)]
pub(super) fn barycentrics<S: Simd>(
    draw: &Draw,
    positions: &Interpolant<Vec3s<S>>,
    centers: Vec2s<S>,
    mask: Mask<S>,
    ids: SampleIds<S>,
) -> Barycentrics<S> {
    // Find the offset from the sample, and w, at corner a and along the two sides from there.
    let rows = &draw.screen_from_model;
    let offset = offsets_from_samples(rows, positions, centers);
    let w = Interpolant {
        at_a: positions.at_a.dot4(rows.w),
        a_to_b: positions.a_to_b.dot3(rows.w.truncate()),
        a_to_c: positions.a_to_c.dot3(rows.w.truncate()),
    };

    // Solve for the weights at which the offset is zero, by Cramer's rule. With no solution, they stay 0.
    let determinant = offset.a_to_b.cross(offset.a_to_c);
    let inverse = masked(determinant.abs().simd_gt(SINGULAR), reciprocal(determinant));
    let mut weights = Vec2s::new(offset.a_to_c.cross(offset.at_a), offset.at_a.cross(offset.a_to_b)) * inverse;

    // A sample of a line lies beside its side, and not on the triangle at all.
    let on_side = mask & ids.are_sides();
    if on_side.any_true() {
        weights = select(on_side, nearest_on_side(&offset, &w, ids), weights);
    }

    // Snapping can put a sample just outside a sliver, where the weights would run wild.
    let weights = Vec2s::new(saturate(weights.x), saturate(weights.y));

    // A step right or down changes one component of the offset by −w. Cramer's rule gives the change of the weights
    // that makes up for it.
    let w_here = w.a_to_b.mul_add(weights.x, w.a_to_c.mul_add(weights.y, w.at_a));
    let correct = Barycentrics {
        value: weights,
        dx: Vec2s::new(offset.a_to_c.y, -offset.a_to_b.y) * (w_here * inverse),
        dy: Vec2s::new(-offset.a_to_c.x, offset.a_to_b.x) * (w_here * inverse),
    };

    // The affine style shows what goes wrong without perspective correction.
    if draw.style.affine { to_screen_linear(&correct, &w, w_here) } else { correct }
}

/// The offset of each triangle from its lane's sample, as a function over the triangle.
#[inline(always)]
fn offsets_from_samples<S: Simd>(
    rows: &MatrixRows,
    positions: &Interpolant<Vec3s<S>>,
    centers: Vec2s<S>,
) -> Interpolant<Vec2s<S>> {
    let simd = centers.x.simd;

    // The rows x − sx · w and y − sy · w, with their constant terms apart.
    let minus_w = Vec3s::splat(simd, -rows.w.truncate());
    let across = minus_w.mul_add(centers.x, Vec3s::splat(simd, rows.x.truncate()));
    let down = minus_w.mul_add(centers.y, Vec3s::splat(simd, rows.y.truncate()));
    let constant = Vec2s::new(centers.x.mul_add(-rows.w.w, rows.x.w), centers.y.mul_add(-rows.w.w, rows.y.w));

    let Interpolant { at_a, a_to_b, a_to_c } = *positions;
    Interpolant {
        at_a: Vec2s::new(at_a.dot(across), at_a.dot(down)) + constant,
        a_to_b: Vec2s::new(a_to_b.dot(across), a_to_b.dot(down)),
        a_to_c: Vec2s::new(a_to_c.dot(across), a_to_c.dot(down)),
    }
}

/// The weights at the point of a side that is nearest to the sample on the screen. `ids` says which side it is.
#[inline(always)]
fn nearest_on_side<S: Simd>(offset: &Interpolant<Vec2s<S>>, w: &Interpolant<F32s<S>>, ids: SampleIds<S>) -> Vec2s<S> {
    // Each corner is its offset and its w: a homogeneous point of a screen whose origin is the sample.
    let a = offset.at_a.extend(w.at_a);
    let b = (offset.at_a + offset.a_to_b).extend(w.at_a + w.a_to_b);
    let c = (offset.at_a + offset.a_to_c).extend(w.at_a + w.a_to_c);
    let is_ab = ids.are_side(0);
    let is_bc = ids.are_side(1);
    let from = select(is_ab, a, select(is_bc, b, c));
    let to = select(is_ab, b, select(is_bc, c, a));

    // Find the side's direction on the screen. It is to.xy / to.w − from.xy / from.w, multiplied through by both w so
    // that it divides by neither, and then scaled to keep it in range.
    let direction = (to.xy() * from.z - from.xy() * to.z) * reciprocal(from.z.abs() + to.z.abs());

    // Find the t at which the offset is perpendicular to that. A side that is only a point has t = 0.
    let before = -from.xy().dot(direction);
    let length = before + to.xy().dot(direction);
    let t = saturate(masked(length.abs().simd_gt(SINGULAR), before * reciprocal(length)));

    // Turn t into the weights of b and c.
    let zero = splat(t.simd, 0.0);
    let on_ab = Vec2s::new(t, zero);
    let on_bc = Vec2s::new(one_minus(t), t);
    let on_ca = Vec2s::new(zero, one_minus(t));
    select(is_ab, on_ab, select(is_bc, on_bc, on_ca))
}

/// Undoes the perspective correction, for affine interpolation. On the screen, a corner's weight is its true weight
/// times its own w, over the w here. The derivatives follow by the quotient rule.
#[inline(always)]
fn to_screen_linear<S: Simd>(correct: &Barycentrics<S>, w: &Interpolant<F32s<S>>, w_here: F32s<S>) -> Barycentrics<S> {
    let inverse_w = reciprocal(w_here);
    let rises = Vec2s::new(w.a_to_b, w.a_to_c);
    let factors = Vec2s::new(w.at_a + w.a_to_b, w.at_a + w.a_to_c) * inverse_w;
    Barycentrics {
        value: correct.value * factors,
        dx: correct.value.mul_add(-rises.dot(correct.dx) * inverse_w, correct.dx) * factors,
        dy: correct.value.mul_add(-rises.dot(correct.dy) * inverse_w, correct.dy) * factors,
    }
}
