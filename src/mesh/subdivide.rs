//! Subdivision surfaces: Catmull–Clark and Loop.
//!
//! A step of subdivision cuts every face into smaller ones, and puts every vertex, old or new, at a weighted mean of
//! the old vertices near it. Step by step the mesh approaches a smooth surface. The new vertices are of three kinds,
//! and are stored in this order: a *vertex point* for each old vertex, an *edge point* for each old edge, and, in
//! Catmull–Clark only, a *face point* for each old face.
//!
//! Both schemes treat a boundary alike. It is subdivided as a curve, with no regard to the faces behind it, and becomes
//! a cubic B-spline. Its corners stay where they are.
//!
//! The rules need only sums over what surrounds an edge or a vertex, which an [`Adjacency`] gathers. A vertex's
//! [`Ring`] is the faces that touch it and the vertices one edge away, and the number of those vertices is its
//! *valence*.

use super::adjacency::{Adjacency, Ring, VertexKind};
use super::builder::{Corner, MeshBuilder, NO_COLOR, NONE};
use super::faces::{Faces, sides};
use super::style::Smoothing;
use crate::math::polygon;
use glam::{DVec3, Vec2, Vec4};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

// The rules of subdivision that a scene can choose. A doc comment here would become part of the scene's schema.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scheme {
    #[default]
    CatmullClark,
    Loop,
}

/// The number of triangles that one or more `steps` of subdivision make of these faces. `faces.corners` holds the
/// corners of all of them.
pub(crate) fn triangle_count(faces: &Faces, scheme: Scheme, steps: u32) -> u64 {
    let after_first_step = match scheme {
        // Each corner becomes a quadrilateral, which is two triangles.
        Scheme::CatmullClark => 2 * faces.corners.len() as u64,
        // Each triangle becomes four.
        Scheme::Loop => 4 * faces.triangle_count(),
    };

    // Each further step cuts every face in four.
    let further_steps = steps.saturating_sub(1);
    after_first_step.saturating_mul(4u64.saturating_pow(further_steps))
}

/// Subdivides the faces of a control mesh `steps` times. The result has no normals, and is marked as smooth all over.
pub(crate) fn subdivide(mut mesh: MeshBuilder, scheme: Scheme, steps: u32) -> MeshBuilder {
    // Weld the mesh, so that faces that meet at a point share one position. Otherwise every seam would be taken for a
    // boundary.
    mesh.weld();

    // Faces in one smoothing group get shared normals at whatever angle they meet. Any number would do for the group.
    for style in &mut mesh.styles {
        style.smoothing = Smoothing::Group(1);
    }

    if scheme == Scheme::Loop {
        triangulate_faces(&mut mesh);
    }

    for _ in 0..steps {
        mesh = match scheme {
            Scheme::CatmullClark => catmull_clark(&mesh),
            Scheme::Loop => loop_subdivision(&mesh),
        };
    }
    mesh
}

