//! Writing a scene's materials. Beside `model.obj` go `model.mtl`, and their pictures as `model-0.png` and up.
//!
//! A *key* is the name of a material's setting in a scene file, such as `bump_map`.

use crate::color::Gamma;
use crate::error::{Result, printable};
use crate::formats::export_material::{LostKeys, SideFiles, uniform_wrap, writable_picture};
use crate::formats::export_scene::ExportScene;
use crate::formats::files::Transaction;
use crate::formats::habits::UNIT_BUMP_HEIGHT;
use crate::scene::texture::Wrap;
use crate::scene::{Image, Material, Texture};
use glam::Vec3;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

/// The keys of a material that [`write_colors_and_numbers`] writes.
const COLORS_AND_NUMBERS: [&str; 12] = [
    "diffuse",
    "ambient",
    "specular",
    "emission",
    "shininess",
    "ior",
    "opacity",
    "roughness",
    "metallic",
    "sheen",
    "clearcoat",
    "clearcoat_roughness",
];

/// A texture as a statement of the library has it.
struct Map<'a> {
    /// The texture's key in a scene file.
    key: &'static str,
    /// The word that starts the statement.
    keyword: &'static str,
    texture: &'a Texture,
    picture: &'a Arc<Image>,
    /// What lies outside the picture. MTL can repeat it or clamp it.
    wrap: Wrap,
}

/// Writes the library and the pictures for the OBJ file at `obj_path`. Returns the library's file name.
pub(in crate::formats) fn write_library(
    scene: &ExportScene,
    obj_path: &Path,
    transaction: &mut Transaction,
) -> Result<String> {
    // `side_files` names the files after the model, and writes each picture only once.
    let mut side_files = SideFiles::beside(obj_path);
    let mut text = Vec::new();
    for (index, material) in scene.used_materials() {
        writeln!(text, "newmtl {}", material_name(scene, index))?;
        write_colors_and_numbers(material, scene.gamma(), &mut text)?;
        for map in maps_of(material) {
            let picture_name = side_files.write_picture(map.picture, transaction)?;
            write_map(&map, &picture_name, &mut text)?;
        }
    }

    let library_name = side_files.name(".mtl");
    transaction.write(&obj_path.with_file_name(&library_name), |output| Ok(output.write_all(&text)?))?;
    Ok(library_name)
}

/// The name under which the scene's material with this index is written. The index makes it unique. It is one word,
/// with nothing in it that would start a comment or continue the line.
pub(in crate::formats) fn material_name(scene: &ExportScene, index: u32) -> String {
    let is_special = |character: char| character.is_whitespace() || character == '#' || character == '\\';
    let word = printable(&scene.material(index).name).replace(is_special, "_");
    format!("{index}-{word}")
}

/// What the scene's materials have that [`write_library`] leaves out.
pub(in crate::formats) fn losses(scene: &ExportScene) -> Vec<String> {
    let mut lost_keys = LostKeys::default();
    let mut loses_a_texture = false;
    for (_, material) in scene.used_materials() {
        let maps = maps_of(material);
        loses_a_texture |= maps.len() < material.textures().count();

        // Name the keys that are written, and all others that are set count as lost. `-bm` keeps a map's strength.
        let mut kept = COLORS_AND_NUMBERS.to_vec();
        for map in maps {
            kept.push(map.key);
            lost_keys.note_texture(map.key, map.texture, map.wrap, &["strength"]);
        }
        lost_keys.note_material(material, &kept);
    }

    let mut losses = Vec::from_iter(lost_keys.warning());
    if loses_a_texture {
        losses.push("only pictures that lie by u and v, in the same way throughout a material, are written".into());
    }
    losses
}

/// The textures of a material that a library can hold. Those are the pictures that the written texture coordinates put
/// in their places. Each repeats, unless it is clamped along both u and v.
fn maps_of(material: &Material) -> Vec<Map<'_>> {
    let mut maps = Vec::new();
    for (key, texture) in material.textures() {
        if let Some(keyword) = keyword_for(key)
            && let Some(picture) = writable_picture(texture, material)
        {
            let wrap = if uniform_wrap(texture) == Some(Wrap::Clamp) { Wrap::Clamp } else { Wrap::Repeat };
            maps.push(Map { key, keyword, texture, picture, wrap });
        }
    }
    maps
}

/// The statement for the texture that a scene file has under this key.
fn keyword_for(key: &str) -> Option<&'static str> {
    match key {
        "texture" => Some("map_Kd"),
        "specular_map" => Some("map_Ks"),
        "emission_map" => Some("map_Ke"),
        "opacity_map" => Some("map_d"),
        "bump_map" => Some("bump"),
        "normal_map" => Some("norm"),
        _ => None,
    }
}

/// Writes the statements of a material that name no picture: its diffuse (`Kd`), ambient (`Ka`), specular (`Ks`) and
/// emitted (`Ke`) colours, its shininess (`Ns`), its index of refraction (`Ni`) and its opacity (`d`).
fn write_colors_and_numbers(material: &Material, gamma: Gamma, output: &mut dyn Write) -> Result<()> {
    let diffuse = material.diffuse(gamma);
    let ambient = material.ambient.map_or(diffuse, |ambient| ambient.linear(gamma));
    write_color("Kd", diffuse, output)?;
    write_color("Ka", ambient, output)?;
    write_color("Ks", material.specular.linear(gamma), output)?;
    write_color("Ke", material.emission.linear(gamma), output)?;

    writeln!(output, "Ns {}", material.shininess)?;
    writeln!(output, "Ni {}", material.ior())?;
    writeln!(output, "d {}", material.opacity)?;

    // These statements would turn a Phong material into a metallic-roughness one, so only such a one has them.
    if material.is_metallic_roughness() {
        writeln!(output, "Pr {}", material.roughness())?;
        writeln!(output, "Pm {}", material.metallic())?;
        write_color("Ps", material.sheen.linear(gamma), output)?;
        writeln!(output, "Pc {}", material.clearcoat)?;
        writeln!(output, "Pcr {}", material.clearcoat_roughness)?;
    }
    Ok(())
}

fn write_color(keyword: &str, color: Vec3, output: &mut dyn Write) -> Result<()> {
    let [red, green, blue] = color.to_array();
    writeln!(output, "{keyword} {red} {green} {blue}")?;
    Ok(())
}

/// Writes the statement that names a picture. Some programs take options for a part of the name, so an option is
/// written only if it makes a difference.
fn write_map(map: &Map, picture_name: &str, output: &mut dyn Write) -> Result<()> {
    write!(output, "{}", map.keyword)?;
    if map.wrap == Wrap::Clamp {
        write!(output, " -clamp on")?;
    }

    // `-bm` is a multiplier. A bump map's strength is a height, and so is divided by the height that 1 stands for.
    let unit_strength = if map.key == "bump_map" { UNIT_BUMP_HEIGHT } else { 1.0 };
    if let Some(strength) = map.texture.strength
        && strength != unit_strength
    {
        write!(output, " -bm {}", strength / unit_strength)?;
    }
    writeln!(output, " {picture_name}")?;
    Ok(())
}
