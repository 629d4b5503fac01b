//! Primitive assembly: how a run of vertices is grouped into points, lines and polygons.
//!
//! Each of those is an *element*. An element's *provoking vertex* is the one whose colour and normal it takes in flat
//! shading.

use std::ops::Range;

/// What a run of vertices makes. Vertices that are left over make nothing.
///
/// The vertices are numbered here in the order in which they are given:
///
/// ```text
/// 0---1          0   2   4       3---2        2       5
///                 \ / \ /        |   |       / \     / \
/// 2---3            1   3         0---1      0---1   3---4
/// Lines          LineStrip      LineLoop      Triangles
///
/// 0---2---4          3---2       3---2   7---6     0---2---4      4---3
///  \ / \ / \        / \ / \      |   |   |   |     |   |   |      |    2
///   1---3---5      4---0---1     0---1   4---5     1---3---5      0---1
/// TriangleStrip   TriangleFan        Quads         QuadStrip     Polygon
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Primitive {
    /// Each vertex is a point.
    Points,
    /// Each two vertices are the ends of a line.
    Lines,
    /// Each vertex is joined by a line to the one before it.
    LineStrip,
    /// Each vertex is joined by a line to the one before it, and the last is joined to the first.
    LineLoop,
    /// Each three vertices are a triangle.
    Triangles,
    /// Each vertex makes a triangle with the two before it.
    TriangleStrip,
    /// Each vertex makes a triangle with the one before it and the first.
    TriangleFan,
    /// Each four vertices are a quadrilateral.
    Quads,
    /// Each two vertices make a quadrilateral with the two before them.
    QuadStrip,
    /// All the vertices are one polygon, which may be concave.
    Polygon,
}

/// Which of the three kinds of [`Element`] a primitive makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ElementKind {
    Point,
    Line,
    Polygon,
}

/// One thing to be rasterized. The numbers are indices of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Element<'a> {
    Point(u32),
    /// A line's two ends. The second is its provoking vertex.
    Line([u32; 2]),
    /// A polygon's corners in their order round it, and the one of them that is its provoking vertex.
    Polygon {
        corners: &'a [u32],
        provoking: u32,
    },
}

impl Element<'_> {
    /// The indices of all its vertices.
    pub fn vertices(&self) -> &[u32] {
        match self {
            Self::Point(vertex) => std::slice::from_ref(vertex),
            Self::Line(ends) => ends,
            Self::Polygon { corners, .. } => corners,
        }
    }
}

impl Primitive {
    /// Whether this mode assembles its vertices into points, lines or polygons.
    pub(super) fn element_kind(self) -> ElementKind {
        match self {
            Self::Points => ElementKind::Point,
            Self::Lines | Self::LineStrip | Self::LineLoop => ElementKind::Line,
            Self::Triangles
            | Self::TriangleStrip
            | Self::TriangleFan
            | Self::Quads
            | Self::QuadStrip
            | Self::Polygon => ElementKind::Polygon,
        }
    }

    /// Groups the vertices of a run into elements, and gives each in turn to `emit`.
    ///
    /// In each loop, `i` is the vertex that completes an element, and it is also that element's provoking vertex.
    pub(super) fn assemble(self, run: Range<u32>, mut emit: impl FnMut(Element)) {
        let first = run.start;
        let end = run.end;
        match self {
            Self::Points => {
                for i in first..end {
                    emit(Element::Point(i));
                }
            }
            Self::Lines => {
                for i in (first + 1..end).step_by(2) {
                    emit(Element::Line([i - 1, i]));
                }
            }
            Self::LineStrip | Self::LineLoop => {
                for i in first + 1..end {
                    emit(Element::Line([i - 1, i]));
                }
                if self == Self::LineLoop && run.len() >= 2 {
                    emit(Element::Line([end - 1, first]));
                }
            }
            Self::Triangles => {
                for i in (first + 2..end).step_by(3) {
                    emit(Element::Polygon { corners: &[i - 2, i - 1, i], provoking: i });
                }
            }
            Self::TriangleStrip => {
                // The vertices zigzag, so every second triangle would wind backwards if two corners were not swapped.
                for i in first + 2..end {
                    let is_even = (i - first).is_multiple_of(2);
                    let corners = if is_even { [i - 2, i - 1, i] } else { [i - 1, i - 2, i] };
                    emit(Element::Polygon { corners: &corners, provoking: i });
                }
            }
            Self::TriangleFan => {
                for i in first + 2..end {
                    emit(Element::Polygon { corners: &[first, i - 1, i], provoking: i });
                }
            }
            Self::Quads => {
                for i in (first + 3..end).step_by(4) {
                    emit(Element::Polygon { corners: &[i - 3, i - 2, i - 1, i], provoking: i });
                }
            }
            Self::QuadStrip => {
                // Each pair crosses the strip in the same direction, so the way round takes the second pair backwards.
                for i in (first + 3..end).step_by(2) {
                    emit(Element::Polygon { corners: &[i - 3, i - 2, i, i - 1], provoking: i });
                }
            }
            Self::Polygon => {
                if run.len() >= 3 {
                    let corners: Vec<u32> = run.collect();
                    emit(Element::Polygon { corners: &corners, provoking: first });
                }
            }
        }
    }
}
