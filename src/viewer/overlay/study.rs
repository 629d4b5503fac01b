//! The panel's section for taking the picture apart.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows. A *comparison* shows the scene with other settings to the right of
//! a divider.

use super::options::{self, Group};
use super::pass::{Moment, Pass};
use super::widgets::{CONTROL_WIDTH, MENU_HEIGHT, TEXT_WIDTH, choose, row};
use crate::frame::Rgba;
use crate::inspect::outside::FATES;
use crate::viewer::command::Command;
use crate::viewer::comparison::Comparison;
use crate::viewer::tools::Tool;
use crate::window::theme;
use egui::{RichText, Ui};

const TOOLS: [(&str, Tool); 2] = [("Inspect a pixel", Tool::Inspect), ("Measure", Tool::Measure)];

/// The menu's entry for no comparison.
const NOTHING: &str = "nothing";
/// The comparisons that the menu offers, written as the user could type them.
const COMPARISONS: [&str; 10] = [
    NOTHING,
    "shading=flat",
    "shading=gouraud",
    "shading=phong",
    "engine=trace",
    "engine=raster",
    "affine=true",
    "samples=1",
    "visibility=painter",
    "gamma=none",
];

/// Shows the section: the tools, the options for study, the comparison and the outside view. `typed` is the text in the
/// field for a comparison of the user's own.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment, typed: &mut String) {
    if let Some(tool) = choose(ui, &TOOLS, Some(&pass.state.tools.tool)) {
        pass.request(Command::Use(tool));
    }
    options::show(pass, ui, moment, Group::Study);
    comparison(pass, ui, typed);
    outside_view(pass, ui);
}

/// Lets the user choose the settings for the right of the divider, and shows why they fail if they do.
fn comparison(pass: &mut Pass, ui: &mut Ui, typed: &mut String) {
    let current = pass.state.tools.comparison.as_ref().map_or(NOTHING, |comparison| &comparison.label).to_owned();

    // A comparison is chosen from the menu, or typed under it.
    let mut chosen = current.as_str();
    row(ui, "Compare with", |ui, _| {
        let menu = egui::ComboBox::from_id_salt("compare").selected_text(&current).truncate();
        let shown = menu.width(CONTROL_WIDTH).height(MENU_HEIGHT).show_ui(ui, |ui| {
            for label in COMPARISONS {
                ui.selectable_value(&mut chosen, label, label);
            }
        });
        shown.response.accessible_name("compare");
    });
    let field = egui::TextEdit::singleline(typed).hint_text("or any key=value").desired_width(TEXT_WIDTH);
    let field = row(ui, "", |ui, _| ui.add(field).accessible_name("compare by key"));
    if field.lost_focus() && !typed.is_empty() {
        chosen = typed;
    }

    // End the comparison, or start another if the choice has changed.
    if chosen == NOTHING {
        pass.state.tools.comparison = None;
    } else if chosen != current {
        match Comparison::new(chosen) {
            Ok(comparison) => pass.state.tools.comparison = Some(comparison),
            Err(error) => pass.report(error),
        }
    }
    if let Some(error) = pass.state.tools.comparison.as_ref().and_then(Comparison::error) {
        ui.colored_label(theme::ALARM, error.to_string());
    }
}

/// Shows the switch for looking at the camera from outside. While it is on, a slider turns the frustum into the
/// canonical cube, and a legend gives the colour of each fate that a triangle can meet.
fn outside_view(pass: &mut Pass, ui: &mut Ui) {
    let mut is_outside = pass.state.workspace.is_outside();
    let switch = row(ui, "From outside", |ui, _| ui.checkbox(&mut is_outside, "").accessible_name("outside"));
    if switch.changed() {
        pass.request(if is_outside { Command::LookFromOutside { morph: 0.0 } } else { Command::LookFromInside });
    }

    // `morph` runs from 0 for the frustum as it is to 1 for the cube. There is none unless the view is from outside.
    let Some(mut morph) = pass.state.workspace.morph() else { return };
    let slider = row(ui, "To the cube", |ui, _| ui.add(egui::Slider::new(&mut morph, 0.0..=1.0)));
    if slider.accessible_name("morph").changed() {
        pass.request(Command::LookFromOutside { morph });
    }

    // The legend's colours are lightened a little, so that they can be read on the dark card.
    ui.horizontal_wrapped(|ui| {
        for (fate, rgb) in FATES {
            let color = theme::color(Rgba::hex(rgb).lerp(Rgba::WHITE, 0.2));
            ui.label(RichText::new(fate).small().color(color));
        }
    });
}
