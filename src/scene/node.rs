//! The scene graph. Each node places its *parts* (meshes with their materials) and its children in its parent's space.
//!
//! A node that is used in many places is shared, never copied, so the graph is not a tree. *Unfolding* it walks every
//! way down from the root, and meets a shared node once for each.
//!
//! ```text
//!        root                     root
//!        ╱  ╲                     ╱  ╲
//!    left    right     ⟶      left    right
//!        ╲  ╱                   │      │
//!        wheel                wheel  wheel
//! ```
//!
//! Unfolding numbers the parts in the order in which it meets them: a node's own first, then each child's, and then
//! the same again for the next copy. These *serial numbers* lead back from a pixel to the node that was drawn there.

use super::animation::Motion;
use super::camera::Camera;
use super::csg_solid::CsgSolid;
use super::deformation::Deformation;
use super::legend::Legend;
use super::light::Light;
use super::part::{MaterialRef, Part};
use super::totals::Totals;
use crate::error::Result;
use glam::DAffine3;
use std::ops::Range;
use std::sync::Arc;

/// Copies of a node, each one step farther along than the last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Repetition {
    /// How many there are in all, the original included.
    pub count: u64,
    /// The transform that takes each copy to the next. It acts after the node's own.
    pub step: DAffine3,
}

/// A node of the scene graph. Fill in its fields, and then call [`Node::finish`].
#[derive(Clone, Default)]
pub(crate) struct Node {
    /// What the user or the model calls it.
    pub name: Option<String>,
    /// What the node is, such as `sphere`, for the overlay and the inspector.
    pub kind: String,
    /// The transform into the parent's space. It acts after `motion`.
    pub transform: DAffine3,
    /// The transform that changes with time, if it is animated.
    pub motion: Option<Arc<Motion>>,
    /// The copies that are made of it, with all that is under it.
    pub repeat: Option<Repetition>,
    /// The material of its parts, and of all that is under it and names no other.
    pub material: Option<MaterialRef>,
    /// The meshes that it draws itself.
    pub parts: Vec<Part>,
    /// How its parts bend over time, if they do. Their own shapes are then those of time 0.
    pub deformation: Option<Arc<Deformation>>,
    /// Whether its own parts are drawn faintly, whatever their materials, so that a skeleton inside them shows.
    pub is_see_through: bool,
    /// The solid that it draws in place of any `parts`, if it is a union, an intersection or a difference.
    pub csg: Option<Arc<CsgSolid>>,
    /// The nodes that move with it. Other nodes may share them.
    pub children: Vec<Arc<Node>>,
    /// The lights that move with it.
    pub lights: Vec<Light>,
    /// The camera that moves with it.
    pub camera: Option<Box<Camera>>,
    /// What its model calls that camera, if it has a name.
    pub camera_name: Option<Arc<str>>,
    /// What the colours of its parts stand for, if they show a property.
    pub legend: Option<Arc<Legend>>,
    /// What it comes to when it is unfolded. [`Node::finish`] works this out.
    pub totals: Totals,
}

impl Node {
    /// Works out the totals, and so refuses a hierarchy that would be too large before it is unfolded.
    pub fn finish(mut self) -> Result<Arc<Self>> {
        // Count what the node holds itself, add its children's totals, and multiply by the number of copies. The check
        // holds the result to the limits on instances, lights and nesting.
        let mut one_copy = Totals {
            parts: self.own_part_count(),
            lights: self.lights.len() as u64,
            posed_vertices: self.deformation.as_ref().map_or(0, |deformation| deformation.vertex_count()),
            duration: self.own_duration(),
            ..Totals::EMPTY_NODE
        };
        for child in &self.children {
            one_copy = one_copy.with_child(child.totals);
        }
        self.totals = one_copy.repeated(self.copies()).check()?;
        Ok(Arc::new(self))
    }

    /// Bends the node's parts, for each of which the `deformation` must have a mesh. They take their shapes of time 0.
    /// If the pose never changes, that is all, and the node costs no more to draw than any other.
    pub fn deform(&mut self, deformation: Deformation) -> Result<()> {
        debug_assert_eq!(self.parts.len(), deformation.meshes.len());
        for (part, shape) in self.parts.iter_mut().zip(deformation.shapes_at(0.0)?) {
            part.shape = shape;
        }
        if deformation.duration() > 0.0 {
            self.deformation = Some(Arc::new(deformation));
        }
        Ok(())
    }

