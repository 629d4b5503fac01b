//! B-splines and NURBS curves, and their conversion to Bézier curves.
//!
//! A B-spline of degree d with n control points has n + d + 1 *knots* u₀ ≤ u₁ ≤ …, which are values of the parameter.
//! The stretch from knot s to knot s + 1 is *span* s. On it the curve is one polynomial, which depends only on the
//! control points from s − d to s. So the curve is defined on the spans from d to n − 1. For a cubic with 6 points:
//!
//! ```text
//! knots    u₀   u₁   u₂   u₃======u₄======u₅======u₆   u₇   u₈   u₉
//! points                    P₀…P₃   P₁…P₄   P₂…P₅
//! ```
//!
//! Neighbouring spans share d − 1 derivatives, and one fewer for each time that the knot between them is repeated. A
//! non-uniform rational B-spline (NURBS) is the same thing with homogeneous control points. There a point (x, y, z)
//! with the weight w is stored as (w x, w y, w z, w).

use crate::error::{Result, ensure};
use glam::DVec4;

/// Two spans are meant to join if their ends are this close, relative to the size of their coordinates.
const JOINT_TOLERANCE: f64 = 1e-12;

/// Evenly spaced knots for `count` control points. The first and the last are there `degree` + 1 times, which makes the
/// curve start and end at its first and last points. For a cubic with 6 points they are 0 0 0 0 1 2 3 3 3 3.
pub(crate) fn clamped_knots(count: usize, degree: usize) -> Vec<f64> {
    // Knot i is i − degree, held between 0 and count − degree.
    (0..count + degree + 1).map(|i| i.min(count).saturating_sub(degree) as f64).collect()
}

/// Evenly spaced knots for `count` control points, with none repeated.
pub(super) fn uniform_knots(count: usize, degree: usize) -> Vec<f64> {
    (0..count + degree + 1).map(|i| i as f64).collect()
}

/// A B-spline whose knots have been checked.
pub(super) struct BSpline {
    /// The homogeneous control points.
    points: Vec<DVec4>,
    /// The knots, which never decrease. There are `degree` + 1 more of them than of points.
    knots: Vec<f64>,
    degree: usize,
}

impl BSpline {
    /// Makes a B-spline, or returns an error if the knots do not suit the points. There must be more points than
    /// `degree`.
    pub fn new(points: Vec<DVec4>, knots: Vec<f64>, degree: usize) -> Result<Self> {
        debug_assert!(points.len() > degree);
        let count = points.len();
        let needed = count + degree + 1;
        ensure!(knots.len() == needed, "{count} points of degree {degree} take {needed} knots, not {}", knots.len());
        ensure!(knots.is_sorted(), "the knots must never decrease");

        // The curve runs from the knot `degree` to the knot `count`.
        ensure!(
            knots[degree] < knots[count],
            "the knots leave the curve no range: knots {degree} and {count} are equal"
        );
        Ok(Self { points, knots, degree })
    }

    /// The spans that make up the curve. Those between repeated knots have no length, and are left out.
    fn spans(&self) -> impl Iterator<Item = usize> {
        (self.degree..self.points.len()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// The parameter at which each span starts and the last one ends, scaled to run from 0 to 1.
    pub fn breaks(&self) -> Vec<f64> {
        let start = self.knots[self.degree];
        let end = self.knots[self.points.len()];
        let mut breaks: Vec<f64> = self.spans().map(|span| (self.knots[span] - start) / (end - start)).collect();
        breaks.push(1.0);
        breaks
    }

    /// The Bézier control points of each span.
    pub fn bezier_segments(&self) -> Vec<Vec<DVec4>> {
        let mut segments: Vec<Vec<DVec4>> = self.spans().map(|span| self.span_to_bezier(span)).collect();

        // Each joint has been computed twice, and rounded differently. Make it one point, unless the curve really does
        // break there. The joint before the first segment is where a closed curve meets itself.
        let count = segments.len();
        for i in 0..count {
            let previous_end = segments[(i + count - 1) % count][self.degree];
            if previous_end.abs_diff_eq(segments[i][0], JOINT_TOLERANCE * previous_end.length()) {
                segments[i][0] = previous_end;
            }
        }
        segments
    }

    /// The Bézier control points of one span, by blossoming.
    ///
    /// If [`Self::de_boor`]'s algorithm is given a different parameter in each round, it computes the *blossom*
    /// f(t₁, t₂, …) of the span's polynomial. The Bézier points of the span from a to b are the values of the blossom
    /// at its ends. For a cubic they are f(a, a, a), f(b, a, a), f(b, b, a) and f(b, b, b).
    ///
    /// Lyle Ramshaw, "Blossoming: A Connect-the-Dots Approach to Splines", Digital Systems Research Center, report 19,
    /// 1987.
    fn span_to_bezier(&self, span: usize) -> Vec<DVec4> {
        let start = self.knots[span];
        let end = self.knots[span + 1];

        // From each control point to the next, one more of the parameters moves from the start to the end.
        let mut parameters = vec![start; self.degree];
        let mut control = vec![self.de_boor(span, &parameters)];
        for i in 0..self.degree {
            parameters[i] = end;
            control.push(self.de_boor(span, &parameters));
        }
        control
    }

    /// De Boor's algorithm on one span, with a parameter for each round. If they are all t, it gives the point at t.
    ///
    /// As in de Casteljau's algorithm, each round replaces the points by one fewer, each between two of the old. But
    /// each leg is divided in its own ratio, which is where t lies between two knots. In round r, for degree d,
    ///
    /// ```text
    /// Pⱼ ← (1 − α) Pⱼ₋₁ + α Pⱼ    with    α = (t − u[j]) / (u[j + d + 1 − r] − u[j]).
    /// ```
    ///
    /// Carl de Boor, "On Calculating with B-splines", Journal of Approximation Theory 6(1), 1972.
    fn de_boor(&self, span: usize, parameters: &[f64]) -> DVec4 {
        debug_assert_eq!(parameters.len(), self.degree);

        // Start with the degree + 1 control points that the span depends on. The last of them ends up as the result.
        let degree = self.degree;
        let first = span - degree;
        let mut points = self.points[first..=span].to_vec();

        for round in 1..=degree {
            let t = parameters[round - 1];

            // Going backwards, each point is overwritten only when it is no longer needed.
            for i in (round..=degree).rev() {
                let j = first + i;
                let low = self.knots[j];
                let high = self.knots[j + degree + 1 - round];
                let alpha = (t - low) / (high - low);
                points[i] = points[i - 1] * (1.0 - alpha) + points[i] * alpha;
            }
        }
        points[degree]
    }
}
