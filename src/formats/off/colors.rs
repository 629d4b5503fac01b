//! The colours of vertices and faces. By Geomview's manual, whole numbers run to 255 and others to 1. But some programs
//! write `1 0 0` for red, so such a colour is all but black only in a file where others run past 1.

use super::body::Tail;
use crate::formats::values::{ChannelRange, unit_color};
use glam::Vec4;

/// The colours of all the vertices, or of all the faces.
#[derive(Default)]
pub(super) struct Colors {
    /// The colours so far, from 0 to 1. NaN stands for one that is not given.
    list: Vec<Vec4>,
    /// The indices of those that are written with nothing but `0` and `1`.
    doubtful: Vec<usize>,
    /// Whether some channel has been past 1.
    has_bytes: bool,
    /// Whether some colour has been a single number, which is a place in a colour map that is not in the file.
    pub uses_map: bool,
}

impl Colors {
    /// Gives the vertex or the face with this index the colour that some channels make, if they make one.
    pub fn set(&mut self, index: usize, channels: &Tail) {
        self.uses_map |= channels.numbers.len() == 1;
        let Some((&[red, green, blue], rest)) = channels.numbers.split_first_chunk() else {
            return;
        };

        let is_past_one = channels.numbers.iter().any(|&channel| channel > 1.0);
        self.has_bytes |= is_past_one;
        if channels.are_integers && !is_past_one {
            self.doubtful.push(index);
        }

        // A missing alpha is passed on as NaN, which `unit_color` makes opaque.
        let alpha = rest.first().copied().unwrap_or(f64::NAN);
        let range = if is_past_one { ChannelRange::ZeroTo255 } else { ChannelRange::ZeroToOne };
        self.list.resize(index, Vec4::NAN);
        self.list.push(unit_color(Vec4::new(red as f32, green as f32, blue as f32, alpha as f32), range));
    }

    /// All the colours, as a mesh's builder holds them.
    pub fn finish(mut self) -> Vec<Vec4> {
        if self.has_bytes {
            for index in self.doubtful {
                let color = self.list[index];
                self.list[index] = (color.truncate() / ChannelRange::ZeroTo255.full()).extend(color.w);
            }
        }
        self.list
    }
}
