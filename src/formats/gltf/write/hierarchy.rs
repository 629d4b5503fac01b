//! From our scene graph to the file's nodes.
//!
//! Our graph shares nodes and repeats them, while glTF's nodes form a tree. So the graph is *unfolded*: walked along
//! every path, as it was to make the flat scene. That has an *instance* for each use of a mesh, and each instance has a
//! *serial number*, which counts the meshes in the order in which the walk meets them. By counting again, this walk
//! finds the instances that belong to each node.
//!
//! An *attachment* is a mesh, a light or a camera. A node of glTF has at most one of each, at its very origin. Any that
//! does not fit gets a nameless child node of its own.

use super::camera::{ASPECT, write_camera};
use super::document::{Document, LIGHTS_EXTENSION, List};
use super::light::{world_from_light, write_light};
use super::mesh::MeshWriter;
use super::placement::Placement;
use crate::error::Result;
use crate::formats::export_material::LostKeys;
use crate::scene::conventions::Unit;
use crate::scene::{Camera, FlatScene, Instance, Light, Node, World};
use glam::{DAffine3, DVec3};
use serde_json::{Value, json};

/// An attachment counts as being at a node's origin if it is nearer to that than this share of its size.
const POSITION_TOLERANCE: f64 = 1e-9;

/// What an attachment is.
enum Content<'a> {
    /// Some instances that are in the same place, and so make one mesh.
    Mesh(&'a [&'a Instance]),
    /// The light with this index in the file.
    Light(usize),
    /// The camera with this index in the file.
    Camera(usize),
}

/// Something that is to hang on a node.
pub(super) struct Attachment<'a> {
    /// What it is.
    content: Content<'a>,
    /// The transform from its own space to the world's.
    world_from_own: DAffine3,
}

/// Where a node is in the world. The two transforms differ if the file's node could not hold all of ours.
#[derive(Clone, Copy)]
pub(super) struct Spaces {
    /// The transform from the space of our node.
    pub world_from_ours: DAffine3,
    /// The transform from the space of the file's node.
    pub world_from_written: DAffine3,
}

/// The state of one walk over the scene graph.
pub(super) struct HierarchyWriter<'a> {
    /// The scene that has the graph.
    world: &'a World,
    /// The same scene, flattened at `time`.
    flat: &'a FlatScene,
    /// The moment that is written, in seconds.
    time: f64,
    /// How many metres the scene's unit is. A scene that has none is taken to be in metres, as glTF is.
    meters: f64,
    /// The instances that the walk has not reached yet, in the order of their serial numbers.
    instances: &'a [&'a Instance],
    /// The serial number that the walk has reached.
    next_serial: u64,
    /// The file so far.
    document: Document,
    /// What writes the meshes, with their materials.
    meshes: MeshWriter<'a>,
    /// The keys, or settings of a scene file, that some light has and the file does not hold.
    lost_light_keys: LostKeys,
}

