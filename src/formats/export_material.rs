//! What the writers need to know of materials: which textures a model file can hold, and what it will lack.
//!
//! A *key* is the name of a setting in a scene file, such as `shininess`. Warnings name what is lost by its key.

use super::files::Transaction;
use super::picture;
use crate::error::{Result, printable};
use crate::scene::texture::{Mapping, Wrap};
use crate::scene::{Image, Material, Texture};
use glam::DAffine2;
use image::ImageFormat;
use serde::Serialize;
use serde_json::Value;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

/// The keys of a material that need no warning of their own, since there is one for all animation.
const ANIMATION_KEYS: [&str; 2] = ["keyframes", "interpolation"];
/// The keys of a texture that its picture and the texture coordinates stand for, or that are looked at separately.
const PLACEMENT_KEYS: [&str; 7] = ["file", "mapping", "scale", "rotate", "offset", "wrap", "wrap_v"];

/// The transform that a texture applies to texture coordinates before it is read. A picture is flat, so z is dropped.
pub(super) fn transform_of(texture: &Texture) -> DAffine2 {
    let scale = texture.scale.or_z(1.0).truncate();
    let offset = texture.offset.or_z(0.0).truncate();
    DAffine2::from_scale_angle_translation(scale, texture.rotate.to_radians(), offset)
}

/// A texture's picture, if it has one that is laid on by the mesh's own texture coordinates.
fn picture_by_uv(texture: &Texture) -> Option<&Arc<Image>> {
    if matches!(texture.mapping, None | Some(Mapping::Uv)) { texture.image.as_ref() } else { None }
}

/// The transform that is applied to the texture coordinates of a mesh with this material as they are written. It is
/// that of the material's first picture, or the identity if it has none.
///
/// PLY has no way to state a transform, and MTL has none for a turn. Many programs pass over MTL's options for a scale
/// and an offset, or take them for a part of the picture's name. But they all read texture coordinates.
pub(super) fn uv_transform(material: &Material) -> DAffine2 {
    let first_picture = material.textures().find(|(_key, texture)| picture_by_uv(texture).is_some());
    first_picture.map_or(DAffine2::IDENTITY, |(_key, texture)| transform_of(texture))
}

/// The picture of one of a material's textures, if the texture coordinates that are written put it in its place.
pub(super) fn writable_picture<'a>(texture: &'a Texture, material: &Material) -> Option<&'a Arc<Image>> {
    if transform_of(texture) == uv_transform(material) { picture_by_uv(texture) } else { None }
}

/// What lies outside a texture, if that is the same along u as along v.
pub(super) fn uniform_wrap(texture: &Texture) -> Option<Wrap> {
    let [along_u, along_v] = texture.wraps();
    if along_u == along_v { Some(along_u) } else { None }
}

/// The keys to which a table of the scene file gives a value that none of `defaults` has.
pub(super) fn keys_set<T: Serialize>(table: &T, defaults: &[T]) -> Vec<String> {
    // Turn each table into JSON, so that its fields can be gone through by name.
    let values_of = |table: &T| serde_json::to_value(table).unwrap_or_default();
    let defaults: Vec<Value> = defaults.iter().map(values_of).collect();

    let mut keys = Vec::new();
    for (key, value) in values_of(table).as_object().into_iter().flatten() {
        if defaults.iter().all(|default| default[key] != *value) {
            keys.push(key.clone());
        }
    }
    keys
}

/// The keys of the scene's materials, or of its lights, that a file does not hold.
///
/// A writer names what it keeps, and all else that is set counts as lost. So a key that materials gain cannot be
/// dropped in silence.
#[derive(Default)]
pub(super) struct LostKeys(BTreeSet<String>);

impl LostKeys {
    /// Notes one key.
    pub fn note(&mut self, key: &str) {
        self.0.insert(key.into());
    }

    /// Notes each key that a material sets, other than those that are `kept`.
    pub fn note_material(&mut self, material: &Material, kept: &[&str]) {
        // To be told to ignore an alpha that is not there is no loss.
        let has_alpha = |texture: &Texture| texture.image.as_ref().is_some_and(|image| image.has_alpha());
        let cutoff_is_idle = material.alpha_cutoff == Some(0.0) && !material.texture.as_ref().is_some_and(has_alpha);

        // A value counts as not set if it is the default, or that of an object which names no material.
        for key in keys_set(material, &[Material::default(), Material::plastic(None)]) {
            let name = key.as_str();
            let is_harmless = ANIMATION_KEYS.contains(&name) || (name == "alpha_cutoff" && cutoff_is_idle);
            if !kept.contains(&name) && !is_harmless {
                self.0.insert(key);
            }
        }
    }

    /// Notes each key that a written texture sets, other than those that are `kept` and those that say where it lies.
    /// `place` is the texture's own key. A key is noted with its place, as in `texture.filter`.
    pub fn note_texture_keys(&mut self, place: &str, texture: &Texture, kept: &[&str]) {
        for key in keys_set(texture, &[Texture::default()]) {
            if !PLACEMENT_KEYS.contains(&key.as_str()) && !kept.contains(&key.as_str()) {
                self.0.insert(format!("{place}.{key}"));
            }
        }
    }

    /// Does what [`Self::note_texture_keys`] does, for a file that has one wrapping for both u and v. `written_wrap` is
    /// what it says lies outside the picture.
    pub fn note_texture(&mut self, place: &str, texture: &Texture, written_wrap: Wrap, kept: &[&str]) {
        self.note_texture_keys(place, texture, kept);
        if uniform_wrap(texture) != Some(written_wrap) {
            self.0.insert(format!("{place}.wrap"));
        }
    }

    /// A sentence that lists the keys as those of materials, if there are any.
    pub fn warning(&self) -> Option<String> {
        self.warning_about("materials")
    }

    /// A sentence that lists the keys, if there are any. `owners` names what they belong to, in the plural.
    pub fn warning_about(&self, owners: &str) -> Option<String> {
        if self.0.is_empty() {
            return None;
        }
        let keys: Vec<String> = self.0.iter().map(|key| format!("`{key}`")).collect();
        Some(format!("these keys of the {owners} are left out: {}", keys.join(", ")))
    }
}

/// The files that go beside a model, whose names all start as the model's does.
pub(super) struct SideFiles<'a> {
    /// The path of the model's own file.
    model_path: &'a Path,
    /// The name of each picture that has been written, so that materials which share one share its file. A picture is
    /// known by its address in memory.
    picture_names: HashMap<*const Image, String>,
}

impl<'a> SideFiles<'a> {
    pub fn beside(model_path: &'a Path) -> Self {
        Self { model_path, picture_names: HashMap::new() }
    }

    /// The model's name, with `ending` in place of its extension.
    pub fn name(&self, ending: &str) -> String {
        printable(&self.model_path.file_stem().unwrap_or_default().to_string_lossy()) + ending
    }

    /// Writes a picture, unless that has been done, and returns its name. The first beside `model.obj` is
    /// `model-0.png`.
    pub fn write_picture(&mut self, image: &Arc<Image>, transaction: &mut Transaction) -> Result<String> {
        if let Some(name) = self.picture_names.get(&Arc::as_ptr(image)) {
            return Ok(name.clone());
        }

        let name = self.name(&format!("-{}.png", self.picture_names.len()));
        let path = self.model_path.with_file_name(&name);
        transaction.write(&path, |output| picture::encode(&image.to_frame(), ImageFormat::Png, output))?;
        self.picture_names.insert(Arc::as_ptr(image), name.clone());
        Ok(name)
    }
}
