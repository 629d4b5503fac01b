//! A form for one table of the scene, made from the schema. A key that is declared in a struct appears here.
//!
//! This is the one part of the viewer that sees a table as JSON values, since it must treat every key alike. What it
//! hands back is the table's struct, checked as if it had been read from a file.
//!
//! A *table* is a part of the scene file such as `[camera]`. The *schema* is the file's JSON Schema, a [`Field`] is its
//! entry for one key, and a [`Key`] is the path to a value, such as `light.0.color`.

use super::control::Control;
use super::pass::{Moment, Pass};
use super::widgets::row;
use crate::color::Gamma;
use crate::scene::{Checked, Key};
use crate::scene_file::{Change, Field, table};
use crate::viewer::history::Gesture;
use egui::{Color32, Id, Ui};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The keys that no form shows. Animation is left to the file.
const LEFT_TO_THE_FILE: [&str; 2] = ["keyframes", "interpolation"];
/// The background of a table within a table.
const INNER_BACKGROUND: Color32 = Color32::from_rgb(0x1d, 0x20, 0x27);

/// A table as the user has just changed it.
pub(super) struct Edited<T> {
    pub table: T,
    /// Whether the change was a click or part of a drag, which decides what one undo takes back.
    pub gesture: Gesture,
}

/// The form for one table, whose struct is `T`.
pub(super) struct Form<'a, T> {
    /// Where the table is in the scene.
    key: Key,
    table: &'a T,
    /// What is shown in its place, if that is not the table itself.
    shown: Option<&'a T>,
    /// What is shown for the keys that are left out and have no fixed default.
    implied: Value,
}

impl<'a, T: Serialize + DeserializeOwned + Default> Form<'a, T> {
    pub fn new(key: Key, table: &'a T) -> Self {
        Self { key, table, shown: None, implied: Value::Null }
    }

    /// Shows another table's values. Those that the user changes are still changed in this one.
    pub fn showing(self, shown: &'a T) -> Self {
        Self { shown: Some(shown), ..self }
    }

    /// Gives a value to show for a key that is left out, and whose default depends on other keys.
    pub fn implying(mut self, name: &str, value: impl Serialize) -> Self {
        self.implied[name] = serde_json::json!(value);
        self
    }

    /// Shows a row for each key that `is_wanted` picks. Returns the table if the user has just changed it. A change
    /// that the table does not allow is reported, and nothing is returned.
    pub fn show(
        self,
        pass: &mut Pass,
        ui: &mut Ui,
        moment: &Moment,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Option<Edited<T>> {
        // Show the rows, and gather what the user changes in them. `values_of` turns a table's struct into JSON values,
        // and `Field::at` finds the table's entry in the schema.
        let scene = pass.scene();
        let shown = scene.values_of(&self.key, self.shown.unwrap_or(self.table));
        let mut rows =
            Rows { gamma: scene.world.options.gamma, scale: moment.flat.framing.scale(), changes: Vec::new() };
        for (name, field) in keys_of(Field::at(&self.key)?) {
            if is_wanted(name) {
                rows.show(ui, self.key.and(name), field, &shown[name], &self.implied[name]);
            }
        }

        // With no change there is nothing to return. Otherwise make the changes to the table's own values. If the
        // result is not valid, `refusal` makes the fault into an error for the user.
        let gesture = gesture_of(rows.changes.last()?);
        match changed_table(scene.values_of(&self.key, self.table), rows.changes, &self.key) {
            Ok(table) => Some(Edited { table, gesture }),
            Err(fault) => {
                pass.report(scene.refusal(fault));
                None
            }
        }
    }
}

/// The keys of a table that a form can show, in the order of their declaration.
fn keys_of(table: Field) -> impl Iterator<Item = (&'static str, Field)> {
    table.keys().filter(|(name, _)| !LEFT_TO_THE_FILE.contains(name))
}

/// Makes some changes to the `values` of the table at `key`, and reads the result as its struct. The key of a change
/// starts at the top of the scene, so the steps that lead to the table are skipped.
fn changed_table<T: DeserializeOwned>(mut values: Value, changes: Vec<Change>, key: &Key) -> Checked<T> {
    for change in changes {
        change.apply(&mut values, key.steps.len())?;
    }
    table::read(&values, key)
}

/// How a change was made, judged by its value. Numbers, lists and colours, which are strings that start with `#`, are
/// dragged. Anything else is chosen.
fn gesture_of(change: &Change) -> Gesture {
    match &change.value {
        None | Some(Value::Bool(_)) => Gesture::Choice,
        Some(Value::String(text)) if !text.starts_with('#') => Gesture::Choice,
        Some(_) => Gesture::Drag(Id::unique(&change.key)),
    }
}

/// Draws the rows of a form, and gathers what the user changes in them.
struct Rows {
    /// The scene's gamma, by which a linear colour is shown.
    gamma: Gamma,
    /// About the size of the scene.
    scale: f64,
    changes: Vec<Change>,
}

impl Rows {
    /// Shows the row of one key, and under it the rows of its own keys if it is a table. Null is a value that is not
    /// there. The row shows the first that there is of the `given` value, the `implied` one and the schema's default.
    fn show(&mut self, ui: &mut Ui, key: Key, field: Field, given: &Value, implied: &Value) {
        let default = field.keyword("default").unwrap_or(&Value::Null);
        let value = [given, implied, default].into_iter().find(|value| !value.is_null());
        let control = Control { field, name: key.to_string(), gamma: self.gamma, scale: self.scale };

        row(ui, &label_of(&key), |ui, label| {
            let description = field.text("description").replace('\n', " ");
            let label = label.on_hover_text(format!("{description}\n\n{key}. A right click resets it."));
            if label.secondary_clicked() {
                self.change(&key, None);
            } else if let Some(value) = value
                && field.text("type") != "object"
            {
                if let Some(edited) = ui.push_id(&key, |ui| control.show(ui, value)).inner {
                    self.change(&key, Some(edited));
                }
            } else if let Some(is_on) = control.switch(ui, value.is_some()) {
                // A table, or a key that has no value at all, is switched on and off.
                self.change(&key, is_on.then(|| control.starting_value()));
            }
        });

        // A table that is switched on has its keys below it, on a background of their own.
        if given.is_object() {
            egui::Frame::new().fill(INNER_BACKGROUND).corner_radius(4).show(ui, |ui| {
                for (name, inner_field) in keys_of(field) {
                    self.show(ui, key.and(name), inner_field, &given[name], &Value::Null);
                }
            });
        }
    }

    fn change(&mut self, key: &Key, value: Option<Value>) {
        self.changes.push(Change { key: key.clone(), value });
    }
}

/// The last step of a key as a label: `line_width` is "Line width".
fn label_of(key: &Key) -> String {
    let mut label = key.steps[key.steps.len() - 1].replace('_', " ");
    label[..1].make_ascii_uppercase();
    label
}
