//! Animated PNG, as in Mozilla's *APNG Specification*. Unlike GIF, it keeps every colour and every alpha.
//!
//! It is a PNG file with more chunks. A program that does not know them shows the first frame.
//!
//! ```text
//! IHDR           the size and the channels
//! acTL           how many frames there are, and how often they play
//! fcTL, IDAT     the first frame's delay, and its pixels
//! fcTL, fdAT     the same for each later frame
//! IEND
//! ```

use super::schedule::{Clock, Showing};
use crate::error::{Error, Result};
use crate::formats::files::Output;
use crate::formats::picture::{Channels, pixel_bytes, png_encoder};
use crate::frame::Frame;
use crate::memory;

/// A delay is a fraction of a second. With this denominator it is exact at 24, 25, 30, 50 and 60 frames a second.
pub(super) const CLOCK: Clock = Clock { ticks_per_second: 6000, min_delay: 1 };
/// Browsers slow down a frame that is shown for less than 11 ms, and so a movie with more frames a second than this.
pub(super) const MAX_RATE_IN_BROWSERS: f64 = 90.0;
/// The number of plays that stands for "without end".
const PLAY_FOR_EVER: u32 = 0;

/// Writes an animated PNG. `draw` gives the frame with an index, which must have the given size. `showings` says which
/// frames the file has, and for how many ticks of [`CLOCK`] each is shown.
pub(super) fn write(
    output: &mut dyn Output,
    size: [u32; 2],
    channels: Channels,
    showings: impl ExactSizeIterator<Item = Showing>,
    mut draw: impl FnMut(u32) -> Result<Frame>,
) -> Result<()> {
    let mut encoder = png_encoder(output, size, channels);
    encoder.set_animated(showings.len() as u32, PLAY_FOR_EVER).map_err(Error::new)?;
    let mut writer = encoder.write_header().map_err(Error::new)?;

    for showing in showings {
        writer.set_frame_delay(showing.delay, CLOCK.ticks_per_second).map_err(Error::new)?;

        // The encoder takes a copy of the whole frame as bytes, so check first that there is memory for one.
        let frame = draw(showing.frame)?;
        memory::check_for_pixels(size, channels.count())?;
        let bytes = pixel_bytes(frame.pixels(), channels);
        writer.write_image_data(&bytes).map_err(Error::new)?;
    }
    writer.finish().map_err(Error::new)
}
