//! What follows the keyword, as a stream of numbers.

use crate::error::{Error, Result, ensure, fail};
use crate::formats::text::{Lines, Words};

/// A number in a text file takes at least a digit and a space.
const MIN_TEXT_SIZE: usize = 2;
/// In a binary file it takes this many bytes.
const BINARY_SIZE: usize = 4;
/// A colour has at most red, green, blue and alpha.
const MAX_CHANNELS: f64 = 4.0;

/// The part of a body that has not been read yet.
#[derive(Clone)]
pub(super) enum Body<'a> {
    Text {
        /// What is left of the current line.
        words: Words<'a>,
        /// The lines after it.
        lines: Lines<'a>,
    },
    Binary(&'a [u8]),
}

/// The numbers with which a vertex or a face ends.
#[derive(Default)]
pub(super) struct Tail {
    pub numbers: Vec<f64>,
    /// Whether they are written as whole numbers, with no decimal point.
    pub are_integers: bool,
}

impl Body<'_> {
    /// Reads a number that a binary file stores as an integer.
    pub fn integer(&mut self) -> Result<f64> {
        self.number(|bytes| f64::from(i32::from_be_bytes(bytes)))
    }

    /// Reads a number that a binary file stores as a float.
    pub fn real(&mut self) -> Result<f64> {
        self.number(|bytes| f64::from(f32::from_be_bytes(bytes)))
    }

    /// Reads the next number, on whichever line it is. `decode` gives the value of a binary one.
    fn number(&mut self, decode: fn([u8; BINARY_SIZE]) -> f64) -> Result<f64> {
        self.skip_finished_lines();
        match self {
            Self::Text { words, .. } => words.number(),
            Self::Binary(bytes) => {
                let Some((&number, rest)) = bytes.split_first_chunk() else {
                    fail!("the file ends here");
                };
                *bytes = rest;
                Ok(decode(number))
            }
        }
    }

    /// If nothing is left of the current line, moves on to the next that has anything.
    pub fn skip_finished_lines(&mut self) {
        if let Self::Text { words, lines } = self
            && words.peek_word().is_none()
            && let Some(next_line) = lines.next_filled()
        {
            *words = next_line;
        }
    }

    /// Whether nothing is left of the current line. A binary file has no lines.
    pub fn is_at_end_of_line(&self) -> bool {
        matches!(self, Self::Text { words, .. } if words.peek_word().is_none())
    }

    /// Reads so many numbers, on whichever lines they are.
    pub fn tail_of_length(&mut self, length: usize) -> Result<Tail> {
        let mut tail = Tail { numbers: Vec::new(), are_integers: true };
        for _ in 0..length {
            self.skip_finished_lines();
            tail.are_integers &= self.is_at_integer();
            tail.numbers.push(self.real()?);
        }
        Ok(tail)
    }

    /// Reads the numbers up to the end of the line. In a binary file, their count comes before them.
    pub fn tail(&mut self) -> Result<Tail> {
        let length = match self {
            Self::Text { words, .. } => words.clone().count(),
            Self::Binary(_) => {
                let count = self.integer()?;
                ensure!((0.0..=MAX_CHANNELS).contains(&count), "a colour cannot have {count} channels");
                count as usize
            }
        };
        self.tail_of_length(length)
    }

    /// Whether the next word has only digits.
    fn is_at_integer(&self) -> bool {
        match self {
            Self::Text { words, .. } => words.peek_word().unwrap_or_default().bytes().all(|byte| byte.is_ascii_digit()),
            Self::Binary(_) => false,
        }
    }

    /// The most numbers that the rest of the file could hold.
    pub fn room(&self) -> usize {
        match self {
            Self::Text { words, lines } => (words.rest().len() + lines.rest().len()) / MIN_TEXT_SIZE + 1,
            Self::Binary(bytes) => bytes.len() / BINARY_SIZE,
        }
    }

    /// Whether all has been read. If not, the current line is then the one with the next word.
    pub fn has_ended(&mut self) -> bool {
        self.skip_finished_lines();
        self.is_at_end_of_line() || matches!(self, Self::Binary(bytes) if bytes.trim_ascii().is_empty())
    }

    /// Adds the current line to an error's place, if the body has lines.
    pub fn locate(&self, error: Error) -> Error {
        match self {
            Self::Text { lines, .. } => error.at(lines.place()),
            Self::Binary(bytes) => error.at(format!("{} bytes before the end", bytes.len())),
        }
    }
}
