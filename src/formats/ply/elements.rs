//! The elements that we know, and what each of their records adds to the mesh.
//!
//! An *element* is a kind of record that the header declares, such as `vertex`. A [`Record`] has the numbers of one,
//! each under the [`Field`] that its property's name stands for.

use super::field::Field;
use super::header::Element;
use super::record::Record;
use crate::error::{Result, ensure};
use crate::formats::values::{check_index, check_point, scale_colors, usable_uv};
use crate::mesh::{Corner, FaceStyle, MeshBuilder, strip_triangles};
use glam::{Vec4, dvec3};

/// In a list of triangle strips, this index ends one strip and starts the next.
const STRIP_SEPARATOR: f64 = -1.0;

/// What an element's records stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ElementKind {
    Vertex,
    Face,
    Edge,
    TriangleStrips,
    Unknown,
}

impl ElementKind {
    /// Tells an element's kind by its name. One without properties says nothing, whatever its name.
    pub fn of(element: &Element) -> Self {
        if element.properties.is_empty() {
            return Self::Unknown;
        }
        match element.name.as_str() {
            "vertex" => Self::Vertex,
            "face" => Self::Face,
            "edge" => Self::Edge,
            "tristrips" => Self::TriangleStrips,
            _ => Self::Unknown,
        }
    }
}

/// An edge that has a colour of its own.
struct ColoredEdge {
    /// The index of its line in the builder.
    line: usize,
    /// The index of its colour among those of the edges.
    color: usize,
}

/// Puts a mesh together from records.
#[derive(Default)]
pub(super) struct Assembler {
    builder: MeshBuilder,
    /// How many vertices the header declares. Indices are checked against this, since faces may come before vertices.
    vertex_count: usize,
    /// The corners of the current face. One list serves for them all, so that no face needs an allocation.
    corners: Vec<Corner>,
    /// The edges that have colours, which they get once all the vertices are there.
    colored_edges: Vec<ColoredEdge>,
    edge_colors: Vec<Vec4>,
}

impl Assembler {
    /// Makes ready for the records of a file that has these elements.
    pub fn new(elements: &[Element]) -> Self {
        let mut vertex_count: u64 = 0;
        for element in elements {
            if ElementKind::of(element) == ElementKind::Vertex {
                vertex_count = vertex_count.saturating_add(element.count);
            }
        }
        Self { vertex_count: vertex_count as usize, ..Self::default() }
    }

    /// Adds what one record stands for.
    #[inline]
    pub fn add(&mut self, kind: ElementKind, record: &Record) -> Result<()> {
        match kind {
            ElementKind::Vertex => self.add_vertex(record),
            ElementKind::Face => self.add_face(record),
            ElementKind::Edge => self.add_edge(record),
            ElementKind::TriangleStrips => self.add_triangle_strips(record),
            ElementKind::Unknown => Ok(()),
        }
    }

    /// Whether the latest vertex, if there is one, has a position that is finite.
    #[inline]
    pub fn is_last_vertex_finite(&self) -> bool {
        self.builder.positions.last().is_none_or(|position| position.is_finite())
    }

    /// Brings the colours of an element into the range from 0 to 1, after its last `record`.
    pub fn end_element(&mut self, kind: ElementKind, record: &Record) {
        let colors = match kind {
            ElementKind::Vertex => &mut self.builder.colors,
            ElementKind::Face => &mut self.builder.face_colors,
            ElementKind::Edge => &mut self.edge_colors,
            ElementKind::TriangleStrips | ElementKind::Unknown => return,
        };
        if record.color().is_some() {
            scale_colors(colors, record.range_of_colors());
        }
    }

    /// The mesh, once every record has been added.
    pub fn finish(self) -> MeshBuilder {
        let mut builder = self.builder;
        debug_assert_eq!(builder.positions.len(), self.vertex_count, "the indices were checked against this");

        // A line has the colours of its positions. So an edge with a colour of its own gets copies of those.
        for ColoredEdge { line, color } in self.colored_edges {
            for end in 0..2 {
                let original = builder.lines[line].ends[end].position;
                builder.lines[line].ends[end].position = builder.colored_copy(original, self.edge_colors[color]);
            }
        }
        builder
    }

