//! Where compressed data is, and what it expands to.

use serde::Deserialize;
use std::collections::BTreeMap;

/// The extension `KHR_draco_mesh_compression`, which holds all of a primitive's vertices and indices in one stream.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[cfg_attr(not(feature = "draco"), allow(dead_code))]
pub(crate) struct DracoMesh {
    /// The index of the buffer view that has the stream.
    pub buffer_view: usize,
    /// The id that each attribute has in the stream, by a name such as `POSITION`.
    pub attributes: BTreeMap<String, u32>,
}

/// The extension `KHR_meshopt_compression` or `EXT_meshopt_compression`, which holds a buffer view in one stream.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct MeshoptStream {
    /// The index of the buffer that has the stream.
    pub buffer: usize,
    /// Where in that buffer the stream starts.
    pub byte_offset: usize,
    /// How many bytes the stream has.
    pub byte_length: usize,
    /// How many elements it expands to.
    pub count: usize,
    /// How many bytes each of those has.
    pub byte_stride: usize,
    /// What the elements are: `ATTRIBUTES`, `TRIANGLES` or `INDICES`.
    pub mode: String,
    /// The form in which attributes are stored, such as `OCTAHEDRAL`. The default is `NONE`.
    pub filter: Option<String>,
}
