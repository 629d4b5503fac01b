//! The second pass, which parses the statements of one chunk.
//!
//! A *chunk* is a run of whole lines of the file, which one core reads. The first pass has made a [`Survey`] of each,
//! which counts its statements, and an [`Overview`] of them all. The *lists* are those of positions, texture
//! coordinates and normals.

use super::corner::CornerNumbers;
use super::statement::{Keyword, List, smoothing_group};
use super::survey::{Overview, State, Survey};
use super::warnings::Warnings;
use crate::error::{Error, Result, fail, quoted};
use crate::formats::text::{Lines, Words};
use crate::formats::values::{check_point, not_finite, usable_uv};
use crate::mesh::{Corner, MeshBuilder, NONE};
use glam::Vec4;

/// What one chunk adds to the model.
pub(super) struct Piece {
    /// The chunk's own part of each list. Its corners hold indices into the whole file's lists, and its colours are
    /// as the file gives them.
    pub builder: MeshBuilder,
    pub warnings: Warnings,
    /// The error for the chunk's first position that is not finite, if it has one.
    pub not_finite: Option<Error>,
}

/// Parses a chunk, given how things stand at its start.
pub(super) fn read_chunk(chunk: &str, start: State, survey: &Survey, overview: &Overview) -> Result<Piece> {
    let mut reader = ChunkReader {
        overview,
        state: start,
        line_is_unfinished: false,
        builder: builder_with_room_for(survey),
        corners: Vec::new(),
        warnings: Warnings::default(),
        not_finite: None,
    };

    // Only the file's last chunk can end without a line end. `lines` counts from the chunk's own start, and joins the
    // next line to one that ends in a backslash.
    let lacks_last_line_end = !chunk.ends_with(['\n', '\r']);
    let mut lines = Lines::continued(chunk);
    while let Some(words) = lines.next() {
        reader.state.line = start.line + lines.number();
        reader.line_is_unfinished = lacks_last_line_end && lines.rest().is_empty();
        if let Err(error) = reader.read_statement(words) {
            return Err(error.at(format!("line {}", reader.state.line)));
        }
    }

    debug_assert_eq!(reader.builder.positions.len(), survey.lengths.positions, "the two passes must agree");
    Ok(Piece { builder: reader.builder, warnings: reader.warnings, not_finite: reader.not_finite })
}

/// An empty builder whose lists need not grow as a chunk is read, so long as its faces are triangles.
fn builder_with_room_for(survey: &Survey) -> MeshBuilder {
    let mut builder = MeshBuilder::default();
    builder.positions.reserve_exact(survey.lengths.positions);
    builder.uvs.reserve_exact(survey.lengths.uvs);
    builder.normals.reserve_exact(survey.lengths.normals);

    // The corners of all the faces lie in one list. Each face adds an entry to `ends`, which says where its corners
    // stop, and one to `styles`, which has its material and its smoothing group.
    builder.faces.corners.reserve_exact(3 * survey.face_count);
    builder.faces.ends.reserve_exact(survey.face_count);
    builder.styles.reserve_exact(survey.face_count);
    builder
}

/// Reads the statements of one chunk, in order.
struct ChunkReader<'a> {
    /// What the first pass found out about the whole file.
    overview: &'a Overview<'a>,
    /// The line number, the lengths of the lists, the material and the smoothing group, as they are at this line.
    state: State,
    /// The current line is the file's last and has no line end, so the file may have been cut short in it.
    line_is_unfinished: bool,
    /// What the chunk has added so far.
    builder: MeshBuilder,
    /// The corners of the current statement. One list serves for them all, so that no face needs an allocation.
    corners: Vec<Corner>,
    warnings: Warnings,
    /// The error for the first position so far that is not finite.
    not_finite: Option<Error>,
}

