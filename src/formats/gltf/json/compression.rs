//! Where compressed data is, and what it expands to.

use serde::Deserialize;
use std::collections::BTreeMap;

/// The extension `KHR_draco_mesh_compression`, which holds all of a primitive's vertices and indices in one stream.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct DracoMesh {
    /// The index of the buffer view that has the stream.
    pub buffer_view: usize,
    /// The id that each attribute has in the stream, by a name such as `POSITION`.
    pub attributes: BTreeMap<String, u32>,
}
