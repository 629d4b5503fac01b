//! Clipping lines and polygons in the plane.
//!
//! A line is its two ends, and a rectangular window is its least and its greatest corner. The sides of a window are
//! named as if y pointed up, so the bottom has the least y. A point on a side is inside.
//!
//! ```
//! use rasterlab::{canvas::clip, glam::dvec2};
//!
//! let window = [dvec2(0.0, 0.0), dvec2(100.0, 100.0)];
//! let line = [dvec2(-20.0, 20.0), dvec2(80.0, 120.0)];
//! assert_eq!(clip::cohen_sutherland(line, window), Some([dvec2(0.0, 40.0), dvec2(60.0, 100.0)]));
//! ```

// The loop of each algorithm hands its steps to a callback, `on_step`. The algorithm lab uses that to show them one by
// one. The public functions have no use for the steps, and pass `|_| {}`, which does nothing.

use super::outline::{edges, twice_signed_area};
use crate::math::clip::{self, ClipInterval, SutherlandHodgmanStep};
use glam::{DVec2, dvec2};

/// A side of a rectangular window. Its value is its bit in an outcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left = 0b0001,
    Right = 0b0010,
    Bottom = 0b0100,
    Top = 0b1000,
}

impl Side {
    /// The four sides, in the order that they are clipped against.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Bottom, Self::Top];

    /// Returns the first side whose bit is set in an outcode, or `None` if the outcode is 0.
    fn first_in(outcode: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|&side| outcode & side as u8 != 0)
    }

    /// Returns the half-plane that lies inside this side of a window.
    pub fn half_plane(self, window: [DVec2; 2]) -> HalfPlane {
        let [min, max] = window;

        // Each point is where the side crosses an axis. A corner would not do: the window may go on for ever along the
        // side, and the distance would then have the term ∞ · 0.
        match self {
            Self::Left => HalfPlane { point: dvec2(min.x, 0.0), inward: DVec2::X },
            Self::Right => HalfPlane { point: dvec2(max.x, 0.0), inward: DVec2::NEG_X },
            Self::Bottom => HalfPlane { point: dvec2(0.0, min.y), inward: DVec2::Y },
            Self::Top => HalfPlane { point: dvec2(0.0, max.y), inward: DVec2::NEG_Y },
        }
    }
}

/// All that lies inside one side of a window. A convex window is what its half-planes have in common.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfPlane {
    /// Any point of the side.
    pub point: DVec2,
    /// A normal of the side that points in. It may have any length.
    pub inward: DVec2,
}

impl HalfPlane {
    /// Returns how far inside a point is, times the length of the normal. It is negative outside.
    fn signed_distance(&self, point: DVec2) -> f64 {
        (point - self.point).dot(self.inward)
    }
}

/// Returns the half-planes of a rectangular window, in the order of [`Side::ALL`].
pub(crate) fn rectangle_half_planes(window: [DVec2; 2]) -> [HalfPlane; 4] {
    Side::ALL.map(|side| side.half_plane(window))
}

/// Returns the half-planes of a convex window, given by its corners in either order.
pub(crate) fn convex_half_planes(corners: &[DVec2]) -> Vec<HalfPlane> {
    // The inside is to the left of each edge if the corners go anticlockwise, and otherwise to the right.
    let orientation = twice_signed_area(corners).signum();
    edges(corners).map(|[from, to]| HalfPlane { point: from, inward: (to - from).perp() * orientation }).collect()
}

/// Returns a bit for each side of the window that a point is beyond. From the lowest bit, they stand for the left,
/// the right, the bottom and the top:
///
/// ```text
///    1001 | 1000 | 1010
///   ------+------+------  top
///    0001 | 0000 | 0010
///   ------+------+------  bottom
///    0101 | 0100 | 0110
///       left   right
/// ```
pub fn outcode(point: DVec2, window: [DVec2; 2]) -> u8 {
    let [min, max] = window;
    let mut code = 0;
    if point.x < min.x {
        code |= Side::Left as u8;
    }
    if point.x > max.x {
        code |= Side::Right as u8;
    }
    if point.y < min.y {
        code |= Side::Bottom as u8;
    }
    if point.y > max.y {
        code |= Side::Top as u8;
    }
    code
}

/// What the outcodes of a line's two ends say to do with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Both ends are inside.
    Accept,
    /// Both ends are beyond this side.
    Reject { side: Side },
    /// The end with this index, 0 or 1, is beyond this side, and is to be moved to it.
    Cut { end: usize, side: Side },
}

