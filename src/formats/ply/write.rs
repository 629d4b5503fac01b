//! Writing a scene. All its meshes become one, since a PLY file holds no more.
//!
//! The [`Schema`] has the choices on which the header and the records must agree: which vertices are written, and with
//! which properties.

use super::schema::Schema;
use super::sharing::{UvSeams, is_faceted};
use crate::error::Result;
use crate::formats::export_material::{LostKeys, SideFiles, writable_picture};
use crate::formats::export_scene::{ExportScene, PlacedMesh};
use crate::formats::files::{Output, Transaction};
use crate::frame::Rgba;
use crate::scene::texture::Wrap;
use crate::scene::{Image, Material};
use bytemuck::Pod;
use glam::Vec4;
use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

/// Writes a scene's vertices, polygons and lines. The materials' colours are given to the vertices, and a picture that
/// covers the whole scene goes beside the file. Returns what the scene has that the files lack.
pub(in crate::formats) fn write(
    scene: &ExportScene,
    path: &Path,
    transaction: &mut Transaction,
) -> Result<Vec<String>> {
    // With a picture, vertices must stay apart where their texture coordinates differ. Without one they can be joined.
    let picture_name = match common_picture(scene) {
        Some(image) => Some(SideFiles::beside(path).write_picture(image, transaction)?),
        None => None,
    };
    let uv_seams = if picture_name.is_some() { UvSeams::Keep } else { UvSeams::Close };
    let schema = Schema::of(scene, uv_seams);

    transaction.write(path, |output| {
        schema.write_header(scene, picture_name.as_deref(), output)?;
        Writer { output, scene, schema: &schema, is_in_record: false }.write_body()
    })?;
    Ok(losses(scene, &schema))
}

/// The picture that is the diffuse texture of every object, if there is one. A PLY file can name no other kind.
fn common_picture<'a>(scene: &'a ExportScene) -> Option<&'a Arc<Image>> {
    let picture_of = |material: &'a Material| writable_picture(material.texture.as_ref()?, material);
    let mut pictures = scene.used_materials().map(|(_, material)| picture_of(material));
    // There is none if the scene has no material, or if its first has no picture.
    let first = pictures.next()??;
    let is_common = pictures.all(|picture| picture.is_some_and(|other| Arc::ptr_eq(other, first)));
    if is_common { Some(first) } else { None }
}

/// What a scene has that is not in a file with this schema.
fn losses(scene: &ExportScene, schema: &Schema) -> Vec<String> {
    let mut losses = Vec::new();
    let has_picture = common_picture(scene).is_some();
    if scene.is_textured() && !has_picture {
        losses.push("PLY holds a texture only if it is one picture that covers everything by u and v".into());
    }
    if !schema.has_normals && scene.distinct_meshes().any(|(_, mesh)| !is_faceted(mesh)) {
        losses.push("the normals are left out, so that faces can share their vertices at sharp edges".into());
    }
    if !schema.has_uvs && scene.any_mesh(|mesh| !mesh.uvs.is_empty()) {
        losses.push("the texture coordinates are left out, so that faces can share their vertices at seams".into());
    }
    let has_elements = scene.any_mesh(|mesh| mesh.faces.len() > 0 || !mesh.lines.is_empty());
    if has_elements && scene.any_mesh(|mesh| !mesh.points.is_empty()) {
        losses.push("points among faces or lines become unused vertices".into());
    }

    // Of a material's settings, only these three are kept. A picture in a PLY file is taken to repeat.
    let mut lost_keys = LostKeys::default();
    for (_, material) in scene.used_materials() {
        lost_keys.note_material(material, &["diffuse", "opacity", "texture"]);
        if has_picture && let Some(texture) = &material.texture {
            let kept_texture_keys = [];
            lost_keys.note_texture("texture", texture, Wrap::Repeat, &kept_texture_keys);
        }
    }
    losses.extend(lost_keys.warning());
    losses
}

/// Writes the records that follow the header.
struct Writer<'a> {
    output: &'a mut dyn Output,
    scene: &'a ExportScene<'a>,
    schema: &'a Schema,
    /// Whether the current record has a number in it already.
    is_in_record: bool,
}

