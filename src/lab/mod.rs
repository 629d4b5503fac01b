//! The algorithm lab: drag an algorithm's inputs, and step through what it does.
//!
//! A topic is one file in [`topics`]. It runs the product's own code and turns the steps into a [`lesson`]; all
//! else is here and in [`board`], and is the same for every topic.

mod board;
mod lesson;
mod topics;

#[cfg(test)]
mod tests;

pub(crate) use topics::TOPICS;

use crate::error::{Error, Result};
use crate::frame::{Frame, Rgba};
use crate::suggest::did_you_mean;
use crate::window::{App, Headless, Special, Window, theme};
use egui::{RichText, Sense, Ui, vec2};
use glam::DVec2;
use lesson::{BOARD, Inputs, Lesson};
use std::path::PathBuf;
use std::time::Duration;

pub(crate) struct Lab {
    topic: usize,
    inputs: Inputs,
    lesson: Lesson,
    step: usize,
    /// When the next step is due, while it plays.
    playing: Option<Duration>,
    /// The board as it was last drawn, with its step and size.
    board: Option<(egui::TextureHandle, usize, egui::Vec2)>,
    /// The step that the table last scrolled to.
    scrolled: Option<usize>,
    folder: PathBuf,
    news: Option<Result<PathBuf>>,
    /// It was opened from the viewer, and can go back there.
    in_viewer: bool,
    closed: bool,
    /// It is being drawn for a picture, which needs no buttons.
    bare: bool,
}

/// Which of some names is meant, whatever its case and punctuation.
fn position<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str, what: &str) -> Result<usize> {
    let plain = |name: &str| name.replace('é', "e").replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    names.clone().position(|name| plain(name) == plain(wanted)).ok_or_else(|| {
        Error::new(format!(
            "there is no {what} `{wanted}`, only {}{}",
            names.clone().collect::<Vec<_>>().join(", "),
            did_you_mean(wanted, names)
        ))
    })
}

impl Lab {
    /// Pictures are saved to `folder`.
    pub fn new(folder: PathBuf, in_viewer: bool) -> Self {
        let (inputs, (playing, board, scrolled, news)) = (Inputs::of(TOPICS[0]), Default::default());
        Self {
            topic: 0,
            lesson: (TOPICS[0].teach)(&inputs),
            inputs,
            step: 0,
            playing,
            board,
            scrolled,
            folder,
            news,
            in_viewer,
            closed: false,
            bare: false,
        }
    }

    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// `step` counts from 1.
    pub fn turn_to(&mut self, topic: Option<&str>, method: Option<&str>, step: Option<u32>) -> Result<()> {
        self.topic = topic.map_or(Ok(0), |name| position(TOPICS.iter().map(|topic| topic.name), name, "topic"))?;
        let method =
            method.map_or(Ok(0), |name| position(TOPICS[self.topic].methods.iter().copied(), name, "method"))?;
        self.set_inputs(Inputs { method, ..Inputs::of(TOPICS[self.topic]) });
        self.go_to(step.map_or(0, |step| step as usize - 1));
        Ok(())
    }

    /// The lab as it stands, without its buttons. It needs no display.
    pub fn picture(&self, [width, height]: [u32; 2]) -> Frame {
        let mut still = Self { topic: self.topic, bare: true, ..Self::new(PathBuf::new(), false) };
        still.set_inputs(self.inputs.clone());
        still.go_to(self.step);
        // The same layout at any size, only sharper.
        let mut run = Headless::new(0, 0, still);
        run.send(crate::window::Event::Scale((f64::from(height) / 720.0).min(f64::from(width) / 1280.0)));
        run.send(crate::window::Event::Resize(width, height));
        run.advance(Duration::from_secs(1));
        run.screen()
    }

    /// Someone who has reached the end sees the whole result follow what they drag.
    fn set_inputs(&mut self, inputs: Inputs) {
        let at_end = self.step > 0 && self.step + 1 == self.lesson.steps.len();
        (self.lesson, self.inputs, self.board, self.scrolled) =
            ((TOPICS[self.topic].teach)(&inputs), inputs, None, None);
        self.go_to(if at_end { usize::MAX } else { self.step });
    }

    fn go_to(&mut self, step: usize) {
        self.step = step.min(self.lesson.steps.len() - 1);
    }

    fn play_or_pause(&mut self, now: Duration) {
        self.playing = self.playing.xor(Some(now + self.pace()));
        if self.playing.is_some() && self.step + 1 == self.lesson.steps.len() {
            self.step = 0;
        }
    }

    /// A long lesson plays faster.
    fn pace(&self) -> Duration {
        Duration::from_millis((12_000 / self.lesson.steps.len() as u64).clamp(30, 900))
    }

    fn save(&mut self) {
        let path = crate::formats::files::unused_name(&self.folder, &format!("lab-{}", TOPICS[self.topic].name), 0).1;
        self.news = Some(
            std::fs::create_dir_all(&self.folder)
                .map_err(Error::new)
                .and_then(|()| self.picture([1920, 1080]).save(&path))
                .map(|()| path),
        );
    }

