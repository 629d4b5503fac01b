//! The widget for one key, which is chosen by what the schema says of it.
//!
//! The *schema* is the JSON Schema of the scene file, and a [`Field`] is its entry for one key, with keywords such as
//! `type` and `minimum`. A key that takes several kinds of value has a *form* for each. Sizes are in egui's points.

use super::widgets::{CONTROL_WIDTH, MENU_HEIGHT, TEXT_WIDTH};
use crate::color::{Color, Gamma};
use crate::limits;
use crate::scene_file::Field;
use crate::scene_file::value::{short, word};
use egui::{DragValue, Response, Slider, Ui};
use serde::Deserialize;
use serde_json::{Value, json};
use std::ops::RangeInclusive;

/// A slider whose range reaches past this is logarithmic.
const WIDE_RANGE: f64 = 200.0;
/// The least value of a number that must be above 0.
const SMALLEST_POSITIVE: f64 = 1e-9;
/// Dragging by one point changes a length by this fraction of its size.
const LENGTH_SPEED: f64 = 0.005;
/// Dragging by one point changes an angle or an exponent by this much.
const ANGLE_SPEED: f64 = 0.5;
/// Dragging by one point changes a whole number by this much.
const COUNT_SPEED: f64 = 0.05;
/// A menu for a key that takes words or a number, as the gamma does, offers this number.
const USUAL_GAMMA: f64 = 2.2;

/// The widget for one key, or for one item of a list.
pub(super) struct Control {
    pub field: Field,
    /// The key in full. It lets a test, or a screen reader, find the widget.
    pub name: String,
    /// The scene's gamma, by which a linear colour is shown.
    pub gamma: Gamma,
    /// About how large the value is likely to be, which sets how fast dragging changes it.
    pub scale: f64,
}

impl Control {
    /// Shows a value. Returns the new one, if the user has just changed it. A table or a null gets no widget.
    pub fn show(&self, ui: &mut Ui, value: &Value) -> Option<Value> {
        if self.field.is_color() {
            return self.color(ui, value);
        }
        if self.field.forms().any(|form| !form.choices().is_empty()) {
            return self.menu(ui, value);
        }
        match value {
            Value::Bool(is_on) => self.switch(ui, *is_on).map(Value::from),
            Value::Number(number) => self.number(ui, number.as_f64()?),
            Value::String(text) => self.text(ui, text),
            Value::Array(items) => self.list(ui, items),
            _ => None,
        }
    }

    /// Shows a checkbox. Returns its new state, if the user has just changed it.
    pub fn switch(&self, ui: &mut Ui, mut is_on: bool) -> Option<bool> {
        let response = ui.checkbox(&mut is_on, "");
        self.has_changed(response).then_some(is_on)
    }

    /// The value that a key gets when it is switched on. It is grey for a colour, and the first of any choices.
    /// Otherwise it is a plain value of the type that the first form has.
    pub fn starting_value(&self) -> Value {
        let form = self.field.forms().next().unwrap_or(self.field);
        if self.field.is_color() {
            return "#808080".into();
        }
        if let Some(first_choice) = form.choices().first() {
            return first_choice.clone();
        }

        let length = form.number("minItems").unwrap_or(1.0) as usize;
        let holds_strings = form.items().is_some_and(|items| items.text("type") == "string");
        match form.text("type") {
            "object" => json!({}),
            "string" => json!(""),
            "integer" => json!(form.number("minimum").unwrap_or(1.0) as i64),
            "array" if holds_strings => json!(vec![""; length]),
            // Four numbers are the sides of a window, and three are a point or a direction.
            "array" if length == 4 => json!([-1.0, -1.0, 1.0, 1.0].map(|side| short(side * self.scale))),
            "array" => json!([0, 0, 1]),
            // Any other number starts at half its maximum, or with none at the size of the scene.
            _ => json!(form.number("maximum").map_or(short(self.scale), |most| most / 2.0)),
        }
    }

    /// Gives a widget its name, and says whether the user has just changed it.
    fn has_changed(&self, response: Response) -> bool {
        response.accessible_name(&self.name).changed()
    }

    /// Shows a button that opens a colour picker. Returns the new colour as `#rrggbb`, if the user has just changed it.
    /// A value that is not a colour gets no button.
    fn color(&self, ui: &mut Ui, value: &Value) -> Option<Value> {
        let mut rgb = Color::deserialize(value).ok()?.bytes(self.gamma);
        let response = ui.color_edit_button_srgb(&mut rgb);
        let [r, g, b] = rgb;
        self.has_changed(response).then(|| format!("#{r:02x}{g:02x}{b:02x}").into())
    }

    /// Shows a menu of the values that the schema allows. Returns the one that is chosen, if it is another than
    /// `value`.
    fn menu(&self, ui: &mut Ui, value: &Value) -> Option<Value> {
        let mut choices: Vec<Value> = self.field.forms().flat_map(Field::choices).cloned().collect();
        if self.field.forms().any(|form| form.text("type") == "number") {
            choices.push(USUAL_GAMMA.into());
        }

        let mut chosen = value;
        let menu = egui::ComboBox::from_id_salt("choice").selected_text(word(value));
        let shown = menu.width(CONTROL_WIDTH).height(MENU_HEIGHT).show_ui(ui, |ui| {
            for choice in &choices {
                ui.selectable_value(&mut chosen, choice, word(choice));
            }
        });
        shown.response.accessible_name(&self.name);
        (chosen != value).then(|| chosen.clone())
    }

