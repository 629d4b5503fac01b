//! The limits on the work of posing a model. A small file can ask for a great deal, since many nodes can share one mesh
//! or one skin.

use crate::error::{Result, ensure};
use crate::scene::deformation::Deformation;
use crate::scene::totals::check_triangles;

/// The most joints and morph targets in a scene, counted once for each node that uses them.
const MAX_JOINTS_AND_TARGETS: u64 = 1_000_000;
/// The most terms in all the sums that pose a scene once. A billion take a few seconds.
const MAX_POSING_TERMS: u64 = 1_000_000_000;

/// What it takes to pose the nodes of a scene that have been built so far. Nodes can share a mesh at rest, but each
/// that bends it needs a copy of its own.
#[derive(Default)]
pub(super) struct PosingCost {
    /// The triangles of the copies, or as many as would take the memory that their vertices do.
    triangles: u64,
    /// The joints, with the nodes above them, and the morph targets.
    joints_and_targets: u64,
    /// The terms of the sums: one for each joint and each target at each vertex.
    terms: u64,
}

impl PosingCost {
    /// Counts one more node's deformation, and refuses it if that passes a limit.
    pub fn add(&mut self, deformation: &Deformation) -> Result<()> {
        let links = deformation.skin.as_ref().map_or(0, |skin| skin.skeleton.links.len().max(skin.joints.len()));
        self.joints_and_targets += (links + deformation.weights.len()) as u64;

        for deformable in &deformation.meshes {
            let mesh = &deformable.rest.mesh;
            let vertices = mesh.positions.len() as u64;
            self.triangles += mesh.faces.triangle_count().max(vertices / 3);

            // The influences are kept by the file's vertices, so take their mean number. Each mesh also makes its own
            // copy of the joints' matrices.
            let influences = &deformable.deformer.influences;
            let joints_per_vertex = influences.corners.len().div_ceil(influences.len().max(1));
            self.terms += vertices * (joints_per_vertex + deformable.deformer.targets.len()) as u64 + links as u64;
        }

        ensure!(
            self.joints_and_targets <= MAX_JOINTS_AND_TARGETS,
            "the nodes have more joints and morph targets than the limit of {MAX_JOINTS_AND_TARGETS}"
        );
        ensure!(
            self.terms <= MAX_POSING_TERMS,
            "posing the meshes takes more steps than the limit of {MAX_POSING_TERMS}"
        );
        check_triangles(self.triangles)
    }
}