impl<'a> HierarchyWriter<'a> {
    /// Starts a file for `world`, of which `flat` is the moment `time`. `instances` are the objects of `flat`.
    pub fn new(world: &'a World, flat: &'a FlatScene, time: f64, instances: &'a [&'a Instance]) -> Self {
        debug_assert!(instances.is_sorted_by_key(|instance| instance.serial));
        Self {
            world,
            flat,
            time,
            meters: world.unit().map_or(1.0, Unit::meters),
            instances,
            next_serial: 0,
            document: Document::default(),
            meshes: MeshWriter::new(flat),
            lost_light_keys: LostKeys::default(),
        }
    }

    /// Ends the walk, and hands over the file, in which all that was lost is noted.
    pub fn into_document(mut self) -> Document {
        debug_assert!(self.instances.is_empty(), "every instance belongs to some node");
        if let Some(sentence) = self.meshes.materials.warning() {
            self.document.note_loss(sentence);
        }
        if let Some(sentence) = self.lost_light_keys.warning_about("lights") {
            self.document.note_loss(sentence);
        }
        self.document
    }

    /// Writes each child of a node that is not hidden, with a node for each of its copies, and returns their indices.
    /// `path` is the node's own, with a slash at its end, such as `arm/2/`. That of the root is empty.
    pub fn write_children(&mut self, node: &Node, spaces: Spaces, path: &str) -> Result<Vec<usize>> {
        let mut indices = Vec::new();
        for (number, child) in node.children.iter().enumerate() {
            // What is hidden has no instances, but it keeps its serial numbers.
            let child_path = format!("{path}{}", node.label(number));
            if self.world.hidden.contains(&child_path) {
                self.next_serial += child.totals.parts;
                continue;
            }

            let child_path = child_path + "/";
            for parent_from_child in child.placements(self.time) {
                let world_from_child = spaces.world_from_ours * parent_from_child;
                indices.push(self.write_copy(child, &world_from_child, &spaces.world_from_written, &child_path)?);
            }
        }
        Ok(indices)
    }

    /// Writes one copy of a node, with all that is under it, and returns its index. `world_from_node` is where that
    /// copy is, and `world_from_parent` is where the file has its parent.
    fn write_copy(
        &mut self,
        node: &Node,
        world_from_node: &DAffine3,
        world_from_parent: &DAffine3,
        path: &str,
    ) -> Result<usize> {
        let attachments = self.attachments_of(node, world_from_node)?;

        // A node that is there only for one attachment goes wherever that is. So a sphere of radius 2, whose mesh has
        // the radius 1, is one node with a scale.
        let wanted = match attachments.as_slice() {
            [only] if node.children.is_empty() => &only.world_from_own,
            _ => world_from_node,
        };
        let placement = Placement::new(world_from_parent, wanted);
        let mut object = placement.to_node();
        if let Some(name) = &node.name {
            object["name"] = json!(name);
        }

        // Hang each attachment on the node itself if it fits there, and otherwise on a child.
        let mut children = Vec::new();
        for attachment in &attachments {
            let within_node = Placement::new(&placement.world_from_node, &attachment.world_from_own);
            let is_at_origin = within_node.is_at_parent(POSITION_TOLERANCE * self.size_of(attachment));
            if is_at_origin && has_room(&object, attachment) {
                self.attach(&mut object, attachment, &within_node)?;
            } else {
                children.push(self.write_alone(attachment, &placement.world_from_node)?);
            }
        }

        // The children are written before the node, which must know their indices.
        let spaces = Spaces { world_from_ours: *world_from_node, world_from_written: placement.world_from_node };
        children.extend(self.write_children(node, spaces, path)?);
        if !children.is_empty() {
            object["children"] = json!(children);
        }
        self.document.add(List::Nodes, &object)
    }

    /// Writes a nameless node for just one attachment, under a parent with this transform. Returns its index.
    pub fn write_alone(&mut self, attachment: &Attachment, world_from_parent: &DAffine3) -> Result<usize> {
        let placement = Placement::new(world_from_parent, &attachment.world_from_own);
        let mut object = placement.to_node();
        self.attach(&mut object, attachment, &placement)?;
        self.document.add(List::Nodes, &object)
    }

    /// Hangs an attachment on the node `object`. What its `placement` leaves over is baked into a mesh's vertices. It
    /// makes no difference to a light or a camera.
    fn attach(&mut self, object: &mut Value, attachment: &Attachment, placement: &Placement) -> Result<()> {
        match attachment.content {
            Content::Mesh(instances) => {
                if let Some(index) = self.meshes.write(&mut self.document, instances, placement.left_over)? {
                    object["mesh"] = json!(index);
                }
            }
            Content::Light(index) => self.document.extend(object, LIGHTS_EXTENSION, json!({ "light": index })),
            Content::Camera(index) => object["camera"] = json!(index),
        }
        Ok(())
    }

    /// The radius of an attachment's first mesh, in its own units. A light or a camera has no size, and counts as 1.
    fn size_of(&self, attachment: &Attachment) -> f64 {
        match attachment.content {
            Content::Mesh(instances) => self.flat.shape(instances[0]).radius,
            Content::Light(_) | Content::Camera(_) => 1.0,
        }
    }

    /// The meshes, the lights and the camera of one copy of a node, without its children's.
    pub fn attachments_of(&mut self, node: &Node, world_from_node: &DAffine3) -> Result<Vec<Attachment<'a>>> {
        // Take the instances that have the node's own serial numbers off the front of the list.
        self.next_serial += own_serial_count(node);
        let own_count = self.instances.partition_point(|instance| u64::from(instance.serial) < self.next_serial);
        let (own_instances, later_instances) = self.instances.split_at(own_count);
        self.instances = later_instances;

        let mut attachments = Vec::new();
        for in_one_place in own_instances.chunk_by(|a, b| a.world_from_model == b.world_from_model) {
            let world_from_own = in_one_place[0].world_from_model;
            attachments.push(Attachment { content: Content::Mesh(in_one_place), world_from_own });
        }
        for light in &node.lights {
            attachments.push(self.light(light, world_from_node)?);
        }
        if let Some(camera) = &node.camera {
            attachments.extend(self.camera(&camera.at(self.time).carried(world_from_node))?);
        }
        Ok(attachments)
    }

    /// Writes a light that is given in the space of a node, as it is at this moment, and returns it as an attachment.
    pub fn light(&mut self, light: &Light, world_from_node: &DAffine3) -> Result<Attachment<'a>> {
        let mut light = light.at(self.time, self.flat.options.gamma).carried(world_from_node);

        // One that follows the camera is measured from the eye. It stays where that puts it at this moment.
        if light.follow_camera {
            let view = self.flat.camera.view(&self.flat.framing, ASPECT)?;
            light = light.carried(&DAffine3::from_mat4(view.eye_from_world).inverse());
        }
        let index = write_light(&mut self.document, &light, self.flat, self.meters, &mut self.lost_light_keys)?;
        Ok(Attachment {
            content: Content::Light(index),
            world_from_own: world_from_light(&light) * self.units_from_meters(),
        })
    }

    /// The scale that takes lengths in the file to lengths in the scene.
    pub fn units_from_meters(&self) -> DAffine3 {
        DAffine3::from_scale(DVec3::splat(1.0 / self.meters))
    }

    /// Writes a camera that is in the world's space, and returns it as an attachment, unless it takes no picture.
    pub fn camera(&mut self, camera: &Camera) -> Result<Option<Attachment<'a>>> {
        let Some(written) = write_camera(&mut self.document, camera, &self.flat.framing, self.meters)? else {
            return Ok(None);
        };
        Ok(Some(Attachment {
            content: Content::Camera(written.index),
            world_from_own: written.world_from_camera * self.units_from_meters(),
        }))
    }
}

/// How many serial numbers one copy of a node takes for its own meshes. Its totals count every copy, and the children's
/// meshes too. Only a node with at least one copy is ever asked about.
fn own_serial_count(node: &Node) -> u64 {
    let copies = node.repeat.map_or(1, |repeat| repeat.count);
    let of_children: u64 = node.children.iter().map(|child| child.totals.parts).sum();
    node.totals.parts / copies - of_children
}

/// Whether the node `object` has nothing yet of an attachment's kind. The only extension of a node is its light.
fn has_room(object: &Value, attachment: &Attachment) -> bool {
    let property = match attachment.content {
        Content::Mesh(_) => "mesh",
        Content::Light(_) => "extensions",
        Content::Camera(_) => "camera",
    };
    object.get(property).is_none()
}
