//! The `[[object]]` and `[module.NAME]` tables: the hierarchy as the user describes it.
//!
//! An [`Object`] keeps all that was said of it, step by step and keyframe by keyframe, so that it can be changed and
//! written back. [`super::build`] makes from it the node that is drawn.

use super::animation::Motion;
use super::camera::Camera;
use super::fault::{Checked, Fault, Locate};
use super::geometry::{Curve, Geometry, ShapeKind};
use super::keyframes::Keyframes;
use super::light::Light;
use super::object_key::ObjectKey;
use super::per_axis::PerAxis;
use super::route::{Heading, Route};
use super::track::Interpolation;
use super::transform::{Repeat, Step};
use crate::color::Color;
use glam::DVec3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The identity of an object. It stays the same while the object is changed, and while others come and go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ObjectId(u64);

impl ObjectId {
    /// An id that no other object has had.
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// An object is something to draw, or a group of other objects. Each shape takes some keys of its own.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Object {
    #[serde(skip)]
    pub id: ObjectId,
    /// The name by which the overlay, the inspector and `hide` know the object.
    pub name: Option<String>,
    /// What the object is. Solids are centred on the origin, with y as their axis.
    #[serde(skip)]
    #[schemars(!skip, rename = "shape", with = "ShapeKind", extend("default" = ShapeKind::Group))]
    pub geometry: Geometry,
    /// The name of the object's material. It takes the place of a model's own, and children inherit it.
    pub material: Option<String>,
    /// The colour of a plain plastic that the object gets in place of a `material`.
    pub color: Option<Color>,
    /// The steps that put the object in its place. The first acts on the object first.
    pub transform: Vec<Step>,
    /// The copies that are made of the object.
    pub repeat: Option<Repeat>,
    /// The objects that move with this one, or the operands of a union, intersection or difference.
    #[serde(skip)]
    #[schemars(!skip, with = "Vec<Object>")]
    pub children: Vec<Arc<Object>>,
    /// The lights that move with the object.
    pub light: Vec<Light>,
    /// A camera that moves with the object. By default it is at the object's origin and looks along its −z.
    pub camera: Option<Camera>,

    /// How fast the object spins about y, in degrees a second. Three numbers give the axis as well. The spin acts
    /// before `transform`.
    pub spin: Option<PerAxis>,
    /// The keyframes that animate the object. They act after `spin` and before `transform`.
    pub keyframes: Vec<ObjectKey>,
    /// How the object's pose changes from one keyframe to the next.
    pub interpolation: Interpolation,
    /// Whether the keyframes start again after the last.
    #[serde(rename = "loop")]
    pub looped: bool,
    /// A curve that the object travels along at constant speed, over and over. It acts after the keyframes.
    pub path: Option<Curve>,
    /// The seconds that the object takes to travel its `path` once.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub period: f64,
    /// Whether the object keeps its −z pointing along its `path`. It stays upright, unless the path goes vertical, as
    /// a loop does. Then it starts upright, and rolls as little as it can.
    pub align: bool,
}

impl Default for Object {
    fn default() -> Self {
        Self {
            id: ObjectId::fresh(),
            name: None,
            geometry: Geometry::default(),
            material: None,
            color: None,
            transform: Vec::new(),
            repeat: None,
            children: Vec::new(),
            light: Vec::new(),
            camera: None,
            spin: None,
            keyframes: Vec::new(),
            interpolation: Interpolation::Linear,
            looped: false,
            path: None,
            period: 10.0,
            align: false,
        }
    }
}

impl Object {
    /// How the object moves, or `None` if it stands still.
    pub(super) fn motion(&self) -> Checked<Option<Motion>> {
        if self.spin.is_none() && self.keyframes.is_empty() && self.path.is_none() {
            return Ok(None);
        }
        let keyframes = Keyframes::new(&self.keyframes, self.interpolation);
        // Each keyframed value becomes a track of its own, which is `None` if no keyframe gives it.
        Ok(Some(Motion {
            spin: self.angular_velocity(),
            scale: keyframes.scale(),
            turning: keyframes.turning(),
            translation: keyframes.translation(),
            looped: self.looped,
            route: self.route()?,
        }))
    }

    /// The key `spin` as a vector, whose direction is the axis and whose length is in degrees a second. One number is a
    /// spin about y, and two have none about z.
    fn angular_velocity(&self) -> DVec3 {
        match self.spin {
            None => DVec3::ZERO,
            Some(PerAxis::All(about_y)) => DVec3::Y * about_y,
            Some(per_axis) => per_axis.or_z(0.0),
        }
    }

    /// The object's travel along its `path`, or `None` if it has no path. It fails if that is not a valid spline.
    fn route(&self) -> Checked<Option<Route>> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        let heading = if self.align { Heading::AlongCurve } else { Heading::Fixed };
        Ok(Some(Route::new(path.spline().under("path")?, self.period, heading)))
    }
}

/// An object that is defined once under a name, and drawn wherever another object uses it. It may use itself.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Module {
    #[serde(skip)]
    pub object: Arc<Object>,
    /// In the definition of a module that uses itself, the number of levels that it goes down.
    pub depth: Option<u32>,
    /// The objects that stand in for a module that uses itself, once its `depth` is spent.
    #[serde(skip)]
    #[schemars(!skip, with = "Vec<Object>")]
    pub base: Vec<Arc<Object>>,
    /// A mistake in the definition that matters only if the module is used.
    #[serde(skip)]
    pub fault: Option<Fault>,
}
