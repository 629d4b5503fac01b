//! A tile's visibility buffer: for each sample, its depth and the number of what is seen there.
//!
//! Samples are stored in *blocks* of 4×4, so that a block fills the sixteen *lanes* of one vector, and one cache line.
//! Depth is reversed, as [`crate::film`] explains: the greater is the nearer, and an empty buffer holds 0.
//!
//! A *fragment* is what one primitive leaves at one sample: a depth and an id. Those of transparent surfaces are kept
//! in lists, the [`Layers`]. An id includes a *slot*, which says what [meshlet](crate::accel::meshlet), or small patch
//! of a mesh, the primitive is in.

use super::id::{SampleId, SampleIds};
use super::layers::{LayerOrder, Layers};
use super::screen::SampleBox;
use crate::film::{BLOCK, BLOCKS, Block, TILE};
use crate::simd::*;
use std::hint::{cold_path, select_unpredictable};

/// One value for each sample of a tile.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct PerSample<T>(pub [T; TILE * TILE]);

impl<T: Copy> PerSample<T> {
    pub fn filled(value: T) -> Box<Self> {
        Box::new(Self([value; TILE * TILE]))
    }

    /// The values of the block with this index. The remainder only spares a bounds check.
    #[inline(always)]
    pub fn block(&self, index: usize) -> &[T; LANES] {
        &self.0.as_chunks().0[index % (BLOCKS * BLOCKS)]
    }

    #[inline(always)]
    pub fn block_mut(&mut self, index: usize) -> &mut [T; LANES] {
        &mut self.0.as_chunks_mut().0[index % (BLOCKS * BLOCKS)]
    }
}

/// Where the sample (x, y) of a tile is stored: at its block, and then at its lane.
///
/// ```text
/// │ 13 … 9 │ 8 … 4 │ 3  2  │ 1  0  │
/// │ y / 4  │ x / 4 │ y % 4 │ x % 4 │
/// ```
pub(super) fn address(x: usize, y: usize) -> usize {
    Block { x, y }.index() * LANES + y % BLOCK * BLOCK + x % BLOCK
}

/// The bits that an [`address`] takes.
const ADDRESS_BITS: u32 = 2 * TILE.ilog2();
/// The low bits of x or y, which say where in its block a sample is.
const WITHIN_BLOCK: i32 = BLOCK as i32 - 1;

/// The bits of an [`address`] that come from x.
#[inline(always)]
pub(super) fn column_address<S: Simd>(x: I32s<S>) -> I32s<S> {
    ((x & !WITHIN_BLOCK) << BLOCK.ilog2()) | (x & WITHIN_BLOCK)
}

/// The bits of an [`address`] that come from y.
#[inline(always)]
pub(super) fn row_address<S: Simd>(y: I32s<S>) -> I32s<S> {
    ((y & !WITHIN_BLOCK) << TILE.ilog2()) | ((y & WITHIN_BLOCK) << BLOCK.ilog2())
}

/// What becomes of a fragment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum DepthMode {
    /// The z-buffer: it replaces what is farther.
    ZBuffer,
    /// If it is nearer than the z-buffer, it joins the sample's layers, nearest first.
    SortedLayers,
    /// It joins the layers in the order of drawing, and is tested later.
    OrderedLayers,
}

/// The queue is emptied when it has this many fragments.
const QUEUE_LENGTH: usize = 512;

/// Single fragments of one meshlet that await the depth test. There is room for one vector beyond the length.
struct FragmentQueue {
    /// A fragment's address, and above that its id without the slot.
    address_and_id: [i32; QUEUE_LENGTH + LANES],
    depth: [f32; QUEUE_LENGTH + LANES],
    /// How many fragments are waiting.
    count: usize,
}

/// The address of a queued fragment, and its id without the slot.
#[inline(always)]
fn unpack_fragment(address_and_id: i32) -> (usize, SampleId) {
    (address_and_id as usize % (TILE * TILE), SampleId(address_and_id >> ADDRESS_BITS))
}

/// What has been drawn in a tile so far.
pub(super) struct VisibilityBuffer {
    pub mode: DepthMode,
    /// The z-buffer: the depth of the nearest opaque fragment at each sample.
    pub depth: Box<PerSample<f32>>,
    /// The [`SampleId`] of that fragment.
    pub ids: Box<PerSample<i32>>,
    pub layers: Layers,
    /// The slot of the meshlet that is being drawn.
    pub slot: usize,
    /// That meshlet may have left a fragment.
    pub touched: bool,
    queue: FragmentQueue,
}

impl Default for VisibilityBuffer {
    fn default() -> Self {
        Self {
            mode: DepthMode::ZBuffer,
            depth: PerSample::filled(0.0),
            ids: PerSample::filled(SampleId::NOTHING.0),
            layers: Layers::default(),
            slot: 0,
            touched: false,
            queue: FragmentQueue { address_and_id: [0; _], depth: [0.0; _], count: 0 },
        }
    }
}

impl VisibilityBuffer {
    /// Empties the first `height` rows, rounded up to whole blocks, and all the layers. It goes back to the z-buffer
    /// mode.
    pub fn clear(&mut self, height: usize) {
        let samples = height.next_multiple_of(BLOCK) * TILE;
        self.depth.0[..samples].fill(0.0);
        self.ids.0[..samples].fill(SampleId::NOTHING.0);
        self.layers.clear();
        self.mode = DepthMode::ZBuffer;
    }

    #[inline(always)]
    pub fn ids_of<S: Simd>(&self, simd: S, block: Block) -> SampleIds<S> {
        SampleIds::load(simd, self.ids.block(block.index()))
    }

