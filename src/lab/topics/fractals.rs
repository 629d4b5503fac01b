//! Fractals, and their dimension by counting boxes.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there.

use crate::canvas::fractal::{self, Ifs};
use crate::canvas::outline::rectangle;
use crate::frame::{Frame, Rgba};
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, GREY, Mark, WHITE};
use crate::lab::notation::{NO_VALUE, number, pair};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use glam::{DVec2, I64Vec2, dvec2};

pub(super) const TOPIC: Topic = Topic {
    name: "fractals",
    title: "Fractals",
    source: "canvas/fractal.rs",
    methods: &["Sierpinski", "Koch", "Fern", "Julia", "Mandelbrot"],
    handles: &[Handle::new("c", 26.26, 9.12)],
    snap: Snap::MultiplesOf(0.02),
    knobs: &[],
    teach,
};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Sierpinski,
    Koch,
    Fern,
    Julia,
    Mandelbrot,
}

/// What each of the topic's buttons chooses.
const METHODS: [Method; TOPIC.methods.len()] =
    [Method::Sierpinski, Method::Koch, Method::Fern, Method::Julia, Method::Mandelbrot];

/// Every fractal is fitted into the unit square, which has these corners on the board.
const SQUARE: [DVec2; 2] = [dvec2(1.0, 1.0), dvec2(21.0, 21.0)];
/// The unit square is drawn, and escape times are sampled, with this many pixels along a side.
const SQUARE_PIXELS: usize = 384;
/// The boxes are halved this many times.
const LEVELS: i32 = 7;
/// The chaos game, which applies the maps of an iterated function system at random, plots this many points.
const CHAOS_GAME_POINTS: usize = 60_000;
/// Its random numbers always start from this, so that the counts never change.
const CHAOS_GAME_SEED: u64 = 1;
/// Each segment of the Koch curve is replaced by four this many times.
const KOCH_LEVEL: u32 = 7;
/// An orbit that has not escaped after this many rounds is taken to stay for ever.
const ESCAPE_LIMIT: u32 = 120;

/// The Julia set's c is picked from a small map of the Mandelbrot set. The map has c = 0 at this place on the board.
const MAP_ORIGIN: DVec2 = dvec2(27.5, 10.0);
/// The length on the board of 1 in c.
const MAP_CELLS_PER_UNIT: f64 = 2.0;
/// The least and the greatest c on the map.
const MAP_MIN: DVec2 = dvec2(-2.5, -2.0);
const MAP_MAX: DVec2 = dvec2(1.5, 2.0);
/// The map's picture has this many pixels to a length of 1 in c.
const MAP_PIXELS_PER_UNIT: f64 = 40.0;
/// The map is small, so it makes do with fewer rounds than [`ESCAPE_LIMIT`].
const MAP_ESCAPE_LIMIT: u32 = 40;

/// Makes the lesson that measures the chosen fractal's dimension. Each step halves the side r of the boxes, and counts
/// the N of them that the fractal touches. As N ∝ (1/r)^D, the dimension D is the slope of log N against log 1/r.
fn teach(inputs: &Inputs) -> Lesson {
    let method = METHODS[inputs.method];
    let [c_handle] = inputs.handle_points();
    let c = (c_handle - MAP_ORIGIN) / MAP_CELLS_PER_UNIT;
    let points = points_of(method, c);
    let picture = draw_points(&points);

    // Count the boxes at each level, and add a point to the graph of log N against log 1/r. With r = 2^−level, log₂ 1/r
    // is the level. An empty set counts as one box, since 0 has no logarithm. `fractal::boxes` lists the squares of
    // side r that hold any of the points.
    let mut graph = Vec::new();
    let mut steps = Vec::new();
    for level in 1..=LEVELS {
        let boxes = fractal::boxes(&points, 0.5f64.powi(level));
        let log_count = (boxes.len().max(1) as f64).log2();
        graph.push(dvec2(level.into(), log_count));
        steps.push(explain(level, &boxes, &graph, &picture));
    }

    // The guides, which are there at every step, frame the square. Only the Julia set has anything to drag.
    let [square_min, square_max] = SQUARE;
    let mut guides = vec![Mark::outline(&rectangle(square_min, square_max), GREY)];
    let mut handle_count = 0;
    if method == Method::Julia {
        let [map_min, map_max] = [MAP_MIN, MAP_MAX].map(|corner| MAP_ORIGIN + corner * MAP_CELLS_PER_UNIT);
        guides.push(Mark::picture(draw_mandelbrot_map(), [map_min, map_max]));
        guides.push(Mark::text(map_min - dvec2(0.0, 1.2), format!("c = {}", pair(c)), WHITE));
        handle_count = 1;
    }

    let columns = vec!["side r", "boxes N", "log2 N", "slope"];
    Lesson { columns, steps, guides, gridded: false, handle_count: Some(handle_count) }
}

