//! The statements that name a texture. Options come first, each with its values, and the rest is the picture's name:
//!
//! ```text
//! map_Kd  -s 4 4  -clamp on  old brick.png
//! ```

use crate::error::{Result, ensure};
use crate::formats::files::Files;
use crate::formats::text::{self, Words, without_comment};
use crate::scene::Texture;
use crate::scene::per_axis::PerAxis;
use crate::scene::texture::Wrap;
use std::path::Path;

/// A number this large is no value of an option. It is more likely to be the start of a picture's name.
const MAX_OPTION_VALUE: f64 = 1e9;

/// The values that follow an option.
struct OptionValues<'a> {
    /// The first value as it is written, since it may be a word such as `on`.
    first_word: &'a str,
    /// The first value, if it is a number.
    first: Option<f64>,
    /// The second value, if there is one. A third is for w, which a flat picture lacks.
    second: Option<f64>,
}

impl<'a> OptionValues<'a> {
    /// Reads one value, and then up to `max_count` in all for as long as they are numbers.
    fn read(words: &mut Words<'a>, max_count: usize) -> Self {
        let first_word = words.next().unwrap_or_default();

        let mut later = Vec::new();
        while 1 + later.len() < max_count
            && let Some(value) = words.peek_word().and_then(option_number)
        {
            later.push(value);
            words.next();
        }
        Self { first_word, first: option_number(first_word), second: later.first().copied() }
    }

    /// The values for u and v, with `default` for one that is not given.
    fn for_u_and_v(&self, default: f64) -> PerAxis {
        PerAxis::Two([self.first.unwrap_or(default), self.second.unwrap_or(default)])
    }
}

/// The number that a word stands for, if it is one that could be an option's value.
fn option_number(word: &str) -> Option<f64> {
    text::number(word).filter(|value| value.abs() < MAX_OPTION_VALUE)
}

/// The most values that an option takes, or `None` if the word is not an option.
fn max_value_count(option: &str) -> Option<usize> {
    match option {
        "-s" | "-o" | "-t" => Some(3),
        "-mm" => Some(2),
        "-bm" | "-clamp" | "-blendu" | "-blendv" | "-boost" | "-cc" | "-texres" | "-imfchan" | "-type" => Some(1),
        _ => None,
    }
}

/// Reads what follows a map's keyword in the library at `path`. If the picture cannot be read, there is a warning and
/// no texture.
pub(super) fn read_map(mut words: Words, path: &Path, files: &mut Files) -> Result<Option<Texture>> {
    let mut texture = Texture::default();

    // Read options until a word is not one. `-s` is the scale, `-o` the offset, and `-bm` the multiplier of bumps.
    while let Some(option) = words.peek_word().map(str::to_lowercase)
        && let Some(max_count) = max_value_count(&option)
    {
        words.next();
        let values = OptionValues::read(&mut words, max_count);
        match option.as_str() {
            "-s" => texture.scale = values.for_u_and_v(1.0),
            "-o" => texture.offset = values.for_u_and_v(0.0),
            "-bm" => texture.strength = values.first,
            "-clamp" if values.first_word.eq_ignore_ascii_case("on") => texture.wrap = Wrap::Clamp,
            "-clamp" => texture.wrap = Wrap::Repeat,
            _ => files.warn(path, format!("the map option `{option}` is ignored")),
        }
    }

    // The name may have spaces in it. A `#` is part of it if there is such a file, and otherwise starts a comment.
    let rest = words.rest();
    ensure!(!rest.is_empty(), "it names no file");
    let name = if files.find(path, rest).is_ok() { rest } else { without_comment(rest) };

    let Some(image) = files.texture(path, name) else {
        return Ok(None);
    };
    texture.image = Some(image);
    Ok(Some(texture))
}

/// Notes the picture of a map that is not drawn. It belongs to the model all the same, so no output may replace it.
pub(super) fn note_unread_map(mut words: Words, path: &Path, files: &mut Files) {
    // Pass over the options and their values, to reach the name.
    while let Some(max_count) = words.peek_word().and_then(|option| max_value_count(&option.to_lowercase())) {
        words.next();
        OptionValues::read(&mut words, max_count);
    }
    if let Ok(picture) = files.find(path, without_comment(words.rest())) {
        files.depend_on(&picture);
    }
}
