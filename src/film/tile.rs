//! Sharing a picture among the cores. The tiles are the same for any number of threads, and so is the picture.

use super::BLOCK;
use crate::frame::Rgba;
use crate::simd::*;
use rayon::prelude::*;

/// A rectangle of samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Region {
    pub fn of([x, y]: [usize; 2], [width, height]: [usize; 2]) -> Self {
        Self { x: x as i32, y: y as i32, width: width as i32, height: height as i32 }
    }
}

/// A rectangle of a picture, for one thread to fill.
pub(crate) struct Tile<'a, T> {
    /// Of its top left pixel.
    pub origin: [usize; 2],
    pub rows: Vec<&'a mut [T]>,
}

impl<T> Tile<'_, T> {
    pub fn size(&self) -> [usize; 2] {
        [self.rows[0].len(), self.rows.len()]
    }

    /// Cuts off the lower half, and returns it.
    pub fn split(&mut self) -> Self {
        let middle = (self.rows.len() / 2).next_multiple_of(BLOCK);
        Self { origin: [self.origin[0], self.origin[1] + middle], rows: self.rows.split_off(middle) }
    }
}

impl Tile<'_, Rgba> {
    /// Writes as much of a block as lies inside.
    #[inline(always)]
    pub fn put_block<S: Simd>(&mut self, x: usize, y: usize, block: I32s<S>) {
        for (row, values) in self.rows[y..].iter_mut().zip(block.as_chunks::<BLOCK>().0) {
            let values =
                [Rgba(values[0] as u32), Rgba(values[1] as u32), Rgba(values[2] as u32), Rgba(values[3] as u32)];
            match row[x..].first_chunk_mut() {
                Some(pixels) => *pixels = values,
                None => row[x..].iter_mut().zip(values).for_each(|(pixel, value)| *pixel = value),
            }
        }
    }

    /// Zero where the block lies outside.
    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, x: usize, y: usize) -> I32s<S> {
        let mut block = [0; LANES];
        for (row, values) in self.rows[y..].iter().zip(block.as_chunks_mut::<BLOCK>().0) {
            values.iter_mut().zip(&row[x..]).for_each(|(value, pixel)| *value = pixel.0 as i32);
        }
        ints(simd, &block)
    }
}

/// Calls `per_band` for each row of tiles, and `per_tile` with its result for each tile in that row.
pub(crate) fn for_each_tile<T: Send, B: Sync>(
    pixels: &mut [T],
    width: usize,
    side: usize,
    per_band: impl Fn(usize) -> B + Sync,
    per_tile: impl Fn(&B, Tile<T>) + Sync,
) {
    pixels.par_chunks_mut(width * side).with_max_len(1).enumerate().for_each(|(band, pixels)| {
        let empty = |x| Tile { origin: [x, band * side], rows: Vec::with_capacity(side) };
        let mut tiles: Vec<Tile<T>> = (0..width).step_by(side).map(empty).collect();
        for row in pixels.chunks_mut(width) {
            tiles.iter_mut().zip(row.chunks_mut(side)).for_each(|(tile, piece)| tile.rows.push(piece));
        }
        let shared = per_band(band);
        tiles.into_par_iter().with_max_len(1).for_each(|tile| per_tile(&shared, tile));
    });
}
