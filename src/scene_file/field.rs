//! A way to walk the schema: what it says of one key, and of the keys inside that.
//!
//! The schema is the JSON Schema that is derived from the scene's structs. It describes a key by *keywords*, such as
//! `type` and `minimum`. A named type is described once under `$defs`, and a key refers to it by `$ref`.

use super::schema::SCHEMA;
use super::value::{index, word};
use crate::scene::Key;
use serde_json::Value;

/// What the schema says of one key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field(&'static Value);

impl Field {
    /// The whole scene file.
    pub fn root() -> Self {
        Self(&SCHEMA)
    }

    /// The field of a key that is given in full, if the scene file has such a key.
    pub fn at(key: &Key) -> Option<Self> {
        key.steps.iter().try_fold(Self::root(), |field, step| field.child(step))
    }

    /// The name of the struct or the enum that the field refers to, if it does.
    pub fn type_name(self) -> Option<&'static str> {
        // A reference looks like `#/$defs/Camera`.
        self.0.get("$ref")?.as_str()?.rsplit('/').next()
    }

    /// The value of one of JSON Schema's keywords, such as `minimum`, for the field itself or else for its type.
    pub fn keyword(self, name: &str) -> Option<&'static Value> {
        if let Some(own) = self.0.get(name) {
            return Some(own);
        }
        let definition = SCHEMA["$defs"].get(self.type_name()?)?;
        Self(definition).keyword(name)
    }

    /// A keyword whose value is a number.
    pub fn number(self, name: &str) -> Option<f64> {
        self.keyword(name)?.as_f64()
    }

    /// A keyword whose value is a string. One that is not there is empty.
    pub fn text(self, name: &str) -> &'static str {
        self.keyword(name).and_then(Value::as_str).unwrap_or_default()
    }

    /// A keyword whose value is a list. One that is not there is empty.
    fn list(self, name: &str) -> &'static [Value] {
        self.keyword(name).and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    pub fn is_color(self) -> bool {
        self.text("format") == "color"
    }

    pub fn is_table(self) -> bool {
        self.text("type") == "object"
    }

    pub fn is_list_of_tables(self) -> bool {
        self.items().is_some_and(Self::is_table)
    }

    /// Whether it is a list of numbers that must not all be zero.
    pub fn is_direction(self) -> bool {
        self.text("format") == "direction"
    }

    /// The only values that the field takes. The list is empty if it takes any.
    pub fn choices(self) -> &'static [Value] {
        self.list("enum")
    }

    /// The keys that a table must have.
    pub fn required(self) -> impl Iterator<Item = &'static str> {
        self.list("required").iter().filter_map(Value::as_str)
    }

    /// The forms that the field can take, as a colour can be a list, a number or a string. Most have only one.
    pub fn forms(self) -> impl Iterator<Item = Self> + Clone {
        let alternatives = self.list("anyOf");
        let forms = if alternatives.is_empty() { std::slice::from_ref(self.0) } else { alternatives };
        forms.iter().map(Self)
    }

    /// The field of a list's items.
    pub fn items(self) -> Option<Self> {
        self.forms().find_map(|form| form.keyword("items")).map(Self)
    }

    /// A table's keys with their fields, in the order of their declaration.
    pub fn keys(self) -> impl Iterator<Item = (&'static str, Self)> + Clone {
        let properties = self.keyword("properties").and_then(Value::as_object);
        properties.into_iter().flatten().map(|(name, field)| (name.as_str(), Self(field)))
    }

    /// The field of a table's key, or of a list's item if `step` is a number.
    pub fn child(self, step: &str) -> Option<Self> {
        if let Some(field) = self.forms().find_map(|form| form.table_key(step)) {
            return Some(field);
        }
        if index(step).is_some() { self.items() } else { None }
    }

    /// The field of a key that a table declares, or of any key if the user names them, as with materials.
    fn table_key(self, name: &str) -> Option<Self> {
        let declared = self.keyword("properties").and_then(|keys| keys.get(name));
        declared.map(Self).or_else(|| self.members())
    }

    /// The field of every member of a table whose keys the user names.
    pub fn members(self) -> Option<Self> {
        // A table that takes no keys but its own has `false` here, in place of a schema.
        self.keyword("additionalProperties").filter(|field| field.is_object()).map(Self)
    }

    /// What the field takes, in words, such as "a number from 0 to 1".
    pub fn expected(self) -> String {
        if self.is_color() {
            return "a colour".into();
        }
        let forms: Vec<String> = self.forms().map(Self::form_in_words).collect();
        forms.join(" or ")
    }

    /// What this one form of a key takes, as a phrase for a message, such as "a whole number from 0 to 64".
    fn form_in_words(self) -> String {
        // If it takes only certain values, list them.
        if !self.choices().is_empty() {
            let choices: Vec<String> = self.choices().iter().map(|choice| format!("`{}`", word(choice))).collect();
            return choices.join(", ");
        }
        match self.text("type") {
            "number" => format!("a number{}", self.range_in_words()),
            "integer" => format!("a whole number{}", self.range_in_words()),
            "boolean" => "true or false".into(),
            "string" => "a string".into(),
            "array" => self.list_in_words(),
            _ => "a table".into(),
        }
    }

    /// The limits of a number as the end of a phrase, such as " from 0 to 1", with a space before it. It is empty if
    /// the number has no lower limit.
    fn range_in_words(self) -> String {
        match (self.number("minimum"), self.number("maximum"), self.number("exclusiveMinimum")) {
            (Some(least), Some(most), _) => format!(" from {least} to {most}"),
            (Some(least), None, _) => format!(" from {least} up"),
            (None, _, Some(limit)) => format!(" above {limit}"),
            (None, _, None) => String::new(),
        }
    }

    /// A phrase for a form that is a list. It gives the length if that is limited, as in "3 numbers".
    fn list_in_words(self) -> String {
        let length = match (self.number("minItems"), self.number("maxItems")) {
            (Some(least), Some(most)) if least == most => least,
            (Some(least), Some(most)) => return format!("a list of {least} to {most}"),
            (None, Some(most)) => return format!("a list of up to {most}"),
            (_, None) => return "a list".into(),
        };

        // The length is fixed. Numbers and strings are named, and other items are not.
        match self.items().map(|items| items.text("type")) {
            Some(kind @ ("number" | "string")) => format!("{length} {kind}s"),
            _ => format!("a list of {length}"),
        }
    }
}
