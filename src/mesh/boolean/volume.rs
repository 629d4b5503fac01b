//! A closed surface, and the boolean of two of them: their union, intersection or difference.
//!
//! The cutting is hard to make robust, and is left to the `manifold-rust` crate. This file translates to its form of a
//! mesh and back. Normals, texture coordinates and colours ride along as properties of the vertices.
//! Tangents and a second set of coordinates are left behind, since every property makes every cut slower.

use super::closed::NOT_CLOSED;
use crate::error::{Result, ensure};
use crate::math::{Bounds, polygon};
use crate::mesh::faces::{edge, sides};
use crate::mesh::indexed::Mesh;
use crate::mesh::topology;
use glam::{DVec2, DVec3, DVec4, Vec4};
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error as Status, MeshGL64, OpType};
use std::collections::{BTreeMap, HashMap};

/// The numbers that describe a vertex: 3 of position, 3 of normal, 2 texture coordinates, 4 of colour, and a tag.
const PROPERTIES: usize = 13;

/// Tells the crate that no property is a normal, so that it treats them all as plain numbers.
const NO_NORMAL_PROPERTY: i32 = -1;

/// A colour counts as white if interpolation has left it this close.
const WHITE_TOLERANCE: f32 = 1e-4;

/// A way to combine solids.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operation {
    /// What is in any of the operands.
    Union,
    /// What is in all of them.
    Intersection,
    /// What is in the first, and in none of the others.
    Difference,
}

impl Operation {
    /// A box round the result, from a box round each operand. With no operands, it is empty.
    pub fn bounds_of(self, operands: impl Iterator<Item = Bounds>) -> Bounds {
        let combine = |a: Bounds, b: Bounds| match self {
            Self::Union => a.union(b),
            Self::Intersection => a.intersection(b),
            // A box cannot tell how much is taken away, but nothing is added.
            Self::Difference => a,
        };
        operands.reduce(combine).unwrap_or(Bounds::EMPTY)
    }
}

/// A mesh, and the number by which its faces can be told from those of other meshes once they are combined.
pub(crate) struct TaggedMesh {
    pub tag: u32,
    pub mesh: Mesh,
}

/// A closed surface whose faces remember, by a tag, which mesh they came from.
pub(crate) struct Volume {
    /// The surface, in the crate's own form.
    manifold: Manifold,
    /// A measure of the work that went into it: the number of triangles in both operands, summed over all its booleans.
    pub triangles_cut: usize,
}

impl Volume {
    /// The volume that holds nothing.
    pub fn empty() -> Self {
        Self { manifold: Manifold::empty(), triangles_cut: 0 }
    }

    /// The volume that some meshes enclose together, measured from `origin`. It fails if they do not make a closed
    /// surface.
    pub fn new(meshes: &[TaggedMesh], origin: DVec3) -> Result<Self> {
        // The crate's form of a mesh is flat lists: `vert_properties` has `PROPERTIES` numbers for each vertex, and
        // `tri_verts` has three vertex indices for each triangle.
        let mut input = MeshGL64 { num_prop: PROPERTIES as u64, ..MeshGL64::default() };

        // List the vertices and the triangles of all the meshes. Each triangle notes the face that it is cut from, so
        // that the wireframe can be restored.
        let mut positions = Vec::new();
        for TaggedMesh { tag, mesh } in meshes {
            let first_vertex = positions.len() as u64;
            for index in 0..mesh.positions.len() {
                let vertex = Vertex::of_mesh(mesh, index, *tag, origin);
                positions.push(vertex.position);
                input.vert_properties.extend(vertex.to_properties());
            }
            mesh.for_each_triangle(|triangle| {
                input.tri_verts.extend(triangle.corners.map(|vertex| first_vertex + u64::from(vertex)));
                input.face_id.push(u64::from(triangle.face));
            });
        }

        // Say which vertices are one point, or every seam would be taken for a hole. `weld` gives each vertex the index
        // of the first that is at the same point, and the two `merge` lists pair them up.
        for (vertex, first_equal) in (0..).zip(topology::weld(&positions)) {
            let first_equal = u64::from(first_equal);
            if vertex != first_equal {
                input.merge_from_vert.push(vertex);
                input.merge_to_vert.push(first_equal);
            }
        }

        // The crate checks the surface as it takes it in.
        let manifold = Manifold::from_mesh_gl64(&input);
        ensure!(manifold.status() == Status::NoError, "{NOT_CLOSED}");
        Ok(Self { manifold, triangles_cut: 0 })
    }

