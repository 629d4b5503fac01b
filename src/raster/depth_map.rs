//! The pipeline cut short, to draw only depth, as the pages of a shadow map need.
//!
//! The casters are culled once, on a vast screen that has the texels of the finest cascade. A page is then one tile.
//!
//! A [shadow map](crate::shading::light) is a picture of depths that is taken from a light, and the *casters* are what
//! shows in it. It comes in *cascades*, each with texels twice as large as the last, and those are cut into *pages* of
//! 128×128 texels. A [`PageWindow`] says which page is meant. The *root* is the whole map, in the finest texels. A
//! *group* is up to sixteen [meshlets](crate::accel::meshlet), which are small patches of a mesh.

use super::bin::{BinnedGroup, Bins};
use super::buffer::address;
use super::draw::DrawList;
use super::id::SampleIds;
use super::screen::SampleBox;
use super::shade::{Fragments, Varyings, shade};
use super::traverse::{Faces, TileWork, with_empty_tile};
use crate::film::{BLOCK, Block, Region, TILE};
use crate::shading::Needs;
use crate::shading::light::{PAGE_SIDE, PageWindow, ROOT_SIDE};
use crate::simd::*;
use std::sync::Arc;

/// A translucent fragment counts as opaque from this alpha up, and below it as not there.
const OPAQUE_ALPHA: f32 = 0.5;
/// On so vast a screen, rounding can move a group's box by some samples. It is widened by this many.
const BOX_SLACK: i32 = 64;

/// A page, as a region of its own screen.
const PAGE: Region = Region { x: 0, y: 0, width: PAGE_SIDE, height: PAGE_SIDE };
const _: () = assert!(PAGE_SIDE as usize == TILE);

/// Some of the groups of meshlets that a light sees.
pub(crate) struct CasterGroups {
    /// All that the light sees, with the nearest first.
    all: Arc<[BinnedGroup]>,
    /// The places of these among them.
    chosen: Arc<[u32]>,
}

impl CasterGroups {
    /// All the groups of some draws, whose screen is the root of a shadow map; or `None` if there are none.
    pub fn new(level: Level, draws: &DrawList) -> Option<Self> {
        // The whole root is binned as one row of tiles, whose number is 0.
        let root = Region { x: 0, y: 0, width: ROOT_SIDE, height: ROOT_SIDE };
        let all = Bins::new(level, draws, &[root]).nearest_first(0);
        if all.is_empty() {
            return None;
        }
        Some(Self { chosen: (0..all.len() as u32).collect(), all: all.into() })
    }

    /// Those of them that may show in a window, if there are any.
    pub fn within(&self, window: PageWindow) -> Option<Self> {
        let may_show = |&index: &u32| in_window(&self.all[index as usize], window).is_some();
        let chosen: Vec<u32> = self.chosen.iter().copied().filter(may_show).collect();
        if chosen.is_empty() {
            return None;
        }

        // A small scene in a large map keeps all its groups for many levels, which can then share one list.
        let chosen = if chosen.len() == self.chosen.len() { self.chosen.clone() } else { chosen.into() };
        Some(Self { all: self.all.clone(), chosen })
    }

    /// The number of the instance of each group.
    pub fn instances(&self) -> impl Iterator<Item = u32> {
        self.chosen.iter().map(|&index| self.all[index as usize].instance)
    }

    /// The depths of a page, row by row; or `None` if all are 0. The screen of `draws` is the page.
    pub fn draw(&self, level: Level, draws: &DrawList, window: PageWindow) -> Option<Vec<f32>> {
        let on_page = |&index: &u32| in_window(&self.all[index as usize], window);
        let groups: Vec<BinnedGroup> = self.chosen.iter().filter_map(on_page).collect();

        with_empty_tile(level, draws, PAGE, |work| {
            // Opaque casters go to the z-buffer, and translucent ones into lists that are merged with it below.
            work.draw_opaque_first(&groups, Faces::Drawn);
            // A meshlet keeps a slot only if it may have left a fragment, so with no slots the page is empty.
            if work.slots.is_empty() {
                return None;
            }
            dispatch!(level, simd => flatten_layers(simd, work));

            // The buffer is stored in blocks of 4×4, so a row is copied four depths at a time.
            let mut depths = Vec::with_capacity(TILE * TILE);
            for y in 0..TILE {
                for x in (0..TILE).step_by(BLOCK) {
                    depths.extend_from_slice(&work.buffer.depth.0[address(x, y)..][..BLOCK]);
                }
            }
            Some(depths)
        })
    }
}

/// A group of the root, with its box in the texels of a page; or `None` if it lies outside the page. The window's
/// corner is in the finest texels, and shifting by the cascade's number turns those into that cascade's.
fn in_window(group: &BinnedGroup, window: PageWindow) -> Option<BinnedGroup> {
    let SampleBox { left, top, right, bottom } = group.samples;
    let on_page = SampleBox {
        left: (left - BOX_SLACK - window.corner.x) >> window.cascade,
        top: (top - BOX_SLACK - window.corner.y) >> window.cascade,
        right: (right + BOX_SLACK - window.corner.x) >> window.cascade,
        bottom: (bottom + BOX_SLACK - window.corner.y) >> window.cascade,
    };
    Some(BinnedGroup { samples: on_page.within(PAGE)?, ..*group })
}

/// Shades the translucent fragments to learn their alpha, and gives the z-buffer those that are opaque enough. They are
/// in the buffer's *layers*: lists of fragments, for each block of 4×4 samples.
#[simd]
pub(super) fn flatten_layers<S: Simd>(simd: S, work: &mut TileWork) {
    let mut varyings = Varyings::new(simd, Needs::NOTHING);
    for used in 0..work.buffer.layers.used_blocks.len() {
        let block = work.buffer.layers.used_blocks[used];
        let centers = work.region.sample_centers(simd, Block::from_index(block));

        for index in 0..work.buffer.layers.of(block).len() {
            // A layer has up to one fragment for each sample. Only those in front of the z-buffer's matter.
            let layer = work.buffer.layers.of(block)[index];
            let ids = SampleIds::load(simd, &layer.ids);
            let depth = floats(simd, &layer.depth);
            let mask = ids.are_something() & depth.simd_gt(floats(simd, work.buffer.depth.block(block)));

            let shaded = shade(simd, work, Fragments { mask, ids, centers }, &mut varyings);
            work.buffer.depth_test(block, mask & shaded.alpha().simd_ge(OPAQUE_ALPHA), depth, ids);
        }
    }
}
