//! The search for slips: what is legal, but gives a picture that its author will not understand.
//!
//! A slip is never an error, since a scene that opened once must always open. The search reads the tables as they were
//! spelt, and not their structs: a struct cannot tell a key that has its default from one that is left out.

use super::slip::Slips;
use super::spelling::Spelling;
use super::value::word;
use super::{hidden_paths, suspect_colors};
use crate::limits;
use crate::scene::light::LightKind;
use crate::scene::{Key, Object, World};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::sync::Arc;

/// The keys of an object's own table that can hold a slip. The others are passed over, since objects may be many.
const SEARCHED_OBJECT_KEYS: [&str; 3] = ["color", "colors", "light"];

/// Finds the slips in a world whose tables were spelt so.
pub(super) fn proofread(world: &World, spelling: &Spelling) -> Slips {
    let mut reader = Proofreader { spelling, slips: Slips::default() };
    hidden_paths::note_unmatched(world, &mut reader.slips);

    // Search the tables that can hold a colour.
    reader.table(&Key::of("render"), &world.options, suspect_colors::note);
    reader.lights(world);
    reader.materials(world);

    // Search the objects: those in the definitions of modules, and then those that are drawn.
    for (name, module) in world.modules.iter() {
        let mut key = Key::of("module").and(name);
        reader.object(&module.object, &mut key);
        reader.objects(&module.base, &mut key.and("base"));
    }
    reader.objects(world.objects.iter().map(|top| &top.object), &mut Key::of("object"));
    reader.slips
}

/// The state of one search.
struct Proofreader<'a> {
    /// The values of each table as the user last wrote them.
    spelling: &'a Spelling,
    /// What has been found so far.
    slips: Slips,
}

impl Proofreader<'_> {
    /// Searches a table that typed edits may have changed since it was spelt. They make no slips, but can mend them.
    ///
    /// A typed edit, such as the viewer makes, changes the struct `typed` and not the spelling. `search` notes the
    /// slips in the values of the table at `key`.
    fn table<T>(&mut self, key: &Key, typed: &T, search: fn(&Value, &Key, &mut Slips))
    where
        T: Serialize + DeserializeOwned + Default,
    {
        // A first search, whose findings are thrown away, tells whether the spelling has any slip.
        let mut as_spelt = Slips::default();
        if let Some(spelt) = self.spelling.of_table(key) {
            search(spelt, key, &mut as_spelt);
        }

        // Only then is it worth writing the table out as it has become, to see which slips are left.
        if !as_spelt.found.is_empty() {
            search(&self.spelling.write_table(key, typed), key, &mut self.slips);
        }
    }

    /// Searches each of the scene's own lights for colours on the wrong scale, and for keys that its kind ignores.
    fn lights(&mut self, world: &World) {
        for (index, light) in world.lights.iter().enumerate() {
            let key = Key::of("light").and(index);
            self.table(&key, light, suspect_colors::note);
            self.table(&key, light, note_idle_keys);
        }
    }

    /// Searches each material for colours on the wrong scale. It also notes the first material that asks for a
    /// `capture`, a cube map of the scene to reflect, when no more can have one.
    fn materials(&mut self, world: &World) {
        let mut captures = 0;
        for entry in world.materials.entries() {
            let material = &*entry.given;
            let key = Key::of("material").and(&material.name);
            self.table(&key, material, suspect_colors::note);

            if material.capture {
                captures += 1;
                if captures == limits::MAX_CAPTURES + 1 {
                    let cause = format!("no more than {} materials get a `capture`", limits::MAX_CAPTURES);
                    self.slips.note(key.and("capture"), &Value::Bool(true), cause);
                }
            }
        }
    }

    /// Searches a list of objects. `key` is that of the list, and is as it was when this returns.
    fn objects<'o>(&mut self, objects: impl IntoIterator<Item = &'o Arc<Object>>, key: &mut Key) {
        for (index, object) in objects.into_iter().enumerate() {
            key.steps.push(index.to_string());
            self.object(object, key);
            key.steps.pop();
        }
    }

    /// Searches an object and all that is under it, for colours on the wrong scale and for keys that its lights ignore.
    /// `key` is the object's own, and is as it was when this returns.
    fn object(&mut self, object: &Object, key: &mut Key) {
        // Once the list of slips is full, there is no use in going on.
        if self.slips.has_overflowed {
            return;
        }

        // Search the object's own keys as the user last wrote them, and then its children.
        if let Some(keys) = self.spelling.of_object(object.id) {
            for name in SEARCHED_OBJECT_KEYS {
                if let Some(value) = keys.get(name) {
                    suspect_colors::note(value, &key.and(name), &mut self.slips);
                }
            }
            for (index, light) in keys["light"].as_array().into_iter().flatten().enumerate() {
                note_idle_keys(light, &key.and("light").and(index), &mut self.slips);
            }
        }

        key.steps.push("children".into());
        self.objects(&object.children, key);
        key.steps.pop();
    }
}

/// Notes the keys of a light, and of its keyframes, that a light of its kind ignores.
fn note_idle_keys(light: &Value, key: &Key, slips: &mut Slips) {
    // A light that gives no `type` is a point light.
    let kind = LightKind::deserialize(&light["type"]).unwrap_or_default();
    let mut search = |table: &Value, key: &Key| {
        for (name, value) in table.as_object().into_iter().flatten() {
            if let Some(cause) = warning_for_idle_key(kind, name) {
                slips.note(key.and(name), value, cause);
            }
        }
    };

    search(light, key);
    for (index, keyframe) in light["keyframes"].as_array().into_iter().flatten().enumerate() {
        search(keyframe, &key.and("keyframes").and(index));
    }
}

/// The warning for a key, if a light of this kind ignores it.
fn warning_for_idle_key(kind: LightKind, name: &str) -> Option<String> {
    let remedy = match (kind, name) {
        (LightKind::Point, "direction") => r#"give it `type = "directional"` or `type = "spot"`"#,
        (LightKind::Directional, "position") => r#"aim it by `direction`, or give it `type = "point"`"#,
        (LightKind::Directional, "attenuation" | "range") => "it is infinitely far off, and does not fade",
        (LightKind::Point | LightKind::Directional, "cutoff" | "inner_cutoff" | "exponent") => {
            r#"give it `type = "spot"`"#
        }
        _ => return None,
    };
    Some(format!("a {} light ignores `{name}`; {remedy}", word(&json!(kind))))
}
