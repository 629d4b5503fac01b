//! All that is read from a file, as lists of things that refer to one another by their indices.
//!
//! A file can be shown in many ways: each of its scenes, with each animation clip and each variant of its materials.
//! This is what a model keeps in order to build any of them, once the file's bytes are gone.
//!
//! A fault in a part that is never shown does no harm. So some lists here hold results, and an error waits in its place
//! until something asks for that part.

use crate::error::{Result, ensure, fail};
use crate::formats::primitive::Primitive;
use crate::limits::{MAX_INSTANCES, MAX_TRIANGLES};
use crate::scene::animation::Motion;
use crate::scene::track::Track;
use crate::scene::{Camera, Light};
use glam::DAffine3;
use std::collections::HashMap;
use std::sync::Arc;

/// A file's clips may together have as many keyframes as a scene may have instances, which take about as much memory.
pub(in crate::formats) const MAX_KEYFRAMES: u64 = MAX_INSTANCES;
/// The most elements in all of a file's morph targets, joints and weights.
pub(in crate::formats) const MAX_DEFORMING_ELEMENTS: u64 = 100_000_000;

/// The parts of a file.
#[derive(Default)]
pub(in crate::formats) struct Contents {
    /// For each scene, the indices of the nodes at its top. With no scene, all that the file has is shown.
    pub scenes: Vec<Vec<usize>>,
    pub nodes: Vec<ImportedNode>,
    pub meshes: Vec<Result<ImportedMesh>>,
    pub skins: Vec<Result<ImportedSkin>>,
    pub clips: Vec<Result<ImportedClip>>,
    /// The triangles of the meshes that [`Self::add_mesh`] has added.
    pub triangles: u64,
}

/// One of a file's nodes. Several may have the same child, which is then drawn under each.
#[derive(Default)]
pub(in crate::formats) struct ImportedNode {
    pub name: Option<String>,
    /// The transform into its parent's space, where no animation moves it.
    pub transform: DAffine3,
    /// The indices of its children.
    pub children: Vec<usize>,
    /// The index of its mesh, if it has one.
    pub mesh: Option<usize>,
    /// The index of the skin that bends that mesh, if one does.
    pub skin: Option<usize>,
    /// The weights of that mesh's morph targets, in place of the mesh's own. The list may be empty.
    pub weights: Vec<f64>,
    /// The transforms of the copies of that mesh, if it asks for copies.
    pub copies: Option<Result<Vec<DAffine3>>>,
    /// The light that it carries, in the file's own units.
    pub light: Option<Result<Box<Light>>>,
    /// The camera that it carries, which looks along its −z.
    pub camera: Option<Result<Box<Camera>>>,
    /// What that camera is called, if the node itself has no name.
    pub camera_name: Option<String>,
}

/// One of a file's meshes.
#[derive(Default)]
pub(in crate::formats) struct ImportedMesh {
    /// Those of its primitives that draw anything.
    pub primitives: Vec<Primitive>,
    /// How many morph targets it has.
    pub target_count: usize,
    /// Their weights where no node or animation gives others. The list may be empty.
    pub weights: Vec<f64>,
}

/// One of a file's skins.
#[derive(Default)]
pub(in crate::formats) struct ImportedSkin {
    /// The index of each joint's node. All are in range.
    pub joints: Vec<usize>,
    /// For each joint, the transform that takes the mesh at rest into its space.
    pub inverse_bind_matrices: Vec<DAffine3>,
}

/// One of a file's animations, in our terms. The default one moves nothing.
#[derive(Default)]
pub(in crate::formats) struct ImportedClip {
    /// The motion of each node that moves, by the node's index.
    pub motions: HashMap<usize, Arc<Motion>>,
    /// A track for the weight of each morph target, by the index of each node whose weights change.
    pub weights: HashMap<usize, Vec<Track>>,
    /// The time of the last keyframe, in seconds.
    pub duration: f64,
}

impl Contents {
    /// Adds a node, and returns its index.
    pub fn add_node(&mut self, node: ImportedNode) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds a mesh, and returns its index. A small file can name one list of numbers for many meshes, so they are held
    /// to the limit together.
    pub fn add_mesh(&mut self, mesh: ImportedMesh) -> Result<usize> {
        for Primitive { shape, .. } in &mesh.primitives {
            // Lines, points and vertices count as the triangles that would take as much memory.
            let others = shape.mesh.positions.len() / 3 + shape.mesh.lines.len() + shape.mesh.points.len();
            self.triangles += shape.mesh.faces.triangle_count().max(others as u64);
        }
        ensure!(self.triangles <= MAX_TRIANGLES, "the meshes have more triangles than the limit of {MAX_TRIANGLES}");
        self.meshes.push(Ok(mesh));
        Ok(self.meshes.len() - 1)
    }

    /// The index of each node's parent, if it has one. A node that has several gets the last.
    pub(super) fn parents(&self) -> Vec<Option<usize>> {
        let mut parents = vec![None; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            for &child in &node.children {
                // A child that is out of range is reported when its parent is built.
                if let Some(parent) = parents.get_mut(child) {
                    *parent = Some(index);
                }
            }
        }
        parents
    }
}

/// The object that an index refers to. `kind` is what an error calls an object of this list.
pub(in crate::formats) fn item<'a, T>(list: &'a [T], index: usize, kind: &str) -> Result<&'a T> {
    match list.get(index) {
        Some(object) => Ok(object),
        None => fail!("{kind} {index} is out of range: there are {}", list.len()),
    }
}

/// The part that an index refers to in one of the lists of results, or else the fault that was found in reading it.
/// `kind` is what an error calls a part of this list.
pub(super) fn sound_item<'a, T>(list: &'a [Result<T>], index: usize, kind: &str) -> Result<&'a T> {
    item(list, index, kind)?.as_ref().map_err(Clone::clone)
}
