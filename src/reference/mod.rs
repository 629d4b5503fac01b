//! The same pictures as the fast engines draw, one sample at a time, with nothing done for speed. Start reading here.
//!
//! - [`vertex`] is what a mesh knows of a point;
//! - [`picture`] reads a picture, with mipmaps;
//! - [`texture`] is such a picture, or the checker;
//! - [`lighting`] is the light equation, and all that the two renderers know of a scene;
//! - [`samples`] is the rectangle of samples that they fill;
//! - [`shader`] colours a fragment, by flat, Gouraud or Phong shading;
//! - [`rasterizer`] goes from vertices to samples;
//! - [`intersect`] finds what a ray hits;
//! - [`tracer`] goes from rays to samples, by Whitted's recursion;
//! - [`mod@omissions`] says what of a scene the two leave out.
//!
//! They work in `f64` and in world space, and share no code with the fast engines but the BVH's builder and the
//! polygon clipper. So they are an independent check, and the tests hold the fast engines to them. `--engine reference`
//! and `--engine reference-trace` run them. They draw all of `builtin:pipeline` and of `builtin:whitted`.

mod intersect;
mod lighting;
mod omissions;
mod picture;
mod rasterizer;
mod samples;
mod shader;
mod texture;
mod tracer;
mod vertex;

#[cfg(test)]
mod tests;

pub(crate) use intersect::Primitives;
pub(crate) use lighting::LitScene;
pub(crate) use omissions::omissions;
pub(crate) use rasterizer::rasterize;
pub(crate) use samples::Samples;
pub(crate) use texture::ReferenceTexture;
pub(crate) use tracer::trace;
