//! The one loop over a picture's tiles, and each engine's place in it.
//!
//! ```text
//! for each band, on any core:       what is there to draw in it?
//!     for each tile, on any core:   which of that touches the tile?
//!                                   engine ──samples──→ film ──→ pixels
//! ```
//!
//! A *tile* is a square of the picture, and a *band* is a row of tiles. A *block* is 4×4 samples. The rasterizer's work
//! comes in *groups* of up to sixteen [meshlets](crate::accel::meshlet), which are small patches of a mesh.

use crate::film::{
    Block, Film, FilmPixel, FilmTile, Region, SampleBlock, Tile, for_each_tile, lane_columns, lane_rows,
};
use crate::integrator::Integrator;
use crate::progress::Progress;
use crate::raster::{BinnedGroup, Bins, Rasterizer, TileWork, groups_touching};
use crate::reference::{self, LitScene, Primitives, Samples};
use crate::shading::texture::Rgbas;
use crate::simd::*;
use std::sync::Arc;

/// A tile with more groups of meshlets than this is shared between threads.
const CROWDED: usize = 128;
/// It is not split if it has no more rows of samples than this, or fewer rows of pixels than the next.
const FEWEST_SAMPLE_ROWS: i32 = 32;
const FEWEST_PIXEL_ROWS: usize = 8;

/// A way of finding the light at the samples of a picture.
pub(super) trait TileEngine: Sync {
    /// What there is to draw in some region.
    type Work: Send + Sync;

    /// The work of the band with some number.
    fn work_of_band(&self, band: usize) -> Self::Work;

    /// The part of some work that a smaller region needs.
    fn work_within(&self, work: &Self::Work, region: Region) -> Self::Work;

    /// Whether there is so much that other threads should help.
    fn is_heavy(&self, _work: &Self::Work) -> bool {
        false
    }

    /// Puts every sample of the tile's region on the film.
    fn draw_tile(&self, work: &Self::Work, film: &mut FilmTile);
}

/// The loop that has an engine draw every tile of a picture.
pub(super) struct TileLoop<'a> {
    /// The instruction set to draw with.
    pub level: Level,
    pub film: &'a Film,
    /// It advances by the pixels that are finished.
    pub progress: &'a Progress,
}

impl TileLoop<'_> {
    /// Fills a picture of some width, on all cores. If the work is cancelled, the tiles that have not begun are left as
    /// they are.
    pub fn run<P: FilmPixel>(&self, engine: &impl TileEngine, pixels: &mut [P], width: usize) {
        let per_band = |band| if self.progress.is_cancelled() { None } else { Some(engine.work_of_band(band)) };
        for_each_tile(pixels, width, self.film.tile_side(), per_band, |work, tile| {
            if let Some(work) = work {
                self.fill_tile(engine, work, tile);
            }
        });
    }

    /// Has the engine draw a tile. A tile with much work in it is halved first, so that other cores can help.
    /// `wider_work` is that of a region that holds the tile.
    fn fill_tile<P: FilmPixel, E: TileEngine>(&self, engine: &E, wider_work: &E::Work, mut tile: Tile<P>) {
        if self.progress.is_cancelled() {
            return;
        }
        let [width, height] = tile.size();
        let region = self.film.region(tile.origin, [width, height]);
        let work = engine.work_within(wider_work, region);

        let is_tall_enough = region.height > FEWEST_SAMPLE_ROWS && height >= FEWEST_PIXEL_ROWS;
        if engine.is_heavy(&work) && is_tall_enough {
            let lower = tile.split_off_lower_half();
            rayon::join(|| self.fill_tile(engine, &work, tile), || self.fill_tile(engine, &work, lower));
        } else {
            // The engine puts its samples on the film, which then filters them into the tile's pixels.
            FilmTile::fill(self.level, self.film, tile, |film| engine.draw_tile(&work, film));
            self.progress.advance(width * height);
        }
    }
}

/// The rasterizer, with its draws sorted into the bands of a picture.
pub(super) struct RasterEngine<'a, 'scene> {
    pub rasterizer: &'a Rasterizer<'scene>,
    /// The groups that touch each band.
    pub bins: Bins,
}

impl TileEngine for RasterEngine<'_, '_> {
    type Work = Vec<BinnedGroup>;

    fn work_of_band(&self, band: usize) -> Self::Work {
        self.bins.nearest_first(band)
    }

    fn work_within(&self, groups: &Self::Work, region: Region) -> Self::Work {
        groups_touching(groups, region)
    }

