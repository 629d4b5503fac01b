//! Autodesk's FBX, as text or binary. It has no public specification, and each exporter has its own habits. The crate
//! `ufbx` knows those, and takes the file apart. What is here turns its lists into ours.
//!
//! ```text
//! Objects:  {
//!   Geometry: 1, "Geometry::", "Mesh" {
//!     Vertices: *9 { a: 0,0,0, 1,0,0, 0,1,0 }
//!     PolygonVertexIndex: *3 { a: 0,1,-3 }           the last index of a polygon has its bits flipped
//!   }
//!   Model: 2, "Model::Sail", "Mesh" { }              a node
//! }
//! Connections:  {
//!   C: "OO",1,2                                      the geometry belongs to the node,
//!   C: "OO",2,0                                      and the node to the root
//! }
//! ```
//!
//! 1. [`load`] runs `ufbx` within limits, and [`convert`] has its vectors and matrices as ours;
//! 2. [`material`] reads materials and textures, and [`mesh`] polygons and lines;
//! 3. [`bending`] reads skins and blend shapes, and [`animation`] the clips;
//! 4. [`mod@read`] makes the hierarchy.

mod animation;
mod bending;
mod convert;
mod load;
mod material;
mod mesh;
mod read;

pub(super) use read::read;
