//! The `[material.NAME]` tables.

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

/// A material says how a surface reflects light. The one named `default` is for objects that have no other.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Material {
    /// The colour of the light that the surface scatters evenly. Default: white under a texture or vertex colours,
    /// and otherwise light grey.
    pub diffuse: Option<Color>,
    /// The colour of the surface under ambient light. Default: the same as `diffuse`.
    pub ambient: Option<Color>,
    /// The colour of the highlights.
    pub specular: Color,
    /// The exponent of the highlights. The higher it is, the smaller they are.
    #[schemars(range(min = 0, max = 10000))]
    pub shininess: f64,
    /// The light that the surface gives off. It lights nothing else.
    pub emission: Color,
    /// The fraction of the light from behind that the surface stops. Highlights and reflections stay even at 0.
    #[schemars(range(min = 0, max = 1))]
    pub opacity: f64,
    /// The fraction of the mirror image that is added. It is an image of the scene when tracing, and otherwise of the
    /// environment.
    #[schemars(range(min = 0, max = 1))]
    pub reflect: f64,
    /// The index of refraction, by which the tracer bends the rays that pass through.
    #[schemars(range(min = 0.1, max = 10))]
    pub ior: f64,
    /// Whether the surface reflects more at grazing angles, as Fresnel's equations say for its `ior`.
    pub fresnel: bool,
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
    /// The texture that multiplies the highlights.
    pub specular_map: Option<Texture>,
    /// The texture that multiplies `emission`.
    pub emission_map: Option<Texture>,
    /// The texture whose alpha, or whose brightness if it has no alpha, says where the surface is.
    pub opacity_map: Option<Texture>,
    /// The texture whose brightness is a height, which tilts the normal.
    pub bump_map: Option<Texture>,
    /// The texture that holds normals in tangent space, with green along v.
    pub normal_map: Option<Texture>,
    /// The keyframes that animate the material. Each has a `time` and any of `diffuse`, `specular`, `emission` and
    /// `opacity`.
    pub keyframes: Vec<MaterialKey>,
    /// How the material's values change from one keyframe to the next.
    pub interpolation: Interpolation,
    /// What the scene file or the model calls it.
    #[serde(skip)]
    pub name: String,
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
            ambient: None,
            specular: Color::BLACK,
            shininess: 32.0,
            emission: Color::BLACK,
            opacity: 1.0,
            reflect: 0.0,
            ior: 1.0,
            fresnel: false,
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
            keyframes: Vec::new(),
            interpolation: Interpolation::Linear,
            name: String::new(),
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

    /// The textures that it has, each with its key in the scene file.
    pub fn textures(&self) -> impl Iterator<Item = (&'static str, &Texture)> {
        let places = [
            ("texture", &self.texture),
            ("specular_map", &self.specular_map),
            ("emission_map", &self.emission_map),
            ("opacity_map", &self.opacity_map),
            ("bump_map", &self.bump_map),
            ("normal_map", &self.normal_map),
        ];
        places.into_iter().filter_map(|(key, place)| Some((key, place.as_ref()?)))
    }

    /// Every place for a texture, whether or not it holds one.
    pub fn textures_mut(&mut self) -> [&mut Option<Texture>; 6] {
        [
            &mut self.texture,
            &mut self.specular_map,
            &mut self.emission_map,
            &mut self.opacity_map,
            &mut self.bump_map,
            &mut self.normal_map,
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
