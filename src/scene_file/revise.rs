//! From changes of keys to typed edits.
//!
//! For each table that the changes reach into, the struct is written out as values, the changes are made to those,
//! and the result is checked and read back. No other table is looked at.
//!
//! A [`Change`] gives a value to a key, which is a path of *steps* such as `light.0.color`. An [`Edit`] hands the world
//! a whole struct. The [`Spelling`] records the words in which each table was last written. The *contents* are the
//! materials, the modules (named, reusable objects) and the objects, which refer to each other by name.

use super::change::Change;
use super::draft::{self, Draft, Entry, Reader};
use super::schema::VERSION;
use super::spelling::{MeshData, Spelling};
use super::value::index;
use super::{table, validate};
use crate::error::Error;
use crate::scene::{Checked, Contents, Edit, Fault, Key, Light, Material, Module, Object, World};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The keys at the top of the scene that refer to each other by name.
const CONTENTS: [&str; 3] = ["material", "module", "object"];

/// The steps of a key that lead to something at the top of the scene, such as `light`.
const TOP_DEPTH: usize = 1;
/// The steps that lead to one light, material or object, such as `light.0`.
const ITEM_DEPTH: usize = 2;

/// What some changes come to.
#[derive(Default)]
pub(super) struct Revision {
    /// The edits, in the order in which to apply them. A single change gives at most one.
    pub edits: Vec<Edit>,
    /// How the tables that they change are spelt.
    pub spelling: Spelling,
}

impl Revision {
    /// The edits that make some changes to a world, whose tables were last written as `spelling` says. The changes must
    /// be [normalized](Change::normalized).
    pub fn of_changes(changes: Vec<Change>, world: &World, spelling: &Spelling) -> Checked<Self> {
        let groups = group_by_top_key(changes);
        let contents_groups = groups.iter().filter(|group| CONTENTS.contains(&group.name())).count();

        let mut reviser = Reviser { world, spelling, revision: Self::default(), contents: None };
        for group in groups {
            // A material and the object that names it must change in one edit, or either could miss the other.
            let stands_alone = contents_groups <= 1;
            reviser.revise(group, stands_alone)?;
        }

        // The groups that replace whole lists of the contents have gathered them into one last edit.
        if let Some(contents) = reviser.contents {
            reviser.revision.edits.push(Edit::Contents(contents));
        }
        Ok(reviser.revision)
    }

    /// The edit that adds an object, which will be at `key`.
    pub fn of_new_object(draft: Draft, key: &Key) -> Checked<Self> {
        let mut spelling = Spelling::default();
        let object = Reader::object(draft.into(), key, &mut spelling)?;
        Ok(Self { edits: vec![Edit::Object(object)], spelling })
    }
}

/// The changes under one key at the top of the scene, in their order.
struct Group {
    /// That key, which has a single step.
    key: Key,
    /// There is at least one.
    changes: Vec<Change>,
}

/// Sorts changes into a group for each key at the top of the scene. Changes under different keys cannot affect each
/// other, so they can be made a group at a time.
fn group_by_top_key(changes: Vec<Change>) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for change in changes {
        match groups.iter_mut().find(|group| group.name() == change.key.top()) {
            Some(group) => group.changes.push(change),
            None => groups.push(Group { key: change.key.prefix(TOP_DEPTH), changes: vec![change] }),
        }
    }
    // The version comes first, since a newer one would explain any other fault.
    groups.sort_by_key(|group| group.name() != "version");
    groups
}

impl Group {
    fn name(&self) -> &str {
        self.key.top()
    }

    /// The one light, material or object that all the changes are to, as the second step of their keys.
    /// It is `None` if they are to several, or to the whole list.
    fn sole_item(&self) -> Option<String> {
        let item = self.changes[0].key.steps.get(1)?;
        let all_agree = self.changes.iter().all(|change| change.key.steps.get(1) == Some(item));
        // After a removal, the same number would mean another item.
        let is_renumbered = self.changes.len() > 1 && self.changes.iter().any(|change| change.removes_at(ITEM_DEPTH));
        if all_agree && !is_renumbered { Some(item.clone()) } else { None }
    }

    /// The number of the [sole item](Self::sole_item), if it is in a list of this length or is added to the end of it.
    fn sole_index(&self, length: usize) -> Option<usize> {
        let index = index(&self.sole_item()?)?;
        let is_added = index == length && self.changes[0].value.is_some();
        if index < length || is_added { Some(index) } else { None }
    }

    /// Whether a group that has a [sole item](Self::sole_item) removes it. A removal is then its only change.
    fn is_removal(&self) -> bool {
        self.changes[0].removes_at(ITEM_DEPTH)
    }

