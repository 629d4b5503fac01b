//! Triangles whose corners' values are blended by barycentric weights. The overlay, which is the user interface that
//! lies over the picture in the window, is painted with these too.

use super::polygon::{Edge, centers_between};
use super::state::{Canvas, FULL_COVERAGE, overlap};
use crate::frame::Rgba;
use glam::{DVec2, DVec3, dvec3, ivec2};
use std::ops::Range;

/// A triangle in pixels, set up for finding the pixels that it covers and the barycentric weights at each.
///
/// Any point P is α A + β B + γ C for just one set of weights whose sum is 1. The weight of a corner is the area of
/// the triangle that P makes with the opposite side, over the area of the whole:
///
/// ```text
///            C
///           /|\             α = area(P, B, C) / area(A, B, C)
///          / | \            β = area(P, C, A) / area(A, B, C)
///         /β P α\           γ = area(P, A, B) / area(A, B, C)
///        / .' '. \
///       /.'  γ  '.\         The areas have signs, so P is inside just when no weight is negative.
///      A-----------B
/// ```
///
/// The same weights blend anything else that the corners carry, such as colours or texture coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    corners: [DVec2; 3],
    /// How the three weights change with a step along x.
    pub along_x: DVec3,
    /// How the three weights change with a step along y.
    along_y: DVec3,
}

/// The pixels that a triangle covers in one row.
pub(crate) struct Span {
    pub row: i32,
    pub columns: Range<i32>,
}

impl Triangle {
    /// Sets a triangle up. Returns `None` if it has no area, or is too large to measure.
    #[inline]
    pub fn new(corners: [DVec2; 3]) -> Option<Self> {
        let [a, b, c] = corners;
        let twice_area = (b - a).perp_dot(c - a);

        // Twice the area that P makes with a side s that starts at Q is the cross product s × (P − Q). That is linear
        // in P: it changes by −s.y with a step along x, and by s.x with a step along y.
        let opposite_a = c - b;
        let opposite_b = a - c;
        let opposite_c = b - a;
        let along_x = dvec3(-opposite_a.y, -opposite_b.y, -opposite_c.y) / twice_area;
        let along_y = dvec3(opposite_a.x, opposite_b.x, opposite_c.x) / twice_area;

        // With no area, the division has left numbers that are not finite.
        if twice_area.is_finite() && along_x.is_finite() && along_y.is_finite() {
            Some(Self { corners, along_x, along_y })
        } else {
            None
        }
    }

    /// Returns the barycentric weights of the three corners at a point.
    #[inline]
    pub fn weights(&self, point: DVec2) -> DVec3 {
        // At the first corner they are (1, 0, 0), and from there they change linearly.
        let offset = point - self.corners[0];
        DVec3::X + self.along_x * offset.x + self.along_y * offset.y
    }

    /// Returns each row with the columns whose centres the triangle holds, by the same rule as any polygon's. Only
    /// pixels within `clip_columns` and `clip_rows` are given.
    ///
    /// A triangle needs no edge table, for a scan line crosses just two of its edges: the long one from the top corner
    /// to the bottom, and whichever of the two short ones is at that height.
    #[inline]
    pub fn spans(&self, clip_columns: Range<i32>, clip_rows: Range<i32>) -> impl Iterator<Item = Span> {
        let mut sorted = self.corners;
        sorted.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = sorted;

        let long_edge = Edge::new(top, bottom);
        let upper_edge = Edge::new(top, middle);
        let lower_edge = Edge::new(middle, bottom);

        // In each row, the scan line runs through the centres of the pixels, and the span lies between its two
        // crossings. `centers_between` gives the pixels whose centres lie from one value up to, but not at, another, so
        // a centre on an edge that two triangles share goes to just one of them.
        let rows = overlap(&centers_between(top.y, bottom.y), &clip_rows);
        rows.map(move |row| {
            let y = f64::from(row) + 0.5;
            let short_edge = if y < middle.y { upper_edge } else { lower_edge };
            let long_x = long_edge.x_at(y);
            let short_x = short_edge.x_at(y);
            let [left, right] = if long_x < short_x { [long_x, short_x] } else { [short_x, long_x] };
            Span { row, columns: overlap(&centers_between(left, right), &clip_columns) }
        })
    }
}

impl Canvas<'_> {
    /// Fills a triangle with a colour at each corner. Its edges are never smoothed, so that neighbours fit.
    pub fn triangle(&mut self, corners: [DVec2; 3], colors: [Rgba; 3]) {
        // A triangle with no area covers no pixel.
        let Some(triangle) = Triangle::new(corners.map(|corner| self.to_pixels(corner))) else { return };
        let [color_a, color_b, color_c] = colors.map(Rgba::to_vec4);

        // Each pixel gets the corners' colours, blended by the weights at its centre.
        for Span { row, columns } in triangle.spans(self.clip_columns.clone(), self.clip_rows.clone()) {
            for x in columns {
                let pixel = ivec2(x, row);
                let weights = triangle.weights(pixel.as_dvec2() + 0.5).as_vec3();
                let color = color_a * weights.x + color_b * weights.y + color_c * weights.z;
                self.plot(pixel, &Rgba::from(color).into(), FULL_COVERAGE);
            }
        }
    }
}
