//! The `[material.NAME]` tables.
//!
//! One table serves two models of a surface: Phong's, and the *metallic-roughness* model of glTF. The keys that a table
//! sets decide which it is. See [`Material::is_metallic_roughness`].

use super::keyframes::{Keyframe, Keyframes};
use super::texture::{Texture, TextureMode};
use super::track::Interpolation;
use crate::color::{Color, Gamma};
use glam::Vec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The name of the material that objects get when they have no other.
pub(crate) const DEFAULT_NAME: &str = "default";

/// The diffuse colour of a material that gives none and has no texture to show.
const LIGHT_GREY: Color = Color::hex(0xcbcdd1);

/// The roughness of a metallic-roughness material that gives none.
const DEFAULT_ROUGHNESS: f64 = 0.5;
/// The index of refraction of such a material, if it gives none. Glass and most plastics have about this one.
const DEFAULT_DIELECTRIC_IOR: f64 = 1.5;

/// A material says how a surface reflects light. The one named `default` is for objects that have no other. It follows
/// glTF's metallic-roughness model if it has `metallic`, `roughness`, `transmission`, `clearcoat` or `sheen`, or a map
/// of the first two. Otherwise it follows Phong's model.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Material {
    /// The colour of the light that the surface scatters evenly, or the base colour of a metallic-roughness material.
    /// Default: white under a texture or vertex colours, and otherwise light grey.
    pub diffuse: Option<Color>,
    /// How much of the surface is bare metal, which has no diffuse colour and tints its reflections. Default: 1 under a
    /// `metallic_map`, and otherwise 0.
    #[schemars(range(min = 0, max = 1))]
    pub metallic: Option<f64>,
    /// How blurred the reflections are, from a mirror at 0 to matte at 1. Default: 1 under a `roughness_map`, and
    /// otherwise 0.5.
    #[schemars(range(min = 0, max = 1))]
    pub roughness: Option<f64>,
    /// The colour of a Phong surface under ambient light. Default: the same as `diffuse`.
    pub ambient: Option<Color>,
    /// The colour of a Phong surface's highlights.
    pub specular: Color,
    /// The exponent of a Phong surface's highlights. The higher it is, the smaller they are.
    #[schemars(range(min = 0, max = 10000))]
    pub shininess: f64,
    /// The light that the surface gives off. It lights nothing else.
    pub emission: Color,
    /// The fraction of the light from behind that the surface stops. A Phong surface keeps its highlights and
    /// reflections even at 0, while a metallic-roughness one fades as a whole.
    #[schemars(range(min = 0, max = 1))]
    pub opacity: f64,
    /// The fraction of the mirror image that is added to a Phong surface. It is an image of the scene when tracing, and
    /// otherwise of the environment.
    #[schemars(range(min = 0, max = 1))]
    pub reflect: f64,
    /// The index of refraction, which bends the light that passes through, and sets how much a metallic-roughness
    /// material reflects where it is not metal. Default: 1.5 for such a material, and otherwise 1.
    #[schemars(range(min = 0.1, max = 10))]
    pub ior: Option<f64>,
    /// Whether a Phong surface reflects more at grazing angles, as Fresnel's equations say for its `ior`.
    pub fresnel: bool,
    /// The factor for what a metallic-roughness material reflects where it is not metal. At 0 it is purely diffuse.
    #[schemars(range(min = 0, max = 1))]
    pub specular_strength: f64,
    /// The colour that multiplies what such a material reflects head on, where it is not metal.
    pub specular_tint: Color,
    /// How much of the surface has a thin clear layer over it, such as varnish, with reflections of its own.
    #[schemars(range(min = 0, max = 1))]
    pub clearcoat: f64,
    /// The roughness of the clear coat.
    #[schemars(range(min = 0, max = 1))]
    pub clearcoat_roughness: f64,
    /// The colour of the soft glow that cloth such as velvet has at grazing angles.
    pub sheen: Color,
    /// How far the sheen spreads from the silhouette.
    #[schemars(range(min = 0, max = 1))]
    pub sheen_roughness: f64,
    /// The share of the light that passes through the surface, as through glass, and takes the colour of `diffuse`.
    #[schemars(range(min = 0, max = 1))]
    pub transmission: f64,
    /// How thick a material with `transmission` is. At 0 it is a thin wall, which bends no light. Otherwise it is a
    /// solid, and the rasterizer takes this for the way through it. Default: a solid, as thick as the object is narrow.
    #[schemars(range(min = 0))]
    pub thickness: Option<f64>,
    /// The colour that white light has when it has gone the `attenuation_distance` through the solid.
    pub attenuation_color: Color,
    /// How far light goes through the solid until it has the `attenuation_color`.
    #[schemars(range(min = 0))]
    pub attenuation_distance: f64,
    /// Whether the surface can be seen from behind as well as from the front.
    pub double_sided: bool,
    /// Whether the rasterizer reflects a cube map of the scene, taken from the middle of what has this material.
    pub capture: bool,
    /// Whether the surface ignores the lights, and shows its diffuse colour times its texture.
    pub unlit: bool,
    /// Whether the surface casts shadows. One that casts none, such as a lamp's shade, lets all light through, and is
    /// still shadowed by others.
    pub casts_shadows: bool,
    /// The alpha below which the surface has a hole, and above which it is solid. At 0, alpha is ignored.
    #[schemars(range(min = 0, max = 1))]
    pub alpha_cutoff: Option<f64>,
    /// The texture that colours the surface, apart from its highlights.
    pub texture: Option<Texture>,
    /// The texture that multiplies a Phong surface's highlights.
    pub specular_map: Option<Texture>,
    /// The texture that multiplies `emission`.
    pub emission_map: Option<Texture>,
    /// The texture whose alpha, or whose brightness if it has no alpha, says where the surface is.
    pub opacity_map: Option<Texture>,
    /// The texture whose brightness is a height, which tilts the normal.
    pub bump_map: Option<Texture>,
    /// The texture that holds normals in tangent space, with green along v.
    pub normal_map: Option<Texture>,
    /// The texture whose blue channel multiplies `metallic`.
    pub metallic_map: Option<Texture>,
    /// The texture whose green channel multiplies `roughness`.
    pub roughness_map: Option<Texture>,
    /// The texture whose red channel says how much of the environment's light reaches the surface.
    pub occlusion_map: Option<Texture>,
    /// The texture whose alpha multiplies `specular_strength`.
    pub specular_strength_map: Option<Texture>,
    /// The texture that multiplies `specular_tint`.
    pub specular_tint_map: Option<Texture>,
    /// The texture whose red channel multiplies `clearcoat`.
    pub clearcoat_map: Option<Texture>,
    /// The texture whose green channel multiplies `clearcoat_roughness`.
    pub clearcoat_roughness_map: Option<Texture>,
    /// The texture that holds the normals of the clear coat, which does not follow `normal_map`.
    pub clearcoat_normal_map: Option<Texture>,
    /// The texture that multiplies `sheen`.
    pub sheen_map: Option<Texture>,
    /// The texture whose alpha multiplies `sheen_roughness`.
    pub sheen_roughness_map: Option<Texture>,
    /// The texture whose red channel multiplies `transmission`.
    pub transmission_map: Option<Texture>,
    /// The texture whose green channel multiplies `thickness`.
    pub thickness_map: Option<Texture>,
    /// The keyframes that animate the material. Each has a `time` and any of `diffuse`, `specular`, `emission` and
    /// `opacity`.
    pub keyframes: Vec<MaterialKey>,
    /// How the material's values change from one keyframe to the next.
    pub interpolation: Interpolation,
    /// What the scene file or the model calls it.
    #[serde(skip)]
    pub name: String,
    /// It is only what a model's format gives to a mesh that has no material, and so gives way to the scene's
    /// `default`.
    #[serde(skip)]
    pub is_stand_in: bool,
}

