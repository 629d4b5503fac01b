//! Transforms of the plane that `glam` does not have, and two predicates.
//!
//! An affine transform takes p to M p + t. The columns of the matrix M are where the x and y axes go, and t is where
//! the origin goes. In a product of transforms, the one on the right acts first.

use glam::{DAffine2, DMat2, DVec2};
use std::cmp::Ordering;

/// Makes `transform` act about `pivot`, not about the origin.
///
/// The pivot is moved to the origin, the transform acts there, and the pivot is moved back.
pub fn about(pivot: DVec2, transform: DAffine2) -> DAffine2 {
    let to_origin = DAffine2::from_translation(-pivot);
    let back_again = DAffine2::from_translation(pivot);
    back_again * transform * to_origin
}

/// The shear that adds `x_per_y` · y to x, and `y_per_x` · x to y.
///
/// ```text
///   +-----+                      +-----+
///   |     |    x_per_y > 0      /     /
///   |     |    ---------->     /     /
///   +-----+                   +-----+
/// ```
pub fn shear(x_per_y: f64, y_per_x: f64) -> DAffine2 {
    let x_axis = DVec2::new(1.0, y_per_x);
    let y_axis = DVec2::new(x_per_y, 1.0);
    DAffine2::from_mat2(DMat2::from_cols(x_axis, y_axis))
}

/// The reflection in the line through `a` and `b`. If they are one point, the line is parallel to the x axis.
///
/// For a line through the origin with the unit direction d, the part of a vector v along the line is (v · d) d. The
/// mirror keeps that part and reverses the rest, which gives 2 (v · d) d − v. For any other line, the same is done
/// [`about`] one of its points.
pub fn reflect(a: DVec2, b: DVec2) -> DAffine2 {
    let direction = (b - a).normalize_or(DVec2::X);
    let mirrored = |v: DVec2| 2.0 * v.dot(direction) * direction - v;
    let mirror = DMat2::from_cols(mirrored(DVec2::X), mirrored(DVec2::Y));
    about(a, DAffine2::from_mat2(mirror))
}

/// The transform that gives a point's coordinates in the frame with the axes `u` and `v` and this `origin`.
/// Returns `None` if the axes are parallel.
///
/// The point with the coordinates (s, t) in that frame is origin + s u + t v. That is an affine transform whose columns
/// are u, v and the origin, and the change of frame is its inverse.
pub fn change_of_frame(u: DVec2, v: DVec2, origin: DVec2) -> Option<DAffine2> {
    let determinant = u.perp_dot(v);
    if determinant == 0.0 {
        return None;
    }
    let world_from_frame = DAffine2::from_cols(u, v, origin);
    Some(world_from_frame.inverse())
}

/// The window-to-viewport transform, which maps one upright rectangle onto another.
///
/// Each rectangle is given by two opposite corners, and the first corners correspond. So a viewport whose corners are
/// given bottom first turns the picture over for a screen on which y runs down.
pub fn window_to_viewport(window: [DVec2; 2], viewport: [DVec2; 2]) -> DAffine2 {
    let [window_start, window_end] = window;
    let [viewport_start, viewport_end] = viewport;

    let to_origin = DAffine2::from_translation(-window_start);
    let resize = DAffine2::from_scale((viewport_end - viewport_start) / (window_end - window_start));
    let to_viewport = DAffine2::from_translation(viewport_start);
    to_viewport * resize * to_origin
}

/// Which way the path a, b, c turns: `Greater` if from the x axis towards the y axis, `Less` if the other way, and
/// `Equal` if the three points are in line. A coordinate that is not a number gives `Equal` too.
///
/// This is the sign of the cross product (b − a) × (c − a), which is twice the signed area of their triangle.
pub fn orientation(a: DVec2, b: DVec2, c: DVec2) -> Ordering {
    let twice_area = (b - a).perp_dot(c - a);
    if twice_area > 0.0 {
        Ordering::Greater
    } else if twice_area < 0.0 {
        Ordering::Less
    } else {
        Ordering::Equal
    }
}

/// Whether two segments have a point in common.
///
/// They do if each has its ends on opposite sides of the other's line, or on that line. The crossing itself is never
/// computed, so nothing is divided.
///
/// ```text
///         c                            c
///         |                            |
///   a ----+---- b       a ------ b     |      On the right, c and d straddle the line through
///         |                            |      a and b, but a and b do not straddle theirs.
///         d                            d
/// ```
pub fn segments_cross(first: [DVec2; 2], second: [DVec2; 2]) -> bool {
    // Two segments of one line straddle each other however far apart they are. Their boxes decide that case.
    boxes_overlap(first, second) && straddles(first, second) && straddles(second, first)
}

/// Whether `segment` reaches or crosses the endless line through the two points of `line`.
fn straddles(segment: [DVec2; 2], line: [DVec2; 2]) -> bool {
    let [a, b] = line;
    let [start_side, end_side] = segment.map(|end| orientation(a, b, end));
    // The ends are on different sides, or just one is on the line; or else both are on the line.
    start_side != end_side || start_side == Ordering::Equal
}

/// Whether the bounding boxes of two segments have a point in common.
fn boxes_overlap(first: [DVec2; 2], second: [DVec2; 2]) -> bool {
    let [a, b] = first;
    let [c, d] = second;

    // On both axes, each box must start no later than the other ends.
    a.min(b).cmple(c.max(d)).all() && c.min(d).cmple(a.max(b)).all()
}
