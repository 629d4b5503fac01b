//! What shapes are filled with, and how that joins the picture.

use crate::frame::{Frame, Rgba};
use glam::{DAffine2, DVec2, IVec2};

/// A colour for every pixel. An [`Rgba`] is a solid paint, and is translucent if its alpha says so.
#[derive(Clone, Copy, Debug)]
pub struct Paint<'a>(Kind<'a>);

#[derive(Clone, Copy, Debug)]
enum Kind<'a> {
    Solid(Rgba),
    Gradient([DVec2; 2], [Rgba; 2]),
    Pattern([u8; 8], [Rgba; 2]),
    Texture(&'a Frame, DAffine2),
}

impl From<Rgba> for Paint<'_> {
    fn from(color: Rgba) -> Self {
        Self(Kind::Solid(color))
    }
}

impl<'a> Paint<'a> {
    /// Runs evenly from one colour at one point to another at another. Along a line, this grades it.
    pub fn gradient(from: DVec2, from_color: Rgba, to: DVec2, to_color: Rgba) -> Self {
        Self(Kind::Gradient([from, to], [from_color, to_color]))
    }

    /// Repeats 8×8 pixels, anchored to the frame. Each byte is a row, with its highest bit on the left.
    pub fn pattern(rows: [u8; 8], on: Rgba, off: Rgba) -> Self {
        Self(Kind::Pattern(rows, [off, on]))
    }

    /// Repeats a picture. `placement` takes its pixels to the coordinates that shapes are given in.
    pub fn texture(picture: &'a Frame, placement: DAffine2) -> Self {
        Self(Kind::Texture(picture, placement.inverse()))
    }

    /// `inverse` takes pixels to the coordinates of shapes.
    pub(super) fn at(&self, pixel: IVec2, inverse: &DAffine2) -> Rgba {
        let point = || inverse.transform_point2(pixel.as_dvec2() + 0.5);
        match self.0 {
            Kind::Solid(color) => color,
            Kind::Gradient([from, to], [a, b]) => {
                let along = (point() - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
                a.lerp(b, along.clamp(0.0, 1.0) as f32)
            }
            Kind::Pattern(rows, colors) => colors[usize::from(rows[pixel.y as usize % 8] >> (7 - pixel.x % 8) & 1)],
            Kind::Texture(picture, to_picture) => {
                let texel = to_picture
                    .transform_point2(point())
                    .floor()
                    .rem_euclid(DVec2::from_array(picture.size().map(f64::from)));
                picture.get(texel.x as i32, texel.y as i32).unwrap_or_default()
            }
        }
    }
}

/// How a new colour joins a stored one. The logical modes leave the stored alpha, and skip what is transparent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Blends by the new colour's alpha.
    #[default]
    Mix,
    /// Replaces it, alpha and all.
    Copy,
    /// Inverts the stored colour, whatever the new one is.
    Invert,
    /// Keeps the bits that both have.
    And,
    /// Keeps the bits that either has.
    Or,
    /// Flips the bits that the new colour has, so drawing twice restores the picture.
    Xor,
}

impl Mode {
    pub(super) fn merge(self, new: Rgba, stored: Rgba) -> Rgba {
        let bits = match self {
            Self::Mix => return new.over(stored),
            Self::Copy => return new,
            _ if new.a() == 0 => stored.0,
            Self::Invert => !stored.0,
            Self::And => stored.0 & new.0,
            Self::Or => stored.0 | new.0,
            Self::Xor => stored.0 ^ new.0,
        };
        Rgba(bits).with_alpha(stored.a())
    }
}
