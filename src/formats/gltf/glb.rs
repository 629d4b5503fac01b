//! GLB, the container that has a model's JSON and its first buffer in one file. Numbers are little-endian `u32`s.
//!
//! ```text
//! byte   0        4         8        12       16       20
//!        "glTF"   version   length   length   "JSON"   { ... }   length   "BIN\0"   ...
//!        `------- header -------'    `------ first chunk ----'   `--- second chunk ---'
//! ```

use crate::error::{Error, Result, ensure, fail};

/// The bytes that a GLB starts with.
const SIGNATURE: &[u8] = b"glTF";
/// The only version of the container that we read.
const VERSION: usize = 2;

// Where the fields in the diagram start, in bytes from the start of the file.
const VERSION_OFFSET: usize = 4;
const LENGTH_OFFSET: usize = 8;
const FIRST_CHUNK_OFFSET: usize = 12;

/// A chunk starts with the length of its data, and this many bytes later comes its type.
const CHUNK_TYPE_OFFSET: usize = 4;
/// The length and the type together take this many bytes.
const CHUNK_HEADER_LENGTH: usize = 8;
/// The type of the chunk that holds the JSON.
const JSON_CHUNK: &[u8] = b"JSON";
/// The type of the chunk that holds the buffer.
const BINARY_CHUNK: &[u8] = b"BIN\0";
/// Any chunks after the first two belong to extensions.
const STANDARD_CHUNKS: usize = 2;

/// What a file holds, in either form.
pub(super) struct Contents {
    /// The text of the JSON, not yet decoded.
    pub json: Vec<u8>,
    /// The bytes of the buffer that has no URI.
    pub binary: Option<Vec<u8>>,
}

/// Whether a file that starts with these bytes is a GLB.
pub(in crate::formats) fn is_glb(head: &[u8]) -> bool {
    head.starts_with(SIGNATURE)
}

/// Splits a GLB into its JSON and its buffer. Any other file is all JSON.
pub(super) fn unpack(bytes: Vec<u8>) -> Result<Contents> {
    if !is_glb(&bytes) {
        return Ok(Contents { json: bytes, binary: None });
    }

    // Check the header.
    let version = number_at(&bytes, VERSION_OFFSET)?;
    ensure!(version == VERSION, "this is glTF version {version}; only {VERSION} is read");
    let length = number_at(&bytes, LENGTH_OFFSET)?;
    ensure!(
        length <= bytes.len(),
        "byte {LENGTH_OFFSET}: the header counts {length} bytes, but the file ends after {}",
        bytes.len()
    );

    // Walk through the chunks, of which the second may be missing. One of an unknown type, or of a type that has been
    // seen, is skipped.
    let mut json = None;
    let mut binary = None;
    let mut start = FIRST_CHUNK_OFFSET;
    for _ in 0..STANDARD_CHUNKS {
        if start >= length {
            break;
        }
        let data_start = start + CHUNK_HEADER_LENGTH;
        let data_end = data_start + number_at(&bytes, start)?;
        ensure!(data_end <= bytes.len(), "byte {start}: the chunk runs past the end of the file");

        let chunk_type = &bytes[start + CHUNK_TYPE_OFFSET..data_start];
        let data = &bytes[data_start..data_end];
        match chunk_type {
            JSON_CHUNK if json.is_none() => json = Some(data.to_vec()),
            BINARY_CHUNK if binary.is_none() => binary = Some(data.to_vec()),
            _ => {}
        }
        start = data_end;
    }

    let Some(json) = json else {
        fail!("byte {FIRST_CHUNK_OFFSET}: there is no JSON chunk");
    };
    Ok(Contents { json, binary })
}

/// The number that starts at an offset in the file.
fn number_at(bytes: &[u8], offset: usize) -> Result<usize> {
    let rest = bytes.get(offset..).unwrap_or_default();
    match rest.first_chunk() {
        Some(&number) => Ok(u32::from_le_bytes(number) as usize),
        None => Err(Error::new("the file ends inside a header").at(format!("byte {offset}"))),
    }
}
