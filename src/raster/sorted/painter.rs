//! The painter's algorithm: paint the faces from the back to the front, each over what is there.
//!
//! The greater depth is the nearer.

use super::face::Face;

/// Sorts faces by the mean depth of their corners, the farthest first, and hopes for the best.
///
/// One depth cannot speak for a whole face. So this goes wrong where faces cut through each other, where a long one
/// passes a short one, and where three overlap in a cycle.
pub(super) fn painters_sort(faces: &mut [Face]) {
    let mean_depth = |face: &Face| face.corners.iter().map(|corner| corner.z).sum::<f64>() / face.corners.len() as f64;
    faces.sort_by(|a, b| mean_depth(a).total_cmp(&mean_depth(b)));
}
