//! Skins and morph targets.

use super::square::Square;
use crate::formats::tests::support::{Opened, assert_near, assert_refused, open};
use crate::progress::Progress;
use crate::render::Renderer;
use crate::scene::{FlatScene, Shape};
use crate::scene_file::Scene;
use crate::surface::solid::Exact;
use glam::{DVec3, Mat4, Vec3, dvec3, vec3};
use serde_json::json;
use std::f32::consts::FRAC_1_SQRT_2;
use std::fs;

/// A quarter turn about z, as a quaternion.
const QUARTER_TURN: [f32; 4] = [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2];
/// The weights of a vertex that follows only the first of its four joints.
const FIRST: [f32; 4] = [1.0, 0.0, 0.0, 0.0];
/// The weights of one that follows only the second.
const SECOND: [f32; 4] = [0.0, 1.0, 0.0, 0.0];
/// Where the square's one primitive is in the JSON.
const PRIMITIVE: &str = "/meshes/0/primitives/0";

/// The square with a skin of two joints, which are nodes 1 and 2. The second makes a quarter turn about z in a second.
/// The corner (1, 0) follows both alike, and the others only the first.
pub(super) fn skinned() -> Square {
    let animation =
        json!({ "channels": [{ "sampler": 0, "target": { "node": 2, "path": "rotation" } }], "samplers": [{}] });
    Square::new()
        .with("/scenes/0/nodes", json!([0, 1]))
        .with("/nodes", json!([{ "mesh": 0, "skin": 0 }, { "children": [2] }, {}]))
        .with("/skins", json!([{ "joints": [1, 2] }]))
        .with_attribute("JOINTS_0", [[0.0, 1.0, 0.0, 0.0]; 4])
        .with_attribute("WEIGHTS_0", [FIRST, [0.5, 0.5, 0.0, 0.0], FIRST, FIRST])
        .with("/animations", json!([animation]))
        .with_floats("/animations/0/samplers/0/input", &[[0.0], [1.0]])
        .with_floats("/animations/0/samplers/0/output", &[[0.0, 0.0, 0.0, 1.0], QUARTER_TURN])
}

/// The square with two morph targets. The first moves it by 1 along x, and the second by 1 along y.
fn morphed() -> Square {
    Square::new()
        .with(&format!("{PRIMITIVE}/targets"), json!([{}, {}]))
        .with_floats(&format!("{PRIMITIVE}/targets/0/POSITION"), &[[1.0, 0.0, 0.0]; 4])
        .with_floats(&format!("{PRIMITIVE}/targets/1/POSITION"), &[[0.0, 1.0, 0.0]; 4])
}

/// The [`morphed`] square, whose weights have keyframes at the times 0 and 2 with these outputs.
fn with_weight_keys(interpolation: &str, outputs: &[f32]) -> Square {
    let channel = json!({ "sampler": 0, "target": { "node": 0, "path": "weights" } });
    morphed()
        .with("/animations", json!([{ "channels": [channel], "samplers": [{ "interpolation": interpolation }] }]))
        .with_floats("/animations/0/samplers/0/input", &[[0.0], [2.0]])
        .with_floats("/animations/0/samplers/0/output", outputs.as_chunks::<1>().0)
}

/// Asserts that some vertex of the model is at a point of the world, at some time.
#[track_caller]
fn assert_has_vertex(opened: &Opened, time: f64, expected: DVec3) {
    let flat = opened.scene.flatten(time).unwrap();
    let instance = &flat.instances[0];
    let positions = flat.shape(instance).mesh.positions.iter();
    let in_world: Vec<DVec3> =
        positions.map(|own| instance.world_from_model.transform_point3(own.as_dvec3())).collect();
    assert!(in_world.iter().any(|vertex| vertex.abs_diff_eq(expected, 1e-6)), "no {expected} in {in_world:?}");
}

/// The lowest corner of the box round a model at some time.
fn lowest_corner(square: &Square, time: f64) -> DVec3 {
    square.open().scene.flatten(time).unwrap().bounds.min
}

