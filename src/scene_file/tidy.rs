//! Making TOML of what people type: any line ends, `TRUE`, `+1.E2`, `.5`, and a decimal comma where it can be no other.
//!
//! The text is cut into tokens, and only the bare words that stand where a value does are respelt. Strings, comments
//! and keys pass through untouched.

use crate::formats::text;

/// The minus sign of typesetting, which comes along when a number is copied from a document.
const MINUS_SIGN: char = '\u{2212}';
/// The no-break space, the byte-order mark and the ideographic space. Each looks like a space or like nothing.
const ODD_SPACES: [char; 3] = ['\u{a0}', '\u{feff}', '\u{3000}'];

/// What a value can have open round the place that has been reached.
#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    /// A square bracket.
    List,
    /// A curly bracket.
    InlineTable,
}

/// Where in TOML's grammar the next token stands.
#[derive(Default)]
struct Context {
    /// The brackets that are open, from the outermost to the innermost.
    open: Vec<Bracket>,
    /// Whether a bare word here would be a value, and not a key.
    in_value: bool,
}

impl Context {
    /// Whether a character can be part of a bare value. Outside brackets a comma separates nothing, so it can be.
    fn is_in_word(&self, c: char) -> bool {
        c.is_ascii_alphanumeric() || "+-._:".contains(c) || c == MINUS_SIGN || c == ',' && self.open.is_empty()
    }

    /// Moves past a token that starts with some character.
    fn advance(&mut self, first: char) {
        match first {
            // A value follows an equals sign or the start of a list, and a key follows the start of an inline table.
            '=' => self.in_value = true,
            '[' if self.in_value => self.open.push(Bracket::List),
            '{' if self.in_value => {
                self.open.push(Bracket::InlineTable);
                self.in_value = false;
            }
            // The brackets round a table's header were never opened as a value's.
            ']' | '}' => self.in_value = self.open.pop().is_some(),
            // After a comma comes another value in a list, and another key in a table.
            ',' if !self.open.is_empty() => self.in_value = self.open.last() == Some(&Bracket::List),
            // A value ends with its line, unless a bracket is still open.
            '\n' if self.open.is_empty() => self.in_value = false,
            _ => {}
        }
    }
}

/// The text as strict TOML. Lines keep their numbers, and valid TOML is left as it is.
pub(super) fn tidy(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut tidied = String::with_capacity(text.len());
    let mut context = Context::default();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        // Cut off one token: a comment, a string, a bare value, or else a single character.
        let is_bare_value = context.in_value && context.is_in_word(first);
        let length = match first {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest, first),
            _ if is_bare_value => rest.find(|c| !context.is_in_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        rest = after;

        // Copy it, respelt if need be.
        if ODD_SPACES.contains(&first) {
            tidied.push(' ');
        } else if is_bare_value {
            tidied.push_str(&strict_spelling(token));
        } else {
            tidied.push_str(token);
        }
        context.advance(first);
    }
    tidied
}

/// The length in bytes of the string that starts a text. One that is never closed ends with its line.
/// `quote` is its first character. The length includes the quotes at both ends.
fn string_length(text: &str, quote: char) -> usize {
    // Three quotes open a string that may run over several lines, and only three close it.
    let is_multiline = text.starts_with(&quote.to_string().repeat(3));
    let delimiter = if is_multiline { &text[..3] } else { &text[..1] };

    let mut length = delimiter.len();
    loop {
        let rest = &text[length..];
        if rest.starts_with(delimiter) {
            return length + delimiter.len();
        }
        let mut characters = rest.chars();
        match characters.next() {
            None => return length,
            Some('\n') if !is_multiline => return length,
            // Between double quotes, a backslash takes the next character with it.
            Some('\\') if quote == '"' => length += 1 + characters.next().map_or(0, char::len_utf8),
            Some(other) => length += other.len_utf8(),
        }
    }
}

/// A bare word as TOML spells it. What is neither a flag nor a number is left for the parser to refuse.
fn strict_spelling(word: &str) -> String {
    // Most words are plain whole numbers, which need not trouble the parser.
    let has_leading_zero = word.starts_with('0') && word != "0";
    let is_plain_integer = word.bytes().all(|byte| byte.is_ascii_digit()) && !has_leading_zero;
    if is_plain_integer || word.parse::<toml_edit::Value>().is_ok() {
        return word.to_owned();
    }

    // Try it as a flag in capitals, and then as a loosely written number. `{:?}` prints a float as TOML takes it.
    let lower_case = word.to_lowercase();
    if lower_case == "true" || lower_case == "false" {
        return lower_case;
    }
    match text::number(word) {
        Some(number) if number.is_finite() => format!("{number:?}"),
        _ => word.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loose_values_become_strict_ones() {
        assert_eq!(tidy("a = TRUE\r\nb = .5\rc = 1,5"), "a = true\nb = 0.5\nc = 1.5");
        assert_eq!(tidy("a = [1,5, +1.E2, { b = .5 }]"), "a = [1,5, 100.0, { b = 0.5 }]");
    }

    #[test]
    fn keys_strings_and_comments_are_left_alone() {
        let text = "TRUE = 'TRUE' # = .5\n[007]\nb = \"\\\" = .5\"\nc = '''\n= .5'''";
        assert_eq!(tidy(text), text);
    }
}
