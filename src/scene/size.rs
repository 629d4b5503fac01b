//! Shapes that share a mesh, and differ only in size.
//!
//! A sphere of any radius is the sphere of radius 1, scaled. So one mesh is made, at a *standard* size, and the scale
//! becomes the first step of each instance's transform:
//!
//! ```text
//!   the mesh ── size ──▶ the shape's own space ── the object's transform ──▶ the world
//! ```
//!
//! The space in the middle is the one that the user knows. Patterns and bumps are fixed to it, so that a larger ball
//! has more squares and not larger ones, and the inspector gives its coordinates as the model's.

use super::shape::Shape;
use crate::mesh::Envelope;
use crate::surface::solid::{Exact, Solid};
use glam::{DAffine3, DMat3, DVec3};
use std::sync::{Arc, OnceLock};

/// The size at which a shared shape is drawn.
pub(crate) struct Size {
    /// What the mesh's coordinates are multiplied by. Each factor is positive.
    pub scale: DVec3,
    /// The box and the sphere round the mesh's positions once they are scaled.
    pub envelope: Envelope,
    /// The shape's exact solid at this size. It is made when a ray first needs it.
    solid: OnceLock<Arc<Solid>>,
}

impl Size {
    /// The size that multiplies `shape` by `scale` along each axis, with the box and the sphere round the result.
    pub(super) fn new(shape: &Shape, scale: DVec3) -> Self {
        let bounds = shape.bounds.transformed(&DAffine3::from_scale(scale));

        // The envelope's sphere is about the centre of the box. Scaled alike along every axis, it is still a sphere.
        // Otherwise its radius must be found again, from the scaled vertices.
        let envelope = if scale == DVec3::splat(scale.x) {
            Envelope { bounds, radius: shape.radius * scale.x }
        } else {
            Envelope::new(bounds, shape.mesh.positions.iter().map(|position| position.as_dvec3() * scale))
        };
        Self { scale, envelope, solid: OnceLock::new() }
    }

    /// The exact solid, such as a true sphere, that rays meet in place of `shape` at this size, if there is one.
    /// `shape` is the one that this size was made for.
    pub fn solid(&self, shape: &Shape) -> Option<&Arc<Solid>> {
        let Exact::Solid(standard) = &shape.exact else { return None };
        Some(self.solid.get_or_init(|| Arc::new(standard.scaled(self.scale))))
    }

    /// Takes the scale back out of an instance's transform, which leaves one that starts from the shape's own space.
    pub fn taken_out_of(&self, transform: &DAffine3) -> DAffine3 {
        // The matrix is M · S, where S is the scale. Multiplying by S⁻¹ on the right divides each column by its factor.
        let DMat3 { x_axis, y_axis, z_axis } = transform.matrix3;
        let matrix3 = DMat3::from_cols(x_axis / self.scale.x, y_axis / self.scale.y, z_axis / self.scale.z);
        DAffine3 { matrix3, ..*transform }
    }
}
