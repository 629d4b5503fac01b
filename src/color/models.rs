//! Colour models: other coordinates for the colours of the RGB cube.
//!
//! Here RGB is encoded sRGB from 0 to 1, and hues are in degrees, with red at 0, green at 120 and blue at 240.

use super::gamma::Gamma;
use glam::{Mat3, Vec3, vec3};

/// A colour model that has three values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    /// The red, green and blue light that a screen adds to black.
    Rgb,
    /// The cyan, magenta and yellow ink that take red, green and blue away from white.
    Cmy,
    /// Hue, saturation and value.
    Hsv,
    /// Hue, saturation and intensity.
    Hsi,
    /// The luma and the two colour differences of NTSC television.
    Yiq,
    /// The luma and the two colour differences of PAL television. U and V are in proportion to B − Y and R − Y.
    Yuv,
    /// The CIE's primaries, of which every visible colour has positive amounts. Y is luminance.
    Xyz,
    /// The CIE's chromaticity x and y, with the luminance Y.
    Xyy,
}

impl Model {
    /// Every model.
    pub const ALL: [Self; 8] = [Self::Rgb, Self::Cmy, Self::Hsv, Self::Hsi, Self::Yiq, Self::Yuv, Self::Xyz, Self::Xyy];

    /// Returns the model's name, which has a letter for each of its values.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rgb => "RGB",
            Self::Cmy => "CMY",
            Self::Hsv => "HSV",
            Self::Hsi => "HSI",
            Self::Yiq => "YIQ",
            Self::Yuv => "YUV",
            Self::Xyz => "XYZ",
            Self::Xyy => "xyY",
        }
    }

    /// Returns a colour's three values in this model.
    #[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab converts from RGB"))]
    pub fn of_rgb(self, rgb: Vec3) -> Vec3 {
        match self {
            Self::Rgb => rgb,
            Self::Cmy => 1.0 - rgb,
            Self::Hsv => hsv_from_rgb(rgb),
            Self::Hsi => hsi_from_rgb(rgb),
            Self::Yiq => YIQ_FROM_RGB * rgb,
            Self::Yuv => YUV_FROM_RGB * rgb,
            Self::Xyz => xyz_from_rgb(rgb),
            Self::Xyy => xyy_from_rgb(rgb),
        }
    }

    /// Returns the colour that has these three values in this model.
    pub fn to_rgb(self, values: Vec3) -> Vec3 {
        match self {
            Self::Rgb => values,
            Self::Cmy => 1.0 - values,
            Self::Hsv => rgb_from_hsv(values),
            Self::Hsi => rgb_from_hsi(values),
            Self::Yiq => YIQ_FROM_RGB.inverse() * values,
            Self::Yuv => YUV_FROM_RGB.inverse() * values,
            Self::Xyz => rgb_from_xyz(values),
            Self::Xyy => rgb_from_xyy(values),
        }
    }
}

/// Makes a matrix from its rows, as a book prints it. `glam` takes columns.
const fn from_rows(rows: [[f32; 3]; 3]) -> Mat3 {
    let [x, y, z] = rows;
    Mat3::from_cols(vec3(x[0], y[0], z[0]), vec3(x[1], y[1], z[1]), vec3(x[2], y[2], z[2]))
}

/// NTSC's matrix. Its rows give the luma Y, and the colour differences I (orange against blue) and Q (purple against
/// green).
#[rustfmt::skip]
const YIQ_FROM_RGB: Mat3 = from_rows([
    [0.299,  0.587,  0.114],
    [0.596, -0.274, -0.322],
    [0.211, -0.523,  0.312],
]);

/// PAL's matrix. Its rows give the luma Y, U = 0.492 (B − Y) and V = 0.877 (R − Y).
#[rustfmt::skip]
const YUV_FROM_RGB: Mat3 = from_rows([
    [ 0.299,  0.587,  0.114],
    [-0.147, -0.289,  0.436],
    [ 0.615, -0.515, -0.100],
]);

/// The matrix of IEC 61966-2-1, the sRGB standard. Its columns are the XYZ of a screen's red, green and blue.
#[rustfmt::skip]
const XYZ_FROM_LINEAR_RGB: Mat3 = from_rows([
    [0.4124, 0.3576, 0.1805],
    [0.2126, 0.7152, 0.0722],
    [0.0193, 0.1192, 0.9505],
]);

