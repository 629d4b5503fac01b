//! A material names an *effect*, and the effect has a *shader*: `constant`, `lambert`, `phong` or `blinn`. Each of the
//! shader's *slots*, such as `diffuse`, holds a colour, a number or a texture.

use super::document::{Document, Item};
use super::texture::Textures;
use crate::color::Color;
use crate::color::models::luma;
use crate::error::{Result, fail};
use crate::formats::files::Files;
use crate::formats::habits::{MAX_SHININESS, allow_for_habits, set_bump_map};
use crate::formats::values::{ChannelRange, scale_colors};
use crate::formats::xml;
use crate::scene::Material;
use glam::{Vec3, Vec4};
use std::path::Path;

const SHADERS: [&str; 4] = ["phong", "blinn", "lambert", "constant"];
/// Some exporters write the shininess as a share of this, which is the most that OpenGL allows.
const FULL_SHININESS: f64 = 128.0;
/// These wrote 1 less the `transparency` that the specification asks for.
const INVERTING_TOOLS: [&str; 3] = ["google sketchup 5", "google sketchup 6", "google sketchup 7.0"];

/// An effect as a material with no name, and what else its meshes need to know.
#[derive(Clone)]
pub(super) struct Effect<'a> {
    pub material: Material,
    /// The symbol for the texture coordinates of its main picture, if it has one.
    pub uv_symbol: Option<&'a str>,
}

/// Reads an `effect` of the model at `path`.
pub(super) fn read_effect<'a>(
    effect: Item<'a>,
    document: &Document<'a>,
    path: &Path,
    files: &mut Files,
) -> Result<Effect<'a>> {
    let technique = effect.at(&["profile_COMMON", "technique"]);
    let Some(shader) = technique.and_then(|technique| SHADERS.iter().find_map(|name| technique.child(name))) else {
        fail!("its effect has only programs for a GPU");
    };

    let mut reader = ShaderReader { shader, textures: Textures { effect, document, path, files } };
    let mut material = reader.read_colors();
    reader.read_opacity(&mut material);
    set_bump_map(&mut material, reader.textures.in_slot(effect.find("bump")));
    allow_for_habits(&mut material);
    if reader.reflects() {
        files.warn(path, "the reflectivity of its materials is left out");
    }
    for slot in ["ambient", "reflective"] {
        if shader.at(&[slot, "texture"]).is_some() {
            files.warn(path, format!("the textures for `{slot}` are left out"));
        }
    }

    let main_texture = shader.at(&["diffuse", "texture"]).or(shader.find("texture"));
    Ok(Effect { material, uv_symbol: main_texture.and_then(|texture| texture.attribute("texcoord")) })
}

/// The reading of the slots of one shader.
struct ShaderReader<'a, 'r> {
    shader: Item<'a>,
    textures: Textures<'a, 'r>,
}

impl ShaderReader<'_, '_> {
    /// The material as far as its colours and their textures make it.
    fn read_colors(&mut self) -> Material {
        let shader = self.shader;

        // A constant shader ignores the lights, and shows its emission.
        if shader.name == "constant" {
            let texture = self.textures.in_slot(shader.child("emission"));
            return Material { unlit: true, diffuse: self.color("emission"), texture, ..Material::default() };
        }

        let mut shininess = self.number("shininess").unwrap_or(0.0);
        if shininess < 1.0 {
            shininess *= FULL_SHININESS;
        }
        let specular_map = self.textures.in_slot(shader.child("specular"));
        let default_specular = if specular_map.is_some() { Color::WHITE } else { Color::BLACK };
        Material {
            diffuse: self.color("diffuse"),
            specular: self.color("specular").unwrap_or(default_specular),
            emission: self.color("emission").unwrap_or(Color::BLACK),
            ambient: self.color("ambient"),
            shininess: shininess.clamp(0.0, MAX_SHININESS),
            texture: self.textures.in_slot(shader.child("diffuse")),
            emission_map: self.textures.in_slot(shader.child("emission")),
            specular_map,
            ..Material::default()
        }
    }