    fn contents(&mut self, ui: &mut Ui) {
        ui.heading("Algorithm lab");
        ui.add_space(4.0);
        for (index, topic) in TOPICS.iter().enumerate() {
            if ui.selectable_label(index == self.topic, topic.title).clicked() {
                (self.topic, self.step, self.playing, self.news) = (index, 0, None, None);
                self.set_inputs(Inputs::of(topic));
            }
        }
        ui.separator();
        if ui.button("Reset").clicked() {
            self.set_inputs(Inputs { method: self.inputs.method, ..Inputs::of(TOPICS[self.topic]) });
        }
        ui.button("Save picture").clicked().then(|| self.save());
        self.closed |= self.in_viewer && ui.button("Back to the viewer").clicked();
        match &self.news {
            Some(Ok(path)) => drop(ui.small(format!("Saved {}", path.display()))),
            Some(Err(error)) => drop(ui.colored_label(theme::ALARM, error.to_string())),
            None => {}
        }
    }

    fn controls(&mut self, ui: &mut Ui, now: Duration) {
        let (topic, mut inputs) = (TOPICS[self.topic], self.inputs.clone());
        ui.heading(topic.title);
        ui.label(RichText::new(format!("src/{}", topic.source)).monospace().weak());
        ui.horizontal_wrapped(|ui| {
            for (index, &name) in topic.methods.iter().enumerate() {
                ui.selectable_value(&mut inputs.method, index, name);
            }
        });
        for (knob, value) in topic.knobs.iter().zip(&mut inputs.knobs) {
            ui.spacing_mut().slider_width = (ui.available_width() - 180.0).max(40.0);
            let slider = |ui: &mut Ui| {
                (
                    ui.add(egui::Slider::new(value, knob.range[0]..=knob.range[2]).step_by(knob.step))
                        .accessible_name(knob.name),
                    ui.weak(format!("{} ", knob.name)),
                )
            };
            ui.horizontal(slider);
        }
        if inputs != self.inputs {
            self.set_inputs(inputs);
        }
        ui.separator();
        let labels = ["First", "Back", if self.playing.is_some() { "Pause" } else { "Play" }, "Next", "Last"];
        match if self.bare { None } else { theme::segments(ui, &labels, None) } {
            Some(2) => self.play_or_pause(now),
            Some(button) => self.go_to([0, self.step.saturating_sub(1), 0, self.step + 1, usize::MAX][button]),
            None => {}
        }
        ui.label(RichText::new(format!("Step {} of {}", self.step + 1, self.lesson.steps.len())).color(theme::ACCENT));
        ui.allocate_ui(vec2(ui.available_width(), 84.0), |ui| {
            ui.set_min_height(84.0);
            ui.label(RichText::new(&self.lesson.steps[self.step].sentence).size(16.0));
        });
        ui.separator();
        self.table(ui);
    }

    /// The steps so far, a row each.
    fn table(&mut self, ui: &mut Ui) {
        let Lesson { columns, steps, .. } = &self.lesson;
        let widths: Vec<usize> = (0..columns.len())
            .map(|c| steps.iter().map(|step| step.row[c].chars().count()).fold(columns[c].chars().count(), usize::max))
            .collect();
        let line = |cells: &mut dyn Iterator<Item = &str>| {
            cells.zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect::<Vec<_>>().join("  ")
        };
        let size = (ui.available_width() / (0.61 * (widths.iter().sum::<usize>() + 2 * widths.len()) as f32))
            .clamp(9.0, 14.0)
            .floor();
        let text = |line: String| RichText::new(line).monospace().size(size);
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add(egui::Label::new(text(line(&mut columns.iter().copied())).weak()).truncate());
        let (mut area, row_height) = (egui::ScrollArea::vertical().auto_shrink(false), size + 5.0);
        if self.scrolled.replace(self.step) != Some(self.step) || self.bare {
            let hidden_rows = (self.step + 1).saturating_sub((ui.available_height() / row_height) as usize);
            area = area.vertical_scroll_offset(hidden_rows as f32 * row_height);
        }
        let mut clicked = None;
        area.show_rows(ui, row_height, self.step + 1, |ui, rows| {
            for index in rows {
                let row = text(line(&mut steps[index].row.iter().map(String::as_str))).color(if index == self.step {
                    theme::ACCENT
                } else {
                    theme::INK
                });
                let cell = |ui: &mut Ui| {
                    ui.set_min_height(row_height);
                    ui.add(egui::Label::new(row).truncate().sense(Sense::click()))
                };
                ui.allocate_ui(vec2(ui.available_width(), row_height), cell)
                    .inner
                    .clicked()
                    .then(|| clicked = Some(index));
            }
        });
        self.step = clicked.unwrap_or(self.step);
    }

