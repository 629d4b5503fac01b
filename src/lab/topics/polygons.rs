//! Filling a polygon by scan lines, with its active edges.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there. The width
//! of a line and the radius of a dot are in points of the screen. Each cell stands for a pixel.
//!
//! An edge is *active* while the scan line crosses it, and a *span* is a stretch of the scan line that is inside the
//! polygon.

use crate::canvas::FillRule;
use crate::canvas::polygon::{EdgeTable, ScanLineStep, scan_line_fill};
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, BOARD, Mark, ORANGE, WHITE};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use glam::{dvec2, ivec2};

pub(super) const TOPIC: Topic = Topic {
    name: "polygons",
    title: "Polygon fill",
    source: "canvas/polygon.rs",
    methods: &["Even-odd", "Non-zero", "Four corners"],
    handles: &[
        Handle::new("A", 7.0, 2.0),
        Handle::new("B", 16.0, 20.0),
        Handle::new("C", 25.0, 2.0),
        Handle::new("D", 3.0, 13.0),
        Handle::new("E", 29.0, 14.0),
    ],
    snap: Snap::MultiplesOf(1.0),
    knobs: &[],
    teach,
};

#[derive(Clone, Copy)]
struct Method {
    rule: FillRule,
    /// How many of the handles are corners, counting from the first.
    corner_count: usize,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [
    Method { rule: FillRule::EvenOdd, corner_count: 5 },
    Method { rule: FillRule::NonZero, corner_count: 5 },
    Method { rule: FillRule::EvenOdd, corner_count: 4 },
];

/// Makes the lesson that fills the polygon whose corners are the handles, with a step for each scan line. The method
/// chooses the fill rule, and how many of the handles are used.
fn teach(inputs: &Inputs) -> Lesson {
    let Method { rule, corner_count } = METHODS[inputs.method];
    let corners = &inputs.points[..corner_count];

    // The edge table lists the polygon's edges in the order in which the scan line will reach them.
    let table = EdgeTable::new(&[corners.to_vec()]);

    // A polygon with no height touches no row, but a lesson needs a step.
    let mut rows = table.rows();
    rows.end = rows.end.max(rows.start + 1);

    // Run the fill, with one scan line through the centres of each row of pixels.
    let mut steps = Vec::new();
    let mut filled = 0;
    let lines_per_row = 1;
    scan_line_fill(table, rule, rows, lines_per_row, |step| steps.push(explain(step, rule, &mut filled)));

    Lesson {
        columns: vec!["y", "active edges at x", "pixels", "so far"],
        steps,
        guides: vec![Mark::outline(corners, WHITE)],
        gridded: true,
        handle_count: Some(corner_count),
    }
}

/// Explains one scan line, and adds the number of its pixels to `filled`.
fn explain(step: ScanLineStep, rule: FillRule, filled: &mut usize) -> Step {
    let ScanLineStep { row, y, active_edges, spans, .. } = step;

    // Fill the pixels whose centres lie in the spans. These are `kept` on the board for the later steps.
    let mut cells = Vec::new();
    for span in spans {
        for x in span.columns() {
            cells.push(Mark::cell(ivec2(x, row), BLUE));
        }
    }
    *filled += cells.len();

    // Show the scan line, and where each active edge crosses it. `edge.top` and `edge.bottom` are an edge's ends, and
    // `edge.x` is its crossing. Its `winding` is 1 if the outline runs towards greater y, which on the board is up.
    let mut shown = vec![Mark::dashed([dvec2(0.0, y), dvec2(BOARD.x.into(), y)], ORANGE)];
    let mut crossings = Vec::new();
    for edge in active_edges {
        shown.push(Mark::line([edge.top, edge.bottom], ORANGE, 2.5));
        shown.push(Mark::dot(dvec2(edge.x, y), ORANGE, 4.5));
        // The arrow is the way that the outline runs along this edge, which is what the non-zero rule counts.
        let arrow = if edge.winding > 0 { '↑' } else { '↓' };
        crossings.push(format!("{:.1}{arrow}", edge.x));
    }

    let where_inside = match rule {
        FillRule::EvenOdd => "from each odd crossing to the next",
        FillRule::NonZero => "where the edges so far do not cancel",
    };
    let sentence = format!(
        "The scan line at y = {y} crosses {} active edges. It is inside {where_inside}, which takes {} pixel centres.",
        active_edges.len(),
        cells.len()
    );
    let row = vec![row.to_string(), crossings.join(" "), cells.len().to_string(), filled.to_string()];
    Step { row, sentence, kept: cells, shown }
}
