//! Scenes in format version 1 open, whole, in every release. The samples use every key, and are never to be changed.

use super::{Folder, files, project};
use rasterlab::Scene;
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::PathBuf;

fn samples() -> Vec<PathBuf> {
    files(&project().join("tests/product/format-1"), "toml")
}

#[test]
fn every_sample_opens_and_draws_in_both_engines_and_saves_to_the_same_picture() {
    let folder = Folder::new();
    for path in samples() {
        let mut scene = Scene::open(&path).unwrap();
        assert_eq!(scene.warnings(), [""; 0], "{}", path.display());
        for engine in ["raster", "trace"] {
            scene.set("render.engine", engine).unwrap();
            let frame = scene.render_at(0.5, 96, 64).unwrap();
            assert!(frame.pixels().iter().any(|&pixel| pixel != frame.pixels()[0]), "{}", path.display());
            scene.save(folder.path("saved.toml")).unwrap();
            assert_eq!(Scene::open(folder.path("saved.toml")).unwrap().render_at(0.5, 96, 64).unwrap(), frame);
        }
    }
}

fn json(value: &toml_edit::Value) -> Value {
    match value {
        toml_edit::Value::Array(items) => items.iter().map(json).collect(),
        toml_edit::Value::InlineTable(table) => table.iter().map(|(key, value)| (key, json(value))).collect(),
        other => other.as_str().into(),
    }
}

/// Crosses off `Type.key` for each key that a value uses, and `ShapeKind.name` for each shape.
fn cross_off(value: &Value, field: &Value, name: &str, schema: &Value, unused: &mut BTreeSet<String>) {
    if let Some(name) = field["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
        return cross_off(value, &schema["$defs"][name], name, schema, unused);
    }
    field["anyOf"].as_array().into_iter().flatten().for_each(|form| cross_off(value, form, name, schema, unused));
    value.as_array().into_iter().flatten().for_each(|item| cross_off(item, &field["items"], "", schema, unused));
    unused.remove(&format!("{name}.{}", value.as_str().unwrap_or_default()));
    for (key, value) in value.as_object().into_iter().flatten() {
        unused.remove(&format!("{name}.{key}"));
        cross_off(value, field["properties"].get(key).unwrap_or(&field["additionalProperties"]), "", schema, unused);
    }
}

#[test]
fn the_samples_use_every_key_and_every_shape() {
    let schema = Folder::new().json("schema");
    let types = schema["$defs"].as_object().unwrap().iter().map(|(name, table)| (name.as_str(), table));
    let mut unused = BTreeSet::new();
    for (name, table) in types.chain([("Scene", &schema)]) {
        unused.extend(table["properties"].as_object().into_iter().flatten().map(|(key, _)| format!("{name}.{key}")));
    }
    let shapes = schema["$defs"]["ShapeKind"]["enum"].as_array().unwrap();
    unused.extend(shapes.iter().map(|shape| format!("ShapeKind.{}", shape.as_str().unwrap())));
    assert!(unused.len() > 200);
    for path in samples() {
        let document: toml_edit::DocumentMut = std::fs::read_to_string(path).unwrap().parse().unwrap();
        cross_off(&json(&document.into_table().into_inline_table().into()), &schema, "Scene", &schema, &mut unused);
    }
    assert!(unused.is_empty(), "add a sample with {unused:?}");
}
