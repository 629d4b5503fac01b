//! glTF. Each test makes a few changes to the small file in [`square`].

mod choices;
mod deformation;
mod geometry;
mod material;
mod scene;
pub(super) mod square;
