//! Filling polygons by scan lines, with a table of edges and a list of those that are active.
//!
//! A *scan line* is a level line across the picture. The *winding number* of a point is how many times the outline goes
//! round it, with one direction counted as positive and the other as negative.

use super::coverage::RowCoverage;
use super::outline;
use super::paint::Paint;
use super::state::{Canvas, overlap};
use glam::{DVec2, ivec2};
use std::ops::Range;

/// Which points a polygon with holes or crossings holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillRule {
    /// It holds the points from which a ray crosses the outline an odd number of times.
    #[default]
    EvenOdd,
    /// It holds the points that the outline winds round.
    NonZero,
}

impl FillRule {
    /// Returns whether a point with this winding number is inside.
    fn is_inside(self, winding_number: i32) -> bool {
        match self {
            // Each crossing changes the winding number by one, so it is odd just when the count of crossings is.
            Self::EvenOdd => winding_number % 2 != 0,
            Self::NonZero => winding_number != 0,
        }
    }
}

/// An edge of a polygon. As on the screen, y grows from its top to its bottom.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// The end with the lesser y, in pixels.
    pub top: DVec2,
    /// The end with the greater y.
    pub bottom: DVec2,
    /// How far x goes for a step of 1 in y.
    inverse_slope: f64,
    /// What crossing the edge adds to the winding number: 1 if the outline runs from top to bottom, and else −1.
    pub winding: i32,
    /// Where the edge crosses the current scan line.
    pub x: f64,
}

impl Edge {
    /// Makes the edge along which an outline runs from one corner to the next.
    #[inline]
    pub(super) fn new(from: DVec2, to: DVec2) -> Self {
        let runs_down = from.y < to.y;
        let [top, bottom] = if runs_down { [from, to] } else { [to, from] };
        let inverse_slope = (bottom.x - top.x) / (bottom.y - top.y);
        let winding = if runs_down { 1 } else { -1 };
        Self { top, bottom, inverse_slope, winding, x: top.x }
    }

    /// Returns where the edge crosses the scan line at `y`. The edge must not be level.
    ///
    /// A textbook adds the inverse slope to x at each line. Measuring from the top each time lets no error build up,
    /// and lets a fill begin at any row.
    #[inline]
    pub(super) fn x_at(&self, y: f64) -> f64 {
        self.top.x + (y - self.top.y) * self.inverse_slope
    }
}

/// The edges that the scan line has not yet reached.
pub(crate) struct EdgeTable {
    /// They are sorted by their tops, so that the next to be reached is the last.
    edges: Vec<Edge>,
}

impl EdgeTable {
    /// Makes the table for some closed outlines. It is empty if an edge has an end that is not finite.
    pub fn new(contours: &[Vec<DVec2>]) -> Self {
        let mut edges = Vec::new();
        for contour in contours {
            for [from, to] in outline::edges(contour) {
                // A level edge crosses no scan line.
                if from.y == to.y {
                    continue;
                }
                if !from.is_finite() || !to.is_finite() {
                    return Self { edges: Vec::new() };
                }
                edges.push(Edge::new(from, to));
            }
        }

        // Put the highest top last, where it is cheap to take out.
        edges.sort_by(|a, b| b.top.y.total_cmp(&a.top.y));
        Self { edges }
    }

    /// Returns the rows of pixels that the edges touch. An empty table touches none.
    pub fn rows(&self) -> Range<i32> {
        let Some(highest) = self.edges.last() else { return 0..0 };
        let bottom = self.edges.iter().map(|edge| edge.bottom.y).fold(f64::MIN, f64::max);
        highest.top.y.floor() as i32..bottom.ceil() as i32
    }

    /// Takes out an edge whose top the scan line at `y` has reached, if there is one.
    fn take_reached(&mut self, y: f64) -> Option<Edge> {
        self.edges.pop_if(|edge| edge.top.y <= y)
    }
}

/// A stretch of a scan line that is inside a polygon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub left: f64,
    pub right: f64,
}

impl Span {
    /// Returns the columns of the pixels whose centres lie in the span.
    pub fn columns(self) -> Range<i32> {
        centers_between(self.left, self.right)
    }
}

/// Returns the pixels along one axis whose centres lie from `low` up to, but not at, `high`.
///
/// The centre of pixel i is at i + ½, so these run from ⌈low − ½⌉ to just before ⌈high − ½⌉. Counting one end and not
/// the other gives a centre that lies on a shared edge to exactly one of the two shapes.
#[inline]
pub(super) fn centers_between(low: f64, high: f64) -> Range<i32> {
    ceiling(low - 0.5)..ceiling(high - 0.5)
}

/// Rounds up to a whole number, or to the nearest limit of an `i32`. On x86-64 without SSE4, `f64::ceil` would be a
/// call into the C library.
#[inline]
fn ceiling(x: f64) -> i32 {
    // The cast rounds towards zero, which is already upwards for a negative number.
    let truncated = x as i32;
    let was_rounded_down = f64::from(truncated) < x;
    truncated.saturating_add(i32::from(was_rounded_down))
}

/// One scan line of a polygon fill.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct ScanLineStep<'a> {
    /// The row of pixels that the scan line runs through.
    pub row: i32,
    /// Which of the row's scan lines this is, counted from 0.
    pub line_in_row: u32,
    /// The height of the scan line, in pixels from the top.
    pub y: f64,
    /// The edges that the scan line crosses, from left to right.
    pub active_edges: &'a [Edge],
    /// The stretches of the scan line that are inside, from left to right.
    pub spans: &'a [Span],
}

