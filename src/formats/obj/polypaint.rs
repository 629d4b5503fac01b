//! ZBrush's colours, which it calls *polypaint*. It writes them in comments, so that other programs pass them over:
//!
//! ```text
//! #MRGB ffff0000ff00ff00       eight hexadecimal digits for each vertex in turn: a mask, red, green and blue
//! ```

use crate::formats::files::Files;
use crate::formats::values::{ChannelRange, unit_color};
use glam::Vec4;
use std::path::Path;

/// What such a comment starts with.
pub(super) const POLYPAINT_MARK: &str = "#MRGB ";
/// The number of digits for one vertex.
const DIGITS: usize = 8;

/// The colour of each vertex, from the `runs` of digits in the comments of the file at `path`. There are none unless
/// the file has one for each of its vertices.
pub(super) fn read_polypaint(runs: &[&str], vertex_count: usize, path: &Path, files: &mut Files) -> Vec<Vec4> {
    if runs.is_empty() {
        return Vec::new();
    }
    let groups = runs.iter().flat_map(|run| run.trim().as_bytes().chunks(DIGITS));
    let colors: Option<Vec<Vec4>> = groups.map(color_of).collect();
    match colors {
        Some(colors) if colors.len() == vertex_count => colors,
        _ => {
            files.warn(path, "the `#MRGB` colours are left out, since they are not one for each vertex");
            Vec::new()
        }
    }
}

/// The colour that the digits of one vertex give. The mask serves only for sculpting.
fn color_of(digits: &[u8]) -> Option<Vec4> {
    let number = u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
    let [_mask, red, green, blue] = number.to_be_bytes();
    Some(unit_color(Vec4::from([red, green, blue, u8::MAX].map(f32::from)), ChannelRange::ZeroTo255))
}
