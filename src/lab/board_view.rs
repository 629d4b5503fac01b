//! The board in the window: its picture, and the handles that can be dragged over it.
//!
//! The *board* is the grid on which a lesson is drawn, and places on it are in *cells*, with y up. A *handle* is a
//! point of it that is an input of the algorithm, such as the end of a line. The window is laid out in egui's *points*,
//! with y down.

use super::board;
use super::mark::BOARD;
use super::player::{Bookmark, Player};
use crate::window::theme;
use egui::{Align2, Color32, CursorIcon, FontId, Pos2, Rect, Sense, Stroke, TextureHandle, TextureOptions, Ui, Vec2};
use egui::{pos2, vec2};
use glam::{DAffine2, DVec2, dvec2};

/// The square in which a handle can be grabbed. This and the sizes below are in points.
const GRAB_SIZE: Vec2 = Vec2::splat(22.0);
const HANDLE_RADIUS: f32 = 6.0;
const HANDLE_BORDER: f32 = 2.0;
const LABEL_SIZE: f32 = 14.0;
/// The way from a handle to the lower left corner of its label.
const LABEL_OFFSET: Vec2 = vec2(10.0, -7.0);
const LABEL_PADDING: f32 = 3.0;
/// A handle is kept this many cells inside the top and the right of the board, so that it lies in one of the cells.
const EDGE_CLEARANCE: f64 = 1e-6;

/// Converts between cells of the board and positions in the window.
struct Layout {
    /// The part of the window that the board and its margins fill, in points.
    area: Rect,
    /// Takes cells to points from the area's top left corner.
    placement: DAffine2,
}

impl Layout {
    fn new(area: Rect) -> Self {
        Self { area, placement: board::placement(to_glam(area.size())) }
    }

    fn to_window(&self, point: DVec2) -> Pos2 {
        let offset = self.placement.transform_point2(point).as_vec2();
        self.area.min + vec2(offset.x, offset.y)
    }

    fn to_cells(&self, position: Pos2) -> DVec2 {
        self.placement.inverse().transform_point2(to_glam(position - self.area.min))
    }
}

fn to_glam(vector: Vec2) -> DVec2 {
    dvec2(vector.x.into(), vector.y.into())
}

/// The board as it was last drawn.
struct Drawing {
    texture: TextureHandle,
    /// Which step of which lesson it shows.
    bookmark: Bookmark,
    size_in_pixels: Vec2,
}

/// Shows the board, and draws it again only when the step or its size has changed.
#[derive(Default)]
pub(super) struct BoardView {
    drawing: Option<Drawing>,
}

impl BoardView {
    /// Fills `ui` with the board. The handles are moved first, so that the picture is never a frame behind them.
    pub fn show(&mut self, ui: &Ui, player: &mut Player) {
        let layout = Layout::new(ui.max_rect());
        drag_handles(ui, &layout, player);
        self.paint_board(ui, layout.area, player);
        for (handle, &point) in player.handles().iter().zip(&player.inputs().points) {
            paint_handle(ui, layout.to_window(point), handle.name);
        }
    }

    /// Shows the player's current step in `area` of the window. The picture is kept as a texture, and is drawn again
    /// only when the lesson, the step or the size changes.
    fn paint_board(&mut self, ui: &Ui, area: Rect, player: &Player) {
        let pixels_per_point = ui.pixels_per_point();
        let size_in_pixels = area.size() * pixels_per_point;
        let bookmark = player.bookmark();

        // Drop a drawing that is out of date, and make one if there is none. The bookmark changes whenever the lesson
        // or the step does. `theme::image` turns our frame into an image that egui can take.
        self.drawing.take_if(|drawing| drawing.bookmark != bookmark || drawing.size_in_pixels != size_in_pixels);
        let drawing = self.drawing.get_or_insert_with(|| {
            let frame = board::draw(player.lesson(), player.position(), to_glam(area.size()), pixels_per_point.into());
            let texture = ui.ctx().load_texture("board", theme::image(&frame), TextureOptions::NEAREST);
            Drawing { texture, bookmark, size_in_pixels }
        });

        // Show the drawing pixel for pixel. The white is a tint, which leaves its colours as they are.
        let place = Rect::from_min_size(area.min, drawing.texture.resolution_vec2() / pixels_per_point);
        let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        ui.painter().image(drawing.texture.id(), place, whole_texture, Color32::WHITE);
    }
}

/// Lets each handle be dragged, and gives the player the new inputs if one has moved.
fn drag_handles(ui: &Ui, layout: &Layout, player: &mut Player) {
    let mut inputs = player.inputs().clone();

    // `handles` are those that the chosen algorithm uses, and `inputs.points` says where each is, in cells.
    for (handle, point) in player.handles().iter().zip(&mut inputs.points) {
        let grab_area = Rect::from_center_size(layout.to_window(*point), GRAB_SIZE);
        let response = ui.interact(grab_area, ui.scope_id().with(handle.name), Sense::drag());

        // Pressing on a handle leaves it where it is, until the pointer moves.
        if response.drag_delta() != Vec2::ZERO
            && let Some(pointer) = response.interact_pointer_pos()
        {
            // Keep the handle on the board, at the nearest of the places where the topic lets it rest.
            let on_board = layout.to_cells(pointer).clamp(DVec2::ZERO, BOARD.as_dvec2() - EDGE_CLEARANCE);
            *point = player.topic().snap.nearest(on_board);
        }

        // Name the handle for screen readers and scripts, and show a hand over it.
        response.accessible_name(format!("handle {}", handle.name)).on_hover_and_drag_cursor(CursorIcon::Grab);
    }

    if inputs != *player.inputs() {
        player.set_inputs(inputs);
        // The table has been laid out already, with the old lesson.
        ui.ctx().request_repaint();
    }
}

/// Paints a handle, with its name on a patch that keeps it readable over any picture.
fn paint_handle(ui: &Ui, position: Pos2, name: &str) {
    let painter = ui.painter();
    painter.circle(position, HANDLE_RADIUS, theme::INK, Stroke::new(HANDLE_BORDER, theme::PAPER));

    // Lay the name out first, to learn its size. egui calls text that has been laid out a *galley*.
    let label = painter.layout_no_wrap(name.into(), FontId::proportional(LABEL_SIZE), theme::INK);
    let place = Align2::LEFT_BOTTOM.anchor_size(position + LABEL_OFFSET, label.size());
    let patch = place.expand2(vec2(LABEL_PADDING, 0.0));
    let translucent_paper = theme::PAPER.gamma_multiply(0.8);
    painter.rect_filled(patch, LABEL_PADDING, translucent_paper);
    painter.galley(place.min, label, theme::INK);
}
