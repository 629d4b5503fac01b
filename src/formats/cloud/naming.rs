//! Telling what the columns of a table are, where no header says so.

use super::columns::{COLOR_NAMES, Column, NORMAL_NAMES, POSITION_NAMES, find_triple};
use glam::DVec3;

/// A normal's length is within this of 1.
const NORMAL_TOLERANCE: f64 = 0.02;
/// The names of a column that is an angle on the globe.
const LATITUDE_NAMES: [&str; 2] = ["lat", "latitude"];

/// Gives a name to each column that needs one, by its place and its values. There are at least three. Returns a warning
/// if the user should know of the guess.
pub(super) fn name_the_rest(columns: &mut [Column]) -> Option<&'static str> {
    let warning = if find_triple(columns, &POSITION_NAMES).is_none() { name_position(columns) } else { None };

    if find_triple(columns, &NORMAL_NAMES).is_none()
        && let Some(start) =
            unnamed_triples(columns).into_iter().rfind(|&start| are_normals(&columns[start..start + 3]))
    {
        rename(&mut columns[start..], NORMAL_NAMES[0]);
    }

    // An intensity may stand before the colour or after it, and look like one of its channels. But the channels of real
    // things are much alike. Of two triples that tie, the later is met first and kept, so that the intensity comes
    // before the colour, as in PTS.
    let candidates = unnamed_triples(columns).into_iter().rev().filter(|&start| are_colors(&columns[start..start + 3]));
    let spread_from = |start: &usize| spread(&columns[*start..start + 3]);
    if find_triple(columns, &COLOR_NAMES).is_none()
        && let Some(start) = candidates.min_by(|a, b| spread_from(a).total_cmp(&spread_from(b)))
    {
        rename(&mut columns[start..], COLOR_NAMES[0]);
    }

    let mut has_intensity = columns.iter().any(|column| column.name == "intensity");
    for (number, column) in (1..).zip(columns).filter(|(_, column)| column.name.is_empty()) {
        column.name = if has_intensity { format!("column {number}") } else { "intensity".into() };
        has_intensity = true;
    }
    warning
}

/// Whether a name in lower case is that of the first coordinate of a position, as `x`, `pos_x` and `lat` are.
pub(super) fn starts_position(name: &str) -> bool {
    let has_word_x = name.split(|character: char| !character.is_alphanumeric()).any(|word| word == "x");
    has_word_x || LATITUDE_NAMES.contains(&name) || POSITION_NAMES.iter().any(|[first, ..]| name == *first)
}

/// Names three columns as the position. They start where a name says so, or else after a surveyor's number for each
/// point, or else with the first.
fn name_position(columns: &mut [Column]) -> Option<&'static str> {
    let first = &columns[0].values;
    let counts_rows =
        first.len() >= 3 && first.array_windows().all(|[this, next]| this.fract() == 0.0 && *next == this + 1.0);
    let is_on_globe = columns.iter().any(|column| LATITUDE_NAMES.contains(&column.name.as_str()));

    let mut warning = None;
    if let Some(start) = columns[..columns.len() - 2].iter().position(|column| starts_position(&column.name)) {
        rename(&mut columns[start..], POSITION_NAMES[0]);
    } else if counts_rows && columns.len() > 3 {
        columns[0].name = "number".into();
        rename(&mut columns[1..], POSITION_NAMES[0]);
        warning = Some("its first column counts the rows, so the next three are taken for x, y and z");
    } else {
        rename(columns, POSITION_NAMES[0]);
    }
    if is_on_globe {
        warning = Some("its latitudes and longitudes are in degrees, and are taken for lengths");
    }
    warning
}

/// The index of the first column of each run of three that have no names.
fn unnamed_triples(columns: &[Column]) -> Vec<usize> {
    (0..columns.len() - 2)
        .filter(|&start| columns[start..start + 3].iter().all(|column| column.name.is_empty()))
        .collect()
}

/// The sum over all points of how far the greatest of three columns' values is from the least.
fn spread(triple: &[Column]) -> f64 {
    vectors(triple).map(|vector| vector.max_element() - vector.min_element()).filter(|spread| spread.is_finite()).sum()
}

/// The values of three columns at each point.
fn vectors(triple: &[Column]) -> impl Iterator<Item = DVec3> {
    (0..triple[0].values.len()).map(|point| DVec3::from_array([0, 1, 2].map(|axis| triple[axis].values[point])))
}

/// Gives three names to the first three of some columns.
fn rename(columns: &mut [Column], names: [&str; 3]) {
    for (column, name) in columns.iter_mut().zip(names) {
        column.name = name.into();
    }
}

/// Whether three columns hold unit vectors, or zero where a point has none. Pure red, green and blue are unit vectors
/// too, so some component must be something other than 0 or 1.
fn are_normals(triple: &[Column]) -> bool {
    let is_sound = |length: f64| length == 0.0 || length.is_nan() || (length - 1.0).abs() < NORMAL_TOLERANCE;
    let has_slant = triple.iter().flat_map(|column| &column.values).any(|&value| value != 0.0 && value != 1.0);
    has_slant && vectors(triple).all(|vector| is_sound(vector.length()))
}

/// Whether three columns hold only numbers from 0 to 1, or only whole numbers that fit 16 bits.
fn are_colors(triple: &[Column]) -> bool {
    let values = || triple.iter().flat_map(|column| &column.values).filter(|value| !value.is_nan());
    let is_level = |value: &f64| value.fract() == 0.0 && (0.0..=f64::from(u16::MAX)).contains(value);
    values().all(|value| (0.0..=1.0).contains(value)) || values().all(is_level)
}
