//! Flood fill and span fill.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there. Each cell
//! stands for a pixel. A *seed* is a pixel from which the fill is still to spread.

use crate::canvas::outline::edges;
use crate::canvas::seed::{Region, SeedStep, flood_fill, span_fill};
use crate::canvas::{Canvas, Connectivity};
use crate::frame::Frame;
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, BOARD, GREEN, GREY, Mark, ORANGE, WHITE, center};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use glam::{DVec2, IVec2, ivec2};

pub(super) const TOPIC: Topic = Topic {
    name: "seeds",
    title: "Flood and span fill",
    source: "canvas/seed.rs",
    methods: &["Flood, 4-connected", "Flood, 8-connected", "Span, 4-connected", "Span, 8-connected"],
    handles: &[
        Handle::new("seed", 11.5, 8.5),
        Handle::new("A", 4.5, 3.5),
        Handle::new("B", 26.5, 3.5),
        Handle::new("C", 26.5, 18.5),
        Handle::new("D", 16.5, 11.5),
        Handle::new("E", 4.5, 18.5),
    ],
    snap: Snap::CellCenters,
    knobs: &[],
    teach,
};

#[derive(Clone, Copy)]
enum Algorithm {
    /// It fills one pixel in each step.
    Flood,
    /// It fills a whole run of pixels in one row in each step.
    Span,
}

#[derive(Clone, Copy)]
struct Method {
    algorithm: Algorithm,
    /// Whether a pixel has four neighbours, or also the four at its corners.
    connectivity: Connectivity,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [
    Method { algorithm: Algorithm::Flood, connectivity: Connectivity::Four },
    Method { algorithm: Algorithm::Flood, connectivity: Connectivity::Eight },
    Method { algorithm: Algorithm::Span, connectivity: Connectivity::Four },
    Method { algorithm: Algorithm::Span, connectivity: Connectivity::Eight },
];

/// Makes the lesson that fills outwards from the first handle, the seed, as far as the outline through the other
/// handles. Each cell or span that is filled is a step.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    let [seed, corners @ ..] = inputs.handle_points::<{ TOPIC.handles.len() }>();
    let seed = seed.floor().as_ivec2();

    // The fill may enter any cell that is not on the polygon's outline.
    let walls = draw_walls(&corners);
    let is_wall = |cell: IVec2| walls.get(cell.x, cell.y) == Some(WHITE);
    let region = Region::new(BOARD, |cell| !is_wall(cell));

    // Run the fill.
    let mut steps = Vec::new();
    let mut filled = 0;
    let on_step = |step: SeedStep| {
        filled += step.columns.len();
        steps.push(explain(step, method, filled));
    };
    match method.algorithm {
        Algorithm::Flood => flood_fill(region, seed, method.connectivity, on_step),
        Algorithm::Span => span_fill(region, seed, method.connectivity, on_step),
    }

    // A lesson needs a step, even if the fill took none.
    let columns = vec!["x", "y", "on the stack", "filled"];
    if steps.is_empty() {
        let sentence = "The seed lies on the boundary, so nothing is filled.".into();
        steps.push(Step { row: vec!["0".into(); columns.len()], sentence, ..Step::default() });
    }

    // The first step keeps the walls, so that they lie under the grid as the filled cells do.
    for y in 0..BOARD.y {
        for x in 0..BOARD.x {
            if is_wall(ivec2(x, y)) {
                steps[0].kept.push(Mark::cell(ivec2(x, y), GREY));
            }
        }
    }
    Lesson { columns, steps, gridded: true, ..Lesson::default() }
}

/// Returns a picture with a pixel for each cell, in which the outline of a polygon is white.
fn draw_walls(corners: &[DVec2]) -> Frame {
    let mut frame = Frame::new(BOARD.x as u32, BOARD.y as u32);
    let mut canvas = Canvas::new(&mut frame);
    for [from, to] in edges(corners) {
        canvas.line(from, to, WHITE);
    }
    frame
}

/// Explains one step, after which `filled` cells have been filled in all.
fn explain(step: SeedStep, method: Method, filled: usize) -> Step {
    // The step has filled these `columns` of one `row`, and has left the seeds of `stack` waiting.
    let SeedStep { row, columns, stack } = step;

    // Show the seeds that wait, and ring the cells that this step fills. Only the fill is `kept` for the later steps.
    let mut shown: Vec<Mark> = stack.iter().map(|&cell| Mark::dot(center(cell), GREEN, 3.0)).collect();
    let mut kept = Vec::new();
    for x in columns.clone() {
        kept.push(Mark::cell(ivec2(x, row), BLUE));
        shown.push(Mark::ring(ivec2(x, row), ORANGE));
    }

    let waiting = stack.len();
    let mut sentence = match method.algorithm {
        Algorithm::Flood => {
            format!("The pixel on top of the stack is filled, and each open neighbour is stacked; {waiting} now wait.")
        }
        Algorithm::Span => format!(
            "The seed on top of the stack grows into a run of {}. One seed is stacked for each open run above and \
             below; {waiting} now wait.",
            columns.len()
        ),
    };
    if method.connectivity == Connectivity::Eight {
        sentence += " Corners count as touching, so it slips through a slanted line.";
    }

    // The table gives the one column of a pixel, or the first and last columns of a run.
    let place = match method.algorithm {
        Algorithm::Flood => columns.start.to_string(),
        Algorithm::Span => format!("{}…{}", columns.start, columns.end - 1),
    };
    Step { row: vec![place, row.to_string(), waiting.to_string(), filled.to_string()], sentence, kept, shown }
}
