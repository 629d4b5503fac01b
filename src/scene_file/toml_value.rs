//! Between TOML's values and JSON's. The schema speaks of JSON, and TOML's parser keeps the comments.

use crate::scene::{Checked, Fault, Locate};
use serde_json::{Map, Number, Value};
use toml_edit::{Item, TableLike};

/// Every whole number below this is exact both as an `f64` and as an `i64`.
const LARGEST_WHOLE: f64 = 1e15;

/// What a TOML item says, without its comments and layout.
pub(super) fn from_toml(item: &Item) -> Checked<Value> {
    if let Some(table) = item.as_table_like() {
        return from_table(table);
    }
    if let Some(value) = item.as_value() {
        return from_toml_value(value);
    }

    // What is left is a list of tables that is written with headers, such as `[[light]]`.
    let mut tables = Vec::new();
    for (index, table) in item.as_array_of_tables().into_iter().flatten().enumerate() {
        tables.push(from_table(table).under(index)?);
    }
    Ok(Value::Array(tables))
}

/// What a TOML table says, as a JSON object. A fault inside it is given the name of its key.
fn from_table(table: &dyn TableLike) -> Checked<Value> {
    let mut keys = Map::new();
    for (name, item) in table.iter() {
        keys.insert(name.to_owned(), from_toml(item).under(name)?);
    }
    Ok(Value::Object(keys))
}

/// What a value that is written inline says. JSON has no dates, so a date becomes a string. Nor has it infinities or
/// NaNs, and those are refused.
pub(super) fn from_toml_value(value: &toml_edit::Value) -> Checked<Value> {
    match value {
        toml_edit::Value::String(text) => Ok(text.value().as_str().into()),
        toml_edit::Value::Integer(number) => Ok((*number.value()).into()),
        toml_edit::Value::Float(number) if number.value().is_finite() => Ok((*number.value()).into()),
        toml_edit::Value::Float(_) => Err(Fault::new("the number is not finite")),
        toml_edit::Value::Boolean(flag) => Ok((*flag.value()).into()),
        toml_edit::Value::Datetime(date) => Ok(date.value().to_string().into()),
        toml_edit::Value::InlineTable(table) => from_table(table),
        toml_edit::Value::Array(list) => {
            let mut items = Vec::with_capacity(list.len());
            for (index, item) in list.iter().enumerate() {
                items.push(from_toml_value(item).under(index)?);
            }
            Ok(Value::Array(items))
        }
    }
}

/// A value as TOML writes it on one line.
pub(super) fn inline(value: &Value) -> toml_edit::Value {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::String(text) => text.into(),
        // A whole number is written as 4, and not as 4.0.
        Value::Number(number) => match whole(number) {
            Some(integer) => integer.into(),
            None => number.as_f64().unwrap_or_default().into(),
        },
        Value::Array(items) => items.iter().map(inline).collect(),
        // TOML has no null. In a table, the key is left out instead.
        Value::Object(table) => {
            table.iter().filter(|(_, value)| !value.is_null()).map(|(name, value)| (name, inline(value))).collect()
        }
        // Anywhere else there is no key to leave out, and an empty string stands in.
        Value::Null => "".into(),
    }
}

/// The text of [`inline`].
pub(super) fn inline_text(value: &Value) -> String {
    inline(value).to_string().trim().to_owned()
}

/// The integer that a number such as 4.0 is, if it is one.
pub(super) fn whole(number: &Number) -> Option<i64> {
    let number = number.as_f64()?;
    if number.fract() == 0.0 && number.abs() < LARGEST_WHOLE { Some(number as i64) } else { None }
}
