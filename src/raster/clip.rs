//! Clipping in homogeneous space, before the division by w, for the few primitives that cross a boundary.
//!
//! After the division, a point behind the eye would land on the screen upside down. Before it, each boundary of the
//! view is a plane, and a vertex's distance from that is linear along every edge. So the ordinary algorithms of
//! [`crate::math::clip`] serve unchanged.
//!
//! The boundaries are the near and far planes; the *section*, a plane that cuts a part of the scene away; and the sides
//! of the [guard band](GUARD_BAND_MIN), a square far larger than the picture. To *snap* a vertex is to round it to
//! *subsamples*, of which there are 256 to a sample.

use super::draw::Draw;
use super::screen::{GUARD_BAND_MAX, GUARD_BAND_MIN, SUBSAMPLES, ScreenVertex, center_in_subsamples};
use crate::math::clip::{ClipInterval, clip_polygon};
use glam::{DVec4, Vec3, Vec4};
use std::ops::{Add, Mul, Sub};

/// A vertex before the division by w.
#[derive(Clone, Copy)]
pub(super) struct ClipVertex {
    /// The screen's x, y and depth, each times w; and w.
    screen: DVec4,
    /// Its height above the section's plane, or 0 if there is no section.
    section: f64,
}

impl Add for ClipVertex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { screen: self.screen + other.screen, section: self.section + other.section }
    }
}

impl Sub for ClipVertex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { screen: self.screen - other.screen, section: self.section - other.section }
    }
}

impl Mul<f64> for ClipVertex {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { screen: self.screen * factor, section: self.section * factor }
    }
}

impl ClipVertex {
    /// Transforms a position in the model's space, with the same rounding as the vector code.
    pub fn new(draw: &Draw, position: Vec3) -> Self {
        let dot = |row: Vec4| f64::from(position.x * row.x + position.y * row.y + position.z * row.z + row.w);
        let rows = draw.screen_from_model;
        Self {
            screen: DVec4::new(dot(rows.x), dot(rows.y), dot(rows.z), dot(rows.w)),
            section: draw.section.map_or(0.0, dot),
        }
    }

    /// Divides by w and snaps, measuring from the sample `origin`. It rounds just as the vector code does, so a
    /// vertex that a clipped triangle shares with an unclipped one lands in one place.
    pub fn snap(self, origin: [i32; 2]) -> ScreenVertex {
        let screen = self.screen.as_vec4();
        let inverse_w = 1.0 / screen.w;
        let snap = |coordinate: f32, origin: i32| {
            // Rounding can leave a clipped vertex just outside the guard band.
            let samples = (coordinate * inverse_w).clamp(GUARD_BAND_MIN, GUARD_BAND_MAX);
            let subsamples = (samples * SUBSAMPLES as f32).round_ties_even() as i64;
            subsamples - i64::from(center_in_subsamples(origin))
        };
        ScreenVertex { x: snap(screen.x, origin[0]), y: snap(screen.y, origin[1]), depth: screen.z * inverse_w }
    }

    /// How far inside a boundary it is. That is negative outside. Each is the test on the screen, multiplied through by
    /// w: the near plane has the depth 1, so depth / w ≤ 1 becomes w − depth ≥ 0.
    fn distance_inside(self, boundary: Boundary) -> f64 {
        let [x, y, depth, w] = self.screen.to_array();
        match boundary {
            Boundary::Near => w - depth,
            Boundary::Far => depth,
            Boundary::Section => self.section,
            Boundary::Left => x - w * f64::from(GUARD_BAND_MIN),
            Boundary::Right => w * f64::from(GUARD_BAND_MAX) - x,
            Boundary::Top => y - w * f64::from(GUARD_BAND_MIN),
            Boundary::Bottom => w * f64::from(GUARD_BAND_MAX) - y,
        }
    }
}

/// The planes that primitives are clipped to. The four sides are those of the guard band.
#[derive(Clone, Copy)]
enum Boundary {
    Near,
    Far,
    Section,
    Left,
    Right,
    Top,
    Bottom,
}

impl Boundary {
    const ALL: [Self; 7] = [Self::Near, Self::Far, Self::Section, Self::Left, Self::Right, Self::Top, Self::Bottom];
}

/// What is left of a triangle inside all the boundaries, by Sutherland and Hodgman's algorithm. It is a convex
/// polygon, snapped as [`ClipVertex::snap`] does, or else empty.
pub(super) fn clip_triangle(corners: [ClipVertex; 3], origin: [i32; 2]) -> Vec<ScreenVertex> {
    let mut polygon = corners.to_vec();
    let mut kept = Vec::new();
    for boundary in Boundary::ALL {
        let is_all_inside = polygon.iter().all(|vertex| vertex.distance_inside(boundary) >= 0.0);
        if !is_all_inside {
            // This fills `kept` with the part where the distance is not negative, which the next boundary then cuts.
            clip_polygon(&polygon, |vertex| vertex.distance_inside(boundary), &mut kept);
            std::mem::swap(&mut polygon, &mut kept);
        }
    }
    polygon.iter().map(|vertex| vertex.snap(origin)).collect()
}

/// What is left of a line inside all the boundaries, by Liang and Barsky's algorithm. Returns `None` if nothing is.
pub(super) fn clip_line([from, to]: [ClipVertex; 2]) -> Option<[ClipVertex; 2]> {
    // The interval is the range of the line's parameter that is left, at first 0 to 1. Each boundary narrows it, given
    // how far inside the two ends are. The result is the line's points at the two ends of the range.
    let mut interval = ClipInterval::WHOLE;
    for boundary in Boundary::ALL {
        interval = interval.clip(from.distance_inside(boundary), to.distance_inside(boundary))?;
    }
    Some(interval.of([from, to]))
}