/// Returns points of a fractal, fitted into the unit square. Only the Julia set depends on `c`.
fn points_of(method: Method, c: DVec2) -> Vec<DVec2> {
    match method {
        Method::Sierpinski => Ifs::sierpinski().points(CHAOS_GAME_POINTS, CHAOS_GAME_SEED),
        Method::Koch => {
            // The curve stops just short of x = 1, where its last point would get a box of its own.
            fractal::koch(dvec2(0.0, 0.35), dvec2(0.9999, 0.35), KOCH_LEVEL)
        }
        Method::Fern => {
            // The fern grows from (0, 0), and is about 10 high. It is shrunk, and planted near the middle of the
            // bottom.
            let height = 10.1;
            let root = dvec2(0.47, 0.0);
            let points = Ifs::fern().points(CHAOS_GAME_POINTS, CHAOS_GAME_SEED);
            points.into_iter().map(|point| point / height + root).collect()
        }
        Method::Julia => {
            // The square shows `width` units of the complex plane, with 0 at `origin`. A point is in the set if its
            // orbit never escapes. `julia` gives the number of rounds that it takes to escape, or `None`.
            let origin = dvec2(0.5, 0.5);
            let width = 3.2;
            border(|point| fractal::julia((point - origin) * width, c, ESCAPE_LIMIT).is_none())
        }
        Method::Mandelbrot => {
            // This is framed in the same way. Most of the set lies to the left of 0.
            let origin = dvec2(0.77, 0.5);
            let width = 2.7;
            border(|point| fractal::mandelbrot((point - origin) * width, ESCAPE_LIMIT).is_none())
        }
    }
}

/// Returns the points of a grid over the unit square that are in a set, and have a neighbour that is not. A filled set
/// has the dimension 2, and it is its border that is the fractal.
fn border(is_in_set: impl Fn(DVec2) -> bool) -> Vec<DVec2> {
    // The points of the grid are numbered row by row.
    let point_at = |index: usize| {
        let x = index % SQUARE_PIXELS;
        let y = index / SQUARE_PIXELS;
        (dvec2(x as f64, y as f64) + 0.5) / SQUARE_PIXELS as f64
    };
    let in_set: Vec<bool> = (0..SQUARE_PIXELS * SQUARE_PIXELS).map(|index| is_in_set(point_at(index))).collect();

    // The first and last rows lack a neighbour, and are left out. At either end of a row, the neighbour wraps round to
    // the other side of the square. That matters only where a set touches a side, and the lesson frames its sets whole.
    let mut points = Vec::new();
    for index in SQUARE_PIXELS..in_set.len() - SQUARE_PIXELS {
        let neighbors = [index - 1, index + 1, index - SQUARE_PIXELS, index + SQUARE_PIXELS];
        if in_set[index] && neighbors.iter().any(|&neighbor| !in_set[neighbor]) {
            points.push(point_at(index));
        }
    }
    points
}

/// Explains the count of boxes at one level. `graph` holds the counts so far, with this one last. `boxes` are those
/// that the fractal touches, and `picture` is the fractal, which is drawn over them.
fn explain(level: i32, boxes: &[I64Vec2], graph: &[DVec2], picture: &Frame) -> Step {
    let boxes_per_side = 1 << level;
    let count = boxes.len();
    let mut row = vec![format!("1/{boxes_per_side}"), count.to_string(), number(graph[graph.len() - 1].y)];
    let mut sentence = format!("{count} boxes of side 1/{boxes_per_side} touch the set. ");

    // It takes two counts to make a slope.
    if graph.len() >= 2 {
        let slope = number(fractal::least_squares_slope(graph));
        sentence += &format!(
            "The slope of log N against log 1/r so far is {slope}: the dimension. A line's is 1, and an area's 2."
        );
        row.push(slope);
    } else {
        sentence += "Next the boxes are halved.";
        row.push(NO_VALUE.into());
    }

    let shown = vec![Mark::picture(draw_boxes(boxes, boxes_per_side), SQUARE), Mark::picture(picture.clone(), SQUARE)];
    Step { row, sentence, kept: Vec::new(), shown }
}

fn transparent_square(side: u32) -> Frame {
    let mut frame = Frame::new(side, side);
    frame.fill(Rgba::TRANSPARENT);
    frame
}

/// Draws points of the unit square, with y up.
fn draw_points(points: &[DVec2]) -> Frame {
    let mut frame = transparent_square(SQUARE_PIXELS as u32);
    for point in points {
        let pixel = (dvec2(point.x, 1.0 - point.y) * SQUARE_PIXELS as f64).as_ivec2();
        frame.set(pixel.x, pixel.y, WHITE);
    }
    frame
}

/// Draws each box as one pixel, with y up. They are shaded as a chessboard is, so that neighbours can be told apart.
fn draw_boxes(boxes: &[I64Vec2], boxes_per_side: i32) -> Frame {
    let mut frame = transparent_square(boxes_per_side as u32);
    for cell in boxes {
        let color = if (cell.x + cell.y) % 2 == 0 { BLUE } else { BLUE.lerp(WHITE, 0.15) };
        frame.set(cell.x as i32, boxes_per_side - 1 - cell.y as i32, color);
    }
    frame
}

/// Draws the Mandelbrot set in grey. Around it, a point is the bluer the longer it takes to escape.
fn draw_mandelbrot_map() -> Frame {
    const ALPHA_PER_ROUND: u32 = 6;
    let size = ((MAP_MAX - MAP_MIN) * MAP_PIXELS_PER_UNIT).as_ivec2();
    // This is the c of the top left pixel, measured in pixels. From there the rows run down, and the imaginary part up.
    let top_left = dvec2(MAP_MIN.x, MAP_MAX.y) * MAP_PIXELS_PER_UNIT;

    let mut frame = Frame::new(size.x as u32, size.y as u32);
    for y in 0..size.y {
        for x in 0..size.x {
            let c = (top_left + dvec2(x.into(), (-y).into())) / MAP_PIXELS_PER_UNIT;
            let color = match fractal::mandelbrot(c, MAP_ESCAPE_LIMIT) {
                Some(rounds) => BLUE.with_alpha((ALPHA_PER_ROUND * rounds) as u8),
                None => GREY,
            };
            frame.set(x, y, color);
        }
    }
    frame
}
