//! Finding the objects of a world that are models, each with what there is to choose in it.

use super::assets::{Model, Reading};
use super::conventions::{NamedUnit, Unit};
use super::geometry::{Geometry, ModelFile};
use super::key::Key;
use super::object::Object;
use super::repertoire::{Repertoire, Selection};
use super::world::World;

/// A transform keeps lengths if it changes that of no axis by more than this share.
const SCALE_TOLERANCE: f64 = 1e-9;

/// An object whose shape is `model`.
pub(crate) struct ModelObject<'a> {
    /// Where the object is in the scene file, such as `object.0`. Its keys `animation`, `scene`, `variant` and
    /// `skeleton` are under that.
    pub key: Key,
    /// What the scene calls the model's file.
    pub file: &'a str,
    /// The model's clips, scenes and variants.
    pub repertoire: &'a Repertoire,
    /// Which of those the object has chosen.
    pub selection: Selection,
}

impl World {
    /// The model that an object's keys name, if it has been read.
    pub fn model(&self, keys: &ModelFile) -> Option<&Model> {
        self.assets.model(Reading::of(keys)?)
    }

    /// The unit of the scene's coordinates. It has one if the models at its top that have a unit all have the same, and
    /// none of those is scaled.
    pub fn unit(&self) -> Option<Unit> {
        let mut common = None;
        for (top, node) in self.objects.iter().zip(&self.root.children) {
            let Geometry::Model(keys) = &top.object.geometry else {
                continue;
            };
            let Some(own) = self.model(keys)?.conventions.unit else {
                continue;
            };
            let unit = keys.unit.map_or(own, NamedUnit::unit);

            let axes = [node.transform.x_axis, node.transform.y_axis, node.transform.z_axis];
            let is_scaled = axes.iter().any(|axis| (axis.length() - 1.0).abs() > SCALE_TOLERANCE);
            if is_scaled || *common.get_or_insert(unit) != unit {
                return None;
            }
        }
        common
    }

    /// The model objects at any depth, in the order of the scene file, and then those in the definitions of modules.
    /// The cameras that they carry are numbered through the whole scene, and so are listed by
    /// [`FlatScene::camera_names`](super::FlatScene::camera_names).
    pub fn model_objects(&self) -> Vec<ModelObject<'_>> {
        let mut found = Vec::new();
        for (index, top) in self.objects.iter().enumerate() {
            self.gather_model_objects(&top.object, Key::of("object").and(index), &mut found);
        }
        for (name, module) in self.modules.iter() {
            let key = Key::of("module").and(name);
            self.gather_model_objects(&module.object, key.clone(), &mut found);
            for (index, object) in module.base.iter().enumerate() {
                self.gather_model_objects(object, key.and("base").and(index), &mut found);
            }
        }
        found
    }

    /// Adds the object that is at `key` to `found` if it is a model, and then does the same for its children.
    fn gather_model_objects<'a>(&'a self, object: &'a Object, key: Key, found: &mut Vec<ModelObject<'a>>) {
        // In a module that nothing uses, a model has not been read nor its keys checked. It is passed over.
        if let Geometry::Model(keys) = &object.geometry
            && let Some(file) = &keys.file
            && let Some(model) = self.model(keys)
            && let Ok(selection) = model.repertoire.select(keys)
        {
            found.push(ModelObject { key: key.clone(), file, repertoire: &model.repertoire, selection });
        }
        for (index, child) in object.children.iter().enumerate() {
            self.gather_model_objects(child, key.and("children").and(index), found);
        }
    }
}
