//! One tile of the film: an engine puts blocks of samples on it, and it resolves them into pixels.
//!
//! A *tile* is the square of the picture that one thread draws at a time, and an *engine* is the rasterizer or a ray
//! tracer. A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd). To *resolve* is to
//! filter the samples into pixels.

use super::block::{Block, Region, TILE};
use super::camera::CameraTransform;
use super::filter::PixelFilter;
use super::samples::{SampleBlock, SampleBuffer};
use super::settings::Film;
use super::tile::Tile;
use super::tone::Pixels;
use crate::frame::Rgba;
use crate::shading::light::Background;
use crate::shading::texture::Rgbas;
use crate::simd::*;
use glam::Vec4;
use std::cell::Cell;

thread_local!(
    /// It is kept from tile to tile, so it stays in the cache.
    static SAMPLE_BUFFER: Cell<Option<Box<SampleBuffer>>> = const { Cell::new(None) }
);

/// The pixels that a tile of film is resolved into.
pub(crate) enum Output<'a> {
    /// For a screen: tone-mapped and encoded, with eight bits for each channel.
    Encoded(Tile<'a, Rgba>),
    /// As numbers: exposed light, premultiplied by alpha, with no limit and no gamma.
    Linear(Tile<'a, Vec4>),
}

/// A kind of pixel that the film can give.
pub(crate) trait FilmPixel: Send + Sized {
    /// Wraps a tile of such pixels as the film's output.
    fn output(tile: Tile<'_, Self>) -> Output<'_>;
}

impl FilmPixel for Rgba {
    fn output(tile: Tile<'_, Self>) -> Output<'_> {
        Output::Encoded(tile)
    }
}

impl FilmPixel for Vec4 {
    fn output(tile: Tile<'_, Self>) -> Output<'_> {
        Output::Linear(tile)
    }
}

/// The samples of one tile, and the pixels that they will become.
pub(crate) struct FilmTile<'a> {
    film: Film,
    /// The samples that it needs.
    pub region: Region,
    samples: &'a mut SampleBuffer,
    output: Output<'a>,
    /// Each sample is a pixel for a screen, so blocks go straight to the output, and nothing is filtered.
    is_direct: bool,
    /// Every pixel has been written already.
    is_resolved: bool,
}

/// A block of samples in the form in which it is stored. Light that recurs from block to block is converted once.
#[derive(Clone, Copy)]
pub(crate) enum ExposedBlock<S: Simd> {
    /// Finished pixels, where each sample is a pixel.
    Pixels(Pixels<S>),
    /// Exposed light, which is still to be filtered.
    Samples(Rgbas<S>),
}

impl FilmTile<'_> {
    /// Lets `draw` put samples on a tile of film, and then resolves them into the pixels. `level` is the instruction
    /// set to do that with.
    pub fn fill<P: FilmPixel>(level: Level, film: &Film, pixels: Tile<P>, draw: impl FnOnce(&mut FilmTile)) {
        // Borrow the thread's buffer, or make one if it has none to spare.
        let mut samples = SAMPLE_BUFFER.take().unwrap_or_default();
        let region = film.region(pixels.origin, pixels.size());
        let output = P::output(pixels);

        // The grid is the number of samples along a side of a pixel, and the apron is the border that a filter or an
        // outline needs. With one sample to a pixel and no border, a screen's pixels have nothing to resolve.
        let is_direct = film.grid == 1 && film.apron() == 0 && matches!(output, Output::Encoded(_));
        let mut tile =
            FilmTile { film: *film, region, samples: &mut samples, output, is_direct, is_resolved: is_direct };

        draw(&mut tile);
        if !tile.is_resolved {
            dispatch!(level, simd => tile.resolve(simd));
        }
        SAMPLE_BUFFER.set(Some(samples));
    }

    /// Whether it uses the positions and the normals of the samples.
    pub fn wants_geometry(&self) -> bool {
        self.film.outline.is_some() || self.film.eye_dome.is_some()
    }

    /// Takes a block of samples.
    #[inline(always)]
    pub fn put<S: Simd>(&mut self, block: Block, samples: &SampleBlock<S>) {
        self.put_exposed(block, self.expose(block, samples.light));
        if self.wants_geometry() {
            self.samples.position.put_block(block, samples.position);
            self.samples.normal.put_block(block, samples.normal);
        }
    }

    /// Converts a block's light to the form in which it is stored, which is the same all along a row of blocks.
    /// With [`Self::put_exposed`], this does what [`Self::put`] does,
    /// for a film that wants no geometry.
    #[inline(always)]
    pub fn expose<S: Simd>(&self, block: Block, light: Rgbas<S>) -> ExposedBlock<S> {
        let exposed = self.expose_samples(light, self.region.sample_centers(light.alpha.simd, block).y);
        if self.is_direct {
            ExposedBlock::Pixels(self.film.tone.encode(exposed))
        } else {
            ExposedBlock::Samples(exposed)
        }
    }

    /// Stores a block that [`Self::expose`] has converted: as pixels in the output, or as samples for the filter.
    #[inline(always)]
    pub fn put_exposed<S: Simd>(&mut self, block: Block, exposed: ExposedBlock<S>) {
        match exposed {
            ExposedBlock::Pixels(pixels) => {
                if let Output::Encoded(tile) = &mut self.output {
                    tile.put_block(block, pixels);
                }
            }
            ExposedBlock::Samples(Rgbas { color, alpha }) => {
                self.samples.color.put_block(block, color);
                if self.film.tone.transparent {
                    self.samples.alpha.put_block(block, alpha);
                }
            }
        }
    }

    /// Multiplies light by the exposure. `y` is the samples' distance from the top of the picture.
    ///
    /// For a screen, each sample is brought into range before it is filtered. Otherwise one very bright sample would
    /// make its whole pixel white, and edges against a highlight would stay jagged.
    #[inline(always)]
    fn expose_samples<S: Simd>(&self, light: Rgbas<S>, y: F32s<S>) -> Rgbas<S> {
        match self.output {
            Output::Encoded(_) => self.film.light_for_screen(light, y),
            Output::Linear(_) => self.film.light_as_numbers(light, y),
        }
    }

    /// Writes the pixels of a tile that shows only the background's gradient. That is one colour along each row, so no
    /// samples are needed.
    #[simd]
    pub fn fill_with_gradient<S: Simd>(&mut self, simd: S, background: &Background, camera: &CameraTransform) {
        let ([_, top], [_, height]) = self.output.origin_and_size();
        for first_row in (0..height).step_by(LANES) {
            // Here the lanes are sixteen rows of pixels. The camera counts in samples, `grid` of them to a pixel.
            let pixel_centers = to_floats(lane_indices(simd) + (top + first_row) as i32) + 0.5;
            let y = pixel_centers * self.film.grid as f32;
            let light = self.expose_samples(background.at_height(camera.height_on_screen(y)), y);
            match &mut self.output {
                Output::Encoded(tile) => {
                    fill_rows(&mut tile.rows[first_row..], self.film.tone.encode(light).to_array())
                }
                Output::Linear(tile) => fill_rows(&mut tile.rows[first_row..], to_vec4s(&light)),
            }
        }
        self.is_resolved = true;
    }

    /// Shades and outlines the samples if that is wanted, and filters them into the pixels.
    #[simd]
    fn resolve<S: Simd>(&mut self, simd: S) {
        let Film { grid, filter, tone, outline, eye_dome, .. } = self.film;
        if let Some(eye_dome) = eye_dome {
            eye_dome.shade(simd, self.samples, self.region);
        }
        if let Some(outline) = outline {
            outline.draw(simd, self.samples, self.region);
        }

        // The samples include the apron, a border round the tile's own pixels, which the filter is told to allow for.
        let filter = PixelFilter::new(filter, grid, self.film.apron());
        let sample_columns = self.region.width as usize;
        let (_, [width, height]) = self.output.origin_and_size();
        let mut color_sums = [[0.0; TILE]; 3];
        let mut alpha_sums = [0.0; TILE];

        for y in 0..height {
            // Filter down the columns, which leaves one row of sums for this row of pixels.
            for (channel, sums) in self.samples.color.0.iter().zip(&mut color_sums) {
                filter.down_columns(simd, channel, y, sample_columns, sums);
            }
            if tone.transparent {
                filter.down_columns(simd, &self.samples.alpha, y, sample_columns, &mut alpha_sums);
            }

            // Filter along that row, and write sixteen pixels at a time.
            for x in (0..width).step_by(LANES) {
                let red = filter.along_row(simd, &color_sums[0], x);
                let green = filter.along_row(simd, &color_sums[1], x);
                let blue = filter.along_row(simd, &color_sums[2], x);
                let color = Vec3s::new(red, green, blue);
                let alpha = if tone.transparent { filter.along_row(simd, &alpha_sums, x) } else { splat(simd, 1.0) };
                match &mut self.output {
                    Output::Encoded(tile) => {
                        let pixels = tone.encode(Rgbas { color: color.saturate(), alpha });
                        copy_what_fits(&mut tile.rows[y][x..], pixels.to_array());
                    }
                    Output::Linear(tile) => copy_what_fits(&mut tile.rows[y][x..], to_vec4s(&Rgbas { color, alpha })),
                }
            }
        }
    }
}

impl Output<'_> {
    /// The place of the tile's top left pixel in the picture, and its width and height in pixels.
    fn origin_and_size(&self) -> ([usize; 2], [usize; 2]) {
        match self {
            Self::Encoded(tile) => (tile.origin, tile.size()),
            Self::Linear(tile) => (tile.origin, tile.size()),
        }
    }
}

/// The red, green, blue and alpha of each lane.
fn to_vec4s<S: Simd>(light: &Rgbas<S>) -> [Vec4; LANES] {
    std::array::from_fn(|lane| light.color.lane(lane).extend(light.alpha[lane]))
}

/// Fills each of the first sixteen rows with one of the pixels.
#[inline(always)]
fn fill_rows<P: Copy>(rows: &mut [&mut [P]], pixels: [P; LANES]) {
    for (row, pixel) in rows.iter_mut().zip(pixels) {
        row.fill(pixel);
    }
}

/// Writes sixteen pixels at the start of a row, or fewer if it ends sooner.
#[inline(always)]
fn copy_what_fits<P: Copy>(row: &mut [P], pixels: [P; LANES]) {
    for (stored, pixel) in row.iter_mut().zip(pixels) {
        *stored = pixel;
    }
}
