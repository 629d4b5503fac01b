//! Skeletons, and the skins that bind meshes to them.
//!
//! A *joint* is a node of a model that some of a mesh's vertices follow. To know where it is takes all the nodes above
//! it, but the scene graph leads only downwards. So a skeleton keeps its own copy of those nodes' transforms, as a list
//! of *links*. The *model's space* is that of the model's root.

use super::animation::Motion;
use glam::DAffine3;
use std::sync::Arc;

/// The transform of one of a model's nodes.
#[derive(Clone)]
pub(crate) struct Link {
    /// The index of the link that it hangs on, which comes before it. One with none hangs on the model's root.
    pub parent: Option<usize>,
    /// The transform into the parent's space, unless there is a `motion`.
    pub transform: DAffine3,
    /// The transform into the parent's space over time, if it is animated.
    pub motion: Option<Arc<Motion>>,
}

/// Some of a model's nodes, with all that are above them.
#[derive(Clone, Default)]
pub(crate) struct Skeleton {
    /// Each link comes after its parent.
    pub links: Vec<Link>,
}

impl Skeleton {
    /// Forward kinematics: the transform from each link's space to the model's, after `time` seconds. It is the link's
    /// own transform, followed by that of each link above it.
    pub fn forward_kinematics(&self, time: f64) -> Vec<DAffine3> {
        let mut model_from_links: Vec<DAffine3> = Vec::with_capacity(self.links.len());
        for link in &self.links {
            let parent_from_link = link.motion.as_ref().map_or(link.transform, |motion| motion.at(time));
            let model_from_parent = link.parent.map_or(DAffine3::IDENTITY, |parent| model_from_links[parent]);
            model_from_links.push(model_from_parent * parent_from_link);
        }
        model_from_links
    }

    /// The seconds until the last of its links comes to rest.
    pub fn duration(&self) -> f64 {
        let motions = self.links.iter().filter_map(|link| link.motion.as_ref());
        motions.map(|motion| motion.duration()).fold(0.0, f64::max)
    }
}

/// A link that vertices follow.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    /// Its index among the skeleton's links.
    pub link: usize,
    /// The *inverse bind matrix*, which takes the mesh at rest into the joint's space. It undoes the place that the
    /// joint had when the mesh was bound to it.
    pub joint_from_mesh: DAffine3,
}

/// The joints that bend the meshes of one node.
pub(crate) struct Skin {
    /// The links of the joints, and of the holder.
    pub skeleton: Skeleton,
    /// The joints, in the order in which the meshes' vertices number them.
    pub joints: Vec<Joint>,
    /// The link of the node that holds the meshes. There is none if that node's space is the model's.
    pub holder: Option<usize>,
}

impl Skin {
    /// The matrix of each joint after `time` seconds. It takes a point of the mesh at rest along with the joint:
    ///
    /// ```text
    /// holder_from_model · model_from_joint(time) · joint_from_mesh
    /// ```
    ///
    /// Only the joints say where a skinned mesh is. But it is drawn with the transform of the node that holds it, like
    /// any other mesh, so the first factor undoes that beforehand.
    pub fn joint_matrices(&self, time: f64) -> Vec<DAffine3> {
        let model_from_links = self.skeleton.forward_kinematics(time);

        // A holder that is scaled to nothing cannot be undone, and flattens its meshes whatever the joints do.
        let inverse = self.holder.map_or(DAffine3::IDENTITY, |holder| model_from_links[holder].inverse());
        let holder_from_model = if inverse.is_finite() { inverse } else { DAffine3::IDENTITY };

        let matrix_of = |joint: &Joint| holder_from_model * model_from_links[joint.link] * joint.joint_from_mesh;
        self.joints.iter().map(matrix_of).collect()
    }
}
