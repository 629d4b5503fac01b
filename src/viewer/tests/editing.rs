//! Editing the scene with the keys, the panel and the markers.

use super::*;
use crate::scene::Key;
use crate::scene::options::{Shading, Wireframe};
use crate::scene::projection::Side;
use crate::scene_file::{Change, Field};

/// The settings that would make the scene from its file, as `--set` takes them.
fn settings(desk: &Desk) -> Vec<String> {
    desk.scene().settings(desk.state().workspace.file()).iter().map(Change::to_argument).collect()
}

#[test]
fn the_overlay_edits_lights_without_moving_the_camera_and_can_undo() {
    let mut desk = Desk::with_scene(BALL);
    let picture = desk.picture();
    let camera = desk.camera();
    let fourth_light = |desk: &Desk| desk.scene().world.lights[3].position;

    // The three default lights become the scene's own, and the new one is the fourth.
    desk.press(&["Lights", "Add"]);
    let added = fourth_light(&desk);

    // One step of undo takes back a whole drag.
    desk.slide("light.3.position.0", dvec2(400.0, 30.0));
    assert!(fourth_light(&desk).x > added.x + 1.0);
    desk.type_with_ctrl("z");
    assert_eq!(fourth_light(&desk), added);

    desk.slide("Marker 4", dvec2(0.0, 150.0));
    assert!(fourth_light(&desk).y < added.y - 0.5);
    assert_eq!(desk.camera(), camera);
    assert!(desk.picture() != picture);

    desk.type_with_ctrl("zz");
    assert!(desk.picture() == picture);
    desk.type_with_ctrl("y");
    desk.press(&["Remove"]);
    assert_eq!(desk.scene().world.lights.len(), 3);
}

#[test]
fn each_key_is_a_step_of_its_own_however_fast_they_come() {
    let mut desk = Desk::with_scene(BALL);
    desk.type_keys("12ww");
    desk.type_with_ctrl("z");
    assert_eq!(desk.scene().world.options.wireframe, Wireframe::Over);
    desk.type_with_ctrl("zz");
    assert_eq!(desk.scene().world.options.shading, Shading::Flat);
}

#[test]
fn every_option_has_a_widget_and_none_redraws_until_it_is_changed() {
    let mut desk = Desk::with_scene(BALL);
    desk.window.send(Event::Resize(SIDE, 3 * SIDE));
    desk.rest();

    let frames = desk.window.record(|window| {
        for section in ["Study", "Colour", "Effects", "Picture", "Camera"] {
            window.click(window.widget(section).unwrap());
        }
    });
    assert!(frames.is_empty());
    assert!(desk.state().is_finished());

    // The wireframe has buttons instead. An empty list has only its button for more.
    for (key, _) in Field::at(&Key::of("render")).unwrap().keys() {
        let has_buttons = key == "wireframe";
        let is_in_a_form = desk.has_widget(&format!("render.{key}")) || desk.has_widget(&format!("render.{key} more"));
        assert!(has_buttons || is_in_a_form, "{key}");
    }

    desk.press(&["render.fog", "render.samples", "9"]);
    assert!(desk.scene().world.options.fog.is_some());
    assert_eq!(desk.scene().world.options.samples, 9);
}

#[test]
fn a_form_changes_one_key_and_leaves_a_colour_that_hex_cannot_write() {
    let mut desk = Desk::with_scene(
        "material.paint.diffuse = 'hsv(200, 0.333, 0.777)'\nobject = [{ shape = 'box', material = 'paint' }]",
    );
    let diffuse = |desk: &Desk| desk.scene().world.materials.get("paint").unwrap().diffuse;
    let before = diffuse(&desk);

    desk.press(&["Material", "material.paint.unlit"]);
    assert_eq!(settings(&desk), ["material.paint.unlit=true"]);
    assert_eq!(diffuse(&desk), before);
}

