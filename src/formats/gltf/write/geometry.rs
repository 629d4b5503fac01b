//! The vertices and the indices of one mesh.
//!
//! A *primitive* of glTF has only triangles, only lines or only points. So a mesh of ours gives up to three, which
//! share their *attributes*: the arrays that have a position, a normal and so on for each vertex.

use super::accessor::{write_attribute, write_indices, write_positions};
use super::document::Document;
use super::texture::{UvSet, is_writable};
use crate::error::Result;
use crate::formats::gltf::codes::{LINES, POINTS, TRIANGLES};
use crate::memory;
use crate::mesh::tangents::{mikktspace, set_corner_tangents, usable_tangent};
use crate::mesh::{Faces, Mesh};
use crate::scene::Material;
use glam::{DAffine3, DMat3, Vec2, Vec3, Vec4};
use serde_json::{Value, json};
use std::borrow::Cow;

/// About how many bytes it takes for each vertex, at the most, to copy a mesh and to convert its attributes.
const BYTES_PER_VERTEX: u64 = 192;

/// The attributes that a material cannot be drawn without. A mesh that lacks them gets them made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Needs {
    /// The last set of texture coordinates that some map lies by. A mesh cannot have the second without the first.
    last_uv_set: Option<UvSet>,
    /// The set of texture coordinates that the tangents follow, if there is a normal map.
    tangents_by: Option<UvSet>,
}

impl Needs {
    /// What the written maps of a material need.
    pub fn of(material: &Material) -> Self {
        let written = material.textures().filter(|(key, texture)| *key != "bump_map" && is_writable(texture));
        let normal_maps = [&material.normal_map, &material.clearcoat_normal_map];
        Self {
            last_uv_set: written.map(|(_key, texture)| UvSet::of(texture)).max(),
            tangents_by: normal_maps.into_iter().flatten().find(|map| is_writable(map)).map(UvSet::of),
        }
    }
}

/// A primitive that has no material yet.
pub(super) struct Primitive {
    /// Its attributes, its indices and its mode.
    pub object: Value,
    /// Whether it has normals. Lines and points that have none are not lit.
    pub has_normals: bool,
}

/// Stores a mesh, and returns its primitives. `baked` is a transform that is applied to its vertices first.
pub(super) fn write_geometry(
    document: &mut Document,
    mesh: &Mesh,
    baked: Option<DMat3>,
    needs: Needs,
) -> Result<Vec<Primitive>> {
    // glTF has no empty arrays.
    if mesh.faces.len() == 0 && mesh.lines.is_empty() && mesh.points.is_empty() {
        return Ok(Vec::new());
    }
    let vertex_count = mesh.positions.len() as u64;
    memory::check(vertex_count * BYTES_PER_VERTEX, format_args!("{vertex_count} vertices"))?;

    let mut triangles = triangle_indices(mesh, baked);
    let mut mesh = match baked {
        Some(linear) => Cow::Owned(mesh.transformed(&DAffine3::from_mat3(linear))),
        None => Cow::Borrowed(mesh),
    };
    if let Some(set) = needs.tangents_by
        && mesh.tangents.is_empty()
    {
        mesh = Cow::Owned(with_tangents(&mesh, &triangles, set));
        triangles = mesh.faces.corners.clone();
    }

    let unlit_attributes = write_unlit_attributes(document, &mesh, needs)?;
    let mut primitives = Vec::new();
    for (mode, indices) in [(TRIANGLES, &triangles[..]), (LINES, mesh.lines.as_flattened()), (POINTS, &mesh.points)] {
        if indices.is_empty() {
            continue;
        }

        // A normal of zero marks a line or a point that is not lit. glTF says that by leaving out the normals.
        let has_normal = |&vertex: &u32| mesh.normals[vertex as usize] != Vec3::ZERO;
        let has_normals = !mesh.normals.is_empty() && (mode == TRIANGLES || indices.iter().all(has_normal));
        let mut attributes = unlit_attributes.clone();
        if has_normals {
            add_normals_and_tangents(document, &mesh, &mut attributes)?;
        }

        let object = json!({ "attributes": attributes, "indices": write_indices(document, indices)?, "mode": mode });
        primitives.push(Primitive { object, has_normals });
    }
    Ok(primitives)
}

/// The corners of the triangles that a mesh's polygons are cut into, three by three.
///
/// They are cut before any transform is baked, as they are for drawing, since a polygon that is not flat changes its
/// shape with the cut. A mirror would make them run clockwise, so under one they are reversed.
fn triangle_indices(mesh: &Mesh, baked: Option<DMat3>) -> Vec<u32> {
    let is_mirrored = baked.is_some_and(|linear| linear.determinant() < 0.0);
    let mut indices = Vec::new();
    mesh.for_each_triangle(|triangle| {
        let [a, b, c] = triangle.corners;
        indices.extend(if is_mirrored { [a, c, b] } else { [a, b, c] });
    });
    indices
}

