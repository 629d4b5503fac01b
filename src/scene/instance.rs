//! One part of the scene graph (a mesh with its material), in one of the places where it is drawn.

use super::csg_solid::CsgSolid;
use glam::DAffine3;
use std::sync::Arc;

/// What an instance is there for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// It is an ordinary mesh of one of the scene's objects.
    Object,
    /// It is some of the surface of a [`CsgInstance`], which the tracer takes in its place.
    CsgSurface,
    /// It closes a solid where the section, a plane that cuts the scene open, passes through that.
    Cap,
    /// It is the grid that is laid under the scene.
    Ground,
}

/// A shape with a material, at a place in the world.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    /// The transform of the mesh's positions as they are stored, that is, as measured from the mesh's origin. For a
    /// mesh that is shared among [sizes](super::size), it starts with the scale.
    pub world_from_model: DAffine3,
    /// An index into the flat scene's shapes.
    pub shape: u32,
    /// An index into the flat scene's materials.
    pub material: u32,
    /// The serial number of the part, from which [`Node::path_to`](super::Node::path_to) finds its node.
    pub serial: u32,
    /// Whether it belongs to an object, or was added for some other purpose.
    pub role: Role,
}

/// A solid that is made by CSG, at a place in the world.
pub(crate) struct CsgInstance {
    /// The tree of set operations, which all copies of the solid share.
    pub solid: Arc<CsgSolid>,
    /// The transform from the space of the tree's root.
    pub world_from_solid: DAffine3,
    /// An instance for each part of the tree's leaves, from left to right.
    pub leaves: Vec<Instance>,
}
