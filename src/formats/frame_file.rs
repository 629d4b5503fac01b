//! The library's way to open and save a picture: two methods of [`Frame`], which join [`picture`] to the disk.

use super::files::{Files, write_atomically};
use super::picture;
use crate::error::Result;
use crate::frame::Frame;
use std::path::Path;

impl Frame {
    /// Reads a PNG, JPEG, BMP, TGA, TIFF, PNM, WebP, KTX2, Radiance HDR or OpenEXR picture.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let image = Files::default().image(path.as_ref())?;
        Ok(image.to_frame())
    }

    /// Writes a PNG, JPEG, PPM, BMP or TIFF picture, as the extension says. If that fails, an earlier file stays whole.
    /// A file that is marked read-only is not replaced.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = picture::format(path)?;
        write_atomically(path, |output| picture::encode(self, format, output))
    }
}
