//! What follows the header, as a stream of numbers.
//!
//! An *element* is a kind of record that the header declares, such as `vertex`, and its *properties* are the numbers or
//! lists that each of its records has.

use super::header::{Element, Property};
use crate::error::{Error, Result, fail};
use crate::formats::scalar::{ByteOrder, Scalar};
use crate::formats::text::{Lines, Words};

/// A number in a text file takes at least a digit and a space.
const MIN_TEXT_SIZE: usize = 2;

/// The part of a body that has not been read yet.
pub(super) enum Body<'a> {
    /// Numbers with any spaces or line ends between them. A record need not be on a line of its own.
    Text {
        /// What is left of the current line, once there is one.
        words: Option<Words<'a>>,
        /// The lines after it.
        lines: Lines<'a>,
    },
    /// Numbers end to end, with nothing between them.
    Binary { bytes: &'a [u8], order: ByteOrder },
}

impl Body<'_> {
    /// Reads the next number, which the header says is of the type `scalar`.
    #[inline]
    pub fn next_number(&mut self, scalar: Scalar) -> Result<f64> {
        match self {
            Self::Text { words, lines } => next_text_number(words, lines),
            Self::Binary { bytes, order } => match bytes.split_off(..scalar.size()) {
                Some(number) => Ok(scalar.decode(number, *order)),
                None => fail!("the file ends here"),
            },
        }
    }

    /// The most records of an element that the rest of the file could hold.
    pub fn room_for(&self, element: &Element) -> u64 {
        debug_assert!(!element.properties.is_empty(), "there is room for any number of empty records");
        let records = match self {
            Self::Text { words, lines } => {
                // Allow for the end of the current line, and for a last number that nothing follows.
                let rest_of_line = words.as_ref().map_or("", Words::rest);
                let bytes_left = rest_of_line.len() + lines.rest().len() + 2;
                bytes_left / (MIN_TEXT_SIZE * element.properties.len())
            }
            Self::Binary { bytes, .. } => {
                let min_record_size: usize = element.properties.iter().map(Property::min_binary_size).sum();
                bytes.len() / min_record_size
            }
        };
        records as u64
    }

    /// Adds the current line to an error's place, if the body has lines.
    pub fn locate(&self, error: Error) -> Error {
        match self {
            Self::Text { lines, .. } => error.at(lines.place()),
            Self::Binary { .. } => error,
        }
    }
}

/// Reads the next number of the current line, or else of the first later line that has one.
#[inline]
fn next_text_number<'a>(current_line: &mut Option<Words<'a>>, lines: &mut Lines<'a>) -> Result<f64> {
    loop {
        if let Some(words) = current_line
            && let Some(number) = words.optional_number()?
        {
            return Ok(number);
        }
        let Some(next_line) = lines.next() else {
            fail!("the file ends here");
        };
        *current_line = Some(next_line);
    }
}
