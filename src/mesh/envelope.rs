//! The box and the sphere round a mesh.

use super::indexed::Mesh;
use crate::math::Bounds;
use glam::DVec3;

/// A box round some points, and a sphere round them that has the same centre.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Envelope {
    pub bounds: Bounds,
    /// The radius of the sphere, whose centre is that of `bounds`.
    pub radius: f64,
}

impl Envelope {
    /// Makes the envelope of some `points` whose box, `bounds`, is known already. The sphere is the smallest about the
    /// centre of that box that holds them. With no points, its radius is 0.
    pub fn new(bounds: Bounds, points: impl Iterator<Item = DVec3>) -> Self {
        let center = bounds.center();
        let squared_distances = points.map(|point| point.distance_squared(center));
        Self { bounds, radius: squared_distances.fold(0.0, f64::max).sqrt() }
    }

    /// The envelope of a mesh's positions as they are stored, which is as measured from the mesh's origin.
    pub fn of_stored(mesh: &Mesh) -> Self {
        Self::new(mesh.bounds(), mesh.positions.iter().map(|position| position.as_dvec3()))
    }

    /// The envelope of a mesh's positions, with the mesh's origin added to them.
    pub fn of(mesh: &Mesh) -> Self {
        let Self { bounds, radius } = Self::of_stored(mesh);
        Self { bounds: Bounds { min: mesh.origin + bounds.min, max: mesh.origin + bounds.max }, radius }
    }
}
