//! Objects whose keys are being written, and have not been checked yet.
//!
//! Only an object's own small keys are ever JSON here. Its children stay the typed objects that they were, until a
//! change reaches into one of them, and a mesh's points and faces stay in their shared lists. So changing one key
//! costs the same however much the object holds.
//!
//! A [`Key`] is a path of *steps*, such as `object.2.radius`. The [`Spelling`] records the words in which each object
//! was last written. A *module* is an object that is defined under a name for others to use, and its `base` is the list
//! of objects that ends its recursion.

use super::advice;
use super::change::Change;
use super::field::Field;
use super::object_schema::{is_shape_key, keys_of};
use super::spelling::{Spelling, read_own_keys, shape_of};
use super::validate;
use crate::error::Error;
use crate::limits;
use crate::scene::geometry::{Bulk, Geometry, Point};
use crate::scene::{Checked, Fault, Key, Module, Object, ObjectId};
use serde::Deserialize;
use serde_json::{Value, json};
use std::sync::Arc;

/// An item of a list of objects that is being changed.
#[derive(Clone, Debug)]
pub(super) enum Entry {
    /// An object that no change has reached, and that is kept as it is.
    Untouched(Arc<Object>),
    /// An object that is new or changed, and must be checked and read.
    Draft(Box<Draft>),
}

/// An object that is being written.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    /// The id of the object that it is a new version of, if any.
    id: Option<ObjectId>,
    /// Its table. An empty list stands in for each of the fields below.
    pub keys: Value,
    /// The objects under it.
    children: Vec<Entry>,
    /// A mesh's points, while they are held in typed form. If this is `None`, any that it has are in `keys`.
    points: Option<Bulk<Point>>,
    /// A mesh's faces, likewise.
    faces: Option<Bulk<Vec<u32>>>,
}

impl Draft {
    /// A draft of what a scene file says of an object.
    pub fn of_values(mut keys: Value) -> Self {
        let children = take_entries(&mut keys, "children");
        Self { keys, children, ..Self::default() }
    }

    /// A draft of a mesh whose points and faces come from a program.
    pub fn of_mesh(points: Bulk<Point>, faces: Bulk<Vec<u32>>) -> Self {
        let keys = json!({ "shape": "mesh", "points": [], "faces": [] });
        Self { keys, points: Some(points), faces: Some(faces), ..Self::default() }
    }

    /// A draft of a group, or of a CSG operation.
    pub fn of_children(shape: &str, children: Vec<Self>) -> Self {
        let children = children.into_iter().map(Entry::from).collect();
        Self { keys: json!({ "shape": shape, "children": [] }), children, ..Self::default() }
    }

    /// A draft of a new version of an object. Its own keys are written out as the user spelt them, while its children
    /// and its mesh are shared with it.
    fn of_object(object: &Object, spelling: &Spelling) -> Self {
        let mut draft = Self {
            id: Some(object.id),
            keys: spelling.write_own_keys(object),
            children: object.children.iter().cloned().map(Entry::Untouched).collect(),
            ..Self::default()
        };
        if let Geometry::Mesh(mesh) = &object.geometry {
            draft.points = Some(mesh.points.clone());
            draft.faces = Some(mesh.faces.clone());
        }
        draft
    }

    /// Makes a change, the first `depth` steps of whose key lead to this object.
    pub fn apply(&mut self, change: Change, depth: usize, spelling: &Spelling) -> Checked<()> {
        // The object as a whole is replaced, and keeps only its identity.
        let Some(name) = change.key.steps.get(depth) else {
            *self = Self { id: self.id, ..Self::of_values(change.value.unwrap_or_default()) };
            return Ok(());
        };

        // Three keys are held outside the table, and need care. A change reaches inside one if its key goes on past it.
        let reaches_inside = change.key.steps.len() > depth + 1;
        match name.as_str() {
            "children" if reaches_inside => return apply_to_list(&mut self.children, change, depth + 1, spelling),
            // The whole list is replaced or removed.
            "children" => {
                change.apply(&mut self.keys, depth)?;
                self.children = take_entries(&mut self.keys, "children");
                return Ok(());
            }
            // A change to the points or the faces themselves needs them as values. So does another shape.
            "points" | "faces" if reaches_inside => self.spell_out_mesh(),
            "shape" if change.value != Some(json!("mesh")) => self.spell_out_mesh(),
            // A list that is replaced or removed whole no longer needs its typed form.
            "points" => self.points = None,
            "faces" => self.faces = None,
            _ => {}
        }
        change.apply(&mut self.keys, depth)
    }