    /// The union of volumes that do not touch each other, and so need no cutting.
    pub fn side_by_side(mut volumes: Vec<Self>) -> Self {
        // A single volume is its own union.
        if volumes.len() == 1 {
            return volumes.remove(0);
        }

        // Composing only gathers the surfaces into one, so it adds nothing to the work.
        let triangles_cut = volumes.iter().map(|volume| volume.triangles_cut).sum();
        let mut manifolds: Vec<Manifold> = volumes.into_iter().map(|volume| volume.manifold).collect();
        manifolds.retain(|manifold| !manifold.is_empty());
        Self { manifold: Manifold::compose(&manifolds), triangles_cut }
    }

    /// Combines this volume with another, which must be measured from the same origin.
    pub fn combine(&self, operation: Operation, other: &Self) -> Self {
        let operation = match operation {
            Operation::Union => OpType::Add,
            Operation::Intersection => OpType::Intersect,
            Operation::Difference => OpType::Subtract,
        };

        // The result has cost all that its operands did, and this boolean besides.
        let cut_before = self.triangles_cut + other.triangles_cut;
        Self {
            manifold: self.manifold.boolean(&other.manifold, operation),
            triangles_cut: cut_before + self.manifold.num_tri() + other.manifold.num_tri(),
        }
    }

    /// The volume's surface, as a mesh for each tag. `origin` is what the volume was measured from.
    pub fn meshes(&self, origin: DVec3) -> BTreeMap<u32, Mesh> {
        // The crate gives flat lists of numbers. Group them by vertex and by triangle.
        let output = self.manifold.get_mesh_gl64(NO_NORMAL_PROPERTY);
        let (properties, _) = output.vert_properties.as_chunks::<PROPERTIES>();
        let (triangles, _) = output.tri_verts.as_chunks::<3>();

        // Give each triangle back to the mesh that it was cut from. All three of its vertices have that mesh's tag.
        let mut pieces = BTreeMap::new();
        for (&indices, &face) in triangles.iter().zip(&output.face_id) {
            let vertices = indices.map(|index| Vertex::from_properties(properties[index as usize]));
            let piece = pieces.entry(vertices[0].tag).or_insert_with(|| Piece::new(origin));
            piece.add_triangle(indices, &vertices, face);
        }
        pieces.into_iter().map(|(tag, piece)| (tag, piece.into_mesh())).collect()
    }
}

/// A vertex with everything that must survive the cutting. Where an edge is cut, all of it is interpolated.
struct Vertex {
    position: DVec3,
    normal: DVec3,
    uv: DVec2,
    color: DVec4,
    /// The tag of the [`TaggedMesh`] that the vertex is from.
    tag: u32,
}

impl Vertex {
    /// A mesh's vertex, measured from `origin`. If it has no colour it is white, and if it has no texture coordinates
    /// they are (0, 0).
    fn of_mesh(mesh: &Mesh, index: usize, tag: u32, origin: DVec3) -> Self {
        Self {
            position: mesh.origin - origin + mesh.positions[index].as_dvec3(),
            normal: mesh.normals[index].as_dvec3(),
            uv: mesh.uvs.get(index).map_or(DVec2::ZERO, |uv| uv.as_dvec2()),
            color: mesh.colors.get(index).map_or(DVec4::ONE, |color| color.as_dvec4()),
            tag,
        }
    }

