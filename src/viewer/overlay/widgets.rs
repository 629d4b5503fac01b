//! The pieces that several parts of the overlay share.
//!
//! The *overlay* is the widgets over the picture, and a *card* is a box with a border that holds some of them. Sizes
//! are in egui's points.

use crate::window::theme::{self, INK, PAPER};
use egui::{Align, Align2, FontId, Id, Layout, Painter, Pos2, Rect, Response, RichText, Sense, Ui, Vec2, vec2};

/// The gap between a card and the edge of the window.
pub(super) const MARGIN: f32 = 10.0;
/// The width that a card's margins, border and padding take up, on both sides together.
pub(super) const CARD_SURROUND: f32 = 42.0;
/// The height of a row with a label or a button in it.
pub(super) const ROW_HEIGHT: f32 = 21.0;
/// The width of a menu, or of a list of numbers, beside its label.
pub(super) const CONTROL_WIDTH: f32 = 150.0;
/// The width of the text in a field that, with its padding, is as wide as a menu.
pub(super) const TEXT_WIDTH: f32 = 142.0;
/// The height past which a menu scrolls.
pub(super) const MENU_HEIGHT: f32 = 400.0;
/// The width of the column of labels.
const LABEL_WIDTH: f32 = 92.0;
/// The space round the text of a tag, on each side.
const TAG_PADDING: Vec2 = vec2(6.0, 3.0);

/// Shows a card at the edge or the corner of the window that `align` names, one margin in from it. `name` tells it from
/// other cards. Returns what `add_contents` does.
pub(super) fn anchored<R>(ui: &Ui, name: &str, align: Align2, add_contents: impl FnOnce(&mut Ui) -> R) -> R {
    let area = egui::Area::new(Id::unique(name)).anchor(align, -MARGIN * align.to_sign()).fade_in(false);
    area.show(ui.ctx(), |ui| theme::card().show(ui, add_contents).inner).inner
}

/// Contents that scroll if they are taller than `height`.
pub(super) fn scrolled<R>(ui: &mut Ui, height: f32, add_contents: impl FnOnce(&mut Ui) -> R) -> R {
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, add_contents).inner
}

/// A label in the left column, with widgets beside it. `add_widgets` is told what the user did to the label.
pub(super) fn row<R>(ui: &mut Ui, label: &str, add_widgets: impl FnOnce(&mut Ui, Response) -> R) -> R {
    let add_label = |ui: &mut Ui| {
        ui.set_min_width(LABEL_WIDTH);
        ui.add(egui::Label::new(RichText::new(label).weak()).truncate().sense(Sense::click()))
    };
    let add_both = |ui: &mut Ui| {
        let size = vec2(LABEL_WIDTH, ROW_HEIGHT);
        let label = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), add_label).inner;
        add_widgets(ui, label)
    };
    ui.horizontal(add_both).inner
}

/// A row of buttons, each with a label and a value. The one whose value is `current` is marked. Returns the value of
/// the one that is clicked.
pub(super) fn choose<T: Clone + PartialEq>(ui: &mut Ui, buttons: &[(&str, T)], current: Option<&T>) -> Option<T> {
    let labels: Vec<&str> = buttons.iter().map(|(label, _)| *label).collect();
    let marked = buttons.iter().position(|(_, value)| Some(value) == current);
    let clicked_index = theme::segments(ui, &labels, marked)?;
    let (_, value) = &buttons[clicked_index];
    Some(value.clone())
}

/// Paints some words on a plate, so that they can be read over any picture. `align` says which point of the plate is at
/// `anchor`.
pub(super) fn tag(painter: &Painter, anchor: Pos2, align: Align2, text: &str) {
    let words = painter.layout_no_wrap(text.into(), FontId::proportional(14.0), INK);
    let plate = align.anchor_size(anchor, words.size() + 2.0 * TAG_PADDING);
    painter.rect_filled(plate, 4.0, PAPER);
    painter.galley(plate.min + TAG_PADDING, words, INK);
}

/// Makes an invisible rectangle that can be dragged, and returns what the user did to it. It is part of the overlay, so
/// the camera stays still. It lies under every card, and may reach outside the window.
pub(super) fn handle(ui: &Ui, name: &str, rect: Rect) -> Response {
    let area = egui::Area::new(Id::unique(name))
        .order(egui::Order::Background)
        .fixed_pos(rect.min)
        .constrain(false)
        .fade_in(false);
    let response = area.show(ui.ctx(), |ui| ui.allocate_response(rect.size(), Sense::click_and_drag())).inner;
    response.accessible_name(name).on_hover_and_drag_cursor(egui::CursorIcon::Grab)
}

/// Where the pointer is, if it has just dragged a handle.
pub(super) fn dragged_to(handle: &Response) -> Option<Pos2> {
    if handle.drag_delta() == Vec2::ZERO { None } else { handle.interact_pointer_pos() }
}

/// The decimals that give a length five significant digits. One from 10ⁿ up to 10ⁿ⁺¹ needs 4 − n. A length of 0 has no
/// logarithm, and gets none.
pub(super) fn decimals_for(length: f64) -> usize {
    if length > 0.0 { (4.0 - length.log10().floor()).clamp(0.0, 16.0) as usize } else { 0 }
}
