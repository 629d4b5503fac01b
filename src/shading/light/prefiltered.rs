//! An environment, blurred beforehand for every roughness.
//!
//! The light that a surface reflects is an integral, over all directions, of the environment times the BRDF. The *split
//! sum* takes it as a product of two: the mean of the environment under the BRDF's lobe, and the share of an even light
//! that the BRDF reflects. The first depends only on the lobe's axis and the roughness, and is kept here. The second is
//! the material's business. Lighting a point then takes two look-ups, however many lamps the environment has.
//!
//! Each *level* is an [octahedral](super::octahedral) map for one roughness. Its values lie on the corners of a grid's
//! cells, and so on the very edges of the square, which leaves no seam there.
//!
//! Brian Karis, "Real Shading in Unreal Engine 4", SIGGRAPH 2013 course "Physically Based Shading in Theory and
//! Practice".
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::clusters::{Cluster, ClusterTree};
use super::octahedral::{direction_from_square, solid_angle_per_area, square_from_direction, square_from_grid};
use super::surroundings::Surroundings;
use crate::scene::image::RadianceTexels;
use crate::simd::*;
use glam::{Vec2, Vec3};
use rayon::prelude::*;

/// The cells along a side of each blurred level. They are for the roughnesses 0.1, 0.2 and so on up to 1.
const BLURRED_CELLS: [usize; 10] = [192, 128, 96, 64, 48, 32, 32, 32, 32, 32];
/// The number of the level for a roughness of 1. Level 0 is the sharp one, for a mirror.
const LAST_LEVEL: i32 = BLURRED_CELLS.len() as i32;
/// The cells along a side of the sharp level, unless the environment is a large picture, which gets twice as many.
const SHARP_CELLS: usize = 512;
/// A picture is large if it has this many pixels.
const LARGE_PICTURE: usize = 2048 * 1024;
/// The clusters along a side of the finest level of the tree that the blurred levels are summed from.
const FINEST_CLUSTERS: usize = 256;
/// A blurred level is worked out in square blocks of this side, whose points fill the sixteen lanes.
const BLOCK: usize = 4;

/// All the levels of one environment.
pub(super) struct Prefiltered {
    /// The levels end to end, each row by row.
    texels: RadianceTexels,
    /// For each level, the index of its first texel.
    offsets: Table<i32>,
    /// For each level, its cells along a side. It has one more texel than that.
    cells: Table<i32>,
}

impl Prefiltered {
    /// Blurs some surroundings, on all cores.
    pub fn new(instruction_set: Level, surroundings: &Surroundings) -> Self {
        let sharp = Grid::sharp(instruction_set, surroundings);
        let tree = ClusterTree::new(sharp.clusters(instruction_set), FINEST_CLUSTERS);
        let blur = |(index, &cells): (usize, &usize)| {
            let roughness = (index + 1) as f32 / LAST_LEVEL as f32;
            Grid::blurred(instruction_set, &tree, roughness, cells)
        };
        let blurred: Vec<Grid> = BLURRED_CELLS.par_iter().enumerate().map(blur).collect();

        let mut all = Self { texels: RadianceTexels::default(), offsets: Table::default(), cells: Table::default() };
        for (index, grid) in std::iter::once(sharp).chain(blurred).enumerate() {
            all.offsets.0[index] = all.texels.len() as i32;
            all.cells.0[index] = grid.cells as i32;
            all.texels.extend(grid.values.into_par_iter());
        }
        all
    }

    /// The mean radiance under the lobe of some roughness, from 0 to 1, round some directions. It is blended from the
    /// two nearest levels.
    #[inline(always)]
    pub fn glossy<S: Simd>(&self, direction: Vec3s<S>, roughness: F32s<S>) -> Vec3s<S> {
        let place = square_from_direction(direction);
        let level = roughness * LAST_LEVEL as f32;
        let sharper = to_ints(level).min(LAST_LEVEL - 1);
        self.in_level(place, sharper).lerp(self.in_level(place, sharper + 1), level - to_floats(sharper))
    }

