//! The vertices along the border between two patches.
//!
//! A patch is a piece of Bézier surface, and each of its four borders is a Bézier curve. Control points are
//! homogeneous, and `project` divides one by its weight.

use super::bezier::{self, wang_steps};
use glam::{DVec3, DVec4};

/// A border is a single point, or pole, if its control points differ by no more than this fraction of the tolerance.
const POLE_SIZE: f64 = 1e-9;

/// A border of a patch. The patches on its two sides get the very same vertices from it, even if they run along it in
/// opposite directions.
pub(super) enum Border {
    /// The whole border is one point.
    Pole(DVec3),
    /// The border is a Bézier curve, cut at equal steps of its parameter.
    Curve {
        /// The control points, in the one of their two orders that both patches agree on.
        control: Vec<DVec4>,
        /// Whether that order is the reverse of this patch's.
        is_reversed: bool,
        /// The number of edges that the border is cut into.
        steps: f64,
    },
}

impl Border {
    /// The border with these control points, cut finely enough to stay within `tolerance` of its curve.
    pub fn new(control: &[DVec4], tolerance: f64) -> Self {
        // A border whose control points all coincide is a pole.
        let start = control[0].project();
        if control.iter().all(|point| point.project().abs_diff_eq(start, POLE_SIZE * tolerance)) {
            return Self::Pole(start);
        }

        // Wang's formula gives the number of steps, and gives the same for the curve reversed.
        let steps = wang_steps(control, tolerance) as f64;

        // Of the two orders, take the one whose list of coordinates would come first in a dictionary.
        let coordinates = control.iter().map(|point| point.to_array());
        let is_reversed = !coordinates.clone().le(coordinates.rev());
        let mut control = control.to_vec();
        if is_reversed {
            control.reverse();
        }
        Self::Curve { control, is_reversed, steps }
    }

    /// The parameter of the border's vertex that is nearest to `t`. At a pole, any parameter will do.
    pub fn nearest_vertex(&self, t: f64) -> f64 {
        match self {
            Self::Pole(_) => t,
            Self::Curve { steps, .. } => (t * steps).round() / steps,
        }
    }

    /// The border's point at the patch's parameter `t`. If the control points were reversed, so is the parameter.
    pub fn position(&self, t: f64) -> DVec3 {
        match self {
            Self::Pole(point) => *point,
            Self::Curve { control, is_reversed, .. } => bezier::point(control, if *is_reversed { 1.0 - t } else { t }),
        }
    }
}
