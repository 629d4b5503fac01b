//! gzip, as in RFC 1952, "GZIP file format specification version 4.3", 1996. It compresses a single file.

use super::allowance::Allowance;
use crate::error::{Result, fail};
use flate2::bufread::MultiGzDecoder;
use std::io::Read;

/// The bytes that a file starts with. The last names the method Deflate.
pub(in crate::formats) const SIGNATURE: &[u8] = b"\x1f\x8b\x08";
/// The file is expanded in pieces of this many bytes.
const PIECE_LENGTH: u64 = 4 << 20;

/// Expands a file.
pub(in crate::formats) fn expand(bytes: &[u8], allowance: &mut Allowance) -> Result<Vec<u8>> {
    // The last four bytes give the length, so most files that are too long are refused at once. But it may be false, so
    // each piece is counted too.
    let stated_length = bytes.last_chunk().map_or(0, |&last| u32::from_le_bytes(last));
    if let Err(error) = allowance.check(stated_length.into()) {
        fail!("either it is cut short, or {error}");
    }

    let mut decoder = MultiGzDecoder::new(bytes);
    let mut expanded = Vec::new();
    loop {
        if expanded.try_reserve(PIECE_LENGTH as usize).is_err() {
            fail!("there is not enough memory to expand it");
        }
        match decoder.by_ref().take(PIECE_LENGTH).read_to_end(&mut expanded) {
            Ok(0) => return Ok(expanded),
            Ok(length) => allowance.take(length as u64)?,
            Err(error) => fail!("the gzip data is damaged or cut short: {error}"),
        }
    }
}
