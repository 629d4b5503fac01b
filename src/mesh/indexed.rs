//! The indexed mesh: a list of vertices, and polygons, lines and points that refer to them by number.

use super::faces::{Faces, edge};
use crate::math::{Bounds, normal_matrix, polygon};
use glam::{DAffine3, DMat3, DVec3, Vec2, Vec3, Vec4};
use std::collections::HashSet;

/// Polygons, lines and points of one material.
///
/// One index chooses a vertex's position and all its other attributes. So where an attribute has a seam, as the normal
/// has along a cube's edge, the position is stored once for each side.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    /// The point that `positions` are measured from. It lets them be `f32` even when the mesh is far away.
    pub origin: DVec3,
    /// Each vertex's position, relative to `origin`.
    pub positions: Vec<Vec3>,
    /// Each vertex's normal. It has unit length, or is zero where a line or point is not to be lit.
    pub normals: Vec<Vec3>,
    /// Each vertex's texture coordinates. The list is empty if the mesh has none.
    pub uvs: Vec<Vec2>,
    /// A second set of texture coordinates, which some of a material's maps may use. It too may be empty.
    pub second_uvs: Vec<Vec2>,
    /// Each vertex's tangent, for normal maps: the unit direction in which u grows. Its w is 1 or −1, so that
    /// w · (normal × tangent) is the direction in which v grows. The list is empty if the mesh has none.
    pub tangents: Vec<Vec4>,
    /// Each vertex's linear colour and alpha. The list is empty if the mesh has none.
    pub colors: Vec<Vec4>,
    /// The polygons. Each has three corners or more, which run counter-clockwise when seen from outside.
    pub faces: Faces,
    /// The [`edge`]s that only cut a larger polygon into pieces, and so are no part of the wireframe.
    pub diagonals: HashSet<[u32; 2]>,
    /// For each face, the vertex at which flat shading lights it, as in OpenGL. The list is empty if none is chosen.
    pub provoking: Vec<u32>,
    /// The two ends of each line segment.
    pub lines: Vec<[u32; 2]>,
    /// The vertices that are drawn as points.
    pub points: Vec<u32>,
}

/// One of the triangles that a mesh's faces are cut into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Triangle {
    /// The triangle's vertices, which wind as its face does.
    pub corners: [u32; 3],
    /// The index of the face that it is cut from.
    pub face: u32,
    /// Which of its sides are edges of the model, and not just cuts across a polygon.
    pub wireframe: WireframeSides,
}

/// The set of a triangle's sides that belong in the wireframe. Side i runs from corner i to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WireframeSides(u8);

impl WireframeSides {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// This set with one side more.
    pub const fn with(self, side: usize) -> Self {
        debug_assert!(side < 3);
        Self(self.0 | 1 << side)
    }

    /// The set as a number, in which bit i stands for side i.
    pub fn bits(self) -> u8 {
        self.0
    }
}

impl Mesh {
    /// A vertex's position, relative to the mesh's origin.
    pub fn position(&self, vertex: u32) -> DVec3 {
        self.positions[vertex as usize].as_dvec3()
    }

