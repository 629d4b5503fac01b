//! The parts of glTF's JSON that we read, as structs for serde to fill. The fields have the specification's names.
//!
//! 1. [`root`] has the top of the document, with a list of each kind of object;
//! 2. [`scene`] has nodes, meshes, cameras and lights;
//! 3. [`data`] has buffers, their views and accessors, and [`compression`] what is packed into them;
//! 4. [`material`] has materials, and [`texture`] their textures and images;
//! 5. [`animation`] has keyframes and skins.
//!
//! Why so: every field may be left out, even one that the specification requires, and then has its type's default.
//! Where the specification has another default, the field is an `Option`. What is wrong with a file is thus found by
//! the code that uses the field, which can name the place and the cause, and a fault in a part that is never used does
//! no harm. A struct's name shows in serde's message about a value of the wrong type.

mod animation;
mod compression;
mod data;
mod material;
mod root;
mod scene;
mod texture;

pub(super) use crate::formats::hierarchy::item;
pub(super) use animation::{Animation, AnimationSampler, Skin};
#[cfg(feature = "draco")]
pub(super) use compression::DracoMesh;
pub(super) use compression::MeshoptStream;
pub(super) use data::{Accessor, Buffer, BufferView, Sparse, SparseList};
pub(super) use material::{
    Material, MaterialExtensions, MetallicRoughness, SpecularGlossiness, TextureTransform, TextureUse,
};
pub(super) use root::{Root, Versioned};
pub(super) use scene::{Attributes, Camera, Light, Mesh, Node, Primitive};
pub(super) use texture::{Sampler, Texture};
