//! glTF's metallic-roughness materials, approximated in Blinn's model.

use super::document::Document;
use super::json;
use super::texture::TextureReader;
use crate::color::Color;
use crate::error::Result;
use crate::formats::files::Files;
use crate::scene::image::Pixels;
use crate::scene::{Material, Texture};
use glam::{Vec3, Vec4};
use std::path::Path;
use std::sync::Arc;

/// The share of light that a non-metal reflects head on. It is what Fresnel's equations give for the index 1.5.
const DIELECTRIC_REFLECTANCE: f32 = 0.04;
/// The specular exponent is at least this. A lower one would light the whole surface evenly.
const MIN_SHININESS: f32 = 2.0;
/// The specular exponent is at most this. With a higher one, the highlight of a point light would all but vanish.
const MAX_SHININESS: f32 = 1000.0;
/// A highlight is as bright as the surface's reflectance when its exponent plus 2 is this. It is chosen for its look.
const HIGHLIGHT_SCALE: f32 = 32.0;
/// The share of the mirror image in a perfectly polished metal. The rest of its colour stays diffuse: true metal has
/// no diffuse colour, but with nothing around it to reflect, it would be black.
const MAX_MIRROR_SHARE: f32 = 0.6;

/// The specification's alpha cutoff for a mask that gives none.
const DEFAULT_ALPHA_CUTOFF: f64 = 0.5;
/// A smaller alpha is raised to this before anything is divided by it.
const MIN_ALPHA: f64 = 1e-6;

/// One of a file's materials, in our terms.
pub(super) struct ImportedMaterial {
    pub material: Arc<Material>,
    /// The set of texture coordinates that its textures use: n stands for the attribute `TEXCOORD_n`.
    pub uv_set: usize,
}

/// Reads all the materials of the model at `path`, with their textures.
pub(super) fn read_materials(document: &Document, path: &Path, files: &mut Files) -> Result<Vec<ImportedMaterial>> {
    let mut textures = TextureReader::new(document, path);
    let mut materials = Vec::new();
    for (index, given) in document.root.materials.iter().enumerate() {
        let label = format!("material {index}");
        warn_of_losses(given, path, files);

        let mut material = read_material(given, &mut textures, files).map_err(|error| error.at(&label))?;
        material.name = given.name.clone().unwrap_or(label);

        // Our meshes have one set of coordinates, so the first texture chooses for all. With none, it is set 0.
        let uv_set = uv_sets(given).first().copied().unwrap_or(0);
        materials.push(ImportedMaterial { material: Arc::new(material), uv_set });
    }
    Ok(materials)
}

/// The set of texture coordinates that each of the textures which we draw asks for. A texture's transform may name a
/// set, which overrules the texture's own.
fn uv_sets(given: &json::Material) -> Vec<usize> {
    let slots = [&given.pbr_metallic_roughness.base_color_texture, &given.normal_texture, &given.emissive_texture];
    let mut sets = Vec::new();
    for reference in slots.into_iter().flatten() {
        sets.push(reference.extensions.transform.tex_coord.unwrap_or(reference.tex_coord));
    }
    sets
}

/// Warns of each feature of a glTF material that ours cannot express. `path` is the file that the warnings name.
fn warn_of_losses(given: &json::Material, path: &Path, files: &mut Files) {
    let sets = uv_sets(given);
    if sets.iter().any(|&set| set != sets[0]) {
        files.warn(path, "all of a material's textures use one set of coordinates");
    }
    if given.occlusion_texture.is_some() {
        files.warn(path, "occlusion textures are not used");
    }
    if given.pbr_metallic_roughness.metallic_roughness_texture.is_some() {
        files.warn(path, "a metallic-roughness texture is replaced by its mean");
    }
}

