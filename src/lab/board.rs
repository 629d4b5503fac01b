//! Drawing a step of a lesson, with the product's own canvas.
//!
//! There are three units here. Marks are placed in *cells* of the board. The window is laid out in *points*, and so
//! are the sizes below. On a dense screen, a point is more than one *pixel*.
//!
//! The *board* is the grid on which a lesson is drawn, and a [`Mark`] is one thing on it, such as a line or a filled
//! cell.

use super::lesson::Lesson;
use super::mark::{BOARD, GREY, Mark};
use crate::canvas::transform::window_to_viewport;
use crate::canvas::{Canvas, Font, Join, Paint, Stroke};
use crate::frame::{Frame, Rgba};
use glam::{DAffine2, DVec2, dvec2};

const SURROUND_COLOR: Rgba = Rgba::hex(0x0f1115);
const BOARD_COLOR: Rgba = Rgba::hex(0x1b1e25);
const GRID_COLOR: Rgba = Rgba::hex(0x3a404c).with_alpha(170);

/// The room for the numbers along the left and the bottom. The other two sides have half as much.
const MARGIN: f64 = 24.0;
const TEXT_SIZE: f64 = 15.0;
const NUMBER_SIZE: f64 = 12.0;
/// The baseline of a column's number is this far below the board.
const COLUMN_NUMBER_DROP: f64 = 15.0;
/// The middle of a row's number is this far to the left of the board.
const ROW_NUMBER_INSET: f64 = 12.0;
/// The baseline of a row's number is this far below the middle of the row.
const ROW_NUMBER_DROP: f64 = 4.0;
/// If a point is more than this many cells, numbers at every second cell would run together.
const CROWDED_CELLS_PER_POINT: f64 = 0.1;
const DASHED_WIDTH: f64 = 1.2;
/// The lengths of a dash and of the gap after it.
const DASH_AND_GAP: [f64; 2] = [5.0, 4.0];

/// Returns the transform from cells to the points of an area of this size.
pub(super) fn placement(size: DVec2) -> DAffine2 {
    // The two margins across the board, a whole and a half, leave this much room. A cell is a whole number of points,
    // so that the lines of the grid are evenly spaced, and is at least one however small the area is.
    let room = size - 1.5 * MARGIN;
    let cell = (room / BOARD.as_dvec2()).min_element().floor().max(1.0);
    let board_size = BOARD.as_dvec2() * cell;

    // Centre the board, and then move it right and up, away from its numbers. A quarter of a margin makes two equal
    // sides into a whole margin and a half.
    let top_left = ((size - board_size) / 2.0 + dvec2(0.25, -0.25) * MARGIN).round();

    // The board's y runs up from its bottom edge.
    let bottom_left = top_left + dvec2(0.0, board_size.y);
    DAffine2::from_scale_angle_translation(dvec2(cell, -cell), 0.0, bottom_left)
}

/// Draws the step of a lesson that has the index `position`, in an area whose `size` is in points.
pub(super) fn draw(lesson: &Lesson, position: usize, size: DVec2, pixels_per_point: f64) -> Frame {
    // The frame has at least one pixel, even if the area is empty.
    let pixels = (size * pixels_per_point).round().max(DVec2::ONE).as_uvec2();
    let mut frame = Frame::new(pixels.x, pixels.y);
    frame.fill(SURROUND_COLOR);

    // Start with an empty board.
    let placement = placement(size);
    let mut canvas = Canvas::new(&mut frame);
    canvas.set_transform(DAffine2::from_scale(DVec2::splat(pixels_per_point)) * placement);
    canvas.fill_rectangle(DVec2::ZERO, BOARD.as_dvec2(), BOARD_COLOR);
    let cells_per_point = 1.0 / placement.matrix2.x_axis.x;
    let mut painter = Painter { canvas, font: Font::default(), cells_per_point };

    // Paint the layers, from the bottom up: what the steps so far have left behind, the grid, the marks that every step
    // has, and those of this step alone.
    for step in &lesson.steps[..=position] {
        painter.paint_all(&step.kept);
    }
    if lesson.gridded {
        painter.paint_grid();
    }
    painter.paint_all(&lesson.guides);
    painter.paint_all(&lesson.steps[position].shown);
    frame
}

