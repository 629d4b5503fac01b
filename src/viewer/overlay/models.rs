//! The panel's menus for what there is to choose in the scene's models, such as the animation that plays.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows.

use super::pass::{Moment, Pass};
use super::widgets::{CONTROL_WIDTH, MENU_HEIGHT, row};
use crate::viewer::choices::{Choice, Menu, menus};
use crate::viewer::command::Command;
use crate::viewer::history::Gesture;
use egui::Ui;

/// No more menus than this are shown. A scene of very many models would fill the panel.
const MAX_MENUS: usize = 24;

/// Shows a row for each menu. Most scenes have none, and then nothing is shown.
pub(super) fn show(pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
    let scene = pass.scene();
    let menus = menus(&scene.world, &moment.flat, pass.state.workspace.camera());
    let Some(first) = menus.first() else { return };
    let has_several_models = menus.iter().any(|menu| menu.object.is_some() && menu.object != first.object);

    let mut last_object = None;
    for (place, menu) in menus.iter().enumerate().take(MAX_MENUS) {
        // Among several models, each one's rows come under its place in the scene file.
        if has_several_models && menu.object.is_some() && menu.object != last_object {
            last_object = menu.object.clone();
            ui.weak(last_object.as_ref().map(ToString::to_string).unwrap_or_default());
        }

        let chosen = ui.push_id(place, |ui| row(ui, menu.choice.label(), |ui, _| control(ui, menu))).inner;
        if chosen == menu.chosen {
            continue;
        }
        match scene.world.model_objects().as_slice() {
            [only] if menu.choice == Choice::Entry && scene.is_bare_model() => {
                pass.request(Command::OpenEntry(only.repertoire.entries[chosen].clone()));
            }
            _ => pass.edit(menu.edit(&scene.world, chosen), Gesture::Choice),
        }
    }
    ui.separator();
}

/// Shows one menu, and returns the index of the item that is then chosen. The skeleton's two items are a check box.
fn control(ui: &mut Ui, menu: &Menu) -> usize {
    let name = format!("choose {}", menu.choice.label());
    if menu.choice == Choice::Skeleton {
        let mut is_shown = menu.chosen == 1;
        ui.checkbox(&mut is_shown, "").accessible_name(name);
        return usize::from(is_shown);
    }

    let mut chosen = menu.chosen;
    let list = egui::ComboBox::from_id_salt("menu").selected_text(&menu.items[chosen]).truncate();
    let response = list.width(CONTROL_WIDTH).height(MENU_HEIGHT).show_ui(ui, |ui| {
        for (index, item) in menu.items.iter().enumerate() {
            ui.selectable_value(&mut chosen, index, item);
        }
    });
    response.response.accessible_name(name);
    chosen
}
