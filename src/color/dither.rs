//! Dither matrices, which say in what order the pixels of a small square turn on as a shade lightens.
//!
//! A pixel that is on for one shade is on for every lighter one, so an n×n matrix shows n² + 1 levels with two inks.

use std::cmp::Reverse;

/// Bayer's matrix of side 2, row by row. The second cell to turn on is diagonally opposite the first.
const BAYER_2: [[usize; 2]; 2] = [[0, 2], [3, 1]];

/// A square of cells that is tiled over the picture.
pub(super) struct DitherMatrix {
    /// The number of cells along each side.
    side: usize,
    /// The place of each cell in the order of turning on, row by row and counted from 0.
    ranks: Vec<usize>,
}

impl DitherMatrix {
    /// Makes Bayer's dispersed-dot matrix, which keeps the pixels that are on as far apart as they can be.
    ///
    /// From the matrix M of one side, that of twice the side is made in four blocks:
    ///
    /// ```text
    ///        the rule           side 2         side 4
    ///   | 4M      4M + 2 |     | 0  2 |    |  0   8   2  10 |
    ///   | 4M + 3  4M + 1 |     | 3  1 |    | 12   4  14   6 |
    ///                                      |  3  11   1   9 |
    ///                                      | 15   7  13   5 |
    /// ```
    ///
    /// A side that is not a power of two takes the corner of the next larger matrix, in the same order.
    ///
    /// B. E. Bayer, "An optimum method for two-level rendition of continuous-tone pictures", IEEE International
    /// Conference on Communications, 1973.
    pub fn bayer(side: usize) -> Self {
        Self::ranked_by(side, |x, y| bayer_entry(x, y, side.next_power_of_two()))
    }

    /// Makes a clustered-dot matrix, which imitates the halftone screen of a newspaper.
    ///
    /// The cells farthest from the centre turn on first, so one dark dot shrinks as the shade lightens. That is coarser
    /// than Bayer's matrix, but suits a printer that cannot make a lone pixel.
    pub fn clustered_dot(side: usize) -> Self {
        Self::ranked_by(side, |x, y| {
            // Measured in half cells, a cell's centre is at 2x + 1, and the matrix's centre is at `side`.
            let dx = (2 * x + 1).abs_diff(side);
            let dy = (2 * y + 1).abs_diff(side);
            Reverse(dx * dx + dy * dy)
        })
    }

    /// Makes the matrix whose cells turn on in the order of `key(x, y)`. Cells that tie go in reading order.
    fn ranked_by<Key: Ord>(side: usize, key: impl Fn(usize, usize) -> Key) -> Self {
        // List the cells in the order in which they turn on. The sort is stable, which settles the ties.
        let mut cells: Vec<usize> = (0..side * side).collect();
        cells.sort_by_key(|cell| key(cell % side, cell / side));

        // Invert that list, to find the place of each cell in it.
        let mut ranks = vec![0; side * side];
        for (rank, cell) in cells.into_iter().enumerate() {
            ranks[cell] = rank;
        }
        Self { side, ranks }
    }

    /// Returns the shade, between 0 and 1, at which a pixel of the picture turns on.
    #[inline]
    pub fn threshold(&self, x: usize, y: usize) -> f32 {
        let row = y % self.side;
        let column = x % self.side;
        let rank = self.ranks[row * self.side + column];

        // The n² thresholds lie in the middles of n² equal steps. So black turns no pixel on, and white turns on all.
        (rank as f32 + 0.5) / self.ranks.len() as f32
    }
}

/// Returns the entry at (x, y) of Bayer's matrix, whose side is a power of two.
fn bayer_entry(x: usize, y: usize, side: usize) -> usize {
    debug_assert!(side.is_power_of_two());
    if side == 1 {
        return 0;
    }

    // The entry is four times that of the half-sized matrix, plus 0, 2, 3 or 1 for the block that it is in.
    let half = side / 2;
    4 * bayer_entry(x % half, y % half, half) + BAYER_2[y / half][x / half]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bayers_matrices_are_the_published_ones() {
        assert_eq!(DitherMatrix::bayer(2).ranks, [0, 2, 3, 1]);
        assert_eq!(DitherMatrix::bayer(4).ranks, [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5]);
    }

    #[test]
    fn a_clustered_dot_loses_its_corners_then_its_sides_then_its_centre() {
        assert_eq!(DitherMatrix::clustered_dot(3).ranks, [0, 4, 1, 5, 8, 6, 2, 7, 3]);
    }
}
