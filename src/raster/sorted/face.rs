//! A convex polygon on the screen.

use crate::film::Region;
use crate::math::Bounds;
use crate::math::polygon::newell_normal;
use crate::raster::draw::PolygonOffset;
use crate::raster::id::SampleId;
use glam::{DVec3, Vec3Swizzles};
use std::ops::Range;

/// The primitive that a face is, or is a piece of.
#[derive(Clone, Copy)]
pub(super) struct FaceSource {
    /// The number of its instance in the scene.
    pub instance: u32,
    /// The number, in the instance's mesh, of the small patch that it is in.
    pub meshlet: u32,
    /// What the buffer is to store for it. It lacks the *slot*, by which a tile names that patch.
    pub id: SampleId,
}

/// A convex polygon whose x and y are whole numbers at the centres of samples. Its z is the depth, which is greater
/// when nearer.
#[derive(Clone)]
pub(super) struct Face {
    pub corners: Vec<DVec3>,
    /// The dot product of this with (x, y, 1) is the depth there. So its x and y are the changes of depth from one
    /// sample to the next, across and down.
    pub plane: DVec3,
    /// The box round its corners.
    pub bounds: Bounds,
    pub source: FaceSource,
}

impl Face {
    /// The face with these corners, or `None` if it has no area on the screen, as when it is seen edge-on.
    pub fn new(corners: Vec<DVec3>, source: FaceSource) -> Option<Self> {
        let normal = newell_normal(corners.iter().copied());
        if normal.z == 0.0 {
            return None;
        }
        // Solve normal · (x, y, z) = normal · corner for z. The perspective division keeps planes flat, so the depth is
        // linear in x and y.
        let plane = (-normal.xy()).extend(normal.dot(corners[0])) / normal.z;
        Some(Self { bounds: Bounds::around(corners.iter().copied()), corners, plane, source })
    }

    /// The same face a little deeper, just as the z-buffer would have it. Its plane goes back by its own slope over
    /// `offset.samples`, and by a share of its depth. The corners follow the plane.
    pub fn pushed_back(mut self, offset: PolygonOffset) -> Self {
        let slope = self.plane.x.abs() + self.plane.y.abs();
        self.plane.z -= slope * f64::from(offset.samples);
        self.plane *= 1.0 - f64::from(offset.share);

        let corners = self.corners.iter().map(|corner| corner.with_z(self.depth_at(corner.x, corner.y)));
        self.with_corners(corners.collect())
    }

    /// A piece of this face.
    pub fn with_corners(&self, corners: Vec<DVec3>) -> Self {
        Self { bounds: Bounds::around(corners.iter().copied()), corners, ..*self }
    }

    pub fn depth_at(&self, x: f64, y: f64) -> f64 {
        self.plane.dot(DVec3::new(x, y, 1.0))
    }

    pub fn nearest_depth(&self) -> f64 {
        self.bounds.max.z
    }

    pub fn farthest_depth(&self) -> f64 {
        self.bounds.min.z
    }

    /// The two ends of each side.
    pub fn sides(&self) -> impl Iterator<Item = (DVec3, DVec3)> {
        let count = self.corners.len();
        (0..count).map(move |index| (self.corners[index], self.corners[(index + 1) % count]))
    }

    /// The rows of a region in which it may cover samples.
    pub fn rows(&self, region: Region) -> Range<i32> {
        let first = self.bounds.min.y.ceil() as i32;
        let end = self.bounds.max.y.ceil() as i32;
        first.max(region.y)..end.min(region.bottom())
    }

    /// The samples of a row that it covers within a region, by the top-left rule. A convex polygon has two sides that
    /// cross the row, and the span runs from one to the other. If none does, the span is empty.
    pub fn span(&self, row: i32, region: Region) -> Range<i32> {
        let y = f64::from(row);
        let mut left = i32::MAX;
        let mut right = i32::MIN;
        for (a, b) in self.sides() {
            let (top, bottom) = if a.y < b.y { (a, b) } else { (b, a) };
            // A side has its upper end but not its lower one. So a level side never counts, and never divides by zero.
            if top.y <= y && y < bottom.y {
                let crossing = top.x + (y - top.y) * (bottom.x - top.x) / (bottom.y - top.y);
                left = left.min(crossing.ceil() as i32);
                right = right.max(crossing.ceil() as i32);
            }
        }
        left.max(region.x)..right.min(region.right())
    }

    /// Whether its box reaches into a region.
    pub fn may_touch(&self, region: Region) -> bool {
        let reaches_columns = self.bounds.max.x >= region.x.into() && self.bounds.min.x < region.right().into();
        reaches_columns && !self.rows(region).is_empty()
    }
}