#[test]
fn a_skin_follows_its_joints_over_time() {
    let opened = skinned().open();
    opened.assert_no_warnings();
    assert_eq!(opened.scene.duration(), 1.0);
    assert_has_vertex(&opened, 0.0, DVec3::X);
    assert_has_vertex(&opened, 1.0, dvec3(0.5, 0.5, 0.0));
}

#[test]
fn weights_come_from_every_set_and_are_normalized() {
    // The second set has a joint that the skin lacks, but gives it no weight.
    let opened = skinned()
        .with_attribute("WEIGHTS_0", [FIRST; 4])
        .with_attribute("JOINTS_1", [[9.0, 1.0, 0.0, 0.0]; 4])
        .with_attribute("WEIGHTS_1", [[0.0, 3.0, 0.0, 0.0]; 4])
        .open();
    assert_has_vertex(&opened, 1.0, dvec3(0.25, 0.75, 0.0));
}

#[test]
fn a_vertex_with_no_weight_follows_its_first_joint() {
    let square = skinned().with_attribute("JOINTS_0", [[1.0; 4]; 4]).with_attribute("WEIGHTS_0", [[0.0; 4]; 4]);
    assert_has_vertex(&square.open(), 1.0, dvec3(-1.0, 1.0, 0.0));
}

#[test]
fn a_skin_ignores_the_transform_of_its_node_but_not_that_of_the_object() {
    let mut opened =
        skinned().with("/nodes/0/scale", json!([3, 4, 5])).with("/nodes/0/translation", json!([7, 0, 0])).open();
    assert_has_vertex(&opened, 1.0, dvec3(0.5, 0.5, 0.0));

    opened.scene.set("object.0.transform", "[{ translate = [0, 0, 2] }]").unwrap();
    assert_has_vertex(&opened, 1.0, dvec3(0.5, 0.5, 2.0));
}

#[test]
fn an_inverse_bind_matrix_makes_a_joint_turn_the_mesh_about_itself() {
    // The second joint is at (1, 0), and was there when it was bound. It takes the corner (1, 1) to (0, 0).
    let matrices = [Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_X)].map(|matrix| matrix.to_cols_array());
    let square = skinned()
        .with("/nodes/2/translation", json!([1, 0, 0]))
        .with_attribute("WEIGHTS_0", [SECOND; 4])
        .with_floats("/skins/0/inverseBindMatrices", &matrices);
    assert!(lowest_corner(&square, 0.0).abs_diff_eq(DVec3::ZERO, 1e-6));
    assert!(lowest_corner(&square, 1.0).abs_diff_eq(DVec3::NEG_Y, 1e-6));
}

#[test]
fn a_skinned_mesh_far_from_the_origin_keeps_its_detail() {
    let opened = skinned().with("/nodes/1/translation", json!([1e9, 0, 0])).open();
    assert_has_vertex(&opened, 1.0, dvec3(1e9 + 0.5, 0.5, 0.0));
}

#[test]
fn morphing_comes_before_skinning_and_moves_normals_and_tangents() {
    let target = format!("{PRIMITIVE}/targets/0");
    let opened = skinned()
        .with_attribute("WEIGHTS_0", [SECOND; 4])
        .with_attribute("NORMAL", [[0.0, 0.0, 1.0]; 4])
        .with_attribute("TANGENT", [[1.0, 0.0, 0.0, 1.0]; 4])
        .with("/meshes/0/weights", json!([1]))
        .with(&format!("{PRIMITIVE}/targets"), json!([{}]))
        .with_floats(&format!("{target}/POSITION"), &[[4.0, 0.0, 0.0]; 4])
        .with_floats(&format!("{target}/NORMAL"), &[[1.0, 0.0, 0.0]; 4])
        .with_floats(&format!("{target}/TANGENT"), &[[0.0, 0.0, -1.0]; 4])
        .open();
    assert_has_vertex(&opened, 1.0, dvec3(0.0, 5.0, 0.0));

    // The quarter turn takes x to y.
    let flat = opened.scene.flatten(1.0).unwrap();
    let mesh = &flat.shapes[0].mesh;
    assert!(mesh.normals[0].abs_diff_eq(vec3(0.0, 1.0, 1.0).normalize(), 1e-6), "{}", mesh.normals[0]);
    assert!(mesh.tangents[0].abs_diff_eq(vec3(0.0, 1.0, -1.0).normalize().extend(1.0), 1e-6), "{}", mesh.tangents[0]);
}

