//! What a reader hands over, and how that becomes a node of the scene.

use crate::error::{Error, Result, left_out};
use crate::memory;
use crate::mesh::MeshBuilder;
use crate::scene::totals::check_triangles;
use crate::scene::{Material, Node, Part};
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
}

impl RawModel {
    /// A model from a format that has no materials.
    pub fn without_materials(builder: MeshBuilder) -> Self {
        Self { builder, ..Self::default() }
    }

    /// Leaves out the points that are not finite, and returns a warning if there are any. It is an error if one is the
    /// corner of a face or the end of a line.
    pub fn leave_out_bad_points(&mut self) -> Result<Option<String>> {
        let Some(first) = self.not_finite.take() else {
            return Ok(None);
        };
        self.builder.points_if_bare();
        match self.builder.drop_points_that_are_not_finite() {
            Some(count) if !self.builder.is_bare() => Ok(Some(format!("{first}; {}", left_out(count, "such point")))),
            _ => Err(first),
        }
    }

    /// Makes a node that has one *part*, or shape with a material, for each material in use. Where normals have to be
    /// made, faces that meet at more than `crease` degrees keep a sharp edge.
    pub fn into_node(self, crease: f64) -> Result<Arc<Node>> {
        let Self { mut builder, materials, .. } = self;

        // Refuse a model that is too large, before the work that would take the memory.
        check_triangles(builder.faces.triangle_count())?;
        let positions = builder.positions.len() as u64;
        memory::check(positions * BYTES_PER_POSITION, format_args!("{positions} vertices"))?;

        // A file with nothing but vertices is a point cloud.
        builder.points_if_bare();

        // Making the parts also makes any missing normals. `finish` counts what the node holds, and refuses too much.
        let node = Node { parts: Part::all_of(builder, &materials, crease), ..Node::default() };
        node.finish()
    }
}
