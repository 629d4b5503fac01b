//! One finished pixel.

use glam::{Vec3, Vec4};
use std::fmt;

/// The alpha of a pixel that hides what is behind it.
const OPAQUE: u8 = 255;

/// A pixel as a screen takes it: eight bits each of red, green, blue and alpha, not premultiplied.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rgba(
    /// The channels are packed as 0xAARRGGBB, which is the window's own layout.
    pub(crate) u32,
);

impl Rgba {
    /// Wholly transparent black.
    pub const TRANSPARENT: Self = Self(0);
    /// Opaque black.
    pub const BLACK: Self = Self::hex(0x000000);
    /// Opaque white.
    pub const WHITE: Self = Self::hex(0xffffff);
    /// Opaque red.
    pub const RED: Self = Self::hex(0xff0000);
    /// Opaque green.
    pub const GREEN: Self = Self::hex(0x00ff00);
    /// Opaque blue.
    pub const BLUE: Self = Self::hex(0x0000ff);

    /// Makes a colour from its four channels.
    pub const fn new(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self(u32::from_be_bytes([a, r, g, b]))
    }

    /// Makes an opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::new(r, g, b, OPAQUE)
    }

    /// Makes an opaque colour from `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        Self(rgb).with_alpha(OPAQUE)
    }

    /// Returns the same colour with another alpha.
    pub const fn with_alpha(self, a: u8) -> Self {
        Self::new(self.r(), self.g(), self.b(), a)
    }

    /// Returns the red channel.
    pub const fn r(self) -> u8 {
        (self.0 >> 16) as u8
    }

    /// Returns the green channel.
    pub const fn g(self) -> u8 {
        (self.0 >> 8) as u8
    }

    /// Returns the blue channel.
    pub const fn b(self) -> u8 {
        self.0 as u8
    }

    /// Returns the alpha channel, in which 0 is transparent and 255 is opaque.
    pub const fn a(self) -> u8 {
        (self.0 >> 24) as u8
    }

    /// Returns red, green, blue and alpha.
    pub const fn to_array(self) -> [u8; 4] {
        [self.r(), self.g(), self.b(), self.a()]
    }

    /// Returns red, green, blue and alpha from 0 to 1. The colour is still encoded for the screen: no gamma is taken
    /// off.
    pub fn to_vec4(self) -> Vec4 {
        Vec4::from_array(self.to_array().map(f32::from)) / 255.0
    }

    /// Returns the colour that lies `t` of the way to `other`.
    pub fn lerp(self, other: Self, t: f32) -> Self {
        self.to_vec4().lerp(other.to_vec4(), t).into()
    }

    /// Returns this colour laid over another, by Porter and Duff's "over" operator.
    ///
    /// Think of alpha as the fraction of the pixel that a colour covers. The top colour covers α₁, and the one below
    /// shows through a fraction α₂ of the rest:
    ///
    /// ```text
    ///   α = α₁ + α₂ (1 − α₁)
    ///   C = (α₁ C₁ + α₂ (1 − α₁) C₂) / α
    /// ```
    ///
    /// The two weights sum to 1, so C lies α₁/α of the way from C₂ to C₁.
    ///
    /// T. Porter and T. Duff, "Compositing digital images", Computer Graphics 18(3) (SIGGRAPH), 1984.
    pub fn over(self, below: Self) -> Self {
        // A transparent colour changes nothing, and an opaque one hides all. The first test also keeps α from being 0
        // below.
        if self.a() == 0 {
            return below;
        }
        if self.a() == OPAQUE {
            return self;
        }

        let top = self.to_vec4();
        let bottom = below.to_vec4();
        let alpha = top.w + bottom.w * (1.0 - top.w);
        let color = bottom.truncate().lerp(top.truncate(), top.w / alpha);
        color.extend(alpha).into()
    }
}

/// Makes a colour from channels between 0 and 1.
impl From<Vec4> for Rgba {
    fn from(color: Vec4) -> Self {
        // The cast rounds down, so add a half first. It also clamps what is out of range.
        let [r, g, b, a] = (color * 255.0 + 0.5).to_array().map(|channel| channel as u8);
        Self::new(r, g, b, a)
    }
}

/// Makes an opaque colour from channels between 0 and 1.
impl From<Vec3> for Rgba {
    fn from(color: Vec3) -> Self {
        color.extend(1.0).into()
    }
}

impl fmt::Debug for Rgba {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rgba{:?}", self.to_array())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn over_weighs_each_colour_by_how_much_of_it_shows() {
        // A fifth is red. Of the other four fifths, a third is blue. So 7/15 is covered, in the ratio 3 to 4.
        let top = Rgba::RED.with_alpha(51);
        let below = Rgba::BLUE.with_alpha(85);
        assert_eq!(top.over(below), Rgba::new(109, 0, 146, 119));

        assert_eq!(Rgba::TRANSPARENT.over(below), below);
        assert_eq!(Rgba::GREEN.over(below), Rgba::GREEN);
    }
}
