//! The tables of a material's textures.

use super::choice::choice;
use super::image::Image;
use super::per_axis::PerAxis;
use crate::color::Color;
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

choice!(
    /// Where a point's texture coordinates come from: the mesh, or a projection of the point's position.
    Mapping { Uv, SecondUv, Planar, Cylindrical, Spherical }
);

choice!(
    /// A texture that is computed from a point's coordinates.
    Pattern { Checker, Gradient, Wood, Marble, Noise, Mandelbrot, Julia }
);

/// A texture is a picture that is laid on a surface, or a solid pattern that fills the object's own space.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Texture {
    /// The file of the picture, which may have any size. Its bottom row is at v = 0.
    pub file: Option<String>,
    /// The pattern that is used if there is no `file`.
    pub pattern: Pattern,
    /// The two colours that the pattern runs between.
    pub colors: [Color; 2],
    /// How the texture is filtered. Only `trilinear` uses mipmaps, and only `nearest` leaves a checker unfiltered.
    pub filter: Filter,
    /// Whether a picture's texels show as sharp squares where they are larger than pixels, whatever its `filter`.
    pub pixelated: bool,
    /// What lies outside the picture: itself again, its edge, or its mirror image.
    pub wrap: Wrap,
    /// What lies above and below the picture. Default: the same as `wrap`.
    pub wrap_v: Option<Wrap>,
    /// Whether the texture multiplies the lit surface, or covers it where the picture is opaque. On a Phong surface
    /// such a decal is unlit.
    pub mode: TextureMode,
    /// Where u and v come from: the mesh, its second set of them, or the position as it is seen along z, round y or
    /// round the origin. Default: `uv` for a picture, while a pattern takes the position itself.
    pub mapping: Option<Mapping>,
    /// The factor by which the texture coordinates are multiplied first, so that 2 repeats the texture twice as often.
    pub scale: PerAxis,
    /// The angle by which the scaled coordinates are turned about z, in degrees.
    pub rotate: f64,
    /// The amount that is added to the coordinates once they are scaled and turned.
    pub offset: PerAxis,
    /// How much noise disturbs the `wood` and `marble` patterns.
    #[schemars(range(min = 0, max = 16))]
    pub turbulence: f64,
    /// The real and imaginary parts of the constant c of the `julia` pattern.
    pub constant: [f64; 2],
    /// The strength of a map's bumps. In a bump map it is the height of white in the object's units, by default 0.02.
    /// In a normal map it multiplies the slopes, and in an occlusion map the darkening, by default by 1.
    pub strength: Option<f64>,
    /// The picture, once it has been read.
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
            pixelated: false,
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
    /// A texture of a picture that is in memory already.
    pub fn of(image: Arc<Image>) -> Self {
        Self { image: Some(image), ..Self::default() }
    }

    /// What lies outside its picture, along u and along v.
    pub fn wraps(&self) -> [Wrap; 2] {
        [self.wrap, self.wrap_v.unwrap_or(self.wrap)]
    }
}
