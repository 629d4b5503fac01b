//! Moving pictures: GIF and APNG. Frames are written as they are drawn, so a film of any length needs little memory.

use super::files::write_atomically;
use super::picture;
use crate::error::{Error, Result};
use crate::frame::Frame;
use std::path::Path;

pub(crate) struct Film {
    pub size: [u32; 2],
    pub fps: f64,
    pub transparent: bool,
}

pub(crate) fn is_film(path: &Path) -> bool {
    matches!(super::extension(path).as_str(), "gif" | "apng")
}

impl Film {
    /// The film loops for ever.
    pub fn save(&self, path: &Path, frames: impl ExactSizeIterator<Item = Result<Frame>>) -> Result<()> {
        // Each frame ends at the tick nearest to its true time, so that rounding does not add up.
        let ticks = |frame: usize, per_second: f64| {
            let end = |frame: usize| (frame as f64 * per_second / self.fps).round();
            (end(frame + 1) - end(frame)) as u16
        };
        write_atomically(path, |output| {
            if super::extension(path) == "gif" {
                let [width, height] = self.size.map(|side| side as u16);
                let mut encoder = gif::Encoder::new(output, width, height, &[]).map_err(Error::new)?;
                encoder.set_repeat(gif::Repeat::Infinite).map_err(Error::new)?;
                for (index, frame) in frames.enumerate() {
                    let mut bytes = picture::bytes(frame?.pixels(), true);
                    bytes.chunks_mut(4).filter(|pixel| pixel[3] < 128).for_each(|pixel| pixel.fill(0));
                    let mut frame = gif::Frame::from_rgba_speed(width, height, &mut bytes, 10);
                    (frame.delay, frame.dispose) = (ticks(index, 100.0), gif::DisposalMethod::Background);
                    encoder.write_frame(&frame).map_err(Error::new)?;
                }
                return encoder.into_inner().map(drop).map_err(Error::new);
            }
            let mut encoder = picture::png_encoder(output, self.size, self.transparent);
            encoder.set_animated(frames.len() as u32, 0).map_err(Error::new)?;
            let mut writer = encoder.write_header().map_err(Error::new)?;
            for (index, frame) in frames.enumerate() {
                writer.set_frame_delay(ticks(index, 6000.0), 6000).map_err(Error::new)?;
                writer.write_image_data(&picture::bytes(frame?.pixels(), self.transparent)).map_err(Error::new)?;
            }
            writer.finish().map_err(Error::new)
        })
    }
}
