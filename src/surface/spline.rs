//! Splines. Every kind is turned into a chain of rational Bézier curves, which de Casteljau's algorithm evaluates.
//!
//! | Kind     | Passes through its points | Continuous derivatives | Moving a point changes | Derived in          |
//! | -------- | ------------------------- | ---------------------- | ---------------------- | ------------------- |
//! | Bézier   | the ends of each segment  | none, unless arranged  | one or two segments    | [`bezier`]          |
//! | Hermite  | yes                       | one                    | two segments           | [`cubic`]           |
//! | cardinal | yes                       | one                    | four segments          | [`cubic`]           |
//! | natural  | yes                       | two                    | the whole curve        | [`cubic`]           |
//! | B-spline | no                        | degree − 1             | degree + 1 segments    | [`super::b_spline`] |
//!
//! Each Bézier curve of the chain is a *segment*. Its control points are *homogeneous*: a point (x, y, z) with the
//! weight w is stored as (w x, w y, w z, w). Where no weights are given (`None`), they are all 1.

use super::b_spline::{BSpline, clamped_knots, uniform_knots};
use super::bezier::{self, homogeneous};
use super::cubic::{self, Closure};
use super::curve::CurvePoint;
use crate::error::{Result, ensure};
use glam::{DVec3, DVec4};

/// The highest degree that a curve may have. De Casteljau's algorithm takes time in proportion to its square.
const MAX_DEGREE: usize = 64;

/// Two segments join smoothly if the cosine of the angle between their tangents is greater than this.
const SMOOTH_JOINT_COSINE: f64 = 1.0 - 1e-9;

/// A piecewise polynomial or rational curve in space. For a plane curve, leave z at 0.
///
/// ```
/// use rasterlab::{Spline, glam::dvec3};
///
/// let arch = Spline::bezier(&[dvec3(0.0, 0.0, 0.0), dvec3(1.0, 2.0, 0.0), dvec3(2.0, 0.0, 0.0)], 2)?;
/// assert_eq!(arch.point(0.5), dvec3(1.0, 1.0, 0.0));
/// # Ok::<(), rasterlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spline {
    /// The homogeneous Bézier control points of each segment.
    segments: Vec<Vec<DVec4>>,
    /// The parameter at which each segment starts, and then 1.
    breaks: Vec<f64>,
}

impl Spline {
    /// Bézier curves of one degree, end to end. The first takes `degree + 1` points. Each further one starts at the
    /// last point of the one before, and takes `degree` more.
    pub fn bezier(points: &[DVec3], degree: usize) -> Result<Self> {
        Self::rational_bezier(&homogeneous(points, None)?, degree)
    }

    /// The same as [`Self::bezier`], with homogeneous control points.
    pub(crate) fn rational_bezier(points: &[DVec4], degree: usize) -> Result<Self> {
        check_degree(degree)?;

        // The points must make a whole number of curves. If they do not, the error lists the first few counts that
        // would.
        let count = points.len();
        let fills_whole_curves = count > degree && (count - 1).is_multiple_of(degree);
        let good_counts = [1, 2, 3].map(|curves| curves * degree + 1);
        ensure!(fills_whole_curves, "degree {degree} takes {good_counts:?}, … points, not {count}");

        // Each segment starts at the last point of the one before.
        let segments = points.windows(degree + 1).step_by(degree).map(|control| control.to_vec()).collect();
        Ok(Self::evenly_spaced(segments))
    }

    /// The Hermite spline: cubics through the points, with the given derivative at each point. The derivatives are with
    /// respect to a parameter that grows by 1 from each point to the next.
    pub fn hermite(points: &[DVec3], tangents: &[DVec3]) -> Result<Self> {
        let count = points.len();
        ensure!(count >= 2, "a curve needs two points or more");
        ensure!(tangents.len() == count, "{count} points need as many tangents, not {}", tangents.len());

        // Make a Bézier cubic from each point to the next. Its inner control points lie a third of a tangent from its
        // ends.
        let mut segments = Vec::new();
        for i in 0..count - 1 {
            let control = cubic::hermite_to_bezier([points[i], points[i + 1]], [tangents[i], tangents[i + 1]]);
            segments.push(homogeneous(&control, None)?);
        }
        Ok(Self::evenly_spaced(segments))
    }

    /// The cardinal spline: cubics through the points, which pass each point in the direction from the one before it to
    /// the one after. A tension of 0 gives the Catmull–Rom spline, and a tension of 1 gives straight lines.
    pub fn cardinal(points: &[DVec3], tension: f64, closed: bool) -> Result<Self> {
        let closure = Closure::closed_if(closed);
        let tangents = cubic::cardinal_tangents(points, tension, closure);
        Self::through(points, tangents, closure)
    }

    /// The natural cubic spline: the cubics through the points whose second derivative is continuous, and is zero at
    /// the ends of an open curve.
    pub fn natural(points: &[DVec3], closed: bool) -> Result<Self> {
        let closure = Closure::closed_if(closed);
        let tangents = cubic::natural_tangents(points, closure);
        Self::through(points, tangents, closure)
    }

    /// A Hermite spline that may be closed, by one more cubic from its last point to its first.
    fn through(points: &[DVec3], mut tangents: Vec<DVec3>, closure: Closure) -> Result<Self> {
        let mut points = points.to_vec();
        // Fewer than two points are left as they are, for `hermite` to refuse.
        if closure == Closure::Closed && points.len() >= 2 {
            points.push(points[0]);
            tangents.push(tangents[0]);
        }
        Self::hermite(&points, &tangents)
    }

