//! The rotation-minimising frame: axes that are carried along a curve, and twist as little as they can.
//!
//! The Frenet frame would not do. Its normal points to where the curve bends, so it is undefined along a straight
//! stretch and jumps at an inflection. Instead we start with any perpendicular. From each sample to the next, it is
//! turned by the smallest rotation that takes the one tangent to the other, which never turns it about the curve.
//!
//! R. L. Bishop, "There Is More than One Way to Frame a Curve", The American Mathematical Monthly 82(3), 1975.
//! Wenping Wang, Bert Jüttler, Dayue Zheng and Yang Liu compare the ways to compute it in "Computation of Rotation
//! Minimizing Frames", ACM Transactions on Graphics 27(1), 2008.

use super::curve::CurvePoint;
use glam::{DQuat, DVec3};
use std::f64::consts::TAU;

/// A curve doubles back where the cosine of the angle between two of its tangents is less than this.
const REVERSAL_COSINE: f64 = -1.0 + 1e-12;

/// Parallel transport: carries `first_axis`, a unit vector that is perpendicular to the curve at its first sample,
/// along the curve. Returns what it has become at each sample, the first included.
pub(crate) fn parallel_transport(curve: &[CurvePoint], first_axis: DVec3) -> Vec<DVec3> {
    let mut axis = first_axis;
    let mut axes = vec![axis];
    for step in curve.windows(2) {
        axis = transported(axis, step[0].tangent, step[1].tangent);
        axes.push(axis);
    }
    axes
}

/// One step of parallel transport: what becomes of an axis when the unit tangent turns `from` one way `to` another.
pub(crate) fn transported(axis: DVec3, from: DVec3, to: DVec3) -> DVec3 {
    // Where the curve doubles back, every half turn is as small as any other. We take the one about the axis itself.
    if from.dot(to) < REVERSAL_COSINE {
        return axis;
    }
    DQuat::from_rotation_arc(from, to) * axis
}

/// The signed angle, in turns about `axis`, from one unit vector to another. Both are perpendicular to the axis.
pub(crate) fn turns_between(from: DVec3, to: DVec3, axis: DVec3) -> f64 {
    // The cross product lies along the axis, and is as long as the angle's sine.
    let sine = from.cross(to).dot(axis);
    let cosine = from.dot(to);
    sine.atan2(cosine) / TAU
}