    /// Makes the changes to the values that the first `depth` steps of their keys lead to.
    fn applied_to(self, mut values: Value, depth: usize) -> Checked<Value> {
        for change in self.changes {
            change.apply(&mut values, depth)?;
        }
        Ok(values)
    }
}

/// Turns one group of changes after another into edits, and leaves the world as it is.
struct Reviser<'a> {
    /// The scene before any of the changes.
    world: &'a World,
    /// How the world's tables were spelt before.
    spelling: &'a Spelling,
    /// The edits and the spellings so far.
    revision: Revision,
    /// The materials, modules and objects, once a change calls for all of them to be replaced.
    contents: Option<Contents>,
}

impl Reviser<'_> {
    /// Adds what one group of changes comes to. As a rule, changes to one light, material or object give an edit of
    /// that alone, which is cheap, and any others replace the whole list.
    ///
    /// `stands_alone` says that no other group changes the materials, the modules or the objects.
    fn revise(&mut self, group: Group, stands_alone: bool) -> Checked<()> {
        // The arms that return have recorded their own result, or have no edit to make.
        let edit = match group.name() {
            "duration" => Edit::Duration(self.top_table(group)?),
            "hide" => Edit::Hidden(self.top_table(group)?),
            "render" => Edit::Options(self.top_table(group)?),
            "camera" => Edit::Camera(self.top_table(group)?),
            "light" => match group.sole_index(self.world.lights.len()) {
                Some(index) => self.one_light(group, index)?,
                None => Edit::Lights(self.all_lights(group)?),
            },
            "material" => match group.sole_item() {
                Some(name) if stands_alone && !group.is_removal() => return self.one_material(group, &name),
                _ => return self.all_materials(group),
            },
            "module" => return self.all_modules(group),
            "object" => match group.sole_index(self.world.objects.len()) {
                Some(index) if stands_alone => self.one_object(group, index)?,
                _ => return self.all_objects(group),
            },
            _ => return self.key_of_the_file(group),
        };
        self.revision.edits.push(edit);
        Ok(())
    }

    /// The value of a key at the top, with the changes made. It is null if the key is left out.
    fn changed_top(&self, group: Group) -> Checked<Value> {
        let values = self.spelling.write_top(group.name(), self.world, MeshData::Written);
        group.applied_to(values, TOP_DEPTH)
    }

    /// Reads a table, and notes its spelling. One that is left out has its defaults.
    fn read<T: DeserializeOwned + Default>(&mut self, values: Value, key: Key) -> Checked<T> {
        let typed = if values.is_null() { T::default() } else { table::read(&values, &key)? };
        self.revision.spelling.remember_table(key, values);
        Ok(typed)
    }

    /// The struct or the value of a key at the top, such as `camera`, with the group's changes made and checked.
    fn top_table<T: DeserializeOwned + Default>(&mut self, group: Group) -> Checked<T> {
        let key = group.key.clone();
        let values = self.changed_top(group)?;
        self.read(values, key)
    }

    /// Checks a change to the version, the title, or a key that does not exist. None of them changes the world. A
    /// version that is newer than this release reads is refused.
    fn key_of_the_file(&mut self, group: Group) -> Checked<()> {
        let key = group.key.clone();
        let value = self.changed_top(group)?;
        if key.top() == "version"
            && let Some(version) = value.as_u64()
            && version > VERSION
        {
            let cause = format!(
                "this is a scene of version {version}, and this rasterlab reads up to {VERSION}: install a newer one"
            );
            return Err(Fault::at(key, Error::new(cause)));
        }

        // Reading it checks it against the schema, and notes its spelling for saving.
        self.read::<Value>(value, key)?;
        Ok(())
    }

    /// The edit that removes, changes or adds the light at `index`. The light is written out as values, the group's
    /// changes are made to those, and the result is checked and read back.
    fn one_light(&mut self, group: Group, index: usize) -> Checked<Edit> {
        if group.is_removal() {
            return Ok(Edit::RemoveLight(index));
        }
        let key = group.key.and(index);
        let existing = self.world.lights.get(index);
        let values = existing.map_or(Value::Null, |light| self.spelling.write_table(&key, light));
        let light = self.read(group.applied_to(values, ITEM_DEPTH)?, key)?;
        Ok(if existing.is_some() { Edit::Light(index, light) } else { Edit::AddLight(light) })
    }

    /// Reads the whole list of lights afresh, with the group's changes made.
    fn all_lights(&mut self, group: Group) -> Checked<Vec<Light>> {
        let key = group.key.clone();
        let mut lights = Vec::new();
        for (index, values) in items_of(self.changed_top(group)?, &key)?.into_iter().enumerate() {
            lights.push(self.read(values, key.and(index))?);
        }
        Ok(lights)
    }

    /// Adds the edit that changes or creates the material called `name`, when the group touches no other.
    fn one_material(&mut self, group: Group, name: &str) -> Checked<()> {
        let key = group.key.and(name);
        let existing = self.world.materials.get(name);
        let values = existing.map_or(Value::Null, |material| self.spelling.write_table(&key, material));
        let values = group.applied_to(values, ITEM_DEPTH)?;

        // Removing a key from a material that does not exist makes none.
        if !values.is_null() {
            let material = Material { name: name.to_owned(), ..self.read(values, key)? };
            self.revision.edits.push(Edit::Material(Box::new(material)));
        }
        Ok(())
    }

    /// Reads all the materials afresh, with the group's changes made, as part of the contents that will replace the
    /// world's.
    fn all_materials(&mut self, group: Group) -> Checked<()> {
        let key = group.key.clone();
        let mut materials = Vec::new();
        for (name, values) in members_of(self.changed_top(group)?, &key)? {
            let unnamed = self.read(values, key.and(&name))?;
            materials.push(Material { name, ..unnamed });
        }
        self.contents().materials = materials;
        Ok(())
    }

    /// Reads all the modules afresh, with the group's changes made, as part of the contents that will replace the
    /// world's.
    fn all_modules(&mut self, group: Group) -> Checked<()> {
        let key = group.key.clone();
        let mut modules: BTreeMap<String, Module> = BTreeMap::new();
        for (name, values) in members_of(self.changed_top(group)?, &key)? {
            // The reader checks the definition, makes a typed module of it, and notes how its keys were spelt.
            let module = Reader::module(values, &key.and(&name), &mut self.revision.spelling)?;
            modules.insert(name, module);
        }
        self.contents().modules = Arc::new(modules);
        Ok(())
    }

    /// The edit that removes, changes or adds the object at `index` of the top level. The changes are applied from the
    /// third step of their keys, since the first two, such as `object.3`, only lead to the object.
    fn one_object(&mut self, group: Group, index: usize) -> Checked<Edit> {
        // An entry is an object as it stands, or a draft of one: a table of keys that changes are written into. An
        // index just past the end of the list starts an empty draft.
        let mut entry = match self.world.objects.get(index) {
            Some(top) if group.is_removal() => return Ok(Edit::RemoveObject(top.object.id)),
            Some(top) => Entry::Untouched(top.object.clone()),
            None => Draft::default().into(),
        };
        for change in group.changes {
            entry.apply(change, ITEM_DEPTH, self.spelling)?;
        }

        // Check the draft, make a typed object of it, and note how its keys were spelt.
        Ok(Edit::Object(Reader::object(entry, &group.key.and(index), &mut self.revision.spelling)?))
    }

    /// Makes the group's changes to the whole list of objects, as part of the contents that will replace the world's.
    /// An object that no change reaches is shared with the world, and is not read again.
    fn all_objects(&mut self, group: Group) -> Checked<()> {
        // Each entry stays untouched until a change reaches it, and then becomes a draft: a table of unchecked keys.
        let mut entries: Vec<Entry> =
            self.world.objects.iter().map(|top| Entry::Untouched(top.object.clone())).collect();
        for change in group.changes {
            // A change to `object` itself replaces the list. Any other reaches into one of its items.
            if change.key == group.key {
                entries = draft::entries_of(items_of(change.value.unwrap_or(Value::Null), &group.key)?);
            } else {
                draft::apply_to_list(&mut entries, change, TOP_DEPTH, self.spelling)?;
            }
        }

        // Check and read the objects that are new or changed.
        let mut objects: Vec<Arc<Object>> = Vec::with_capacity(entries.len());
        for (index, entry) in entries.into_iter().enumerate() {
            objects.push(Reader::object(entry, &group.key.and(index), &mut self.revision.spelling)?);
        }
        self.contents().objects = objects;
        Ok(())
    }

    /// The contents that will replace the world's. They start as the world's own.
    fn contents(&mut self) -> &mut Contents {
        self.contents.get_or_insert_with(|| self.world.contents())
    }
}

/// The items of the list at some key. A list that is left out has none.
fn items_of(value: Value, key: &Key) -> Checked<Vec<Value>> {
    match value {
        Value::Array(items) => Ok(items),
        Value::Null => Ok(Vec::new()),
        // The check refuses it, and says what it should have been.
        other => validate::check(&other, key).map(|()| Vec::new()),
    }
}

/// The named members of the table at some key. A table that is left out has none.
fn members_of(value: Value, key: &Key) -> Checked<Map<String, Value>> {
    match value {
        Value::Object(members) => Ok(members),
        Value::Null => Ok(Map::new()),
        // The check refuses it, and says what it should have been.
        other => validate::check(&other, key).map(|()| Map::new()),
    }
}
