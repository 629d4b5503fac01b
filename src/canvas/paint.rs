//! What shapes are filled with, and how that joins the picture.

use crate::frame::{Frame, Rgba};
use glam::{DAffine2, DVec2, IVec2, dvec2};

/// A pattern repeats after this many pixels, so that one row of it fits a byte.
const PATTERN_SIDE: usize = 8;
/// The bit of a pattern's row that stands for its leftmost pixel.
const LEFTMOST_BIT: u8 = 0b1000_0000;

/// A colour for every pixel. An [`Rgba`] is a solid paint, and is translucent if its alpha says so.
#[derive(Clone, Copy, Debug)]
pub struct Paint<'a>(Kind<'a>);

/// The kinds of paint. Points are in the coordinates that shapes are given in.
#[derive(Clone, Copy, Debug)]
enum Kind<'a> {
    /// One colour everywhere.
    Solid(Rgba),
    /// A blend from one colour at the point `from` to another at the point `to`. Beyond those, the colours stay as they
    /// are.
    Gradient { from: DVec2, from_color: Rgba, to: DVec2, to_color: Rgba },
    /// A repeating square of bits, a byte to a row. A bit that is set gives the colour `on`, and one that is clear
    /// `off`.
    Pattern { rows: [u8; PATTERN_SIDE], on: Rgba, off: Rgba },
    /// A repeating picture. `to_texels` takes a point to the picture's own pixels, its *texels*.
    Texture { picture: &'a Frame, to_texels: DAffine2 },
}

impl From<Rgba> for Paint<'_> {
    fn from(color: Rgba) -> Self {
        Self(Kind::Solid(color))
    }
}

impl<'a> Paint<'a> {
    /// Runs evenly from one colour at one point to another at another. Along a line, this grades it.
    pub fn gradient(from: DVec2, from_color: Rgba, to: DVec2, to_color: Rgba) -> Self {
        Self(Kind::Gradient { from, from_color, to, to_color })
    }

    /// Repeats 8×8 pixels, anchored to the frame. Each byte is a row, with its highest bit on the left.
    pub fn pattern(rows: [u8; 8], on: Rgba, off: Rgba) -> Self {
        Self(Kind::Pattern { rows, on, off })
    }

    /// Repeats a picture. `placement` takes its pixels to the coordinates that shapes are given in.
    pub fn texture(picture: &'a Frame, placement: DAffine2) -> Self {
        Self(Kind::Texture { picture, to_texels: placement.inverse() })
    }

    /// Returns the colour of a pixel of the frame. `from_pixels` takes pixels to the coordinates of shapes.
    pub(super) fn color_at(&self, pixel: IVec2, from_pixels: &DAffine2) -> Rgba {
        let pixel_center = || from_pixels.transform_point2(pixel.as_dvec2() + 0.5);
        match self.0 {
            Kind::Solid(color) => color,
            Kind::Gradient { from, from_color, to, to_color } => {
                // Project the point onto the gradient's axis, where t is 0 at one end and 1 at the other. If the ends
                // coincide, the tiny divisor makes t 0, and not 0 / 0.
                let axis = to - from;
                let t = (pixel_center() - from).dot(axis) / axis.length_squared().max(f64::MIN_POSITIVE);
                from_color.lerp(to_color, t.clamp(0.0, 1.0) as f32)
            }
            Kind::Pattern { rows, on, off } => {
                // The pixel's row chooses a byte, and its column a bit of that.
                let row = rows[pixel.y as usize % PATTERN_SIDE];
                let bit = LEFTMOST_BIT >> (pixel.x as usize % PATTERN_SIDE);
                if row & bit != 0 { on } else { off }
            }
            Kind::Texture { picture, to_texels } => {
                // Take the texel that holds the point, wrapping round at the picture's edges. An empty picture has
                // none, and paints transparent black.
                let size = dvec2(picture.width().into(), picture.height().into());
                let texel = to_texels.transform_point2(pixel_center()).floor().rem_euclid(size);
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
    /// Replaces the stored colour, alpha and all.
    Copy,
    /// Inverts the stored colour, whatever the new one is.
    Invert,
    /// Keeps the bits that both colours have.
    And,
    /// Keeps the bits that either colour has.
    Or,
    /// Flips the bits that the new colour has, so drawing twice restores the picture.
    Xor,
}

impl Mode {
    /// Returns what a pixel becomes when a shape covers all of it.
    fn merge(self, new: Rgba, stored: Rgba) -> Rgba {
        // The logical modes work on the bits of the packed pixel. They keep the stored alpha, and do nothing where the
        // new colour is wholly transparent.
        let logical = |bits: u32| if new.a() == 0 { stored } else { Rgba(bits).with_alpha(stored.a()) };
        match self {
            Self::Mix => new.over(stored),
            Self::Copy => new,
            Self::Invert => logical(!stored.0),
            Self::And => logical(stored.0 & new.0),
            Self::Or => logical(stored.0 | new.0),
            Self::Xor => logical(stored.0 ^ new.0),
        }
    }

    /// Returns what a pixel becomes when a shape covers the fraction `coverage` of it.
    #[inline]
    pub(super) fn merge_covered(self, new: Rgba, stored: Rgba, coverage: f32) -> Rgba {
        if coverage >= 1.0 {
            self.merge(new, stored)
        } else if self == Self::Mix {
            // Covering half of a pixel looks the same as being half as opaque. Adding ½ makes the cast round to the
            // nearest.
            let alpha = (f32::from(new.a()) * coverage + 0.5) as u8;
            new.with_alpha(alpha).over(stored)
        } else {
            // The covered part of the pixel changes, and the rest stays.
            stored.lerp(self.merge(new, stored), coverage)
        }
    }
}
