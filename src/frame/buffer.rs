//! The frame buffer: a rectangle of finished pixels.

use super::rgba::Rgba;
use crate::color::halftone::Halftoner;
use crate::error::Result;
use crate::memory;
use glam::{Vec3, Vec4};
use std::fmt;
use std::ops::Range;

/// The mean of a large picture is estimated from about this many of its pixels.
const MEAN_SAMPLES: usize = 4096;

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
    /// The rows, one after another from the top, with nothing between them.
    pixels: Vec<Rgba>,
}

impl Frame {
    /// Makes a black picture.
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![Rgba::BLACK; width as usize * height as usize] }
    }

    /// Makes a black picture of a size that a user has chosen, or returns an error if there is not the memory for it.
    pub(crate) fn try_new(size: [u32; 2]) -> Result<Self> {
        memory::check_for_pixels(size, size_of::<Rgba>() as u64)?;
        let [width, height] = size;
        Ok(Self::new(width, height))
    }

    /// Returns the number of pixels in a row.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Returns the number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Returns all the pixels, row by row from the top.
    pub fn pixels(&self) -> &[Rgba] {
        &self.pixels
    }

    /// Returns all the pixels, to be changed.
    pub fn pixels_mut(&mut self) -> &mut [Rgba] {
        &mut self.pixels
    }

    /// Returns the pixel at (x, y), if that is inside the picture.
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

    /// Returns where the pixel at (x, y) is stored, if that is inside the picture.
    fn index(&self, x: i32, y: i32) -> Option<usize> {
        // A negative number becomes a huge one when it is made unsigned, so one comparison tests both ends.
        let is_inside = (x as u32) < self.width && (y as u32) < self.height;
        if is_inside { Some(y as usize * self.width as usize + x as usize) } else { None }
    }

    /// Returns the width and the height.
    pub(crate) fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    /// Changes the size and keeps the memory. What the pixels then hold is unspecified.
    #[cfg(feature = "window")]
    pub(crate) fn resize(&mut self, size: [u32; 2]) {
        let [width, height] = size;
        self.width = width;
        self.height = height;
        self.pixels.resize(width as usize * height as usize, Rgba::BLACK);
    }

    /// Returns the pixels of one row, from left to right.
    pub(crate) fn row(&self, y: u32) -> &[Rgba] {
        &self.pixels[self.row_indices(y)]
    }

    /// Returns the pixels of one row, to be changed.
    pub(crate) fn row_mut(&mut self, y: u32) -> &mut [Rgba] {
        let indices = self.row_indices(y);
        &mut self.pixels[indices]
    }

    /// Returns where the pixels of one row are stored.
    fn row_indices(&self, y: u32) -> Range<usize> {
        let start = y as usize * self.width as usize;
        start..start + self.width as usize
    }

    /// Copies in a picture that fits, with its top left corner at (x, y).
    pub(crate) fn paste(&mut self, source: &Self, x: u32, y: u32) {
        let left = x as usize;
        let right = left + source.width as usize;
        for row in 0..source.height {
            self.row_mut(y + row)[left..right].copy_from_slice(source.row(row));
        }
    }

    /// Returns the mean of each channel, from 0 to 1 and still encoded for the screen. It is estimated from a few
    /// thousand pixels. For a picture with no pixels it is not a number.
    pub(crate) fn mean(&self) -> Vec4 {
        // Widths are often powers of two, so an odd stride keeps the samples from falling in the same few columns.
        // Setting the lowest bit makes it odd, and also keeps it from being 0 in a small picture.
        let stride = (self.pixels.len() / MEAN_SAMPLES) | 1;
        let samples = self.pixels.iter().step_by(stride);
        let count = samples.len();
        let sum: Vec4 = samples.map(|pixel| pixel.to_vec4()).sum();
        sum / count as f32
    }

    /// Halftones the picture: replaces the colour of each pixel with one of the halftoner's *inks*, the few colours
    /// that it may use. Each pixel keeps its alpha.
    pub(crate) fn halftone(&mut self, mut halftoner: Halftoner) {
        let mut colors: Vec<Vec3> = Vec::new();
        for y in 0..self.height {
            // The halftoner works on one row at a time, as red, green and blue from 0 to 1.
            colors.clear();
            colors.extend(self.row(y).iter().map(|pixel| pixel.to_vec4().truncate()));

            // This overwrites each colour with its ink. The halftoner counts the rows, and carries any error down.
            halftoner.next_row(&mut colors);

            for (pixel, &ink) in self.row_mut(y).iter_mut().zip(&colors) {
                *pixel = Rgba::from(ink).with_alpha(pixel.a());
            }
        }
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Frame({}×{})", self.width, self.height)
    }
}
