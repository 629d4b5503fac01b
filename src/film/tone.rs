//! From light to the numbers of a pixel: exposure, then tone mapping, then gamma.
//!
//! Sixteen pixels are done at once, one in each *lane* of a [vector](crate::simd).

use crate::color::Gamma;
use crate::color::neutral::neutral_tone_map;
use crate::frame::Rgba;
use crate::scene::options::Overflow;
use crate::shading::texture::Rgbas;
use crate::simd::*;
use glam::Vec3;

/// An [`Rgba`] in each lane: alpha, red, green and blue, from the highest byte down.
#[derive(Clone, Copy)]
pub(crate) struct Pixels<S: Simd>(pub I32s<S>);

const ALPHA_SHIFT: u32 = 24;
const RED_SHIFT: u32 = 16;
const GREEN_SHIFT: u32 = 8;

impl<S: Simd> Pixels<S> {
    /// Rounds channels that run from 0 to 1 to a byte each, and packs the four into a word.
    #[inline(always)]
    pub fn pack(channels: Rgbas<S>) -> Self {
        Self(to_byte(channels.alpha) << ALPHA_SHIFT | Self::pack_color(channels.color))
    }

    /// The same, with an alpha of 255.
    #[inline(always)]
    fn pack_opaque(color: Vec3s<S>) -> Self {
        Self(Self::pack_color(color) | 0xff << ALPHA_SHIFT)
    }

    /// The three low bytes of each pixel.
    #[inline(always)]
    fn pack_color(color: Vec3s<S>) -> I32s<S> {
        to_byte(color.x) << RED_SHIFT | to_byte(color.y) << GREEN_SHIFT | to_byte(color.z)
    }

    /// The channels, from 0 to 1.
    #[inline(always)]
    pub fn unpack(self) -> Rgbas<S> {
        let color = Vec3s::new(from_byte(self.0 >> RED_SHIFT), from_byte(self.0 >> GREEN_SHIFT), from_byte(self.0));
        Rgbas { color, alpha: from_byte(self.0 >> ALPHA_SHIFT) }
    }

    #[inline(always)]
    pub fn to_array(self) -> [Rgba; LANES] {
        let mut pixels = [Rgba(0); LANES];
        for (pixel, &bits) in pixels.iter_mut().zip(self.0.iter()) {
            *pixel = Rgba(bits as u32);
        }
        pixels
    }
}

/// The nearest of the levels from 0 to 255. Adding ½ turns truncation into rounding.
#[inline(always)]
fn to_byte<S: Simd>(channel: F32s<S>) -> I32s<S> {
    to_ints(channel.mul_add(255.0, 0.5))
}

/// The lowest byte, as a channel from 0 to 1.
#[inline(always)]
fn from_byte<S: Simd>(bits: I32s<S>) -> F32s<S> {
    to_floats(bits & 0xff) / 255.0
}

/// How light becomes pixels.
#[derive(Clone, Copy)]
pub(crate) struct Tone {
    /// It multiplies all light.
    pub exposure: f32,
    /// What becomes of light that is brighter than white.
    pub overflow: Overflow,
    /// The curve by which light is encoded for the screen.
    pub gamma: Gamma,
    /// The pixels have an alpha of their own. Otherwise they are opaque.
    pub transparent: bool,
}

impl Tone {
    #[inline(always)]
    pub fn expose<S: Simd>(&self, light: Vec3s<S>) -> Vec3s<S> {
        light * Vec3::splat(self.exposure)
    }

    /// Tone mapping: brings exposed light into the range from 0 to 1.
    #[inline(always)]
    pub fn compress<S: Simd>(&self, light: Vec3s<S>) -> Vec3s<S> {
        let mapped = match self.overflow {
            Overflow::Clamp => light,
            // Scaling all three channels alike keeps the hue.
            Overflow::Rescale => light * reciprocal(light.max_element().max(1.0)),
            Overflow::Neutral => neutral_tone_map(light),
            Overflow::Tonemap => Vec3s::new(shoulder(light.x), shoulder(light.y), shoulder(light.z)),
        };
        mapped.saturate()
    }

    /// From a premultiplied colour that is in range to pixels, whose colour is not premultiplied.
    #[inline(always)]
    pub fn encode<S: Simd>(&self, sample: Rgbas<S>) -> Pixels<S> {
        if !self.transparent {
            return Pixels::pack_opaque(self.apply_gamma(sample.color));
        }
        // A highlight on clear glass is brighter than its alpha can carry, so it makes the pixel more opaque.
        let alpha = saturate(sample.alpha.max(sample.color.max_element()));

        // Divide the alpha out. Where that is 0 the colour is too, and the tiny floor avoids 0/0.
        let color = (sample.color * reciprocal(alpha.max(1e-6))).saturate();
        Pixels::pack(Rgbas { color: self.apply_gamma(color), alpha })
    }

    #[inline(always)]
    fn apply_gamma<S: Simd>(&self, color: Vec3s<S>) -> Vec3s<S> {
        let gamma = self.gamma;
        Vec3s::new(gamma.encode_lanes(color.x), gamma.encode_lanes(color.y), gamma.encode_lanes(color.z))
    }
}

/// Leaves light up to ½ alone. Above that it is 1 − 1/(4x), which has the same value and slope there, and only nears 1.
#[inline(always)]
fn shoulder<S: Simd>(light: F32s<S>) -> F32s<S> {
    select(light.simd_le(0.5), light, reciprocal(light.max(0.5)).mul_add(-0.25, 1.0))
}
