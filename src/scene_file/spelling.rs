//! How each table was last written, and the writing of a world as values.
//!
//! Nothing here says what the scene *is*. A spelling that is out of date, or lost, costs only the user's choice of
//! words: see [`super::table`].
//!
//! The *world* is the typed scene, and *values* are trees of JSON. A table's *spelling* is the values that the user
//! gave it, such as `"red"` where the struct has three numbers. An object's *own keys* are all but its children.

use super::field::Field;
use super::table;
use crate::scene::geometry::{Bulk, Geometry, InlineMesh, ShapeKind};
use crate::scene::{Key, Module, Object, ObjectId, World};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Whether the points and faces of meshes are written out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MeshData {
    /// They are written in full, as saving needs.
    Written,
    /// A null stands in for each list.
    Omitted,
}

/// The values in which each table of a scene was last written.
#[derive(Clone, Default)]
pub(super) struct Spelling {
    /// The tables other than objects, by their keys. A light or a material is a table of its own.
    tables: HashMap<Key, Value>,
    /// Each object's own keys. An empty list stands in for its children, and for a mesh's points and faces.
    objects: HashMap<ObjectId, Value>,
    /// How many objects there were when the dead ones were last forgotten.
    objects_at_last_sweep: usize,
}

impl Spelling {
    pub fn remember_table(&mut self, key: Key, values: Value) {
        self.tables.insert(key, values);
    }

    pub fn remember_object(&mut self, id: ObjectId, own_keys: Value) {
        self.objects.insert(id, own_keys);
    }

    /// The table at some key as it was last written in words, whatever typed edits have changed it since.
    pub fn of_table(&self, key: &Key) -> Option<&Value> {
        self.tables.get(key)
    }

    /// An object's own keys as they were last written in words, whatever typed edits have changed it since.
    pub fn of_object(&self, id: ObjectId) -> Option<&Value> {
        self.objects.get(&id)
    }

    /// Takes in the spellings of some tables that have just been read into a world.
    pub fn update(&mut self, newer: Self, world: &World) {
        self.tables.extend(newer.tables);
        self.objects.extend(newer.objects);

        // Forget the objects that are gone. Doing so only when the count has doubled costs a constant for each object.
        if self.objects.len() > 2 * self.objects_at_last_sweep {
            let alive = ids_in(world);
            self.objects.retain(|id, _| alive.contains(id));
            self.objects_at_last_sweep = alive.len();
        }
    }

    /// Follows the removal of a light, after which there are `count`. Those after it move up.
    pub fn remove_light(&mut self, index: usize, count: usize) {
        // A light's spelling is kept under its number, so each later one moves to the number before.
        let lights = Key::of("light");
        self.tables.remove(&lights.and(index));
        for new_index in index..count {
            if let Some(values) = self.tables.remove(&lights.and(new_index + 1)) {
                self.tables.insert(lights.and(new_index), values);
            }
        }
    }

    /// Writes `typed`, the struct of the table at some key, as values that keep the user's words wherever those still
    /// mean the same. They are null if the table has never been written and has only its defaults.
    fn write<T: Serialize + DeserializeOwned + Default>(&self, key: &Key, typed: &T) -> Value {
        table::write(typed, self.tables.get(key).unwrap_or(&Value::Null), key)
    }

    /// The values of a table that is there even if it has nothing to say, as a light is.
    pub fn write_table<T: Serialize + DeserializeOwned + Default>(&self, key: &Key, typed: &T) -> Value {
        match self.write(key, typed) {
            Value::Null => json!({}),
            values => values,
        }
    }

    /// The value of one key at the top of the scene. It is null if the key can be left out.
    pub fn write_top(&self, name: &str, world: &World, mesh_data: MeshData) -> Value {
        let key = Key::default().and(name);
        // An empty list of lights, materials, modules or objects falls through to the last arm.
        match name {
            "duration" => self.write(&key, &world.chosen_duration),
            "hide" => self.write(&key, &world.hidden),
            "render" => self.write(&key, &world.options),
            "camera" => self.write(&key, &world.camera),
            "light" if !world.lights.is_empty() => {
                let lights = world.lights.iter().enumerate();
                lights.map(|(index, light)| self.write_table(&key.and(index), light)).collect()
            }
            "material" if !world.materials.entries().is_empty() => {
                let materials = world.materials.entries().iter().map(|entry| &*entry.given);
                materials
                    .map(|material| (&material.name, self.write_table(&key.and(&material.name), material)))
                    .collect()
            }
            "module" if !world.modules.is_empty() => {
                world.modules.iter().map(|(name, module)| (name, self.write_module(module, mesh_data))).collect()
            }
            "object" if !world.objects.is_empty() => {
                world.objects.iter().map(|top| self.write_object(&top.object, mesh_data)).collect()
            }
            // The version and the title say nothing about the picture, so the world does not have them.
            _ => self.tables.get(&key).cloned().unwrap_or(Value::Null),
        }
    }

