//! Lines one pixel wide: the digital differential analyser, Bresenham's algorithm, and Wu's.
//!
//! All three take one step for each pixel along the axis on which the line goes farther, the *major* axis, so that the
//! line has no gaps. They differ in how they follow it along the other, the *minor* axis.
//!
//! Each hands its steps to a callback, `on_step`. The canvas paints their pixels, and the algorithm lab shows their
//! numbers.

use super::clip::liang_barsky;
use super::paint::Paint;
use super::state::{Canvas, FULL_COVERAGE};
use glam::{DVec2, I64Vec2, IVec2, Vec2Swizzles, dvec2};
use std::ops::Range;

/// A line between two pixels, described along its major and minor axes.
///
/// A textbook treats a line with a slope from 0 to 1, and leaves the other seven octants to symmetry. This is that
/// symmetry: read `major` as "one pixel right", `minor` as "one pixel up", `run` as Δx and `rise` as Δy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    /// The pixel at which the line starts.
    start: I64Vec2,
    /// A step of one pixel along the major axis, towards the end.
    pub major: I64Vec2,
    /// A step of one pixel along the minor axis, towards the end.
    pub minor: I64Vec2,
    /// How many pixels the line goes along the major axis.
    pub run: i64,
    /// How many pixels the line goes along the minor axis. It is never more than `run`.
    pub rise: i64,
}

impl Line {
    /// Describes the line between two pixels. It finds the axis along which the line goes further, so that one loop
    /// serves all eight octants.
    pub fn new(from: IVec2, to: IVec2) -> Self {
        let start = from.as_i64vec2();
        let delta = to.as_i64vec2() - start;
        let x_step = I64Vec2::X * delta.x.signum();
        let y_step = I64Vec2::Y * delta.y.signum();
        if delta.x.abs() >= delta.y.abs() {
            Self { start, major: x_step, minor: y_step, run: delta.x.abs(), rise: delta.y.abs() }
        } else {
            Self { start, major: y_step, minor: x_step, run: delta.y.abs(), rise: delta.x.abs() }
        }
    }

    /// Returns the numbers of the steps that draw the whole line, with both its ends.
    pub fn all_steps(&self) -> Range<i64> {
        0..self.run + 1
    }

    /// Returns rise over run, which is from 0 to 1. A line of one pixel has the slope 0.
    pub fn slope(&self) -> f64 {
        self.rise as f64 / self.run.max(1) as f64
    }
}

/// One step of the digital differential analyser.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct DdaStep {
    /// The number of the step, which is 0 at the start of the line.
    pub k: i64,
    /// The point on the true line, in coordinates where the centres of pixels are whole numbers.
    pub exact: DVec2,
    /// The pixel that is nearest to that point.
    pub pixel: IVec2,
}

/// The digital differential analyser (DDA). It hands the given `steps` of the line to `on_step`.
///
/// Along y = m x + b, a step of 1 in x is a step of m in y. So there is no need to multiply: add the slope at each
/// step, and round to the nearest pixel. The price is a real number for y, whose rounding errors add up.
pub(crate) fn dda(line: Line, steps: Range<i64>, mut on_step: impl FnMut(DdaStep)) {
    // Each step goes one pixel along the major axis, and the slope along the minor one. Begin at the first step that is
    // wanted.
    let increment = line.major.as_dvec2() + line.minor.as_dvec2() * line.slope();
    let mut exact = line.start.as_dvec2() + increment * steps.start as f64;
    for k in steps {
        let pixel = (exact + 0.5).floor().as_ivec2();
        on_step(DdaStep { k, exact, pixel });
        exact += increment;
    }
}

/// One step of Bresenham's algorithm.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct BresenhamStep {
    /// The number of the step, which is 0 at the start of the line.
    pub k: i64,
    pub pixel: IVec2,
    /// The decision variable p, which chooses the next pixel: straight on if it is negative, and else the diagonal.
    pub decision: i64,
}

/// Bresenham's line algorithm, which needs only whole numbers. It hands the given `steps` of the line to `on_step`.
///
/// Let the line run from (0, 0) to (Δx, Δy), with a slope from 0 to 1. After the pixel P = (x, y) comes either E or
/// NE. The nearer of the two is the one on the same side of their midpoint M as the line:
///
/// ```text
///   y + 1     ·         NE
///                    __--    the line passes above M, so NE is nearer
///   y + ½      __--''   M
///         __-''
///   y         P         E
///             x       x + 1
/// ```
///
/// At x + 1 the line is (x + 1) Δy/Δx − (y + ½) above M. Only the sign matters, so multiply by 2Δx to be rid of the
/// fractions. That gives the decision variable
///
/// ```text
///   p = 2Δy (x + 1) − Δx (2y + 1).
/// ```
///
/// It starts at 2Δy − Δx. Since it is linear, a step in x adds 2Δy to it, and a step in y takes away 2Δx.
///
/// J. E. Bresenham, "Algorithm for computer control of a digital plotter", IBM Systems Journal 4(1), 1965.
pub(crate) fn bresenham(line: Line, steps: Range<i64>, mut on_step: impl FnMut(BresenhamStep)) {
    let dx = line.run;
    let dy = line.rise;
    debug_assert!((0..=dx).contains(&dy));

    // Begin at the first step that is wanted, so that the part of a line that is off the canvas need not be walked.
    // There y is x Δy/Δx + ½, rounded down. For a whole line, both x and y are 0. A line of one pixel has Δx = 0, which
    // must not be divided by.
    let x = steps.start;
    let y = if dx == 0 { 0 } else { (2 * dy * x + dx) / (2 * dx) };
    let mut pixel = line.start + line.major * x + line.minor * y;
    let mut decision = 2 * dy * (x + 1) - dx * (2 * y + 1);

    for k in steps {
        on_step(BresenhamStep { k, pixel: pixel.as_ivec2(), decision });

        // Step along the minor axis only if the line reaches the midpoint.
        if decision >= 0 {
            pixel += line.minor;
            decision -= 2 * dx;
        }

        // Always step along the major axis.
        pixel += line.major;
        decision += 2 * dy;
    }
}