    /// Moves a mesh's points and faces out of their typed lists and into the table of keys, as JSON, where a change can
    /// get at them. A draft that has no such lists stays as it is.
    fn spell_out_mesh(&mut self) {
        if let Some(points) = self.points.take() {
            self.keys["points"] = json!(points);
        }
        if let Some(faces) = self.faces.take() {
            self.keys["faces"] = json!(faces);
        }
    }
}

impl From<Draft> for Entry {
    fn from(draft: Draft) -> Self {
        Self::Draft(Box::new(draft))
    }
}

impl Entry {
    /// Makes a change, the first `depth` steps of whose key lead to this entry.
    pub fn apply(&mut self, change: Change, depth: usize, spelling: &Spelling) -> Checked<()> {
        match self {
            Self::Draft(draft) => draft.apply(change, depth, spelling),
            // The first change to reach an object turns it into a draft.
            Self::Untouched(object) => {
                *self = Draft::of_object(object, spelling).into();
                self.apply(change, depth, spelling)
            }
        }
    }
}

/// Makes a change to one item of a list of objects. The first `depth` steps of its key lead to the list.
pub(super) fn apply_to_list(list: &mut Vec<Entry>, change: Change, depth: usize, spelling: &Spelling) -> Checked<()> {
    // An empty list is one that is not there, and nothing need be removed from it.
    if list.is_empty() && change.value.is_none() {
        return Ok(());
    }

    // The key's next step is the item's number. A change with no value whose key ends there removes the item.
    let index = change.index_at(depth, list.len())?;
    if change.removes_at(depth + 1) {
        list.remove(index);
        return Ok(());
    }
    // A change to the item just past the end adds an object.
    if index == list.len() {
        list.push(Draft::default().into());
    }
    list[index].apply(change, depth + 1, spelling)
}

/// Makes drafts of the items of a list.
pub(super) fn entries_of(items: Vec<Value>) -> Vec<Entry> {
    items.into_iter().map(|item| Draft::of_values(item).into()).collect()
}

/// Takes a list of objects out of a table, and leaves it empty there. What is no list is left to be refused.
fn take_entries(table: &mut Value, name: &str) -> Vec<Entry> {
    match table.get_mut(name) {
        Some(Value::Array(items)) => entries_of(std::mem::take(items)),
        _ => Vec::new(),
    }
}

/// What a table is for. A module's definition takes a few keys more than any other object.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It describes something to draw.
    Object,
    /// It defines a module, and so may have `depth` and `base` as well.
    Definition,
}

/// Checks drafts, and makes objects of them.
pub(super) struct Reader<'a> {
    /// Where the spelling of each object that is read is noted.
    notes: &'a mut Spelling,
    /// The first key that was met on a shape that does not take it.
    misplaced_key: Option<Fault>,
}

impl<'a> Reader<'a> {
    /// Reads the object at some key, and records its spelling in `notes`. It is refused if it, or any object under it,
    /// has a key that its shape does not take.
    pub fn object(entry: Entry, key: &Key, notes: &'a mut Spelling) -> Checked<Arc<Object>> {
        let mut reader = Self { notes, misplaced_key: None };
        let object = reader.entry(entry, key)?;
        reader.misplaced_key.map_or(Ok(object), Err)
    }

