//! Text as people's programs save it: encodings, line ends, words and numbers.

use crate::error::{Error, Result};
use encoding_rs::{SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; and failing those Shift-JIS or Latin-1.
pub(crate) fn decode(mut bytes: Vec<u8>) -> String {
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        bytes[4..]
            .as_chunks()
            .0
            .iter()
            .map(|&c| char::from_u32(unit(c)).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..=255, 0, ..] => UTF_16LE.decode(&bytes).0.into_owned(),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..=255, ..] => UTF_16BE.decode(&bytes).0.into_owned(),
        _ => {
            while bytes.starts_with(b"\xef\xbb\xbf") {
                bytes.drain(..3);
            }
            String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes()))
        }
    };
    // DOS ended a file with Ctrl+Z, and some programs pad it with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    text
}

fn legacy(bytes: &[u8]) -> String {
    // An accented letter and the one after it can pass for a kanji, but seldom twice running.
    let wide = |c: char| c > '\u{7f}' && !('\u{ff61}'..='\u{ff9f}').contains(&c);
    let japanese = |text: &str| {
        text.chars()
            .zip(text.chars().skip(1))
            .any(|(a, b)| wide(a) && (wide(b) || b < ' ') || ('\u{3040}'..'\u{3100}').contains(&a))
    };
    match SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) if japanese(&text) => text.into_owned(),
        _ => WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
    }
}

/// Whether two names differ only in case, or in the encoding that their bytes were taken to have.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    let spellings = |name: &str| {
        let legacy = [WINDOWS_1252, SHIFT_JIS].map(|encoding| encoding.encode(name));
        legacy
            .into_iter()
            .filter(|spelling| !spelling.2)
            .map(|spelling| spelling.0.into_owned())
            .chain([name.into()])
            .collect::<Vec<_>>()
    };
    if a.is_ascii() || b.is_ascii() {
        return a.eq_ignore_ascii_case(b);
    }
    a.to_lowercase() == b.to_lowercase() || spellings(a).iter().any(|spelling| spellings(b).contains(spelling))
}

/// A name less a comment after it. The whole is tried first, since `Material #25` is a common name.
pub(crate) fn without_comment(name: &str) -> &str {
    name.find(" #").or(name.find("\t#")).map_or(name, |start| name[..start].trim_end())
}

/// Lines that end in LF, CRLF or CR.
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    /// Of the line last returned, from 1.
    pub number: usize,
    /// A backslash at the end of a line joins the next to it.
    continued: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, number: 0, continued: false }
    }

    pub fn continued(text: &'a str) -> Self {
        Self { continued: true, ..Self::new(text) }
    }

    pub fn place(&self) -> String {
        format!("line {}", self.number)
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The next line that has a word in it.
    pub fn next_filled(&mut self) -> Option<Words<'a>> {
        self.find(|words| words.clone().next().is_some())
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Words<'a>;

    #[inline]
    fn next(&mut self) -> Option<Words<'a>> {
        let (bytes, mut start) = (self.rest.as_bytes(), 0);
        while start < bytes.len() || start > 0 {
            let end = memchr::memchr2(b'\n', b'\r', &bytes[start..]).map_or(bytes.len(), |offset| start + offset);
            let after = (end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 }).min(bytes.len());
            self.number += 1;
            let line = &bytes[start..end];
            if !(self.continued
                && line.trim_ascii_end().ends_with(b"\\")
                && !line.contains(&b'#')
                && after < bytes.len())
            {
                let words = Words { text: &self.rest[..end], at: 0 };
                self.rest = &self.rest[after..];
                return Some(words);
            }
            start = after;
        }
        None
    }
}

