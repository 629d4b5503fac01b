//! What a reader hands over, and how that becomes a node of the scene.

use crate::error::Result;
use crate::memory;
use crate::mesh::MeshBuilder;
use crate::scene::totals::check_triangles;
use crate::scene::{Material, Node, Part};
use std::sync::Arc;

/// About how many bytes it takes for each position to join those that are equal, and to make their normals.
const BYTES_PER_POSITION: u64 = 64;

/// A model without a hierarchy, just as its file gives it.
pub(super) struct RawModel {
    /// The polygons, lines and points. Their colours run from 0 to 1, but have not been decoded.
    pub builder: MeshBuilder,
    /// The material for each of the builder's material numbers. Where there is none, the scene's default serves.
    pub materials: Vec<Option<Arc<Material>>>,
}

impl RawModel {
    /// A model from a format that has no materials.
    pub fn without_materials(builder: MeshBuilder) -> Self {
        Self { builder, materials: Vec::new() }
    }

    /// Makes a node that has one *part*, or shape with a material, for each material in use. Where normals have to be
    /// made, faces that meet at more than `crease` degrees keep a sharp edge.
    pub fn into_node(self, crease: f64) -> Result<Arc<Node>> {
        let Self { mut builder, materials } = self;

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
