//! The `[render]` table, and the tables of fog, environment and section inside it.

use super::choice::choice;
use super::image::Image;
use crate::color::halftone::Halftone;
use crate::color::{Color, Gamma};
use glam::DVec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

choice!(
    /// The program that draws the picture.
    Engine { Raster, Trace, Reference, ReferenceTrace }
);

choice!(
    /// Where on a surface the lighting is worked out.
    Shading { Phong, Gouraud, Flat, Unlit, Cel }
);

choice!(
    /// How the edges of polygons are drawn.
    Wireframe { Off, Over, Only, Hidden }
);

choice!(
    /// The formula of the specular highlight.
    Highlight { Blinn, Phong }
);

choice!(
    /// The faces that are left out, by the side that they turn to the eye.
    Cull { None, Back, Front }
);

choice!(
    /// The filter that makes pixels of samples.
    Reconstruction { Box, Gaussian }
);

choice!(
    /// What becomes of a colour that is brighter than white.
    Overflow { Clamp, Rescale, Tonemap, Neutral }
);

choice!(
    /// How many views the picture holds.
    Layout { Single, Four }
);

choice!(
    /// An algorithm that finds the nearest surface.
    Visibility { ZBuffer, Painter, Newell, ScanLine }
);

choice!(
    /// The quantity that each pixel shows.
    Channel { Color, Depth, Normal, Uv, MipLevel, Overdraw, Triangle }
);

