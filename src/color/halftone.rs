//! Halftones: showing many shades with few inks, by mixing them too finely for the eye to tell apart. The [`Inks`] are
//! the colours that the output may use.
//!
//! Every method adds something to a pixel's colour, and then rounds it to the nearest ink. Thresholding adds nothing.
//! Ordered dither adds an amount that depends on the pixel's place. Error diffusion adds what its neighbours lost.
//!
//! Each method starts from a pixel's *target*: its colour, or its grey if the inks are all grey. It replaces the
//! colours of a row with inks, and hands each pixel to a callback, `on_step`, by which the algorithm lab shows the
//! work.

use super::dither::DitherMatrix;
use super::inks::Inks;
use glam::Vec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

// The method that a scene asks for. (A doc comment here would become part of the scene file's schema.)
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Halftone {
    #[default]
    Threshold,
    Ordered,
    ClusteredDot,
    FloydSteinberg,
}

/// What a halftone does with one pixel.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct HalftoneStep {
    /// The pixel's column.
    pub x: usize,
    /// What is added to its colour before that is rounded.
    pub added: Vec3,
    /// The ink that it is rounded to.
    pub ink: Vec3,
}

/// Thresholding. Each pixel of a row takes the nearest ink, so a smooth gradient breaks into flat bands.
fn threshold(inks: &Inks, row: &mut [Vec3], mut on_step: impl FnMut(HalftoneStep)) {
    for (x, color) in row.iter_mut().enumerate() {
        let ink = inks.nearest(inks.target(*color));
        *color = ink;
        on_step(HalftoneStep { x, added: Vec3::ZERO, ink });
    }
}

/// Ordered dither of the row at `y`, with a dispersed-dot or a clustered-dot matrix.
///
/// With black and white, a pixel is white if its shade reaches the threshold t that the matrix gives its place. That is
/// the same as adding ½ − t and rounding. In that form it works for any inks, scaled by the distance between them.
fn ordered_dither(
    inks: &Inks,
    matrix: &DitherMatrix,
    y: usize,
    row: &mut [Vec3],
    mut on_step: impl FnMut(HalftoneStep),
) {
    // `spacing` is that distance, in each channel. The matrix is tiled over the picture, and t is between 0 and 1.
    let spacing = inks.spacing();
    for (x, color) in row.iter_mut().enumerate() {
        let added = Vec3::splat((0.5 - matrix.threshold(x, y)) * spacing);
        let ink = inks.nearest(inks.target(*color) + added);
        *color = ink;
        on_step(HalftoneStep { x, added, ink });
    }
}

/// The part of a pixel's error that goes to one of its neighbours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorShare {
    /// How many columns to the right the neighbour is, from −1 to 1.
    pub right: isize,
    /// How many rows down the neighbour is, which is 0 or 1.
    pub down: usize,
    /// How much of the error the neighbour gets, in sixteenths.
    pub sixteenths: f32,
}

/// Where Floyd and Steinberg send a pixel's error.
pub(crate) const FLOYD_STEINBERG: [ErrorShare; 4] = [
    ErrorShare { right: 1, down: 0, sixteenths: 7.0 },
    ErrorShare { right: -1, down: 1, sixteenths: 3.0 },
    ErrorShare { right: 0, down: 1, sixteenths: 5.0 },
    ErrorShare { right: 1, down: 1, sixteenths: 1.0 },
];

/// The error that waits to be added to the pixels of the current row and the next.
struct PendingErrors {
    /// The errors for the current row, and then those for the next. Each row has a spare column at either end, to take
    /// what falls off the picture. So the pixel x is at the index x + 1.
    rows: [Vec<Vec3>; 2],
}

impl PendingErrors {
    /// Starts with no error, for a picture that is `width` pixels wide.
    fn new(width: usize) -> Self {
        let row = vec![Vec3::ZERO; width + 2];
        Self { rows: [row.clone(), row] }
    }

    /// Returns the error that has come to a pixel of the current row.
    fn at(&self, x: usize) -> Vec3 {
        self.rows[0][x + 1]
    }

    /// Passes a share of the error of a pixel of the current row to one of its neighbours.
    #[inline]
    fn pass_on(&mut self, x: usize, error: Vec3, share: &ErrorShare) {
        let column = (x + 1).wrapping_add_signed(share.right);
        self.rows[share.down][column] += error * (share.sixteenths / 16.0);
    }

    /// Makes the next row the current one. The finished row is cleared, and serves for the one after.
    fn move_down(&mut self) {
        self.rows.swap(0, 1);
        self.rows[1].fill(Vec3::ZERO);
    }
}

/// Floyd–Steinberg error diffusion of one row.
///
/// Rounding a pixel to an ink makes an error. That is not thrown away, but added to the neighbours that are still to
/// come, so any small area keeps its mean colour. With the `shares` of [`FLOYD_STEINBERG`], they get:
///
/// ```text
///    done    this    7/16
///    3/16    5/16    1/16
/// ```
///
/// R. W. Floyd and L. Steinberg, "An adaptive algorithm for spatial greyscale", Proceedings of the Society for
/// Information Display 17(2), 1976.
fn floyd_steinberg(
    inks: &Inks,
    shares: &[ErrorShare],
    errors: &mut PendingErrors,
    row: &mut [Vec3],
    mut on_step: impl FnMut(HalftoneStep),
) {
    for (x, color) in row.iter_mut().enumerate() {
        // Round the pixel, together with what its neighbours have passed to it.
        let added = errors.at(x);
        let wanted = inks.target(*color) + added;
        let ink = inks.nearest(wanted);
        *color = ink;

        // Pass its own error on. Without the clamp, a colour that no mixture of the inks can reach would pile up error
        // without end.
        let error = (wanted - ink).clamp(Vec3::NEG_ONE, Vec3::ONE);
        for share in shares {
            errors.pass_on(x, error, share);
        }

        on_step(HalftoneStep { x, added, ink });
    }
    errors.move_down();
}

