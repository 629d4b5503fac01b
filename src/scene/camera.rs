//! The `[camera]` table, and where it puts the eye. [`super::view`] goes on from there to the matrices.
//!
//! Every projection is one construction. The view plane passes through the target, and a window on that plane
//! becomes the picture. Projectors run to the eye, or parallel to the line from the target to the eye. What
//! distinguishes the named projections is only the direction of that line and the normal of the plane.
//!
//! ```text
//!                    view plane
//!                        │
//!                   __.--┤ ┐
//!             __.--'     │ │
//!     eye ●──────────────● │ window        ● on the plane is the target
//!             ‾‾'--.__   │ │
//!                     ‾‾-┤ ┘
//!                        │──▶ −normal
//! ```

use super::keyframes::{Keyframe, Keyframes};
use super::projection::{Projection, Side};
use super::scene_bounds::SceneBounds;
use super::track::Interpolation;
use crate::math::projection::upright_frame;
use crate::math::{Bounds, normal_matrix};
use glam::{DAffine3, DVec2, DVec3, dvec3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The narrowest field of view, in degrees.
pub(crate) const MIN_FOV: f64 = 0.01;
/// The widest field of view, in degrees.
pub(crate) const MAX_FOV: f64 = 179.0;
/// Where the eye goes when nothing says otherwise: in front of the target, and somewhat above it and to its right.
const DEFAULT_DIRECTION: DVec3 = dvec3(0.55, 0.4, 1.0);
/// A camera that frames the scene stands back by this factor, to leave a border round it.
const FRAMING_MARGIN: f64 = 1.05;

/// The camera says where the picture is taken from. Whatever is left out is chosen so as to frame the scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Camera {
    /// How space is flattened onto the view plane. `one-point` keeps that plane square to an axis, and `two-point`
    /// keeps it upright.
    pub projection: Projection,
    /// The side to look from, which overrules the direction of `eye`.
    pub view: Option<Side>,
    /// The centre of projection. In a parallel projection, eye − target is the direction of projection.
    #[schemars(with = "Option<[f64; 3]>")]
    pub eye: Option<DVec3>,
    /// The point that the camera looks at, also called the view reference point. Default: the centre of the scene.
    #[schemars(with = "Option<[f64; 3]>")]
    pub target: Option<DVec3>,
    /// The direction that is up in the picture. It is also the vertical for orbits, named views, the ground and the
    /// sky.
    #[schemars(with = "[f64; 3]", extend("format" = "direction"))]
    pub up: DVec3,
    /// The vertical field of view, in degrees.
    #[schemars(range(min = MIN_FOV, max = MAX_FOV))]
    pub fov: f64,
    /// The height that a parallel projection takes in, in scene units. Default: what `fov` takes in at the target.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub height: Option<f64>,
    /// The distance from the eye to the near clipping plane. Default: just short of the scene.
    pub near: Option<f64>,
    /// The distance from the eye to the far clipping plane. Default: just past the scene.
    pub far: Option<f64>,
    /// The direction in which `cavalier` and `cabinet` draw depth, in degrees counter-clockwise from the right.
    #[schemars(range(min = -360, max = 360))]
    pub angle: f64,
    /// How far the window slides right and up for an off-axis view, as fractions of its width and height.
    #[schemars(with = "[f64; 2]")]
    pub shift: DVec2,
    /// The normal of the view plane, for a projection onto any plane. Default: eye − target.
    #[schemars(with = "Option<[f64; 3]>", extend("format" = "direction"))]
    pub normal: Option<DVec3>,
    /// The left, bottom, right and top of the window on the view plane, measured from the target. The window is
    /// widened to the shape of the picture.
    pub window: Option<[f64; 4]>,
    /// Which of the cameras that objects carry takes the picture, counted from 0. None of them does if `eye`, `view` or
    /// `fit` is given.
    pub mounted: u32,
    /// Whether the cameras that objects carry are passed over, so that this one frames the scene.
    pub fit: bool,
    /// The part of the scene that is framed, and that the ground lies under. Default: all of it.
    pub subject: Option<Subject>,
    /// The keyframes that animate the camera. Each has a `time` and any of `eye`, `target`, `fov` and `height`.
    pub keyframes: Vec<CameraKey>,
    /// How the camera's values change from one keyframe to the next.
    pub interpolation: Interpolation,
}

