//! The pixel inspector: a magnifier, and the history of one pixel.
//!
//! A pixel's *history* tells how it got its colour, stage by stage. A *fragment* of it is what one primitive put on the
//! pixel's sample. The *picture* is measured in pixels, and the *screen* in egui's points.

use super::pass::Pass;
use super::widgets::{CARD_SURROUND, anchored};
use crate::canvas::clip::liang_barsky;
use crate::inspect::PixelHistory;
use crate::math::clip::ClipInterval;
use crate::viewer::command::Command;
use crate::viewer::tools::{Inspection, MAGNIFIER_REACH, Tool};
use crate::window::theme::{self, ACCENT};
use egui::{Align2, Color32, Painter, Pos2, Rect, RichText, Stroke, StrokeKind, Ui, Vec2, vec2};
use glam::{DVec2, DVec3, DVec4};

/// The side of a magnified pixel, in points. One point of it is a gap.
const CELL: f32 = 12.0;
const MIN_WIDTH: f32 = 300.0;
const MAX_WIDTH: f32 = 390.0;
/// The height that the magnifier, the margins and the axes' gizmo take from the history.
const FIXED_HEIGHT: f32 = 330.0;
/// The history gets at least this much, however low the window is.
const MIN_HISTORY_HEIGHT: f32 = 60.0;

/// Shows the card at the right that tells how the inspected pixel got its colour, if a pixel has been clicked.
pub(super) fn show(pass: &mut Pass, ui: &Ui) {
    let Some(inspection) = &pass.state.tools.inspection else { return };
    let screen = ui.ctx().content_rect();
    let mut is_closed = false;
    anchored(ui, "inspector", Align2::RIGHT_TOP, |ui| {
        ui.set_width((screen.width() - CARD_SURROUND).clamp(MIN_WIDTH, MAX_WIDTH));
        ui.horizontal_top(|ui| {
            magnifier(ui, inspection);
            ui.vertical(|ui| {
                summary(ui, &inspection.history);
                is_closed = ui.button("Close").clicked();
            });
        });

        let height = (screen.height() - FIXED_HEIGHT).max(MIN_HISTORY_HEIGHT);
        let scroll_area = egui::ScrollArea::both().max_height(height).min_scrolled_height(height);
        scroll_area.show(ui, |ui| chapters(ui, &inspection.history));
    });
    if is_closed {
        // Choosing the tool that is in use puts it down, which drops the inspection.
        pass.request(Command::Use(Tool::Inspect));
    }
}

/// Says which pixel this is, what colour it came out, and what is seen there.
fn summary(ui: &mut Ui, history: &PixelHistory) {
    let [x, y] = history.pixel;
    ui.heading(format!("Pixel {x}, {y}"));
    ui.horizontal(|ui| {
        let [r, g, b] = history.color;
        egui::color_picker::show_color(ui, Color32::from_rgb(r, g, b), vec2(28.0, 18.0));
        ui.monospace(format!("{r}, {g}, {b}"));
    });

    // The history's *place* is the point of an object that the pixel shows.
    ui.label(history.place().map_or("the background".into(), |place| place.name()));
    if !history.rays.is_empty() {
        ui.weak("Orbit to see its rays: blue reflected, green refracted, orange to a light.");
    }
}

/// Shows each stage of the pixel's history under a heading that folds. The text can be selected and copied.
fn chapters(ui: &mut Ui, history: &PixelHistory) {
    for chapter in history.chapters() {
        let text = egui::Label::new(RichText::new(chapter.lines.join("\n")).monospace()).extend().selectable(true);
        // The corners in every space are a long table, which would push all the rest out of sight.
        let starts_open = chapter.title != "Corners";
        egui::CollapsingHeader::new(RichText::new(&chapter.title).color(ACCENT))
            .default_open(starts_open)
            .show_unindented(ui, |ui| ui.add(text));
    }
}

