//! The strip at the bottom of the window: progress, errors, warnings and hints; and the timeline.

use super::{Pass, anchored};
use crate::viewer::commands::Command;
use crate::viewer::opening::short_name;
use crate::viewer::tools::Tool;
use crate::window::theme::{self, ACCENT, ALARM};
use egui::{Align2, Ui};

/// The decimals that give a length five significant digits.
pub(super) fn decimals(length: f64) -> usize {
    if length > 0.0 { (4.0 - length.log10().floor()).clamp(0.0, 16.0) as usize } else { 0 }
}

impl Pass<'_> {
    fn hint(&self) -> Option<String> {
        let tools = &self.viewer.tools;
        match (tools.tool, &tools.measured[..]) {
            (Tool::Inspect, _) if tools.is_waiting() => {
                Some("The pixel's story will follow once the picture is finished".into())
            }
            (Tool::Inspect, _) if tools.inspection.is_none() => {
                Some("Click a pixel to read its story. Esc ends this".into())
            }
            (Tool::Measure, &[a, b]) => {
                let (distance, [x, y, z]) = (a.distance(b), (b - a).abs().to_array());
                Some(format!(
                    "Distance {distance:.0$}  ·  along x, y, z: {x:.0$}, {y:.0$}, {z:.0$}",
                    decimals(distance)
                ))
            }
            (Tool::Measure, _) => Some("Click two points to measure between them. Esc ends this".into()),
            _ => None,
        }
    }

    /// Errors are shown even when the rest of the overlay is hidden.
    pub(super) fn messages(&mut self, ui: &Ui) {
        let (hint, now, opener, state) =
            (self.hint(), self.window.elapsed(), &self.viewer.opener, &mut self.viewer.overlay);
        state.news.take_if(|news| news.1 <= now);
        let warnings = if state.visible && !state.warnings_dismissed { self.scene.warnings() } else { &[] };
        let errors: Vec<_> = [&opener.error, &state.drawing_error].into_iter().flatten().collect();
        let loading =
            opener.loading.as_ref().filter(|loading| now > loading.since + std::time::Duration::from_millis(150));
        if opener.loading.is_some() {
            ui.ctx().request_repaint_after_secs(0.1);
        }
        if loading.is_none() && errors.is_empty() && warnings.is_empty() && hint.is_none() && state.news.is_none() {
            return;
        }
        let (screen, above) =
            (ui.ctx().content_rect(), if state.visible && self.scene.duration() > 0.0 { 60.0 } else { 10.0 });
        let area = egui::Area::new(egui::Id::unique("messages"))
            .anchor(Align2::CENTER_BOTTOM, [0.0, -above])
            .order(egui::Order::Foreground)
            .fade_in(false);
        let contents = |ui: &mut Ui| {
            ui.set_max_width((screen.width() - 42.0).clamp(100.0, 640.0));
            if let Some(loading) = loading {
                ui.label(format!("Opening {}", short_name(&opener.path)));
                ui.add(
                    egui::ProgressBar::new(loading.job.progress.fraction()).desired_width(260.0).desired_height(6.0),
                );
            }
            for error in errors.iter() {
                ui.colored_label(ALARM, error.to_string());
            }
            for warning in warnings.iter().take(4) {
                ui.colored_label(ACCENT, warning);
            }
            if let Some(hint) = hint {
                ui.label(hint);
            }
            if let Some((news, until)) = &state.news {
                ui.colored_label(
                    if news.is_ok() { theme::INK } else { ALARM },
                    news.clone().unwrap_or_else(|error| error.to_string()),
                );
                ui.ctx().request_repaint_after(*until - now);
            }
            let more = warnings
                .len()
                .checked_sub(4)
                .filter(|&more| more > 0)
                .map(|more| format!(" (`rasterlab info` lists {more} more)"))
                .unwrap_or_default();
            (!warnings.is_empty() || opener.error.is_some()) && ui.small_button(format!("Dismiss{more}")).clicked()
        };
        if area.show(ui.ctx(), |ui| theme::card().show(ui, contents).inner).inner {
            (self.viewer.overlay.warnings_dismissed, self.viewer.opener.error) = (true, None);
        }
    }

    pub(super) fn timeline(&mut self, ui: &Ui) {
        let (duration, mut time) = (self.scene.duration(), self.viewer.workspace.time);
        if duration <= 0.0 || self.viewer.workspace.outside.is_some() {
            return;
        }
        let width = (ui.ctx().content_rect().width() - 760.0).clamp(110.0, 360.0);
        anchored(ui, "timeline", Align2::CENTER_BOTTOM, |ui| {
            ui.horizontal(|ui| {
                let label = if self.viewer.playing.is_some() { "Pause" } else { "Play" };
                self.commands.extend(
                    ui.add_sized([56.0, 21.0], egui::Button::new(label)).clicked().then_some(Command::PlayOrPause),
                );
                ui.spacing_mut().slider_width = width;
                if ui
                    .add(
                        egui::Slider::new(&mut time, 0.0..=duration)
                            .show_value(false)
                            .clamping(egui::SliderClamping::Edits),
                    )
                    .accessible_name("time")
                    .changed()
                {
                    self.viewer.playing = None;
                    self.viewer.workspace.set_time(time);
                }
                ui.monospace(format!("{time:6.2} / {duration:.1} s"));
            });
        });
    }
}
