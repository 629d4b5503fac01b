//! Numbers, however they are spelt.

/// The minus sign of typeset text, which comes along when a number is copied from a document.
const TYPESET_MINUS: char = '\u{2212}';

/// Reads a word as a number, which may be infinite or NaN. Besides the usual spellings it takes these:
///
/// | Word | Value | Who writes it |
/// | --- | --- | --- |
/// | `2,5` | 2.5 | a program that runs in a language with a decimal comma |
/// | `1.5D2` | 150 | Fortran, for double precision |
/// | `−3` | −3 | a word processor |
/// | `1.#QNAN`, `-nan(ind)` | NaN | Microsoft's C library |
pub(crate) fn number(word: &str) -> Option<f64> {
    // The usual spelling needs no copy of the word.
    if let Ok(value) = fast_float2::parse(word) {
        return Some(value);
    }
    if word.contains(".#") || word.trim_start_matches('-').to_ascii_lowercase().starts_with("nan(") {
        return Some(f64::NAN);
    }

    // A comma that no digit follows separates values, and is no decimal comma.
    if let Some((_whole, fraction)) = word.split_once(',')
        && !fraction.starts_with(|c: char| c.is_ascii_digit())
    {
        return None;
    }

    let usual_spelling = word.replace(',', ".").replace(['d', 'D'], "e").replace(TYPESET_MINUS, "-");
    fast_float2::parse(usual_spelling).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unusual_spellings_are_read() {
        assert_eq!(number("2,5"), Some(2.5));
        assert_eq!(number("1.5D2"), Some(150.0));
        assert_eq!(number("−3"), Some(-3.0));
        assert!(number("1.#QNAN").unwrap().is_nan());
    }

    #[test]
    fn a_comma_between_values_is_not_a_decimal_comma() {
        assert_eq!(number("1,"), None);
        assert_eq!(number("1,0,0"), None);
    }
}