/// One step of Catmull–Clark subdivision, which makes a quadrilateral of each corner of each face.
///
/// ```text
///    v-------e-------v       f: the face point is the mean of the face's corners.
///    |       |       |
///    e-------f-------e       e: the edge point is the mean of the edge's two ends and the face points on both sides.
///    |       |       |
///    v-------e-------v       v: the vertex point is (F + 2R + (n − 3) P) / n.
/// ```
///
/// Here P is the old vertex and n its valence, F is the mean of the face points round it, and R is the mean of the
/// midpoints of its edges. If N is the mean of its neighbours then 2R = P + N, and so v = (F + N + (n − 2) P) / n.
///
/// Where every face is a quadrilateral and every valence is 4, these are the rules that refine a bicubic B-spline
/// surface, and that surface is the limit.
///
/// Edwin Catmull and James Clark, "Recursively Generated B-spline Surfaces on Arbitrary Topological Meshes",
/// Computer-Aided Design 10(6), 1978.
fn catmull_clark(old: &MeshBuilder) -> MeshBuilder {
    let adjacency = Adjacency::of(old);
    let mut new = MeshBuilder { uvs: old.uvs.clone(), ..MeshBuilder::default() };

    // Place the vertex points. A vertex of the kind `Corner` has only one face, or is where several boundaries meet.
    for (&point, ring) in old.positions.iter().zip(&adjacency.rings) {
        new.positions.push(match ring.kind() {
            VertexKind::Interior => {
                let n = f64::from(ring.neighbors.count);
                (ring.face_centers.mean() + ring.neighbors.mean() + (n - 2.0) * point) / n
            }
            VertexKind::Boundary => boundary_vertex_point(point, ring),
            VertexKind::Corner => point,
        });
    }

    // Place the edge points. `face_centers.sum` adds up the centres of the two faces at an edge. On a boundary, an edge
    // point is just the midpoint.
    for edge in &adjacency.edges {
        let [a, b] = edge.ends.map(|end| old.positions[end as usize]);
        let edge_point = if edge.is_boundary() { (a + b) / 2.0 } else { (a + b + edge.face_centers.sum) / 4.0 };
        new.positions.push(edge_point);
    }

    // Place the face points.
    let first_face_point = new.positions.len();
    new.positions.extend(&adjacency.face_centers);

    // Colours are only interpolated, and not smoothed.
    if !old.colors.is_empty() {
        new.colors = vertex_and_edge_colors(old, &adjacency);
        new.colors.extend(old.faces.iter().map(|corners| mean_color(old, corners)));
    }

    // Join each corner to its face's point, by way of the edge points on either side of it.
    let mut edge_points = Vec::new();
    for (face, corners) in old.faces.iter().enumerate() {
        corners_on_edges(old, &adjacency, face, &mut new, &mut edge_points);
        let face_point = corner_between(old, corners, first_face_point + face, &mut new);

        // `edge_points[i]` lies on the side that leaves corner i, so the last of them comes before the first corner.
        let mut edge_before = edge_points[corners.len() - 1];
        for (&corner, &edge_after) in corners.iter().zip(&edge_points) {
            new.push_face([corner, edge_after, face_point, edge_before], old.styles[face]);
            edge_before = edge_after;
        }
    }
    new
}

/// One step of Loop subdivision, which cuts each triangle into four.
///
/// ```text
///         v                     c
///        / \                  /   \          e: the edge point of a–b is 3/8 (a + b) + 1/8 (c + d).
///       e---e                a--e--b
///      / \ / \                \   /          v: the vertex point is (1 − α) P + α N.
///     v---e---v                 d
/// ```
///
/// Here P is the old vertex and N is the mean of its n neighbours. Loop's weight is α = 5/8 − (3/8 + cos(2π/n) / 4)²,
/// which is 3/8 at the regular valence of 6.
///
/// The centres of the two triangles add up to (2a + 2b + c + d) / 3. So the edge point is also (a + b + 3 · that) / 8,
/// and c and d need not be found.
///
/// Charles Loop, "Smooth Subdivision Surfaces Based on Triangles", master's thesis, University of Utah, 1987.
fn loop_subdivision(old: &MeshBuilder) -> MeshBuilder {
    let adjacency = Adjacency::of(old);
    let mut new = MeshBuilder { uvs: old.uvs.clone(), ..MeshBuilder::default() };

    // Place the vertex points. A vertex of the kind `Corner` has only one face, or is where several boundaries meet.
    for (&point, ring) in old.positions.iter().zip(&adjacency.rings) {
        new.positions.push(match ring.kind() {
            VertexKind::Interior => {
                let n = f64::from(ring.neighbors.count);
                let alpha = 5.0 / 8.0 - (3.0 / 8.0 + (TAU / n).cos() / 4.0).powi(2);
                point.lerp(ring.neighbors.mean(), alpha)
            }
            VertexKind::Boundary => boundary_vertex_point(point, ring),
            VertexKind::Corner => point,
        });
    }

    // Place the edge points. `face_centers.sum` adds up the centres of the two faces at an edge. On a boundary, an edge
    // point is just the midpoint.
    for edge in &adjacency.edges {
        let [a, b] = edge.ends.map(|end| old.positions[end as usize]);
        let edge_point = if edge.is_boundary() { (a + b) / 2.0 } else { (a + b + 3.0 * edge.face_centers.sum) / 8.0 };
        new.positions.push(edge_point);
    }

    // Colours are only interpolated, and not smoothed.
    if !old.colors.is_empty() {
        new.colors = vertex_and_edge_colors(old, &adjacency);
    }

    // Cut a triangle off each corner, which leaves one in the middle.
    let mut edge_points = Vec::new();
    for (face, corners) in old.faces.iter().enumerate() {
        debug_assert_eq!(corners.len(), 3);
        corners_on_edges(old, &adjacency, face, &mut new, &mut edge_points);
        let [a, b, c] = [corners[0], corners[1], corners[2]];
        let [ab, bc, ca] = [edge_points[0], edge_points[1], edge_points[2]];
        for triangle in [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]] {
            new.push_face(triangle, old.styles[face]);
        }
    }
    new
}