    /// The radiance of a white matte surface that has some normals: the irradiance over π. The last level holds it.
    #[inline(always)]
    pub fn diffuse<S: Simd>(&self, normal: Vec3s<S>) -> Vec3s<S> {
        self.in_level(square_from_direction(normal), splat_int(normal.x.simd, LAST_LEVEL))
    }

    /// Bilinear filtering in one level for each lane, at a place on the square.
    #[inline(always)]
    fn in_level<S: Simd>(&self, place: Vec2s<S>, level: I32s<S>) -> Vec3s<S> {
        // Find the cell that the place is in. One on the far edge counts as in the last cell.
        let cells = self.cells.lookup(level);
        let point = (place + Vec2::ONE) * (to_floats(cells) * 0.5);
        let column = to_ints(point.x).min(cells - 1);
        let row = to_ints(point.y).min(cells - 1);

        let first = self.offsets.lookup(level) + row * (cells + 1) + column;
        let in_next_row = first + cells + 1;
        let across = point.x - to_floats(column);
        let lower = self.texels.get(first).lerp(self.texels.get(first + 1), across);
        let upper = self.texels.get(in_next_row).lerp(self.texels.get(in_next_row + 1), across);
        lower.lerp(upper, point.y - to_floats(row))
    }
}

/// One level, at full precision.
struct Grid {
    /// The cells along a side.
    cells: usize,
    /// The radiance at each corner of the cells, row by row.
    values: Vec<Vec3>,
}

impl Grid {
    /// A grid that is black all over.
    fn black(cells: usize) -> Self {
        Self { cells, values: vec![Vec3::ZERO; (cells + 1) * (cells + 1)] }
    }

    /// The surroundings as they are.
    fn sharp(instruction_set: Level, surroundings: &Surroundings) -> Self {
        let pixels = surroundings.pixel_count();
        let cells = if pixels >= LARGE_PICTURE { 2 * SHARP_CELLS } else { SHARP_CELLS };

        // A picture that is finer than the grid is read several times for each point, so that no pixel is passed over.
        // A formula, which has no pixels, is read once.
        let readings_across = (2 * pixels).isqrt().div_ceil(cells).max(1);

        let mut grid = Self::black(cells);
        grid.values.par_chunks_mut(cells + 1).enumerate().for_each(|(row, values)| {
            dispatch!(instruction_set, simd => fill_sharp_row(simd, surroundings, readings_across, row, values));
        });
        grid
    }

    /// The mean under the lobe of some roughness, round the direction of each point.
    fn blurred(instruction_set: Level, tree: &ClusterTree, roughness: f32, cells: usize) -> Self {
        let mut grid = Self::black(cells);
        grid.values.par_chunks_mut(BLOCK * (cells + 1)).enumerate().for_each(|(band, values)| {
            let alpha = roughness * roughness;
            dispatch!(instruction_set, simd => fill_blurred_rows(simd, tree, alpha, cells, BLOCK * band, values));
        });
        grid
    }

    /// The finest clusters of this grid's light, row by row.
    fn clusters(&self, instruction_set: Level) -> Vec<Cluster> {
        let mut clusters = vec![Cluster::default(); FINEST_CLUSTERS * FINEST_CLUSTERS];
        clusters.par_chunks_mut(FINEST_CLUSTERS).enumerate().for_each(|(row, clusters)| {
            dispatch!(instruction_set, simd => self.fill_cluster_row(simd, row, clusters));
        });
        clusters
    }

