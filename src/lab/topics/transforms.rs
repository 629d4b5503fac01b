//! Composing transforms, and how their order matters.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there, and a
//! *knob* is a slider. The width of a line and the radius of a dot are in points of the screen.

use crate::canvas::transform;
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, BOARD, GREEN, GREY, Mark, ORANGE, RED, WHITE};
use crate::lab::notation::pair;
use crate::lab::topic::{Handle, Inputs, Knob, Snap, Topic};
use glam::{DAffine2, DVec2, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "transforms",
    title: "Order of transforms",
    source: "math/transform.rs",
    methods: &[
        "Scale, rotate, move",
        "Move, rotate, scale",
        "Rotate, scale, move",
        "About a pivot",
        "Shear, reflect",
        "Change of frame",
    ],
    handles: &[Handle::new("T", 22.0, 12.0), Handle::new("pivot", 19.0, 13.0)],
    snap: Snap::MultiplesOf(0.5),
    knobs: &[
        Knob { name: "angle", min: -180.0, max: 180.0, start: 60.0, step: 5.0 },
        Knob { name: "scale in x", min: -2.0, max: 3.0, start: 1.5, step: 0.25 },
    ],
    teach,
};

#[derive(Clone, Copy)]
enum Method {
    ScaleRotateMove,
    MoveRotateScale,
    RotateScaleMove,
    AboutPivot,
    ShearReflect,
    ChangeOfFrame,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [
    Method::ScaleRotateMove,
    Method::MoveRotateScale,
    Method::RotateScaleMove,
    Method::AboutPivot,
    Method::ShearReflect,
    Method::ChangeOfFrame,
];

/// The place on the board of the origin that the transforms work from.
const ORIGIN: DVec2 = dvec2(14.0, 9.0);
/// A letter F, which no rotation or reflection leaves looking the same.
const FIGURE: [DVec2; 10] = [
    dvec2(0.0, 0.0),
    dvec2(1.0, 0.0),
    dvec2(1.0, 2.0),
    dvec2(2.5, 2.0),
    dvec2(2.5, 3.0),
    dvec2(1.0, 3.0),
    dvec2(1.0, 4.0),
    dvec2(3.0, 4.0),
    TRACKED_CORNER,
    dvec2(0.0, 5.0),
];
/// The corner of the figure that each sentence follows.
const TRACKED_CORNER: DVec2 = dvec2(3.0, 5.0);
/// The mirror is drawn this many times the distance between its two handles, to either side of the first.
const MIRROR_REACH: f64 = 9.0;

/// One transform of a sequence.
struct Stage {
    /// What the table calls it.
    name: &'static str,
    matrix: DAffine2,
    /// What it does, as a sentence without its full stop.
    effect: String,
}

impl Stage {
    /// The stage before any transform, which leaves the figure as it is.
    fn start() -> Self {
        let effect = "The figure is in its own coordinates. Each step multiplies the matrix on the left".into();
        Self { name: "start", matrix: DAffine2::IDENTITY, effect }
    }

    fn scale(factor: f64) -> Self {
        let effect = format!("x is multiplied by {factor}, along the fixed axis, whichever way the figure now lies");
        Self { name: "scale", matrix: DAffine2::from_scale(dvec2(factor, 1.0)), effect }
    }

    fn rotate(degrees: f64) -> Self {
        let effect = format!("Everything turns {degrees}° about the origin, however far from that it now is");
        Self { name: "rotate", matrix: DAffine2::from_angle(degrees.to_radians()), effect }
    }

    fn translate(offset: DVec2) -> Self {
        let effect = format!("Everything moves by {}", pair(offset));
        Self { name: "move", matrix: DAffine2::from_translation(offset), effect }
    }

    fn shear(x_per_y: f64) -> Self {
        let effect = format!("{x_per_y} times y is added to x");
        Self { name: "shear", matrix: transform::shear(x_per_y, 0.0), effect }
    }

    /// The reflection in the line through two points.
    fn reflect(a: DVec2, b: DVec2) -> Self {
        let effect = "Everything is mirrored in the line through T and the pivot".into();
        Self { name: "reflect", matrix: transform::reflect(a, b), effect }
    }

