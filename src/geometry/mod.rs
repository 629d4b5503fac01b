//! Transforms, projections, clipping, curves, surfaces and meshes: pure functions, with no pixels in sight.

pub(crate) mod boolean;
mod bounds;
pub(crate) mod bvh;
pub(crate) mod clip;
pub(crate) mod cluster;
pub(crate) mod fractal;
mod mesh;
pub(crate) mod normals;
pub(crate) mod patch;
pub(crate) mod polygon;
pub(crate) mod polyhedron;
pub(crate) mod projection;
pub(crate) mod solid;
mod soup;
pub(crate) mod spline;
pub(crate) mod subdivide;
pub(crate) mod sweep;
pub(crate) mod teapot;
pub(crate) mod topology;
pub mod transform;

pub(crate) use bounds::Bounds;
pub(crate) use mesh::{Faces, Mesh, Triangle, normal_matrix};
pub(crate) use soup::{Corner, FaceStyle, NONE, Smoothing, Soup};

#[cfg(test)]
mod tests;
