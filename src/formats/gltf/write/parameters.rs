//! The parameters of one metallic-roughness material. Ours has glTF's model, so nearly every *key*, or setting of a
//! scene file, only changes its name.
//!
//! Each parameter is a *factor* times a channel of a texture. Those that glTF's core lacks go in extensions, each of
//! which is written only if it makes a difference.

use super::document::Document;
use super::picture::Recipe;
use super::texture::{Map, TextureWriter};
use crate::color::{Color, Gamma};
use crate::error::Result;
use crate::formats::export_material::LostKeys;
use crate::frame::Rgba;
use crate::scene::texture::TextureMode;
use crate::scene::{Material, Texture};
use glam::Vec3;
use serde_json::{Value, json};

/// The index of refraction of a glTF material that gives none.
const DEFAULT_IOR: f64 = 1.5;
/// glTF allows no attenuation distance of 0, so this stands for it.
const MIN_ATTENUATION_DISTANCE: f64 = 1e-12;

/// What a material of the file depends on in the primitive that has it.
#[derive(Clone, Copy)]
pub(super) struct Wearer {
    /// Whether some vertex has an alpha below 1, which counts only if the material says so.
    pub has_alpha: bool,
    /// Whether it has normals, without which it can have no normal map.
    pub has_normals: bool,
    /// The shortest side of the box round its mesh. That is the thickness of a solid whose material gives none.
    pub narrowest_side: f64,
}

/// One material that is being written.
pub(super) struct Draft<'a> {
    /// Our material, which is of the metallic-roughness model.
    pub material: &'a Material,
    /// The primitive that it is for.
    pub wearer: Wearer,
    /// The curve that decodes its colours.
    pub gamma: Gamma,
    /// glTF's material, as far as it has got.
    pub object: Value,
    /// The file that it goes in.
    pub document: &'a mut Document,
    /// What writes its textures.
    pub textures: &'a mut TextureWriter,
    /// Where a key is noted if its value is one that glTF cannot hold.
    pub lost_keys: &'a mut LostKeys,
}

