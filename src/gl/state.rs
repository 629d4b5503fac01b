//! The state: everything besides its vertices that decides how a primitive is drawn.
//!
//! It is grouped by the step of the pipeline that reads it, and each group's default is OpenGL's.

use super::framebuffer::{Framebuffer, WindowRectangle};
use super::material::Material;
use super::matrix::Matrices;
use super::modes::{Face, PolygonMode, ShadeModel, Winding};
use super::texture::Texture;
use crate::film::{Region, screen_from_clip};
use crate::raster::Stipple;
use crate::raster::ordered::{BlendFunction, Compare};
use crate::shading::light::PreparedLight;
use glam::{DMat4, DVec2, Vec3};
use std::collections::BTreeMap;

/// The settings of the whole pipeline, in the order in which a primitive meets them.
pub(super) struct State {
    pub matrices: Matrices,
    pub lighting: LightingState,
    /// The rectangle that the canonical view volume is drawn to.
    pub viewport: WindowRectangle,
    pub rasterization: RasterizationState,
    /// The texture that is bound, if texturing is on.
    pub texture: Option<Texture>,
    pub fragment: FragmentState,
}

/// How a vertex gets its colour.
pub(super) struct LightingState {
    /// Whether the light equation is used. If not, a vertex keeps the colour that it was given.
    pub enabled: bool,
    /// The lights that are on, by their numbers. They are in eye space.
    pub lights: BTreeMap<usize, PreparedLight>,
    /// The ambient light that belongs to no source.
    pub ambient: Vec3,
    /// Whether highlights are as seen from the eye, and not from infinitely far along z.
    pub local_viewer: bool,
    /// Whether back faces are lit with the back material and with their normals reversed.
    pub two_sided: bool,
    /// Whether a vertex's colour takes the place of the material's ambient and diffuse colours.
    pub color_material: bool,
    pub front_material: Material,
    pub back_material: Material,
    pub shade_model: ShadeModel,
}

/// How points, lines and polygons become fragments.
#[derive(Clone, Copy)]
pub(super) struct RasterizationState {
    /// The winding of a polygon whose front is seen.
    pub front_face: Winding,
    /// A polygon is left out if this is the side of it that is seen.
    pub cull_face: Option<Face>,
    pub polygon_mode: PolygonMode,
    /// The side of a point's square, in pixels.
    pub point_size: f32,
    /// The width of a line, in pixels.
    pub line_width: f32,
    pub line_stipple: Option<Stipple>,
}

/// The tests that a fragment must pass, and how it then joins the picture. Whatever is `None` is turned off.
pub(super) struct FragmentState {
    pub scissor: Option<WindowRectangle>,
    pub depth_test: Option<Compare>,
    /// Whether a fragment that passes the depth test stores its depth.
    pub depth_mask: bool,
    pub blend: Option<BlendFunction>,
}

impl State {
    /// OpenGL's initial state, with this viewport.
    pub fn new(viewport: WindowRectangle) -> Self {
        Self {
            matrices: Matrices::default(),
            lighting: LightingState::default(),
            viewport,
            rasterization: RasterizationState::default(),
            texture: None,
            fragment: FragmentState::default(),
        }
    }

    /// All the transforms of a vertex as one matrix: model-view, then projection, then viewport.
    ///
    /// A book divides by w before the viewport transform. That transform is affine, and so leaves w alone, and the
    /// division can as well come after it.
    pub fn screen_from_model(&self, framebuffer: &Framebuffer) -> DMat4 {
        // The viewport transform leads to the rasterizer's screen space, where y runs down and the depth runs from 1 at
        // the near plane to 0 at the far one. So the viewport is placed by its top left corner.
        let viewport = framebuffer.screen_region(self.viewport);
        let corner = DVec2::new(viewport.x.into(), viewport.y.into());
        let size = DVec2::new(viewport.width.into(), viewport.height.into());

        let clip_from_eye = self.matrices.projection.top;
        let eye_from_model = self.matrices.model_view.top;
        screen_from_clip(corner, size) * clip_from_eye * eye_from_model
    }

    /// The pixels that pass the scissor test. Clearing keeps to these, whatever the viewport is.
    pub fn scissor_region(&self, framebuffer: &Framebuffer) -> Region {
        let picture = framebuffer.screen_region(framebuffer.window());
        match self.fragment.scissor {
            Some(scissor) => intersection(picture, framebuffer.screen_region(scissor)),
            None => picture,
        }
    }

    /// The pixels that a primitive can change: those that pass the scissor test and are in the viewport.
    pub fn drawable_region(&self, framebuffer: &Framebuffer) -> Region {
        intersection(self.scissor_region(framebuffer), framebuffer.screen_region(self.viewport))
    }
}

/// The part that two regions have in common. It lies within `bounds` even if it is empty, so it is safe to index with.
fn intersection(bounds: Region, other: Region) -> Region {
    let left = other.x.clamp(bounds.x, bounds.right());
    let right = other.right().clamp(left, bounds.right());
    let top = other.y.clamp(bounds.y, bounds.bottom());
    let bottom = other.bottom().clamp(top, bounds.bottom());
    Region { x: left, y: top, width: right - left, height: bottom - top }
}

impl LightingState {
    /// Whether the colour that a vertex is given matters. It does not if the material alone colours it.
    pub fn uses_given_color(&self) -> bool {
        !self.enabled || self.color_material
    }
}

impl Default for LightingState {
    fn default() -> Self {
        Self {
            enabled: false,
            lights: BTreeMap::new(),
            ambient: Vec3::splat(0.2),
            local_viewer: false,
            two_sided: false,
            color_material: false,
            front_material: Material::default(),
            back_material: Material::default(),
            shade_model: ShadeModel::Smooth,
        }
    }
}

impl Default for RasterizationState {
    fn default() -> Self {
        Self {
            front_face: Winding::CounterClockwise,
            cull_face: None,
            polygon_mode: PolygonMode::Fill,
            point_size: 1.0,
            line_width: 1.0,
            line_stipple: None,
        }
    }
}

impl Default for FragmentState {
    fn default() -> Self {
        Self { scissor: None, depth_test: None, depth_mask: true, blend: None }
    }
}
