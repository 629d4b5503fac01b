//! The `[material.NAME]` tables.

use super::Image;
use super::animation::{Interpolation, keyed};
use super::options::choice;
use crate::color::{Color, Gamma};
use glam::{DVec3, DVec4, Vec3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

choice!(
    /// How a texture is read: between two mipmap levels, between four texels, or at the nearest texel.
    #[non_exhaustive]
    #[allow(missing_docs)]
    pub Filter { Trilinear, Bilinear, Nearest }
);
choice!(
    /// What lies outside a texture: itself again, its edge, or its mirror image.
    #[non_exhaustive]
    #[allow(missing_docs)]
    pub Wrap { Repeat, Clamp, Mirror }
);
choice!(
    /// Whether a texture multiplies the surface's colour, or covers it where it is opaque.
    #[non_exhaustive]
    #[allow(missing_docs)]
    pub TextureMode { Modulate, Decal }
);
choice!(Mapping { Uv, Planar, Cylindrical, Spherical });
choice!(Pattern { Checker, Gradient, Wood, Marble, Noise, Mandelbrot, Julia });

/// One number for every axis, or one for each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum PerAxis {
    All(f64),
    Two([f64; 2]),
    Three([f64; 3]),
}

impl PerAxis {
    /// With `z` where only two are given.
    pub fn or_z(self, z: f64) -> DVec3 {
        match self {
            Self::All(value) => DVec3::splat(value),
            Self::Two([x, y]) => DVec3::new(x, y, z),
            Self::Three(values) => values.into(),
        }
    }
}

/// How a surface answers light. The one named `default` is for objects that have no other.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Material {
    /// Default: white under a texture or vertex colours, and otherwise light grey.
    pub diffuse: Option<Color>,
    /// Default: `diffuse`.
    pub ambient: Option<Color>,
    /// The colour of highlights.
    pub specular: Color,
    /// The higher, the smaller the highlights.
    #[schemars(range(min = 0, max = 10000))]
    pub shininess: f64,
    /// The light that it gives off. It lights nothing else.
    pub emission: Color,
    /// 0 lets all light through. Highlights and reflections stay.
    #[schemars(range(min = 0, max = 1))]
    pub opacity: f64,
    /// The share of the mirror image that is added: of the scene when tracing, and otherwise of the environment.
    #[schemars(range(min = 0, max = 1))]
    pub reflect: f64,
    /// The index of refraction, when tracing.
    #[schemars(range(min = 0.1, max = 10))]
    pub ior: f64,
    /// Reflects more at grazing angles, by Fresnel's equations for `ior`.
    pub fresnel: bool,
    /// The rasterizer reflects a cube map of the scene, taken from the middle of what has this material.
    pub capture: bool,
    /// Shows diffuse · texel, whatever the lights.
    pub unlit: bool,
    /// Makes alpha all or nothing: below this it is a hole. 0 ignores alpha.
    #[schemars(range(min = 0, max = 1))]
    pub alpha_cutoff: Option<f64>,
    /// Colours the body of the surface.
    pub texture: Option<Texture>,
    /// Multiplies the highlights.
    pub specular_map: Option<Texture>,
    /// Multiplies `emission`.
    pub emission_map: Option<Texture>,
    /// Its alpha, or its brightness if it has none, says where the surface is.
    pub opacity_map: Option<Texture>,
    /// Its brightness is a height, which tilts the normal.
    pub bump_map: Option<Texture>,
    /// Normals in tangent space, with green along v.
    pub normal_map: Option<Texture>,
    /// Each has a `time` and any of `diffuse`, `specular`, `emission` and `opacity`.
    pub keyframes: Vec<MaterialKey>,
    /// Between keyframes.
    pub interpolation: Interpolation,
    #[serde(skip)]
    pub name: String,
}