    /// The table of a module's definition: that of its object, with the two keys that only a definition has.
    fn write_module(&self, module: &Module, mesh_data: MeshData) -> Value {
        let mut values = self.write_object(&module.object, mesh_data);
        if let Some(depth) = module.depth {
            values["depth"] = depth.into();
        }
        if !module.base.is_empty() {
            values["base"] = self.write_objects(&module.base, mesh_data);
        }
        values
    }

    fn write_objects(&self, objects: &[Arc<Object>], mesh_data: MeshData) -> Value {
        objects.iter().map(|object| self.write_object(object, mesh_data)).collect()
    }

    /// The table of an object, with those of its children inside it. A mesh's points and faces may run to millions, so
    /// `mesh_data` says whether they are written or null stands in for them.
    fn write_object(&self, object: &Object, mesh_data: MeshData) -> Value {
        let mut values = self.write_own_keys(object);
        if let Geometry::Mesh(mesh) = &object.geometry {
            let is_written = mesh_data == MeshData::Written;
            values["points"] = if is_written { json!(mesh.points) } else { Value::Null };
            values["faces"] = if is_written { json!(mesh.faces) } else { Value::Null };
        }
        if !object.children.is_empty() {
            values["children"] = self.write_objects(&object.children, mesh_data);
        }
        values
    }

    /// An object's table without its children, and without a mesh's points and faces.
    pub fn write_own_keys(&self, object: &Object) -> Value {
        // A spelling of another shape is no use, since its keys may not belong to this one.
        let kind = object.geometry.kind();
        let bare = json!({ "shape": kind });
        let spelling = match self.objects.get(&object.id) {
            Some(spelling) if shape_of(spelling) == kind => spelling,
            _ => &bare,
        };

        // Keep the spelling of each key that still means what the object has. Every object has the schema of the first.
        let field = Field::at(&Key::of("object.0")).expect("objects are in the schema");
        let meaning = read_own_keys(spelling).unwrap_or_default();
        let as_it_was_spelt = serialize_own_keys(&meaning, field);
        let as_it_is = serialize_own_keys(object, field);
        table::respell(spelling, &as_it_was_spelt, &as_it_is, field)
    }
}

/// The shape that an object's table names.
pub(super) fn shape_of(keys: &Value) -> ShapeKind {
    ShapeKind::deserialize(&keys["shape"]).unwrap_or_default()
}

/// Reads the keys that all objects share, and those of the shape. The object gets a fresh id, and no children.
pub(super) fn read_own_keys(keys: &Value) -> serde_json::Result<Object> {
    Ok(Object { geometry: shape_of(keys).read(keys)?, ..Object::deserialize(keys)? })
}

/// The opposite of [`read_own_keys`]: one table with every key of an object and of its shape, defaults included. Empty
/// lists stand in for a mesh's points and faces, which may be large.
fn serialize_own_keys(object: &Object, field: Field) -> Value {
    let of_shape = match &object.geometry {
        Geometry::Mesh(mesh) => {
            let emptied = InlineMesh { points: Bulk::default(), faces: Bulk::default(), ..mesh.clone() };
            table::serialize_every_key(&emptied, field)
        }
        geometry => table::serialize_every_key(geometry, field),
    };

    // The shape's keys and the common ones stand side by side in one table.
    let mut keys = Map::new();
    for part in [of_shape, table::serialize_every_key(object, field)] {
        if let Value::Object(part) = part {
            keys.extend(part);
        }
    }
    Value::Object(keys)
}

/// The ids of all the objects of a world, at any depth.
fn ids_in(world: &World) -> HashSet<ObjectId> {
    // Start from the objects that are drawn, and from those that the modules define.
    let mut waiting: Vec<&Arc<Object>> = world.objects.iter().map(|top| &top.object).collect();
    for module in world.modules.values() {
        waiting.push(&module.object);
        waiting.extend(&module.base);
    }

    // Walk down from each.
    let mut ids = HashSet::new();
    while let Some(object) = waiting.pop() {
        ids.insert(object.id);
        waiting.extend(&object.children);
    }
    ids
}
