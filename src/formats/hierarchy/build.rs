//! From the file's flat list of nodes, which name their children by index, to our hierarchy.
//!
//! A node of ours holds *parts*, each of which is a shape with one material. [`Node::finish`] adds up what is under a
//! node, refuses it if that is too much, and makes it ready to be shared. A [`Selection`] says which of the file's
//! scenes is built, with which animation clip and which variant of the materials.

use super::contents::{Contents, ImportedClip, ImportedMesh, ImportedNode, item, sound_item};
use super::posing_cost::PosingCost;
use super::skeleton::SkeletonBuilder;
use crate::error::{Result, ensure, quoted};
use crate::formats::primitive::Primitive;
use crate::limits;
use crate::scene::bones::node_of_bones;
use crate::scene::deformation::{Deformable, Deformation};
use crate::scene::repertoire::Selection;
use crate::scene::skeleton::Skin;
use crate::scene::track::Track;
use crate::scene::{FlatScene, Light, Node, Part, World};
use glam::{DAffine3, DVec4};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// Builds one of a file's scenes, with its lights multiplied by `exposure`, and returns its root. This costs little,
/// since the meshes have been read already.
pub(super) fn build_hierarchy(contents: &Contents, selection: Selection, exposure: f64) -> Result<Arc<Node>> {
    let no_clip = ImportedClip::default();
    let has_clips = !contents.clips.is_empty();
    let mut builder = HierarchyBuilder {
        contents,
        parents: &contents.parents(),
        selection,
        clip: if has_clips { sound_item(&contents.clips, selection.clip, "animation")? } else { &no_clip },
        exposure,
        nodes: HashMap::new(),
        ancestors: Vec::new(),
        skins_in_use: BTreeSet::new(),
        posing_cost: PosingCost::default(),
    };
    let root = builder.build_scene()?;
    if !selection.skeleton {
        return Ok(root);
    }

    // If this scene uses none of the file's skins, there is nothing to see through its meshes.
    match builder.build_bones(&root)? {
        Some(bones) => {
            let mut root = Arc::unwrap_or_clone(root);
            root.children.push(bones);
            root.finish()
        }
        None => build_hierarchy(contents, Selection { skeleton: false, ..selection }, exposure),
    }
}

/// Builds a scene by a depth-first walk. A node that is used many times is built once, and then shared.
struct HierarchyBuilder<'a> {
    /// All that was read from the file.
    contents: &'a Contents,
    /// For each of its nodes, the index of the parent, if it has one.
    parents: &'a [Option<usize>],
    /// The way in which it is to be shown.
    selection: Selection,
    /// The animation that the selection names.
    clip: &'a ImportedClip,
    /// The factor for every light's intensity.
    exposure: f64,
    /// Each node that has been built, by its index.
    nodes: HashMap<usize, Arc<Node>>,
    /// The indices of the nodes on the way from the top to the one that is being built.
    ancestors: Vec<usize>,
    /// The indices of the skins that the nodes so far use.
    skins_in_use: BTreeSet<usize>,
    /// What it takes to pose those nodes, which is held to the limits.
    posing_cost: PosingCost,
}

impl<'a> HierarchyBuilder<'a> {
    /// Builds the scene that is selected. A file with no scene is a library of parts, and we show whatever it has: its
    /// nodes, or failing those its meshes.
    fn build_scene(&mut self) -> Result<Arc<Node>> {
        let contents = self.contents;
        let mut top = Node::default();
        if !contents.scenes.is_empty() {
            let scene = item(&contents.scenes, self.selection.scene, "scene")?;
            top.children = self.build_nodes(scene)?;
        } else if !contents.nodes.is_empty() {
            top.children = self.build_parentless_nodes()?;
        } else {
            for index in 0..contents.meshes.len() {
                top.parts.extend(self.parts_of(sound_item(&contents.meshes, index, "mesh")?));
            }
        }
        top.finish()
    }