/// Returns the luma Y = 0.299 R + 0.587 G + 0.114 B, which is the grey that black-and-white television shows.
#[inline]
pub(crate) fn luma(rgb: Vec3) -> f32 {
    (YIQ_FROM_RGB * rgb).x
}

/// Converts RGB to hue, saturation and value.
///
/// Seen along its grey diagonal, the RGB cube is a hexagon:
///
/// ```text
///          green 120 ____ yellow 60
///                   /    \
///         cyan 180 <  grey > red 0
///                   \____/
///           blue 240      magenta 300
/// ```
///
/// The hue is how far round the hexagon a colour lies, and the saturation how far out. The value is the largest of the
/// three channels.
///
/// A. R. Smith, "Color gamut transform pairs", Computer Graphics 12(3) (SIGGRAPH), 1978.
fn hsv_from_rgb(rgb: Vec3) -> Vec3 {
    let [r, g, b] = rgb.to_array();
    let value = rgb.max_element();
    let chroma = value - rgb.min_element();

    // A grey has no hue.
    if chroma == 0.0 {
        return vec3(0.0, 0.0, value);
    }

    // Count the sides of the hexagon from red. The largest channel names the nearest primary: red at 0, green at 2 or
    // blue at 4. The other two pull the hue up to one side away from it.
    let sides = if r == value {
        (g - b) / chroma
    } else if g == value {
        2.0 + (b - r) / chroma
    } else {
        4.0 + (r - g) / chroma
    };
    let hue = (DEGREES_PER_SIDE * sides).rem_euclid(360.0);
    vec3(hue, chroma / value, value)
}

/// Each side of the hexagon of hues spans this many degrees.
const DEGREES_PER_SIDE: f32 = 60.0;

/// Converts hue, saturation and value to RGB.
///
/// As the hue goes round the six sides, every channel traces the same trapezium between V and V (1 − S). They differ
/// only in where they start:
///
/// ```text
///   V          \                 ,-----------
///               \               /
///   V (1 − S)    `-------------'
///              0  1     2     3  4     5     6     sides since the channel began to fall
/// ```
fn rgb_from_hsv(hsv: Vec3) -> Vec3 {
    let [hue, saturation, value] = hsv.to_array();

    // `fall` is how far down the trapezium a channel is, from 0 at the top to 1 at the bottom.
    let channel = |sides_at_red: f32| {
        let sides = (sides_at_red + hue / DEGREES_PER_SIDE).rem_euclid(6.0);
        let fall = sides.min(4.0 - sides).clamp(0.0, 1.0);
        value * (1.0 - saturation * fall)
    };

    // Red begins to fall at yellow, which is 5 sides before the hue 0. Green does so at cyan, 3 sides before, and blue
    // at magenta, 1 side before.
    vec3(channel(5.0), channel(3.0), channel(1.0))
}

/// Converts RGB to hue, saturation and intensity.
///
/// The intensity is the mean of the channels, and the saturation is how far the least falls short of it. The hue is a
/// true angle about the grey diagonal. Seen along that, the primaries point 120° apart, so a colour lies at
/// R − G/2 − B/2 towards red, and at (G − B) √3/2 across.
fn hsi_from_rgb(rgb: Vec3) -> Vec3 {
    let [r, g, b] = rgb.to_array();
    let least = rgb.min_element();

    // A grey has no hue.
    if least == rgb.max_element() {
        return vec3(0.0, 0.0, least);
    }

    // Doubling both coordinates leaves the angle as it is.
    let towards_red = 2.0 * r - g - b;
    let across = 3f32.sqrt() * (g - b);
    let hue = across.atan2(towards_red).to_degrees().rem_euclid(360.0);

    let intensity = rgb.element_sum() / 3.0;
    vec3(hue, 1.0 - least / intensity, intensity)
}

/// Converts hue, saturation and intensity to RGB.
fn rgb_from_hsi(hsi: Vec3) -> Vec3 {
    const HUES_OF_PRIMARIES: Vec3 = vec3(0.0, 120.0, 240.0);
    let [hue, saturation, intensity] = hsi.to_array();

    // The hue gives a direction away from grey. Its components sum to 0, so going that way keeps the intensity.
    let direction = HUES_OF_PRIMARIES.map(|primary| (hue - primary).to_radians().cos());

    // Go so far that the least channel comes to I (1 − S).
    intensity * (1.0 - saturation * direction / direction.min_element())
}

