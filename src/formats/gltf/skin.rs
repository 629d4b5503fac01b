//! Skins. A skin lists the nodes that are its *joints*, each with the matrix that takes the mesh into its space.

use super::document::Document;
use super::json::{self, item};
use super::matrices::read_matrices;
use crate::error::Result;
use crate::formats::hierarchy::ImportedSkin;
use glam::DAffine3;

/// Reads the skin with this index.
pub(super) fn read_skin(document: &Document, index: usize) -> Result<ImportedSkin> {
    let given = item(&document.root.skins, index, "skin")?;
    convert_skin(document, given).map_err(|error| error.at(format!("skin {index}")))
}

/// Checks a skin's joints, and reads their matrices.
fn convert_skin(document: &Document, given: &json::Skin) -> Result<ImportedSkin> {
    for &joint in &given.joints {
        item(&document.root.nodes, joint, "node")?;
    }
    let inverse_bind_matrices = match given.inverse_bind_matrices {
        Some(accessor) => read_matrices(document, accessor, given.joints.len())?,
        None => vec![DAffine3::IDENTITY; given.joints.len()],
    };
    Ok(ImportedSkin { joints: given.joints.clone(), inverse_bind_matrices })
}
