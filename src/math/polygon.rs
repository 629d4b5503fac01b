//! A polygon's normal, centroid and triangles.

use earcut::Earcut;
use glam::DVec3;
use std::f64::consts::TAU;

/// A polygon's normal by Newell's method. It points to the side from which the corners run counter-clockwise, and its
/// length is twice the polygon's area. It is zero if there are fewer than three corners.
///
/// The cross product of two edges will not do in general: it vanishes at a straight corner, points backwards at a
/// concave one, and differs from corner to corner of a warped polygon. Newell's method uses every edge:
///
/// ```text
/// n = Σ (pᵢ − o) × (pᵢ₊₁ − o)
/// ```
///
/// Each term is twice the signed area of the triangle between an edge and the point o. Where those triangles stick out
/// of the polygon they cancel, so any o gives the same sum. We take the first corner, which keeps the digits of a small
/// polygon that is far away, and makes the terms of the first and last edges zero.
///
/// Filippo Tampieri, "Newell's Method for Computing the Plane Equation of a Polygon", Graphics Gems III, 1992.
pub(crate) fn newell_normal(mut points: impl Iterator<Item = DVec3>) -> DVec3 {
    let Some(first) = points.next() else { return DVec3::ZERO };
    let mut normal = DVec3::ZERO;
    let mut from = DVec3::ZERO;
    for point in points {
        let to = point - first;
        normal += from.cross(to);
        from = to;
    }
    normal
}

/// The centre of the polygon's area, or of its corners if it has no area.
///
/// The polygon is a fan of triangles from its first corner. Its centroid is the mean of theirs, with each weighted by
/// its signed area.
pub(crate) fn centroid(points: &[DVec3]) -> DVec3 {
    let normal = newell_normal(points.iter().copied());

    // The weights are 2 · area · |normal|, and so they add up to |normal|².
    let mut moment = DVec3::ZERO;
    for edge in points.windows(2) {
        let a = edge[0] - points[0];
        let b = edge[1] - points[0];
        let triangle_centroid = (a + b) / 3.0;
        let weight = a.cross(b).dot(normal);
        moment += triangle_centroid * weight;
    }
    let offset = moment / normal.length_squared();

    // With no area the division gives no finite number, and the mean of the corners is taken instead.
    if offset.is_finite() { points[0] + offset } else { points.iter().sum::<DVec3>() / points.len() as f64 }
}

/// Cuts a polygon into triangles that wind as it does, and gives each to `emit` as three indices into `points`.
///
/// `points` holds the outline and then any holes, and `holes` says where in `points` each hole starts. The polygon may
/// be warped, but seen along its normal it should not cross itself.
pub(crate) fn triangulate(points: &[DVec3], holes: &[u32], emit: impl FnMut([usize; 3])) {
    let outline = match holes.first() {
        Some(&first_hole) => &points[..first_hole as usize],
        None => points,
    };
    let normal = newell_normal(outline.iter().copied());

    // A convex polygon can be cut into a fan, which is much quicker than the general method.
    if holes.is_empty() && is_convex(outline, normal) {
        triangle_fan(outline.len(), emit);
    } else {
        ear_clipping(points, holes, normal, emit);
    }
}

/// Positive if the path a, b, c turns left when it is seen from the side that `normal` points to, and negative if it
/// turns right.
fn turn(a: DVec3, b: DVec3, c: DVec3, normal: DVec3) -> f64 {
    (b - a).cross(c - b).dot(normal)
}

/// Whether an outline never turns right, and goes round only once. A pentagram too turns left at every corner, but it
/// goes round twice.
pub(super) fn is_convex(outline: &[DVec3], normal: DVec3) -> bool {
    /// Each turn is less than half a circle, so it takes this many to go round twice.
    const FEWEST_CORNERS_OF_A_STAR: usize = 5;

    // A single right turn makes the outline concave. With none, and too few corners for a star, it is convex.
    let corner = |i: usize| outline[i % outline.len()];
    let never_turns_right = (0..outline.len()).all(|i| turn(corner(i), corner(i + 1), corner(i + 2), normal) >= 0.0);
    if !never_turns_right {
        return false;
    }
    if outline.len() < FEWEST_CORNERS_OF_A_STAR {
        return true;
    }

    // Add up the angles of the turns. The sine and the cosine are both scaled by the lengths of the two edges.
    let unit_normal = normal.normalize_or_zero();
    let mut total_angle = 0.0;
    for i in 0..outline.len() {
        let [a, b, c] = [i, i + 1, i + 2].map(corner);
        let sine = turn(a, b, c, unit_normal);
        let cosine = (b - a).dot(c - b);
        // Only true left turns count. A straight or a repeated corner adds nothing.
        if sine > 0.0 {
            total_angle += sine.atan2(cosine);
        }
    }

    // They make a whole number of circles, but for rounding.
    (total_angle / TAU).round() <= 1.0
}

/// Triangulates a convex polygon by joining its first corner to all the others.
fn triangle_fan(corner_count: usize, mut emit: impl FnMut([usize; 3])) {
    for i in 2..corner_count {
        emit([0, i - 1, i]);
    }
}

/// Triangulates a polygon that may be concave or have holes, by ear clipping. The arguments are those of
/// [`triangulate`], and `normal` is the outline's.
///
/// An ear is a convex corner whose triangle holds no other corner. Every simple polygon with more than three corners
/// has two ears, and cutting one off leaves a simple polygon with one corner fewer. A hole is first joined to the
/// outline by a slit. The `earcut` crate does the cutting, in two dimensions.
///
/// ```text
///    e         c
///    |\       /|
///    | \     / |      c is an ear: the triangle b, c, d holds no other corner.
///    |  \   /  |      d is not: it is concave.
///    |   \ /   |      b is not: the triangle a, b, c holds d.
///    |    d    |
///    a---------b
/// ```
///
/// G. H. Meisters, "Polygons Have Ears", The American Mathematical Monthly 82(6), 1975.
fn ear_clipping(points: &[DVec3], holes: &[u32], normal: DVec3, mut emit: impl FnMut([usize; 3])) {
    // Give the corners two coordinates in the polygon's own plane. One with no area has no normal, and is taken to lie
    // in the xy plane.
    let (x_axis, y_axis) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
    let in_plane = points.iter().map(|&point| {
        let offset = point - points[0];
        [offset.dot(x_axis), offset.dot(y_axis)]
    });

    // Cut the polygon. `earcut` fills `indices` with three indices into `points` for each triangle.
    let mut indices: Vec<u32> = Vec::new();
    Earcut::new().earcut(in_plane, holes, &mut indices);

    // Turn over any triangle that winds against the polygon.
    let (triangles, _) = indices.as_chunks::<3>();
    for triangle in triangles {
        let [a, b, c] = triangle.map(|index| index as usize);
        if turn(points[a], points[b], points[c], normal) < 0.0 {
            emit([a, c, b]);
        } else {
            emit([a, b, c]);
        }
    }
}
