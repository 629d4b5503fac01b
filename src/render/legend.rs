//! Drawing the legends of point clouds, on plates at the middle of the picture's right side. The window has other
//! things in the corners.

use super::layout::{PLATE_ALPHA, RULE};
use crate::canvas::{Canvas, Font};
use crate::error::{printable, shortened};
use crate::frame::{Frame, Rgba};
use crate::scene::legend::{Legend, Scale, ramp_at};
use glam::{DVec2, dvec2};
use std::sync::Arc;

/// A picture is this many letters tall,
const LETTERS_PER_HEIGHT: f64 = 48.0;
/// unless they would then be fewer pixels tall than this.
const SMALLEST_LETTERS: f64 = 11.0;
/// The height of a row, in letters.
const ROW: f64 = 1.4;
/// A ramp has this many rows, each with a number.
const RAMP_ROWS: usize = 5;
/// The legends take no more than this share of the picture's width. One that would is left out, as in a thumbnail.
const WIDEST_SHARE: f64 = 0.33;

/// Draws legends from right to left, as many as there is room for.
pub(super) fn draw_legends(frame: &mut Frame, legends: &[Arc<Legend>]) {
    let picture = dvec2(frame.width().into(), frame.height().into());
    let letter = (picture.y / LETTERS_PER_HEIGHT).max(SMALLEST_LETTERS).round();
    let mut right = picture.x - letter;
    for legend in legends {
        let plate = Plate::new(legend, letter);
        let corner = dvec2(right - plate.size().x, (picture.y - plate.size().y) / 2.0).round();
        if corner.y < 0.0 || corner.x < (1.0 - WIDEST_SHARE) * picture.x {
            return;
        }
        plate.draw(&mut Canvas::new(frame), corner);
        right = corner.x - letter;
    }
}

/// One legend as it is laid out: a title, and under it a row for each label, with its colour to the left.
struct Plate<'a> {
    scale: &'a Scale,
    title: String,
    labels: Vec<String>,
    font: Font,
    /// The size of the letters in pixels, which is also that of the margins and of a class's square of colour.
    letter: f64,
}

impl<'a> Plate<'a> {
    fn new(legend: &'a Legend, letter: f64) -> Self {
        let labels = match &legend.scale {
            Scale::Ramp(range) => labels_of_ramp(*range),
            Scale::Classes(classes) => classes.iter().map(|class| class.name.clone()).collect(),
        };
        Self { scale: &legend.scale, title: printable(shortened(&legend.title)), labels, font: Font::default(), letter }
    }

    /// Its width and height in pixels.
    fn size(&self) -> DVec2 {
        let width_of = |text: &String| self.font.width(text, self.letter);
        let widest_row = self.labels.iter().map(width_of).fold(0.0, f64::max) + 1.5 * self.letter;
        let rows = (1 + self.labels.len()) as f64;
        dvec2(widest_row.max(width_of(&self.title)) + 1.5 * self.letter, (rows * ROW + 1.0) * self.letter).round()
    }

    /// Draws it with its top left at some corner.
    fn draw(&self, canvas: &mut Canvas, corner: DVec2) {
        let Self { letter, .. } = *self;
        canvas.fill_rectangle(corner, corner + self.size(), RULE.with_alpha(PLATE_ALPHA));

        // The middle of the left end of each row. The title has row 0.
        let start_of = |row: usize| (corner + letter * dvec2(0.75, 0.5 + (row as f64 + 0.5) * ROW)).round();
        let to_baseline = dvec2(0.0, (0.35 * letter).round());
        canvas.text(&self.title, start_of(0) + to_baseline, &self.font, letter, Rgba::WHITE);
        for (row, label) in (1..).zip(&self.labels) {
            canvas.text(label, start_of(row) + to_baseline + dvec2(1.5 * letter, 0.0), &self.font, letter, Rgba::WHITE);
        }

        match self.scale {
            Scale::Ramp(_) => {
                // Each number stands beside its own colour, so the bar runs from the first row's middle to the last's.
                let top = start_of(1);
                let height = start_of(RAMP_ROWS).y - top.y;
                for line in 0..=height as u32 {
                    let left = top + dvec2(0.0, line.into());
                    let color = Rgba::from(ramp_at(1.0 - f64::from(line) / height));
                    canvas.fill_rectangle(left, left + dvec2(letter, 1.0), color);
                }
            }
            Scale::Classes(classes) => {
                for (row, class) in (1..).zip(classes) {
                    let top_left = (start_of(row) - dvec2(0.0, 0.5 * letter)).round();
                    canvas.fill_rectangle(top_left, top_left + letter, Rgba::hex(class.color));
                }
            }
        }
    }
}

/// The numbers beside a ramp, from its high end down. They have the digits that it takes to tell them apart, and one
/// more.
fn labels_of_ramp([low, high]: [f64; 2]) -> Vec<String> {
    /// Past this many digits before or after the point, a number is written with an exponent.
    const MOST_DIGITS: f64 = 10.0;

    let step = (high - low) / (RAMP_ROWS - 1) as f64;
    let decimals = if step == 0.0 { 2.0 } else { (1.0 - step.abs().log10().floor()).max(0.0) };
    let needs_exponent = decimals > MOST_DIGITS || low.abs().max(high.abs()).log10() > MOST_DIGITS;
    let significant = (1.0 + (high / step).abs().log10().ceil()).clamp(2.0, 16.0) as usize;
    let label = |row: usize| {
        // A value that would be written as −0 is made 0.
        let exact = high - row as f64 * step;
        let value = if exact.abs() < 0.5 * 0.1_f64.powf(decimals) { 0.0 } else { exact };
        if needs_exponent { format!("{value:.significant$e}") } else { format!("{value:.*}", decimals as usize) }
    };
    (0..RAMP_ROWS).map(label).collect()
}
