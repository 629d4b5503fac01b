//! What the colours of a point cloud stand for, when it is coloured by a property.

use crate::frame::Rgba;
use glam::Vec3;

/// The colours of a ramp at even steps from its low end. They are from Cynthia Brewer's scheme "Spectral", whose ends
/// are both light enough to be seen on a dark background.
const RAMP: [u32; 9] = [0x5e4fa2, 0x3288bd, 0x66c2a5, 0xabdda4, 0xe6f598, 0xfee08b, 0xfdae61, 0xf46d43, 0xd53e4f];
/// The colour of a point that has no value.
const NO_VALUE: u32 = 0x808080;

/// A scale, and the name of what it measures.
#[derive(Debug, PartialEq)]
pub(crate) struct Legend {
    pub title: String,
    pub scale: Scale,
}

/// The rule that gives each value a colour.
#[derive(Debug, PartialEq)]
pub(crate) enum Scale {
    /// The colours run smoothly from one value to another, and stay as they are past either.
    Ramp([f64; 2]),
    /// Each of a few values has a name and a colour.
    Classes(Vec<Class>),
}

/// One value of a property that only tells kinds of point apart.
#[derive(Debug, PartialEq)]
pub(crate) struct Class {
    pub value: f64,
    pub name: String,
    /// It is written as 0xRRGGBB.
    pub color: u32,
}

impl Scale {
    /// The colour of a value, as a screen takes it.
    pub fn color_of(&self, value: f64) -> Vec3 {
        match self {
            Self::Ramp(_) if value.is_nan() => channels(NO_VALUE),
            Self::Ramp([low, high]) if low == high => ramp_at(0.5),
            Self::Ramp([low, high]) => ramp_at((value - low) / (high - low)),
            Self::Classes(classes) => {
                channels(classes.iter().find(|class| class.value == value).map_or(NO_VALUE, |class| class.color))
            }
        }
    }
}

/// The colour at some share of the way along the ramp.
pub(crate) fn ramp_at(share: f64) -> Vec3 {
    let steps = if share > 0.0 { share.min(1.0) as f32 * (RAMP.len() - 1) as f32 } else { 0.0 };
    let below = (steps as usize).min(RAMP.len() - 2);
    channels(RAMP[below]).lerp(channels(RAMP[below + 1]), steps - below as f32)
}

fn channels(rgb: u32) -> Vec3 {
    Rgba::hex(rgb).to_vec4().truncate()
}