/// One of the two pixels that Wu's algorithm paints at each step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WuStep {
    pub pixel: IVec2,
    /// How much of the line's colour the pixel gets, from 0 to 1.
    pub coverage: f32,
}

/// Wu's anti-aliased line between two points, which need not be the centres of pixels.
///
/// In each column the line passes between the centres of two pixels. Bresenham's algorithm gives all the colour to
/// the nearer one. Wu's shares it, so that the centre of the light lies on the true line:
///
/// ```text
///   row + 1    o      gets f
///              |
///          ----+----  the line is f past the centre of the first pixel
///   row        o      gets 1 − f
/// ```
///
/// Xiaolin Wu, "An efficient antialiasing technique", Computer Graphics 25(4) (SIGGRAPH), 1991.
pub(crate) fn wu(from: DVec2, to: DVec2, mut on_step: impl FnMut(WuStep)) {
    // Swap x and y for a steep line, so that x is the major axis, and go from left to right.
    let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
    let swap_if_steep = |point: DVec2| if is_steep { point.yx() } else { point };
    let mut start = swap_if_steep(from);
    let mut end = swap_if_steep(to);
    if start.x > end.x {
        std::mem::swap(&mut start, &mut end);
    }
    let delta = end - start;

    for column in start.x.floor() as i32..end.x.ceil() as i32 {
        // The line crosses the whole of each column, but for the two in which it ends.
        let column = f64::from(column);
        let left = column.max(start.x);
        let right = (column + 1.0).min(end.x);
        let width = right - left;

        // Find its height half way across, less ½ so that the centres of pixels are at whole numbers.
        let x = (left + right) / 2.0;
        let y = start.y + (x - start.x) * delta.y / delta.x - 0.5;

        // Each of the two pixels gets the more, the farther the line is from the other. Both get less in a column that
        // the line crosses only in part.
        let mut share = |row: f64, weight: f64| {
            let pixel = swap_if_steep(dvec2(column, row)).as_ivec2();
            on_step(WuStep { pixel, coverage: (weight * width) as f32 });
        };
        let row = y.floor();
        share(row, row + 1.0 - y);
        share(row + 1.0, y - row);
    }
}

/// Ends farther off than this are first moved in along the line, so that no product of coordinates overflows.
const MAX_COORDINATE: DVec2 = DVec2::splat((1 << 29) as f64);
/// A smooth line is cut off this many pixels outside the clip rectangle, where its faded end cannot show.
const WU_MARGIN: f64 = 2.0;

impl Canvas<'_> {
    /// Draws a line one pixel wide, with both its ends: by Bresenham's algorithm, or by Wu's if the canvas is smooth.
    pub fn line<'p>(&mut self, from: DVec2, to: DVec2, paint: impl Into<Paint<'p>>) {
        let paint = paint.into();
        if self.smooth {
            self.smooth_line(from, to, &paint);
        } else if let Some(line) = self.line_between(from, to) {
            let steps = self.steps_in_sight(line);
            bresenham(line, steps, |step| self.plot(step.pixel, &paint, FULL_COVERAGE));
        }
    }

    /// Draws a line by the digital differential analyser, which adds the slope at each step and rounds.
    pub fn line_dda<'p>(&mut self, from: DVec2, to: DVec2, paint: impl Into<Paint<'p>>) {
        let paint = paint.into();
        if let Some(line) = self.line_between(from, to) {
            let steps = self.steps_in_sight(line);
            dda(line, steps, |step| self.plot(step.pixel, &paint, FULL_COVERAGE));
        }
    }

    /// Draws the part of a line that is in sight, by Wu's algorithm.
    fn smooth_line(&mut self, from: DVec2, to: DVec2, paint: &Paint) {
        // Cut the line to the canvas's clip rectangle and a margin. `liang_barsky` gives `None` if nothing is left.
        let [min, max] = self.clip_corners();
        let ends = [self.to_pixels(from), self.to_pixels(to)];
        if let Some([from, to]) = liang_barsky(ends, [min - WU_MARGIN, max + WU_MARGIN]) {
            wu(from, to, |step| self.plot(step.pixel, paint, step.coverage));
        }
    }

    /// Returns the line between the pixels that hold two points, unless all of it is too far off to count in pixels.
    fn line_between(&self, from: DVec2, to: DVec2) -> Option<Line> {
        let ends = [self.to_pixels(from), self.to_pixels(to)];
        let [from, to] = liang_barsky(ends, [-MAX_COORDINATE, MAX_COORDINATE])?;
        Some(Line::new(from.floor().as_ivec2(), to.floor().as_ivec2()))
    }

    /// Returns the steps of a line that lie within the clip rectangle along the line's major axis.
    ///
    /// Clipping the line itself would round its new ends to pixels, and so change its slope. Skipping steps does not.
    fn steps_in_sight(&self, line: Line) -> Range<i64> {
        // The step at which the line comes level with a corner is the corner's distance from the start along the major
        // axis. The line may run either way, so either corner may come first.
        let step_at = |corner: DVec2| (corner.as_i64vec2() - line.start).dot(line.major);
        let [a, b] = self.clip_corners().map(step_at);
        let all = line.all_steps();
        all.start.max(a.min(b))..all.end.min(a.max(b) + 1)
    }
}
