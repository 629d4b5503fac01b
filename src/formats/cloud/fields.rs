//! Cutting the lines of a table into *fields*. No table says what parts them, so that is told from a line of numbers.

use crate::formats::text;

/// What parts the fields of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    /// One of this character. A field in double quotes may have it inside.
    Mark(char),
    /// Any number of spaces and tabs.
    Spaces,
}

/// The separators that are tried. Of two that do equally well, the later is taken.
const SEPARATORS: [Separator; 5] =
    [Separator::Mark('|'), Separator::Mark(','), Separator::Spaces, Separator::Mark('\t'), Separator::Mark(';')];

impl Separator {
    /// The separator that finds the most numbers in a line, if it finds at least three.
    pub fn of_numbers(line: &str) -> Option<Self> {
        // A comma at the start of a field is a separator with a space before it, and no decimal comma.
        let is_number = |field: &&str| !field.starts_with(',') && text::number(field).is_some();
        let count = |separator: &Self| separator.fields(line).filter(is_number).count();
        SEPARATORS.into_iter().max_by_key(count).filter(|best| count(best) >= 3)
    }

    /// The fields of a line, without their quotes or the spaces at their ends.
    pub fn fields(self, line: &str) -> impl Iterator<Item = &str> {
        let mut is_quoted = false;
        let ends_field = move |character: char| {
            is_quoted ^= character == '"';
            let is_separator = match self {
                Self::Mark(mark) => character == mark,
                Self::Spaces => character.is_whitespace(),
            };
            is_separator && !is_quoted
        };
        let pieces = line.split(ends_field).filter(move |piece| self != Self::Spaces || !piece.is_empty());
        pieces.map(|piece| piece.trim().trim_matches('"'))
    }
}