/// Converts one glTF material to ours, and reads its textures. Ours has a single highlight for the whole surface, so a
/// texture of metalness and roughness counts only by its mean.
fn read_material(given: &json::Material, textures: &mut TextureReader, files: &mut Files) -> Result<Material> {
    // A factor that is left out is 1, here and below.
    let pbr = &given.pbr_metallic_roughness;
    let base = pbr.base_color_factor.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE);
    let base_color = base.truncate();

    // Metalness and roughness are each a factor times a channel of one texture.
    let metallic_roughness_map = textures.read(&pbr.metallic_roughness_texture, files)?;
    let [_red, green, blue, _alpha] = mean_texel(metallic_roughness_map).to_array();
    let metallic = (pbr.metallic_factor.unwrap_or(1.0) * blue).clamp(0.0, 1.0);
    let roughness = (pbr.roughness_factor.unwrap_or(1.0) * green).clamp(0.0, 1.0);
    let mut material = blinn_from_metallic_roughness(base_color, metallic, roughness);

    // An unlit material shows its base colour as it is.
    if given.extensions.unlit.is_some() {
        material.unlit = true;
        material.diffuse = Some(Color::Linear(base_color));
    }
    material.emission = Color::Linear(Vec3::from(given.emissive_factor).clamp(Vec3::ZERO, Vec3::ONE));
    set_alpha_mode(&mut material, given, f64::from(base.w));

    material.texture = textures.read(&pbr.base_color_texture, files)?;
    material.normal_map = textures.read(&given.normal_texture, files)?;
    material.emission_map = textures.read(&given.emissive_texture, files)?;
    Ok(material)
}

/// The mean of a texture's channels as they are stored. They are all 1, which changes no factor, if there is no texture
/// or if its picture has a high dynamic range, which glTF does not allow.
fn mean_texel(texture: Option<Texture>) -> Vec4 {
    if let Some(texture) = texture
        && let Some(image) = texture.image
        && let Pixels::Encoded(frame) = &image.pixels
    {
        return frame.mean();
    }
    Vec4::ONE
}

/// The material of Blinn's model that looks most like a metallic-roughness one.
///
/// glTF's surface is made of microfacets whose slopes spread by α = roughness². Blinn's highlight (n·h)ᵖ has about the
/// same width when
///
/// ```text
/// p = 2/α² − 2
/// ```
///
/// and it reflects the same light in all, whatever p is, if its peak is in proportion to p + 2. See Walter, Marschner,
/// Li and Torrance, "Microfacet Models for Refraction through Rough Surfaces", Eurographics Symposium on Rendering,
/// 2007.
fn blinn_from_metallic_roughness(base_color: Vec3, metallic: f32, roughness: f32) -> Material {
    // The smoother the surface, the narrower its highlight. A roughness of 0 gives infinity, which is clamped.
    let alpha_squared = roughness.powi(4);
    let shininess = (2.0 / alpha_squared - 2.0).clamp(MIN_SHININESS, MAX_SHININESS);

    // A metal's highlight has its own colour, and any other's is white. One that is too bright keeps its hue.
    let reflectance = Vec3::splat(DIELECTRIC_REFLECTANCE).lerp(base_color, metallic);
    let peak = reflectance * (shininess + 2.0) / HIGHLIGHT_SCALE;
    let specular = peak / peak.max_element().max(1.0);

    // Polished metal gives up some of its diffuse colour for a mirror image. Ours is never blurred, so it must fade
    // quickly as the surface roughens.
    let polish = metallic * (1.0 - roughness);
    let diffuse = base_color * (1.0 - MAX_MIRROR_SHARE * polish);
    let reflect = MAX_MIRROR_SHARE * polish * polish;

    Material {
        diffuse: Some(Color::Linear(diffuse)),
        specular: Color::Linear(specular),
        shininess: shininess.into(),
        reflect: reflect.into(),
        ..Material::default()
    }
}

/// Sets what alpha does. A pixel's alpha is `base_alpha` times that of the base colour's texture.
fn set_alpha_mode(material: &mut Material, given: &json::Material, base_alpha: f64) {
    match given.alpha_mode.as_str() {
        "BLEND" => material.opacity = base_alpha,
        "MASK" => {
            // We compare the texture's alpha alone, so the factor moves to the other side of the comparison.
            let cutoff = given.alpha_cutoff.unwrap_or(DEFAULT_ALPHA_CUTOFF);
            material.alpha_cutoff = Some(cutoff / base_alpha.max(MIN_ALPHA));
        }
        // The material is opaque. No alpha is below a cutoff of 0.
        _ => material.alpha_cutoff = Some(0.0),
    }
}
