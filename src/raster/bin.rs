//! Stage 2: for each *band*, or row of tiles, a list of the groups of meshlets that it must draw.
//!
//! Instances are binned in batches, on all cores. The batches depend only on the number of instances, so no thread
//! can change the order of a list.
//!
//! A *tile* is the square of the picture that one thread draws at a time. A [meshlet](crate::accel::meshlet) is a patch
//! of a mesh with at most 64 vertices, and a *group* is up to sixteen that lie close together. A *draw* is one instance
//! of a mesh, as the camera sees it.

use super::cull::cull_boxes;
use super::draw::{Draw, DrawList};
use super::screen::SampleBox;
use crate::film::Region;
use crate::simd::{LANES, Level, dispatch};
use rayon::prelude::*;
use std::ops::Range;

/// This many batches keep all the cores busy. Each has a list for every band, so more would only cost memory.
const MAX_BATCHES: u32 = 64;
/// Fewer instances than this are not worth handing to another thread.
const MIN_BATCH_SIZE: u32 = 128;

/// A group of meshlets of one instance, which culling has let through.
#[derive(Clone, Copy)]
pub(crate) struct BinnedGroup {
    /// The instance's number in the [`DrawList`].
    pub(super) instance: u32,
    /// The group's number in the instance's mesh.
    pub(super) group: u32,
    /// The samples of the screen that it might cover.
    pub(super) samples: SampleBox,
    /// Nothing in it is nearer than this. The greater depth is the nearer.
    pub(super) nearest_depth: f32,
    /// What is behind it may show through.
    pub(super) translucent: bool,
    /// The whole group is small enough for one *blob* to stand in for it: a patch of a few samples, which a rough draft
    /// draws in place of triangles.
    pub(super) is_blob: bool,
}

/// The groups of a whole picture, band by band.
pub(crate) struct Bins {
    batches: Vec<Batch>,
}

/// What some consecutive instances come to.
struct Batch {
    /// The groups that touch each band, by the band's number.
    by_band: Vec<Vec<BinnedGroup>>,
    /// The number of triangles in those groups, with each group counted once.
    triangle_count: u64,
}

impl Bins {
    /// Culls and bins all the draws. The bands are of one width, and in order from the top. `level` is the instruction
    /// set to use.
    pub fn new(level: Level, draws: &DrawList, bands: &[Region]) -> Self {
        let batch_size = draws.count.div_ceil(MAX_BATCHES).max(MIN_BATCH_SIZE);
        let bin_batch = |index: u32| {
            let first = index * batch_size;
            Batch::new(level, draws, first..draws.count.min(first + batch_size), bands)
        };
        Self { batches: (0..draws.count.div_ceil(batch_size)).into_par_iter().map(bin_batch).collect() }
    }

    /// The number of triangles in the groups that were not culled.
    pub fn triangle_count(&self) -> u64 {
        self.batches.iter().map(|batch| batch.triangle_count).sum()
    }

    /// A band's groups, in the order of the instances.
    pub fn in_order(&self, band: usize) -> Vec<BinnedGroup> {
        self.batches.iter().flat_map(|batch| &batch.by_band[band]).copied().collect()
    }

    /// A band's groups. What is opaque comes first, and within that what is near, since it hides the most.
    pub fn nearest_first(&self, band: usize) -> Vec<BinnedGroup> {
        let mut groups = self.in_order(band);
        groups.sort_by(|a, b| a.translucent.cmp(&b.translucent).then(b.nearest_depth.total_cmp(&a.nearest_depth)));
        groups
    }
}

impl Batch {
    /// Bins the instances with some numbers, but for those that the list leaves out.
    fn new(level: Level, draws: &DrawList, instances: Range<u32>, bands: &[Region]) -> Self {
        let mut batch = Self { by_band: vec![Vec::new(); bands.len()], triangle_count: 0 };
        for instance in instances {
            if let Some(draw) = (draws.get)(instance) {
                batch.add_instance(level, instance, &draw, draws.blob_size, bands);
            }
        }
        batch
    }

    /// Culls an instance's groups of meshlets against the screen, and lists each that is left under the bands that it
    /// touches. A group that is less than `blob_size` samples across is marked as a blob.
    fn add_instance(&mut self, level: Level, instance: u32, draw: &Draw, blob_size: f32, bands: &[Region]) {
        // The screen is all the bands together.
        let screen = Region { height: bands[bands.len() - 1].bottom() - bands[0].y, ..bands[0] };
        let translucent = draw.is_translucent();

        // The boxes of sixteen groups are culled at once, one in each lane of a vector. For each, the result has the
        // samples that it may cover, its nearest depth, and the length of its longer side on the screen.
        for (row, bounds) in draw.meshlets.group_bounds.iter().enumerate() {
            let culled = dispatch!(level, simd => cull_boxes(simd, draw, bounds, screen));
            for lane in culled.visible_lanes() {
                let group = row * LANES + lane;
                let binned = BinnedGroup {
                    instance,
                    group: group as u32,
                    samples: culled.samples(lane),
                    nearest_depth: culled.nearest_depth[lane],
                    translucent,
                    is_blob: culled.size[lane] < blob_size,
                };
                self.add_to_bands(binned, bands);
                self.triangle_count += draw.meshlets.groups[group].triangle_count as u64;
            }
        }
    }

    /// Lists a group under each band that shares a row of samples with its box. The bands are in order, so a binary
    /// search finds the first.
    fn add_to_bands(&mut self, group: BinnedGroup, bands: &[Region]) {
        let first_band = bands.partition_point(|band| band.bottom() <= group.samples.top);
        for (band, list) in bands[first_band..].iter().zip(&mut self.by_band[first_band..]) {
            if band.y > group.samples.bottom {
                break;
            }
            list.push(group);
        }
    }
}

/// Those of the groups that might cover a sample of the region, in the same order.
pub(crate) fn groups_touching(groups: &[BinnedGroup], region: Region) -> Vec<BinnedGroup> {
    groups.iter().filter(|group| group.samples.within(region).is_some()).copied().collect()
}
