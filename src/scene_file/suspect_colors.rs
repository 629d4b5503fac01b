//! The search for colours that are written on the wrong scale. The schema tells which values are colours.
//!
//! Channels run from 0 to 1, so `[255, 128, 0]` is legal but likely unmeant: a *slip*. What gives off light may be well
//! above 1 on purpose, so a colour's [`Brightness`] says how much is suspect.

use super::field::Field;
use super::slip::Slips;
use crate::color::scale::{self, Brightness};
use crate::scene::Key;
use serde::Deserialize;
use serde_json::Value;

/// Notes each colour in the value of some key that seems to be on the wrong scale.
pub(super) fn note(value: &Value, key: &Key, slips: &mut Slips) {
    let field = Field::at(key).expect("every table that is spelt is in the schema");
    note_colors(value, field, key, Brightness::Ordinary, slips);
}

/// Walks a value and its schema together, and notes each colour that is on the wrong scale. `brightness` is that of the
/// table which holds the value.
fn note_colors(value: &Value, field: Field, key: &Key, brightness: Brightness, slips: &mut Slips) {
    let gives_off_light = matches!(field.type_name(), Some("Light" | "Environment"));
    let brightness = if gives_off_light { Brightness::Luminous } else { brightness };

    // Judge a colour, and search a table or a list. A list of anything but colours or tables can hold no colour.
    if field.is_color() {
        if let Some(cause) = color_warning(value, brightness) {
            slips.note(key.clone(), value, cause);
        }
    } else if let Value::Object(table) = value {
        for (name, inner) in table {
            let Some(child) = field.child(name) else { continue };
            let brightness = if name == "emission" { Brightness::Luminous } else { brightness };
            note_colors(inner, child, &key.and(name), brightness, slips);
        }
    } else if let (Value::Array(items), Some(item_field)) = (value, field.items()) {
        if item_field.is_color() {
            // The colours of one list are all on one scale, and may be millions. One warning does for them all.
            if let Some(index) = items.iter().position(|item| color_warning(item, brightness).is_some()) {
                note_colors(&items[index], item_field, &key.and(index), brightness, slips);
            }
        } else if item_field.is_table() {
            for (index, item) in items.iter().enumerate() {
                note_colors(item, item_field, &key.and(index), brightness, slips);
            }
        }
    }
}

/// The warning for a colour in any of its three forms, if it is on the wrong scale.
fn color_warning(color: &Value, brightness: Brightness) -> Option<String> {
    match color {
        Value::String(text) => scale::warning_for_text(text),
        Value::Number(level) => scale::warning_for_grey(level.as_f64()?, brightness),
        _ => scale::warning_for_channels(<[f64; 3]>::deserialize(color).ok()?, brightness),
    }
}
