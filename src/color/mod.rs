//! Colours as people write them, colour models, gamma and halftones.

mod gamma;
pub(crate) mod halftone;
pub(crate) mod models;

pub(crate) use gamma::Gamma;

use crate::error::{Error, Result};
use glam::Vec3;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

/// A colour in a scene. What an encoded one means is not known until the scene's gamma is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub(crate) enum Color {
    /// Proportional to light.
    Linear(Vec3),
    /// As a screen takes it, from 0 to 1.
    Encoded(Vec3),
}

/// The colours of CSS that have a name here.
const NAMES: [(&str, u32); 32] = [
    ("black", 0x000000),
    ("white", 0xffffff),
    ("gray", 0x808080),
    ("grey", 0x808080),
    ("silver", 0xc0c0c0),
    ("red", 0xff0000),
    ("green", 0x008000),
    ("blue", 0x0000ff),
    ("lime", 0x00ff00),
    ("cyan", 0x00ffff),
    ("magenta", 0xff00ff),
    ("yellow", 0xffff00),
    ("orange", 0xffa500),
    ("gold", 0xffd700),
    ("brown", 0xa52a2a),
    ("maroon", 0x800000),
    ("olive", 0x808000),
    ("navy", 0x000080),
    ("teal", 0x008080),
    ("purple", 0x800080),
    ("pink", 0xffc0cb),
    ("violet", 0xee82ee),
    ("indigo", 0x4b0082),
    ("crimson", 0xdc143c),
    ("tomato", 0xff6347),
    ("coral", 0xff7f50),
    ("salmon", 0xfa8072),
    ("tan", 0xd2b48c),
    ("ivory", 0xfffff0),
    ("skyblue", 0x87ceeb),
    ("steelblue", 0x4682b4),
    ("forestgreen", 0x228b22),
];

impl Color {
    pub const BLACK: Self = Self::grey(0.0);
    pub const WHITE: Self = Self::grey(1.0);

    pub const fn grey(value: f32) -> Self {
        Self::Linear(Vec3::splat(value))
    }

    pub const fn hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self::Encoded(Vec3::new(r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0))
    }

    pub fn linear(self, gamma: Gamma) -> Vec3 {
        match self {
            Self::Linear(rgb) => rgb,
            Self::Encoded(rgb) => rgb.map(|c| gamma.decode(c)),
        }
    }

    pub fn bytes(self, gamma: Gamma) -> [u8; 3] {
        let encoded = match self {
            Self::Linear(rgb) => rgb.map(|c| gamma.encode(c)),
            Self::Encoded(rgb) => rgb,
        };
        encoded.to_array().map(|c| (c * 255.0).round() as u8)
    }

    /// Reads `#rgb`, `#rrggbb`, a name, or a model and its values such as `hsv(210, 0.5, 1)`.
    pub fn parse(text: &str) -> Result<Self> {
        let lower = text.trim().to_lowercase();
        let hex = |digits: &str| {
            let value = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            match digits.len() {
                3 => Some(Self::hex(((value & 0xf00) << 8 | (value & 0xf0) << 4 | value & 0xf) * 0x11)),
                6 => Some(Self::hex(value)),
                _ => None,
            }
        };
        let named = || NAMES.iter().find(|(name, _)| *name == lower).map(|&(_, rgb)| Self::hex(rgb));
        lower.strip_prefix('#').and_then(hex).or_else(named).or_else(|| Self::from_model(&lower)).ok_or_else(|| {
            let hint = crate::suggest::did_you_mean(&lower, NAMES.iter().map(|(name, _)| *name));
            Error::new(format!("`{text}` is no colour: write [r, g, b], \"#rrggbb\", a name or \"hsv(h, s, v)\"{hint}"))
        })
    }

    fn from_model(text: &str) -> Option<Self> {
        let (model, values) = text.strip_suffix(')')?.split_once('(')?;
        let number = |word: &str| word.trim().parse::<f32>().ok().filter(|n| n.is_finite());
        let values: Vec<f32> = values.split(',').map(number).collect::<Option<_>>()?;
        let rgb = match (model.trim(), &values[..]) {
            ("cmyk", &[c, m, y, k]) => models::rgb_from_cmyk([c, m, y, k]),
            (name, &[a, b, c]) => {
                let model = models::Model::ALL.into_iter().find(|m| m.name().eq_ignore_ascii_case(name))?;
                model.to_rgb(Vec3::new(a, b, c))
            }
            _ => return None,
        };
        Some(Self::Encoded(rgb.max(Vec3::ZERO).min(Vec3::ONE)))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Written {
    Grey(f32),
    Rgb(Vec3),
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
    fn from(color: Color) -> Self {
        match (color, color.bytes(Gamma::None)) {
            (Color::Linear(rgb), _) => Self::Rgb(rgb),
            (Color::Encoded(_), [r, g, b]) => Self::Text(format!("#{r:02x}{g:02x}{b:02x}")),
        }
    }
}

impl JsonSchema for Color {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Color".into()
    }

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
            assert_eq!(Color::parse(text).unwrap().bytes(Gamma::Srgb), [255, 128, 0], "{text}");
        }
        assert_eq!(Color::parse("#f80").unwrap(), Color::hex(0xff8800));
        assert_eq!(Color::parse("Teal").unwrap(), Color::hex(0x008080));
        assert!(Color::parse("oragne").unwrap_err().to_string().contains("did you mean `orange`"));
    }
}
