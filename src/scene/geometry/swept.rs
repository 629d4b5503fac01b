//! The shapes that start from a curve: the curve itself, a tube round it, and the surfaces that it sweeps out.
//!
//! Each finds its [`Path`], which is that curve with the tolerance to which it is cut into straight pieces. From that
//! it makes its *parts*, which are its meshes, or foretells its *cost*, which is about how many triangles they have.
//! The parts are *bare*, with no material, and [`Exact::Mesh`] says that rays meet the mesh and no truer surface.

use super::curve::{Curve, Outline, closed_polyline, open_polyline};
use super::path::Path;
use super::point::Point;
use super::tessellate::{Cost, DEFAULT_SEGMENTS, Tessellate, mesh_around, steps_round};
use crate::color::Gamma;
use crate::mesh::Mesh;
use crate::scene::fault::{Checked, Fault, Locate};
use crate::scene::part::Part;
use crate::surface::solid::Exact;
use crate::surface::sweep;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The steps round a tube, unless it says otherwise. A tube is thin, and needs fewer than a solid.
const TUBE_SEGMENTS: u32 = 16;

/// Straight lines through some points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Polyline {
    /// The points of the shape, with two or three coordinates each.
    pub points: Vec<Point>,
    /// Whether a polyline's last point is joined to its first.
    pub closed: bool,
    /// The radius of a tube that is drawn round a curve or a polyline, in place of its line.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tube: Option<f64>,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Polyline {
    fn default() -> Self {
        Self { points: Vec::new(), closed: false, tube: None, segments: TUBE_SEGMENTS }
    }
}

impl Polyline {
    fn path(&self) -> Checked<Path> {
        let join = if self.closed { closed_polyline } else { open_polyline };
        // A polyline has no `curve`, and being straight it needs no `tolerance`.
        let curve = None;
        let tolerance = None;
        Path::new(curve, &self.points, join, tolerance)
    }
}

impl Tessellate for Polyline {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let mesh = self.path()?.line_or_tube(self.tube, self.segments)?;
        Ok(vec![Part::bare(mesh, Exact::Mesh)])
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(self.path()?.cost_as_line_or_tube(self.tube, self.segments)))
    }
}

/// A spline in space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct SpaceCurve {
    /// The spline that is drawn, revolved or extruded.
    pub curve: Option<Curve>,
    /// The radius of a tube that is drawn round a curve or a polyline, in place of its line.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tube: Option<f64>,
    /// Whether the control polygon or the control net is drawn as well.
    pub control: bool,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
    /// How far the straight pieces that are drawn may stray from a curve or a patch. Default: 1/2000 of its size.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl Default for SpaceCurve {
    fn default() -> Self {
        Self { curve: None, tube: None, control: false, segments: TUBE_SEGMENTS, tolerance: None }
    }
}

impl SpaceCurve {
    fn path(&self) -> Checked<Path> {
        match &self.curve {
            Some(curve) => Path::of_curve(curve, self.tolerance),
            None => Err(Fault::new("a curve needs `curve`")),
        }
    }
}

impl Tessellate for SpaceCurve {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let path = self.path()?;
        let mut parts = vec![Part::bare(path.line_or_tube(self.tube, self.segments)?, Exact::Mesh)];
        if self.control {
            parts.push(path.control_polygon());
        }
        Ok(parts)
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(self.path()?.cost_as_line_or_tube(self.tube, self.segments)))
    }
}

/// The surface that a profile in the xy plane sweeps out as it turns about y.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Revolution {
    /// A revolution turns the x and y of its points about the y axis.
    pub points: Vec<Point>,
    /// The spline that is drawn, revolved or extruded.
    pub curve: Option<Curve>,
    /// The angle through which a revolution turns, in degrees.
    #[schemars(range(min = 0, max = 360))]
    pub angle: f64,
    /// Whether the control polygon or the control net is drawn as well.
    pub control: bool,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
    /// How far the straight pieces that are drawn may stray from a curve or a patch. Default: 1/2000 of its size.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl Default for Revolution {
    fn default() -> Self {
        Self {
            points: Vec::new(),
            curve: None,
            angle: 360.0,
            control: false,
            segments: DEFAULT_SEGMENTS,
            tolerance: None,
        }
    }
}

impl Revolution {
    fn path(&self) -> Checked<Path> {
        Path::new(self.curve.as_ref(), &self.points, open_polyline, self.tolerance)
    }
}

impl Tessellate for Revolution {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let path = self.path()?;

        // The profile is the x and y of points along the path, with their normals. Turn it about the y axis.
        let profile = sweep::profile(&path.samples()?);
        let mut mesh = Mesh::default();
        let turns = self.angle / 360.0;
        sweep::revolve(&mut mesh, &profile, steps_round(self.segments), turns);

        let mut parts = vec![Part::bare(mesh, Exact::Mesh)];
        if self.control {
            parts.push(path.control_polygon());
        }
        Ok(parts)
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(self.path()?.cost_as_rings(self.segments)))
    }
}

/// The surface that an outline in the xy plane sweeps out as it is pulled along z.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Extrusion {
    /// An extrusion pulls the x and y of its points along the z axis.
    pub points: Vec<Point>,
    /// The spline that is drawn, revolved or extruded.
    pub curve: Option<Curve>,
    /// The holes in a polygon or an extrusion. Each is a list of points or a curve.
    pub holes: Vec<Outline>,
    /// The length of an extrusion along z.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub length: f64,
    /// Whether the control polygon or the control net is drawn as well.
    pub control: bool,
    /// How far the straight pieces that are drawn may stray from a curve or a patch. Default: 1/2000 of its size.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl Default for Extrusion {
    fn default() -> Self {
        Self { points: Vec::new(), curve: None, holes: Vec::new(), length: 1.0, control: false, tolerance: None }
    }
}

impl Extrusion {
    fn path(&self) -> Checked<Path> {
        Path::new(self.curve.as_ref(), &self.points, closed_polyline, self.tolerance)
    }
}

impl Tessellate for Extrusion {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let path = self.path()?;

        // Cut the outline and each hole into straight pieces in the xy plane. The outline comes first.
        let mut outlines = vec![sweep::profile(&path.samples()?)];
        for hole in &self.holes {
            let samples = hole.spline().under("holes")?.flatten(path.tolerance);
            outlines.push(sweep::profile(&samples));
        }

        // Pull them along z into walls, with a cap at each end if they are all closed. The mesh starts empty, with an
        // origin near the outline.
        let mut mesh = mesh_around(&path.control_points);
        sweep::extrude(&mut mesh, &outlines, self.length);

        let mut parts = vec![Part::bare(mesh, Exact::Mesh)];
        if self.control {
            parts.push(path.control_polygon());
        }
        Ok(parts)
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(Some(self.path()?.cost_of_samples()))
    }
}
