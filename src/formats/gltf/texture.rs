//! Textures: an image, a sampler, and a transform of the coordinates.

use super::codes::{CLAMP_TO_EDGE, LINEAR, MIRRORED_REPEAT, NEAREST};
use super::json::{self, item};
use crate::error::{Result, ensure};
use crate::scene::per_axis::PerAxis;
use crate::scene::texture::{Filter, Mapping, Wrap};
use crate::scene::{Image, Texture};
use std::sync::Arc;

/// Which of a primitive's sets of texture coordinates become our mesh's first and second: n stands for the attribute
/// `TEXCOORD_n`.
pub(super) type UvSets = [usize; 2];

/// Reads the textures of one material.
pub(super) struct TextureReader<'a> {
    root: &'a json::Root,
    /// The picture of each of the file's textures, if it could be read.
    pictures: &'a [Option<Arc<Image>>],
    /// The set of coordinates that has been given each of our two places so far.
    places: [Option<usize>; 2],
    /// Whether a texture has asked for a third set, for which there is no place.
    pub lacks_a_set: bool,
}

impl<'a> TextureReader<'a> {
    pub fn new(root: &'a json::Root, pictures: &'a [Option<Arc<Image>>]) -> Self {
        Self { root, pictures, places: [None; 2], lacks_a_set: false }
    }

    /// The sets of coordinates that the textures read so far need. A place that none uses keeps the set of its number.
    pub fn uv_sets(&self) -> UvSets {
        let [first, second] = self.places;
        [first.unwrap_or(0), second.unwrap_or(1)]
    }

    /// The texture in one of a material's slots. There is none if the slot is empty or its image cannot be read.
    pub fn read(&mut self, slot: &Option<json::TextureUse>) -> Result<Option<Texture>> {
        let Some(reference) = slot else {
            return Ok(None);
        };
        let given = item(&self.root.textures, reference.index, "texture")?;
        let sampler = match given.sampler {
            Some(index) => item(&self.root.samplers, index, "sampler")?,
            None => &json::Sampler::default(),
        };
        let Some(picture) = &self.pictures[reference.index] else {
            return Ok(None);
        };

        let mut texture = Texture::of(picture.clone());
        texture.filter = filter(sampler);
        texture.pixelated = sampler.mag_filter == NEAREST && texture.filter != Filter::Nearest;
        texture.wrap = wrap(sampler.wrap_s);
        texture.wrap_v = Some(wrap(sampler.wrap_t));
        texture.strength = reference.scale.or(reference.strength);

        let transform = &reference.extensions.transform;
        set_transform(&mut texture, transform);
        let is_finite = texture.offset.or_z(0.0).as_vec3().is_finite() && texture.scale.or_z(1.0).as_vec3().is_finite();
        ensure!(is_finite, "the transform of texture {} is too large", reference.index);
        if self.place_of_set(transform.tex_coord.unwrap_or(reference.tex_coord)) == 1 {
            texture.mapping = Some(Mapping::SecondUv);
        }
        Ok(Some(texture))
    }

    /// Which of our mesh's two sets of coordinates a set of the file becomes. Set 1 prefers the second place, and any
    /// other the first. If both places are taken by other sets, the first serves.
    fn place_of_set(&mut self, set: usize) -> usize {
        if let Some(place) = self.places.iter().position(|&taken_by| taken_by == Some(set)) {
            return place;
        }
        let by_preference = if set == 1 { [1, 0] } else { [0, 1] };
        for place in by_preference {
            if self.places[place].is_none() {
                self.places[place] = Some(set);
                return place;
            }
        }
        self.lacks_a_set = true;
        0
    }
}

/// The filter of ours that comes nearest to a sampler's filter for small texels. Where a sampler names none, the
/// picture gets mipmaps.
fn filter(sampler: &json::Sampler) -> Filter {
    match sampler.min_filter {
        NEAREST if sampler.mag_filter == NEAREST => Filter::Nearest,
        NEAREST | LINEAR => Filter::Bilinear,
        _ => Filter::Trilinear,
    }
}

/// What lies outside the picture, by a sampler's code for one axis.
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
