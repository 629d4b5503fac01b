//! Writing a scene in the binary form.

use super::color::Attribute;
use super::layout::TITLE_LENGTH;
use crate::error::Result;
use crate::formats::export_scene::ExportScene;
use crate::formats::files::{Output, Transaction};
use glam::DVec3;
use std::io::SeekFrom;
use std::path::Path;

/// The text at the start of the file, which is filled out with spaces. It must not start with `solid`, or some programs
/// would take the file for text.
const TITLE: &str = "Binary STL from rasterlab";

/// Writes a scene's faces, cut into triangles. Returns what the scene has that the file lacks.
pub(in crate::formats) fn write(
    scene: &ExportScene,
    path: &Path,
    transaction: &mut Transaction,
) -> Result<Vec<String>> {
    transaction.write(path, |output| write_file(scene, output))?;
    Ok(losses(scene))
}

/// What a scene has that an STL file cannot hold.
fn losses(scene: &ExportScene) -> Vec<String> {
    let mut losses = Vec::new();
    if scene.any_mesh(|mesh| !mesh.lines.is_empty() || !mesh.points.is_empty()) {
        losses.push("STL holds no lines or points".into());
    }
    if scene.is_colored() || scene.has_materials() {
        losses.push("STL holds no colours, textures or materials".into());
    }
    if scene.is_far_from_origin() {
        losses.push("STL keeps only seven digits of coordinates this far from the origin".into());
    }
    losses
}

/// Writes the title, the number of triangles, and then each triangle of the scene. STL has nothing but triangles, so
/// lines, points and materials are left out.
fn write_file(scene: &ExportScene, output: &mut dyn Output) -> Result<()> {
    // How many triangles there are is known only once the polygons are cut up. Leave room for the count.
    let mut facet_count: u32 = 0;
    write!(output, "{TITLE:TITLE_LENGTH$}")?;
    output.write_all(&facet_count.to_le_bytes())?;

    for placed in scene.placed_meshes() {
        // Cut the faces into triangles. A triangle's corners are indices of the mesh's vertices.
        let mut triangles = Vec::new();
        placed.mesh.for_each_triangle(|triangle| triangles.push(triangle.corners));
        for vertices in triangles {
            write_facet(vertices.map(|vertex| placed.positions[vertex as usize]), output)?;
            facet_count += 1;
        }
    }

    // Go back and fill it in.
    output.seek(SeekFrom::Start(TITLE_LENGTH as u64))?;
    output.write_all(&facet_count.to_le_bytes())?;
    Ok(())
}

/// Writes one triangle: its unit normal and its three corners as little-endian `f32`s, and then two bytes of zeros for
/// the *attribute*, which we do not use. The normal follows the right-hand rule, and is zero if there is no area.
fn write_facet(corners: [DVec3; 3], output: &mut dyn Output) -> Result<()> {
    let [a, b, c] = corners;
    let normal = (b - a).cross(c - a).normalize_or_zero();
    for vector in [normal, a, b, c] {
        for coordinate in vector.as_vec3().to_array() {
            output.write_all(&coordinate.to_le_bytes())?;
        }
    }
    output.write_all(&Attribute::EMPTY.0.to_le_bytes())?;
    Ok(())
}