/// A camera's subject is the box that it frames.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Subject {
    /// The corner of the box that has the least coordinates.
    #[schemars(with = "[f64; 3]")]
    pub min: DVec3,
    /// The corner that has the greatest.
    #[schemars(with = "[f64; 3]")]
    pub max: DVec3,
    /// The radius of the sphere about the box's centre that is kept in the picture. Default: out to its corners.
    #[schemars(range(min = 0))]
    pub radius: Option<f64>,
}

impl Subject {
    /// What is framed in a scene that takes up the room `whole`. All of that is still drawn.
    pub(super) fn within(&self, whole: &SceneBounds) -> SceneBounds {
        let bounds = Bounds::around([self.min, self.max]);
        SceneBounds { bounds, radius: self.radius.unwrap_or(bounds.radius()), extent: whole.extent }
    }
}

/// A camera's keyframe gives some of its values at one moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct CameraKey {
    /// The moment of the keyframe, in seconds.
    pub time: f64,
    /// The centre of projection at this moment.
    #[schemars(with = "Option<[f64; 3]>")]
    eye: Option<DVec3>,
    /// The point that the camera looks at, at this moment.
    #[schemars(with = "Option<[f64; 3]>")]
    target: Option<DVec3>,
    /// The vertical field of view at this moment, in degrees.
    #[schemars(range(min = MIN_FOV, max = MAX_FOV))]
    fov: Option<f64>,
    /// The height that a parallel projection takes in at this moment.
    #[schemars(extend("exclusiveMinimum" = 0))]
    height: Option<f64>,
}

impl Keyframe for CameraKey {
    fn time(&self) -> f64 {
        self.time
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            projection: Projection::Perspective,
            view: None,
            eye: None,
            target: None,
            up: DVec3::Y,
            fov: 45.0,
            height: None,
            near: None,
            far: None,
            angle: 45.0,
            shift: DVec2::ZERO,
            normal: None,
            window: None,
            mounted: 0,
            fit: false,
            subject: None,
            keyframes: Vec::new(),
            interpolation: Interpolation::Linear,
        }
    }
}

/// Where a camera stands and what it looks at, once every default is worked out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    /// The centre of projection, in world space.
    pub eye: DVec3,
    /// The point that it looks at, in world space.
    pub target: DVec3,
}

