//! The frame buffer.

mod rgba;

pub use rgba::Rgba;

use crate::color::halftone::Halftoner;
use glam::{Vec3, Vec4};

/// A picture in memory. Pixel (0, 0) is at the top left.
///
/// ```
/// use rasterlab::{Frame, Rgba};
///
/// let mut frame = Frame::new(4, 3);
/// frame.set(1, 2, Rgba::RED);
/// assert_eq!(frame.get(1, 2), Some(Rgba::RED));
/// assert_eq!(frame.get(4, 0), None);
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Frame {
    width: u32,
    height: u32,
    pixels: Vec<Rgba>,
}

impl Frame {
    /// A black picture.
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![Rgba::BLACK; width as usize * height as usize] }
    }

    /// Pixels in a row.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// All the pixels, row by row from the top.
    pub fn pixels(&self) -> &[Rgba] {
        &self.pixels
    }

    /// All the pixels, to change.
    pub fn pixels_mut(&mut self) -> &mut [Rgba] {
        &mut self.pixels
    }

    /// The pixel at (x, y), if that is inside the picture.
    pub fn get(&self, x: i32, y: i32) -> Option<Rgba> {
        self.index(x, y).map(|index| self.pixels[index])
    }

    /// Sets the pixel at (x, y), if that is inside the picture.
    pub fn set(&mut self, x: i32, y: i32, color: Rgba) {
        if let Some(index) = self.index(x, y) {
            self.pixels[index] = color;
        }
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: Rgba) {
        self.pixels.fill(color);
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        ((x as u32) < self.width && (y as u32) < self.height).then(|| y as usize * self.width as usize + x as usize)
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    /// Changes the size and keeps the memory. What the pixels then hold is unspecified.
    #[cfg(feature = "window")]
    pub(crate) fn resize(&mut self, [width, height]: [u32; 2]) {
        (self.width, self.height) = (width, height);
        self.pixels.resize(width as usize * height as usize, Rgba::BLACK);
    }

    pub(crate) fn row(&self, y: u32) -> &[Rgba] {
        &self.pixels[y as usize * self.width as usize..][..self.width as usize]
    }

    pub(crate) fn row_mut(&mut self, y: u32) -> &mut [Rgba] {
        &mut self.pixels[y as usize * self.width as usize..][..self.width as usize]
    }

    /// Copies in a picture that fits, with its top left corner at (x, y).
    pub(crate) fn paste(&mut self, source: &Self, x: u32, y: u32) {
        for row in 0..source.height {
            self.row_mut(y + row)[x as usize..][..source.width as usize].copy_from_slice(source.row(row));
        }
    }

    /// Of the encoded channels, estimated from a few thousand pixels.
    pub(crate) fn mean(&self) -> Vec4 {
        let sample = self.pixels.iter().step_by((self.pixels.len() / 4096) | 1);
        sample.clone().map(|pixel| pixel.to_vec4()).sum::<Vec4>() / sample.len() as f32
    }

    pub(crate) fn halftone(&mut self, mut halftoner: Halftoner) {
        let mut colors: Vec<Vec3> = Vec::new();
        for y in 0..self.height {
            colors.clear();
            colors.extend(self.row(y).iter().map(|pixel| pixel.to_vec4().truncate()));
            halftoner.next_row(&mut colors);
            for (pixel, &color) in self.row_mut(y).iter_mut().zip(&colors) {
                *pixel = Rgba::from(color).with_alpha(pixel.a());
            }
        }
    }
}

impl std::fmt::Debug for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Frame({}×{})", self.width, self.height)
    }
}
