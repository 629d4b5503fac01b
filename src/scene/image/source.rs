//! A picture as it was loaded.

use super::mipmap::Mipmap;
use crate::color::Gamma;
use crate::frame::Frame;
use glam::{Vec3, Vec4};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A mipmap keeps light up to this many times white. More would leave too few codes for the dark texels.
const BRIGHTEST: f32 = 16.0;

/// A picture's pixels, row by row from the top.
pub(crate) enum Pixels {
    /// Eight bits for each channel, which a gamma decodes.
    Encoded(Frame),
    /// The width, and light with a high dynamic range.
    Linear(u32, Vec<Vec3>),
}

/// A picture that can serve as a texture. Its [`Mipmap`], the picture at every size, is built when it is first wanted.
pub(crate) struct Image {
    pub pixels: Pixels,
    /// The mipmaps that are kept, each with the gamma that decoded it.
    mipmaps: Mutex<Vec<(Gamma, Arc<Mipmap>)>>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image{:?}", self.size())
    }
}

impl Image {
    pub fn new(pixels: Pixels) -> Arc<Self> {
        Arc::new(Self { pixels, mipmaps: Mutex::default() })
    }

    /// The width and the height, in pixels.
    pub fn size(&self) -> [u32; 2] {
        match &self.pixels {
            Pixels::Encoded(frame) => frame.size(),
            Pixels::Linear(width, pixels) => [*width, pixels.len() as u32 / width],
        }
    }

    /// Whether some pixel is not opaque.
    pub fn has_alpha(&self) -> bool {
        match &self.pixels {
            Pixels::Encoded(frame) => frame.pixels().iter().any(|pixel| pixel.a() < 255),
            Pixels::Linear(..) => false,
        }
    }

    /// The picture with eight bits for each channel. One of high dynamic range is encoded as sRGB, and whatever is
    /// brighter than white is lost.
    pub fn to_frame(&self) -> Frame {
        match &self.pixels {
            Pixels::Encoded(frame) => frame.clone(),
            Pixels::Linear(_, lights) => {
                let [width, height] = self.size();
                let mut frame = Frame::new(width, height);
                for (pixel, light) in frame.pixels_mut().iter_mut().zip(lights) {
                    *pixel = light.map(|channel| Gamma::Srgb.encode(channel)).into();
                }
                frame
            }
        }
    }

    /// The mipmap of the picture, decoded with `gamma`. It is built unless it has been kept from an earlier call.
    pub fn mipmap(&self, gamma: Gamma) -> Arc<Mipmap> {
        if let Some((_, known)) = self.known_mipmaps().iter().find(|(other, _)| *other == gamma) {
            return known.clone();
        }

        // Building waits for other threads, so the lock is not held meanwhile.
        let mipmap = Arc::new(self.build_mipmap(gamma));

        // Maps of data take no gamma. Of the other mipmaps, only the latest is likely to be wanted again.
        let mut known = self.known_mipmaps();
        known.retain(|(other, _)| *other == Gamma::None);
        known.push((gamma, mipmap.clone()));
        mipmap
    }

    /// Whether a mipmap has been built already, for any gamma.
    pub fn has_mipmap(&self) -> bool {
        !self.known_mipmaps().is_empty()
    }

    /// Locks the list of mipmaps. It is only a cache, so it is sound even if a thread has panicked with the lock.
    fn known_mipmaps(&self) -> MutexGuard<'_, Vec<(Gamma, Arc<Mipmap>)>> {
        self.mipmaps.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Converts the picture to linear light, and makes its mipmap. Bytes are decoded by `gamma`, through a table of all
    /// 256 values. A picture of high dynamic range is linear already, and is scaled to fit between 0 and 1.
    fn build_mipmap(&self, gamma: Gamma) -> Mipmap {
        let [width, height] = self.size().map(|side| side as usize);
        // A texture's rows run from the bottom.
        let index = |x: usize, y: usize| (height - 1 - y) * width + x;

        match &self.pixels {
            Pixels::Encoded(frame) => {
                let decoded: [f32; 256] = std::array::from_fn(|byte| gamma.decode(byte as f32 / 255.0));
                let white = 1.0;
                Mipmap::new([width, height], white, self.has_alpha(), |x, y| {
                    let [r, g, b, a] = frame.pixels()[index(x, y)].to_array().map(usize::from);
                    Vec4::new(decoded[r], decoded[g], decoded[b], a as f32 / 255.0)
                })
            }
            Pixels::Linear(_, lights) => {
                // The mipmap's white is the brightest channel of any pixel, but at least 1. What passes the cap is cut.
                let brightest = lights.iter().map(|light| light.max_element()).fold(1.0, f32::max);
                let white = brightest.min(BRIGHTEST);
                let has_alpha = false;
                Mipmap::new([width, height], white, has_alpha, |x, y| {
                    (lights[index(x, y)] / white).min(Vec3::ONE).extend(1.0)
                })
            }
        }
    }
}
