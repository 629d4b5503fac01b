//! A table of points as text, whether it is called XYZ, PTS or CSV. There is no specification.
//!
//! ```text
//! X;Y;Z;Intensity          a *header*, which most files lack
//! 2                        the number of points, which only PTS has
//! 0,5;1,25;3;220
//! 0,75;1,25;3;180
//! ```
//!
//! Without a header, the first three columns are the position, and the others are told by their values.

use super::columns::{Column, POSITION_NAMES, points_of_columns};
use super::fields::Separator;
use super::naming::{name_the_rest, starts_position};
use crate::error::{Result, ensure, fail, left_out, quoted};
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::text::{self, Lines};
use std::path::Path;

/// What a line of comment may start with. A header often starts so too.
const COMMENT_MARKS: [char; 3] = ['#', '/', '%'];
/// What programs write in a field that has no value.
const NO_VALUE: [&str; 5] = ["", "na", "n/a", "#n/a", "null"];
/// No more columns than this are read.
const MAX_COLUMNS: usize = 64;
/// A text is taken for a table if it has a row within this many lines, and as many lines after that are rows too.
const LINES_TO_JUDGE: usize = 20;

/// Whether the start of a text looks like a table of points.
pub(in crate::formats) fn looks_like_table(text: &str) -> bool {
    let is_row = |line: &str| Separator::of_numbers(line).is_some();
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !is_passed_over(line));
    let Some(first_row) = lines.clone().take(LINES_TO_JUDGE).position(is_row) else {
        return false;
    };

    // The last line may be cut short.
    let mut rows: Vec<&str> = lines.skip(first_row).take(LINES_TO_JUDGE).collect();
    rows.pop();
    rows.into_iter().all(is_row)
}

/// Whether a line is blank, a comment, or the number of the points that follow.
fn is_passed_over(line: &str) -> bool {
    let is_comment = line.starts_with(COMMENT_MARKS) && !line.starts_with("#N/A");
    is_comment || line.bytes().all(|byte| byte.is_ascii_digit())
}

/// Reads the table in the file at `path`.
pub(in crate::formats) fn read_table(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<RawModel> {
    let text = text::decode(bytes);
    let mut lines = Lines::new(&text);
    let mut table = Table::start(&mut lines)?;
    while let Some(words) = lines.next() {
        if !is_passed_over(words.rest()) {
            table.add_row(words.rest(), lines.number()).map_err(|error| error.at(lines.place()))?;
        }
    }

    let Table { mut columns, line_numbers, unread_columns, unread_lines, has_longer_rows, .. } = table;
    if has_longer_rows {
        files.warn(path, "the columns that the first row lacks are left out");
    }
    for column in unread_columns {
        files.warn(path, format!("the column {column} is left out"));
    }
    if unread_lines > 0 {
        files.warn(path, format!("before the first row of numbers, {}", left_out(unread_lines, "line")));
    }
    if let Some(warning) = name_the_rest(&mut columns) {
        files.warn(path, warning);
    }
    points_of_columns(columns, |point| format!("line {}", line_numbers[point]), path, files)
}

/// A table that is being read.
struct Table {
    separator: Separator,
    /// The columns that have numbers. One that the header does not name has an empty name.
    columns: Vec<Column>,
    /// The index among a row's fields of each of those.
    places: Vec<usize>,
    /// The name or the number of each column that is not read, because it has text or there are too many.
    unread_columns: Vec<String>,
    /// How many lines before the first row are neither a comment, a count nor the header.
    unread_lines: usize,
    /// How many fields the first row has.
    field_count: usize,
    /// Whether a later row has numbers past those.
    has_longer_rows: bool,
    /// The line that each row is on.
    line_numbers: Vec<usize>,
}

impl Table {
    /// Reads up to the end of the first row. The last line before it that has as many fields may be a header.
    fn start(lines: &mut Lines) -> Result<Self> {
        let mut before = Vec::new();
        let (first_row, separator) = loop {
            let Some(line) = lines.next().map(|words| words.rest()) else {
                fail!("no line has the three numbers of a point");
            };
            match Separator::of_numbers(line) {
                Some(separator) if !is_passed_over(line) => break (line, separator),
                _ => before.push(line),
            }
        };
        let fields_of = |line| -> Vec<&str> { separator.fields(line).collect() };
        let fields = fields_of(first_row);
        let mut candidates = before.iter().rev().map(|line| fields_of(line.trim_start_matches(COMMENT_MARKS)));
        let names = candidates.find(|names| names.len() == fields.len() && are_names(names)).unwrap_or_default();
        let is_header = |line: &str| separator.fields(line).eq(names.iter().copied());
        let unread_lines = before.iter().filter(|line| !is_passed_over(line) && !is_header(line)).count();

        // A column is text if the first two rows both say so. One bad field must not move the columns after it.
        let mut following = lines.clone().map(|words| words.rest());
        let second_row = fields_of(following.find(|line| !is_passed_over(line)).unwrap_or_default());
        let mut table = Self {
            separator,
            columns: Vec::new(),
            places: Vec::new(),
            unread_columns: Vec::new(),
            unread_lines,
            field_count: fields.len(),
            has_longer_rows: false,
            line_numbers: Vec::new(),
        };
        for (place, field) in fields.iter().enumerate() {
            let name = names.get(place).map_or(String::new(), |name| plain_name(name));
            let has_number = |row: &[&str]| row.get(place).is_some_and(|field| text::number(field).is_some());
            let is_coordinate = POSITION_NAMES.as_flattened().contains(&name.as_str());
            if (has_number(&fields) || has_number(&second_row) || is_coordinate) && table.columns.len() < MAX_COLUMNS {
                table.columns.push(Column { name, values: Vec::new() });
                table.places.push(place);
            } else if !field.is_empty() || place + 1 < fields.len() {
                table.unread_columns.push(if name.is_empty() { (place + 1).to_string() } else { quoted(&name) });
            }
        }
        table.add_row(first_row, lines.number()).map_err(|error| error.at(lines.place()))?;
        Ok(table)
    }

    /// Adds the row on some line. A field that is empty has no value.
    fn add_row(&mut self, line: &str, line_number: usize) -> Result<()> {
        let mut fields = self.separator.fields(line).enumerate();
        for (column, &place) in self.columns.iter_mut().zip(&self.places) {
            let Some((_, field)) = fields.find(|&(index, _)| index == place) else {
                fail!("it has fewer fields than the first row");
            };
            let value = text::number(field);
            ensure!(
                value.is_some() || NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(field)),
                "{} is not a number",
                quoted(field)
            );
            column.values.push(value.unwrap_or(f64::NAN));
        }
        self.has_longer_rows |= fields.any(|(index, field)| index >= self.field_count && text::number(field).is_some());
        self.line_numbers.push(line_number);
        Ok(())
    }
}

/// Whether the fields of a line are names. A comment may happen to have as many words, but a header calls something x,
/// or the like.
fn are_names(fields: &[&str]) -> bool {
    fields.iter().any(|field| starts_position(&plain_name(field)))
}

/// A column's name in lower case, without a unit in brackets after it.
fn plain_name(written: &str) -> String {
    written.split(['(', '[']).next().unwrap_or_default().trim().to_lowercase()
}
