//! Watkins's spanning scan-line algorithm: depths are compared only where a face begins, ends or cuts another.

use super::Face;
use crate::film::Region;
use std::ops::Range;

/// Calls `paint` with a face's index, a row and a span, once for each sample that any face covers.
pub(super) fn scan(faces: &[&Face], region: Region, mut paint: impl FnMut(usize, i32, Range<i32>)) {
    // The table of faces, by the row at which each starts.
    let mut table: Vec<usize> = (0..faces.len()).collect();
    table.sort_by_key(|&face| std::cmp::Reverse(faces[face].rows(region).start));
    let mut active = Vec::new();
    for y in region.y..region.y + region.height {
        active.extend(std::iter::from_fn(|| table.pop_if(|&mut face| faces[face].rows(region).start <= y)));
        active.retain(|&face| faces[face].rows(region).end > y);
        let mut ahead: Vec<(Range<i32>, usize)> =
            active.iter().map(|&face| (faces[face].span(y, region), face)).filter(|s| !s.0.is_empty()).collect();
        ahead.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));

        // Walk along the row, knowing which faces we are in.
        let (mut inside, mut x) = (Vec::new(), region.x);
        while !(inside.is_empty() && ahead.is_empty()) {
            inside.extend(std::iter::from_fn(|| ahead.pop_if(|(span, _)| span.start <= x)));
            let nearness = |face: usize| faces[face].nearness(x.into(), y.into());
            let mut end = ahead.last().map_or(i32::MAX, |(span, _)| span.start);
            if let Some((span, front)) = inside.iter().max_by(|a, b| nearness(a.1).total_cmp(&nearness(b.1))) {
                // The front face stays so until it ends, or one behind comes through it.
                let overtakes = |&(_, face): &(Range<i32>, usize)| {
                    let gain = faces[face].plane.x - faces[*front].plane.x;
                    (gain > 0.0)
                        .then(|| x.saturating_add((((nearness(*front) - nearness(face)) / gain).ceil() as i32).max(1)))
                };
                end = inside.iter().filter_map(overtakes).fold(end.min(span.end), i32::min);
                paint(*front, y, x..end);
            }
            x = end;
            inside.retain(|(span, _)| span.end > x);
        }
    }
}
