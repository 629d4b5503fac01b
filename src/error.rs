//! The crate's one error type.
//!
//! The code that finds a fault knows its cause, but seldom where it is. So an error starts with only a cause, and each
//! caller that it passes through adds what it knows: first the places, and then the file.

use std::fmt;
use std::path::Path;

/// A message shows no more of a word than this. In a binary file, one "word" can run for megabytes.
const MAX_SHOWN_CHARACTERS: usize = 60;

/// The result of anything here that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, in words fit to show to a user: the file, the place in it, and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The path of the file that is at fault, once it is known.
    file: Option<String>,
    /// Where in the file the fault lies, such as "line 3, column 7", once that is known.
    place: Option<String>,
    /// What is wrong there.
    cause: String,
}

impl Error {
    /// Makes an error that has only a cause.
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, place: None, cause: cause.to_string() }
    }

    /// Names the place. A wider place, such as a mesh, goes before a narrower one, such as its accessor.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        // Once the file is named, any wider place lies in some other file, which only refers to this one.
        if self.file.is_some() {
            return self;
        }
        self.place = match self.place {
            Some(narrower) => Some(format!("{place}, {narrower}")),
            None => Some(place.to_string()),
        };
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        if self.file.is_none() {
            self.file = Some(path.display().to_string());
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", printable(file))?;
        }
        if let Some(place) = &self.place {
            write!(f, "{}: ", printable(place))?;
        }
        f.write_str(&printable(&self.cause))
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

/// Returns text from a file, with nothing left in it that a terminal would obey or that would start a new line.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|character| if is_obeyed(character) { char::REPLACEMENT_CHARACTER } else { character }).collect()
}

/// Returns whether a terminal would act on a character, and not just show it.
fn is_obeyed(character: char) -> bool {
    // Beside the control characters, Unicode has a line separator and a paragraph separator, and marks that make the
    // text after them run from right to left or the other way.
    let separates_lines = matches!(character, '\u{2028}' | '\u{2029}');
    let changes_direction = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || separates_lines || changes_direction
}

/// Returns as much of a word from a file as a message should show.
pub(crate) fn shortened(word: &str) -> &str {
    // Find the byte at which the first character too many starts. A word that has no such character is shown whole.
    match word.char_indices().nth(MAX_SHOWN_CHARACTERS) {
        Some((end, _)) => &word[..end],
        None => word,
    }
}

/// Returns a word from a file in backquotes, for a message. A long word is cut short with an ellipsis.
pub(crate) fn quoted(word: &str) -> String {
    let shown = shortened(word);
    if shown.len() < word.len() { format!("`{shown}…`") } else { format!("`{word}`") }
}

/// Returns a number with a noun, which gets an s unless the number is 1: "3 lights".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{count} {noun}s") }
}

/// Returns a clause for a warning, such as "3 lights are left out".
pub(crate) fn left_out(count: usize, noun: &str) -> String {
    let verb = if count == 1 { "is" } else { "are" };
    format!("{} {verb} left out", counted(count, noun))
}

/// Returns an [`Error`] with a formatted cause.
macro_rules! fail {
    ($($cause:tt)*) => {
        return Err($crate::error::Error::new(format!($($cause)*)))
    };
}

/// Returns an [`Error`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($cause:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            $crate::error::fail!($($cause)*);
        }
    };
}

pub(crate) use {ensure, fail};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_names_the_innermost_file_and_its_places_from_wide_to_narrow() {
        let in_model = Error::new("it is empty").at("accessor 2").at("mesh 1").in_file(Path::new("model.gltf"));
        let in_scene = in_model.at("line 7").in_file(Path::new("scene.toml"));
        assert_eq!(in_scene.to_string(), "model.gltf: mesh 1, accessor 2: it is empty");
    }

    #[test]
    fn a_long_word_is_cut_short_between_characters() {
        let longest = "é".repeat(MAX_SHOWN_CHARACTERS);
        assert_eq!(quoted(&longest), format!("`{longest}`"));
        assert_eq!(quoted(&format!("{longest}é")), format!("`{longest}…`"));
    }

    #[test]
    fn what_a_terminal_would_obey_is_replaced() {
        assert_eq!(printable("é\n\u{1b}[2J\u{2028}\u{202e}"), "é\u{fffd}\u{fffd}[2J\u{fffd}\u{fffd}");
    }
}