/// A material's keyframe gives some of its values at one moment.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct MaterialKey {
    /// The moment of the keyframe, in seconds.
    pub time: f64,
    /// The diffuse colour at this moment.
    diffuse: Option<Color>,
    /// The colour of the highlights at this moment.
    specular: Option<Color>,
    /// The light that the surface gives off at this moment.
    emission: Option<Color>,
    /// The opacity at this moment.
    #[schemars(range(min = 0, max = 1))]
    opacity: Option<f64>,
}

impl Keyframe for MaterialKey {
    fn time(&self) -> f64 {
        self.time
    }
}

impl Default for Material {
    fn default() -> Self {
        Self {
            diffuse: None,
            metallic: None,
            roughness: None,
            ambient: None,
            specular: Color::BLACK,
            shininess: 32.0,
            emission: Color::BLACK,
            opacity: 1.0,
            reflect: 0.0,
            ior: None,
            fresnel: false,
            specular_strength: 1.0,
            specular_tint: Color::WHITE,
            clearcoat: 0.0,
            clearcoat_roughness: 0.0,
            sheen: Color::BLACK,
            sheen_roughness: 0.5,
            transmission: 0.0,
            thickness: None,
            attenuation_color: Color::WHITE,
            attenuation_distance: 1.0,
            double_sided: true,
            capture: false,
            unlit: false,
            casts_shadows: true,
            alpha_cutoff: None,
            texture: None,
            specular_map: None,
            emission_map: None,
            opacity_map: None,
            bump_map: None,
            normal_map: None,
            metallic_map: None,
            roughness_map: None,
            occlusion_map: None,
            specular_strength_map: None,
            specular_tint_map: None,
            clearcoat_map: None,
            clearcoat_roughness_map: None,
            clearcoat_normal_map: None,
            sheen_map: None,
            sheen_roughness_map: None,
            transmission_map: None,
            thickness_map: None,
            keyframes: Vec::new(),
            interpolation: Interpolation::Linear,
            name: String::new(),
            is_stand_in: false,
        }
    }
}

impl Material {
    /// The look of an object that names no material, or only a colour: a diffuse surface with a faint, small highlight.
    pub fn plastic(diffuse: Option<Color>) -> Self {
        Self { diffuse, specular: Color::grey(0.2), shininess: 48.0, name: DEFAULT_NAME.into(), ..Self::default() }
    }

