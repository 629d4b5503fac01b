//! Gamma: converting between amounts of light and the numbers that a screen takes.
//!
//! A screen that is sent the value v gives out about v^γ of its full light, with γ near 2.2. So to show an amount of
//! light L, send it L^(1/γ). This suits the eye, which sees ratios of light and not differences: the encoding spends
//! more of a byte's 256 values on the dark shades, where a step of a given size shows the most.

use crate::simd::*;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// The curve that relates an encoded value to an amount of light. Both run from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Gamma {
    /// The curve of the sRGB standard. A pure power would be infinitely steep at black, so it has a straight toe:
    ///
    /// ```text
    ///   v = 12.92 L                      for L ≤ 0.0031308
    ///   v = 1.055 L^(1/2.4) − 0.055      above that
    /// ```
    #[default]
    Srgb,
    /// The value is the amount of light.
    None,
    /// The amount of light is the value raised to this power.
    #[serde(untagged)]
    Exponent(f32),
}

/// Up to this much light, sRGB is a straight line.
const SRGB_TOE: f32 = 0.003_130_8;
/// The slope of that line.
const SRGB_TOE_SLOPE: f32 = 12.92;
/// Above the toe, sRGB is the light to the power of 1 over this. That power is scaled and offset to meet the toe and to
/// end at 1.
const SRGB_EXPONENT: f32 = 2.4;
/// The factor by which that power is scaled.
const SRGB_SCALE: f32 = 1.055;
/// The amount that is then taken from it.
const SRGB_OFFSET: f32 = 0.055;
/// As a function of the fourth root of the light, that power is so nearly straight that this quartic fits it to 5e-5.
/// The constant term comes first.
const SRGB_QUARTIC: [f32; 5] = [-0.064_843_78, 0.198_040_78, 1.117_347, -0.329_371_87, 0.078_855_8];

impl Gamma {
    /// Returns the amount of light that an encoded value stands for.
    pub fn decode(self, value: f32) -> f32 {
        match self {
            Self::Srgb if value <= SRGB_TOE_SLOPE * SRGB_TOE => value / SRGB_TOE_SLOPE,
            Self::Srgb => ((value + SRGB_OFFSET) / SRGB_SCALE).powf(SRGB_EXPONENT),
            Self::None => value,
            Self::Exponent(gamma) => value.powf(gamma),
        }
    }

    /// Returns the encoded value for an amount of light, which is first clamped to what a screen can give.
    pub fn encode(self, light: f32) -> f32 {
        let light = light.clamp(0.0, 1.0);
        match self {
            Self::Srgb if light <= SRGB_TOE => SRGB_TOE_SLOPE * light,
            Self::Srgb => SRGB_SCALE * light.powf(1.0 / SRGB_EXPONENT) - SRGB_OFFSET,
            Self::None => light,
            Self::Exponent(gamma) => light.powf(1.0 / gamma),
        }
    }

    /// Does what [`Self::encode`] does, for several values at once: one in each *lane* of a SIMD vector. The light must
    /// be from 0 to 1 already.
    #[inline(always)]
    pub fn encode_lanes<S: Simd>(self, light: F32s<S>) -> F32s<S> {
        match self {
            Self::Srgb => {
                // A power is slow, but an inverse square root is quick, and two of them make a fourth root. They are
                // `rough` in that each is sure of only 11 bits, which is enough for a byte.
                let fourth_root = rough_inverse_sqrt(rough_inverse_sqrt(light));
                let curve = polynomial(fourth_root, SRGB_QUARTIC);

                // Lanes cannot branch apart, so both parts of the curve are worked out, and each lane takes the one
                // that applies.
                let toe = light * SRGB_TOE_SLOPE;
                light.simd_le(SRGB_TOE).select(toe, curve)
            }
            Self::None => light,
            Self::Exponent(gamma) => pow(light, 1.0 / gamma),
        }
    }
}

/// Returns the ratio between neighbours, if `count` intensities from `darkest` to 1 are to look evenly spaced.
///
/// The eye sees ratios, so the intensities are I₀, r I₀, r² I₀ and so on. The last is 1, so r = (1/I₀)^(1/(count − 1)).
#[cfg(any(feature = "window", test))]
pub(crate) fn even_step_ratio(darkest: f32, count: u32) -> f32 {
    let steps = (count - 1) as f32;
    darkest.recip().powf(1.0 / steps)
}

impl JsonSchema for Gamma {
    fn schema_name() -> Cow<'static, str> {
        "Gamma".into()
    }

    /// Describes how a scene file writes a gamma: as one of two names, or as an exponent.
    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [
            { "type": "string", "enum": ["srgb", "none"] },
            { "type": "number", "minimum": 0.1, "maximum": 10 },
        ] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_the_light_is_188_in_srgb() {
        assert_eq!((Gamma::Srgb.encode(0.5) * 255.0).round(), 188.0);
    }

    #[test]
    fn every_byte_survives_decoding_and_vector_encoding() {
        for InstructionSet { level, .. } in levels() {
            for gamma in [Gamma::Srgb, Gamma::None, Gamma::Exponent(2.2)] {
                for byte in 0..=255u8 {
                    let light = gamma.decode(f32::from(byte) / 255.0);
                    let encoded = dispatch!(level, simd => gamma.encode_lanes(splat(simd, light))[0]);
                    let error = encoded * 255.0 - f32::from(byte);
                    assert!(error.abs() < 0.25, "{gamma:?} {byte}");
                }
            }
        }
    }

    #[test]
    fn sixty_four_even_steps_from_a_fiftieth_have_the_ratio_1_064() {
        let ratio = even_step_ratio(1.0 / 50.0, 64);
        assert!((ratio - 1.064).abs() < 5e-4, "{ratio}");
    }
}