impl Camera {
    /// The camera's keyframes, in a form that can be interpolated.
    pub(super) fn animation(&self) -> Keyframes<'_, CameraKey> {
        Keyframes::new(&self.keyframes, self.interpolation)
    }

    /// Whether a camera that an object carries takes the picture in place of this one, if there is any.
    pub fn gives_way(&self) -> bool {
        self.eye.is_none() && self.view.is_none() && !self.fit
    }

    /// The camera as it is after `time` seconds, with no keyframes left. A value that no keyframe gives stays as it is.
    pub fn at(&self, time: f64) -> Self {
        let animation = self.animation();
        let fov = animation.number_at(time, |key| key.fov);
        Self {
            eye: animation.vector_at(time, |key| key.eye).or(self.eye),
            target: animation.vector_at(time, |key| key.target).or(self.target),
            // A spline can overshoot its keyframes.
            fov: fov.map_or(self.fov, |fov| fov.clamp(MIN_FOV, MAX_FOV)),
            height: animation.number_at(time, |key| key.height).or(self.height),
            keyframes: Vec::new(),
            ..self.clone()
        }
    }

    /// Takes a camera that a node of the scene graph carries into world space. By default it sits at the node's origin
    /// and looks along its −z. A normal is transformed by the inverse transpose, so as to stay square to its plane.
    pub fn carried(self, world_from_node: &DAffine3) -> Self {
        let eye = self.eye.unwrap_or(DVec3::ZERO);
        let target = self.target.unwrap_or(eye - DVec3::Z);
        Self {
            eye: Some(world_from_node.transform_point3(eye)),
            target: Some(world_from_node.transform_point3(target)),
            up: world_from_node.transform_vector3(self.up),
            normal: self.normal.map(|normal| normal_matrix(&world_from_node.matrix3) * normal),
            ..self
        }
    }

    /// The eye and the target, with `view`, the projection and the defaults taken into account. `aspect` is the
    /// picture's width over its height.
    pub fn pose(&self, scene: &SceneBounds, aspect: f64) -> Pose {
        let target = self.target.unwrap_or(scene.bounds.center());

        // An eye that is given stands, unless the direction from the target to the eye is fixed: by an axonometric
        // projection such as isometric, or by a named view such as `top`.
        let fixed_direction = self.projection.direction().or(self.view.map(Side::direction));
        if let Some(eye) = self.eye
            && fixed_direction.is_none()
        {
            return Pose { eye, target };
        }

        // Choose the direction as if y were up. Then express it in three perpendicular axes, of which the second is the
        // camera's own vertical.
        let default_direction = if self.projection.is_oblique() { DVec3::Z } else { DEFAULT_DIRECTION };
        let upright = fixed_direction.unwrap_or(default_direction).normalize();
        let [right, up, front] = upright_frame(self.up);
        let direction = right * upright.x + up * upright.y + front * upright.z;

        // Keep the eye's distance if it has one.
        let distance = match self.eye {
            Some(eye) => eye.distance(target),
            None => self.fitting_distance(scene, target, aspect),
        };
        Pose { eye: target + direction * distance, target }
    }

    /// The distance from which the scene's bounding sphere fits the picture, so that it stays inside on any orbit.
    ///
    /// In perspective, a sphere of radius r touches the sides of a cone of half-angle θ from the distance r / sin θ.
    /// A parallel projection takes in d · tan θ on each side of the target, and a slant s stretches the sphere's
    /// outline by √(1 + s²).
    pub fn fitting_distance(&self, scene: &SceneBounds, target: DVec3, aspect: f64) -> f64 {
        // The orbit is round the target, so take a sphere about that which holds the scene's own. An empty scene or a
        // single point is framed as if it were a unit sphere.
        let radius = scene.radius + target.distance(scene.bounds.center());
        let radius = if radius > 0.0 { radius } else { 1.0 };

        // In a picture that is taller than it is wide, the width is what limits the view.
        let half_angle = (self.half_height_per_distance() * aspect.min(1.0)).atan();
        let radius_per_distance = if self.projection.is_parallel() {
            half_angle.tan() / self.slant().length().hypot(1.0)
        } else {
            half_angle.sin()
        };
        FRAMING_MARGIN * radius / radius_per_distance
    }

    /// Half the height that the field of view takes in at distance 1, which is tan(fov / 2).
    pub fn half_height_per_distance(&self) -> f64 {
        (self.fov.to_radians() / 2.0).tan()
    }

    /// How far an oblique projection draws one unit of depth, and which way. For the others it is zero.
    pub(super) fn slant(&self) -> DVec2 {
        DVec2::from_angle(self.angle.to_radians()) * self.projection.drawn_depth()
    }

    /// A camera that takes the same picture, with its eye and target written out. The named `view` is dropped, since it
    /// would overrule the eye.
    pub fn settled(&self, scene: &SceneBounds, aspect: f64) -> Self {
        let Pose { eye, target } = self.pose(scene, aspect);
        Self { eye: Some(eye), target: Some(target), view: None, ..self.clone() }
    }

    /// Lets the eye decide the direction of view. An axonometric projection that is turned is just orthographic.
    pub fn release_direction(&mut self) {
        if self.projection.direction().is_some() {
            self.projection = Projection::Orthographic;
        }
    }
}
