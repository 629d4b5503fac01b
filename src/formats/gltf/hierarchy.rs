//! From the file's flat list of nodes, which name their children by index, to our hierarchy.
//!
//! A node of ours holds *parts*, each of which is a shape with one material. [`Node::finish`] adds up what is under a
//! node, refuses it if that is too much, and makes it ready to be shared.

use super::animation::Motions;
use super::camera::read_camera;
use super::document::Document;
use super::json::{self, item};
use super::light::read_light;
use super::material::ImportedMaterial;
use super::mesh::read_mesh;
use super::pose::rest_transform;
use crate::error::{Result, ensure};
use crate::limits;
use crate::scene::{Node, Part};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Builds a scene by a depth-first walk. A node or a mesh that is used many times is built once, and then shared.
pub(super) struct HierarchyBuilder<'a> {
    document: &'a Document,
    /// The file's materials, by their indices.
    materials: Vec<ImportedMaterial>,
    /// The motion of each animated node, by the node's index.
    motions: Motions,
    /// The factor for every light's intensity.
    exposure: f64,
    /// The parts of each mesh that has been read, by the mesh's index.
    meshes: HashMap<usize, Vec<Part>>,
    /// Each node that has been built, by its index.
    nodes: HashMap<usize, Arc<Node>>,
    /// The indices of the nodes on the way from the top to the one that is being built.
    ancestors: Vec<usize>,
}

impl<'a> HierarchyBuilder<'a> {
    /// A builder that has built no node yet. The materials and the motions are read beforehand, since meshes and nodes
    /// are matched with them by index.
    pub fn new(document: &'a Document, materials: Vec<ImportedMaterial>, motions: Motions) -> Self {
        Self {
            document,
            materials,
            motions,
            exposure: 1.0,
            meshes: HashMap::new(),
            nodes: HashMap::new(),
            ancestors: Vec::new(),
        }
    }

    /// Builds the scene that the file asks to have shown, with its lights multiplied by `exposure`. To build it again
    /// with another exposure costs little, since the meshes are kept.
    pub fn build_scene(&mut self, exposure: f64) -> Result<Arc<Node>> {
        // The nodes hold the lights, so those of an earlier build will not do.
        self.exposure = exposure;
        self.nodes.clear();

        // Show the scene that the file names, or else its first. A file with no scene is a library of parts, and we
        // show whatever it has: its nodes, or failing those its meshes.
        let root = &self.document.root;
        let mut top = Node::default();
        if !root.scenes.is_empty() {
            let scene = item(&root.scenes, root.scene.unwrap_or(0), "scene")?;
            top.children = self.build_nodes(&scene.nodes)?;
        } else if !root.nodes.is_empty() {
            top.children = self.build_parentless_nodes()?;
        } else {
            for index in 0..root.meshes.len() {
                top.parts.extend(self.mesh_parts(index)?);
            }
        }
        top.finish()
    }

    /// Builds the nodes that are no other node's child.
    fn build_parentless_nodes(&mut self) -> Result<Vec<Arc<Node>>> {
        let given = &self.document.root.nodes;
        let children: HashSet<usize> = given.iter().flat_map(|node| node.children.iter().copied()).collect();

        // Every node is built all the same. Those of a cycle all have parents, and it would otherwise go unreported.
        let mut parentless = Vec::new();
        for index in 0..given.len() {
            let node = self.build_node(index)?;
            if !children.contains(&index) {
                parentless.push(node);
            }
        }
        Ok(parentless)
    }

    /// Builds the nodes with these indices, in their order.
    fn build_nodes(&mut self, indices: &[usize]) -> Result<Vec<Arc<Node>>> {
        let mut nodes = Vec::new();
        for &index in indices {
            nodes.push(self.build_node(index)?);
        }
        Ok(nodes)
    }

    /// Builds the node with this index, and all that is below it.
    fn build_node(&mut self, index: usize) -> Result<Arc<Node>> {
        if let Some(built) = self.nodes.get(&index) {
            return Ok(built.clone());
        }

        // Either of these faults would overflow the stack.
        ensure!(!self.ancestors.contains(&index), "node {index}: it is its own ancestor, so the nodes form a cycle");
        ensure!(
            self.ancestors.len() < limits::MAX_NESTING,
            "node {index}: nodes are nested more than {} deep",
            limits::MAX_NESTING
        );

        // Build the children first, since a finished node cannot be changed.
        let given = item(&self.document.root.nodes, index, "node")?;
        self.ancestors.push(index);
        let children = self.build_nodes(&given.children)?;
        self.ancestors.pop();

        let node = self.convert_node(given, index, children).map_err(|error| error.at(format!("node {index}")))?;
        self.nodes.insert(index, node.clone());
        Ok(node)
    }

    /// Makes one node, with its transform and all that hangs on it.
    fn convert_node(&mut self, given: &json::Node, index: usize, children: Vec<Arc<Node>>) -> Result<Arc<Node>> {
        let root = &self.document.root;
        let mut node = Node { name: given.name.clone(), kind: "node".into(), children, ..Node::default() };

        // An animated node's motion takes the place of its transform.
        match self.motions.get(&index) {
            Some(motion) => node.motion = Some(motion.clone()),
            None => node.transform = rest_transform(given),
        }

        if let Some(light_index) = given.extensions.punctual.light {
            let light = item(&root.extensions.punctual.lights, light_index, "light")?;
            node.lights.push(read_light(light, self.exposure));
        }
        if let Some(mesh_index) = given.mesh {
            node.parts = self.mesh_parts(mesh_index)?;
        }
        if let Some(camera_index) = given.camera {
            let camera = item(&root.cameras, camera_index, "camera")?;
            node.camera = Some(Box::new(read_camera(camera)?));
        }
        node.finish()
    }

    /// The parts of the mesh with this index. Each use gets its own list, but they all share the shapes in it.
    fn mesh_parts(&mut self, index: usize) -> Result<Vec<Part>> {
        if let Some(parts) = self.meshes.get(&index) {
            return Ok(parts.clone());
        }
        let parts = read_mesh(self.document, index, &self.materials)?;
        self.meshes.insert(index, parts.clone());
        Ok(parts)
    }
}
