//! A tile's visibility buffer: for each sample, its nearness and the number of what is seen there.
//!
//! Samples are stored block by block, so that a block is one vector and one cache line.

use super::cull::Span;
use crate::film::{BLOCK, TILE};
use crate::simd::*;
use std::hint::select_unpredictable;

/// Blocks along a side of a tile.
pub(super) const BLOCKS: usize = TILE / BLOCK;

/// The bits of the number that is stored for a sample. Later primitives have higher numbers.
pub(super) mod id {
    /// The face is seen from behind.
    pub const BACK: i32 = 1;
    /// Two bits: 0 for the face itself, and otherwise 1 plus the corner at which a side of it starts.
    pub const EDGE_SHIFT: u32 = 1;
    /// Seven bits: the primitive in its cluster.
    pub const PRIMITIVE_SHIFT: u32 = 3;
    /// The rest: the cluster's slot in the tile.
    pub const SLOT_SHIFT: u32 = 10;
    pub const SLOTS: usize = 1 << 21;
    pub const NOTHING: i32 = -1;
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Samples<T>(pub [T; TILE * TILE]);

impl<T: Copy> Samples<T> {
    pub fn filled(value: T) -> Box<Self> {
        Box::new(Self([value; TILE * TILE]))
    }

    #[inline(always)]
    pub fn block(&self, block: usize) -> &[T; LANES] {
        &self.0.as_chunks().0[block % (BLOCKS * BLOCKS)]
    }

    #[inline(always)]
    pub fn block_mut(&mut self, block: usize) -> &mut [T; LANES] {
        &mut self.0.as_chunks_mut().0[block % (BLOCKS * BLOCKS)]
    }
}

pub(super) fn address(x: usize, y: usize) -> usize {
    (y / BLOCK * BLOCKS + x / BLOCK) * LANES + y % BLOCK * BLOCK + x % BLOCK
}

/// [`address`] is the sum of a part for x and a part for y.
#[inline(always)]
pub(super) fn column_address<S: Simd>(x: I32s<S>) -> I32s<S> {
    ((x & !3) << 2) | (x & 3)
}

#[inline(always)]
pub(super) fn row_address<S: Simd>(y: I32s<S>) -> I32s<S> {
    ((y & !3) << TILE.ilog2()) | ((y & 3) << 2)
}

/// What becomes of a fragment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Depth {
    /// The z-buffer: it replaces what is farther.
    Nearest,
    /// If it is nearer than the z-buffer, it joins the sample's layers, nearest first: Carpenter's A-buffer.
    Sorted,
    /// It joins the layers, in the order of drawing, and is tested later.
    Ordered,
}

/// One fragment for each sample of a block, or [`id::NOTHING`].
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub nearness: [f32; LANES],
    pub ids: [i32; LANES],
}

/// Of more transparent surfaces than this over one sample, the farthest are dropped.
const LAYERS: usize = 128;
const QUEUE: usize = 512;
const ADDRESS_BITS: u32 = 2 * TILE.ilog2();

pub(super) struct Buffer {
    pub mode: Depth,
    pub nearness: Box<Samples<f32>>,
    pub ids: Box<Samples<i32>>,
    /// For each block.
    pub layers: Vec<Vec<Layer>>,
    /// The blocks that have any.
    pub layered: Vec<usize>,
    /// Something has been drawn since this was last cleared.
    pub touched: bool,
    /// Single fragments of one cluster that await the depth test: address, with the low bits of the id above it.
    queue: ([i32; QUEUE + LANES], [f32; QUEUE + LANES]),
    queued: usize,
    /// The high bits of their ids.
    pub slot: i32,
}

impl Default for Buffer {
    fn default() -> Self {
        Self {
            mode: Depth::Nearest,
            nearness: Samples::filled(0.0),
            ids: Samples::filled(id::NOTHING),
            layers: vec![Vec::new(); BLOCKS * BLOCKS],
            layered: Vec::new(),
            touched: false,
            queue: ([0; _], [0.0; _]),
            queued: 0,
            slot: 0,
        }
    }
}

impl Buffer {
    /// Empties the first `height` rows.
    pub fn clear(&mut self, height: usize) {
        let samples = height.next_multiple_of(BLOCK) * TILE;
        self.nearness.0[..samples].fill(0.0);
        self.ids.0[..samples].fill(id::NOTHING);
        self.mode = Depth::Nearest;
        self.clear_layers();
    }

    pub fn clear_layers(&mut self) {
        self.layered.drain(..).for_each(|block| self.layers[block].clear());
    }

    pub fn copy_row(&self, y: usize, row: &mut [f32]) {
        row.iter_mut().enumerate().for_each(|(x, value)| *value = self.nearness.0[address(x, y) % (TILE * TILE)]);
    }

