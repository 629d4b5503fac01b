//! Noise: a function of space that looks random, but is smooth and always the same.
//!
//! Ken Perlin, "An Image Synthesizer", SIGGRAPH 1985.
//!
//! An *octave* is one layer of noise, twice as fine and half as strong as the last. A *cell* is a unit cube between the
//! points of the integer lattice. The code works on sixteen points at once, one in each *lane* of a vector: see
//! [`crate::simd`].

use crate::simd::*;
use glam::Vec3;

/// How many octaves are summed.
const OCTAVES: u32 = 5;
/// Each octave is moved by this much more, so that their lattices, where the noise is zero, do not line up.
const OCTAVE_SHIFT: f32 = 17.3;
/// The mean of the absolute value of [`gradient_noise`].
const MEAN_ABSOLUTE_NOISE: f32 = 0.22;

/// What is summed for each octave.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Octaves {
    /// The noise itself, which gives soft clouds.
    Plain,
    /// Its absolute value, which has a crease wherever the noise is zero. The sum is Perlin's *turbulence*.
    Creased,
}

/// The sum of noise(2ᵏ·p) / 2ᵏ over some octaves. An octave that is finer than `blur` fades to its mean. `blur` is the
/// width that a sample covers, in the units of `p`.
#[simd]
pub(super) fn fractal_noise<S: Simd>(simd: S, p: Vec3s<S>, blur: F32s<S>, octaves: Octaves) -> F32s<S> {
    let mut sum = splat(simd, 0.0);
    for octave in 0..OCTAVES {
        let frequency = (1 << octave) as f32;
        let noise = gradient_noise(p * Vec3::splat(frequency) + Vec3::splat(OCTAVE_SHIFT * octave as f32));
        let (value, mean) = if octaves == Octaves::Creased { (noise.abs(), MEAN_ABSOLUTE_NOISE) } else { (noise, 0.0) };

        // The octave is whole while a sample covers at most half a cell, and gone when it covers a whole one.
        let sharpness = saturate(blur.mul_add(-2.0 * frequency, 2.0));
        sum += lerp(splat(simd, mean), value, sharpness) / frequency;
    }
    sum
}

/// Gradient noise, between about −1 and 1.
///
/// Each point of the integer lattice gets a random gradient, and so a ramp that is zero there. The noise is a smooth
/// blend of the ramps of the eight corners of the cell that `p` is in.
#[inline(always)]
fn gradient_noise<S: Simd>(p: Vec3s<S>) -> F32s<S> {
    /// Large odd numbers that mix a lattice point's three coordinates into one.
    const STRIDES: [i32; 3] = [0x27d4_eb2d, 0x1656_67b1, 0x2c1b_3c6d];
    /// The gradients' components run to 128, and the blend seldom reaches 1 / 1.4 of that.
    const SCALE: f32 = 1.4 / 128.0;

    // Find the cell, and the place within it. The weights are eased, so that the noise has no crease between cells.
    let cell = Vec3s::new(p.x.floor(), p.y.floor(), p.z.floor());
    let within = p - cell;
    let fade = Vec3s::new(smoothstep(within.x), smoothstep(within.y), smoothstep(within.z));
    let cell_seed = to_ints(cell.x) * STRIDES[0] + to_ints(cell.y) * STRIDES[1] + to_ints(cell.z) * STRIDES[2];

    // The three bits of a corner's number are its offsets along x, y and z. Its seed depends only on its lattice point,
    // so the cells that share it agree on its gradient.
    let mut sum = splat(p.x.simd, 0.0);
    for corner in 0..8 {
        let [x, y, z] = [corner & 1, corner >> 1 & 1, corner >> 2];
        let gradient = random_gradient(cell_seed + (x * STRIDES[0] + y * STRIDES[1] + z * STRIDES[2]));
        let ramp = gradient.dot(within - Vec3::new(x as f32, y as f32, z as f32));

        let weight_x = if x == 0 { one_minus(fade.x) } else { fade.x };
        let weight_y = if y == 0 { one_minus(fade.y) } else { fade.y };
        let weight_z = if z == 0 { one_minus(fade.z) } else { fade.z };
        sum = ramp.mul_add(weight_x * weight_y * weight_z, sum);
    }
    sum * SCALE
}

/// Scrambles a seed, and takes the three highest bytes of the result as signed components. Each runs from −128 to 127.
#[inline(always)]
fn random_gradient<S: Simd>(seed: I32s<S>) -> Vec3s<S> {
    // Each shift folds the high bits into the low ones, and each large odd factor spreads the low bits upwards again.
    let hash = (seed ^ (seed >> 15)) * 0x2c92_77b5;
    let hash = (hash ^ (hash >> 13)) * 0x297a_2d39;

    // Shifting a byte to the top and then down again extends its sign.
    Vec3s::new(to_floats(hash >> 24), to_floats((hash << 8) >> 24), to_floats((hash << 16) >> 24))
}
