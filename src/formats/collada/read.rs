//! From the nodes of the visual scene to a hierarchy.

use super::document::{Address, Document, Item, address, name_of};
use super::meshes::Meshes;
use super::placement::{read_camera, transform_of};
use super::skin::{SkinJoint, bind_shape, read_joints};
use crate::error::{Result, ensure, quoted};
use crate::formats::files::Files;
use crate::formats::hierarchy::{Contents, ImportedMesh, ImportedNode, ImportedSkin};
use crate::formats::text;
use crate::formats::xml::Element;
use crate::scene::assets::Model;
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// The libraries that are not read, what is in each, and the warning if a file has any.
const LEFT_OUT: [[&str; 3]; 4] = [
    ["library_lights", "light", "its lights are left out"],
    ["library_animations", "animation", "its animations are left out: export it as glTF or FBX to see them"],
    ["library_physics_models", "physics_model", "its physics are left out"],
    ["library_kinematics_models", "kinematics_model", "its kinematics are left out"],
];

/// Reads the file at `path`. Where normals have to be made, faces that meet at more than `crease` degrees keep a sharp
/// edge.
pub(in crate::formats) fn read(bytes: Vec<u8>, path: &Path, crease: f64, files: &mut Files) -> Result<Model> {
    let text = text::decode(bytes);
    let root = Element::parse(&text)?;
    ensure!(root.name.eq_ignore_ascii_case("COLLADA"), "it should start with the element `COLLADA`");
    let document = Document::new(&root, &text);

    let mut reader = SceneReader {
        document: &document,
        meshes: Meshes::new(&document, path, crease, files),
        contents: Contents::default(),
        indices: HashMap::new(),
        pending: Vec::new(),
    };
    reader.read_scene()?;
    for [library, kind, warning] in LEFT_OUT {
        if document.library(library, kind).next().is_some() {
            reader.meshes.warn(warning);
        }
    }
    reader.contents.into_model(Vec::new(), document.conventions(), path, files)
}

/// The reading of all the nodes that a scene leads to.
struct SceneReader<'a, 'r> {
    document: &'r Document<'a>,
    meshes: Meshes<'a, 'r>,
    contents: Contents,
    /// The index that has been given to each node.
    indices: HashMap<Address, usize>,
    /// The nodes that have an index, and have yet to be read.
    pending: Vec<Item<'a>>,
}

