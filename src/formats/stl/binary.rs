//! Reading the binary form.
//!
//! It has a header, of a title and a count, and then the *facets*: triangles of 50 bytes each.
//! [`layout`](super::layout) shows the bytes.

use super::color::{Attribute, ColorConvention};
use super::facet::close_facet;
use super::layout::{FACET_LENGTH, HEADER_LENGTH, TITLE_LENGTH, VECTOR_LENGTH, declared_facets};
use crate::error::{Result, ensure, fail};
use crate::formats::files::Files;
use crate::formats::values::check_position;
use crate::mesh::MeshBuilder;
use crate::scene::totals::check_triangles;
use glam::DVec3;
use std::path::Path;

/// Reads the facets of a binary file.
pub(super) fn read_binary(bytes: &[u8], path: &Path, files: &mut Files) -> Result<MeshBuilder> {
    let count = facet_count(bytes, path, files)?;
    check_triangles(count as u64)?;

    // The title tells which of two ways of storing a facet's colour the file follows.
    let convention = ColorConvention::of_title(&bytes[..TITLE_LENGTH]);
    let (facets, _leftover) = bytes[HEADER_LENGTH..].as_chunks::<FACET_LENGTH>();
    let mut builder = MeshBuilder::default();
    for (index, facet) in facets[..count].iter().enumerate() {
        read_facet(facet, convention, &mut builder).map_err(|error| error.at(format!("triangle {}", index + 1)))?;
    }
    Ok(builder)
}

/// How many facets to read, going by both the header's count and the file's length.
fn facet_count(bytes: &[u8], path: &Path, files: &mut Files) -> Result<usize> {
    let Some(declared) = declared_facets(bytes) else {
        fail!("the file ends inside its header");
    };
    let declared = declared as usize;
    let body = &bytes[HEADER_LENGTH..];
    let room = body.len() / FACET_LENGTH;
    ensure!(
        declared <= room,
        "byte {TITLE_LENGTH}: the header counts {declared} triangles, but the file ends after {room}"
    );

    // A program that streams its output cannot go back to fill in the count.
    if declared == 0 && body.len().is_multiple_of(FACET_LENGTH) && !is_padding(body) {
        return Ok(room);
    }

    // Otherwise believe the count, and warn if a whole facet or more of real data comes after the last.
    let end = HEADER_LENGTH + declared * FACET_LENGTH;
    if declared < room && !is_padding(&bytes[end..]) {
        files.warn(path, format!("byte {end}: what follows the {declared} triangles is not read"));
    }
    Ok(declared)
}

/// Whether some bytes are only of the kinds that programs fill out a file with.
fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, 0 | b' ' | b'\r' | b'\n'))
}

/// Adds the triangle in one facet's bytes to the mesh. The stored normal is not used, since the corners imply it. The
/// last two bytes may hold a colour, and `convention` says how.
#[inline]
fn read_facet(facet: &[u8; FACET_LENGTH], convention: ColorConvention, builder: &mut MeshBuilder) -> Result<()> {
    // The first vector is the normal, and the other three are the corners. `close_facet` makes a face of the positions
    // that were added last.
    let (vectors, attribute_bytes) = facet.as_chunks::<VECTOR_LENGTH>();
    let corners = &vectors[1..];
    for corner in corners {
        builder.positions.push(check_position(decode_vector(corner))?);
    }
    close_facet(builder, corners.len());

    let attribute = Attribute(u16::from_le_bytes([attribute_bytes[0], attribute_bytes[1]]));
    if let Some(color) = convention.facet_color(attribute) {
        builder.color_face(color);
    }
    Ok(())
}

/// The x, y and z that three little-endian `f32`s give.
#[inline]
fn decode_vector(bytes: &[u8; VECTOR_LENGTH]) -> DVec3 {
    let (floats, _) = bytes.as_chunks();
    let coordinate = |axis: usize| f64::from(f32::from_le_bytes(floats[axis]));
    DVec3::new(coordinate(0), coordinate(1), coordinate(2))
}
