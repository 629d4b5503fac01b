//! Meshes and clouds of points that the scene gives vertex by vertex.

use super::bulk::Bulk;
use super::point::{Point, vectors};
use super::tessellate::{Subdivision, Tessellate};
use crate::color::{Color, Gamma};
use crate::limits;
use crate::mesh::{Corner, FaceStyle, MeshBuilder, normals};
use crate::scene::fault::{Checked, Fault};
use crate::scene::part::Part;
use glam::{DVec2, DVec3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Points that nothing joins.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct PointCloud {
    /// The points of the shape, with two or three coordinates each.
    pub points: Vec<Point>,
    /// A colour for each of the `points`.
    pub colors: Vec<Color>,
}

impl Tessellate for PointCloud {
    fn parts(&self, gamma: Gamma) -> Checked<Vec<Part>> {
        let mut builder = colored_vertices(&self.points, &self.colors, gamma)?;
        // Nothing joins the vertices, so this makes each a point to draw.
        builder.points_if_bare();
        let no_materials = &[];
        Ok(Part::all_of(builder, no_materials, normals::DEFAULT_CREASE_ANGLE))
    }

    fn has_colors(&self) -> bool {
        !self.colors.is_empty()
    }
}

/// An indexed polygon mesh. Its points and faces may run to millions, so all copies of it share them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct InlineMesh {
    /// The points of the shape, with two or three coordinates each.
    #[schemars(with = "Vec<Point>")]
    pub points: Bulk<Point>,
    /// The faces of a mesh. Each lists the numbers of its `points`, counted from 0, in counter-clockwise order.
    #[schemars(with = "Vec<Vec<u32>>")]
    pub faces: Bulk<Vec<u32>>,
    /// A normal for each of the `points`.
    pub normals: Vec<[f64; 3]>,
    /// A pair of texture coordinates for each of the `points`.
    pub uvs: Vec<[f64; 2]>,
    /// A colour for each of the `points`.
    pub colors: Vec<Color>,
    /// The angle between two faces, in degrees, past which their edge stays sharp where normals have to be made.
    #[schemars(range(min = 0, max = 180))]
    pub crease: f64,
    #[serde(flatten)]
    pub subdivision: Subdivision,
}

impl Default for InlineMesh {
    fn default() -> Self {
        Self {
            points: Bulk::default(),
            faces: Bulk::default(),
            normals: Vec::new(),
            uvs: Vec::new(),
            colors: Vec::new(),
            crease: normals::DEFAULT_CREASE_ANGLE,
            subdivision: Subdivision::default(),
        }
    }
}

impl Tessellate for InlineMesh {
    /// Checks the lists against each other, and makes a mesh of them with no material. `gamma` decodes its colours.
    fn parts(&self, gamma: Gamma) -> Checked<Vec<Part>> {
        // The vertices.
        let count = self.points.len();
        let mut builder = colored_vertices(&self.points, &self.colors, gamma)?;
        if self.faces.is_empty() {
            return Err(Fault::new("a mesh needs `faces`"));
        }
        check_one_each("normals", self.normals.len(), count)?;
        check_one_each("uvs", self.uvs.len(), count)?;
        builder.normals = self.normals.iter().map(|&normal| DVec3::from(normal).as_vec3()).collect();
        builder.uvs = self.uvs.iter().map(|&uv| DVec2::from(uv).as_vec2()).collect();

        // The faces. One with only two corners is a line, and one with a single corner is a point.
        let mut corners = Vec::new();
        for (number, face) in self.faces.iter().enumerate() {
            if let Some(index) = face.iter().find(|&&index| index as usize >= count) {
                let cause = format!("vertex {index} is out of range: there are {count}, counted from 0");
                return Err(Fault::new(cause).under(number).under("faces"));
            }
            // A `shared` corner has the same index for its position, its normal and its texture coordinates.
            corners.clear();
            corners.extend(face.iter().copied().map(Corner::shared));
            builder.push_element(&corners, FaceStyle::default());
        }

        // If every face was empty, the vertices are drawn as points. `all_of` finishes the mesh, and makes any normals
        // that were not given.
        builder.points_if_bare();
        let no_materials = &[];
        Ok(Part::all_of(builder, no_materials, self.crease))
    }

    fn subdivision(&self) -> Subdivision {
        self.subdivision
    }

    fn has_colors(&self) -> bool {
        !self.colors.is_empty()
    }
}

/// A builder that holds some positions with their colours, and nothing that joins them. `gamma` decodes the colours,
/// which are opaque. It fails if there are no points, if one is too far out, or if the colours do not match them.
fn colored_vertices(points: &[Point], colors: &[Color], gamma: Gamma) -> Checked<MeshBuilder> {
    if points.is_empty() {
        return Err(Fault::new("a shape of this kind needs `points`"));
    }
    check_one_each("colors", colors.len(), points.len())?;

    // Points that a program hands over have passed through no parser.
    let positions = vectors(points);
    if positions.iter().any(|position| position.abs().max_element() > limits::MAX_COORDINATE) {
        let cause = format!("`points` is larger than the limit of {:e}", limits::MAX_COORDINATE);
        return Err(Fault::new(cause).under("points"));
    }

    let colors = colors.iter().map(|color| color.linear(gamma).extend(1.0)).collect();
    Ok(MeshBuilder { positions, colors, ..MeshBuilder::default() })
}

/// Refuses the list at `key`, which has `given` items, unless it has one for each of the `points` or is empty.
fn check_one_each(key: &str, given: usize, points: usize) -> Checked<()> {
    if given != 0 && given != points {
        return Err(Fault::new(format!("{points} points need as many {key}, not {given}")).under(key));
    }
    Ok(())
}
