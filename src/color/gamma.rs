//! Between amounts of light and the numbers that a screen takes.

use crate::simd::*;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Gamma {
    #[default]
    Srgb,
    None,
    #[serde(untagged)]
    Exponent(f32),
}

/// Below this much light, sRGB is a straight line.
const SRGB_TOE: f32 = 0.003_130_8;

impl Gamma {
    pub fn decode(self, value: f32) -> f32 {
        match self {
            Self::Srgb if value <= 12.92 * SRGB_TOE => value / 12.92,
            Self::Srgb => ((value + 0.055) / 1.055).powf(2.4),
            Self::None => value,
            Self::Exponent(gamma) => value.powf(gamma),
        }
    }

    pub fn encode(self, light: f32) -> f32 {
        let light = light.clamp(0.0, 1.0);
        match self {
            Self::Srgb if light <= SRGB_TOE => 12.92 * light,
            Self::Srgb => 1.055 * light.powf(1.0 / 2.4) - 0.055,
            Self::None => light,
            Self::Exponent(gamma) => light.powf(1.0 / gamma),
        }
    }

    /// [`Self::encode`] for light from 0 to 1.
    #[inline(always)]
    pub fn encode_lanes<S: Simd>(self, light: F32s<S>) -> F32s<S> {
        match self {
            Self::Srgb => {
                // As a function of the fourth root, the curve is so nearly straight that a quartic fits it to 5e-5.
                let root = rough_inverse_sqrt(rough_inverse_sqrt(light));
                let curve = polynomial(root, [-0.064_843_78, 0.198_040_78, 1.117_347, -0.329_371_87, 0.078_855_8]);
                light.simd_le(SRGB_TOE).select(light * 12.92, curve)
            }
            Self::None => light,
            Self::Exponent(gamma) => pow(light, 1.0 / gamma),
        }
    }
}

impl JsonSchema for Gamma {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Gamma".into()
    }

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
        for (_, level) in levels() {
            for gamma in [Gamma::Srgb, Gamma::None, Gamma::Exponent(2.2)] {
                for byte in 0..=255u8 {
                    let light = gamma.decode(f32::from(byte) / 255.0);
                    let encoded = dispatch!(level, simd => gamma.encode_lanes(splat(simd, light))[0]);
                    assert!((encoded * 255.0 - f32::from(byte)).abs() < 0.25, "{gamma:?} {byte}");
                }
            }
        }
    }
}
