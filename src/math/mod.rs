//! The geometry that everything else is built on: pure functions of points and matrices, with no meshes or pixels in
//! sight. Its files, in reading order:
//!
//! 1. [`transform`] moves points about the plane, and tells which way three of them turn;
//! 2. [`normal`] gives the matrix that keeps normals perpendicular to a transformed surface;
//! 3. [`bounds`] puts axis-aligned boxes round things;
//! 4. [`projection`] builds the matrices that lead from the world, through the eye's frame, to clip space;
//! 5. [`clip`] cuts polygons (Sutherland–Hodgman) and segments (Cyrus–Beck, Liang–Barsky) at a boundary;
//! 6. [`polygon`] finds a polygon's normal (Newell) and its centroid, and cuts it into triangles;
//! 7. [`quantile`] measures where most of some points lie.
//!
//! Vectors and matrices are those of `glam`. A vector is a column, so `a * b` applies `b` first. Frames are
//! right-handed, and a polygon's corners run counter-clockwise when it is seen from its front.
//!
//! Why so: the canvas, the rasterizer and the labs all clip and project, and should not each have a version of their
//! own. So the clippers know nothing of windows or frusta: they see only signed distances, and serve any space.
//! Everything here is in `f64`, because a model may lie far from the origin. Numbers become `f32` only once they have
//! been measured from somewhere near, such as [`Bounds::local_origin`].

mod bounds;
pub(crate) mod clip;
mod normal;
pub(crate) mod polygon;
pub(crate) mod projection;
pub(crate) mod quantile;
pub mod transform;

#[cfg(test)]
pub(crate) mod tests;

pub(crate) use bounds::Bounds;
pub(crate) use normal::normal_matrix;
