//! Compressed geometry. It is expanded as the file is loaded, so that the rest of the reader sees only plain data.
//!
//! A run of compressed bytes is a *stream*. glTF has two kinds, which work at different levels:
//!
//! 1. [`meshopt`] expands a stream into the bytes of one buffer view, whatever those stand for;
//! 2. `draco_stream` expands a stream into the triangles and vertices of one primitive, and `draco` gives that
//!    primitive accessors for them. In a build without the cargo feature `draco`, `draco_fallback` stands in for both.
//!
//! Why so: a few bytes can claim to expand into gigabytes. So each kind goes in three steps. First the sizes of all
//! its streams are added up and held to the limits. Then the streams are expanded, on all cores. Last, the results are
//! taken in the file's order, so that which error is reported does not depend on which core was quickest.

#[cfg(feature = "draco")]
mod draco;
#[cfg(not(feature = "draco"))]
mod draco_fallback;
#[cfg(feature = "draco")]
mod draco_stream;
mod meshopt;

#[cfg(feature = "draco")]
pub(super) use draco::expand_draco_primitives;
#[cfg(not(feature = "draco"))]
pub(super) use draco_fallback::expand_draco_primitives;
pub(super) use meshopt::expand_meshopt_views;
