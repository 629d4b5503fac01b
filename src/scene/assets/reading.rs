//! What is asked of the reader of a model.

use crate::scene::geometry::ModelFile;

/// All the keys of a model that have a say in how its file is read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    /// What the scene calls the file.
    pub name: String,
    /// The name of the model that is wanted, if the file is an archive of several.
    pub entry: Option<String>,
    /// The angle between faces, in degrees, past which a normal that has to be made keeps the edge.
    pub crease: f64,
}

impl Reading {
    /// The reading that some keys ask for, if they name a file.
    pub fn of(keys: &ModelFile) -> Option<Self> {
        Some(Self { name: keys.file.clone()?, entry: keys.entry.clone(), crease: keys.crease })
    }
}