impl Writer<'_> {
    /// Writes all the vertices, then all the faces, and then all the edges. Each mesh's indices are offset by the
    /// number of vertices before it.
    fn write_body(&mut self) -> Result<()> {
        for placed in self.scene.placed_meshes() {
            self.write_vertices(&placed)?;
        }
        self.write_for_each_mesh(Self::write_faces)?;
        if self.scene.any_mesh(|mesh| !mesh.lines.is_empty()) {
            self.write_for_each_mesh(Self::write_edges)?;
        }
        Ok(())
    }

    /// Calls `write` for each mesh, with the index that each of its vertices has in the whole file.
    fn write_for_each_mesh(&mut self, write: fn(&mut Self, &PlacedMesh, &[u32]) -> Result<()>) -> Result<()> {
        let mut vertices_before = 0;
        for placed in self.scene.placed_meshes() {
            // `shared.written` lists the mesh's vertices that are in the file, and `shared.indices` gives each of the
            // mesh's vertices its place in that list.
            let shared = &self.schema.vertices[&placed.shape];
            let indices: Vec<u32> = shared.indices.iter().map(|index| vertices_before + index).collect();
            write(self, &placed, &indices)?;
            vertices_before += shared.written.len() as u32;
        }
        Ok(())
    }

    /// Writes a record for each vertex of one mesh, with the properties that the header declares. PLY has no
    /// materials, so the material's colour is multiplied into that of each vertex.
    fn write_vertices(&mut self, placed: &PlacedMesh) -> Result<()> {
        let mesh = &placed.mesh;
        let material = self.scene.material(placed.material);
        let material_color = material.diffuse(self.scene.gamma()).extend(material.opacity as f32);

        // Of the vertices that the schema has joined into one, only the first is in `written`.
        for &vertex in &self.schema.vertices[&placed.shape].written {
            let vertex = vertex as usize;
            let position = placed.positions[vertex];
            if self.schema.has_double_positions {
                self.write_numbers(&position.to_array())?;
            } else {
                self.write_numbers(&position.as_vec3().to_array())?;
            }
            if self.schema.has_normals {
                self.write_numbers(&mesh.normals[vertex].to_array())?;
            }

            // Every vertex of the file has the same properties, even if its own mesh lacks them.
            if self.schema.has_uvs {
                let uv = mesh.uvs.get(vertex).copied().unwrap_or_default();
                self.write_numbers(&uv.to_array())?;
            }
            if self.schema.has_colors {
                // The file's colours are bytes, with the scene's gamma applied.
                let vertex_color = mesh.colors.get(vertex).copied().unwrap_or(Vec4::ONE);
                let color = Rgba::from(self.scene.encoded(material_color * vertex_color));
                self.write_numbers(&color.to_array())?;
            }
            self.end_record()?;
        }
        Ok(())
    }

    /// Writes the record of each of a mesh's faces: the number of its corners, and then their vertices. `indices` has
    /// each vertex's index in the file.
    fn write_faces(&mut self, placed: &PlacedMesh, indices: &[u32]) -> Result<()> {
        for face in placed.mesh.faces.iter() {
            if self.schema.has_long_faces {
                self.write_numbers(&[face.len() as u32])?;
            } else {
                self.write_numbers(&[face.len() as u8])?;
            }
            for &vertex in face {
                self.write_numbers(&[indices[vertex as usize]])?;
            }
            self.end_record()?;
        }
        Ok(())
    }

    /// Writes the record of each of a mesh's lines: its two vertices. `indices` has each vertex's index in the file.
    fn write_edges(&mut self, placed: &PlacedMesh, indices: &[u32]) -> Result<()> {
        for ends in &placed.mesh.lines {
            self.write_numbers(&ends.map(|vertex| indices[vertex as usize]))?;
            self.end_record()?;
        }
        Ok(())
    }

    /// Adds numbers to the current record, as text with spaces between them or as little-endian bytes.
    fn write_numbers<T: Display + Pod>(&mut self, numbers: &[T]) -> Result<()> {
        for &number in numbers {
            if self.schema.is_text {
                let separator = if self.is_in_record { " " } else { "" };
                write!(self.output, "{separator}{number}")?;
            } else {
                let mut number = number;
                let bytes = bytemuck::bytes_of_mut(&mut number);
                if cfg!(target_endian = "big") {
                    bytes.reverse();
                }
                self.output.write_all(bytes)?;
            }
            self.is_in_record = true;
        }
        Ok(())
    }

    /// In text each record is a line. In binary nothing comes between them.
    fn end_record(&mut self) -> Result<()> {
        if self.schema.is_text {
            writeln!(self.output)?;
        }
        self.is_in_record = false;
        Ok(())
    }
}
