//! Cutting a polyline into dashes.
//!
//! The pattern is laid along the whole polyline by distance, so a dash can bend round a corner. Only the dashes that
//! can be seen are made. The rest are counted off, so that they keep their places however long the line is.

use super::clip::liang_barsky_interval;
use super::state::Canvas;
use glam::DVec2;

/// A dash that is out of sight can still reach this many widths with the point of a mitre.
const REACH_IN_WIDTHS: f64 = 2.0;
/// However wide the line is, no dash is made that is much more than this many pixels out of sight.
const MAX_REACH: f64 = 1e4;
/// One segment gets at most this many dashes and gaps, so that the work ends whatever the numbers are.
const MAX_DASHES_AND_GAPS: usize = 1 << 20;

/// The part of one segment of a polyline that can be seen.
struct VisiblePart {
    /// The two ends of the whole segment.
    segment: [DVec2; 2],
    /// The length of the whole segment.
    segment_length: f64,
    /// The point at which the visible part begins.
    start: DVec2,
    /// How far along the whole polyline that point is.
    distance_before: f64,
    /// The length of the visible part.
    length: f64,
    /// Whether the visible part runs on to the segment's far end.
    reaches_end: bool,
}

impl VisiblePart {
    /// Returns the point at a distance from the start, kept within the visible part.
    fn point_at(&self, distance: f64) -> DVec2 {
        let [from, to] = self.segment;
        if distance >= self.length && self.reaches_end {
            // Give the corner itself, free of rounding, so that the next segment can tell that a dash has reached it.
            to
        } else {
            self.start + (to - from) * (distance.clamp(0.0, self.length) / self.segment_length)
        }
    }

    /// Adds the dashes that lie on this part. `pattern` holds the lengths of dashes and gaps in turn.
    fn add_dashes(&self, pattern: &[f64], dashes: &mut Vec<Vec<DVec2>>) {
        // `from` and `to` are where a dash or a gap begins and ends, as distances from the start of this part. The
        // repeat of the pattern that is under way began at or before that start.
        let period: f64 = pattern.iter().sum();
        let mut from = -self.distance_before.rem_euclid(period);

        for index in 0..MAX_DASHES_AND_GAPS {
            let to = from + pattern[index % pattern.len()];
            // Gaps add nothing, and nor does a dash that is over before this part starts.
            let is_dash = index.is_multiple_of(2);
            if is_dash && to > 0.0 {
                // A dash that began on the segment before carries on round the corner.
                if from < 0.0
                    && let Some(previous) = dashes.last_mut()
                    && previous.last() == Some(&self.start)
                {
                    previous.push(self.point_at(to));
                } else {
                    dashes.push(vec![self.point_at(from), self.point_at(to)]);
                }
            }

            // Stop at the end of the part, or if an infinite length has made the distances meaningless.
            if to >= self.length || to.is_nan() {
                break;
            }
            from = to;
        }
    }
}

impl Canvas<'_> {
    /// Returns the dashes of a polyline that can be seen, each as a polyline. `pattern` holds the lengths of dashes and
    /// gaps in turn, and `width` is the width that they will be drawn with.
    pub(super) fn visible_dashes(&self, points: &[DVec2], pattern: &[f64], width: f64) -> Vec<Vec<DVec2>> {
        debug_assert!(!pattern.is_empty());
        debug_assert!(pattern.len().is_multiple_of(2), "each dash has its gap");

        // Grow the clip rectangle by as far as a dash can reach, and a pixel more.
        let [min, max] = self.clip_corners();
        let margin = (REACH_IN_WIDTHS * width * self.pixels_per_unit()).min(MAX_REACH) + 1.0;
        let window = [min - margin, max + margin];

        // Clip each segment to that window, and lay dashes on what is left. A segment that is out of sight still counts
        // towards the distance.
        let mut dashes = Vec::new();
        let mut distance_so_far = 0.0;
        for &[from, to] in points.array_windows() {
            let segment_length = from.distance(to);

            // An affine transform keeps ratios along a line, so an interval found in pixels holds here too. It says at
            // what fractions of its length the segment enters and leaves the window, and is `None` if it misses.
            if let Some(interval) = liang_barsky_interval([self.to_pixels(from), self.to_pixels(to)], window) {
                let part = VisiblePart {
                    segment: [from, to],
                    segment_length,
                    start: from.lerp(to, interval.enter),
                    distance_before: distance_so_far + interval.enter * segment_length,
                    length: (interval.leave - interval.enter) * segment_length,
                    reaches_end: interval.leave == 1.0,
                };
                part.add_dashes(pattern, &mut dashes);
            }
            distance_so_far += segment_length;
        }
        dashes
    }
}
