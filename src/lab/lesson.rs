//! A lesson: the steps that an algorithm takes for some inputs, ready to be shown.
//!
//! The *board* is the grid of cells on which the steps are drawn. A *handle* is a point of it that the user can drag.

use super::mark::Mark;

/// One step of an algorithm, as a row of a table, a sentence and a picture.
#[derive(Default)]
pub(crate) struct Step {
    /// The algorithm's variables, with one value for each of the lesson's columns.
    pub row: Vec<String>,
    /// What this step decided, and why.
    pub sentence: String,
    /// The marks that stay on the board for the steps that follow.
    pub kept: Vec<Mark>,
    /// The marks that are on the board for this step only.
    pub shown: Vec<Mark>,
}

/// All that the lab shows for one topic and one set of inputs.
#[derive(Default)]
pub(crate) struct Lesson {
    /// The headings of the table.
    pub columns: Vec<&'static str>,
    /// The steps in order. There is always at least one.
    pub steps: Vec<Step>,
    /// The marks that are there at every step. They lie over those that the steps keep.
    pub guides: Vec<Mark>,
    /// Whether the cells stand for pixels, and so have a numbered grid.
    pub gridded: bool,
    /// How many of the topic's handles are shown, counting from the first. `None` shows them all.
    pub handle_count: Option<usize>,
}
