//! Gamma: a ramp of intensities that look evenly spaced, and the codes that a screen needs to show them.
//!
//! Each is shown twice, as a plain grey and as a mixture of black and white. The mixture gives the right amount of
//! light on any screen, so the two match only if the gamma is the screen's own.
//!
//! A *lesson* is the steps that are shown. They are drawn as [`Mark`]s on the *board*, a grid whose unit is the *cell*,
//! with y up. The width of a line and the radius of a dot are in points of the screen. *Light* runs from 0 to 1, and a
//! *code* is the byte that is sent to the screen for it.

use crate::canvas::outline::rectangle;
use crate::color::gamma::{Gamma, even_step_ratio};
use crate::color::halftone::{Halftone, Halftoner};
use crate::color::inks::Inks;
use crate::frame::{Frame, Rgba};
use crate::lab::lesson::{Lesson, Step};
use crate::lab::mark::{GREY, Mark, ORANGE, WHITE};
use crate::lab::notation::number;
use glam::{DVec2, Vec3, dvec2};

/// The ramp has this many levels, and its brightest has this many times the light of its darkest.
const LEVELS: u32 = 64;
const CONTRAST: f32 = 50.0;

/// The graph of code against light has its origin here, and this many cells to a unit.
const GRAPH_ORIGIN: DVec2 = dvec2(2.0, 7.0);
const GRAPH_SIDE: f64 = 14.0;

/// The lower left corners of the ramp that is encoded, and of the one that wrongly is not.
const ENCODED_RAMP: DVec2 = dvec2(2.0, 3.5);
const UNENCODED_RAMP: DVec2 = dvec2(2.0, 1.0);
/// The length of each ramp, in cells.
const RAMP_LENGTH: f64 = 28.0;
/// The bar for one level is a little wider than its share of the ramp, so that no seam shows.
const BAR_SIZE: DVec2 = dvec2(0.5, 2.0);

/// The lower left corners of the two squares that should match.
const GREY_SQUARE: DVec2 = dvec2(18.0, 12.0);
const DITHERED_SQUARE: DVec2 = dvec2(24.0, 12.0);
/// The side of each square, in cells.
const SQUARE_SIDE: f64 = 6.0;
/// The number of pixels along a side of the square of black and white.
const DITHERED_PIXELS: u32 = 128;
/// A dither matrix of this side can show 16² + 1 = 257 shades.
const DITHER_MATRIX_SIDE: usize = 16;

/// Makes a lesson with a step for each level of the ramp.
pub(super) fn lesson(gamma: Gamma) -> Lesson {
    // The eye sees ratios, so levels look evenly spaced if each has the same multiple of the light of the one before.
    let ratio = even_step_ratio(1.0 / CONTRAST, LEVELS);
    let steps = (0..LEVELS).map(|level| explain(level, ratio, gamma)).collect();

    // Every step shows the labels, the graph's axes, and the diagonal on which the code is in proportion to the light.
    let axes = [on_graph(0.0, 1.0), on_graph(0.0, 0.0), on_graph(1.0, 0.0)];
    let diagonal = [on_graph(0.0, 0.0), on_graph(1.0, 1.0)];
    let guides = vec![
        Mark::text(dvec2(2.3, 20.3), "code", WHITE),
        Mark::text(dvec2(14.3, 7.3), "light", WHITE),
        Mark::text(dvec2(18.0, 18.4), "the code", WHITE),
        Mark::text(dvec2(24.0, 18.4), "black and white", WHITE),
        Mark::text(dvec2(2.0, 5.8), "encoded, and below it not", WHITE),
        Mark::line(axes, GREY, 1.0),
        Mark::dashed(diagonal, GREY),
    ];
    Lesson { columns: vec!["level", "light", "encoded", "code"], steps, guides, gridded: false, handle_count: Some(0) }
}

/// Explains one level of the ramp, which has `ratio` times the light of the level before.
fn explain(level: u32, ratio: f32, gamma: Gamma) -> Step {
    // Level 0 has 1 / CONTRAST of full light, and each level multiplies that by the ratio.
    let light = ratio.powi(level as i32) / CONTRAST;
    let encoded = gamma.encode(light);
    let code = (encoded * 255.0).round();

    // Add the level to both ramps and to the graph, where it is `kept` for the later steps.
    let along_ramp = dvec2(RAMP_LENGTH * f64::from(level) / f64::from(LEVELS), 0.0);
    let bar = |corner: DVec2, value: f32| Mark::fill(rectangle(corner, corner + BAR_SIZE), grey(value));
    let kept = vec![
        bar(ENCODED_RAMP + along_ramp, encoded),
        bar(UNENCODED_RAMP + along_ramp, light),
        Mark::dot(on_graph(light, encoded), ORANGE, 2.5),
    ];

    // For this step only, show the level both ways, side by side.
    let shown = vec![
        Mark::dot(on_graph(light, encoded), WHITE, 5.0),
        Mark::fill(rectangle(GREY_SQUARE, GREY_SQUARE + SQUARE_SIDE), grey(encoded)),
        Mark::picture(dithered(light), [DITHERED_SQUARE, DITHERED_SQUARE + SQUARE_SIDE]),
    ];

    let sentence = format!(
        "Each level has {} times the light of the last. To give {} of full light, the screen needs the code {code}: \
         the two squares should match from afar.",
        number(ratio),
        number(light)
    );
    Step { row: vec![level.to_string(), number(light), number(encoded), code.to_string()], sentence, kept, shown }
}

/// Returns the place on the board of a point of the graph.
fn on_graph(light: f32, encoded: f32) -> DVec2 {
    GRAPH_ORIGIN + dvec2(light.into(), encoded.into()) * GRAPH_SIDE
}

/// Returns the pixel that has this value, from 0 to 1, in each channel.
fn grey(value: f32) -> Rgba {
    Vec3::splat(value).into()
}

/// Returns a square of black and white pixels, of which the fraction `light` are white.
fn dithered(light: f32) -> Frame {
    let mut frame = Frame::new(DITHERED_PIXELS, DITHERED_PIXELS);
    frame.fill(grey(light));
    let black_and_white = Inks::Greys(2);
    frame.halftone(Halftoner::new(black_and_white, Halftone::Ordered, DITHER_MATRIX_SIDE, DITHERED_PIXELS as usize));
    frame
}
