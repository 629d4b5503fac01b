//! Integrators: they follow rays through a scene, and add up the light that comes back along them.
//!
//! - [`view`] is what every integrator is given: a scene for rays, its light, and a camera;
//! - [`spiral`] spreads a few rays evenly;
//! - [`shadow`] sends rays to the lights;
//! - [`record`] notes the rays of one sample, for the inspector;
//! - [`path`] is a packet of rays that waits to be followed;
//! - [`glossy`] sends rays on from metallic-roughness surfaces, which may be rough;
//! - [`whitted`] is recursive ray tracing, with mirrors and glass;
//! - [`false_color`] shows depth, normals and the like in place of light;
//! - [`choice`] is any one of those two.
//!
//! A block of samples travels as one packet. [`crate::ray`] finds what it hits, and [`crate::shading`] lights that
//! just as it does for the rasterizer. Read [`crate::reference`] first: it does the same with one ray at a time.

mod choice;
mod false_color;
mod glossy;
mod path;
mod record;
mod shadow;
mod spiral;
mod view;
mod whitted;

#[cfg(test)]
mod tests;

pub(crate) use choice::Integrator;
pub(crate) use false_color::FalseColorTracer;
pub(crate) use record::{RayKind, RayRecord};
pub(crate) use view::TracedView;
pub(crate) use whitted::Whitted;
