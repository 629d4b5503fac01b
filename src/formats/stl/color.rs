//! The colours of a binary file's facets. They are no part of the specification, and two programs have each put them
//! into the spare 16 bits of a facet, in opposite ways:
//!
//! ```text
//!            bit 15                           14–10    9–5      4–0
//! VisCAM     1 if the facet has a colour      red      green    blue
//! Magics     0 if the facet has a colour      blue     green    red
//! MeshLab    1 if the facet has a colour      blue     green    red
//! ```
//!
//! The third is what MeshLab writes when it means to follow Magics.

use glam::Vec4;

/// Materialise Magics puts this in the title, followed by a byte each for the part's red, green, blue and alpha.
const MAGICS_MARK: &[u8] = b"COLOR=";
/// How many bytes those four channels take.
const MAGICS_COLOR_LENGTH: usize = 4;
/// What MeshLab's title starts with. Its colour is always this grey, and has a space in place of alpha.
const MESHLAB_MARK: &[u8] = b"COLOR=\x7f\x7f\x7f MATERIAL=";

/// The 16 bits that end a facet.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Attribute(pub u16);

impl Attribute {
    /// What a program that knows nothing of colour writes.
    pub const EMPTY: Self = Self(0);

    /// Bit 15, which tells whether the facet has a colour.
    const FLAG: u16 = 1 << 15;
    const CHANNEL_BITS: u32 = 5;
    /// The value of a channel that is fully on, which is also the mask of one channel's bits.
    const FULL_CHANNEL: u16 = (1 << Self::CHANNEL_BITS) - 1;

    fn flag_is_set(self) -> bool {
        self.0 & Self::FLAG != 0
    }

    /// The three channels from 0 to 1, starting with the one in the lowest bits.
    fn channels(self) -> [f32; 3] {
        [0, 1, 2].map(|channel| {
            let level = (self.0 >> (channel * Self::CHANNEL_BITS)) & Self::FULL_CHANNEL;
            f32::from(level) / f32::from(Self::FULL_CHANNEL)
        })
    }
}

/// The way in which a file's attributes are to be read.
#[derive(Clone, Copy)]
pub(super) enum ColorConvention {
    /// A facet has a colour only if its flag is set.
    VisCam,
    /// A facet without a colour of its own has that of the whole part.
    Magics { part_color: Vec4 },
    /// The flag is VisCAM's, and the order of the channels is that of Magics.
    MeshLab,
}

impl ColorConvention {
    /// Tells the convention from a file's title. VisCAM leaves no mark, but its reading does no harm to a plain file.
    pub fn of_title(title: &[u8]) -> Self {
        if title.starts_with(MESHLAB_MARK) {
            return Self::MeshLab;
        }
        for window in title.windows(MAGICS_MARK.len() + MAGICS_COLOR_LENGTH) {
            if let Some(&[red, green, blue, _alpha]) = window.strip_prefix(MAGICS_MARK) {
                let levels = Vec4::from([red, green, blue, u8::MAX].map(f32::from));
                return Self::Magics { part_color: levels / f32::from(u8::MAX) };
            }
        }
        Self::VisCam
    }

    /// The colour of a facet that has this attribute, if it has one.
    #[inline]
    pub fn facet_color(self, attribute: Attribute) -> Option<Vec4> {
        match self {
            Self::VisCam | Self::MeshLab if !attribute.flag_is_set() => None,
            Self::MeshLab => {
                let [red, green, blue] = attribute.channels();
                Some(Vec4::new(red, green, blue, 1.0))
            }
            Self::VisCam => {
                let [blue, green, red] = attribute.channels();
                Some(Vec4::new(red, green, blue, 1.0))
            }
            Self::Magics { part_color } => {
                // Strictly, an empty attribute means black. It is far more likely not to have been filled in.
                if attribute.flag_is_set() || attribute == Attribute::EMPTY {
                    return Some(part_color);
                }
                let [red, green, blue] = attribute.channels();
                Some(Vec4::new(red, green, blue, 1.0))
            }
        }
    }
}
