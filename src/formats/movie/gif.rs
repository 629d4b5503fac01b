//! The Graphics Interchange Format, as in CompuServe's specification of version 89a (1990).
//!
//! A frame has at most 256 colours, of which one may stand for "transparent". A movie is laid out so:
//!
//! ```text
//! GIF89a, width, height
//! application extension          loop for ever
//! graphic control extension      the delay, and the transparent colour      } for each
//! image                          a palette, and an index for each pixel     } frame
//! trailer
//! ```

use super::schedule::{Clock, Showing};
use crate::error::{Error, Result};
use crate::formats::files::Output;
use crate::formats::picture::{Channels, pixel_bytes};
use crate::frame::Frame;
use crate::memory;
use gif::{DisposalMethod, Encoder, Repeat};

/// GIF counts time in hundredths of a second. Browsers take a delay of less than two for a mistake, and make it ten.
pub(super) const CLOCK: Clock = Clock { ticks_per_second: 100, min_delay: 2 };
/// Encoding takes a copy of each pixel, its index in the palette, and at worst as much again once that is compressed.
const BYTES_PER_PIXEL: u64 = 6;
/// A pixel with at least this alpha becomes opaque, and any other becomes wholly transparent.
const MIN_OPAQUE_ALPHA: u8 = 128;
/// How hastily a frame's palette is chosen, from 1 for the best colours to 30 for the least time.
const PALETTE_SPEED: i32 = 10;

/// Writes a GIF. `draw` gives the frame with an index, which must have the given size. `showings` says which frames the
/// file has, and for how many ticks of [`CLOCK`] each is shown.
pub(super) fn write(
    output: &mut dyn Output,
    size: [u32; 2],
    showings: impl Iterator<Item = Showing>,
    mut draw: impl FnMut(u32) -> Result<Frame>,
) -> Result<()> {
    // Each frame has a palette of its own, so the file needs no global one. No picture of ours has a side too long for
    // 16 bits.
    let [width, height] = size.map(|side| side as u16);
    let global_palette = [];
    let mut encoder = Encoder::new(output, width, height, &global_palette).map_err(Error::new)?;
    encoder.set_repeat(Repeat::Infinite).map_err(Error::new)?;

    for showing in showings {
        let frame = draw(showing.frame)?;
        memory::check_for_pixels(size, BYTES_PER_PIXEL)?;
        let mut bytes = pixel_bytes(frame.pixels(), Channels::Rgba);
        clear_faint_pixels(&mut bytes);

        // Each frame is wiped before the next, or it would show through the next one's transparent pixels.
        let mut image = gif::Frame::from_rgba_speed(width, height, &mut bytes, PALETTE_SPEED);
        image.delay = showing.delay;
        image.dispose = DisposalMethod::Background;
        encoder.write_frame(&image).map_err(Error::new)?;
    }

    // Taking the output back writes the trailer.
    encoder.into_inner().map_err(Error::new)?;
    Ok(())
}

/// Gives all the pixels that are to be transparent one colour, so that they share one entry of the palette.
fn clear_faint_pixels(rgba: &mut [u8]) {
    let (pixels, _) = rgba.as_chunks_mut::<4>();
    for pixel in pixels {
        let [_, _, _, alpha] = *pixel;
        if alpha < MIN_OPAQUE_ALPHA {
            *pixel = [0; 4];
        }
    }
}
