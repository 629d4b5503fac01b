//! What a mesh knows of a point, and barycentric interpolation of that.

use crate::mesh::Mesh;
use glam::{DVec2, DVec3};

/// The attributes of a vertex, or of a point between vertices. They are in the model's space.
#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub position: DVec3,
    /// The normal to shade with. It points outwards, and may have any length.
    pub normal: DVec3,
    /// The texture coordinates.
    pub uv: DVec2,
    /// The linear colour, which multiplies the material's.
    pub color: DVec3,
}

impl Vertex {
    /// The vertex of a mesh with some index. If the mesh has no colours it is white, and if it has no texture
    /// coordinates they are (0, 0). Alpha is dropped.
    pub fn of(mesh: &Mesh, index: u32) -> Self {
        let index = index as usize;
        Self {
            position: mesh.positions[index].as_dvec3(),
            normal: mesh.normals[index].as_dvec3(),
            uv: mesh.uvs.get(index).map_or(DVec2::ZERO, |uv| uv.as_dvec2()),
            color: mesh.colors.get(index).map_or(DVec3::ONE, |color| color.truncate().as_dvec3()),
        }
    }

    /// The sum of a triangle's corners, each times its barycentric coordinate.
    pub fn interpolate(corners: &[Self; 3], barycentric: DVec3) -> Self {
        let mut sum = Self::default();
        for (corner, weight) in corners.iter().zip(barycentric.to_array()) {
            sum.position += weight * corner.position;
            sum.normal += weight * corner.normal;
            sum.uv += weight * corner.uv;
            sum.color += weight * corner.color;
        }
        sum
    }
}
