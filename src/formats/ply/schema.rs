//! The elements and the properties of a file that we write, and the header that declares them.
//!
//! An *element* is a kind of record, such as `vertex`, and its *properties* are what each record has. A *shape* is a
//! mesh as it is stored, which several objects may use.

use super::sharing::{SharedVertices, UvSeams};
use crate::error::Result;
use crate::formats::export_scene::ExportScene;
use crate::formats::files::Output;
use std::collections::HashMap;

/// The choices on which the header and the body must agree. Each is the smaller one unless something in the scene
/// needs the larger.
pub(super) struct Schema {
    /// The vertices that are written for each of the scene's shapes, by the shape's index.
    pub vertices: HashMap<u32, SharedVertices>,
    /// The body is text, and not binary.
    pub is_text: bool,
    /// Positions are `double`s, and not `float`s.
    pub has_double_positions: bool,
    /// Each vertex has `nx`, `ny` and `nz`.
    pub has_normals: bool,
    /// Each vertex has the texture coordinates `s` and `t`.
    pub has_uvs: bool,
    /// Each vertex has `red`, `green`, `blue` and `alpha`.
    pub has_colors: bool,
    /// A face's number of corners is a `uint`, and not a `uchar`.
    pub has_long_faces: bool,
}

impl Schema {
    /// Chooses how to write a scene. `uv_seams` says whether vertices at one point stay apart if their texture
    /// coordinates differ.
    pub fn of(scene: &ExportScene, uv_seams: UvSeams) -> Self {
        // A vertex has one normal and one pair of texture coordinates. Where joining vertices would give some corner
        // wrong ones, it is better to have none.
        let mut vertices = HashMap::new();
        let mut keeps_normals = true;
        let mut keeps_uvs = true;
        let mut fewest_corners = usize::MAX;
        let mut most_corners = 0;
        for (shape, mesh) in scene.distinct_meshes() {
            let shared = SharedVertices::of(mesh, uv_seams);
            keeps_normals &= shared.keeps_normals(mesh);
            keeps_uvs &= shared.keeps_uvs(mesh);
            vertices.insert(shape, shared);

            for face in mesh.faces.iter() {
                fewest_corners = fewest_corners.min(face.len());
                most_corners = most_corners.max(face.len());
            }
        }

        Self {
            vertices,
            // Some programs, such as trimesh, take all the binary records of an element to be as long as the first.
            is_text: fewest_corners < most_corners,
            has_double_positions: scene.is_far_from_origin(),
            has_normals: keeps_normals,
            has_uvs: keeps_uvs && scene.any_mesh(|mesh| !mesh.uvs.is_empty()),
            has_colors: scene.is_colored(),
            has_long_faces: most_corners > usize::from(u8::MAX),
        }
    }

    /// Writes the text that declares how many vertices, faces and edges follow, and the properties of each. The records
    /// have no labels, so they must give their values in exactly this order.
    pub fn write_header(&self, scene: &ExportScene, picture_name: Option<&str>, output: &mut dyn Output) -> Result<()> {
        let encoding = if self.is_text { "ascii" } else { "binary_little_endian" };
        writeln!(output, "ply")?;
        writeln!(output, "format {encoding} 1.0")?;
        if let Some(name) = picture_name {
            writeln!(output, "comment TextureFile {name}")?;
        }

        // A shape's vertices are written again for each object that uses it. `written` lists those that are left once
        // its repeats are joined.
        let vertex_count: usize = scene.shapes_of_objects().map(|shape| self.vertices[&shape].written.len()).sum();
        let position_type = if self.has_double_positions { "double" } else { "float" };
        writeln!(output, "element vertex {vertex_count}")?;
        declare_properties(position_type, &["x", "y", "z"], output)?;
        if self.has_normals {
            declare_properties("float", &["nx", "ny", "nz"], output)?;
        }
        if self.has_uvs {
            declare_properties("float", &["s", "t"], output)?;
        }
        if self.has_colors {
            declare_properties("uchar", &["red", "green", "blue", "alpha"], output)?;
        }

        let length_type = if self.has_long_faces { "uint" } else { "uchar" };
        writeln!(output, "element face {}", scene.total(|mesh| mesh.faces.len()))?;
        writeln!(output, "property list {length_type} uint vertex_indices")?;

        let edge_count = scene.total(|mesh| mesh.lines.len());
        if edge_count > 0 {
            writeln!(output, "element edge {edge_count}")?;
            declare_properties("uint", &["vertex1", "vertex2"], output)?;
        }

        writeln!(output, "end_header")?;
        Ok(())
    }
}

/// Writes a line of the header for each of `names`, which declares one number of this type.
fn declare_properties(scalar_type: &str, names: &[&str], output: &mut dyn Output) -> Result<()> {
    for name in names {
        writeln!(output, "property {scalar_type} {name}")?;
    }
    Ok(())
}
