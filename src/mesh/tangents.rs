//! Tangents for normal maps.
//!
//! A normal map gives each normal in a frame that lies on the surface:
//!
//! ```text
//!   green: the bitangent, w · (normal × tangent), along which v grows
//!     ↑
//!     ⊙ ⟶ red: the tangent, along which u grows
//!   blue: the normal
//! ```
//!
//! A map is right only in the very frames that it was baked in. So nearly all programs make those in one way, which is
//! called MikkTSpace, and glTF asks for it where a file has no tangents.

use super::indexed::Mesh;
use glam::{Vec2, Vec3, Vec4};
use meshoptimizer_rs::{Limits, Positions, TANGENT_COMPATIBLE, Workspace, generate_tangents};
use std::collections::HashMap;

/// The work of finding a vertex's tangents grows as the square of the number of faces round it. It is given up after
/// this many steps for each corner of the mesh, which only a mesh that is mostly one huge fan comes near.
const MAX_STEPS_PER_CORNER: u64 = 1024;

/// MikkTSpace: a tangent for each corner of a mesh of triangles, by the texture coordinates `uvs` of its vertices.
/// Returns `None` if that would take too long, or more memory than there is.
///
/// Over one triangle, the position p is linear in (u, v). Its sides e₁ and e₂ span (Δu₁, Δv₁) and (Δu₂, Δv₂), and so
///
/// ```text
/// ∂p/∂u = (Δv₂ e₁ − Δv₁ e₂) / (Δu₁ Δv₂ − Δu₂ Δv₁).
/// ```
///
/// The sign of the divisor says whether the texture is mirrored there, and becomes w. A corner's tangent is the mean of
/// these directions round its vertex, each made perpendicular to the normal and weighted by its triangle's angle. Only
/// triangles that are joined to the corner's own, and have the same sign, take part.
///
/// The method is Morten Mikkelsen's. To agree with other programs to the last detail, we leave it to a library.
pub(crate) fn mikktspace(mesh: &Mesh, uvs: &[Vec2]) -> Option<Vec<Vec4>> {
    let corners = &mesh.faces.corners;
    debug_assert_eq!(corners.len(), 3 * mesh.faces.len());

    // The library takes plain arrays.
    let positions: Vec<[f32; 3]> = mesh.positions.iter().map(Vec3::to_array).collect();
    let normals: Vec<[f32; 3]> = mesh.normals.iter().map(Vec3::to_array).collect();
    let uvs: Vec<[f32; 2]> = uvs.iter().map(Vec2::to_array).collect();

    let limits = Limits { max_bytes: usize::MAX, max_work: MAX_STEPS_PER_CORNER * corners.len() as u64 };
    let tangents = generate_tangents(
        Some(corners),
        corners.len(),
        Positions::from_packed(&positions),
        &normals,
        &uvs,
        TANGENT_COMPATIBLE,
        &mut Workspace::new(limits),
    );
    let with_vertices = tangents.ok()?.into_iter().zip(corners);
    Some(
        with_vertices.map(|(tangent, &vertex)| usable_tangent(tangent.into(), mesh.normals[vertex as usize])).collect(),
    )
}

/// A tangent as a mesh holds it: of unit length, with a w of 1 or −1. One that has no direction gets any that is
/// perpendicular to the `normal`.
pub(crate) fn usable_tangent(tangent: Vec4, normal: Vec3) -> Vec4 {
    // The vertices of lines and points may have no normal either.
    let any_direction = || normal.normalize_or(Vec3::Z).any_orthonormal_vector();
    let direction = tangent.truncate().try_normalize().unwrap_or_else(any_direction);
    direction.extend(if tangent.w < 0.0 { -1.0 } else { 1.0 })
}

/// Gives a mesh of faces a tangent at each corner. A vertex whose corners differ, as along the line where a texture is
/// mirrored, becomes several. Returns the old vertex that each new one is a copy of.
pub(crate) fn set_corner_tangents(mesh: &mut Mesh, corner_tangents: &[Vec4]) -> Vec<u32> {
    // A new vertex is known by its old one and by its tangent. Floats have no hash, but their bits do.
    let mut new_vertices: HashMap<(u32, [u32; 4]), u32> = HashMap::with_capacity(mesh.positions.len());
    let mut originals = Vec::new();
    let mut tangents = Vec::new();
    for (vertex, &tangent) in mesh.faces.corners.iter_mut().zip(corner_tangents) {
        let original = *vertex;
        *vertex = *new_vertices.entry((original, tangent.to_array().map(f32::to_bits))).or_insert_with(|| {
            originals.push(original);
            tangents.push(tangent);
            originals.len() as u32 - 1
        });
    }

    mesh.copy_vertices(&originals);
    mesh.tangents = tangents;
    originals
}
