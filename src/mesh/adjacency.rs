//! What surrounds each edge and each vertex of a mesh, as far as subdivision needs to know.
//!
//! Every rule of subdivision is a weighted mean in which all neighbours of one kind count alike. So there is no need to
//! list the neighbours, or to put them in order. It is enough to count them and to add them up.

use super::builder::MeshBuilder;
use super::faces::{Faces, edge, sides};
use glam::DVec3;
use std::collections::HashMap;

/// A running mean of points.
#[derive(Clone, Copy, Default)]
pub(super) struct PointSum {
    pub sum: DVec3,
    pub count: u32,
}

impl PointSum {
    fn add(&mut self, point: DVec3) {
        self.sum += point;
        self.count += 1;
    }

    /// The mean of the points, of which there must be at least one.
    pub fn mean(&self) -> DVec3 {
        self.sum / f64::from(self.count)
    }
}

/// An edge, and the faces that have it.
pub(super) struct Edge {
    /// The indices of the positions at its ends.
    pub ends: [u32; 2],
    /// The centres of the faces that have it.
    pub face_centers: PointSum,
}

impl Edge {
    /// Whether the surface ends at this edge. An edge with more than two faces is treated as a boundary too.
    pub fn is_boundary(&self) -> bool {
        self.face_centers.count != 2
    }
}

/// The one-ring of a vertex: the faces that touch it, and the vertices that are one edge away.
#[derive(Clone, Copy, Default)]
pub(super) struct Ring {
    /// The centres of the faces that touch the vertex.
    pub face_centers: PointSum,
    /// The far ends of all its edges. Their number is its valence.
    pub neighbors: PointSum,
    /// The far ends of those of its edges that are on a boundary.
    pub boundary_neighbors: PointSum,
}

/// Where on the surface a vertex is, which decides the rule that moves it.
pub(super) enum VertexKind {
    /// Faces surround the vertex.
    Interior,
    /// One boundary curve passes through the vertex.
    Boundary,
    /// The vertex belongs to a single face, or is where several boundaries meet.
    Corner,
}

impl Ring {
    /// Classifies the vertex by what surrounds it. A boundary curve that passes through a vertex comes in by one edge
    /// and leaves by another, so any number of boundary edges but 0 or 2 makes a corner.
    pub fn kind(&self) -> VertexKind {
        // With a single face there is nothing to be smooth with, and with none there is nothing to average.
        if self.face_centers.count < 2 {
            return VertexKind::Corner;
        }
        match self.boundary_neighbors.count {
            0 => VertexKind::Interior,
            2 => VertexKind::Boundary,
            _ => VertexKind::Corner,
        }
    }
}

/// The edges of a mesh, and the surroundings of its edges and vertices.
pub(super) struct Adjacency {
    /// The centre of each face: the mean of its corners.
    pub face_centers: Vec<DVec3>,
    /// Each edge once, in the order in which the faces first run along them.
    pub edges: Vec<Edge>,
    /// For each face, the indices in `edges` of its sides. Side i leads from corner i to the next.
    pub edges_of_faces: Faces,
    /// The ring round each position.
    pub rings: Vec<Ring>,
}

impl Adjacency {
    /// Gathers the adjacency of a mesh that has been welded, which means that faces that meet at a point use the same
    /// position index for it.
    pub fn of(mesh: &MeshBuilder) -> Self {
        let mut face_centers = Vec::with_capacity(mesh.faces.len());
        let mut edges: Vec<Edge> = Vec::new();
        let mut edges_of_faces = Faces::default();
        let mut rings = vec![Ring::default(); mesh.positions.len()];

        // Each face tells its edges and its vertices where its centre is. The first face to reach an edge numbers it.
        let mut edge_numbers = HashMap::new();
        for face in mesh.faces.iter() {
            let center = face.iter().map(|corner| mesh.position(corner)).sum::<DVec3>() / face.len() as f64;
            face_centers.push(center);

            // `edge` puts the lower index first, so the faces on both sides of an edge look up the same key.
            for [from, to] in sides(face) {
                let ends = edge(from.position, to.position);
                let number = *edge_numbers.entry(ends).or_insert(edges.len());
                if number == edges.len() {
                    edges.push(Edge { ends, face_centers: PointSum::default() });
                }
                edges_of_faces.corners.push(number as u32);
                edges[number].face_centers.add(center);
                rings[from.position as usize].face_centers.add(center);
            }

            // The edge numbers that were just pushed, in the place of corners, make up this face's list.
            edges_of_faces.end_face();
        }

        // Each edge tells each of its ends where the other is.
        for edge in &edges {
            let [a, b] = edge.ends.map(|end| end as usize);
            for [vertex, neighbor] in [[a, b], [b, a]] {
                rings[vertex].neighbors.add(mesh.positions[neighbor]);
                if edge.is_boundary() {
                    rings[vertex].boundary_neighbors.add(mesh.positions[neighbor]);
                }
            }
        }

        Self { face_centers, edges, edges_of_faces, rings }
    }
}
