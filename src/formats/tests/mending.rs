//! Ordinary files that would look wrong if they were taken at their word.

use super::support::{BLUE, GREEN, Opened, RED, assert_spans, open, open_all, red_png};
use crate::scene_file::Scene;
use glam::DVec3;
use std::fs;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n";

/// A PLY file of points. Besides x, y and z they have some properties of one type.
fn ply_points(scalar: &str, names: &[&str], rows: &[&str]) -> String {
    let lines: String = names.iter().map(|name| format!("property {scalar} {name}\n")).collect();
    let position = "property float x\nproperty float y\nproperty float z\n";
    format!("ply\nformat ascii 1.0\nelement vertex {}\n{position}{lines}end_header\n{}\n", rows.len(), rows.join("\n"))
}

/// A triangle with the material `m`, which has these statements. The picture `a.png` is beside it.
fn with_material(statements: &str) -> Opened {
    let obj = format!("mtllib a.mtl\nusemtl m\n{TRIANGLE}f 1/1 2/1 3/1\n");
    open_all(&[
        ("a.obj", obj.as_bytes()),
        ("a.mtl", format!("newmtl m\n{statements}\n").as_bytes()),
        ("a.png", &red_png()),
    ])
}

#[test]
fn colours_that_run_to_255_are_known_in_any_field() {
    for scalar in ["uchar", "ushort", "float", "double"] {
        let opened = open("a.ply", ply_points(scalar, &["red", "green", "blue"], &["0 0 0 255 0 0", "1 0 0 0 0 255"]));
        assert_eq!(opened.mesh().colors, [RED, BLUE], "{scalar}");
    }
    assert_eq!(
        open("a.ply", ply_points("ushort", &["red", "green", "blue"], &["0 0 0 0 65535 0"])).mesh().colors,
        [GREEN]
    );
    assert_eq!(open("a.obj", "v 0 0 0 255 0 0\n").mesh().colors, [RED]);
}

#[test]
fn points_that_are_not_finite_are_left_out_with_a_warning() {
    let files = [
        ("a.ply", ply_points("float", &[], &["0 0 0", "nan 0 0", "1 1 1"])),
        ("a.obj", "v 0 0 0\nv inf 0 0\nv 1 1 1\n".into()),
        ("a.off", "OFF\n3 0 0\n0 0 0\nnan 0 0\n1 1 1\n".into()),
        ("a.pcd", "FIELDS x y z\nPOINTS 3\nDATA ascii\n0 0 0\nnan nan nan\n1 1 1\n".into()),
    ];
    for (name, text) in files {
        let opened = open(name, text);
        assert_spans(&opened.flat, DVec3::ZERO, DVec3::ONE);
        opened.assert_warns("1 such point is left out");
    }
}

#[test]
fn a_model_that_would_be_invisible_is_shown() {
    let cloud = open("a.ply", ply_points("uchar", &["red", "green", "blue", "alpha"], &["0 0 0 255 0 0 0"]));
    assert_eq!(cloud.mesh().colors, [RED]);
    cloud.assert_warns("invisible");

    let solid = with_material("Kd 1 0 0\nd 0");
    assert_eq!(solid.diffuse_colors(), [RED]);
    solid.assert_warns("invisible");
}

#[test]
fn of_two_faces_back_to_back_the_one_that_faces_the_camera_shows() {
    let obj = "mtllib a.mtl\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nusemtl front\nf 1 2 3\nusemtl back\nf 3 2 1\n";
    let mut opened =
        open_all(&[("a.obj", obj.as_bytes()), ("a.mtl", b"newmtl front\nKd 1 0 0\nnewmtl back\nKd 0 0 1\n")]);
    for engine in ["raster", "trace"] {
        opened.set("render.engine", engine);
        for (view, is_red) in [("front", true), ("back", false)] {
            opened.set("camera.view", view);
            let middle = opened.scene.render(33, 33).unwrap().get(16, 16).unwrap();
            assert_eq!(middle.r() > middle.b(), is_red, "{engine} from the {view}");
        }
    }
}

#[test]
fn a_stray_point_is_drawn_but_not_framed() {
    let mut text: String =
        (0..2000).map(|index| format!("{} {} {}\n", index % 10, index / 10 % 10, index / 100)).collect();
    text += "90000 0 0\n";
    let opened = open("a.xyz", text);
    opened.assert_warns("1 stray point");
    assert_spans(&opened.flat, DVec3::ZERO, [90000.0, 9.0, 19.0]);
    assert!(opened.flat.camera.subject.unwrap().max.x < 10.0);
}