/// A method of halftoning, with what it needs to keep from one row to the next.
enum Method {
    /// Plain rounding, which keeps nothing.
    Threshold,
    /// Ordered dither, with its matrix of thresholds.
    OrderedDither(DitherMatrix),
    /// Error diffusion, with the neighbours that get a share, and the error that is on its way to them.
    ErrorDiffusion { shares: &'static [ErrorShare], errors: PendingErrors },
}

/// Turns rows of colours into inks, from the top down.
pub(crate) struct Halftoner {
    inks: Inks,
    method: Method,
    /// The row that comes next.
    y: usize,
}

impl Halftoner {
    /// Makes a halftoner for rows of `width` pixels. `side` is the side of the dither matrix, if the method has one.
    pub fn new(inks: Inks, halftone: Halftone, side: usize, width: usize) -> Self {
        let method = match halftone {
            Halftone::Threshold => Method::Threshold,
            Halftone::Ordered => Method::OrderedDither(DitherMatrix::bayer(side)),
            Halftone::ClusteredDot => Method::OrderedDither(DitherMatrix::clustered_dot(side)),
            Halftone::FloydSteinberg => {
                Method::ErrorDiffusion { shares: &FLOYD_STEINBERG, errors: PendingErrors::new(width) }
            }
        };
        Self { inks, method, y: 0 }
    }

    /// Makes a halftoner for the simplest error diffusion, in which a pixel's whole error goes to the next in its row.
    #[cfg(any(feature = "window", test))]
    pub fn along_rows(inks: Inks, width: usize) -> Self {
        let shares = &[ErrorShare { right: 1, down: 0, sixteenths: 16.0 }];
        Self { inks, method: Method::ErrorDiffusion { shares, errors: PendingErrors::new(width) }, y: 0 }
    }

    /// Replaces the colours of the next row with inks.
    pub fn next_row(&mut self, row: &mut [Vec3]) {
        // Nobody is watching the steps, so the callback does nothing.
        self.next_row_observed(row, |_| {});
    }

    /// Does the work of [`Self::next_row`], and hands each pixel to `on_step`.
    pub fn next_row_observed(&mut self, row: &mut [Vec3], on_step: impl FnMut(HalftoneStep)) {
        match &mut self.method {
            Method::Threshold => threshold(&self.inks, row, on_step),
            Method::OrderedDither(matrix) => ordered_dither(&self.inks, matrix, self.y, row, on_step),
            Method::ErrorDiffusion { shares, errors } => floyd_steinberg(&self.inks, shares, errors, row, on_step),
        }
        self.y += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    /// Halftones a square of one colour, and returns its pixels.
    fn halftoned_square(inks: Inks, halftone: Halftone, side: usize, color: Vec3) -> Vec<Vec3> {
        let mut halftoner = Halftoner::new(inks, halftone, side, side);
        let mut pixels = vec![color; side * side];
        for row in pixels.chunks_mut(side) {
            halftoner.next_row(row);
        }
        pixels
    }

    #[test]
    fn a_pattern_of_n_by_n_gives_n_squared_plus_one_levels() {
        for halftone in [Halftone::Ordered, Halftone::ClusteredDot] {
            for n in [2, 3, 4, 8] {
                let mut white_counts = HashSet::new();
                for shade in 0..=255u8 {
                    let grey = Vec3::splat(f32::from(shade) / 255.0);
                    let pixels = halftoned_square(Inks::Greys(2), halftone, n, grey);
                    white_counts.insert(pixels.iter().filter(|&&ink| ink == Vec3::ONE).count());
                }
                assert_eq!(white_counts.len(), n * n + 1, "{halftone:?}");
            }
        }
    }

    #[test]
    fn a_third_diffused_along_one_row_is_010010() {
        let mut row = [Vec3::splat(1.0 / 3.0); 6];
        Halftoner::along_rows(Inks::Greys(2), row.len()).next_row(&mut row);
        assert_eq!(row.map(|ink| ink.x), [0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
    }

    #[test]
    fn floyd_steinberg_spreads_7_3_5_1() {
        // The middle pixel rounds to black. The one after it just cancels its share, and so makes no error of its own.
        let error = 0.25;
        let mut row = [0.0, error, -error * 7.0 / 16.0].map(Vec3::splat);
        let mut errors = PendingErrors::new(row.len());
        let mut added = Vec::new();
        floyd_steinberg(&Inks::Levels(2), &FLOYD_STEINBERG, &mut errors, &mut row, |step| added.push(step.added));

        let in_sixteenths = |share: Vec3| share.x / error * 16.0;
        assert_eq!(in_sixteenths(added[2]), 7.0);
        assert_eq!([0, 1, 2].map(|x| in_sixteenths(errors.at(x))), [3.0, 5.0, 1.0]);
    }

    #[test]
    fn floyd_steinberg_keeps_the_mean() {
        let color = Vec3::new(0.2, 0.5, 0.9);
        let pixels = halftoned_square(Inks::Levels(2), Halftone::FloydSteinberg, 64, color);
        let mean = pixels.iter().sum::<Vec3>() / pixels.len() as f32;
        assert!(mean.abs_diff_eq(color, 0.01), "{mean}");
    }
}