/// Where a vertex on a boundary goes. It and its two neighbours along the boundary have the weights 1/8, 6/8 and 1/8,
/// which with the midpoints of the edges is the rule that refines a cubic B-spline curve.
fn boundary_vertex_point(point: DVec3, ring: &Ring) -> DVec3 {
    (6.0 * point + ring.boundary_neighbors.sum) / 8.0
}

/// Cuts every face into triangles, which is all that Loop's scheme can subdivide.
fn triangulate_faces(mesh: &mut MeshBuilder) {
    let faces = std::mem::take(&mut mesh.faces);
    let styles = std::mem::take(&mut mesh.styles);
    let mut points = Vec::new();
    for (corners, style) in faces.iter().zip(styles) {
        points.clear();
        points.extend(corners.iter().map(|corner| mesh.position(corner)));
        // A face has no holes, so their list is empty. Each triangle comes back as three places in the face's corners.
        polygon::triangulate(&points, &[], |triangle| mesh.push_face(triangle.map(|place| corners[place]), style));
    }
}

/// Fills `edge_points` with a corner of the new mesh at the edge point of each side of an old face. Corner i lies on
/// the side that leads from the face's corner i to the next.
fn corners_on_edges(
    old: &MeshBuilder,
    adjacency: &Adjacency,
    face: usize,
    new: &mut MeshBuilder,
    edge_points: &mut Vec<Corner>,
) {
    // The edge points are stored after the vertex points, of which there is one for each old position.
    let first_edge_point = old.positions.len();
    edge_points.clear();

    // Take the two corners of each side together with its index in `adjacency.edges`, which is the edge points' order.
    for (side, &edge) in sides(old.faces.get(face)).zip(adjacency.edges_of_faces.get(face)) {
        edge_points.push(corner_between(old, &side, first_edge_point + edge as usize, new));
    }
}

/// A corner at a `position` of the new mesh, whose texture coordinates are the mean of those of some old `corners`.
///
/// The faces on the two sides of an edge each make their own corner there, so a seam in the texture stays a seam.
fn corner_between(old: &MeshBuilder, corners: &[Corner], position: usize, new: &mut MeshBuilder) -> Corner {
    let mut corner = Corner { position: position as u32, uv: NONE, normal: NONE };

    // There is no sum if any of the old corners has no texture coordinates.
    let uv_sum: Option<Vec2> = corners.iter().map(|corner| old.uv(corner)).sum();
    if let Some(sum) = uv_sum {
        corner.uv = new.uvs.len() as u32;
        new.uvs.push(sum / corners.len() as f32);
    }
    corner
}

/// The colours of the vertex points, which keep those of the old vertices, and then those of the edge points.
fn vertex_and_edge_colors(old: &MeshBuilder, adjacency: &Adjacency) -> Vec<Vec4> {
    let mut colors: Vec<Vec4> = (0..old.positions.len() as u32).map(|position| color_of(old, position)).collect();
    for edge in &adjacency.edges {
        let [a, b] = edge.ends.map(|end| color_of(old, end));
        colors.push((a + b) / 2.0);
    }
    colors
}

/// The mean of the colours of a face's corners.
fn mean_color(mesh: &MeshBuilder, corners: &[Corner]) -> Vec4 {
    let sum: Vec4 = corners.iter().map(|corner| color_of(mesh, corner.position)).sum();
    sum / corners.len() as f32
}

/// A position's colour, or [`NO_COLOR`]. That is not a number, so a mean that it takes part in is no colour either.
fn color_of(mesh: &MeshBuilder, position: u32) -> Vec4 {
    mesh.colors.get(position as usize).copied().unwrap_or(NO_COLOR)
}