/// Converts RGB to the CIE's XYZ. That is linear in light, so the gamma comes off first.
fn xyz_from_rgb(rgb: Vec3) -> Vec3 {
    XYZ_FROM_LINEAR_RGB * rgb.map(|channel| Gamma::Srgb.decode(channel))
}

/// Converts XYZ to amounts of a screen's red, green and blue light. Outside the sRGB gamut, one of them is negative.
pub(crate) fn linear_rgb_from_xyz(xyz: Vec3) -> Vec3 {
    XYZ_FROM_LINEAR_RGB.inverse() * xyz
}

/// Converts XYZ to RGB, clamping each channel to what a screen can give.
fn rgb_from_xyz(xyz: Vec3) -> Vec3 {
    linear_rgb_from_xyz(xyz).map(|channel| Gamma::Srgb.encode(channel))
}

/// Converts RGB to chromaticity and luminance. The chromaticity is a colour without its brightness:
/// x = X / (X + Y + Z), and y = Y / (X + Y + Z).
fn xyy_from_rgb(rgb: Vec3) -> Vec3 {
    // Black has no chromaticity of its own, and takes white's.
    if rgb.max_element() <= 0.0 {
        return xyy_from_rgb(Vec3::ONE).with_z(0.0);
    }
    let xyz = xyz_from_rgb(rgb);
    let sum = xyz.element_sum();
    vec3(xyz.x / sum, xyz.y / sum, xyz.y)
}

/// Converts chromaticity and luminance to RGB.
fn rgb_from_xyy(xyy: Vec3) -> Vec3 {
    /// No real colour has y = 0, but one can be written, and must not be divided by.
    const MIN_Y: f32 = 1e-6;
    let [x, y, luminance] = xyy.to_array();

    // The three shares x, y and z sum to 1, and X + Y + Z is Y/y.
    let shares = vec3(x, y, 1.0 - x - y);
    let sum = luminance / y.max(MIN_Y);
    rgb_from_xyz(shares * sum)
}

/// The four inks of a printer, each from 0 to 1. Each lets a fraction of the light through, so they multiply:
/// R = (1 − C)(1 − K), and likewise for green and blue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cmyk {
    pub cyan: f32,
    pub magenta: f32,
    pub yellow: f32,
    pub black: f32,
}

impl Cmyk {
    /// Finds the inks for a colour. Black takes over all that the three coloured inks have in common.
    #[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab converts from RGB"))]
    pub fn from_rgb(rgb: Vec3) -> Self {
        let brightest = rgb.max_element();

        // With K = 1 − the brightest channel, R = (1 − C)(1 − K) gives C = 1 − R / brightest. Pure black needs no
        // coloured ink, and would divide by 0.
        let colored = if brightest > 0.0 { 1.0 - rgb / brightest } else { Vec3::ZERO };
        Self { cyan: colored.x, magenta: colored.y, yellow: colored.z, black: 1.0 - brightest }
    }

    /// Returns the colour that the inks leave of white.
    pub fn to_rgb(self) -> Vec3 {
        let colored = vec3(self.cyan, self.magenta, self.yellow);
        (1.0 - colored) * (1.0 - self.black)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn every_model_leads_back_to_rgb() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let rgb = random.point().abs().as_vec3();
            for model in Model::ALL {
                let round_trip = model.to_rgb(model.of_rgb(rgb));
                assert!(round_trip.abs_diff_eq(rgb, 1e-3), "{model:?} {rgb}");
            }
            let round_trip = Cmyk::from_rgb(rgb).to_rgb();
            assert!(round_trip.abs_diff_eq(rgb, 1e-5), "CMYK {rgb}");
        }
    }

    #[test]
    fn luma_weighs_the_primaries_as_ntsc_does() {
        assert_eq!(Vec3::AXES.map(luma), [0.299, 0.587, 0.114]);
        assert_eq!(Vec3::AXES.map(|primary| Model::Yiq.of_rgb(primary).x), [0.299, 0.587, 0.114]);
    }

    #[test]
    fn teal_is_a_pure_cyan_at_half_the_value() {
        let teal = vec3(0.0, 0.5, 0.5);
        assert_eq!(Model::Hsv.of_rgb(teal), vec3(180.0, 1.0, 0.5));
    }

    #[test]
    fn white_has_the_chromaticity_of_d65() {
        let white = Model::Xyy.of_rgb(Vec3::ONE);
        assert!(white.abs_diff_eq(vec3(0.3127, 0.3290, 1.0), 1e-4), "{white}");
    }
}
