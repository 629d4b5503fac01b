//! Reading a whole file: cutting it into chunks, running the two passes, and joining the pieces.
//!
//! A *chunk* is a run of whole lines, which one core reads. The first pass makes a [`Survey`] of it, which counts its
//! statements. The second parses it into a [`Piece`] of the mesh.

use super::chunk::{Piece, read_chunk};
use super::polypaint::read_polypaint;
use super::survey::{Overview, Survey};
use super::warnings::Warnings;
use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::mtl;
use crate::formats::text::{self, Lines};
use crate::formats::values::{ChannelRange, scale_colors};
use crate::mesh::MeshBuilder;
use crate::scene::totals::check_triangles;
use glam::Vec4;
use rayon::prelude::*;
use std::path::Path;

/// A chunk has about this many bytes: enough to be worth handing to a core, and few enough to stay in its cache.
const CHUNK_LENGTH: usize = 256 << 10;
/// Loading a large model takes about this many times as long as parsing it does.
const LOAD_TIME_OVER_PARSE_TIME: usize = 2;

/// Reads an OBJ file, and the materials that it uses.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    let text = text::decode(bytes);
    let chunks = split_into_chunks(&text);

    // The first pass counts. Each face is at least one triangle, so a file that is too large is refused unparsed.
    let surveys: Vec<Survey> = chunks.par_iter().map(|chunk| Survey::of(chunk)).collect();
    let face_count = surveys.iter().map(|survey| survey.face_count as u64).sum();
    check_triangles(face_count)?;

    // Adding up the surveys gives the line, the lists' lengths and the material that each chunk starts with.
    let overview = Overview::of(&surveys);

    // The second pass parses.
    let read_piece = |index: usize| {
        let piece = read_chunk(chunks[index], overview.starts[index], &surveys[index], &overview)?;
        files.progress.advance(chunks[index].len() / LOAD_TIME_OVER_PARSE_TIME);
        Ok(piece)
    };
    let outcomes: Vec<Result<Piece>> = (0..chunks.len()).into_par_iter().map(read_piece).collect();

    // Take the outcomes in the file's order, so that the first mistake is reported, whichever core found it.
    let mut pieces = Vec::new();
    let mut warnings = Warnings::default();
    let mut not_finite = None;
    for outcome in outcomes {
        let piece = outcome?;
        pieces.push(piece.builder);
        warnings.append(piece.warnings);
        not_finite = not_finite.or(piece.not_finite);
    }
    warnings.report(path, files);

    // Material 0 is that of the faces before any `usemtl`.
    let mut materials = vec![None];
    materials.extend(mtl::find_materials(&overview.libraries, &overview.material_names, path, files));

    // Joining copies the pieces, so free the text first.
    let polypaint = read_polypaint(&overview.polypaint, overview.totals.positions, path, files);
    drop(text);
    let mut builder = join(pieces);

    // The colours of vertices are no part of the specification, and so have no fixed range.
    if builder.colors.is_empty() {
        builder.colors = polypaint;
    } else {
        scale_colors(&mut builder.colors, ChannelRange::of_reals);
    }
    Ok(RawModel { properties: Vec::new(), builder, materials, not_finite })
}

/// Cuts a text into chunks, each of which ends where a statement does.
fn split_into_chunks(text: &str) -> Vec<&str> {
    let mut chunks = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        // Jump ahead, and go on to the end of a line. The first line is entered half way, so we cannot tell whether it
        // is continued. It takes a second one to be sure. `Lines::continued` takes a line that ends in a backslash
        // together with the next.
        let landing = rest.ceil_char_boundary(CHUNK_LENGTH.min(rest.len()));
        let mut lines = Lines::continued(&rest[landing..]);
        lines.next();
        lines.next();

        let chunk_length = rest.len() - lines.rest().len();
        chunks.push(&rest[..chunk_length]);
        rest = lines.rest();
    }
    chunks
}

/// Puts the chunks' builders end to end.
fn join(mut pieces: Vec<MeshBuilder>) -> MeshBuilder {
    // A small file is one chunk, and needs neither a copy nor another thread.
    if pieces.len() == 1 {
        return pieces.remove(0);
    }

    let mut whole = MeshBuilder::default();

    // Most lists need only be copied. The corners are about half of all the bytes, so they get a core to themselves.
    rayon::join(
        || whole.faces.corners = concatenated(&pieces, |piece| &piece.faces.corners),
        || {
            whole.positions = concatenated(&pieces, |piece| &piece.positions);
            whole.uvs = concatenated(&pieces, |piece| &piece.uvs);
            whole.normals = concatenated(&pieces, |piece| &piece.normals);
            whole.styles = concatenated(&pieces, |piece| &piece.styles);
        },
    );
    whole.lines = concatenated(&pieces, |piece| &piece.lines);
    whole.points = concatenated(&pieces, |piece| &piece.points);

    // A piece's colours go with its own positions, and NaN fills in for the earlier positions that have no colour.
    // `faces.ends` says where in the list of corners each face stops, so a piece's are shifted by the corners before
    // it.
    let mut positions_before = 0;
    let mut corners_before = 0;
    for piece in pieces {
        if !piece.colors.is_empty() {
            whole.colors.resize(positions_before, Vec4::NAN);
            whole.colors.extend_from_slice(&piece.colors);
        }
        whole.faces.ends.extend(piece.faces.ends.iter().map(|end| corners_before + end));

        positions_before += piece.positions.len();
        corners_before += piece.faces.corners.len() as u32;
    }
    whole
}

/// One of the lists of every piece, end to end.
fn concatenated<T: Copy>(pieces: &[MeshBuilder], list_of: fn(&MeshBuilder) -> &[T]) -> Vec<T> {
    let lists: Vec<&[T]> = pieces.iter().map(list_of).collect();
    lists.concat()
}
