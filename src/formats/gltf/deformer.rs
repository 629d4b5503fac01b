//! What bends a primitive: the joints that each vertex follows, and the morph targets.

use super::attribute::VertexAttributes;
use super::json;
use crate::error::{Result, ensure};
use crate::formats::skinning::Weights;
use crate::mesh::Faces;
use crate::mesh::morph::MorphTarget;
use crate::mesh::skin::Influence;
use glam::{UVec4, Vec3, Vec4};

/// One pair of the attributes `JOINTS_n` and `WEIGHTS_n`, which give each vertex four joints and their weights.
struct InfluenceSet {
    /// The places of each vertex's joints in the skin's list.
    joints: Vec<UVec4>,
    /// Their weights, as the file has them.
    weights: Vec<Vec4>,
}

/// Reads a list of influences for each vertex, from all the primitive's sets. There are no lists if it has no set.
pub(super) fn read_influences(attributes: VertexAttributes) -> Result<Faces<Influence>> {
    let sets = read_influence_sets(attributes)?;
    let Some(first_set) = sets.first() else {
        return Ok(Faces::default());
    };

    let mut influences = Weights::default();
    for vertex in 0..attributes.vertex_count {
        // Only the joints that have any weight count. The others only fill out their set, and may be any numbers.
        for InfluenceSet { joints, weights } in &sets {
            for (joint, weight) in joints[vertex].to_array().into_iter().zip(weights[vertex].to_array()) {
                ensure!(weight.is_finite(), "vertex {vertex}: the weight of a joint is not finite");
                influences.add(joint, weight.into());
            }
        }
        influences.end_position(first_set.joints[vertex].x);
    }
    Ok(influences.into_lists())
}

/// Reads the sets of joints and weights, which are numbered from 0 with no gap.
fn read_influence_sets(attributes: VertexAttributes) -> Result<Vec<InfluenceSet>> {
    let mut sets = Vec::new();
    loop {
        let joints_name = format!("JOINTS_{}", sets.len());
        let weights_name = format!("WEIGHTS_{}", sets.len());
        if !attributes.has(&joints_name) && !attributes.has(&weights_name) {
            return Ok(sets);
        }

        let joints = attributes.read(&joints_name, |joints| joints.as_uvec4())?;
        let weights = attributes.read(&weights_name, |weights| weights.as_vec4())?;
        ensure!(!joints.is_empty(), "it has {weights_name}, but no {joints_name}");
        ensure!(!weights.is_empty(), "it has {joints_name}, but no {weights_name}");

        // A shorter element would be filled out with a 1, which would count as a joint or a weight.
        for name in [joints_name, weights_name] {
            let accessor = &attributes.document.root.accessors[attributes.accessors[&name]];
            ensure!(accessor.kind == "VEC4", "{name} does not have the type VEC4");
        }
        sets.push(InfluenceSet { joints, weights });
    }
}

/// Reads the morph targets of the primitive that has these `attributes`.
pub(super) fn read_targets(attributes: VertexAttributes, targets: &[json::Attributes]) -> Result<Vec<MorphTarget>> {
    let mut read = Vec::new();
    for (number, accessors) in targets.iter().enumerate() {
        let target = read_target(VertexAttributes { accessors, ..attributes });
        read.push(target.map_err(|error| error.at(format!("morph target {number}")))?);
    }
    Ok(read)
}

/// Reads what one morph target adds to the positions, the normals and the tangents. It may leave out any of them.
fn read_target(attributes: VertexAttributes) -> Result<MorphTarget> {
    let differences = |name: &str| -> Result<Vec<Vec3>> {
        let list = attributes.read(name, |difference| difference.truncate().as_vec3())?;
        ensure!(list.iter().all(|difference| difference.is_finite()), "{name} has a number that is not finite");
        Ok(list)
    };
    Ok(MorphTarget {
        positions: differences("POSITION")?,
        normals: differences("NORMAL")?,
        tangents: differences("TANGENT")?,
    })
}
