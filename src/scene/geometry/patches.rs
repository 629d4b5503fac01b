//! Surfaces that are made of Bézier patches.
//!
//! The *tolerance* is how far the triangles that are drawn may stray from the true surface. The *control net* is the
//! grid of lines that joins the control points.

use super::curve::{Basis, SplineKind};
use super::point::{Point, vectors};
use super::tessellate::{Cost, Tessellate, control_net, tolerance_for};
use crate::color::Gamma;
use crate::scene::fault::{Checked, Locate};
use crate::scene::part::Part;
use crate::surface::patch::{self, Patch};
use crate::surface::solid::Exact;
use crate::surface::{bezier, teapot};
use glam::{DVec3, DVec4};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A tensor-product surface over a net of control points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct SplineSurface {
    /// The control points of a patch, row by row. u runs along each row, v runs from row to row, and the front faces
    /// ∂u × ∂v.
    pub rows: Vec<Vec<Point>>,
    /// The family of the splines along a patch's rows and columns. `bezier`, `b-spline` and `nurbs` make patches.
    /// `hermite`, `cardinal` and `natural` make only curves, and a patch refuses them.
    pub spline: SplineKind,
    /// The degrees of a patch in u and in v. Default: the same as for a curve.
    pub degree: Option<[u32; 2]>,
    /// The knots of a NURBS patch in u, and in v.
    pub knots: Option<[Vec<f64>; 2]>,
    /// A weight for each of a patch's control points, row by row.
    pub weights: Vec<Vec<f64>>,
    /// Whether the control polygon or the control net is drawn as well.
    pub control: bool,
    /// How far the straight pieces that are drawn may stray from a curve or a patch. Default: 1/2000 of its size.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl SplineSurface {
    /// The surface, cut into Bézier patches.
    fn patches(&self) -> Checked<Vec<Patch>> {
        // Make each control point homogeneous, (w·x, w·y, w·z, w) for its weight w. If there are weights at all, a row
        // that has none has too few.
        let mut net = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let of_row = self.weights.get(index).map_or(&[][..], Vec::as_slice);
            let weights = if self.weights.is_empty() { None } else { Some(of_row) };
            net.push(bezier::homogeneous(&vectors(row), weights).under("weights")?);
        }

        // A basis is all that a spline needs but its points. Direction 0 is u, along the rows, and direction 1 is v.
        let spline_through = |direction: usize, control: &[DVec4]| {
            let basis = Basis {
                kind: self.spline,
                degree: self.degree.map(|degrees| degrees[direction]),
                knots: self.knots.as_ref().map(|knots| knots[direction].as_slice()),
                closed: false,
            };
            basis.spline(control)
        };

        // Cut the rows, and then the columns, into Bézier curves. An error is laid at the key that likely caused it.
        let likely_fault = if self.knots.is_some() { "knots" } else { "rows" };
        patch::from_net(&net, spline_through).under(likely_fault)
    }
}

impl Tessellate for SplineSurface {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let mut parts = vec![tessellated(self.patches()?, self.tolerance)];
        if self.control {
            let rows = self.rows.iter().map(|row| vectors(row)).collect();
            parts.push(control_net(&rows_and_columns(rows)));
        }
        Ok(parts)
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(cost_of(&self.patches()?, self.tolerance)))
    }
}

/// The Utah teapot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Teapot {
    /// The radius of the teapot is that of its body.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// Whether the control polygon or the control net is drawn as well.
    pub control: bool,
    /// How far the straight pieces that are drawn may stray from a curve or a patch. Default: 1/2000 of its size.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl Default for Teapot {
    fn default() -> Self {
        Self { radius: 1.0, control: false, tolerance: None }
    }
}

impl Tessellate for Teapot {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        // The control net is taken first, since the part keeps the patches for itself.
        let patches = teapot::patches(self.radius);
        let net: Vec<Vec<DVec3>> = patches.iter().map(control_rows).flat_map(rows_and_columns).collect();
        let mut parts = vec![tessellated(patches, self.tolerance)];
        if self.control {
            parts.push(control_net(&net));
        }
        Ok(parts)
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(cost_of(&teapot::patches(self.radius), self.tolerance)))
    }
}

/// Cuts patches into triangles, to within `tolerance` or else a default that suits their size. The part that is
/// returned keeps the patches beside its mesh, so that the tracer can cut them more finely.
fn tessellated(patches: Vec<Patch>, tolerance: Option<f64>) -> Part {
    let tolerance = tolerance_for(tolerance, patch::bounds(&patches));
    Part::bare(patch::tessellate(&patches, tolerance), Exact::Patches(patches))
}

/// How many triangles [`tessellated`] would make, counted without making them.
fn cost_of(patches: &[Patch], tolerance: Option<f64>) -> Cost {
    let tolerance = tolerance_for(tolerance, patch::bounds(patches));
    Cost { triangles: patch::triangle_count(patches, tolerance), key: "tolerance" }
}

/// A patch's control points, divided by their weights.
fn control_rows(patch: &Patch) -> Vec<Vec<DVec3>> {
    patch.rows.iter().map(|row| row.iter().map(|point| point.project()).collect()).collect()
}

/// The lines of a rectangular net of points: its rows, and then its columns. There must be at least one row.
fn rows_and_columns(rows: Vec<Vec<DVec3>>) -> Vec<Vec<DVec3>> {
    let mut columns = Vec::new();
    for column in 0..rows[0].len() {
        columns.push(rows.iter().map(|row| row[column]).collect());
    }
    [rows, columns].concat()
}
