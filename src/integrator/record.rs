//! The rays of one sample, as the inspector shows them.
//!
//! *Render space* has the world's axes, and an origin near the scene.

use crate::scene::Instance;
use crate::shading::ShadingTerms;
use glam::Vec3;
use serde::Serialize;

/// How a ray came about.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum RayKind {
    /// It starts at the camera.
    Camera,
    /// It is mirrored by a surface.
    Reflected,
    /// It is bent on its way into a surface, or out of one.
    Refracted,
    /// It goes straight on, through what is not opaque.
    Transmitted,
}

/// One ray of a sample's tree, in render space.
pub(crate) struct RayRecord {
    /// The index of the ray that it branches from. The camera's ray has none.
    pub parent: Option<usize>,
    pub kind: RayKind,
    pub origin: Vec3,
    /// It is of unit length.
    pub direction: Vec3,
    /// The share of what it finds that reaches the pixel.
    pub weight: f32,
    /// What it has hit, and what went into the colour there; or `None` if it has left the scene.
    pub hit: Option<(Instance, ShadingTerms)>,
}
