//! The URIs of buffers and images. One either names a file or holds the bytes itself:
//!
//! ```text
//! my%20model.bin
//! data:application/octet-stream;base64,AACAPw==
//! ```

use crate::error::{Error, Result};
use crate::formats::files::Files;
use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use std::path::Path;

/// A decoder that does not mind whether the `=` signs at the end are there.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// An escape is a `%` and two hexadecimal digits.
const ESCAPE_LENGTH: usize = 3;

/// The bytes that a URI in the model at `path` holds or names.
pub(super) fn fetch(uri: &str, path: &Path, files: &mut Files) -> Result<Vec<u8>> {
    // A `data:` URI holds the bytes after its comma, either in base64 or with escapes.
    if let Some(inline) = uri.strip_prefix("data:")
        && let Some((media_type, data)) = inline.split_once(',')
    {
        if media_type.ends_with(";base64") {
            return BASE64.decode(data).map_err(|error| Error::new(format!("its base64 is broken: {error}")));
        }
        return Ok(percent_decoded(data));
    }

    // A file's name should be escaped, but some exporters write it as it is. So look for it beside the model, first
    // decoded and then as written.
    let name_bytes = percent_decoded(uri);
    let name = String::from_utf8_lossy(&name_bytes);
    let found = files.find(path, &name).or_else(|_| files.find(path, uri))?;
    files.read(&found)
}

/// Replaces each escape, such as `%20`, by the byte that it stands for. A `%` that starts none stays as it is.
fn percent_decoded(text: &str) -> Vec<u8> {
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