    /// Builds the nodes that are no other node's child.
    fn build_parentless_nodes(&mut self) -> Result<Vec<Arc<Node>>> {
        // Every node is built all the same. Those of a cycle all have parents, and it would otherwise go unreported.
        let mut parentless = Vec::new();
        for (index, parent) in self.parents.iter().enumerate() {
            let node = self.build_node(index)?;
            if parent.is_none() {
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
        let given = item(&self.contents.nodes, index, "node")?;
        let place =
            || given.name.as_ref().map_or(format!("node {index}"), |name| format!("node {index}, {}", quoted(name)));
        ensure!(!self.ancestors.contains(&index), "{}: it is its own ancestor, so the nodes form a cycle", place());
        ensure!(
            self.ancestors.len() < limits::MAX_NESTING,
            "{}: nodes are nested more than {} deep",
            place(),
            limits::MAX_NESTING
        );

        // Build the children first, since a finished node cannot be changed.
        self.ancestors.push(index);
        let children = self.build_nodes(&given.children)?;
        self.ancestors.pop();

        let node = self.convert_node(given, index, children).map_err(|error| error.at(place()))?;
        self.nodes.insert(index, node.clone());
        Ok(node)
    }

    /// Makes the node with this index, with its transform and all that hangs on it.
    fn convert_node(&mut self, given: &ImportedNode, index: usize, mut children: Vec<Arc<Node>>) -> Result<Arc<Node>> {
        let contents = self.contents;

        // Start from its mesh. If it asks for copies, those are children that come after its own.
        let mut node = Node::default();
        if let Some(mesh_index) = given.mesh {
            let with_mesh = self.node_of_mesh(sound_item(&contents.meshes, mesh_index, "mesh")?, index)?;
            match &given.copies {
                Some(transforms) => children.extend(copies_of(&with_mesh, transforms.as_ref().map_err(Clone::clone)?)?),
                None => node = with_mesh,
            }
        }
        node.name = given.name.clone();
        node.kind = "node".into();
        node.children = children;

        // An animated node's motion takes the place of its transform.
        match self.clip.motions.get(&index) {
            Some(motion) => node.motion = Some(motion.clone()),
            None => node.transform = given.transform,
        }

        // Add what it carries. Several nodes can share a camera, so a node's name says more than the camera's own.
        if let Some(light) = given.light.clone().transpose()? {
            node.lights.push(Light { intensity: light.intensity * self.exposure, ..*light });
        }
        node.camera = given.camera.clone().transpose()?;
        node.camera_name = given.name.as_deref().or(given.camera_name.as_deref()).map(Arc::from);
        node.finish()
    }

    /// A part for each primitive of a mesh, with its material in the selected variant. Each use of the mesh gets its
    /// own list, but they all share the shapes in it.
    fn parts_of(&self, mesh: &ImportedMesh) -> Vec<Part> {
        mesh.primitives.iter().map(|primitive| primitive.part(self.selection.variant)).collect()
    }

    /// An unfinished node that has nothing but a mesh, bent as the file's node with the index `holder` bends it.
    fn node_of_mesh(&mut self, mesh: &ImportedMesh, holder: usize) -> Result<Node> {
        let mut node = Node { parts: self.parts_of(mesh), is_see_through: self.selection.skeleton, ..Node::default() };
        if mesh.primitives.iter().all(|primitive| primitive.deformer.is_none()) {
            return Ok(node);
        }

        // A primitive that does not bend, among others that do, gets a deformer that moves nothing.
        let deformable = |primitive: &Primitive| {
            Deformable::new(primitive.shape.clone(), primitive.deformer.clone().unwrap_or_default())
        };
        let deformation = Deformation {
            meshes: mesh.primitives.iter().map(deformable).collect(),
            skin: self.skin_of(mesh, holder)?,
            weights: self.weights_of(mesh, holder)?,
        };
        self.posing_cost.add(&deformation)?;
        node.deform(deformation)?;
        Ok(node)
    }

    /// The skin of the node with the index `holder`, if it has one. That must have every joint that its `mesh` follows.
    fn skin_of(&mut self, mesh: &ImportedMesh, holder: usize) -> Result<Option<Skin>> {
        let Some(index) = self.contents.nodes[holder].skin else {
            return Ok(None);
        };
        let skin = sound_item(&self.contents.skins, index, "skin")?;
        for primitive in &mesh.primitives {
            ensure!(
                primitive.joints_needed <= skin.joints.len(),
                "its mesh follows joint {}, but skin {index} has only {}, counted from 0",
                primitive.joints_needed - 1,
                skin.joints.len()
            );
        }
        self.skins_in_use.insert(index);
        self.skeleton_builder().into_skin(skin, holder).map(Some)
    }

    /// A track for the weight of each morph target of the node with the index `holder`. They are the first of these
    /// that there is: the clip's, the node's, and those of its `mesh`. Failing all three there are none, and no target
    /// counts.
    fn weights_of(&self, mesh: &ImportedMesh, holder: usize) -> Result<Vec<Track>> {
        if let Some(tracks) = self.clip.weights.get(&holder) {
            return Ok(tracks.clone());
        }

        let of_node = &self.contents.nodes[holder].weights;
        let weights = if of_node.is_empty() { &mesh.weights } else { of_node };
        if weights.is_empty() || mesh.target_count == 0 {
            return Ok(Vec::new());
        }
        ensure!(
            weights.len() == mesh.target_count,
            "it has {} weights for {} morph targets",
            weights.len(),
            mesh.target_count
        );
        Ok(weights.iter().map(|&weight| Track::constant(DVec4::splat(weight))).collect())
    }

    /// A builder for a skeleton that the selected clip moves.
    fn skeleton_builder(&self) -> SkeletonBuilder<'a> {
        SkeletonBuilder::new(&self.contents.nodes, self.parents, self.clip)
    }

    /// A node that shows the joints of all the skins in the scene under `root`, if there are any.
    fn build_bones(&self, root: &Arc<Node>) -> Result<Option<Arc<Node>>> {
        // Skins may share joints, and each is shown once.
        let mut builder = self.skeleton_builder();
        let mut joints = BTreeSet::new();
        for &index in &self.skins_in_use {
            for &node in &sound_item(&self.contents.skins, index, "skin")?.joints {
                joints.insert(builder.link(node)?);
            }
        }
        if joints.is_empty() {
            return Ok(None);
        }

        // Flattening the scene measures it, and its `framing` has the sphere round its objects.
        let model_radius = FlatScene::new(&World::of(root.clone()), 0.0)?.framing.radius;
        node_of_bones(builder.skeleton, &Vec::from_iter(joints), model_radius).map(Some)
    }
}

/// A finished copy of a node for each of some transforms. The copies share its meshes.
fn copies_of(original: &Node, transforms: &[DAffine3]) -> Result<Vec<Arc<Node>>> {
    let copy = |&transform: &DAffine3| Node { transform, kind: "instance".into(), ..original.clone() }.finish();
    transforms.iter().map(copy).collect()
}