/// The words of a line, up to a comment. A backslash that continues the line counts as a space.
#[derive(Clone)]
pub(crate) struct Words<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Words<'a> {
    #[inline]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    /// The length of the space at `at`, if there is one.
    #[inline]
    fn space(&self, at: usize) -> Option<usize> {
        let ends_line =
            |rest: &[u8]| matches!(rest.iter().find(|b| !matches!(b, b' ' | b'\t')), None | Some(b'\n' | b'\r'));
        match self.byte(at)? {
            ..=b' ' => Some(1),
            b'\\' => ends_line(&self.text.as_bytes()[at + 1..]).then_some(1),
            // A no-break space, or the byte-order mark of a file that was appended.
            0xc2 | 0xef => ["\u{a0}", "\u{feff}"]
                .iter()
                .find(|space| self.text[at..].starts_with(**space))
                .map(|space| space.len()),
            _ => None,
        }
    }

    #[inline(always)]
    fn skip_spaces(&mut self) {
        self.at += usize::from(self.byte(self.at) == Some(b' '));
        while !matches!(self.byte(self.at), None | Some(b'!'..b'\\' | b'a'..=b'z'))
            && let Some(length) = self.space(self.at)
        {
            self.at += length;
        }
    }

    /// All that is left, comment included.
    pub fn rest(&self) -> &'a str {
        self.text[self.at..].trim()
    }

    /// Takes the next word if it is only digits and up to two slashes, as nearly all of an OBJ's faces are.
    /// A number that is left out is 0.
    #[inline]
    pub fn plain_indices(&mut self) -> Option<[u32; 3]> {
        self.skip_spaces();
        let (mut rest, mut numbers) = (&self.text.as_bytes()[self.at..], [0; 3]);
        for field in 0..3 {
            let (mut value, before) = (0u32, rest.len());
            while let [digit @ b'0'..=b'9', more @ ..] = rest {
                (value, rest) = (value.wrapping_mul(10).wrapping_add(u32::from(digit - b'0')), more);
            }
            numbers[field] = value;
            match rest {
                _ if before - rest.len() > 9 => return None,
                [b'/', more @ ..] => rest = more,
                [] | [b' ', ..] if numbers[0] > 0 => {
                    self.at = self.text.len() - rest.len();
                    return Some(numbers);
                }
                _ => return None,
            }
        }
        None
    }

    /// The next word as a number, which may be infinite or not a number. `None` at the end of the line.
    #[inline]
    pub fn optional_number(&mut self) -> Result<Option<f64>> {
        self.skip_spaces();
        if self.at == self.text.len() {
            return Ok(None);
        }
        if let Ok((number, length)) = fast_float2::parse_partial(&self.text.as_bytes()[self.at..])
            && self.byte(self.at + length).is_none_or(|next| next <= b' ')
        {
            self.at += length;
            return Ok(Some(number));
        }
        self.next()
            .map(|word| number(word).ok_or_else(|| Error::new(format!("{} is not a number", quoted(word)))))
            .transpose()
    }

    #[inline]
    pub fn number(&mut self) -> Result<f64> {
        self.optional_number()?.ok_or_else(|| Error::new("a number is missing; the file may be cut short"))
    }

    #[inline]
    pub fn numbers<const N: usize>(&mut self) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = self.number()?;
        }
        Ok(numbers)
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.skip_spaces();
        let start = self.at;
        while let Some(byte) = self.byte(self.at) {
            // Microsoft's C library prints `1.#QNAN`.
            let comment = || {
                byte == b'#'
                    && !["IN", "QNAN"].iter().any(|rest| self.text[self.at + 1..].starts_with(rest) && self.at > start)
            };
            if !(b'$'..b'\\').contains(&byte) && (comment() || self.space(self.at).is_some()) {
                break;
            }
            self.at += 1;
        }
        (self.at > start).then(|| &self.text[start..self.at])
    }
}

/// Also takes a decimal comma, a Fortran exponent and a typeset minus.
pub(crate) fn number(word: &str) -> Option<f64> {
    if word.contains(".#") {
        return Some(f64::NAN);
    }
    let comma = word.split_once(',').is_none_or(|(_, fraction)| fraction.starts_with(|c: char| c.is_ascii_digit()));
    fast_float2::parse(word.replace(',', ".").replace(['d', 'D'], "e").replace('\u{2212}', "-")).ok().filter(|_| comma)
}

/// A word from a file, short enough for a message.
pub(crate) fn quoted(word: &str) -> String {
    match word.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", &word[..end]),
        None => format!("`{word}`"),
    }
}
