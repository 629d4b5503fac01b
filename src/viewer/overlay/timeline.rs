//! The controls of an animation, at the bottom of the window.
//!
//! The [`Pass`] lends the viewer's state, and takes the edits and commands that the user asks for. Sizes are in egui's
//! points.

use super::pass::Pass;
use super::widgets::{ROW_HEIGHT, anchored};
use crate::viewer::command::Command;
use egui::{Align2, Slider, SliderClamping, Ui};

/// The height that the timeline takes up, with its margins.
pub(super) const HEIGHT: f32 = 60.0;
/// The width that is kept from the slider, for the button and the time beside it and for the panel.
const RESERVED_WIDTH: f32 = 760.0;
const MIN_SLIDER_WIDTH: f32 = 110.0;
const MAX_SLIDER_WIDTH: f32 = 360.0;
/// The button is as wide with either of its labels, so that nothing moves when it is pressed.
const BUTTON_WIDTH: f32 = 56.0;

/// Shows the timeline at the bottom of the window, if the scene is animated. The outside view, which looks at the
/// camera from another place, is of one moment and has none.
pub(super) fn show(pass: &mut Pass, ui: &Ui) {
    let duration = pass.scene().duration();
    if duration <= 0.0 || pass.state.workspace.is_outside() {
        return;
    }
    let slider_width = (ui.ctx().content_rect().width() - RESERVED_WIDTH).clamp(MIN_SLIDER_WIDTH, MAX_SLIDER_WIDTH);
    anchored(ui, "timeline", Align2::CENTER_BOTTOM, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = slider_width;
            controls(pass, ui, duration);
        });
    });
}

/// Shows the button that plays or pauses, the slider and the time. Moving the slider pauses the animation. `duration`
/// is the animation's length in seconds.
fn controls(pass: &mut Pass, ui: &mut Ui, duration: f64) {
    let label = if pass.state.playing.is_some() { "Pause" } else { "Play" };
    if ui.add_sized([BUTTON_WIDTH, ROW_HEIGHT], egui::Button::new(label)).clicked() {
        pass.request(Command::PlayOrPause);
    }

    let mut time = pass.state.workspace.time();
    let slider = Slider::new(&mut time, 0.0..=duration).show_value(false).clamping(SliderClamping::Edits);
    if ui.add(slider).accessible_name("time").changed() {
        pass.state.playing = None;
        pass.state.workspace.set_time(time);
    }
    ui.monospace(format!("{time:6.2} / {duration:.1} s"));
}
