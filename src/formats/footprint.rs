//! How large a picture may be, and how much memory decoding it takes. Both are known from its header alone.

use crate::error::{Error, Result, ensure};
use crate::frame::Rgba;
use crate::limits;
use crate::memory;
use glam::Vec3;
use image::ColorType;

/// The number of bytes in a MiB.
const MEBIBYTE: u64 = 1 << 20;
/// No picture that is worth having expands a byte of its file into more bytes than this.
const MAX_COMPRESSION_RATIO: u64 = 16384;
/// A decoder may take this many bytes of memory, however small its file is.
const MIN_DECODER_MEMORY: u64 = 64 * MEBIBYTE;
/// A decoder may take no more bytes of memory than this, however large its file is.
const MAX_DECODER_MEMORY: u64 = 4 << 30;

/// What a picture's header tells of the memory that it will take.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    /// The width and the height, in pixels.
    pub size: [u32; 2],
    /// The channels that the decoder gives for each pixel, and their type.
    pub decoded: ColorType,
}

impl Footprint {
    /// Refuses a picture that is past our limits, or that there is no memory for. Its file has `file_length` bytes.
    pub fn check(self, file_length: usize) -> Result<()> {
        check_size(self.size)?;
        memory::check_for_pixels(self.size, self.peak_bytes_per_pixel())?;
        DecoderMemory::for_file(file_length).check(self.pixels() * u64::from(self.decoded.bytes_per_pixel()))
    }

    /// How many bytes the picture takes once it is ours. Three floats stay floats, and anything else becomes bytes.
    pub fn kept_bytes(self) -> u64 {
        let bytes_per_pixel = if self.decoded == ColorType::Rgb32F { size_of::<Vec3>() } else { size_of::<Rgba>() };
        self.pixels() * bytes_per_pixel as u64
    }

    /// How many more bytes than [`Self::kept_bytes`] it takes while it is being decoded.
    pub fn passing_bytes(self) -> u64 {
        self.pixels() * self.peak_bytes_per_pixel() - self.kept_bytes()
    }

    /// The most bytes that a pixel takes at once: as it is decoded, and again as it is converted, and again as our own.
    fn peak_bytes_per_pixel(self) -> u64 {
        let decoded = u64::from(self.decoded.bytes_per_pixel());
        decoded + decoded.max(2 * size_of::<Rgba>() as u64)
    }

    /// How many pixels there are.
    fn pixels(self) -> u64 {
        let [width, height] = self.size;
        u64::from(width) * u64::from(height)
    }
}

/// The memory that a decoder may take. It goes by the length of the file, so that a tiny file cannot ask for gigabytes.
#[derive(Clone, Copy)]
pub(super) struct DecoderMemory {
    /// The most bytes that are allowed.
    pub bytes: u64,
}

impl DecoderMemory {
    /// The allowance for a file of so many bytes.
    pub fn for_file(length: usize) -> Self {
        let fully_expanded = length as u64 * MAX_COMPRESSION_RATIO;
        Self { bytes: fully_expanded.clamp(MIN_DECODER_MEMORY, MAX_DECODER_MEMORY) }
    }

    /// Refuses a need for more bytes than are allowed.
    pub fn check(self, needed: u64) -> Result<()> {
        if needed <= self.bytes { Ok(()) } else { Err(self.exceeded()) }
    }

    /// The error for a decoder that needs more.
    pub fn exceeded(self) -> Error {
        let mebibytes = self.bytes / MEBIBYTE;
        Error::new(format!("decoding it takes more than {mebibytes} MiB, the limit for a file of its length"))
    }
}

/// Refuses a width and height that no picture of ours can have.
pub(crate) fn check_size(size: [u32; 2]) -> Result<()> {
    let [width, height] = size;
    let allowed = 1..=limits::MAX_SIDE;
    ensure!(
        allowed.contains(&width) && allowed.contains(&height),
        "{width}×{height} is no size for a picture: each side takes 1 to {} pixels",
        limits::MAX_SIDE
    );
    Ok(())
}
