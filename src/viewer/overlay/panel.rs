//! The panel at the left: its title, the buttons that are always in sight, and the sections that fold.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. The [`Moment`] is
//! the scene and the camera that the picture shows. Sizes are in egui's points.

use super::options::{self, Group};
use super::pass::{Moment, Pass};
use super::widgets::{anchored, choose, scrolled};
use super::{camera, figures, lights, material, models, study, tree};
use crate::scene::options::{Shading, Wireframe};
use crate::viewer::command::Command;
use crate::viewer::folders::{Neighbor, short_name};
use crate::viewer::history::Direction;
use crate::viewer::interface::Dialog;
use egui::{Align, Align2, Layout, RichText, Ui, vec2};

const WIDTH: f32 = 256.0;
const FOLDED_WIDTH: f32 = 0.6 * WIDTH;
/// In a window that is narrower than this, the panel starts folded.
const NARROW_WINDOW: f32 = 2.4 * WIDTH;
const TITLE_HEIGHT: f32 = 24.0;
/// The height that the title, the figures and the margins take from the sections.
const FIXED_HEIGHT: f32 = 118.0;
/// The sections get at least this much, however low the window is.
const MIN_SECTIONS_HEIGHT: f32 = 40.0;

/// The first row of buttons, each with its label. They lead to a dialog or to the lab.
const PLACES: [(&str, Command); 4] = [
    ("Open", Command::Show(Dialog::Open)),
    ("Gallery", Command::Show(Dialog::Gallery)),
    ("Lab", Command::Lab),
    ("Help", Command::Show(Dialog::Help)),
];

/// The second row, which chooses how the scene is drawn.
const SHADINGS: [(&str, Command); 4] = [
    ("Flat", Command::Rasterize(Shading::Flat)),
    ("Gouraud", Command::Rasterize(Shading::Gouraud)),
    ("Phong", Command::Rasterize(Shading::Phong)),
    ("Traced", Command::Trace),
];

/// The third row, which chooses how edges are drawn.
const WIREFRAMES: [(&str, Wireframe); 4] =
    [("Solid", Wireframe::Off), ("Edges", Wireframe::Over), ("Wire", Wireframe::Only), ("Hidden", Wireframe::Hidden)];

/// The buttons of the section "File", in rows of two.
const FILE_BUTTONS: [[(&str, Command); 2]; 4] = [
    [("Undo", Command::Step(Direction::Undo)), ("Redo", Command::Step(Direction::Redo))],
    [("Screenshot", Command::Screenshot), ("Save scene", Command::Show(Dialog::Save))],
    [("Copy command", Command::CopyView), ("Full screen", Command::ToggleFullscreen)],
    [
        ("Previous file", Command::OpenNeighbor(Neighbor::Previous)),
        ("Next file", Command::OpenNeighbor(Neighbor::Next)),
    ],
];

#[derive(Default)]
pub(super) struct Panel {
    /// Whether the user has folded it. Until they choose, that follows the window's width.
    is_folded: Option<bool>,
    /// The text in the field for a comparison of the user's own.
    typed_comparison: String,
}

impl Panel {
    /// Shows the panel, or only its title if it is folded. The sections scroll, and the figures stay in sight below.
    pub fn show(&mut self, pass: &mut Pass, ui: &Ui, moment: &Moment) {
        let screen = ui.ctx().content_rect();
        let is_folded = self.is_folded.unwrap_or(screen.width() < NARROW_WINDOW);
        anchored(ui, "panel", Align2::LEFT_TOP, |ui| {
            ui.set_width(if is_folded { FOLDED_WIDTH } else { WIDTH });
            let title = short_name(pass.state.workspace.file());
            if title_bar(ui, &title, if is_folded { "Show" } else { "Fold" }) {
                self.is_folded = Some(!is_folded);
            }
            if is_folded {
                return;
            }

            let height = (screen.height() - FIXED_HEIGHT).max(MIN_SECTIONS_HEIGHT);
            scrolled(ui, height, |ui| {
                main_buttons(pass, ui);
                models::show(pass, ui, moment);
                self.sections(pass, ui, moment);
            });
            ui.separator();
            figures::show(pass.state, ui);
        });
    }

    /// Shows the headings that fold. A section's contents are worked out only while it is open.
    fn sections(&mut self, pass: &mut Pass, ui: &mut Ui, moment: &Moment) {
        section(ui, "Camera", |ui| camera::show(pass, ui, moment));
        section(ui, "Lights", |ui| lights::show(pass, ui, moment));
        section(ui, "Material", |ui| material::show(pass, ui, moment));
        section(ui, "Picture", |ui| options::show(pass, ui, moment, Group::Picture));
        section(ui, "Effects", |ui| options::show(pass, ui, moment, Group::Effects));
        section(ui, "Colour", |ui| options::show(pass, ui, moment, Group::Color));
        section(ui, "Objects", |ui| tree::show(pass, ui, moment));
        section(ui, "Study", |ui| study::show(pass, ui, moment, &mut self.typed_comparison));
        section(ui, "File", |ui| file_buttons(pass, ui));
    }
}

/// Shows a title with a small button at its right. Returns whether that is clicked.
fn title_bar(ui: &mut Ui, title: &str, button: &str) -> bool {
    // The button is laid out first, so that a long title is cut to fit beside it.
    let add_both = |ui: &mut Ui| {
        let is_clicked = ui.small_button(button).clicked();
        let title = egui::Label::new(RichText::new(title).heading()).truncate();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
        is_clicked
    };
    let size = vec2(ui.available_width(), TITLE_HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), add_both).inner
}

/// Shows a heading that folds. `add_contents` is called only while it is open.
fn section(ui: &mut Ui, title: &str, add_contents: impl FnOnce(&mut Ui)) {
    egui::CollapsingHeader::new(title).show_unindented(ui, add_contents);
}

/// Shows the three rows above the sections: the places to go, the ways of drawing, and the wireframe modes.
fn main_buttons(pass: &mut Pass, ui: &mut Ui) {
    if let Some(command) = choose(ui, &PLACES, None) {
        pass.request(command);
    }
    ui.separator();

    let scene = pass.scene();
    let options = &scene.world.options;
    if let Some(command) = choose(ui, &SHADINGS, Some(&Command::that_draws_with(options))) {
        pass.request(command);
    }
    if let Some(wireframe) = choose(ui, &WIREFRAMES, Some(&options.wireframe)) {
        pass.request(Command::SetWireframe(wireframe));
    }
    ui.separator();
}

/// Shows the section "File". Undo and redo are greyed when there is no step to take.
fn file_buttons(pass: &mut Pass, ui: &mut Ui) {
    for buttons in FILE_BUTTONS {
        ui.columns(buttons.len(), |columns| {
            for (ui, (label, command)) in columns.iter_mut().zip(buttons) {
                let is_enabled = match command {
                    Command::Step(direction) => pass.state.workspace.can_step(direction),
                    _ => true,
                };
                if ui.add_enabled(is_enabled, egui::Button::new(label)).clicked() {
                    pass.request(command);
                }
            }
        });
    }
    ui.checkbox(&mut pass.state.opener.keeps_camera, "Keep the camera from file to file");
}
