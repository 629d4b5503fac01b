//! A batch: points, lines and polygons that are drawn with one state, and so can be one draw for the rasterizer.
//!
//! Each of those is an *element*. An element's *provoking vertex* is the one whose colour and normal it takes in flat
//! shading.

use super::modes::ShadeModel;
use super::primitive::Element;
use crate::mesh::{Mesh, edge};
use crate::scene::Shape;
use glam::{Vec2, Vec3, Vec4};
use std::sync::{Arc, OnceLock};

/// What a vertex has besides its position.
#[derive(Clone, Copy)]
pub(super) struct Attributes {
    pub color: Vec4,
    /// The normal, which need not be of unit length.
    pub normal: Vec3,
    /// The texture coordinates.
    pub uv: Vec2,
}

impl Default for Attributes {
    /// OpenGL starts with white, and with a normal that points at the viewer.
    fn default() -> Self {
        Self { color: Vec4::ONE, normal: Vec3::Z, uv: Vec2::ZERO }
    }
}

/// Whether the colours of a batch's vertices play a part in drawing it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum VertexColors {
    Used,
    Ignored,
}

/// Vertices, and the elements that are made of them.
///
/// The rasterizer draws a [`Shape`], which is a mesh cut into small clusters called meshlets. What goes into that
/// depends on the state: flat shading needs other vertices, and lighting may ignore their colours. A batch that is kept
/// can be drawn in any state, so it makes each of the four possible shapes when that is first wanted. It must not
/// change after that.
#[derive(Default)]
pub(super) struct Batch {
    /// Each of its faces has a provoking vertex.
    mesh: Mesh,
    /// The shapes for Gouraud and Phong shading.
    smooth_shapes: Shapes,
    /// The shapes for flat shading.
    flat_shapes: Shapes,
}

/// The shapes that have been made for one kind of shading.
#[derive(Default)]
struct Shapes {
    with_colors: OnceLock<Arc<Shape>>,
    without_colors: OnceLock<Arc<Shape>>,
}

impl Batch {
    /// A batch of all that a mesh has. Its faces count as OpenGL's polygons, whose first vertex is the provoking one.
    pub fn from_mesh(mut mesh: Mesh) -> Self {
        mesh.provoking = mesh.faces.iter().map(|corners| corners[0]).collect();
        Self { mesh, ..Self::default() }
    }

    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    pub fn vertex_count(&self) -> u32 {
        self.mesh.positions.len() as u32
    }

    pub fn has_elements(&self) -> bool {
        self.mesh.faces.len() + self.mesh.lines.len() + self.mesh.points.len() > 0
    }

    pub fn has_colors(&self) -> bool {
        !self.mesh.colors.is_empty()
    }

    /// Adds a vertex, with its normal brought to unit length. A normal that has no direction becomes zero.
    pub fn push_vertex(&mut self, position: Vec3, attributes: Attributes) {
        self.mesh.positions.push(position);
        self.mesh.normals.push(attributes.normal.normalize_or_zero());
        self.mesh.uvs.push(attributes.uv);
        self.mesh.colors.push(attributes.color);
    }

    /// Whether all the vertices of an element have finite coordinates.
    pub fn is_finite(&self, element: Element) -> bool {
        element.vertices().iter().all(|&vertex| self.mesh.positions[vertex as usize].is_finite())
    }

    /// Adds a point, a line or a polygon to the batch's mesh. Its vertices are in the mesh already.
    pub fn push_element(&mut self, element: Element) {
        match element {
            Element::Point(vertex) => self.mesh.points.push(vertex),
            Element::Line(ends) => self.mesh.lines.push(ends),
            Element::Polygon { corners, provoking } => {
                debug_assert!(corners.len() >= 3);
                debug_assert!(corners.contains(&provoking));
                self.mesh.faces.push(corners.iter().copied());
                self.mesh.provoking.push(provoking);
            }
        }
    }