/// The mapping from the picture's pixels to the magnifier's points.
struct Magnification {
    /// The top left corner of what is magnified, in the picture.
    picture_corner: DVec2,
    /// The top left corner of the magnifier, on the screen.
    screen_corner: Pos2,
}

impl Magnification {
    fn to_screen(&self, point: DVec2) -> Pos2 {
        let offset = (point - self.picture_corner).as_vec2();
        self.screen_corner + CELL * vec2(offset.x, offset.y)
    }

    /// The square of a pixel, by its column and its row in the magnifier.
    fn cell(&self, column: u32, row: u32) -> Rect {
        Rect::from_min_size(self.screen_corner + CELL * vec2(column as f32, row as f32), Vec2::splat(CELL - 1.0))
    }
}

/// Paints the pixels round the inspected one, with the edges of the triangle that it shows and the place of its sample.
fn magnifier(ui: &mut Ui, inspection: &Inspection) {
    let Inspection { history, neighborhood } = inspection;
    let side = neighborhood.width();
    let (response, painter) = ui.allocate_painter(Vec2::splat(CELL * side as f32), egui::Sense::hover());
    let picture_corner = DVec2::from_array(history.pixel.map(f64::from)) - f64::from(MAGNIFIER_REACH);
    let magnification = Magnification { picture_corner, screen_corner: response.rect.min };

    // Paint each pixel as a square, and over them the triangle that is seen, if one is.
    for row in 0..side {
        for (column, &color) in (0..).zip(neighborhood.row(row)) {
            painter.rect_filled(magnification.cell(column, row), 0.0, theme::color(color));
        }
    }
    if let Some(fragment) = history.fragments.iter().find(|fragment| fragment.visible) {
        let corners = fragment.corners.map(|corner| Corner { clip: corner.clip, window: corner.window });
        triangle(&painter, corners, &magnification, side);
    }

    // Frame the inspected pixel, and put a dot where it was sampled.
    let middle = magnification.cell(side / 2, side / 2);
    painter.rect_stroke(middle, 0.0, Stroke::new(1.5, Color32::WHITE), StrokeKind::Outside);
    painter.circle(magnification.to_screen(history.sample), 2.0, Color32::WHITE, Stroke::new(1.0, Color32::BLACK));
}

/// A corner of a triangle, in clip space and in the picture's pixels.
#[derive(Clone, Copy)]
struct Corner {
    clip: DVec4,
    window: DVec3,
}

/// Paints the edges of a triangle, as far as they cross a magnifier that is `side` pixels wide.
fn triangle(painter: &Painter, corners: [Corner; 3], magnification: &Magnification, side: u32) {
    // Each edge is cut at the near plane, and then clipped to the square that is magnified, by Liang and Barsky's
    // method.
    let magnified = [magnification.picture_corner, magnification.picture_corner + f64::from(side)];
    let [a, b, c] = corners;
    for edge in [[a, b], [b, c], [c, a]] {
        if let Some(in_picture) = edge_in_picture(edge)
            && let Some(visible) = liang_barsky(in_picture, magnified)
        {
            painter.line_segment(visible.map(|end| magnification.to_screen(end)), Stroke::new(1.5, ACCENT));
        }
    }
}

/// The part of an edge that is beyond the near plane, in pixels. Only that part has a place in the picture. There is
/// none if the whole edge is nearer than that.
fn edge_in_picture(ends: [Corner; 2]) -> Option<[DVec2; 2]> {
    // In clip space the near plane is z = −w, so z + w is a signed distance from it. `kept` is the interval of the
    // edge's parameter, within 0 to 1, over which that distance is not negative.
    let [start, end] = ends.map(|corner| corner.clip.z + corner.clip.w);
    let kept = ClipInterval::WHOLE.clip(start, end)?;

    // A point part of the way along is found before the division by w, so undo that first.
    let homogeneous = ends.map(|corner| corner.window.extend(1.0) * corner.clip.w);

    // Cut the edge down to the interval that is kept, and divide again.
    Some(kept.of(homogeneous).map(|point| point.project().truncate()))
}
