//! Pictures that serve as textures, and their mipmaps.

use crate::color::Gamma;
use crate::frame::Frame;
use crate::simd::Table;
use glam::{Vec3, Vec4};
use rayon::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) enum Pixels {
    Encoded(Frame),
    /// With a high dynamic range. Rows run from the top, and have this width.
    Linear(u32, Vec<Vec3>),
}

pub(crate) struct Image {
    pub pixels: Pixels,
    /// One for each gamma that it has been read with.
    mipmaps: Mutex<Vec<(Gamma, Arc<Mipmap>)>>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image{:?}", self.size())
    }
}

/// A picture at every size down to one texel, in linear light. Rows run from the bottom.
///
/// A texel holds the square roots of red, green and blue in ten bits each. That spends precision where the eye
/// does, like a gamma, but decodes with one multiplication whatever the scene's gamma is.
pub(crate) struct Mipmap {
    pub size: [i32; 2],
    pub last_level: i32,
    /// Where each level starts.
    pub offsets: Table<i32>,
    pub texels: Vec<i32>,
    /// One for each texel, or none if all are opaque.
    pub alphas: Vec<f32>,
    /// The light that the largest code stands for.
    pub white: f32,
}

impl Mipmap {
    pub const LARGEST_CODE: i32 = 1023;
    const BRIGHTEST: f32 = 16.0;
}

impl Image {
    pub fn new(pixels: Pixels) -> Arc<Self> {
        Arc::new(Self { pixels, mipmaps: Mutex::default() })
    }

    pub fn size(&self) -> [u32; 2] {
        match &self.pixels {
            Pixels::Encoded(frame) => frame.size(),
            Pixels::Linear(width, pixels) => [*width, pixels.len() as u32 / width],
        }
    }

    /// With eight bits a channel.
    pub fn to_frame(&self) -> Frame {
        match &self.pixels {
            Pixels::Encoded(frame) => frame.clone(),
            Pixels::Linear(_, pixels) => {
                let mut frame = Frame::new(self.size()[0], self.size()[1]);
                frame
                    .pixels_mut()
                    .iter_mut()
                    .zip(pixels)
                    .for_each(|(to, from)| *to = from.map(|c| Gamma::Srgb.encode(c)).into());
                frame
            }
        }
    }

    pub fn mipmap(&self, gamma: Gamma) -> Arc<Mipmap> {
        let known = || self.mipmaps.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().iter().find(|entry| entry.0 == gamma).map(|entry| entry.1.clone());
        found.unwrap_or_else(|| {
            let mipmap = Arc::new(self.build(gamma));
            // Data maps take no gamma; of the others, only the latest is likely to be wanted again.
            known().retain(|entry| entry.0 == Gamma::None);
            known().push((gamma, mipmap.clone()));
            mipmap
        })
    }

    fn build(&self, gamma: Gamma) -> Mipmap {
        let [width, height] = self.size().map(|side| side as usize);
        let decoded: [f32; 256] = std::array::from_fn(|byte| gamma.decode(byte as f32 / 255.0));
        let (white, translucent) = match &self.pixels {
            Pixels::Encoded(frame) => (1.0, frame.pixels().iter().any(|pixel| pixel.a() < 255)),
            Pixels::Linear(_, pixels) => {
                (pixels.iter().fold(1.0, |m, p| p.max_element().max(m)).min(Mipmap::BRIGHTEST), false)
            }
        };
        let source = |x: usize, y: usize| match (&self.pixels, (height - 1 - y) * width + x) {
            (Pixels::Encoded(frame), index) => {
                let [r, g, b, a] = frame.pixels()[index].to_array().map(usize::from);
                Vec4::new(decoded[r], decoded[g], decoded[b], a as f32 / 255.0)
            }
            (Pixels::Linear(_, pixels), index) => (pixels[index] / white).min(Vec3::ONE).extend(1.0),
        };
        let size = [width as i32, height as i32];
        let mut mipmap =
            Mipmap { size, last_level: -1, offsets: Table::default(), texels: Vec::new(), alphas: Vec::new(), white };
        let mut level = mipmap.push_level([width, height], translucent, source);
        while let Some((size, texels)) = level {
            level = mipmap.push_level(size, translucent, |x, y| texels[y * size[0] + x]);
        }
        mipmap
    }
}

impl Mipmap {
    /// Stores a level, and returns the next smaller one.
    fn push_level(
        &mut self,
        size: [usize; 2],
        translucent: bool,
        texel: impl Fn(usize, usize) -> Vec4 + Sync,
    ) -> Option<([usize; 2], Vec<Vec4>)> {
        self.last_level += 1;
        self.offsets.0[self.last_level as usize] = self.texels.len() as i32;
        let all = || (0..size[0] * size[1]).into_par_iter().with_min_len(4096).map(|i| texel(i % size[0], i / size[0]));
        self.texels.par_extend(all().map(|color| {
            let [r, g, b, _] = color.to_array().map(|c| (c.max(0.0).sqrt() * Self::LARGEST_CODE as f32 + 0.5) as i32);
            r << 20 | g << 10 | b
        }));
        if translucent {
            self.alphas.par_extend(all().map(|color| color.w));
        }
        let half = size.map(|side| (side / 2).max(1));
        // A box filter over the exact footprint, so that odd sizes lose nothing.
        let footprint = |axis: usize, i: usize| {
            let (low, high) = (i * size[axis], (i + 1) * size[axis]);
            let overlap =
                move |j: usize| (high.min((j + 1) * half[axis]) - low.max(j * half[axis])) as f32 / size[axis] as f32;
            (low / half[axis]..high.div_ceil(half[axis])).map(move |j| (j, overlap(j)))
        };
        let reduced = |i: usize| {
            let (mut plain, mut covered) = (Vec4::ZERO, Vec3::ZERO);
            for (y, height) in footprint(1, i / half[0]) {
                for (color, weight) in footprint(0, i % half[0]).map(|(x, width)| (texel(x, y), width * height)) {
                    plain += color * weight;
                    covered += color.truncate() * (color.w * weight);
                }
            }
            // The colour of a hole must not bleed into what surrounds it.
            if plain.w > 0.0 { (covered / plain.w).extend(plain.w) } else { plain }
        };
        (half != size).then(|| (half, (0..half[0] * half[1]).into_par_iter().with_min_len(1024).map(reduced).collect()))
    }
}
