//! The line clippers, and Sutherland and Hodgman's for polygons.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there. The width
//! of a line and the radius of a dot are in points of the screen. The *window* is what is clipped to, and is given by
//! its lower left and upper right corners.

use crate::canvas::clip::{self, CohenSutherlandStep, HalfPlane, ParametricStep, Side, Verdict};
use crate::canvas::outline::rectangle;
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, BOARD, GREEN, GREY, Mark, ORANGE, WHITE};
use crate::lab::notation::{NO_VALUE, number, pair};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use crate::math::clip::SutherlandHodgmanStep;
use glam::{DVec2, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "clipping",
    title: "Clipping",
    source: "canvas/clip.rs",
    methods: &["Cohen–Sutherland", "Liang–Barsky", "Cyrus–Beck", "Sutherland–Hodgman"],
    handles: &[
        Handle::new("low", 8.0, 4.0),
        Handle::new("high", 20.0, 18.0),
        Handle::new("A", 0.0, 16.0),
        Handle::new("B", 32.0, 0.0),
        Handle::new("C", 26.0, 14.0),
        Handle::new("D", 13.0, 21.0),
    ],
    snap: Snap::MultiplesOf(1.0),
    knobs: &[],
    teach,
};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    CohenSutherland,
    LiangBarsky,
    CyrusBeck,
    SutherlandHodgman,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] =
    [Method::CohenSutherland, Method::LiangBarsky, Method::CyrusBeck, Method::SutherlandHodgman];

/// A line clipper uses the two corners of the window, and the two ends of the line.
const LINE_HANDLES: usize = 4;
/// The names of the line's two ends.
const END_NAMES: [&str; 2] = ["A", "B"];
/// No two points of the board are this many cells apart.
const ACROSS_THE_BOARD: f64 = 60.0;

/// Makes the lesson of the chosen clipper. The first two handles are opposite corners of the window. The line runs from
/// A to B, and the polygon's corners are A, B, C and D.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    let [low, high, a, b, c, d] = inputs.handle_points();
    let line = [a, b];
    let polygon = [a, b, c, d];

    // The corners may be dragged past each other, but the window is always at least a cell each way.
    let min = low.min(high);
    let max = low.max(high).max(min + 1.0);
    let window = [min, max];
    let window_corners = if method == Method::CyrusBeck { hexagon(window) } else { rectangle(min, max).to_vec() };

    // Run the clipper. The two parametric ones differ only in their half-planes, and in what those are called.
    let mut lesson = match method {
        Method::CohenSutherland => cohen_sutherland_lesson(line, window),
        Method::LiangBarsky => {
            let side_name = |index: usize| SideName::Word(name_of(Side::ALL[index]));
            parametric_lesson(line, &clip::rectangle_half_planes(window), side_name)
        }
        Method::CyrusBeck => {
            let side_name = |index: usize| SideName::Number(index + 1);
            parametric_lesson(line, &clip::convex_half_planes(&window_corners), side_name)
        }
        Method::SutherlandHodgman => sutherland_hodgman_lesson(&polygon, window),
    };

    // At every step, show the window, and the line or polygon as it is before clipping. A line has no use for the
    // handles C and D, so they are hidden.
    lesson.gridded = true;
    lesson.guides.push(Mark::outline(&window_corners, WHITE));
    if method == Method::SutherlandHodgman {
        lesson.guides.push(Mark::dashed_outline(&polygon, WHITE));
    } else {
        lesson.guides.push(Mark::dashed(line, WHITE));
        lesson.handle_count = Some(LINE_HANDLES);
    }
    lesson
}

/// Returns a rectangle with two of its corners cut off, to show that Cyrus and Beck's window need only be convex.
fn hexagon(window: [DVec2; 2]) -> Vec<DVec2> {
    let [min, max] = window;
    let cut = (max - min) / 3.0;
    vec![
        min,
        dvec2(max.x - cut.x, min.y),
        dvec2(max.x, min.y + cut.y),
        max,
        dvec2(min.x + cut.x, max.y),
        dvec2(min.x, max.y - cut.y),
    ]
}

/// The word for a side of the window, in the table and in sentences.
fn name_of(side: Side) -> &'static str {
    match side {
        Side::Left => "left",
        Side::Right => "right",
        Side::Bottom => "bottom",
        Side::Top => "top",
    }
}

