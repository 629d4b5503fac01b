//! Finding the objects of a world that are models, each with what there is to choose in it.

use super::geometry::Geometry;
use super::key::Key;
use super::object::Object;
use super::repertoire::{Repertoire, Selection};
use super::world::World;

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
            && let Some(model) = self.assets.model(file, keys.crease)
            && let Ok(selection) = model.repertoire.select(keys)
        {
            found.push(ModelObject { key: key.clone(), file, repertoire: &model.repertoire, selection });
        }
        for (index, child) in object.children.iter().enumerate() {
            self.gather_model_objects(child, key.and("children").and(index), found);
        }
    }
}
