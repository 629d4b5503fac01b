//! The sizes past which input is refused, before it is expanded.

/// Triangles held in memory, counting each mesh once however often it is instanced.
pub(crate) const TRIANGLES: u64 = 100_000_000;
/// Objects in a scene once its modules and repetitions are unfolded.
pub(crate) const INSTANCES: u64 = 10_000_000;
/// Levels of objects within objects.
pub(crate) const NESTING: usize = 256;
/// Pixels along a side of a picture or a texture.
pub(crate) const SIDE: u32 = 16384;
/// Lights, with those that hang on repeated objects counted each time.
pub(crate) const LIGHTS: u64 = 65536;
/// Solids in one union, intersection or difference.
pub(crate) const CSG_SOLIDS: u64 = 4096;
/// The size of a coordinate. Sums and products of numbers this large still fit an `f32`.
pub(crate) const COORDINATE: f64 = 1e15;
