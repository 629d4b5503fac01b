//! The spanning scan-line algorithm: depths are compared only where a face begins, ends or cuts through another.
//!
//! ```text
//! far        B ──────────────                 One row, seen from above.
//!                      ╲ C
//! near   A ────────     ╲
//! seen     A A A A B B B C C
//! ```
//!
//! Gary S. Watkins, "A Real Time Visible Surface Algorithm", PhD thesis, University of Utah.

use super::face::Face;
use crate::film::Region;
use std::cmp::Reverse;
use std::ops::Range;

/// The samples that one face covers in a row.
struct Span {
    /// The face's index.
    face: usize,
    samples: Range<i32>,
}

/// Calls `paint` with a face's index, a row and some samples of it, once for each sample that any face covers.
pub(super) fn scan_line(faces: &[&Face], region: Region, mut paint: impl FnMut(usize, i32, Range<i32>)) {
    // The table of faces, sorted so that the next to start is last.
    let mut table: Vec<usize> = (0..faces.len()).collect();
    table.sort_by_key(|&face| Reverse(faces[face].rows(region).start));
    let mut active = Vec::new();

    for row in region.y..region.bottom() {
        // Faces join the active list at their first row, and leave it after their last.
        while let Some(face) = table.pop_if(|&mut face| faces[face].rows(region).start <= row) {
            active.push(face);
        }
        active.retain(|&face| faces[face].rows(region).end > row);

        // Find the samples that each covers in this row. Near a corner, a face may pass between two samples.
        let spans = active.iter().map(|&face| Span { face, samples: faces[face].span(row, region) });
        let spans = spans.filter(|span| !span.samples.is_empty()).collect();
        scan_row(faces, spans, row, &mut paint);
    }
}

/// Walks along one row from the left, and paints the nearest face from each *event* to the next: a place where that may
/// change. `ahead` holds the spans that have not begun, and `inside` those that the walk is in.
fn scan_row(faces: &[&Face], mut ahead: Vec<Span>, row: i32, paint: &mut impl FnMut(usize, i32, Range<i32>)) {
    // The next span to begin comes last. The walk starts left of them all.
    ahead.sort_by_key(|span| Reverse(span.samples.start));
    let mut inside: Vec<Span> = Vec::new();
    let mut x = i32::MIN;

    while !(inside.is_empty() && ahead.is_empty()) {
        while let Some(span) = ahead.pop_if(|span| span.samples.start <= x) {
            inside.push(span);
        }
        let mut next_event = ahead.last().map_or(i32::MAX, |span| span.samples.start);

        // The greatest depth is the nearest. In a gap between faces there is none, and nothing is painted.
        let depth = |span: &Span| faces[span.face].depth_at(x.into(), row.into());
        if let Some(front) = inside.iter().max_by(|a, b| depth(a).total_cmp(&depth(b))) {
            // The front face stays in front until it ends, another begins, or one behind comes through it.
            next_event = next_event.min(front.samples.end);
            for behind in &inside {
                // Perspective keeps a face flat, so its depth is linear on the screen, and `plane.x` is how much that
                // grows from one sample of the row to the next. A face with the greater rate is catching up.
                let gain_per_sample = faces[behind.face].plane.x - faces[front.face].plane.x;
                if gain_per_sample > 0.0 {
                    // The gap closes evenly. In a tie, the walk still moves on by one.
                    let samples_to_overtake = ((depth(front) - depth(behind)) / gain_per_sample).ceil() as i32;
                    next_event = next_event.min(x.saturating_add(samples_to_overtake.max(1)));
                }
            }
            paint(front.face, row, x..next_event);
        }

        x = next_event;
        inside.retain(|span| span.samples.end > x);
    }
}
