//! Adding to a mesh directly. This is for shapes given by a formula, which know their normals and need no repair.

use super::faces::{edge, sides};
use super::indexed::Mesh;
use crate::math::polygon;
use glam::{DVec3, Vec2};
use std::collections::HashSet;
use std::ops::Range;

/// What a parametric surface gives for one vertex of [`Mesh::push_grid`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct GridVertex {
    pub position: DVec3,
    /// The normal may have any length.
    pub normal: DVec3,
    /// The texture coordinates.
    pub uv: Vec2,
}

impl Mesh {
    /// Adds a vertex and returns its index. The normal may have any length.
    pub fn push_vertex(&mut self, position: DVec3, normal: DVec3, uv: Vec2) -> u32 {
        let vertex = self.positions.len() as u32;
        self.positions.push((position - self.origin).as_vec3());
        self.normals.push(normal.normalize_or_zero().as_vec3());
        self.uvs.push(uv);
        vertex
    }

    /// Adds a polygon, less any corner that coincides with the one before it. If fewer than three corners are left, it
    /// adds nothing. This is how the quadrilaterals round a sphere's pole become triangles.
    pub fn push_face(&mut self, corners: &[u32]) {
        // The polygon is a loop, so the corner before the first is the last. An empty list adds nothing.
        let Some(mut previous) = corners.last().copied() else { return };

        // The corners of all the faces are in one list. Those that are pushed onto it become a face at `end_face`.
        let start = self.faces.corners.len();
        for &corner in corners {
            if self.positions[corner as usize] != self.positions[previous as usize] {
                self.faces.corners.push(corner);
            }
            previous = corner;
        }

        // End the face, or take its corners back if they are too few.
        let kept = self.faces.corners.len() - start;
        if kept >= 3 {
            self.faces.end_face();
        } else {
            self.faces.corners.truncate(start);
        }
    }

    /// Adds a grid of `columns` × `rows` quadrilaterals. `vertex_at` is called with each column from 0 to `columns` and
    /// each row from 0 to `rows`. Seen from the front, the columns count to the right and the rows upwards:
    ///
    /// ```text
    /// row 1    3-----4-----5
    ///          |     |     |
    /// row 0    0-----1-----2
    /// ```
    pub fn push_grid(&mut self, columns: usize, rows: usize, vertex_at: impl Fn(usize, usize) -> GridVertex) {
        // Add the vertices, row by row.
        let first = self.positions.len();
        for row in 0..=rows {
            for column in 0..=columns {
                let GridVertex { position, normal, uv } = vertex_at(column, row);
                self.push_vertex(position, normal, uv);
            }
        }

        // Add a quadrilateral for each cell, with its corners counter-clockwise.
        let index = |column: usize, row: usize| (first + row * (columns + 1) + column) as u32;
        for row in 0..rows {
            for column in 0..columns {
                let lower_left = index(column, row);
                let lower_right = index(column + 1, row);
                let upper_right = index(column + 1, row + 1);
                let upper_left = index(column, row + 1);
                self.push_face(&[lower_left, lower_right, upper_right, upper_left]);
            }
        }
    }

    /// Adds a flat polygon. The first of `rings` is its outline, and any others are holes in it. `uv_at` gives the
    /// texture coordinates of a point.
    pub fn push_polygon(&mut self, rings: &[Vec<DVec3>], uv_at: impl Fn(DVec3) -> Vec2) {
        // Add a vertex for every point of every ring. They all have the outline's normal.
        let outline = &rings[0];
        let normal = polygon::newell_normal(outline.iter().copied());
        let points = rings.concat();
        let vertices: Vec<u32> = points.iter().map(|&point| self.push_vertex(point, normal, uv_at(point))).collect();

        // With no holes, the polygon is a single face.
        if rings.len() == 1 {
            self.push_face(&vertices);
            return;
        }

        // A face cannot have holes, so this polygon must be cut up. First note where its rings start, and their edges.
        let mut ring_starts = Vec::new();
        let mut ring_edges = HashSet::new();
        let mut start = 0;
        for ring in rings {
            let end = start + ring.len();
            ring_starts.push(start as u32);
            for [from, to] in sides(&vertices[start..end]) {
                ring_edges.insert(edge(from, to));
            }
            start = end;
        }

        // Each triangle comes back as three indices into `points`. Any edge of it that is not an edge of a ring is a
        // diagonal, which the wireframe must not show.
        let hole_starts = &ring_starts[1..];
        polygon::triangulate(&points, hole_starts, |triangle| {
            let corners = triangle.map(|point| vertices[point]);
            self.push_face(&corners);
            for [from, to] in sides(&corners) {
                if !ring_edges.contains(&edge(from, to)) {
                    self.diagonals.insert(edge(from, to));
                }
            }
        });
    }

    /// Adds unlit line segments that join each point to the next.
    pub fn push_polyline(&mut self, points: &[DVec3]) {
        let vertices = self.push_unlit_vertices(points);
        for vertex in vertices.skip(1) {
            self.lines.push([vertex - 1, vertex]);
        }
    }

    /// Adds unlit points.
    pub fn push_points(&mut self, points: &[DVec3]) {
        let vertices = self.push_unlit_vertices(points);
        self.points.extend(vertices);
    }

    /// Adds vertices with no normal, and returns their indices. The texture coordinate u runs from 0 to 1 along them.
    fn push_unlit_vertices(&mut self, points: &[DVec3]) -> Range<u32> {
        let first = self.positions.len() as u32;

        // A lone point takes no step. Counting one all the same gives it u = 0, and not 0 / 0.
        let steps = points.len().saturating_sub(1).max(1);
        for (i, &point) in points.iter().enumerate() {
            let u = i as f32 / steps as f32;
            self.push_vertex(point, DVec3::ZERO, Vec2::new(u, 0.0));
        }
        first..self.positions.len() as u32
    }
}
