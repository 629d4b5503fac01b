//! The statements that name a texture. Options come first, each with its values, and the rest is the picture's name:
//!
//! ```text
//! map_Kd  -s 4 4  -clamp on  old brick.png
//! ```
//!
//! Some exporters put the options after the name.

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

/// One option of a map, in lower case, with its values.
struct MapOption<'a> {
    name: String,
    values: OptionValues<'a>,
}

/// Reads options until a word is not one.
fn read_options<'a>(words: &mut Words<'a>) -> Vec<MapOption<'a>> {
    let mut options = Vec::new();
    while let Some(name) = words.peek_word().map(str::to_lowercase)
        && let Some(max_count) = max_value_count(&name)
    {
        words.next();
        options.push(MapOption { name, values: OptionValues::read(words, max_count) });
    }
    options
}

/// Takes what follows a map's keyword in the library at `path` apart, into the picture's name and the options.
fn read_name_and_options<'a>(mut words: Words<'a>, path: &Path, files: &mut Files) -> (&'a str, Vec<MapOption<'a>>) {
    let mut options = read_options(&mut words);

    // The name may have anything in it. So all the rest is the name, if there is such a file.
    let rest = words.rest();
    if files.find(path, rest).is_ok() {
        return (rest, options);
    }

    // Otherwise it ends before any more options, or before a comment.
    while words.next().is_some() {
        let after_name = words.rest();
        let later_options = read_options(&mut words);
        if !later_options.is_empty() {
            options.extend(later_options);
            return (rest[..rest.len() - after_name.len()].trim_end(), options);
        }
    }
    (without_comment(rest), options)
}

/// Reads what follows a map's keyword in the library at `path`. If the picture cannot be read, there is a warning and
/// no texture.
pub(super) fn read_map(words: Words, path: &Path, files: &mut Files) -> Result<Option<Texture>> {
    let (picture_name, options) = read_name_and_options(words, path, files);
    ensure!(!picture_name.is_empty(), "it names no file");

    // `-s` is the scale, `-o` the offset, and `-bm` the multiplier of bumps.
    let mut texture = Texture::default();
    for MapOption { name, values } in options {
        match name.as_str() {
            "-s" => texture.scale = values.for_u_and_v(1.0),
            "-o" => texture.offset = values.for_u_and_v(0.0),
            "-bm" => texture.strength = values.first,
            "-clamp" if values.first_word.eq_ignore_ascii_case("on") => texture.wrap = Wrap::Clamp,
            "-clamp" => texture.wrap = Wrap::Repeat,
            _ => files.warn(path, format!("the map option `{name}` is ignored")),
        }
    }

    let Some(image) = files.texture(path, picture_name) else {
        return Ok(None);
    };
    texture.image = Some(image);
    Ok(Some(texture))
}

/// Notes the picture of a map that is not drawn. It belongs to the model all the same, so no output may replace it.
pub(super) fn note_unread_map(words: Words, path: &Path, files: &mut Files) {
    let (picture_name, _options) = read_name_and_options(words, path, files);
    if let Ok(picture) = files.find(path, picture_name) {
        files.depend_on(&picture);
    }
}
