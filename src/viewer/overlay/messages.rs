//! The card at the bottom of the window: progress, errors, warnings, hints and news.
//!
//! *News* is how the last command turned out, and goes away by itself. A *hint* says what to do with the tool that is
//! in use. Every time is on the window's clock, and sizes are in egui's points.

use super::pass::Pass;
use super::timeline;
use super::widgets::{CARD_SURROUND, MARGIN, decimals_for};
use crate::error::Error;
use crate::scene::conventions::{Unit, after_number};
use crate::viewer::folders::short_name;
use crate::viewer::interface::News;
use crate::viewer::opener::{Loading, Opener};
use crate::viewer::state::State;
use crate::viewer::tools::{Tool, Tools};
use crate::window::theme::{self, ACCENT, ALARM, INK};
use egui::{Align2, Ui};
use glam::DVec3;
use std::time::Duration;

/// A load gets a progress bar only once it has taken this long, so that a quick one does not flash.
const SLOW_LOAD: Duration = Duration::from_millis(150);
/// The seconds after which a load's progress is shown anew.
const PROGRESS_INTERVAL: f32 = 0.1;
/// The most warnings that are shown.
const MAX_WARNINGS: usize = 4;
const MIN_WIDTH: f32 = 100.0;
const MAX_WIDTH: f32 = 640.0;

/// Shows the card, if there is anything to say. Errors are shown even when the rest of the overlay is hidden.
pub(super) fn show(pass: &mut Pass, ui: &Ui) {
    // Drop news that has run out, and keep repainting during a load so that its bar appears and moves.
    let clock = pass.window.elapsed();
    pass.state.interface.news.take_if(|news| news.until <= clock);
    if pass.state.opener.loading.is_some() {
        ui.ctx().request_repaint_after_secs(PROGRESS_INTERVAL);
    }
    let messages = Messages::of(pass.state, clock);
    if messages.is_empty() {
        return;
    }

    // The card stands above the timeline, if there is one.
    let has_timeline = pass.state.interface.is_visible && pass.scene().duration() > 0.0;
    let lift = if has_timeline { timeline::HEIGHT } else { MARGIN };
    let area = egui::Area::new(egui::Id::unique("messages"))
        .anchor(Align2::CENTER_BOTTOM, [0.0, -lift])
        .order(egui::Order::Foreground)
        .fade_in(false);
    let add_contents = |ui: &mut Ui| {
        ui.set_max_width((ui.ctx().content_rect().width() - CARD_SURROUND).clamp(MIN_WIDTH, MAX_WIDTH));
        messages.show(ui, clock);
        messages.dismiss_button(ui)
    };
    let is_dismissed = area.show(ui.ctx(), |ui| theme::card().show(ui, add_contents).inner).inner;

    // The button puts away both the warnings and a failed load's error.
    if is_dismissed {
        pass.state.interface.are_warnings_dismissed = true;
        pass.state.opener.error = None;
    }
}

/// All that there is to say at one moment.
struct Messages<'a> {
    opener: &'a Opener,
    /// The load that is under way, once it has taken long enough to get a bar.
    slow_load: Option<&'a Loading>,
    /// Why the file would not open, and why the picture cannot be drawn.
    errors: Vec<&'a Error>,
    warnings: &'a [String],
    /// What the picture's engine leaves out of the scene. It cannot be dismissed, and goes when the engine does.
    omissions: Option<String>,
    hint: Option<String>,
    news: Option<&'a News>,
}

impl<'a> Messages<'a> {
    /// Gathers the messages. Hiding the overlay hides the warnings, but not the errors.
    fn of(state: &'a State, clock: Duration) -> Self {
        let State { opener, interface, .. } = state;
        let shows_warnings = interface.is_visible && !interface.are_warnings_dismissed;
        let omissions = state.picture.as_ref().and_then(|picture| picture.renderer.omissions());
        Self {
            opener,
            slow_load: opener.loading.as_ref().filter(|loading| clock > loading.since + SLOW_LOAD),
            errors: opener.error.iter().chain(&interface.drawing_error).collect(),
            warnings: if shows_warnings { state.workspace.scene().warnings() } else { &[] },
            omissions: if interface.is_visible { omissions } else { None },
            hint: hint(&state.tools, state.workspace.scene().world.unit()),
            news: interface.news.as_ref(),
        }
    }

    /// Whether there is nothing to say, so that no card is needed.
    fn is_empty(&self) -> bool {
        self.slow_load.is_none()
            && self.errors.is_empty()
            && self.warnings.is_empty()
            && self.omissions.is_none()
            && self.hint.is_none()
            && self.news.is_none()
    }

    /// Writes the messages one under the other, and asks for a repaint at the moment when the news runs out.
    fn show(&self, ui: &mut Ui, clock: Duration) {
        if let Some(loading) = self.slow_load {
            ui.label(format!("Opening {}", short_name(&self.opener.path)));
            ui.add(egui::ProgressBar::new(loading.job.progress.fraction()).desired_width(260.0).desired_height(6.0));
        }
        for error in &self.errors {
            ui.colored_label(ALARM, error.to_string());
        }
        for warning in self.warnings.iter().take(MAX_WARNINGS) {
            ui.colored_label(ACCENT, warning);
        }
        if let Some(omissions) = &self.omissions {
            ui.colored_label(ACCENT, omissions);
        }
        if let Some(hint) = &self.hint {
            ui.label(hint);
        }
        if let Some(news) = self.news {
            match &news.message {
                Ok(message) => ui.colored_label(INK, message),
                Err(error) => ui.colored_label(ALARM, error.to_string()),
            };
            ui.ctx().request_repaint_after(news.until - clock);
        }
    }

    /// Shows a button if there is anything that would not go away by itself. Returns whether it is clicked.
    fn dismiss_button(&self, ui: &mut Ui) -> bool {
        if self.warnings.is_empty() && self.opener.error.is_none() {
            return false;
        }
        let label = match self.warnings.len().saturating_sub(MAX_WARNINGS) {
            0 => "Dismiss".to_owned(),
            unshown => format!("Dismiss (`rasterlab info` lists {unshown} more)"),
        };
        ui.small_button(label).clicked()
    }
}

/// What to do next with the tool that is in use, or what it has found.
fn hint(tools: &Tools, unit: Option<Unit>) -> Option<String> {
    match tools.tool {
        Tool::Inspect if tools.is_waiting() => Some("The pixel will be inspected once the picture is finished".into()),
        Tool::Inspect if tools.inspection.is_none() => {
            Some("Click a pixel to see how it got its colour. Esc ends this".into())
        }
        Tool::Inspect | Tool::Select => None,
        Tool::Measure => match tools.measured[..] {
            [start, end] => Some(measurement_in_words(start, end, unit)),
            _ => Some("Click two points to measure between them. Esc ends this".into()),
        },
    }
}

/// A line that gives the distance between two points, and how far apart they are along each axis.
fn measurement_in_words(start: DVec3, end: DVec3, unit: Option<Unit>) -> String {
    let distance = start.distance(end);
    let [x, y, z] = (end - start).abs().to_array();
    let decimals = decimals_for(distance);
    let unit = after_number(unit);
    format!("Distance {distance:.decimals$}{unit}  ·  along x, y, z: {x:.decimals$}, {y:.decimals$}, {z:.decimals$}")
}
