//! Reading a whole file.
//!
//! By Geomview's manual, the keyword alone says how many numbers a vertex has, and lines may break anywhere but in a
//! face's colour. Many programs go by lines instead: each vertex has one, and whatever more is on it is a colour. A
//! file is read in that way, which is the commoner, and if its lines do not come out even, by the manual.

use super::body::{Body, Tail};
use super::colors::Colors;
use super::keyword::Keyword;
use crate::error::{Error, Result, ensure, fail};
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::text::{self, Lines};
use crate::formats::values::{check_index, check_point, not_finite, usable_uv};
use crate::mesh::{Corner, FaceStyle};
use crate::scene::totals::check_triangles;
use glam::DVec3;
use std::path::Path;

/// The word that follows the keyword of a binary file.
const BINARY: &str = "BINARY";
/// By the manual, a vertex's colour always has an alpha.
const CHANNELS: usize = 4;
/// The number of texture coordinates that a vertex has, if it has any.
const UV_COUNT: usize = 2;
/// The keyword's line is sought within so many bytes from the start of a binary file.
const MAX_HEADER_LENGTH: usize = 4096;

/// What tells where a vertex ends.
#[derive(Clone, Copy, PartialEq)]
enum VertexEnd {
    /// It has just the numbers that the keyword calls for.
    ByKeyword,
    /// It has a line of its own.
    ByLine,
}

/// A model, with the warnings about it.
struct Outcome {
    model: RawModel,
    warnings: Vec<String>,
    /// Whether the file has nothing after the last face.
    is_whole_file: bool,
}

/// Reads an OFF file.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    let outcome = match binary_header_length(&bytes) {
        Some(length) => {
            let (header, body) = bytes.split_at(length);
            let header = text::decode(header.to_vec());
            let (keyword, _) = read_keyword(&header)?;
            Reader::new(&keyword, Body::Binary(body), VertexEnd::ByKeyword).read()?
        }
        None => read_text(&text::decode(bytes))?,
    };
    for warning in outcome.warnings {
        files.warn(path, warning);
    }
    Ok(outcome.model)
}

/// The number of bytes up to the end of the keyword's line, if that line says that the rest is binary.
fn binary_header_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 0;
    for line in bytes[..bytes.len().min(MAX_HEADER_LENGTH)].split_inclusive(|&byte| byte == b'\n') {
        length += line.len();
        let line = String::from_utf8_lossy(line);
        if let Some(mut words) = Lines::new(&line).next_filled() {
            return words.nth(1)?.eq_ignore_ascii_case(BINARY).then_some(length);
        }
    }
    None
}

/// Reads a text file in the one way, and failing that in the other.
fn read_text(text: &str) -> Result<Outcome> {
    let (keyword, body) = read_keyword(text)?;
    let by_line = Reader::new(&keyword, body.clone(), VertexEnd::ByLine).read();
    if by_line.as_ref().is_ok_and(|outcome| outcome.is_whole_file) {
        return by_line;
    }
    match Reader::new(&keyword, body, VertexEnd::ByKeyword).read() {
        Ok(by_keyword) if by_keyword.is_whole_file || by_line.is_err() => Ok(by_keyword),
        _ => by_line,
    }
}

/// Reads the keyword, which may be left out, and returns it with the text that follows.
fn read_keyword(text: &str) -> Result<(Keyword<'_>, Body<'_>)> {
    let mut lines = Lines::new(text);
    let Some(mut words) = lines.next_filled() else {
        fail!("the file is empty");
    };
    let keyword = words.peek_word().and_then(Keyword::parse);
    if keyword.is_some() {
        words.next();
    }
    Ok((keyword.unwrap_or_default(), Body::Text { words, lines }))
}

/// The numbers that come before the vertices.
struct Counts {
    dimensions: usize,
    vertices: usize,
    faces: usize,
}

/// One reading of a file, and what it has found so far.
struct Reader<'a> {
    keyword: &'a Keyword<'a>,
    body: Body<'a>,
    vertex_end: VertexEnd,
    model: RawModel,
    vertex_colors: Colors,
    face_colors: Colors,
    /// The corners of the current face. One list serves for them all, so that no face needs an allocation.
    corners: Vec<Corner>,
}

impl<'a> Reader<'a> {
    fn new(keyword: &'a Keyword, body: Body<'a>, vertex_end: VertexEnd) -> Self {
        Self {
            keyword,
            body,
            vertex_end,
            model: RawModel::default(),
            vertex_colors: Colors::default(),
            face_colors: Colors::default(),
            corners: Vec::new(),
        }
    }

    /// Reads the counts, and as many vertices and faces as they call for.
    fn read(mut self) -> Result<Outcome> {
        let counts = self.read_counts().map_err(|error| self.body.locate(error))?;
        self.read_mesh(&counts).map_err(|error| self.body.locate(error))?;

        // Say what has been passed over.
        let mut warnings = Vec::new();
        let is_whole_file = self.body.has_ended();
        if !is_whole_file {
            warnings.push(self.body.locate(Error::new("what follows the last face is not read")).to_string());
        }
        if counts.dimensions > 3 {
            warnings.push(format!("only the first three of its {} dimensions are shown", counts.dimensions));
        }
        if self.face_colors.uses_map {
            warnings.push("colours that are given by their numbers in a colour map are left out".into());
        }

        self.model.builder.colors = self.vertex_colors.finish();
        self.model.builder.face_colors = self.face_colors.finish();
        Ok(Outcome { model: self.model, warnings, is_whole_file })
    }

