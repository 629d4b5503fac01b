//! Files as people have them: each must give the same as a clean one, or a clear error.
//!
//! The tests go through [`Scene::open`](crate::Scene::open), as a user does. [`support`] has the means to do so, and
//! [`models`] the small models that several tests share. Each format has a file of tests, and the rest are for what
//! all formats have in common.

mod archive;
mod cloud;
mod collada;
mod compression;
mod detection;
mod export;
#[cfg(feature = "fbx")]
mod fbx;
mod files;
mod fuzz;
mod gltf;
mod las;
mod mending;
mod models;
mod mtl;
mod obj;
mod off;
mod ply;
mod polygons;
mod stl;
mod support;
mod text;
mod three_mf;
mod variants;
