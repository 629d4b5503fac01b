//! The sizes past which input is refused.
//!
//! A few lines of a file can ask for more than any machine holds, so each size is counted and checked before the thing
//! is made. A limit that concerns only one algorithm or one format stands beside that. Every message names its limit,
//! and `docs/files.md` lists them all.

/// The most triangles that are held in memory, counting each mesh once however often it is instanced.
pub(crate) const MAX_TRIANGLES: u64 = 100_000_000;

/// The most objects in a scene, with every copy that a module (a named, reusable object) or a repetition makes counted.
pub(crate) const MAX_INSTANCES: u64 = 10_000_000;

/// The most levels of objects within objects.
pub(crate) const MAX_NESTING: usize = 256;

/// The most levels of tables and lists within each other in a scene file. It is the TOML parser that enforces this.
pub(crate) const MAX_TOML_NESTING: usize = 80;

/// The most pixels along a side of a picture or a texture.
pub(crate) const MAX_SIDE: u32 = 16384;

/// The most lights in a scene. A light that hangs on a repeated object is counted each time.
pub(crate) const MAX_LIGHTS: u64 = 65536;

/// The most materials that get a cube map of the scene, each of which costs six pictures. Any more go without.
pub(crate) const MAX_CAPTURES: usize = 16;

/// The most solids in one union, intersection or difference of constructive solid geometry (CSG).
pub(crate) const MAX_CSG_SOLIDS: u64 = 4096;

/// The greatest size of a coordinate. Sums and products of two numbers this large still fit an `f32`.
pub(crate) const MAX_COORDINATE: f64 = 1e15;

/// The greatest index of refraction. A model's is held to this, which is as much as a scene file allows.
pub(crate) const MAX_IOR: f64 = 10.0;
