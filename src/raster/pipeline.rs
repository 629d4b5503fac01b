//! The stages put together, to draw the tiles of a picture.
//!
//! [`super`] lists the stages. A *tile* is the square of the picture that one thread draws at a time. A *block* is 4×4
//! samples, one in each of the sixteen *lanes* of a [vector](crate::simd). A *group* is up to sixteen
//! [meshlets](crate::accel::meshlet), which are small patches of a mesh. *Layers* are the lists of a sample's
//! transparent fragments, and [`Varyings`] is room for shading to work in.

use super::bin::BinnedGroup;
use super::buffer::{DepthMode, address};
use super::channel::overdraw;
use super::composite::composite;
use super::depth_map::flatten_layers;
use super::draw::DrawList;
use super::shade::{Fragments, Varyings, shade};
use super::sorted::SortedFaces;
use super::traverse::{Faces, TileWork, with_empty_tile};
use crate::film::{Block, CameraTransform, FilmTile, Region, SampleBlock, Tile};
use crate::scene::options::Channel;
use crate::shading::light::Background;
use crate::shading::texture::Rgbas;
use crate::shading::{FalseColor, Needs};
use crate::simd::*;
use std::hint::cold_path;

/// A depth that is behind every fragment, since the greater depth is the nearer.
const BEHIND_EVERYTHING: f32 = f32::MIN;

/// Everything that one picture takes.
pub(crate) struct Rasterizer<'a> {
    /// The instruction set to draw with.
    pub level: Level,
    pub draws: DrawList<'a>,
    pub camera: &'a CameraTransform,
    pub background: &'a Background,
    /// If there are any, they take the z-buffer's place for the opaque faces.
    pub sorted_faces: Option<SortedFaces>,
    /// What is shown in place of the light, if anything: depth, normals or the like.
    pub false_color: Option<FalseColor>,
    /// It draws the faces, if only in depth. So its lines need no test against another engine's samples, which are of
    /// the exact surfaces and would cut into the edges of their meshes.
    pub hides_own_lines: bool,
}

impl<'a> Rasterizer<'a> {
    /// Draws the groups that touch a tile, over the background.
    pub fn draw_tile(&self, groups: &[BinnedGroup], film: &mut FilmTile) {
        // With nothing over a plain gradient, the film can write its pixels straight away.
        if groups.is_empty() && self.background.environment.is_none() {
            dispatch!(self.level, simd => film.fill_with_gradient(simd, self.background, self.camera));
        } else {
            self.find_visible(groups, film.region, |work| {
                dispatch!(self.level, simd => self.shade_tile(simd, work, film));
            });
        }
    }

    /// Runs stages 3 to 5 for a region, and calls `then` with its visibility buffer filled.
    pub fn find_visible<R>(
        &self,
        groups: &[BinnedGroup],
        region: Region,
        then: impl FnOnce(&mut TileWork<'a, '_>) -> R,
    ) -> R {
        with_empty_tile(self.level, &self.draws, region, |work| {
            // If another method decides among the opaque faces, only their lines and points are left to draw.
            let mut opaque_faces = Faces::Drawn;
            if let Some(sorted_faces) = &self.sorted_faces {
                sorted_faces.fill(work);
                opaque_faces = Faces::Skipped;
            }
            // To count the fragments, all of them must be kept. In this mode they join the layers, and hide nothing.
            if self.shows_overdraw() {
                work.buffer.mode = DepthMode::SortedLayers;
            }
            work.draw_opaque_first(groups, opaque_faces);
            then(work)
        })
    }

    /// Writes the depth of the nearest surface at each sample of a tile, which has one sample for each pixel. It is 0
    /// where there is none. What is translucent counts if it is mostly opaque, as it does in a shadow map.
    pub fn draw_depths(&self, groups: &[BinnedGroup], mut tile: Tile<f32>) {
        self.find_visible(groups, Region::new(tile.origin, tile.size()), |work| {
            dispatch!(self.level, simd => flatten_layers(simd, work));
            for (y, row) in tile.rows.iter_mut().enumerate() {
                for (x, depth) in row.iter_mut().enumerate() {
                    *depth = work.buffer.depth.0[address(x, y)];
                }
            }
        });
    }