    /// A B-spline with evenly spaced knots. An open one starts and ends at its first and last points.
    pub fn b_spline(points: &[DVec3], degree: usize, closed: bool) -> Result<Self> {
        Self::rational_b_spline(&homogeneous(points, None)?, degree, None, closed)
    }

    /// A non-uniform rational B-spline. It takes a weight above 0 for each point, and `points.len() + degree + 1` knots
    /// that never decrease. The greater a point's weight, the nearer the curve is drawn to it.
    pub fn nurbs(points: &[DVec3], weights: &[f64], knots: &[f64], degree: usize) -> Result<Self> {
        // The knots alone say whether such a curve closes.
        let closed = false;
        Self::rational_b_spline(&homogeneous(points, Some(weights))?, degree, Some(knots), closed)
    }

    /// A B-spline with homogeneous control points. If no `knots` are given they are evenly spaced, and only then does
    /// `closed` count.
    pub(crate) fn rational_b_spline(
        points: &[DVec4],
        degree: usize,
        knots: Option<&[f64]>,
        closed: bool,
    ) -> Result<Self> {
        check_degree(degree)?;
        ensure!(points.len() > degree, "degree {degree} needs {} points or more, not {}", degree + 1, points.len());

        // Choose the knots, which are the values of the parameter at which the polynomial pieces meet.
        let mut points = points.to_vec();
        let knots = match knots {
            Some(knots) => knots.to_vec(),
            None if closed => {
                // With its first points repeated after its last, the curve ends just as it starts.
                points.extend_from_within(..degree);
                uniform_knots(points.len(), degree)
            }
            // Clamped knots repeat at both ends, which pins the curve to its first and last points.
            None => clamped_knots(points.len(), degree),
        };

        // Check that the knots suit the points, and turn each piece into a Bézier curve. The `breaks` are the knots at
        // which the pieces start and end, scaled to run from 0 to 1.
        let b_spline = BSpline::new(points, knots, degree)?;
        Ok(Self { segments: b_spline.bezier_segments(), breaks: b_spline.breaks() })
    }

    /// A chain in which every segment takes an equal part of the parameter's range.
    fn evenly_spaced(segments: Vec<Vec<DVec4>>) -> Self {
        let count = segments.len();
        let breaks = (0..=count).map(|i| i as f64 / count as f64).collect();
        Self { segments, breaks }
    }

    /// The homogeneous Bézier control points of each segment.
    pub(crate) fn segments(&self) -> &[Vec<DVec4>] {
        &self.segments
    }

    /// The parameter at which each segment starts, and then 1.
    pub(crate) fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// The control points of the segment at `t`, and the segment's own parameter there. Beyond the ends of the curve,
    /// the first and last segments go on.
    fn locate(&self, t: f64) -> (&[DVec4], f64) {
        // Count the breaks at or before t. The segment is the last to have started, held within those that there are.
        let started = self.breaks.partition_point(|&start| start <= t);
        let segment = started.clamp(1, self.segments.len()) - 1;

        let start = self.breaks[segment];
        let end = self.breaks[segment + 1];
        (&self.segments[segment], (t - start) / (end - start))
    }

    /// The point at `t`, which runs from 0 to 1 along the whole curve.
    pub fn point(&self, t: f64) -> DVec3 {
        let (control, local_t) = self.locate(t);
        bezier::point(control, local_t)
    }

    /// The unit direction of the curve at `t`.
    pub fn tangent(&self, t: f64) -> DVec3 {
        self.sample(t).tangent
    }

    /// The point and the tangent at `t`.
    pub(crate) fn sample(&self, t: f64) -> CurvePoint {
        let (control, local_t) = self.locate(t);
        bezier::sample(control, local_t)
    }

    /// Points along the curve, so that the lines between them stay within `tolerance` of it. No segment gets more
    /// than 256 lines.
    pub fn polyline(&self, tolerance: f64) -> Vec<DVec3> {
        let mut points: Vec<DVec3> = self.flatten(tolerance).iter().map(|sample| sample.point).collect();
        // A sharp joint has been sampled twice, and a polyline needs it only once.
        points.dedup();
        points
    }

    /// The points of [`Self::polyline`], with their tangents. A sharp joint is there twice, once with each tangent.
    pub(crate) fn flatten(&self, tolerance: f64) -> Vec<CurvePoint> {
        // Sample each segment at equal steps of its parameter. Wang's formula says how many keep within the tolerance.
        let mut samples = Vec::new();
        for control in &self.segments {
            let steps = bezier::wang_steps(control, tolerance);
            for step in 0..=steps {
                samples.push(bezier::sample(control, step as f64 / steps as f64));
            }
        }

        // Each joint has been sampled from both sides. Where it is smooth, once is enough.
        samples.dedup_by(|a, b| a.point == b.point && a.tangent.dot(b.tangent) > SMOOTH_JOINT_COSINE);
        samples
    }

    /// The most points that [`Self::flatten`] can give, found without computing them.
    pub(crate) fn flattened_len(&self, tolerance: f64) -> usize {
        self.segments.iter().map(|control| bezier::wang_steps(control, tolerance) + 1).sum()
    }
}

/// Refuses a degree of 0, or one above [`MAX_DEGREE`].
fn check_degree(degree: usize) -> Result<()> {
    ensure!((1..=MAX_DEGREE).contains(&degree), "the degree must be from 1 to {MAX_DEGREE}, not {degree}");
    Ok(())
}
