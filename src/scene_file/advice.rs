//! What to tell someone whose key or value is refused. Each function returns the end of a message.
//!
//! A key that is unknown is seldom nonsense. It is another program's word for one of ours, or it stands in the wrong
//! table, or it is misspelt. Only when it is none of those does the message list the keys that there are.
//!
//! A [`Field`] is what the scene file's schema says of one key, and its *forms* are the types that the key can take. A
//! *header* is a line of TOML such as `[camera]`, or `[[light]]` for an item of a list.

use super::field::Field;
use super::homes::home_of;
use super::object_schema::{is_shape_key, keys_of};
use super::value::index;
use crate::scene::Key;
use crate::scene::geometry::ShapeKind;
use crate::suggest::{did_you_mean, one_letter_off, suggestion_before};
use serde_json::Value;

/// The advice for a key called `name` that the field `table` does not have.
pub(super) fn for_unknown_key(name: &str, table: Field) -> String {
    // What has no keys is no table at all, so say what it takes.
    let keys: Vec<&str> = table.forms().flat_map(Field::keys).map(|(key, _)| key).collect();
    if keys.is_empty() {
        return format!("; this takes {}", table.expected());
    }

    // Try the explanations in turn: another program's word, a key of another table, and a misspelling. A key's
    // `home` is a phrase such as "in `[camera]`", and a near spelling among this table's keys is suggested before it.
    let name = name.to_lowercase();
    if let Some(our_way) = our_way_to_say(&name, table) {
        return format!("; {our_way}");
    }
    if let Some(home) = home_of(&name, table) {
        return suggestion_before(one_letter_off(&name, keys), &format!("it belongs {home}"));
    }
    let suggestion = did_you_mean(&name, keys.iter().copied());
    if suggestion.is_empty() { format!("; the keys are {}", keys.join(", ")) } else { suggestion }
}

/// Returns how this table says what people commonly mean by `name`, a key that it lacks, or `None` if that is no such
/// word. A table is known by the name of its struct.
fn our_way_to_say(name: &str, table: Field) -> Option<&'static str> {
    let advice = match (table.type_name()?, name) {
        ("Object", "position" | "location" | "center" | "centre" | "translate" | "translation") => {
            "an object is placed by `transform = [{ translate = [x, y, z] }]`"
        }
        ("Object", "rotate" | "rotation") => {
            "an object is turned by `transform = [{ rotate = degrees, axis = [x, y, z] }]`"
        }
        ("Object", "scale") => "an object is scaled by `transform = [{ scale = factor }]`",
        ("Object", "type") => "the kind of an object is its `shape`",
        ("Object", "shadow" | "shadows" | "casts_shadows") => "an object's `material` can have `casts_shadows = false`",
        ("Object", "visible" | "hidden" | "hide") => {
            "an object is left out by `hide = [\"its name\"]`, at the top of the file"
        }
        ("Step" | "ObjectKey", "position" | "location") => "an object is moved by `translate`",
        ("Camera" | "CameraKey", "position" | "location" | "translate" | "transform") => {
            "a camera is placed by `eye = [x, y, z]`"
        }
        ("Camera" | "CameraKey", "look_at" | "lookat" | "direction" | "rotate" | "rotation") => {
            "a camera is aimed at a point by `target = [x, y, z]`"
        }
        ("Camera", "type") => "the kind of a camera is its `projection`",
        ("Light" | "LightKey", "eye" | "location" | "translate" | "transform") => {
            "a light is placed by `position = [x, y, z]`"
        }
        ("Light" | "LightKey", "target" | "look_at" | "lookat") => "a light is aimed by `direction = [x, y, z]`",
        ("Light" | "LightKey", "diffuse" | "emission") => "a light's colour is its `color`",
        ("Light", "angle") => "the angle of a spot light's cone is its `cutoff`",
        ("Light", "casts_shadows") => "whether a light casts shadows is its `shadows`",
        ("Material" | "MaterialKey", "color" | "colour" | "albedo" | "base_color") => {
            "a material's colour is its `diffuse`"
        }
        ("Material" | "MaterialKey", "alpha" | "transparent" | "transparency") => {
            "a material is made transparent by an `opacity` below 1"
        }
        ("Material", "shadow" | "shadows") => "whether a material casts shadows is its `casts_shadows`",
        ("Material", "name") => "a material's name goes in its header, as in `[material.NAME]`",
        ("Options", "width" | "height" | "size" | "resolution") => {
            "the picture's size is no part of a scene, and is given by `--size`"
        }
        _ => return None,
    };
    Some(advice)
}

