//! The top of the document.

use super::animation::{Animation, Skin};
use super::data::{Accessor, Buffer, BufferView};
use super::material::Material;
use super::scene::{Camera, Mesh, Node, RootExtensions, Scene};
use super::texture::{Image, Sampler, Texture};
use serde::Deserialize;

/// The whole document, which has a list of each kind of object.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Root {
    pub asset: Asset,
    /// The extensions without which the file cannot be shown rightly.
    pub extensions_required: Vec<String>,
    /// All the extensions that the file uses, required or not.
    pub extensions_used: Vec<String>,
    pub extensions: RootExtensions,
    /// The index of the scene to show.
    pub scene: Option<usize>,
    pub scenes: Vec<Scene>,
    pub nodes: Vec<Node>,
    pub meshes: Vec<Mesh>,
    pub accessors: Vec<Accessor>,
    pub buffer_views: Vec<BufferView>,
    pub buffers: Vec<Buffer>,
    pub materials: Vec<Material>,
    pub textures: Vec<Texture>,
    pub samplers: Vec<Sampler>,
    pub images: Vec<Image>,
    pub cameras: Vec<Camera>,
    pub animations: Vec<Animation>,
    pub skins: Vec<Skin>,
}

/// As much of the document as every version of glTF has in common.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Versioned {
    pub asset: Asset,
}

/// Facts about the file itself.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Asset {
    /// The version of glTF, such as `2.0`.
    pub version: String,
}
