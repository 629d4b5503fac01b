//! The dialogs, which cover the rest of the window until they are closed.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. Sizes are in egui's
//! points.

use super::browser;
use super::gallery::Gallery;
use super::pass::Pass;
use super::widgets::scrolled;
use crate::viewer::command::Command;
use crate::viewer::interface::Dialog;
use crate::viewer::keys;
use crate::window::theme;
use egui::{Color32, RichText, Ui, Vec2, vec2};

/// What a dialog's margins and title take from the window.
const SURROUND: Vec2 = vec2(50.0, 110.0);
/// A dialog's contents get at least this much, however small the window is.
const MIN_ROOM: Vec2 = vec2(200.0, 100.0);
const WIDTH: f32 = 480.0;
/// The gallery has room for five thumbnails in a row.
const GALLERY_WIDTH: f32 = 1010.0;

/// The heading at the top of a dialog.
fn title_of(dialog: Dialog) -> &'static str {
    match dialog {
        Dialog::Open => "Open a file",
        Dialog::Save => "Save as a scene",
        Dialog::Gallery => "Gallery",
        Dialog::Help => "Keys",
    }
}

/// Shows the dialog that is open, if one is.
pub(super) fn show(pass: &mut Pass, ui: &Ui, gallery: &mut Gallery) {
    let Some(dialog) = pass.state.interface.dialog else { return };
    let room = (ui.ctx().content_rect().size() - SURROUND).max(MIN_ROOM);
    let width = if dialog == Dialog::Gallery { GALLERY_WIDTH } else { WIDTH };

    // Show the title with a button that closes, and the contents under it, over a dimmed window.
    let modal = egui::Modal::new(egui::Id::unique(dialog))
        .frame(theme::card().inner_margin(14))
        .backdrop_color(Color32::from_black_alpha(120));
    let mut is_closed = false;
    let shown = modal.show(ui.ctx(), |ui| {
        ui.set_width(width.min(room.x));
        let (_, close) = egui::Sides::new().show(ui, |ui| ui.heading(title_of(dialog)), |ui| ui.button("Close"));
        is_closed = close.clicked();
        ui.separator();
        contents(pass, ui, dialog, room.y, gallery)
    });

    // The dialog ends with that button, with Escape or a click outside it, or with a command.
    let is_dismissed = is_closed || shown.should_close();
    let command = shown.inner;
    if is_dismissed || command.is_some() {
        pass.state.interface.dialog = None;
    }
    if let Some(command) = command {
        pass.request(command);
    }
}

/// Shows what is under a dialog's title. Returns the command that the user has ended the dialog with, if they have.
/// `height` is the most room that there is for it.
fn contents(pass: &mut Pass, ui: &mut Ui, dialog: Dialog, height: f32, gallery: &mut Gallery) -> Option<Command> {
    match dialog {
        Dialog::Open => browser::open(pass.state, ui, height).map(Command::Open),
        Dialog::Save => browser::save(pass.state, ui, height).map(Command::Save),
        Dialog::Gallery => scrolled(ui, height, |ui| gallery.show(ui, pass.window.waker())).map(Command::Open),
        Dialog::Help => {
            scrolled(ui, height, help);
            None
        }
    }
}

/// Lists the keys and gestures in two columns.
fn help(ui: &mut Ui) {
    let column_width = (ui.available_width() - 30.0) / 2.0;
    egui::Grid::new("keys").spacing([24.0, 3.0]).max_col_width(column_width).show(ui, |ui| {
        for (keys, action) in keys::HELP {
            ui.label(RichText::new(keys).color(theme::ACCENT));
            ui.label(action);
            ui.end_row();
        }
    });
    ui.separator();
    ui.weak("Drop a file on the window to open it. Saving a scene, or anything that it uses, reloads it.");
}
