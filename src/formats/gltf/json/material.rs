//! Materials and their textures. Colours that are given as numbers are linear.

use serde::Deserialize;
use serde::de::IgnoredAny;

/// How a surface answers light.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Material {
    pub name: Option<String>,
    pub pbr_metallic_roughness: MetallicRoughness,
    pub normal_texture: Option<TextureUse>,
    /// A texture of how much ambient light reaches each point. It is read only for a warning.
    pub occlusion_texture: Option<TextureUse>,
    pub emissive_texture: Option<TextureUse>,
    /// The red, green and blue that the surface gives off. It multiplies the emissive texture.
    pub emissive_factor: [f32; 3],
    /// What the base colour's alpha does: nothing for `OPAQUE`, cut holes for `MASK`, or let light through for `BLEND`.
    pub alpha_mode: String,
    /// In a mask, the alpha below which there is a hole.
    pub alpha_cutoff: Option<f64>,
    pub extensions: MaterialExtensions,
}

/// The extensions that we read on a material.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct MaterialExtensions {
    /// If this is there, the material shows its base colour whatever the lights.
    #[serde(rename = "KHR_materials_unlit")]
    pub unlit: Option<IgnoredAny>,
}

/// The parameters of the metallic-roughness model. Each is its factor times its texture.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct MetallicRoughness {
    /// Red, green, blue and alpha. The default is opaque white.
    pub base_color_factor: Option<[f32; 4]>,
    pub base_color_texture: Option<TextureUse>,
    /// From 0 for a non-metal to 1 for a metal, which is the default.
    pub metallic_factor: Option<f32>,
    /// From 0 for a polished surface to 1 for a wholly rough one, which is the default.
    pub roughness_factor: Option<f32>,
    /// A texture with the roughness in its green channel and the metalness in its blue.
    pub metallic_roughness_texture: Option<TextureUse>,
}

/// A material's reference to a texture, which the specification calls a `textureInfo`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct TextureUse {
    /// The index of the texture.
    pub index: usize,
    /// Which set of texture coordinates it uses: n stands for the attribute `TEXCOORD_n`.
    pub tex_coord: usize,
    /// In a normal map, the factor for its slopes.
    pub scale: Option<f64>,
    pub extensions: TextureExtensions,
}

/// The extensions that we read on a reference to a texture.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct TextureExtensions {
    #[serde(rename = "KHR_texture_transform")]
    pub transform: TextureTransform,
}

/// The extension `KHR_texture_transform`, by which texture coordinates are scaled, then turned, then offset.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct TextureTransform {
    pub offset: [f64; 2],
    /// The angle, in radians.
    pub rotation: f64,
    pub scale: Option<[f64; 2]>,
    /// A set of texture coordinates that overrules the reference's own.
    pub tex_coord: Option<usize>,
}

/// An image, and a way to sample it.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Texture {
    /// The index of the sampler. Without one, the image repeats and is filtered trilinearly.
    pub sampler: Option<usize>,
    /// The index of the image.
    pub source: Option<usize>,
}

/// How a texture is filtered and wrapped, in OpenGL's codes. One that is left out reads as 0.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Sampler {
    /// The filter where a texel is larger than a pixel.
    pub mag_filter: u32,
    /// The filter where a texel is smaller than a pixel.
    pub min_filter: u32,
    /// What lies to the left and right of the image.
    pub wrap_s: u32,
    /// What lies above and below it.
    pub wrap_t: u32,
}

/// A picture file, which is either at a URI or in a buffer view.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Image {
    pub uri: Option<String>,
    pub buffer_view: Option<usize>,
}
