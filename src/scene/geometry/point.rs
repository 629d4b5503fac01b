//! Points as the scene file gives them.

use glam::DVec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::hash::{Hash, Hasher};

/// A point has two or three coordinates. With two, it lies in the plane z = 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Point {
    Plane([f64; 2]),
    Space([f64; 3]),
}

impl Point {
    fn vector(self) -> DVec3 {
        match self {
            Self::Plane([x, y]) => DVec3::new(x, y, 0.0),
            Self::Space(xyz) => DVec3::from(xyz),
        }
    }
}

impl Hash for Point {
    /// Hashes the bits of the coordinates, since floats have no hash of their own. Equal points must hash alike.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Adding 0 turns −0 into 0, which it equals.
        (self.vector() + 0.0).to_array().map(f64::to_bits).hash(hasher);
    }
}

/// The points as vectors in space, with z = 0 for those that have only two coordinates.
pub(super) fn vectors(points: &[Point]) -> Vec<DVec3> {
    points.iter().map(|point| point.vector()).collect()
}
