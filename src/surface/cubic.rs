//! Cubic splines that pass through their points.
//!
//! A cubic is fixed by its two ends and its derivatives there, which is the Hermite form. Neighbouring cubics that use
//! the same derivative at their common point join smoothly. The kinds of spline differ only in how they choose those
//! derivatives, which are called tangents here. Each cubic takes one unit of the parameter.

use glam::DVec3;

/// Each sweep of Gauss–Seidel iteration at least halves the error, so this many exhaust the 53 bits of an `f64`.
const GAUSS_SEIDEL_SWEEPS: usize = 56;

/// Whether a curve has two ends, or returns from its last point to its first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Closure {
    Open,
    Closed,
}

impl Closure {
    /// Returns `Closed` if `closed` is true, and otherwise `Open`.
    pub fn closed_if(closed: bool) -> Self {
        if closed { Self::Closed } else { Self::Open }
    }
}

/// The Bézier control points of the Hermite cubic that has these `ends`, and these `tangents` there.
///
/// A Bézier cubic starts with the derivative 3 (P₁ − P₀) and ends with 3 (P₃ − P₂). So its inner control points lie a
/// third of a tangent from its ends.
pub(super) fn hermite_to_bezier(ends: [DVec3; 2], tangents: [DVec3; 2]) -> [DVec3; 4] {
    let [start, end] = ends;
    let [start_tangent, end_tangent] = tangents;
    [start, start + start_tangent / 3.0, end - end_tangent / 3.0, end]
}

/// The tangents of a cardinal spline. Each is parallel to the chord from the point before to the point after:
///
/// ```text
///             pᵢ -----> mᵢ
///           /    \                     mᵢ = (1 − tension) (pᵢ₊₁ − pᵢ₋₁) / 2
///     pᵢ₋₁ . . . . . pᵢ₊₁
/// ```
///
/// A tension of 0 gives the Catmull–Rom spline, and a tension of 1 gives straight lines. At an open end the tangent
/// follows the one chord that is there. To move a point changes only the four cubics nearest to it.
///
/// Edwin Catmull and Raphael Rom, "A Class of Local Interpolating Splines", in Computer Aided Geometric Design,
/// Academic Press, 1974.
pub(super) fn cardinal_tangents(points: &[DVec3], tension: f64, closure: Closure) -> Vec<DVec3> {
    let mut tangents = Vec::new();
    for i in 0..points.len() {
        let Neighbors { before, after, steps } = Neighbors::of(i, points.len(), closure);
        let chord = points[after] - points[before];
        // The chord spans two cubics, or one at an open end, so dividing gives the change for one unit of the
        // parameter.
        tangents.push(chord * (1.0 - tension) / steps);
    }
    tangents
}

/// The tangents of the natural cubic spline, whose second derivative is continuous too, and is zero at open ends.
///
/// The Hermite cubic from p₀ to p₁ with the tangents m₀ and m₁ has the second derivatives
///
/// ```text
/// 6 (p₁ − p₀) − 4m₀ − 2m₁  at its start,    and    −6 (p₁ − p₀) + 2m₀ + 4m₁  at its end.
/// ```
///
/// To make them equal on both sides of each point, and zero at an end, gives a linear equation for each point:
///
/// ```text
/// mᵢ₋₁ + 4mᵢ + mᵢ₊₁ = 3 (pᵢ₊₁ − pᵢ₋₁)    between two cubics,
///        2m₀ + m₁   = 3 (p₁ − p₀)        at the start, and likewise at the end.
/// ```
///
/// So every tangent depends on every point. We solve the system by Gauss–Seidel iteration: each equation in turn is
/// solved for its own tangent, with the latest values of the others. In every equation that tangent counts twice as
/// much as the others together, so the iteration converges, whether or not the curve is closed.
pub(super) fn natural_tangents(points: &[DVec3], closure: Closure) -> Vec<DVec3> {
    let mut tangents = vec![DVec3::ZERO; points.len()];
    for _ in 0..GAUSS_SEIDEL_SWEEPS {
        for i in 0..points.len() {
            let Neighbors { before, after, steps } = Neighbors::of(i, points.len(), closure);

            // At an open end the point stands in for its missing neighbour, which has no term in the equation.
            let mut neighboring_tangents = DVec3::ZERO;
            for neighbor in [before, after] {
                if neighbor != i {
                    neighboring_tangents += tangents[neighbor];
                }
            }

            // Solve for the point's own tangent. Its coefficient is 4 between two cubics, and 2 at an open end.
            let right_side = 3.0 * (points[after] - points[before]);
            let own_coefficient = 2.0 * steps;
            tangents[i] = (right_side - neighboring_tangents) / own_coefficient;
        }
    }
    tangents
}

/// The indices of the points on either side of a point. At an open end, the point itself stands in for the missing one.
struct Neighbors {
    before: usize,
    after: usize,
    /// How many cubics lie between the two: 2, or 1 at an open end.
    steps: f64,
}

impl Neighbors {
    /// The neighbours of point `i` among `count` points.
    fn of(i: usize, count: usize, closure: Closure) -> Self {
        match closure {
            Closure::Closed => Self { before: (i + count - 1) % count, after: (i + 1) % count, steps: 2.0 },
            Closure::Open => {
                let last = count - 1;
                let steps = if i == 0 || i == last { 1.0 } else { 2.0 };
                Self { before: i.saturating_sub(1), after: last.min(i + 1), steps }
            }
        }
    }
}
