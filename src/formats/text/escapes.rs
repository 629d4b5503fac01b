//! The escapes by which a URI spells the characters that it may not hold, as in `my%20model.bin`.

/// An escape is a `%` and two hexadecimal digits.
const ESCAPE_LENGTH: usize = 3;

/// Replaces each escape, such as `%20`, by the byte that it stands for. A `%` that starts none stays as it is.
pub(crate) fn percent_decoded(text: &str) -> Vec<u8> {
    let mut decoded = Vec::new();
    let mut position = 0;
    while let Some(&byte) = text.as_bytes().get(position) {
        if byte == b'%'
            && let Some(digits) = text.get(position + 1..position + ESCAPE_LENGTH)
            && let Ok(escaped) = u8::from_str_radix(digits, 16)
        {
            decoded.push(escaped);
            position += ESCAPE_LENGTH;
        } else {
            decoded.push(byte);
            position += 1;
        }
    }
    decoded
}

/// Does what [`percent_decoded`] does, for the name of a file.
pub(crate) fn unescaped_name(name: &str) -> String {
    String::from_utf8_lossy(&percent_decoded(name)).into_owned()
}
