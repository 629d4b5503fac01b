//! Flattening: standing a polyline in for an arc, so that it can be stroked or filled as any polygon is.

use super::state::Canvas;
use glam::DVec2;

/// A whole turn, in degrees.
pub(super) const FULL_TURN: f64 = 360.0;
/// The two angles between which an arc is a whole ellipse.
pub(super) const WHOLE_ELLIPSE: [f64; 2] = [0.0, FULL_TURN];

/// A chord may stray this many pixels from the arc that it stands for.
const TOLERANCE: f64 = 0.02;
/// An arc is cut into this many pieces before any is tested, so that each is at most a quarter turn.
const FIRST_PIECES: u32 = 4;
/// A piece of this many degrees is never halved, so that the halving ends even for an infinite radius.
const MIN_DEGREES: f64 = 1e-9;

/// An ellipse whose axes lie along x and y, in the coordinates that shapes are given in.
#[derive(Clone, Copy)]
pub(super) struct Ellipse {
    pub center: DVec2,
    /// The half axes, along x and along y.
    pub radii: DVec2,
}

impl Ellipse {
    /// Returns the point at an angle from the x axis towards the y axis.
    fn point_at(&self, degrees: f64) -> DVec2 {
        self.center + self.radii * DVec2::from_angle(degrees.to_radians())
    }
}

impl Canvas<'_> {
    /// Returns points along the arc between two angles in degrees, both ends included. They follow it closely where it
    /// can be seen, and are few elsewhere. An arc of more than a whole turn goes round only once.
    pub(super) fn flatten_arc(&self, ellipse: Ellipse, degrees: [f64; 2]) -> Vec<DVec2> {
        let [from, to] = degrees;
        let sweep = (to - from).clamp(-FULL_TURN, FULL_TURN);
        let angle_after = |pieces: u32| from + sweep * f64::from(pieces) / f64::from(FIRST_PIECES);

        let mut points = vec![ellipse.point_at(from)];
        for piece in 0..FIRST_PIECES {
            self.subdivide_arc(ellipse, angle_after(piece), angle_after(piece + 1), &mut points);
        }
        points
    }

    /// Adaptive subdivision. Adds the points of an arc that come after the angle `start`, up to the angle `end`.
    ///
    /// An arc of radius r and angle θ bulges from its chord by the sagitta, r (1 − cos θ/2), which is at most r θ²/8.
    /// So each halving of the arc leaves a quarter of the error.
    fn subdivide_arc(&self, ellipse: Ellipse, start: f64, end: f64, points: &mut Vec<DVec2>) {
        // Bound the sagitta in pixels, by that of a circle with the longer radius.
        let radius = ellipse.radii.abs().max_element() * self.pixels_per_unit();
        let sagitta = radius * (end - start).to_radians().powi(2) / 8.0;

        // The arc lies within its chord's bounding box, grown by the sagitta.
        let end_point = ellipse.point_at(end);
        let a = self.to_pixels(ellipse.point_at(start));
        let b = self.to_pixels(end_point);
        let is_in_sight = self.is_in_sight(a.min(b) - sagitta, a.max(b) + sagitta);

        // Halve it if the error could be seen. Otherwise the chord will do.
        if is_in_sight && sagitta > TOLERANCE && (end - start).abs() > MIN_DEGREES {
            let middle = (start + end) / 2.0;
            self.subdivide_arc(ellipse, start, middle, points);
            self.subdivide_arc(ellipse, middle, end, points);
        } else {
            points.push(end_point);
        }
    }
}
