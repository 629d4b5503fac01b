//! Acceleration structures, which spare the engines from looking at every triangle.
//!
//! - [`meshlet`] cuts a mesh into small pieces that the rasterizer can cull whole;
//! - [`bvh`] builds the bounding volume hierarchies through which rays find what they hit;
//! - [`triangles`] is such a hierarchy over the triangles of a mesh;
//! - [`coplanar`] uses one over a scene's objects, to settle which shows where two lie in one plane.
//!
//! Meshlets and a mesh's hierarchy depend only on its own coordinates, so they serve every instance and every frame.
//! When a mesh is bent they are *refitted*: each triangle stays in its meshlet and its leaf, and only the bounds
//! change.

pub(crate) mod bvh;
pub(crate) mod coplanar;
pub(crate) mod meshlet;
pub(crate) mod triangles;
