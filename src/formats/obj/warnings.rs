//! Warnings about a file's lines. A million lines may have the same fault, so each is told only for the first of them.

use crate::formats::files::Files;
use std::path::Path;

/// No more different warnings than this are kept.
const MAX_WARNINGS: usize = 32;

/// One fault, and where it was first met.
struct Warning {
    /// The number of the first line that it applies to.
    line: usize,
    text: String,
}

/// The different warnings about a whole file or a chunk of it, in the order of their lines.
#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

impl Warnings {
    /// Adds a warning, unless an earlier line had the same one. Once there are [`MAX_WARNINGS`], it is dropped.
    pub fn add(&mut self, line: usize, text: String) {
        let is_new = self.0.iter().all(|known| known.text != text);
        if is_new && self.0.len() < MAX_WARNINGS {
            self.0.push(Warning { line, text });
        }
    }

    /// Adds the warnings about a later chunk.
    pub fn append(&mut self, later: Self) {
        for Warning { line, text } in later.0 {
            self.add(line, text);
        }
    }

    /// Hands the warnings over, as being about the file at `path`.
    pub fn report(self, path: &Path, files: &mut Files) {
        for Warning { line, text } in &self.0 {
            files.warn(path, format!("line {line}: {text}"));
        }
        if self.0.len() == MAX_WARNINGS {
            files.warn(path, format!("no more than {MAX_WARNINGS} different warnings about its lines are given"));
        }
    }
}
