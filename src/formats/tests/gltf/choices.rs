//! Choosing among a file's clips, scenes and variants, and showing its skeleton.

use super::deformation::skinned;
use super::square::Square;
use crate::formats::tests::support::Opened;
use crate::scene::repertoire::Selection;
use crate::scene::{FlatScene, Shape};
use serde_json::json;
use std::fs;
use std::sync::Arc;

/// The square with two clips, two scenes and two variants. The second clip is broken, and the second scene is shown.
fn with_choices() -> Square {
    let broken = json!({ "name": "Broken", "channels": [{ "sampler": 7, "target": { "node": 0, "path": "scale" } }] });
    let turn = json!({
        "name": "Turn",
        "channels": [{ "sampler": 0, "target": { "node": 0, "path": "rotation" } }],
        "samplers": [{ "input": 2, "output": 3 }],
    });
    let mappings = json!({ "mappings": [{ "material": 1, "variants": [1] }] });
    Square::new()
        .with("/animations", json!([turn, broken]))
        .with("/nodes", json!([{ "mesh": 0 }, { "mesh": 0 }]))
        .with("/scenes", json!([{ "name": "Pair", "nodes": [0, 1] }, { "nodes": [0] }]))
        .with("/scene", 1)
        .with("/materials", json!([{ "name": "own" }, { "name": "gilt" }]))
        .with("/meshes/0/primitives/0/material", 0)
        .with("/meshes/0/primitives/0/extensions", json!({ "KHR_materials_variants": mappings }))
        .with(
            "/extensions",
            json!({ "KHR_materials_variants": { "variants": [{ "name": "Plain" }, { "name": "Gold" }] } }),
        )
}

/// Sets a key of the model's object, and returns the scene at time 0.
#[track_caller]
fn choose(opened: &mut Opened, key: &str, value: &str) -> FlatScene {
    opened.scene.set(&format!("object.0.{key}"), value).unwrap();
    opened.scene.flatten(0.0).unwrap()
}

/// The message with which a value for a key of the model's object is refused.
#[track_caller]
fn refusal(opened: &mut Opened, key: &str, value: &str) -> String {
    opened.scene.set(&format!("object.0.{key}"), value).unwrap_err().to_string()
}

#[test]
fn a_choice_needs_no_file_and_keeps_the_meshes() {
    let mut opened = with_choices().open();
    fs::remove_file(opened.path("a.gltf")).unwrap();
    let shape: Arc<Shape> = opened.flat.shapes[0].clone();
    assert_eq!(opened.flat.triangles(), 2);
    assert_eq!(opened.flat.materials[0].name, "own");

    assert_eq!(choose(&mut opened, "scene", "Pair").triangles(), 4);
    assert_eq!(choose(&mut opened, "variant", "Gold").materials[0].name, "gilt");

    // A variant that does not mention a primitive leaves it its own material.
    let plain = choose(&mut opened, "variant", "0");
    assert_eq!(plain.materials[0].name, "own");
    assert!(Arc::ptr_eq(&plain.shapes[0], &shape));
}

#[test]
fn a_wrong_choice_is_told_the_right_ones() {
    let mut opened = with_choices().open();
    let cases = [
        ("animation", "turn", "no animation `turn`; did you mean `Turn`? It has 0 `Turn`, 1 `Broken`"),
        ("scene", "2", "no scene 2; it has 0 `Pair`, 1"),
        ("variant", "Red", "no variant `Red`; it has 0 `Plain`, 1 `Gold`"),
    ];
    for (key, value, words) in cases {
        let message = refusal(&mut opened, key, value);
        assert!(message.contains(words), "{message}");
    }

    let message = refusal(&mut Square::new().open(), "animation", "1");
    assert!(message.contains("no animation 1; it has none"), "{message}");
}

#[test]
fn a_broken_clip_is_a_warning_until_it_is_chosen() {
    let mut opened = with_choices().open();
    opened.assert_warns("animation 1: sampler 7 is out of range");
    let message = refusal(&mut opened, "animation", "Broken");
    assert!(message.contains("animation 1: sampler 7 is out of range"), "{message}");
}

#[test]
fn the_world_lists_its_model_objects_at_any_depth() {
    let mut opened = with_choices().open();
    opened
        .scene
        .set("object.0.children", "[{ shape = 'box' }, { shape = 'model', file = 'a.gltf', variant = 1 }]")
        .unwrap();

    let objects = opened.scene.world.model_objects();
    let keys: Vec<String> = objects.iter().map(|object| object.key.to_string()).collect();
    assert_eq!(keys, ["object.0", "object.0.children.1"]);
    assert_eq!(
        objects[1].selection,
        Selection { coloring: None, clip: 0, scene: 1, variant: Some(1), skeleton: false }
    );
    assert_eq!(objects[1].repertoire.clips[0].duration, 2.0);
}

#[test]
fn a_camera_is_called_after_its_node_or_else_after_itself() {
    let opened = Square::new()
        .with("/scenes/0/nodes", json!([0, 1]))
        .with("/nodes", json!([{ "mesh": 0, "camera": 0 }, { "name": "above", "camera": 0 }]))
        .with("/cameras", json!([{ "name": "wide", "perspective": { "yfov": 1 } }]))
        .open();
    assert_eq!(opened.flat.camera_names, [Some("wide".into()), Some("above".into())]);
}

#[test]
fn a_skeleton_is_solid_and_its_model_faint_whatever_material_that_is_given() {
    let mut opened = skinned().with("/nodes/2/translation", json!([1, 0, 0])).open();
    choose(&mut opened, "color", "red");
    let flat = choose(&mut opened, "skeleton", "true");

    // Each of two joints is an icosahedron, and the bone between them is an octahedron.
    assert_eq!(flat.triangles(), 2 + 2 * 20 + 8);
    assert!(flat.materials[0].opacity < 0.5);
    assert_eq!(flat.materials[1].name, "skeleton");
    assert_eq!(flat.materials[1].opacity, 1.0);
}

#[test]
fn a_model_with_no_skin_in_use_has_no_skeleton_to_show() {
    let mut opened = Square::new().with("/skins", json!([{ "joints": [0] }])).open();
    let flat = choose(&mut opened, "skeleton", "true");
    assert_eq!(flat.triangles(), 2);
    assert_eq!(flat.materials[0].opacity, 1.0);
}
