//! The curve that a swept shape starts from, whether it is given as a spline or as a list of points.
//!
//! A path is drawn as straight pieces between *samples* of it. A shape's [`Cost`] is about how many triangles it will
//! have, which is checked against the limit before they are made.

use super::curve::Curve;
use super::point::{Point, vectors};
use super::tessellate::{Cost, control_net, mesh_around, steps_round, tolerance_for};
use crate::error::Result;
use crate::limits;
use crate::math::Bounds;
use crate::mesh::Mesh;
use crate::scene::fault::{Checked, Fault, Locate};
use crate::scene::part::Part;
use crate::surface::curve::CurvePoint;
use crate::surface::spline::Spline;
use crate::surface::tube::tube;
use glam::DVec3;

/// An extrusion has this many triangles for each sample of its outline: two in the wall, and one in each cap.
const TRIANGLES_PER_SAMPLE: u64 = 4;

/// A curve, with how finely it is to be cut into straight pieces.
pub(super) struct Path {
    spline: Spline,
    /// The points that the user gave.
    pub control_points: Vec<DVec3>,
    /// How far the straight pieces between its samples may stray from it.
    pub tolerance: f64,
}

impl Path {
    /// The path of a shape that takes either `curve` or `points`. `join` makes a polyline of the points.
    /// `tolerance` is the user's, if one was given.
    pub fn new(
        curve: Option<&Curve>,
        points: &[Point],
        join: fn(&[Point]) -> Result<Spline>,
        tolerance: Option<f64>,
    ) -> Checked<Self> {
        match curve {
            Some(_) if !points.is_empty() => Err(Fault::new("give `points` or `curve`, not both")),
            Some(curve) => Self::of_curve(curve, tolerance),
            None => Ok(Self::of_spline(join(points).under("points")?, points, tolerance)),
        }
    }

    /// The path along a curve of the scene file. It fails, at the key that is likely to blame, if that is no spline.
    pub fn of_curve(curve: &Curve, tolerance: Option<f64>) -> Checked<Self> {
        let spline = curve.spline().under(curve.likely_fault()).under("curve")?;
        Ok(Self::of_spline(spline, &curve.points, tolerance))
    }

    /// The path along a spline. If no tolerance is given, it gets one that suits the size of its control points' box.
    fn of_spline(spline: Spline, control_points: &[Point], tolerance: Option<f64>) -> Self {
        let control_points = vectors(control_points);
        let tolerance = tolerance_for(tolerance, Bounds::around(control_points.iter().copied()));
        Self { spline, control_points, tolerance }
    }

    /// Points along the path with their tangents, as close together as the tolerance asks.
    pub fn samples(&self) -> Checked<Vec<CurvePoint>> {
        let samples = self.spline.flatten(self.tolerance);
        if samples.iter().all(|sample| sample.point == samples[0].point) {
            return Err(Fault::new("all the curve's points are in one place"));
        }
        Ok(samples)
    }

    /// A part that draws the control points and the lines between them.
    pub fn control_polygon(&self) -> Part {
        control_net(std::slice::from_ref(&self.control_points))
    }

    /// A mesh of a tube round the path, or, with no radius, of the path as a line.
    /// `segments` is the number of steps round the tube.
    pub fn line_or_tube(&self, radius: Option<f64>, segments: u32) -> Checked<Mesh> {
        let samples = self.samples()?;
        // The mesh starts empty, with an origin near the path so that its `f32` positions lose few digits.
        let mut mesh = mesh_around(&self.control_points);
        match radius {
            Some(radius) => tube(&mut mesh, &samples, radius, steps_round(segments)),
            None => mesh.push_polyline(&self.spline.polyline(self.tolerance)),
        }
        Ok(mesh)
    }

    /// The cost of [`Self::line_or_tube`].
    pub fn cost_as_line_or_tube(&self, radius: Option<f64>, segments: u32) -> Cost {
        if radius.is_some() { self.cost_as_rings(segments) } else { self.cost_of_samples() }
    }

    /// The cost of a shape that has only a few triangles for each sample.
    pub fn cost_of_samples(&self) -> Cost {
        let samples = self.spline.flattened_len(self.tolerance) as u64;
        Cost { triangles: TRIANGLES_PER_SAMPLE * samples, key: "tolerance" }
    }

    /// The cost of a shape that has a ring of faces for each sample.
    /// A ring has `segments` faces.
    pub fn cost_as_rings(&self, segments: u32) -> Cost {
        // If the samples alone are too many, they must not even be made in order to count them.
        let samples_alone = self.cost_of_samples();
        if samples_alone.triangles > limits::MAX_TRIANGLES {
            return samples_alone;
        }
        Cost::of_rings(segments, self.spline.flatten(self.tolerance).len())
    }
}
