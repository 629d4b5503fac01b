//! From the children of a union, an intersection or a difference to the tree of the solid that they combine to.
//!
//! No mesh is cut here. But whatever would keep one from being cut is refused here, where the object can be named.
//!
//! This is constructive solid geometry (CSG). A *part* is a mesh with its material, and a *leaf* of the tree is the
//! parts of one node, which together must enclose a solid.

use crate::error::{Result, ensure};
use crate::limits;
use crate::mesh::Mesh;
use crate::mesh::boolean::{Operation, check_closed};
use crate::scene::assets::{Asset, AssetData, AssetKey, ByAddress, CacheTransaction, CsgKey, CsgPartKey};
use crate::scene::csg::Csg;
use crate::scene::csg_solid::{CsgMeshes, CsgSolid};
use crate::scene::geometry::ShapeKind;
use crate::scene::node::Node;
use crate::scene::part::{MaterialRef, Part};
use crate::scene::shape::Shape;
use crate::surface::polyhedron::Polyhedron;
use crate::surface::solid::{Exact, Solid};
use glam::{DAffine3, DVec3};
use std::sync::Arc;

/// Replaces a node's children with the solid that they combine to.
pub(super) fn combine(node: &mut Node, operation: Operation, cache: &mut CacheTransaction) -> Result<()> {
    ensure!(!node.children.is_empty(), "there are no `children` to combine");

    // Each child, with all that is under it, is one operand.
    let mut gatherer = Gatherer { cache, solids_left: limits::MAX_CSG_SOLIDS };
    let mut operands = Vec::new();
    for child in std::mem::take(&mut node.children) {
        let inherited_material = None;
        operands.push(gatherer.operand(&child, DAffine3::IDENTITY, inherited_material)?);
    }
    let tree = Csg::Combined(operation, operands);

    // The rasterizer and the tracer both hold the parts' coordinates in `f32`, so each part's box must fit in that.
    for bounds in tree.part_bounds() {
        let is_finite = bounds.min.as_vec3().is_finite() && bounds.max.as_vec3().is_finite();
        ensure!(is_finite, "one of the solids reaches farther than {:e} from the origin", limits::MAX_COORDINATE);
    }

    // Give the node the tree, with the place where the triangles of its surface will be kept once they are cut.
    let meshes = meshes_of(&tree, cache);
    node.csg = Some(Arc::new(CsgSolid::new(tree, meshes)));
    Ok(())
}

/// Turns nodes into CSG trees, in which every transform and material has been pushed down to the leaves.
struct Gatherer<'a, 'b> {
    /// The cache of what earlier edits have made or checked.
    cache: &'a mut CacheTransaction<'b>,
    /// How many more solids the limit allows.
    solids_left: u64,
}

impl Gatherer<'_, '_> {
    /// The union of all that a node draws. `inherited` is the nearest material that is named between the node and the
    /// root of the tree, and `root_from_parent` takes the space of the node's parent to that of the root.
    fn operand(&mut self, node: &Node, root_from_parent: DAffine3, inherited: Option<&MaterialRef>) -> Result<Csg> {
        ensure!(
            node.motion.is_none(),
            "the parts of a union, intersection or difference cannot move; animate the whole"
        );
        ensure!(
            node.lights.is_empty() && node.camera.is_none(),
            "lights and cameras cannot hang inside a union, intersection or difference"
        );

        // Gather the solids of each copy of the node: it has one placement, or several if it is repeated. It does not
        // move, so any moment will do.
        let time = 0.0;
        let material = node.material.as_ref().or(inherited);
        let mut solids = Vec::new();
        for parent_from_node in node.placements(time) {
            let root_from_node = root_from_parent * parent_from_node;

            // A node with no children counts against the limit even if it is empty, so that no repetition is endless.
            self.check_room_for(1)?;
            if node.children.is_empty() {
                self.solids_left -= 1;
            }

            // The node's own solid is its CSG tree if it has one, and otherwise whatever its parts enclose.
            if let Some(solid) = &node.csg {
                solids.push(self.placed(&solid.tree, &root_from_node, material)?);
            } else if node.parts.iter().any(Part::has_faces) {
                let leaf = self.leaf(node)?;
                solids.push(self.placed(&leaf, &root_from_node, material)?);
            }
            for child in &node.children {
                solids.push(self.operand(child, root_from_node, material)?);
            }
        }

        // A single solid needs no union round it. A union of none is empty.
        Ok(if solids.len() == 1 { solids.remove(0) } else { Csg::Combined(Operation::Union, solids) })
    }

    /// Refuses to go on unless the limit allows so many more solids.
    fn check_room_for(&self, solids: u64) -> Result<()> {
        ensure!(self.solids_left >= solids, "more than {} solids are combined", limits::MAX_CSG_SOLIDS);
        Ok(())
    }