/// A canvas whose coordinates are cells.
struct Painter<'a> {
    canvas: Canvas<'a>,
    font: Font,
    /// The length of one point, in cells.
    cells_per_point: f64,
}

impl Painter<'_> {
    /// Converts a length from points to cells.
    fn to_cells(&self, points: f64) -> f64 {
        points * self.cells_per_point
    }

    /// Paints the lines between the cells, and numbers the columns and rows.
    fn paint_grid(&mut self) {
        let size = BOARD.as_dvec2();
        let numbered_every = if self.cells_per_point > CROWDED_CELLS_PER_POINT { 10 } else { 2 };
        self.canvas.set_smooth(false);

        // There is one more line than there are columns, so the last has no number.
        for column in 0..=BOARD.x {
            let x = f64::from(column);
            self.canvas.line(dvec2(x, 0.0), dvec2(x, size.y), GRID_COLOR);
            if column < BOARD.x && column % numbered_every == 0 {
                self.paint_number(column, dvec2(x + 0.5, -self.to_cells(COLUMN_NUMBER_DROP)));
            }
        }

        // The rows are alike. Adding 0.5 goes from the edge of a cell to its middle.
        let number_offset = dvec2(-self.to_cells(ROW_NUMBER_INSET), 0.5 - self.to_cells(ROW_NUMBER_DROP));
        for row in 0..=BOARD.y {
            let left_end = dvec2(0.0, row.into());
            self.canvas.line(left_end, left_end.with_x(size.x), GRID_COLOR);
            if row < BOARD.y && row % numbered_every == 0 {
                self.paint_number(row, left_end + number_offset);
            }
        }
    }

    /// Paints a number of the grid, with the middle of its baseline at a point.
    fn paint_number(&mut self, number: i32, middle: DVec2) {
        let text = number.to_string();
        let size = self.to_cells(NUMBER_SIZE);
        let start = middle - dvec2(self.font.width(&text, size) / 2.0, 0.0);
        self.canvas.text(&text, start, &self.font, size, GREY.lerp(Rgba::WHITE, 0.4));
    }

    fn paint_all(&mut self, marks: &[Mark]) {
        for mark in marks {
            self.paint(mark);
        }
    }

    /// Draws one mark on the canvas. A mark's positions are in cells of the board, as the canvas's are. Its widths and
    /// sizes do not grow with the board, and so they are converted to cells here.
    fn paint(&mut self, mark: &Mark) {
        // Smoothing would leave a faint seam between two cells that touch.
        let has_hard_edges = matches!(mark, Mark::Cell { .. } | Mark::Picture { .. });
        self.canvas.set_smooth(!has_hard_edges);

        match mark {
            Mark::Cell { cell, color } => {
                let corner = cell.as_dvec2();
                self.canvas.fill_rectangle(corner, corner + 1.0, *color);
            }
            Mark::Line { points, color, width } => {
                let stroke = Stroke::new(self.to_cells(*width)).join(Join::Bevel);
                self.canvas.stroke(points, &stroke, *color);
            }
            Mark::Dashed { points, color } => {
                let pattern = DASH_AND_GAP.map(|length| self.to_cells(length));
                let stroke = Stroke::new(self.to_cells(DASHED_WIDTH)).dashes(&pattern);
                self.canvas.stroke(points, &stroke, *color);
            }
            Mark::Fill { corners, color } => self.canvas.fill_polygon(corners, *color),
            Mark::Dot { at, color, radius } => self.canvas.fill_circle(*at, self.to_cells(*radius), *color),
            Mark::Text { at, text, color } => self.canvas.text(text, *at, &self.font, self.to_cells(TEXT_SIZE), *color),
            Mark::Picture { picture, lower_left, upper_right } => {
                // A picture's rows run down from its top left corner. `placement` takes the rectangle of its pixels to
                // its rectangle on the board.
                let size = dvec2(picture.width().into(), picture.height().into());
                let top_left = dvec2(lower_left.x, upper_right.y);
                let bottom_right = dvec2(upper_right.x, lower_left.y);
                let placement = window_to_viewport([DVec2::ZERO, size], [top_left, bottom_right]);
                self.canvas.fill_rectangle(*lower_left, *upper_right, Paint::texture(picture, placement));
            }
        }
    }
}
