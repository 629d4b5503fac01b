//! Rectangles of samples: the region that one thread draws, and the blocks of 4×4 that fill a vector.
//!
//! ```text
//!  0  1  2  3
//!  4  5  6  7      A block's samples go to the lanes row by row. A square is more often inside one triangle
//!  8  9 10 11      than a row of sixteen would be, and its rays and texels lie closer together.
//! 12 13 14 15
//! ```
//!
//! A *lane* is one of the sixteen places in a [vector](crate::simd). A *tile* is the square of the picture that one
//! thread draws at a time.

use crate::simd::*;

/// Samples along a side of a tile. A tile's buffers then fit a core's own cache.
pub(crate) const TILE: usize = 128;
/// Samples along a side of a block.
pub(crate) const BLOCK: usize = 4;
/// Blocks along a side of a tile.
pub(crate) const BLOCKS: usize = TILE / BLOCK;

/// The column of each lane's sample in its block.
#[inline(always)]
pub(crate) fn lane_columns<S: Simd>(simd: S) -> I32s<S> {
    ints(simd, &[0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3])
}

/// The row of each lane's sample in its block.
#[inline(always)]
pub(crate) fn lane_rows<S: Simd>(simd: S) -> I32s<S> {
    ints(simd, &[0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3])
}

/// A block, by the place of its top left sample in a [`Region`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    pub x: usize,
    pub y: usize,
}

impl Block {
    pub const FIRST: Self = Self { x: 0, y: 0 };

    /// Its number in the tile, whose blocks are numbered row by row.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.y / BLOCK * BLOCKS + self.x / BLOCK
    }

    /// The block with some [number](Self::index).
    #[inline(always)]
    pub fn from_index(index: usize) -> Self {
        Self { x: index % BLOCKS * BLOCK, y: index / BLOCKS * BLOCK }
    }
}

/// A rectangle of samples on the screen. (x, y) is its top left sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Region {
    pub fn new([x, y]: [usize; 2], [width, height]: [usize; 2]) -> Self {
        Self { x: x as i32, y: y as i32, width: width as i32, height: height as i32 }
    }

    /// The region of the one sample (x, y).
    pub fn of_sample(x: i32, y: i32) -> Self {
        Self { x, y, width: 1, height: 1 }
    }

    /// The first column to the right of it.
    #[inline(always)]
    pub fn right(self) -> i32 {
        self.x + self.width
    }

    /// The first row below it.
    #[inline(always)]
    pub fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub fn contains(self, other: Self) -> bool {
        self.x <= other.x && self.y <= other.y && self.right() >= other.right() && self.bottom() >= other.bottom()
    }

    /// The `y` of each row of its blocks.
    #[inline(always)]
    pub fn block_rows(self) -> impl Iterator<Item = usize> {
        (0..self.height as usize).step_by(BLOCK)
    }

    /// The `x` of each column of its blocks.
    #[inline(always)]
    pub fn block_columns(self) -> impl Iterator<Item = usize> {
        (0..self.width as usize).step_by(BLOCK)
    }

    /// Where the centres of a block's samples are on the screen.
    #[inline(always)]
    pub fn sample_centers<S: Simd>(self, simd: S, block: Block) -> Vec2s<S> {
        let left = (self.x + block.x as i32) as f32 + 0.5;
        let top = (self.y + block.y as i32) as f32 + 0.5;
        Vec2s::new(to_floats(lane_columns(simd)) + left, to_floats(lane_rows(simd)) + top)
    }
}
