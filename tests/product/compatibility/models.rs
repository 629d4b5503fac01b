//! What the keys of a model choose.
//!
//! The samples' `banner.gltf` is an unlit red square from (−1, −1) to (1, 1). Its lower edge follows a joint at
//! (0, −1), and its upper edge one at (0, 1). The clip `Stretch` moves that up by 1 in a second, and `Lean` moves it
//! right by 2 in two seconds. The variants are `Green` and `Blue`. Its own scene is `Alone`, and `Filmed` adds a
//! camera.

use super::probe::{ENGINES, FRONT_VIEW, MIDDLE, Probe, wall_pixel};
use crate::support::{Folder, output_of, project};
use serde_json::json;
use std::fs;
use std::path::PathBuf;

/// The path of a file among the samples.
fn sample_path(name: &str) -> PathBuf {
    project().join("tests/product/format-1").join(name)
}

/// The banner in the [`FRONT_VIEW`], as an object with these other keys.
fn banner(keys: &str) -> Probe {
    let path = sample_path("banner.gltf");
    Probe::new(&format!("{FRONT_VIEW}\n[[object]]\nshape = 'model'\nfile = '{}'\n{keys}", path.display()))
}

#[test]
fn the_first_clip_plays_unless_another_is_named_or_numbered() {
    for keys in ["", "animation = 0", "animation = 'Stretch'"] {
        banner(keys).at(0.5).assert_bounds([-1.0, -1.0, 0.0], [1.0, 1.5, 0.0]);
        assert_eq!(banner(keys).info()["duration"], 1.0);
    }
    for keys in ["animation = 1", "animation = 'Lean'"] {
        banner(keys).at(0.5).assert_bounds([-1.0, -1.0, 0.0], [1.5, 1.0, 0.0]);
        assert_eq!(banner(keys).info()["duration"], 2.0);
    }
}

#[test]
fn both_engines_draw_and_pick_the_pose() {
    let above_rest = wall_pixel(0.5, 1.5);
    banner("").assert_pixel(above_rest, [0.0; 3]);
    banner("").at(1.0).assert_pixel(above_rest, [1.0, 0.0, 0.0]);
    for engine in ENGINES {
        assert!(banner("").at(1.0).with("engine", engine).surface(above_rest).is_object());
    }
}

#[test]
fn a_model_has_its_own_materials_unless_a_variant_is_chosen() {
    banner("").assert_pixel(MIDDLE, [1.0, 0.0, 0.0]);
    banner("variant = 0").assert_pixel(MIDDLE, [0.0, 1.0, 0.0]);
    banner("variant = 'Blue'").assert_pixel(MIDDLE, [0.0, 0.0, 1.0]);
}

#[test]
fn the_scene_that_the_file_names_is_shown_unless_another_is_chosen() {
    assert_eq!(banner("").info()["cameras"], json!([]));
    assert_eq!(banner("scene = 0").info()["cameras"], json!(["front"]));
    assert_eq!(banner("scene = 'Filmed'").info()["cameras"], json!(["front"]));
}

#[test]
fn a_skeleton_is_drawn_and_its_model_made_faint() {
    // The bone runs up the middle. It has red in its colour, and the blue banner has none.
    let on_bone = wall_pixel(0.05, -0.6);
    for engine in ENGINES {
        let red_with = |skeleton: &str| {
            let picture =
                banner("variant = 'Blue'").with("engine", engine).with("object.0.skeleton", skeleton).render();
            picture.get(on_bone.x, on_bone.y).unwrap().r()
        };
        assert_eq!(red_with("false"), 0, "{engine}");
        assert!(red_with("true") > 0, "{engine}");
    }
    banner("skeleton = true").assert_pixel(wall_pixel(0.8, 0.0), [0.25, 0.0, 0.0]);
}

#[test]
fn info_lists_what_the_sample_has_and_what_it_chooses() {
    let folder = Folder::new();
    for name in ["model.toml", "banner.gltf"] {
        fs::copy(sample_path(name), folder.path(name)).unwrap();
    }

    let expected = json!([{
        "key": "object.0",
        "file": "banner.gltf",
        "animations": [{ "name": "Stretch", "duration": 1.0 }, { "name": "Lean", "duration": 2.0 }],
        "scenes": ["Filmed", "Alone"],
        "variants": ["Green", "Blue"],
        "properties": [],
        "entries": [],
        "entry": null,
        "animation": 1,
        "scene": 0,
        "variant": 1,
    }]);
    assert_eq!(folder.json("info model.toml --json")["models"], expected);

    let text = output_of(folder.command("info model.toml"));
    for row in ["animation  1  Lean  2 s", "scene      0  Filmed", "variant    1  Blue", "camera     0  front"] {
        assert!(text.contains(row), "no {row:?} in {text}");
    }
}

#[test]
fn the_cloud_in_the_archive_is_stood_up_and_coloured() {
    let text = std::fs::read_to_string(sample_path("scan.toml")).unwrap();
    let scan = Probe::new(&text.replace("\"scan.zip\"", &format!("'{}'", sample_path("scan.zip").display())));

    // The table has z up, and runs from (0, 0, 0) to (3, 3, 2). Its y becomes the scene's −z.
    scan.assert_bounds([0.0, 0.0, -3.0], [3.0, 2.0, 0.0]);
}
