//! Showing many shades with few: thresholds, ordered dither, clustered dots and error diffusion.

use super::models::Model;
use glam::Vec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Halftone {
    #[default]
    Threshold,
    Ordered,
    ClusteredDot,
    FloydSteinberg,
}

/// The colours that the output may use. All values are from 0 to 1.
pub(crate) enum Inks {
    /// So many even levels in each channel.
    Levels(u32),
    Greys(u32),
    Palette(Vec<Vec3>),
}

impl Inks {
    fn wanted(&self, color: Vec3) -> Vec3 {
        if matches!(self, Self::Greys(_)) { Vec3::splat(Model::Yiq.of_rgb(color).x) } else { color }
    }

    fn nearest(&self, color: Vec3) -> Vec3 {
        match self {
            Self::Levels(_) | Self::Greys(_) => {
                // A tie goes up, as in the textbooks.
                ((color / self.spacing() + 0.5).floor() * self.spacing()).clamp(Vec3::ZERO, Vec3::ONE)
            }
            Self::Palette(inks) => {
                let distance = |ink: &Vec3| ink.distance_squared(color);
                inks.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(color)
            }
        }
    }

    /// How far apart the inks are, which is how far a pattern must push a colour.
    fn spacing(&self) -> f32 {
        match self {
            Self::Levels(count) | Self::Greys(count) => 1.0 / (count - 1) as f32,
            Self::Palette(inks) => 1.0 / ((inks.len() as f32).cbrt() - 1.0).max(1.0),
        }
    }
}

/// The order in which the cells of an n×n pattern turn on, row by row.
pub(crate) fn pattern(halftone: Halftone, n: usize) -> Vec<usize> {
    // Bayer's matrix interleaves the bits of x ⊕ y and y, lowest first.
    let bayer = |x: usize, y: usize| (0..8).fold(0, |key, bit| key << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1);
    // A dark dot shrinks towards the centre as the shade lightens.
    let dot = |x: usize, y: usize| usize::MAX - (2 * x + 1).abs_diff(n).pow(2) - (2 * y + 1).abs_diff(n).pow(2);
    let mut cells: Vec<usize> = (0..n * n).collect();
    cells.sort_by_key(|i| if halftone == Halftone::Ordered { bayer(i % n, i / n) } else { dot(i % n, i / n) });
    let mut ranks = vec![0; n * n];
    for (rank, cell) in cells.into_iter().enumerate() {
        ranks[cell] = rank;
    }
    ranks
}

/// Where Floyd and Steinberg send a pixel's error: columns right, rows down, and sixteenths.
pub(crate) const DIFFUSION: [(isize, usize, f32); 4] = [(1, 0, 7.0), (-1, 1, 3.0), (0, 1, 5.0), (1, 1, 1.0)];

/// Turns rows of colours into inks, from the top down.
pub(crate) struct Halftoner {
    inks: Inks,
    halftone: Halftone,
    side: usize,
    ranks: Vec<usize>,
    /// The share of the error that goes to each neighbour.
    pub diffusion: Vec<(isize, usize, f32)>,
    /// The error owed to this row and the next, with a margin either side.
    errors: [Vec<Vec3>; 2],
    y: usize,
}

impl Halftoner {
    pub fn new(inks: Inks, halftone: Halftone, side: usize, width: usize) -> Self {
        let diffusion = DIFFUSION.map(|(dx, dy, sixteenths)| (dx, dy, sixteenths / 16.0)).to_vec();
        let errors = [vec![Vec3::ZERO; width + 2], vec![Vec3::ZERO; width + 2]];
        Self { inks, halftone, side, ranks: pattern(halftone, side), diffusion, errors, y: 0 }
    }

    pub fn next_row(&mut self, row: &mut [Vec3]) {
        row.iter_mut().enumerate().for_each(|(x, color)| *color = self.next_pixel(x, *color));
    }

    /// The pixels must come in order.
    pub fn next_pixel(&mut self, x: usize, color: Vec3) -> Vec3 {
        let wanted = self.inks.wanted(color) + self.push(x);
        let ink = self.inks.nearest(wanted);
        if self.halftone == Halftone::FloydSteinberg {
            // A colour that no mixture of the inks can reach would pile up error without end.
            let error = (wanted - ink).clamp(Vec3::NEG_ONE, Vec3::ONE);
            for &(dx, dy, share) in &self.diffusion {
                self.errors[dy][(x + 1).wrapping_add_signed(dx)] += error * share;
            }
        }
        if x + 3 == self.errors[0].len() {
            self.errors.swap(0, 1);
            self.errors[1].fill(Vec3::ZERO);
            self.y += 1;
        }
        ink
    }

    /// What is added to a pixel of the current row before it is rounded.
    pub fn push(&self, x: usize) -> Vec3 {
        match self.halftone {
            Halftone::Threshold => Vec3::ZERO,
            Halftone::Ordered | Halftone::ClusteredDot => {
                let rank = self.ranks[self.y % self.side * self.side + x % self.side];
                Vec3::splat((0.5 - (rank as f32 + 0.5) / self.ranks.len() as f32) * self.inks.spacing())
            }
            Halftone::FloydSteinberg => self.errors[0][x + 1],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    fn patch(mut halftoner: Halftoner, side: usize, color: Vec3) -> Vec<Vec3> {
        let mut pixels = vec![color; side * side];
        pixels.chunks_mut(side).for_each(|row| halftoner.next_row(row));
        pixels
    }

    #[test]
    fn a_pattern_of_n_by_n_gives_n_squared_plus_one_levels() {
        assert_eq!(pattern(Halftone::Ordered, 2), [0, 2, 3, 1]);
        assert_eq!(pattern(Halftone::Ordered, 4)[..8], [0, 8, 2, 10, 12, 4, 14, 6]);
        for halftone in [Halftone::Ordered, Halftone::ClusteredDot] {
            for n in [2, 3, 4, 8] {
                let lit = |shade: u32| {
                    let halftoner = Halftoner::new(Inks::Greys(2), halftone, n, n);
                    patch(halftoner, n, Vec3::splat(shade as f32 / 255.0)).iter().filter(|c| c.x == 1.0).count()
                };
                assert_eq!((0..=255).map(lit).collect::<HashSet<_>>().len(), n * n + 1);
            }
        }
    }

    #[test]
    fn a_third_diffused_along_one_row_is_010010() {
        let mut halftoner = Halftoner::new(Inks::Greys(2), Halftone::FloydSteinberg, 1, 6);
        halftoner.diffusion = vec![(1, 0, 1.0)];
        let mut row = [Vec3::splat(1.0 / 3.0); 6];
        halftoner.next_row(&mut row);
        assert_eq!(row.map(|c| c.x), [0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
    }

    #[test]
    fn floyd_steinberg_spreads_7_3_5_1_and_keeps_the_mean() {
        let mut halftoner = Halftoner::new(Inks::Levels(2), Halftone::FloydSteinberg, 1, 3);
        halftoner.next_row(&mut [Vec3::ZERO, Vec3::splat(0.25), Vec3::splat(-0.25 * 7.0 / 16.0)]);
        assert_eq!([0, 1, 2].map(|x| halftoner.push(x).x * 64.0), [3.0, 5.0, 1.0]);
        let color = Vec3::new(0.2, 0.5, 0.9);
        let pixels = patch(Halftoner::new(Inks::Levels(2), Halftone::FloydSteinberg, 1, 64), 64, color);
        assert!((pixels.iter().sum::<Vec3>() / 4096.0).abs_diff_eq(color, 0.01));
    }
}