    /// Takes away the colours of the vertices, so that the batch is drawn in the current colour.
    pub fn remove_colors(&mut self) {
        self.mesh.colors.clear();
    }

    /// The batch as the rasterizer takes it, with its elements in the order in which they were given.
    pub fn shape(&self, shade_model: ShadeModel, colors: VertexColors) -> Arc<Shape> {
        // Gouraud and Phong shading both interpolate between the vertices as they are, and so share their shapes.
        let is_flat = shade_model == ShadeModel::Flat;
        let shapes = if is_flat { &self.flat_shapes } else { &self.smooth_shapes };
        let cached = match colors {
            VertexColors::Used => &shapes.with_colors,
            VertexColors::Ignored => &shapes.without_colors,
        };

        let shape = cached.get_or_init(|| {
            let mut mesh = if is_flat { flat_shaded(&self.mesh) } else { self.mesh.clone() };
            if colors == VertexColors::Ignored {
                mesh.colors = Vec::new();
            }
            Shape::in_order(mesh)
        });
        Arc::clone(shape)
    }
}

/// A copy of a mesh for flat shading, in which all the vertices of an element have the colour and the normal of its
/// provoking vertex. Elements that shared a vertex may then disagree about it, so each gets vertices of its own:
///
/// ```text
/// a---c            c---c   d       The letters are colours. The strip a b c d has two triangles,
///  \ / \    -->     \ /   / \      whose provoking vertices are c and d.
///   b---d            c   d---d
/// ```
fn flat_shaded(mesh: &Mesh) -> Mesh {
    debug_assert_eq!(mesh.provoking.len(), mesh.faces.len());
    let mut flat = Mesh { origin: mesh.origin, ..Mesh::default() };

    // Copy the corners of each face, and note which copy is of its provoking vertex. The corners of all the faces lie
    // in one list, and `end_face` closes a face of those that were added since the last.
    for (corners, &provoking) in mesh.faces.iter().zip(&mesh.provoking) {
        let first_copy = flat.positions.len() as u32;
        let mut provoking_copy = 0;
        for &corner in corners {
            let copy = copy_vertex(&mut flat, mesh, corner, provoking);
            flat.faces.corners.push(copy);
            if corner == provoking {
                provoking_copy = copy;
            }
        }
        flat.faces.end_face();
        flat.provoking.push(provoking_copy);

        // A *diagonal* only cuts up a larger polygon, and the wireframe leaves it out. Its copy must be left out too.
        // `edge` names a side by its two vertices, in whichever order they come.
        for from in 0..corners.len() {
            let to = (from + 1) % corners.len();
            if mesh.diagonals.contains(&edge(corners[from], corners[to])) {
                flat.diagonals.insert(edge(first_copy + from as u32, first_copy + to as u32));
            }
        }
    }

    // A line's provoking vertex is its second end, and a point's is itself.
    for &[from, to] in &mesh.lines {
        let from_copy = copy_vertex(&mut flat, mesh, from, to);
        let to_copy = copy_vertex(&mut flat, mesh, to, to);
        flat.lines.push([from_copy, to_copy]);
    }
    for &point in &mesh.points {
        let copy = copy_vertex(&mut flat, mesh, point, point);
        flat.points.push(copy);
    }
    flat
}

/// Adds to `flat` a copy of a vertex of `source`, with the colour and normal of another. Returns the copy's index.
fn copy_vertex(flat: &mut Mesh, source: &Mesh, vertex: u32, provoking: u32) -> u32 {
    let index = flat.positions.len() as u32;

    // The position and the texture coordinates still vary across the element.
    flat.positions.push(source.positions[vertex as usize]);
    if let Some(&uv) = source.uvs.get(vertex as usize) {
        flat.uvs.push(uv);
    }

    // The normal and the colour do not.
    flat.normals.push(source.normals[provoking as usize]);
    if let Some(&color) = source.colors.get(provoking as usize) {
        flat.colors.push(color);
    }
    index
}
