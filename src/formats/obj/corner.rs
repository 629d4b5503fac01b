//! The word that gives one corner of a face: `v`, `v/vt`, `v//vn` or `v/vt/vn`.

use crate::error::{Result, ensure, fail, quoted};
use crate::formats::text::Words;

/// A corner has a number for each of three lists.
const FIELDS: usize = 3;
/// Any number with at most this many digits fits a `u32`.
const MAX_PLAIN_DIGITS: usize = 9;
/// A number below this can take another digit without overflowing an `i64`.
const MAX_BEFORE_LAST_DIGIT: i64 = 1 << 56;

/// A corner's numbers as they are written. They count from 1, or back from −1. One that is left out is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct CornerNumbers {
    pub position: i64,
    pub uv: i64,
    pub normal: i64,
}

impl CornerNumbers {
    /// Reads the next corner of a face. Returns `None` at the end of the line.
    #[inline]
    pub fn read(words: &mut Words) -> Result<Option<Self>> {
        if let Some(numbers) = Self::read_plain(words) {
            return Ok(Some(numbers));
        }
        match words.next() {
            Some(word) => Self::parse(word).map(Some),
            None => Ok(None),
        }
    }

    /// Parses a word in any of the forms, with or without signs.
    fn parse(word: &str) -> Result<Self> {
        // Gather each field's digits and its sign. A slash moves on to the next field, and an empty field stays 0.
        let mut magnitudes = [0; FIELDS];
        let mut signs = [1; FIELDS];
        let mut field = 0;
        for byte in word.bytes() {
            let magnitude = magnitudes[field];
            match byte {
                b'0'..=b'9' if magnitude < MAX_BEFORE_LAST_DIGIT => {
                    magnitudes[field] = 10 * magnitude + i64::from(byte - b'0');
                }
                b'-' if magnitude == 0 => signs[field] = -1,
                b'+' if magnitude == 0 => signs[field] = 1,
                b'/' if field + 1 < FIELDS => field += 1,
                _ => fail!("{} is not a vertex's number", quoted(word)),
            }
        }

        let [position, uv, normal] = std::array::from_fn(|field| signs[field] * magnitudes[field]);
        ensure!(position != 0, "{} is no vertex: they are counted from 1", quoted(word));
        Ok(Self { position, uv, normal })
    }

    /// Reads the next word if it has only digits and slashes, as nearly every corner does. It gives what
    /// [`Self::parse`] would, but looks at each byte once and not twice. Any other word is left unread.
    #[inline]
    fn read_plain(words: &mut Words) -> Option<Self> {
        let bytes = words.upcoming_bytes();
        let mut rest = bytes;
        let mut numbers = [0u32; FIELDS];
        for field in 0..FIELDS {
            // Read a run of digits. If it is long enough to have overflowed, give up.
            let length_before = rest.len();
            let mut number = 0u32;
            while let [digit @ b'0'..=b'9', after @ ..] = rest {
                number = number.wrapping_mul(10).wrapping_add(u32::from(digit - b'0'));
                rest = after;
            }
            if length_before - rest.len() > MAX_PLAIN_DIGITS {
                return None;
            }
            numbers[field] = number;

            // A slash leads to the next field, and a space or the line's end finishes the word.
            let [position, uv, normal] = numbers;
            match rest {
                [b'/', after @ ..] => rest = after,
                [] | [b' ', ..] if position != 0 => {
                    words.advance(bytes.len() - rest.len());
                    return Some(Self { position: position.into(), uv: uv.into(), normal: normal.into() });
                }
                _ => return None,
            }
        }

        // There was a third slash, which `parse` will report.
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::text::Lines;
    use crate::math::tests::strategies::seeded;
    use proptest::prelude::*;

    #[test]
    fn each_form_gives_its_numbers() {
        let corner = |position, uv, normal| Ok(CornerNumbers { position, uv, normal });
        assert_eq!(CornerNumbers::parse("7"), corner(7, 0, 0));
        assert_eq!(CornerNumbers::parse("7/8"), corner(7, 8, 0));
        assert_eq!(CornerNumbers::parse("7//9"), corner(7, 0, 9));
        assert_eq!(CornerNumbers::parse("-7/+8/-9"), corner(-7, 8, -9));
    }

    proptest! {
        #![proptest_config(seeded(512))]

        /// The words have up to four fields, some too long for the quick path and some empty.
        #[test]
        fn the_quick_path_agrees_with_the_general_one(word in "-?[0-9]{1,11}(/[0-9]{0,11}){0,3}") {
            let line = format!("{word} next");
            let mut words = Lines::new(&line).next().unwrap();
            prop_assert_eq!(CornerNumbers::read(&mut words), CornerNumbers::parse(&word).map(Some));
            prop_assert_eq!(words.next(), Some("next"));
        }
    }
}
