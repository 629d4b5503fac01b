//! Bending a whole mesh: each vertex is [morphed](super::morph), and then [skinned](super::skin).
//!
//! The *rest* mesh is the one that the file gives. A *pose* says where the joints are and how much of each morph target
//! is mixed in. The posed mesh has the same vertices and faces as the rest mesh, in other places.

use super::faces::Faces;
use super::indexed::Mesh;
use super::jobs::in_jobs;
use super::morph::{MorphTarget, WeightedTarget, morph};
use super::skin::{Influence, linear_blend_skinning};
use super::vertex::Vertex;
use crate::math::Bounds;
use glam::{Affine3A, DAffine3, DVec3, Vec3};
use rayon::prelude::*;

/// How the vertices of one mesh follow a pose.
///
/// A file's vertex becomes several of the mesh's where normals or tangents had to be made. Those move as one, so the
/// influences and the targets are kept only once, by the file's vertices.
#[derive(Default)]
pub(crate) struct Deformer {
    /// For each of the mesh's vertices, the index of the file's vertex that it was made from.
    pub sources: Vec<u32>,
    /// For each of the file's vertices, a list of the one or more joints that move it. There are no lists if the mesh
    /// is not skinned.
    pub influences: Faces<Influence>,
    /// The other versions of the mesh that can be mixed in.
    pub targets: Vec<MorphTarget>,
    /// Whether each face keeps the normal of its own plane. If so, face i is a triangle of the vertices from 3i on.
    pub has_flat_faces: bool,
}

/// What a mesh is bent by at one moment.
#[derive(Default)]
pub(crate) struct Pose {
    /// For each joint, the transform that takes a point of the rest mesh along with it. There are none without a skin.
    pub joint_matrices: Vec<DAffine3>,
    /// The weight of each morph target.
    pub weights: Vec<f32>,
}

impl Deformer {
    /// How many joints a skin must have for it: one more than the highest that a vertex follows, or 0 if none does.
    pub fn joints_needed(&self) -> usize {
        self.influences.corners.iter().map(|influence| influence.joint as usize + 1).max().unwrap_or(0)
    }

    /// Whether a pose has joints, and the mesh follows them.
    fn is_skinned_in(&self, pose: &Pose) -> bool {
        !pose.joint_matrices.is_empty() && self.influences.len() > 0
    }

    /// The targets that count in a pose. Of the dozens that a face may have, most have a weight of 0 at any moment.
    fn targets_in(&self, pose: &Pose) -> Vec<WeightedTarget<'_>> {
        let all = self.targets.iter().zip(&pose.weights).map(|(target, &weight)| WeightedTarget { target, weight });
        all.filter(|target| target.weight != 0.0).collect()
    }

    /// Whether a pose can move any vertex.
    pub fn is_moved_by(&self, pose: &Pose) -> bool {
        self.is_skinned_in(pose) || !self.targets_in(pose).is_empty()
    }

    /// Puts the mesh `rest` in some pose, on all cores. `bounds` is the box round its positions as they are stored. The
    /// result goes into `posed`, which must be a copy of that mesh, in any pose.
    ///
    /// A position that overflows comes out infinite, and never as NaN, so that the new box shows it.
    pub fn deform(&self, rest: &Mesh, bounds: Bounds, pose: &Pose, posed: &mut Mesh) {
        debug_assert_eq!(self.sources.len(), rest.positions.len());
        debug_assert_eq!(posed.positions.len(), rest.positions.len());

        // Positions are measured from the mesh's origin, so the joint matrices must lead from the old origin to the
        // new. That is done in `f64`, after which `f32` is enough.
        let is_skinned = self.is_skinned_in(pose);
        let mut joint_matrices: Vec<Affine3A> = Vec::new();
        if is_skinned {
            let from_stored = DAffine3::from_translation(rest.origin);
            posed.origin = self.origin_in(pose, bounds.transformed(&from_stored));
            let to_stored = DAffine3::from_translation(-posed.origin);
            for &matrix in &pose.joint_matrices {
                joint_matrices.push((to_stored * matrix * from_stored).as_affine3a());
            }
        }

        // This moves one vertex. A direction that is squashed to nothing stays as it was at rest.
        let targets = self.targets_in(pose);
        let move_vertex = |index: usize, position: &mut Vec3, normal: &mut Vec3| {
            let source = self.sources[index] as usize;
            let at_rest = Vertex::of(rest, index);
            let mut vertex = morph(at_rest, source, &targets);
            if is_skinned {
                vertex = linear_blend_skinning(vertex, self.influences.get(source), &joint_matrices);
            }
            *position = if vertex.position.is_nan() { Vec3::INFINITY } else { vertex.position.into() };
            *normal = vertex.normal.normalize_or(at_rest.normal).into();
            vertex
        };

        // Move them all, and their tangents too if there are any. `in_jobs` shares a long loop among the threads.
        let vertices = in_jobs(&mut posed.positions).zip(&mut posed.normals).enumerate();
        if rest.tangents.is_empty() {
            vertices.for_each(|(index, (position, normal))| {
                move_vertex(index, position, normal);
            });
        } else {
            vertices.zip(&mut posed.tangents).for_each(|((index, (position, normal)), tangent)| {
                let vertex = move_vertex(index, position, normal);
                *tangent =
                    Vec3::from(vertex.tangent).normalize_or(rest.tangents[index].truncate()).extend(vertex.handedness);
            });
        }

        if self.has_flat_faces {
            flatten_normals(posed);
        }
    }

    /// An origin near enough to the skinned mesh for `f32` to keep its detail. It is judged by where one of the joints
    /// that are in use would take the box `at_rest`.
    fn origin_in(&self, pose: &Pose, at_rest: Bounds) -> DVec3 {
        let joint = self.influences.get(0)[0].joint;
        at_rest.transformed(&pose.joint_matrices[joint as usize]).local_origin()
    }
}

/// Gives the three vertices of each triangle the normal of its plane. Face i must have the vertices from 3i on. A
/// triangle with no area keeps the normals that it has.
fn flatten_normals(mesh: &mut Mesh) {
    let (triangles, _) = mesh.positions.as_chunks::<3>();
    let (normals, _) = mesh.normals.as_chunks_mut::<3>();
    in_jobs(triangles).zip(normals).for_each(|(corners, normals)| {
        let [a, b, c] = corners.map(|corner| corner.as_dvec3());
        if let Some(normal) = (b - a).cross(c - a).try_normalize() {
            *normals = [normal.as_vec3(); 3];
        }
    });
}
