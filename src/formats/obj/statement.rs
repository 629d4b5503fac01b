//! The kinds of statement, and the three lists that they add to.

use crate::formats::text::Words;
use crate::mesh::Smoothing;

/// The longest keywords that we know are `usemtl` and `mtllib`.
const MAX_KEYWORD_LENGTH: usize = 6;
/// A smoothing group's number is reduced to 16 bits modulo this, the largest prime that fits. Some exporters number
/// their groups by powers of two, which a modulus of 2¹⁶ would merge.
const SMOOTHING_GROUP_MODULUS: u64 = 65521;

/// The first word of a statement.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    /// `v` adds a position.
    Position,
    /// `vt` adds a pair of texture coordinates.
    Uv,
    /// `vn` adds a normal.
    Normal,
    /// `f`, or the older `fo`, makes a polygon.
    Face,
    /// `l` makes a chain of lines.
    Line,
    /// `p` makes points.
    Point,
    /// `usemtl` chooses the material of what follows.
    UseMaterial,
    /// `mtllib` names files of materials.
    MaterialLibrary,
    /// `s` chooses the smoothing group of what follows. Normals are averaged only among the faces of one group.
    SmoothingGroup,
    /// The name of an object or a group, which says nothing about the picture.
    Label,
    Unknown,
}

impl Keyword {
    /// Recognises a keyword in any letter case.
    #[inline]
    pub fn parse(word: &str) -> Self {
        if word.len() > MAX_KEYWORD_LENGTH {
            return Self::Unknown;
        }

        // This runs for every line, so the copy in lower case is made on the stack.
        let mut lower_case = [0; MAX_KEYWORD_LENGTH];
        for (copy, letter) in lower_case.iter_mut().zip(word.bytes()) {
            *copy = letter.to_ascii_lowercase();
        }

        match &lower_case[..word.len()] {
            b"v" => Self::Position,
            b"vt" => Self::Uv,
            b"vn" => Self::Normal,
            b"f" | b"fo" => Self::Face,
            b"l" => Self::Line,
            b"p" => Self::Point,
            b"usemtl" => Self::UseMaterial,
            b"mtllib" => Self::MaterialLibrary,
            b"s" => Self::SmoothingGroup,
            b"o" | b"g" | b"mg" => Self::Label,
            _ => Self::Unknown,
        }
    }
}

/// Reads what follows `s`: a group's number, or `on` for group 1. Both 0 and `off` mean that faces are flat. So does
/// any other word.
pub(super) fn smoothing_group(mut words: Words) -> Smoothing {
    let word = words.next().unwrap_or_default();
    if word.eq_ignore_ascii_case("on") {
        return Smoothing::Group(1);
    }
    match word.parse::<u64>() {
        Ok(0) | Err(_) => Smoothing::Off,
        Ok(group) => Smoothing::Group((group % SMOOTHING_GROUP_MODULUS) as u16),
    }
}

/// One of the three lists that a face's corners choose from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    Positions,
    Uvs,
    Normals,
}

impl List {
    /// What a message calls one entry of the list.
    pub fn entry_name(self) -> &'static str {
        match self {
            Self::Positions => "vertex",
            Self::Uvs => "texture coordinate",
            Self::Normals => "normal",
        }
    }
}

/// How many entries each of the three lists has.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct ListLengths {
    pub positions: usize,
    pub uvs: usize,
    pub normals: usize,
}

impl ListLengths {
    /// The length of one of the lists.
    #[inline]
    pub fn of(&self, list: List) -> usize {
        match list {
            List::Positions => self.positions,
            List::Uvs => self.uvs,
            List::Normals => self.normals,
        }
    }

    /// Lengthens each list by as many entries as it has in `more`.
    pub fn add(&mut self, more: Self) {
        self.positions += more.positions;
        self.uvs += more.uvs;
        self.normals += more.normals;
    }
}