    /// The diffuse colour in linear light, with its default worked out.
    pub fn diffuse(&self, gamma: Gamma) -> Vec3 {
        // White leaves the colours of a texture that multiplies it as they are.
        let is_modulated = self.texture.as_ref().is_some_and(|texture| texture.mode == TextureMode::Modulate);
        let default = if is_modulated { Color::WHITE } else { LIGHT_GREY };
        self.diffuse.unwrap_or(default).linear(gamma)
    }

    /// Whether it follows glTF's metallic-roughness model, and not Phong's.
    pub fn is_metallic_roughness(&self) -> bool {
        let has_factors = self.metallic.is_some() || self.roughness.is_some();
        let has_maps = self.metallic_map.is_some() || self.roughness_map.is_some();
        has_factors || has_maps || self.transmission > 0.0 || self.clearcoat > 0.0 || self.has_sheen()
    }

    /// Whether its main texture covers its colour, and does not multiply it.
    pub fn has_decal(&self) -> bool {
        self.texture.as_ref().is_some_and(|texture| texture.mode == TextureMode::Decal)
    }

    /// Whether its sheen is anything but black, which is black under every gamma.
    pub fn has_sheen(&self) -> bool {
        self.sheen.linear(Gamma::None) != Vec3::ZERO
    }

    /// The key `metallic`, with its default worked out. A factor of 1 leaves a map's values as they are.
    pub fn metallic(&self) -> f64 {
        self.metallic.unwrap_or(if self.metallic_map.is_some() { 1.0 } else { 0.0 })
    }

    /// The key `roughness`, with its default worked out.
    pub fn roughness(&self) -> f64 {
        self.roughness.unwrap_or(if self.roughness_map.is_some() { 1.0 } else { DEFAULT_ROUGHNESS })
    }

    /// The key `ior`, with its default worked out.
    pub fn ior(&self) -> f64 {
        self.ior.unwrap_or(if self.is_metallic_roughness() { DEFAULT_DIELECTRIC_IOR } else { 1.0 })
    }

    /// The textures that it has, each with its key in the scene file.
    pub fn textures(&self) -> impl Iterator<Item = (&'static str, &Texture)> {
        let places = [
            ("texture", &self.texture),
            ("specular_map", &self.specular_map),
            ("emission_map", &self.emission_map),
            ("opacity_map", &self.opacity_map),
            ("bump_map", &self.bump_map),
            ("normal_map", &self.normal_map),
            ("metallic_map", &self.metallic_map),
            ("roughness_map", &self.roughness_map),
            ("occlusion_map", &self.occlusion_map),
            ("specular_strength_map", &self.specular_strength_map),
            ("specular_tint_map", &self.specular_tint_map),
            ("clearcoat_map", &self.clearcoat_map),
            ("clearcoat_roughness_map", &self.clearcoat_roughness_map),
            ("clearcoat_normal_map", &self.clearcoat_normal_map),
            ("sheen_map", &self.sheen_map),
            ("sheen_roughness_map", &self.sheen_roughness_map),
            ("transmission_map", &self.transmission_map),
            ("thickness_map", &self.thickness_map),
        ];
        places.into_iter().filter_map(|(key, place)| Some((key, place.as_ref()?)))
    }

    /// Every place for a texture, whether or not it holds one.
    pub fn textures_mut(&mut self) -> [&mut Option<Texture>; 18] {
        [
            &mut self.texture,
            &mut self.specular_map,
            &mut self.emission_map,
            &mut self.opacity_map,
            &mut self.bump_map,
            &mut self.normal_map,
            &mut self.metallic_map,
            &mut self.roughness_map,
            &mut self.occlusion_map,
            &mut self.specular_strength_map,
            &mut self.specular_tint_map,
            &mut self.clearcoat_map,
            &mut self.clearcoat_roughness_map,
            &mut self.clearcoat_normal_map,
            &mut self.sheen_map,
            &mut self.sheen_roughness_map,
            &mut self.transmission_map,
            &mut self.thickness_map,
        ]
    }

    /// The material's keyframes, in a form that can be interpolated.
    pub(super) fn animation(&self) -> Keyframes<'_, MaterialKey> {
        Keyframes::new(&self.keyframes, self.interpolation)
    }

    /// The material as it is after `time` seconds. A value that no keyframe gives stays as it is. `gamma` decodes the
    /// keyframes' colours, so that they blend as light.
    pub fn at(&self, time: f64, gamma: Gamma) -> Self {
        let animation = self.animation();
        let opacity = animation.number_at(time, |key| key.opacity);
        Self {
            diffuse: animation.color_at(time, gamma, |key| key.diffuse).or(self.diffuse),
            specular: animation.color_at(time, gamma, |key| key.specular).unwrap_or(self.specular),
            emission: animation.color_at(time, gamma, |key| key.emission).unwrap_or(self.emission),
            // A spline can overshoot its keyframes.
            opacity: opacity.map_or(self.opacity, |opacity| opacity.clamp(0.0, 1.0)),
            ..self.clone()
        }
    }
}
