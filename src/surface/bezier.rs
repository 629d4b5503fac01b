//! One Bézier curve, polynomial or rational: its points, its tangents, and how finely it must be sampled.
//!
//! The curve of degree n with the control points P₀ … Pₙ is their mean, weighted by the Bernstein polynomials:
//!
//! ```text
//! P(t) = Σ C(n, i) tⁱ (1 − t)ⁿ⁻ⁱ Pᵢ        for t from 0 to 1.
//! ```
//!
//! The weights are never negative and add up to 1, so the curve stays in the convex hull of its control points.
//!
//! Control points are homogeneous: a point (x, y, z) with the weight w is stored as (w x, w y, w z, w). The curve is
//! evaluated in four dimensions, and then divided by w. If the weights are equal that changes nothing. If they are not,
//! the curve is rational, and can be an exact circle or any other conic.

use super::curve::CurvePoint;
use crate::error::{Result, ensure};
use glam::{DVec3, DVec4};

/// No Bézier curve is cut into more steps than this, whatever the tolerance.
const MAX_STEPS: f64 = 256.0;

/// Where a curve has no tangent, the tangent is taken from this much further along in t.
const TANGENT_NUDGE: f64 = 1e-4;

/// Makes homogeneous control points of points and their weights. With no weights, every weight is 1. It fails unless
/// any weights that are given are positive, and as many as the points.
pub(crate) fn homogeneous(points: &[DVec3], weights: Option<&[f64]>) -> Result<Vec<DVec4>> {
    let Some(weights) = weights else {
        return Ok(points.iter().map(|point| point.extend(1.0)).collect());
    };
    ensure!(weights.len() == points.len(), "{} points need as many weights, not {}", points.len(), weights.len());
    ensure!(weights.iter().all(|&weight| weight > 0.0), "every weight must be above 0");
    Ok(points.iter().zip(weights).map(|(point, &weight)| point.extend(1.0) * weight).collect())
}

/// A Bézier curve at one value of t, in homogeneous coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluation {
    pub point: DVec4,
    /// The derivative of the point with respect to t.
    pub derivative: DVec4,
}

/// De Casteljau's algorithm. Returns a Bézier curve's homogeneous point at `t`, and its derivative there.
///
/// Each round divides every leg of the control polygon in the ratio t : 1 − t. The points of division are a polygon
/// with one point fewer, and the last point that is left is on the curve. For a cubic:
///
/// ```text
/// P₀      P₁      P₂      P₃
///   \    /  \    /  \    /
///     Q₀      Q₁      Q₂          Qᵢ = (1 − t) Pᵢ + t Pᵢ₊₁
///       \    /  \    /
///         R₀      R₁              Rᵢ = (1 − t) Qᵢ + t Qᵢ₊₁
///           \    /
///            P(t)
/// ```
///
/// The last leg is tangent to the curve: P′(t) = n (R₁ − R₀) for the degree n. Every step is a mean of two points, so
/// rounding errors do not grow as they do when powers of t are added up.
///
/// Paul de Casteljau, "Outillages méthodes calcul", technical report, Citroën, 1959.
pub(crate) fn de_casteljau(control: &[DVec4], t: f64) -> Evaluation {
    debug_assert!(control.len() >= 2);
    let degree = control.len() - 1;

    // Go on until only the last leg is left, which gives the derivative.
    let mut points = control.to_vec();
    while points.len() > 2 {
        de_casteljau_round(&mut points, t);
    }
    let derivative = (points[1] - points[0]) * degree as f64;

    // One more round gives the point.
    de_casteljau_round(&mut points, t);
    Evaluation { point: points[0], derivative }
}

/// One round of [`de_casteljau`]'s algorithm: replaces a polygon by the points that divide its legs at `t`.
pub(crate) fn de_casteljau_round(points: &mut Vec<DVec4>, t: f64) {
    for i in 1..points.len() {
        points[i - 1] = points[i - 1] * (1.0 - t) + points[i] * t;
    }
    points.pop();
}

/// A Bézier curve's point in space at `t`. To `project` a homogeneous point is to divide it by its w.
pub(super) fn point(control: &[DVec4], t: f64) -> DVec3 {
    de_casteljau(control, t).point.project()
}

/// The derivative of a rational curve in space, given its homogeneous point and the derivative of that.
///
/// The curve is p = P / w. By the quotient rule, p′ = (P′ w − P w′) / w² = (P′ − p w′) / w.
pub(super) fn rational_derivative(point: DVec4, derivative: DVec4) -> DVec3 {
    (derivative.truncate() - point.project() * derivative.w) / point.w
}

/// A Bézier curve's point and unit tangent at `t`.
pub(super) fn sample(control: &[DVec4], t: f64) -> CurvePoint {
    let tangent_at = |t: f64| {
        let Evaluation { point, derivative } = de_casteljau(control, t);
        rational_derivative(point, derivative).try_normalize()
    };

    // Where control points coincide, the curve stops for an instant. Its direction is that just towards the middle. If
    // it has none there either, the tangent is zero.
    let beside = t + (0.5 - t).signum() * TANGENT_NUDGE;
    let tangent = tangent_at(t).or_else(|| tangent_at(beside)).unwrap_or(DVec3::ZERO);

    CurvePoint { point: point(control, t), tangent }
}

/// Wang's formula: how many equal steps of t keep a polyline within `tolerance` of a Bézier curve.
///
/// Over a step h, a chord strays from its curve by no more than h²/8 · max |P″|. The second derivative of a curve of
/// degree n is itself a Bézier curve, whose control points are n (n − 1) times the second differences
/// Pᵢ − 2Pᵢ₊₁ + Pᵢ₊₂. It stays in their hull. So if the longest second difference is D, it is enough to take
///
/// ```text
/// 1/h = √(n (n − 1) D / (8 · tolerance))    steps.
/// ```
///
/// The result is a power of two, and is the same for the curve reversed.
///
/// For such bounds see Daniel Filip, Robert Magedson and Robert Markot, "Surface Algorithms Using Bounds on
/// Derivatives", Computer Aided Geometric Design 3(4), 1986.
pub(super) fn wang_steps(control: &[DVec4], tolerance: f64) -> usize {
    // Find D, with the control points divided by their weights. A straight line of two points has D = 0.
    let mut longest_difference: f64 = 0.0;
    for three in control.windows(3) {
        let second_difference = three[0].project() + three[2].project() - 2.0 * three[1].project();
        longest_difference = longest_difference.max(second_difference.length());
    }

    // The formula is for polynomials. Uneven weights bunch the steps up, and we allow for that by their ratio.
    let lightest = control.iter().map(|point| point.w).fold(f64::INFINITY, f64::min);
    let heaviest = control.iter().map(|point| point.w).fold(0.0, f64::max);

    let degree = (control.len() - 1) as f64;
    let second_derivative = degree * (degree - 1.0) * longest_difference * (heaviest / lightest);
    steps_for_bound(second_derivative, tolerance)
}

/// The number of steps 1/h for which h²/8 · `second_derivative` is within `tolerance`, up to [`MAX_STEPS`].
///
/// It is rounded up to a power of two. Then every t is an exact number, and so is 1 − t; and the samples of a curve
/// with fewer steps are among those of a curve with more. A straight curve gets one step, since 0 is rounded up to 1.
pub(super) fn steps_for_bound(second_derivative: f64, tolerance: f64) -> usize {
    let steps = (second_derivative / (8.0 * tolerance)).sqrt();
    (steps.ceil().min(MAX_STEPS) as usize).next_power_of_two()
}
