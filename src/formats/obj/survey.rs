//! The first pass, which parses no coordinates. It finds out how things stand at the start of each chunk.
//!
//! A *chunk* is a run of whole lines of the file, which one core reads. The *lists* are those of positions, texture
//! coordinates and normals.

use super::polypaint::POLYPAINT_MARK;
use super::statement::{Keyword, ListLengths, smoothing_group};
use crate::formats::text::Lines;
use crate::mesh::{FaceStyle, Smoothing};
use std::collections::HashMap;

/// What the first pass finds in one chunk.
#[derive(Default)]
pub(super) struct Survey<'a> {
    line_count: usize,
    /// How many entries the chunk adds to each list.
    pub lengths: ListLengths,
    pub face_count: usize,
    /// What follows each `mtllib`, in order.
    libraries: Vec<&'a str>,
    /// What follows each `usemtl`, in order.
    materials: Vec<&'a str>,
    /// The digits in each comment that holds colours, in order.
    polypaint: Vec<&'a str>,
    /// The smoothing group that the chunk's last `s` chooses, if it has one.
    last_smoothing: Option<Smoothing>,
}

impl<'a> Survey<'a> {
    /// Surveys a chunk. Mistakes are left for the second pass to find.
    pub fn of(chunk: &'a str) -> Self {
        let mut survey = Self::default();
        let mut lines = Lines::continued(chunk);
        for mut words in lines.by_ref() {
            let Some(word) = words.next() else {
                survey.polypaint.extend(words.rest().strip_prefix(POLYPAINT_MARK));
                continue;
            };
            match Keyword::parse(word) {
                Keyword::Position => survey.lengths.positions += 1,
                Keyword::Uv => survey.lengths.uvs += 1,
                Keyword::Normal => survey.lengths.normals += 1,
                Keyword::Face => survey.face_count += 1,
                Keyword::UseMaterial => survey.materials.push(words.rest()),
                Keyword::MaterialLibrary => survey.libraries.push(words.rest()),
                Keyword::SmoothingGroup => survey.last_smoothing = Some(smoothing_group(words)),
                Keyword::Line | Keyword::Point | Keyword::Label | Keyword::Unknown => {}
            }
        }
        survey.line_count = lines.number();
        survey
    }
}

/// All that the meaning of a statement depends on, at some place in the file.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    /// The number of the last line that has been read.
    pub line: usize,
    /// The lengths that the lists have reached. Negative indices count back from these.
    pub lengths: ListLengths,
    /// The current material and smoothing group.
    pub style: FaceStyle,
}

/// What the surveys of all the chunks add up to.
#[derive(Default)]
pub(super) struct Overview<'a> {
    /// The state at the start of each chunk.
    pub starts: Vec<State>,
    /// The lengths of the lists at the end of the file.
    pub totals: ListLengths,
    /// What follows each `mtllib`, in order.
    pub libraries: Vec<&'a str>,
    /// The digits in each comment that holds colours, in order.
    pub polypaint: Vec<&'a str>,
    /// The materials' names, in the order of their first use.
    pub material_names: Vec<&'a str>,
    /// The number of each material, by its name. They count from 1, since 0 is for faces before any `usemtl`.
    pub material_numbers: HashMap<&'a str, u32>,
}

impl<'a> Overview<'a> {
    /// Carries the state through the chunks in order, as a running sum.
    pub fn of(surveys: &[Survey<'a>]) -> Self {
        let mut overview = Self::default();
        let mut state = State::default();
        for survey in surveys {
            overview.starts.push(state);
            overview.libraries.extend(&survey.libraries);
            overview.polypaint.extend(&survey.polypaint);

            // Move the state to the chunk's end. Every material gets a number, and the last stays current.
            state.line += survey.line_count;
            state.lengths.add(survey.lengths);
            for name in &survey.materials {
                state.style.material = overview.number_material(name);
            }
            if let Some(smoothing) = survey.last_smoothing {
                state.style.smoothing = smoothing;
            }
        }
        overview.totals = state.lengths;
        overview
    }

    /// The number of the material with this name. A new name gets the next number.
    fn number_material(&mut self, name: &'a str) -> u32 {
        if let Some(&number) = self.material_numbers.get(name) {
            return number;
        }
        self.material_names.push(name);
        let number = self.material_names.len() as u32;
        self.material_numbers.insert(name, number);
        number
    }
}
