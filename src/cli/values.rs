//! The parsers of the values that flags take. Their errors say how to write the value.

use crate::error::{Error, Result};
use crate::formats::picture;
use crate::scene::Key;
use crate::scene_file::value::word;
use crate::scene_file::{Change, Field};
use clap::builder::PossibleValuesParser;
use std::ops::{Range, RangeInclusive};

/// One part of a comparison.
#[derive(Clone)]
pub(super) struct Variant {
    /// The caption of its picture.
    pub label: String,
    /// The settings in which it differs from the scene.
    pub changes: Vec<Change>,
}

/// A parser that accepts the same words as a key of the scene file, such as `render.shading`, does.
pub(super) fn choices_of(key: &str) -> PossibleValuesParser {
    let field = Field::at(&Key::of(key)).expect("a flag stands for a key of the scene file");
    PossibleValuesParser::new(field.choices().iter().map(word))
}

/// A parser that accepts a number in a range.
pub(super) fn number_in(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64> + Clone {
    move |text| match text.parse() {
        Ok(number) if range.contains(&number) => Ok(number),
        _ => Err(Error::new(format!("it takes a number from {} to {}", range.start(), range.end()))),
    }
}

/// Reads the width and the height of a picture.
pub(super) fn size(text: &str) -> Result<[u32; 2]> {
    let size = whole_numbers(text.split_once(['x', 'X', '×'])).ok_or(Error::new("write it as in 1920x1080"))?;
    picture::check_size(size)?;
    Ok(size)
}

/// Reads the column and the row of a pixel.
pub(super) fn pixel(text: &str) -> Result<[u32; 2]> {
    whole_numbers(text.split_once(',')).ok_or(Error::new("write it as in 640,360"))
}

/// Reads a range of frames that is not empty.
pub(super) fn frames(text: &str) -> Result<Range<u32>> {
    // One dot will do as well as two.
    let halves = text.split_once("..").or(text.split_once('.'));
    match whole_numbers(halves) {
        Some([first, end]) if first < end => Ok(first..end),
        _ => Err(Error::new("write it as in 0..100, with the first number the smaller")),
    }
}

/// Reads one `--compare`, which is settings with semicolons between them. Its label is the same text, spaced out:
/// `a=1;b=2` is "a = 1, b = 2".
pub(super) fn variant(text: &str) -> Result<Variant> {
    let label = text.replace('=', " = ").replace(';', ", ");
    Ok(Variant { label, changes: Change::from_arguments(text)? })
}

/// The two halves of a text that was split, if both are whole numbers.
fn whole_numbers(halves: Option<(&str, &str)>) -> Option<[u32; 2]> {
    let (first, second) = halves?;
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}
