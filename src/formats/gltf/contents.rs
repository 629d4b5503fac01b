//! Reading all that is in a file's buffers into the lists that every format with a hierarchy fills.

use super::animation::read_clips;
use super::camera::read_camera;
use super::document::Document;
use super::instancing::read_instances;
use super::json::{self, item};
use super::light::read_light;
use super::material::read_materials;
use super::mesh::read_mesh;
use super::pose::rest_transform;
use super::skin::read_skin;
use super::variants::warn_of_other_coordinates;
use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::hierarchy::{Contents, ImportedClip, ImportedNode};
use crate::scene::repertoire::{Clip, Repertoire};
use rayon::prelude::*;
use std::path::Path;

/// Reads all of the model at `path`. Each list is in the file's order, so the indices in the JSON hold for it. Beside
/// them comes the list of what there is to choose.
pub(super) fn read_contents(document: &Document, path: &Path, files: &mut Files) -> Result<(Contents, Repertoire)> {
    let root = &document.root;
    let materials = read_materials(document, path, files)?;
    warn_of_other_coordinates(root, &materials, path, files);

    // Read the meshes, on all cores.
    let all_meshes = (0..root.meshes.len()).into_par_iter();
    let outcomes: Vec<_> = all_meshes.map(|index| read_mesh(document, index, &materials)).collect();
    let mut meshes = Vec::new();
    for outcome in outcomes {
        if let Ok(read) = &outcome
            && let Some(warning) = &read.warning
        {
            files.warn(path, warning);
        }
        meshes.push(outcome.map(|read| read.mesh));
    }

    // Read what places and moves them.
    let scenes = root.scenes.iter().map(|scene| scene.nodes.clone()).collect();
    let nodes = root.nodes.iter().map(|node| read_node(document, node)).collect();
    let skins = (0..root.skins.len()).map(|index| read_skin(document, index)).collect();
    let clips = read_clips(document);

    // The first clip plays by default, so a fault in it refuses the file. One in another would go unseen.
    if let Some(error) = clips.iter().skip(1).find_map(|clip| clip.as_ref().err()) {
        files.warn(path, format!("a clip cannot be played: {error}"));
    }

    let repertoire = repertoire_of(root, &clips);
    Ok((Contents { scenes, nodes, meshes, skins, clips, ..Contents::default() }, repertoire))
}

/// Reads a node, with the light and the camera that it carries.
fn read_node(document: &Document, given: &json::Node) -> ImportedNode {
    let root = &document.root;
    let light_at = |index| item(&root.extensions.punctual.lights, index, "light").map(read_light).map(Box::new);
    let camera_at = |index| item(&root.cameras, index, "camera").and_then(read_camera).map(Box::new);
    ImportedNode {
        name: given.name.clone(),
        transform: rest_transform(given),
        children: given.children.clone(),
        mesh: given.mesh,
        skin: given.skin,
        weights: given.weights.clone(),
        copies: read_instances(document, given).transpose(),
        light: given.extensions.punctual.light.map(light_at),
        camera: given.camera.map(camera_at),
        camera_name: given.camera.and_then(|index| root.cameras.get(index)?.name.clone()),
    }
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
        ..Repertoire::default()
    }
}
