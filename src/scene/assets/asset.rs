//! The values of the cache. An *asset* is something that is costly to make or to read, such as a mesh or a picture.

use super::key::HashedKey;
use super::model::Model;
use super::source::Source;
use crate::scene::csg_solid::CsgMeshes;
use crate::scene::image::Image;
use crate::scene::node::Node;
use crate::scene::shape::Shape;
use std::collections::HashSet;
use std::sync::Arc;

/// The thing that an asset holds. The kind of its key decides which kind this is.
#[derive(Clone)]
pub(crate) enum AssetData {
    /// The key says all that there is to know, as when a file could not be read.
    Nothing,
    /// A picture that was read, or a cube map that was put together from six.
    Picture(Arc<Image>),
    /// A model that was read from a file.
    Model(Model),
    /// A node of the scene graph, which holds the meshes of a shape or all that a module (a reusable object) draws.
    Node(Arc<Node>),
    /// A single mesh: the box that stands for a plane in constructive solid geometry (CSG).
    Shape(Arc<Shape>),
    /// The place where the surface of a CSG solid is kept, once it has been cut.
    CsgMeshes(Arc<CsgMeshes>),
}

/// Something that was computed or read, with its key and what the cache must know about it.
pub(crate) struct Asset {
    /// All that it was made from, by which it is looked up.
    pub key: Arc<HashedKey>,
    /// The thing itself.
    pub data: AssetData,
    /// The triangles that it adds to the scene's count, which is held to a limit.
    pub triangles: u64,
    /// Whether whatever uses it must be built again when the gamma changes.
    pub depends_on_gamma: bool,
    /// The files that it was read from, if it was.
    pub source: Option<Source>,
    /// The assets that it holds within it, as an unfolded module holds its meshes.
    pub dependencies: Vec<Arc<Asset>>,
}

impl Asset {
    /// An asset that is computed, and that counts no triangles.
    pub fn new(key: Arc<HashedKey>, data: AssetData) -> Self {
        Self { key, data, triangles: 0, depends_on_gamma: false, source: None, dependencies: Vec::new() }
    }

    /// The sources of some assets and of all their dependencies, each once, in the order in which they are first met.
    pub fn sources<'a>(assets: impl Iterator<Item = &'a Arc<Self>>) -> Vec<&'a Source> {
        let mut sources = Vec::new();
        let mut visited = HashSet::new();
        for asset in assets {
            asset.gather_sources(&mut visited, &mut sources);
        }
        sources
    }

    /// Appends the source of this asset, and those of its dependencies, depth first. `visited` holds the addresses of
    /// the assets that have been met, so that a shared one is listed once.
    fn gather_sources<'a>(&'a self, visited: &mut HashSet<*const Self>, sources: &mut Vec<&'a Source>) {
        if !visited.insert(self) {
            return;
        }
        if let Some(source) = &self.source {
            sources.push(source);
        }
        for dependency in &self.dependencies {
            dependency.gather_sources(visited, sources);
        }
    }
}
