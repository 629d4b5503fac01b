//! Reading a whole file.

use super::animation::read_first_animation;
use super::document::Document;
use super::hierarchy::HierarchyBuilder;
use super::light::automatic_exposure;
use super::material::read_materials;
use super::mesh::check_mesh_sizes;
use super::support::check_features;
use super::{glb, json};
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::files::Files;
use crate::formats::text;
use crate::scene::Node;
use std::path::Path;
use std::sync::Arc;

/// Reads a glTF file in either form, with its buffers and images. Returns the root of its scene.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, files: &mut Files) -> Result<Arc<Node>> {
    // Whatever can be refused from the JSON alone is refused before any buffer is fetched.
    let contents = glb::unpack(bytes)?;
    let root = parse(&text::decode(contents.json))?;
    check_features(&root, path, files)?;
    check_mesh_sizes(&root)?;

    // Fetch the buffers, and read what meshes and nodes refer to: the materials, and each animated node's motion.
    let document = Document::load(root, contents.binary, path, files)?;
    let materials = read_materials(&document, path, files)?;
    let motions = read_first_animation(&document)?;

    // Build the scene with its lights in the file's own units. The *exposure* is the factor that takes them to ours.
    let mut builder = HierarchyBuilder::new(&document, materials, motions);
    let unexposed_scene = builder.build_scene(1.0)?;
    if document.root.extensions.punctual.lights.is_empty() {
        return Ok(unexposed_scene);
    }

    // The exposure depends on where the lights are, which is known only once the scene is built.
    let exposure = automatic_exposure(unexposed_scene)?;
    builder.build_scene(exposure)
}

/// Reads the JSON of a glTF file into structs, and refuses any version but 2. No index in it is checked yet.
fn parse(text: &str) -> Result<json::Root> {
    // Look at the version alone first. glTF 1 has another structure, and the errors about that would only confuse.
    let version = match serde_json::from_str::<json::Versioned>(text) {
        Ok(versioned) => versioned.asset.version,
        Err(error) => fail!("the JSON is broken: {error}"),
    };
    ensure!(!version.is_empty(), "this JSON is not glTF: it has no asset.version");
    ensure!(version.starts_with('2'), "this is glTF version {}; only 2 is read", quoted(&version));

    serde_json::from_str(text).map_err(Error::new)
}
