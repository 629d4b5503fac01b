//! What a shape must be able to do in order to be drawn, and what several shapes have in common.

use crate::color::{Color, Gamma};
use crate::math::Bounds;
use crate::mesh::Mesh;
use crate::mesh::subdivide::Scheme;
use crate::scene::fault::{Checked, Fault};
use crate::scene::material::Material;
use crate::scene::part::{MaterialRef, Part};
use crate::scene::per_axis::PerAxis;
use crate::surface::solid::{Exact, Solid};
use glam::DVec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The steps round an axis that a shape has unless it says otherwise.
pub(super) const DEFAULT_SEGMENTS: u32 = 64;
/// Fewer steps round an axis than this would enclose nothing.
const MIN_SEGMENTS: u32 = 3;
/// By default, straight pieces stay within the radius of a shape's control points divided by this.
const RADIUS_OVER_TOLERANCE: f64 = 1000.0;
/// A tolerance is never less than this, even for a shape with no size.
const MIN_TOLERANCE: f64 = 1e-30;
/// The colour of control polygons and control nets.
const CONTROL_COLOR: Color = Color::hex(0xffb454);

/// A shape that makes its own meshes.
pub(crate) trait Tessellate {
    /// Makes the meshes, each as a [`Part`]: a mesh with its material, if it has one. `gamma` decodes vertex colours.
    fn parts(&self, gamma: Gamma) -> Checked<Vec<Part>>;

    /// Foretells the size of the meshes, so that what is too large can be refused before it is made. A shape whose
    /// meshes are no larger than its description need not.
    fn cost(&self) -> Checked<Option<Cost>> {
        Ok(None)
    }

    /// The subdivision that is applied to the meshes afterwards.
    fn subdivision(&self) -> Subdivision {
        Subdivision::default()
    }

    /// Whether the meshes have vertex colours, and so depend on the gamma.
    fn has_colors(&self) -> bool {
        false
    }
}

/// About how many triangles a shape will have, and the key that decides that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    /// The estimate, which is checked against the limit before any triangle is made.
    pub triangles: u64,
    /// The key of the scene file, such as `segments`, that a message blames if they are too many.
    pub key: &'static str,
}

impl Cost {
    /// The cost of so many rings round an axis. Each has a quadrilateral, which is two triangles, for every segment.
    pub(super) fn of_rings(segments: u32, rings: usize) -> Self {
        let quadrilaterals = (steps_round(segments) as u64).saturating_mul(rings as u64);
        Self { triangles: quadrilaterals.saturating_mul(2), key: "segments" }
    }

    /// The cost of a surface such as a sphere, which has half as many rings as it has segments.
    /// With n segments, that is n · n/2 quadrilaterals, or n² triangles.
    pub(super) fn of_globe(segments: u32) -> Self {
        Self { triangles: (steps_round(segments) as u64).pow(2), key: "segments" }
    }
}

/// The keys of the shapes that can be subdivided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Subdivision {
    /// The number of steps of subdivision, each of which makes the surface smoother.
    #[serde(rename = "subdivide")]
    pub steps: u32,
    /// The rule by which the surface is subdivided.
    pub scheme: Scheme,
}

/// The steps that a mesh takes round its axis, for a value of the key `segments`.
pub(super) fn steps_round(segments: u32) -> usize {
    segments.max(MIN_SEGMENTS) as usize
}

/// The sides of a shape, from its key `size`. Where only two are given, the third is `default_z`.
pub(super) fn sides(size: PerAxis, default_z: f64) -> Checked<DVec3> {
    let sides = size.or_z(default_z);
    if sides.min_element() > 0.0 { Ok(sides) } else { Err(Fault::new("every side must be above 0").under("size")) }
}

/// How far straight pieces may stray from a curve or a surface whose control points lie within `bounds`.
/// That is the tolerance which the user has `given`, or else a small share of the radius of `bounds`.
pub(super) fn tolerance_for(given: Option<f64>, bounds: Bounds) -> f64 {
    given.unwrap_or(bounds.radius() / RADIUS_OVER_TOLERANCE).max(MIN_TOLERANCE)
}

/// The one part of a solid that the tracer knows exactly. The rasterizer draws its mesh.
pub(super) fn solid_parts(solid: Solid, segments: u32) -> Vec<Part> {
    vec![Part::bare(solid.mesh(steps_round(segments)), Exact::Solid(solid))]
}

/// An empty mesh whose origin is near enough to some points for it to hold them without losing digits.
pub(super) fn mesh_around(points: &[DVec3]) -> Mesh {
    Mesh { origin: Bounds::around(points.iter().copied()).local_origin(), ..Mesh::default() }
}

/// A part that draws control points and the lines between them, in a colour of its own.
/// Each of `polylines` is a control polygon, or a row or a column of a net. There must be at least one.
pub(super) fn control_net(polylines: &[Vec<DVec3>]) -> Part {
    let mut mesh = mesh_around(&polylines[0]);
    for points in polylines {
        mesh.push_polyline(points);
        mesh.push_points(points);
    }
    let material = Material { diffuse: Some(CONTROL_COLOR), name: "control".into(), ..Material::default() };
    Part { fixed_material: Some(MaterialRef::Own(Arc::new(material))), ..Part::bare(mesh, Exact::Mesh) }
}
