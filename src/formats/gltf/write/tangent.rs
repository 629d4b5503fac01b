//! The tangents of a mesh that is written.
//!
//! A *tangent* is the direction on the surface in which u grows. Its fourth number, w, is 1 or −1, so that
//! w · (normal × tangent) is the *bitangent*, in which v grows. A normal map is measured along those two and the
//! normal. glTF's second coordinate runs the other way from our v, but its bitangent points up the picture as ours
//! does, so a tangent is the same in both.

use crate::mesh::Mesh;
use glam::{DMat3, DVec3, Vec2, Vec3, Vec4};

/// Tangents for a mesh that has none, from the texture coordinates `uvs` of its vertices. They are not yet of unit
/// length, nor perpendicular to the normals: see [`unit_tangent`].
///
/// On a triangle, the position p is a linear function of (u, v). So its two sides from one corner are
///
/// ```text
/// e₁ = Δu₁ ∂p/∂u + Δv₁ ∂p/∂v                     ∂p/∂u = (Δv₂ e₁ − Δv₁ e₂) / d
///                                which gives                                       with d = Δu₁ Δv₂ − Δu₂ Δv₁.
/// e₂ = Δu₂ ∂p/∂u + Δv₂ ∂p/∂v                     ∂p/∂v = (Δu₁ e₂ − Δu₂ e₁) / d
/// ```
///
/// A vertex gets the sum over its triangles. Only the sign of d is used, which weights each triangle by its area in
/// the picture, and divides by nothing.
pub(super) fn tangents_from_uvs(mesh: &Mesh, uvs: &[Vec2]) -> Vec<Vec4> {
    let mut along_u = vec![DVec3::ZERO; uvs.len()];
    let mut along_v = vec![DVec3::ZERO; uvs.len()];
    mesh.for_each_triangle(|triangle| {
        let [p0, p1, p2] = triangle.corners.map(|vertex| mesh.position(vertex));
        let [uv0, uv1, uv2] = triangle.corners.map(|vertex| uvs[vertex as usize].as_dvec2());
        let side_1 = p1 - p0;
        let side_2 = p2 - p0;
        let step_1 = uv1 - uv0;
        let step_2 = uv2 - uv0;
        let sign = step_1.perp_dot(step_2).signum();
        for vertex in triangle.corners {
            along_u[vertex as usize] += sign * (step_2.y * side_1 - step_1.y * side_2);
            along_v[vertex as usize] += sign * (step_1.x * side_2 - step_2.x * side_1);
        }
    });

    // Where the picture is mirrored, v grows against normal × tangent.
    let mut tangents = Vec::with_capacity(uvs.len());
    for (vertex, normal) in mesh.normals.iter().enumerate() {
        let tangent = along_u[vertex].normalize_or_zero();
        let is_mirrored = normal.as_dvec3().cross(tangent).dot(along_v[vertex]) < 0.0;
        tangents.push(tangent.as_vec3().extend(if is_mirrored { -1.0 } else { 1.0 }));
    }
    tangents
}

/// A tangent after a linear transform. It lies in the surface, and so goes as a difference of positions does. A mirror
/// reverses cross products, which w makes up for.
pub(super) fn transformed_tangent(tangent: Vec4, linear: &DMat3) -> Vec4 {
    let direction = (*linear * tangent.truncate().as_dvec3()).normalize_or_zero();
    let w = if linear.determinant() < 0.0 { -tangent.w } else { tangent.w };
    direction.as_vec3().extend(w)
}

/// A tangent as glTF wants it: of unit length, and perpendicular to the unit `normal`. Where the texture coordinates
/// gave it no direction, any will do.
pub(super) fn unit_tangent(tangent: Vec4, normal: Vec3) -> Vec4 {
    let in_surface = tangent.truncate().reject_from_normalized(normal);
    let direction = in_surface.normalize_or(normal.any_orthonormal_vector());
    direction.extend(if tangent.w < 0.0 { -1.0 } else { 1.0 })
}
