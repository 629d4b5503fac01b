//! A new value for one key, as `--set` and `Scene::set` give it.
//!
//! A [`Key`] is a path of *steps*, such as `light`, `0` and `color`. Values are held as trees of JSON. A [`Field`] is
//! what the scene file's schema says of one key.

use super::field::Field;
use super::tidy::tidy;
use super::toml_value::from_toml_value;
use super::validate;
use super::value::{index, same};
use crate::error::{Error, Result, ensure, fail};
use crate::scene::{Checked, Fault, Key};
use serde_json::{Value, json};

/// A new value for a key, or its removal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change {
    /// The whole path, from the top of the scene.
    pub key: Key,
    /// This is `None` to remove the key.
    pub value: Option<Value>,
}

impl Change {
    /// Reads a key and a value. The value is as [`parse_value`] takes it, and a key of `[render]` needs no prefix.
    pub fn parse(key: &str, value: &str) -> Result<Self> {
        let mut key = Key::of(key);
        ensure!(!key.steps.is_empty(), "the key is missing");

        // `samples` is short for `render.samples`, unless the top of the scene has a key of that name too.
        let is_at_top = Field::root().child(key.top()).is_some();
        let is_an_option = Field::at(&Key::of("render").and(key.top())).is_some();
        if is_an_option && !is_at_top {
            key.steps.insert(0, "render".into());
        }
        Ok(Self { key, value: parse_value(value)? })
    }

    /// Reads `KEY=VALUE`, and refuses what no scene would take.
    pub fn from_argument(text: &str) -> Result<Self> {
        let Some((key, value)) = text.split_once('=') else { fail!("write it as in camera.fov=30") };
        let change = Self::parse(key, value)?;
        change.check().map_err(|fault| fault.error)?;
        Ok(change)
    }

    /// Reads several of [`Self::from_argument`], with semicolons between them.
    pub fn from_arguments(text: &str) -> Result<Vec<Self>> {
        text.split(';').map(Self::from_argument).collect()
    }

    /// The change as `--set` takes it.
    #[cfg(feature = "window")]
    pub fn to_argument(&self) -> String {
        let value = self.value.as_ref().map(super::toml_value::inline_text).unwrap_or_default();
        format!("{}={value}", self.key)
    }

    /// Refuses a key that the schema does not have, or a value that the key does not take. A removal has no value.
    fn check(&self) -> Checked<()> {
        validate::field_at(&self.key)?;
        match &self.normalized().value {
            Some(value) => validate::check(value, &self.key),
            None => Ok(()),
        }
    }

    /// The change with its key and its value spelt as the schema has them.
    /// Keys and keywords go into lower case, for example.
    pub(super) fn normalized(&self) -> Self {
        let mut change = self.clone();

        // Walk down the schema along the key. A step that is right but for its capital letters goes into lower case.
        let mut field = Field::root();
        for step in &mut change.key.steps {
            if validate::is_miscased(step, field) {
                *step = step.to_lowercase();
            }
            match field.child(step) {
                Some(child) => field = child,
                // The key is refused when it is checked.
                None => return change,
            }
        }
        if let Some(value) = &mut change.value {
            validate::normalize(value, field);
        }
        change
    }

    /// Whether the change removes the very thing that the first `depth` steps of its key lead to.
    pub(super) fn removes_at(&self, depth: usize) -> bool {
        self.value.is_none() && self.key.steps.len() == depth
    }

    /// Makes the change inside `values`, which is what the first `depth` steps of its key lead to. Null stands for a
    /// value that is not there. A table or a list that the key passes through is made if it is missing.
    pub fn apply(self, values: &mut Value, depth: usize) -> Checked<()> {
        // At the end of the key, this is the value to replace.
        let Some(step) = self.key.steps.get(depth) else {
            *values = self.value.unwrap_or(Value::Null);
            return Ok(());
        };

        // Nothing need be removed from what is not there. A new value needs a table or a list to go into.
        if values.is_null() {
            if self.value.is_none() {
                return Ok(());
            }
            *values = self.empty_container_at(depth);
        }

        // Take one more step.
        let removes_child = self.removes_at(depth + 1);
        match values {
            // A removal ends here, if this is its last step or the table has no such key.
            Value::Object(table) if self.value.is_none() && (removes_child || !table.contains_key(step)) => {
                table.shift_remove(step);
                Ok(())
            }
            Value::Object(table) => {
                let child = table.entry(step).or_insert(Value::Null);
                self.apply(child, depth + 1)
            }
            Value::Array(items) => {
                let index = self.index_at(depth, items.len())?;
                if removes_child {
                    items.remove(index);
                    return Ok(());
                }
                if index == items.len() {
                    items.push(Value::Null);
                }
                self.apply(&mut items[index], depth + 1)
            }
            _ => Err(self.dead_end_at(depth)),
        }
    }

