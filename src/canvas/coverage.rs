//! Area sampling: anti-aliasing by how much of each pixel a shape covers.

use std::ops::Range;

/// Coverage is rounded to this many levels, so that a sum which is all but 0 or 1 is exactly that.
const LEVELS: f32 = 1024.0;

/// Adds up how much of each pixel in a row is covered by some thin level strips.
///
/// Adding a strip to each pixel under it would cost as much as the strip is long. So what is stored is how much more
/// each pixel is covered than the one before. A strip changes that only at its two ends, and one running sum at the
/// end gives the coverage. For a strip of height 1 from x = 1.25 to x = 4.5:
///
/// ```text
///   pixel        0      1      2      3      4      5
///   strip            |  =====|======|======|===   |
///   difference   0     0.75   0.25    0    −0.5   −0.5
///   coverage     0     0.75    1      1     0.5     0
/// ```
pub(super) struct RowCoverage {
    /// The columns that can be painted. Strips are cut off at their edges.
    columns: Range<i32>,
    /// How much more each pixel is covered than the one to its left, by its column.
    differences: Vec<f64>,
    /// The first column whose difference may not be 0.
    first_touched: usize,
    /// The last column whose difference may not be 0. It is less than the first while there are none.
    last_touched: usize,
}

impl RowCoverage {
    /// Makes a row in which nothing is covered yet, and of which these `columns` can be painted.
    pub fn new(columns: Range<i32>) -> Self {
        debug_assert!(columns.start >= 0);
        // A strip can end at the right edge of the last column, and an end touches two differences.
        let differences = vec![0.0; columns.end as usize + 2];
        Self { columns, differences, first_touched: usize::MAX, last_touched: 0 }
    }

    /// Covers the row from `left` to `right` with a strip, whose `height` is a fraction of the row's.
    pub fn add_strip(&mut self, left: f64, right: f64, height: f64) {
        // Cover everything from the left end on, and take back what lies past the right end.
        self.add_from(left, height);
        self.add_from(right, -height);
    }

    /// Adds `height` to everything that is to the right of `x`.
    fn add_from(&mut self, x: f64, height: f64) {
        // An end that is outside the columns moves to their edge, which leaves the coverage inside as it is.
        let x = x.max(self.columns.start.into()).min(self.columns.end.into());
        let column = x as usize;

        // The pixel that holds x gains only the part that is past x. The next one makes up the rest.
        self.differences[column] += height * (1.0 - x.fract());
        self.differences[column + 1] += height * x.fract();

        self.first_touched = self.first_touched.min(column);
        self.last_touched = self.last_touched.max(column + 1);
    }

    /// Hands `on_pixel` each column that may be covered, with its coverage, and leaves the row empty.
    pub fn drain(&mut self, mut on_pixel: impl FnMut(i32, f32)) {
        // The running sum of the differences is the coverage. If nothing was touched, the range is empty.
        let mut coverage = 0.0;
        for column in self.first_touched..self.last_touched + 1 {
            coverage += self.differences[column];
            self.differences[column] = 0.0;
            on_pixel(column as i32, (coverage * f64::from(LEVELS)).round() as f32 / LEVELS);
        }

        // Mark the row as untouched.
        self.first_touched = usize::MAX;
        self.last_touched = 0;
    }
}
