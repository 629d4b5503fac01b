//! What a surface makes of the light that arrives.
//!
//! - [`shaded`] is the result: light that leaves, and how much of what is behind shows through;
//! - [`textures`] reads all of a material's textures, before any light is summed;
//! - [`phong`] is the Phong and Blinn–Phong model, whose parameters the textures modulate;
//! - [`microfacet`] is the theory of rough surfaces, and [`albedo`] sums up how much they reflect;
//! - [`metallic_roughness`] is glTF's material, whose maps give its [`parameters`], and those its [`bsdf`].
//!   [`light_sum`] adds up what that reflects, and [`interior`] is what light meets if it passes through;
//! - [`ground`] is the grid that catches shadows;
//! - [`optics`] is mirror reflection and refraction, by the laws of Snell and Fresnel;
//! - [`prepared`] is a material of any kind, with the one step that every engine takes.

mod albedo;
mod bsdf;
mod ground;
mod interior;
mod light_sum;
mod metallic_roughness;
pub(crate) mod microfacet;
mod optics;
mod parameters;
mod phong;
mod prepared;
mod shaded;
mod textures;

pub(crate) use bsdf::SpecularLobe;
pub(crate) use interior::{Interior, beer_lambert};
pub(crate) use metallic_roughness::{Onward, SurfaceTerms};
pub(crate) use optics::refract;
pub(crate) use prepared::{DirectLight, PreparedMaterial};
pub(crate) use shaded::{LitPoints, Reflected, SeeThrough, Shaded, Viewing};
