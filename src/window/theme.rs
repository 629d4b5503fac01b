//! The look that the viewer and the lab share.
//!
//! It is the look of the *overlay*, which is egui's widgets over the picture. Sizes are in points, each of which is
//! more than one pixel on a dense screen.

use crate::frame::{Frame, Rgba};
use egui::style::{Spacing, WidgetVisuals, Widgets};
use egui::{Button, Color32, ColorImage, CornerRadius, FontId, Shadow, Stroke, Style, TextStyle, Ui, Visuals, vec2};

/// The background of panels and cards.
pub(crate) const PAPER: Color32 = Color32::from_rgb(0x15, 0x17, 0x1c);
/// Borders and separators.
pub(crate) const RULE: Color32 = Color32::from_rgb(0x33, 0x38, 0x42);
/// Text that matters less.
pub(crate) const FAINT: Color32 = Color32::from_rgb(0x98, 0xa0, 0xad);
/// Ordinary text.
pub(crate) const INK: Color32 = Color32::from_rgb(0xe9, 0xec, 0xf1);
/// What should catch the eye.
pub(crate) const ACCENT: Color32 = Color32::from_rgb(0xff, 0xb4, 0x54);
/// Errors.
pub(crate) const ALARM: Color32 = Color32::from_rgb(0xff, 0x7b, 0x72);

/// The fill of a widget that is selected.
const SELECTED_FILL: Color32 = Color32::from_rgb(0x2f, 0x66, 0xc4);
/// The fill of a widget at rest.
const RESTING_FILL: Color32 = Color32::from_rgb(0x2a, 0x2e, 0x37);
/// The fill of a widget under the pointer.
const HOVERED_FILL: Color32 = Color32::from_rgb(0x3a, 0x3e, 0x47);
/// The fill of a widget that is being pressed or dragged.
const PRESSED_FILL: Color32 = Color32::from_rgb(0x46, 0x4a, 0x53);

/// A colour as egui takes it.
pub(crate) fn color(color: Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(color.r(), color.g(), color.b(), color.a())
}

/// A picture as egui takes it.
pub(crate) fn image(frame: &Frame) -> ColorImage {
    let size = [frame.width() as usize, frame.height() as usize];
    let pixels = frame.pixels().iter().map(|&pixel| color(pixel)).collect();
    ColorImage::new(size, pixels)
}

/// Gives the overlay this look. It may be called on every pass, since it does nothing once the look is in place.
pub(crate) fn apply(ui: &mut Ui) {
    let already_applied = ui.visuals().panel_fill == PAPER;
    if already_applied {
        return;
    }

    ui.ctx().set_theme(egui::Theme::Dark);
    ui.ctx().all_styles_mut(|style| {
        set_text(style);
        set_spacing(&mut style.spacing);
        set_surfaces(&mut style.visuals);
        set_widgets(&mut style.visuals.widgets);
    });

    // This `ui` took its copy of the style before the change.
    ui.set_style(ui.ctx().global_style());
}

/// Sets the font of each kind of text and the colour of faint text, and keeps labels from being selected by a drag.
fn set_text(style: &mut Style) {
    style.text_styles.insert(TextStyle::Body, FontId::proportional(14.0));
    style.text_styles.insert(TextStyle::Button, FontId::proportional(14.0));
    style.text_styles.insert(TextStyle::Small, FontId::proportional(12.0));
    style.text_styles.insert(TextStyle::Heading, FontId::proportional(19.0));
    style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.0));
    style.visuals.weak_text_color = Some(FAINT);
    style.interaction.selectable_labels = false;
}

/// Sets the gaps between widgets and inside them, and their usual sizes.
fn set_spacing(spacing: &mut Spacing) {
    spacing.item_spacing = vec2(6.0, 5.0);
    spacing.button_padding = vec2(7.0, 2.0);
    spacing.interact_size = vec2(36.0, 21.0);
    spacing.slider_width = 96.0;
    spacing.indent = 14.0;
}

/// Sets the colours of what widgets stand on, which is panels, windows and popups, and of what is selected.
fn set_surfaces(visuals: &mut Visuals) {
    visuals.panel_fill = PAPER;
    visuals.window_fill = PAPER;
    visuals.window_stroke = Stroke::new(1.0, RULE);
    visuals.indent_has_left_vline = false;

    // A blurred shadow is a large translucent area, which is what a CPU paints most slowly.
    visuals.window_shadow = Shadow::NONE;
    visuals.popup_shadow = Shadow::NONE;

    // A slider is filled with the colour of the selection, as far as its handle.
    visuals.selection.bg_fill = SELECTED_FILL;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.slider_trailing_fill = true;
}

/// Sets the look of widgets in each state: at rest, under the pointer, pressed, with a menu open, and taking no input.
fn set_widgets(widgets: &mut Widgets) {
    set_widget(&mut widgets.inactive, RESTING_FILL);
    set_widget(&mut widgets.hovered, HOVERED_FILL);
    set_widget(&mut widgets.active, PRESSED_FILL);
    set_widget(&mut widgets.open, RESTING_FILL);
    widgets.noninteractive.fg_stroke.color = INK;
    widgets.noninteractive.bg_stroke.color = RULE;
}

/// Sets the look of a widget in one of its states.
fn set_widget(look: &mut WidgetVisuals, fill: Color32) {
    look.bg_fill = fill;
    look.weak_bg_fill = fill;
    look.fg_stroke.color = INK;
    look.corner_radius = CornerRadius::same(4);
}

/// The frame of anything that floats over the picture.
pub(crate) fn card() -> egui::Frame {
    egui::Frame::new().fill(PAPER).stroke(Stroke::new(1.0, RULE)).corner_radius(8).inner_margin(10)
}

/// A row of buttons that share its width equally, with the one at the index `chosen` shown as selected.
/// Returns the index of the one that is clicked, if any.
pub(crate) fn segments(ui: &mut Ui, labels: &[&str], chosen: Option<usize>) -> Option<usize> {
    const GAP: f32 = 3.0;
    const PADDING: f32 = 2.0;
    const HEIGHT: f32 = 24.0;
    debug_assert!(!labels.is_empty());

    let all_gaps = GAP * (labels.len() - 1) as f32;
    let width = ((ui.available_width() - all_gaps) / labels.len() as f32).floor();

    let mut clicked = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        ui.spacing_mut().button_padding.x = PADDING;
        for (index, &label) in labels.iter().enumerate() {
            let button = Button::new(label).selected(chosen == Some(index));
            if ui.add_sized([width, HEIGHT], button).clicked() {
                clicked = Some(index);
            }
        }
    });
    clicked
}
