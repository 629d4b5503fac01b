//! Taking a list of draws through the pipeline, in their order.
//!
//! A *group* is up to sixteen [meshlets](crate::accel::meshlet), or small patches, of one draw's mesh. It is *ordinary*
//! if its [`Merge`] comes to the plain z-buffer algorithm. The fragments of any other are kept in *layers*, a list for
//! each pixel, and tested afterwards. Pixels go in *blocks* of 4×4.

use super::depth_buffer::DepthBuffer;
use super::merge::{BlendFunction, Merge, blend};
use crate::film::{Block, Pixels, Region, TILE, Tile, for_each_tile};
use crate::frame::{Frame, Rgba};
use crate::raster::bin::{BinnedGroup, Bins, groups_touching};
use crate::raster::buffer::DepthMode;
use crate::raster::draw::DrawList;
use crate::raster::id::{SampleId, SampleIds};
use crate::raster::shade::{Fragments, Varyings, shade};
use crate::raster::traverse::{Faces, TileWork, with_empty_tile};
use crate::shading::Needs;
use crate::shading::texture::Rgbas;
use crate::simd::*;

/// Draws into a picture and its depth buffer. `merges` has one entry for each draw.
pub(crate) fn draw_in_order(level: Level, draws: &DrawList, merges: &[Merge], frame: &mut Frame, depth: &DepthBuffer) {
    debug_assert_eq!(merges.len(), draws.count as usize);
    // List the groups that touch each band, or row of tiles.
    let [width, height] = frame.size().map(|side| side as usize);
    let bands: Vec<Region> = (0..height).step_by(TILE).map(|top| Region::new([0, top], [width, TILE])).collect();
    let bins = Bins::new(level, draws, &bands);

    let draw_tile = |groups: &Vec<BinnedGroup>, mut tile: Tile<Rgba>| {
        let region = Region::new(tile.origin, tile.size());
        let groups = groups_touching(groups, region);
        if groups.is_empty() {
            return;
        }
        with_empty_tile(level, draws, region, |work| {
            // Lend the stored depths to the pipeline, and take them back afterwards.
            let mut stored = depth.tile_at(tile.origin[0], tile.origin[1]);
            std::mem::swap(&mut work.buffer.depth, &mut stored);
            draw_runs(work, &groups, merges, &mut tile);
            std::mem::swap(&mut work.buffer.depth, &mut stored);
        });
    };
    for_each_tile(frame.pixels_mut(), width, TILE, |band| bins.in_order(band), draw_tile);
}

/// Draws a tile's groups, and merges them into its pixels, one *run* at a time. Consecutive ordinary groups make one
/// run. Any other group is a run by itself.
fn draw_runs(work: &mut TileWork, groups: &[BinnedGroup], merges: &[Merge], tile: &mut Tile<Rgba>) {
    let region = work.region;
    let is_ordinary = |group: &BinnedGroup| merges[group.instance as usize].is_ordinary(region);
    for run in groups.chunk_by(|a, b| is_ordinary(a) && is_ordinary(b)) {
        if is_ordinary(&run[0]) {
            work.buffer.mode = DepthMode::ZBuffer;
            work.draw_groups(run, Faces::Drawn);
            dispatch!(work.level, simd => merge_nearest(simd, work, tile));
        } else {
            work.buffer.mode = DepthMode::OrderedLayers;
            work.draw_groups(run, Faces::Drawn);
            dispatch!(work.level, simd => merge_layers(simd, work, &merges[run[0].instance as usize], tile));
        }

        // No id refers to this run's meshlets any more. So empty the slots, which are the list that ids point into, and
        // forget the light that was found at those meshlets' vertices.
        work.slots.clear();
        work.vertex_lights.clear();
    }
}

/// Shades what has won the depth test, writes it over the picture, and empties the ids for the next run.
#[simd]
fn merge_nearest<S: Simd>(simd: S, work: &mut TileWork, tile: &mut Tile<Rgba>) {
    // A meshlet keeps a slot only if it may have left a fragment, so with no slots there is nothing to shade.
    if work.slots.is_empty() {
        return;
    }
    let mut varyings = Varyings::new(simd, Needs::NOTHING);
    for y in work.region.block_rows() {
        for x in work.region.block_columns() {
            let block = Block { x, y };
            let ids = work.buffer.ids_of(simd, block);
            let mask = ids.are_something();
            if mask.any_true() {
                *work.buffer.ids.block_mut(block.index()) = [SampleId::NOTHING.0; LANES];
                let fragments = Fragments { mask, ids, centers: work.region.sample_centers(simd, block) };
                let no_blending = None;
                merge_block(simd, work, block, fragments, no_blending, &mut varyings, tile);
            }
        }
    }
}

/// Tests, shades and blends each layer in turn, and empties the layers for the next run.
#[simd]
fn merge_layers<S: Simd>(simd: S, work: &mut TileWork, merge: &Merge, tile: &mut Tile<Rgba>) {
    let mut varyings = Varyings::new(simd, Needs::NOTHING);
    for used in 0..work.buffer.layers.used_blocks.len() {
        let block = Block::from_index(work.buffer.layers.used_blocks[used]);
        let centers = work.region.sample_centers(simd, block);
        let is_in_scissor = merge.is_in_scissor(simd, work.region, block);

        for index in 0..work.buffer.layers.of(block.index()).len() {
            // Layer k holds the k-th fragment that was drawn at each pixel. Test it against what the earlier ones left.
            let layer = work.buffer.layers.of(block.index())[index];
            let ids = SampleIds::load(simd, &layer.ids);
            let depth = floats(simd, &layer.depth);
            let stored = work.buffer.depth_of(simd, block);

            let mask = ids.are_something() & is_in_scissor & merge.test.passes(depth, stored);
            if merge.writes_depth {
                *work.buffer.depth.block_mut(block.index()) = *select(mask, depth, stored);
            }
            if mask.any_true() {
                merge_block(simd, work, block, Fragments { mask, ids, centers }, merge.blend, &mut varyings, tile);
            }
        }
    }
    work.buffer.layers.clear();
}

/// Shades some fragments, and writes them to the picture: blended with it if there is a `blend_function`, or else in
/// its place. The block's other pixels stay as they are. `varyings` is room to work in.
#[simd]
fn merge_block<S: Simd>(
    simd: S,
    work: &mut TileWork,
    block: Block,
    fragments: Fragments<S>,
    blend_function: Option<BlendFunction>,
    varyings: &mut Varyings<S>,
    tile: &mut Tile<Rgba>,
) {
    // The alpha of an OpenGL material comes out of shading as its coverage.
    let shaded = shade(simd, work, fragments, varyings);
    let mut source = Rgbas { color: shaded.color.saturate(), alpha: saturate(shaded.coverage) };

    let stored = tile.block(simd, block);
    if let Some(function) = blend_function {
        source = blend(function, source, stored.unpack());
    }
    tile.put_block(block, Pixels(select(fragments.mask, Pixels::pack(source).0, stored.0)));
}
