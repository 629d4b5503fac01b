//! The Object File Format, as text. It is defined in the manual of Geomview, the Geometry Center's viewer.
//!
//! This is an indexed mesh at its plainest. Each vertex is given once, and the faces name vertices by their indices:
//!
//! ```text
//! OFF
//! 4 2 0                # the numbers of vertices, faces and edges; the last is not used
//! 0 0 0                # vertex 0: x, y and z
//! 1 0 0
//! 1 1 0
//! 0 1 0
//! 3 0 1 2              # a face with three corners, which are the vertices 0, 1 and 2
//! 3 0 2 3  255 0 0     # another, with a colour
//! ```
//!
//! Letters before `OFF` say what else a vertex has. In full, the keyword and a vertex's line are:
//!
//! ```text
//! [ST][C][N][4][n]OFF
//! x y z   [w, if 4]   [nx ny nz, if N]   [red green blue alpha, if C]   [s t, if ST]
//! ```
//!
//! After a small `n`, the number of dimensions comes before the counts. It must be 3.

use super::files::Files;
use super::model::RawModel;
use super::text::{self, Lines, Words};
use super::values::{ChannelRange, check_index, check_position, unit_color, usable_uv};
use crate::error::{Result, ensure, fail};
use crate::mesh::{Corner, FaceStyle, MeshBuilder};
use crate::scene::totals::check_triangles;
use glam::Vec4;
use std::path::Path;

/// A vertex or a face takes at least a digit and a line end.
const MIN_LINE_LENGTH: usize = 2;

/// The first word of a file, taken apart.
#[derive(Default)]
struct Keyword<'a> {
    /// What comes before `OFF`, in lower case, and without the `n` that stands for dimensions.
    prefix: String,
    /// Whether the file gives its own number of dimensions, ahead of its counts.
    gives_dimensions: bool,
    /// What comes after `OFF`. The files of the ModelNet collection join their first count to the keyword, as `OFF490`.
    joined_count: &'a str,
}

impl<'a> Keyword<'a> {
    /// Takes apart a word, if it is a keyword in any letter case.
    fn parse(word: &'a str) -> Option<Self> {
        // Only the letters of the header's options may come before `OFF`, and only digits after it.
        let lower_case = word.to_ascii_lowercase();
        let (prefix, _) = lower_case.split_once("off")?;
        let joined_count = &word[prefix.len() + "off".len()..];
        let is_prefix = prefix.chars().all(|letter| "stcn4".contains(letter));
        let is_count = joined_count.chars().all(|digit| digit.is_ascii_digit());
        if !is_prefix || !is_count {
            return None;
        }

        // A small `n` stands for dimensions, and a capital for normals. In a keyword that is all of one case, only
        // their order tells them apart: the `n` for normals never follows another `n`, or a `4`.
        let gives_dimensions = word.contains("nOFF") || prefix.ends_with("nn") || prefix.ends_with("4n");
        let mut prefix = prefix.to_owned();
        if gives_dimensions {
            prefix.pop();
        }
        Some(Self { prefix, gives_dimensions, joined_count })
    }
}

/// Whether a word is one that an OFF file starts with.
pub(super) fn is_keyword(word: &str) -> bool {
    Keyword::parse(word).is_some()
}

/// What the keyword and the counts say of the rest of the file. Colours are taken wherever they are found.
struct Header {
    /// Each position has a fourth coordinate, w, by which the other three are divided.
    is_homogeneous: bool,
    has_normals: bool,
    has_uvs: bool,
    vertex_count: usize,
    face_count: usize,
}

/// Reads an OFF file.
pub(super) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    let text = text::decode(bytes);
    let mut lines = Lines::new(&text);
    let builder = read_mesh(&mut lines).map_err(|error| error.at(lines.place()))?;

    if lines.next_filled().is_some() {
        files.warn(path, format!("{}: what follows the last face is not read", lines.place()));
    }
    Ok(RawModel::without_materials(builder))
}

/// Reads the header, and then as many vertices and faces as it counts, one to a line. Blank lines and comments are
/// passed over. It is an error if the file ends too soon.
fn read_mesh(lines: &mut Lines) -> Result<MeshBuilder> {
    let header = read_header(lines)?;
    let mut builder = MeshBuilder::default();

    for vertex in 0..header.vertex_count {
        let Some(words) = lines.next_filled() else {
            fail!("the file ends after {vertex} of its {} vertices", header.vertex_count);
        };
        read_vertex(words, &header, &mut builder)?;
    }

    let mut corners = Vec::new();
    for face in 0..header.face_count {
        let Some(words) = lines.next_filled() else {
            fail!("the file ends after {face} of its {} faces", header.face_count);
        };
        read_face(words, &mut corners, &mut builder)?;
    }
    Ok(builder)
}