    #[inline(always)]
    pub fn depth_of<S: Simd>(&self, simd: S, block: Block) -> F32s<S> {
        floats(simd, self.depth.block(block.index()))
    }

    /// Occlusion culling: whether every sample of a box is already nearer than `depth`.
    ///
    /// The first row of blocks with a gap ends the search, so this needs no pyramid of depths. A test reads much only
    /// if it succeeds, and then it saves drawing a whole meshlet.
    #[inline(always)]
    pub fn hides<S: Simd>(&self, simd: S, samples: SampleBox, depth: f32) -> bool {
        // In this mode the depth test comes later, and may be one that lets the farther fragment pass.
        if self.mode == DepthMode::OrderedLayers {
            return false;
        }
        let first_column = samples.left as usize / BLOCK;
        let last_column = samples.right as usize / BLOCK;
        for row in samples.top as usize / BLOCK..samples.bottom as usize / BLOCK + 1 {
            let mut farthest = splat(simd, f32::MAX);
            for block in row * BLOCKS + first_column..row * BLOCKS + last_column + 1 {
                farthest = farthest.min(floats(simd, self.depth.block(block)));
            }
            if farthest.simd_le(depth).any_true() {
                return false;
            }
        }
        true
    }

    /// The z-buffer algorithm for the block with this index: each covered sample keeps the nearer of two fragments.
    #[inline(always)]
    pub fn depth_test<S: Simd>(&mut self, block: usize, covered: Mask<S>, depth: F32s<S>, ids: SampleIds<S>) {
        let simd = depth.simd;
        let stored_depth = floats(simd, self.depth.block(block));
        let stored_ids = SampleIds::load(simd, self.ids.block(block));

        let is_nearer = covered & depth.simd_gt(stored_depth);
        *self.depth.block_mut(block) = *select(is_nearer, depth, stored_depth);
        *self.ids.block_mut(block) = *select(is_nearer, ids, stored_ids).0;
    }

    /// Adds the covered fragments to the layers of the block with this index. It takes the place of
    /// [`Self::depth_test`] in the two modes that keep layers.
    #[inline(always)]
    pub fn add_to_layers<S: Simd>(&mut self, block: usize, covered: Mask<S>, depth: F32s<S>, ids: SampleIds<S>) {
        if !covered.any_true() {
            return;
        }
        // Sorted layers leave out what an opaque surface hides. Ordered ones keep everything, for a later test.
        let simd = depth.simd;
        let (kept, order) = if self.mode == DepthMode::OrderedLayers {
            (covered, LayerOrder::AsDrawn)
        } else {
            (covered & depth.simd_gt(floats(simd, self.depth.block(block))), LayerOrder::NearestFirst)
        };
        let ids = select(kept, ids, SampleIds::splat(simd, SampleId::NOTHING));
        self.layers.insert(simd, block, depth, ids, order);
    }

    /// Queues one fragment from each of up to sixteen primitives, at any addresses, for [`Self::flush`] to test. The
    /// ids lack the slot.
    #[inline(always)]
    pub fn enqueue<S: Simd>(&mut self, covered: Mask<S>, addresses: I32s<S>, depth: F32s<S>, ids: SampleIds<S>) {
        let queue = &mut self.queue;
        // The count is always below the length here. The remainder only spares bounds checks.
        let end = queue.count % QUEUE_LENGTH;

        // Compressing moves the covered lanes to the front. The others are written too, and later overwritten.
        let address_and_id = addresses | ids.0 << ADDRESS_BITS;
        address_and_id.compress(covered).store_slice(&mut queue.address_and_id[end..end + LANES]);
        depth.compress(covered).store_slice(&mut queue.depth[end..end + LANES]);
        queue.count = end + covered.to_bitmask().count_ones() as usize;

        if queue.count >= QUEUE_LENGTH {
            cold_path();
            self.flush(depth.simd);
        }
    }

    /// Tests the queued fragments. They go one by one, since several may fall on one sample.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S) {
        let count = std::mem::take(&mut self.queue.count);
        self.touched |= count > 0;
        if self.mode == DepthMode::ZBuffer {
            self.depth_test_queued(count);
        } else {
            self.add_queued_to_layers(simd, count);
        }
    }

    /// The z-buffer test, for the first `count` fragments in the queue. The greater depth is the nearer.
    fn depth_test_queued(&mut self, count: usize) {
        let depths = &mut self.depth.0;
        let ids = &mut self.ids.0;
        let slot = self.slot;
        for (&address_and_id, &depth) in self.queue.address_and_id[..count].iter().zip(&self.queue.depth) {
            let (at, id) = unpack_fragment(address_and_id);
            // The outcome is as good as random, so a branch here would be mispredicted half the time.
            ids[at] = select_unpredictable(depth > depths[at], id.in_slot(slot).0, ids[at]);
            depths[at] = if depth > depths[at] { depth } else { depths[at] };
        }
    }

    /// Adds the first `count` fragments in the queue to the layers. Each goes as a block in which only its own lane is
    /// covered.
    #[simd]
    fn add_queued_to_layers<S: Simd>(&mut self, simd: S, count: usize) {
        for index in 0..count {
            let (at, id) = unpack_fragment(self.queue.address_and_id[index]);
            let one_lane = lane_indices(simd).simd_eq((at % LANES) as i32);
            let depth = splat(simd, self.queue.depth[index]);
            self.add_to_layers(at / LANES, one_lane, depth, SampleIds::splat(simd, id.in_slot(self.slot)));
        }
    }
}
