//! Compressed geometry in glTF, and the pictures that are compressed or have a high dynamic range.
//!
//! [`fixtures`] has streams from other encoders, and [`packed`] puts streams into glTF files. The fuzzer damages those
//! too. Each other file tests one kind of data, and `lacking` what a build says that has no decoder for it.

#[cfg(feature = "draco")]
mod draco;
pub(super) mod fixtures;
mod images;
#[cfg(feature = "ktx2")]
mod ktx2;
#[cfg(not(any(feature = "draco", feature = "exr", feature = "ktx2")))]
mod lacking;
mod meshopt;
#[cfg(feature = "exr")]
mod openexr;
pub(super) mod packed;
mod radiance;
mod support;