    /// Packs the vertex into the flat list of numbers that the crate takes. The position must come first.
    fn to_properties(&self) -> [f64; PROPERTIES] {
        let [x, y, z] = self.position.to_array();
        let [nx, ny, nz] = self.normal.to_array();
        let [u, v] = self.uv.to_array();
        let [red, green, blue, alpha] = self.color.to_array();
        [x, y, z, nx, ny, nz, u, v, red, green, blue, alpha, f64::from(self.tag)]
    }

    /// Unpacks a vertex from the flat list of numbers in which it went through a boolean operation. The tag was
    /// interpolated as a real number like the rest, so it is rounded back to a whole one.
    fn from_properties(properties: [f64; PROPERTIES]) -> Self {
        let [x, y, z, nx, ny, nz, u, v, red, green, blue, alpha, tag] = properties;
        Self {
            position: DVec3::new(x, y, z),
            normal: DVec3::new(nx, ny, nz),
            uv: DVec2::new(u, v),
            color: DVec4::new(red, green, blue, alpha),
            tag: tag.round() as u32,
        }
    }
}

/// One side of a vertex of the volume. A vertex may be needed both with its normal and with the opposite one.
#[derive(PartialEq, Eq, Hash)]
struct VertexSide {
    /// The vertex's index in the volume.
    index: u64,
    /// Whether the normal is used as it is, and not reversed.
    keeps_normal: bool,
}

/// What is left of one of the original meshes, while it is being collected.
struct Piece {
    mesh: Mesh,
    /// The mesh's vertex for each of the volume's vertices that it has used.
    vertices: HashMap<VertexSide, u32>,
    /// For each edge, the original face of the last triangle that had it.
    face_at_edge: HashMap<[u32; 2], u64>,
}

impl Piece {
    fn new(origin: DVec3) -> Self {
        Self { mesh: Mesh { origin, ..Mesh::default() }, vertices: HashMap::new(), face_at_edge: HashMap::new() }
    }

    /// Adds a triangle of the volume, given the `indices` of its `vertices` and the original `face` that it is part of.
    fn add_triangle(&mut self, indices: [u64; 3], vertices: &[Vertex; 3], face: u64) {
        // What a subtracted solid leaves behind is its surface turned inside out. The triangle's winding has been
        // reversed, but not its normals. So if they point against the winding's own normal, they are reversed here.
        let outwards = polygon::newell_normal(vertices.iter().map(|vertex| vertex.position));
        let agreement: f64 = vertices.iter().map(|vertex| vertex.normal.dot(outwards)).sum();
        let normal_sign = agreement.signum();

        let corners = [0, 1, 2].map(|corner| self.vertex_for(indices[corner], &vertices[corner], normal_sign));
        self.mesh.push_face(&corners);

        // An edge between two triangles of one original face is no part of the wireframe. The mesh lists such edges as
        // its `diagonals`. `edge` gives the same key whichever way a triangle runs along it.
        for [from, to] in sides(&corners) {
            let face_on_other_side = self.face_at_edge.insert(edge(from, to), face);
            if face_on_other_side == Some(face) {
                self.mesh.diagonals.insert(edge(from, to));
            }
        }
    }

    /// Finds or adds the mesh's vertex for one of the volume's, with its normal multiplied by `normal_sign`.
    fn vertex_for(&mut self, index: u64, vertex: &Vertex, normal_sign: f64) -> u32 {
        let side = VertexSide { index, keeps_normal: normal_sign > 0.0 };
        *self.vertices.entry(side).or_insert_with(|| {
            let position = self.mesh.origin + vertex.position;
            self.mesh.colors.push(vertex.color.as_vec4());
            self.mesh.push_vertex(position, vertex.normal * normal_sign, vertex.uv.as_vec2())
        })
    }

    /// The finished mesh. If all its vertices are white, it had no colours to begin with, and gets none back.
    fn into_mesh(mut self) -> Mesh {
        if self.mesh.colors.iter().all(|color| color.abs_diff_eq(Vec4::ONE, WHITE_TOLERANCE)) {
            self.mesh.colors.clear();
        }
        self.mesh
    }
}
