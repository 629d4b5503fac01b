//! One table of the scene, between its struct and the values of its keys.
//!
//! Going to the struct loses the spelling: `"red"`, `"#f00"` and `"hsv(0, 1, 1)"` are one colour, and a key that is
//! left out is the same as one that has its default. Coming back is therefore a three-way merge:
//!
//! ```text
//!   spelling ── read ──▶ what it meant ─┐
//!                                       ├─ the same?  yes: keep the spelling
//!             the struct as it is now ──┘             no:  write the new value plainly
//! ```
//!
//! That is decided key by key, so an edit to one key leaves all the others as the user wrote them.
//!
//! Values are trees of JSON, and a [`Field`] is what the scene file's schema says of one key.

use super::field::Field;
use super::validate;
use super::value::{is_empty, same, short};
use crate::error::Error;
use crate::scene::{Checked, Fault, Key};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

/// Checks the values of the table at some key, and reads them into its struct.
pub(crate) fn read<T: DeserializeOwned>(values: &Value, key: &Key) -> Checked<T> {
    validate::check(values, key)?;
    T::deserialize(values).map_err(|error| Fault::at(key.clone(), Error::new(error)))
}

/// The values of the table at some key, spelt as before wherever they mean what they did. A null `spelling` stands
/// for a table that was never written, and the result is null if there is still nothing to write.
pub(crate) fn write<T: Serialize + DeserializeOwned + Default>(table: &T, spelling: &Value, key: &Key) -> Value {
    let field = Field::at(key).expect("every table that is written is in the schema");
    // A spelling that cannot be read, as null may not be, means the defaults.
    let meaning = T::deserialize(spelling).unwrap_or_default();
    let before = serialize_every_key(&meaning, field);
    let now = serialize_every_key(table, field);
    respell(spelling, &before, &now, field)
}

/// Turns one of the scene's structs into a table that has all its keys, even those that a file would leave out: a
/// default is written out, and `None` is null. Two such tables can be compared key by key, however they were spelt.
/// `field` is the schema of the table, which tells which of its numbers are colours.
pub(super) fn serialize_every_key(table: &impl Serialize, field: Field) -> Value {
    let mut values = serde_json::to_value(table).expect("the scene's structs have only strings for keys");
    shorten_single_precision(&mut values, field);
    values
}

/// Shortens the numbers of every colour and gamma in a value, whose schema is `field`. They are held as `f32`, and
/// would be written with digits that no one gave them: 0.2 as 0.20000000298023224.
fn shorten_single_precision(value: &mut Value, field: Field) {
    if field.is_color() || field.type_name() == Some("Gamma") {
        shorten(value);
    } else if let Value::Object(table) = value {
        for (name, value) in table {
            if let Some(child) = field.child(name) {
                shorten_single_precision(value, child);
            }
        }
    } else if let (Value::Array(items), Some(item_field)) = (value, field.items()) {
        for item in items {
            shorten_single_precision(item, item_field);
        }
    }
}

/// Replaces a number, or each number of a list, with the shortest decimal that is the same `f32`.
fn shorten(value: &mut Value) {
    if let Some(number) = value.as_f64() {
        *value = short(number).into();
    }
    for item in value.as_array_mut().into_iter().flatten() {
        shorten(item);
    }
}

/// The three-way merge. `spelling` is what the user wrote, `meaning` is what that was read as, and `now` is the value
/// to be written. The last two come from [`serialize_every_key`]. Returns `now`, in the user's spelling wherever it
/// agrees with `meaning`.
pub(super) fn respell(spelling: &Value, meaning: &Value, now: &Value, field: Field) -> Value {
    if meaning == now {
        return spelling.clone();
    }

    // A table is merged key by key.
    if let (Value::Object(_), Value::Object(keys)) = (meaning, now) {
        let mut table = spelling.as_object().cloned().unwrap_or_default();
        for (name, value) in keys {
            let Some(child) = field.child(name) else { continue };
            // Null says that the key can be left out.
            match respell(&spelling[name], &meaning[name], value, child) {
                Value::Null => table.shift_remove(name),
                respelt => table.insert(name.clone(), respelt),
            };
        }
        return Value::Object(table);
    }

    // So is a list, item by item, if it has kept its length.
    if let (Value::Array(spelt), Value::Array(items), Some(item_field)) = (spelling, now, field.items())
        && spelt.len() == items.len()
    {
        let respell_item = |index: usize| respell(&spelt[index], &meaning[index], &items[index], item_field);
        return (0..items.len()).map(respell_item).collect();
    }

    // A list that has been emptied is left out. Any other key that has changed is written, even with its default.
    if is_empty(now) && is_default(now, field) { Value::Null } else { without_defaults(now, field) }
}

/// A copy of a value without the keys inside it, at any depth, that have their defaults or are not in the schema.
fn without_defaults(value: &Value, field: Field) -> Value {
    match (value, field.items()) {
        (Value::Object(keys), _) => {
            let mut table = Map::new();
            for (name, value) in keys {
                if let Some(child) = field.child(name)
                    && !is_default(value, child)
                {
                    table.insert(name.clone(), without_defaults(value, child));
                }
            }
            Value::Object(table)
        }
        (Value::Array(items), Some(item_field)) => {
            items.iter().map(|item| without_defaults(item, item_field)).collect()
        }
        _ => value.clone(),
    }
}

/// Whether leaving a key out would mean the same as this value: it is null, or the default that the schema gives.
fn is_default(value: &Value, field: Field) -> bool {
    value.is_null() || field.keyword("default").is_some_and(|default| same(default, value))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Color;
    use crate::scene::Options;
    use crate::scene::options::{Fog, Shading};
    use serde_json::json;

    #[test]
    fn an_edit_respells_only_what_it_changes() {
        let key = Key::of("render");
        let spelling = json!({ "background": "hsv(200, 0.3, 0.4)", "samples": 4, "shading": "flat", "shadows": true });
        let mut options: Options = read(&spelling, &key).unwrap();
        assert_eq!(write(&options, &spelling, &key), spelling);

        options.shading = Shading::Phong;
        options.shadows = None;
        options.fog = Some(Fog { color: Some(Color::grey(0.3)), ..Fog::default() });
        let expected = json!({
            "background": "hsv(200, 0.3, 0.4)",
            "samples": 4,
            "shading": "phong",
            "fog": { "color": [0.3, 0.3, 0.3] },
        });
        assert_eq!(write(&options, &spelling, &key), expected);
    }
}
