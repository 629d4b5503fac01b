//! Samples of light, before they are filtered into pixels.
//!
//! A *tile* is the square of the picture that one thread draws at a time, and an *engine* is the rasterizer or a ray
//! tracer. A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd).

use super::block::{BLOCK, Block, TILE};
use crate::shading::Shaded;
use crate::shading::texture::Rgbas;
use crate::simd::*;
use glam::Vec3;

/// Outlines go round the first surface whose alpha is above this.
const SOLID_ALPHA: f32 = 0.75;

/// What an engine finds at the samples of one block.
#[derive(Clone, Copy)]
pub(crate) struct SampleBlock<S: Simd> {
    /// The colour is premultiplied by the alpha.
    pub light: Rgbas<S>,
    /// The point, in the scene, of the first solid surface that is seen. It is NaN where there is no such surface.
    pub position: Vec3s<S>,
    /// The normal there. It is zero where there is no such surface, and for a point or a line that has none.
    pub normal: Vec3s<S>,
}

impl<S: Simd> SampleBlock<S> {
    /// Light that comes from no surface.
    #[inline(always)]
    pub fn of_light(light: Rgbas<S>) -> Self {
        let simd = light.alpha.simd;
        Self { light, position: Vec3s::splat(simd, Vec3::NAN), normal: Vec3s::zero(simd) }
    }

    /// The lanes in which a solid surface has been noted.
    #[inline(always)]
    pub fn have_surface(&self) -> Mask<S> {
        self.normal.dot(self.normal).simd_gt(0.0)
    }

    /// The lanes in which a surface is opaque enough to be outlined.
    #[inline(always)]
    pub fn are_solid(shaded: &Shaded<S>) -> Mask<S> {
        shaded.alpha().simd_gt(SOLID_ALPHA)
    }

    /// Notes the solid surface that is seen in the lanes of `mask`.
    #[inline(always)]
    pub fn set_surface(&mut self, mask: Mask<S>, position: Vec3s<S>, normal: Vec3s<S>) {
        self.position = select(mask, position, self.position);
        self.normal = select(mask, normal, self.normal);
    }
}

/// One number for each sample of a tile, row by row. Rows have slack, so that a vector may start anywhere in one.
pub(super) struct Channel(Box<[[f32; TILE + LANES]; TILE]>);

impl Default for Channel {
    fn default() -> Self {
        Self(bytemuck::zeroed_box())
    }
}

impl Channel {
    /// Writes a block's sixteen values, four to a row.
    #[inline(always)]
    pub fn put_block<S: Simd>(&mut self, block: Block, values: F32s<S>) {
        for (row, values) in values.as_chunks::<BLOCK>().0.iter().enumerate() {
            self.0[block.y + row][block.x..block.x + BLOCK].copy_from_slice(values);
        }
    }

    /// The sixteen samples from (x, y) rightwards.
    #[inline(always)]
    pub fn run<S: Simd>(&self, simd: S, x: usize, y: usize) -> F32s<S> {
        F32s::from_slice(simd, &self.0[y][x..x + LANES])
    }

    /// Writes the sixteen samples from (x, y) rightwards.
    #[inline(always)]
    pub fn put_run<S: Simd>(&mut self, x: usize, y: usize, values: F32s<S>) {
        values.store_slice(&mut self.0[y][x..x + LANES]);
    }
}

/// A channel for each of three components.
#[derive(Default)]
pub(super) struct VectorChannel(pub [Channel; 3]);

impl VectorChannel {
    #[inline(always)]
    pub fn put_block<S: Simd>(&mut self, block: Block, values: Vec3s<S>) {
        let [x, y, z] = &mut self.0;
        x.put_block(block, values.x);
        y.put_block(block, values.y);
        z.put_block(block, values.z);
    }

    #[inline(always)]
    pub fn run<S: Simd>(&self, simd: S, x: usize, y: usize) -> Vec3s<S> {
        Vec3s::new(self.0[0].run(simd, x, y), self.0[1].run(simd, x, y), self.0[2].run(simd, x, y))
    }

    #[inline(always)]
    pub fn put_run<S: Simd>(&mut self, x: usize, y: usize, values: Vec3s<S>) {
        self.0[0].put_run(x, y, values.x);
        self.0[1].put_run(x, y, values.y);
        self.0[2].put_run(x, y, values.z);
    }
}

/// The samples of a whole tile.
#[derive(Default)]
pub(super) struct SampleBuffer {
    /// It is premultiplied.
    pub color: VectorChannel,
    /// It is kept only if the background is transparent.
    pub alpha: Channel,
    /// These two are kept only for outlines and eye-dome lighting.
    pub position: VectorChannel,
    pub normal: VectorChannel,
}