#[test]
fn faces_with_no_normals_stay_flat_when_they_are_posed() {
    // Lifting the corner (1, 1) by 1 folds the square. Its second triangle then lies in the plane z = x + y − 1.
    let lift = [[0.0; 3], [0.0; 3], [0.0; 3], [0.0, 0.0, 1.0]];
    let opened = morphed()
        .with_floats(&format!("{PRIMITIVE}/targets/0/POSITION"), &lift)
        .with("/meshes/0/weights", json!([1, 0]))
        .open();
    let mesh = opened.mesh();
    for (face, expected) in [Vec3::Z, vec3(-1.0, -1.0, 1.0).normalize()].into_iter().enumerate() {
        for &vertex in mesh.faces.get(face) {
            assert!(mesh.normals[vertex as usize].abs_diff_eq(expected, 1e-6), "face {face}");
        }
    }
}

#[test]
fn the_weights_of_a_node_take_the_place_of_its_meshs() {
    assert_eq!(lowest_corner(&morphed(), 0.0), DVec3::ZERO);

    let square = morphed().with("/meshes/0/weights", json!([0.5, 2]));
    assert_eq!(lowest_corner(&square, 0.0), dvec3(0.5, 2.0, 0.0));
    assert_eq!(lowest_corner(&square.with("/nodes/0/weights", json!([-1, 0])), 0.0), DVec3::NEG_X);
}

#[test]
fn weights_are_interpolated_in_all_three_ways() {
    let keys = [0.0, 1.0, 8.0, 5.0];
    assert_eq!(lowest_corner(&with_weight_keys("STEP", &keys), 1.5), dvec3(0.0, 1.0, 0.0));
    assert_eq!(lowest_corner(&with_weight_keys("LINEAR", &keys), 1.5), dvec3(6.0, 4.0, 0.0));

    // The first weight is t³ and the second is 1 + t². Each key has both slopes in, both values, and both slopes out.
    let start = [[50.0, 50.0], [0.0, 1.0], [0.0, 0.0]];
    let end = [[12.0, 4.0], [8.0, 5.0], [-70.0, -70.0]];
    let spline = with_weight_keys("CUBICSPLINE", [start, end].as_flattened().as_flattened());
    assert_eq!(lowest_corner(&spline, 1.5), dvec3(3.375, 3.25, 0.0));
}

#[test]
fn copies_of_a_model_share_its_posed_mesh() {
    let mut opened = skinned().open();
    opened.scene.set("object.0.repeat", "{ count = 3, transform = [{ translate = [2, 0, 0] }] }").unwrap();
    let flat = opened.scene.flatten(0.5).unwrap();
    let shapes: Vec<u32> = flat.objects().map(|instance| instance.shape).collect();
    assert_eq!(shapes, [0, 0, 0]);
}

#[test]
fn a_mesh_is_exported_in_its_pose() {
    let opened = morphed().with("/meshes/0/weights", json!([3, 0])).open();
    opened.scene.export(opened.path("posed.obj")).unwrap();
    let reopened = open("posed.obj", fs::read(opened.path("posed.obj")).unwrap());
    assert_near(reopened.flat.bounds.min.x, 3.0, 1e-6);
}

#[test]
fn refitted_meshlets_and_hierarchies_draw_what_new_ones_do() {
    let picture_of = |flat: FlatScene| {
        let camera = flat.camera.clone();
        Renderer::new(flat).picture(&camera, [160, 160], &Progress::default()).unwrap()
    };

    // Each meshlet's cone of normals counts only where back faces are culled. In this clip an arm is far from rest.
    let mut scene = Scene::open("builtin:walker").unwrap();
    scene.set("object.0.animation", "Wave").unwrap();
    scene.set("cull", "back").unwrap();
    scene.set("shadows", "false").unwrap();
    for engine in ["raster", "trace"] {
        scene.set("engine", engine).unwrap();
        let refitted = picture_of(scene.flatten(0.7).unwrap());

        let mut flat = scene.flatten(0.7).unwrap();
        for shape in flat.shapes.iter_mut().filter(|shape| matches!(shape.exact, Exact::Mesh)) {
            *shape = Shape::new(shape.mesh.clone(), Exact::Mesh);
        }
        let rebuilt = picture_of(flat);

        // Where two surfaces cross, rounding may choose differently between them.
        let unlike = refitted.pixels().iter().zip(rebuilt.pixels()).filter(|(a, b)| a != b).count();
        assert!(unlike <= 10, "{engine}: {unlike} pixels differ");
    }
}

