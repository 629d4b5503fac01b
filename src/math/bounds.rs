//! Axis-aligned bounding boxes.

use glam::{DAffine3, DVec3};

/// The bits of a corner's index in [`Bounds::corners`]. Where one is set, the corner has the box's greatest x, y or z.
const HIGH_X: usize = 1;
const HIGH_Y: usize = 2;
const HIGH_Z: usize = 4;

/// A box counts as far away if its centre is more than this many of its radii from the origin.
const FAR_AWAY: f64 = 8.0;

/// An axis-aligned box: the points that lie between `min` and `max` in every coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Bounds {
    /// The box that holds nothing. It is inside out, so that its union with any box is that box.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// The smallest box that holds all the points.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        let mut bounds = Self::EMPTY;
        for point in points {
            bounds = bounds.union(Self { min: point, max: point });
        }
        bounds
    }

    /// The smallest box that holds both boxes.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box of the points that are in both boxes. If there are none it is [`Self::EMPTY`] itself, since any other
    /// inside-out box could enlarge a later union.
    pub fn intersection(self, other: Self) -> Self {
        let common = Self { min: self.min.max(other.min), max: self.max.min(other.max) };
        if common.is_empty() { Self::EMPTY } else { common }
    }

    /// Whether two boxes have any point in common, if only on their sides.
    pub fn touches(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// Whether a point is in the box, or on its side.
    pub fn contains(&self, point: DVec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// Whether the box holds no point at all. A box round a single point is not empty.
    pub fn is_empty(&self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// The middle of the box, or the origin if the box is empty.
    pub fn center(&self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { (self.min + self.max) / 2.0 }
    }

    /// The box's length along each axis, which is zero if the box is empty.
    pub fn size(&self) -> DVec3 {
        (self.max - self.min).max(DVec3::ZERO)
    }

    /// The radius of the sphere through the box's corners.
    pub fn radius(&self) -> f64 {
        self.size().length() / 2.0
    }

    /// The eight corners. Bit 0 of a corner's index chooses its x, bit 1 its y and bit 2 its z.
    ///
    /// ```text
    ///      2-------3         y
    ///     /|      /|         |
    ///    6-------7 |         o--- x
    ///    | 0-----|-1        /
    ///    |/      |/        z
    ///    4-------5
    /// ```
    pub fn corners(&self) -> [DVec3; 8] {
        std::array::from_fn(|corner| {
            let x = if corner & HIGH_X == 0 { self.min.x } else { self.max.x };
            let y = if corner & HIGH_Y == 0 { self.min.y } else { self.max.y };
            let z = if corner & HIGH_Z == 0 { self.min.z } else { self.max.z };
            DVec3::new(x, y, z)
        })
    }

    /// The twelve pairs of [`Self::corners`] that an edge joins: those whose indices differ in just one bit.
    #[cfg(feature = "window")]
    pub fn edges() -> impl Iterator<Item = [usize; 2]> {
        let mut edges = Vec::new();
        for corner in 0..8 {
            for bit in [HIGH_X, HIGH_Y, HIGH_Z] {
                // List each edge once, from the end at which the bit is clear.
                if corner & bit == 0 {
                    edges.push([corner, corner | bit]);
                }
            }
        }
        edges.into_iter()
    }

    /// The smallest axis-aligned box that holds this one after a transform, by Arvo's method.
    ///
    /// There is no need to transform all eight corners. A corner is c + (±h₀, ±h₁, ±h₂), for the centre c and the half
    /// size h. The matrix M takes its offset to one whose coordinate i is Σⱼ ±Mᵢⱼ hⱼ. That is greatest at the corner
    /// that makes every term positive, so the new half size is |M| h, where |M| holds the absolute values of M.
    ///
    /// James Arvo, "Transforming Axis-Aligned Bounding Boxes", Graphics Gems, 1990.
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        // An empty box stays empty. The formula would make a point of it.
        if self.is_empty() {
            return *self;
        }
        let center = transform.transform_point3(self.center());
        let half_size = transform.matrix3.abs() * self.size() / 2.0;
        Self { min: center - half_size, max: center + half_size }
    }

    /// A point to measure the box's contents from, so that they lose little when they are stored as `f32`.
    ///
    /// An `f32` has about seven digits, and a small thing that is far away would spend them all on saying where it is.
    /// Such a thing is measured from its centre, and anything else from the origin.
    pub fn local_origin(&self) -> DVec3 {
        let is_far_away = self.center().length() > FAR_AWAY * self.radius();
        if is_far_away { self.center() } else { DVec3::ZERO }
    }
}
