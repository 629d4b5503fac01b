//! Meshlets: pieces of a mesh that are small enough to cull whole and to hold in vector registers.
//!
//! ```text
//! mesh ── groups ── up to 16 meshlets each ── up to 64 vertices and 96 primitives each
//! ```
//!
//! - [`primitive`] is how a meshlet stores a triangle, a line or a point, and how one is named;
//! - [`piece`] is the meshlet itself;
//! - [`bounds`] holds the boxes and the cones of normals by which sixteen groups or meshlets are culled at once;
//! - [`spacing`] measures how far apart a meshlet's points are;
//! - [`pack`] fills one meshlet from a run of primitives;
//! - [`build`] divides a whole mesh into meshlets and groups, and refits those when the mesh is bent.

mod bounds;
mod build;
mod pack;
mod piece;
mod primitive;
mod spacing;

pub(crate) use bounds::CullingBounds;
pub(crate) use build::Meshlets;
pub(crate) use piece::Meshlet;
pub(crate) use primitive::{Primitive, PrimitiveId, PrimitiveIds};
