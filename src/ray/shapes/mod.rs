//! The shapes that rays can meet, each in its own space.
//!
//! - [`triangle`] is the triangles of a mesh;
//! - [`mod@line`] is the form in which a ray is handed to a solid, and the places where it crosses one;
//! - [`sphere`], [`frustum`] (a cylinder or a cone), [`polyhedron`] and [`torus`] are the solids that have a formula;
//! - [`solid`] chooses among those.
//!
//! A solid's texture coordinates are those of its mesh, so that it looks the same in both engines.

mod frustum;
mod line;
mod polyhedron;
mod solid;
mod sphere;
mod torus;
mod triangle;

pub(super) use line::Crossings;
pub(super) use solid::{intersect_solid, solid_surface, solid_uv};
pub(super) use triangle::intersect_mesh;
