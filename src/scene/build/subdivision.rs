//! Subdividing all the meshes under a node of the scene graph. A *shape* is a mesh that nodes may share, a *part* is a
//! shape with its material, and a *surface* is all the parts of one node that have faces.

use crate::error::Result;
use crate::mesh::{Faces, Mesh, MeshBuilder, normals, subdivide};
use crate::scene::geometry::Subdivision;
use crate::scene::node::Node;
use crate::scene::part::Part;
use crate::scene::shape::Shape;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The triangles under a node, with each shape counted once however many nodes have it.
pub(super) fn triangles_under(root: &Node) -> u64 {
    sum_over_shapes(root, Faces::triangle_count)
}

/// What [`triangles_under`] would be after a subdivision.
pub(super) fn triangles_after(root: &Node, subdivision: Subdivision) -> u64 {
    sum_over_shapes(root, |faces| subdivide::triangle_count(faces, subdivision.scheme, subdivision.steps))
}

/// Adds up `count` of the faces of each different shape under `root`. Nodes and shapes may be shared, so those that
/// have been seen are remembered by their addresses, and are passed over when they are met again.
fn sum_over_shapes(root: &Node, count: impl Fn(&Faces) -> u64) -> u64 {
    let mut sum: u64 = 0;
    let mut seen_shapes = HashSet::new();
    let mut seen_nodes = HashSet::new();
    let mut waiting = vec![root];
    while let Some(node) = waiting.pop() {
        for part in &node.parts {
            if seen_shapes.insert(Arc::as_ptr(&part.shape)) {
                sum = sum.saturating_add(count(&part.shape.mesh.faces));
            }
        }
        for child in &node.children {
            if seen_nodes.insert(Arc::as_ptr(child)) {
                waiting.push(child);
            }
        }
    }
    sum
}

/// A copy of the hierarchy under `root`, with every surface smoothed by the scheme and the number of steps that
/// `subdivision` gives. A node or a surface that is used in several places is subdivided once, and stays shared.
pub(super) fn subdivide_hierarchy(root: &Arc<Node>, subdivision: Subdivision) -> Result<Arc<Node>> {
    Subdivider { subdivision, nodes: HashMap::new(), surfaces: HashMap::new() }.node(root)
}

/// The state of one walk down a hierarchy, which remembers its results so that what was shared stays shared.
struct Subdivider {
    /// The scheme, and the number of steps.
    subdivision: Subdivision,
    /// What each node that has been met became, by its address.
    nodes: HashMap<*const Node, Arc<Node>>,
    /// What each surface that has been met became, by the addresses of its shapes.
    surfaces: HashMap<Vec<*const Shape>, Vec<Part>>,
}

impl Subdivider {
    /// A copy of a node, with its own faces and those of all its descendants subdivided. A node that is met again gives
    /// the same copy as before.
    fn node(&mut self, node: &Arc<Node>) -> Result<Arc<Node>> {
        if let Some(done) = self.nodes.get(&Arc::as_ptr(node)) {
            return Ok(done.clone());
        }

        // Only the parts with faces are subdivided. Those of lines and points stay as they are.
        let (surface, mut parts): (Vec<Part>, Vec<Part>) = node.parts.iter().cloned().partition(Part::has_faces);
        parts.extend_from_slice(self.surface(&surface));

        let mut children = Vec::new();
        for child in &node.children {
            children.push(self.node(child)?);
        }

        // The new vertices follow no joint and no morph target, so a mesh that bends keeps its pose of time 0.
        // Finishing the copy counts its parts again.
        let done = Node { parts, children, deformation: None, ..Node::clone(node) }.finish()?;
        self.nodes.insert(Arc::as_ptr(node), done.clone());
        Ok(done)
    }

    /// Returns the smooth parts that take the place of `parts`. They are subdivided as one surface, so that no crack
    /// opens between their materials.
    fn surface(&mut self, parts: &[Part]) -> &[Part] {
        let Subdivision { steps, scheme } = self.subdivision;
        let addresses = parts.iter().map(|part| Arc::as_ptr(&part.shape)).collect();
        self.surfaces.entry(addresses).or_insert_with(|| {
            // Join the meshes and subdivide the whole. Each face remembers the number of the mesh that it came from, by
            // which `all_of` splits the result into parts again and finds each one's material.
            let meshes: Vec<&Mesh> = parts.iter().map(|part| &part.shape.mesh).collect();
            let materials: Vec<_> = parts.iter().map(|part| part.material.clone()).collect();
            let smooth = subdivide::subdivide(MeshBuilder::of_meshes(&meshes), scheme, steps);
            Part::all_of(smooth, &materials, normals::DEFAULT_CREASE_ANGLE)
        })
    }
}
