//! A scene in format version 1 opens in every release, and means the same in each.
//!
//! Every expected value here follows from `docs/scenes.md` and `docs/keys.md`, and from mathematics. None was read off
//! a picture that rasterlab drew. No value is taken from an edge or a penumbra, which a release is free to improve.
//!
//! - [`probe`] asks the library and the binary about a scene, and compares the answers.
//! - [`coverage`] checks that the samples in `format-1`, which are never to be changed, use every key.
//! - [`samples`] pins what those samples hold and show.
//! - [`defaults`] checks that leaving a key out is the same as writing its documented default.
//!
//! The rest pin the meaning of the keys, each on a scene that is small enough to work out by hand:
//!
//! - [`shapes`]: sizes, areas and numbers of faces;
//! - [`motion`]: transforms, keyframes and paths;
//! - [`models`]: the clips, scenes, variants and skeleton of a model;
//! - [`cameras`]: where a point falls in the picture;
//! - [`light`]: the light equation;
//! - [`physical`]: the metallic-roughness material, and the light that it gets from all round;
//! - [`textures`]: which texel a point gets, and what each map does with it;
//! - [`picture`]: colours, surroundings, and what is done to the finished picture.

mod cameras;
mod coverage;
mod defaults;
mod light;
mod models;
mod motion;
mod physical;
mod picture;
pub mod probe;
mod samples;
mod shapes;
mod textures;
