//! Drawing as OpenGL does: into a picture that is there already, with each primitive taking effect in its turn.
//!
//! Runs of ordinary draws, for which only the nearest surface matters, still go through the visibility buffer and
//! are shaded once. Any other draw is covered into layers, which are then tested and blended in order.

use super::DrawList;
use super::bin::{self, Bins};
use super::buffer::{BLOCKS, Depth, Samples, address, id};
use super::shade::shade;
use super::traverse::{self, TileWork};
use crate::film::{self, BLOCK, LANE_X, LANE_Y, Region, TILE, Tile, byte, sample_centers};
use crate::frame::{Frame, Rgba};
use crate::shading::{Fragments, Needs};
use crate::simd::*;
use std::sync::{Mutex, PoisonError};

/// When a fragment passes the depth test, by its depth against the stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessOrEqual,
    Greater,
    NotEqual,
    GreaterOrEqual,
    Always,
}

/// What a colour is multiplied by in blending. The source is the fragment, and the destination the stored pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
#[non_exhaustive]
pub enum Factor {
    Zero,
    One,
    SrcColor,
    OneMinusSrcColor,
    DstColor,
    OneMinusDstColor,
    SrcAlpha,
    OneMinusSrcAlpha,
    DstAlpha,
    OneMinusDstAlpha,
}

/// How one draw's fragments join the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Merge {
    pub test: Compare,
    pub writes_depth: bool,
    /// For the source and for the destination.
    pub blend: Option<[Factor; 2]>,
    /// Nothing outside this is touched.
    pub scissor: Region,
}

impl Merge {
    fn is_ordinary(&self, tile: Region) -> bool {
        let Region { x, y, width, height } = self.scissor;
        let covers =
            x <= tile.x && y <= tile.y && x + width >= tile.x + tile.width && y + height >= tile.y + tile.height;
        covers && self.test == Compare::Less && self.writes_depth && self.blend.is_none()
    }
}

/// A depth buffer that outlasts a draw. It is kept as tiles, so that the pipeline can borrow one without copying.
#[derive(Default)]
pub(crate) struct DepthBuffer {
    columns: usize,
    tiles: Vec<Mutex<Box<Samples<f32>>>>,
}

impl DepthBuffer {
    pub fn new([width, height]: [u32; 2]) -> Self {
        let (columns, rows) = ((width as usize).div_ceil(TILE), (height as usize).div_ceil(TILE));
        Self { columns, tiles: (0..columns * rows).map(|_| Mutex::new(Samples::filled(0.0))).collect() }
    }

    fn tile(&self, x: usize, y: usize) -> std::sync::MutexGuard<'_, Box<Samples<f32>>> {
        self.tiles[y / TILE * self.columns + x / TILE].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn nearness(&self, x: usize, y: usize) -> f32 {
        self.tile(x, y).0[address(x % TILE, y % TILE)]
    }

    /// Sends a part of the picture to the far plane.
    pub fn clear(&mut self, region: Region) {
        let [left, top, right, bottom] =
            [region.x, region.y, region.x + region.width, region.y + region.height].map(|c| c as usize);
        for (x, y) in (top / TILE..bottom.div_ceil(TILE))
            .flat_map(|y| (left / TILE..right.div_ceil(TILE)).map(move |x| (x * TILE, y * TILE)))
        {
            let (mut tile, columns, rows) =
                (self.tile(x, y), left.max(x) - x..right.min(x + TILE) - x, top.max(y) - y..bottom.min(y + TILE) - y);
            if columns.len() * rows.len() == TILE * TILE {
                tile.0.fill(0.0);
            } else {
                rows.for_each(|row| columns.clone().for_each(|column| tile.0[address(column, row)] = 0.0));
            }
        }
    }
}

/// `merges` has one entry for each draw.
pub(crate) fn draw(level: Level, draws: &DrawList, merges: &[Merge], frame: &mut Frame, depth: &DepthBuffer) {
    let [width, height] = frame.size().map(|side| side as usize);
    let bands: Vec<Region> = (0..height).step_by(TILE).map(|y| Region::of([0, y], [width, TILE])).collect();
    let bins = Bins::new(level, draws, &bands);
    film::for_each_tile(
        frame.pixels_mut(),
        width,
        TILE,
        |band| bins.in_order(band),
        |entries, mut tile| {
            let region = Region::of(tile.origin, tile.size());
            let entries = bin::touching(entries, region);
            if entries.is_empty() {
                return;
            }
            traverse::with_scratch(|scratch, _| {
                let (mut work, mut stored) =
                    (TileWork::new(level, draws, region, scratch), depth.tile(tile.origin[0], tile.origin[1]));
                std::mem::swap(&mut work.buffer.nearness, &mut stored);
                let ordinary = |entry: &bin::Entry| merges[entry.instance as usize].is_ordinary(region);
                for run in entries.chunk_by(|a, b| ordinary(a) && ordinary(b)) {
                    work.buffer.mode = if ordinary(&run[0]) { Depth::Nearest } else { Depth::Ordered };
                    work.draw_all(run, true);
                    dispatch!(level, simd => merge_tile(simd, &mut work, &merges[run[0].instance as usize], &mut tile));
                }
                std::mem::swap(&mut work.buffer.nearness, &mut stored);
            });
        },
    );
}

