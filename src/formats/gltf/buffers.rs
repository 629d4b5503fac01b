//! The bytes of a file's buffers, and the *views* that are ranges of them.

use super::json::{self, item};
use super::uri::fetch;
use crate::error::{Result, ensure, fail};
use crate::formats::files::Files;
use std::collections::HashSet;
use std::path::Path;

/// The bytes of each of a file's buffers, and after those, of each buffer that compressed data has expanded into.
pub(super) struct Buffers(Vec<Vec<u8>>);

impl Buffers {
    /// Fetches the buffers of the model at `path`. `binary_chunk` is the one that came with the JSON, if any did.
    ///
    /// A buffer that no view takes its bytes from is left empty. That is so for a *fallback buffer*, which has a plain
    /// copy of compressed views for programs that cannot expand them, or more often only pretends to.
    pub fn fetch(root: &json::Root, mut binary_chunk: Option<Vec<u8>>, path: &Path, files: &mut Files) -> Result<Self> {
        let needed: HashSet<usize> = root.buffer_views.iter().map(source_buffer).collect();

        let mut buffers = Vec::new();
        for (index, buffer) in root.buffers.iter().enumerate() {
            if !needed.contains(&index) {
                buffers.push(Vec::new());
                continue;
            }
            let bytes = fetch_buffer(buffer, &mut binary_chunk, path, files);
            buffers.push(bytes.map_err(|error| error.at(format!("buffer {index}")))?);
        }
        Ok(Self(buffers))
    }

    /// The bytes of the view that has this index among `views`.
    pub fn view(&self, views: &[json::BufferView], index: usize) -> Result<&[u8]> {
        let view = item(views, index, "buffer view")?;
        match self.range(view.buffer, view.byte_offset, view.byte_length)? {
            Some(bytes) => Ok(bytes),
            None => fail!("buffer view {index} runs past the end of its buffer"),
        }
    }

    /// The `length` bytes that start `offset` bytes into a buffer, if it has so many. It is an error if there is no
    /// buffer with that index.
    pub fn range(&self, buffer: usize, offset: usize, length: usize) -> Result<Option<&[u8]>> {
        // The offset and the length come from the file, so their sum could overflow.
        let end = offset.saturating_add(length);
        Ok(item(&self.0, buffer, "buffer")?.get(offset..end))
    }

    /// Adds a buffer, and returns a view of the whole of it.
    pub fn add(&mut self, bytes: Vec<u8>) -> json::BufferView {
        let view = json::BufferView { buffer: self.0.len(), byte_length: bytes.len(), ..Default::default() };
        self.0.push(bytes);
        view
    }
}

/// The index of the buffer from which a view's bytes come, whether as they are or by being expanded.
fn source_buffer(view: &json::BufferView) -> usize {
    match view.meshopt_stream() {
        Some(stream) => stream.buffer,
        None => view.buffer,
    }
}

/// The bytes of one buffer. The first that has no URI takes the binary chunk, which is the data that follows the JSON
/// in a GLB file. It is an error if there are fewer bytes than the buffer declares.
fn fetch_buffer(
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
