//! The translation of OpenGL's state into the rasterizer's terms.
//!
//! The rasterizer takes two things with a shape. A [`Style`] says how fragments are made and coloured, and a [`Merge`]
//! says how they join the picture.

use super::framebuffer::Framebuffer;
use super::material::Material;
use super::modes::{Face, PolygonMode, ShadeModel};
use super::state::{LightingState, RasterizationState, State};
use crate::color::{Color, Gamma};
use crate::raster::Style;
use crate::raster::ordered::{Compare, Merge};
use crate::scene;
use crate::scene::options::{Cull, Shading, Wireframe};
use crate::shading::{Lighting, PreparedMaterial};
use glam::{DAffine3, Vec4};

/// The eye itself, in homogeneous coordinates: the origin of eye space.
const VIEWER_AT_EYE: Vec4 = Vec4::new(0.0, 0.0, 0.0, 1.0);

/// A viewer infinitely far along z, to whom the direction is the same from every vertex.
const VIEWER_AT_INFINITY: Vec4 = Vec4::new(0.0, 0.0, 1.0, 0.0);

/// A copy of the state that a [`Style`] can borrow from, after the state itself has moved on.
///
/// The model-view and projection matrices are no part of it, so objects that differ only in their places can share one.
pub(super) struct PreparedState {
    /// The colour that the materials were prepared with. The rasterizer multiplies it by those of the vertices, if any.
    pub base_color: Vec4,
    front_material: PreparedMaterial,
    /// The material of back faces, if lighting is two-sided. Otherwise they are lit just as the front is.
    back_material: Option<PreparedMaterial>,
    /// The lights and the viewer, in eye space.
    lighting: Lighting,
    shade_model: ShadeModel,
    rasterization: RasterizationState,
}

impl PreparedState {
    /// Turns OpenGL's state into the materials and lights that the shading code reads.
    pub fn new(state: &State, base_color: Vec4) -> Self {
        let lighting = &state.lighting;
        let front_material = prepare_material(lighting.front_material, state, base_color);
        let back_material = if lighting.enabled && lighting.two_sided {
            Some(prepare_material(lighting.back_material, state, base_color))
        } else {
            None
        };

        Self {
            base_color,
            front_material,
            back_material,
            lighting: prepare_lighting(lighting),
            shade_model: lighting.shade_model,
            rasterization: state.rasterization,
        }
    }

    /// The same state in the rasterizer's terms: how to shade, what to cull, and whether to fill or outline.
    pub fn style(&self) -> Style<'_> {
        let RasterizationState { cull_face, polygon_mode, point_size, line_width, line_stipple, .. } =
            self.rasterization;

        let shading = match self.shade_model {
            ShadeModel::Flat => Shading::Flat,
            ShadeModel::Smooth => Shading::Gouraud,
            ShadeModel::Phong => Shading::Phong,
        };

        // The rasterizer can cull only one side. For both, it is told to draw no faces at all.
        let cull = match cull_face {
            None => Cull::None,
            Some(Face::Front) => Cull::Front,
            Some(Face::Back | Face::FrontAndBack) => Cull::Back,
        };
        let no_faces = cull_face == Some(Face::FrontAndBack);

        // To the rasterizer, a polygon's corners are a kind of wireframe.
        let wireframe = match polygon_mode {
            PolygonMode::Fill => Wireframe::Off,
            PolygonMode::Line | PolygonMode::Point => Wireframe::Only,
        };
        let corners_only = polygon_mode == PolygonMode::Point;

        // `Style::new` supplies the front material and the lights, and a default for all that OpenGL does not set.
        Style {
            back_material: self.back_material.as_ref(),
            two_sided: self.back_material.is_some(),
            shading,
            cull,
            no_faces,
            wireframe,
            corners_only,
            point_size,
            line_width,
            stipple: line_stipple,
            ..Style::new(&self.front_material, &self.lighting)
        }
    }
}

/// One side's material, together with the texture that is bound. If lighting is off, or
/// [`color_material`](super::Gl::color_material) is on, `base_color` takes the place of its ambient and diffuse
/// colours.
fn prepare_material(mut material: Material, state: &State, base_color: Vec4) -> PreparedMaterial {
    // An unlit surface shows its diffuse colour. So one replacement serves both for that and for colour material.
    if state.lighting.uses_given_color() {
        material = material.with_color(base_color);
    }

    // Describe it as a scene would. OpenGL knows no gamma, so the colours are used as they are.
    let description = scene::Material {
        diffuse: Some(Color::Linear(material.diffuse.truncate())),
        ambient: Some(Color::Linear(material.ambient)),
        specular: Color::Linear(material.specular),
        emission: Color::Linear(material.emission),
        shininess: material.shininess.into(),
        unlit: !state.lighting.enabled,
        texture: state.texture.as_ref().map(|texture| texture.0.clone()),
        ..scene::Material::default()
    };
    let mut prepared = PreparedMaterial::new(&description, Gamma::None);

    // Add the two things that the description leaves out: the alpha, and the texture matrix.
    prepared.alpha = material.diffuse.w;
    if let Some(texture) = &mut prepared.textures.color {
        texture.set_transform(DAffine3::from_mat4(state.matrices.texture.top));
    }
    prepared
}

/// The lights and the viewer, all in eye space.
fn prepare_lighting(state: &LightingState) -> Lighting {
    Lighting {
        lights: state.lights.values().cloned().collect(),
        ambient: state.ambient,
        viewer: if state.local_viewer { VIEWER_AT_EYE } else { VIEWER_AT_INFINITY },
        ..Lighting::default()
    }
}

/// The scissor test, the depth test and the blending that a draw gets in this state.
pub(super) fn prepare_merge(state: &State, framebuffer: &Framebuffer) -> Merge {
    let fragment = &state.fragment;

    // With the depth test off, every fragment passes; but OpenGL then stores no depth, whatever the mask says.
    let test = fragment.depth_test.unwrap_or(Compare::Always);
    let writes_depth = fragment.depth_test.is_some() && fragment.depth_mask;

    // OpenGL keeps a primitive in the viewport by clipping it. Here the scissor test does that as well.
    let scissor = state.drawable_region(framebuffer);

    Merge { test, writes_depth, blend: fragment.blend, scissor }
}
