//! Solid textures: colour as a function of a point in the object, as if that were carved from a block.
//!
//! Each pattern is a function that gives a weight from 0 to 1, by which two colours are mixed.
//!
//! A sample's *footprint* is the patch of a texture that it covers: a centre, and the steps `dx` and `dy` to the next
//! samples on the right and below. The code works on sixteen points at once, one in each *lane* of a vector: see
//! [`crate::simd`]. A `mask` picks the lanes that count.

use super::filter::{Footprint, distance_to_even};
use super::noise::{Octaves, fractal_noise};
use crate::color::Gamma;
use crate::scene::Texture;
use crate::scene::texture::{Filter, Pattern};
use crate::simd::*;
use glam::{DVec2, Vec2, Vec3};

/// A pattern with its settings, ready to be read.
#[derive(Clone)]
pub(super) struct SolidTexture {
    pattern: Pattern,
    /// The linear colours for the weights 0 and 1.
    colors: [Vec3; 2],
    /// How much noise disturbs wood and marble.
    turbulence: f32,
    /// A Julia set's c.
    constant: Vec2,
    /// Whether the pattern is averaged over a footprint. If not, it is read at the centre alone.
    is_filtered: bool,
}

impl SolidTexture {
    /// Takes the settings of a scene's texture, and decodes its two colours by `gamma`. Any filter but the
    /// nearest-neighbour one turns averaging on.
    pub fn new(texture: &Texture, gamma: Gamma) -> Self {
        Self {
            pattern: texture.pattern,
            colors: texture.colors.map(|color| color.linear(gamma)),
            turbulence: texture.turbulence as f32,
            constant: DVec2::from(texture.constant).as_vec2(),
            is_filtered: texture.filter != Filter::Nearest,
        }
    }

    /// The mean colour of the pattern over what each sample covers of it.
    #[simd]
    pub fn color<S: Simd>(&self, simd: S, mask: Mask<S>, footprint: &Footprint<S>) -> Vec3s<S> {
        // The size of a box round the footprint, along each axis and at its widest.
        let p = footprint.value;
        let width = if self.is_filtered { footprint.dx.abs() + footprint.dy.abs() } else { Vec3s::zero(simd) };
        let blur = width.max_element();

        let weight = match self.pattern {
            Pattern::Checker => checker(p, width),
            Pattern::Gradient => gradient(p),
            Pattern::Noise => clouds(p, blur),
            Pattern::Wood => wood(p, blur, self.turbulence),
            Pattern::Marble => marble(p, blur, self.turbulence),
            // Mandelbrot's set starts z at 0 and takes the point as c. A Julia set starts z at the point, and fixes c.
            Pattern::Mandelbrot => escape_time(mask, Vec2s::zero(simd), p.xy()),
            Pattern::Julia => escape_time(mask, p.xy(), Vec2s::splat(simd, self.constant)),
        };
        let [first, second] = self.colors;
        Vec3s::splat(simd, second - first).mul_add(weight, Vec3s::splat(simd, first))
    }
}

/// The solid checker: 0 where ⌊x⌋ + ⌊y⌋ + ⌊z⌋ is even, and 1 where it is odd.
///
/// It is a product of three square waves, so its mean over a box is the product of their means.
#[inline(always)]
fn checker<S: Simd>(p: Vec3s<S>, width: Vec3s<S>) -> F32s<S> {
    let product = square_wave(p.x, width.x) * square_wave(p.y, width.y) * square_wave(p.z, width.z);

    // Take +1 to 0, and −1 to 1.
    product.mul_add(-0.5, 0.5)
}

/// +1 where ⌊x⌋ is even and −1 where it is odd, averaged over an interval of the given width.
#[inline(always)]
fn square_wave<S: Simd>(x: F32s<S>, width: F32s<S>) -> F32s<S> {
    /// A face that lies exactly between two cells would flicker with rounding. This puts it inside one.
    const NUDGE: f32 = 1.0 / 1024.0;
    /// Keeps an interval of no width from dividing by zero. It is too small to reach back across the nudge.
    const LEAST_HALF_WIDTH: f32 = NUDGE / 4.0;
    /// The wave has faded to nothing at this width, and begins to fade 1 / `FADE_RATE` before that.
    const FADED_WIDTH: f32 = 1.1;
    /// How fast it fades, for each unit of width.
    const FADE_RATE: f32 = 1.5;

    // Come back to within one period of zero, where a narrow interval keeps its digits.
    let x = x + NUDGE;
    let x = (x * 0.5).round_ties_even().mul_add(-2.0, x);

    // The wave's integral is a triangle wave, so its mean is that one's rise over the interval.
    let half_width = (width * 0.5).max(LEAST_HALF_WIDTH);
    let mean = (distance_to_even(x + half_width) - distance_to_even(x - half_width)) / (half_width + half_width);

    // A box filter lets some aliasing through, so fade out as the cells shrink to the size of a sample.
    mean * smoothstep(width.mul_add(-FADE_RATE, FADED_WIDTH * FADE_RATE))
}

