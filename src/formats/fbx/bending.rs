//! Skins and blend shapes.
//!
//! A skin has a *cluster* for each joint. A *blend shape* is what we call a morph target. A *channel* has one weight,
//! and one or more shapes: as the weight grows it passes through each of them, which are called its *in-betweens*.

use super::convert::{affine, vec3};
use crate::error::Result;
use crate::formats::hierarchy::ImportedSkin;
use crate::formats::skinning::{Bending, Weights};
use crate::math::polygon::newell_normal;
use crate::mesh::Faces;
use crate::mesh::morph::MorphTarget;
use crate::mesh::skin::Influence;
use glam::{DAffine3, DVec3};

/// The channels of a mesh. Their shapes, in this order, are its morph targets.
pub(super) fn channels_of(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendChannel> {
    (&mesh.blend_deformers).into_iter().flat_map(|deformer| &deformer.channels)
}

/// How many morph targets a mesh has.
pub(super) fn target_count(mesh: &ufbx::Mesh) -> usize {
    channels_of(mesh).map(|channel| channel.keyframes.len()).sum()
}

/// Reads all that bends a mesh. Its indices must have been checked.
pub(super) fn read_bending(mesh: &ufbx::Mesh) -> Bending {
    let mut bending = Bending::default();
    if let Some(skin) = mesh.skin_deformers.first() {
        bending.influences = influences(skin, mesh.vertices.len());
    }
    if target_count(mesh) > 0 {
        let rest: Vec<DVec3> = mesh.vertices.iter().map(|&position| vec3(position)).collect();
        let rest_normals = smooth_normals(mesh, &rest);
        let shapes = channels_of(mesh).flat_map(|channel| &channel.keyframes).map(|keyframe| &keyframe.shape);
        bending.targets = shapes.map(|shape| morph_target(shape, mesh, &rest, &rest_normals)).collect();
    }
    bending
}

/// The joints that each of so many positions follows. The index just past the clusters stands for the mesh's own node.
fn influences(skin: &ufbx::SkinDeformer, count: usize) -> Faces<Influence> {
    let mut weights = Weights::default();
    for position in 0..count {
        if let Some(vertex) = skin.vertices.get(position) {
            for weight in skin.weights.iter().skip(vertex.weight_begin as usize).take(vertex.num_weights as usize) {
                weights.add(weight.cluster_index, weight.weight);
            }
        }
        weights.end_position(skin.clusters.len() as u32);
    }
    weights.into_lists()
}

/// The joints of a skin that bends the mesh of the node with the index `holder`.
pub(super) fn read_skin(skin: &ufbx::SkinDeformer, holder: usize) -> Result<ImportedSkin> {
    let mut ours = ImportedSkin::default();
    for cluster in &skin.clusters {
        ours.joints.push(cluster.bone_node.as_ref().map_or(holder, |bone| bone.element.typed_id as usize));
        ours.inverse_bind_matrices.push(affine(&cluster.geometry_to_bone)?);
    }

    // A position that follows no joint goes with the node.
    ours.joints.push(holder);
    ours.inverse_bind_matrices.push(DAffine3::IDENTITY);
    Ok(ours)
}

/// The target for a shape. Files seldom say how the normals change, so that is found from the moved positions.
fn morph_target(shape: &ufbx::BlendShape, mesh: &ufbx::Mesh, rest: &[DVec3], rest_normals: &[DVec3]) -> MorphTarget {
    let mut moved = rest.to_vec();
    for (&vertex, &offset) in shape.offset_vertices.iter().zip(&shape.position_offsets) {
        if let Some(position) = moved.get_mut(vertex as usize)
            && vec3(offset).as_vec3().is_finite()
        {
            *position += vec3(offset);
        }
    }

    let changes = |from: &[DVec3], to: &[DVec3]| from.iter().zip(to).map(|(from, to)| (to - from).as_vec3()).collect();
    let normals = changes(rest_normals, &smooth_normals(mesh, &moved));
    MorphTarget { positions: changes(rest, &moved), normals, tangents: Vec::new() }
}

/// For each of some positions of a mesh, the mean of the normals of the faces round it.
fn smooth_normals(mesh: &ufbx::Mesh, positions: &[DVec3]) -> Vec<DVec3> {
    let mut sums = vec![DVec3::ZERO; positions.len()];
    for face in &mesh.faces {
        let vertices = &mesh.vertex_indices.as_ref()[face.index_begin as usize..][..face.num_indices as usize];
        let normal = newell_normal(vertices.iter().map(|&vertex| positions[vertex as usize]));
        for &vertex in vertices {
            sums[vertex as usize] += normal;
        }
    }
    sums.into_iter().map(DVec3::normalize_or_zero).collect()
}

/// The weight of one of a channel's shapes, when the channel has some weight. `stops` has the weight at which each
/// shape is reached, in rising order. The channel mixes the two stops that it is between, and at 0 is the mesh at rest.
pub(super) fn weight_of_shape(shape: usize, stops: &[f64], weight: f64) -> f64 {
    // Past the first or the last stop, the nearest two are extrapolated.
    let upper = stops.partition_point(|&stop| stop < weight).min(stops.len() - 1);
    let lower_stop = if upper == 0 { 0.0 } else { stops[upper - 1] };
    let share = (weight - lower_stop) / (stops[upper] - lower_stop);
    if !share.is_finite() {
        0.0
    } else if shape == upper {
        share
    } else if shape + 1 == upper {
        1.0 - share
    } else {
        0.0
    }
}

/// The weight at which a channel reaches each of its shapes.
pub(super) fn stops_of(channel: &ufbx::BlendChannel) -> Vec<f64> {
    channel.keyframes.iter().map(|keyframe| keyframe.target_weight).collect()
}
