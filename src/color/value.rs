//! A colour as a scene holds it, and as a scene file writes it.

use super::gamma::Gamma;
use super::notation;
use crate::error::{Error, Result};
use glam::Vec3;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A colour in a scene. How much light an encoded one means is not known until the scene's gamma is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub(crate) enum Color {
    /// The channels are proportional to light. A colour that is written as numbers is linear.
    Linear(Vec3),
    /// The channels are as a screen takes them, from 0 to 1. A colour that is written as text is encoded.
    Encoded(Vec3),
}

impl Color {
    pub const BLACK: Self = Self::grey(0.0);
    pub const WHITE: Self = Self::grey(1.0);

    /// Makes the grey that has this much light in each channel.
    pub const fn grey(value: f32) -> Self {
        Self::Linear(Vec3::splat(value))
    }

    /// Makes an encoded colour from 0xRRGGBB.
    pub const fn hex(rgb: u32) -> Self {
        Self::Encoded(notation::unpack(rgb))
    }

    /// Reads `#rgb`, `#rrggbb`, a name, or a model and its values such as `hsv(210, 0.5, 1)`.
    pub fn parse(text: &str) -> Result<Self> {
        notation::parse(text).map(Self::Encoded)
    }

    /// Returns the amounts of red, green and blue light.
    pub fn linear(self, gamma: Gamma) -> Vec3 {
        match self {
            Self::Linear(rgb) => rgb,
            Self::Encoded(rgb) => rgb.map(|channel| gamma.decode(channel)),
        }
    }

    /// Returns the bytes of red, green and blue that a screen takes.
    pub fn bytes(self, gamma: Gamma) -> [u8; 3] {
        let encoded = match self {
            Self::Linear(rgb) => rgb.map(|channel| gamma.encode(channel)),
            Self::Encoded(rgb) => rgb,
        };
        encoded.to_array().map(|channel| (channel * 255.0).round() as u8)
    }
}

/// The forms that a colour can take in a scene file.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Written {
    /// One number, which is the amount of light in every channel.
    Grey(f32),
    /// Three numbers, which are amounts of red, green and blue light.
    Rgb(Vec3),
    /// Text, in any form that [`Color::parse`] reads.
    Text(String),
}

impl TryFrom<Written> for Color {
    type Error = Error;

    fn try_from(written: Written) -> Result<Self> {
        match written {
            Written::Grey(value) => Ok(Self::grey(value)),
            Written::Rgb(rgb) => Ok(Self::Linear(rgb)),
            Written::Text(text) => Self::parse(&text),
        }
    }
}

impl From<Color> for Written {
    /// Writes a linear colour as numbers and an encoded one as `#rrggbb`, so that each is read back as the same kind.
    fn from(color: Color) -> Self {
        match color {
            Color::Linear(rgb) => Self::Rgb(rgb),
            Color::Encoded(_) => {
                // The colour is encoded already, so the gamma that is named here is not used.
                let [r, g, b] = color.bytes(Gamma::None);
                Self::Text(format!("#{r:02x}{g:02x}{b:02x}"))
            }
        }
    }
}

impl JsonSchema for Color {
    fn schema_name() -> Cow<'static, str> {
        "Color".into()
    }

    /// Describes how a scene file writes a colour: as three numbers, as one number for a grey, or as text.
    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let channel = json_schema!({ "type": "number", "minimum": 0 });
        json_schema!({ "format": "color", "anyOf": [
            { "type": "array", "items": channel, "minItems": 3, "maxItems": 3 },
            channel,
            { "type": "string", "format": "color" },
        ] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_orange_is_the_same_colour() {
        for text in ["#FF8000", "hsv(30.1, 1, 1)", "cmy(0, 0.498, 1)", "CMYK(0, 0.498, 1, 0)", "rgb(1, 0.502, 0)"] {
            let color = Color::parse(text).unwrap();
            assert_eq!(color.bytes(Gamma::Srgb), [255, 128, 0], "{text}");
        }
    }

    #[test]
    fn the_short_form_doubles_each_digit() {
        assert_eq!(Color::parse("#f80").unwrap(), Color::hex(0xff8800));
    }

    #[test]
    fn a_name_may_have_any_case_and_a_misspelt_one_gets_a_hint() {
        assert_eq!(Color::parse("Teal").unwrap(), Color::hex(0x008080));

        let message = Color::parse("oragne").unwrap_err().to_string();
        assert!(message.contains("did you mean `orange`"), "{message}");
    }

    #[test]
    fn what_is_nearly_a_colour_is_refused() {
        for text in ["#+80", "#ff80", "#ggg", "hsv(1, 1)", "hsv(nan, 1, 1)", "hsv(1, 1, 1", "cmyk(0, 0, 0)"] {
            assert!(Color::parse(text).is_err(), "{text}");
        }
    }
}