#[test]
fn an_edit_of_the_camera_starts_from_where_the_user_has_it() {
    let mut desk = Desk::with_scene(BALL);
    desk.window.send(Event::Wheel(1.0));
    desk.press(&["Camera", "Top"]);
    let camera = desk.scene().world.camera.clone();
    assert_eq!(camera.view, Some(Side::Top));
    assert_eq!(camera.eye, Some(DVec3::Z * 5.22), "that is 6 × 0.87");

    desk.type_special(Special::Home);
    assert!(settings(&desk).is_empty());
}

#[test]
fn the_default_material_can_take_the_place_of_a_models_own_after_its_files_are_gone() {
    let model = format!("mtllib a.mtl\nusemtl paint\n{TRIANGLE}");
    let mut desk = Desk::with_files(&[("a.obj", &model), ("a.mtl", "newmtl paint\nKd 1 0 0\n")]);
    assert_eq!(desk.flat().materials[0].name, "paint");

    std::fs::remove_file(desk.path("a.obj")).unwrap();
    desk.wait_until(|state| state.opener.error.is_some());
    desk.press(&["Material", "Use in place of the model's own"]);
    assert_eq!(desk.flat().materials[0].name, "default");
}

#[test]
fn the_tree_hides_and_focuses() {
    let a_crate = "[[object]]\nname = 'crate'\nshape = 'box'\ntransform = [{ translate = [2, 0, 0] }]\n";
    let mut desk = Desk::with_scene(&format!("{BALL}\n{a_crate}"));
    desk.press(&["Objects", "show ball", "crate", "Focus"]);
    assert_eq!(desk.scene().world.hidden, ["ball"]);
    assert_eq!(desk.camera().target, Some(DVec3::X * 2.0));
}

/// The built-in astronaut, inside a group, and a box that carries a camera. It does not play, so the viewer comes to
/// rest.
const ASTRONAUT: &str = "
    version = 1
    duration = 0
    object = [
        { children = [{ shape = 'model', file = 'builtin:/assets/walker.glb' }] },
        { shape = 'box', size = 0.1, transform = [{ translate = [0, 1, 6] }], camera = { eye = [0, 0, -1], target = [0, 0, -2] } },
    ]";

#[test]
fn keys_and_menus_choose_a_models_clip_variant_and_skeleton() {
    let mut desk = Desk::with_scene(ASTRONAUT);
    let selection = |desk: &Desk| desk.scene().world.model_objects()[0].selection;

    desk.type_keys("avk");
    assert_eq!(selection(&desk).clip, 1);
    assert_eq!(selection(&desk).variant, Some(0));
    assert!(selection(&desk).skeleton);

    desk.press(&["choose Animation", "Wave", "choose Variant", "Default", "choose Skeleton"]);
    assert_eq!(selection(&desk).clip, 2);
    assert_eq!(selection(&desk).variant, None);
    assert!(!selection(&desk).skeleton);

    // After the last clip comes the first. The model has one scene, so that has no menu and its key changes nothing.
    desk.type_keys("an");
    assert_eq!(selection(&desk).clip, 0);
    assert!(!desk.has_widget("choose Scene"));
    desk.type_with_ctrl("z");
    assert_eq!(selection(&desk).clip, 2);
}

#[test]
fn a_key_leaves_a_carried_camera_and_comes_back_to_it() {
    let mut desk = Desk::with_scene(ASTRONAUT);
    let carried_eye = Some(glam::dvec3(0.0, 1.0, 5.0));
    assert_eq!(desk.camera().eye, carried_eye);
    desk.type_keys("c");
    assert_ne!(desk.camera().eye, carried_eye);
    desk.type_keys("c");
    assert_eq!(desk.camera().eye, carried_eye);
}

#[test]
fn the_material_form_shows_the_keys_of_the_model_that_the_material_follows() {
    let mut desk = Desk::with_scene("version = 1\nobject = [{ shape = 'sphere' }]");
    desk.window.send(Event::Resize(SIDE, 3 * SIDE));
    desk.press(&["Material"]);
    assert!(desk.has_widget("material.default.shininess"));
    assert!(!desk.has_widget("material.default.clearcoat"));

    desk.press(&["material.default.roughness"]);
    assert!(!desk.has_widget("material.default.shininess"));
    assert!(desk.has_widget("material.default.clearcoat"));
}
