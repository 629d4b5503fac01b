//! What an object can be. Each shape is a struct that holds its own keys with their defaults.
//!
//! 1. [`catalog`] lists the shapes, and makes the enum [`Geometry`] of them.
//! 2. [`structure`] has those that make no mesh themselves: groups, the CSG operations, modules and model files.
//! 3. All the others implement [`tessellate`]'s trait. They are the [`round`] solids, the [`polyhedra`], the [`planar`]
//!    shapes, meshes and points that are given [`inline`], what is [`swept`] from a [`path`], [`patches`], and
//!    [`fractals`].
//! 4. The shapes' keys take [`point`]s, [`curve`]s, and the long lists of [`bulk`].
//! 5. [`standard`] takes the size out of a shape, so that those that differ in nothing else share a mesh.
//!
//! Why so: to add a shape, write its struct and its `Tessellate`, and give it a line in the catalog. The parser, the
//! schema, the reference and the messages about misplaced keys all follow from the struct. The algorithms themselves
//! are in `surface` and `mesh`.

mod bulk;
mod catalog;
mod curve;
mod fractals;
mod inline;
mod patches;
mod path;
mod planar;
mod point;
mod polyhedra;
mod round;
mod standard;
mod structure;
mod swept;
mod tessellate;

pub(crate) use bulk::Bulk;
pub(crate) use catalog::{Geometry, ShapeKind};
pub(crate) use curve::Curve;
pub(crate) use inline::InlineMesh;
pub(crate) use point::Point;
pub(super) use standard::StandardForm;
pub(crate) use structure::{ModelFile, ModuleUse, NameOrNumber};
pub(super) use tessellate::{Subdivision, Tessellate};
