//! The lines of a text.

use super::words::Words;

/// What a backslash at the end of a line means.
#[derive(Clone, Copy, PartialEq)]
enum Backslash {
    /// It has no effect on where the line ends.
    Ignored,
    /// It joins the next line to this one, as in OBJ and MTL.
    ContinuesLine,
}

/// An iterator over lines that end in LF, CRLF or CR. It gives the words of each.
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    /// The text that follows the line last returned.
    rest: &'a str,
    /// The number of the line last returned, counted from 1. A continued line has the number of its last part.
    number: usize,
    backslash: Backslash,
}

impl<'a> Lines<'a> {
    /// The lines of a text in which every line end counts.
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, number: 0, backslash: Backslash::Ignored }
    }

    /// The lines of a text in which a backslash at the end of a line joins the next to it.
    pub fn continued(text: &'a str) -> Self {
        Self { rest: text, number: 0, backslash: Backslash::ContinuesLine }
    }

    /// The number of the line last returned, counted from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The line last returned, as an error names it.
    pub fn place(&self) -> String {
        format!("line {}", self.number)
    }

    /// The text that has not been read yet.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The next line that is neither blank nor only a comment.
    pub fn next_filled(&mut self) -> Option<Words<'a>> {
        self.find(|words| words.peek_word().is_some())
    }

    /// Whether a line goes on in the next. A backslash in a comment does not count: it may be half of a kanji.
    #[inline]
    fn is_continued(&self, line: &[u8]) -> bool {
        self.backslash == Backslash::ContinuesLine && line.trim_ascii_end().ends_with(b"\\") && !line.contains(&b'#')
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Words<'a>;

    #[inline]
    fn next(&mut self) -> Option<Words<'a>> {
        let bytes = self.rest.as_bytes();
        if bytes.is_empty() {
            return None;
        }

        // `start` is where the current part of the line begins. Only a continued line has more than one part.
        let mut start = 0;
        loop {
            // Find where this line ends, and where the next starts.
            let end = match memchr::memchr2(b'\n', b'\r', &bytes[start..]) {
                Some(length) => start + length,
                None => bytes.len(),
            };
            let line_end_length = if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
            let next_start = (end + line_end_length).min(bytes.len());
            self.number += 1;

            // A backslash on the text's last line has nothing to join.
            if next_start < bytes.len() && self.is_continued(&bytes[start..end]) {
                start = next_start;
                continue;
            }

            // Joined lines are one slice, in which `Words` takes the backslashes and line ends for spaces.
            let words = Words::new(&self.rest[..end]);
            self.rest = &self.rest[next_start..];
            return Some(words);
        }
    }
}