/// Reads the keyword and the counts, which say what each vertex has and how many vertices and faces follow. It refuses
/// a binary file, any number of dimensions but three, and counts that the file has no room for.
fn read_header(lines: &mut Lines) -> Result<Header> {
    let Some(mut words) = lines.next_filled() else {
        fail!("the file is empty");
    };

    // The keyword may be left out.
    let first_word = words.peek_word().unwrap_or_default().to_owned();
    let mut keyword = Keyword::default();
    if let Some(given) = Keyword::parse(&first_word) {
        keyword = given;
        words.next();
    }
    let is_binary = words.rest().to_lowercase().starts_with("binary");
    ensure!(!is_binary, "binary OFF is not read; save it as text");

    // The counts may start in the keyword, after it on its line, or on a later line.
    let mut counts = Vec::new();
    if let Some(count) = text::number(keyword.joined_count) {
        counts.push(count);
    }
    counts.extend(remaining_numbers(words)?);

    // Those of the vertices and the faces are needed, after that of the dimensions if it is given.
    let needed = if keyword.gives_dimensions { 3 } else { 2 };
    while counts.len() < needed {
        let Some(words) = lines.next_filled() else {
            fail!("the file ends before its counts");
        };
        counts.extend(remaining_numbers(words)?);
    }

    // The number of dimensions comes first, if it is given.
    if keyword.gives_dimensions {
        let dimensions = counts.remove(0);
        ensure!(dimensions == 3.0, "the vertices have {dimensions} dimensions, and only three are read");
    }

    // Believe the counts only if the rest of the file has room for so many lines.
    let vertices = counts[0];
    let faces = counts[1];
    let room = (lines.rest().len() / MIN_LINE_LENGTH) as f64;
    ensure!(
        vertices >= 0.0 && faces >= 0.0 && vertices + faces <= room,
        "the header counts {vertices} vertices and {faces} faces, more than the file can hold"
    );
    check_triangles(faces as u64)?;

    Ok(Header {
        is_homogeneous: keyword.prefix.contains('4'),
        has_normals: keyword.prefix.contains('n'),
        has_uvs: keyword.prefix.contains("st"),
        vertex_count: vertices as usize,
        face_count: faces as usize,
    })
}

/// Reads a vertex's line into `builder`: its position, whichever of a normal and texture coordinates the header
/// promises, and a colour if there are numbers left for one.
fn read_vertex(mut words: Words, header: &Header, builder: &mut MeshBuilder) -> Result<()> {
    let mut position = words.vector()?;
    if header.is_homogeneous {
        position /= words.number()?;
    }
    builder.positions.push(check_position(position)?);

    if header.has_normals {
        builder.normals.push(words.vector()?.as_vec3());
    }

    // A colour has no fixed length, so the texture coordinates are taken from the end, and the colour is what is left.
    let numbers = remaining_numbers(words)?;
    let mut channels = numbers.as_slice();
    if header.has_uvs {
        let [before @ .., u, v] = channels else {
            fail!("the texture coordinates are missing");
        };
        builder.uvs.push(usable_uv(*u, *v));
        channels = before;
    }

    // The builder gives the colour to the position that was added last.
    if let Some(color) = color(channels) {
        builder.color_position(color);
    }
    Ok(())
}

/// Reads a face, which with two corners is a line and with one is a point. `corners` is only room to work in.
fn read_face(mut words: Words, corners: &mut Vec<Corner>, builder: &mut MeshBuilder) -> Result<()> {
    // The line has a count, and then so many indices. Each names a vertex with all its attributes, which is what a
    // *shared* corner stands for.
    let corner_count = words.number()? as usize;
    corners.clear();
    for _ in 0..corner_count {
        let vertex = check_index(words.number()?, builder.positions.len())?;
        corners.push(Corner::shared(vertex));
    }
    builder.push_element(corners, FaceStyle::default());

    // Only a polygon can have a colour of its own.
    let channels = remaining_numbers(words)?;
    if corner_count >= 3
        && let Some(color) = color(&channels)
    {
        builder.color_face(color);
    }
    Ok(())
}

/// Reads the rest of a line as numbers.
fn remaining_numbers(mut words: Words) -> Result<Vec<f64>> {
    let mut numbers = Vec::new();
    while let Some(number) = words.optional_number()? {
        numbers.push(number);
    }
    Ok(numbers)
}

/// The colour that three or four channels give. They run to 255 if any is past 1. A single number is an index into a
/// colour map that is not in the file, and gives no colour.
fn color(channels: &[f64]) -> Option<Vec4> {
    // A missing alpha is passed on as NaN, which `unit_color` makes opaque.
    let (&[red, green, blue], rest) = channels.split_first_chunk()?;
    let alpha = rest.first().copied().unwrap_or(f64::NAN);

    let any_past_one = channels.iter().any(|&channel| channel > 1.0);
    let range = if any_past_one { ChannelRange::ZeroTo255 } else { ChannelRange::ZeroToOne };
    Some(unit_color(Vec4::new(red as f32, green as f32, blue as f32, alpha as f32), range))
}
