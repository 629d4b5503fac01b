//! Colours as people write them: in hexadecimal, by name, or by their values in a colour model.

use super::models::{Cmyk, Model};
use super::names;
use crate::error::{Result, fail, quoted};
use crate::suggest::{closest, suggestion_before};
use glam::Vec3;

/// Reads `#rgb`, `#rrggbb`, a name, or a model and its values such as `hsv(210, 0.5, 1)`. Returns encoded red, green
/// and blue from 0 to 1.
pub(super) fn parse(text: &str) -> Result<Vec3> {
    let lower = text.trim().to_lowercase();
    if let Some(rgb) = parse_hex(&lower).or_else(|| parse_name(&lower)).or_else(|| parse_model(&lower)) {
        return Ok(rgb);
    }

    // CSS has this word among its colours, though it names none.
    if lower == "transparent" {
        fail!("a colour has no alpha; use a material's `opacity`, or `render.transparent` for the background");
    }

    // The error suggests the closest name, if one is close, and lists the forms that a colour can take.
    let forms = r##"write [r, g, b], "#rrggbb", a name of CSS or "hsv(h, s, v)""##;
    fail!("{} is no colour{}", quoted(text), suggestion_before(closest(&lower, names::all()), forms))
}

/// Returns the channels of 0xRRGGBB, from 0 to 1.
pub(super) const fn unpack(rgb: u32) -> Vec3 {
    let [_, r, g, b] = rgb.to_be_bytes();
    Vec3::new(r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0)
}

/// Reads `#rrggbb`, or its short form `#rgb`. Returns `None` for any other text.
fn parse_hex(text: &str) -> Option<Vec3> {
    let digits = text.strip_prefix('#')?;
    // The parser below would also accept a leading plus sign.
    if !digits.chars().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }

    // In the short form each digit stands for two, so #f80 is #ff8800.
    let six_digits: String = match digits.len() {
        3 => digits.chars().flat_map(|digit| [digit, digit]).collect(),
        6 => digits.into(),
        _ => return None,
    };
    u32::from_str_radix(&six_digits, 16).ok().map(unpack)
}

/// Reads one of the [`names`] of CSS.
fn parse_name(text: &str) -> Option<Vec3> {
    names::value_of(text).map(unpack)
}

/// A colour that is written as the name of a model, followed by its values in brackets.
pub(super) struct ModelValues<'a> {
    pub name: &'a str,
    pub values: Vec<f32>,
}

impl<'a> ModelValues<'a> {
    /// Takes a text such as `hsv(210, 0.5, 1)` apart. Returns `None` if it has another form, or if a value is not a
    /// finite number. Whether there is a model of that name is not checked.
    pub fn parse(text: &'a str) -> Option<Self> {
        let (name, list) = text.strip_suffix(')')?.split_once('(')?;
        let mut values = Vec::new();
        for word in list.split(',') {
            let value: f32 = word.trim().parse().ok()?;
            if !value.is_finite() {
                return None;
            }
            values.push(value);
        }
        Some(Self { name: name.trim(), values })
    }
}

/// Reads a colour that is given by its values in a model, and returns its encoded red, green and blue. Returns `None`
/// if the text has another form, the model is unknown, or the number of values is wrong for it.
fn parse_model(text: &str) -> Option<Vec3> {
    let ModelValues { name, values } = ModelValues::parse(text)?;
    let rgb = match values[..] {
        [cyan, magenta, yellow, black] if name == "cmyk" => Cmyk { cyan, magenta, yellow, black }.to_rgb(),
        [first, second, third] => {
            let model = Model::ALL.into_iter().find(|model| model.name().eq_ignore_ascii_case(name))?;
            model.to_rgb(Vec3::new(first, second, third))
        }
        _ => return None,
    };

    // Most models can name colours that a screen cannot show.
    Some(rgb.max(Vec3::ZERO).min(Vec3::ONE))
}
