//! The `[[light]]` tables.

use super::choice::choice;
use super::keyframes::{Keyframe, Keyframes};
use super::options::Options;
use super::track::Interpolation;
use crate::color::{Color, Gamma};
use glam::{DAffine3, DVec3, dvec3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

choice!(
    /// A light shines every way from a point, one way from far off, or in a cone.
    LightKind { Point, Directional, Spot }
);

/// A light shines on the scene. A scene with none gets three that follow the camera, or one in the studio.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Light {
    /// Whether the light shines every way from a point, one way from far off, or in a cone.
    #[serde(rename = "type")]
    pub kind: LightKind,
    /// Where a point or spot light is.
    #[schemars(with = "[f64; 3]")]
    pub position: DVec3,
    /// The direction in which a directional or spot light shines.
    #[schemars(with = "[f64; 3]", extend("format" = "direction"))]
    pub direction: DVec3,
    /// The colour of the light.
    pub color: Color,
    /// The brightness of the light, which multiplies its colour.
    #[schemars(range(min = 0))]
    pub intensity: f64,
    /// The constant, linear and quadratic terms of the light's fading: at distance d it is divided by c + l·d + q·d².
    #[schemars(inner(range(min = 0)), extend("format" = "direction"))]
    pub attenuation: [f64; 3],
    /// The distance at which a point or spot light has faded away altogether. Default: it reaches any distance.
    #[schemars(range(min = 0))]
    pub range: Option<f64>,
    /// The angle from a spot light's axis to the edge of its cone, in degrees.
    #[schemars(range(min = 0, max = 90))]
    pub cutoff: f64,
    /// The angle from a spot light's axis at which it starts to fade towards its `cutoff`. Default: the edge is sharp.
    #[schemars(range(min = 0, max = 90))]
    pub inner_cutoff: Option<f64>,
    /// How fast a spot light dims towards its edge: it falls as the cosine of the angle from its axis, to this power.
    #[schemars(range(min = 0))]
    pub exponent: f64,
    /// The radius of the light, which softens its shadows when tracing. For a directional light it is an angle, in
    /// degrees.
    #[schemars(range(min = 0))]
    pub radius: f64,
    /// Whether this light casts shadows, when the scene has them.
    pub shadows: bool,
    /// Whether the position and the direction are measured from the camera, with x right, y up and z out of the
    /// picture.
    pub follow_camera: bool,
    /// The keyframes that animate the light. Each has a `time` and any of `position`, `direction`, `color` and
    /// `intensity`.
    pub keyframes: Vec<LightKey>,
    /// How the light's values change from one keyframe to the next.
    pub interpolation: Interpolation,
}

/// A light's keyframe gives some of its values at one moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LightKey {
    /// The moment of the keyframe, in seconds.
    pub time: f64,
    /// Where the light is at this moment.
    #[schemars(with = "Option<[f64; 3]>")]
    position: Option<DVec3>,
    /// The direction in which the light shines at this moment.
    #[schemars(with = "Option<[f64; 3]>", extend("format" = "direction"))]
    direction: Option<DVec3>,
    /// The colour of the light at this moment.
    color: Option<Color>,
    /// The brightness of the light at this moment.
    #[schemars(range(min = 0))]
    intensity: Option<f64>,
}

impl Keyframe for LightKey {
    fn time(&self) -> f64 {
        self.time
    }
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
            range: None,
            cutoff: 25.0,
            inner_cutoff: None,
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
    /// The lights of a scene that has none of its own: a photographer's three-point lighting. A studio has lamps
    /// already, so there a weak key light is all, to cast the shadows.
    pub fn default_set(options: &Options) -> Vec<Self> {
        // All three are distant lights, 4° in radius, whose directions are in the camera's frame: x right, y up and z
        // out of the picture. Their directions, colours and strengths are a matter of taste.
        let soft =
            Self { kind: LightKind::Directional, radius: 4.0, shadows: false, follow_camera: true, ..Self::default() };

        // The warm key light, from the upper left, gives the shapes their form and their shadows.
        let key = Self {
            direction: dvec3(0.5, -0.65, -0.6),
            color: Color::hex(0xfff6e8),
            intensity: 0.85,
            shadows: true,
            ..soft.clone()
        };
        if options.has_studio() {
            return vec![Self { color: Color::WHITE, intensity: 0.25, ..key }];
        }

        // The cool fill light, from the right, keeps the other side from being black.
        let fill =
            Self { direction: dvec3(-0.8, 0.1, -0.45), color: Color::hex(0xd8e4ff), intensity: 0.2, ..soft.clone() };
        // The rim light, from behind, sets the outline off from the background.
        let rim = Self { direction: dvec3(-0.55, -0.45, 0.75), color: Color::hex(0xffffff), intensity: 0.4, ..soft };
        vec![key, fill, rim]
    }

    /// The light's keyframes, in a form that can be interpolated.
    pub(super) fn animation(&self) -> Keyframes<'_, LightKey> {
        Keyframes::new(&self.keyframes, self.interpolation)
    }

    /// The light as it is after `time` seconds, with no keyframes left. A value that no keyframe gives stays as it is.
    /// `gamma` decodes the keyframes' colours, so that they blend as light.
    pub fn at(&self, time: f64, gamma: Gamma) -> Self {
        let animation = self.animation();
        let intensity = animation.number_at(time, |key| key.intensity);
        Self {
            position: animation.vector_at(time, |key| key.position).unwrap_or(self.position),
            direction: animation.vector_at(time, |key| key.direction).unwrap_or(self.direction),
            color: animation.color_at(time, gamma, |key| key.color).unwrap_or(self.color),
            // A spline can overshoot its keyframes.
            intensity: intensity.map_or(self.intensity, |intensity| intensity.max(0.0)),
            keyframes: Vec::new(),
            ..*self
        }
    }

    /// The light with its position and its direction taken into another space.
    pub fn carried(self, transform: &DAffine3) -> Self {
        Self {
            position: transform.transform_point3(self.position),
            direction: transform.transform_vector3(self.direction),
            ..self
        }
    }
}
