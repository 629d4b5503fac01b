//! Writing a scene.

use super::statement::ListLengths;
use crate::error::Result;
use crate::formats::export_scene::{ExportScene, PlacedMesh};
use crate::formats::files::{Output, Transaction};
use crate::formats::mtl;
use crate::mesh::{Mesh, topology};
use glam::{DVec3, Vec3, Vec4};
use std::path::Path;

/// Writes a scene's polygons, lines and points. If it has materials, they are written beside the file. Returns what the
/// scene has that the files lack.
pub(in crate::formats) fn write(
    scene: &ExportScene,
    path: &Path,
    transaction: &mut Transaction,
) -> Result<Vec<String>> {
    let library_name = if scene.has_materials() { Some(mtl::write_library(scene, path, transaction)?) } else { None };

    transaction.write(path, |output| {
        let mut writer = Writer { output, scene, written: ListLengths::default() };
        writer.write_file(library_name.as_deref())
    })?;
    Ok(losses(scene))
}

/// What a scene has that our OBJ files do not hold.
fn losses(scene: &ExportScene) -> Vec<String> {
    let mut losses = mtl::losses(scene);
    if scene.any_mesh(|mesh| mesh.colors.iter().any(|color| color.w < 1.0)) {
        losses.push("OBJ holds no alpha in the colours of vertices".into());
    }
    if scene.any_mesh(has_lit_lines_or_points) {
        losses.push("OBJ holds no normals for lines or points".into());
    }
    losses
}

/// Whether some line or point of a mesh has a normal. A normal of zero stands for none.
fn has_lit_lines_or_points(mesh: &Mesh) -> bool {
    let mut vertices = mesh.lines.as_flattened().iter().chain(&mesh.points);
    vertices.any(|&vertex| mesh.normals[vertex as usize] != Vec3::ZERO)
}

/// Writes the statements of one file.
struct Writer<'a> {
    output: &'a mut dyn Output,
    scene: &'a ExportScene<'a>,
    /// How many entries of each list are in the file so far. Their numbers run on from one mesh to the next.
    written: ListLengths,
}

impl Writer<'_> {
    /// Writes each mesh of the scene as an OBJ object. `library_name` is the name of the MTL file that holds the
    /// materials. Without one, no materials are named.
    fn write_file(&mut self, library_name: Option<&str>) -> Result<()> {
        if let Some(name) = library_name {
            writeln!(self.output, "mtllib {name}")?;
        }
        for (index, placed) in self.scene.placed_meshes().enumerate() {
            writeln!(self.output, "o part{index}")?;
            if library_name.is_some() {
                writeln!(self.output, "usemtl {}", mtl::material_name(self.scene, placed.material))?;
            }
            self.write_mesh(&placed)?;
        }
        Ok(())
    }

    /// Writes one mesh's vertices, and then its faces, lines and points. OBJ numbers positions, texture coordinates and
    /// normals through the whole file, so the mesh's indices are offset by how many were written before it.
    fn write_mesh(&mut self, placed: &PlacedMesh) -> Result<()> {
        let mesh = &placed.mesh;
        let before = self.written;

        // First come the three lists. Only faces can name normals.
        let position_numbers = self.write_positions(placed)?;
        for uv in &mesh.uvs {
            writeln!(self.output, "vt {} {}", uv.x, uv.y)?;
            self.written.uvs += 1;
        }
        if mesh.faces.len() > 0 {
            for normal in &mesh.normals {
                writeln!(self.output, "vn {} {} {}", normal.x, normal.y, normal.z)?;
                self.written.normals += 1;
            }
        }

        // Then comes what is made of them.
        self.write_faces(mesh, &position_numbers, before)?;
        for &[start, end] in &mesh.lines {
            writeln!(self.output, "l {} {}", position_numbers[start as usize], position_numbers[end as usize])?;
        }
        for &point in &mesh.points {
            writeln!(self.output, "p {}", position_numbers[point as usize])?;
        }
        Ok(())
    }

    /// Writes a mesh's `v` statements, and returns the number of the one for each of its vertices.
    ///
    /// A mesh repeats a vertex wherever its normals or texture coordinates have a seam. Here the repeats share one
    /// statement, so that other programs see a connected surface.
    fn write_positions(&mut self, placed: &PlacedMesh) -> Result<Vec<usize>> {
        let colors = &placed.mesh.colors;

        // Welding gives each vertex the index of the first that has exactly its position, which may be its own.
        let first_at_same_point = topology::weld(&placed.positions);

        let mut numbers = Vec::new();
        for (vertex, &position) in placed.positions.iter().enumerate() {
            // The colour is part of the statement, so vertices of different colours cannot share.
            let first = first_at_same_point[vertex] as usize;
            if first != vertex && colors.get(first) == colors.get(vertex) {
                numbers.push(numbers[first]);
            } else {
                self.write_position(position, colors.get(vertex).copied())?;
                numbers.push(self.written.positions);
            }
        }
        Ok(numbers)
    }

    /// Writes one `v` statement. A vertex colour follows the coordinates, which is a common extension of the format.
    fn write_position(&mut self, position: DVec3, color: Option<Vec4>) -> Result<()> {
        // Near the origin, the digits beyond those of an `f32` would only be noise.
        if self.scene.is_far_from_origin() {
            let [x, y, z] = position.to_array();
            write!(self.output, "v {x} {y} {z}")?;
        } else {
            let [x, y, z] = position.as_vec3().to_array();
            write!(self.output, "v {x} {y} {z}")?;
        }

        if let Some(color) = color {
            let [red, green, blue, _alpha] = self.scene.encoded(color).to_array();
            write!(self.output, " {red} {green} {blue}")?;
        }
        writeln!(self.output)?;
        self.written.positions += 1;
        Ok(())
    }

    /// Writes a mesh's `f` statements. `before` has the lengths that the lists had before this mesh added to them.
    fn write_faces(&mut self, mesh: &Mesh, position_numbers: &[usize], before: ListLengths) -> Result<()> {
        for face in mesh.faces.iter() {
            write!(self.output, "f")?;
            for &vertex in face {
                // OBJ counts from 1.
                let vertex = vertex as usize;
                let position = position_numbers[vertex];
                let uv = before.uvs + vertex + 1;
                let normal = before.normals + vertex + 1;
                if mesh.uvs.is_empty() {
                    write!(self.output, " {position}//{normal}")?;
                } else {
                    write!(self.output, " {position}/{uv}/{normal}")?;
                }
            }
            writeln!(self.output)?;
        }
        Ok(())
    }
}
