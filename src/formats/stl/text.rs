//! Reading the text form. Programs break its lines in every way, so it is read word by word, by a state machine:
//!
//! ```text
//!            solid, endsolid                     facet
//!          <-----------------   between   ----------------->   in a    <--.
//! in a name                      facets                        facet      | vertex x y z
//!          ----------------->             <-----------------           ---'
//!            end of the line                    endfacet
//! ```

use super::facet::close_facet;
use crate::error::{Error, Result, ensure, quoted};
use crate::formats::text::{self, Lines, Words};
use crate::formats::values::check_position;
use crate::mesh::MeshBuilder;

/// Where in the file the reader is.
#[derive(Clone, Copy, PartialEq)]
enum State {
    BetweenFacets,
    /// After `solid` or `endsolid`. A name may have any words in it, keywords too.
    InName,
    /// After `facet`, with so many corners read.
    InFacet {
        corner_count: usize,
    },
}

/// Reads the facets of every solid in a text file.
pub(super) fn read_text(text: &str) -> Result<MeshBuilder> {
    let mut reader = Reader { builder: MeshBuilder::default(), state: State::BetweenFacets, in_solid: false };
    let mut lines = Lines::new(text);
    while let Some(words) = lines.next() {
        reader.read_line(words).map_err(|error| error.at(lines.place()))?;
    }

    if reader.in_solid || reader.state != State::BetweenFacets {
        return Err(Error::new("the file ends before `endsolid`, so it is cut short").at(lines.place()));
    }
    Ok(reader.builder)
}

/// The state machine, and the mesh that it has read so far.
struct Reader {
    builder: MeshBuilder,
    state: State,
    /// There has been a `solid`, and no `endsolid` since.
    in_solid: bool,
}

impl Reader {
    /// Feeds the words of one line to the state machine. The end of a line means nothing, except that it ends the name
    /// of a solid.
    fn read_line(&mut self, mut words: Words) -> Result<()> {
        while let Some(word) = words.next() {
            match self.state {
                State::BetweenFacets => self.read_between_facets(word)?,
                State::InName => self.read_in_name(word, &words),
                State::InFacet { corner_count } => self.read_in_facet(word, &mut words, corner_count)?,
            }
        }

        if self.state == State::InName {
            self.state = State::BetweenFacets;
        }
        Ok(())
    }

    /// Takes a word that is outside any facet. It must open a facet, open a solid or close a solid.
    fn read_between_facets(&mut self, word: &str) -> Result<()> {
        // Some programs join the name to its keyword, and some write `end solid`.
        if is(word, "facet") {
            self.state = State::InFacet { corner_count: 0 };
        } else if starts_with(word, "solid") {
            self.in_solid = true;
            self.state = State::InName;
        } else if starts_with(word, "endsolid") || is(word, "end") {
            self.in_solid = false;
            self.state = State::InName;
        } else {
            return Err(misplaced(word));
        }
        Ok(())
    }

    /// Passes over a word of a name. In a file that is all on one line, though, the name ends before the line does.
    fn read_in_name(&mut self, word: &str, later_words: &Words) {
        if is(word, "facet") && later_words.peek_word().is_some_and(|next| is(next, "normal")) {
            self.state = State::InFacet { corner_count: 0 };
        } else if is(word, "endsolid") {
            self.in_solid = false;
        }
    }

    /// Takes a word inside a facet that has `corner_count` corners so far. The word `vertex` adds one more, whose
    /// coordinates are taken from `later_words`, the rest of the line.
    fn read_in_facet(&mut self, word: &str, later_words: &mut Words, corner_count: usize) -> Result<()> {
        if is(word, "vertex") {
            self.builder.positions.push(check_position(later_words.vector()?)?);
            self.state = State::InFacet { corner_count: corner_count + 1 };
        } else if is(word, "endfacet") {
            ensure!(corner_count >= 3, "a facet has only {corner_count} corners");
            close_facet(&mut self.builder, corner_count);
            self.state = State::BetweenFacets;
        } else if !is_passed_over(word) {
            return Err(misplaced(word));
        }
        Ok(())
    }
}

/// Whether a word in a facet is one that we have no use for: part of its normal, or of the frame round its corners.
fn is_passed_over(word: &str) -> bool {
    is(word, "normal") || is(word, "outer") || is(word, "loop") || is(word, "endloop") || text::number(word).is_some()
}

/// The error for a word that the current state does not allow.
fn misplaced(word: &str) -> Error {
    Error::new(format!("{} does not belong here in an STL file", quoted(word)))
}

/// Whether a word is this keyword, in any letter case.
#[inline]
fn is(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
}

/// Whether a word starts with this keyword, in any letter case.
fn starts_with(word: &str, keyword: &str) -> bool {
    word.get(..keyword.len()).is_some_and(|start| is(start, keyword))
}
