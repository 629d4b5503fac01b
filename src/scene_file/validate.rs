//! Checking values against the schema, with messages that say how to mend them.
//!
//! Values are trees of JSON. A [`Field`] is what the schema says of one key, and its *forms* are the types that the key
//! can take. A *keyword* here is one of the words that a key such as `shading` chooses among. A [`Key`] is a path of
//! *steps*, such as `light.0.color`.

use super::advice;
use super::field::Field;
use super::toml_value::{inline_text, whole};
use super::value::index;
use crate::color::Color;
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::limits;
use crate::scene::{Checked, Fault, Key};
use crate::suggest::{closest, suggestion_before};
use serde_json::{Map, Value};

/// A direction whose components are all smaller than this cannot be normalized.
const NEGLIGIBLE: f64 = 1e-100;
/// Of a list that has more items than this, a message gives the length in place of the items.
const LONGEST_SHOWN_LIST: usize = 8;

/// Respells values as the schema has them: keys and keywords in lower case, and 4.0 as 4 where an integer is wanted.
pub(super) fn normalize(value: &mut Value, field: Field) {
    match value {
        Value::Object(table) => normalize_table(table, field),
        Value::Array(items) => {
            if let Some(item_field) = field.items() {
                for item in items {
                    normalize(item, item_field);
                }
            }
        }
        Value::String(word) => {
            // `Two_Point` becomes `two-point`. A string that is no keyword, such as a name, stays as it is.
            let respelt = word.to_lowercase().replace('_', "-");
            if field.forms().flat_map(Field::choices).any(|choice| *choice == *respelt) {
                *word = respelt;
            }
        }
        Value::Number(number) if number.is_f64() => {
            // `whole` gives the integer that a number such as 4.0 is, if it is one.
            if let Some(integer) = whole(number)
                && field.forms().any(|form| form.text("type") == "integer")
            {
                *value = integer.into();
            }
        }
        _ => {}
    }
}

/// Puts a table's keys in lower case where the schema knows them so, and then normalizes the value of each. Unknown
/// keys are left for [`check`] to refuse.
fn normalize_table(table: &mut Map<String, Value>, field: Field) {
    let miscased: Vec<String> = table.keys().filter(|name| is_miscased(name, field)).cloned().collect();
    for name in miscased {
        // A key that is there in both spellings stays, and is refused.
        let lower_case = name.to_lowercase();
        if !table.contains_key(&lower_case)
            && let Some(value) = table.shift_remove(&name)
        {
            table.insert(lower_case, value);
        }
    }
    for (name, value) in table {
        if let Some(child) = field.child(name) {
            normalize(value, child);
        }
    }
}

/// Whether a name is one of a table's keys, but for its capital letters.
pub(super) fn is_miscased(name: &str, table: Field) -> bool {
    name.contains(char::is_uppercase) && table.child(name).is_none() && table.child(&name.to_lowercase()).is_some()
}

/// The field that one step leads to, or an error that says what may have been meant.
fn child(field: Field, step: &str) -> Result<Field> {
    if let Some(child) = field.child(step) {
        return Ok(child);
    }
    fail!("there is no key {} here{}", quoted(step), advice::for_unknown_key(step, field))
}

/// The field of a key that is given in full, or a fault at its first step that leads nowhere.
pub(super) fn field_at(key: &Key) -> Checked<Field> {
    let mut field = Field::root();
    for (depth, step) in key.steps.iter().enumerate() {
        field = child(field, step).map_err(|error| Fault::at(key.prefix(depth + 1), error))?;
    }
    Ok(field)
}

/// Checks the value of a key, and all that is inside it.
pub(super) fn check(value: &Value, key: &Key) -> Checked<()> {
    let field = field_at(key)?;
    let mut checker = Checker { key: key.clone() };
    checker.check(value, field).map_err(|error| Fault::at(checker.key, error))
}

/// A walk down a value and its schema together, which keeps track of where it is.
struct Checker {
    /// The key of the value that is being checked. An error leaves it at the value that is wrong.
    key: Key,
}

impl Checker {
    /// Checks a value, and all that is inside it, against the schema's `field`. A field may allow several forms, as a
    /// colour may be a string or three numbers, and the value must fit the first that has its type.
    fn check(&mut self, value: &Value, field: Field) -> Result<()> {
        // The value's type picks one of the field's forms.
        let Some(form) = field.forms().find(|&form| has_type(value, form)) else {
            return Err(self.refusal(value, field));
        };

        // It must be one of the form's choices if there are any, and within its range if it is a number.
        let is_a_choice = form.choices().is_empty() || form.choices().contains(value);
        let is_in_range = value.as_f64().is_none_or(|number| is_in_range(number, form));
        if !is_a_choice || !is_in_range {
            return Err(self.refusal(value, field));
        }

        match value {
            // What is left to check depends on its type.
            Value::Object(table) => self.check_table(table, form),
            Value::Array(items) => self.check_list(items, form),
            Value::String(text) if form.is_color() => Color::parse(text).map(|_| ()),
            Value::Number(number) => self.check_magnitude(number.as_f64().unwrap_or_default(), form),
            _ => Ok(()),
        }
    }

