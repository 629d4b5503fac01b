//! The traversal of the scene graph, which turns it into flat lists.
//!
//! It walks the graph depth first. On the way down it multiplies the transforms together and hands on the nearest
//! material that is named, so that each part comes out with its own place in the world and its own material.
//!
//! A *part* is a mesh with its material, and an [`Instance`] is a part in one of its places. Parts get *serial numbers*
//! in the order in which they are met, by which a pixel can be traced back to its node. A [`Shape`] is a mesh that
//! parts share, and a [`Size`] is a scale at which they draw it.

use super::camera::Camera;
use super::csg_solid::CsgSolid;
use super::instance::{CsgInstance, Instance, Role};
use super::legend::Legend;
use super::light::Light;
use super::material::{DEFAULT_NAME, Material};
use super::material_table::MaterialTable;
use super::node::Node;
use super::part::{MaterialRef, Part};
use super::posing::PosedShapes;
use super::shape::Shape;
use super::size::Size;
use super::world::World;
use crate::color::Color;
use crate::error::Result;
use glam::DAffine3;
use std::collections::HashMap;
use std::sync::Arc;

/// A part that is see-through has this share of its material's opacity.
const SEE_THROUGH_OPACITY: f64 = 0.25;

/// No picture has room for more legends than this.
const MAX_LEGENDS: usize = 4;

/// Whether CSG solids come out as meshes too, and not only as trees.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CsgSurfaces {
    /// The operands' meshes are cut against each other, to give the triangles of each solid's surface.
    Wanted,
    /// Only the trees come out, which is far quicker.
    LeftOut,
}

/// All that a scene graph holds at one moment, in the world's space.
#[derive(Default)]
pub(super) struct Unfolded {
    /// Each shape is here once for each size that it has, however many instances it has.
    pub shapes: Vec<Arc<Shape>>,
    /// The size of each of `shapes`, unless that is drawn as it is.
    pub sizes: Vec<Option<Arc<Size>>>,
    /// The materials that the instances refer to, as they are at this moment.
    pub materials: Vec<Material>,
    /// Each placing of a shape in the world.
    pub instances: Vec<Instance>,
    /// The solids that are made by constructive solid geometry (CSG), as trees of set operations.
    pub csg: Vec<CsgInstance>,
    /// The lights that the nodes carry.
    pub lights: Vec<Light>,
    /// Of the cameras that the nodes carry, the one that the world's `camera.mounted` chooses.
    pub mounted_camera: Option<Camera>,
    /// The name of each camera that the nodes carry, if it has one, in the order in which they were met.
    pub camera_names: Vec<Option<Arc<str>>>,
    /// The legends that the nodes have. None is here twice.
    pub legends: Vec<Arc<Legend>>,
}

/// Unfolds a world's scene graph as it is at some moment.
pub(super) fn unfold(world: &World, time: f64, csg_surfaces: CsgSurfaces) -> Result<Unfolded> {
    // The root has counted the parts, each of which becomes an instance. There is room for one more, for the ground.
    let instances = Vec::with_capacity(world.root.totals.parts as usize + 1);
    let mut traversal = Traversal {
        world,
        time,
        csg_surfaces,
        posed_shapes: PosedShapes::under(&world.root, time)?,
        output: Unfolded { instances, ..Unfolded::default() },
        shape_indices: HashMap::new(),
        material_indices: HashMap::new(),
        next_serial: 0,
    };
    let hidden: Vec<&str> = world.hidden.iter().map(String::as_str).collect();
    let inherited_material = None;
    traversal.visit(&world.root, &DAffine3::IDENTITY, inherited_material, &hidden)?;
    Ok(traversal.output)
}

/// A material comes out once for meshes that have vertex colours and once for those that have none, since its
/// default diffuse colour depends on that. It comes out again for parts that are see-through.
#[derive(PartialEq, Eq, Hash)]
struct MaterialUse {
    /// The material's address, which serves only to identify it.
    material: *const Material,
    has_vertex_colors: bool,
    look: Look,
}

/// How a part shows its material.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Look {
    /// The material is as it is given.
    Usual,
    /// The material is made faint, so that what is inside the part shows.
    SeeThrough,
}

/// A shape comes out once for each size.
#[derive(PartialEq, Eq, Hash)]
struct ShapeUse {
    /// The shape's address, which serves only to identify it.
    shape: *const Shape,
    /// The address of its size, unless it is drawn as it is.
    size: Option<*const Size>,
}

