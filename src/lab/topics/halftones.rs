//! Showing shades with black and white alone.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there, and a
//! *knob* is a slider. Each cell stands for a pixel. A *shade* runs from 0 for black to 1 for white, and an *ink* is
//! what it is rounded to.

use super::gamma;
use crate::color::Gamma;
use crate::color::halftone::{FLOYD_STEINBERG, Halftone, HalftoneStep, Halftoner};
use crate::color::inks::Inks;
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BOARD, Mark, ORANGE, center};
use crate::lab::notation::number;
use crate::lab::topic::{Handle, Inputs, Knob, Snap, Topic};
use glam::{DVec2, IVec2, Vec3, dvec2, ivec2};

pub(super) const TOPIC: Topic = Topic {
    name: "halftones",
    title: "Gamma and halftones",
    source: "color/halftone.rs",
    methods: &["Floyd–Steinberg", "Ordered", "Clustered dot", "Threshold", "Along one row", "Gamma"],
    handles: &[Handle::new("light", 21.5, 12.5)],
    snap: Snap::CellCenters,
    knobs: &[
        Knob { name: "shade, in twelfths", min: 0.0, max: 12.0, start: 4.0, step: 1.0 },
        Knob { name: "pattern's side", min: 2.0, max: 8.0, start: 4.0, step: 1.0 },
        Knob { name: "gamma", min: 1.0, max: 3.0, start: 2.2, step: 0.1 },
    ],
    teach,
};

#[derive(Clone, Copy)]
enum Method {
    /// A halftone of the whole board, which has a spot of light on it.
    WholeBoard(Halftone),
    /// Error diffusion along one row of an even shade, which is simple enough to follow by hand.
    AlongOneRow,
    Gamma,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] = [
    Method::WholeBoard(Halftone::FloydSteinberg),
    Method::WholeBoard(Halftone::Ordered),
    Method::WholeBoard(Halftone::ClusteredDot),
    Method::WholeBoard(Halftone::Threshold),
    Method::AlongOneRow,
    Method::Gamma,
];

const BLACK_AND_WHITE: Inks = Inks::Greys(2);
const WIDTH: usize = BOARD.x as usize;
/// The spot of light fades to 1/e of its strength where the square of the distance in cells is this.
const SPOT_RADIUS_SQUARED: f32 = 40.0;

/// What the halftone did with one cell of the board.
struct CellStep {
    cell: IVec2,
    /// The cell's own shade, from 0 to 1.
    shade: f32,
    /// What was added to the shade before it was rounded: a dither matrix's offset, or the error that neighbours passed
    /// on.
    added: f32,
    /// What it was rounded to, which is 0 or 1.
    ink: f32,
}

impl CellStep {
    /// Returns what the rounding lost.
    fn error(&self) -> f32 {
        self.shade + self.added - self.ink
    }
}

/// Makes the lesson of the chosen method: a halftone of the whole board, the error carried along one row, or gamma. The
/// handle places the light, and the knobs give the background's shade, the side of the dither matrix and the gamma.
fn teach(inputs: &Inputs) -> Lesson {
    let [light] = inputs.handle_points();
    let [twelfths, side, exponent] = inputs.knob_values();
    let background = twelfths as f32 / 12.0;
    match METHODS[inputs.method] {
        Method::WholeBoard(halftone) => whole_board_lesson(halftone, side as usize, background, light),
        Method::AlongOneRow => one_row_lesson(background),
        Method::Gamma => gamma::lesson(Gamma::Exponent(exponent as f32)),
    }
}

/// Halftones a spot of light on an even background, with a matrix of this side if the method has one.
fn whole_board_lesson(halftone: Halftone, side: usize, background: f32, light: DVec2) -> Lesson {
    // The spot is a Gaussian. It is white at its middle, and fades to the background.
    let shade_at = |cell: IVec2| {
        let distance_squared = center(cell).distance_squared(light) as f32;
        let spot = (-distance_squared / SPOT_RADIUS_SQUARED).exp();
        background + (1.0 - background) * spot
    };

    // A halftoner goes from the top down, and the board's top row has the greatest y.
    let mut halftoner = Halftoner::new(BLACK_AND_WHITE, halftone, side, WIDTH);
    let mut cells = Vec::new();
    for y in (0..BOARD.y).rev() {
        cells.extend(halftone_row(&mut halftoner, y, shade_at));
    }

    lesson_of(&cells, |cell| match halftone {
        Halftone::Threshold => explain(cell, "Nothing is added, so all detail but one edge is lost."),
        Halftone::Ordered | Halftone::ClusteredDot => explain_ordered_dither(cell, side),
        Halftone::FloydSteinberg => explain_floyd_steinberg(cell),
    })
}