/// These options say how the picture is made.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    /// Which engine draws the picture: the rasterizer, the ray tracer, or the plain reference version of either.
    pub engine: Engine,
    /// Where the lighting is worked out: at each pixel, at each vertex, once for each polygon, not at all, or in bands.
    /// The tracer lights each pixel.
    pub shading: Shading,
    /// Whether the edges of polygons are drawn over the surfaces, alone, or alone with hidden lines removed.
    pub wireframe: Wireframe,
    /// The colour of the edges that are drawn over surfaces, and of outlines.
    pub line_color: Color,
    /// The width of lines and wireframes, in pixels.
    #[schemars(range(min = 0.1, max = 16))]
    pub line_width: f64,
    /// The width of points, in pixels.
    #[schemars(range(min = 1, max = 32))]
    pub point_size: f64,
    /// Whether points shrink from `point_size` where they lie close on the screen, to just the size that closes the
    /// gaps between them.
    pub adaptive_points: bool,
    /// Whether whatever lies behind its neighbours in the picture is darker. This eye-dome lighting shows the shape of
    /// a point cloud that has no normals.
    pub eye_dome: bool,
    /// Whether a point cloud that is coloured by a property has a legend, if the picture has room for one.
    pub legend: bool,
    /// The formula of the highlight: Blinn's (n·h)^s, or Phong's (r·v)^s.
    pub specular: Highlight,
    /// Which faces are left out: none, those that face away from the eye, or those that face it.
    pub cull: Cull,
    /// The curve that decodes `#rrggbb` colours and colour textures into light, and encodes the finished picture.
    pub gamma: Gamma,
    /// The colour of the light that comes from everywhere.
    pub ambient: Color,
    /// The colour of what lies behind everything.
    pub background: Color,
    /// The colour at the top of the background, which makes the background a gradient.
    pub background_top: Option<Color>,
    /// Whether the background has alpha 0.
    pub transparent: bool,
    /// The number of samples in each pixel. They lie on a square grid.
    #[schemars(extend("enum" = [1, 4, 9, 16]))]
    pub samples: u32,
    /// How samples become a pixel: they are averaged over its area, or weighted by a Gaussian with a standard deviation
    /// of half a pixel.
    pub filter: Reconstruction,
    /// Whether objects cast shadows. Default: true when tracing or with a ground.
    pub shadows: Option<bool>,
    /// About how many texels of a shadow map span the picture's diagonal. Fewer make shadows softer and quicker.
    #[schemars(range(min = 64, max = 8192))]
    pub shadow_size: u32,
    /// Whether corners and crevices are darker, as far as the picture's own depths show them.
    pub ambient_occlusion: bool,
    /// How near a surface must be to darken another by ambient occlusion. Default: a fifth of the scene's radius.
    #[schemars(range(min = 0))]
    pub occlusion_radius: Option<f64>,
    /// How many times a traced ray may bounce after its first hit.
    #[schemars(range(min = 0, max = 64))]
    pub depth: u32,
    /// Whether a grid lies under the scene and catches its shadow.
    pub ground: bool,
    /// Whether values are interpolated across the screen with no regard for perspective, to show why that is wrong.
    pub affine: bool,
    /// The factor by which all light is multiplied.
    #[schemars(range(min = 0, max = 16))]
    pub exposure: f64,
    /// What becomes of a colour that is brighter than white: each channel is cut, all three are scaled together, it
    /// rolls off smoothly, or it goes through Khronos's neutral tone mapping, which keeps base colours true.
    pub overflow: Overflow,
    /// The number of steps of light in cel shading.
    #[schemars(range(min = 1, max = 16))]
    pub bands: u32,
    /// Whether silhouettes and creases are drawn as lines. Default: true with cel shading.
    pub outline: Option<bool>,
    /// The number of levels to which each channel of the picture is reduced.
    #[schemars(range(min = 2, max = 256))]
    pub levels: Option<u32>,
    /// Whether the picture is made grey.
    pub grey: bool,
    /// The colours to which the picture is reduced.
    #[schemars(length(max = 256))]
    pub palette: Vec<Color>,
    /// How the shades that fall between the `levels`, or between the colours of the `palette`, are shown.
    pub halftone: Halftone,
    /// The number of pixels along each side of the halftone's pattern.
    #[schemars(range(min = 1, max = 16))]
    pub halftone_size: u32,
    /// Whether the picture holds the camera's view alone, or the top, front and right views beside it.
    pub layout: Layout,
    /// The algorithm by which the rasterizer finds the nearest surface.
    pub visibility: Visibility,
    /// What the picture shows: the colour, or a quantity that the engine works out on the way to it.
    pub show: Channel,
    /// A haze that thickens with distance.
    pub fog: Option<Fog>,
    /// The surroundings, which are seen as the background and in reflections, and light metallic-roughness materials.
    pub environment: Option<Environment>,
    /// A plane that cuts the scene open.
    pub section: Option<Section>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Raster,
            shading: Shading::Phong,
            wireframe: Wireframe::Off,
            line_color: Color::hex(0x14161a),
            line_width: 1.0,
            point_size: 3.0,
            adaptive_points: false,
            eye_dome: false,
            legend: true,
            specular: Highlight::Blinn,
            cull: Cull::None,
            gamma: Gamma::Srgb,
            ambient: Color::grey(0.2),
            background: Color::hex(0x202428),
            background_top: None,
            transparent: false,
            samples: 4,
            filter: Reconstruction::Box,
            shadows: None,
            shadow_size: 2048,
            ambient_occlusion: false,
            occlusion_radius: None,
            depth: 5,
            ground: false,
            affine: false,
            exposure: 1.0,
            overflow: Overflow::Clamp,
            bands: 3,
            outline: None,
            levels: None,
            grey: false,
            palette: Vec::new(),
            halftone: Halftone::Threshold,
            halftone_size: 4,
            layout: Layout::Single,
            visibility: Visibility::ZBuffer,
            show: Channel::Color,
            fog: None,
            environment: None,
            section: None,
        }
    }
}

impl Options {
    /// Whether there is an environment that asks to be the background.
    pub fn has_visible_environment(&self) -> bool {
        self.environment.as_ref().is_some_and(|environment| environment.visible)
    }

    /// Whether the scene stands in the built-in studio. A picture takes the place of that.
    pub fn has_studio(&self) -> bool {
        self.environment.as_ref().is_some_and(|environment| environment.studio && environment.image.is_none())
    }

