//! Reading a file in either form.

use super::binary::read_binary;
use super::layout::{HEADER_LENGTH, binary_length};
use super::text::read_text;
use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::text;
use crate::mesh::MeshBuilder;
use std::path::Path;

/// So many bytes from the start of a file are looked at to tell whether it is text.
const SAMPLE_LENGTH: usize = 1024;

/// Reads an STL file.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    let mut builder = read_facets(bytes, path, files)?;

    // The normals can be smooth only if the facets know their neighbours. Welding makes the corners that are at one
    // point share a position.
    builder.weld();
    Ok(RawModel::without_materials(builder))
}

/// Reads the facets, and frees the file's bytes.
fn read_facets(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<MeshBuilder> {
    if is_binary(&bytes) { read_binary(&bytes, path, files) } else { read_text(&text::decode(bytes)) }
}

/// Tells the two forms apart. The word `solid` is no help, since many programs start a binary file's title with it.
fn is_binary(bytes: &[u8]) -> bool {
    // A file is binary if it has just the length that a binary header's count of facets calls for.
    if binary_length(bytes) == Some(bytes.len() as u64) {
        return true;
    }

    // A binary file may be padded or cut short. Still it has zero bytes, which text has not.
    let sample = &bytes[..bytes.len().min(SAMPLE_LENGTH)];
    let sample_text = text::decode(sample.to_vec());
    if sample_text.contains('\0') {
        return true;
    }

    // Decoding drops the zeros at the end of a text, and in a file with little more than a header those may be all. The
    // header's last byte is the highest of the count, and so is nearly always 0.
    let header_ends_in_zero = bytes.get(HEADER_LENGTH - 1) == Some(&0);
    sample_text.len() <= HEADER_LENGTH && header_ends_in_zero
}
