//! Angles measured in whole turns, whose sines and cosines are exact at every quarter.
//!
//! In floating point, sin 2π is not 0. A circle drawn with it does not quite close, and a sphere is left with a slit
//! down its side and a pinhole at each pole. A quarter, a half and a whole turn, on the other hand, are exact numbers.

use glam::{DVec2, DVec3};
use std::f64::consts::TAU;

/// The point (cos, sin) of the unit circle, this many turns counter-clockwise from the x axis.
pub(super) fn circle(turns: f64) -> DVec2 {
    // Only what is left over from the nearest quarter turn goes through the sine and the cosine.
    let quarters = (turns * 4.0).round();
    let left_over = turns - quarters / 4.0;
    let point = DVec2::from_angle(left_over * TAU);

    // Put the whole quarters back. Four of them change nothing, so 0 to 3 are enough, even for a negative angle.
    quarter_turned(point, quarters.rem_euclid(4.0) as u32)
}

/// A point after some quarter turns counter-clockwise. Each takes (x, y) to (−y, x), which rounds nothing.
pub(super) fn quarter_turned(mut point: DVec2, quarters: u32) -> DVec2 {
    for _ in 0..quarters {
        point = point.perp();
    }
    point
}

/// Where a point of a profile, which is a plane curve to be revolved, is after this many turns about the y axis. The
/// profile's x is the distance from the axis, and its y is the height. It starts at the back, along −z, and turns
/// counter-clockwise as seen from above.
pub(super) fn turned(point: DVec2, turns: f64) -> DVec3 {
    // The angle is measured from +z towards +x, so the back is half a turn before 0.
    let [cosine, sine] = circle(turns - 0.5).to_array();
    let radius = point.x;
    DVec3::new(radius * sine, point.y, radius * cosine)
}
