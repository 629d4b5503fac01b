//! Textures: an image, a sampler, and a transform of the coordinates.

use super::document::Document;
use super::json::{self, item};
use super::uri::fetch;
use crate::error::{Result, fail};
use crate::formats::files::Files;
use crate::formats::picture;
use crate::scene::per_axis::PerAxis;
use crate::scene::texture::{Filter, Wrap};
use crate::scene::{Image, Texture};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

// A sampler's codes, under their names in OpenGL. Any other filter has mipmaps, and any other wrapping repeats.
const NEAREST: u32 = 9728;
const LINEAR: u32 = 9729;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;

/// Reads the textures of one model. Each image is decoded once, when it is first used.
pub(super) struct TextureReader<'a> {
    document: &'a Document,
    /// The model's path, which warnings name and URIs start from.
    path: &'a Path,
    /// Each image that has been tried, by its index. It is `None` if it could not be read.
    images: HashMap<usize, Option<Arc<Image>>>,
}

impl<'a> TextureReader<'a> {
    pub fn new(document: &'a Document, path: &'a Path) -> Self {
        Self { document, path, images: HashMap::new() }
    }

    /// The texture in one of a material's slots. There is none if the slot is empty or its image cannot be read.
    pub fn read(&mut self, slot: &Option<json::TextureUse>, files: &mut Files) -> Result<Option<Texture>> {
        let Some(reference) = slot else {
            return Ok(None);
        };

        // Follow the indices to the texture, and from that to its sampler and its image.
        let root = &self.document.root;
        let given = item(&root.textures, reference.index, "texture")?;
        let sampler = match given.sampler {
            Some(index) => item(&root.samplers, index, "sampler")?,
            None => &json::Sampler::default(),
        };
        let Some(image) = given.source.and_then(|index| self.image(index, files)) else {
            return Ok(None);
        };

        // Our `wrap` is along u, as glTF's s is. `strength` multiplies the slopes of a normal map.
        let mut texture = Texture::of(image);
        texture.filter = filter(sampler);
        texture.wrap = wrap(sampler.wrap_s);
        texture.wrap_v = Some(wrap(sampler.wrap_t));
        texture.strength = reference.scale;
        set_transform(&mut texture, &reference.extensions.transform);
        Ok(Some(texture))
    }

    /// The image with this index. One that cannot be read is left out with a warning.
    fn image(&mut self, index: usize, files: &mut Files) -> Option<Arc<Image>> {
        if let Some(tried) = self.images.get(&index) {
            return tried.clone();
        }

        let image = match self.decode_image(index, files) {
            Ok(image) => Some(image),
            Err(error) => {
                files.warn(self.path, format!("image {index} is left out: {error}"));
                None
            }
        };
        self.images.insert(index, image.clone());
        image
    }

    /// Decodes the image with this index. Its bytes are either at a URI or in a view of one of the file's buffers.
    fn decode_image(&self, index: usize, files: &mut Files) -> Result<Arc<Image>> {
        // The formats that glTF allows all have signatures, so the decoder needs no extension.
        let no_extension = "";
        let given = item(&self.document.root.images, index, "image")?;
        if let Some(uri) = &given.uri {
            picture::decode(&fetch(uri, self.path, files)?, no_extension)
        } else if let Some(view) = given.buffer_view {
            picture::decode(self.document.view_bytes(view)?, no_extension)
        } else {
            fail!("it has no data")
        }
    }
}

/// The one filter of ours that comes nearest to a sampler's two. It is nearest-neighbour if magnification is, bilinear
/// if minification uses no mipmaps, and otherwise trilinear.
fn filter(sampler: &json::Sampler) -> Filter {
    if sampler.mag_filter == NEAREST {
        Filter::Nearest
    } else if matches!(sampler.min_filter, NEAREST | LINEAR) {
        Filter::Bilinear
    } else {
        Filter::Trilinear
    }
}

/// What lies outside an image, by a sampler's code for one axis.
fn wrap(code: u32) -> Wrap {
    match code {
        CLAMP_TO_EDGE => Wrap::Clamp,
        MIRRORED_REPEAT => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}

/// Gives a texture the transform of `KHR_texture_transform`.
///
/// With the scale (sx, sy), the angle θ and the offset (ox, oy), the extension takes glTF's coordinates (s, t) to
///
/// ```text
/// s' =  sx s cos θ + sy t sin θ + ox
/// t' = −sx s sin θ + sy t cos θ + oy
/// ```
///
/// glTF's t runs down the picture and our v runs up it, so u = s and v = 1 − t, both before and after. That gives
///
/// ```text
/// u' = sx u cos θ − sy v sin θ + (ox + sy sin θ)
/// v' = sx u sin θ + sy v cos θ + (1 − oy − sy cos θ)
/// ```
///
/// which is the same scale, an ordinary rotation by θ, and the offset in the brackets.
fn set_transform(texture: &mut Texture, transform: &json::TextureTransform) {
    let [scale_x, scale_y] = transform.scale.unwrap_or([1.0, 1.0]);
    let [offset_x, offset_y] = transform.offset;
    let (sin, cos) = transform.rotation.sin_cos();

    texture.scale = PerAxis::Two([scale_x, scale_y]);
    texture.rotate = transform.rotation.to_degrees();
    texture.offset = PerAxis::Two([offset_x + scale_y * sin, 1.0 - offset_y - scale_y * cos]);
}
