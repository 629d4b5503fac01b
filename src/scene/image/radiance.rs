//! Light of any brightness, at four bytes for each texel.
//!
//! The sun is a hundred thousand times as bright as the sky beside it, so no fixed scale serves both. As in a float,
//! each texel brings its own scale, and its three channels share that. This is the idea of Greg Ward, "Real Pixels",
//! Graphics Gems II, 1991.
//!
//! ```text
//! │ 31 … 27  │ 26 … 18 │ 17 … 9 │ 8 … 0 │
//! │ exponent │ red     │ green  │ blue  │        a channel's light is its code · 2^(exponent − 21)
//! ```

use crate::simd::*;
use glam::Vec3;
use rayon::prelude::*;

/// The bits of a channel's code.
const CODE_BITS: u32 = 9;
const LARGEST_CODE: i32 = (1 << CODE_BITS) - 1;
const LARGEST_EXPONENT: i32 = 31;
/// It is taken from the exponent. With this bias, the brightest light is about 500,000 times white.
const EXPONENT_BIAS: i32 = 21;
/// An `f32` keeps its own exponent above this many bits, and adds the next constant to it.
const FLOAT_MANTISSA_BITS: u32 = 23;
const FLOAT_BIAS: i32 = 127;

/// A list of colours in that form.
#[derive(Default)]
pub(crate) struct RadianceTexels(Vec<i32>);

impl RadianceTexels {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds some linear colours at the end. They are packed on all cores.
    pub fn extend(&mut self, lights: impl IndexedParallelIterator<Item = Vec3>) {
        /// A thread takes at least this many texels at a time.
        const TEXELS_PER_JOB: usize = 4096;
        self.0.par_extend(lights.with_min_len(TEXELS_PER_JOB).map(pack));
    }

    /// The linear colour with some index, for each of the sixteen lanes of a [vector](crate::simd).
    #[inline(always)]
    pub fn get<S: Simd>(&self, index: I32s<S>) -> Vec3s<S> {
        let packed = gather(&self.0, index);
        let red = to_floats((packed >> (2 * CODE_BITS)) & LARGEST_CODE);
        let green = to_floats((packed >> CODE_BITS) & LARGEST_CODE);
        let blue = to_floats(packed & LARGEST_CODE);

        // A power of two is a float with nothing but an exponent.
        let exponent = (packed >> (3 * CODE_BITS)) & LARGEST_EXPONENT;
        let scale: F32s<S> = ((exponent + (FLOAT_BIAS - EXPONENT_BIAS)) << FLOAT_MANTISSA_BITS).bitcast();
        Vec3s::new(red, green, blue) * scale
    }
}

/// Packs one linear colour. A channel that is negative or no number becomes 0, and one that is too bright is cut.
fn pack(light: Vec3) -> i32 {
    // The brightest channel is below 2 to the power of its own exponent plus 1. Scale that to fill the code's bits.
    let own_exponent = (light.max_element().abs().to_bits() >> FLOAT_MANTISSA_BITS) as i32 - FLOAT_BIAS;
    let exponent = (own_exponent + 1 - CODE_BITS as i32 + EXPONENT_BIAS).clamp(0, LARGEST_EXPONENT);
    let codes_per_unit = f32::from_bits(((FLOAT_BIAS + EXPONENT_BIAS - exponent) as u32) << FLOAT_MANTISSA_BITS);

    let code = |channel: f32| ((channel * codes_per_unit + 0.5) as i32).clamp(0, LARGEST_CODE);
    exponent << (3 * CODE_BITS) | code(light.x) << (2 * CODE_BITS) | code(light.y) << CODE_BITS | code(light.z)
}

/// A picture of high dynamic range, at one size. Its rows run from the bottom, as a texture's do.
pub(crate) struct RadianceMap {
    /// The width and the height.
    pub size: [i32; 2],
    pub texels: RadianceTexels,
}
