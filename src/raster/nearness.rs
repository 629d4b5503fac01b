//! The pipeline cut short, to draw only nearness, as a shadow map needs.

use super::bin::{self, Bins};
use super::buffer::BLOCKS;
use super::traverse::{self, TileWork};
use super::{DrawList, shade};
use crate::film::{self, BLOCK, Region, TILE, sample_centers};
use crate::shading::{Fragments, Needs};
use crate::simd::*;

pub(crate) fn draw_nearness(level: Level, draws: &DrawList, side: usize) -> Vec<f32> {
    let bands: Vec<Region> = (0..side).step_by(TILE).map(|y| Region::of([0, y], [side, TILE])).collect();
    let (bins, mut nearness) = (Bins::new(level, draws, &bands), vec![0.0; side * side]);
    film::for_each_tile(
        &mut nearness,
        side,
        TILE,
        |band| bins.nearest_first(band),
        |entries, mut tile| {
            let region = Region::of(tile.origin, tile.size());
            let entries = bin::touching(entries, region);
            if !entries.is_empty() {
                traverse::with_scratch(|scratch, _| {
                    let mut work = TileWork::new(level, draws, region, scratch);
                    work.draw_opaque_first(&entries, true);
                    dispatch!(level, simd => flatten_layers(simd, &mut work));
                    tile.rows.iter_mut().enumerate().for_each(|(y, row)| work.buffer.copy_row(y, row));
                });
            }
        },
    );
    nearness
}

/// A translucent fragment counts if it is at least half opaque.
#[simd]
fn flatten_layers<S: Simd>(simd: S, work: &mut TileWork) {
    let mut fragments = Fragments::new(simd);
    for index in 0..work.buffer.layered.len() {
        let block = work.buffer.layered[index];
        let centers = sample_centers(
            simd,
            work.region.x + (block % BLOCKS * BLOCK) as i32,
            work.region.y + (block / BLOCKS * BLOCK) as i32,
        );
        for depth in 0..work.buffer.layers[block].len() {
            let (layer, stored) = (work.buffer.layers[block][depth], floats(simd, work.buffer.nearness.block(block)));
            let (ids, nearness) = (ints(simd, &layer.ids), floats(simd, &layer.nearness));
            let mask = ids.simd_ge(0) & nearness.simd_gt(stored);
            let shaded = shade::shade(simd, work, (mask, ids), centers, &mut fragments, Needs::default());
            *work.buffer.nearness.block_mut(block) =
                *(mask & (shaded.coverage * shaded.opacity).simd_ge(0.5)).select(nearness, stored);
        }
    }
}
