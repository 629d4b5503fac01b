//! The attributes of a vertex that change when its mesh is bent.

use super::indexed::Mesh;
use glam::{Vec3A, Vec4};

/// A vertex's place, and the frame of the surface there. While it is being moved, its directions may have any length.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vertex {
    /// The position, relative to the mesh's origin.
    pub position: Vec3A,
    /// The direction that is perpendicular to the surface.
    pub normal: Vec3A,
    /// The direction in which the texture coordinate u grows. It is zero if the mesh has no tangents.
    pub tangent: Vec3A,
    /// The w of the [tangent](Mesh::tangents): 1, or −1 where the texture is mirrored.
    pub handedness: f32,
}

impl Vertex {
    /// The vertex of a mesh that has this index.
    #[inline]
    pub fn of(mesh: &Mesh, index: usize) -> Self {
        let tangent = mesh.tangents.get(index).copied().unwrap_or(Vec4::W);
        Self {
            position: mesh.positions[index].into(),
            normal: mesh.normals[index].into(),
            tangent: Vec3A::from_vec4(tangent),
            handedness: tangent.w,
        }
    }
}
