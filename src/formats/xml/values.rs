//! The numbers in an attribute, or in the text of an element.

use crate::error::{Error, Result, ensure, quoted};
use crate::formats::text;

/// Reads a value or a word as a number.
pub(in crate::formats) fn number(word: &str) -> Result<f64> {
    text::number(word.trim()).ok_or_else(|| Error::new(format!("{} is not a number", quoted(word))))
}

/// Reads a value or a word as a whole number that is not negative.
pub(in crate::formats) fn index(word: &str) -> Result<u32> {
    word.trim().parse().map_err(|_| Error::new(format!("{} is not a whole number from 0 up", quoted(word))))
}

/// Reads a value or a word as a whole number of either sign.
pub(in crate::formats) fn integer(word: &str) -> Result<i64> {
    word.trim().parse().map_err(|_| Error::new(format!("{} is not a whole number", quoted(word))))
}

/// Reads a list of numbers that has spaces between them. `read` is one of the functions above.
pub(in crate::formats) fn list<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    text.split_ascii_whitespace().map(read).collect()
}

/// Reads just so many numbers, all of which must be finite.
pub(in crate::formats) fn finite_numbers<const N: usize>(text: &str) -> Result<[f64; N]> {
    let numbers = list(text, number)?;
    ensure!(numbers.iter().all(|number| number.is_finite()), "a number is not finite");
    <[f64; N]>::try_from(numbers).map_err(|found| Error::new(format!("{N} numbers are needed, not {}", found.len())))
}