impl Verdict {
    /// Decides on a segment from the outcodes of its ends. A side that both are beyond rejects it. Otherwise the first
    /// end that is outside is cut, at the first side that it is beyond. If neither is outside, the segment is accepted.
    fn from_outcodes(outcodes: [u8; 2]) -> Self {
        if let Some(side) = Side::first_in(outcodes[0] & outcodes[1]) {
            Self::Reject { side }
        } else if let Some(side) = Side::first_in(outcodes[0]) {
            Self::Cut { end: 0, side }
        } else if let Some(side) = Side::first_in(outcodes[1]) {
            Self::Cut { end: 1, side }
        } else {
            Self::Accept
        }
    }
}

/// One round of Cohen–Sutherland clipping.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct CohenSutherlandStep {
    /// The line as the round finds it.
    pub line: [DVec2; 2],
    /// The [`outcode`] of each of its ends.
    pub outcodes: [u8; 2],
    /// What the round does with the line.
    pub verdict: Verdict,
}

/// Four cuts suffice in exact arithmetic. Rounding at a corner of the window can call for more.
const MAX_CUTS: usize = 6;

/// Cohen–Sutherland line clipping. Returns the part of `line` that is inside `window`, if any.
///
/// Most lines are settled by the [`outcode`]s of their ends alone. If both are 0, the line is inside. If they share a
/// bit, both ends are beyond one side, and so is everything between them. Otherwise an end that is outside is moved
/// along the line to a side that it is beyond, and the shorter line is tried again.
///
/// It is described in W. M. Newman and R. F. Sproull, "Principles of Interactive Computer Graphics", second edition,
/// McGraw-Hill, 1979.
pub fn cohen_sutherland(line: [DVec2; 2], window: [DVec2; 2]) -> Option<[DVec2; 2]> {
    cohen_sutherland_observed(line, window, |_| {})
}

/// Does the work of [`cohen_sutherland`], and hands each round to `on_step`.
pub(crate) fn cohen_sutherland_observed(
    mut line: [DVec2; 2],
    window: [DVec2; 2],
    mut on_step: impl FnMut(CohenSutherlandStep),
) -> Option<[DVec2; 2]> {
    for _ in 0..=MAX_CUTS {
        let outcodes = line.map(|end| outcode(end, window));
        let verdict = Verdict::from_outcodes(outcodes);
        on_step(CohenSutherlandStep { line, outcodes, verdict });

        match verdict {
            // A NaN is beyond no side, so it too has the outcode 0.
            Verdict::Accept => return line.iter().all(|end| end.is_finite()).then_some(line),
            Verdict::Reject { .. } => return None,
            Verdict::Cut { end, side } => line[end] = crossing(line[end], line[1 - end], side, window),
        }
    }

    // The cuts have not settled it, as when rounding keeps pushing an end past the sides at a corner. Count it as a
    // miss.
    None
}

/// Returns where the line from `p` to `q` crosses a side of the window. The two must be on opposite sides of it.
fn crossing(p: DVec2, q: DVec2, side: Side, window: [DVec2; 2]) -> DVec2 {
    let [min, max] = window;
    let d = q - p;

    // The side fixes one coordinate. The other has gone the same fraction of its way from p to q.
    let at_x = |x: f64| dvec2(x, p.y + d.y * (x - p.x) / d.x);
    let at_y = |y: f64| dvec2(p.x + d.x * (y - p.y) / d.y, y);
    match side {
        Side::Left => at_x(min.x),
        Side::Right => at_x(max.x),
        Side::Bottom => at_y(min.y),
        Side::Top => at_y(max.y),
    }
}

/// What one side of the window does in parametric clipping.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct ParametricStep {
    /// The index of the side among the window's half-planes.
    pub side: usize,
    /// How far inside the side the line is at t = 0.
    pub start_distance: f64,
    /// How far inside the side the line is at t = 1.
    pub end_distance: f64,
    /// The values of t that are inside this side and all before it, if there are any.
    pub interval: Option<ClipInterval>,
}

/// Cyrus–Beck line clipping. Returns the part of `line` that is inside a convex window, if any. The window is given by
/// its corners, in either order.
///
/// Write the line as P(t) = P₀ + t (P₁ − P₀), for t from 0 to 1. For a side through Q with the inward normal n, the
/// distance d(t) = n · (P(t) − Q) is linear in t. So the line crosses the side at
///
/// ```text
///   t = d(0) / (d(0) − d(1)).
/// ```
///
/// It is entering there if d(0) is negative, and leaving if d(1) is. What is inside every side runs from the last
/// entry to the first exit. If the first exit comes before the last entry, the line misses the window.
///
/// ```text
///   t = 0     enters     enters            leaves       leaves     t = 1
///     o---------+----------+=================+------------+----------o
/// ```
///
/// M. Cyrus and J. Beck, "Generalized two- and three-dimensional clipping", Computers & Graphics 3(1), 1978.
pub fn cyrus_beck(line: [DVec2; 2], window: &[DVec2]) -> Option<[DVec2; 2]> {
    // A window with no corners holds nothing.
    if window.is_empty() {
        return None;
    }

    // Find the range of t that is inside, and then the line's points at the two ends of that range.
    let interval = parametric_clip(line, &convex_half_planes(window), |_| {})?;
    Some(interval.of(line))
}

