//! One finished pixel.

use glam::{Vec3, Vec4};

/// A pixel as a screen takes it: eight bits each of red, green, blue and alpha, not premultiplied.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rgba(
    /// 0xAARRGGBB, which is the window's own layout.
    pub(crate) u32,
);

impl Rgba {
    /// Nothing at all.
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

    /// From the four channels.
    pub const fn new(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self(u32::from_be_bytes([a, r, g, b]))
    }

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::new(r, g, b, 255)
    }

    /// An opaque colour from `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        Self(rgb | 0xff00_0000)
    }

    /// The same colour with another alpha.
    pub const fn with_alpha(self, a: u8) -> Self {
        Self::new(self.r(), self.g(), self.b(), a)
    }

    /// Red.
    pub const fn r(self) -> u8 {
        (self.0 >> 16) as u8
    }

    /// Green.
    pub const fn g(self) -> u8 {
        (self.0 >> 8) as u8
    }

    /// Blue.
    pub const fn b(self) -> u8 {
        self.0 as u8
    }

    /// Alpha: 255 is opaque.
    pub const fn a(self) -> u8 {
        (self.0 >> 24) as u8
    }

    /// Red, green, blue and alpha.
    pub const fn to_array(self) -> [u8; 4] {
        [self.r(), self.g(), self.b(), self.a()]
    }

    /// The four channels from 0 to 1, still encoded.
    pub fn to_vec4(self) -> Vec4 {
        Vec4::from_array(self.to_array().map(f32::from)) / 255.0
    }

    /// The colour that lies `t` of the way to `other`.
    pub fn lerp(self, other: Self, t: f32) -> Self {
        self.to_vec4().lerp(other.to_vec4(), t).into()
    }

    /// Porter and Duff's "over".
    pub fn over(self, below: Self) -> Self {
        match self.a() {
            0 => below,
            255 => self,
            _ => {
                let (top, bottom) = (self.to_vec4(), below.to_vec4());
                let alpha = top.w + bottom.w * (1.0 - top.w);
                bottom.truncate().lerp(top.truncate(), top.w / alpha).extend(alpha).into()
            }
        }
    }
}

/// From channels between 0 and 1.
impl From<Vec4> for Rgba {
    fn from(color: Vec4) -> Self {
        let [r, g, b, a] = (color * 255.0 + 0.5).to_array().map(|c| c as u8);
        Self::new(r, g, b, a)
    }
}

/// An opaque colour from channels between 0 and 1.
impl From<Vec3> for Rgba {
    fn from(color: Vec3) -> Self {
        color.extend(1.0).into()
    }
}

impl std::fmt::Debug for Rgba {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Rgba{:?}", self.to_array())
    }
}