/// Draws the edge of a half-plane right across the board. It is a line that is too long, clipped to the board, and has
/// no points if it misses that.
fn boundary(half_plane: HalfPlane) -> Mark {
    let along = half_plane.inward.perp().normalize_or_zero() * ACROSS_THE_BOARD;
    let long_line = [half_plane.point - along, half_plane.point + along];
    let on_board = clip::liang_barsky(long_line, [DVec2::ZERO, BOARD.as_dvec2()]);
    Mark::line(on_board.map(Vec::from).unwrap_or_default(), ORANGE, 1.5)
}

/// Makes the lesson for Cohen–Sutherland, with a step for each test of the two outcodes. "TBRL" names an outcode's bits
/// from the highest: top, bottom, right and left.
fn cohen_sutherland_lesson(line: [DVec2; 2], window: [DVec2; 2]) -> Lesson {
    let mut steps = Vec::new();
    clip::cohen_sutherland_observed(line, window, |step| steps.push(explain_cohen_sutherland(step, window)));
    Lesson { columns: vec!["A", "TBRL", "B", "TBRL"], steps, guides: outcode_labels(window), ..Lesson::default() }
}

/// The step for one round of Cohen–Sutherland. It shows the line as the round finds it and the outcodes of its ends,
/// and says whether the line is accepted, rejected or cut. An outcode has a bit for each side that a point is beyond.
fn explain_cohen_sutherland(step: CohenSutherlandStep, window: [DVec2; 2]) -> Step {
    let mut shown = vec![Mark::line(step.line, GREEN, 4.0)];
    let sentence = match step.verdict {
        Verdict::Accept => "Both outcodes are 0, so the line is inside: accept it.".into(),
        Verdict::Reject { side } => {
            format!("Both ends are beyond the {} side, so none of the line is inside: reject it.", name_of(side))
        }
        Verdict::Cut { end, side } => {
            shown.push(boundary(side.half_plane(window)));
            format!(
                "The outcodes share no bit, so some may be inside. {} is beyond the {} side, and moves to it.",
                END_NAMES[end],
                name_of(side)
            )
        }
    };

    let [a, b] = step.line.map(pair);
    let [outcode_a, outcode_b] = step.outcodes.map(|outcode| format!("{outcode:04b}"));
    Step { row: vec![a, outcode_a, b, outcode_b], sentence, kept: Vec::new(), shown }
}

/// Writes its outcode in each of the nine parts that the window's sides cut the board into.
fn outcode_labels(window: [DVec2; 2]) -> Vec<Mark> {
    /// The way from the middle of a label to the start of its baseline.
    const TO_LABEL_START: DVec2 = dvec2(-0.8, -0.2);

    // These are the middles of the three parts along the diagonal.
    let [min, max] = window;
    let middles = [min / 2.0, (min + max) / 2.0, (max + BOARD.as_dvec2()) / 2.0];

    let mut labels = Vec::new();
    for x in middles.map(|middle| middle.x) {
        for y in middles.map(|middle| middle.y) {
            let middle = dvec2(x, y);
            let outcode = clip::outcode(middle, window);
            labels.push(Mark::text(middle + TO_LABEL_START, format!("{outcode:04b}"), GREY.lerp(WHITE, 0.5)));
        }
    }
    labels
}

/// What a side of the window is called. A rectangle's sides have words, and any other window's are numbered from 1.
#[derive(Clone, Copy)]
enum SideName {
    Word(&'static str),
    Number(usize),
}

impl SideName {
    fn in_table(self) -> String {
        match self {
            Self::Word(word) => word.into(),
            Self::Number(number) => number.to_string(),
        }
    }