    /// Reads the counts, and refuses those that the file has no room for.
    fn read_counts(&mut self) -> Result<Counts> {
        // The first may be joined to the keyword.
        let mut joined = text::number(self.keyword.joined_count);
        let mut next_count = || joined.take().map_or_else(|| self.body.integer(), Ok);
        let dimensions = if self.keyword.gives_dimensions { next_count()? } else { 3.0 };
        let vertices = next_count()?;
        let faces = next_count()?;

        // The number of edges is not used. Files that go by lines may leave it out.
        match self.vertex_end {
            VertexEnd::ByKeyword => _ = self.body.integer()?,
            VertexEnd::ByLine => _ = self.body.tail()?,
        }

        ensure!(dimensions >= 2.0, "the vertices have {dimensions} dimensions, and at least two are needed");
        ensure!(
            vertices >= 0.0 && faces >= 0.0 && vertices + faces <= self.body.room() as f64,
            "the header counts {vertices} vertices and {faces} faces, more than the file can hold"
        );
        check_triangles(faces as u64)?;
        Ok(Counts { dimensions: dimensions as usize, vertices: vertices as usize, faces: faces as usize })
    }

    /// Reads the vertices and the faces. It is an error if the file ends too soon.
    fn read_mesh(&mut self, counts: &Counts) -> Result<()> {
        for vertex in 0..counts.vertices {
            ensure!(!self.body.has_ended(), "the file ends after {vertex} of its {} vertices", counts.vertices);
            self.read_vertex(counts.dimensions)?;
        }
        for face in 0..counts.faces {
            ensure!(!self.body.has_ended(), "the file ends after {face} of its {} faces", counts.faces);
            self.read_face()?;
        }
        Ok(())
    }

    /// Reads the next number of a vertex.
    fn component(&mut self) -> Result<f64> {
        let is_cut_short = self.vertex_end == VertexEnd::ByLine && self.body.is_at_end_of_line();
        ensure!(!is_cut_short, "a number is missing; the file may be cut short");
        self.body.real()
    }

    /// Reads a vector of some number of dimensions. It is filled out with zeros, or cut down, to three.
    fn vector(&mut self, dimensions: usize) -> Result<DVec3> {
        let mut vector = DVec3::ZERO;
        for axis in 0..dimensions {
            let component = self.component()?;
            if axis < 3 {
                vector[axis] = component;
            }
        }
        Ok(vector)
    }

    /// Reads a vertex: its position, and whichever it has of a normal, a colour and texture coordinates.
    fn read_vertex(&mut self, dimensions: usize) -> Result<()> {
        let mut position = self.vector(dimensions)?;
        if self.keyword.is_homogeneous() {
            position /= self.component()?;
        }
        if !position.is_finite() && self.model.not_finite.is_none() {
            self.model.not_finite = Some(self.body.locate(not_finite()));
        }
        let index = self.model.builder.positions.len();
        self.model.builder.positions.push(check_point(position)?);

        if self.keyword.has_normals() {
            let normal = self.vector(3)?;
            self.model.builder.normals.push(normal.as_vec3());
        }

        // The texture coordinates are taken from the end, and the colour is what is left.
        let mut tail = self.rest_of_vertex()?;
        if self.keyword.has_uvs() {
            let [.., u, v] = tail.numbers[..] else {
                fail!("the texture coordinates are missing");
            };
            self.model.builder.uvs.push(usable_uv(u, v));
            tail.numbers.truncate(tail.numbers.len() - UV_COUNT);
        }
        self.vertex_colors.set(index, &tail);
        Ok(())
    }

    /// Reads the numbers of a vertex that follow its position and its normal.
    fn rest_of_vertex(&mut self) -> Result<Tail> {
        if self.vertex_end == VertexEnd::ByLine {
            return self.body.tail();
        }
        let channels = if self.keyword.has_colors() { CHANNELS } else { 0 };
        let uvs = if self.keyword.has_uvs() { UV_COUNT } else { 0 };
        self.body.tail_of_length(channels + uvs)
    }

    /// Reads a face, which with two corners is a line and with one is a point.
    fn read_face(&mut self) -> Result<()> {
        // There is a count, and then so many indices. Each names a vertex with all its attributes, which is what a
        // *shared* corner stands for.
        let corner_count = self.body.integer()?;
        ensure!(corner_count >= 0.0 && corner_count.fract() == 0.0, "a face cannot have {corner_count} corners");
        self.corners.clear();
        for _ in 0..corner_count as usize {
            let vertex = check_index(self.body.integer()?, self.model.builder.positions.len())?;
            self.corners.push(Corner::shared(vertex));
        }
        let index = self.model.builder.faces.len();
        self.model.builder.push_element(&self.corners, FaceStyle::default());

        // Only a polygon can have a colour of its own.
        let channels = self.body.tail()?;
        if self.corners.len() >= 3 {
            self.face_colors.set(index, &channels);
        }
        Ok(())
    }
}
