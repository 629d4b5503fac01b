//! Telling what a file is.

use super::models::{AREA_TOLERANCE, TRIANGLE_AREA, TRIANGLES};
use super::support::{assert_refused, open};

#[test]
fn the_format_is_told_by_content() {
    for file in TRIANGLES {
        for name in ["A.OBJ", "a.stl", "a.ply", "a", "a.txt", "a.glb"] {
            let area = open(name, file.text).area();
            assert!((area - TRIANGLE_AREA).abs() < AREA_TOLERANCE, "{} as {name}", file.name);
        }
    }
}

#[test]
fn what_is_no_model_is_named_for_what_it_is() {
    for name in ["a.obj", "a.ply", "a.stl", "a.off", "a.gltf", "a.glb", "a.toml"] {
        assert_refused(name, "", "empty");
        assert_refused(name, "\n<!DOCTYPE html>\n<html><body>Sign in</body></html>", "web page");
        assert_refused(name, "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n", "git lfs pull");
        assert_refused(name, b"PK\x03\x04\0\0\0\0", "ZIP");
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_to_convert_it() {
    assert_refused("a.3ds", b"MM\x10\0\0\0\x02\0", "3DS file");
    assert_refused("a.3ds", b"MM\x10\0\0\0\x02\0", "assimp");
    assert_refused("a.obj", "ISO-10303-21;\nHEADER;\n", "STEP");
    assert_refused("a.igs", "an IGES file     S      1\n", "FreeCAD");
    assert_refused("a", "#usda 1.0\n", "USD");
    assert_refused("a.wrl", "#VRML V2.0 utf8\n", "VRML");
    assert_refused("a.xml", "<?xml version='1.0'?><X3D/>", "X3D");
    assert_refused("a.e57", b"ASTM-E57\x01\0\0\0", "CloudCompare");
    assert_refused("a.blend", b"BLENDER-v300\0\0", "Blender");
    assert_refused("a.dae", "<?xml version='1.0'?><notes/>", "not COLLADA");
}

#[test]
fn a_model_with_nothing_to_draw_is_refused() {
    assert_refused("a.obj", "# nothing\no thing\n", "no faces");
}
