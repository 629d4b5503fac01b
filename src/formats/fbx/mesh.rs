//! Polygons and lines. `ufbx` gives each attribute as a list of values, with an index into it for every corner.

use super::convert::{vec3, vec4};
use super::material::uv_set_of;
use crate::error::Result;
use crate::formats::corner_colors::CornerColors;
use crate::formats::model::RawModel;
use crate::formats::values::{ChannelRange, check_index, check_position, decode_srgb, scale_colors, usable_uv};
use crate::mesh::{Corner, FaceStyle, MeshBuilder, NONE};
use crate::scene::Material;
use glam::Vec4;
use std::sync::Arc;

/// One set of texture coordinates that has been added to a builder's list.
#[derive(Clone, Copy)]
struct UvSet<'a> {
    name: &'a str,
    /// The index into its values for each corner.
    indices: &'a [u32],
    /// Where those start in the builder's list.
    start: u32,
}

/// Reads a mesh with the materials that a node gives it. `materials` has all of the scene's.
pub(super) fn read_polygons(
    mesh: &ufbx::Mesh,
    node: &ufbx::Node,
    materials: &[Arc<Material>],
    corner_colors: &mut CornerColors,
) -> Result<RawModel> {
    let mut builder = MeshBuilder {
        positions: mesh.vertices.iter().map(|&position| check_position(vec3(position))).collect::<Result<_>>()?,
        normals: mesh.vertex_normal.values.iter().map(|&normal| vec3(normal).as_vec3()).collect(),
        ..MeshBuilder::default()
    };
    let mut colors: Vec<Vec4> = mesh.vertex_color.values.iter().map(|&color| vec4(color).as_vec4()).collect();
    scale_colors(&mut colors, ChannelRange::of_reals);
    decode_srgb(&mut colors);

    // A corner has room for one pair of texture coordinates. It gets those that its material asks for.
    let uv_sets = add_uv_sets(mesh, &mut builder);
    let wanted_set = |material| uv_sets.iter().find(|set| Some(set.name) == uv_set_of(material));
    let set_of_material: Vec<Option<&UvSet>> = (&node.materials).into_iter().map(wanted_set).collect();

    let mut corners = Vec::new();
    for (index, face) in mesh.faces.iter().enumerate() {
        let material = mesh.face_material.get(index).copied().unwrap_or(0);
        let uv_set = set_of_material.get(material as usize).copied().flatten().or(uv_sets.first());

        corners.clear();
        for corner in (face.index_begin as usize..).take(face.num_indices as usize) {
            let index_in = |indices: &[u32]| indices.get(corner).copied().unwrap_or(NONE);
            let position = check_index(index_in(&mesh.vertex_indices).into(), mesh.vertices.len())?;
            let color = colors.get(index_in(&mesh.vertex_color.indices) as usize).copied();
            corners.push(Corner {
                position: corner_colors.position_with(color, position, &mut builder),
                uv: uv_set.map_or(NONE, |set| set.start.saturating_add(index_in(set.indices))),
                normal: index_in(&mesh.vertex_normal.indices),
            });
        }
        builder.push_element(&corners, FaceStyle { material, ..FaceStyle::default() });
    }
    builder.points_if_bare();

    let ours = |material: &ufbx::Material| Some(materials[material.element.typed_id as usize].clone());
    Ok(RawModel { builder, materials: (&node.materials).into_iter().map(ours).collect(), ..RawModel::default() })
}

/// Adds all of a mesh's sets of texture coordinates to a builder's list, one after another.
fn add_uv_sets<'a>(mesh: &'a ufbx::Mesh, builder: &mut MeshBuilder) -> Vec<UvSet<'a>> {
    let mut sets = Vec::new();
    for set in &mesh.uv_sets {
        sets.push(UvSet { name: &set.name, indices: &set.vertex_uv.indices, start: builder.uvs.len() as u32 });
        builder.uvs.extend(set.vertex_uv.values.iter().map(|uv| usable_uv(uv.x, uv.y)));
    }
    sets
}

/// Reads a curve that is made of straight lines.
pub(super) fn read_lines(curve: &ufbx::LineCurve) -> Result<RawModel> {
    let positions = curve.control_points.iter().map(|&position| check_position(vec3(position)));
    let mut builder = MeshBuilder { positions: positions.collect::<Result<_>>()?, ..MeshBuilder::default() };
    let corner = |index: u32| check_index(index.into(), curve.control_points.len()).map(Corner::shared);

    for strip in &curve.segments {
        let range = strip.index_begin as usize..strip.index_begin as usize + strip.num_indices as usize;
        for &[start, end] in curve.point_indices.get(range).unwrap_or_default().array_windows() {
            builder.push_element(&[corner(start)?, corner(end)?], FaceStyle::default());
        }
    }
    Ok(RawModel::without_materials(builder))
}