    fn shows_overdraw(&self) -> bool {
        self.false_color.is_some_and(|false_color| false_color.channel == Channel::Overdraw)
    }

    /// Runs stages 6 and 7 for every block of a tile.
    #[simd]
    fn shade_tile<S: Simd>(&self, simd: S, work: &mut TileWork, film: &mut FilmTile) {
        let region = work.region;

        // Say what must be interpolated besides what the materials need: everything for false colours, and positions
        // and normals for a film that draws outlines.
        let wanted = match self.false_color {
            Some(_) => Needs::ALL,
            None => Needs { geometry: film.wants_geometry(), ..Needs::NOTHING },
        };
        let mut varyings = Varyings::new(simd, wanted);

        // Most blocks show only opaque surfaces over the gradient, and take a short cut. They are those of a plain
        // picture that have no layers.
        let is_plain = self.background.environment.is_none() && self.false_color.is_none() && !film.wants_geometry();

        for y in region.block_rows() {
            // The gradient is the same all along a row of blocks, so it is exposed, or put in the film's form, only
            // once.
            let gradient = self.gradient_at(region.sample_centers(simd, Block { x: 0, y }));
            let exposed_gradient = film.expose(Block { x: 0, y }, gradient);

            for x in region.block_columns() {
                let block = Block { x, y };
                let ids = work.buffer.ids_of(simd, block);
                let mask = ids.are_something();

                if !is_plain || !work.buffer.layers.of(block.index()).is_empty() {
                    cold_path();
                    let samples = self.over_background(simd, work, block, &mut varyings);
                    film.put(block, &samples);
                } else if mask.any_true() {
                    let fragments = Fragments { mask, ids, centers: region.sample_centers(simd, block) };
                    let shaded = shade(simd, work, fragments, &mut varyings);
                    film.put_exposed(block, film.expose(block, select(mask, Rgbas::opaque(shaded.color), gradient)));
                } else {
                    film.put_exposed(block, exposed_gradient);
                }
            }
        }
    }

    /// The background's gradient, at some points of the screen.
    #[inline(always)]
    fn gradient_at<S: Simd>(&self, centers: Vec2s<S>) -> Rgbas<S> {
        self.background.at_height(self.camera.height_on_screen(centers.y))
    }

    /// The samples of one block in the general case: its layers, over its opaque surface, over the background. The view
    /// of overdraw counts the layers instead.
    #[inline(always)]
    pub(super) fn over_background<S: Simd>(
        &self,
        simd: S,
        work: &mut TileWork,
        block: Block,
        varyings: &mut Varyings<S>,
    ) -> SampleBlock<S> {
        let centers = work.region.sample_centers(simd, block);
        let mut background = self.gradient_at(centers);
        if self.shows_overdraw() {
            return SampleBlock::of_light(overdraw(simd, work.buffer.layers.of(block.index()), background));
        }

        // An environment map takes the gradient's place, and is looked up only where no opaque surface hides it.
        let is_uncovered = !work.buffer.ids_of(simd, block).are_something();
        if let Some(environment) = &self.background.environment
            && is_uncovered.any_true()
        {
            let direction = self.camera.ray_direction.at(centers).normalize();
            background.color = environment.radiance(simd, is_uncovered, direction);
        }

        let behind = SampleBlock::of_light(background);
        composite(simd, work, block, &behind, splat(simd, BEHIND_EVERYTHING), self.false_color.as_ref(), varyings)
    }

    /// Lays a block of what has been found visible over another engine's samples, wherever it is nearer.
    #[simd]
    pub fn over_samples<S: Simd>(
        &self,
        simd: S,
        work: &mut TileWork,
        block: Block,
        behind: &SampleBlock<S>,
    ) -> SampleBlock<S> {
        // Find how deep the other engine's surfaces are, unless the rasterizer's own faces have done the hiding.
        let mut behind_depth = splat(simd, BEHIND_EVERYTHING);
        if !self.hides_own_lines {
            behind_depth = select(behind.have_surface(), self.camera.depth_of(behind.position), behind_depth);
        }
        let wanted = if self.false_color.is_some() { Needs::ALL } else { Needs::GEOMETRY };
        composite(simd, work, block, behind, behind_depth, self.false_color.as_ref(), &mut Varyings::new(simd, wanted))
    }
}
