//! The look that the viewer and the lab share.

use crate::frame::Rgba;
use egui::{Color32, CornerRadius, FontId, Stroke, TextStyle, Ui, vec2};

pub(crate) const PAPER: Color32 = Color32::from_rgb(0x15, 0x17, 0x1c);
pub(crate) const RULE: Color32 = Color32::from_rgb(0x33, 0x38, 0x42);
pub(crate) const FAINT: Color32 = Color32::from_rgb(0x98, 0xa0, 0xad);
pub(crate) const INK: Color32 = Color32::from_rgb(0xe9, 0xec, 0xf1);
pub(crate) const ACCENT: Color32 = Color32::from_rgb(0xff, 0xb4, 0x54);
pub(crate) const ALARM: Color32 = Color32::from_rgb(0xff, 0x7b, 0x72);
const CHOSEN: Color32 = Color32::from_rgb(0x2f, 0x66, 0xc4);

pub(crate) fn color(color: Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(color.r(), color.g(), color.b(), color.a())
}

pub(crate) fn image(frame: &crate::frame::Frame) -> egui::ColorImage {
    egui::ColorImage::new(
        frame.size().map(|side| side as usize),
        frame.pixels().iter().map(|&pixel| color(pixel)).collect(),
    )
}

/// Does its work once, however often it is called.
pub(crate) fn apply(ui: &mut Ui) {
    if ui.visuals().panel_fill == PAPER {
        return;
    }
    ui.ctx().set_theme(egui::Theme::Dark);
    ui.ctx().all_styles_mut(|style| {
        let sizes =
            [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Small, 12.0), (TextStyle::Heading, 19.0)];
        style.text_styles.extend(sizes.map(|(role, size)| (role, FontId::proportional(size))));
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.0));
        style.interaction.selectable_labels = false;
        (style.spacing.item_spacing, style.spacing.button_padding, style.spacing.interact_size) =
            (vec2(6.0, 5.0), vec2(7.0, 2.0), vec2(36.0, 21.0));
        (style.spacing.slider_width, style.spacing.indent) = (96.0, 14.0);
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.window_stroke) = (PAPER, PAPER, Stroke::new(1.0, RULE));
        // A blurred shadow is a large translucent area, which is what a CPU paints most slowly.
        (visuals.window_shadow, visuals.popup_shadow) = (egui::Shadow::NONE, egui::Shadow::NONE);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (CHOSEN, Stroke::new(1.0, Color32::WHITE));
        (visuals.slider_trailing_fill, visuals.indent_has_left_vline, visuals.weak_text_color) =
            (true, false, Some(FAINT));
        let widgets = &mut visuals.widgets;
        for (look, fill) in [
            (&mut widgets.inactive, 0x2a),
            (&mut widgets.hovered, 0x3a),
            (&mut widgets.active, 0x46),
            (&mut widgets.open, 0x2a),
        ] {
            let fill = Color32::from_rgb(fill, fill + 4, fill + 13);
            (look.bg_fill, look.weak_bg_fill, look.fg_stroke.color, look.corner_radius) =
                (fill, fill, INK, CornerRadius::same(4));
        }
        (widgets.noninteractive.fg_stroke.color, widgets.noninteractive.bg_stroke.color) = (INK, RULE);
    });
    ui.set_style(ui.ctx().global_style());
}

/// What floats over the picture.
pub(crate) fn card() -> egui::Frame {
    egui::Frame::new().fill(PAPER).stroke(Stroke::new(1.0, RULE)).corner_radius(8).inner_margin(10)
}

/// A row of buttons that share its width, of which one is chosen. Returns the one that is clicked.
pub(crate) fn segments(ui: &mut Ui, labels: &[&str], chosen: Option<usize>) -> Option<usize> {
    let width = (ui.available_width() - 3.0 * (labels.len() - 1) as f32) / labels.len() as f32;
    let row = |ui: &mut Ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 2.0);
        let mut button = |index: usize| {
            ui.add_sized([width.floor(), 24.0], egui::Button::new(labels[index]).selected(chosen == Some(index)))
                .clicked()
        };
        (0..labels.len()).filter(|&index| button(index)).last()
    };
    ui.horizontal(row).inner
}
