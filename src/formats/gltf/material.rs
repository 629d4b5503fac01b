//! glTF's materials. Ours have the same model, so nearly every parameter only changes its name.
//!
//! Each parameter is a *factor* times a channel of a texture. A factor outside its range is brought into it.

use super::document::Document;
use super::image::read_pictures;
use super::json;
use super::texture::{TextureReader, UvSets};
use crate::color::Color;
use crate::error::Result;
use crate::formats::files::Files;
use crate::frame::Rgba;
use crate::limits;
use crate::scene::image::Pixels;
use crate::scene::material::DEFAULT_NAME;
use crate::scene::{Image, Material, Texture};
use glam::{Vec3, Vec4};
use std::path::Path;
use std::sync::{Arc, LazyLock};

/// The share of light that a non-metal reflects head on. It is what Fresnel's equations give for the index 1.5.
pub(super) const DIELECTRIC_REFLECTANCE: f32 = 0.04;
/// A colour that may be brighter than white is held to this, so that sums of it stay finite.
const MAX_CHANNEL: f32 = 1e6;

/// The specification's alpha cutoff for a mask that gives none.
const DEFAULT_ALPHA_CUTOFF: f64 = 0.5;
/// A smaller alpha is raised to this before anything is divided by it.
const MIN_ALPHA: f64 = 1e-6;

/// One of a file's materials, in our terms.
pub(super) struct ImportedMaterial {
    pub material: Arc<Material>,
    /// The sets of texture coordinates that a mesh must bring for its textures.
    pub uv_sets: UvSets,
}

/// Reads all the materials of the model at `path`, with their textures.
pub(super) fn read_materials(document: &Document, path: &Path, files: &mut Files) -> Result<Vec<ImportedMaterial>> {
    let pictures = read_pictures(document, path, files);
    let mut materials = Vec::new();
    for (index, given) in document.root.materials.iter().enumerate() {
        let label = format!("material {index}");
        let mut textures = TextureReader::new(&document.root, &pictures);
        let mut material = read_material(given, &mut textures).map_err(|error| error.at(&label))?;
        material.name = given.name.clone().unwrap_or(label);

        if textures.lacks_a_set {
            files.warn(path, "a material's textures can use only two sets of coordinates");
        }
        materials.push(ImportedMaterial { material: Arc::new(material), uv_sets: textures.uv_sets() });
    }
    Ok(materials)
}

/// The material of a primitive that names none: rough white metal, as the specification has it. It is kept two-sided,
/// so that a scan with holes in it still shows its inside.
pub(super) static DEFAULT_MATERIAL: LazyLock<Arc<Material>> = LazyLock::new(|| {
    Arc::new(Material {
        diffuse: Some(Color::WHITE),
        metallic: Some(1.0),
        roughness: Some(1.0),
        name: DEFAULT_NAME.into(),
        is_stand_in: true,
        ..Material::default()
    })
});

/// Converts one glTF material to ours, and reads its textures.
fn read_material(given: &json::Material, textures: &mut TextureReader) -> Result<Material> {
    let extensions = &given.extensions;
    let mut material = match &extensions.specular_glossiness {
        Some(parameters) => from_specular_glossiness(parameters, textures)?,
        None => from_metallic_roughness(&given.pbr_metallic_roughness, textures)?,
    };
    material.double_sided = given.double_sided;
    set_alpha_mode(&mut material, given);

    // An unlit material shows its base colour as it is, and has nothing else.
    if extensions.unlit.is_some() {
        return Ok(Material { unlit: true, metallic_map: None, roughness_map: None, ..material });
    }

    let strength = extensions.emissive_strength.emissive_strength.unwrap_or(1.0).clamp(0.0, MAX_CHANNEL);
    material.emission = Color::Linear(unit_rgb(given.emissive_factor) * strength);
    material.emission_map = textures.read(&given.emissive_texture)?;
    material.normal_map = textures.read(&given.normal_texture)?;
    material.occlusion_map = textures.read(&given.occlusion_texture)?;

    // The other extensions are defined only for the metallic-roughness model.
    if extensions.specular_glossiness.is_none() {
        read_reflectance(&mut material, extensions, textures)?;
        read_layers(&mut material, extensions, textures)?;
        read_transmission(&mut material, extensions, textures)?;
    }
    Ok(material)
}

/// A material with the base colour, its alpha, the metalness and the roughness of glTF's core model.
fn from_metallic_roughness(given: &json::MetallicRoughness, textures: &mut TextureReader) -> Result<Material> {
    let base = with_base_color(given.base_color_factor, textures.read(&given.base_color_texture)?);

    // One picture holds both maps, in the very channels that ours read.
    let map = textures.read(&given.metallic_roughness_texture)?;
    Ok(Material {
        metallic: Some(unit(given.metallic_factor.unwrap_or(1.0).into())),
        roughness: Some(unit(given.roughness_factor.unwrap_or(1.0).into())),
        metallic_map: map.clone(),
        roughness_map: map,
        ..base
    })
}

/// The material that equals one of the specular-glossiness model.
///
/// That model is a non-metal whose reflectance head on is given outright, as its specular colour. Ours reflects 0.04
/// times its tint there, so the tint is the specular colour over 0.04.
fn from_specular_glossiness(given: &json::SpecularGlossiness, textures: &mut TextureReader) -> Result<Material> {
    let base = with_base_color(given.diffuse_factor, textures.read(&given.diffuse_texture)?);
    let specular = given.specular_factor.map_or(Vec3::ONE, unit_rgb);
    let glossiness = unit(given.glossiness_factor.unwrap_or(1.0));

    // The roughness is 1 − factor · texel, which is no factor times a texel. So it needs a picture of its own.
    let specular_map = textures.read(&given.specular_glossiness_texture)?;
    let roughness_map = specular_map.as_ref().and_then(|map| roughness_from_glossiness(map, glossiness));
    Ok(Material {
        metallic: Some(0.0),
        roughness: Some(if roughness_map.is_some() { 1.0 } else { 1.0 - glossiness }),
        roughness_map,
        specular_tint: Color::Linear(specular / DIELECTRIC_REFLECTANCE),
        specular_tint_map: specular_map,
        ..base
    })
}

