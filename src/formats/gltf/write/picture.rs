//! The pictures that go in the file.
//!
//! glTF's colours are always encoded as sRGB, and each of its maps of plain numbers is read from a fixed channel. Ours
//! use the same channels, so most pictures are written as they are. But in two cases, glTF has one picture for two
//! maps of ours, which must then be *packed*:
//!
//! ```text
//!                        red       green           blue           alpha
//! base colour            ──────── texture ────────────────        that of texture, times opacity_map
//! metallic-roughness               roughness_map   metallic_map
//! ```

use crate::color::Gamma;
use crate::error::Result;
use crate::frame::{Frame, Rgba};
use crate::scene::Image;
use crate::scene::image::Pixels;
use glam::{UVec2, Vec2, Vec3, Vec4};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A picture of the scene. Two are equal only if they are the very same one in memory, which is quick to tell.
#[derive(Clone)]
pub(super) struct Source(pub Arc<Image>);

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Source {}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

/// How a picture of the file is made from those of the scene. Where a source may be missing, white stands for it, but
/// at least one is there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Recipe {
    /// A picture of colours.
    Colors(Source),
    /// A picture of plain numbers, such as normals, to which no gamma applies.
    Numbers(Source),
    /// The base colour, with an alpha.
    BaseColor {
        /// The picture of the material's main texture.
        colors: Option<Source>,
        /// If that is a *decal*, which covers the surface only where it is opaque, this is the surface's own colour.
        under_decal: Option<Rgba>,
        /// The picture of its opacity map.
        opacity: Option<Source>,
    },
    /// The metalness in blue, and the roughness in green.
    MetallicRoughness {
        /// The picture that has the metalness in its blue.
        metallic: Option<Source>,
        /// The picture that has the roughness in its green.
        roughness: Option<Source>,
    },
}

impl Recipe {
    /// Makes the picture. `gamma` is the curve by which the scene decodes its colours.
    pub fn make(&self, gamma: Gamma) -> Result<Frame> {
        match self {
            Self::Colors(source) => Ok(source.colors(gamma)),
            Self::Numbers(source) => Ok(source.numbers()),
            Self::BaseColor { colors, under_decal, opacity } => {
                let mut colors = colors.as_ref().map_or_else(white, |source| source.colors(gamma));
                if let Some(surface) = under_decal {
                    for pixel in colors.pixels_mut() {
                        *pixel = pixel.over(*surface);
                    }
                }
                let opacities = opacity.as_ref().map_or_else(white, Source::opacities);
                pack(&colors, &opacities, |color, opacity| color.with_w(color.w * opacity.w))
            }
            Self::MetallicRoughness { metallic, roughness } => {
                let metallic = metallic.as_ref().map_or_else(white, Source::numbers);
                let roughness = roughness.as_ref().map_or_else(white, Source::numbers);
                pack(&metallic, &roughness, |metallic, roughness| Vec4::new(1.0, roughness.y, metallic.z, 1.0))
            }
        }
    }
}

impl Source {
    /// The picture as colours in sRGB. If its bytes are decoded by another `gamma`, each is changed to the one that
    /// stands for the same light.
    fn colors(&self, gamma: Gamma) -> Frame {
        let mut frame = self.0.to_frame();
        if gamma != Gamma::Srgb && matches!(self.0.pixels, Pixels::Encoded(_)) {
            for pixel in frame.pixels_mut() {
                let encoded = pixel.to_vec4();
                let in_srgb = encoded.truncate().map(|channel| Gamma::Srgb.encode(gamma.decode(channel)));
                *pixel = in_srgb.extend(encoded.w).into();
            }
        }
        frame
    }

    /// The picture as plain numbers, in which the byte 255 stands for 1.
    fn numbers(&self) -> Frame {
        let mut frame = self.0.to_frame();
        // That has put floats through the curve of sRGB, so they are taken afresh.
        if let Pixels::Linear(_width, numbers) = &self.0.pixels {
            for (pixel, &number) in frame.pixels_mut().iter_mut().zip(numbers) {
                *pixel = number.into();
            }
        }
        frame
    }

    /// An opacity map, with the opacity in its alpha. In a picture with no alpha, the green channel stands for that.
    fn opacities(&self) -> Frame {
        let mut frame = self.numbers();
        if !self.0.has_alpha() {
            for pixel in frame.pixels_mut() {
                *pixel = pixel.with_alpha(pixel.g());
            }
        }
        frame
    }
}

/// Whether a picture has light that is brighter than white, which eight bits cannot hold.
pub(super) fn passes_white(image: &Image) -> bool {
    match &image.pixels {
        Pixels::Encoded(_) => false,
        Pixels::Linear(_width, lights) => lights.iter().any(|light| light.cmpgt(Vec3::ONE).any()),
    }
}

/// A picture of one white pixel, which leaves whatever it multiplies as it is.
fn white() -> Frame {
    let mut frame = Frame::new(1, 1);
    frame.fill(Rgba::WHITE);
    frame
}

/// Makes one picture of two, with `combine` giving each pixel from theirs. If they differ in size, it is as wide as the
/// wider and as high as the higher.
fn pack(first: &Frame, second: &Frame, combine: impl Fn(Vec4, Vec4) -> Vec4) -> Result<Frame> {
    let size = UVec2::from(first.size()).max(second.size().into());
    let mut packed = Frame::try_new(size.into())?;
    for y in 0..size.y {
        for (x, pixel) in (0..).zip(packed.row_mut(y)) {
            let place = UVec2::new(x, y);
            *pixel = combine(stretched_pixel(first, size, place), stretched_pixel(second, size, place)).into();
        }
    }
    Ok(packed)
}

/// The pixel that a picture has at `place` once it is stretched to `size`, by bilinear interpolation. Its channels run
/// from 0 to 1.
fn stretched_pixel(frame: &Frame, size: UVec2, place: UVec2) -> Vec4 {
    // Find the pixel's centre among the centres of the picture's own. Outside those, the picture's edge serves.
    let own_size = UVec2::from(frame.size());
    let last = own_size - 1;
    let stretch = own_size.as_vec2() / size.as_vec2();
    let center = ((place.as_vec2() + 0.5) * stretch - 0.5).clamp(Vec2::ZERO, last.as_vec2());

    // Blend the four pixels round it.
    let low = center.as_uvec2();
    let high = (low + 1).min(last);
    let weight = center - low.as_vec2();
    let pixel = |x: u32, y: u32| frame.row(y)[x as usize].to_vec4();
    let along_row = |y: u32| pixel(low.x, y).lerp(pixel(high.x, y), weight.x);
    along_row(low.y).lerp(along_row(high.y), weight.y)
}
