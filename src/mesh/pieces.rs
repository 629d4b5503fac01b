//! Taking a mesh apart into its connected pieces, and putting meshes together.

use super::faces::edge;
use super::indexed::Mesh;
use super::split::push_optional;
use super::topology::weld;
use glam::{DVec3, Vec2, Vec3, Vec4};
use std::collections::{BTreeMap, HashMap};

/// The numbers of the faces of each connected piece. Two faces are connected if they have a point in common.
pub(crate) fn connected_pieces(mesh: &Mesh) -> Vec<Vec<u32>> {
    // A seam repeats its vertices, so those at one point start out in one set: `weld` gives each vertex the index of
    // the first that is at the same point, which serves as its parent.
    let points: Vec<DVec3> = mesh.positions.iter().map(|position| position.as_dvec3()).collect();
    let mut sets = DisjointSets { parents: weld(&points) };

    // A face connects all its corners.
    for corners in mesh.faces.iter() {
        for &corner in &corners[1..] {
            sets.unite(corners[0], corner);
        }
    }

    // Each set that is left is a piece. All the corners of a face are in one set, so the first tells which.
    let mut faces_of_set: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (face, corners) in (0..).zip(mesh.faces.iter()) {
        faces_of_set.entry(sets.root_of(corners[0])).or_default().push(face);
    }
    faces_of_set.into_values().collect()
}

/// The union–find structure: each set is a tree, whose root is its own parent and names the set.
struct DisjointSets {
    /// The parent of each member.
    parents: Vec<u32>,
}

impl DisjointSets {
    /// Returns the root of the tree that a member is in, which names its set. On the way up, each member that is
    /// visited is given its grandparent for a parent. This is *path halving*, and it keeps the trees shallow.
    fn root_of(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Merges the sets of `a` and `b`. The lower of their two roots becomes the root of the whole.
    fn unite(&mut self, a: u32, b: u32) {
        let root_of_a = self.root_of(a);
        let root_of_b = self.root_of(b);
        self.parents[root_of_a.max(root_of_b) as usize] = root_of_a.min(root_of_b);
    }
}

impl Mesh {
    /// Adds some faces of another mesh, with the vertices that they use. The two must have one origin.
    pub fn add_faces_of(&mut self, other: &Self, faces: impl IntoIterator<Item = u32>) {
        debug_assert_eq!(self.origin, other.origin);

        // For each of the other's vertices that has been copied, this holds the index of the copy, so that none is
        // copied twice.
        let mut copies: HashMap<u32, u32> = HashMap::new();

        for face in faces {
            let corners = other.faces.get(face as usize);
            let mut copied_corners = Vec::with_capacity(corners.len());
            for &vertex in corners {
                let copy = copies.entry(vertex).or_insert_with(|| self.add_vertex_of(other, vertex as usize));
                copied_corners.push(*copy);
            }

            // A side that is left out of the other's wireframe is left out of this one's.
            for side in 0..corners.len() {
                let next = (side + 1) % corners.len();
                if other.diagonals.contains(&edge(corners[side], corners[next])) {
                    self.diagonals.insert(edge(copied_corners[side], copied_corners[next]));
                }
            }
            self.faces.push(copied_corners);
        }
    }

    /// Copies a vertex of the `other` mesh into this one, and returns its index here. If only one of the two meshes has
    /// an attribute, the vertices of the other get a default: white, the coordinates (0, 0), or a tangent along x.
    fn add_vertex_of(&mut self, other: &Self, vertex: usize) -> u32 {
        let index = self.positions.len();
        self.positions.push(other.positions[vertex]);
        self.normals.push(other.normals[vertex]);
        push_optional(&mut self.uvs, index, other.uvs.get(vertex).copied(), Vec2::ZERO);
        push_optional(&mut self.second_uvs, index, other.second_uvs.get(vertex).copied(), Vec2::ZERO);
        push_optional(&mut self.tangents, index, other.tangents.get(vertex).copied(), Vec3::X.extend(1.0));
        push_optional(&mut self.colors, index, other.colors.get(vertex).copied(), Vec4::ONE);
        index as u32
    }

    /// Gives each corner of each face a vertex of its own, so that corner i of the mesh has vertex i. Returns the old
    /// vertex that each new one is a copy of. The mesh must have nothing but faces.
    pub fn separate_faces(&mut self) -> Vec<u32> {
        let new_corners = (0..self.faces.corners.len() as u32).collect();
        let originals = std::mem::replace(&mut self.faces.corners, new_corners);
        self.copy_vertices(&originals);
        originals
    }

    /// Replaces the vertices with a copy of each of the `originals`. The caller renumbers the faces' corners, and
    /// nothing else may refer to a vertex.
    pub(super) fn copy_vertices(&mut self, originals: &[u32]) {
        debug_assert!(self.lines.is_empty() && self.points.is_empty());
        debug_assert!(self.diagonals.is_empty() && self.provoking.is_empty());
        self.positions = picked(&self.positions, originals);
        self.normals = picked(&self.normals, originals);
        self.uvs = picked(&self.uvs, originals);
        self.second_uvs = picked(&self.second_uvs, originals);
        self.tangents = picked(&self.tangents, originals);
        self.colors = picked(&self.colors, originals);
    }
}

/// The values of an attribute at some vertices. An empty list stands for an attribute that is missing, and stays empty.
pub(crate) fn picked<T: Copy>(attribute: &[T], vertices: &[u32]) -> Vec<T> {
    if attribute.is_empty() {
        return Vec::new();
    }
    vertices.iter().map(|&vertex| attribute[vertex as usize]).collect()
}