impl Draft<'_> {
    /// Fills in the whole of glTF's material.
    pub fn add_everything(&mut self) -> Result<()> {
        self.add_base_color()?;
        self.add_alpha_mode();
        self.object["pbrMetallicRoughness"]["metallicFactor"] = json!(self.material.metallic());
        self.object["pbrMetallicRoughness"]["roughnessFactor"] = json!(self.material.roughness());

        // An unlit material shows its base colour as it is, and has nothing else.
        if self.material.unlit {
            self.extend("KHR_materials_unlit", json!({}));
            return Ok(());
        }
        self.add_metallic_roughness_map()?;
        self.add_emission()?;
        self.add_normals_and_occlusion()?;
        self.add_reflectance()?;
        self.add_layers()?;
        self.add_transmission()
    }

    /// Adds the base colour and the alpha, with the one picture that glTF has for both.
    fn add_base_color(&mut self) -> Result<()> {
        let material = self.material;
        let mut color = self.unit_color("diffuse", material.diffuse(self.gamma));

        // A pattern is left out, but it leaves the mean of its two colours.
        if let Some(pattern @ Texture { image: None, .. }) = &material.texture {
            let [first, second] = pattern.colors.map(|color| color.linear(self.gamma));
            let mean = first.midpoint(second).min(Vec3::ONE);
            color = if pattern.mode == TextureMode::Decal { mean } else { color * mean };
        }

        // A decal covers the surface where it is opaque. glTF's texture can only multiply, so the surface's colour is
        // painted into the picture, under the decal.
        let colors = Map::of(&material.texture);
        let mut under_decal = None;
        if colors.as_ref().is_some_and(|map| map.texture.mode == TextureMode::Decal) {
            under_decal = Some(Rgba::from(color.map(|channel| Gamma::Srgb.encode(channel))));
            color = Vec3::ONE;
        }
        self.object["pbrMetallicRoughness"]["baseColorFactor"] = json!(color.extend(material.opacity as f32));

        let opacity = self.packable_with(&colors, "opacity_map", &material.opacity_map);
        let Some(map) = colors.as_ref().or(opacity.as_ref()) else {
            return Ok(());
        };
        let recipe = if opacity.is_none() && under_decal.is_none() {
            Recipe::Colors(map.source.clone())
        } else {
            let colors = colors.clone().map(|map| map.source);
            Recipe::BaseColor { colors, under_decal, opacity: opacity.clone().map(|map| map.source) }
        };
        self.object["pbrMetallicRoughness"]["baseColorTexture"] = self.textures.write(self.document, map, recipe)?;
        Ok(())
    }

    /// Says what alpha does. It blends the surface with what is behind, or cuts holes in it, or by default is ignored.
    fn add_alpha_mode(&mut self) {
        // A decal's alpha says only where the decal is.
        let material = self.material;
        let cuts_holes = |map: Map| map.texture.mode == TextureMode::Modulate && map.source.0.has_alpha();
        let has_opacity_map = Map::of(&material.opacity_map).is_some();
        let alpha_varies =
            self.wearer.has_alpha || has_opacity_map || Map::of(&material.texture).is_some_and(cuts_holes);

        match material.alpha_cutoff {
            // We can cut holes in a surface and blend the rest of it, but glTF cannot do both.
            Some(_) if material.opacity < 1.0 => {
                self.object["alphaMode"] = json!("BLEND");
                if alpha_varies {
                    self.lost_keys.note("alpha_cutoff");
                }
            }
            Some(cutoff) if cutoff > 0.0 => {
                self.object["alphaMode"] = json!("MASK");
                self.object["alphaCutoff"] = json!(cutoff);
            }
            None if material.opacity < 1.0 || alpha_varies => self.object["alphaMode"] = json!("BLEND"),
            _ => {}
        }
    }

    /// Adds the one picture that glTF has for the metalness and the roughness.
    fn add_metallic_roughness_map(&mut self) -> Result<()> {
        let material = self.material;
        let roughness = Map::of(&material.roughness_map);
        let metallic = self.packable_with(&roughness, "metallic_map", &material.metallic_map);
        let Some(map) = roughness.as_ref().or(metallic.as_ref()) else {
            return Ok(());
        };

        // A picture serves as it is for a parameter whose own map it is, and for one whose factor is 0.
        let metallic = metallic.clone().map(|map| map.source);
        let roughness = roughness.clone().map(|map| map.source);
        let serves_metallic = metallic.as_ref() == Some(&map.source) || material.metallic() == 0.0;
        let serves_roughness = roughness.as_ref() == Some(&map.source) || material.roughness() == 0.0;
        let recipe = if serves_metallic && serves_roughness {
            Recipe::Numbers(map.source.clone())
        } else {
            Recipe::MetallicRoughness { metallic, roughness }
        };
        let reference = self.textures.write(self.document, map, recipe)?;
        self.object["pbrMetallicRoughness"]["metallicRoughnessTexture"] = reference;
        Ok(())
    }

    /// Adds the emission. Its factor cannot pass 1, so a brighter one is divided by a strength that an extension holds.
    fn add_emission(&mut self) -> Result<()> {
        let emission = self.material.emission.linear(self.gamma);
        let strength = emission.max_element().max(1.0);
        if emission != Vec3::ZERO {
            self.object["emissiveFactor"] = json!(emission / strength);
        }
        if strength > 1.0 {
            self.extend("KHR_materials_emissive_strength", json!({ "emissiveStrength": strength }));
        }
        if let Some(reference) = self.map_of_colors(&self.material.emission_map)? {
            self.object["emissiveTexture"] = reference;
        }
        Ok(())
    }

    /// Adds the normal map and the occlusion map, each with its strength.
    fn add_normals_and_occlusion(&mut self) -> Result<()> {
        let material = self.material;
        if let Some(reference) = self.map_of_normals(&material.normal_map)? {
            self.object["normalTexture"] = reference;
        }
        if let Some(mut reference) = self.map_of_numbers(&material.occlusion_map)? {
            if let Some(strength) = strength_of(&material.occlusion_map) {
                reference["strength"] = json!(strength.clamp(0.0, 1.0));
                if !(0.0..=1.0).contains(&strength) {
                    self.lost_keys.note("occlusion_map.strength");
                }
            }
            self.object["occlusionTexture"] = reference;
        }
        Ok(())
    }

    /// Adds the extensions that say how much a non-metal reflects: its index of refraction, and its specular factors.
    fn add_reflectance(&mut self) -> Result<()> {
        // glTF has no index below that of air.
        let material = self.material;
        if material.ior() < 1.0 {
            self.lost_keys.note("ior");
        }
        if material.ior() != DEFAULT_IOR {
            self.extend("KHR_materials_ior", json!({ "ior": material.ior().max(1.0) }));
        }

        let tint = material.specular_tint.linear(self.gamma);
        let strength_map = self.map_of_numbers(&material.specular_strength_map)?;
        let tint_map = self.map_of_colors(&material.specular_tint_map)?;
        if material.specular_strength != 1.0 || tint != Vec3::ONE || strength_map.is_some() || tint_map.is_some() {
            let specular = json!({
                "specularFactor": material.specular_strength,
                "specularTexture": strength_map,
                "specularColorFactor": tint,
                "specularColorTexture": tint_map,
            });
            self.extend("KHR_materials_specular", specular);
        }
        Ok(())
    }

    /// Adds the extensions that lay something over the surface: a clear coat, and the sheen of cloth.
    fn add_layers(&mut self) -> Result<()> {
        let material = self.material;
        if material.clearcoat > 0.0 {
            let coat = json!({
                "clearcoatFactor": material.clearcoat,
                "clearcoatTexture": self.map_of_numbers(&material.clearcoat_map)?,
                "clearcoatRoughnessFactor": material.clearcoat_roughness,
                "clearcoatRoughnessTexture": self.map_of_numbers(&material.clearcoat_roughness_map)?,
                "clearcoatNormalTexture": self.map_of_normals(&material.clearcoat_normal_map)?,
            });
            self.extend("KHR_materials_clearcoat", coat);
        }
        if material.has_sheen() {
            let sheen = json!({
                "sheenColorFactor": self.unit_color("sheen", material.sheen.linear(self.gamma)),
                "sheenColorTexture": self.map_of_colors(&material.sheen_map)?,
                "sheenRoughnessFactor": material.sheen_roughness,
                "sheenRoughnessTexture": self.map_of_numbers(&material.sheen_roughness_map)?,
            });
            self.extend("KHR_materials_sheen", sheen);
        }
        Ok(())
    }

    /// Adds the extensions that let light through the surface, and say what becomes of it inside.
    fn add_transmission(&mut self) -> Result<()> {
        let material = self.material;
        if material.transmission == 0.0 {
            return Ok(());
        }
        let transmission = json!({
            "transmissionFactor": material.transmission,
            "transmissionTexture": self.map_of_numbers(&material.transmission_map)?,
        });
        self.extend("KHR_materials_transmission", transmission);

        // A thin wall has no inside.
        let thickness = material.thickness.unwrap_or(self.wearer.narrowest_side);
        if thickness == 0.0 {
            return Ok(());
        }
        let mut volume =
            json!({ "thicknessFactor": thickness, "thicknessTexture": self.map_of_numbers(&material.thickness_map)? });
        if material.attenuation_color != Color::WHITE {
            let color = self.unit_color("attenuation_color", material.attenuation_color.linear(self.gamma));
            volume["attenuationColor"] = json!(color);
            volume["attenuationDistance"] = json!(material.attenuation_distance.max(MIN_ATTENUATION_DISTANCE));
        }
        self.extend("KHR_materials_volume", volume);

        // The surface of a solid has its front outside and its back inside, and so is not double-sided.
        self.object["doubleSided"] = json!(false);
        Ok(())
    }

    /// Gives the material an extension. A property that is null, as a missing map is, is left out.
    fn extend(&mut self, name: &'static str, mut properties: Value) {
        if let Some(properties) = properties.as_object_mut() {
            properties.retain(|_name, value| !value.is_null());
        }
        self.document.extend(&mut self.object, name, properties);
    }

    /// The linear colour of the key with this name, held to white as glTF demands. A brighter one counts as lost.
    fn unit_color(&mut self, key: &str, color: Vec3) -> Vec3 {
        if color.max_element() > 1.0 {
            self.lost_keys.note(key);
        }
        color.min(Vec3::ONE)
    }

    /// The map in `place`, if it can share a picture with `other`. One that lies in another way is lost, under `key`.
    fn packable_with<'m>(&mut self, other: &Option<Map>, key: &str, place: &'m Option<Texture>) -> Option<Map<'m>> {
        let map = Map::of(place)?;
        if other.as_ref().is_some_and(|other| !map.lies_as(other)) {
            self.lost_keys.note(key);
            self.document.note_loss("two maps that share a picture in glTF are both written only if they lie alike");
            return None;
        }
        Some(map)
    }

    /// Writes the map of colours in one of the material's places, and returns the reference to it. There is none if the
    /// place is empty, or has what glTF cannot hold.
    fn map_of_colors(&mut self, place: &Option<Texture>) -> Result<Option<Value>> {
        let Some(map) = Map::of(place) else { return Ok(None) };
        self.textures.write(self.document, &map, Recipe::Colors(map.source.clone())).map(Some)
    }

    /// Does what [`Self::map_of_colors`] does, for a map of plain numbers.
    fn map_of_numbers(&mut self, place: &Option<Texture>) -> Result<Option<Value>> {
        let Some(map) = Map::of(place) else { return Ok(None) };
        self.textures.write(self.document, &map, Recipe::Numbers(map.source.clone())).map(Some)
    }

    /// Does the same for a normal map, whose strength glTF calls its scale. A primitive with no normals gets none.
    fn map_of_normals(&mut self, place: &Option<Texture>) -> Result<Option<Value>> {
        if !self.wearer.has_normals {
            return Ok(None);
        }
        let Some(mut reference) = self.map_of_numbers(place)? else { return Ok(None) };
        if let Some(strength) = strength_of(place) {
            reference["scale"] = json!(strength);
        }
        Ok(Some(reference))
    }
}

/// The strength of the texture in one of a material's places, if it has a texture and that gives one.
fn strength_of(place: &Option<Texture>) -> Option<f64> {
    place.as_ref()?.strength
}