impl ChunkReader<'_> {
    /// Reads one line, whose first word says what it is. A statement adds a vertex attribute, adds an element that is
    /// made of vertices, or sets the material or the smoothing group of the elements after it.
    fn read_statement(&mut self, mut words: Words) -> Result<()> {
        let Some(word) = words.next() else {
            return Ok(());
        };
        match Keyword::parse(word) {
            Keyword::Position => self.read_position(&mut words)?,
            Keyword::Uv => self.read_uv(&mut words)?,
            Keyword::Normal => self.read_normal(&mut words)?,
            Keyword::Face => self.read_face(&mut words)?,
            Keyword::Line => self.read_polyline(&mut words)?,
            Keyword::Point => self.read_points(&mut words)?,
            Keyword::UseMaterial => self.state.style.material = self.overview.material_numbers[words.rest()],
            Keyword::SmoothingGroup => self.state.style.smoothing = smoothing_group(words),
            // The first pass has noted the libraries.
            Keyword::MaterialLibrary | Keyword::Label => {}
            Keyword::Unknown => self.warn(format!("{} statements are not read", quoted(word))),
        }
        Ok(())
    }

    /// Reads `v x y z`, or `v x y z red green blue` as scanners write it.
    #[inline]
    fn read_position(&mut self, words: &mut Words) -> Result<()> {
        let position = check_point(words.vector()?)?;
        if !position.is_finite() && self.not_finite.is_none() {
            self.not_finite = Some(not_finite().at(format!("line {}", self.state.line)));
        }
        self.builder.positions.push(position);
        self.state.lengths.positions += 1;

        // A fourth number alone is a weight, which only curves use.
        if let Some(red) = words.optional_number()?
            && let Some(green) = words.optional_number()?
            && let Some(blue) = words.optional_number()?
        {
            // NaN stands for a missing channel. It becomes 1 when the colours are scaled.
            let no_alpha = f32::NAN;
            self.builder.color_position(Vec4::new(red as f32, green as f32, blue as f32, no_alpha));
        }
        Ok(())
    }

    /// Reads `vt u v`, in which v may be left out.
    #[inline]
    fn read_uv(&mut self, words: &mut Words) -> Result<()> {
        let u = words.number()?;
        let v = words.optional_number()?.unwrap_or(0.0);
        self.builder.uvs.push(usable_uv(u, v));
        self.state.lengths.uvs += 1;
        Ok(())
    }

    /// Reads `vn x y z`, which need not be of unit length.
    #[inline]
    fn read_normal(&mut self, words: &mut Words) -> Result<()> {
        self.builder.normals.push(words.vector()?.as_vec3());
        self.state.lengths.normals += 1;
        Ok(())
    }

    /// Reads `f`, which gives a polygon with any number of corners.
    #[inline]
    fn read_face(&mut self, words: &mut Words) -> Result<()> {
        self.read_corners(words)?;
        if self.corners.len() >= 3 {
            self.builder.push_face(self.corners.iter().copied(), self.state.style);
        } else if self.line_is_unfinished {
            fail!("the file ends in the middle of a face");
        } else {
            self.warn("faces with fewer than three corners are left out".into());
        }
        Ok(())
    }

    /// Reads `l`, which joins each of its vertices to the next.
    fn read_polyline(&mut self, words: &mut Words) -> Result<()> {
        self.read_corners(words)?;
        for ends in self.corners.windows(2) {
            self.builder.push_element(ends, self.state.style);
        }
        Ok(())
    }

    /// Reads `p`, which makes a point of each of its vertices.
    fn read_points(&mut self, words: &mut Words) -> Result<()> {
        self.read_corners(words)?;
        for &point in &self.corners {
            self.builder.push_element(&[point], self.state.style);
        }
        Ok(())
    }

    /// Reads the rest of a statement into `self.corners`.
    fn read_corners(&mut self, words: &mut Words) -> Result<()> {
        self.corners.clear();
        while let Some(numbers) = CornerNumbers::read(words)? {
            let position = self.index(List::Positions, numbers.position)?;
            let uv = self.index(List::Uvs, numbers.uv)?;
            let normal = self.index(List::Normals, numbers.normal)?;
            self.corners.push(Corner { position, uv, normal });
        }
        Ok(())
    }

    /// Turns a number as it is written into an index from 0. A number that was left out is 0, and gives [`NONE`], by
    /// which a corner says that it has no such attribute.
    ///
    /// ```text
    /// index            0    1    2  |  3    4
    /// number           1    2    3  |  4    5     A positive number may name an entry that comes later in the file.
    /// or else         -3   -2   -1  |
    ///                               the face is here
    /// ```
    #[inline(always)]
    fn index(&mut self, list: List, number: i64) -> Result<u32> {
        if number == 0 {
            return Ok(NONE);
        }

        let length_so_far = self.state.lengths.of(list) as i64;
        let final_length = self.overview.totals.of(list) as i64;
        let index = if number > 0 { number - 1 } else { length_so_far + number };
        if 0 <= index && index < final_length { Ok(index as u32) } else { self.out_of_range(list, number) }
    }

    /// Deals with a number that names no entry of its list. That is an error, unless the file has no texture
    /// coordinates or no normals at all: then it gives [`NONE`], with a warning.
    #[cold]
    fn out_of_range(&mut self, list: List, number: i64) -> Result<u32> {
        let name = list.entry_name();
        let final_length = self.overview.totals.of(list);

        // Some exporters leave out all the normals or texture coordinates, but still write their numbers.
        if list != List::Positions && final_length == 0 {
            self.warn(format!("a face names a {name}, but the file has none"));
            return Ok(NONE);
        }

        let length = if number > 0 { final_length } else { self.state.lengths.of(list) };
        fail!("{name} {number} is out of range: there are {length}")
    }

    fn warn(&mut self, text: String) {
        self.warnings.add(self.state.line, text);
    }
}