/// The state of one walk over the scene graph.
struct Traversal<'a> {
    world: &'a World,
    /// The moment at which the graph is seen, in seconds.
    time: f64,
    csg_surfaces: CsgSurfaces,
    /// The meshes that bend, as they are at that moment.
    posed_shapes: PosedShapes,
    /// All that has been found so far.
    output: Unfolded,
    /// The index in the output of each shape that has been met.
    shape_indices: HashMap<ShapeUse, u32>,
    /// The index in the output of each material that has been met.
    material_indices: HashMap<MaterialUse, u32>,
    /// The serial number that the next part will get.
    next_serial: u64,
}

impl<'a> Traversal<'a> {
    /// Adds every copy of a node to the output, with all that is under it.
    ///
    /// `inherited` is the nearest material that is named above the node. `hidden` holds the paths, from this node
    /// down, of what is to be left out.
    fn visit(
        &mut self,
        node: &'a Node,
        world_from_parent: &DAffine3,
        inherited: Option<&'a Material>,
        hidden: &[&str],
    ) -> Result<()> {
        self.emit_legend(node);
        let material = match &node.material {
            Some(reference) => Some(self.world.materials.resolve(reference)),
            None => inherited,
        };

        // A node has one placement, or one for each copy if it is repeated.
        for parent_from_node in node.placements(self.time) {
            let world_from_node = *world_from_parent * parent_from_node;
            self.emit_parts(node, &world_from_node, material);
            if let Some(solid) = &node.csg {
                self.emit_csg(solid, &world_from_node, material)?;
            }
            self.emit_lights_and_camera(node, &world_from_node);
            self.visit_children(node, &world_from_node, material, hidden)?;
        }
        Ok(())
    }

    /// Visits each child of a node that is not hidden. `material` is the one that the children inherit. `hidden` holds
    /// paths that start below this node, such as `arm/hand`: that hides nothing here, and is handed to the child `arm`
    /// as `hand`.
    fn visit_children(
        &mut self,
        node: &'a Node,
        world_from_node: &DAffine3,
        material: Option<&'a Material>,
        hidden: &[&str],
    ) -> Result<()> {
        for (index, child) in node.children.iter().enumerate() {
            // A child's label is its name, or else its number. Usually nothing is hidden, and none need be made.
            if hidden.is_empty() {
                self.visit(child, world_from_node, material, &[])?;
                continue;
            }

            let label = node.label(index);
            if hidden.contains(&label.as_str()) {
                // Its parts keep their serial numbers, so that hiding it renumbers nothing.
                self.next_serial += child.totals.parts;
            } else {
                let hidden_below: Vec<&str> =
                    hidden.iter().filter_map(|path| path.strip_prefix(&label)?.strip_prefix('/')).collect();
                self.visit(child, world_from_node, material, &hidden_below)?;
            }
        }
        Ok(())
    }

    /// Adds an instance to the output for each of a node's own meshes, in its pose of this moment if it bends.
    fn emit_parts(&mut self, node: &Node, world_from_node: &DAffine3, material: Option<&Material>) {
        let look = if node.is_see_through { Look::SeeThrough } else { Look::Usual };
        for (index, part) in node.parts.iter().enumerate() {
            let part = match &node.deformation {
                Some(deformation) => &Part { shape: self.posed_shapes.get(deformation, index), ..part.clone() },
                None => part,
            };
            let instance = self.instance(part, world_from_node, material, look, Role::Object);
            self.output.instances.push(instance);
            self.next_serial += 1;
        }
    }

    /// Adds a CSG solid to the output as a tree, and also as the meshes of its surface if those are wanted. They all
    /// get the first of the solid's serial numbers, since any of those leads to the same node.
    fn emit_csg(
        &mut self,
        solid: &Arc<CsgSolid>,
        world_from_solid: &DAffine3,
        material: Option<&Material>,
    ) -> Result<()> {
        // The tree comes out with an instance for each part of its leaves.
        let parts = solid.tree.parts();
        let mut leaves = Vec::with_capacity(parts.len());
        for (part, solid_from_part) in &parts {
            let world_from_part = *world_from_solid * *solid_from_part;
            leaves.push(self.instance(part, &world_from_part, material, Look::Usual, Role::Object));
        }
        self.output.csg.push(CsgInstance { solid: solid.clone(), world_from_solid: *world_from_solid, leaves });

        // The surface is a mesh for each part that some of it lies on, by that part's index in `parts`. Each such piece
        // has the material of its part.
        if self.csg_surfaces == CsgSurfaces::Wanted {
            for (&number, shape) in solid.surface()? {
                // The piece was cut at its true size and in the solid's space, so it needs no size or place of its own.
                let (operand, _) = parts[number as usize];
                let piece = Part { shape: shape.clone(), size: None, ..operand.clone() };
                let instance = self.instance(&piece, world_from_solid, material, Look::Usual, Role::CsgSurface);
                self.output.instances.push(instance);
            }
        }
        self.next_serial += solid.part_count as u64;
        Ok(())
    }