    /// Checks each key that a table has, and then that it has every key that it must.
    fn check_table(&mut self, table: &Map<String, Value>, form: Field) -> Result<()> {
        for (name, value) in table {
            self.check_child(name.clone(), value, form)?;
        }
        for required in form.required() {
            ensure!(table.contains_key(required), "{} needs `{required}`", self.name());
        }
        Ok(())
    }

    /// Checks each item of a list. A list that stands for a direction must also have some length.
    fn check_list(&mut self, items: &[Value], form: Field) -> Result<()> {
        for (index, item) in items.iter().enumerate() {
            self.check_child(index.to_string(), item, form)?;
        }
        if form.is_direction() {
            let is_zero = |item: &Value| item.as_f64().is_some_and(|number| number.abs() < NEGLIGIBLE);
            ensure!(!items.iter().all(is_zero), "{} must not be all zeros", self.name());
        }
        Ok(())
    }

    /// Checks the key or the item `step` of a table or a list whose schema is `parent`.
    fn check_child(&mut self, step: String, value: &Value, parent: Field) -> Result<()> {
        // The step is pushed before any error is returned, and popped only on success, so that the key names the fault.
        let field = child(parent, &step);
        self.key.steps.push(step);
        self.check(value, field?)?;
        self.key.steps.pop();
        Ok(())
    }

    /// Refuses a number that is too large for a `u32`, if it is held in one, or for a coordinate. Even a number with no
    /// range of its own must fit the type that holds it.
    fn check_magnitude(&self, number: f64, form: Field) -> Result<()> {
        if form.text("format") == "uint32" {
            ensure!(number <= u32::MAX.into(), "{} is larger than the limit of {}", self.name(), u32::MAX);
        }
        let largest = limits::MAX_COORDINATE;
        ensure!(number.abs() <= largest, "{} is larger than the limit of {largest:e}", self.name());
        Ok(())
    }

    /// What a message calls the value: the last step of its key that is a name and not a number.
    fn name(&self) -> String {
        match self.key.steps.iter().rfind(|step| index(step).is_none()) {
            Some(name) => quoted(name),
            None => "the file".into(),
        }
    }

    /// The error for a value that the field does not take.
    fn refusal(&self, value: &Value, field: Field) -> Error {
        let is_item = self.key.steps.last().is_some_and(|step| index(step).is_some());
        let what = if is_item { format!("an item of {}", self.name()) } else { self.name() };
        let given = value_in_words(value, field);

        // A word that is close to a keyword is likely a misspelling of it. Anything else is told what the key takes.
        let choices = field.forms().flat_map(Field::choices).filter_map(Value::as_str);
        if let Some(suggestion) = value.as_str().and_then(|word| closest(word, choices)) {
            let hint = suggestion_before(Some(suggestion), &format!("it takes {}", field.expected()));
            return Error::new(format!("{what} cannot be {given}{hint}"));
        }
        let hint = advice::for_wrong_type(value, field, &self.key);
        Error::new(format!("{what} takes {}, not {given}{hint}", field.expected()))
    }
}

/// How a message shows a value that `field` does not take.
///
/// A wrong keyword is shown as the right ones are. Any other string is said to be one, or else the refusal of `"4"`
/// would seem to be a refusal of the number 4.
fn value_in_words(value: &Value, field: Field) -> String {
    let takes_keywords = field.forms().flat_map(Field::choices).any(Value::is_string);
    match value {
        Value::Object(_) => "a table".into(),
        Value::Array(items) if items.len() > LONGEST_SHOWN_LIST || items.iter().any(Value::is_object) => {
            format!("a list of {}", items.len())
        }
        Value::String(word) if takes_keywords && word.starts_with(char::is_alphabetic) => quoted(word),
        Value::String(text) => format!("the string {}", quoted(text)),
        _ => quoted(&inline_text(value)),
    }
}

/// Whether a value has the type of a form. A list's length counts as part of its type.
fn has_type(value: &Value, form: Field) -> bool {
    match form.text("type") {
        "object" => value.is_object(),
        "array" => value.as_array().is_some_and(|items| has_length(items.len(), form)),
        "string" => value.is_string(),
        "boolean" => value.is_boolean(),
        "integer" => value.is_i64() || value.is_u64(),
        _ => value.is_number(),
    }
}

/// Whether a form allows a list of this length. A limit that the schema does not give is no limit.
fn has_length(length: usize, form: Field) -> bool {
    let least = form.number("minItems").unwrap_or(0.0);
    let most = form.number("maxItems").unwrap_or(f64::INFINITY);
    (least..=most).contains(&(length as f64))
}

/// Whether a number is within a form's limits. A limit that the schema does not give is no limit.
fn is_in_range(number: f64, form: Field) -> bool {
    let least = form.number("minimum").unwrap_or(f64::NEG_INFINITY);
    let most = form.number("maximum").unwrap_or(f64::INFINITY);
    let must_exceed = form.number("exclusiveMinimum").unwrap_or(f64::NEG_INFINITY);
    (least..=most).contains(&number) && number > must_exceed
}