    fn is_heavy(&self, groups: &Self::Work) -> bool {
        groups.len() > CROWDED
    }

    fn draw_tile(&self, groups: &Self::Work, film: &mut FilmTile) {
        self.rasterizer.draw_tile(groups, film);
    }
}

/// The ray tracer. No ray can hit a line or a point, so the rasterizer draws those, and wireframes, over what is
/// traced.
pub(super) struct TraceEngine<'a, 'scene> {
    pub integrator: Integrator<'a>,
    pub lines_and_points: &'a RasterEngine<'a, 'scene>,
    pub progress: &'a Progress,
}

impl TileEngine for TraceEngine<'_, '_> {
    type Work = Vec<BinnedGroup>;

    fn work_of_band(&self, band: usize) -> Self::Work {
        self.lines_and_points.work_of_band(band)
    }

    fn work_within(&self, groups: &Self::Work, region: Region) -> Self::Work {
        self.lines_and_points.work_within(groups, region)
    }

    /// Traces a tile. If any lines or points may touch it, they are rasterized first, to be laid over each block.
    fn draw_tile(&self, groups: &Self::Work, film: &mut FilmTile) {
        let rasterizer = self.lines_and_points.rasterizer;
        if groups.is_empty() {
            dispatch!(rasterizer.level, simd => self.trace_tile(simd, None, film));
        } else {
            rasterizer.find_visible(groups, film.region, |visible| {
                dispatch!(rasterizer.level, simd => self.trace_tile(simd, Some(visible), film));
            });
        }
    }
}

impl TraceEngine<'_, '_> {
    /// Traces each block of a tile. Rays cannot hit lines and points, so those are laid over the result, from the
    /// rasterizer's tile if there is one.
    #[simd]
    fn trace_tile<S: Simd>(&self, simd: S, mut lines_and_points: Option<&mut TileWork>, film: &mut FilmTile) {
        let region = film.region;
        for y in region.block_rows() {
            // A traced tile can take long, so it does not wait for its end to give up.
            if self.progress.is_cancelled() {
                return;
            }
            for x in region.block_columns() {
                let block = Block { x, y };
                let mut samples: SampleBlock<S> = self.integrator.trace_block(region.sample_centers(simd, block));
                if let Some(visible) = &mut lines_and_points {
                    samples = self.lines_and_points.rasterizer.over_samples(simd, visible, block, &samples);
                }
                film.put(block, &samples);
            }
        }
    }
}

/// A [reference renderer](crate::reference): a plain, slow one, which the others are checked against. It draws each
/// band in one go, and the tiles only copy that to the film.
pub(super) struct ReferenceEngine<'a> {
    /// The instruction set to copy with.
    pub level: Level,
    pub scene: LitScene<'a>,
    /// With these it is the tracer, and without them the rasterizer.
    pub primitives: Option<&'a Primitives>,
    /// The samples of each band.
    pub bands: &'a [Region],
}

impl TileEngine for ReferenceEngine<'_> {
    type Work = Arc<Samples>;

    fn work_of_band(&self, band: usize) -> Self::Work {
        Arc::new(match self.primitives {
            Some(primitives) => reference::trace(&self.scene, primitives, self.bands[band]),
            None => reference::rasterize(&self.scene, self.bands[band]),
        })
    }

    fn work_within(&self, samples: &Self::Work, _: Region) -> Self::Work {
        samples.clone()
    }

    fn draw_tile(&self, samples: &Self::Work, film: &mut FilmTile) {
        dispatch!(self.level, simd => copy_to_film(simd, samples, film));
    }
}

/// Hands the samples of a reference renderer to the film, a block at a time, as the fast engines do.
#[simd]
fn copy_to_film<S: Simd>(simd: S, samples: &Samples, film: &mut FilmTile) {
    let region = film.region;
    for y in region.block_rows() {
        for x in region.block_columns() {
            // Each of the block's sixteen samples goes into one lane of a vector.
            let columns = lane_columns(simd) + (region.x + x as i32);
            let rows = lane_rows(simd) + (region.y + y as i32);
            let mut light = Rgbas::opaque(Vec3s::zero(simd));
            for lane in 0..LANES {
                let sample = samples.get(columns[lane], rows[lane]);
                [light.color.x[lane], light.color.y[lane], light.color.z[lane], light.alpha[lane]] = sample.to_array();
            }
            film.put(Block { x, y }, &SampleBlock::of_light(light));
        }
    }
}