    /// Reads the definition of the module at some key. A key that its shape does not take is refused only if the
    /// module is used.
    pub fn module(mut values: Value, key: &Key, notes: &'a mut Spelling) -> Checked<Module> {
        let mut reader = Self { notes, misplaced_key: None };

        // One table holds three things: the base, the module's own keys, and the keys of its object.
        let base = take_entries(&mut values, "base");
        let module = Module::deserialize(&values);
        let object = reader.draft(Draft::of_values(values), key, Role::Definition)?;
        let base = reader.list(base, &key.and("base"))?;

        // Serde's error comes last, since the checks against the schema above give better messages.
        let module = module.map_err(|error| Fault::at(key.clone(), Error::new(error)))?;
        Ok(Module { object, base, fault: reader.misplaced_key, ..module })
    }

    /// Reads each entry of the list of objects at `key`.
    fn list(&mut self, entries: Vec<Entry>, key: &Key) -> Checked<Vec<Arc<Object>>> {
        let mut objects = Vec::with_capacity(entries.len());
        for (index, entry) in entries.into_iter().enumerate() {
            objects.push(self.entry(entry, &key.and(index))?);
        }
        Ok(objects)
    }

    /// Reads the entry at `key`. An object that was not touched needs no reading.
    fn entry(&mut self, entry: Entry, key: &Key) -> Checked<Arc<Object>> {
        match entry {
            Entry::Untouched(object) => Ok(object),
            Entry::Draft(draft) => self.draft(*draft, key, Role::Object),
        }
    }

    /// Checks a draft and its children against the schema, and makes a typed object of it. `key` is its place in the
    /// scene, for messages. Its keys are noted as they were spelt, so that saving can write them the same way.
    fn draft(&mut self, draft: Draft, key: &Key, role: Role) -> Checked<Arc<Object>> {
        let Draft { id, mut keys, children, points, faces } = draft;
        // Each level of objects is two steps of the key: a list, and an item of it.
        if key.steps.len() > 2 * limits::MAX_NESTING {
            let cause = format!("objects are nested more than {} deep", limits::MAX_NESTING);
            return Err(Fault::at(key.clone(), Error::new(cause)));
        }

        // Check its own keys, and then read its children.
        validate::check(&keys, key)?;
        if self.misplaced_key.is_none() {
            self.misplaced_key = misplaced_key(&keys, key, role);
        }
        let children = self.list(children, &key.and("children"))?;

        // Make the struct, which comes with a fresh id and no children. A new version of an object takes the old id.
        let mut object = read_own_keys(&keys).map_err(|error| Fault::at(key.clone(), Error::new(error)))?;
        object.id = id.unwrap_or(object.id);
        object.children = children;

        // From here on, a mesh's points and faces are held in typed form alone, and its spelling has empty lists.
        if let Geometry::Mesh(mesh) = &mut object.geometry {
            if let Some(points) = points {
                mesh.points = points;
            }
            if let Some(faces) = faces {
                mesh.faces = faces;
            }
            keys["points"] = json!([]);
            keys["faces"] = json!([]);
        }
        self.notes.remember_object(object.id, keys);
        Ok(Arc::new(object))
    }
}

/// Returns a fault for the first of an object's `keys` that belongs to other shapes than its own, or `None` if there is
/// no such key. `key` is the object's place in the scene.
fn misplaced_key(keys: &Value, key: &Key, role: Role) -> Option<Fault> {
    let kind = shape_of(keys);
    let own_keys = keys_of(kind);
    let is_allowed = |name: &String, value: &Value| match name.as_str() {
        "depth" | "base" if role == Role::Definition => true,
        "base" => false,
        // Any shape can be subdivided no times.
        "subdivide" if *value == 0 => true,
        // Otherwise it must be one of this shape's keys, or one that every object has.
        _ => own_keys.contains(name) || !is_shape_key(name),
    };
    let (name, _) = keys.as_object()?.iter().find(|(name, value)| !is_allowed(name, value))?;

    let field = Field::at(key).expect("the object has been checked against the schema");
    let hint = advice::for_key_of_other_shapes(name, kind, field);
    Some(Fault::at(key.and(name), Error::new(format!("a {} has no `{name}`{hint}", kind.name()))))
}