    /// Adds a node's legend to the output, if it has one that is not there yet and there is room.
    fn emit_legend(&mut self, node: &Node) {
        let legends = &mut self.output.legends;
        if let Some(legend) = &node.legend
            && legends.len() < MAX_LEGENDS
            && !legends.contains(legend)
        {
            legends.push(legend.clone());
        }
    }

    /// Adds the lights that a node carries to the output, as they are at this moment and in world space. Cameras are
    /// numbered in the order in which they are met, and only the one that the scene chooses is kept.
    fn emit_lights_and_camera(&mut self, node: &Node, world_from_node: &DAffine3) {
        for light in &node.lights {
            let light = light.at(self.time, self.world.options.gamma);
            self.output.lights.push(light.carried(world_from_node));
        }
        if let Some(camera) = &node.camera {
            if self.output.camera_names.len() == self.world.camera.mounted as usize {
                self.output.mounted_camera = Some(camera.at(self.time).carried(world_from_node));
            }
            self.output.camera_names.push(node.camera_name.clone());
        }
    }

    /// Places one part in the world, and enters its shape and its material in the output's lists. `inherited` is the
    /// material that comes down from the nodes above. The instance's transform starts from the mesh's positions as they
    /// are stored, so it takes in the mesh's own origin and the part's size.
    fn instance(
        &mut self,
        part: &Part,
        world_from_part: &DAffine3,
        inherited: Option<&Material>,
        look: Look,
        role: Role,
    ) -> Instance {
        let mesh = &part.shape.mesh;
        let material = material_of(part, inherited, &self.world.materials);
        Instance {
            world_from_model: *world_from_part * part.node_from_mesh(),
            shape: self.shape_index(part),
            material: self.material_index(material, !mesh.colors.is_empty(), look),
            serial: self.next_serial as u32,
            role,
        }
    }

    /// The index of a part's shape in the output, to which it is added when it is first met at that size.
    fn shape_index(&mut self, part: &Part) -> u32 {
        let Unfolded { shapes, sizes, .. } = &mut self.output;
        let shape_use = ShapeUse { shape: Arc::as_ptr(&part.shape), size: part.size.as_ref().map(Arc::as_ptr) };
        *self.shape_indices.entry(shape_use).or_insert_with(|| {
            shapes.push(part.shape.clone());
            sizes.push(part.size.clone());
            shapes.len() as u32 - 1
        })
    }

    /// The index of a material in the output, to which it is added, as it is at this moment, when it is first met.
    fn material_index(&mut self, material: &Material, has_vertex_colors: bool, look: Look) -> u32 {
        let materials = &mut self.output.materials;
        *self.material_indices.entry(MaterialUse { material, has_vertex_colors, look }).or_insert_with(|| {
            let mut current = material.at(self.time, self.world.options.gamma);
            // White leaves the vertex colours that it multiplies as they are.
            if has_vertex_colors && current.diffuse.is_none() {
                current.diffuse = Some(Color::WHITE);
            }
            // A cutoff would make the faint surface solid again, or else cut it away.
            if look == Look::SeeThrough {
                current.opacity *= SEE_THROUGH_OPACITY;
                current.alpha_cutoff = None;
            }
            materials.push(current);
            materials.len() as u32 - 1
        })
    }
}

/// A part takes the first of these that there is: its fixed material (such as one that an operand of CSG named for
/// itself), the one that it inherits, its model's own, and the default.
fn material_of<'a>(part: &'a Part, inherited: Option<&'a Material>, table: &'a MaterialTable) -> &'a Material {
    if let Some(fixed) = &part.fixed_material {
        return table.resolve(fixed);
    }

    // A format's own default counts only if the scene declares none.
    let mut own = part.material.as_deref();
    if own.is_some_and(|material| material.is_stand_in) && table.get(DEFAULT_NAME).is_some() {
        own = None;
    }
    inherited.or(own).unwrap_or_else(|| table.resolve(&MaterialRef::Default))
}
