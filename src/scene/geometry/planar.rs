//! The shapes that lie in one plane.
//!
//! Each makes its *parts*, which are its meshes, and may foretell its *cost*: about how many triangles they will have.

use super::curve::{Outline, closed_polyline};
use super::point::{Point, vectors};
use super::tessellate::{Cost, DEFAULT_SEGMENTS, Tessellate, mesh_around, sides, steps_round, tolerance_for};
use crate::color::Gamma;
use crate::math::Bounds;
use crate::math::polygon::newell_normal;
use crate::mesh::Mesh;
use crate::scene::fault::{Checked, Locate};
use crate::scene::part::Part;
use crate::scene::per_axis::PerAxis;
use crate::surface::polyhedron::Face;
use crate::surface::solid::{self, Exact, Facing};
use glam::{DVec2, DVec3, Vec3Swizzles};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A rectangle in the plane y = 0 that faces up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Plane {
    /// A plane has only the sides along x and z.
    pub size: PerAxis,
    /// A plane has this many steps along each side.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Plane {
    fn default() -> Self {
        Self { size: PerAxis::All(2.0), segments: 1 }
    }
}

impl Plane {
    /// The lengths along x and along z.
    pub(super) fn sides(&self) -> Checked<DVec2> {
        // Two numbers are the two sides. Of three, the one for y is passed over.
        let unused_third_side = 1.0;
        let given = sides(self.size, unused_third_side)?;
        Ok(if matches!(self.size, PerAxis::Two(_)) { given.xy() } else { given.xz() })
    }
}

impl Tessellate for Plane {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        Ok(vec![Part::bare(solid::plane(self.sides()?, self.segments as usize), Exact::Mesh)])
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        // The plane is a grid of squares, each of which is two triangles.
        let squares = u64::from(self.segments).pow(2);
        Ok(Some(Cost { triangles: squares.saturating_mul(2), key: "segments" }))
    }
}

/// A disc in the plane y = 0 that faces up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Disc {
    /// The radius of the shape.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
    /// The number of steps that the mesh takes round its axis.
    #[schemars(range(min = 1))]
    pub segments: u32,
}

impl Default for Disc {
    fn default() -> Self {
        Self { radius: 1.0, segments: DEFAULT_SEGMENTS }
    }
}

impl Tessellate for Disc {
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        let mut mesh = Mesh::default();
        let height = 0.0;
        solid::push_disc(&mut mesh, self.radius, height, Facing::Up, steps_round(self.segments));
        Ok(vec![Part::bare(mesh, Exact::Mesh)])
    }

    fn cost(&self) -> Checked<Option<Cost>> {
        // A disc costs no more than one ring of quadrilaterals round its centre.
        Ok(Some(Cost::of_rings(self.segments, 1)))
    }
}

/// A flat polygon anywhere in space, which may be concave and have holes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Polygon {
    /// The points of the shape, with two or three coordinates each.
    pub points: Vec<Point>,
    /// The holes in a polygon or an extrusion. Each is a list of points or a curve.
    pub holes: Vec<Outline>,
}

impl Tessellate for Polygon {
    /// Makes one mesh of the outline with its holes cut out. It fails if either has too few points.
    fn parts(&self, _: Gamma) -> Checked<Vec<Part>> {
        // A hole may be a curve, which is cut into straight pieces to the default tolerance for the outline's size.
        let outline = vectors(&self.points);
        let tolerance = tolerance_for(None, Bounds::around(outline.iter().copied()));

        // The rings are the outline and then the holes. A closed curve ends where it began, and a ring must not.
        let mut rings = vec![outline.clone()];
        for hole in &self.holes {
            let closed = hole.spline().under("holes")?.polyline(tolerance);
            rings.push(closed[1..].to_vec());
        }

        // The outline needs enough different points to close. The polyline is made only to check that.
        closed_polyline(&self.points).under("points")?;

        // Start an empty mesh, with an origin near the outline so that its `f32` positions lose few digits.
        let mut mesh = mesh_around(&outline);

        // The texture lies on the polygon as on a polyhedron's `Face`: upright, and just covering it. Only the
        // direction of the face's plane matters for that, so its offset is left at 0. Newell's method gives the normal
        // even of a concave outline, and one with no area is taken to face +z.
        let normal = newell_normal(outline.iter().copied()).normalize_or(DVec3::Z);
        let face = Face::new(normal.extend(0.0), outline);
        mesh.push_polygon(&rings, |point| face.uv_at(point));
        Ok(vec![Part::bare(mesh, Exact::Mesh)])
    }
}
