//! The handle and the labels on the line between the two sides of a comparison.
//!
//! A *comparison* shows the scene as it is on the left, and with other settings on the right. Sizes are in egui's
//! points.

use super::pass::Pass;
use super::widgets::{dragged_to, handle, tag};
use crate::viewer::comparison::Divider;
use crate::window::theme::{INK, PAPER};
use egui::{Align2, Color32, FontId, Rect, Stroke, Ui, pos2, vec2};

/// The radius of the knob in the middle of the line. The whole line can be dragged from as far away.
const KNOB_RADIUS: f32 = 11.0;
/// The labels stand this far from the line.
const LABEL_GAP: f32 = 10.0;
/// They stand this far from the top of the window.
const LABEL_TOP: f32 = 12.0;

/// Shows the knob and the labels on the line between two pictures that are compared, and lets the line be dragged.
/// Nothing is compared in the outside view, which looks at the camera from another place.
pub(super) fn show(pass: &mut Pass, ui: &Ui) {
    let Some(comparison) = &mut pass.state.tools.comparison else { return };
    if pass.state.workspace.is_outside() {
        return;
    }

    // The line itself is part of the picture.
    let screen = ui.ctx().content_rect();
    let Divider(fraction) = comparison.divider;
    let knob = pos2(screen.width() * fraction, screen.center().y);
    let painter = ui.painter();
    painter.circle(knob, KNOB_RADIUS, PAPER, Stroke::new(2.0, Color32::WHITE));
    painter.text(knob, Align2::CENTER_CENTER, "‹ ›", FontId::proportional(14.0), INK);
    tag(painter, pos2(knob.x - LABEL_GAP, LABEL_TOP), Align2::RIGHT_TOP, "as it is");
    tag(painter, pos2(knob.x + LABEL_GAP, LABEL_TOP), Align2::LEFT_TOP, &comparison.label);

    // Both sides are drawn in full, so moving the line needs only a new display, and no new picture. `handle` lays an
    // invisible strip along the line, which catches the drag.
    let grip = handle(ui, "Divider", Rect::from_center_size(knob, vec2(2.0 * KNOB_RADIUS, screen.height())));
    if let Some(pointer) = dragged_to(&grip) {
        comparison.divider = Divider((pointer.x / screen.width()).clamp(0.0, 1.0));
        pass.window.post_redisplay();
    }
}
