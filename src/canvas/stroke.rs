//! Wide and dashed lines.
//!
//! A stroke is cut into convex pieces: a bar for each segment, a join at each corner, and a cap at each end.
//!
//! ```text
//!   +---+----------------+---+
//!   |cap|      bar       |   | join
//!   +---+------------+---o---+
//!                    |  bar  |
//! ```
//!
//! The pieces overlap, and a translucent paint must not show that. So all are turned the same way round, and filled
//! together by the non-zero rule, which gives their union.

use super::flatten::{Ellipse, WHOLE_ELLIPSE};
use super::outline::twice_signed_area;
use super::paint::Paint;
use super::polygon::FillRule;
use super::state::Canvas;
use crate::surface::spline::Spline;
use glam::DVec2;

/// A mitre whose point is more than this many half widths from the corner is bevelled instead.
const MITRE_LIMIT: f64 = 4.0;
/// A pattern of dashes that repeats within this many pixels is drawn solid. Its dashes could not be seen, and there
/// might be no end of them.
const MIN_DASH_PERIOD: f64 = 0.5;
/// The polyline that stands for a spline may stray this many pixels from it.
pub(super) const SPLINE_TOLERANCE: f64 = 0.05;

/// What fills the outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// The edges run on until they meet; but a point that is more than four widths from the inner corner is bevelled.
    #[default]
    Mitre,
    /// An arc joins the edges.
    Round,
    /// A straight cut joins the edges.
    Bevel,
}

/// How a line or a dash ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cap {
    /// It is cut off at its end point.
    #[default]
    Butt,
    /// It ends with half a disc.
    Round,
    /// It is cut off half its width further on.
    Square,
}

/// The look of a wide line.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Stroke {
    /// The whole width, in the coordinates that shapes are given in.
    width: f64,
    join: Join,
    cap: Cap,
    /// The lengths of dashes and gaps in turn. There is an even number of them, and none for a solid line.
    dashes: Vec<f64>,
    /// Whether the line returns from its last point to its first.
    closed: bool,
}

impl Stroke {
    /// Makes a stroke that is solid and open, with mitred corners and butt ends.
    pub fn new(width: f64) -> Self {
        Self { width, join: Join::Mitre, cap: Cap::Butt, dashes: Vec::new(), closed: false }
    }

    /// Gives the stroke these corners.
    pub fn join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Gives the stroke these ends.
    pub fn cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Gives the stroke dashes and gaps of these lengths, in turn. A negative length counts as 0.
    pub fn dashes(self, lengths: &[f64]) -> Self {
        let mut dashes: Vec<f64> = lengths.iter().map(|length| length.max(0.0)).collect();

        // With an odd number of lengths, what is a dash the first time round is a gap the second time.
        if !dashes.len().is_multiple_of(2) {
            dashes = dashes.repeat(2);
        }
        Self { dashes, ..self }
    }

    /// Makes the stroke return from the last point to the first.
    pub fn closed(self) -> Self {
        Self { closed: true, ..self }
    }
}

