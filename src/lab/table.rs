//! The table of an algorithm's variables, with a row for each step so far.
//!
//! Each row is one line of text in a font of fixed width, with its columns lined up by spaces.
//!
//! A *lesson* is the list of those steps, and the [`Player`] knows which of them is shown.

use super::lesson::Lesson;
use super::player::{Bookmark, Player};
use crate::window::theme;
use egui::{Label, Response, RichText, ScrollArea, Sense, Ui, vec2};

/// What stands between one column and the next.
const COLUMN_GAP: &str = "  ";
/// A character is a little less than this wide, as a fraction of the font's size.
const CHARACTER_WIDTH: f32 = 0.61;
/// The font shrinks to fit the panel, between these two sizes in points.
const MIN_FONT_SIZE: f32 = 9.0;
const MAX_FONT_SIZE: f32 = 14.0;
/// A row is this many points taller than the font's size.
const ROW_PADDING: f32 = 5.0;

/// The widths of a table's columns, and the size of font at which they fit.
struct Columns {
    /// The width of each column, in characters.
    widths: Vec<usize>,
    font_size: f32,
}

impl Columns {
    /// Fits a lesson's columns into a width in points. Steps still to come count too, so the columns never shift.
    fn fit(lesson: &Lesson, available_width: f32) -> Self {
        // A column is as wide as its heading or its longest value.
        let mut widths: Vec<usize> = lesson.columns.iter().map(|heading| heading.chars().count()).collect();
        for step in &lesson.steps {
            for (width, value) in widths.iter_mut().zip(&step.row) {
                *width = value.chars().count().max(*width);
            }
        }

        // A line is characters × CHARACTER_WIDTH × font size wide. Solve that for the size that fills the width.
        let characters = widths.iter().sum::<usize>() + COLUMN_GAP.len() * widths.len();
        let font_size = available_width / (CHARACTER_WIDTH * characters as f32);
        Self { widths, font_size: font_size.clamp(MIN_FONT_SIZE, MAX_FONT_SIZE).floor() }
    }

    /// Returns one line of the table, with each value at the right of its column.
    fn line(&self, values: &[impl AsRef<str>]) -> RichText {
        let mut padded = Vec::new();
        for (value, &width) in values.iter().zip(&self.widths) {
            padded.push(format!("{:>width$}", value.as_ref()));
        }
        RichText::new(padded.join(COLUMN_GAP)).monospace().size(self.font_size)
    }
}

/// Shows the table, and scrolls it to each new step.
#[derive(Default)]
pub(super) struct Table {
    /// The step that the table last scrolled to. Until that changes, the user may scroll freely.
    scrolled_to: Option<Bookmark>,
}

impl Table {
    /// Makes the table scroll to the current step when it is next shown, even if that step is not new.
    pub fn scroll_again(&mut self) {
        self.scrolled_to = None;
    }

    /// Shows the steps so far. Clicking one goes back to it.
    pub fn show(&mut self, ui: &mut Ui, player: &mut Player) {
        let lesson = player.lesson();
        let columns = Columns::fit(lesson, ui.available_width());
        let row_height = columns.font_size + ROW_PADDING;
        let row_count = player.position() + 1;

        // The headings stay put while the rows scroll.
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add(Label::new(columns.line(&lesson.columns).weak()).truncate());

        // Bring a new step into view, at the bottom. The bookmark changes whenever the lesson or the step does.
        let mut area = ScrollArea::vertical().auto_shrink(false);
        if self.scrolled_to != Some(player.bookmark()) {
            self.scrolled_to = Some(player.bookmark());
            let rows_that_fit = (ui.available_height() / row_height) as usize;
            let hidden_rows = row_count.saturating_sub(rows_that_fit);
            area = area.vertical_scroll_offset(hidden_rows as f32 * row_height);
        }

        // Lay out only the rows that can be seen.
        let mut clicked = None;
        area.show_rows(ui, row_height, row_count, |ui, visible_rows| {
            for index in visible_rows {
                let color = if index == player.position() { theme::ACCENT } else { theme::INK };
                let text = columns.line(&lesson.steps[index].row).color(color);
                if clickable_row(ui, text, row_height).clicked() {
                    clicked = Some(index);
                }
            }
        });
        if let Some(index) = clicked {
            player.go_to(index);
        }
    }
}

/// Shows a line of text that can be clicked, in a row of the given height.
fn clickable_row(ui: &mut Ui, text: RichText, height: f32) -> Response {
    let row = ui.allocate_ui(vec2(ui.available_width(), height), |ui| {
        ui.set_min_height(height);
        ui.add(Label::new(text).truncate().sense(Sense::click()))
    });
    row.inner
}