    /// Adds the position in one record of the element `vertex` to the mesh, with whichever of a normal, texture
    /// coordinates and a colour the record has.
    fn add_vertex(&mut self, record: &Record) -> Result<()> {
        // A flat drawing may leave out z.
        ensure!(record.has(Field::X) && record.has(Field::Y), "it has no x and y");
        let position = dvec3(record.value(Field::X), record.value(Field::Y), record.value(Field::Z));
        self.builder.positions.push(check_point(position)?);

        if record.has(Field::NormalX) {
            let normal =
                dvec3(record.value(Field::NormalX), record.value(Field::NormalY), record.value(Field::NormalZ));
            self.builder.normals.push(normal.as_vec3());
        }
        if record.has(Field::U) {
            self.builder.uvs.push(usable_uv(record.value(Field::U), record.value(Field::V)));
        }
        if let Some(color) = record.color() {
            self.builder.color_position(color);
        }
        Ok(())
    }

    /// Adds a polygon; or a line or a point, if the face has only two corners or one.
    fn add_face(&mut self, record: &Record) -> Result<()> {
        // `record.corner_uvs` has a u and a v for each corner. It is empty in most files.
        let (corner_uvs, _odd_one) = record.corner_uvs.as_chunks::<2>();
        self.corners.clear();
        for (place, &index) in record.vertex_indices.iter().enumerate() {
            let mut corner = self.corner(index)?;

            // Texture coordinates that the face gives for a corner take the place of the vertex's own. `corner.uv` is
            // an index into the builder's list, and they are added at its end.
            if let Some(&[u, v]) = corner_uvs.get(place) {
                corner.uv = self.builder.uvs.len() as u32;
                self.builder.uvs.push(usable_uv(u, v));
            }
            self.corners.push(corner);
        }
        // Each picture has a material. A face that has none says −1, and gets a number that no material has.
        let texture = record.value(Field::TextureNumber);
        let material = if texture < 0.0 { u32::MAX } else { texture as u32 };
        self.builder.push_element(&self.corners, FaceStyle { material, ..FaceStyle::default() });

        // Only a polygon can have a colour of its own.
        if self.corners.len() >= 3
            && let Some(color) = record.color()
        {
            self.builder.color_face(color);
        }
        Ok(())
    }

    /// Adds a line between the two vertices that a record of the element `edge` names. If the element has no property
    /// `vertex1`, we cannot tell which they are, and nothing is added.
    fn add_edge(&mut self, record: &Record) -> Result<()> {
        if record.has(Field::EdgeStart) {
            let start = self.corner(record.value(Field::EdgeStart))?;
            let end = self.corner(record.value(Field::EdgeEnd))?;
            if let Some(color) = record.color() {
                self.colored_edges.push(ColoredEdge { line: self.builder.lines.len(), color: self.edge_colors.len() });
                self.edge_colors.push(color);
            }
            self.builder.push_element(&[start, end], FaceStyle::default());
        }
        Ok(())
    }

    /// Adds the triangles of some strips.
    fn add_triangle_strips(&mut self, record: &Record) -> Result<()> {
        for strip in record.vertex_indices.split(|&index| index == STRIP_SEPARATOR) {
            for [a, b, c] in strip_triangles(strip) {
                let corners = [self.corner(a)?, self.corner(b)?, self.corner(c)?];
                self.builder.push_face(corners, FaceStyle::default());
            }
        }
        Ok(())
    }

    /// The corner that takes all its attributes from the vertex with this index.
    #[inline]
    fn corner(&self, index: f64) -> Result<Corner> {
        let vertex = check_index(index, self.vertex_count)?;
        Ok(Corner::shared(vertex))
    }
}
