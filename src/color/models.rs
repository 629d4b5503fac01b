//! Colour models. Here RGB is encoded sRGB from 0 to 1, and hues are in degrees.

use super::Gamma;
use glam::{Mat3, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    Rgb,
    Cmy,
    Hsv,
    Hsi,
    Yiq,
    Yuv,
    Xyz,
    Xyy,
}

// The matrices are written by rows, and so are transposed before use.
const YIQ_ROWS: Mat3 = Mat3::from_cols_array(&[0.299, 0.587, 0.114, 0.596, -0.274, -0.322, 0.211, -0.523, 0.312]);
const YUV_ROWS: Mat3 = Mat3::from_cols_array(&[0.299, 0.587, 0.114, -0.147, -0.289, 0.436, 0.615, -0.515, -0.100]);
/// From linear sRGB, by IEC 61966-2-1.
const XYZ_ROWS: Mat3 = Mat3::from_cols_array(&[0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505]);

impl Model {
    pub const ALL: [Self; 8] = [Self::Rgb, Self::Cmy, Self::Hsv, Self::Hsi, Self::Yiq, Self::Yuv, Self::Xyz, Self::Xyy];

    pub fn name(self) -> &'static str {
        ["RGB", "CMY", "HSV", "HSI", "YIQ", "YUV", "XYZ", "xyY"][self as usize]
    }

    /// The colour's three values in this model.
    pub fn of_rgb(self, rgb: Vec3) -> Vec3 {
        let (max, min) = (rgb.max_element(), rgb.min_element());
        match self {
            Self::Rgb => rgb,
            Self::Cmy => 1.0 - rgb,
            Self::Hsv | Self::Hsi if max == min => Vec3::new(0.0, 0.0, max),
            Self::Hsv => {
                let largest = rgb.max_position();
                let sixths = 2.0 * largest as f32 + (rgb[(largest + 1) % 3] - rgb[(largest + 2) % 3]) / (max - min);
                Vec3::new((60.0 * sixths).rem_euclid(360.0), (max - min) / max, max)
            }
            Self::Hsi => {
                let intensity = rgb.element_sum() / 3.0;
                let hue = (3f32.sqrt() * (rgb.y - rgb.z)).atan2(2.0 * rgb.x - rgb.y - rgb.z);
                Vec3::new(hue.to_degrees().rem_euclid(360.0), 1.0 - min / intensity, intensity)
            }
            Self::Yiq => YIQ_ROWS.transpose() * rgb,
            Self::Yuv => YUV_ROWS.transpose() * rgb,
            Self::Xyz => XYZ_ROWS.transpose() * rgb.map(|c| Gamma::Srgb.decode(c)),
            Self::Xyy => {
                // Black has no chromaticity of its own, and takes white's.
                let xyz = Self::Xyz.of_rgb(if max > 0.0 { rgb } else { Vec3::ONE });
                (xyz.truncate() / xyz.element_sum()).extend(if max > 0.0 { xyz.y } else { 0.0 })
            }
        }
    }

    pub fn to_rgb(self, v: Vec3) -> Vec3 {
        match self {
            Self::Rgb => v,
            Self::Cmy => 1.0 - v,
            Self::Hsv => Vec3::new(5.0, 3.0, 1.0).map(|phase| {
                let k = (phase + v.x / 60.0).rem_euclid(6.0);
                v.z * (1.0 - v.y * k.min(4.0 - k).clamp(0.0, 1.0))
            }),
            Self::Hsi => {
                // The hue gives a direction away from the grey axis, and the saturation how far to go.
                let direction = Vec3::new(0.0, 120.0, 240.0).map(|primary| (v.x - primary).to_radians().cos());
                v.z * (1.0 - v.y * direction / direction.min_element())
            }
            Self::Yiq => YIQ_ROWS.transpose().inverse() * v,
            Self::Yuv => YUV_ROWS.transpose().inverse() * v,
            Self::Xyz => linear_rgb_from_xyz(v).map(|c| Gamma::Srgb.encode(c)),
            Self::Xyy => Self::Xyz.to_rgb(Vec3::new(v.x, v.y, 1.0 - v.x - v.y) * (v.z / v.y.max(1e-6))),
        }
    }
}

/// Outside the sRGB gamut, a component is negative.
pub(crate) fn linear_rgb_from_xyz(xyz: Vec3) -> Vec3 {
    XYZ_ROWS.transpose().inverse() * xyz
}

/// Black ink takes over all that the three coloured inks have in common.
#[cfg(any(feature = "window", test))]
pub(crate) fn cmyk_from_rgb(rgb: Vec3) -> [f32; 4] {
    let light = rgb.max_element();
    let inks = if light > 0.0 { 1.0 - rgb / light } else { Vec3::ZERO };
    inks.extend(1.0 - light).to_array()
}

pub(crate) fn rgb_from_cmyk([c, m, y, k]: [f32; 4]) -> Vec3 {
    (1.0 - Vec3::new(c, m, y)) * (1.0 - k)
}

/// The ratio between neighbours, if `count` intensities from `darkest` to 1 are to look evenly spaced.
#[cfg(any(feature = "window", test))]
pub(crate) fn even_step_ratio(darkest: f32, count: u32) -> f32 {
    darkest.recip().powf(1.0 / (count - 1) as f32)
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
                assert!(model.to_rgb(model.of_rgb(rgb)).abs_diff_eq(rgb, 1e-3), "{model:?} {rgb}");
            }
            assert!(rgb_from_cmyk(cmyk_from_rgb(rgb)).abs_diff_eq(rgb, 1e-5));
        }
    }

    #[test]
    fn worked_values() {
        assert_eq!([Vec3::X, Vec3::Y, Vec3::Z].map(|c| Model::Yiq.of_rgb(c).x), [0.299, 0.587, 0.114]);
        assert_eq!(Model::Hsv.of_rgb(Vec3::new(0.0, 0.5, 0.5)), Vec3::new(180.0, 1.0, 0.5));
        assert!(Model::Xyy.of_rgb(Vec3::ONE).abs_diff_eq(Vec3::new(0.3127, 0.3290, 1.0), 1e-4), "D65");
        assert!((even_step_ratio(1.0 / 50.0, 64) - 1.064).abs() < 5e-4);
    }
}