/// The advice for the key `name` on an object of the shape `kind`, when only other shapes have it. `object` is the
/// schema of an object.
pub(super) fn for_key_of_other_shapes(name: &str, kind: ShapeKind, object: Field) -> String {
    // Say what this shape takes. One that takes nothing may be a group only because its `shape` was left out.
    let own_keys = keys_of(kind);
    let mut advice = if own_keys.is_empty() {
        "is its `shape` missing?".into()
    } else {
        format!("it takes {}.", own_keys.join(", "))
    };

    // Say which shapes have the key. If none has, it is one that only the definition of a module takes.
    let has_the_key = |other: &&ShapeKind| keys_of(**other).iter().any(|key| key == name);
    let owners: Vec<String> = ShapeKind::ALL.iter().filter(has_the_key).map(|owner| owner.name()).collect();
    if owners.is_empty() {
        advice += " That key belongs in `[module.NAME]`";
    } else {
        advice += &format!(" That key belongs to {}", owners.join(", "));
    }

    // Put a suggestion first, if the key is one letter off one that this object does take.
    let common_keys = object.keys().map(|(key, _)| key).filter(|&key| key != name && !is_shape_key(key));
    let its_keys = common_keys.chain(own_keys.iter().map(String::as_str));
    suggestion_before(one_letter_off(name, its_keys), &advice)
}

/// The advice for a value of the wrong type at `key`, where the type suggests what was meant. It may be empty.
pub(super) fn for_wrong_type(value: &Value, field: Field, key: &Key) -> String {
    // A header names the tables that lead to a key, but not the items of lists, whose steps are numbers.
    let names = key.steps.iter().filter(|step| index(step).is_none());
    let header = Key { steps: names.cloned().collect() };
    let name = header.steps.last().map_or("", String::as_str);
    let holds_tables = value.as_array().is_some_and(|items| items.iter().any(Value::is_object));
    // A member is one of the entries that the user names, such as `material.brass`. Only their table has `members`.
    let is_a_member = key.steps.len() == 2 && Field::at(&key.prefix(1)).and_then(Field::members).is_some();

    // The mistakes, in order: single brackets for a list, double brackets for a named member or for a table, a key
    // where a member's name belongs, a material defined inside an object, and a bare file name for a texture.
    if value.is_object() && field.is_list_of_tables() {
        format!("; write `[[{header}]]`, with double brackets, or `{name} = [{{ … }}]`")
    } else if holds_tables && field.members().is_some() {
        format!("; write `[{header}.NAME]`, with single brackets and a name")
    } else if holds_tables && field.is_table() {
        format!("; write `[{header}]`, with single brackets")
    } else if is_a_member {
        format!("; each {0} has a name, and its keys go under `[{0}.NAME]`", key.top())
    } else if value.is_object() && name == "material" {
        "; define it under `[material.NAME]`, and write `material = \"NAME\"` here".into()
    } else if value.is_string() && field.keys().any(|(inner, _)| inner == "file") {
        format!("; write `{name} = {{ file = \"…\" }}`")
    } else {
        String::new()
    }
}

/// The advice for a line that defines a key again, if it is a header that should have had double brackets.
pub(super) fn for_repeated_header(line: &str) -> Option<String> {
    // Take what is between the brackets. A line that is no header gets no advice.
    let (header, _) = line.trim_start().strip_prefix('[')?.split_once(']')?;
    let header = Key::of(header);

    // Follow the header through the schema. It passes through a list to the latest of its items.
    let mut field = Field::root();
    for step in &header.steps {
        field = field.items().unwrap_or(field).child(&step.to_lowercase())?;
    }
    let advice = format!("; write `[[{header}]]`, with double brackets, for each");
    if field.is_list_of_tables() { Some(advice) } else { None }
}
