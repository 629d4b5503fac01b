//! glTF, as in the Khronos Group's *glTF 2.0 Specification*. It holds a whole scene, in the form that a GPU takes.
//!
//! The structure is JSON, in which objects refer to one another by their indices in lists. The bulk of the numbers is
//! binary, in *buffers*. This is a file with one triangle, whose three positions are in `triangle.bin`:
//!
//! ```text
//! {
//!   "asset":       { "version": "2.0" },
//!   "scenes":      [{ "nodes": [0] }],
//!   "nodes":       [{ "mesh": 0, "translation": [0, 0, -5] }],
//!   "meshes":      [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
//!   "accessors":   [{ "bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3,
//!                     "min": [0, 0, 0], "max": [1, 1, 0] }],
//!   "bufferViews": [{ "buffer": 0, "byteLength": 36 }],
//!   "buffers":     [{ "uri": "triangle.bin", "byteLength": 36 }]
//! }
//! ```
//!
//! The files follow those references backwards, from the bytes up:
//!
//! 1. [`glb`] takes apart the form that has the JSON and a buffer in one file, and [`uri`] fetches other data;
//! 2. [`json`] has the document's structs, [`codes`] the numbers in them, and
//!    [`support`] tells which of its features we lack;
//! 3. [`buffers`] fetches the bytes, [`compression`] expands those that are packed, [`document`] joins them to the
//!    JSON, and [`accessor`] reads arrays of numbers from those;
//! 4. [`image`], [`texture`], [`material`], [`mesh`], [`camera`], [`light`] and [`animation`] each turn one kind of
//!    object into ours, and [`pose`] gives a node's transform;
//! 5. a mesh also has its [`attribute`]s, the materials of its [`variants`], and a [`deformer`]; a [`skin`] with its
//!    [`matrices`] bends it, and [`instancing`] copies it; [`sizes`] holds all that to the limits;
//! 6. [`contents`] gathers all that, for [`super::hierarchy`] to hang on nodes;
//! 7. [`mod@read`] takes a whole file through those steps;
//! 8. [`mod@write`] goes the other way, from a scene of ours to a GLB file.
//!
//! Why so: each kind of object is converted in one place, which is also where an extension to it belongs. An extension
//! that we read has its fields in [`json`], and its name in [`support`].

mod accessor;
mod animation;
mod attribute;
mod buffers;
mod camera;
mod codes;
mod compression;
mod contents;
mod deformer;
mod document;
mod glb;
mod image;
mod instancing;
mod json;
mod light;
mod material;
mod matrices;
mod mesh;
mod pose;
mod read;
mod sizes;
mod skin;
mod support;
mod texture;
mod uri;
mod variants;
mod write;

pub(super) use glb::is_glb;
pub(super) use read::read;
pub(super) use write::write;
