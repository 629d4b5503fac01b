//! OpenGL's lights, and their way into eye space.

use crate::shading::light::{PreparedLight, Spot};
use glam::{Mat4, Vec3, Vec4};

/// The widest cone that a spot can have is a half space. This is its cutoff, in degrees.
const WIDEST_CUTOFF: f32 = 90.0;

/// The cutoff that stands for a light with no cone.
const NO_CUTOFF: f32 = 180.0;

/// The constant, linear and quadratic terms of a light that does not weaken with distance.
const NO_ATTENUATION: Vec3 = Vec3::new(1.0, 0.0, 0.0);

/// A source of light. Make one with a constructor, and then change any of its fields.
///
/// One type serves for all three kinds. A directional light is a point light at infinity, and a point light is a spot
/// whose cone takes in every direction. [`Material`](super::Material) gives the equation that the colours go into.
///
/// ```text
///               * position
///              /|\
///             / | \        The cutoff is the angle between the axis and the side of the cone.
///            /  |  \
///           /   v   \
///         spot_direction
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Where the light is, in homogeneous coordinates. With w = 0, it is the direction *towards* a light at infinity.
    pub position: Vec4,
    /// The colour that it adds whichever way a surface faces. The default is black.
    pub ambient: Vec3,
    /// Its colour for diffuse reflection. The default is white.
    pub diffuse: Vec3,
    /// Its colour for highlights. The default is white.
    pub specular: Vec3,
    /// The constant, linear and quadratic terms (a, b, c). At the distance d, the light is divided by a + b d + c d².
    pub attenuation: Vec3,
    /// The way that a spot points.
    pub spot_direction: Vec3,
    /// Half the angle of a spot's cone, in degrees, up to 90. A light with no cone has 180.
    pub spot_cutoff: f32,
    /// Inside the cone, the light is multiplied by the cosine of the angle from the axis, raised to this power.
    pub spot_exponent: f32,
}

impl Light {
    /// White light from infinitely far away. `towards` points at the light.
    pub fn directional(towards: impl Into<Vec3>) -> Self {
        Self { position: towards.into().extend(0.0), ..Self::point(Vec3::ZERO) }
    }

    /// White light that spreads from a point in all directions.
    pub fn point(position: impl Into<Vec3>) -> Self {
        Self::spot(position, Vec3::NEG_Z, NO_CUTOFF)
    }

    /// White light that spreads from a point, up to `cutoff` degrees from a direction.
    pub fn spot(position: impl Into<Vec3>, direction: impl Into<Vec3>, cutoff: f32) -> Self {
        Self {
            position: position.into().extend(1.0),
            ambient: Vec3::ZERO,
            diffuse: Vec3::ONE,
            specular: Vec3::ONE,
            attenuation: NO_ATTENUATION,
            spot_direction: direction.into(),
            spot_cutoff: cutoff,
            spot_exponent: 0.0,
        }
    }

    /// The light in eye space, where the light equation is evaluated. It is `None` if the light is nowhere, because its
    /// homogeneous position is zero or not finite.
    pub(super) fn in_eye_space(&self, eye_from_model: Mat4) -> Option<PreparedLight> {
        // The position is transformed as a vertex is. A direction has w = 0, and so translation leaves it alone. A
        // direction is then brought to unit length, and a point to w = 1.
        let homogeneous = eye_from_model * self.position;
        let is_directional = self.position.w == 0.0;
        let position = if is_directional { homogeneous.normalize() } else { homogeneous / homogeneous.w };
        if !position.is_finite() {
            return None;
        }

        // A term that would change nothing is left out, so that no vertex or pixel pays for it.
        let ambient = if self.ambient == Vec3::ZERO { None } else { Some(self.ambient) };
        let attenuation = if self.attenuation == NO_ATTENUATION { None } else { Some(self.attenuation) };
        let spot = if self.spot_cutoff <= WIDEST_CUTOFF { Some(self.cone_in_eye_space(eye_from_model)) } else { None };

        // OpenGL's lights have no size, and cast no shadows.
        Some(PreparedLight {
            range: None,
            position,
            diffuse: self.diffuse,
            specular: self.specular,
            ambient,
            attenuation,
            spot,
            radius: 0.0,
            casts_shadows: false,
            shadow_map: None,
        })
    }

    /// A spot's cone. The cutoff is kept as its cosine, which a dot product with the axis can be compared with.
    fn cone_in_eye_space(&self, eye_from_model: Mat4) -> Spot {
        Spot {
            cos_inner: None,
            axis: eye_from_model.transform_vector3(self.spot_direction).normalize_or_zero(),
            cos_cutoff: self.spot_cutoff.to_radians().cos(),
            exponent: self.spot_exponent,
        }
    }
}
