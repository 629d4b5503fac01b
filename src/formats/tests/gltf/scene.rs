//! Nodes, cameras, lights and animation.

use super::square::{SplineKey, Square};
use crate::formats::tests::support::{Opened, assert_near, assert_refused};
use crate::scene::light::LightKind;
use glam::{DVec3, dvec3};
use serde_json::json;
use std::f64::consts::FRAC_PI_6;

/// Angles are converted from radians to within this many degrees.
const ANGLE_TOLERANCE: f64 = 1e-9;

#[test]
fn transforms_compose_and_a_mirrored_node_keeps_its_outside() {
    // The child mirrors and stretches the square. Its parent gives it half a turn about z, and moves it.
    let parent = json!({ "children": [1], "translation": [10, 0, 0], "rotation": [0, 0, 1, 0] });
    let child = json!({ "mesh": 0, "matrix": [-2, 0, 0, 0,   0, 3, 0, 0,   0, 0, 1, 0,   0, 0, 0, 1] });
    let mut opened = Square::new().with("/nodes", json!([parent, child])).open();
    assert_eq!(opened.area(), 2.0 * 3.0);
    assert_eq!(opened.flat.bounds.min, dvec3(10.0, -3.0, 0.0));
    assert_eq!(opened.flat.bounds.max, dvec3(12.0, 0.0, 0.0));

    // If the mirror had turned the square inside out, it would be culled, and leave the picture transparent.
    opened.scene.set("cull", "back").unwrap();
    opened.scene.set("transparent", "true").unwrap();
    opened.scene.set("camera.view", "front").unwrap();
    let picture = opened.scene.render(9, 9).unwrap();
    assert_eq!(picture.row(4)[4].a(), 255);
}

/// A square of twice the size, which turns. At (0, 0, 5), a camera and a spot light look down at it.
fn open_studio() -> Opened {
    let square = json!({ "mesh": 0, "scale": [2, 2, 2] });
    let stand = json!({
        "translation": [0, 0, 5],
        "camera": 0,
        "extensions": { "KHR_lights_punctual": { "light": 0 } },
    });
    let camera = json!({ "type": "perspective", "perspective": { "yfov": FRAC_PI_6, "znear": 0.1 } });
    let light = json!({ "type": "spot", "intensity": 5000, "spot": { "outerConeAngle": FRAC_PI_6 } });

    Square::new()
        .with("/scenes/0/nodes", json!([0, 1]))
        .with("/nodes", json!([square, stand]))
        .with("/cameras", json!([camera]))
        .with("/extensions", json!({ "KHR_lights_punctual": { "lights": [light] } }))
        .with_half_turn()
        .open()
}

#[test]
fn a_camera_is_at_its_node() {
    let camera = open_studio().flat.camera;
    assert_eq!(camera.eye, Some(dvec3(0.0, 0.0, 5.0)));
    assert_near(camera.fov, 30.0, ANGLE_TOLERANCE);
}

#[test]
fn a_light_is_at_its_node_and_the_scene_is_exposed_for_it() {
    let opened = open_studio();
    let light = &opened.flat.lights[0];
    assert_eq!(light.kind, LightKind::Spot);
    assert_eq!(light.position, 5.0 * DVec3::Z);
    assert_near(light.cutoff, 30.0, ANGLE_TOLERANCE);

    // The middle of the scene is a little more than 5 away. To give 1 there, the intensity must be the square of that.
    assert_near(light.intensity, 26.0, 2.0);
}

#[test]
fn an_animated_node_keeps_what_is_not_animated() {
    let opened = open_studio();
    assert_eq!(opened.scene.duration(), 2.0);

    // The square's middle starts at (1, 1) by its scale. After one second it has gone through a quarter turn.
    let middle = opened.scene.flatten(1.0).unwrap().bounds.center();
    assert!(middle.abs_diff_eq(dvec3(-1.0, 1.0, 0.0), 1e-6), "{middle}");
}

#[test]
fn a_splines_keys_keep_their_slopes_in_whichever_order_they_come() {
    // These are keys of x = t³, which a cubic follows exactly. The slopes outside the interval are never used.
    let start = SplineKey { time: 0.0, slope_in: 50.0, x: 0.0, slope_out: 0.0 };
    let end = SplineKey { time: 2.0, slope_in: 12.0, x: 8.0, slope_out: -70.0 };
    for keys in [[start, end], [end, start]] {
        let opened = Square::new().with_spline(&keys).open();
        assert_near(opened.scene.flatten(1.5).unwrap().bounds.min.x, 3.375, 1e-9);
    }
}

/// A square that is moved up by 10, and has two copies: one as it is, and one that is doubled, turned and moved.
fn two_copies() -> Square {
    let attributes = "/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes";
    Square::new()
        .with("/nodes/0/translation", json!([0, 10, 0]))
        .with("/nodes/0/extensions", json!({ "EXT_mesh_gpu_instancing": { "attributes": {} } }))
        .with_floats(&format!("{attributes}/SCALE"), &[[1.0; 3], [2.0; 3]])
        .with_floats(&format!("{attributes}/ROTATION"), &[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 0.0]])
        .with_floats(&format!("{attributes}/TRANSLATION"), &[[0.0; 3], [-5.0, 0.0, 0.0]])
}

#[test]
fn instances_share_their_mesh_and_are_placed_within_their_node() {
    let opened = two_copies().open();
    assert_eq!(opened.area(), 1.0 + 4.0);
    assert_eq!(opened.flat.bounds.min, dvec3(-7.0, 8.0, 0.0));
    assert_eq!(opened.flat.bounds.max, dvec3(1.0, 11.0, 0.0));

    let shapes: Vec<u32> = opened.flat.objects().map(|instance| instance.shape).collect();
    assert_eq!(shapes, [0, 0]);
}

#[test]
fn faulty_instances_are_refused() {
    let scale = "/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE";
    assert_refused("a.gltf", two_copies().with_floats(scale, &[[1.0; 3]]).to_json(), "differ in length");
    assert_refused("a.gltf", two_copies().with_floats(scale, &[[f32::NAN; 3]; 2]).to_json(), "SCALE of an instance");

    let too_many = two_copies().with(scale, 1).with("/accessors/1/count", 10_000_001);
    assert_refused("a.gltf", too_many.to_json(), "more than 10000000 instances");
}

#[test]
fn a_node_that_is_its_own_child_is_refused() {
    let file = Square::new().with("/nodes/0/children", json!([0]));
    assert_refused("a.gltf", file.to_json(), "cycle");
}

#[test]
fn a_hierarchy_that_unfolds_into_too_much_is_refused() {
    // Each node has the next twice, so there are 2⁵⁹ squares.
    let mut nodes = Vec::new();
    for next in 1..60 {
        nodes.push(json!({ "children": [next, next] }));
    }
    nodes.push(json!({ "mesh": 0 }));
    assert_refused("a.gltf", Square::new().with("/nodes", nodes).to_json(), "more than 10000000 instances");
}

#[test]
fn a_hierarchy_that_is_too_deep_is_refused() {
    const RING_LENGTH: usize = 300;
    let mut nodes = Vec::new();
    for index in 0..RING_LENGTH {
        let next = (index + 1) % RING_LENGTH;
        nodes.push(json!({ "children": [next] }));
    }
    assert_refused("a.gltf", Square::new().with("/nodes", nodes).to_json(), "nested more than 256");
}
