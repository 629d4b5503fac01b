//! The two kinds of texture that the reference renderers draw: a picture, and the solid checker.

use super::picture::{PictureTexture, UvDerivatives};
use crate::color::Gamma;
use crate::scene::texture::{Mapping, Pattern, TextureMode};
use crate::scene::{Material, Texture};
use glam::{DAffine3, DQuat, DVec2, DVec3};

/// A face that lies exactly between two cells of the checker would flicker with rounding. Moving every point by this
/// fraction of a cell puts the face inside one.
const NUDGE: f64 = 1.0 / 1024.0;

/// The place on a surface at which a texture is read.
pub(super) struct TexturePoint {
    /// The position in the model's own space, which the checker is fixed to.
    pub local: DVec3,
    /// The texture coordinates, by which a picture is read.
    pub uv: DVec2,
    /// How fast they change across the screen, which decides how much a picture is blurred.
    pub uv_derivatives: UvDerivatives,
}

/// A texture, made ready for the reference renderers to read.
pub(crate) enum ReferenceTexture {
    /// A picture, which is laid on the surface by its texture coordinates.
    Picture(PictureTexture),
    /// Cubic cells of two linear colours, which fill space. `cells_from_model` takes a point of the model to the space
    /// in which each cell is a unit cube.
    Checker { colors: [DVec3; 2], cells_from_model: DAffine3 },
}

impl ReferenceTexture {
    /// Whether a texture is of a kind that is drawn here: a picture that is read by the mesh's texture coordinates, or
    /// a checker that is read by position. Either must modulate, that is, multiply the surface's colour.
    pub(super) fn can_draw(texture: &Texture) -> bool {
        let is_known = match texture.image {
            Some(_) => texture.mapping.is_none_or(|mapping| mapping == Mapping::Uv),
            None => texture.pattern == Pattern::Checker && texture.mapping.is_none(),
        };
        is_known && texture.mode == TextureMode::Modulate
    }

    /// A material's main texture, if it has one that is drawn here.
    pub fn of(material: &Material, gamma: Gamma) -> Option<Self> {
        let texture = material.texture.as_ref().filter(|texture| Self::can_draw(texture))?;
        if let Some(image) = &texture.image {
            return Some(Self::Picture(PictureTexture::new(&image.to_frame(), texture, gamma)));
        }

        // With no picture, it is the checker. Its scale and offset may be given for x and y alone, and then leave z as
        // it is.
        let scale = texture.scale.or_z(1.0);
        let rotation = DQuat::from_rotation_z(texture.rotate.to_radians());
        let offset = texture.offset.or_z(0.0);
        Some(Self::Checker {
            colors: texture.colors.map(|color| color.linear(gamma).as_dvec3()),
            cells_from_model: DAffine3::from_scale_rotation_translation(scale, rotation, offset),
        })
    }

    /// Returns the texture's linear colour at a point. A picture goes by the point's texture coordinates, and the
    /// checker by its position.
    pub(super) fn color(&self, point: &TexturePoint) -> DVec3 {
        match self {
            Self::Picture(picture) => picture.color(point.uv, point.uv_derivatives),
            Self::Checker { colors, cells_from_model } => {
                checker(*colors, cells_from_model.transform_point3(point.local))
            }
        }
    }
}

/// Returns the checker's colour at a point. Space is cut into unit cubes, which take the two colours by turns. It is
/// not filtered, so far away it aliases.
fn checker([even, odd]: [DVec3; 2], point: DVec3) -> DVec3 {
    // A step to any neighbouring cube changes the sum of the cube's coordinates by 1, from even to odd or back.
    let cell = (point + NUDGE).floor();
    if cell.element_sum().rem_euclid(2.0) == 0.0 { even } else { odd }
}
