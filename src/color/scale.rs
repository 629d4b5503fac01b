//! Colours whose numbers seem to be on another program's scale: from 0 to 255, or in per cent.
//!
//! Ours run from 0 to 1. Larger ones cannot be refused, since a light may well be brighter than white, but they can be
//! recognised. Each function here returns a warning if it does so.

use super::notation::ModelValues;
use crate::error::quoted;

/// No model has a value above this for any colour that a screen can show, except for a hue.
const LARGEST_FRACTION: f32 = 2.0;

/// What a colour is the colour of, which says how bright it can be on purpose.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Brightness {
    /// It is that of a surface or a backdrop, which is seldom much above 1.
    Ordinary,
    /// It is that of something which gives off light. A small lamp needs tens in order to light a room.
    Luminous,
}

impl Brightness {
    /// Returns the least value of a channel that is more likely to be a byte, from 0 to 255, than to be meant as that
    /// much light. The numbers are rules of thumb.
    fn least_suspect(self) -> f64 {
        match self {
            Self::Ordinary => 8.0,
            Self::Luminous => 128.0,
        }
    }
}

/// The warning for red, green and blue, if they look like bytes.
pub(crate) fn warning_for_channels(channels: [f64; 3], brightness: Brightness) -> Option<String> {
    let brightest = channels.into_iter().fold(0.0, f64::max);
    if brightest < brightness.least_suspect() {
        return None;
    }

    // Bytes that were worked out may have fractions. A light's may as well be meant, so only whole ones count there.
    let bytes = if brightness == Brightness::Ordinary { channels.map(f64::round) } else { channels };
    let hex = bytes_in_hex(bytes)?;
    Some(format!("white is 1, but this colour seems to run from 0 to 255; did you mean \"{hex}\"?"))
}

/// The warning for a grey that is written as one number, if that looks like a byte. For a lamp, one large number is the
/// natural way to give its power, so there only 255 itself is suspect.
pub(crate) fn warning_for_grey(level: f64, brightness: Brightness) -> Option<String> {
    if brightness == Brightness::Luminous && level != f64::from(u8::MAX) {
        return None;
    }
    warning_for_channels([level; 3], brightness)
}

/// The warning for a colour that is written as a model and its values, if they are not fractions.
pub(crate) fn warning_for_text(text: &str) -> Option<String> {
    let lower = text.trim().to_lowercase();

    // Take apart a text such as `hsv(210, 0.5, 1)`. A colour that is written in any other form gets no warning.
    let ModelValues { name, values } = ModelValues::parse(&lower)?;

    // In HSV and HSI the first value is a hue in degrees, which may well be large, and is skipped.
    let hues = if name == "hsv" || name == "hsi" { 1 } else { 0 };
    if values.iter().skip(hues).all(|&value| value <= LARGEST_FRACTION) {
        return None;
    }

    // If the values could be the bytes of red, green and blue, suggest the same colour in hexadecimal.
    let mut warning = format!("{} has values far above 1, but all except a hue are fractions of 1", quoted(text));
    if name == "rgb"
        && let [red, green, blue] = values[..]
        && let Some(hex) = bytes_in_hex([red, green, blue].map(f64::from))
    {
        warning += &format!("; did you mean \"{hex}\"?");
    }
    Some(warning)
}

/// Three numbers as `#rrggbb`, if each is a whole number from 0 to 255.
fn bytes_in_hex(channels: [f64; 3]) -> Option<String> {
    // The cast drops fractions and clamps, so a number comes back from it unchanged only if it is a byte.
    let bytes = channels.map(|channel| channel as u8);
    let [r, g, b] = bytes;
    if bytes.map(f64::from) == channels { Some(format!("#{r:02x}{g:02x}{b:02x}")) } else { None }
}
