//! Curves as the scene file gives them, and the splines that they come to.

use super::point::{Point, vectors};
use crate::error::{Result, ensure, fail};
use crate::scene::choice::choice;
use crate::surface::bezier;
use crate::surface::spline::Spline;
use glam::DVec4;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The degree of a B-spline that does not give one, if it has enough points.
const CUBIC: usize = 3;

choice!(
    /// A family of splines.
    SplineKind { Bezier, Hermite, Cardinal, Natural, BSpline, Nurbs }
);

/// A curve is a spline through some points, or near them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Curve {
    /// The family of the spline. `hermite`, `cardinal` and `natural` pass through all the points.
    #[serde(rename = "type", default)]
    kind: SplineKind,
    /// The control points, with two or three coordinates each.
    pub points: Vec<Point>,
    /// The degree of the spline's polynomials. Default: 3 for a B-spline or NURBS, and for a Bézier curve as high as
    /// the points allow.
    degree: Option<u32>,
    /// The knots of a NURBS, of which there are as many as the points, plus the degree, plus 1. Default: evenly
    /// spaced, and repeated at the ends.
    knots: Option<Vec<f64>>,
    /// A weight for each point of a NURBS or a rational Bézier curve.
    weights: Option<Vec<f64>>,
    /// The derivative at each point of a Hermite curve.
    #[serde(default)]
    tangents: Vec<Point>,
    /// The tension of a cardinal spline. 0 is Catmull–Rom's, and 1 gives straight lines.
    #[serde(default)]
    tension: f64,
    /// Whether the curve returns to its first point.
    #[serde(default)]
    closed: bool,
}

impl Curve {
    /// The spline that the keys describe, or an error if they do not suit its type. Hermite, cardinal and natural
    /// splines pass through the points. The others blend them, with the weights as homogeneous coordinates.
    pub fn spline(&self) -> Result<Spline> {
        self.check_keys()?;
        let points = vectors(&self.points);
        match self.kind {
            // A Hermite curve is closed by one more segment, to its first point with its first tangent.
            SplineKind::Hermite if self.closed => {
                Spline::hermite(&back_to_start(&points), &back_to_start(&vectors(&self.tangents)))
            }
            SplineKind::Hermite => Spline::hermite(&points, &vectors(&self.tangents)),
            SplineKind::Cardinal => Spline::cardinal(&points, self.tension, self.closed),
            SplineKind::Natural => Spline::natural(&points, self.closed),
            SplineKind::Bezier | SplineKind::BSpline | SplineKind::Nurbs => {
                let basis =
                    Basis { kind: self.kind, degree: self.degree, knots: self.knots.as_deref(), closed: self.closed };
                basis.spline(&bezier::homogeneous(&points, self.weights.as_deref())?)
            }
        }
    }

    /// Refuses the keys that do not go with the curve's type, or with each other.
    fn check_keys(&self) -> Result<()> {
        let interpolates = matches!(self.kind, SplineKind::Hermite | SplineKind::Cardinal | SplineKind::Natural);
        let has_basis_keys = self.degree.is_some() || self.knots.is_some() || self.weights.is_some();
        ensure!(!(interpolates && has_basis_keys), "a curve of this type takes no degree, knots or weights");
        ensure!(self.tangents.is_empty() || self.kind == SplineKind::Hermite, "only a Hermite curve takes tangents");
        ensure!(
            !(self.closed && self.knots.is_some()),
            "a curve with knots of its own is closed by its points, not by `closed`"
        );
        Ok(())
    }

    /// The key that an error from [`Self::spline`] is most likely about.
    pub(super) fn likely_fault(&self) -> &'static str {
        if self.knots.is_some() { "knots" } else { "points" }
    }
}

/// The blending functions of a spline that can be rational: all that it needs but its control points. The rows of a
/// patch share one basis, and its columns another.
pub(super) struct Basis<'a> {
    /// The family of the spline. Only Bézier curves, B-splines and NURBS have a basis.
    pub kind: SplineKind,
    /// The degree of the polynomials, if the user gave one.
    pub degree: Option<u32>,
    /// The parameters at which the polynomials join, if the user gave them.
    pub knots: Option<&'a [f64]>,
    /// Whether the spline returns to its start.
    pub closed: bool,
}

impl Basis<'_> {
    /// The spline with these homogeneous control points, each of which is (w·x, w·y, w·z, w) for a weight w.
    ///
    /// n points allow a degree of n − 1 at most. By default a Bézier curve has that degree, and so is one segment, and
    /// a B-spline is cubic if it has the points for it.
    pub fn spline(&self, control: &[DVec4]) -> Result<Spline> {
        ensure!(control.len() >= 2, "a curve needs two points or more");
        let degree = self.degree.map(|degree| degree as usize);
        match self.kind {
            SplineKind::Bezier => {
                ensure!(self.knots.is_none(), "a Bézier curve has no knots");
                let control = if self.closed { back_to_start(control) } else { control.to_vec() };
                Spline::rational_bezier(&control, degree.unwrap_or(control.len() - 1))
            }
            SplineKind::BSpline | SplineKind::Nurbs => {
                let degree = degree.unwrap_or(CUBIC.min(control.len() - 1));
                Spline::rational_b_spline(control, degree, self.knots, self.closed)
            }
            _ => fail!("only `bezier`, `b-spline` and `nurbs` make patches"),
        }
    }
}

/// An outline is a list of points, which is closed, or a curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Outline {
    Points(Vec<Point>),
    Curve(Curve),
}

impl Outline {
    /// The outline as a spline. A list of points is joined by straight lines, and back to the first.
    pub fn spline(&self) -> Result<Spline> {
        match self {
            Self::Points(points) => closed_polyline(points),
            Self::Curve(curve) => curve.spline(),
        }
    }
}

/// Straight lines through some points, as Bézier curves of degree 1. A point that repeats the one before is dropped.
pub(super) fn open_polyline(points: &[Point]) -> Result<Spline> {
    let mut corners = vectors(points);
    corners.dedup();
    ensure!(corners.len() >= 2, "`points` needs 2 different points or more");
    Spline::bezier(&corners, 1)
}

/// Straight lines through some points and back to the first, as Bézier curves of degree 1. A point that repeats the one
/// before is dropped.
pub(super) fn closed_polyline(points: &[Point]) -> Result<Spline> {
    let mut corners = back_to_start(&vectors(points));
    corners.dedup();
    // The first point is there twice.
    ensure!(corners.len() > 3, "`points` needs 3 different points or more");
    Spline::bezier(&corners, 1)
}

/// A list, with its first item again at its end.
fn back_to_start<T: Copy>(items: &[T]) -> Vec<T> {
    items.iter().chain(items.first()).copied().collect()
}