    /// Works out one row of the finest clusters, sixteen at a time.
    #[simd]
    fn fill_cluster_row<S: Simd>(&self, simd: S, row: usize, clusters: &mut [Cluster]) {
        // The square is 2 across.
        let area = (2.0 / FINEST_CLUSTERS as f32).powi(2);
        for (first, run) in (0..).step_by(LANES).zip(clusters.chunks_mut(LANES)) {
            let middle = Vec2s::new(to_floats(lane_indices(simd) + first as i32) + 0.5, splat(simd, row as f32 + 0.5));
            let direction = direction_from_square(square_from_grid(middle, FINEST_CLUSTERS));
            let solid_angle = solid_angle_per_area(direction) * area;

            for (lane, cluster) in run.iter_mut().enumerate() {
                let flux = self.mean_in_cluster(first + lane, row) * solid_angle[lane];
                let middle = direction.lane(lane);
                *cluster = Cluster { middle, direction: middle, solid_angle: solid_angle[lane], flux };
            }
        }
    }

    /// The mean radiance of the cells that one of the finest clusters covers. A cell has the mean of its four corners.
    fn mean_in_cluster(&self, column: usize, row: usize) -> Vec3 {
        let span = self.cells / FINEST_CLUSTERS;
        let stride = self.cells + 1;
        let mut sum = Vec3::ZERO;
        for y in row * span..(row + 1) * span {
            for x in column * span..(column + 1) * span {
                let first = y * stride + x;
                sum += self.values[first] + self.values[first + 1];
                sum += self.values[first + stride] + self.values[first + stride + 1];
            }
        }
        sum / (4 * span * span) as f32
    }
}

/// Works out one row of the sharp level. Each point gets the mean of a square of readings, one cell across, round it.
#[simd]
fn fill_sharp_row<S: Simd>(
    simd: S,
    surroundings: &Surroundings,
    readings_across: usize,
    row: usize,
    values: &mut [Vec3],
) {
    let cells = values.len() - 1;
    let readings = readings_across * readings_across;
    let offset_of = |reading: usize| (reading as f32 + 0.5) / readings_across as f32 - 0.5;

    for (first, run) in (0..).step_by(LANES).zip(values.chunks_mut(LANES)) {
        let column = to_floats(lane_indices(simd) + first);
        let mut sum = Vec3s::zero(simd);
        for reading in 0..readings {
            // A reading that would be beyond the square is taken on its edge.
            let x = (column + offset_of(reading % readings_across)).max(0.0).min(cells as f32);
            let y = (row as f32 + offset_of(reading / readings_across)).clamp(0.0, cells as f32);
            let place = square_from_grid(Vec2s::new(x, splat(simd, y)), cells);
            sum = sum + surroundings.radiance(simd, direction_from_square(place));
        }
        for (lane, value) in run.iter_mut().enumerate() {
            *value = sum.lane(lane) / readings as f32;
        }
    }
}

/// Works out up to four rows of a blurred level, from `first_row` on. Their microfacets spread by `alpha`.
#[simd]
fn fill_blurred_rows<S: Simd>(
    simd: S,
    tree: &ClusterTree,
    alpha: f32,
    cells: usize,
    first_row: usize,
    values: &mut [Vec3],
) {
    let stride = cells + 1;
    let rows_in_block = to_floats(lane_indices(simd) >> BLOCK.ilog2());
    let columns_in_block = to_floats(lane_indices(simd) & (BLOCK as i32 - 1));
    let mut waiting = Vec::new();

    for first_column in (0..stride).step_by(BLOCK) {
        // The last block sticks out of the grid. Its spare lanes repeat the edge, and are not stored.
        let x = (columns_in_block + first_column as f32).min(cells as f32);
        let y = (rows_in_block + first_row as f32).min(cells as f32);
        let axis = direction_from_square(square_from_grid(Vec2s::new(x, y), cells));
        let mean = tree.mean_under_lobe(simd, axis, alpha, &mut waiting);

        for (row, row_values) in values.chunks_mut(stride).enumerate() {
            for (column, value) in row_values[first_column..].iter_mut().take(BLOCK).enumerate() {
                *value = mean.lane(row * BLOCK + column);
            }
        }
    }
}
