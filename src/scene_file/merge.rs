//! Writing new values into the text of a scene file, and touching nothing else. Its comments and layout stay.
//!
//! Three trees are walked together: the file's TOML *items*, which keep the comments; the *old* values that those say;
//! and the *new* values that they are to say.

use super::toml_value::inline;
use super::value::same;
use serde_json::{Map, Value};
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike};

/// Where a key stands, which decides how a person would write a new table there.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// At the top of the file, a table gets a header such as `[camera]`, and a list of tables gets `[[light]]`.
    Top,
    /// Among the materials or the modules, a table gets a header such as `[material.brass]`.
    Collection,
    /// Anywhere else, it is written inline.
    Inside,
}

/// Changes a file that says `old` into one that says `new`.
pub(super) fn merge(file: &mut DocumentMut, old: &Value, new: &Value) {
    merge_item(file.as_item_mut(), old, new, Place::Top);
}

/// How a table spells one of its keys, whose case does not matter to us. It is `None` if the table has no such key.
pub(super) fn name_as_spelt<'a>(table: &'a dyn TableLike, name: &'a str) -> Option<&'a str> {
    if table.contains_key(name) {
        return Some(name);
    }
    table.iter().map(|(spelt, _)| spelt).find(|spelt| spelt.eq_ignore_ascii_case(name))
}

/// Changes an item that says `old` into one that says `new`, by rewriting as little of it as it can. `place` is where
/// the item's own keys stand, if it is a table.
fn merge_item(item: &mut Item, old: &Value, new: &Value, place: Place) {
    if same(old, new) {
        return;
    }
    match (old, new) {
        // A table is merged key by key.
        (Value::Object(old), Value::Object(new)) if let Some(table) = item.as_table_like_mut() => {
            merge_table(table, old, new, place);
        }
        // A list that is written with headers, such as `[[light]]`, can gain and lose tables and keep the rest.
        (Value::Array(old), Value::Array(new))
            if let Some(tables) = item.as_array_of_tables_mut()
                && !new.is_empty() =>
        {
            let kept = match_length(tables, old, new);
            merge_items(item, kept.into_iter(), new);
        }
        // An inline list is merged item by item only if it has kept its length.
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => merge_items(item, old.iter(), new),
        // Anything else is written afresh.
        _ => replace(item, new),
    }
}

/// Changes a table of the file that says `old` into one that says `new`, key by key. A key of both is merged where it
/// stands, a key of `new` alone is added, and a key of `old` alone is removed.
fn merge_table(table: &mut dyn TableLike, old: &Map<String, Value>, new: &Map<String, Value>, place: Place) {
    for (name, new_value) in new {
        let spelt = name_as_spelt(table, name).unwrap_or(name).to_owned();
        match (old.get(name), table.get_mut(&spelt)) {
            (Some(old_value), Some(item)) => {
                // A table that is written inline can have no headers inside it.
                let has_headers = place == Place::Top && is_collection(name) && item.is_table();
                merge_item(item, old_value, new_value, if has_headers { Place::Collection } else { Place::Inside });
            }
            _ => {
                table.insert(name, new_item(name, new_value, place));
            }
        }
    }
    for name in old.keys().filter(|name| !new.contains_key(*name)) {
        let spelt = name_as_spelt(table, name).unwrap_or(name).to_owned();
        table.remove(&spelt);
    }
}

/// Adds or removes tables, so that a list has as many as `new`. Returns the old values of those that are kept.
fn match_length<'a>(tables: &mut ArrayOfTables, old: &'a [Value], new: &[Value]) -> Vec<&'a Value> {
    // Those that were removed are taken to lie where the two lists first differ.
    let mut kept: Vec<&Value> = old.iter().collect();
    let first_difference = old.iter().zip(new).take_while(|(old, new)| same(old, new)).count();
    while kept.len() > new.len() {
        tables.remove(first_difference);
        kept.remove(first_difference);
    }

    // Those that were added go at the end.
    for added in &new[kept.len()..] {
        tables.push(table_with_inline_keys(added));
    }
    kept
}

/// Merges each item of a list with the new value in the same place. Items past the end of `old` are left as they are.
fn merge_items<'a>(list: &mut Item, old: impl Iterator<Item = &'a Value>, new: &[Value]) {
    for (index, (old_item, new_item)) in old.zip(new).enumerate() {
        if let Some(item) = list.get_mut(index) {
            merge_item(item, old_item, new_item, Place::Inside);
        }
    }
}

/// Writes a value on one line in place of an item. It keeps the old one's *decor*: the spaces and comment round it.
fn replace(item: &mut Item, new: &Value) {
    let mut value = inline(new);
    if let Some(old) = item.as_value() {
        *value.decor_mut() = old.decor().clone();
    }
    *item = Item::Value(value);
}

/// Whether a key at the top holds tables that the user names.
fn is_collection(name: &str) -> bool {
    matches!(name, "material" | "module")
}

/// The item for a key that the file does not have yet.
/// It gets a header if its [`Place`] calls for one, and is otherwise written inline.
fn new_item(name: &str, value: &Value, place: Place) -> Item {
    match (value, place) {
        (Value::Object(members), Place::Top) if is_collection(name) => {
            let mut collection = Table::new();
            for (name, member) in members {
                collection.insert(name, new_item(name, member, Place::Collection));
            }
            // Its members' headers say all that there is to say.
            collection.set_implicit(true);
            Item::Table(collection)
        }
        (Value::Object(_), Place::Top | Place::Collection) => Item::Table(table_with_inline_keys(value)),
        (Value::Array(items), Place::Top) if !items.is_empty() && items.iter().all(Value::is_object) => {
            Item::ArrayOfTables(items.iter().map(table_with_inline_keys).collect())
        }
        _ => Item::Value(inline(value)),
    }
}

/// A table that will have a header of its own, with each of its values written on one line.
fn table_with_inline_keys(values: &Value) -> Table {
    values.as_object().into_iter().flatten().map(|(name, value)| (name, inline(value))).collect()
}