/// A copy of a mesh that has tangents for one of its sets of coordinates. Its faces are the `triangles`, three by
/// three.
///
/// They are MikkTSpace's, which may need more vertices than the mesh has. Lines and points refer to the vertices as
/// they are, so a mesh that has any gets no new ones: each vertex takes the tangent of one of its corners.
fn with_tangents(mesh: &Mesh, triangles: &[u32], set: UvSet) -> Mesh {
    let mut copy = Mesh { faces: Faces::default(), ..mesh.clone() };
    for triangle in triangles.chunks(3) {
        copy.faces.push(triangle.iter().copied());
    }

    // If the tangents cannot be made, they stay zero, and get some direction as they are written.
    copy.tangents = vec![Vec4::ZERO; mesh.positions.len()];
    let Some(corner_tangents) = mikktspace(&copy, &coordinates(mesh, set)) else { return copy };
    if mesh.lines.is_empty() && mesh.points.is_empty() {
        set_corner_tangents(&mut copy, &corner_tangents);
    } else {
        for (&vertex, tangent) in triangles.iter().zip(corner_tangents) {
            copy.tangents[vertex as usize] = tangent;
        }
    }
    copy
}

/// Stores the attributes that even an unlit primitive has: positions, texture coordinates and colours. Returns the
/// index of each one's accessor, under its name.
fn write_unlit_attributes(document: &mut Document, mesh: &Mesh, needs: Needs) -> Result<Value> {
    let mut attributes = json!({ "POSITION": write_positions(document, &mesh.positions)? });

    // Our v runs up the picture, and glTF's runs down.
    let has_second_set = !mesh.second_uvs.is_empty() || needs.last_uv_set == Some(UvSet::Second);
    let has_first_set = !mesh.uvs.is_empty() || needs.last_uv_set.is_some() || has_second_set;
    for (set, is_written) in [(UvSet::First, has_first_set), (UvSet::Second, has_second_set)] {
        if is_written {
            let uvs = coordinates(mesh, set);
            let accessor = write_attribute(document, uvs.iter().map(|uv| [uv.x, 1.0 - uv.y]))?;
            attributes[format!("TEXCOORD_{}", set as u32)] = json!(accessor);
        }
    }

    // Colours are linear in both, but glTF's cannot pass 1.
    if !mesh.colors.is_empty() {
        if mesh.colors.iter().any(|color| color.max_element() > 1.0) {
            document.note_loss("colours of vertices that are brighter than white are dimmed to it");
        }
        let colors = mesh.colors.iter().map(|color| color.clamp(Vec4::ZERO, Vec4::ONE).to_array());
        attributes["COLOR_0"] = json!(write_attribute(document, colors)?);
    }
    Ok(attributes)
}

/// Stores a mesh's normals, and its tangents if it has any, and adds them to `attributes`.
fn add_normals_and_tangents(document: &mut Document, mesh: &Mesh, attributes: &mut Value) -> Result<()> {
    // Every normal must be of unit length. One that is zero is of an unlit line or of a face with no area, and so its
    // direction never shows.
    let normals: Vec<Vec3> = mesh.normals.iter().map(|normal| normal.normalize_or(Vec3::Y)).collect();
    attributes["NORMAL"] = json!(write_attribute(document, normals.iter().map(Vec3::to_array))?);

    // A tangent must also be perpendicular to its normal.
    if !mesh.tangents.is_empty() {
        let in_surface = |(tangent, &normal): (&Vec4, &Vec3)| {
            usable_tangent(tangent.truncate().reject_from_normalized(normal).extend(tangent.w), normal)
        };
        let of_unit_length = mesh.tangents.iter().zip(&normals).map(in_surface);
        attributes["TANGENT"] = json!(write_attribute(document, of_unit_length.map(|tangent| tangent.to_array()))?);
    }
    Ok(())
}

/// One of a mesh's sets of texture coordinates. The first stands in for a missing second, and (0, 0) for a missing
/// first.
fn coordinates(mesh: &Mesh, set: UvSet) -> Cow<'_, [Vec2]> {
    if set == UvSet::Second && !mesh.second_uvs.is_empty() {
        Cow::Borrowed(&mesh.second_uvs)
    } else if !mesh.uvs.is_empty() {
        Cow::Borrowed(&mesh.uvs)
    } else {
        Cow::Owned(vec![Vec2::ZERO; mesh.positions.len()])
    }
}
