//! The widgets beside the board, which choose a method, set the knobs and move between steps.
//!
//! A *method* is one of the algorithms that a topic compares, and a *knob* is a number that it takes. The *board* is
//! the grid on which its steps are drawn. The [`Player`] holds all of these, and knows which step is shown.

use super::player::Player;
use crate::window::theme;
use egui::{RichText, Slider, Ui, vec2};
use std::time::Duration;

/// A slider leaves this much room for its value and its name. This and the sizes below are in points.
const KNOB_LABEL_WIDTH: f32 = 180.0;
const MIN_SLIDER_WIDTH: f32 = 40.0;
const SENTENCE_SIZE: f32 = 16.0;
/// The sentence always has this much room, so that the table does not jump from step to step.
const SENTENCE_HEIGHT: f32 = 84.0;

/// Shows the topic's title, and the file that holds its algorithms.
pub(super) fn heading(ui: &mut Ui, player: &Player) {
    let topic = player.topic();
    ui.heading(topic.title);
    ui.label(RichText::new(format!("src/{}", topic.source)).monospace().weak());
}

/// Shows a button for each method and a slider for each knob. They change a copy of the inputs, and the lesson is made
/// again only if that then differs.
pub(super) fn methods_and_knobs(ui: &mut Ui, player: &mut Player) {
    let topic = player.topic();
    let mut inputs = player.inputs().clone();

    ui.horizontal_wrapped(|ui| {
        for (index, &name) in topic.methods.iter().enumerate() {
            ui.selectable_value(&mut inputs.method, index, name);
        }
    });

    for (knob, value) in topic.knobs.iter().zip(&mut inputs.knobs) {
        ui.spacing_mut().slider_width = (ui.available_width() - KNOB_LABEL_WIDTH).max(MIN_SLIDER_WIDTH);
        ui.horizontal(|ui| {
            let slider = Slider::new(value, knob.min..=knob.max).step_by(knob.step);
            ui.add(slider).accessible_name(knob.name);
            // The space keeps this label's name apart from the slider's.
            ui.weak(format!("{} ", knob.name));
        });
    }

    if inputs != *player.inputs() {
        player.set_inputs(inputs);
    }
}

/// A button that moves between steps.
#[derive(Clone, Copy)]
enum StepButton {
    First,
    Back,
    PlayOrPause,
    Next,
    Last,
}

impl StepButton {
    const ALL: [Self; 5] = [Self::First, Self::Back, Self::PlayOrPause, Self::Next, Self::Last];

    /// The text on the button. One button both plays and pauses, and is named for what a click would do.
    fn label(self, player: &Player) -> &'static str {
        match self {
            Self::First => "First",
            Self::Back => "Back",
            Self::PlayOrPause if player.next_step_due().is_some() => "Pause",
            Self::PlayOrPause => "Play",
            Self::Next => "Next",
            Self::Last => "Last",
        }
    }
}

/// Shows the row of buttons that move between steps. `now` is the window's clock.
pub(super) fn step_buttons(ui: &mut Ui, player: &mut Player, now: Duration) {
    let labels = StepButton::ALL.map(|button| button.label(player));

    // `segments` shows a row of equal buttons, and returns the index of one that is clicked. None is shown as selected.
    let Some(clicked) = theme::segments(ui, &labels, None) else { return };
    match StepButton::ALL[clicked] {
        StepButton::First => player.go_to(0),
        StepButton::Back => player.step_back(),
        StepButton::PlayOrPause => player.play_or_pause(now),
        StepButton::Next => player.step_forward(),
        StepButton::Last => player.go_to_last(),
    }
}

/// Shows which step this is, and the sentence that explains it.
pub(super) fn explanation(ui: &mut Ui, player: &Player) {
    let count = format!("Step {} of {}", player.position() + 1, player.lesson().steps.len());
    ui.label(RichText::new(count).color(theme::ACCENT));
    ui.allocate_ui(vec2(ui.available_width(), SENTENCE_HEIGHT), |ui| {
        ui.set_min_height(SENTENCE_HEIGHT);
        ui.label(RichText::new(&player.step().sentence).size(SENTENCE_SIZE));
    });
}
