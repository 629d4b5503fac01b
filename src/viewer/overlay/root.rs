//! The overlay as a whole.
//!
//! It is the widgets and the markers that are drawn over the picture.

use super::gallery::Gallery;
use super::panel::Panel;
use super::pass::{Moment, Pass};
use super::{dialogs, divider, inspector, markers, messages, timeline};
use crate::viewer::state::State;
use crate::window::{App, Window, theme};
use egui::Ui;

/// The little that the overlay itself remembers from frame to frame.
#[derive(Default)]
pub(in crate::viewer) struct Overlay {
    panel: Panel,
    gallery: Gallery,
}

impl Overlay {
    /// Draws the overlay, and does what the user asks of it.
    pub fn show(&mut self, state: &mut State, window: &mut Window, ui: &mut Ui) {
        theme::apply(ui);
        // Only egui can reach the clipboard, so a command leaves its text here to be copied.
        if let Some(text) = state.interface.to_copy.take() {
            ui.ctx().copy_text(text);
        }

        // The lab has the whole window to itself.
        if let Some(lab) = &mut state.lab {
            lab.overlay(window, ui);
            if lab.is_closed() {
                state.lab = None;
            }
            return;
        }

        // Most parts are shown only if the overlay is visible and the scene can be drawn. Messages and dialogs always
        // are.
        let mut pass = Pass::new(state, window);
        if pass.state.interface.is_visible
            && let Some(moment) = Moment::of(&mut pass.state.workspace)
        {
            self.panel.show(&mut pass, ui, &moment);
            timeline::show(&mut pass, ui);
            markers::show(&mut pass, ui, &moment);
            divider::show(&mut pass, ui);
            inspector::show(&mut pass, ui);
        }
        messages::show(&mut pass, ui);
        dialogs::show(&mut pass, ui, &mut self.gallery);
        pass.finish(ui);
    }
}
