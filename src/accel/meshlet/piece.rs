//! One meshlet: its vertices and its primitives, laid out for vectors.
//!
//! A *meshlet* is a small patch of a mesh, and a *primitive* is a triangle, a line or a point. A *lane* is one of the
//! sixteen places in a [vector](crate::simd), and a [`Table`] holds 64 numbers.

use super::primitive::{PackedPrimitive, PackedPrimitives, Primitive};
use crate::math::polygon;
use crate::mesh::Mesh;
use crate::simd::*;
use glam::{DVec3, Vec3, Vec4};
use std::sync::OnceLock;

/// A meshlet has no more vertices than one table has entries.
pub(super) const MAX_VERTICES: usize = Table::<f32>::LEN;
/// 64 vertices of a smooth surface span about this many triangles.
pub(super) const MAX_PRIMITIVES: usize = 96;

/// Up to 64 vertices and the primitives between them, with a table for each component. Spare entries repeat vertex 0.
#[derive(Clone)]
pub(crate) struct Meshlet {
    /// The x, y and z of the vertices, in the model's space.
    pub position: [Table; 3],
    pub normal: [Table; 3],
    /// The texture coordinates, if the mesh has any.
    pub uv: Option<Box<[Table; 2]>>,
    /// The second set of u and v, if the mesh has one.
    pub second_uv: Option<Box<[Table; 2]>>,
    /// The tangents for normal maps, if the mesh has them.
    pub tangent: Option<Box<VertexTangents>>,
    pub color: Option<Box<VertexColors>>,
    /// The index, in the mesh, of each vertex. By these the meshlet follows its mesh when that is bent.
    pub(super) vertices: [u32; MAX_VERTICES],
    /// Each is a [`PackedPrimitive`].
    pub(super) primitives: [i32; MAX_PRIMITIVES],
    /// The number, in the mesh, of the polygon, line or point that each primitive comes from.
    pub faces: [u32; MAX_PRIMITIVES],
    pub kind: Primitive,
    pub primitive_count: usize,
    pub vertex_count: usize,
    /// If its primitives are points, the usual distance between neighbours. It is 0 if the mesh was divided in
    /// order, since its points then need not lie together.
    pub spacing: f32,
    /// What [`Self::facets`] returns, once it has been asked.
    pub(super) facets: OnceLock<Box<[Facets; 2]>>,
}

/// The tangents of a meshlet's vertices. See [`Mesh::tangents`].
#[derive(Clone)]
pub(crate) struct VertexTangents {
    /// The x, y and z of the direction in which u grows.
    pub direction: [Table; 3],
    /// It is 1, or −1 where the texture is mirrored.
    pub handedness: Table,
}

/// The linear colours of a meshlet's vertices.
#[derive(Clone)]
pub(crate) struct VertexColors {
    pub rgb: [Table; 3],
    pub alpha: Table,
}

/// What flat shading needs of the polygons that 64 triangles are cut from.
#[derive(Clone, Default)]
pub(crate) struct Facets {
    /// The point at which the polygon is lit.
    pub position: [Table; 3],
    pub normal: [Table; 3],
    pub color: [Table; 3],
}

impl Meshlet {
    #[inline(always)]
    pub fn primitive(&self, index: usize) -> PackedPrimitive {
        PackedPrimitive(self.primitives[index])
    }

    /// The primitives from number 16 · `row` on.
    #[inline(always)]
    pub fn primitive_row<S: Simd>(&self, simd: S, row: usize) -> PackedPrimitives<S> {
        PackedPrimitives(ints(simd, &self.primitives.as_chunks().0[row]))
    }

    /// The primitive with the given number, in each lane.
    #[inline(always)]
    pub fn gather_primitives<S: Simd>(&self, indices: I32s<S>) -> PackedPrimitives<S> {
        PackedPrimitives(gather(&self.primitives, indices))
    }

    pub fn vertex_position(&self, vertex: usize) -> Vec3 {
        let [x, y, z] = &self.position;
        Vec3::new(x.0[vertex], y.0[vertex], z.0[vertex])
    }

    /// The positions of a primitive's three corners.
    pub fn corners(&self, primitive: usize) -> [Vec3; 3] {
        self.primitive(primitive).vertices().map(|vertex| self.vertex_position(vertex))
    }

    /// The facets of the first 64 triangles, and of the rest. They are worked out when flat shading first asks.
    /// `mesh` is the one that this meshlet is cut from.
    pub fn facets(&self, mesh: &Mesh) -> &[Facets; 2] {
        debug_assert_eq!(self.kind, Primitive::Triangle);
        self.facets.get_or_init(|| {
            let mut facets = Box::<[Facets; 2]>::default();
            let mut outline = Vec::new();
            let mut triangle = 0;
            // The triangles of one polygon follow each other, and share its facet.
            for run in self.faces[..self.primitive_count].chunk_by(|a, b| a == b) {
                let facet = Facet::of(mesh, run[0] as usize, &mut outline);
                // A table has only 64 entries, so the triangles after those go into the second set.
                for _ in run {
                    facets[triangle / MAX_VERTICES].set(triangle % MAX_VERTICES, &facet);
                    triangle += 1;
                }
            }
            facets
        })
    }
}

/// One polygon, as flat shading sees it.
struct Facet {
    position: Vec3,
    normal: Vec3,
    color: Vec3,
}

impl Facet {
    /// The facet of the polygon with the number `face`. Its colour is the mean of its vertices', which are white if the
    /// mesh has none. `outline` is only room to work in.
    fn of(mesh: &Mesh, face: usize, outline: &mut Vec<DVec3>) -> Self {
        let vertices = mesh.faces.get(face);
        let vertex_color = |&vertex: &u32| *mesh.colors.get(vertex as usize).unwrap_or(&Vec4::ONE);
        let color = vertices.iter().map(vertex_color).sum::<Vec4>().truncate() / vertices.len() as f32;

        // OpenGL lights a flat polygon at one of its vertices, the *provoking* one. A mesh lists that for each face, or
        // else for none.
        if let Some(&vertex) = mesh.provoking.get(face) {
            return Self { position: mesh.positions[vertex as usize], normal: mesh.normals[vertex as usize], color };
        }

        // Otherwise it is lit at its centroid, with the normal of its plane. One that has no area gets a normal of
        // zero.
        outline.clear();
        outline.extend(vertices.iter().map(|&vertex| mesh.position(vertex)));
        let normal = polygon::newell_normal(outline.iter().copied()).normalize_or_zero();
        Self { position: polygon::centroid(outline).as_vec3(), normal: normal.as_vec3(), color }
    }
}

impl Facets {
    fn set(&mut self, index: usize, facet: &Facet) {
        for axis in 0..3 {
            self.position[axis].0[index] = facet.position[axis];
            self.normal[axis].0[index] = facet.normal[axis];
            self.color[axis].0[index] = facet.color[axis];
        }
    }
}
