//! Which of a mesh's vertices are written as one.
//!
//! A mesh repeats a vertex wherever a normal or a texture coordinate has a seam, so a cube has 24. A PLY file has one
//! index for each corner, and two faces are joined only if they name the same vertices. Written as it is stored, the
//! cube would be six loose squares, and no solid for a printer or a simulation.

use crate::mesh::{Mesh, topology};
use glam::DVec3;
use std::collections::HashMap;

/// Normals or texture coordinates that differ by no more than this are the same but for rounding.
const TOLERANCE: f32 = 1e-5;

/// What becomes of vertices that are at one point, but have different texture coordinates.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum UvSeams {
    /// They stay apart, as they must for a texture to lie rightly.
    Keep,
    /// They become one vertex.
    Close,
}

/// All that two vertices must have in common to be written as one. Floats are held as their bits, which can be hashed.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    /// The first vertex that is at the same point.
    point: u32,
    /// The colour, if the mesh has colours.
    color: Option<[u32; 4]>,
    /// The texture coordinates, if the mesh has them and their seams are kept.
    uv: Option<[u32; 2]>,
}

/// A mesh's vertices as the file has them.
pub(super) struct SharedVertices {
    /// For each vertex in the file, the vertex of the mesh that supplies its values.
    pub written: Vec<u32>,
    /// For each vertex of the mesh, its index in `written`.
    pub indices: Vec<u32>,
}

impl SharedVertices {
    /// Joins the vertices that are at one point and have one colour. If `uv_seams` are kept, they must have the same
    /// texture coordinates too.
    pub fn of(mesh: &Mesh, uv_seams: UvSeams) -> Self {
        // Without faces there is nothing to join, and each point of a cloud counts.
        if mesh.faces.len() == 0 {
            let all: Vec<u32> = (0..mesh.positions.len() as u32).collect();
            return Self { written: all.clone(), indices: all };
        }

        // Welding gives each vertex the index of the first that has exactly its position, which may be its own.
        let positions: Vec<DVec3> = mesh.positions.iter().map(|position| position.as_dvec3()).collect();
        let first_at_same_point = topology::weld(&positions);
        let uvs = if uv_seams == UvSeams::Keep { &mesh.uvs[..] } else { &[] };
        let likeness_of = |vertex: usize| Likeness {
            point: first_at_same_point[vertex],
            color: mesh.colors.get(vertex).map(|color| color.to_array().map(f32::to_bits)),
            uv: uvs.get(vertex).map(|uv| uv.to_array().map(f32::to_bits)),
        };

        // Most vertices are the first at their point, or are like it. Only the others need be looked up.
        let mut shared = Self { written: Vec::new(), indices: Vec::new() };
        let mut unlike_the_first: HashMap<Likeness, u32> = HashMap::new();
        for (vertex, &first) in first_at_same_point.iter().enumerate() {
            let first = first as usize;
            let index = if vertex == first {
                shared.add(vertex)
            } else if likeness_of(vertex) == likeness_of(first) {
                shared.indices[first]
            } else {
                *unlike_the_first.entry(likeness_of(vertex)).or_insert_with(|| shared.add(vertex))
            };
            shared.indices.push(index);
        }
        shared
    }

    /// Adds a vertex of the mesh to those that are written, and returns its index among them.
    fn add(&mut self, vertex: usize) -> u32 {
        self.written.push(vertex as u32);
        self.written.len() as u32 - 1
    }

    /// Whether every vertex has the normal of the one that is written for it.
    pub fn keeps_normals(&self, mesh: &Mesh) -> bool {
        let mut normals = mesh.normals.iter().enumerate();
        normals.all(|(vertex, normal)| normal.abs_diff_eq(mesh.normals[self.written_for(vertex)], TOLERANCE))
    }

    /// Whether every vertex has the texture coordinates of the one that is written for it.
    pub fn keeps_uvs(&self, mesh: &Mesh) -> bool {
        let mut uvs = mesh.uvs.iter().enumerate();
        uvs.all(|(vertex, uv)| uv.abs_diff_eq(mesh.uvs[self.written_for(vertex)], TOLERANCE))
    }

    /// The vertex of the mesh whose values the file has in place of this one's. It may be the same vertex.
    fn written_for(&self, vertex: usize) -> usize {
        self.written[self.indices[vertex] as usize] as usize
    }
}

/// Whether a mesh has only faces, each with one normal all over. A reader can then make the normals from the faces.
pub(super) fn is_faceted(mesh: &Mesh) -> bool {
    let normal_of = |vertex: u32| mesh.normals[vertex as usize];
    let is_flat =
        |face: &[u32]| face.iter().all(|&vertex| normal_of(vertex).abs_diff_eq(normal_of(face[0]), TOLERANCE));
    mesh.lines.is_empty() && mesh.points.is_empty() && mesh.faces.iter().all(is_flat)
}
