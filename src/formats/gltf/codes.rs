//! The numbers by which glTF says how vertices are joined and textures are sampled. They are OpenGL's, and have its
//! names. Those for the types of numbers belong to [`Accessor`](super::json::Accessor).

// How a primitive's vertices are joined.
pub(super) const POINTS: u32 = 0;
pub(super) const LINES: u32 = 1;
pub(super) const LINE_LOOP: u32 = 2;
pub(super) const LINE_STRIP: u32 = 3;
pub(super) const TRIANGLES: u32 = 4;
pub(super) const TRIANGLE_STRIP: u32 = 5;
pub(super) const TRIANGLE_FAN: u32 = 6;

// A sampler's filters. All but the first two have mipmaps.
pub(super) const NEAREST: u32 = 9728;
pub(super) const LINEAR: u32 = 9729;
pub(super) const LINEAR_MIPMAP_LINEAR: u32 = 9987;

// What lies outside a sampler's picture.
pub(super) const REPEAT: u32 = 10497;
pub(super) const CLAMP_TO_EDGE: u32 = 33071;
pub(super) const MIRRORED_REPEAT: u32 = 33648;