    /// The box round all the vertices, relative to the mesh's origin.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.positions.iter().map(|position| position.as_dvec3()))
    }

    /// The unit normal of the first face that has an area, if all the vertices lie within `tolerance` of its plane.
    /// Returns `None` if the mesh is not that flat, or has no such face.
    pub fn flat_normal(&self, tolerance: f64) -> Option<DVec3> {
        // A plane is kept as (n, −n · p), for its unit normal n and one of its points p. The dot product of that with
        // (x, y, z, 1) is the signed distance from the plane. A face with no area has no normal, and gives no plane.
        let plane_of = |corners: &[u32]| {
            let normal = polygon::newell_normal(corners.iter().map(|&vertex| self.position(vertex))).try_normalize()?;
            Some(normal.extend(-normal.dot(self.position(corners[0]))))
        };
        let plane = self.faces.iter().find_map(plane_of)?;

        let is_flat =
            self.positions.iter().all(|position| plane.dot(position.as_dvec3().extend(1.0)).abs() <= tolerance);
        if is_flat { Some(plane.truncate()) } else { None }
    }

    /// Cuts each face into triangles, and gives them to `emit`.
    pub fn for_each_triangle(&self, mut emit: impl FnMut(Triangle)) {
        let mut points = Vec::new();
        for (face, corners) in self.faces.iter().enumerate() {
            // A triangle is chosen by three places in the face's list of corners.
            let mut emit_triangle = |places: [usize; 3]| {
                let wireframe = self.wireframe_sides(corners, places);
                emit(Triangle { corners: places.map(|place| corners[place]), face: face as u32, wireframe });
            };

            // A triangle needs no cutting. A larger polygon does, and a face has no holes, so their list is empty.
            if corners.len() == 3 {
                emit_triangle([0, 1, 2]);
            } else {
                points.clear();
                points.extend(corners.iter().map(|&vertex| self.position(vertex)));
                polygon::triangulate(&points, &[], emit_triangle);
            }
        }
    }

    /// The sides that the wireframe shows of the triangle at these `places` among a face's `corners`.
    #[inline]
    fn wireframe_sides(&self, corners: &[u32], places: [usize; 3]) -> WireframeSides {
        let mut shown = WireframeSides::NONE;
        for side in 0..3 {
            let from = places[side];
            let to = places[(side + 1) % 3];

            // A side of the face joins corners that are next to each other in its list, or the last and the first.
            let gap = from.abs_diff(to);
            let is_side_of_face = gap == 1 || gap == corners.len() - 1;
            if is_side_of_face && !self.is_diagonal(corners[from], corners[to]) {
                shown = shown.with(side);
            }
        }
        shown
    }

    /// Whether the edge between two vertices is one of the `diagonals`. Most meshes have none.
    #[inline]
    fn is_diagonal(&self, a: u32, b: u32) -> bool {
        !self.diagonals.is_empty() && self.diagonals.contains(&edge(a, b))
    }

    /// The area that the faces have after a linear transform.
    pub fn area(&self, transform: &DMat3) -> f64 {
        // The cross product of two sides of a triangle is twice as long as the triangle's area.
        let mut twice_area = 0.0;
        self.for_each_triangle(|triangle| {
            let [a, b, c] = triangle.corners.map(|vertex| self.position(vertex));
            let first_side = *transform * (b - a);
            let second_side = *transform * (c - a);
            twice_area += first_side.cross(second_side).length();
        });
        twice_area / 2.0
    }

    /// A transformed copy of the mesh. The transform acts on the positions as they are stored, so the caller must
    /// include the mesh's origin in it.
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        let mut mesh = self.clone();

        // The translation becomes the new origin, where it keeps all its digits.
        mesh.origin = transform.translation;
        for position in &mut mesh.positions {
            *position = (transform.matrix3 * position.as_dvec3()).as_vec3();
        }

        // Normals take the inverse transpose, which keeps them perpendicular to the surface.
        let for_normals = normal_matrix(&transform.matrix3);
        for normal in &mut mesh.normals {
            *normal = (for_normals * normal.as_dvec3()).normalize_or_zero().as_vec3();
        }

        // A tangent lies in the surface, and so takes the transform itself. A mirror reverses normal × tangent, which
        // the sign in w must undo.
        let mirrors = transform.matrix3.determinant() < 0.0;
        for tangent in &mut mesh.tangents {
            let direction = (transform.matrix3 * tangent.truncate().as_dvec3()).normalize_or_zero();
            *tangent = direction.as_vec3().extend(if mirrors { -tangent.w } else { tangent.w });
        }

        // A mirror makes counter-clockwise clockwise. Turning the faces over keeps their fronts on the outside.
        if mirrors {
            for face in 0..mesh.faces.len() {
                mesh.faces.turn_over(face);
            }
        }
        mesh
    }
}
