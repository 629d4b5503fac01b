//! The pictures that a file's textures show.

use super::document::Document;
use super::json::item;
use super::uri::fetch;
use crate::error::{Result, fail};
use crate::formats::files::Files;
use crate::formats::picture;
use crate::scene::Image;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// The picture of each texture of the model at `path`, by the texture's index. Each image is decoded once. One that
/// cannot be read is left out with a warning.
pub(super) fn read_pictures(document: &Document, path: &Path, files: &mut Files) -> Vec<Option<Arc<Image>>> {
    let mut tried: HashMap<usize, Option<Arc<Image>>> = HashMap::new();
    let mut pictures = Vec::new();
    for texture in &document.root.textures {
        let Some(index) = texture.source else {
            pictures.push(None);
            continue;
        };
        let picture = tried.entry(index).or_insert_with(|| match decode_image(document, index, path, files) {
            Ok(image) => Some(image),
            Err(error) => {
                files.warn(path, format!("image {index} is left out: {error}"));
                None
            }
        });
        pictures.push(picture.clone());
    }
    pictures
}

/// Decodes the image with this index. Its bytes are either at a URI or in a view of one of the file's buffers.
fn decode_image(document: &Document, index: usize, path: &Path, files: &mut Files) -> Result<Arc<Image>> {
    // The formats that glTF allows all have signatures, so the decoder needs no extension.
    let no_extension = "";
    let given = item(&document.root.images, index, "image")?;
    if let Some(uri) = &given.uri {
        picture::decode(&fetch(uri, path, files)?, no_extension)
    } else if let Some(view) = given.buffer_view {
        picture::decode(document.view_bytes(view)?, no_extension)
    } else {
        fail!("it has no data")
    }
}
