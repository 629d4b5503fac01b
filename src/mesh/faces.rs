//! Lists of corners, and the edges between them.

use std::ops::Range;

/// Lists of corners, stored end to end, so that a million faces take two allocations and not a million.
///
/// ```text
///             a triangle    a quadrilateral   a triangle
/// corners:  [ 0   1   2  |  2   1   3   4  |  4   3   5 ]
/// ends:     [            3                 7           10 ]
/// ```
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Faces<T = u32> {
    /// The corners of the first face, then those of the second, and so on.
    pub corners: Vec<T>,
    /// For each face, the index in `corners` just past its last corner.
    pub ends: Vec<u32>,
}

impl<T> Default for Faces<T> {
    fn default() -> Self {
        Self { corners: Vec::new(), ends: Vec::new() }
    }
}

impl<T> Faces<T> {
    /// The number of faces.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds a face with these corners.
    pub fn push(&mut self, corners: impl IntoIterator<Item = T>) {
        self.corners.extend(corners);
        self.end_face();
    }

    /// Makes a face of the corners that have been added to `corners` since the last face ended.
    pub fn end_face(&mut self) {
        self.ends.push(self.corners.len() as u32);
    }

    /// Where in `corners` a face's corners are.
    pub fn range(&self, face: usize) -> Range<usize> {
        let start = if face == 0 { 0 } else { self.ends[face - 1] };
        let end = self.ends[face];
        start as usize..end as usize
    }

    /// A face's corners.
    pub fn get(&self, face: usize) -> &[T] {
        &self.corners[self.range(face)]
    }

    /// The corners of each face in turn.
    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|face| self.get(face))
    }

    /// Makes a face wind the other way, which swaps its front and its back. Its first corner stays first.
    pub fn turn_over(&mut self, face: usize) {
        let range = self.range(face);
        self.corners[range][1..].reverse();
    }

    /// The number of triangles that the faces can be cut into. A polygon with n corners makes n − 2.
    pub fn triangle_count(&self) -> u64 {
        (self.corners.len() - 2 * self.len()) as u64
    }
}

/// The sides of a polygon, each as the corner that it runs from and the corner that it runs to. The last side leads
/// back to the first corner.
pub(super) fn sides<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..corners.len()).map(|i| {
        let next = if i + 1 == corners.len() { 0 } else { i + 1 };
        [corners[i], corners[next]]
    })
}

/// The triangles of a strip, in which each corner makes a triangle with the two before it. Every other triangle would
/// go round the wrong way, so its first two corners are swapped:
///
/// ```text
/// 0---2---4
/// |  /|  /|      0 1 2,   2 1 3,   2 3 4,   4 3 5
/// | / | / |
/// 1---3---5
/// ```
pub(crate) fn strip_triangles<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 3]> {
    let triangle = |(number, &[a, b, c]): (usize, &[T; 3])| if number % 2 == 0 { [a, b, c] } else { [b, a, c] };
    corners.array_windows().enumerate().map(triangle)
}

/// The edge between two vertices, with no direction. The lower index comes first, so that the faces on both sides of
/// an edge give it the same name.
pub(crate) fn edge(a: u32, b: u32) -> [u32; 2] {
    [a.min(b), a.max(b)]
}
