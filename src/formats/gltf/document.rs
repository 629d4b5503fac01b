//! A file's JSON together with the bytes of its buffers.

use super::json::{self, item};
use super::uri::fetch;
use crate::error::{Result, ensure, fail};
use crate::formats::files::Files;
use std::path::Path;

/// All that a model is made from, but for its images.
pub(super) struct Document {
    /// The file's JSON, as structs.
    pub root: json::Root,
    /// The bytes of each of the root's buffers.
    buffers: Vec<Vec<u8>>,
}

impl Document {
    /// Fetches the buffers of the model at `path`. `binary_chunk` is the one that came with the JSON, if any did.
    pub fn load(root: json::Root, mut binary_chunk: Option<Vec<u8>>, path: &Path, files: &mut Files) -> Result<Self> {
        let mut buffers = Vec::new();
        for (index, buffer) in root.buffers.iter().enumerate() {
            let bytes = load_buffer(buffer, &mut binary_chunk, path, files);
            buffers.push(bytes.map_err(|error| error.at(format!("buffer {index}")))?);
        }
        Ok(Self { root, buffers })
    }

    /// The bytes of the buffer view with this index. A view is a range of one buffer.
    pub fn view_bytes(&self, index: usize) -> Result<&[u8]> {
        let view = item(&self.root.buffer_views, index, "buffer view")?;
        let buffer = item(&self.buffers, view.buffer, "buffer")?;

        // The offset and the length come from the file, so their sum could overflow.
        let end = view.byte_offset.saturating_add(view.byte_length);
        ensure!(end <= buffer.len(), "buffer view {index} runs past the end of its buffer");
        Ok(&buffer[view.byte_offset..end])
    }
}

/// The bytes of one buffer. The first that has no URI takes the binary chunk, which is the data that follows the JSON
/// in a GLB file. It is an error if there are fewer bytes than the buffer declares.
fn load_buffer(
    buffer: &json::Buffer,
    binary_chunk: &mut Option<Vec<u8>>,
    path: &Path,
    files: &mut Files,
) -> Result<Vec<u8>> {
    let bytes = if let Some(uri) = &buffer.uri {
        fetch(uri, path, files)?
    } else if let Some(chunk) = binary_chunk.take() {
        chunk
    } else {
        fail!("it has no URI, and there is no binary chunk");
    };

    let expected = buffer.byte_length;
    ensure!(bytes.len() >= expected, "it should have {expected} bytes, but ends after {}", bytes.len());
    Ok(bytes)
}
