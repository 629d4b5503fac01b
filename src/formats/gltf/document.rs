//! A file's JSON together with the bytes of its buffers.

use super::buffers::Buffers;
use super::compression::{expand_draco_primitives, expand_meshopt_views};
use super::json;
use crate::error::Result;
use crate::formats::decoders::lacks_feature;
use crate::formats::files::Files;
use std::path::Path;

/// All that a model is made from, but for its images. Nothing in it is compressed.
pub(super) struct Document {
    /// The file's JSON, as structs.
    pub root: json::Root,
    /// The bytes that the root's buffer views refer to.
    buffers: Buffers,
}

impl Document {
    /// Fetches the buffers of the model at `path`, and expands whatever is compressed in them. `binary_chunk` is the
    /// buffer that came with the JSON, if any did.
    pub fn load(mut root: json::Root, binary_chunk: Option<Vec<u8>>, path: &Path, files: &mut Files) -> Result<Self> {
        // A file that only uses KTX2 has other images to fall back on. One that requires it has none.
        let requires_ktx2 = root.extensions_required.iter().any(|name| name == "KHR_texture_basisu");
        if requires_ktx2 && !cfg!(feature = "ktx2") {
            return Err(lacks_feature("KTX2", "ktx2"));
        }

        // A Draco stream is in a buffer view, so the views are made plain first.
        let mut buffers = Buffers::fetch(&root, binary_chunk, path, files)?;
        expand_meshopt_views(&mut root.buffer_views, &mut buffers)?;
        expand_draco_primitives(&mut root, &mut buffers)?;
        Ok(Self { root, buffers })
    }

    /// The bytes of the buffer view with this index. A view is a range of one buffer.
    pub fn view_bytes(&self, index: usize) -> Result<&[u8]> {
        self.buffers.view(&self.root.buffer_views, index)
    }
}