    fn board(&mut self, ui: &mut Ui) {
        let (area, topic, scale) = (ui.max_rect(), TOPICS[self.topic], ui.pixels_per_point());
        let (size, mut inputs) = (DVec2::new(area.width().into(), area.height().into()), self.inputs.clone());
        let placement = board::placement(size);
        let on_screen =
            |point: DVec2| area.min + egui::Vec2::from(placement.transform_point2(point).as_vec2().to_array());
        let used = self.lesson.handles.unwrap_or(topic.handles.len());
        for (&(name, _), point) in topic.handles[..used].iter().zip(&mut inputs.points) {
            let response = ui.interact(
                egui::Rect::from_center_size(on_screen(*point), vec2(22.0, 22.0)),
                ui.scope_id().with(name),
                Sense::drag(),
            );
            if let Some(to) = response.interact_pointer_pos().filter(|_| response.drag_delta() != egui::Vec2::ZERO) {
                let cell = placement
                    .inverse()
                    .transform_point2(DVec2::new((to.x - area.left()).into(), (to.y - area.top()).into()));
                let cell = cell.clamp(DVec2::ZERO, BOARD.as_dvec2() - 1e-6);
                *point = if topic.snap == 0.0 { cell.floor() + 0.5 } else { (cell / topic.snap).round() * topic.snap };
            }
            response.accessible_name(format!("handle {name}")).on_hover_and_drag_cursor(egui::CursorIcon::Grab);
        }
        if inputs != self.inputs {
            self.set_inputs(inputs);
            ui.ctx().request_repaint();
        }
        self.board.take_if(|board| (board.1, board.2) != (self.step, area.size() * scale));
        let draw = || {
            ui.ctx().load_texture(
                "board",
                theme::image(&board::draw(&self.lesson, self.step, size, scale.into())),
                egui::TextureOptions::NEAREST,
            )
        };
        let texture = &self.board.get_or_insert_with(|| (draw(), self.step, area.size() * scale)).0;
        let whole = egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
        ui.painter().image(
            texture.id(),
            egui::Rect::from_min_size(area.min, texture.resolution_vec2() / scale),
            whole,
            egui::Color32::WHITE,
        );
        for (&(name, _), &point) in topic.handles[..used].iter().zip(&self.inputs.points) {
            ui.painter().circle(on_screen(point), 6.0, theme::INK, egui::Stroke::new(2.0, theme::PAPER));
            let label = ui.painter().layout_no_wrap(name.into(), egui::FontId::proportional(14.0), theme::INK);
            let place = egui::Align2::LEFT_BOTTOM.anchor_size(on_screen(point) + vec2(10.0, -7.0), label.size());
            if !name.is_empty() {
                ui.painter().rect_filled(place.expand2(vec2(3.0, 0.0)), 3.0, theme::PAPER.gamma_multiply(0.8));
                ui.painter().galley(place.min, label, theme::INK);
            }
        }
    }
}

impl App for Lab {
    fn display(&mut self, window: &mut Window) {
        window.set_title("Algorithm lab - rasterlab");
        window.frame().fill(Rgba::BLACK);
        window.swap_buffers();
    }

    fn keyboard(&mut self, window: &mut Window, key: char) {
        match key.to_ascii_lowercase() {
            ' ' => self.play_or_pause(window.elapsed()),
            's' => self.save(),
            'q' => window.quit(),
            _ => {}
        }
    }

    fn special(&mut self, _: &mut Window, key: Special) {
        match key {
            Special::Left | Special::Up => self.go_to(self.step.saturating_sub(1)),
            Special::Right | Special::Down => self.go_to(self.step + 1),
            Special::Home => self.go_to(0),
            Special::End => self.go_to(usize::MAX),
            _ => {}
        }
    }

    fn overlay(&mut self, window: &mut Window, ui: &mut Ui) {
        theme::apply(ui);
        let (now, width) = (window.elapsed(), ui.available_width());
        if self.playing.is_some_and(|due| due <= now) {
            self.go_to(self.step + 1);
            self.playing = (self.step + 1 < self.lesson.steps.len()).then(|| now + self.pace());
        }
        let side = |panel: egui::Panel, width: f32| {
            panel
                .resizable(false)
                .exact_size(width.round())
                .frame(egui::Frame::new().fill(theme::PAPER).inner_margin(12))
        };
        // In a narrow window the topics go into a menu, and the controls scroll.
        let narrow = width < 800.0 && !self.bare;
        if !self.bare && !narrow {
            side(egui::Panel::left("topics"), 172.0)
                .show(ui, |ui| egui::ScrollArea::vertical().show(ui, |ui| self.contents(ui)));
        }
        side(egui::Panel::right("steps"), (0.31 * width).clamp(250.0, 520.0)).show(ui, |ui| {
            if narrow {
                ui.menu_button("Topics", |ui| egui::ScrollArea::vertical().show(ui, |ui| self.contents(ui)));
                egui::ScrollArea::vertical().show(ui, |ui| self.controls(ui, now));
            } else {
                self.controls(ui, now);
            }
        });
        egui::CentralPanel::no_frame().show(ui, |ui| self.board(ui));
        self.playing.into_iter().for_each(|due| ui.ctx().request_repaint_after(due.saturating_sub(now)));
    }
}