/// The loop that [`cyrus_beck`] and [`liang_barsky`] share. Returns the values of t for which the line is inside all
/// the half-planes, and hands each side to `on_step`.
pub(crate) fn parametric_clip(
    line: [DVec2; 2],
    half_planes: &[HalfPlane],
    mut on_step: impl FnMut(ParametricStep),
) -> Option<ClipInterval> {
    let [start, end] = line;

    // Start with all of t from 0 to 1. Where the line crosses a side, `clip` raises the interval's start if the line is
    // entering, or lowers its end if it is leaving. It gives `None` if that leaves nothing.
    let mut interval = ClipInterval::WHOLE;
    for (side, half_plane) in half_planes.iter().enumerate() {
        let start_distance = half_plane.signed_distance(start);
        let end_distance = half_plane.signed_distance(end);
        let narrowed = interval.clip(start_distance, end_distance);
        on_step(ParametricStep { side, start_distance, end_distance, interval: narrowed });

        // Once nothing is left, the other sides need not be tried.
        interval = narrowed?;
    }
    Some(interval)
}

/// Liang–Barsky line clipping. Returns the part of `line` that is inside `window`, if any.
///
/// This is [`cyrus_beck`] for an upright rectangle, whose normals lie along the axes. Being inside each side is then
/// an inequality p t ≤ q, and the line crosses that side at t = q/p:
///
/// ```text
///   side      p = d(0) − d(1)    q = d(0)
///   left           −Δx           x₀ − x_min
///   right           Δx           x_max − x₀
///   bottom         −Δy           y₀ − y_min
///   top             Δy           y_max − y₀
/// ```
///
/// Where [`cohen_sutherland`] finds a new end at each cut, this narrows the range of t, and finds the ends only once.
///
/// Y.-D. Liang and B. A. Barsky, "A new concept and method for line clipping", ACM Transactions on Graphics 3(1), 1984.
pub fn liang_barsky(line: [DVec2; 2], window: [DVec2; 2]) -> Option<[DVec2; 2]> {
    // Find the range of t that is inside, and then the line's points at the two ends of that range.
    let ends = liang_barsky_interval(line, window)?.of(line);

    // Rounding can leave the end of a very long line outside.
    let [min, max] = window;
    Some(ends.map(|end| end.max(min).min(max)))
}

/// Returns the values of t for which a line is inside a rectangular window, if there are any.
pub(super) fn liang_barsky_interval(line: [DVec2; 2], window: [DVec2; 2]) -> Option<ClipInterval> {
    let [start, end] = line;
    // A line whose length is infinite, or not a number, has no crossings that could be worked out.
    if !(end - start).is_finite() {
        return None;
    }
    parametric_clip(line, &rectangle_half_planes(window), |_| {})
}

/// Sutherland–Hodgman polygon clipping. Returns the part of any polygon that is inside a convex window. The window is
/// given by its corners, in either order.
///
/// Clipping to a whole window has many cases, but clipping to one side has only four. So the sides are taken one at a
/// time, and each hands its polygon to the next. For each edge from S to P, a side puts out:
///
/// ```text
///   S inside,  P inside     P
///   S inside,  P outside    the crossing
///   S outside, P outside    nothing
///   S outside, P inside     the crossing, and then P
/// ```
///
/// The result is always one outline. If a concave polygon falls into pieces, edges along the window's side join them.
///
/// I. E. Sutherland and G. W. Hodgman, "Reentrant polygon clipping", Communications of the ACM 17(1), 1974.
pub fn sutherland_hodgman(polygon: &[DVec2], window: &[DVec2]) -> Vec<DVec2> {
    // A window with no corners holds nothing.
    if window.is_empty() {
        return Vec::new();
    }
    sutherland_hodgman_observed(polygon, &convex_half_planes(window), |_| {})
}

/// Does the work of [`sutherland_hodgman`], and hands each side to `on_step`.
pub(crate) fn sutherland_hodgman_observed(
    polygon: &[DVec2],
    half_planes: &[HalfPlane],
    on_step: impl FnMut(SutherlandHodgmanStep<DVec2>),
) -> Vec<DVec2> {
    // The general clipper knows each side only as a function that says how far inside it a corner is.
    let distances = half_planes.iter().map(|half_plane| |corner| half_plane.signed_distance(corner));
    clip::sutherland_hodgman(polygon, distances, on_step)
}