/// Scan-line polygon fill. It runs `lines_per_row` evenly spaced scan lines through each of the `rows`, and hands
/// each to `on_step`. One line to a row goes through the centres of the pixels.
///
/// A scan line starts outside the polygon, and can go in or out only where it crosses an edge. So sort the crossings
/// by x, and fill between them:
///
/// ```text
///        /\      /\
///       /  \    /  \
///   ---1====2--3====4---    four active edges, and two spans
///     /      \/      \
///    /________________\
/// ```
///
/// One scan line crosses much the same edges as the last. These *active* edges are kept in a list, so that the rest
/// need not be looked at. An edge counts at its top and not at its bottom: then a scan line through a corner crosses
/// once where the outline carries on, and twice or not at all where it turns back.
///
/// Drawing polygons in scan-line order goes back to C. Wylie, G. Romney, D. Evans and A. Erdahl, "Half-tone
/// perspective drawings by computer", AFIPS Fall Joint Computer Conference, 1967.
pub(crate) fn scan_line_fill(
    mut table: EdgeTable,
    rule: FillRule,
    rows: Range<i32>,
    lines_per_row: u32,
    mut on_step: impl FnMut(ScanLineStep),
) {
    let mut active_edges: Vec<Edge> = Vec::new();
    let mut spans: Vec<Span> = Vec::new();
    for row in rows {
        for line_in_row in 0..lines_per_row {
            // Cut the row into equal strips, and run the scan line through the middle of one.
            let y = f64::from(row) + (f64::from(line_in_row) + 0.5) / f64::from(lines_per_row);

            // Take in the edges that have begun, and drop those that have ended.
            while let Some(edge) = table.take_reached(y) {
                active_edges.push(edge);
            }
            active_edges.retain(|edge| edge.bottom.y > y);
            debug_assert!(active_edges.len().is_multiple_of(2), "a line leaves a closed outline as often as it enters");

            // Find the crossings, and put them in order.
            for edge in &mut active_edges {
                edge.x = edge.x_at(y);
            }
            active_edges.sort_by(|a, b| a.x.total_cmp(&b.x));

            // Walk from left to right, keeping count of the winding number between each crossing and the next.
            spans.clear();
            let mut winding_number = 0;
            for [left, right] in active_edges.array_windows() {
                winding_number += left.winding;
                if rule.is_inside(winding_number) {
                    spans.push(Span { left: left.x, right: right.x });
                }
            }

            on_step(ScanLineStep { row, line_in_row, y, active_edges: &active_edges, spans: &spans });
        }
    }
}

/// A smooth fill runs this many scan lines through each row of pixels. Along each of them, coverage is exact.
const SMOOTH_LINES_PER_ROW: u32 = 16;

impl Canvas<'_> {
    /// Fills the rectangle between two opposite corners.
    pub fn fill_rectangle<'p>(&mut self, a: DVec2, b: DVec2, paint: impl Into<Paint<'p>>) {
        self.fill_polygon(&outline::rectangle(a, b), paint);
    }

    /// Fills any polygon, by the even-odd rule.
    pub fn fill_polygon<'p>(&mut self, points: &[DVec2], paint: impl Into<Paint<'p>>) {
        self.fill_contours(&[points], FillRule::EvenOdd, paint);
    }

    /// Fills a shape with several outlines, which may be holes and may cross.
    pub fn fill_contours<'p>(&mut self, contours: &[impl AsRef<[DVec2]>], rule: FillRule, paint: impl Into<Paint<'p>>) {
        let mut contours_in_pixels = Vec::with_capacity(contours.len());
        for contour in contours {
            contours_in_pixels.push(contour.as_ref().iter().map(|&point| self.to_pixels(point)).collect());
        }

        let table = EdgeTable::new(&contours_in_pixels);
        if self.smooth {
            self.fill_by_area(table, rule, &paint.into());
        } else {
            self.fill_by_centers(table, rule, &paint.into());
        }
    }

    /// Paints the pixels whose centres are inside.
    fn fill_by_centers(&mut self, table: EdgeTable, rule: FillRule, paint: &Paint) {
        let rows = overlap(&table.rows(), &self.clip_rows);
        let lines_per_row = 1;
        scan_line_fill(table, rule, rows, lines_per_row, |step| {
            for span in step.spans {
                self.plot_span(step.row, span.columns(), paint);
            }
        });
    }

    /// Paints each pixel by how much of its area is inside.
    fn fill_by_area(&mut self, table: EdgeTable, rule: FillRule, paint: &Paint) {
        let rows = overlap(&table.rows(), &self.clip_rows);
        let mut row_coverage = RowCoverage::new(self.clip_columns.clone());
        scan_line_fill(table, rule, rows, SMOOTH_LINES_PER_ROW, |step| {
            // Each scan line stands for a thin strip of its row. `row_coverage` adds up how much of each pixel those
            // strips cover.
            for span in step.spans {
                row_coverage.add_strip(span.left, span.right, 1.0 / f64::from(SMOOTH_LINES_PER_ROW));
            }

            // After a row's last scan line its coverage is complete, and it can be painted. `drain` hands over each
            // column with its coverage from 0 to 1, and empties the sums for the next row.
            if step.line_in_row + 1 == SMOOTH_LINES_PER_ROW {
                row_coverage.drain(|x, coverage| self.plot(ivec2(x, step.row), paint, coverage));
            }
        });
    }
}
