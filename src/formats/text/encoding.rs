//! From bytes to a string, in a file that does not say what its encoding is.

use encoding_rs::{SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::ops::{Range, RangeInclusive};

/// The byte-order mark, U+FEFF, as UTF-8 spells it.
const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// DOS ended a file with Ctrl+Z, and some programs pad one with zeros.
const END_PADDING: [char; 2] = ['\u{1a}', '\0'];
/// Japanese's two syllabaries, hiragana and katakana.
const KANA: Range<char> = '\u{3040}'..'\u{3100}';
/// Shift-JIS gives these one byte each, and Latin-1 uses the same bytes for symbols and accented capitals.
const HALF_WIDTH_KATAKANA: RangeInclusive<char> = '\u{ff61}'..='\u{ff9f}';

/// The encodings that can be told apart by a file's first four bytes.
enum Encoding {
    Utf32LittleEndian,
    Utf32BigEndian,
    Utf16LittleEndian,
    Utf16BigEndian,
    /// UTF-8, Shift-JIS or Latin-1, in each of which an ASCII character is one byte.
    AsciiCompatible,
}

impl Encoding {
    /// Guesses the encoding of a text from its first four bytes. The order of the cases matters, since the mark of
    /// little-endian UTF-32 starts with that of UTF-16.
    fn detect(bytes: &[u8]) -> Self {
        match bytes {
            // A byte-order mark is the character U+FEFF at the start, and each encoding spells it differently.
            [0xff, 0xfe, 0, 0, ..] => Self::Utf32LittleEndian,
            [0, 0, 0xfe, 0xff, ..] => Self::Utf32BigEndian,
            [0xff, 0xfe, ..] => Self::Utf16LittleEndian,
            [0xfe, 0xff, ..] => Self::Utf16BigEndian,

            // Without a mark, UTF-16 shows in the zero byte that goes with each Latin letter.
            [0x01..=0x7f, 0, 0x01..=0xff, 0, ..] => Self::Utf16LittleEndian,
            [0, 0x01..=0x7f, 0, 0x01..=0xff, ..] => Self::Utf16BigEndian,

            _ => Self::AsciiCompatible,
        }
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, and failing those Shift-JIS or Latin-1. Only UTF-32 needs a byte-order mark.
/// A file in UTF-8, as most are, is not copied.
pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let mut text = match Encoding::detect(&bytes) {
        Encoding::Utf32LittleEndian => decode_utf32(&bytes, u32::from_le_bytes),
        Encoding::Utf32BigEndian => decode_utf32(&bytes, u32::from_be_bytes),
        Encoding::Utf16LittleEndian => decode_with(UTF_16LE, &bytes),
        Encoding::Utf16BigEndian => decode_with(UTF_16BE, &bytes),
        Encoding::AsciiCompatible => decode_ascii_compatible(bytes),
    };

    let length = text.trim_end_matches(END_PADDING).len();
    text.truncate(length);
    text
}

/// Decodes the characters that follow the byte-order mark. `code_point` joins four bytes in the file's byte order. A
/// number that is no character becomes U+FFFD, and any bytes that are left over at the end are dropped.
fn decode_utf32(bytes: &[u8], code_point: fn([u8; 4]) -> u32) -> String {
    let (units, _incomplete) = bytes.as_chunks::<4>();
    let mut text = String::new();
    for &unit in &units[1..] {
        text.push(char::from_u32(code_point(unit)).unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    text
}

/// Decodes bytes of a known encoding, less any byte-order mark. What is malformed becomes U+FFFD.
fn decode_with(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> String {
    let (text, _encoding, _had_errors) = encoding.decode(bytes);
    text.into_owned()
}

/// Decodes text in which each ASCII character is one byte: as UTF-8 if it is valid as that, and otherwise as an older
/// encoding.
fn decode_ascii_compatible(mut bytes: Vec<u8>) -> String {
    // Each editor that a file has passed through may have added a byte-order mark.
    let mut start = 0;
    while bytes[start..].starts_with(UTF8_BYTE_ORDER_MARK) {
        start += UTF8_BYTE_ORDER_MARK.len();
    }
    bytes.drain(..start);

    // Text in an older encoding is almost never valid UTF-8 by chance.
    match String::from_utf8(bytes) {
        Ok(text) => text,
        Err(not_utf8) => decode_legacy(not_utf8.as_bytes()),
    }
}

/// Decodes Shift-JIS if that gives Japanese. Otherwise it takes Windows's Latin-1, in which any bytes are valid.
fn decode_legacy(bytes: &[u8]) -> String {
    if let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes)
        && looks_japanese(&text)
    {
        return text.into_owned();
    }
    let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(bytes);
    text.into_owned()
}

/// Whether text that was decoded as Shift-JIS is likely to have been written in it.
///
/// An accented letter of Latin-1 and the letter after it can pass for one kanji, so one kanji proves nothing. But
/// that seldom happens twice running, or at the end of a line without a letter before it, and it seldom gives a kana.
fn looks_japanese(text: &str) -> bool {
    let takes_two_bytes = |character: char| !character.is_ascii() && !HALF_WIDTH_KATAKANA.contains(&character);
    let mut follows_letter = false;
    for (character, next) in text.chars().zip(text.chars().skip(1)) {
        if KANA.contains(&character) {
            return true;
        }
        // The characters below the space are the control characters, such as CR and LF.
        let ends_line = next < ' ';
        if takes_two_bytes(character) && (takes_two_bytes(next) || (ends_line && !follows_letter)) {
            return true;
        }
        follows_letter = character.is_ascii_alphabetic();
    }
    false
}