/// Diffuses the error of an even shade along the middle row.
fn one_row_lesson(shade: f32) -> Lesson {
    let mut halftoner = Halftoner::along_rows(BLACK_AND_WHITE, WIDTH);
    let cells = halftone_row(&mut halftoner, BOARD.y / 2, |_| shade);

    let lesson = lesson_of(&cells, |cell| {
        let reason = format!("The whole error of {} goes to the next pixel.", number(cell.error()));
        explain(cell, &reason)
    });
    Lesson { handle_count: Some(0), ..lesson }
}

/// Runs the halftoner over one row of the board, and returns what it did with each cell.
fn halftone_row(halftoner: &mut Halftoner, y: i32, shade_at: impl Fn(IVec2) -> f32) -> Vec<CellStep> {
    let mut row: Vec<Vec3> = (0..BOARD.x).map(|x| Vec3::splat(shade_at(ivec2(x, y)))).collect();
    let mut cells = Vec::new();

    // The halftoner reports each pixel: its column, what it added to the shade, and the ink that the sum rounded to.
    halftoner.next_row_observed(&mut row, |step| {
        // Every colour here is a grey, so one channel stands for all three.
        let HalftoneStep { x, added, ink } = step;
        let cell = ivec2(x as i32, y);
        cells.push(CellStep { cell, shade: shade_at(cell), added: added.x, ink: ink.x });
    });
    cells
}

/// Makes a lesson with a step for each cell.
fn lesson_of(cells: &[CellStep], explain_cell: impl Fn(&CellStep) -> Step) -> Lesson {
    let mut steps: Vec<Step> = cells.iter().map(explain_cell).collect();

    // The first step begins by laying down the true shades, which the inks then cover one by one. A shade is an amount
    // of light, so it is encoded for the screen. A step's `kept` marks stay on the board for all the later steps.
    let mut first_marks = Vec::new();
    for step in cells {
        let grey = Vec3::splat(Gamma::Srgb.encode(step.shade));
        first_marks.push(Mark::cell(step.cell, grey.into()));
    }
    first_marks.append(&mut steps[0].kept);
    steps[0].kept = first_marks;

    Lesson { columns: vec!["x", "y", "shade", "added", "ink"], steps, gridded: true, ..Lesson::default() }
}

/// Explains the rounding of one cell. `reason` is what the chosen method has to add.
fn explain(step: &CellStep, reason: &str) -> Step {
    let &CellStep { cell, shade, added, ink } = step;
    let ink_name = if ink > 0.5 { "white" } else { "black" };
    let sum = shade + added;
    Step {
        row: vec![cell.x.to_string(), cell.y.to_string(), number(shade), number(added), ink.to_string()],
        sentence: format!("The shade {} comes to {}, which rounds to {ink_name}. {reason}", number(shade), number(sum)),
        kept: vec![Mark::cell(cell, Vec3::splat(ink).into())],
        shown: vec![Mark::ring(cell, ORANGE)],
    }
}

/// The step for one cell of a dither with a matrix of this side. From 0 to all side² of its cells can be white, which
/// makes side² + 1 levels.
fn explain_ordered_dither(step: &CellStep, side: usize) -> Step {
    let levels = side * side + 1;
    let reason =
        format!("What is added depends on its place in a {side}×{side} pattern, which can show {levels} levels.");
    explain(step, &reason)
}

/// The step for one cell of Floyd–Steinberg error diffusion. It also shows how many sixteenths of the cell's error each
/// of four neighbours gets.
fn explain_floyd_steinberg(step: &CellStep) -> Step {
    /// The way from the lower left corner of a cell to the start of a digit in its middle.
    const TO_DIGIT: DVec2 = dvec2(0.3, 0.25);

    let reason = format!("The error of {} goes to four neighbours, in sixteenths.", number(step.error()));
    let mut explained = explain(step, &reason);

    // Write each neighbour's share in it. The board's y runs up, so a row down is one less.
    for share in FLOYD_STEINBERG {
        let neighbor = step.cell + ivec2(share.right as i32, -(share.down as i32));
        explained.shown.push(Mark::text(neighbor.as_dvec2() + TO_DIGIT, share.sixteenths.to_string(), ORANGE));
    }
    explained
}
