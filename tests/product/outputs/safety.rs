//! No command replaces a file that it has read, or one that is read-only.

use super::fixtures::{TRIANGLE, contents, save_quarters, with_tile};
use crate::support::{Failure, Folder};
use rasterlab::{Frame, Scene};
use std::fs;

const IS_INPUT: &str = "which is an input";
const IS_READ_ONLY: &str = "read-only";

/// Runs a command that must fail for a reason, and leave every file in the folder as it was.
#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, reason: &str) {
    let before = contents(&folder.path(""));
    folder.assert_fails(arguments, Failure::BadFile, &[reason]);
    assert!(contents(&folder.path("")) == before, "{arguments}: the files have changed");
}

fn mark_read_only(folder: &Folder, name: &str) {
    let mut permissions = fs::metadata(folder.path(name)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path(name), permissions).unwrap();
}

#[test]
fn a_texture_is_not_replaced_by_any_spelling_of_its_path() {
    let folder = with_tile("tile.png");
    fs::create_dir(folder.path("inner")).unwrap();
    for output in ["tile.png", "./tile.png", "inner/../tile.png", ".", "{}.png", "{dir}/{}.png"] {
        assert_refused(&folder, &format!("render tile.obj --size 8x8 -o {output}"), IS_INPUT);
    }

    let mut by_whole_path = folder.command("render tile.obj --size 8x8 -o");
    assert_eq!(by_whole_path.arg(folder.path("tile.png")).output().unwrap().status.code(), Some(1));
}

#[test]
#[cfg(unix)]
fn a_texture_is_not_replaced_through_a_link() {
    let folder = with_tile("tile.png");
    std::os::unix::fs::symlink("tile.png", folder.path("soft.png")).unwrap();
    fs::hard_link(folder.path("tile.png"), folder.path("hard.png")).unwrap();
    assert_refused(&folder, "render tile.obj --size 8x8 -o soft.png", IS_INPUT);
    assert_refused(&folder, "render tile.obj --size 8x8 -o hard.png", IS_INPUT);
}

#[test]
fn no_way_of_drawing_replaces_an_input() {
    let folder = with_tile("tile-2.png");
    save_quarters(&folder, "sky.png");
    let commands = [
        "render tile.obj --frames 0..4 -o tile-%d.png",
        "render tile.obj --format gif -o tile.mtl",
        "render tile.obj --format png -o tile.obj",
        "render tile.obj --set material.default.texture.file=sky.png -o sky.png",
        "render tile.obj --compare material.default.texture.file=sky.png -o sky.png",
        "bench tile.obj --frames 1 --last-frame tile-2.png",
    ];
    for command in commands {
        assert_refused(&folder, &format!("{command} --size 8x8"), IS_INPUT);
    }
}

#[test]
fn a_batch_does_not_replace_the_texture_of_an_earlier_or_a_later_file() {
    for files in ["plain.obj tile.obj", "tile.obj plain.obj"] {
        let folder = with_tile("plain.png");
        folder.write("plain.obj", TRIANGLE);
        let texture = folder.picture("plain.png");

        folder.assert_fails(&format!("render {files} --size 12x12 -o ."), Failure::BadFile, &[IS_INPUT, "1 of 2"]);
        assert_eq!(folder.picture("plain.png"), texture, "{files}");
        assert_eq!(folder.picture("tile.png").width(), 12, "the other file is still drawn");
    }
}

#[test]
fn a_batch_does_not_replace_one_of_its_files_that_cannot_be_opened() {
    let folder = with_tile("wood.png");
    fs::create_dir(folder.path("out")).unwrap();
    folder.write("out/tile.png", "this is no model");
    assert_refused(&folder, "render tile.obj out/tile.png --size 12x12 -o out/{dir}/{}.png", IS_INPUT);
}

#[test]
fn a_batch_replaces_its_own_earlier_pictures() {
    let folder = with_tile("wood.png");
    folder.write("plain.obj", TRIANGLE);
    folder.run("render plain.obj tile.obj --size 12x12 -o .");
    folder.run("render plain.obj tile.obj --size 20x20 -o .");
    assert_eq!(folder.picture("plain.png").width(), 20);
    assert_eq!(folder.picture("tile.png").width(), 20);
}

