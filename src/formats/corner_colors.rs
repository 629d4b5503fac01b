//! Colours that belong to the corners of faces, as they do in 3MF, COLLADA and FBX.
//!
//! A mesh's builder has one colour for each position. So where the corners at one position differ, it is copied.

use crate::mesh::MeshBuilder;
use glam::Vec4;
use std::collections::HashMap;

/// A position with a colour. The floats are held as their bits, which can be hashed.
#[derive(PartialEq, Eq, Hash)]
struct ColoredPosition {
    position: u32,
    color: [u32; 4],
}

/// The colours that the corners so far have given to a builder's positions.
#[derive(Default)]
pub(super) struct CornerColors {
    /// For each of the file's positions, whether some corner has decided its colour. The list may stop short.
    is_decided: Vec<bool>,
    /// The index of each copy that has been made.
    copies: HashMap<ColoredPosition, u32>,
    /// For each copy in turn, the index of the position that it was made from.
    pub originals: Vec<u32>,
}

impl CornerColors {
    /// The index of a position that is where the one with the index `position` is, and has this colour or none.
    pub fn position_with(&mut self, color: Option<Vec4>, position: u32, builder: &mut MeshBuilder) -> u32 {
        let index = position as usize;
        if self.is_decided.len() <= index {
            self.is_decided.resize(index + 1, false);
        }

        // The first corner at a position decides its colour. In a builder, NaN stands for none.
        if !self.is_decided[index] {
            self.is_decided[index] = true;
            if let Some(color) = color {
                builder.colors.resize(builder.colors.len().max(index + 1), Vec4::NAN);
                builder.colors[index] = color;
            }
            return position;
        }

        // A later one that differs gets a copy.
        let bits_of = |color: Vec4| color.to_array().map(f32::to_bits);
        let color = color.unwrap_or(Vec4::NAN);
        if bits_of(color) == bits_of(builder.colors.get(index).copied().unwrap_or(Vec4::NAN)) {
            return position;
        }
        *self.copies.entry(ColoredPosition { position, color: bits_of(color) }).or_insert_with(|| {
            self.originals.push(position);
            builder.colored_copy(position, color)
        })
    }
}
