//! Choosing the point that a mesh's positions are measured from, so that `f32` keeps their detail.

use crate::math::Bounds;
use crate::math::quantile::{even_sample, trimmed_bounds};
use glam::DVec3;

/// Where most of the positions lie is judged from this many of them,
const SAMPLE_SIZE: usize = 512;
/// less this share at each end of each axis.
const TRIMMED_SHARE: f64 = 0.05;
/// If they are more than this many of their own radii from (0, 0, 0), an `f32` would lose three digits of them.
const VERY_FAR: f64 = 1000.0;

/// The origin for some positions. It is (0, 0, 0) unless they are far away, and is then in the middle of them.
pub(crate) fn origin_for(positions: &[DVec3]) -> DVec3 {
    // A survey often has a few bad points at (0, 0, 0), thousands of kilometres from all the others.
    let sample: Vec<DVec3> = even_sample(positions, SAMPLE_SIZE).copied().collect();
    let most = trimmed_bounds(&sample, TRIMMED_SHARE);
    if most.radius() > 0.0 && most.center().length() > VERY_FAR * most.radius() {
        return most.center();
    }
    Bounds::around(positions.iter().copied()).local_origin()
}