/// A grey map of roughness, from a map whose alpha times `factor` is the glossiness. There is none if that has no
/// alpha.
fn roughness_from_glossiness(map: &Texture, factor: f64) -> Option<Texture> {
    let image = map.image.as_ref()?;
    if !image.has_alpha() {
        return None;
    }

    let mut frame = image.to_frame();
    for pixel in frame.pixels_mut() {
        let roughness = u8::MAX - (f64::from(pixel.a()) * factor).round() as u8;
        *pixel = Rgba::new(roughness, roughness, roughness, u8::MAX);
    }
    Some(Texture { image: Some(Image::new(Pixels::Encoded(frame))), ..map.clone() })
}

/// A material that has only a colour, an alpha and the texture of those.
fn with_base_color(factor: Option<[f32; 4]>, texture: Option<Texture>) -> Material {
    let color = factor.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE);
    Material { diffuse: Some(Color::Linear(color.truncate())), opacity: color.w.into(), texture, ..Material::default() }
}

/// Sets what alpha does. A pixel's alpha is the material's `opacity`, as it comes in, times that of its texture.
fn set_alpha_mode(material: &mut Material, given: &json::Material) {
    match given.alpha_mode.as_str() {
        "BLEND" => return,
        "MASK" => {
            // We compare the texture's alpha alone, so the factor moves to the other side of the comparison.
            let cutoff = given.alpha_cutoff.unwrap_or(DEFAULT_ALPHA_CUTOFF).max(0.0);
            material.alpha_cutoff = Some(cutoff / material.opacity.max(MIN_ALPHA));
        }
        // The material is opaque. No alpha is below a cutoff of 0.
        _ => material.alpha_cutoff = Some(0.0),
    }
    material.opacity = 1.0;
}

/// Reads the extensions that say how much a non-metal reflects: its index of refraction, and its specular factors.
fn read_reflectance(
    material: &mut Material,
    given: &json::MaterialExtensions,
    textures: &mut TextureReader,
) -> Result<()> {
    let specular = &given.specular;
    let mut tint = specular.specular_color_factor.map_or(Vec3::ONE, Vec3::from);

    // An index of 0 stands for an infinite one, which reflects everything. A tint does the same at the usual index.
    match given.ior.ior {
        Some(0.0) => tint /= DIELECTRIC_REFLECTANCE,
        ior => material.ior = ior.map(|ior| ior.clamp(1.0, limits::MAX_IOR)),
    }

    material.specular_tint = Color::Linear(tint.clamp(Vec3::ZERO, Vec3::splat(MAX_CHANNEL)));
    material.specular_tint_map = textures.read(&specular.specular_color_texture)?;
    material.specular_strength = unit(specular.specular_factor.unwrap_or(1.0));
    material.specular_strength_map = textures.read(&specular.specular_texture)?;
    Ok(())
}

/// Reads the extensions that lay something over the surface: a clear coat, and the sheen of cloth.
fn read_layers(material: &mut Material, given: &json::MaterialExtensions, textures: &mut TextureReader) -> Result<()> {
    let coat = &given.clearcoat;
    material.clearcoat = unit(coat.clearcoat_factor);
    material.clearcoat_map = textures.read(&coat.clearcoat_texture)?;
    material.clearcoat_roughness = unit(coat.clearcoat_roughness_factor);
    material.clearcoat_roughness_map = textures.read(&coat.clearcoat_roughness_texture)?;
    material.clearcoat_normal_map = textures.read(&coat.clearcoat_normal_texture)?;

    if let Some(sheen) = &given.sheen {
        material.sheen = Color::Linear(unit_rgb(sheen.sheen_color_factor));
        material.sheen_map = textures.read(&sheen.sheen_color_texture)?;
        material.sheen_roughness = unit(sheen.sheen_roughness_factor);
        material.sheen_roughness_map = textures.read(&sheen.sheen_roughness_texture)?;
    }
    Ok(())
}

/// Reads the extensions that let light through the surface, and say what becomes of it inside.
fn read_transmission(
    material: &mut Material,
    given: &json::MaterialExtensions,
    textures: &mut TextureReader,
) -> Result<()> {
    // A volume that no light enters makes no difference.
    material.transmission = unit(given.transmission.transmission_factor);
    if material.transmission == 0.0 {
        return Ok(());
    }
    material.transmission_map = textures.read(&given.transmission.transmission_texture)?;

    let volume = &given.volume;
    material.thickness = Some(volume.thickness_factor.clamp(0.0, f32::MAX.into()));
    material.thickness_map = textures.read(&volume.thickness_texture)?;
    if let Some(distance) = volume.attenuation_distance {
        material.attenuation_distance = distance.max(0.0);
        material.attenuation_color = Color::Linear(volume.attenuation_color.map_or(Vec3::ONE, unit_rgb));
    }
    Ok(())
}

/// A factor, held between 0 and 1.
fn unit(factor: f64) -> f64 {
    factor.clamp(0.0, 1.0)
}

/// A colour, held between black and white.
fn unit_rgb(rgb: [f32; 3]) -> Vec3 {
    Vec3::from(rgb).clamp(Vec3::ZERO, Vec3::ONE)
}
