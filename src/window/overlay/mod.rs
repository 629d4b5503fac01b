//! The overlay: egui's widgets, laid out and painted over the picture. Its files, in the order that data flows:
//!
//! 1. [`input`] turns our events into egui's;
//! 2. [`Overlay`], in this file, runs a pass of egui, and keeps the triangles that come of it;
//! 3. [`texture`] keeps the pictures that those triangles use;
//! 4. [`painter`] scan-converts the triangles;
//! 5. [`blend`] puts each of their pixels over the screen.
//!
//! Why so: egui lays out every widget anew on each pass, which is cheap, and expects a GPU to paint them, which we do
//! not have. So the shapes of one pass are compared with those of the last, and the screen is painted again only if
//! they differ.
//!
//! A *pass* is one run of the program's `overlay` callback, in which every widget is laid out. egui measures in
//! *points*, each of which is more than one pixel on a dense screen.

mod blend;
mod input;
mod painter;
mod texture;

use super::{App, Event, Window};
use egui::epaint::ClippedShape;
use egui::{ClippedPrimitive, FullOutput, LayerId, PlatformOutput, Pos2, RawInput, Rect, ViewportId};
use glam::{DVec2, UVec2};
use painter::Painter;
use std::mem;
use std::time::Duration;
use texture::Textures;

/// Even an animation need not be laid out more often than a fast screen can show it.
const SHORTEST_DELAY: Duration = Duration::from_millis(8);
/// egui says that it needs no further pass by asking for one after a very long delay.
const ENDLESS_DELAY: Duration = Duration::from_secs(3600);

/// egui's state, its pending input, and what its last pass produced.
#[derive(Default)]
pub(super) struct Overlay {
    context: egui::Context,
    /// The events that have come since the last pass.
    input: Vec<egui::Event>,
    /// What egui has asked of the desktop, such as a cursor or a copy to the clipboard, and has yet to get.
    requests: PlatformOutput,
    /// When the next pass is due, on the window's clock.
    next_pass: Option<Duration>,

    /// The shapes of the last pass, kept to compare with the next.
    shapes: Vec<ClippedShape>,
    /// Those shapes as triangles.
    meshes: Vec<ClippedPrimitive>,
    /// The scale at which those triangles were made.
    pixels_per_point: f32,
    textures: Textures,
    /// Whether the look has changed since [`Self::take_changed`] was last called.
    changed: bool,
}

impl Overlay {
    /// egui's own state.
    pub fn context(&self) -> &egui::Context {
        &self.context
    }

    /// Queues an event for the next pass. `pointer` is where the mouse is, in pixels.
    pub fn feed(&mut self, event: &Event, pointer: DVec2, window: &Window) {
        self.input.extend(input::to_egui_events(event, pointer, window));
    }

    /// Queues text from the clipboard for the next pass.
    pub fn paste(&mut self, text: String) {
        self.input.push(egui::Event::Paste(text));
    }

    /// Whether any event is waiting for the next pass.
    pub fn has_input(&self) -> bool {
        !self.input.is_empty()
    }

    /// Whether the mouse was over the overlay in the last pass.
    pub fn is_under_pointer(&self) -> bool {
        if self.context.is_pointer_over_egui() {
            return true;
        }

        // egui's own test does not count an area that is behind all the others.
        let Some(pointer) = self.context.pointer_interact_pos() else { return false };
        self.context.layer_id_at(pointer).is_some_and(|layer| layer != LayerId::background())
    }

    /// Whether a text field has the keyboard.
    pub fn is_editing_text(&self) -> bool {
        self.context.text_edit_focused()
    }

    /// When the next pass is due, on the window's clock, if one is due at all.
    pub fn next_pass(&self) -> Option<Duration> {
        self.next_pass
    }

    /// Makes a pass due at once, because what the widgets show may have changed.
    pub fn request_pass(&mut self) {
        self.next_pass = Some(Duration::ZERO);
    }

    /// Makes no pass due, because one will come with the redraw that the desktop has been asked for.
    pub fn await_redraw(&mut self) {
        self.next_pass = None;
    }

    /// Runs one pass of egui, in which the program lays out its widgets and they answer the queued input.
    pub fn lay_out(&mut self, app: &mut impl App, window: &mut Window) {
        let input = self.take_input(window);

        // Control with + or − is the program's, and must not zoom the widgets.
        self.context.options_mut(|options| options.zoom_with_keyboard = false);
        let mut output = self.context.run_ui(input, |ui| app.overlay(window, ui));

        // Keep what comes of it: the requests to the desktop, the time of the next pass, and the shapes.
        self.requests.append(mem::take(&mut output.platform_output));
        self.next_pass = delay_until_next_pass(&output).map(|delay| window.elapsed() + delay);
        self.keep_shapes(output);
    }

    /// All that egui must know for a pass: the size of the screen, the time, and the queued events.
    fn take_input(&mut self, window: &Window) -> RawInput {
        let pixels_per_point = window.scale_factor() as f32;
        let size_in_points = egui::vec2(window.width() as f32, window.height() as f32) / pixels_per_point;
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size_in_points)),
            time: Some(window.elapsed().as_secs_f64()),
            events: mem::take(&mut self.input),
            ..RawInput::default()
        };

        // egui calls a window a *viewport*. Ours is the only one, and so is the root.
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(pixels_per_point);
        input
    }

    /// Cuts the shapes of a pass into triangles, unless they look just as those of the last pass did.
    fn keep_shapes(&mut self, mut output: FullOutput) {
        let looks_the_same = output.shapes == self.shapes
            && output.textures_delta.is_empty()
            && output.pixels_per_point == self.pixels_per_point;
        if looks_the_same {
            return;
        }

        // `textures_delta` lists the textures that the pass has made, changed or freed.
        self.textures.update(&mut output.textures_delta);
        self.shapes = output.shapes;
        self.pixels_per_point = output.pixels_per_point;
        self.meshes = self.context.tessellate(self.shapes.clone(), self.pixels_per_point);
        self.changed = true;
    }

    /// Whether the overlay's look has changed since this was last called.
    pub fn take_changed(&mut self) -> bool {
        mem::take(&mut self.changed)
    }

    /// What egui has asked of the desktop since this was last called.
    pub fn take_requests(&mut self) -> PlatformOutput {
        mem::take(&mut self.requests)
    }

    /// Paints the overlay over a screen of this size, whose pixels have the form 0xAARRGGBB.
    pub fn paint(&self, pixels: &mut [u32], size: UVec2) {
        let mut painter = Painter { pixels, size, pixels_per_point: self.pixels_per_point };
        painter.paint(&self.meshes, &self.textures);
    }
}

/// How soon egui wants another pass even if no event comes, as it does while a widget is animated. It is `None` if egui
/// wants none.
fn delay_until_next_pass(output: &FullOutput) -> Option<Duration> {
    let delay = output.viewport_output.get(&ViewportId::ROOT)?.repaint_delay;
    if delay >= ENDLESS_DELAY {
        return None;
    }
    Some(delay.max(SHORTEST_DELAY))
}