#[test]
fn an_export_replaces_neither_its_input_nor_what_that_refers_to() {
    let folder = with_tile("copy-0.png");
    assert_refused(&folder, "export tile.obj -o ./tile.obj", IS_INPUT);

    // Here it is a file beside the output that is in the way: first the texture, and then the library.
    assert_refused(&folder, "export tile.obj -o copy.obj", "copy-0.png");
    assert_refused(&folder, "export tile.obj -o copy.ply", "copy-0.png");
    assert_refused(&folder, "export tile.obj --format obj -o tile.txt", "tile.mtl");
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = with_tile("wood.png");
    for name in ["kept.png", "kept.gif", "kept.glb", "kept.stl", "kept.mtl"] {
        folder.write(name, "precious");
        mark_read_only(&folder, name);
    }
    let commands = [
        "render tile.obj --size 8x8 -o kept.png",
        "render tile.obj --size 8x8 -o kept.gif",
        "bench tile.obj --size 8x8 --frames 1 --last-frame kept.png",
        "export tile.obj -o kept.glb",
        "export tile.obj -o kept.stl",
        "export tile.obj -o kept.obj",
        #[cfg(feature = "window")]
        "lab lines --size 64x36 -o kept.png",
    ];
    for command in commands {
        assert_refused(&folder, command, IS_READ_ONLY);
    }
}

#[test]
fn an_export_that_fails_at_a_later_file_leaves_the_earlier_export_whole() {
    let folder = with_tile("wood.png");
    folder.write("copy.obj", "an earlier model");
    folder.write("copy-0.png", "its texture");
    fs::create_dir(folder.path("copy.mtl")).unwrap();
    assert_refused(&folder, "export tile.obj -o copy.obj", "not a regular file");
}

#[test]
fn the_library_keeps_the_same_rules() {
    let folder = with_tile("wood.png");
    folder.write("model.toml", TRIANGLE);
    folder.write("kept.png", "precious");
    mark_read_only(&folder, "kept.png");
    let before = contents(&folder.path(""));

    let export = Scene::open(folder.path("tile.obj")).unwrap().export(folder.path("tile.obj"));
    assert!(export.unwrap_err().to_string().contains(IS_INPUT));

    // Whatever its name says, this file is a model.
    let save = Scene::open(folder.path("model.toml")).unwrap().save(folder.path("model.toml"));
    assert!(save.unwrap_err().to_string().contains(IS_INPUT));

    let picture = Frame::new(2, 2).save(folder.path("kept.png"));
    assert!(picture.unwrap_err().to_string().contains(IS_READ_ONLY));
    assert!(contents(&folder.path("")) == before);
}

#[test]
fn a_scene_can_be_saved_over_its_own_text() {
    let folder = Folder::new();
    folder.write("ball.toml", "object = [{ shape = 'sphere' }]");
    let mut scene = Scene::open(folder.path("ball.toml")).unwrap();
    scene.set("camera.fov", "31").unwrap();
    scene.save(folder.path("ball.toml")).unwrap();
    assert!(fs::read_to_string(folder.path("ball.toml")).unwrap().contains("31"));
}

#[test]
fn a_picture_that_is_named_but_not_read_is_not_replaced() {
    let folder = with_tile("tile.png");
    save_quarters(&folder, "other.png");
    assert_refused(&folder, "render builtin:teapot --size 8x8 --set environment.file=other.png -o other.png", IS_INPUT);

    let library = fs::read_to_string(folder.path("tile.mtl")).unwrap();
    for statement in ["map_Ka", "map_Ns -s 2 2 1", "disp"] {
        folder.write("tile.mtl", &format!("{library}\n{statement} other.png\n"));
        assert_refused(&folder, "render tile.obj --size 8x8 -o other.png", IS_INPUT);
    }
}

#[test]
fn a_batch_does_not_replace_the_textures_of_a_broken_scene() {
    let folder = with_tile("plain.png");
    folder.write("plain.obj", TRIANGLE);
    let with_wrong_key = "colour = 1\nmaterial.a.texture.file = 'plain.png'";
    let with_wrong_syntax = "object = [{ shape = 'model', file = 'tile.obj' ";

    for text in [with_wrong_key, with_wrong_syntax] {
        folder.write("broken.toml", text);
        assert_refused(&folder, "render broken.toml plain.obj --size 8x8 -o .", IS_INPUT);
        assert_refused(&folder, "render plain.obj broken.toml --size 8x8 -o .", IS_INPUT);
    }
}

#[test]
fn an_export_does_not_replace_one_of_its_own_files() {
    assert_refused(&with_tile("tile.png"), "export tile.obj --format obj -o out.mtl", "two of the files");
}
