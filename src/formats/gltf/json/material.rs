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
    /// Whether the backs of faces are drawn.
    pub double_sided: bool,
    pub extensions: MaterialExtensions,
}

/// The extensions that we read on a material.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct MaterialExtensions {
    /// If this is there, the material shows its base colour whatever the lights.
    #[serde(rename = "KHR_materials_unlit")]
    pub unlit: Option<IgnoredAny>,
    #[serde(rename = "KHR_materials_emissive_strength")]
    pub emissive_strength: EmissiveStrength,
    #[serde(rename = "KHR_materials_ior")]
    pub ior: Ior,
    #[serde(rename = "KHR_materials_specular")]
    pub specular: Specular,
    #[serde(rename = "KHR_materials_clearcoat")]
    pub clearcoat: Clearcoat,
    #[serde(rename = "KHR_materials_sheen")]
    pub sheen: Option<Sheen>,
    #[serde(rename = "KHR_materials_transmission")]
    pub transmission: Transmission,
    #[serde(rename = "KHR_materials_volume")]
    pub volume: Volume,
    /// If this is there, it takes the place of the metallic-roughness parameters.
    #[serde(rename = "KHR_materials_pbrSpecularGlossiness")]
    pub specular_glossiness: Option<SpecularGlossiness>,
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

/// The extension that lets emission be brighter than white.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct EmissiveStrength {
    /// The factor for the emission, by default 1.
    pub emissive_strength: Option<f32>,
}

/// The extension that gives an index of refraction.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Ior {
    /// The index, by default 1.5. The value 0 stands for an infinite one.
    pub ior: Option<f64>,
}

/// The extension that changes what a non-metal reflects.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Specular {
    /// The factor for its reflection at every angle, by default 1.
    pub specular_factor: Option<f64>,
    /// Its alpha multiplies that factor.
    pub specular_texture: Option<TextureUse>,
    /// The colour that multiplies its reflection head on, by default white. It may be brighter than that.
    pub specular_color_factor: Option<[f32; 3]>,
    /// It multiplies that colour.
    pub specular_color_texture: Option<TextureUse>,
}

/// The extension that lays a thin clear layer over the surface.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Clearcoat {
    /// How much of the layer there is.
    pub clearcoat_factor: f64,
    /// Its red multiplies that factor.
    pub clearcoat_texture: Option<TextureUse>,
    /// The roughness of the layer.
    pub clearcoat_roughness_factor: f64,
    /// Its green multiplies that roughness.
    pub clearcoat_roughness_texture: Option<TextureUse>,
    /// The layer's own normal map.
    pub clearcoat_normal_texture: Option<TextureUse>,
}

/// The extension for cloth, whose fibres catch the light at grazing angles.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Sheen {
    /// The colour of the sheen.
    pub sheen_color_factor: [f32; 3],
    /// It multiplies that colour.
    pub sheen_color_texture: Option<TextureUse>,
    /// How far the sheen spreads.
    pub sheen_roughness_factor: f64,
    /// Its alpha multiplies that roughness.
    pub sheen_roughness_texture: Option<TextureUse>,
}

/// The extension that lets light through the surface.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Transmission {
    /// The share of the light that is not reflected which passes through.
    pub transmission_factor: f64,
    /// Its red multiplies that share.
    pub transmission_texture: Option<TextureUse>,
}

/// The extension that makes such a surface the boundary of a solid.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Volume {
    /// How thick the solid is, in the mesh's own units. At 0 the surface is a thin wall.
    pub thickness_factor: f64,
    /// Its green multiplies that thickness.
    pub thickness_texture: Option<TextureUse>,
    /// How far light goes until it has the colour below. Without it, no light is absorbed.
    pub attenuation_distance: Option<f64>,
    /// What is left of white light at that distance, by default all of it.
    pub attenuation_color: Option<[f32; 3]>,
}

/// The older model, which gives a diffuse and a specular colour in place of a base colour and a metalness.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct SpecularGlossiness {
    /// The diffuse colour and the alpha, by default white and opaque.
    pub diffuse_factor: Option<[f32; 4]>,
    /// It multiplies those.
    pub diffuse_texture: Option<TextureUse>,
    /// The share of light that is reflected head on, by default all of it.
    pub specular_factor: Option<[f32; 3]>,
    /// One less the roughness, by default 1.
    pub glossiness_factor: Option<f64>,
    /// Its colour multiplies the specular colour, and its alpha the glossiness.
    pub specular_glossiness_texture: Option<TextureUse>,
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
    /// In an occlusion map, the factor for its darkening.
    pub strength: Option<f64>,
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
