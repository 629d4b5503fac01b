//! The words of a line.

use super::numbers::number;
use crate::error::{Result, fail, quoted};
use glam::DVec3;

/// The spaces that are not ASCII: the no-break space, and the byte-order mark of a file that was appended to another.
const WIDE_SPACES: [&str; 2] = ["\u{a0}", "\u{feff}"];

/// Whether a byte is an ASCII space, or a control character such as a tab.
#[inline]
fn is_ascii_space(byte: u8) -> bool {
    byte <= b' '
}

/// Whether a byte is sure to be neither a space nor the start of a comment. It is a quick test that digits, signs and
/// letters pass, so that only the other bytes need a closer look.
#[inline]
fn is_ordinary(byte: u8) -> bool {
    // In ASCII, `$` follows `#`, and `[` comes just before the backslash, which can count as a space.
    matches!(byte, b'$'..=b'[' | b'a'..=b'z')
}

/// An iterator over the words of a line, up to a comment, which starts with `#`. It can also read them as numbers.
#[derive(Clone)]
pub(crate) struct Words<'a> {
    line: &'a str,
    /// How many bytes of the line have been read.
    position: usize,
}

impl<'a> Words<'a> {
    #[inline]
    pub(super) fn new(line: &'a str) -> Self {
        Self { line, position: 0 }
    }

    /// The next word, which is left to be read.
    #[inline]
    pub fn peek_word(&self) -> Option<&'a str> {
        self.clone().next()
    }

    /// All that is left of the line, with any comment but without the spaces at its ends.
    pub fn rest(&self) -> &'a str {
        self.line[self.position..].trim()
    }

    /// The bytes from the start of the next word to the end of the line. A reader that has a quicker way with some
    /// kind of word looks at these, and then calls [`Self::advance`].
    #[inline]
    pub fn upcoming_bytes(&mut self) -> &'a [u8] {
        self.skip_spaces();
        &self.line.as_bytes()[self.position..]
    }

    /// Marks the first `length` of the [`Self::upcoming_bytes`] as read.
    #[inline]
    pub fn advance(&mut self, length: usize) {
        self.position += length;
    }

    /// Reads the next word as a number, which may be infinite or NaN. Returns `None` at the end of the line.
    #[inline]
    pub fn optional_number(&mut self) -> Result<Option<f64>> {
        let bytes = self.upcoming_bytes();
        if bytes.is_empty() {
            return Ok(None);
        }

        // Nearly every number is spelt in the usual way, and is parsed without first finding where its word ends.
        if let Ok((value, length)) = fast_float2::parse_partial(bytes)
            && (length == bytes.len() || is_ascii_space(bytes[length]))
        {
            self.advance(length);
            return Ok(Some(value));
        }

        // What is left is a comment, an unusual spelling or a mistake.
        let Some(word) = self.next() else {
            return Ok(None);
        };
        match number(word) {
            Some(value) => Ok(Some(value)),
            None => fail!("{} is not a number", quoted(word)),
        }
    }

    /// Reads the next word as a number, which must be there.
    #[inline]
    pub fn number(&mut self) -> Result<f64> {
        match self.optional_number()? {
            Some(value) => Ok(value),
            None => fail!("a number is missing; the file may be cut short"),
        }
    }

    /// Reads the next three words as x, y and z.
    #[inline]
    pub fn vector(&mut self) -> Result<DVec3> {
        let mut coordinates = [0.0; 3];
        for coordinate in &mut coordinates {
            *coordinate = self.number()?;
        }
        Ok(DVec3::from(coordinates))
    }

    /// The byte at the reading position, unless the line has ended.
    #[inline]
    fn current_byte(&self) -> Option<u8> {
        self.line.as_bytes().get(self.position).copied()
    }

    /// Moves the reading position to the start of the next word, or to the end of the line.
    #[inline(always)]
    fn skip_spaces(&mut self) {
        // Nearly always there is one plain space, and then a word.
        if self.current_byte() == Some(b' ') {
            self.position += 1;
        }
        while let Some(byte) = self.current_byte()
            && !is_ordinary(byte)
            && let Some(length) = self.space_length()
        {
            self.position += length;
        }
    }

    /// The length in bytes of the space at the reading position, if there is one.
    #[inline]
    fn space_length(&self) -> Option<usize> {
        let (&byte, after) = self.line.as_bytes()[self.position..].split_first()?;
        if is_ascii_space(byte) {
            return Some(1);
        }

        // A backslash counts as a space where it continues the line, which is where nothing follows it.
        if byte == b'\\' {
            let next_visible = after.iter().find(|&&next| next != b' ' && next != b'\t');
            let ends_line = matches!(next_visible, None | Some(b'\n' | b'\r'));
            return ends_line.then_some(1);
        }

        // Any other space takes several bytes.
        if byte.is_ascii() {
            return None;
        }
        let bytes = &self.line.as_bytes()[self.position..];
        let space = WIDE_SPACES.iter().find(|space| bytes.starts_with(space.as_bytes()))?;
        Some(space.len())
    }

    /// Whether a comment starts at the reading position, in or after the word that starts at `word_start`.
    #[inline]
    fn at_comment(&self, word_start: usize) -> bool {
        let [b'#', after @ ..] = &self.line.as_bytes()[self.position..] else {
            return false;
        };

        // Microsoft's C library prints numbers such as `1.#INF`, `1.#IND` and `1.#QNAN`.
        let inside_word = self.position > word_start;
        let in_number = inside_word && (after.starts_with(b"IN") || after.starts_with(b"QNAN"));
        !in_number
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.skip_spaces();

        // The word runs to a space, a comment or the end of the line.
        let start = self.position;
        while let Some(byte) = self.current_byte() {
            if !is_ordinary(byte) && (self.space_length().is_some() || self.at_comment(start)) {
                break;
            }
            self.position += 1;
        }

        // An empty word means that the line has ended, or that only a comment is left.
        if self.position == start {
            return None;
        }
        Some(&self.line[start..self.position])
    }
}
