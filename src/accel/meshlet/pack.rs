//! Filling one meshlet: primitives are taken until one does not fit, and their vertices are numbered afresh.
//!
//! A *meshlet* is a patch of a mesh with at most 64 vertices. A *primitive* is a triangle, a line or a point, and each
//! comes here in the form of a triangle.

use super::piece::{MAX_PRIMITIVES, MAX_VERTICES, Meshlet, VertexColors, VertexTangents};
use super::primitive::{PackedPrimitive, Primitive};
use crate::mesh::{Mesh, Triangle};
use crate::simd::Table;
use glam::{Vec2, Vec4};
use std::sync::OnceLock;

/// Gives each of the mesh's vertices that it is shown the next free number, counting from 0.
struct Renumbering {
    /// The mesh's vertex for each new number. The primitive that does not fit may add three too many.
    vertices: [u32; MAX_VERTICES + 3],
    /// How many numbers have been given out.
    count: usize,
    /// A hash table of the new numbers, with linear probing.
    slots: [u8; 256],
}

impl Renumbering {
    /// It marks a slot that holds no number. There are far more slots than vertices, so a search always ends.
    const EMPTY_SLOT: u8 = u8::MAX;

    fn new() -> Self {
        Self { vertices: [0; _], count: 0, slots: [Self::EMPTY_SLOT; _] }
    }

    /// The number that a vertex of the mesh has within the meshlet. One that is new gets the next free number. The
    /// vertex is found in a hash table with linear probing.
    fn number_of(&mut self, vertex: u32) -> u8 {
        // Multiplying by 2³² over the golden ratio spreads neighbouring vertices evenly over the top byte.
        let mut slot = (vertex.wrapping_mul(0x9e37_79b1) >> 24) as u8;
        loop {
            let number = self.slots[usize::from(slot)];
            if number == Self::EMPTY_SLOT {
                break;
            } else if self.vertices[usize::from(number)] == vertex {
                return number;
            }
            slot = slot.wrapping_add(1);
        }

        // The vertex is new, and takes the empty slot at which the search has ended.
        let number = self.count as u8;
        self.slots[usize::from(slot)] = number;
        self.vertices[self.count] = vertex;
        self.count += 1;
        number
    }
}

/// As many primitives as fit one meshlet.
pub(super) struct Packing {
    renumbering: Renumbering,
    /// How many vertices the primitives that fit use. The renumbering may have seen more.
    vertex_count: usize,
    /// Each is a [`PackedPrimitive`].
    primitives: [i32; MAX_PRIMITIVES],
    /// The number, in the mesh, of the polygon, line or point that each primitive comes from.
    faces: [u32; MAX_PRIMITIVES],
    /// How many primitives have been taken.
    pub primitive_count: usize,
}

impl Packing {
    /// Takes primitives until one does not fit.
    pub fn new(primitives: impl Iterator<Item = Triangle>) -> Self {
        let mut packing = Self {
            renumbering: Renumbering::new(),
            vertex_count: 0,
            primitives: [0; _],
            faces: [0; _],
            primitive_count: 0,
        };
        for primitive in primitives.take(MAX_PRIMITIVES) {
            // Number the corners afresh. They are stored in one word, with the sides that a wireframe shows.
            let corners = primitive.corners.map(|vertex| packing.renumbering.number_of(vertex));
            if packing.renumbering.count > MAX_VERTICES {
                break;
            }
            packing.primitives[packing.primitive_count] = PackedPrimitive::new(corners, primitive.wireframe).0;
            packing.faces[packing.primitive_count] = primitive.face;
            packing.primitive_count += 1;
            packing.vertex_count = packing.renumbering.count;
        }
        packing
    }

    /// Makes the meshlet, by copying its vertices' attributes out of the mesh. `kind` is what its primitives are.
    pub fn into_meshlet(self, mesh: &Mesh, kind: Primitive) -> Meshlet {
        // Spare entries repeat vertex 0, so that they leave the bounds of the vertices as they are.
        let used = &self.renumbering.vertices[..self.vertex_count];
        let mut vertices = [used[0]; MAX_VERTICES];
        vertices[..used.len()].copy_from_slice(used);

        Meshlet {
            position: tables(&vertices, |vertex| mesh.positions[vertex].to_array()),
            normal: tables(&vertices, |vertex| mesh.normals[vertex].to_array()),
            uv: uv_tables(&vertices, &mesh.uvs),
            second_uv: uv_tables(&vertices, &mesh.second_uvs),
            tangent: tangent_tables(&vertices, &mesh.tangents),
            color: color_tables(&vertices, &mesh.colors),
            vertices,
            primitives: self.primitives,
            faces: self.faces,
            kind,
            primitive_count: self.primitive_count,
            vertex_count: self.vertex_count,
            spacing: 0.0,
            facets: OnceLock::new(),
        }
    }
}

/// Fetches a meshlet's vertices again from `moved`, which is the mesh that it was cut from, after that has been bent.
pub(super) fn refill(meshlet: &mut Meshlet, moved: &Mesh) {
    fill(&mut meshlet.position, &meshlet.vertices, |vertex| moved.positions[vertex].to_array());
    fill(&mut meshlet.normal, &meshlet.vertices, |vertex| moved.normals[vertex].to_array());
    meshlet.tangent = tangent_tables(&meshlet.vertices, &moved.tangents);
    // What flat shading has worked out from the old positions no longer holds.
    meshlet.facets.take();
}

/// Fills a table for each component of an attribute at some of a mesh's `vertices`. `attribute` gives it for one.
fn fill<const N: usize>(
    tables: &mut [Table; N],
    vertices: &[u32; MAX_VERTICES],
    attribute: impl Fn(usize) -> [f32; N],
) {
    for (entry, &vertex) in vertices.iter().enumerate() {
        for (table, component) in tables.iter_mut().zip(attribute(vertex as usize)) {
            table.0[entry] = component;
        }
    }
}

/// New tables that [`fill`] has filled.
fn tables<const N: usize>(vertices: &[u32; MAX_VERTICES], attribute: impl Fn(usize) -> [f32; N]) -> [Table; N] {
    let mut tables = [Table::default(); N];
    fill(&mut tables, vertices, attribute);
    tables
}

/// The tables of a set of texture coordinates at some of a mesh's `vertices`, if the mesh has that set.
fn uv_tables(vertices: &[u32; MAX_VERTICES], uvs: &[Vec2]) -> Option<Box<[Table; 2]>> {
    if uvs.is_empty() {
        return None;
    }
    Some(Box::new(tables(vertices, |vertex| uvs[vertex].to_array())))
}

/// The tables of the tangents at some of a mesh's `vertices`, if the mesh has tangents.
fn tangent_tables(vertices: &[u32; MAX_VERTICES], tangents: &[Vec4]) -> Option<Box<VertexTangents>> {
    if tangents.is_empty() {
        return None;
    }
    let [x, y, z, handedness] = tables(vertices, |vertex| tangents[vertex].to_array());
    Some(Box::new(VertexTangents { direction: [x, y, z], handedness }))
}

/// The tables of the colours at some of a mesh's `vertices`, if the mesh has colours.
fn color_tables(vertices: &[u32; MAX_VERTICES], colors: &[Vec4]) -> Option<Box<VertexColors>> {
    if colors.is_empty() {
        return None;
    }
    let [red, green, blue, alpha] = tables(vertices, |vertex| colors[vertex].to_array());
    Some(Box::new(VertexColors { rgb: [red, green, blue], alpha }))
}
