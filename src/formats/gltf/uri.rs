//! The URIs of buffers and images. One either names a file or holds the bytes itself:
//!
//! ```text
//! my%20model.bin
//! data:application/octet-stream;base64,AACAPw==
//! ```

use crate::error::{Error, Result};
use crate::formats::files::Files;
use crate::formats::text::percent_decoded;
use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use std::path::Path;

/// A decoder that does not mind whether the `=` signs at the end are there.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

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

    let found = files.find_by_uri(path, uri)?;
    files.read(&found)
}