#[test]
fn a_frame_does_not_depend_on_the_frames_before_it() {
    // A later pose is written over an earlier one, and flat shading keeps what it has worked out in the meshlets.
    for (key, value) in [("shading", "flat"), ("engine", "trace")] {
        let open_walker = || {
            let mut scene = Scene::open("builtin:walker").unwrap();
            scene.set(key, value).unwrap();
            scene
        };
        let played = open_walker();
        played.render_at(0.2, 96, 96).unwrap();
        assert_eq!(played.render_at(1.6, 96, 96).unwrap(), open_walker().render_at(1.6, 96, 96).unwrap(), "{value}");
    }
}

#[test]
fn faulty_skins_are_refused_with_their_place() {
    let matrices = "/skins/0/inverseBindMatrices";
    let faults = [
        (skinned().with("/nodes/0/skin", 4), "node 0: skin 4 is out of range"),
        (skinned().with("/skins/0/joints", json!([1, 9])), "skin 0: node 9 is out of range"),
        (skinned().with("/skins/0/joints", json!([1])), "follows joint 1, but skin 0 has only 1"),
        (skinned().with("/scenes/0/nodes", json!([0])).with("/nodes/2/children", json!([1])), "form a cycle"),
        (skinned().with(matrices, 0), "its type is not a MAT4"),
        (skinned().with_floats(matrices, &[[0.0; 16]]), "1 matrices for 2 joints"),
        (skinned().with_floats(matrices, &[[f32::NAN; 16]; 2]), "matrix 0 has a number that is not finite"),
        (skinned().with_floats(matrices, &[[3e38; 16]; 2]), "takes a vertex farther than"),
        (skinned().with_attribute("WEIGHTS_0", [[f32::NAN; 4]; 4]), "vertex 0: the weight of a joint is not finite"),
        (skinned().with_attribute("WEIGHTS_0", [[1.0; 3]; 4]), "WEIGHTS_0 does not have the type VEC4"),
        (skinned().with_attribute("JOINTS_1", [[0.0; 4]; 4]), "it has JOINTS_1, but no WEIGHTS_1"),
    ];
    for (square, words) in faults {
        assert_refused("a.gltf", square.to_json(), words);
    }
}

#[test]
fn faulty_morph_targets_are_refused_with_their_place() {
    let positions = format!("{PRIMITIVE}/targets/1/POSITION");
    let faults = [
        (morphed().with_floats(&positions, &[[0.0; 3]]), "morph target 1: its attributes differ in length"),
        (morphed().with_floats(&positions, &[[f32::INFINITY; 3]; 4]), "POSITION has a number that is not finite"),
        (morphed().with(&positions, 1).with("/accessors/1/count", 1u64 << 40), "more than the limit of 100000000"),
        (morphed().with("/meshes/0/weights", json!([1])), "it has 1 weights for 2 morph targets"),
        (morphed().with("/meshes/0/weights", json!([1e300, 0])), "takes a vertex farther than"),
        (with_weight_keys("LINEAR", &[0.0, 1.0]), "sampler 0 has 2 values for 2 times, and needs 2 for each"),
    ];
    for (square, words) in faults {
        assert_refused("a.gltf", square.to_json(), words);
    }
}

#[test]
fn many_nodes_with_one_large_skin_are_refused() {
    const COUNT: usize = 1100;
    let all = Vec::from_iter(0..COUNT);
    let square = skinned()
        .with("/nodes", vec![json!({ "mesh": 0, "skin": 0 }); COUNT])
        .with("/scenes/0/nodes", all.clone())
        .with("/skins/0/joints", all);
    assert_refused("a.gltf", square.to_json(), "more joints and morph targets than the limit");
}
