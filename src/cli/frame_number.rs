//! The place for a frame's number in the name of a file.
//!
//! It is written as in C's `printf`: `%d`, or `%04d` to pad the number to four digits. But a percent sign is also an
//! ordinary character, above all in names that come from the web. So only those two forms count, and only where no
//! letter follows:
//!
//! ```text
//! walk-%04d.png        walk-0007.png
//! 50%-%d.png           50%-7.png
//! robot%20dance.png    one picture, under that very name
//! 100%done.png         likewise
//! ```

/// The most digits that a frame's number can be padded to.
const MAX_WIDTH: usize = 20;

/// A name with a place for a number in it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct NumberedName {
    /// What stands before the place, such as `walk-`.
    pub before: String,
    /// The fewest digits that the number is written with.
    pub width: usize,
    /// What stands after the place, such as `.png`.
    pub after: String,
}

impl NumberedName {
    /// Takes a name apart at its last place for a number, if it has any.
    pub fn parse(name: &str) -> Option<Self> {
        name.rmatch_indices('%').find_map(|(percent, _)| Self::parse_at(name, percent))
    }

    /// Takes a name apart at the percent sign with this index, if that starts a place for a number.
    fn parse_at(name: &str, percent: usize) -> Option<Self> {
        // Only digits may stand between the sign and the next `d`, and no letter may follow that.
        let (digits, after) = name[percent + 1..].split_once('d')?;
        if after.starts_with(char::is_alphabetic) || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }

        // A width must be written with a leading zero, so that `%20d` is no place for a number.
        let width: usize = if digits.is_empty() { 0 } else { digits.strip_prefix('0')?.parse().ok()? };
        if width > MAX_WIDTH {
            return None;
        }
        Some(Self { before: name[..percent].into(), width, after: after.into() })
    }

    /// The name with a number in its place.
    pub fn with(&self, number: u32) -> String {
        let Self { before, width, after } = self;
        format!("{before}{number:0width$}{after}")
    }
}
