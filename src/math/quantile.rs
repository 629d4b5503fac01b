//! Measures of many numbers that a few wild ones cannot upset.

use super::bounds::Bounds;
use glam::DVec3;

/// The range that is left of some numbers when a `share` of them is dropped from each end, as its least and its
/// greatest. There must be at least one number, and the share must be below a half.
pub(crate) fn trimmed_range(mut numbers: Vec<f64>, share: f64) -> [f64; 2] {
    numbers.sort_unstable_by(f64::total_cmp);
    let dropped = (share * numbers.len() as f64) as usize;
    [numbers[dropped], numbers[numbers.len() - 1 - dropped]]
}

/// The box round most of some points: along each axis, a `share` of them is dropped from each end.
pub(crate) fn trimmed_bounds(points: &[DVec3], share: f64) -> Bounds {
    let mut bounds = Bounds::EMPTY;
    if !points.is_empty() {
        for axis in 0..3 {
            let coordinates = points.iter().map(|point| point[axis]).collect();
            [bounds.min[axis], bounds.max[axis]] = trimmed_range(coordinates, share);
        }
    }
    bounds
}

/// No more than `count` of some items, taken at even steps through them.
pub(crate) fn even_sample<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(count).max(1))
}
