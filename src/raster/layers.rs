//! Lists of fragments for each sample, for surfaces that do not simply hide what is behind them.
//!
//! This is the idea of Loren Carpenter, "The A-buffer, an Antialiased Hidden Surface Method", SIGGRAPH 1984. Here the
//! sixteen lists of a block lie side by side, so that layer k holds the k-th fragment of each of its samples.
//!
//! A *fragment* is what one primitive leaves at one sample: a depth, which is greater when nearer, and an id. A *block*
//! is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd).

use super::id::SampleIds;
use crate::film::BLOCKS;
use crate::simd::*;

/// Of more transparent surfaces than this over one sample, the farthest are dropped.
const MAX_SORTED_LAYERS: usize = 128;

/// One fragment for each sample of a block, or the id of nothing where that sample's list has ended.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub depth: [f32; LANES],
    /// Each is a [`SampleId`](super::id::SampleId).
    pub ids: [i32; LANES],
}

/// The order in which a sample's fragments are kept.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LayerOrder {
    /// By depth, for compositing transparent surfaces.
    NearestFirst,
    /// In the order of their primitives, for OpenGL's blending.
    AsDrawn,
}

/// The layers of all the blocks of a tile.
pub(super) struct Layers {
    /// The layers of each block, by the block's index.
    by_block: Vec<Vec<Layer>>,
    /// The indices of the blocks that have any.
    pub used_blocks: Vec<usize>,
}

impl Default for Layers {
    fn default() -> Self {
        Self { by_block: vec![Vec::new(); BLOCKS * BLOCKS], used_blocks: Vec::new() }
    }
}

impl Layers {
    #[inline(always)]
    pub fn of(&self, block: usize) -> &[Layer] {
        &self.by_block[block]
    }

    pub fn clear(&mut self) {
        for block in self.used_blocks.drain(..) {
            self.by_block[block].clear();
        }
    }

    /// Adds a fragment to each of a block's lists, in its place. It is one step of an insertion sort, in sixteen lists
    /// at once. Lanes whose id is nothing add no fragment.
    #[simd]
    pub fn insert<S: Simd>(&mut self, simd: S, block: usize, depth: F32s<S>, ids: SampleIds<S>, order: LayerOrder) {
        let layers = &mut self.by_block[block];
        let mut carried_depth = depth;
        let mut carried = ids;

        // Where the fragment that is carried belongs before a layer's, the two change places.
        for layer in layers.iter_mut() {
            let stored_depth = floats(simd, &layer.depth);
            let stored = SampleIds::load(simd, &layer.ids);
            let is_earlier = carried.are_drawn_before(stored);
            let goes_before = if order == LayerOrder::AsDrawn {
                is_earlier
            } else {
                // Of two at the same depth, the later lies on top, as a decal would.
                let is_in_front =
                    carried_depth.simd_gt(stored_depth) | (carried_depth.simd_eq(stored_depth) & !is_earlier);
                carried.are_something() & (is_in_front | !stored.are_something())
            };
            layer.depth = *select(goes_before, carried_depth, stored_depth);
            layer.ids = *select(goes_before, carried, stored).0;
            carried_depth = select(goes_before, stored_depth, carried_depth);
            carried = select(goes_before, stored, carried);
        }

        // What is still carried at the end starts a new layer.
        let has_room = layers.len() < MAX_SORTED_LAYERS || order == LayerOrder::AsDrawn;
        if carried.are_something().any_true() && has_room {
            if layers.is_empty() {
                self.used_blocks.push(block);
            }
            layers.push(Layer { depth: *carried_depth, ids: *carried.0 });
        }
    }
}