    fn opening_a_sentence(self) -> String {
        match self {
            Self::Word(word) => format!("The {word} side"),
            Self::Number(number) => format!("Side {number}"),
        }
    }
}

/// Makes the lesson for Liang–Barsky or Cyrus–Beck. `side_name` names a half-plane by its index.
fn parametric_lesson(line: [DVec2; 2], half_planes: &[HalfPlane], side_name: fn(usize) -> SideName) -> Lesson {
    let mut steps = Vec::new();
    clip::parametric_clip(line, half_planes, |step| {
        steps.push(explain_parametric(step, line, half_planes[step.side], side_name(step.side)));
    });
    Lesson { columns: vec!["side", "crossed at t", "from t", "to t"], steps, ..Lesson::default() }
}

/// The step in which a parametric clipper tries one side of the window. The line is start + t (end − start), and the
/// clipper narrows the interval of t that is inside every side so far.
fn explain_parametric(step: ParametricStep, line: [DVec2; 2], half_plane: HalfPlane, side_name: SideName) -> Step {
    // The distances are those of the line's two ends from this side, and `interval` is what is left after it.
    let ParametricStep { start_distance, end_distance, interval, .. } = step;

    // The signed distance from the side is linear in t, and is positive inside. The line crosses where it is 0.
    let t = start_distance / (start_distance - end_distance);

    // Say how the line meets this side.
    let starts_inside = start_distance >= 0.0;
    let ends_inside = end_distance >= 0.0;
    let finding = match (starts_inside, ends_inside) {
        (true, true) => "Both ends are inside it, so nothing changes.".into(),
        (false, false) => "Both ends are outside it.".into(),
        (false, true) => format!("The line enters at t = {}, which can only raise the start.", number(t)),
        (true, false) => format!("The line leaves at t = {}, which can only lower the end.", number(t)),
    };
    let mut sentence = format!("{}. {finding}", side_name.opening_a_sentence());

    // A line that is parallel to the side never crosses it.
    let crossed_at = if t.is_finite() { number(t) } else { NO_VALUE.into() };
    let mut row = vec![side_name.in_table(), crossed_at];

    // Show what is left of the line: its part from t = `enter` to t = `leave`. There is no interval if nothing is left.
    let mut shown = Vec::new();
    if let Some(interval) = interval {
        row.extend([number(interval.enter), number(interval.leave)]);
        shown.push(Mark::line(interval.of(line), GREEN, 4.0));
    } else {
        row.extend([NO_VALUE.into(), NO_VALUE.into()]);
        sentence += " Nothing is left: reject the line.";
    }

    // Show the side, and where the line crosses it.
    shown.push(boundary(half_plane));
    if (0.0..=1.0).contains(&t) {
        let [start, end] = line;
        shown.push(Mark::dot(start.lerp(end, t), ORANGE, 5.0));
    }
    Step { row, sentence, kept: Vec::new(), shown }
}

/// Makes the lesson for Sutherland–Hodgman, with a step for each side that the polygon is clipped to.
fn sutherland_hodgman_lesson(polygon: &[DVec2], window: [DVec2; 2]) -> Lesson {
    let mut steps = Vec::new();
    let half_planes = clip::rectangle_half_planes(window);
    clip::sutherland_hodgman_observed(polygon, &half_planes, |step| {
        steps.push(explain_sutherland_hodgman(step, window));
    });
    Lesson { columns: vec!["side", "corners", "kept", "added"], steps, ..Lesson::default() }
}

/// The step in which the polygon is clipped to one side of the window. It shows what is left, with the corners that are
/// kept in green and the new ones in orange.
fn explain_sutherland_hodgman(step: SutherlandHodgmanStep<DVec2>, window: [DVec2; 2]) -> Step {
    // `before` and `after` are the polygon's corners as the side receives and leaves them. `boundary` is its index.
    let SutherlandHodgmanStep { before, after, .. } = step;
    let side = Side::ALL[step.boundary];
    let mut shown =
        vec![Mark::fill(after, BLUE.with_alpha(150)), Mark::outline(after, GREEN), boundary(side.half_plane(window))];

    // Tell the corners that were there before from those that this side has made.
    let mut kept = 0;
    let mut added = 0;
    for &corner in after {
        if before.contains(&corner) {
            kept += 1;
            shown.push(Mark::dot(corner, GREEN, 4.5));
        } else {
            added += 1;
            shown.push(Mark::dot(corner, ORANGE, 4.5));
        }
    }

    let side_name = name_of(side);
    let sentence = format!(
        "Going round the polygon, the {side_name} side keeps the {kept} corners inside it, and adds {added} where \
         edges cross it."
    );
    let row = vec![side_name.into(), before.len().to_string(), kept.to_string(), added.to_string()];
    Step { row, sentence, kept: Vec::new(), shown }
}
