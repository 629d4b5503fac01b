//! The frame of a GLB file: a header, and two *chunks* that hold the JSON and the buffer. The reader's
//! [`glb`](crate::formats::gltf::glb) has a diagram of it.

use crate::error::{Result, ensure};
use std::io::Write;

/// The bytes that the file starts with: the signature, and the version 2 as a little-endian `u32`.
const SIGNATURE_AND_VERSION: &[u8] = b"glTF\x02\0\0\0";
/// The header is those bytes and the length of the file.
const HEADER_LENGTH: u64 = 12;
/// A chunk's length and its type, which come before its data, take this many bytes.
const CHUNK_HEADER_LENGTH: u64 = 8;
/// The length of a chunk's data is a multiple of this.
const CHUNK_ALIGNMENT: u64 = 4;

/// One of the two sections of the file.
struct Chunk<'a> {
    /// The four bytes that say what it holds.
    kind: &'static [u8; 4],
    /// Its data, in pieces that are written end to end.
    pieces: &'a [&'a [u8]],
    /// The byte that fills the data up to a multiple of [`CHUNK_ALIGNMENT`].
    filler: u8,
}

impl Chunk<'_> {
    /// The number of bytes in the data, without the filler.
    fn data_length(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.len() as u64).sum()
    }

    /// The number of bytes in the data, with the filler.
    fn padded_length(&self) -> u64 {
        self.data_length().next_multiple_of(CHUNK_ALIGNMENT)
    }

    /// Writes the chunk with its header. Its length must be known to fit a `u32`.
    fn write(&self, output: &mut dyn Write) -> Result<()> {
        output.write_all(&(self.padded_length() as u32).to_le_bytes())?;
        output.write_all(self.kind)?;
        for piece in self.pieces {
            output.write_all(piece)?;
        }
        for _ in self.data_length()..self.padded_length() {
            output.write_all(&[self.filler])?;
        }
        Ok(())
    }
}

/// Refuses a file of so many bytes that the `u32` in its header could not count them.
pub(super) fn check_length(length: u64) -> Result<()> {
    ensure!(length <= u32::MAX.into(), "the scene takes more than 4 GiB, which is all that a GLB file can hold");
    Ok(())
}

/// Writes a whole file. `json` is the text of the JSON, in pieces. A file with an empty buffer has no chunk for it.
pub(super) fn write_container(json: &[&[u8]], buffer: &[u8], output: &mut dyn Write) -> Result<()> {
    let buffer_pieces = [buffer];
    let mut chunks = vec![Chunk { kind: b"JSON", pieces: json, filler: b' ' }];
    if !buffer.is_empty() {
        chunks.push(Chunk { kind: b"BIN\0", pieces: &buffer_pieces, filler: 0 });
    }

    let mut length = HEADER_LENGTH;
    for chunk in &chunks {
        length += CHUNK_HEADER_LENGTH + chunk.padded_length();
    }
    check_length(length)?;

    output.write_all(SIGNATURE_AND_VERSION)?;
    output.write_all(&(length as u32).to_le_bytes())?;
    for chunk in &chunks {
        chunk.write(output)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_are_filled_up_to_a_multiple_of_four() {
        let mut file = Vec::new();
        write_container(&[b"{", b"}"], b"abcde", &mut file).unwrap();
        assert_eq!(file, b"glTF\x02\0\0\0\x28\0\0\0\x04\0\0\0JSON{}  \x08\0\0\0BIN\0abcde\0\0\0");
    }

    #[test]
    fn a_file_of_4_gib_is_refused_before_any_of_it_is_written() {
        let mebibyte = vec![b' '; 1 << 20];
        let mut file = Vec::new();
        let error = write_container(&[mebibyte.as_slice(); 4096], &[], &mut file).unwrap_err();
        assert!(error.to_string().contains("more than 4 GiB"), "{error}");
        assert!(file.is_empty());
    }
}