#[simd]
fn merge_tile<S: Simd>(simd: S, work: &mut TileWork, merge: &Merge, tile: &mut Tile<Rgba>) {
    let mut fragments = Fragments::new(simd);
    if work.buffer.mode == Depth::Nearest && !work.slots.is_empty() {
        for block in 0..(work.region.height as usize).div_ceil(BLOCK) * BLOCKS {
            let ids = ints(simd, &std::mem::replace(work.buffer.ids.block_mut(block), [id::NOTHING; LANES]));
            merge_block(simd, work, (block, ids.simd_ge(0), ids), None, &mut fragments, tile);
        }
    }
    for index in 0..work.buffer.layered.len() {
        let (block, scissor) = (work.buffer.layered[index], merge.scissor);
        let x = ints(simd, &LANE_X) + (work.region.x + (block % BLOCKS * BLOCK) as i32 - scissor.x);
        let y = ints(simd, &LANE_Y) + (work.region.y + (block / BLOCKS * BLOCK) as i32 - scissor.y);
        let inside = x.simd_ge(0) & x.simd_lt(scissor.width) & y.simd_ge(0) & y.simd_lt(scissor.height);
        for depth in 0..work.buffer.layers[block].len() {
            let (layer, stored) = (work.buffer.layers[block][depth], work.buffer.nearness.block_mut(block));
            let (ids, new, old) = (ints(simd, &layer.ids), floats(simd, &layer.nearness), floats(simd, stored));
            // The bits of a comparison's number say whether it passes less, equal and greater depth.
            let mut passes = first_lanes(simd, 0);
            for (bit, outcome) in [new.simd_gt(old), new.simd_eq(old), new.simd_lt(old)].into_iter().enumerate() {
                if merge.test as usize >> bit & 1 == 1 {
                    passes |= outcome;
                }
            }
            passes &= inside & ids.simd_ge(0);
            if merge.writes_depth {
                *stored = *passes.select(new, old);
            }
            merge_block(simd, work, (block, passes, ids), merge.blend, &mut fragments, tile);
        }
    }
    work.buffer.clear_layers();
    work.slots.clear();
    work.lights.clear();
}

#[simd]
fn merge_block<S: Simd>(
    simd: S,
    work: &mut TileWork,
    (block, mask, ids): (usize, Mask<S>, I32s<S>),
    blend: Option<[Factor; 2]>,
    fragments: &mut Fragments<S>,
    tile: &mut Tile<Rgba>,
) {
    let (x, y) = (block % BLOCKS * BLOCK, block / BLOCKS * BLOCK);
    if !mask.any_true() || x >= work.region.width as usize || y >= work.region.height as usize {
        return;
    }
    let shaded = shade(
        simd,
        work,
        (mask, ids),
        sample_centers(simd, work.region.x + x as i32, work.region.y + y as i32),
        fragments,
        Needs::default(),
    );
    let (color, stored) = (shaded.color.saturate(), tile.block(simd, x, y));
    let (source_alpha, stored_alpha, mut pixels) =
        (saturate(shaded.coverage), to_floats((stored >> 24) & 255) / 255.0, I32s::splat(simd, 0));
    for (shift, mut source) in [(16, color.x), (8, color.y), (0, color.z), (24, source_alpha)] {
        if let Some([for_source, for_stored]) = blend {
            let channels = [source, to_floats((stored >> shift) & 255) / 255.0, source_alpha, stored_alpha];
            source = saturate(source.mul_add(factor(for_source, channels), channels[1] * factor(for_stored, channels)));
        }
        pixels |= byte(source) << shift;
    }
    tile.put_block(x, y, mask.select(pixels, stored));
}

/// Of one channel of the source and of the destination, and their alphas.
#[inline(always)]
fn factor<S: Simd>(factor: Factor, channels: [F32s<S>; 4]) -> F32s<S> {
    // The factors come in pairs: something, and one less that.
    let base = (factor as usize / 2).checked_sub(1).map_or(splat(channels[0].simd, 0.0), |index| channels[index]);
    if factor as usize % 2 == 1 { -base + 1.0 } else { base }
}
