//! Radiance's HDR pictures, as in Greg Ward, "Real Pixels", Graphics Gems II, 1991.
//!
//! ```text
//! #?RADIANCE                   the name of the program that wrote it, which is also often RGBE
//! FORMAT=32-bit_rle_rgbe       lines of settings, up to one that is blank
//!
//! -Y 512 +X 1024               the rows run down (−Y), and each runs to the right (+X)
//! ```
//!
//! The crate `image` decodes the pixels, but takes only the header above. So any other is rewritten as that one, and
//! the picture is then turned as the real header asks.

use crate::error::{Result, ensure, fail, quoted};
use image::metadata::Orientation;

/// The bytes that a file starts with, whatever program wrote it.
pub(super) const SIGNATURE: &[u8] = b"#?";

/// A file whose header is the usual one.
pub(super) struct Rewritten {
    pub bytes: Vec<u8>,
    /// What must be done to its picture to give that of the real file.
    pub orientation: Orientation,
}

/// Gives a file the usual header.
pub(super) fn with_usual_header(bytes: &[u8]) -> Result<Rewritten> {
    // Go through the settings, up to the blank line.
    let mut rest = bytes;
    loop {
        let setting = take_line(&mut rest)?;
        if setting.is_empty() {
            break;
        }
        ensure!(!setting.ends_with("xyze"), "its pixels are in the colour space XYZ, and only RGB is read");
    }

    // The next line names the axis of the rows with their number, and then the axis along a row with its length.
    let resolution = take_line(&mut rest)?;
    let words: Vec<&str> = resolution.split_whitespace().collect();
    let [row_axis, rows, pixel_axis, row_length] = words[..] else {
        fail!("{} does not give the picture's size", quoted(&resolution));
    };
    let orientation = match [row_axis, pixel_axis] {
        ["-Y", "+X"] => Orientation::NoTransforms,
        ["-Y", "-X"] => Orientation::FlipHorizontal,
        ["+Y", "+X"] => Orientation::FlipVertical,
        ["+Y", "-X"] => Orientation::Rotate180,
        ["+X", "-Y"] => Orientation::Rotate90FlipH,
        ["-X", "-Y"] => Orientation::Rotate90,
        ["+X", "+Y"] => Orientation::Rotate270,
        ["-X", "+Y"] => Orientation::Rotate270FlipH,
        _ => fail!("{} does not give the picture's size", quoted(&resolution)),
    };

    let header = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {rows} +X {row_length}\n");
    Ok(Rewritten { bytes: [header.as_bytes(), rest].concat(), orientation })
}

/// Takes a line of the header from the start of some bytes, and returns it without the spaces at its ends.
fn take_line(bytes: &mut &[u8]) -> Result<String> {
    let Some(end) = memchr::memchr(b'\n', bytes) else {
        fail!("the picture ends inside its header");
    };
    let line = String::from_utf8_lossy(&bytes[..end]).trim().to_owned();
    *bytes = &bytes[end + 1..];
    Ok(line)
}
