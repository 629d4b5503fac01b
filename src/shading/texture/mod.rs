//! From a point on a surface to a texture's value there.
//!
//! - [`mapping`] finds texture coordinates by wrapping a picture round an object;
//! - [`filter`] reads a picture: at the nearest texel, bilinearly, or trilinearly from its mipmap;
//! - [`noise`] is Perlin's noise and its sums of octaves;
//! - [`pattern`] has the solid textures, which are functions of a point in space;
//! - [`sampler`] is a texture of either kind, ready to be read;
//! - [`bump`] tilts normals by a bump map or a normal map.
//!
//! A sample stands for a small area of the surface, its *footprint*. Every texture is given the footprint's size with
//! its centre, and returns about its mean over that area, so that detail finer than the samples does not alias.

mod bump;
mod filter;
mod mapping;
mod noise;
mod pattern;
mod sampler;

pub(super) use bump::{bump_mapped_normal, normal_mapped_normal};
pub(crate) use filter::Rgbas;
pub(super) use filter::{bilinear_in_radiance_strip, bilinear_in_strip, sample_at_level};
pub(crate) use mapping::{cylindrical_mapping, spherical_mapping};
pub(crate) use sampler::Sampler;
