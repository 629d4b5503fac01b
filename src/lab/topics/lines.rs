//! Bresenham's algorithm and the digital differential analyser.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there. The width
//! of a line and the radius of a dot are in points of the screen. Each cell stands for a pixel.
//!
//! A line's *major* axis is the one along which it goes further, and the other is its *minor* axis. Its `run` and its
//! `rise` are its lengths along the two, so its pixels are numbered from k = 0 to k = `run`.

use crate::canvas::line::{BresenhamStep, DdaStep, Line, bresenham, dda};
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, Mark, ORANGE, WHITE, center};
use crate::lab::notation::{number, pair};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use glam::IVec2;

pub(super) const TOPIC: Topic = Topic {
    name: "lines",
    title: "Lines",
    source: "canvas/line.rs",
    methods: &["Bresenham", "DDA"],
    handles: &[Handle::new("A", 20.5, 10.5), Handle::new("B", 30.5, 18.5)],
    snap: Snap::CellCenters,
    knobs: &[],
    teach,
};

#[derive(Clone, Copy)]
enum Method {
    Bresenham,
    Dda,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [Method::Bresenham, Method::Dda];

/// Makes the lesson for the line between the two handles. It runs the canvas's own algorithm, and turns each pixel that
/// this reports into a step.
fn teach(inputs: &Inputs) -> Lesson {
    let [a, b] = inputs.handle_points();
    let line = Line::new(a.floor().as_ivec2(), b.floor().as_ivec2());

    let mut lesson = Lesson { guides: vec![Mark::line([a, b], WHITE, 1.5)], gridded: true, ..Lesson::default() };
    match METHODS[inputs.method] {
        Method::Bresenham => {
            lesson.columns = vec!["k", "x", "y", "decision p"];
            bresenham(line, line.all_steps(), |step| lesson.steps.push(explain_bresenham(line, step)));
        }
        Method::Dda => {
            lesson.columns = vec!["k", "x", "y", "exact x", "exact y"];
            dda(line, line.all_steps(), |step| lesson.steps.push(explain_dda(line, step)));
        }
    }
    lesson
}

/// The step for pixel k of Bresenham's algorithm. It says how the sign of the decision variable p chooses the next
/// pixel, and how p then changes. Δmajor and Δminor are the line's lengths along its longer and its shorter axis.
fn explain_bresenham(line: Line, step: BresenhamStep) -> Step {
    let BresenhamStep { k, pixel, decision } = step;
    let row = vec![k.to_string(), pixel.x.to_string(), pixel.y.to_string(), decision.to_string()];

    // Show the midpoint between the two pixels that could come next. `line.major` and `line.minor` are steps of one
    // pixel along those axes, towards the line's end.
    let mut shown = vec![Mark::ring(pixel, ORANGE)];
    if k < line.run {
        let midpoint = center(pixel) + line.major.as_dvec2() + line.minor.as_dvec2() / 2.0;
        shown.push(Mark::dot(midpoint, ORANGE, 3.5));
    }

    let sentence = if k == line.run {
        end_of_line(pixel)
    } else if decision >= 0 {
        let change = 2 * line.rise - 2 * line.run;
        format!(
            "p = {decision} is not negative, so the line passes beyond the midpoint: the next pixel is the diagonal \
             one, and p changes by 2Δminor − 2Δmajor = {change}."
        )
    } else {
        let change = 2 * line.rise;
        format!(
            "p = {decision} is negative, so the line falls short of the midpoint: the next pixel is straight on, and \
             p changes by 2Δminor = {change}."
        )
    };
    Step { row, sentence, kept: vec![Mark::cell(pixel, BLUE)], shown }
}

/// The step for pixel k of the digital differential analyser. It shows the exact point on the line, and the pixel that
/// this rounds to.
fn explain_dda(line: Line, step: DdaStep) -> Step {
    let DdaStep { k, exact, pixel } = step;
    let IVec2 { x, y } = pixel;
    let row = vec![k.to_string(), x.to_string(), y.to_string(), number(exact.x), number(exact.y)];

    // The algorithm has the centres of pixels at whole numbers, and the board has them at halves.
    let shown = vec![Mark::ring(pixel, ORANGE), Mark::dot(exact + 0.5, ORANGE, 3.5)];

    let sentence = if k == line.run {
        end_of_line(pixel)
    } else {
        format!(
            "{} rounds to ({x}, {y}). The next point is one step along the longer axis, and {} along the other.",
            pair(exact),
            number(line.slope())
        )
    };
    Step { row, sentence, kept: vec![Mark::cell(pixel, BLUE)], shown }
}

/// Returns the sentence for the last step, at which there is nothing left to decide.
fn end_of_line(pixel: IVec2) -> String {
    format!("Pixel ({}, {}) is the end of the line.", pixel.x, pixel.y)
}
