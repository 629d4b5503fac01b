//! Saving a movie in either format.

use super::schedule::{Showing, schedule};
use super::{apng, gif};
use crate::error::Result;
use crate::formats::files::Output;
use crate::formats::picture::Channels;
use crate::frame::Frame;

/// A format in which we write movies.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MovieFormat {
    Gif,
    Apng,
}

impl MovieFormat {
    /// The format that an extension in lower case stands for, if it is that of a movie.
    pub fn named(extension: &str) -> Option<Self> {
        match extension {
            "gif" => Some(Self::Gif),
            "apng" => Some(Self::Apng),
            _ => None,
        }
    }
}

/// What a movie's file must say before its first frame is drawn.
pub(crate) struct Movie {
    pub format: MovieFormat,
    /// The width and height of every frame, in pixels.
    pub size: [u32; 2],
    /// How many frames there are, which is at least one.
    pub frame_count: u32,
    /// How many frames there are in a second.
    pub fps: f64,
    /// Whether the frames' background is transparent.
    pub transparent: bool,
}

impl Movie {
    /// Writes the movie. `draw` is asked for each frame that the file shows, by the frame's index.
    pub fn write(&self, output: &mut dyn Output, draw: impl FnMut(u32) -> Result<Frame>) -> Result<()> {
        let channels = if self.transparent { Channels::Rgba } else { Channels::Rgb };
        match self.format {
            MovieFormat::Gif => gif::write(output, self.size, self.showings(), draw),
            MovieFormat::Apng => apng::write(output, self.size, channels, self.showings(), draw),
        }
    }

    /// How many of the frames the file shows.
    pub fn shown_count(&self) -> usize {
        self.showings().len()
    }

    /// What the user should know if the movie is too fast for its format.
    pub fn warning(&self) -> Option<String> {
        match self.format {
            MovieFormat::Gif if self.shown_count() < self.frame_count as usize => {
                let rate = gif::CLOCK.max_rate();
                Some(format!("a GIF shows at most {rate} frames a second, so some are left out to keep its length"))
            }
            MovieFormat::Apng if self.fps > apng::MAX_RATE_IN_BROWSERS => {
                let rate = apng::MAX_RATE_IN_BROWSERS;
                Some(format!("browsers slow down an APNG of more than {rate} frames a second"))
            }
            _ => None,
        }
    }

    /// The frames that the file shows, each with its delay in the ticks of the format's clock.
    fn showings(&self) -> impl ExactSizeIterator<Item = Showing> {
        let clock = match self.format {
            MovieFormat::Gif => gif::CLOCK,
            MovieFormat::Apng => apng::CLOCK,
        };
        schedule(self.frame_count, self.fps, clock)
    }
}
