//! Joining a scene's meshes into *solids*, which are what a printer needs.
//!
//! In a solid, the triangles that meet at a point name one vertex there, and each edge is run along once in each
//! direction. Our meshes are split wherever the normal or the material changes, so they have to be joined again.

use crate::formats::export_scene::PlacedMesh;
use crate::mesh::topology::coordinate_bits;
use glam::{DVec3, Vec2, Vec4};
use std::collections::HashMap;

/// One triangle of a solid, with all that says how it looks.
pub(super) struct Facet {
    pub vertices: [u32; 3],
    /// The index of its material in the scene.
    pub material: u32,
    /// The linear colour at each corner, if its mesh has colours.
    pub colors: Option<[Vec4; 3]>,
    /// The texture coordinates at each corner, if its mesh has them.
    pub uvs: Option<[Vec2; 3]>,
}

/// Triangles that share their vertices.
#[derive(Default)]
pub(super) struct Solid {
    /// The name or the number of each node on the way down to its first mesh.
    pub labels: Vec<String>,
    pub positions: Vec<DVec3>,
    pub facets: Vec<Facet>,
    /// The index of each position, by the bits of its coordinates.
    indices: HashMap<[u64; 3], u32>,
    /// For each edge, how many more times it has been run along from its lower vertex than from its higher. An edge at
    /// which that is 0 is not here.
    open_edges: HashMap<[u32; 2], i32>,
}

impl Solid {
    /// A solid with no triangles yet, at the node that some labels lead to.
    pub fn at(labels: Vec<String>) -> Self {
        Self { labels, ..Self::default() }
    }

    /// The name of the nearest node that has one.
    pub fn name(&self) -> &str {
        self.labels.iter().rfind(|label| label.parse::<usize>().is_err()).map_or("part", String::as_str)
    }

    /// Adds the triangles of a mesh.
    pub fn add(&mut self, placed: &PlacedMesh) {
        let mesh = &placed.mesh;
        mesh.for_each_triangle(|triangle| {
            // The format allows no triangle that names a vertex twice.
            let corners = triangle.corners.map(|corner| corner as usize);
            let [a, b, c] = corners.map(|corner| self.vertex_at(placed.positions[corner]));
            if a == b || b == c || c == a {
                return;
            }

            for [from, to] in [[a, b], [b, c], [c, a]] {
                self.run_along(from, to);
            }
            let colors = if mesh.colors.is_empty() { None } else { Some(corners.map(|corner| mesh.colors[corner])) };
            let uvs = if mesh.uvs.is_empty() { None } else { Some(corners.map(|corner| mesh.uvs[corner])) };
            self.facets.push(Facet { vertices: [a, b, c], material: placed.material, colors, uvs });
        });
    }

    /// Whether the surface has no holes.
    pub fn is_closed(&self) -> bool {
        self.open_edges.is_empty()
    }

    /// The index of the vertex at a position. One is added if there is none yet.
    fn vertex_at(&mut self, position: DVec3) -> u32 {
        *self.indices.entry(coordinate_bits(position)).or_insert_with(|| {
            self.positions.push(position);
            self.positions.len() as u32 - 1
        })
    }

    /// Notes that a triangle has a side from one vertex to another.
    fn run_along(&mut self, from: u32, to: u32) {
        let edge = [from.min(to), from.max(to)];
        let balance = self.open_edges.entry(edge).or_default();
        *balance += if from < to { 1 } else { -1 };
        if *balance == 0 {
            self.open_edges.remove(&edge);
        }
    }
}
