//! The JSON Schema of the scene file, derived from the structs of the scene.

use super::object_schema;
use super::value::short;
use crate::scene::{Camera, Light, Material, Object, Options};
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The newest version of the format that this release reads.
pub(super) const VERSION: u64 = 1;

/// A rasterlab scene is right-handed. Its angles are in degrees, and its paths are relative to its file.
#[derive(Default, JsonSchema)]
#[schemars(default, deny_unknown_fields, rename = "Scene")]
struct SceneFile {
    /// The version of the file's format, which is 1.
    #[schemars(range(min = 1, max = VERSION))]
    version: Option<u32>,
    /// A line about the scene, which the gallery shows.
    title: Option<String>,
    /// The length of the animation, in seconds. Default: until the last keyframe, or for one whole spin or path.
    #[schemars(range(min = 0))]
    duration: Option<f64>,
    /// The objects that are left out. Each is a path of names, or of numbers from 0, such as `"arm/2/hand"`.
    hide: Vec<String>,
    /// The options that say how the picture is made.
    render: Options,
    /// The camera that takes the picture.
    camera: Camera,
    /// The lights that shine on the scene.
    light: Vec<Light>,
    /// The materials that objects can use, each under its name.
    material: BTreeMap<String, Material>,
    /// The objects that are drawn only where `shape = "module"` uses them, each under its name.
    module: BTreeMap<String, Object>,
    /// The objects that are drawn.
    object: Vec<Object>,
}

/// The schema of a whole scene file: every key, with its type, its limits, its default and its description.
pub(crate) static SCHEMA: LazyLock<Value> = LazyLock::new(|| {
    // The generator keeps the types that these keys refer to, and writes them among the root's definitions.
    let mut generator = SchemaGenerator::default();
    generator.root_schema_for::<SceneFile>();
    let optional_keys = object_schema::optional_keys(&mut generator);
    let mut schema = generator.into_root_schema_for::<SceneFile>().to_value();

    // In a file, the keys of an object's shape stand beside its common ones.
    let object_keys = schema["$defs"]["Object"]["properties"].as_object_mut().expect("an object is a table of keys");
    object_keys.extend(optional_keys);
    adapt_to_toml(&mut schema);
    schema
});

/// TOML has no null, so a key that may be null becomes one that may be left out. This also shortens the defaults that
/// were an `f32`.
fn adapt_to_toml(schema: &mut Value) {
    match schema {
        // Drop the alternative that allows null.
        Value::Array(items) => {
            items.retain(|item| !stands_for_null(item));
            for item in items {
                adapt_to_toml(item);
            }
        }
        // Drop the keywords that are null, such as the default of a key that has none.
        Value::Object(keywords) => {
            keywords.retain(|_, value| !value.is_null());
            for value in keywords.values_mut() {
                adapt_to_toml(value);
            }
            unwrap_single_choices(keywords);
        }
        // An `f32` gains digits when it is widened: 0.2 becomes 0.20000000298023224.
        Value::Number(number) if number.is_f64() => *schema = short(number.as_f64().unwrap_or_default()).into(),
        _ => {}
    }
}

/// Whether an item of a list of values, of types or of schemas is the one that allows null.
fn stands_for_null(item: &Value) -> bool {
    item.is_null() || item == "null" || item["type"] == "null"
}

/// Without null, a choice between a type and null is just that type.
fn unwrap_single_choices(keywords: &mut Map<String, Value>) {
    // A list of types, which was such as `["number", "null"]`, has one left.
    if let Some(Value::Array(types)) = keywords.get("type") {
        keywords["type"] = types[0].clone();
    }

    // The keywords of the only alternative that is left become the key's own.
    if let Some(Value::Array(forms)) = keywords.get("anyOf")
        && let [Value::Object(only_form)] = forms.as_slice()
    {
        keywords.extend(only_form.clone());
        keywords.shift_remove("anyOf");
    }
}
