//! How the meshes of one node bend over time, by a skin and by morph targets.
//!
//! At each moment this gives *posed* shapes, which are ordinary meshes to all that comes after. So the engines, the
//! shadows, picking and export need know nothing of joints.

use super::shape::Shape;
use super::skeleton::Skin;
use super::track::Track;
use crate::error::{Result, ensure};
use crate::limits;
use crate::mesh::deform::{Deformer, Pose};
use rayon::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

/// So many of a mesh's latest poses are kept. The window still shows one while it draws a second and poses a third.
const MAX_RECENT_POSES: usize = 3;

/// A mesh that can be bent.
pub(crate) struct Deformable {
    /// The mesh as its file gives it.
    pub rest: Arc<Shape>,
    /// Which joints and targets move each of its vertices.
    pub deformer: Arc<Deformer>,
    /// The latest posed shapes, with the oldest first. Once nothing else holds one, its memory serves for the next.
    recent_poses: Mutex<Vec<Arc<Shape>>>,
}

impl Deformable {
    /// A mesh that has not been posed yet.
    pub fn new(rest: Arc<Shape>, deformer: Arc<Deformer>) -> Self {
        Self { rest, deformer, recent_poses: Mutex::default() }
    }

    /// The mesh in some pose. It is an error if that takes a vertex farther than can be drawn.
    fn posed(&self, pose: &Pose) -> Result<Arc<Shape>> {
        let Self { rest, deformer, .. } = self;
        if !deformer.is_moved_by(pose) {
            return Ok(rest.clone());
        }

        let spare = self.take_spare();
        let shape = Shape::posed(rest, spare, |mesh| deformer.deform(&rest.mesh, rest.bounds, pose, mesh));
        let farthest = shape.bounds.min.abs().max(shape.bounds.max.abs()).max_element();
        ensure!(
            farthest <= limits::MAX_COORDINATE,
            "a skin or a morph target takes a vertex farther than {:e} from the origin",
            limits::MAX_COORDINATE
        );
        self.remember(shape.clone());
        Ok(shape)
    }

    /// Takes a recent pose that nothing else holds, if there is one.
    fn take_spare(&self) -> Option<Shape> {
        let mut recent = self.recent_poses.lock().unwrap_or_else(PoisonError::into_inner);
        let index = recent.iter().position(|shape| Arc::strong_count(shape) == 1)?;
        Arc::into_inner(recent.remove(index))
    }

    /// Adds a shape to the recent poses, and forgets the oldest if they are then too many.
    fn remember(&self, shape: Arc<Shape>) {
        let mut recent = self.recent_poses.lock().unwrap_or_else(PoisonError::into_inner);
        recent.push(shape);
        if recent.len() > MAX_RECENT_POSES {
            recent.remove(0);
        }
    }
}

/// The meshes of a node, and what bends them.
pub(crate) struct Deformation {
    /// The mesh of each of the node's parts, in their order.
    pub meshes: Vec<Deformable>,
    /// The joints that they follow, if they follow any.
    pub skin: Option<Skin>,
    /// The weight of each morph target over time, in the first component of a track.
    pub weights: Vec<Track>,
}

impl Deformation {
    /// Each of the meshes as it is after `time` seconds.
    pub fn shapes_at(&self, time: f64) -> Result<Vec<Arc<Shape>>> {
        let pose = Pose {
            joint_matrices: self.skin.as_ref().map(|skin| skin.joint_matrices(time)).unwrap_or_default(),
            weights: self.weights.iter().map(|track| track.at(time).x as f32).collect(),
        };
        // The errors are looked at in order, so that the same one is reported on any number of threads.
        let shapes: Vec<_> = self.meshes.par_iter().map(|mesh| mesh.posed(&pose)).collect();
        shapes.into_iter().collect()
    }

    /// The seconds until the joints and the weights come to rest. It is 0 if the pose never changes.
    pub fn duration(&self) -> f64 {
        let of_joints = self.skin.as_ref().map_or(0.0, |skin| skin.skeleton.duration());
        self.weights.iter().map(Track::end).fold(of_joints, f64::max)
    }

    /// The number of vertices in all its meshes.
    pub fn vertex_count(&self) -> u64 {
        self.meshes.iter().map(|mesh| mesh.rest.mesh.positions.len() as u64).sum()
    }
}
