//! Lights and cameras, the scene's own and those that objects carry.

use super::support::{Exported, TOLERANCE, assert_near};
use crate::scene::FlatScene;
use crate::scene::light::LightKind;
use glam::{DVec2, DVec3, dvec3};
use serde_json::{Value, json};
use std::f64::consts::PI;

/// An object that is turned, sheared and moved. It is the last table of a scene's text, so more keys can follow.
const CARRIER: &str = "
[[object]]
shape = 'box'
transform = [{ rotate = 30, axis = [1, 1, 0] }, { shear = { xy = 0.5 } }, { translate = [1, 2, 3] }]
";

/// The file's first light.
fn first_light(exported: &Exported) -> &Value {
    &exported.json["extensions"]["KHR_lights_punctual"]["lights"][0]
}

/// Where a scene's camera draws a point, in a square picture.
fn projected(scene: &FlatScene, point: DVec3) -> DVec2 {
    scene.camera.view(&scene.framing, 1.0).unwrap().clip_from_world().project_point3(point).truncate()
}

#[test]
fn the_default_lights_and_camera_are_not_written() {
    let exported = Exported::of(CARRIER);
    assert_eq!(exported.count("nodes"), 1);
    assert_eq!(exported.count("cameras"), 0);
    assert!(first_light(&exported).is_null());
}

#[test]
fn a_spot_light_keeps_its_place_its_direction_and_its_cones() {
    let light = "light = [{ type = 'spot', position = [0, 4, 1], direction = [1, -2, 0], cutoff = 40, \
        inner_cutoff = 10, range = 9, attenuation = [0, 0, 1] }]";
    for text in [format!("{light}{CARRIER}"), format!("{CARRIER}{light}")] {
        let exported = Exported::of(&text);
        assert_eq!(exported.losses, "");

        let expected = &exported.original.lights[0];
        let found = &exported.read_back().lights[0];
        assert_eq!(found.kind, LightKind::Spot);
        assert!(found.position.abs_diff_eq(expected.position, TOLERANCE), "{text}");
        assert!(found.direction.normalize().abs_diff_eq(expected.direction.normalize(), TOLERANCE), "{text}");
        assert_near(found.cutoff, 40.0);
        assert_near(found.inner_cutoff.unwrap(), 10.0);
        assert_eq!(found.range, Some(9.0));
    }
}

#[test]
fn a_light_of_1_is_an_illuminance_of_pi() {
    let exported = Exported::of("light = [{ type = 'directional', color = [2, 1, 0], intensity = 3 }]");
    assert_eq!(first_light(&exported)["color"], json!([1.0, 0.5, 0.0]));
    assert_near(first_light(&exported)["intensity"].as_f64().unwrap(), 6.0 * PI);
}

#[test]
fn a_light_that_does_not_fade_is_as_bright_where_most_objects_are() {
    let exported = Exported::of(
        "light = [{ position = [0, 10, 0], radius = 1 }]
        object = [{ shape = 'box' }, { shape = 'sphere' }, { shape = 'plane', size = 1000 }]",
    );
    assert_near(first_light(&exported)["intensity"].as_f64().unwrap(), 100.0 * PI);
    assert_eq!(exported.losses, "these keys of the lights are left out: `attenuation`, `radius`");
}

#[test]
fn a_light_that_follows_the_camera_stays_where_that_puts_it() {
    let exported = Exported::of(
        "camera = { eye = [5, 0, 0], target = [0, 0, 0] }
        light = [{ position = [0, 1, 0], follow_camera = true }]
        object = [{ shape = 'box' }]",
    );
    assert!(exported.read_back().lights[0].position.abs_diff_eq(dvec3(5.0, 1.0, 0.0), TOLERANCE));
    assert!(exported.losses.contains("`follow_camera`"), "{}", exported.losses);
}

#[test]
fn a_camera_takes_the_same_picture() {
    let scenes = [
        format!("camera = {{ eye = [3, 4, 9], target = [0, 1, 0], fov = 30 }}{CARRIER}"),
        format!("camera = {{ view = 'top', projection = 'orthographic' , height = 5 }}{CARRIER}"),
        format!("camera = {{ eye = [1, 2, 3], target = [0, 0, 0], projection = 'isometric' }}{CARRIER}"),
        format!("{CARRIER}camera = {{ eye = [0, 1, 9], target = [0, 0, 0], fov = 60 }}"),
    ];
    for text in scenes {
        let exported = Exported::of(&text);
        assert_eq!(exported.losses, "");
        let read_back = exported.read_back();
        for point in [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z] {
            let expected = projected(&exported.original, point);
            assert!(projected(&read_back, point).abs_diff_eq(expected, TOLERANCE), "{text}");
        }
    }
}

#[test]
fn a_camera_that_is_off_its_axis_looks_at_its_target_with_a_warning() {
    for keys in ["projection = 'cabinet'", "projection = 'two-point'", "shift = [0.2, 0]"] {
        let exported = Exported::of(&format!("camera = {{ eye = [3, 4, 9], target = [0, 1, 0], {keys} }}{CARRIER}"));
        assert!(exported.losses.contains("look straight at its target"), "{keys}");
        assert!(projected(&exported.read_back(), DVec3::Y).length() < TOLERANCE, "{keys}");
    }
}
