//! The keys by which assets, such as meshes and pictures, are looked up in the cache.

use super::reading::Reading;
use crate::color::Gamma;
use crate::mesh::boolean::Operation;
use crate::scene::geometry::{Geometry, Subdivision};
use crate::scene::image::Image;
use crate::scene::node::Node;
use crate::scene::repertoire::Selection;
use crate::scene::shape::Shape;
use glam::{DAffine3, DVec3};
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// What identifies an asset: its kind, and all the inputs from which it is made.
#[derive(Debug, PartialEq)]
pub(crate) enum AssetKey {
    /// The picture in the file that the scene calls `name`.
    Picture { name: String },
    /// The warning about a picture that could not be read. It is never looked up, so that the file is tried again.
    MissingPicture { warnings: Vec<String> },
    /// Six pictures, one below the other.
    CubeMap { faces: Vec<ByAddress<Image>> },
    /// The model that is read from a file in some way.
    Model(Reading),
    /// A model, with its vertex colours decoded by another gamma than the one that it was read with.
    Recolored { model: ByAddress<Node>, gamma: Gamma },
    /// A model, with another clip, scene, variant or colouring than it has by default, or with its skeleton shown.
    Selected { model: ByAddress<Node>, selection: Selection },
    /// The meshes of a shape. The gamma is there if they depend on it.
    Tessellation { geometry: Box<Geometry>, gamma: Option<Gamma> },
    /// The meshes of a shape of the standard size, as they are drawn at another.
    Resized { standard: ByAddress<Node>, scale: DVec3 },
    /// The meshes under a node, subdivided.
    Subdivided { coarse: ByAddress<Node>, subdivision: Subdivision },
    /// The box that a plane of this size stands for in constructive solid geometry (CSG), since a plane has no inside.
    Slab { size: DVec3 },
    /// The finding that some meshes together make a closed surface.
    Closed { shapes: Vec<ByAddress<Shape>> },
    /// The meshes that a CSG tree comes to, which are cut when they are first wanted.
    CsgMeshes(CsgKey),
    /// The nodes of a module, given how many levels each recursive module that is open has left to go.
    Unfolding { module: String, levels_left: BTreeMap<String, u32> },
}

/// A CSG tree without its materials, which make no difference to its surface.
#[derive(Debug, PartialEq)]
pub(crate) enum CsgKey {
    /// The meshes that together enclose one solid.
    Leaf(Vec<CsgPartKey>),
    /// The union, intersection or difference of some operands.
    Combined(Operation, Vec<CsgKey>),
}

/// One part of a leaf of a CSG tree, without its material.
#[derive(Debug, PartialEq)]
pub(crate) struct CsgPartKey {
    /// The mesh.
    pub shape: ByAddress<Shape>,
    /// The factors that bring the mesh to its size.
    pub scale: DVec3,
    /// The transform from there into the space of the tree's root.
    pub place: DAffine3,
}

/// Something shared, which equals only itself. While this holds it, nothing else can come to have its address.
pub(crate) struct ByAddress<T>(pub Arc<T>);

impl<T> PartialEq for ByAddress<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> fmt::Debug for ByAddress<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:p}", self.0)
    }
}

/// An [`AssetKey`] in a form that a hash table can take.
///
/// Floating-point numbers have no hash, so the key is hashed by the text that it prints as. No key holds a NaN,
/// and so each equals itself.
#[derive(PartialEq)]
pub(crate) struct HashedKey {
    /// The key as `Debug` prints it.
    text: String,
    /// The key itself, which tells apart any two that print alike.
    pub(super) unhashed: AssetKey,
}

impl Eq for HashedKey {}

impl Hash for HashedKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.text.hash(hasher);
    }
}

impl AssetKey {
    /// Makes the key ready to be looked up. It is shared, since both the cache and the asset keep it.
    pub fn hashed(self) -> Arc<HashedKey> {
        Arc::new(HashedKey { text: format!("{self:?}"), unhashed: self })
    }
}
