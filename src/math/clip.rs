//! Clipping against one boundary at a time, in any space: 2D, 3D or homogeneous.
//!
//! A boundary is known only by a signed distance d, which is positive inside, zero on the boundary and negative
//! outside. Any affine function will do: x − x_min for the left side of a window, or z + w for the near plane of clip
//! space. Along the segment p(t) = a + t (b − a), such a distance changes at a steady rate, and so
//!
//! ```text
//! d(p(t)) = d(a) + t (d(b) − d(a))    is zero at    t = d(a) / (d(a) − d(b)).
//! ```
//!
//! Both clippers rest on that one formula. A convex region is what lies inside all of its boundaries, so to clip to it
//! is to clip against each of them in turn.

use std::ops::{Add, Mul, Sub};

/// Anything that can be interpolated linearly: a position, or a whole vertex with its attributes.
pub(crate) trait Point: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Point for T {}

/// What one boundary does to a polygon in Sutherland–Hodgman clipping. The algorithm lab, which shows algorithms step
/// by step, draws these.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct SutherlandHodgmanStep<'a, P> {
    /// The index of the boundary.
    pub boundary: usize,
    /// The polygon as the boundary receives it.
    pub before: &'a [P],
    /// What the boundary keeps of it.
    pub after: &'a [P],
}

/// Sutherland–Hodgman polygon clipping. Returns the part of `polygon` that is inside all the `boundaries`, each of
/// which is a signed distance. `on_step` sees what each of them does.
///
/// The clipper is a pipeline with a stage for each boundary, and what one stage keeps is the input of the next. A
/// concave polygon that falls into several pieces comes out as one, in which edges along the boundary join the pieces.
///
/// Ivan Sutherland and Gary Hodgman, "Reentrant Polygon Clipping", Communications of the ACM 17(1), 1974.
pub(crate) fn sutherland_hodgman<P: Point>(
    polygon: &[P],
    boundaries: impl IntoIterator<Item = impl Fn(P) -> f64>,
    mut on_step: impl FnMut(SutherlandHodgmanStep<P>),
) -> Vec<P> {
    let mut remaining = polygon.to_vec();
    let mut kept = Vec::new();
    for (boundary, distance) in boundaries.into_iter().enumerate() {
        clip_polygon(&remaining, distance, &mut kept);
        on_step(SutherlandHodgmanStep { boundary, before: &remaining, after: &kept });
        std::mem::swap(&mut remaining, &mut kept);
    }
    remaining
}

/// One stage of [`sutherland_hodgman`]: fills `kept` with the part of `polygon` where `distance` is not negative.
///
/// The stage walks round the polygon. Each edge is one of four cases, and gives none, one or two of the new corners:
///
/// ```text
///     inside     |     outside          the edge       gives
///                |
///   from --> to  |                      stays in       to
///   from --------x------> to            leaves         the crossing x
///                |  from --> to         stays out      nothing
///     to <-------x------- from          enters         the crossing x, and then to
/// ```
///
/// A corner that lies on the boundary is kept, and needs no crossing beside it.
pub(crate) fn clip_polygon<P: Point>(polygon: &[P], distance: impl Fn(P) -> f64, kept: &mut Vec<P>) {
    kept.clear();

    // The first edge is the one that closes the polygon, from its last corner to its first. An empty polygon leaves
    // nothing.
    let Some(mut from) = polygon.last().copied() else { return };
    let mut from_distance = distance(from);

    for &to in polygon {
        let to_distance = distance(to);
        let leaves = from_distance > 0.0 && to_distance < 0.0;
        let enters = from_distance < 0.0 && to_distance > 0.0;
        if leaves {
            kept.push(crossing(from, from_distance, to, to_distance));
        } else if enters {
            kept.push(crossing(to, to_distance, from, from_distance));
        }
        if to_distance >= 0.0 {
            kept.push(to);
        }

        from = to;
        from_distance = to_distance;
    }
}

/// The point where the edge between a corner inside and a corner outside meets the boundary.
///
/// Two polygons that share an edge run along it in opposite directions. Working from the inside out, whichever way the
/// edge runs, makes both round alike: they get the very same point, and no crack opens between them.
fn crossing<P: Point>(inside: P, inside_distance: f64, outside: P, outside_distance: f64) -> P {
    debug_assert!(inside_distance > 0.0);
    debug_assert!(outside_distance < 0.0);
    let t = inside_distance / (inside_distance - outside_distance);
    inside + (outside - inside) * t
}

/// The part of a segment that clipping has left, as an interval of the parameter t of p(t) = a + t (b − a).
///
/// This is the heart of parametric line clipping. The segment is inside a convex region from the last time that it
/// enters a boundary until the first time that it leaves one. If it leaves one before it has entered another, it misses
/// the region. No point is computed until all the boundaries have been seen.
///
/// ```text
///               +-------------+
///               |             |
///    a ---------x=============x--------- b
///  t = 0      enter         leave      t = 1
///               +-------------+
/// ```
///
/// Cyrus and Beck find the distances by dot products, for any convex region. Liang and Barsky find them by
/// subtraction, for an upright rectangle or for clip space.
///
/// - Mike Cyrus and Jay Beck, "Generalized Two- and Three-Dimensional Clipping", Computers & Graphics 3(1), 1978.
/// - Y.-D. Liang and B. A. Barsky, "A New Concept and Method for Line Clipping", ACM Transactions on Graphics 3(1),
///   1984.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ClipInterval {
    /// The parameter at which the segment is first inside every boundary so far.
    pub enter: f64,
    /// The parameter at which it is last inside them all.
    pub leave: f64,
}

impl ClipInterval {
    /// The whole segment, before any boundary has cut it.
    pub const WHOLE: Self = Self { enter: 0.0, leave: 1.0 };

    /// Narrows the interval by one more boundary, given the signed distances of the whole segment's two ends.
    /// Returns `None` if nothing is left.
    pub fn clip(mut self, start_distance: f64, end_distance: f64) -> Option<Self> {
        let starts_inside = start_distance >= 0.0;
        let ends_inside = end_distance >= 0.0;
        if !starts_inside && !ends_inside {
            return None;
        }

        // With an end on each side, the segment crosses the boundary, on its way either out or in.
        if starts_inside != ends_inside {
            let t = start_distance / (start_distance - end_distance);
            if starts_inside {
                self.leave = self.leave.min(t);
            } else {
                self.enter = self.enter.max(t);
            }
        }

        if self.enter <= self.leave { Some(self) } else { None }
    }

    /// The two ends of this part of `segment`.
    pub fn of<P: Point>(self, segment: [P; 2]) -> [P; 2] {
        // Each new end is measured from the old end on its own side, so an end that was not cut stays exactly in place.
        let [a, b] = segment;
        let start = a + (b - a) * self.enter;
        let end = b + (a - b) * (1.0 - self.leave);
        [start, end]
    }
}
