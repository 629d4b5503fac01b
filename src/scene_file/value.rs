//! Small helpers for trees of JSON values.

use crate::scene::Key;
use serde_json::Value;

/// The shortest decimal that is the same number to an `f32`. Such a number gains digits when it is widened: 0.2 becomes
/// 0.20000000298023224.
pub(crate) fn short(number: f64) -> f64 {
    (number as f32).to_string().parse().unwrap_or(number)
}

/// A value as a bare word: a string without its quotes.
pub(crate) fn word(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// Whether two values say the same. Unlike `==`, this takes 1 and 1.0 for one number.
pub(super) fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => a.as_f64() == b.as_f64(),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(name, a)| b.get(name).is_some_and(|b| same(a, b)))
        }
        _ => a == b,
    }
}

/// Whether a value is a list or a table with nothing in it.
pub(super) fn is_empty(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.is_empty(),
        Value::Object(table) => table.is_empty(),
        _ => false,
    }
}

/// The number of a list's item, if a step of a key is one.
pub(super) fn index(step: &str) -> Option<usize> {
    step.parse().ok()
}

/// The value that a key such as `light.0.color` leads to, if there is one. In a list, a step is an item's number.
pub(super) fn at<'a>(root: &'a Value, key: &Key) -> Option<&'a Value> {
    let mut value = root;
    for step in &key.steps {
        value = match value {
            Value::Array(items) => items.get(index(step)?)?,
            table => table.get(step)?,
        };
    }
    Some(value)
}
