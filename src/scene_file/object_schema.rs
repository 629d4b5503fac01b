//! The schema of an object, put together from the keys that all objects share and those of each shape.
//!
//! In a scene file they all stand side by side in one table. Several shapes may have a key of the same name, each
//! with its own default and its own words for it. The schema has room for the name only once, so they are merged, and
//! where their words differ the key gets a description that covers them all.

use super::toml_value::inline_text;
use super::value::same;
use crate::scene::Module;
use crate::scene::geometry::ShapeKind;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Map, Value};
use std::collections::HashMap;
use std::sync::LazyLock;

/// The names of the keys that each shape takes beyond the common ones, in the order of their declaration.
static KEYS_BY_SHAPE: LazyLock<HashMap<String, Vec<String>>> = LazyLock::new(|| {
    let mut generator = SchemaGenerator::default();
    let mut by_shape = HashMap::new();
    for kind in ShapeKind::ALL {
        let keys = properties(kind.schema_of_keys(&mut generator));
        by_shape.insert(kind.name(), keys.keys().cloned().collect());
    }
    by_shape
});

/// The keys that a shape takes beyond those that every object does.
pub(super) fn keys_of(kind: ShapeKind) -> &'static [String] {
    &KEYS_BY_SHAPE[&kind.name()]
}

/// Whether a key belongs to some shapes, and not to every object.
pub(super) fn is_shape_key(name: &str) -> bool {
    KEYS_BY_SHAPE.values().flatten().any(|key| key == name)
}

/// What one shape says of one key.
struct Declaration {
    /// The name of the shape.
    shape: String,
    /// The key's type, limits, default and description, as JSON Schema.
    schema: Value,
}

/// The schemas of all the keys that only some objects take: those of the shapes, and those of a module's definition.
pub(super) fn optional_keys(generator: &mut SchemaGenerator) -> Map<String, Value> {
    // List each shape's name with the schema of its keys. Those of a module's definition go under the shape `module`.
    let mut forms = Vec::new();
    for kind in ShapeKind::ALL {
        forms.push((kind.name(), kind.schema_of_keys(generator)));
    }
    forms.push((ShapeKind::Module.name(), Module::json_schema(generator)));

    // Gather the declarations of each key, and keep the order in which the keys first appear.
    let mut names = Vec::new();
    let mut declarations: HashMap<String, Vec<Declaration>> = HashMap::new();
    for (shape, form) in forms {
        for (name, schema) in properties(form) {
            if !declarations.contains_key(&name) {
                names.push(name.clone());
            }
            declarations.entry(name).or_default().push(Declaration { shape: shape.clone(), schema });
        }
    }

    // Merge the declarations of each key into one.
    let mut keys = Map::new();
    for name in names {
        let schema = merged(&name, &declarations[&name]);
        keys.insert(name, schema);
    }
    keys
}

/// The keys of a table's schema, each with its own schema. A table that has none, as a group has, gives an empty map.
fn properties(schema: Schema) -> Map<String, Value> {
    schema.get("properties").and_then(Value::as_object).cloned().unwrap_or_default()
}

/// One schema for a key that several shapes declare. They must agree on the values that it takes.
fn merged(name: &str, declarations: &[Declaration]) -> Value {
    let first = &declarations[0].schema;
    let mut schema = first.clone();

    // Unless the key has a description for all the shapes, they describe it alike.
    let first_description = first["description"].as_str().unwrap_or_default();
    let mut sentences = vec![shared_description(name).unwrap_or(first_description).to_owned()];

    // The schema has room for one default. If the shapes differ, the description tells theirs instead.
    if declarations.iter().any(|other| !same(&other.schema["default"], &first["default"])) {
        schema["default"] = Value::Null;
        sentences.push(defaults_in_words(declarations));
    }
    schema["description"] = sentences.join(" ").into();
    schema
}

/// The description of a key whose meaning differs from shape to shape, for the reference and the tooltips.
fn shared_description(name: &str) -> Option<&'static str> {
    let description = match name {
        "depth" => {
            "The number of levels that a module which uses itself goes down. An object that uses the module may give \
             it, in place of the number in the module's definition."
        }
        "radius" => {
            "The radius of the shape, which is measured to the middle of a torus's tube, to the corners of a Platonic \
             solid, and to the side of the teapot's body."
        }
        "segments" => "The number of steps that the mesh takes round its axis, or along each side of a plane.",
        "size" => {
            "The lengths of the shape's sides along x, y and z, of which y is the height of a mountain's peak and has \
             no effect on a plane."
        }
        "tube" => {
            "The radius of the tube that forms a torus, or that is drawn round a curve or a polyline in place of its \
             line."
        }
        "points" => {
            "The points of the shape, with two or three coordinates each. Their x and y give the profile that a \
             revolution turns about the y axis, or the outline that an extrusion pulls along the z axis."
        }
        _ => return None,
    };
    Some(description)
}

/// A sentence such as "Default: 7 for `mountain`; 5 for `asteroid`."
fn defaults_in_words(declarations: &[Declaration]) -> String {
    // Group the shapes by the text of their default, and pass over those that have none.
    let mut shapes_by_default: Vec<(String, Vec<String>)> = Vec::new();
    for Declaration { shape, schema } in declarations {
        if schema["default"].is_null() {
            continue;
        }
        let default = inline_text(&schema["default"]);
        let shape = format!("`{shape}`");
        match shapes_by_default.iter_mut().find(|(known, _)| *known == default) {
            Some((_, shapes)) => shapes.push(shape),
            None => shapes_by_default.push((default, vec![shape])),
        }
    }

    // Write a clause for each group.
    let clauses: Vec<String> =
        shapes_by_default.iter().map(|(default, shapes)| format!("{default} for {}", shapes.join(", "))).collect();
    format!("Default: {}.", clauses.join("; "))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a schema says of the values that a key takes, whether or not the key may be left out.
    fn constraints(mut schema: Value) -> Value {
        let keywords = schema.as_object_mut().unwrap();
        keywords.remove("description");
        keywords.remove("default");
        if let Some(Value::Array(types)) = keywords.get("type") {
            keywords["type"] = types[0].clone();
        }
        schema
    }

    #[test]
    fn shapes_that_share_a_key_agree_on_its_values() {
        let mut generator = SchemaGenerator::default();
        let merged = optional_keys(&mut generator);
        for kind in ShapeKind::ALL {
            for (name, own) in properties(kind.schema_of_keys(&mut generator)) {
                assert_eq!(constraints(own), constraints(merged[&name].clone()), "`{name}` of a {}", kind.name());
            }
        }
    }

    #[test]
    fn a_key_that_shapes_describe_differently_has_one_description_for_them_all() {
        let mut generator = SchemaGenerator::default();
        let merged = optional_keys(&mut generator);
        for kind in ShapeKind::ALL {
            for (name, own) in properties(kind.schema_of_keys(&mut generator)) {
                let expected = shared_description(&name).or(own["description"].as_str()).unwrap();
                let description = merged[&name]["description"].as_str().unwrap();
                assert!(description.starts_with(expected), "`{name}` of a {}: {description}", kind.name());
            }
        }
    }

    #[test]
    fn defaults_that_differ_are_told_in_words() {
        let keys = optional_keys(&mut SchemaGenerator::default());
        assert_eq!(keys["radius"]["default"], 1.0);
        assert!(keys["detail"]["default"].is_null());
        let description = keys["detail"]["description"].as_str().unwrap();
        assert!(description.ends_with("Default: 7 for `mountain`; 5 for `asteroid`."), "{description}");
    }
}