    /// Whether all of a span is already nearer than `nearness`. The first row of blocks with a gap ends the search,
    /// so this needs no pyramid: only a test that saves drawing a cluster reads much.
    #[inline(always)]
    pub fn hides<S: Simd>(&self, simd: S, span: Span, nearness: f32) -> bool {
        if self.mode == Depth::Ordered {
            return false;
        }
        let (left, right) = (span.left as usize / BLOCK, span.right as usize / BLOCK);
        for row in span.top as usize / BLOCK..span.bottom as usize / BLOCK + 1 {
            let mut farthest = splat(simd, f32::MAX);
            for block in row * BLOCKS + left..row * BLOCKS + right + 1 {
                farthest = farthest.min(floats(simd, self.nearness.block(block)));
            }
            if farthest.simd_le(nearness).any_true() {
                return false;
            }
        }
        true
    }

    /// Takes the fragments of one primitive in one block. `NEAREST` is whether that is the mode.
    #[inline(always)]
    pub fn put_block<S: Simd, const NEAREST: bool>(
        &mut self,
        block: usize,
        covered: Mask<S>,
        nearness: F32s<S>,
        ids: I32s<S>,
    ) {
        let (simd, stored) = (nearness.simd, self.nearness.block_mut(block));
        let nearer = covered & nearness.simd_gt(floats(simd, stored));
        if NEAREST {
            *stored = *nearer.select(nearness, floats(simd, stored));
            let stored = self.ids.block_mut(block);
            *stored = *nearer.select(ids, ints(simd, stored));
        } else if covered.any_true() {
            insert(simd, self, block, if self.mode == Depth::Ordered { covered } else { nearer }, nearness, ids);
        }
    }

    /// Takes one fragment from each of up to sixteen primitives. `low_ids` lack the slot.
    #[inline(always)]
    pub fn put_scattered<S: Simd>(
        &mut self,
        covered: Mask<S>,
        addresses: I32s<S>,
        nearness: F32s<S>,
        low_ids: I32s<S>,
    ) {
        let at = self.queued % QUEUE;
        (addresses | low_ids << ADDRESS_BITS).compress(covered).store_slice(&mut self.queue.0[at..at + LANES]);
        nearness.compress(covered).store_slice(&mut self.queue.1[at..at + LANES]);
        self.queued = at + covered.to_bitmask().count_ones() as usize;
        if self.queued >= QUEUE {
            self.flush(nearness.simd);
        }
    }

    /// Tests the queued fragments one by one, since several may fall on one sample.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S) {
        let count = std::mem::take(&mut self.queued);
        self.touched |= count > 0;
        if self.mode == Depth::Nearest { self.keep_nearest(count) } else { insert_queued(simd, self, count) }
    }

    fn keep_nearest(&mut self, count: usize) {
        let (stored, ids, slot) = (&mut self.nearness.0, &mut self.ids.0, self.slot);
        for (&packed, &nearness) in self.queue.0[..count].iter().zip(&self.queue.1) {
            let at = packed as usize % (TILE * TILE);
            ids[at] = select_unpredictable(nearness > stored[at], slot | packed >> ADDRESS_BITS, ids[at]);
            stored[at] = if nearness > stored[at] { nearness } else { stored[at] };
        }
    }
}

#[simd]
fn insert_queued<S: Simd>(simd: S, buffer: &mut Buffer, count: usize) {
    for i in 0..count {
        let (packed, nearness) = (buffer.queue.0[i], splat(simd, buffer.queue.1[i]));
        let (at, ids) = (packed as usize % (TILE * TILE), I32s::splat(simd, buffer.slot | packed >> ADDRESS_BITS));
        buffer.put_block::<S, false>(at / LANES, ints(simd, &LANE_INDEX).simd_eq((at % LANES) as i32), nearness, ids);
    }
}

/// One step of an insertion sort, in sixteen lists at once.
#[simd]
fn insert<S: Simd>(simd: S, buffer: &mut Buffer, block: usize, mask: Mask<S>, mut nearness: F32s<S>, ids: I32s<S>) {
    let (layers, mut ids) = (&mut buffer.layers[block], mask.select(ids, I32s::splat(simd, id::NOTHING)));
    for layer in layers.iter_mut() {
        let (old_nearness, old_ids) = (floats(simd, &layer.nearness), ints(simd, &layer.ids));
        let mut before = ids.cast_unsigned().simd_lt(old_ids.cast_unsigned());
        if buffer.mode == Depth::Sorted {
            // Of two at the same depth, the later lies on top, as a decal would.
            before = ids.simd_ge(0)
                & (old_ids.simd_lt(0) | nearness.simd_gt(old_nearness) | nearness.simd_eq(old_nearness) & !before);
        }
        (layer.nearness, layer.ids) = (*before.select(nearness, old_nearness), *before.select(ids, old_ids));
        (nearness, ids) = (before.select(old_nearness, nearness), before.select(old_ids, ids));
    }
    if ids.simd_ge(0).any_true() && (layers.len() < LAYERS || buffer.mode == Depth::Ordered) {
        buffer.layered.extend(layers.is_empty().then_some(block));
        layers.push(Layer { nearness: *nearness, ids: *ids });
    }
}
