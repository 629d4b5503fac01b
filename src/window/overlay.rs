//! Feeding egui, and keeping what it has laid out.

use super::painter::Painter;
use super::{App, Button, Event, Special, Window};
use egui::epaint::ClippedShape;
use egui::{ClippedPrimitive, Key, Pos2};
use glam::DVec2;
use std::time::Duration;

#[derive(Default)]
pub(super) struct Overlay {
    pub context: egui::Context,
    pub input: Vec<egui::Event>,
    /// Cursors, copied text and the like, not yet acted on.
    pub output: egui::PlatformOutput,
    painter: Painter,
    shapes: Vec<ClippedShape>,
    meshes: Vec<ClippedPrimitive>,
    pixels_per_point: f32,
    due: Option<Duration>,
    changed: bool,
}

impl Overlay {
    pub fn has_input(&self) -> bool {
        !self.input.is_empty()
    }

    pub fn is_under_pointer(&self) -> bool {
        // egui itself does not count an area that is behind all the others.
        let layer = self.context.pointer_interact_pos().and_then(|at| self.context.layer_id_at(at));
        self.context.is_pointer_over_egui() || layer.is_some_and(|layer| layer != egui::LayerId::background())
    }

    pub fn is_editing_text(&self) -> bool {
        self.context.text_edit_focused()
    }

    /// It is to be laid out again at once.
    pub fn refresh(&mut self) {
        self.due = Some(Duration::ZERO);
    }

    /// It will be laid out when the desktop asks for the picture.
    pub fn await_redraw(&mut self) {
        self.due = None;
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.due
    }

    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    pub fn feed(&mut self, event: &Event, pointer: DVec2, window: &Window) {
        let convert = |m: super::Modifiers| egui::Modifiers {
            alt: m.alt,
            ctrl: m.ctrl,
            shift: m.shift,
            mac_cmd: false,
            command: m.ctrl,
        };
        let (modifiers, point) =
            (convert(window.modifiers), |at: DVec2| Pos2::new(at.x as f32, at.y as f32) / window.scale_factor as f32);
        let stroke = |key: Option<Key>| {
            key.into_iter().flat_map(|key| {
                [true, false].map(|pressed| egui::Event::Key {
                    key,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers,
                })
            })
        };
        match *event {
            Event::Move(at) => self.input.push(egui::Event::PointerMoved(point(at))),
            Event::Leave => self.input.push(egui::Event::PointerGone),
            Event::Modifiers(new) => self.input.push(egui::Event::ModifiersChanged(convert(new))),
            Event::Press(button) | Event::Release(button) => {
                let button = match button {
                    Button::Left => egui::PointerButton::Primary,
                    Button::Middle => egui::PointerButton::Middle,
                    Button::Right => egui::PointerButton::Secondary,
                };
                self.input.push(egui::Event::PointerButton {
                    pos: point(pointer),
                    button,
                    pressed: matches!(event, Event::Press(_)),
                    modifiers,
                });
            }
            Event::Wheel(notches) => {
                let (unit, phase, source) =
                    (egui::MouseWheelUnit::Line, egui::TouchPhase::Move, egui::MouseWheelSource::Wheel);
                self.input.push(egui::Event::MouseWheel {
                    unit,
                    delta: egui::vec2(0.0, notches as f32),
                    phase,
                    source,
                    modifiers,
                });
            }
            Event::Key('c') if modifiers.ctrl => self.input.push(egui::Event::Copy),
            Event::Key('x') if modifiers.ctrl => self.input.push(egui::Event::Cut),
            Event::Key(key) if modifiers.ctrl => self.input.extend(stroke(Key::from_name(&key.to_string()))),
            Event::Key(key) => self.input.push(egui::Event::Text(key.into())),
            Event::Special(Special::F(_)) | Event::Resize(..) | Event::Scale(_) | Event::Drop(_) => {}
            // egui knows these keys by the same names.
            Event::Special(key) => self.input.extend(stroke(Key::from_name(&format!("{key:?}")))),
        }
    }

    pub fn lay_out(&mut self, app: &mut impl App, window: &mut Window) {
        let (scale, now) = (window.scale_factor as f32, window.elapsed);
        let screen =
            egui::Rect::from_min_size(Pos2::ZERO, egui::vec2(window.size[0] as f32, window.size[1] as f32) / scale);
        let mut input = egui::RawInput {
            screen_rect: Some(screen),
            time: Some(now.as_secs_f64()),
            events: std::mem::take(&mut self.input),
            ..Default::default()
        };
        input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        self.context.options_mut(|options| options.zoom_with_keyboard = false);
        let mut output = self.context.run_ui(input, |ui| app.overlay(window, ui));
        self.output.append(std::mem::take(&mut output.platform_output));
        let delay = output.viewport_output.get(&egui::ViewportId::ROOT).map(|viewport| viewport.repaint_delay);
        // Even an animation need not be laid out more often than a screen can show it.
        self.due = delay.filter(|delay| delay.as_secs() < 3600).map(|delay| now + delay.max(Duration::from_millis(8)));
        if output.shapes != self.shapes
            || !output.textures_delta.is_empty()
            || output.pixels_per_point != self.pixels_per_point
        {
            self.painter.update(&mut output.textures_delta);
            (self.shapes, self.pixels_per_point, self.changed) = (output.shapes, output.pixels_per_point, true);
            self.meshes = self.context.tessellate(self.shapes.clone(), self.pixels_per_point);
        }
    }

    pub fn paint(&self, screen: &mut [u32], size: [u32; 2]) {
        self.painter.paint(screen, size, &self.meshes, self.pixels_per_point);
    }
}