    /// Whether rays find the surfaces. A wireframe alone has none to find, so the rasterizer draws all of it.
    pub fn traces_surfaces(&self) -> bool {
        self.engine == Engine::Trace && matches!(self.wireframe, Wireframe::Off | Wireframe::Over)
    }

    /// Whether objects cast shadows. Unless the key `shadows` says, they do when they are traced or have a ground.
    pub fn casts_shadows(&self) -> bool {
        self.shadows.unwrap_or(matches!(self.engine, Engine::Trace | Engine::ReferenceTrace) || self.ground)
    }

    /// Whether silhouettes and creases are drawn as lines. Unless the key `outline` says, they are with cel shading.
    pub fn has_outline(&self) -> bool {
        self.outline.unwrap_or(self.shading == Shading::Cel)
    }
}

/// Fog hides what is far away. At distance d, the fraction of a colour that is left is exp(−density · (d − start)), or
/// else it falls evenly from `start` to `end`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Fog {
    /// The colour of the fog. Default: that of the sky if one is seen, or else that of the background.
    pub color: Option<Color>,
    /// How fast the fog thickens, for each unit of distance.
    #[schemars(range(min = 0))]
    pub density: f64,
    /// The distance from the eye at which the fog begins.
    pub start: f64,
    /// The distance at which nothing shows through the fog. Giving it makes the fog linear.
    pub end: Option<f64>,
}

impl Default for Fog {
    fn default() -> Self {
        Self { color: None, density: 0.05, start: 0.0, end: None }
    }
}

/// The environment is a panorama or the six faces of a cube. With neither, it is a procedural sky or a studio.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Environment {
    /// The file of a panorama by longitude and latitude, with −z in the middle. A Radiance HDR or OpenEXR file keeps
    /// its full range of light.
    pub file: Option<String>,
    /// The files of six square pictures of one size, towards +x, −x, +y, −y, +z and −z. They are laid out as OpenGL's
    /// cube maps are.
    pub faces: Option<[String; 6]>,
    /// Whether a photographer's studio, with soft lamps, takes the place of the sky. It lights Phong materials too.
    pub studio: bool,
    /// The colour of the sky overhead.
    pub zenith: Color,
    /// The colour of the sky where it meets the land.
    pub horizon: Color,
    /// The colour of the land.
    pub nadir: Color,
    /// The direction towards a sun in the sky. If it is left out, there is no sun.
    #[schemars(with = "Option<[f64; 3]>")]
    pub sun: Option<DVec3>,
    /// The factor by which the environment's light is multiplied.
    #[schemars(range(min = 0, max = 16))]
    pub intensity: f64,
    /// The angle by which the environment is turned about the up axis, in degrees.
    pub rotate: f64,
    /// Whether the environment is the background. If not, it only lights the scene and shows in reflections.
    pub visible: bool,
    /// The panorama, or the six faces one below the other, once they have been read.
    #[serde(skip)]
    pub image: Option<Arc<Image>>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            file: None,
            faces: None,
            studio: false,
            zenith: Color::hex(0x3a72c4),
            horizon: Color::hex(0xd5e2ee),
            nadir: Color::hex(0x4d4a46),
            sun: None,
            intensity: 1.0,
            rotate: 0.0,
            visible: true,
            image: None,
        }
    }
}

/// A section leaves out everything on one side of a plane.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Section {
    /// The normal of the plane, which points to the side that is left out.
    #[schemars(with = "[f64; 3]", extend("format" = "direction"))]
    pub normal: DVec3,
    /// A point that the plane passes through. Default: the centre of the scene.
    #[schemars(with = "Option<[f64; 3]>")]
    pub point: Option<DVec3>,
    /// How far the plane is moved along its normal, where −1 and 1 are the two ends of the scene.
    #[schemars(range(min = -1, max = 1))]
    pub offset: f64,
    /// The colour of the caps that close solids where they are cut. The backs of open surfaces are painted in it too.
    pub color: Option<Color>,
}

impl Default for Section {
    fn default() -> Self {
        Self { normal: DVec3::Z, point: None, offset: 0.0, color: None }
    }
}
