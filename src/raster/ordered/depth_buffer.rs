//! A depth buffer for a whole picture.
//!
//! A *tile* is a square of [`TILE`] pixels on a side, which one thread draws at a time.

use crate::film::{Region, TILE};
use crate::raster::buffer::{PerSample, address};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// It is kept as tiles, so that the pipeline can borrow one without copying it.
#[derive(Default)]
pub(crate) struct DepthBuffer {
    /// The number of tiles in a row.
    columns: usize,
    /// The tiles, row by row. Each has a lock of its own, so threads do not wait for each other.
    tiles: Vec<Mutex<Box<PerSample<f32>>>>,
}

impl DepthBuffer {
    /// A buffer for a picture of some size, with every pixel on the far plane.
    pub fn new([width, height]: [u32; 2]) -> Self {
        let columns = (width as usize).div_ceil(TILE);
        let rows = (height as usize).div_ceil(TILE);
        Self { columns, tiles: (0..columns * rows).map(|_| Mutex::new(PerSample::filled(0.0))).collect() }
    }

    /// Locks the tile that holds a pixel. If a thread has panicked with it, its depths are taken as they are.
    pub(super) fn tile_at(&self, x: usize, y: usize) -> MutexGuard<'_, Box<PerSample<f32>>> {
        self.tiles[y / TILE * self.columns + x / TILE].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The depth of a pixel: 1 on the near plane, and 0 on the far one.
    pub fn depth(&self, x: usize, y: usize) -> f32 {
        self.tile_at(x, y).0[address(x % TILE, y % TILE)]
    }

    /// Sends a part of the picture to the far plane.
    pub fn clear(&mut self, region: Region) {
        let columns = region.x as usize..region.right() as usize;
        let rows = region.y as usize..region.bottom() as usize;
        for top in tile_starts(&rows) {
            for left in tile_starts(&columns) {
                clear_part(&mut self.tile_at(left, top), within_tile(&columns, left), within_tile(&rows, top));
            }
        }
    }
}

/// Along one axis, the first pixel of each tile that some pixels touch.
fn tile_starts(pixels: &Range<usize>) -> impl Iterator<Item = usize> + use<> {
    (pixels.start / TILE * TILE..pixels.end).step_by(TILE)
}

/// Those of some pixels that are in the tile that begins at `start`, counted from there.
fn within_tile(pixels: &Range<usize>, start: usize) -> Range<usize> {
    pixels.start.max(start) - start..pixels.end.min(start + TILE) - start
}

/// Sets a rectangle of a tile to the farthest depth, which is 0.
fn clear_part(tile: &mut PerSample<f32>, columns: Range<usize>, rows: Range<usize>) {
    // A whole tile is one run of memory. A part is not, since a tile is stored in blocks of 4×4.
    if columns.len() == TILE && rows.len() == TILE {
        tile.0.fill(0.0);
        return;
    }
    for y in rows {
        for x in columns.clone() {
            tile.0[address(x, y)] = 0.0;
        }
    }
}