    /// The seconds that the animation of the node and of what it holds lasts, without its children's.
    fn own_duration(&self) -> f64 {
        let mut duration = self.motion.as_ref().map_or(0.0, |motion| motion.duration());
        if let Some(deformation) = &self.deformation {
            duration = duration.max(deformation.duration());
        }
        for light in &self.lights {
            duration = duration.max(light.animation().end());
        }
        if let Some(camera) = &self.camera {
            duration = duration.max(camera.animation().end());
        }
        duration
    }

    /// How many serial numbers the node takes for itself. A CSG solid takes one for each part of its tree, whether or
    /// not any of its surface turns out to lie on that part.
    fn own_part_count(&self) -> u64 {
        let in_tree = self.csg.as_ref().map_or(0, |solid| solid.part_count);
        (self.parts.len() + in_tree) as u64
    }

    /// How many times the node is drawn in its parent, which is once unless it is repeated.
    fn copies(&self) -> u64 {
        self.repeat.map_or(1, |repeat| repeat.count)
    }

    /// How many serial numbers one copy takes, its children's included. A node that is repeated 0 times takes none.
    fn parts_per_copy(&self) -> u64 {
        self.totals.parts / self.copies().max(1)
    }

    /// The transform of each copy into the parent's space, at some moment.
    pub fn placements(&self, time: f64) -> impl Iterator<Item = DAffine3> {
        let first = match &self.motion {
            Some(motion) => self.transform * motion.at(time),
            None => self.transform,
        };
        // Each copy is one step on from the one before. Without a repetition, the sequence ends after the first.
        let next = |previous: &DAffine3| self.repeat.map(|repeat| repeat.step * *previous);
        std::iter::successors(Some(first), next).take(self.copies() as usize)
    }

    /// What a child is called in a path such as `arm/2/hand`: its name, or else its number among its siblings.
    /// A slash in a name would be taken for a separator, and so becomes an underscore.
    pub fn label(&self, child: usize) -> String {
        match &self.children[child].name {
            Some(name) => name.replace('/', "_"),
            None => child.to_string(),
        }
    }

    /// The serial numbers of the parts under each child, counted from the start of one copy of this node.
    fn serials_by_child(&self) -> Vec<Range<u64>> {
        let mut ranges = Vec::with_capacity(self.children.len());
        let mut start = self.own_part_count();
        for child in &self.children {
            let end = start + child.totals.parts;
            ranges.push(start..end);
            start = end;
        }
        ranges
    }

    /// The labels that lead down to the part with some serial number, and the node that has that part.
    pub fn path_to(&self, mut serial: u64) -> (Vec<String>, &Self) {
        let mut path = Vec::new();
        let mut node = self;
        loop {
            // All copies of a node are alike, so look in the first. `max` guards against a node with no parts.
            serial %= node.parts_per_copy().max(1);

            // Go down into the child that has the part. If none has, it is the node's own.
            let ranges = node.serials_by_child();
            let Some(child) = ranges.iter().position(|range| range.contains(&serial)) else {
                return (path, node);
            };
            path.push(node.label(child));
            serial -= ranges[child].start;
            node = &node.children[child];
        }
    }

    /// The serial numbers of all the parts under a path of labels, in every copy and in increasing order.
    #[cfg(feature = "window")]
    pub fn serials_under(&self, path: &[&str]) -> Vec<Range<u64>> {
        let shifted = |range: &Range<u64>, by: u64| range.start + by..range.end + by;

        // At the end of the path, all of this node's parts are meant.
        let Some((label, rest)) = path.split_first() else {
            let all = 0..self.totals.parts;
            return vec![all];
        };

        // Follow the first label into each child that has it, since several may have the same name. A child counts its
        // serial numbers from 0, so they are shifted to where its own start.
        let mut in_one_copy = Vec::new();
        for (index, serials) in self.serials_by_child().into_iter().enumerate() {
            if self.label(index) == *label {
                let in_child = self.children[index].serials_under(rest);
                in_one_copy.extend(in_child.iter().map(|range| shifted(range, serials.start)));
            }
        }

        // Repeat those ranges for each copy of this node.
        let mut in_all_copies = Vec::new();
        for copy in 0..self.copies() {
            let start = copy * self.parts_per_copy();
            in_all_copies.extend(in_one_copy.iter().map(|range| shifted(range, start)));
        }
        in_all_copies
    }
}
