//! Which samples a triangle covers, and how more of them smooth its edges.
//!
//! A *lesson* is the steps that are shown for one *method*, which a button chooses. They are drawn as [`Mark`]s on the
//! *board*, a grid whose unit is the *cell*, with y up. A *handle* is a point that the user can drag there. The width
//! of a line and the radius of a dot are in points of the screen. Each cell stands for a pixel.

use crate::canvas::outline::rectangle;
use crate::canvas::triangle::Triangle;
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{BLUE, BOARD, GREEN, GREY, Mark, ORANGE, RED, WHITE, center};
use crate::lab::topic::{Handle, Inputs, Snap, Topic};
use glam::{DVec2, DVec3, IVec2, ivec2};
use std::collections::HashMap;
use std::ops::Range;

pub(super) const TOPIC: Topic = Topic {
    name: "coverage",
    title: "Triangle coverage",
    source: "canvas/triangle.rs",
    methods: &["1 sample", "4 samples", "9 samples", "16 samples"],
    handles: &[Handle::new("A", 7.25, 5.25), Handle::new("B", 24.75, 8.5), Handle::new("C", 13.5, 17.75)],
    snap: Snap::MultiplesOf(0.25),
    knobs: &[],
    teach,
};

/// The number of samples along a side of a pixel, for each of the topic's buttons.
const SAMPLES_PER_SIDE: [i32; TOPIC.methods.len()] = [1, 2, 3, 4];

/// A supersampled triangle. Supersampling is drawing the triangle larger, so a sample is a pixel of a finer grid.
struct Supersampled {
    /// The number of samples along a side of a pixel.
    samples_per_side: i32,
    /// The triangle on the finer grid, unless it has no area.
    triangle: Option<Triangle>,
    /// The samples that it covers in each row of the finer grid.
    spans: HashMap<i32, Range<i32>>,
}

impl Supersampled {
    /// Scales a triangle whose corners are in cells up to the finer grid, and scan-converts it there. A triangle with
    /// no area covers no sample.
    fn new(corners: [DVec2; 3], samples_per_side: i32) -> Self {
        let triangle = Triangle::new(corners.map(|corner| corner * f64::from(samples_per_side)));

        // `spans` gives each row with the columns whose centres the triangle holds, as far as they are on the board.
        let size = BOARD * samples_per_side;
        let spans = match triangle {
            Some(triangle) => triangle.spans(0..size.x, 0..size.y).map(|span| (span.row, span.columns)).collect(),
            None => HashMap::new(),
        };
        Self { samples_per_side, triangle, spans }
    }

    /// Returns the samples of a pixel, row by row, as places on the finer grid.
    fn samples_of(&self, pixel: IVec2) -> Vec<IVec2> {
        let mut samples = Vec::new();
        for y in 0..self.samples_per_side {
            for x in 0..self.samples_per_side {
                samples.push(pixel * self.samples_per_side + ivec2(x, y));
            }
        }
        samples
    }

    /// Returns whether the triangle covers a sample of the finer grid.
    fn covers(&self, sample: IVec2) -> bool {
        self.spans.get(&sample.y).is_some_and(|columns| columns.contains(&sample.x))
    }

    /// Returns the barycentric weights at the centre of a pixel. They are all 0 if the triangle has no area.
    fn weights_at(&self, pixel: IVec2) -> DVec3 {
        match self.triangle {
            Some(triangle) => triangle.weights(center(pixel) * f64::from(self.samples_per_side)),
            None => DVec3::ZERO,
        }
    }
}

/// Makes the lesson for the triangle between the three handles, with a step for each pixel that it might cover. The
/// method chooses how many samples a pixel has.
fn teach(inputs: &Inputs) -> Lesson {
    let [a, b, c] = inputs.handle_points();
    let triangle = Supersampled::new([a, b, c], SAMPLES_PER_SIDE[inputs.method]);

    // Visit each pixel of the bounding box, which is made to hold at least one.
    let min = a.min(b).min(c).floor().as_ivec2();
    let max = a.max(b).max(c).ceil().as_ivec2().max(min + 1);
    let mut steps = Vec::new();
    for y in min.y..max.y {
        for x in min.x..max.x {
            steps.push(explain(&triangle, ivec2(x, y)));
        }
    }

    let bounding_box = rectangle(min.as_dvec2(), max.as_dvec2());
    Lesson {
        columns: vec!["x", "y", "of A", "of B", "of C", "inside"],
        steps,
        guides: vec![Mark::dashed_outline(&bounding_box, GREY), Mark::outline(&[a, b, c], WHITE)],
        gridded: true,
        handle_count: None,
    }
}

/// Explains how much of the triangle's colour one pixel gets.
fn explain(triangle: &Supersampled, pixel: IVec2) -> Step {
    let samples = triangle.samples_of(pixel);
    let total = samples.len();
    let inside = samples.iter().filter(|&&sample| triangle.covers(sample)).count();

    // Show each sample, smaller if there are many.
    let radius = if triangle.samples_per_side > 2 { 1.8 } else { 3.0 };
    let mut shown = vec![Mark::ring(pixel, ORANGE)];
    for sample in samples {
        let color = if triangle.covers(sample) { GREEN } else { RED };
        shown.push(Mark::dot(center(sample) / f64::from(triangle.samples_per_side), color, radius));
    }

    // Give the pixel its share of the colour. Unlike the samples, that is `kept` on the board for the later steps.
    let alpha = (255 * inside / total) as u8;
    let kept = vec![Mark::cell(pixel, BLUE.lerp(WHITE, 0.2).with_alpha(alpha))];

    // The table gives the barycentric weight of each corner at the pixel's centre.
    let [of_a, of_b, of_c] = triangle.weights_at(pixel).to_array().map(|weight| format!("{weight:.2}"));
    let row = vec![pixel.x.to_string(), pixel.y.to_string(), of_a, of_b, of_c, format!("{inside}/{total}")];
    Step { row, sentence: sentence(inside, total), kept, shown }
}

/// Says what becomes of a pixel that has `inside` of its `total` samples inside the triangle.
fn sentence(inside: usize, total: usize) -> String {
    const DRAWN: &str = "No weight is negative at its centre, so the pixel is drawn. On an edge, only one of the two \
                         triangles there gets it.";
    const LEFT: &str = "A weight is negative at its centre, or it lies on an edge that belongs to the neighbour, so \
                        the pixel is left.";
    if total > 1 {
        let levels = total + 1;
        format!(
            "{inside} of its {total} samples are inside, so it gets that share of the colour. {total} samples give \
             {levels} levels."
        )
    } else if inside == 1 {
        DRAWN.into()
    } else {
        LEFT.into()
    }
}
