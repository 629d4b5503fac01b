//! Drawing points and lines of the world on the overlay, where the camera sees them.
//!
//! A *viewport* is a part of the window with a view of its own. Places on the screen are in egui's points, with y down.

use crate::film::screen_from_clip;
use crate::math::clip::ClipInterval;
use crate::render::layout::Viewport;
use crate::scene::View;
use crate::window::theme::PAPER;
use egui::{Color32, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};
use glam::{DMat4, DVec2, DVec3, DVec4, dvec4};

/// Lines are clipped this many points outside the viewport, so that their ends are out of sight.
const CLIP_MARGIN: f32 = 8.0;
const DOT_RADIUS: f32 = 3.5;

/// A painter for one viewport.
pub(super) struct Plotter {
    /// egui's painter, which is clipped to the viewport.
    pub painter: Painter,
    /// The matrices of the viewport's camera.
    pub view: View,
    /// The viewport, in egui's points.
    pub area: Rect,
    /// The transform to egui's points, before the division by w.
    screen_from_world: DMat4,
}

impl Plotter {
    /// A plotter for a viewport that is seen through `view`. The viewport is given in pixels, and is converted to
    /// points, so that the viewport transform leads straight to egui's coordinates.
    pub fn new(ui: &Ui, viewport: &Viewport, view: View) -> Self {
        let in_points = |pixels: [u32; 2]| DVec2::from_array(pixels.map(f64::from)) / f64::from(ui.pixels_per_point());
        let corner = in_points(viewport.corner);
        let size = in_points(viewport.size);
        let area = Rect::from_min_size(pos2(corner.x as f32, corner.y as f32), vec2(size.x as f32, size.y as f32));
        let screen_from_world = screen_from_clip(corner, size) * view.clip_from_world();
        Self { painter: ui.painter().with_clip_rect(area), view, area, screen_from_world }
    }

    /// Where a point lands, which may be outside the viewport. One that is behind the eye lands nowhere.
    pub fn project(&self, point: DVec3) -> Option<Pos2> {
        let homogeneous = self.screen_from_world * point.extend(1.0);
        let position = divide_by_w(homogeneous);
        if homogeneous.w > 0.0 && position.is_finite() { Some(position) } else { None }
    }

    /// Where a point lands, if that is in the viewport.
    pub fn project_visible(&self, point: DVec3) -> Option<Pos2> {
        self.project(point).filter(|&position| self.area.contains(position))
    }

    /// The point of the world that is seen at a position, and is as deep as `reference`.
    pub fn unproject(&self, position: Pos2, reference: DVec3) -> DVec3 {
        let depth = self.screen_from_world.project_point3(reference).z;
        self.screen_from_world.inverse().project_point3(DVec3::new(position.x.into(), position.y.into(), depth))
    }

    /// Paints a dot at a point of the world, if that is in view.
    pub fn dot(&self, point: DVec3, color: Color32) {
        if let Some(position) = self.project_visible(point) {
            self.painter.circle(position, DOT_RADIUS, color, Stroke::new(1.0, PAPER));
        }
    }

    /// Paints as much of a line between two points of the world as is in view.
    pub fn line(&self, ends: [DVec3; 2], stroke: Stroke) {
        let Some(ends) = self.clip(ends) else { return };
        // A dark edge keeps it plain on a light picture.
        self.painter.line_segment(ends, Stroke::new(stroke.width + 2.0, PAPER.gamma_multiply(0.7)));
        self.painter.line_segment(ends, stroke);
    }

    /// The part of a line that is in view. It is clipped before the division by w, so an end may be behind the eye.
    /// There is none if it is all outside, or if an end has no finite place.
    fn clip(&self, ends: [DVec3; 2]) -> Option<[Pos2; 2]> {
        let [start, end] = ends.map(|end| self.screen_from_world * end.extend(1.0));

        // A point is right of the left side if x / w ≥ left, that is, if x − left · w ≥ 0. The others are alike.
        let area = self.area.expand(CLIP_MARGIN);
        let sides = [
            dvec4(1.0, 0.0, 0.0, f64::from(-area.left())),
            dvec4(-1.0, 0.0, 0.0, f64::from(area.right())),
            dvec4(0.0, 1.0, 0.0, f64::from(-area.top())),
            dvec4(0.0, -1.0, 0.0, f64::from(area.bottom())),
        ];

        // As in Liang–Barsky clipping, each side narrows the interval of the line's parameter that is inside. `clip` is
        // given the signed distances of the two ends, and returns `None` once nothing is left.
        let mut inside = ClipInterval::WHOLE;
        for side in sides {
            inside = inside.clip(side.dot(start), side.dot(end))?;
        }

        // Find the two ends of that interval on the line, and only then divide.
        let clipped = inside.of([start, end]).map(divide_by_w);
        if clipped.iter().all(|end| end.is_finite()) { Some(clipped) } else { None }
    }
}

/// The perspective division, which takes a homogeneous point to its place on the screen.
fn divide_by_w(point: DVec4) -> Pos2 {
    pos2((point.x / point.w) as f32, (point.y / point.w) as f32)
}
