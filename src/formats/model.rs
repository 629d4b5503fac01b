//! What a reader hands over, and how that becomes a node of the scene.

use super::back_to_back::part_back_to_back_faces;
use super::files::Files;
use super::invisible::show_if_invisible;
use super::primitive::Primitive;
use super::property::Property;
use super::values::not_finite;
use crate::error::{Error, Result, left_out};
use crate::memory;
use crate::mesh::{MaterialMesh, MeshBuilder};
use crate::scene::totals::check_triangles;
use crate::scene::{Material, Node, Shape};
use crate::surface::solid::Exact;
use std::path::Path;
use std::sync::Arc;

/// About how many bytes it takes for each position to join those that are equal, and to make their normals.
const BYTES_PER_POSITION: u64 = 64;

/// A model without a hierarchy, just as its file gives it.
#[derive(Default)]
pub(super) struct RawModel {
    /// The polygons, lines and points. Their colours run from 0 to 1, but have not been decoded.
    pub builder: MeshBuilder,
    /// The material for each of the builder's material numbers. Where there is none, the scene's default serves.
    pub materials: Vec<Option<Arc<Material>>>,
    /// If some positions are not finite, this is the error that names the place of the first.
    pub not_finite: Option<Error>,
    /// If it is a point cloud, the other numbers that its file gives to each position.
    pub properties: Vec<Property>,
}

impl RawModel {
    /// A model from a format that has no materials.
    pub fn without_materials(builder: MeshBuilder) -> Self {
        Self { builder, ..Self::default() }
    }

    /// Whether it has nothing but vertices.
    pub fn is_cloud(&self) -> bool {
        self.builder.is_bare()
    }

    /// Looks for the first position that is not finite. `place_of` names the place in the file of the one with an
    /// index.
    pub fn note_first_bad_point(&mut self, place_of: impl FnOnce(usize) -> String) {
        let first = self.builder.positions.iter().position(|position| !position.is_finite());
        self.not_finite = first.map(|index| not_finite().at(place_of(index)));
    }

    /// Leaves out the points that are not finite, and returns a warning if there are any. It is an error if one is the
    /// corner of a face or the end of a line.
    pub fn leave_out_bad_points(&mut self) -> Result<Option<String>> {
        let Some(first) = self.not_finite.take() else {
            return Ok(None);
        };
        match self.builder.drop_points_that_are_not_finite() {
            Some(count) if !self.builder.is_bare() => Ok(Some(format!("{first}; {}", left_out(count, "such point")))),
            _ => Err(first),
        }
    }

    /// Makes a mesh for each material in use. Where normals have to be made, faces that meet at more than `crease`
    /// degrees keep a sharp edge. Beside each primitive come its *sources*: for each of its vertices, the index of the
    /// position that it was made from.
    pub fn into_primitives(self, crease: f64) -> Result<Vec<(Primitive, Vec<u32>)>> {
        let Self { builder, materials, .. } = self;

        // Refuse a model that is too large, before the work that would take the memory.
        check_triangles(builder.faces.triangle_count())?;
        let positions = builder.positions.len() as u64;
        memory::check(positions * BYTES_PER_POSITION, format_args!("{positions} vertices"))?;

        let mut primitives = Vec::new();
        for MaterialMesh { material, mesh, sources } in builder.into_meshes(crease) {
            let material = materials.get(material as usize).cloned().flatten();
            primitives.push((Primitive::rigid(Shape::new(mesh, Exact::Mesh), material), sources));
        }
        Ok(primitives)
    }

    /// Does what [`Self::into_primitives`] does, for a model that does not bend. Faces that lie back to back are made
    /// one-sided.
    pub fn into_rigid_primitives(self, crease: f64) -> Result<Vec<Primitive>> {
        let primitives = self.into_primitives(crease)?.into_iter().map(|(primitive, _sources)| primitive);
        Ok(part_back_to_back_faces(primitives.collect()))
    }

    /// Makes the whole of the model at `path` into a node, which has a *part* for each primitive.
    pub fn into_node(mut self, crease: f64, path: &Path, files: &mut Files) -> Result<Arc<Node>> {
        if let Some(warning) = self.leave_out_bad_points()? {
            files.warn(path, warning);
        }

        let mut primitives = self.into_rigid_primitives(crease)?;
        show_if_invisible(primitives.iter_mut().collect(), path, files);

        // `finish` counts what the node holds, and refuses too much.
        let no_variant = None;
        let parts = primitives.iter().map(|primitive| primitive.part(no_variant)).collect();
        Node { parts, ..Node::default() }.finish()
    }
}
