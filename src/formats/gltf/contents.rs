//! All that is read from a file's buffers, with as much of its JSON as says how to put that together.
//!
//! A file can be shown in many ways: each of its scenes, with each animation clip and each variant of its materials.
//! This is what a model keeps in order to build any of them, once the file's bytes are gone.
//!
//! A fault in a part that is never shown does no harm. So the lists here hold results, and an error waits in its place
//! until something asks for that part.

use super::animation::{ImportedClip, read_clips};
use super::document::Document;
use super::instancing::read_instances;
use super::json::{self, item};
use super::material::read_materials;
use super::mesh::{ImportedPrimitive, read_mesh};
use super::skin::{ImportedSkin, read_skin};
use super::variants::warn_of_other_coordinates;
use crate::error::Result;
use crate::formats::files::Files;
use crate::scene::repertoire::{Clip, Repertoire};
use glam::DAffine3;
use rayon::prelude::*;
use std::path::Path;

/// One of a file's meshes, in our terms.
pub(super) struct ImportedMesh {
    /// Those of its primitives that draw anything.
    pub primitives: Vec<ImportedPrimitive>,
    /// How many morph targets it has.
    pub target_count: usize,
    /// Their weights where no node or animation gives others. The list may be empty.
    pub weights: Vec<f64>,
}

/// The parts of a file. Each list is in the file's order, so the indices in the JSON hold for it.
pub(super) struct Contents {
    /// The scenes, as the JSON has them.
    pub scenes: Vec<json::Scene>,
    /// The nodes, as the JSON has them.
    pub nodes: Vec<json::Node>,
    /// The cameras, as the JSON has them.
    pub cameras: Vec<json::Camera>,
    /// The lights, as the JSON has them.
    pub lights: Vec<json::Light>,
    /// For each node, the index of its parent, if it has one.
    pub parents: Vec<Option<usize>>,
    /// For each node, the transforms of the copies of its mesh, if it asks for copies.
    pub instances: Vec<Result<Option<Vec<DAffine3>>>>,
    /// The meshes, with their materials.
    pub meshes: Vec<Result<ImportedMesh>>,
    /// The skins, with their matrices.
    pub skins: Vec<Result<ImportedSkin>>,
    /// The animations.
    pub clips: Vec<Result<ImportedClip>>,
}

impl Contents {
    /// Reads all of the model at `path`. Beside it comes the list of what there is to choose in it.
    pub fn read(document: Document, path: &Path, files: &mut Files) -> Result<(Self, Repertoire)> {
        let root = &document.root;
        let materials = read_materials(&document, path, files)?;
        warn_of_other_coordinates(root, &materials, path, files);

        // Read the meshes, on all cores.
        let import_mesh = |(index, mesh): (usize, &json::Mesh)| {
            let primitives = read_mesh(&document, index, &materials)?;
            Ok(ImportedMesh { primitives, target_count: mesh.target_count(), weights: mesh.weights.clone() })
        };
        let meshes = root.meshes.par_iter().enumerate().map(import_mesh).collect();

        // Read what places and moves them.
        let instances = root.nodes.iter().map(|node| read_instances(&document, node)).collect();
        let skins = (0..root.skins.len()).map(|index| read_skin(&document, index)).collect();
        let clips = read_clips(&document);

        // The first clip plays by default, so a fault in it refuses the file. One in another would go unseen.
        if let Some(error) = clips.iter().skip(1).find_map(|clip| clip.as_ref().err()) {
            files.warn(path, format!("a clip cannot be played: {error}"));
        }

        let repertoire = repertoire_of(root, &clips);
        let json::Root { scenes, nodes, cameras, extensions, .. } = document.root;
        let lights = extensions.punctual.lights;
        let parents = parents_of(&nodes);
        Ok((Self { scenes, nodes, cameras, lights, parents, instances, meshes, skins, clips }, repertoire))
    }
}

/// The part that an index refers to in one of the lists of results, or else the fault that was found in reading it.
/// `kind` is what an error calls a part of this list.
pub(super) fn sound_item<'a, T>(list: &'a [Result<T>], index: usize, kind: &str) -> Result<&'a T> {
    item(list, index, kind)?.as_ref().map_err(Clone::clone)
}

/// What there is to choose in a file whose animations were read as `clips`. One that could not be read has no length.
fn repertoire_of(root: &json::Root, clips: &[Result<ImportedClip>]) -> Repertoire {
    let mut listed_clips = Vec::new();
    for (given, clip) in root.animations.iter().zip(clips) {
        listed_clips.push(Clip { name: given.name.clone(), duration: clip.as_ref().map_or(0.0, |clip| clip.duration) });
    }
    Repertoire {
        clips: listed_clips,
        scenes: root.scenes.iter().map(|scene| scene.name.clone()).collect(),
        default_scene: root.scene.unwrap_or(0),
        variants: root.extensions.variants.variants.iter().map(|variant| variant.name.clone()).collect(),
        has_skeleton: !root.skins.is_empty(),
    }
}

/// The index of each node's parent, if it has one. A node should have no more than one, and otherwise gets the last.
fn parents_of(nodes: &[json::Node]) -> Vec<Option<usize>> {
    let mut parents = vec![None; nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        for &child in &node.children {
            // A child that is out of range is reported when its parent is built.
            if let Some(parent) = parents.get_mut(child) {
                *parent = Some(index);
            }
        }
    }
    parents
}