#[test]
fn a_camera_that_misses_the_model_gives_way() {
    let with_eye = |look_at: &str| {
        let text = super::collada::RICH.replace("5 0 30 5 0 0", look_at);
        open_all(&[("a.dae", text.as_bytes()), ("a.png", &red_png())])
    };
    assert!(!with_eye("5 1 12 5 1 0").flat.camera.fit);
    let facing_away = with_eye("5 0 30 5 0 60");
    assert!(facing_away.flat.camera.fit);
    facing_away.assert_warns("its own camera shows little or none");
}

#[test]
fn illum_turns_highlights_off_but_makes_no_glass_of_what_is_opaque() {
    assert_eq!(with_material("Ks 1 1 1\nNs 50\nillum 1").material(0).specular, crate::color::Color::BLACK);
    assert!(with_material("Kd 1 0 0\nillum 0").material(0).unlit);

    let plain = with_material("Kd 1 0 0\nKs 0.5 0.5 0.5\nTf 1 1 1\nNi 1\nillum 4");
    assert_eq!(plain.diffuse_colors(), [RED]);
    assert_eq!(plain.material(0).reflect, 0.0);
}

#[test]
fn maps_are_read_as_their_exporters_mean_them() {
    assert!(with_material("map_Kd a.png\nmap_d a.png").material(0).opacity_map.is_none());

    let options_last = with_material("map_Kd a.png -s 2 3");
    assert_eq!(options_last.material(0).texture.as_ref().unwrap().scale.or_z(1.0).y, 3.0);
}

#[test]
fn the_first_library_wins_and_textures_may_be_in_a_sibling_folder() {
    let obj = format!("mtllib a.mtl b.mtl\nusemtl m\n{TRIANGLE}f 1/1 2/1 3/1\n");
    let opened = open_all(&[
        ("source/a.obj", obj.as_bytes()),
        ("source/a.mtl", b"newmtl m\nKd 1 0 0\nmap_Kd skin.png\n"),
        ("source/b.mtl", b"newmtl m\nKd 0 0 1\n"),
        ("textures/skin.png", &red_png()),
    ]);
    assert_eq!(opened.diffuse_colors(), [RED]);
    assert!(opened.material(0).texture.is_some());
}

#[test]
fn zbrush_keeps_its_colours_in_comments() {
    let opened = open("a.obj", format!("{TRIANGLE}#MRGB ffff0000ff00ff00ff0000ff\nf 1 2 3\n"));
    assert_eq!(opened.mesh().colors, [RED, GREEN, BLUE]);
}

#[test]
fn ply_may_have_several_textures_and_coloured_edges() {
    let start = "element vertex 3\nproperty float x\nproperty float y\n";
    let vertices = "end_header\n0 0\n1 0\n0 1\n";
    let textured = format!(
        "ply\nformat ascii 1.0\ncomment TextureFile none.png\ncomment TextureFile a.png\n{start}element face 1\n\
         property list uchar int vertex_indices\nproperty int texnumber\n{vertices}3 0 1 2 1\n"
    );
    assert!(open_all(&[("a.ply", textured.as_bytes()), ("a.png", &red_png())]).material(0).texture.is_some());

    let edges = format!(
        "ply\nformat ascii 1.0\n{start}element edge 2\nproperty int vertex1\nproperty int vertex2\nproperty uchar red\n\
         property uchar green\nproperty uchar blue\n{vertices}0 1 255 0 0\n1 2 0 0 255\n"
    );
    assert_eq!(open("a.ply", edges).mesh().colors, [RED, RED, BLUE, BLUE]);
}

#[test]
fn an_assembly_is_brought_to_one_unit_and_one_up() {
    // The first square is in metres with y up, and the second in centimetres with z up.
    let square = |asset: &str| {
        let mesh = r##"<source id="p"><float_array>0 0 0 100 0 0 0 0 100</float_array>
            <technique_common><accessor stride="3"/></technique_common></source>
            <vertices><input semantic="POSITION" source="#p"/></vertices>"##;
        let geometry =
            format!(r#"<library_geometries><geometry id="g"><mesh>{mesh}</mesh></geometry></library_geometries>"#);
        format!("<COLLADA><asset>{asset}</asset>{geometry}</COLLADA>")
    };
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.dae", "b.dae"].map(|name| folder.path().join(name));
    fs::write(&paths[0], square("")).unwrap();
    fs::write(&paths[1], square(r#"<unit meter="0.01"/><up_axis>Z_UP</up_axis>"#)).unwrap();

    let scene = Scene::new().load_together(&paths, &[], Default::default()).unwrap();
    assert_spans(&scene.flatten(0.0).unwrap(), DVec3::ZERO, [100.0, 1.0, 100.0]);
    assert_eq!(scene.world.unit().unwrap().to_string(), "m");
}