    /// The solid that a node's own polygons enclose, in the node's space. Lines and points are passed over, and a plane
    /// becomes a box. It fails if the polygons are not a closed surface. A mesh that bends is taken as it is at time 0.
    fn leaf(&mut self, node: &Node) -> Result<Csg> {
        // A leaf pairs each part with a transform. Only the box under a plane needs one.
        let is_plane = node.kind == ShapeKind::Plane.name();
        let mut parts = Vec::new();
        for part in node.parts.iter().filter(|part| part.has_faces()) {
            parts.push(if is_plane { self.slab_under(part) } else { (part.clone(), DAffine3::IDENTITY) });
        }
        self.check_closed(&parts)?;
        Ok(Csg::Leaf(parts))
    }

    /// Refuses parts that do not enclose anything. The same meshes are looked at only once.
    fn check_closed(&mut self, parts: &[(Part, DAffine3)]) -> Result<()> {
        let shapes = parts.iter().map(|(part, _)| ByAddress(part.shape.clone())).collect();
        let key = AssetKey::Closed { shapes }.hashed();
        // The cache's entry holds no data. That it is there says that these meshes have passed.
        if self.cache.get(&key).is_none() {
            let meshes: Vec<&Mesh> = parts.iter().map(|(part, _)| &part.shape.mesh).collect();
            check_closed(&meshes)?;
            self.cache.insert(Asset::new(key, AssetData::Nothing));
        }
        Ok(())
    }

    /// A plane has no inside, so it stands for a box under it that is as deep as the plane is wide.
    /// Returns that box as a part, with the transform that lowers it until its top lies in the plane.
    fn slab_under(&mut self, plane: &Part) -> (Part, DAffine3) {
        // The plane's sides are those of its shared mesh, times the part's scale. They are rounded to `f32`, as the
        // slab's mesh will round them, so that its top comes out just in the plane.
        let size = (plane.shape.bounds.size() * plane.scale()).as_vec3().as_dvec3();
        let depth = size.max_element();

        // Find or make the box. It has a mesh for cutting and an exact solid for rays, and needs no further scaling.
        let key = AssetKey::Slab { size }.hashed();
        let shape = if let Some(AssetData::Shape(shape)) = self.cache.get(&key) {
            shape
        } else {
            let slab = Polyhedron::cuboid(size.with_y(depth));
            let shape = Shape::new(slab.mesh(), Exact::Solid(Solid::Polyhedron(slab)));
            self.cache.insert(Asset::new(key, AssetData::Shape(shape.clone())));
            shape
        };
        (Part { shape, size: None, ..plane.clone() }, DAffine3::from_translation(DVec3::NEG_Y * depth / 2.0))
    }

    /// A copy of a tree that is moved by a transform. Parts that have no *fixed* material yet, which is one that no
    /// node above can override, get `material` as theirs.
    fn placed(&mut self, tree: &Csg, transform: &DAffine3, material: Option<&MaterialRef>) -> Result<Csg> {
        match tree {
            Csg::Leaf(parts) => {
                let mut placed = Vec::new();
                for (part, place) in parts {
                    let fixed_material = part.fixed_material.as_ref().or(material).cloned();
                    placed.push((Part { fixed_material, ..part.clone() }, *transform * *place));
                }
                Ok(Csg::Leaf(placed))
            }
            Csg::Combined(operation, operands) => {
                // The operands of a tree within the tree count against the limit too.
                self.check_room_for(operands.len() as u64)?;
                self.solids_left -= operands.len() as u64;
                let mut placed = Vec::new();
                for operand in operands {
                    placed.push(self.placed(operand, transform, material)?);
                }
                Ok(Csg::Combined(*operation, placed))
            }
        }
    }
}

/// Where a tree's meshes are kept once they are cut. A tree that has only been moved or painted finds its old ones.
fn meshes_of(tree: &Csg, cache: &mut CacheTransaction) -> Arc<CsgMeshes> {
    let key = AssetKey::CsgMeshes(key_of(tree)).hashed();
    if let Some(AssetData::CsgMeshes(meshes)) = cache.get(&key) {
        return meshes;
    }
    let meshes = Arc::<CsgMeshes>::default();
    cache.insert(Asset::new(key, AssetData::CsgMeshes(meshes.clone())));
    meshes
}

/// The part of a tree that decides its surface: its operations, and the shape, the size and the place of each solid.
fn key_of(tree: &Csg) -> CsgKey {
    match tree {
        Csg::Leaf(parts) => {
            let mut keys = Vec::new();
            for (part, place) in parts {
                keys.push(CsgPartKey { shape: ByAddress(part.shape.clone()), scale: part.scale(), place: *place });
            }
            CsgKey::Leaf(keys)
        }
        Csg::Combined(operation, operands) => CsgKey::Combined(*operation, operands.iter().map(key_of).collect()),
    }
}