    /// The transform that gives each point its coordinates in the frame with the axes `u` and `v` at `origin`.
    fn change_frame(u: DVec2, v: DVec2, origin: DVec2) -> Self {
        // Parallel axes make no frame, and then the figure shrinks to a point.
        let matrix = transform::change_of_frame(u, v, origin).unwrap_or(DAffine2::ZERO);
        let effect = "Each point is given by its coordinates in the frame at T".into();
        Self { name: "frame", matrix, effect }
    }
}

/// Makes the lesson that applies a few transforms one after another. The method chooses which they are and their order,
/// and the handles and knobs give their amounts. Each step shows the product of the matrices so far.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    let [t_handle, pivot_handle] = inputs.handle_points();
    let [angle, factor] = inputs.knob_values();
    let offset = t_handle - ORIGIN;
    let pivot = pivot_handle - ORIGIN;

    // These are the axes of the frame at T.
    let u = DVec2::from_angle(angle.to_radians()) * factor;
    let v = DVec2::Y;

    // List the transforms in the order in which they are applied. The knob's factor of 1, which scales nothing, also
    // shears nothing.
    let stages = match method {
        Method::ScaleRotateMove => vec![Stage::scale(factor), Stage::rotate(angle), Stage::translate(offset)],
        Method::MoveRotateScale => vec![Stage::translate(offset), Stage::rotate(angle), Stage::scale(factor)],
        Method::RotateScaleMove => vec![Stage::rotate(angle), Stage::scale(factor), Stage::translate(offset)],
        Method::AboutPivot => vec![Stage::translate(-pivot), Stage::rotate(angle), Stage::translate(pivot)],
        Method::ShearReflect => vec![Stage::shear(factor - 1.0), Stage::reflect(offset, pivot)],
        Method::ChangeOfFrame => vec![Stage::change_frame(u, v, offset)],
    };

    // A point is a column on the right of the matrix, so what is done later is multiplied on the left.
    let mut product = DAffine2::IDENTITY;
    let mut steps = vec![explain(&Stage::start(), product)];
    for stage in &stages {
        product = stage.matrix * product;
        steps.push(explain(stage, product));
    }

    // Show the fixed axes, and what the handles mean to this method.
    let x_axis = [ORIGIN.with_x(0.0), ORIGIN.with_x(BOARD.x.into())];
    let y_axis = [ORIGIN.with_y(0.0), ORIGIN.with_y(BOARD.y.into())];
    let mut guides = vec![Mark::line(x_axis, GREY, 1.5), Mark::line(y_axis, GREY, 1.5)];
    match method {
        Method::ScaleRotateMove | Method::MoveRotateScale | Method::RotateScaleMove => {
            guides.push(Mark::dashed([ORIGIN, t_handle], ORANGE));
        }
        Method::AboutPivot => {}
        Method::ShearReflect => {
            let mirror = [-MIRROR_REACH, MIRROR_REACH].map(|t| t_handle.lerp(pivot_handle, t));
            guides.push(Mark::dashed(mirror, ORANGE));
        }
        Method::ChangeOfFrame => {
            guides.push(Mark::line([t_handle, t_handle + u], RED, 3.0));
            guides.push(Mark::line([t_handle, t_handle + v], GREEN, 3.0));
        }
    }

    // The second handle is shown only if this method uses it.
    let uses_pivot = matches!(method, Method::AboutPivot | Method::ShearReflect);
    Lesson {
        columns: vec!["step", "matrix: first row", "second row"],
        steps,
        guides,
        gridded: false,
        handle_count: if uses_pivot { None } else { Some(1) },
    }
}

/// Explains one stage. `product` is the matrix of this stage and all those before it.
fn explain(stage: &Stage, product: DAffine2) -> Step {
    // The matrix takes (x, y) to (a x + b y + c, d x + e y + f). Adding 0 turns −0 into 0.
    let [a, d, b, e, c, f] = product.to_cols_array().map(|entry| format!("{:.2}", entry + 0.0));
    let row = vec![stage.name.into(), format!("{a} {b} {c}"), format!("{d} {e} {f}")];

    let moved_corner = product.transform_point2(TRACKED_CORNER);
    let sentence = format!("{}. The corner {} is now at {}.", stage.effect, pair(TRACKED_CORNER), pair(moved_corner));

    // The figure leaves a faint copy of itself behind at each stage.
    let figure = FIGURE.map(|corner| product.transform_point2(corner) + ORIGIN);
    let kept = vec![Mark::fill(figure, GREY.with_alpha(90))];
    let shown = vec![Mark::fill(figure, BLUE), Mark::outline(&figure, WHITE)];
    Step { row, sentence, kept, shown }
}
