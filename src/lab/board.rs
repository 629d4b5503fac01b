//! Drawing a step of a lesson, with the product's own canvas.

use super::lesson::{BOARD, GREY, Lesson, Mark};
use crate::canvas::{Canvas, Font, Join, Paint, Stroke};
use crate::frame::{Frame, Rgba};
use glam::{DAffine2, DVec2};

/// Room for the numbers along the left and the bottom, in points.
const MARGIN: f64 = 24.0;

/// From cells to the points of an area of this size.
pub(super) fn placement(size: DVec2) -> DAffine2 {
    let cell = ((size - 1.5 * MARGIN) / BOARD.as_dvec2()).min_element().floor().max(1.0);
    let corner = ((size - BOARD.as_dvec2() * cell) / 2.0 + DVec2::new(0.25, -0.25) * MARGIN).round();
    DAffine2::from_scale_angle_translation(DVec2::new(cell, -cell), 0.0, corner + DVec2::Y * cell * f64::from(BOARD.y))
}

/// `size` is in points, and `scale` the pixels in one.
pub(super) fn draw(lesson: &Lesson, step: usize, size: DVec2, scale: f64) -> Frame {
    let pixels = (size * scale).round().max(DVec2::ONE).as_uvec2();
    let (mut frame, placement, font) = (Frame::new(pixels.x, pixels.y), placement(size), Font::default());
    frame.fill(Rgba::hex(0x0f1115));
    let (mut canvas, point) = (Canvas::new(&mut frame), 1.0 / placement.matrix2.x_axis.x);
    canvas.set_transform(DAffine2::from_scale(DVec2::splat(scale)) * placement);
    canvas.fill_rectangle(DVec2::ZERO, BOARD.as_dvec2(), Rgba::hex(0x1b1e25));
    lesson.steps[..=step].iter().flat_map(|step| &step.kept).for_each(|mark| paint(&mut canvas, mark, point, &font));
    for axis in (0..2).filter(|_| lesson.gridded) {
        for line in 0..=BOARD[axis] {
            let (at, across) = (DVec2::AXES[axis] * f64::from(line), DVec2::AXES[1 - axis]);
            canvas.set_smooth(false);
            canvas.line(at, at + across * BOARD.as_dvec2(), Rgba::hex(0x3a404c).with_alpha(170));
            // On a small board the numbers would run together.
            if line % if point > 0.1 { 10 } else { 2 } == 0 && line < BOARD[axis] {
                let (text, offset) = (
                    line.to_string(),
                    [DVec2::new(0.5, -15.0 * point), DVec2::new(-12.0 * point, 0.5 - 4.0 * point)][axis],
                );
                canvas.text(
                    &text,
                    at + offset - DVec2::X * font.width(&text, 12.0 * point) / 2.0,
                    &font,
                    12.0 * point,
                    GREY.lerp(Rgba::WHITE, 0.4),
                );
            }
        }
    }
    lesson.guides.iter().chain(&lesson.steps[step].shown).for_each(|mark| paint(&mut canvas, mark, point, &font));
    frame
}

/// `point` is the size of a point of the screen, in cells.
fn paint(canvas: &mut Canvas, mark: &Mark, point: f64, font: &Font) {
    canvas.set_smooth(!matches!(mark, Mark::Cell(..) | Mark::Picture(..)));
    match mark {
        Mark::Cell(cell, color) => canvas.fill_rectangle(cell.as_dvec2(), cell.as_dvec2() + 1.0, *color),
        Mark::Line(points, color, width) => {
            canvas.stroke(points, &Stroke::new(width * point).join(Join::Bevel), *color)
        }
        Mark::Dashed(points, color) => {
            canvas.stroke(points, &Stroke::new(1.2 * point).dashes(&[5.0 * point, 4.0 * point]), *color)
        }
        Mark::Fill(points, color) => canvas.fill_polygon(points, *color),
        Mark::Dot(at, color, radius) => canvas.fill_circle(*at, radius * point, *color),
        Mark::Text(at, text, color) => canvas.text(text, *at, font, 15.0 * point, *color),
        Mark::Picture(picture, [low, high]) => {
            let size = DVec2::from_array(picture.size().map(f64::from));
            let placement = crate::canvas::transform::window_to_viewport(
                [DVec2::ZERO, size],
                [low.with_y(high.y), high.with_y(low.y)],
            );
            canvas.fill_rectangle(*low, *high, Paint::texture(picture, placement));
        }
    }
}
