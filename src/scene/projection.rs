//! The named projections, and the named sides to look from.
//!
//! The family tree is that of Carlbom and Paciorek, "Planar Geometric Projections and Viewing Transformations",
//! ACM Computing Surveys, 1978:
//!
//! ```text
//! projectors meet at the eye ─── perspective ──── one-point, two-point, three-point
//!
//!                            ┌── square to the ── orthographic, and its axonometric cases:
//! projectors are parallel ───┤   view plane       isometric, dimetric, trimetric
//!                            └── oblique ──────── cavalier, cabinet
//! ```

use super::choice::choice;
use glam::{DVec3, dvec3};

choice!(
    /// A way of flattening space onto the view plane.
    Projection {
        Perspective,
        OnePoint,
        TwoPoint,
        ThreePoint,
        Orthographic,
        Isometric,
        Dimetric,
        Trimetric,
        Cavalier,
        Cabinet,
    }
);

choice!(
    /// A side from which the scene can be seen.
    Side { Front, Back, Left, Right, Top, Bottom, Isometric }
);

impl Projection {
    /// Whether the projectors are parallel, so that distance makes nothing smaller.
    pub fn is_parallel(self) -> bool {
        !matches!(self, Self::Perspective | Self::OnePoint | Self::TwoPoint | Self::ThreePoint)
    }

    /// Whether the projectors are parallel and meet the view plane at a slant.
    pub fn is_oblique(self) -> bool {
        matches!(self, Self::Cavalier | Self::Cabinet)
    }

    /// The direction from the target to the eye, with y up, for the axonometric projections, which fix it.
    ///
    /// Seen along the unit vector d, the x axis is drawn √(1 − d.x²) long, and so on for y and z. Isometric makes all
    /// three lengths equal, dimetric two of them, and trimetric none.
    pub fn direction(self) -> Option<DVec3> {
        match self {
            Self::Isometric => Some(DVec3::ONE),
            // The draughtsman's dimetric: depth is drawn half as long as width and height.
            // With d = (1, 1, √7) / 3, x and y are drawn √(8/9) long, and z is drawn √(2/9) long.
            Self::Dimetric => Some(dvec3(1.0, 1.0, 7f64.sqrt())),
            // Any three components of different sizes would do.
            Self::Trimetric => Some(dvec3(3.0, 2.0, 5.0)),
            _ => None,
        }
    }

    /// How long one unit along the view plane's normal is drawn. Only an oblique projection draws it at all.
    pub(super) fn drawn_depth(self) -> f64 {
        match self {
            Self::Cavalier => 1.0,
            Self::Cabinet => 0.5,
            _ => 0.0,
        }
    }
}

impl Side {
    /// The direction from the target to the eye, with y up.
    pub(super) fn direction(self) -> DVec3 {
        match self {
            Self::Front => DVec3::Z,
            Self::Back => DVec3::NEG_Z,
            Self::Left => DVec3::NEG_X,
            Self::Right => DVec3::X,
            Self::Top => DVec3::Y,
            Self::Bottom => DVec3::NEG_Y,
            Self::Isometric => DVec3::ONE,
        }
    }
}
