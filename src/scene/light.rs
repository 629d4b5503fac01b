//! The `[[light]]` tables.

use super::animation::{Interpolation, keyed};
use super::options::choice;
use crate::color::{Color, Gamma};
use glam::{DAffine3, DVec3, DVec4, Vec3, dvec3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

choice!(LightKind { Point, Directional, Spot });

/// A source of light. A scene with none gets three that follow the camera.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Light {
    /// From a point, from far away, or in a cone.
    #[serde(rename = "type")]
    pub kind: LightKind,
    /// Of a point or spot light.
    #[schemars(with = "[f64; 3]")]
    pub position: DVec3,
    /// The way that a directional or spot light travels.
    #[schemars(with = "[f64; 3]", extend("format" = "direction"))]
    pub direction: DVec3,
    /// Of the light.
    pub color: Color,
    /// Multiplies `color`.
    #[schemars(range(min = 0))]
    pub intensity: f64,
    /// Constant, linear and quadratic: at distance d the light is divided by c + l·d + q·d².
    #[schemars(inner(range(min = 0)), extend("format" = "direction"))]
    pub attenuation: [f64; 3],
    /// Half the angle of a spot's cone.
    #[schemars(range(min = 0, max = 90))]
    pub cutoff: f64,
    /// Inside the cone, the light falls as the cosine to this power.
    #[schemars(range(min = 0))]
    pub exponent: f64,
    /// For soft shadows when tracing: the light's radius, or for a directional light its angular radius.
    #[schemars(range(min = 0))]
    pub radius: f64,
    /// Whether it casts shadows, when the scene has them.
    pub shadows: bool,
    /// Position and direction are from the camera: x right, y up, z out of the picture.
    pub follow_camera: bool,
    /// Each has a `time` and any of `position`, `direction`, `color` and `intensity`.
    pub keyframes: Vec<LightKey>,
    /// Between keyframes.
    pub interpolation: Interpolation,
}

/// A light's keyframe.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LightKey {
    /// In seconds.
    pub time: f64,
    /// As in the light.
    #[schemars(with = "Option<[f64; 3]>")]
    position: Option<DVec3>,
    /// As in the light.
    #[schemars(with = "Option<[f64; 3]>", extend("format" = "direction"))]
    direction: Option<DVec3>,
    /// As in the light.
    color: Option<Color>,
    /// As in the light.
    #[schemars(range(min = 0))]
    intensity: Option<f64>,
}

impl Default for Light {
    fn default() -> Self {
        Self {
            kind: LightKind::Point,
            position: DVec3::ZERO,
            direction: DVec3::NEG_Y,
            color: Color::WHITE,
            intensity: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            cutoff: 25.0,
            exponent: 0.0,
            radius: 0.0,
            shadows: true,
            follow_camera: false,
            keyframes: Vec::new(),
            interpolation: Interpolation::Linear,
        }
    }
}

impl Light {
    /// A photographer's key, fill and rim lights.
    pub fn default_set() -> Vec<Self> {
        let lamp = |direction, rgb, intensity, shadows| Self {
            kind: LightKind::Directional,
            direction,
            color: Color::hex(rgb),
            intensity,
            radius: 4.0,
            shadows,
            follow_camera: true,
            ..Self::default()
        };
        vec![
            lamp(dvec3(0.5, -0.65, -0.6), 0xfff6e8, 0.85, true),
            lamp(dvec3(-0.8, 0.1, -0.45), 0xd8e4ff, 0.2, false),
            lamp(dvec3(-0.55, -0.45, 0.75), 0xffffff, 0.4, false),
        ]
    }

    pub fn at(&self, time: f64, gamma: Gamma) -> Self {
        let key = |field: &dyn Fn(&LightKey) -> Option<DVec4>| {
            keyed(&self.keyframes, self.interpolation, time, |k| (k.time, field(k)))
        };
        let color = key(&|k| Some(k.color?.linear(gamma).extend(0.0).as_dvec4()));
        Self {
            position: key(&|k| Some(k.position?.extend(0.0))).map_or(self.position, DVec4::truncate),
            direction: key(&|k| Some(k.direction?.extend(0.0))).map_or(self.direction, DVec4::truncate),
            color: color.map_or(self.color, |v| Color::Linear(v.truncate().as_vec3().max(Vec3::ZERO))),
            intensity: key(&|k| k.intensity.map(DVec4::splat)).map_or(self.intensity, |v| v.x.max(0.0)),
            keyframes: Vec::new(),
            ..*self
        }
    }

    pub fn carried(self, transform: &DAffine3) -> Self {
        Self {
            position: transform.transform_point3(self.position),
            direction: transform.transform_vector3(self.direction),
            ..self
        }
    }
}
