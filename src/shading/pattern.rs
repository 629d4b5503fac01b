//! Solid textures: colour as a function of a point in the object.

use super::texture::Footprint;
use crate::color::Gamma;
use crate::scene::Texture;
use crate::scene::material::Pattern;
use crate::simd::*;
use glam::{Vec2, Vec3};

#[derive(Clone)]
pub(super) struct Procedural {
    pattern: Pattern,
    colors: [Vec3; 2],
    turbulence: f32,
    constant: Vec2,
}

impl Procedural {
    pub fn new(texture: &Texture, gamma: Gamma) -> Self {
        let (colors, constant) =
            (texture.colors.map(|color| color.linear(gamma)), glam::DVec2::from(texture.constant).as_vec2());
        Self { pattern: texture.pattern, colors, turbulence: texture.turbulence as f32, constant }
    }

    #[simd]
    pub fn color<S: Simd>(&self, simd: S, mask: Mask<S>, footprint: &Footprint<S>, filtered: bool) -> Vec3s<S> {
        let (p, [right, down]) = (footprint.at, footprint.steps);
        let width = if filtered { right.abs() + down.abs() } else { Vec3s::zero(simd) };
        let blur = width.max_element();
        let weight = match self.pattern {
            Pattern::Checker => {
                (square_wave(p.x, width.x) * square_wave(p.y, width.y) * square_wave(p.z, width.z)).mul_add(-0.5, 0.5)
            }
            // (1 − cos πβ) / 2, with β = x.
            Pattern::Gradient => sin_turns(p.x.mul_add(0.5, 0.25)).mul_add(-0.5, 0.5),
            Pattern::Noise => saturate(fractal_noise(simd, p, blur, false).mul_add(0.8, 0.5)),
            Pattern::Wood => {
                // Rings round the y axis, each darkening slowly and ending sharply, with the grain drawn out along it.
                let wobble = fractal_noise(simd, p * Vec3::new(0.6, 0.08, 0.6), blur, false) * self.turbulence;
                let years = p.x.mul_add(p.x, p.z * p.z).sqrt() + wobble;
                let season = years - years.floor();
                let ring = smoothstep(season * 1.25) - smoothstep(season.mul_sub(5.0, 4.0));
                lerp(ring, splat(simd, 0.5), saturate(blur * 1.5))
            }
            Pattern::Marble => {
                // Perlin's marble: layers across x, bent by turbulence.
                let phase = fractal_noise(simd, p, blur, true).mul_add(1.5 * self.turbulence, p.x * 0.5);
                lerp(sin_turns(phase).abs().sqrt(), splat(simd, 0.76), saturate(blur * 2.0))
            }
            Pattern::Mandelbrot => escape_time(mask, Vec2s::zero(simd), Vec2s::new(p.x, p.y)),
            Pattern::Julia => escape_time(mask, Vec2s::new(p.x, p.y), Vec2s::splat(simd, self.constant)),
        };
        Vec3s::splat(simd, self.colors[1] - self.colors[0]).mul_add(weight, Vec3s::splat(simd, self.colors[0]))
    }
}

/// +1 where ⌊x⌋ is even and −1 where it is odd, averaged over `width`.
#[inline(always)]
fn square_wave<S: Simd>(x: F32s<S>, width: F32s<S>) -> F32s<S> {
    // A face that lies exactly between two cells would flicker with rounding; the nudge puts it inside one.
    let (x, half) = (x + 1.0 / 1024.0, (width * 0.5).max(1.0 / 4096.0));
    // The wave's integral is a triangle wave, so its mean is that one's difference.
    let x = (x * 0.5).round_ties_even().mul_add(-2.0, x);
    let (high, low) = (x + half, x - half);
    let rise = (high * 0.5).round_ties_even().mul_add(-2.0, high).abs()
        - (low * 0.5).round_ties_even().mul_add(-2.0, low).abs();
    // A box lets some aliasing through, so fade out as the wave nears the sampling limit.
    rise / (half + half) * smoothstep(width.mul_add(-1.5, 1.65))
}

/// Octaves of noise, without those that are finer than `blur`. If `creased`, of its absolute value: turbulence.
#[simd]
fn fractal_noise<S: Simd>(simd: S, p: Vec3s<S>, blur: F32s<S>, creased: bool) -> F32s<S> {
    let mut sum = splat(simd, 0.0);
    for octave in 0..5 {
        let frequency = (1 << octave) as f32;
        let value = noise(p * Vec3::splat(frequency) + Vec3::splat(17.3 * octave as f32));
        let (value, mean) = if creased { (value.abs(), 0.22) } else { (value, 0.0) };
        sum += lerp(splat(simd, mean), value, saturate(blur.mul_add(-2.0 * frequency, 2.0))) / frequency;
    }
    sum
}

/// Perlin's gradient noise, between about −1 and 1.
#[inline(always)]
fn noise<S: Simd>(p: Vec3s<S>) -> F32s<S> {
    let cell = Vec3s::new(p.x.floor(), p.y.floor(), p.z.floor());
    let (within, one) = (p - cell, splat(p.x.simd, 1.0));
    let fade = Vec3s::new(smoothstep(within.x), smoothstep(within.y), smoothstep(within.z));
    const PRIMES: [i32; 3] = [0x27d4_eb2d, 0x1656_67b1, 0x2c1b_3c6d];
    let seed = to_ints(cell.x) * PRIMES[0] + to_ints(cell.y) * PRIMES[1] + to_ints(cell.z) * PRIMES[2];
    let mut sum = splat(p.x.simd, 0.0);
    for corner in 0..8 {
        let [x, y, z] = [corner & 1, corner >> 1 & 1, corner >> 2];
        let hash = seed + (x * PRIMES[0] + y * PRIMES[1] + z * PRIMES[2]);
        let hash = (hash ^ (hash >> 15)) * 0x2c92_77b5;
        let hash = (hash ^ (hash >> 13)) * 0x297a_2d39;
        let gradient = Vec3s::new(to_floats(hash >> 24), to_floats((hash << 8) >> 24), to_floats((hash << 16) >> 24));
        let weight = if x == 0 { one - fade.x } else { fade.x }
            * if y == 0 { one - fade.y } else { fade.y }
            * if z == 0 { one - fade.z } else { fade.z };
        sum = gradient.dot(within + -Vec3::new(x as f32, y as f32, z as f32)).mul_add(weight, sum);
    }
    sum * (1.4 / 128.0)
}

/// Iterates z ← z² + c. Gives 0 inside the set, and outside it more the nearer to its edge.
#[inline(always)]
fn escape_time<S: Simd>(mask: Mask<S>, mut z: Vec2s<S>, c: Vec2s<S>) -> F32s<S> {
    const ROUNDS: usize = 96;
    let (mut inside, mut count) = (mask, splat(c.x.simd, 0.0));
    for _ in 0..ROUNDS {
        z = Vec2s::new(z.x * z.x - z.y * z.y + c.x, z.x * z.y * 2.0 + c.y).or(inside, z);
        count = inside.select(count + 1.0, count);
        inside &= z.dot(z).simd_lt(256.0);
        if !inside.any_true() {
            break;
        }
    }
    // How far past the limit the last step went gives the fraction of a round.
    let smooth = count + 2.0 - log2(log2(z.dot(z).max(2.0)));
    only(!inside, saturate(smooth / 32.0))
}
