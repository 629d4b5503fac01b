//! Exports to GLB, and what the Khronos Group's validator says of them.

use super::fixtures::{names_under, save_quarters, warnings_of, with_tile};
use crate::support::{Failure, Folder, output_of, project};
use rasterlab::Scene;
use serde_json::Value;
use std::fs;
use std::process::Command;

#[test]
fn a_glb_is_one_file_and_the_same_however_it_is_asked_for() {
    let folder = with_tile("wood.png");
    assert_eq!(warnings_of(&folder, "export tile.obj -o out.glb"), "");
    assert_eq!(names_under(&folder.path("")), ["out.glb", "tile.mtl", "tile.obj", "wood.png"]);
    let expected = fs::read(folder.path("out.glb")).unwrap();

    folder.run("export tile.obj --format GLB -o named");
    assert!(fs::read(folder.path("named")).unwrap() == expected);

    Scene::open(folder.path("tile.obj")).unwrap().export(folder.path("library.glb")).unwrap();
    assert!(fs::read(folder.path("library.glb")).unwrap() == expected);

    for arguments in ["export tile.obj -o -", "export tile.obj --format glb -o -"] {
        let piped = folder.command(arguments).output().unwrap();
        assert!(piped.status.success(), "{arguments}");
        assert!(piped.stdout == expected, "{arguments}");
    }
}

#[test]
fn a_glb_does_not_replace_the_one_that_it_is_made_from() {
    let folder = with_tile("wood.png");
    folder.run("export tile.obj -o tile.glb");
    folder.assert_fails("export tile.glb -o ./tile.glb", Failure::BadFile, &["is an input"]);
}

#[test]
fn a_glb_shows_the_moment_that_is_asked_for() {
    let folder = Folder::new();
    folder.write("a.toml", "object = [{ shape = 'box', size = [2, 4, 6], spin = 90 }]");
    assert!(warnings_of(&folder, "export a.toml --time 1 -o a.glb").contains("a.glb: only one moment"));

    // A quarter turn about y has swapped the width and the depth.
    let corner = &folder.json("info a.glb --json")["bounds"]["max"];
    for (axis, expected) in [3.0, 2.0, 1.0].into_iter().enumerate() {
        assert!((corner[axis].as_f64().unwrap() - expected).abs() < 1e-6, "{corner}");
    }
}

/// A program for Node.js that validates the file which it is given, and prints the issues as JSON.
const VALIDATE: &str = "
    const bytes = new Uint8Array(require('fs').readFileSync(process.argv[1]));
    require('gltf-validator').validateBytes(bytes, { maxIssues: 0 })
        .then(report => console.log(JSON.stringify(report.issues.messages)));";
/// The validator's severities are 0 for an error and 1 for a warning. Greater ones are only remarks.
const WARNING: u64 = 1;

/// Exports a scene, and asserts that the validator finds no error in it, and nothing to warn of.
#[track_caller]
fn assert_valid(folder: &Folder, scene: &str) {
    folder.run(&format!("export {scene} --time 0.7 -o out.glb"));

    // `.ci/run` installs the validator where this looks for it.
    let mut node = Command::new("node");
    node.args(["-e", VALIDATE]).arg(folder.path("out.glb"));
    node.env("NODE_PATH", project().join("target/gltf-validator/node_modules"));

    let mut issues: Vec<Value> = serde_json::from_str(&output_of(node)).unwrap();
    issues.retain(|issue| issue["severity"].as_u64().unwrap() <= WARNING);
    assert!(issues.is_empty(), "{scene}: {issues:#?}");
}

#[test]
#[ignore = "needs Node.js and gltf-validator"]
fn the_validator_passes_every_built_in_scene() {
    let folder = Folder::new();
    let listing = folder.run("scenes");
    let names: Vec<&str> = listing.lines().filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.len() >= 25, "{listing}");
    for name in names {
        assert_valid(&folder, name);
    }
}

/// A scene with values at the edges of what glTF allows, and beyond them.
const AWKWARD: &str = "
camera = { eye = [0, 0, 0.1], target = [0, 0, 0], projection = 'cabinet' }
light = [
    { type = 'spot', cutoff = 0, color = 5 },
    { type = 'spot', cutoff = 90, inner_cutoff = 90, range = 0 },
    { type = 'directional', range = 3, follow_camera = true },
]

[material.coat]
diffuse = 3
emission = [9, 0, 0]
sheen = 2
clearcoat = 1
clearcoat_normal_map = { file = 'a.png', mapping = 'second-uv' }
occlusion_map = { file = 'a.png', strength = -1 }
transmission = 1
ior = 0.1
attenuation_color = 'red'
attenuation_distance = 0

[material.unlit]
unlit = true
opacity = 0.5
alpha_cutoff = 0.5
ior = 2
opacity_map.file = 'a.png'

[[object]]
shape = 'sphere'
material = 'coat'
transform = [{ shear = { xy = 1 } }, { scale = [-1, 1e-9, 1] }]
camera = { fov = 179 }
light = [{}, {}]
children = [{ shape = 'box', material = 'unlit', transform = [{ rotate = 30, axis = [1, 1, 1] }] }]

[[object]]
shape = 'model'
file = 'mixed.obj'
material = 'coat'
";

#[test]
#[ignore = "needs Node.js and gltf-validator"]
fn the_validator_passes_awkward_and_empty_scenes() {
    let folder = Folder::new();
    save_quarters(&folder, "a.png");
    folder.write("mixed.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 2 0 0\nf 1 2 3\nf 1 2 4\nl 1 4\np 3\n");
    folder.write("awkward.toml", AWKWARD);
    folder.write("empty.toml", "version = 1");
    assert_valid(&folder, "awkward.toml");
    assert_valid(&folder, "empty.toml");
}
