//! Building objects in code.
//!
//! Each method writes keys into a [`Draft`], which is an object's table that has not been checked yet.

use super::change::{Change, parse_value};
use super::draft::Draft;
use super::spelling::Spelling;
use crate::error::{Error, Result};
use crate::frame::Rgba;
use crate::scene::Key;
use crate::scene::geometry::Point;
use glam::DVec3;
use serde_json::{Value, json};
use std::path::Path;

/// The message for an infinity or a NaN.
const NOT_FINITE: &str = "an object has a number that is not finite";

/// Something to [add](super::Scene::add) to a scene: what an `[[object]]` table says in a scene file.
///
/// Transforms act in the order in which they are called. No error is reported until the object is added.
///
/// ```
/// use rasterlab::{Object, Scene};
///
/// let drill = Object::cylinder(0.3, 2.0).rotate(90.0, [1.0, 0.0, 0.0]);
/// let mut scene = Scene::new();
/// scene.add(Object::difference([Object::cuboid([1.0; 3]), drill]))?;
/// scene.add(Object::new("teapot").set("radius", "0.4").translate([0.0, 0.8, 0.0]))?;
/// # Ok::<(), rasterlab::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Object {
    /// The object so far, or the first error in building it.
    draft: Result<Draft>,
}

impl Object {
    /// Any `shape` of the scene file. Its keys are given with [`Self::set`].
    pub fn new(shape: &str) -> Self {
        Self { draft: Ok(Draft::of_values(json!({}))) }.with("shape", shape)
    }

    /// A sphere about the origin.
    pub fn sphere(radius: f64) -> Self {
        Self::new("sphere").with("radius", radius)
    }

    /// A box about the origin.
    pub fn cuboid(size: impl Into<DVec3>) -> Self {
        Self::new("box").with("size", size.into().to_array())
    }

    /// A closed cylinder along y.
    pub fn cylinder(radius: f64, height: f64) -> Self {
        Self::new("cylinder").with("radius", radius).with("height", height)
    }

    /// A closed cone that points up.
    pub fn cone(radius: f64, height: f64) -> Self {
        Self::new("cone").with("radius", radius).with("height", height)
    }

    /// A ring about y.
    pub fn torus(radius: f64, tube: f64) -> Self {
        Self::new("torus").with("radius", radius).with("tube", tube)
    }

    /// An OBJ, PLY, STL, OFF or glTF file.
    pub fn model(path: impl AsRef<Path>) -> Self {
        // A relative name would be looked for beside the scene's file, so it is fixed to the current folder here.
        match std::path::absolute(path) {
            Ok(path) => Self::new("model").with("file", path.to_string_lossy()),
            Err(error) => Self { draft: Err(Error::new(error)) },
        }
    }

    /// Polygons, each a list of indices into `points` that runs counter-clockwise.
    pub fn mesh(points: &[DVec3], faces: &[impl AsRef<[u32]>]) -> Self {
        if !points.iter().all(|point| point.is_finite()) {
            return Self { draft: Err(Error::new(NOT_FINITE)) };
        }
        let points: Vec<Point> = points.iter().map(|point| Point::Space(point.to_array())).collect();
        let faces: Vec<Vec<u32>> = faces.iter().map(|face| face.as_ref().to_vec()).collect();
        Self { draft: Ok(Draft::of_mesh(points.into(), faces.into())) }
    }

    /// Objects that move together.
    pub fn group(children: impl IntoIterator<Item = Self>) -> Self {
        Self::of_children("group", children)
    }

    /// What is in any of some solids.
    pub fn union(children: impl IntoIterator<Item = Self>) -> Self {
        Self::of_children("union", children)
    }

    /// What is in all of some solids.
    pub fn intersection(children: impl IntoIterator<Item = Self>) -> Self {
        Self::of_children("intersection", children)
    }

    /// What is in the first solid and none of the others.
    pub fn difference(children: impl IntoIterator<Item = Self>) -> Self {
        Self::of_children("difference", children)
    }

    /// Makes it plastic of this colour.
    pub fn color(self, color: Rgba) -> Self {
        self.with("color", format!("#{:02x}{:02x}{:02x}", color.r(), color.g(), color.b()))
    }

    /// Gives it one of the scene's materials.
    pub fn material(self, name: &str) -> Self {
        self.with("material", name)
    }

    /// Moves it.
    pub fn translate(self, offset: impl Into<DVec3>) -> Self {
        self.then(json!({ "translate": offset.into() }))
    }

    /// Turns it counter-clockwise about an axis through the origin.
    pub fn rotate(self, degrees: f64, axis: impl Into<DVec3>) -> Self {
        self.then(json!({ "rotate": degrees, "axis": axis.into() }))
    }

    /// Scales it along x, y and z.
    pub fn scale(self, factors: impl Into<DVec3>) -> Self {
        self.then(json!({ "scale": factors.into() }))
    }

    /// Gives any key a value, written as it would be in a scene file: `set("spin", "90")`.
    pub fn set(self, key: &str, value: &str) -> Self {
        Self { draft: parse_value(value).and_then(|value| with_key(self.draft?, key, value)) }
    }

    pub(super) fn into_draft(self) -> Result<Draft> {
        self.draft
    }

    /// A group or a set operation, as `shape` says, of some objects. It takes on the first error that any of them has.
    fn of_children(shape: &str, children: impl IntoIterator<Item = Self>) -> Self {
        let children: Result<Vec<Draft>> = children.into_iter().map(Self::into_draft).collect();
        Self { draft: children.map(|children| Draft::of_children(shape, children)) }
    }

    /// Gives a key a value. An earlier error is kept, and a number that is not finite becomes one.
    fn with(self, key: &str, value: impl Into<Value>) -> Self {
        Self { draft: self.draft.and_then(|draft| with_key(draft, key, Some(finite(value.into())?))) }
    }

    /// Adds a step to the end of the transform.
    fn then(self, step: Value) -> Self {
        let add_step = |mut draft: Draft| {
            let step = finite(step)?;
            match &mut draft.keys["transform"] {
                Value::Array(steps) => steps.push(step),
                // There is no list of steps yet, so this one starts it.
                other => *other = json!([step]),
            }
            Ok(draft)
        };
        Self { draft: self.draft.and_then(add_step) }
    }
}

/// A draft with a new value for one of its keys. `None` removes the key.
fn with_key(mut draft: Draft, name: &str, value: Option<Value>) -> Result<Draft> {
    // The schema is the same for every object, so it may as well be the first.
    let object = Key::of("object.0");
    let change = Change { key: object.and(name), value }.normalized();
    // The steps `object.0` lead to the draft itself. All of it is new, so there is no earlier spelling to keep.
    draft.apply(change, object.steps.len(), &Spelling::default()).map_err(|fault| fault.error)?;
    Ok(draft)
}

/// Refuses a value that was made from an infinity or a NaN. JSON has no such numbers, and takes null for them.
fn finite(value: Value) -> Result<Value> {
    if has_null(&value) { Err(Error::new(NOT_FINITE)) } else { Ok(value) }
}

/// Whether a value is null, or has a null anywhere inside it.
fn has_null(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_null),
        Value::Object(table) => table.values().any(has_null),
        other => other.is_null(),
    }
}
