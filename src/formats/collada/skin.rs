//! A `skin`, which ties a mesh to joints. A point p of the mesh is drawn at
//!
//! ```text
//! Σ weightᵢ · (transform of joint i) · (inverse bind matrix i) · (bind shape matrix) · p
//! ```
//!
//! The joints stay where the scene puts them, since animations are not read.

use super::document::{Document, Item};
use super::inputs::Inputs;
use super::placement::matrix_of;
use super::source::Source;
use crate::error::{Result, ensure};
use crate::formats::skinning::Weights;
use crate::formats::xml;
use crate::mesh::Faces;
use crate::mesh::skin::Influence;
use glam::{DAffine3, DVec4};

/// One joint of a skin.
pub(super) struct SkinJoint<'a> {
    /// What the skin calls its node.
    pub name: &'a str,
    /// The transform from the mesh as it is stored into that node's space.
    pub joint_from_mesh: DAffine3,
}

/// The transform of a skin's mesh as it was when it was bound.
pub(super) fn bind_shape(skin: Item) -> Result<DAffine3> {
    skin.child("bind_shape_matrix").map_or(Ok(DAffine3::IDENTITY), matrix_of)
}

/// Reads the joints of a skin.
pub(super) fn read_joints<'a>(skin: Item<'a>, document: &Document<'a>) -> Result<Vec<SkinJoint<'a>>> {
    let inputs = Inputs::of(skin.required_child("joints")?, document)?;
    let of_names = document.get("source", inputs.required("JOINT")?.url)?;
    let names = ["Name_array", "IDREF_array", "SIDREF_array"].iter().find_map(|kind| of_names.child(kind));
    let names = names.map_or("", |array| array.text());
    document.count_reading(names.len())?;
    let matrices = Source::read(document.get("source", inputs.required("INV_BIND_MATRIX")?.url)?, document)?;

    let bind_shape = bind_shape(skin)?;
    let mut joints = Vec::new();
    for (name, matrix) in names.split_ascii_whitespace().zip(matrices.matrices()) {
        let joint_from_mesh = DAffine3::from_mat4(matrix) * bind_shape;
        ensure!(joint_from_mesh.is_finite(), "an inverse bind matrix is not finite");
        joints.push(SkinJoint { name, joint_from_mesh });
    }
    Ok(joints)
}

/// Reads the joints that each position follows, of which the skin has so many. The index just past them stands for the
/// bind shape, which the file calls −1.
pub(super) fn read_influences(skin: Item, joint_count: usize, document: &Document) -> Result<Faces<Influence>> {
    let table = skin.required_child("vertex_weights")?;
    let inputs = Inputs::of(table, document)?;
    let joint_input = inputs.required("JOINT")?;
    let weight_input = inputs.required("WEIGHT")?;
    let values = Source::read(document.get("source", weight_input.url)?, document)?;
    let all_indices = document.list(table.required_child("v")?, xml::integer)?;

    let mut pairs = all_indices.chunks_exact(inputs.stride);
    let mut weights = Weights::default();
    for count in document.list(table.required_child("vcount")?, xml::index)? {
        ensure!(count as usize <= pairs.len(), "`vcount` asks for more weights than there are");
        for indices in pairs.by_ref().take(count as usize) {
            let joint =
                usize::try_from(indices[joint_input.offset]).map_or(joint_count, |joint| joint.min(joint_count));
            let weight = indices[weight_input.offset];
            ensure!(
                (0..values.count as i64).contains(&weight),
                "weight {weight} is out of range: there are {}",
                values.count
            );
            weights.add(joint as u32, values.entry(weight as usize, DVec4::ZERO).x);
        }
        weights.end_position(joint_count as u32);
    }
    Ok(weights.into_lists())
}
