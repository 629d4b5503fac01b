//! Newell's depth sort: the painter's algorithm, made right by testing and splitting.
//!
//! The face P that reaches farthest back is painted next, unless it may hide some face Q whose depths overlap its
//! own. Then P is put off, and Q is tried in its place. If that leads back to a face that was put off, the faces
//! overlap in a cycle, and one of them is cut in two.
//!
//! The greater depth is the nearer.
//!
//! M. E. Newell, R. G. Newell and T. L. Sancha, "A Solution to the Hidden Surface Problem", Proceedings of the ACM
//! Annual Conference, 1972.

use super::face::Face;
use crate::error::{Result, ensure};
use crate::math::clip::clip_polygon;
use glam::{DVec3, Vec3Swizzles};

/// The most pairs of faces that are compared, which keeps a hopeless case to a second or so.
const MAX_COMPARISONS: usize = 200_000_000;
/// Taking up a face costs about as much as this many comparisons.
const COST_OF_A_FACE: usize = 100;
/// Depth was an `f32`, so a difference of less than this share of it means nothing.
const DEPTH_PRECISION: f64 = 1e-6;
/// Faces that overlap by less than this many samples only touch along an edge.
const LEAST_OVERLAP: f64 = 1e-4;
/// A piece that is smaller than this many samples is painted as it is, so that the cutting comes to an end.
const SPECK: f64 = 0.25;

/// Returns the faces, some of them in pieces, in an order in which painting them is right. It fails if that takes more
/// than [`MAX_COMPARISONS`].
pub(super) fn newells_sort(faces: Vec<Face>) -> Result<Vec<Face>> {
    // The face that reaches farthest back comes last, and is the first candidate.
    let mut waiting = faces;
    waiting.sort_by(|a, b| b.farthest_depth().total_cmp(&a.farthest_depth()));
    // Each of these may hide the one after it.
    let mut put_off: Vec<Face> = Vec::new();
    let mut painted = Vec::new();
    let mut comparisons = 0;

    while let Some(face) = put_off.pop().or_else(|| waiting.pop()) {
        // Its rivals are the waiting faces that reach farther back than its nearest corner.
        let first_rival = waiting.partition_point(|other| other.farthest_depth() >= face.nearest_depth());
        let rivals = first_rival..waiting.len();
        comparisons += rivals.len() + put_off.len() + COST_OF_A_FACE;
        ensure!(
            comparisons < MAX_COMPARISONS,
            "Newell's depth sort is too slow for faces as tangled as these: its limit is {MAX_COMPARISONS} \
             comparisons. Choose the z-buffer"
        );

        if face.bounds.size().xy().max_element() < SPECK {
            painted.push(face);
        } else if let Some(earlier) = put_off.iter().find(|earlier| may_hide(&face, earlier)) {
            // It would have to go both before and after the other: a cycle, which only a cut can break.
            for piece in split_by_plane(&face, earlier).unwrap_or_else(|| halve(&face)) {
                let place = waiting.partition_point(|other| other.farthest_depth() > piece.farthest_depth());
                waiting.insert(place, piece);
            }
        } else if let Some(hidden) = rivals.rev().find(|&rival| may_hide(&face, &waiting[rival])) {
            // The rival may have to be painted first, so it is the next candidate.
            put_off.push(face);
            put_off.push(waiting.remove(hidden));
        } else {
            painted.push(face);
        }
    }
    Ok(painted)
}

/// Whether painting `p` before `q` could be wrong. The tests run from the cheapest to the dearest.
fn may_hide(p: &Face, q: &Face) -> bool {
    let tolerance = DEPTH_PRECISION * p.nearest_depth();

    // Are their boxes on the screen apart?
    if p.bounds.max.xy().cmple(q.bounds.min.xy()).any() || q.bounds.max.xy().cmple(p.bounds.min.xy()).any() {
        return false;
    }
    // Is P wholly behind Q's plane?
    if p.corners.iter().all(|&corner| height_before(q, corner) <= tolerance) {
        return false;
    }
    // Is Q wholly in front of P's plane?
    if q.corners.iter().all(|&corner| height_before(p, corner) >= -tolerance) {
        return false;
    }
    // Is P behind Q wherever the two overlap on the screen?
    !overlap(p, q).iter().all(|&point| height_before(q, point) <= tolerance)
}

/// How far a point is in front of a face's plane.
fn height_before(face: &Face, point: DVec3) -> f64 {
    point.z - face.depth_at(point.x, point.y)
}

/// The part of `p` that lies over `q` on the screen. `p` is clipped by each side of `q` in turn, as in Sutherland and
/// Hodgman's algorithm. It is empty if they only touch.
fn overlap(p: &Face, q: &Face) -> Vec<DVec3> {
    // The sign of the area, by the shoelace formula, says on which hand of each side the inside is.
    let winding = q.sides().map(|(a, b)| a.xy().perp_dot(b.xy())).sum::<f64>().signum();
    let mut part = p.corners.clone();
    let mut kept = Vec::new();
    for (a, b) in q.sides() {
        // A side of no length has no direction.
        if a.xy() != b.xy() {
            let along_side = (b - a).xy().normalize();
            let distance_inside = |point: DVec3| winding * along_side.perp_dot((point - a).xy()) - LEAST_OVERLAP;
            // This fills `kept` with the part where the distance is not negative, which the next side then cuts.
            clip_polygon(&part, distance_inside, &mut kept);
            std::mem::swap(&mut part, &mut kept);
        }
    }
    part
}

/// The two pieces of a face either side of another's plane, if that cuts it.
fn split_by_plane(face: &Face, cutter: &Face) -> Option<[Face; 2]> {
    let tolerance = DEPTH_PRECISION * face.nearest_depth();
    let reaches_before = face.corners.iter().any(|&corner| height_before(cutter, corner) > tolerance);
    let reaches_behind = face.corners.iter().any(|&corner| height_before(cutter, corner) < -tolerance);
    if reaches_before && reaches_behind { Some(split(face, |point| height_before(cutter, point))) } else { None }
}

/// The two pieces of a face either side of the middle of its longer side on the screen.
fn halve(face: &Face) -> [Face; 2] {
    let axis = face.bounds.size().xy().max_position();
    let middle = face.bounds.center()[axis];
    split(face, |point| point[axis] - middle)
}

/// The piece where `height` is positive, and the piece where it is negative.
fn split(face: &Face, height: impl Fn(DVec3) -> f64) -> [Face; 2] {
    [1.0, -1.0].map(|side| {
        let mut corners = Vec::new();
        clip_polygon(&face.corners, |point| side * height(point), &mut corners);
        face.with_corners(corners)
    })
}
