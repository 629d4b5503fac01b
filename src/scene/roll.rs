//! Which way is up for a traveller that faces along a curve.
//!
//! The tangent leaves the traveller free to roll about it. The usual choice keeps it *upright*, with its y as near to
//! the vertical as can be. That fails where the tangent is itself vertical: just before, the traveller leans back one
//! way, and just after, the opposite way, so it flips. Such a curve gets a rotation-minimising frame instead.
//!
//! ```text
//! Round a vertical loop, the traveller's y points:
//!
//!                            at the bottom   going up   just past vertical   at the top
//!     upright                      ↑            ←               →                ↑
//!     rotation-minimising          ↑            ←               ←                ↓
//! ```
//!
//! That frame is not used for every curve, since it leans further and further over on a spiral ramp.

use crate::math::Bounds;
use crate::math::projection::eye_from_world;
use crate::surface::curve::CurvePoint;
use crate::surface::transport::{parallel_transport, transported, turns_between};
use glam::{DQuat, DVec3, Vec3Swizzles};
use std::f64::consts::TAU;

/// A tangent is vertical if it is within this many degrees of the y axis.
const VERTICAL_DEGREES: f64 = 0.5;
/// A tangent is steep if it is within this many.
const STEEP_DEGREES: f64 = 15.0;
/// A curve is closed if its ends are no farther apart than this fraction of its size.
const CLOSING_GAP: f64 = 1e-9;

/// The rule by which a traveller rolls about its direction of travel.
#[derive(Clone, Debug)]
pub(super) enum Roll {
    /// Its y stays as near to the world's y as it can.
    Upright,
    /// Its y is carried along the curve, and turns only as much as the tangent forces it to.
    RotationMinimizing(CarriedFrame),
}

/// A rotation-minimising frame at each sample of a curve.
#[derive(Clone, Debug)]
pub(super) struct CarriedFrame {
    /// Points along the curve, each with a unit tangent.
    samples: Vec<CurvePoint>,
    /// The traveller's y axis at each sample.
    ups: Vec<DVec3>,
    /// The turns about the tangent by which the frame misses its own start, once it has been round a closed curve.
    closing_twist: f64,
}

impl Roll {
    /// The rule that suits a curve, of which these are close samples.
    pub fn along(mut samples: Vec<CurvePoint>) -> Self {
        fill_in_tangents(&mut samples);
        let goes_vertical = samples.iter().any(|sample| is_near_vertical(sample.tangent, VERTICAL_DEGREES));
        if goes_vertical || loops_over(&samples) {
            Self::RotationMinimizing(CarriedFrame::along(samples))
        } else {
            Self::Upright
        }
    }

    /// The direction that the traveller's y should be nearest to. It has passed the sample numbered `passed`, has
    /// covered the fraction `covered` of the curve's length, and faces along `tangent`.
    pub fn up(&self, passed: usize, covered: f64, tangent: DVec3) -> DVec3 {
        let Self::RotationMinimizing(frame) = self else {
            return DVec3::Y;
        };

        // Carry the y axis on from the last sample, by the least rotation that takes its tangent to the present one.
        let up = transported(frame.ups[passed], frame.samples[passed].tangent, tangent);

        // The closing twist is made up bit by bit, so that one lap runs smoothly into the next.
        DQuat::from_axis_angle(tangent, TAU * frame.closing_twist * covered) * up
    }
}

impl CarriedFrame {
    /// Finds a y axis for each sample by parallel transport: from one sample to the next, the axis is turned by the
    /// least rotation that takes the one tangent to the other. There is at least one sample, and each has a tangent.
    fn along(samples: Vec<CurvePoint>) -> Self {
        // The traveller is upright at the first sample where that has a clear meaning, or at the start of a curve that
        // is steep all along. Its y there is that of a camera which looks along the tangent: row 1 of the viewing
        // transform.
        let anchor = samples.iter().position(|sample| !is_near_vertical(sample.tangent, STEEP_DEGREES)).unwrap_or(0);
        let backwards = -samples[anchor].tangent;
        let mut up = eye_from_world(DVec3::ZERO, backwards, DVec3::Y).row(1).truncate();

        // Carry that frame back to the start, and from there along the whole curve.
        for step in samples[..=anchor].windows(2).rev() {
            up = transported(up, step[1].tangent, step[0].tangent);
        }
        let ups = parallel_transport(&samples, up);

        // Unless it lies in a plane, a closed curve brings the frame back turned. Measure the signed angle, in turns
        // about the first tangent, from the y axis that comes back to the one that set out.
        let first = samples[0];
        let last = samples[samples.len() - 1];
        let size = Bounds::around(samples.iter().map(|sample| sample.point)).size().length();
        let mut closing_twist = 0.0;
        if first.point.distance(last.point) <= CLOSING_GAP * size {
            let returned = transported(ups[ups.len() - 1], last.tangent, first.tangent);
            closing_twist = turns_between(returned, ups[0], first.tangent);
        }
        Self { samples, ups, closing_twist }
    }
}

/// Where a curve stands still it has no tangent. Such a sample gets the one before it, or else the first that there is.
/// If no sample has one, all get −z, the way that a traveller faces before it is turned.
fn fill_in_tangents(samples: &mut [CurvePoint]) {
    let first = samples.iter().find(|sample| sample.tangent != DVec3::ZERO);
    let mut latest = first.map_or(DVec3::NEG_Z, |sample| sample.tangent);
    for sample in samples {
        if sample.tangent == DVec3::ZERO {
            sample.tangent = latest;
        }
        latest = sample.tangent;
    }
}

/// Whether a unit tangent is within so many degrees of straight up or straight down.
fn is_near_vertical(tangent: DVec3, degrees: f64) -> bool {
    tangent.y.abs() > degrees.to_radians().cos()
}

/// Whether a curve comes out of a steep stretch heading back the way that it went in, as seen from above.
///
/// A roller coaster's loop does so. It drifts sideways in order to miss itself, and so is never quite vertical.
fn loops_over(samples: &[CurvePoint]) -> bool {
    // The heading is the tangent's part in the level plane. Compare the first one after each steep stretch with the
    // last one before it: a negative dot product means that they are more than 90° apart.
    let mut heading_before = None;
    let mut was_steep = false;
    for sample in samples {
        let is_steep = is_near_vertical(sample.tangent, STEEP_DEGREES);
        if !is_steep {
            let heading = sample.tangent.xz();
            if was_steep && heading_before.is_some_and(|before| heading.dot(before) < 0.0) {
                return true;
            }
            heading_before = Some(heading);
        }
        was_steep = is_steep;
    }
    false
}