impl<'a> SceneReader<'a, '_> {
    /// Reads the scene that the file asks for, or else its first. With none, each geometry is shown as it is.
    fn read_scene(&mut self) -> Result<()> {
        let document = self.document;
        let asked =
            document.root.at(&["scene", "instance_visual_scene"]).and_then(|instance| instance.attribute("url"));
        let mut scenes = document.library("library_visual_scenes", "visual_scene");
        let Some(scene) = asked.and_then(|url| document.find("visual_scene", url)).or(scenes.next()) else {
            return self.read_library();
        };
        if scenes.next().is_some() {
            self.meshes.warn(format!("of its scenes, only {} is shown", quoted(name_of(scene).unwrap_or_default())));
        }

        let top = scene.all("node").map(|node| self.index_of(node)).collect();
        self.contents.scenes.push(top);
        while let Some(node) = self.pending.pop() {
            let index = self.index_of(node);
            self.contents.nodes[index] = self.read_node(node)?;
        }
        Ok(())
    }

    /// Makes a mesh of each geometry, for a file that has no scene.
    fn read_library(&mut self) -> Result<()> {
        for geometry in self.document.library("library_geometries", "geometry") {
            let primitives = self.meshes.unbound(geometry)?;
            self.contents.add_mesh(ImportedMesh { primitives, ..ImportedMesh::default() })?;
        }
        Ok(())
    }

    /// The index of a node. One that has none yet gets one, and is read later. So a cycle does no harm here.
    fn index_of(&mut self, node: Item<'a>) -> usize {
        *self.indices.entry(address(node)).or_insert_with(|| {
            self.pending.push(node);
            self.contents.add_node(ImportedNode::default())
        })
    }

    fn read_node(&mut self, element: Item<'a>) -> Result<ImportedNode> {
        let document = self.document;
        let transform = transform_of(element).map_err(|error| document.locate(error, element))?;
        let mut node = ImportedNode { name: name_of(element).map(String::from), transform, ..ImportedNode::default() };

        let geometries: Vec<Item> = element.all("instance_geometry").collect();
        if !geometries.is_empty() {
            node.mesh = Some(self.meshes.add_rigid(&geometries, &mut self.contents)?);
        }
        for child in &element.children {
            let url = child.attribute("url").unwrap_or_default();
            match child.name.as_str() {
                "node" => node.children.push(self.index_of(child)),
                "instance_node" => {
                    node.children.extend(self.instantiated("node", url).map(|other| self.index_of(other)))
                }
                "instance_controller" => {
                    if let Some(controller) = self.instantiated("controller", url) {
                        node.children.push(self.add_controlled(child, controller)?);
                    }
                }
                "instance_camera" => {
                    let camera = self.instantiated("camera", url).and_then(read_camera);
                    node.camera = camera.map(|camera| Ok(Box::new(camera)));
                }
                _ => {}
            }
        }
        Ok(node)
    }

    /// The thing of some kind that an instance names. If it is not there, that is worth only a warning.
    fn instantiated(&mut self, kind: &str, url: &str) -> Option<Item<'a>> {
        self.document
            .get(kind, url)
            .inspect_err(|error| self.meshes.warn(format!("a {kind} is left out: {error}")))
            .ok()
    }

    /// Adds a node for an instance of a *controller*, which is a skin or a morph, and returns its index.
    fn add_controlled(&mut self, instance: Item<'a>, controller: Item<'a>) -> Result<usize> {
        // A skin's source is a geometry, or a morph whose source is one.
        let document = self.document;
        let skin = controller.child("skin");
        let mut url = skin.and_then(|skin| skin.attribute("source")).unwrap_or_default();
        if let Some(morph) = document.find("controller", url).unwrap_or(controller).child("morph") {
            self.meshes.warn("its morph targets are left out");
            url = morph.attribute("source").unwrap_or_default();
        }

        let mut node = ImportedNode { name: name_of(controller).map(String::from), ..ImportedNode::default() };
        let mut joints = Vec::new();
        if let Some(skin) = skin {
            self.meshes.warn("its skins are shown at rest");
            joints = read_joints(skin, document).map_err(|error| document.locate(error, skin))?;
            node.skin = Some(self.add_skin(skin, &joints, instance).map_err(|error| document.locate(error, skin))?);
        }
        let primitives = self.meshes.controlled(instance, url, skin, joints.len())?;
        node.mesh = Some(self.contents.add_mesh(ImportedMesh { primitives, ..ImportedMesh::default() })?);
        Ok(self.contents.add_node(node))
    }

    /// Adds a skin with the nodes that an instance gives to its joints, and returns its index.
    fn add_skin(&mut self, element: Item<'a>, joints: &[SkinJoint], instance: Item<'a>) -> Result<usize> {
        let by_name = self.skeleton_of(instance)?;
        let bind_shape = bind_shape(element)?;

        // A node that does not move stands for the bind shape, and for any joint that is not found.
        let still = self.contents.add_node(ImportedNode::default());
        let mut skin = ImportedSkin::default();
        for joint in joints {
            let node = by_name.get(joint.name).copied().or(self.document.find("node", joint.name));
            skin.joints.push(node.map_or(still, |node| self.index_of(node)));
            skin.inverse_bind_matrices.push(if node.is_some() { joint.joint_from_mesh } else { bind_shape });
        }
        skin.joints.push(still);
        skin.inverse_bind_matrices.push(bind_shape);

        self.contents.skins.push(Ok(skin));
        Ok(self.contents.skins.len() - 1)
    }

    /// The nodes under the skeletons that an instance names, or else all the scenes' nodes, by their *scoped ids*.
    fn skeleton_of(&self, instance: Item<'a>) -> Result<HashMap<&'a str, Item<'a>>> {
        let roots = instance.all("skeleton").filter_map(|skeleton| self.document.find("node", skeleton.text()));
        let mut pending: Vec<Item> = roots.collect();
        if pending.is_empty() {
            pending.extend(self.document.library("library_visual_scenes", "visual_scene"));
        }

        let mut by_name = HashMap::new();
        let mut seen = HashSet::new();
        while let Some(node) = pending.pop() {
            if seen.insert(address(node)) {
                self.document.count_reading(size_of::<Element>() + node.children.len())?;
                by_name.extend(node.attribute("sid").map(|name| (name, node)));
                pending.extend(node.all("node"));
            }
        }
        Ok(by_name)
    }
}
