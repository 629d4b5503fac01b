//! Sharing a picture among the cores. The tiles are the same for any number of threads, and so is the picture.
//!
//! A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd).

use super::block::{BLOCK, Block};
use super::tone::Pixels;
use crate::frame::Rgba;
use crate::simd::*;
use rayon::prelude::*;

/// A rectangle of a picture, for one thread to fill.
pub(crate) struct Tile<'a, T> {
    /// The place of its top left pixel in the picture.
    pub origin: [usize; 2],
    /// Its part of each row of the picture, from the top. There is at least one.
    pub rows: Vec<&'a mut [T]>,
}

impl<T> Tile<'_, T> {
    /// Its width and its height, in pixels.
    pub fn size(&self) -> [usize; 2] {
        [self.rows[0].len(), self.rows.len()]
    }

    /// Cuts off the lower half, and returns it. The upper half keeps a whole number of rows of blocks.
    pub fn split_off_lower_half(&mut self) -> Self {
        let middle = (self.rows.len() / 2).next_multiple_of(BLOCK);
        debug_assert!(middle < self.rows.len());
        Self { origin: [self.origin[0], self.origin[1] + middle], rows: self.rows.split_off(middle) }
    }
}

impl Tile<'_, Rgba> {
    /// Writes as much of a block of pixels as lies inside.
    #[inline(always)]
    pub fn put_block<S: Simd>(&mut self, block: Block, pixels: Pixels<S>) {
        let pixels = pixels.to_array();
        let new_rows = pixels.as_chunks::<BLOCK>().0;

        // Nearly every block lies wholly inside, and then each row is one store.
        if let Some(rows) = self.rows[block.y..].first_chunk_mut::<BLOCK>()
            && block.x + BLOCK <= rows[0].len()
        {
            for y in 0..BLOCK {
                rows[y][block.x..][..BLOCK].copy_from_slice(&new_rows[y]);
            }
        } else {
            self.put_cut_block(block, pixels);
        }
    }

    /// Writes a block that sticks out past the right or the bottom, a pixel at a time, for as far as the tile goes.
    #[cold]
    fn put_cut_block(&mut self, block: Block, pixels: [Rgba; LANES]) {
        for (row, new_row) in self.rows[block.y..].iter_mut().zip(pixels.chunks(BLOCK)) {
            for (pixel, new) in row[block.x..].iter_mut().zip(new_row) {
                *pixel = *new;
            }
        }
    }

    /// Reads a block of pixels. Those that lie outside are zero.
    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, block: Block) -> Pixels<S> {
        let mut pixels = [0; LANES];
        for (row, copy) in self.rows[block.y..].iter().zip(pixels.as_chunks_mut::<BLOCK>().0) {
            for (copy, pixel) in copy.iter_mut().zip(&row[block.x..]) {
                *copy = pixel.0 as i32;
            }
        }
        Pixels(ints(simd, &pixels))
    }
}

/// Cuts a picture of some width into square tiles of some side, and fills them on all cores.
///
/// A row of tiles is a *band*. `per_band` is called with the number of each, and then `per_tile` is called with the
/// result, for each tile in that band.
pub(crate) fn for_each_tile<T: Send, Shared: Sync>(
    pixels: &mut [T],
    width: usize,
    side: usize,
    per_band: impl Fn(usize) -> Shared + Sync,
    per_tile: impl Fn(&Shared, Tile<T>) + Sync,
) {
    // Tiles differ greatly in cost, so each is a job of its own.
    let bands = pixels.par_chunks_mut(width * side).with_max_len(1);
    bands.enumerate().for_each(|(band, pixels)| {
        let tiles = split_band(pixels, width, side, band * side);
        let shared = per_band(band);
        tiles.into_par_iter().with_max_len(1).for_each(|tile| per_tile(&shared, tile));
    });
}

/// Deals the pieces of each row of a band out to its tiles. `top` is the band's first row in the picture.
fn split_band<T>(pixels: &mut [T], width: usize, side: usize, top: usize) -> Vec<Tile<'_, T>> {
    let empty_tile = |left: usize| Tile { origin: [left, top], rows: Vec::with_capacity(side) };
    let mut tiles: Vec<Tile<T>> = (0..width).step_by(side).map(empty_tile).collect();
    for row in pixels.chunks_mut(width) {
        for (tile, piece) in tiles.iter_mut().zip(row.chunks_mut(side)) {
            tile.rows.push(piece);
        }
    }
    tiles
}