    /// An empty list if the key's next step is an item's number, and otherwise an empty table.
    fn empty_container_at(&self, depth: usize) -> Value {
        // The schema has the last word, since a material may be named `0`. A key that it lacks is refused later.
        let can_be_a_list = Field::at(&self.key.prefix(depth)).is_none_or(|field| field.items().is_some());
        if can_be_a_list && index(&self.key.steps[depth]).is_some() { json!([]) } else { json!({}) }
    }

    /// The item that one step of the key names, in a list of some length. A value can be given to the item just past
    /// the end, which adds it.
    pub(super) fn index_at(&self, depth: usize, length: usize) -> Checked<usize> {
        match index(&self.key.steps[depth]) {
            Some(index) if index < length => Ok(index),
            Some(index) if index == length && self.value.is_some() => Ok(index),
            _ => Err(self.dead_end_at(depth)),
        }
    }

    /// The fault of a key whose first `depth` steps lead to something that does not have the next.
    fn dead_end_at(&self, depth: usize) -> Fault {
        let cause = format!("`{}` has no `{}`", self.key.prefix(depth), self.key.steps[depth]);
        Fault::at(self.key.clone(), Error::new(cause))
    }
}

/// Reads a value that is written as in TOML, except that a string needs no quotes and a list no brackets. An empty
/// text gives `None`.
pub(super) fn parse_value(text: &str) -> Result<Option<Value>> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    // A comma with no bracket or quote to explain it separates a list's items. It is not a decimal comma.
    let is_bare_list = text.contains(',') && !text.contains(['[', '{', '"', '\'']);
    let as_written = if is_bare_list { None } else { parse_toml_value(text) };

    // What is no TOML as it stands may be a list without its brackets. Failing that too, it is a string.
    match as_written.or_else(|| parse_toml_value(&format!("[{text}]"))) {
        Some(parsed) => Ok(Some(from_toml_value(&parsed).map_err(|fault| fault.error)?)),
        None => Ok(Some(text.into())),
    }
}

/// Reads one TOML value, with slips such as `.5` or `TRUE` tidied first. Returns `None` if it is not one.
fn parse_toml_value(text: &str) -> Option<toml_edit::Value> {
    // Only what follows an equals sign is tidied as a value.
    const ASSIGNMENT: &str = "v = ";
    tidy(&format!("{ASSIGNMENT}{text}"))[ASSIGNMENT.len()..].parse().ok()
}

/// The changes that turn one value of a key into another, each as deep in it as it can be. `None` is a value that is
/// not there. A null in `new` is a value that was not worked out, and counts as unchanged.
pub(super) fn differences(key: &Key, old: Option<&Value>, new: Option<&Value>) -> Vec<Change> {
    let mut changes = Vec::new();
    match (old, new) {
        // Nothing has changed. Unlike `==`, `same` takes 1 and 1.0 for one number.
        (None, None) | (_, Some(Value::Null)) => {}
        (Some(old), Some(new)) if same(old, new) => {}

        // A table is compared key by key.
        (None | Some(Value::Object(_)), Some(Value::Object(new_table))) if !new_table.is_empty() => {
            for (name, new_value) in new_table {
                let old_value = old.and_then(|old| old.get(name));
                changes.extend(differences(&key.and(name), old_value, Some(new_value)));
            }
            for (name, _) in old.and_then(Value::as_object).into_iter().flatten() {
                if !new_table.contains_key(name) {
                    changes.push(Change { key: key.and(name), value: None });
                }
            }
        }

        // So is a list of tables, item by item, unless it has lost some.
        (Some(Value::Array(old_items)), Some(Value::Array(new_items)))
            if old_items.len() <= new_items.len() && new_items.iter().all(Value::is_object) =>
        {
            for (index, new_item) in new_items.iter().enumerate() {
                changes.extend(differences(&key.and(index), old_items.get(index), Some(new_item)));
            }
        }

        // Anything else is replaced whole, or removed.
        _ => changes.push(Change { key: key.clone(), value: new.cloned() }),
    }
    changes
}
