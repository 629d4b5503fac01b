//! A picture as it was loaded.

use super::mipmap::{AlphaUse, Mipmap};
use super::radiance::{RadianceMap, RadianceTexels};
use crate::color::Gamma;
use crate::frame::Frame;
use glam::{Vec3, Vec4};
use rayon::prelude::*;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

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
    /// Whether some pixel is not opaque, once that has been asked.
    has_alpha: OnceLock<bool>,
    mipmaps: Mutex<Vec<KeptMipmap>>,
    /// The picture at its full range, once an environment has wanted that.
    radiance: OnceLock<Arc<RadianceMap>>,
}

/// A mipmap, and the way in which the picture was read to make it.
struct KeptMipmap {
    gamma: Gamma,
    alpha_use: AlphaUse,
    mipmap: Arc<Mipmap>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image{:?}", self.size())
    }
}

impl Image {
    pub fn new(pixels: Pixels) -> Arc<Self> {
        Arc::new(Self { pixels, has_alpha: OnceLock::new(), mipmaps: Mutex::default(), radiance: OnceLock::new() })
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
        *self.has_alpha.get_or_init(|| match &self.pixels {
            Pixels::Encoded(frame) => frame.pixels().iter().any(|pixel| pixel.a() < 255),
            Pixels::Linear(..) => false,
        })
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
    pub fn mipmap(&self, gamma: Gamma, alpha_use: AlphaUse) -> Arc<Mipmap> {
        // An opaque picture has the same mipmap for every use of its alpha.
        let alpha_use = if self.has_alpha() { alpha_use } else { AlphaUse::Ignored };
        let is_wanted = |kept: &&KeptMipmap| kept.gamma == gamma && kept.alpha_use == alpha_use;
        if let Some(kept) = self.known_mipmaps().iter().find(is_wanted) {
            return kept.mipmap.clone();
        }

        // Building waits for other threads, so the lock is not held meanwhile.
        let mipmap = Arc::new(self.build_mipmap(gamma, alpha_use));

        // Maps of data take no gamma. Of the other gammas, only the latest is likely to be wanted again.
        let mut known = self.known_mipmaps();
        if gamma != Gamma::None {
            known.retain(|kept| kept.gamma == Gamma::None || kept.gamma == gamma);
        }
        known.push(KeptMipmap { gamma, alpha_use, mipmap: mipmap.clone() });
        mipmap
    }

    /// The picture with all of its light, however bright; or `None` if it is not of high dynamic range.
    pub fn radiance_map(&self) -> Option<Arc<RadianceMap>> {
        let Pixels::Linear(_, lights) = &self.pixels else { return None };
        if let Some(known) = self.radiance.get() {
            return Some(known.clone());
        }

        // Packing waits for other threads, so it is done outside the cell's lock. The rows are turned upside down.
        let [width, height] = self.size().map(|side| side as usize);
        let light_at = |index: usize| lights[(height - 1 - index / width) * width + index % width];
        let mut texels = RadianceTexels::default();
        texels.extend((0..lights.len()).into_par_iter().map(light_at));
        let map = Arc::new(RadianceMap { size: [width as i32, height as i32], texels });
        Some(self.radiance.get_or_init(|| map).clone())
    }

    /// Whether a mipmap has been built already, for any gamma.
    pub fn has_mipmap(&self) -> bool {
        !self.known_mipmaps().is_empty()
    }

    /// Locks the list of mipmaps. It is only a cache, so it is sound even if a thread has panicked with the lock.
    fn known_mipmaps(&self) -> MutexGuard<'_, Vec<KeptMipmap>> {
        self.mipmaps.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Converts the picture to linear light, and makes its mipmap. Bytes are decoded by `gamma`, through a table of all
    /// 256 values. A picture of high dynamic range is linear already, and is scaled to fit between 0 and 1.
    fn build_mipmap(&self, gamma: Gamma, alpha_use: AlphaUse) -> Mipmap {
        let [width, height] = self.size().map(|side| side as usize);
        // A texture's rows run from the bottom.
        let index = |x: usize, y: usize| (height - 1 - y) * width + x;

        match &self.pixels {
            Pixels::Encoded(frame) => {
                let decoded: [f32; 256] = std::array::from_fn(|byte| gamma.decode(byte as f32 / 255.0));
                let white = 1.0;
                Mipmap::new([width, height], white, alpha_use, |x, y| {
                    let [r, g, b, a] = frame.pixels()[index(x, y)].to_array().map(usize::from);
                    Vec4::new(decoded[r], decoded[g], decoded[b], a as f32 / 255.0)
                })
            }
            Pixels::Linear(_, lights) => {
                // The mipmap's white is the brightest channel of any pixel, but at least 1. What passes the cap is cut.
                let brightest = lights.iter().map(|light| light.max_element()).fold(1.0, f32::max);
                let white = brightest.min(BRIGHTEST);
                Mipmap::new([width, height], white, alpha_use, |x, y| {
                    (lights[index(x, y)] / white).min(Vec3::ONE).extend(1.0)
                })
            }
        }
    }
}