    /// Shows a field of text, and returns the new text once the user leaves the field. A path makes sense only when it
    /// is finished, so until then what is typed is kept in egui's memory.
    fn text(&self, ui: &mut Ui, text: &str) -> Option<Value> {
        let id = ui.scope_id();
        let mut typed = ui.data_mut(|data| data.get_temp::<String>(id)).unwrap_or_else(|| text.to_owned());
        let field = egui::TextEdit::singleline(&mut typed).desired_width(TEXT_WIDTH);
        let response = ui.add(field).accessible_name(&self.name);
        if response.has_focus() {
            ui.data_mut(|data| data.insert_temp(id, typed.clone()));
        } else {
            ui.data_mut(|data| data.remove::<String>(id));
        }
        (response.lost_focus() && typed != text).then(|| typed.into())
    }

    /// Shows the items of a list, and returns the new list if the user has just changed it. Numbers stand in one row.
    /// Anything else may take several.
    fn list(&self, ui: &mut Ui, items: &[Value]) -> Option<Value> {
        let item_field = self.field.items()?;
        let mut edited = items.to_vec();
        let add_items = |ui: &mut Ui| self.items(ui, item_field, &mut edited);
        if item_field.text("type") == "number" {
            ui.horizontal(add_items);
        } else {
            ui.horizontal_wrapped(add_items);
        }
        (edited != items).then(|| edited.into())
    }

    /// Shows a control for each item of a list, side by side, and edits them in place. `field` describes one item.
    fn items(&self, ui: &mut Ui, field: Field, items: &mut Vec<Value>) {
        // Numbers share the width of a menu. Colours are small squares.
        let number_width = (CONTROL_WIDTH / items.len() as f32 - 2.0).min(48.0);
        let spacing = ui.spacing_mut();
        spacing.item_spacing.x = 3.0;
        spacing.button_padding.x = 2.0;
        spacing.interact_size.x = if field.text("type") == "number" { number_width } else { 24.0 };

        // A point or a window is measured in the scene's units. A direction or a pair of factors is not.
        let holds_lengths = !self.field.is_direction() && items.len() >= 3;
        let scale = if holds_lengths { self.scale } else { 1.0 };
        for (index, item) in items.iter_mut().enumerate() {
            let control = Self { field, name: format!("{}.{index}", self.name), gamma: self.gamma, scale };
            if let Some(edited) = ui.push_id(index, |ui| control.show(ui, item)).inner {
                *item = edited;
            }
        }

        let has_fixed_length = self.field.forms().any(|form| form.number("minItems").is_some());
        if !has_fixed_length {
            self.length_buttons(ui, items);
        }
    }

    /// Shows the buttons that add an item to a list and take its last away. The only list that can have any length is
    /// the palette, so a new item is a colour: black for the first, and white for the rest.
    fn length_buttons(&self, ui: &mut Ui, items: &mut Vec<Value>) {
        if ui.button(" + ").accessible_name(format!("{} more", self.name)).clicked() {
            items.push(if items.is_empty() { "#000000" } else { "#ffffff" }.into());
        }
        if !items.is_empty() && ui.button(" − ").clicked() {
            items.pop();
        }
    }

    /// Shows a number, and returns the new one if the user has just changed it. A number with both ends to its range
    /// gets a slider. Any other is dragged where it stands.
    fn number(&self, ui: &mut Ui, mut number: f64) -> Option<Value> {
        let must_be_positive = self.field.number("exclusiveMinimum").is_some();
        let least = if must_be_positive { Some(SMALLEST_POSITIVE) } else { self.field.number("minimum") };
        let response = match (least, self.field.number("maximum")) {
            (Some(least), Some(most)) => ui.add(self.slider(&mut number, least..=most)),
            _ => ui.add(self.drag_value(&mut number, least.unwrap_or(-limits::MAX_COORDINATE))),
        };
        if !self.has_changed(response) {
            return None;
        }
        Some(if self.is_whole() { json!(number.round() as i64) } else { json!(number) })
    }

    fn is_whole(&self) -> bool {
        self.field.text("type") == "integer"
    }

    /// A slider over a range. A wide range is logarithmic, and if it starts at 0, the next value is 1. Only what the
    /// user sets is kept within the range, so that showing a value never changes it.
    fn slider<'a>(&self, number: &'a mut f64, range: RangeInclusive<f64>) -> Slider<'a> {
        let is_wide = *range.start() >= 0.0 && *range.end() > WIDE_RANGE;
        let slider = Slider::new(number, range)
            .logarithmic(is_wide)
            .smallest_positive(1.0)
            .clamping(egui::SliderClamping::Edits);
        if self.is_whole() { slider.integer() } else { slider.max_decimals(2) }
    }

    /// A number that is changed by dragging, at a speed that suits what it is: a count, an angle or a length.
    fn drag_value<'a>(&self, number: &'a mut f64, least: f64) -> DragValue<'a> {
        // A length changes faster as it grows past the scene's size, up to four times that.
        let is_length = !self.name.ends_with("rotate") && !self.name.ends_with("exponent");
        let size = number.abs().clamp(self.scale, 4.0 * self.scale);
        let speed = if is_length { LENGTH_SPEED * size } else { ANGLE_SPEED };

        // The digits that are shown reach down to a hundredth of the scene's size. For a size of 10ⁿ, that is 2 − n
        // decimals.
        let decimals = (2.0 - self.scale.log10().floor()).clamp(0.0, 12.0) as usize;

        let value = DragValue::new(number).range(least..=limits::MAX_COORDINATE).clamp_existing_to_range(false);
        if self.is_whole() {
            value.speed(COUNT_SPEED).fixed_decimals(0)
        } else {
            value.speed(speed).max_decimals(decimals)
        }
    }
}