    /// Whether the shader mirrors anything. Exporters write both slots, and leave one of them at 0 if it does not.
    fn reflects(&self) -> bool {
        let has_color = self.channels("reflective").is_some_and(|color| color.truncate() != Vec3::ZERO);
        has_color && self.number("reflectivity").is_some_and(|factor| factor > 0.0)
    }

    /// Works out the opacity. The slot `transparent` has a colour or a texture, and `transparency` a factor for it. The
    /// *mode* says whether its alpha or its brightness counts, and whether 1 or 0 is opaque.
    fn read_opacity(&mut self, material: &mut Material) {
        let slot = self.shader.child("transparent");
        let mode = slot.and_then(|slot| slot.attribute("opaque")).unwrap_or("A_ONE");
        let by_alpha = mode.starts_with("A_");
        let one_is_opaque = mode.ends_with("_ONE");

        let mut factor = self.number("transparency").unwrap_or(1.0);
        if INVERTING_TOOLS.iter().any(|tool| self.textures.document.tool.starts_with(tool)) {
            factor = 1.0 - factor;
        }

        // Our maps of opacity are read as `A_ONE` if they have an alpha, and otherwise as `RGB_ONE`. But a picture with
        // an alpha is meant as a cut-out, whatever the mode.
        if let Some(map) = self.textures.in_slot(slot) {
            let has_alpha = map.image.as_ref().is_some_and(|image| image.has_alpha());
            if has_alpha || mode == "RGB_ONE" {
                material.opacity_map = Some(map);
            } else if by_alpha && one_is_opaque && factor > 0.0 {
                material.opacity = factor.min(1.0);
            } else if !by_alpha {
                self.textures
                    .files
                    .warn(self.textures.path, "a map of transparency in which black is opaque is left out");
            }
            return;
        }

        // A factor of 0 with nothing to multiply is how some exporters say that there is no transparency.
        if slot.is_none() && factor == 0.0 {
            return;
        }
        let color = self.channels("transparent").unwrap_or(Vec4::ONE);
        let amount = factor * f64::from(if by_alpha { color.w } else { luma(color.truncate()) });
        material.opacity = if one_is_opaque { amount } else { 1.0 - amount }.clamp(0.0, 1.0);
    }

    /// The finite numbers in a slot. It may hold them itself, or name a parameter that does.
    fn numbers(&self, slot: &str) -> Option<Vec<f64>> {
        let mut holder = self.shader.child(slot)?;
        if let Some(reference) = holder.child("param") {
            holder = self.textures.parameter(reference.attribute("ref")?)?;
        }
        let value = ["color", "float", "float3", "float4"].iter().find_map(|kind| holder.child(kind))?;
        let numbers = xml::list(value.text(), xml::number).ok()?;
        if numbers.iter().all(|number| number.is_finite()) { Some(numbers) } else { None }
    }

    fn number(&self, slot: &str) -> Option<f64> {
        self.numbers(slot)?.first().copied()
    }

    /// The red, green, blue and alpha in a slot, from 0 to 1.
    fn channels(&self, slot: &str) -> Option<Vec4> {
        let numbers: Vec<f32> = self.numbers(slot)?.iter().map(|&number| number as f32).collect();
        let rgb = Vec3::from_array(*numbers.first_chunk()?);
        let mut color = [rgb.extend(numbers.get(3).copied().unwrap_or(1.0))];
        scale_colors(&mut color, ChannelRange::of_reals);
        Some(color[0])
    }

    /// The colour in a slot. The format does not say how it is encoded. Blender writes amounts of light, and other
    /// programs write what their users picked on the screen.
    fn color(&self, slot: &str) -> Option<Color> {
        let rgb = self.channels(slot)?.truncate();
        Some(if self.textures.document.tool.starts_with("blender") { Color::Linear(rgb) } else { Color::Encoded(rgb) })
    }
}
