//! What the formats that have a hierarchy share. Each reader fills in the same lists, and the rest is done once for all
//! of them.
//!
//! 1. [`contents`] has those lists: nodes that name their children and their meshes by index, skins, and animations;
//! 2. [`build`] makes our own nodes of them, for one scene, clip and variant;
//! 3. [`skeleton`] gathers the nodes that a skin follows, and [`posing_cost`] holds the work of that to the limits;
//! 4. [`exposure`] finds how bright the lights should be;
//! 5. [`assemble`] takes the contents through those steps, whenever the user chooses another way to show them.
//!
//! Why so: a reader need not think about cycles, depth, sharing or the order in which things are defined. It only
//! gives each thing a number.

mod assemble;
mod build;
mod contents;
mod exposure;
mod posing_cost;
mod skeleton;

pub(super) use contents::{
    Contents, ImportedClip, ImportedMesh, ImportedNode, ImportedSkin, MAX_DEFORMING_ELEMENTS, MAX_KEYFRAMES, item,
};
pub(super) use exposure::typical_distance;
