//! Textures. In glTF a *texture* joins a picture to a *sampler*, which says how that is filtered and what lies outside
//! it. A material has a *reference* to the texture, which adds the set of coordinates and their transform.

use super::document::{Document, List};
use super::picture::{Recipe, Source, passes_white};
use crate::color::Gamma;
use crate::error::Result;
use crate::formats::export_material::transform_of;
use crate::formats::gltf::codes::{CLAMP_TO_EDGE, LINEAR, LINEAR_MIPMAP_LINEAR, MIRRORED_REPEAT, NEAREST, REPEAT};
use crate::formats::picture;
use crate::scene::Texture;
use crate::scene::texture::{Filter, Mapping, Wrap};
use glam::DAffine2;
use image::ImageFormat;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::Cursor;

/// One of a mesh's two sets of texture coordinates. Its number is the n of glTF's attribute `TEXCOORD_n`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum UvSet {
    First = 0,
    Second = 1,
}

impl UvSet {
    /// The set that a texture lies by, if it lies by either.
    pub fn of(texture: &Texture) -> Self {
        if texture.mapping == Some(Mapping::SecondUv) { Self::Second } else { Self::First }
    }
}

/// Whether glTF can hold a texture. It must be a picture, not a pattern, and lie by the mesh's own coordinates.
pub(super) fn is_writable(texture: &Texture) -> bool {
    texture.image.is_some() && matches!(texture.mapping, None | Some(Mapping::Uv | Mapping::SecondUv))
}

/// A texture that glTF can hold.
#[derive(Clone)]
pub(super) struct Map<'a> {
    /// How it is laid on, and how it is read.
    pub texture: &'a Texture,
    /// Its picture.
    pub source: Source,
}

impl<'a> Map<'a> {
    /// The texture in one of a material's places, unless there is none or glTF cannot hold it.
    pub fn of(place: &'a Option<Texture>) -> Option<Self> {
        let texture = place.as_ref()?;
        let source = Source(texture.image.clone()?);
        if is_writable(texture) { Some(Self { texture, source }) } else { None }
    }

    /// Whether two maps lie alike on a surface, and so can be packed into one picture.
    pub fn lies_as(&self, other: &Map) -> bool {
        let have_one_set = UvSet::of(self.texture) == UvSet::of(other.texture);
        let have_one_transform = transform_of(self.texture) == transform_of(other.texture);
        have_one_set && have_one_transform && self.texture.wraps() == other.texture.wraps()
    }
}

/// Writes textures, and makes each picture only once.
pub(super) struct TextureWriter {
    /// The curve by which the scene decodes its pictures of colours.
    gamma: Gamma,
    /// The index of each picture that has been written, by how it was made.
    images: HashMap<Recipe, usize>,
}

impl TextureWriter {
    /// A writer that has written no picture yet.
    pub fn new(gamma: Gamma) -> Self {
        Self { gamma, images: HashMap::new() }
    }

    /// Writes a texture that lies as `map` does, and has the picture that `recipe` makes. Returns a reference to it.
    pub fn write(&mut self, document: &mut Document, map: &Map, recipe: Recipe) -> Result<Value> {
        if passes_white(&map.source.0) {
            document.note_loss("what is brighter than white in a texture is dimmed to it");
        }
        let image = self.write_image(document, recipe)?;
        let sampler = document.add(List::Samplers, &sampler(map.texture))?;
        let index = document.add(List::Textures, &json!({ "source": image, "sampler": sampler }))?;

        let mut reference = json!({ "index": index, "texCoord": UvSet::of(map.texture) as u32 });
        if transform_of(map.texture) != DAffine2::IDENTITY {
            document.extend(&mut reference, "KHR_texture_transform", transform(map.texture));
        }
        Ok(reference)
    }

    /// Makes a picture and stores it as a PNG, unless that has been done. Returns its index.
    fn write_image(&mut self, document: &mut Document, recipe: Recipe) -> Result<usize> {
        if let Some(&index) = self.images.get(&recipe) {
            return Ok(index);
        }
        let mut png = Cursor::new(Vec::new());
        picture::encode(&recipe.make(self.gamma)?, ImageFormat::Png, &mut png)?;

        let view = document.add_view(png.get_ref(), json!({}))?;
        let index = document.add(List::Images, &json!({ "bufferView": view, "mimeType": "image/png" }))?;
        self.images.insert(recipe, index);
        Ok(index)
    }
}

/// A texture's sampler. It has one filter for where texels are larger than pixels, and one for where they are smaller.
fn sampler(texture: &Texture) -> Value {
    let shows_squares = texture.pixelated || texture.filter == Filter::Nearest;
    let magnified = if shows_squares { NEAREST } else { LINEAR };
    let minified = match texture.filter {
        Filter::Nearest => NEAREST,
        Filter::Bilinear => LINEAR,
        Filter::Trilinear => LINEAR_MIPMAP_LINEAR,
    };
    let [along_u, along_v] = texture.wraps().map(|wrap| match wrap {
        Wrap::Repeat => REPEAT,
        Wrap::Clamp => CLAMP_TO_EDGE,
        Wrap::Mirror => MIRRORED_REPEAT,
    });
    json!({ "magFilter": magnified, "minFilter": minified, "wrapS": along_u, "wrapT": along_v })
}

/// A texture's transform, as `KHR_texture_transform` gives it.
///
/// The scale (sx, sy) and the angle θ stay as they are. The offset does not, since glTF measures from the top of the
/// picture. The reader's [`texture`](crate::formats::gltf::texture) derives ours from glTF's (ox, oy) as
/// (ox + sy sin θ, 1 − oy − sy cos θ), and here that is solved for ox and oy.
fn transform(texture: &Texture) -> Value {
    let scale = texture.scale.or_z(1.0);
    let offset = texture.offset.or_z(0.0);
    let angle = texture.rotate.to_radians();
    let offset_x = offset.x - scale.y * angle.sin();
    let offset_y = 1.0 - offset.y - scale.y * angle.cos();
    json!({ "scale": [scale.x, scale.y], "rotation": angle, "offset": [offset_x, offset_y] })
}
