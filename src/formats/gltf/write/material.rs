//! The materials of a scene, and what they lose on their way into the file. A *key* is the name of a setting in a scene
//! file, such as `bump_map`, and the warnings name what is lost by its key.

use super::document::{Document, List};
use super::parameters::{Draft, Wearer};
use super::phong::{CONVERTED_KEYS, nearest_metallic_roughness};
use super::texture::{TextureWriter, is_writable};
use crate::error::Result;
use crate::formats::export_material::LostKeys;
use crate::scene::{Material, Options};
use serde_json::json;

/// The keys that are written, other than textures.
const WRITTEN_KEYS: [&str; 19] = [
    "diffuse",
    "metallic",
    "roughness",
    "emission",
    "opacity",
    "alpha_cutoff",
    "double_sided",
    "unlit",
    "ior",
    "specular_strength",
    "specular_tint",
    "clearcoat",
    "clearcoat_roughness",
    "sheen",
    "sheen_roughness",
    "transmission",
    "thickness",
    "attenuation_color",
    "attenuation_distance",
];
/// The keys of a picture's texture that are written, beside those that say where it lies.
const WRITTEN_TEXTURE_KEYS: [&str; 3] = ["filter", "pixelated", "strength"];

/// Writes the materials of one scene, and keeps count of what they lose.
pub(super) struct MaterialWriter<'a> {
    /// The scene's options, which say how colours are decoded and how Phong's highlights are made.
    options: &'a Options,
    /// What writes the materials' textures.
    textures: TextureWriter,
    /// The keys that some material sets, and that the file does not hold.
    lost_keys: LostKeys,
}

impl<'a> MaterialWriter<'a> {
    /// A writer for a scene with these options.
    pub fn new(options: &'a Options) -> Self {
        Self { options, textures: TextureWriter::new(options.gamma), lost_keys: LostKeys::default() }
    }

    /// Writes a material of either model, with its textures, and returns its index.
    pub fn write(&mut self, document: &mut Document, given: &Material, wearer: Wearer) -> Result<usize> {
        self.note_lost_keys(document, given);
        let is_phong = !given.is_metallic_roughness();
        let material = if is_phong { &nearest_metallic_roughness(given, self.options) } else { given };

        let mut draft = Draft {
            material,
            wearer,
            gamma: self.options.gamma,
            object: json!({ "name": material.name, "doubleSided": material.double_sided }),
            document,
            textures: &mut self.textures,
            lost_keys: &mut self.lost_keys,
        };
        draft.add_everything()?;
        draft.document.add(List::Materials, &draft.object)
    }

    /// Notes each key of a material for which glTF has no place at all.
    fn note_lost_keys(&mut self, document: &mut Document, material: &Material) {
        let is_phong = !material.is_metallic_roughness();
        let mut kept = WRITTEN_KEYS.to_vec();
        if is_phong {
            kept.extend(CONVERTED_KEYS);
        }

        // glTF's ambient colour is always the diffuse one.
        let gamma = self.options.gamma;
        if material.ambient.is_some_and(|ambient| ambient.linear(gamma) == material.diffuse(gamma)) {
            kept.push("ambient");
        }

        for (key, texture) in material.textures() {
            let has_place = match key {
                "bump_map" => false,
                "specular_map" => is_phong && !material.unlit,
                "emission_map" => !material.unlit,
                _ => true,
            };
            if !is_writable(texture) {
                document.note_loss("only pictures that lie by u and v are written, and no patterns or projections");
            } else if has_place {
                kept.push(key);
                self.lost_keys.note_texture_keys(key, texture, &WRITTEN_TEXTURE_KEYS);
            }
        }
        self.lost_keys.note_material(material, &kept);
    }

    /// A sentence that lists the keys which the materials have lost, if there are any.
    pub fn warning(&self) -> Option<String> {
        self.lost_keys.warning()
    }
}