/// A material's keyframe.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct MaterialKey {
    /// In seconds.
    pub time: f64,
    /// As in the material.
    diffuse: Option<Color>,
    /// As in the material.
    specular: Option<Color>,
    /// As in the material.
    emission: Option<Color>,
    /// As in the material.
    #[schemars(range(min = 0, max = 1))]
    opacity: Option<f64>,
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
    /// The look of what names no material, or only a colour.
    pub fn plastic(diffuse: Option<Color>) -> Self {
        Self { diffuse, specular: Color::grey(0.2), shininess: 48.0, name: "default".into(), ..Self::default() }
    }

    pub fn diffuse(&self, gamma: Gamma) -> Vec3 {
        let modulated = self.texture.as_ref().is_some_and(|texture| texture.mode == TextureMode::Modulate);
        self.diffuse.unwrap_or(if modulated { Color::WHITE } else { Color::hex(0xcbcdd1) }).linear(gamma)
    }

    /// Each with its key.
    pub fn textures_mut(&mut self) -> [(&'static str, &mut Option<Texture>); 6] {
        [
            ("texture", &mut self.texture),
            ("specular_map", &mut self.specular_map),
            ("emission_map", &mut self.emission_map),
            ("opacity_map", &mut self.opacity_map),
            ("bump_map", &mut self.bump_map),
            ("normal_map", &mut self.normal_map),
        ]
    }

    pub fn at(&self, time: f64, gamma: Gamma) -> Self {
        let color = |field: fn(&MaterialKey) -> Option<Color>| {
            let linear =
                |key: &MaterialKey| (key.time, field(key).map(|color| color.linear(gamma).extend(0.0).as_dvec4()));
            keyed(&self.keyframes, self.interpolation, time, linear)
                .map(|v| Color::Linear(v.truncate().as_vec3().max(Vec3::ZERO)))
        };
        let opacity = keyed(&self.keyframes, self.interpolation, time, |key| (key.time, key.opacity.map(DVec4::splat)));
        Self {
            diffuse: color(|key| key.diffuse).or(self.diffuse),
            specular: color(|key| key.specular).unwrap_or(self.specular),
            emission: color(|key| key.emission).unwrap_or(self.emission),
            opacity: opacity.map_or(self.opacity, |v| v.x.clamp(0.0, 1.0)),
            ..self.clone()
        }
    }
}

/// A picture laid on a surface, or a solid pattern that fills the object's own space.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Texture {
    /// A picture of any size. Its bottom row is v = 0.
    pub file: Option<String>,
    /// The pattern, if there is no `file`.
    pub pattern: Pattern,
    /// The two colours that the pattern runs between.
    pub colors: [Color; 2],
    /// Only `trilinear` uses mipmaps, and only `nearest` leaves a checker unfiltered.
    pub filter: Filter,
    /// What lies outside the picture.
    pub wrap: Wrap,
    /// The same, above and below. Default: `wrap`.
    pub wrap_v: Option<Wrap>,
    /// Multiply the lit surface; or cover it, unlit, where the picture is opaque.
    pub mode: TextureMode,
    /// Takes u and v from the mesh, or from the position along z, round y, or round the origin.
    /// Default: `uv` for a picture; a pattern takes the position itself.
    pub mapping: Option<Mapping>,
    /// Multiplies the coordinates, so that 2 repeats the texture twice as often.
    pub scale: PerAxis,
    /// Then turns them about z, in degrees.
    pub rotate: f64,
    /// Then is added to them.
    pub offset: PerAxis,
    /// How much noise disturbs wood and marble.
    #[schemars(range(min = 0, max = 16))]
    pub turbulence: f64,
    /// The real and imaginary parts of a Julia set's c.
    pub constant: [f64; 2],
    /// In a bump map, the height of white in the object's units. A normal map's slopes are multiplied by it.
    /// Default: 0.02 and 1.
    pub strength: Option<f64>,
    #[serde(skip)]
    pub image: Option<Arc<Image>>,
}

impl Default for Texture {
    fn default() -> Self {
        Self {
            file: None,
            pattern: Pattern::Checker,
            colors: [Color::BLACK, Color::WHITE],
            filter: Filter::Trilinear,
            wrap: Wrap::Repeat,
            wrap_v: None,
            mode: TextureMode::Modulate,
            mapping: None,
            scale: PerAxis::All(1.0),
            rotate: 0.0,
            offset: PerAxis::All(0.0),
            turbulence: 1.0,
            constant: [-0.62, -0.44],
            strength: None,
            image: None,
        }
    }
}

impl Texture {
    pub fn of(image: Arc<Image>) -> Self {
        Self { image: Some(image), ..Self::default() }
    }
}