/// (1 − cos πx) / 2, which swings smoothly between 0 and 1 along x.
#[inline(always)]
fn gradient<S: Simd>(p: Vec3s<S>) -> F32s<S> {
    // πx is x/2 turns, and a sine that is a quarter of a turn ahead is the cosine.
    let cosine = sin_turns(p.x.mul_add(0.5, 0.25));
    cosine.mul_add(-0.5, 0.5)
}

/// Fractal noise, moved from round 0 to round ½. `blur` is the width of a sample, here and below.
#[inline(always)]
fn clouds<S: Simd>(p: Vec3s<S>, blur: F32s<S>) -> F32s<S> {
    /// The noise is scaled by this, so that little of it is cut off at 0 and 1.
    const CONTRAST: f32 = 0.8;
    saturate(fractal_noise(blur.simd, p, blur, Octaves::Plain).mul_add(CONTRAST, 0.5))
}

/// Growth rings round the y axis, one for each unit of distance, which noise pushes in and out.
#[inline(always)]
fn wood<S: Simd>(p: Vec3s<S>, blur: F32s<S>, turbulence: f32) -> F32s<S> {
    /// The noise changes slowly along the trunk, which draws the grain out.
    const GRAIN: Vec3 = Vec3::new(0.6, 0.08, 0.6);
    /// When a sample is this wide, the rings are too fine to see.
    const FADED_WIDTH: f32 = 2.0 / 3.0;

    // The distance from the axis counts the years.
    let wobble = fractal_noise(blur.simd, p * GRAIN, blur, Octaves::Plain) * turbulence;
    let years = p.x.mul_add(p.x, p.z * p.z).sqrt() + wobble;

    // A ring darkens over the first four fifths of its year, and ends in the last fifth.
    let season = years - years.floor();
    let ring = smoothstep(season * 1.25) - smoothstep(season.mul_sub(5.0, 4.0));

    // Rings that are too fine to see fade to their mean.
    lerp(ring, splat(blur.simd, 0.5), saturate(blur * (1.0 / FADED_WIDTH)))
}

/// Perlin's marble: √|sin(πx + bend)|, where the bend is noise with creases in it.
///
/// Without the bend, these are flat layers across x, with a vein at each whole number. The root makes the veins thin.
#[inline(always)]
fn marble<S: Simd>(p: Vec3s<S>, blur: F32s<S>, turbulence: f32) -> F32s<S> {
    /// The mean of √|sin x|.
    const MEAN: f32 = 0.76;
    /// At a turbulence of 1, the noise bends the layers by up to about this many turns of the sine.
    const BEND: f32 = 1.5;
    /// When a sample is this wide, the veins are too fine to see.
    const FADED_WIDTH: f32 = 0.5;

    let noise = fractal_noise(blur.simd, p, blur, Octaves::Creased);
    let turns = noise.mul_add(BEND * turbulence, p.x * 0.5);
    let veins = sin_turns(turns).abs().sqrt();

    // Veins that are too fine to see fade to their mean.
    lerp(veins, splat(blur.simd, MEAN), saturate(blur * (1.0 / FADED_WIDTH)))
}

/// The escape-time algorithm: iterates z ← z² + c on complex numbers until z runs away.
///
/// It gives 0 where z never does, which is inside the set. Outside, it gives more the longer z took.
#[inline(always)]
fn escape_time<S: Simd>(mask: Mask<S>, mut z: Vec2s<S>, c: Vec2s<S>) -> F32s<S> {
    /// A point that has not run away after this many rounds is taken to be inside the set.
    const MAX_ROUNDS: usize = 96;
    /// Past 2, z is sure to run away. Following it to 16 makes the fraction of a round below accurate.
    const ESCAPE_RADIUS: f32 = 16.0;
    /// A point that takes this many rounds or more to run away gets the weight 1.
    const ROUNDS_FOR_FULL_WEIGHT: f32 = 32.0;

    // (x + iy)² = x² − y² + 2xy·i. A lane that has run away keeps its last z and its count.
    let mut is_bounded = mask;
    let mut rounds = splat(mask.token(), 0.0);
    for _ in 0..MAX_ROUNDS {
        let next = Vec2s::new(z.x * z.x - z.y * z.y + c.x, z.x * z.y * 2.0 + c.y);
        z = select(is_bounded, next, z);
        rounds = select(is_bounded, rounds + 1.0, rounds);
        is_bounded &= z.dot(z).simd_lt(ESCAPE_RADIUS * ESCAPE_RADIUS);
        if !is_bounded.any_true() {
            break;
        }
    }

    // Each round doubles log |z|, so how far past the radius the last one went gives the fraction of a round. Adding 2
    // only shifts the scale. The least value of 2 keeps the logarithms finite in the lanes that never ran away.
    let smooth_rounds = rounds + 2.0 - log2(log2(z.dot(z).max(2.0)));
    masked(!is_bounded, saturate(smooth_rounds / ROUNDS_FOR_FULL_WEIGHT))
}
