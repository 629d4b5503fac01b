//! A sphere about the origin.

use super::line::Line;
use crate::ray::packet::Span;
use crate::simd::*;

/// Ray and sphere. Returns the span of the line that is inside, which is empty if the line misses.
///
/// ```text
///            ╭───────╮
///   ───────●─────o─────●──→     The line's origin o is its point nearest the centre c. By Pythagoras, half of
///          │ ╲   │     │        the chord is √(r² − |o|²), and there is a chord only if |o| < r.
///          │  r╲ │     │
///          │     c     │
/// ```
///
/// The usual quadratic in t gives the same. But from far away it subtracts two nearly equal squares, and loses digits.
#[inline(always)]
pub(super) fn intersect_sphere<S: Simd>(line: &Line<S>, radius: f32) -> Span<S> {
    let half_chord_squared = -line.origin.dot(line.origin) + radius * radius;
    let half_chord = half_chord_squared.max(0.0).sqrt();

    // Rounding leaves the origin a little to one side of the middle of the chord.
    let middle = -line.origin.dot(line.direction);
    let never = splat(middle.simd, f32::INFINITY);
    Span { enter: select(half_chord_squared.simd_gt(0.0), middle - half_chord, never), leave: middle + half_chord }
}
