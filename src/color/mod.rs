//! Colour: how it is encoded, described, written and printed. In reading order:
//!
//! 1. [`gamma`] converts between amounts of light and the numbers that a screen takes, and [`neutral`] brings light of
//!    any brightness into a screen's range;
//! 2. [`models`] converts between RGB and the other colour models, from CMY to the CIE's XYZ;
//! 3. [`notation`] reads a colour from text, which may be one of the [`names`] of CSS, and [`value`] is the colour
//!    that a scene holds. [`scale`] notices one that is written from 0 to 255;
//! 4. [`inks`] are the few colours that an output may use, and [`dither`] builds the patterns of ordered dither;
//! 5. [`halftone`] shows many shades with those few inks.
//!
//! Why so: three numbers can be *linear*, in proportion to light, or *encoded*, as a screen takes them. Light adds and
//! multiplies only when it is linear, but the colours that people pick are encoded. To confuse the two is the commonest
//! mistake with colour, so a [`Color`] remembers which it is, and gives its numbers only to one who names a [`Gamma`].

mod dither;
pub(crate) mod gamma;
pub(crate) mod halftone;
pub(crate) mod inks;
pub(crate) mod models;
mod names;
pub(crate) mod neutral;
mod notation;
pub(crate) mod scale;
mod value;

pub(crate) use gamma::Gamma;
pub(crate) use value::Color;