impl Canvas<'_> {
    /// Draws a line through some points.
    pub fn stroke<'p>(&mut self, points: &[DVec2], stroke: &Stroke, paint: impl Into<Paint<'p>>) {
        // Close the path if that is asked for. Drop repeated points, since a segment of no length has no direction.
        let mut path = points.to_vec();
        if stroke.closed
            && let Some(&first) = points.first()
        {
            path.push(first);
        }
        path.dedup();

        // Each dash is stroked as a line of its own: `visible_dashes` gives a polyline for each that is in sight. A
        // solid stroke has no dashes, and so the period 0.
        let period: f64 = stroke.dashes.iter().sum();
        let is_dashed = period * self.pixels_per_unit() > MIN_DASH_PERIOD;
        let polylines = if is_dashed { self.visible_dashes(&path, &stroke.dashes, stroke.width) } else { vec![path] };
        let mut pieces = Vec::new();
        for polyline in &polylines {
            self.add_pieces(polyline, stroke, &mut pieces);
        }

        // Turn all the pieces the same way round, and fill them together. Two that wound opposite ways would cancel
        // where they overlap. The sign of a polygon's area tells which way it winds.
        for piece in &mut pieces {
            if twice_signed_area(piece) < 0.0 {
                piece.reverse();
            }
        }
        self.fill_contours(&pieces, FillRule::NonZero, paint);
    }

    /// Draws a spline's x and y, by stroking a polyline that follows it to a small fraction of a pixel.
    pub fn spline<'p>(&mut self, spline: &Spline, stroke: &Stroke, paint: impl Into<Paint<'p>>) {
        let polyline = spline.polyline(SPLINE_TOLERANCE / self.pixels_per_unit());
        let points: Vec<DVec2> = polyline.iter().map(|point| point.truncate()).collect();
        self.stroke(&points, stroke, paint);
    }

    /// Adds the bars, joins and caps of one solid polyline to `pieces`.
    fn add_pieces(&self, points: &[DVec2], stroke: &Stroke, pieces: &mut Vec<Vec<DVec2>>) {
        // With no points there is nothing to draw. A polyline that goes somewhere and comes back to its start is a
        // loop.
        let Some(&first_point) = points.first() else { return };
        let last_point = points[points.len() - 1];
        let is_loop = points.len() > 2 && first_point == last_point;

        // Lay a bar along each segment. Its heading is its direction, made half a width long. A dash of no length has
        // no direction, and is taken to run along x.
        let half_width = stroke.width / 2.0;
        let mut headings = Vec::new();
        for &[from, to] in points.array_windows() {
            let heading = (to - from).normalize_or(DVec2::X) * half_width;
            pieces.push(bar(from, to, heading));
            headings.push(heading);
        }

        // A lone point has no segment, so its caps face along x.
        let first_heading = headings.first().copied().unwrap_or(DVec2::X * half_width);
        let last_heading = headings.last().copied().unwrap_or(DVec2::X * half_width);

        // Join each bar to the one before it. In a loop, the last comes before the first.
        if is_loop {
            pieces.push(self.join_piece(first_point, last_heading, first_heading, stroke));
        }
        for i in 1..headings.len() {
            pieces.push(self.join_piece(points[i], headings[i - 1], headings[i], stroke));
        }

        // A loop has no ends to cap.
        if !is_loop {
            pieces.extend(self.cap_piece(first_point, -first_heading, stroke));
            pieces.extend(self.cap_piece(last_point, last_heading, stroke));
        }
    }

    /// Returns the piece that fills the wedge which two bars leave open on the outside of a corner. `incoming` and
    /// `outgoing` are their headings.
    ///
    /// ```text
    ///   ---------u- - -m       u and v lead from the corner o to the outer edges of the two bars.
    ///            |     :
    ///   -------> o-----v       A bevel is the triangle o, u, v. A mitre adds the point m.
    ///            |     |
    /// ```
    ///
    /// By symmetry m = k (u + v). It lies on the first bar's outer edge, so m · u = h², where h is half the width.
    /// That gives k = h² / (h² + u · v), which grows without bound as the line doubles back.
    fn join_piece(&self, corner: DVec2, incoming: DVec2, outgoing: DVec2, stroke: &Stroke) -> Vec<DVec2> {
        let half_width = stroke.width / 2.0;

        // The outside is on the right if the line turns left, and on the left if it turns right.
        let outside = -incoming.perp_dot(outgoing).signum();
        let u = incoming.perp() * outside;
        let v = outgoing.perp() * outside;

        // Find m, as an offset from the corner. If the divisor is 0, m is not finite, and fails the test of length.
        let h_squared = half_width * half_width;
        let mitre = (u + v) * (h_squared / (h_squared + u.dot(v)));
        let is_within_limit = mitre.length() <= MITRE_LIMIT * half_width;

        match stroke.join {
            Join::Round => self.disc(corner, half_width),
            Join::Mitre if is_within_limit => vec![corner, corner + u, corner + mitre, corner + v],
            Join::Mitre | Join::Bevel => vec![corner, corner + u, corner + v],
        }
    }

    /// Returns the piece that caps an end, if it needs one. `outward` is the heading that leads away from the line.
    fn cap_piece(&self, end: DVec2, outward: DVec2, stroke: &Stroke) -> Option<Vec<DVec2>> {
        match stroke.cap {
            Cap::Butt => None,
            Cap::Round => Some(self.disc(end, stroke.width / 2.0)),
            Cap::Square => Some(bar(end, end + outward, outward)),
        }
    }

    /// Returns a polygon that stands for a disc.
    fn disc(&self, center: DVec2, radius: f64) -> Vec<DVec2> {
        self.flatten_arc(Ellipse { center, radii: DVec2::splat(radius) }, WHOLE_ELLIPSE)
    }
}

/// Returns the rectangle along a segment. `heading` is the segment's direction, made half the rectangle's width long.
fn bar(from: DVec2, to: DVec2, heading: DVec2) -> Vec<DVec2> {
    let left = heading.perp();
    vec![from + left, from - left, to - left, to + left]
}
