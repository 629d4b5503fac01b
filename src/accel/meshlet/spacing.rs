//! How far apart the points of a meshlet are, which says how large they must be drawn in order to close up.

use super::piece::Meshlet;
use glam::Vec3;

/// A point's distance is measured to its neighbour of this rank. On a square grid, the fourth is still one step away.
const NEIGHBOR_RANK: usize = 4;
/// That is done for one point in this many.
const SAMPLE_STEP: usize = 8;

/// The usual distance between neighbours among a meshlet's points. It is infinite for a single point.
pub(super) fn spacing_of(meshlet: &Meshlet) -> f32 {
    let points: Vec<Vec3> = (0..meshlet.vertex_count).map(|vertex| meshlet.vertex_position(vertex)).collect();
    if points.len() < 2 {
        return f32::INFINITY;
    }

    // The nearest of all, with rank 0, is the point itself.
    let mut squares = Vec::new();
    let mut spacings = Vec::new();
    for point in points.iter().step_by(SAMPLE_STEP) {
        squares.clear();
        squares.extend(points.iter().map(|other| point.distance_squared(*other)));
        let (_, square, _) = squares.select_nth_unstable_by(NEIGHBOR_RANK.min(points.len() - 1), f32::total_cmp);
        spacings.push(square.sqrt());
    }

    // The median is not swayed by the points at the meshlet's edge, whose neighbours are in the next.
    spacings.sort_by(f32::total_cmp);
    spacings[(spacings.len() - 1) / 2]
}
