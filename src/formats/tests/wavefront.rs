//! OBJ and MTL.

use super::*;
use crate::color::{Color, Gamma};
use crate::frame::Rgba;
use crate::scene::Material;
use crate::scene::material::{PerAxis, Wrap};
use glam::{Vec2, Vec4};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

/// The material `m` of a library, in a folder that also has some pictures.
fn material(library: &str, pictures: &[&str]) -> (Material, Opened) {
    let (model, library, picture) =
        (format!("mtllib a.mtl\nusemtl m\n{TRIANGLE}"), format!("newmtl m\n{library}\n"), png(Rgba::RED));
    let mut files = vec![("a.obj", model.as_bytes()), ("a.mtl", library.as_bytes())];
    files.extend(pictures.iter().map(|&name| (name, &picture[..])));
    let opened = open_all(&files).unwrap();
    (opened.stage.materials[0].clone(), opened)
}

#[test]
fn negative_indices_continued_lines_colours_and_short_coordinates() {
    let opened = open(
        "a.obj",
        "v 9 9 9\nv 0 0 0 1 0 0\nv 2 0 \\\n 0 0 1 0\nv 0 2 0 0 0 1\nvt 0.25\nf -3/-1 -2/-1 \\\r\n-1/-1\nv 7 7 7\nl 1 2 5\np 1 5\n",
    );
    let mesh = opened.mesh();
    assert_eq!((opened.area(), mesh.uvs[0], mesh.lines.len(), mesh.points.len()), (2.0, Vec2::new(0.25, 0.0), 2, 2));
    assert_eq!(mesh.colors[..4], [Vec3::X.extend(1.0), Vec3::Y.extend(1.0), Vec3::Z.extend(1.0), Vec4::ONE]);
}

#[test]
fn state_carries_from_one_chunk_of_a_large_file_to_the_next() {
    let triangle = |i: u32| {
        format!("{}v {i} 0 0\nv {i} 1 0\nv {i} \\\n0 2\nf -3 -2 -1\n", if i == 9_000 { "usemtl b\n" } else { "" })
    };
    let text: String = ["mtllib a.mtl\nusemtl a\n".into()].into_iter().chain((0..30_000).map(triangle)).collect();
    let opened = open_all(&[("a.obj", text.as_bytes()), ("a.mtl", b"newmtl a\nnewmtl b\n")]).unwrap();
    assert_eq!((opened.area(), opened.mesh().faces.len(), opened.stage.shapes.len()), (30_000.0, 9_000, 2));
    assert_refused("a.obj", text + "f 1 2 oops\n", "line 150004");
}

#[test]
fn smoothing_groups_overrule_the_crease_angle() {
    let vertices = |first: &str, second: &str, fold: f64| {
        open("a.obj", format!("v 0 0 0\nv 0 1 0\nv -1 0 0\nv 1 0 {fold}\n{first}\nf 1 2 3\n{second}\nf 1 4 2\n"))
            .mesh()
            .positions
            .len()
    };
    assert_eq!(
        [
            vertices("", "", 0.1),
            vertices("s off", "", 0.1),
            vertices("s 1", "s 2", 0.1),
            vertices("", "", 9.0),
            vertices("s 1", "", 9.0)
        ],
        [4, 6, 6, 6, 4]
    );
}

#[test]
fn names_with_spaces_backslashes_and_other_encodings_are_found() {
    let library = "newmtl Material #25\nKd 1 0 0\nnewmtl Stahl_grün\nKd 0 1 0\nnewmtl a\\b c\nKd 0 0 1\n";
    for (name, color) in [("Material #25", Vec3::X), ("Stahl_grün  # a comment", Vec3::Y), ("a\\b c", Vec3::Z)] {
        let model = format!("mtllib sub\\My Library.mtl\nusemtl {name}\n{TRIANGLE}");
        let opened = open_all(&[
            ("a.obj", model.as_bytes()),
            ("sub/my library.MTL", &encoding_rs::WINDOWS_1252.encode(library).0),
        ])
        .unwrap();
        assert_eq!((opened.stage.materials[0].diffuse(Gamma::None), opened.scene.warnings()), (color, &[][..]));
    }
}

#[test]
fn textures_are_found_whatever_their_case_or_first_home() {
    for (written, actual) in [
        ("WOOD.PNG", "wood.png"),
        (r"C:\Users\someone\My Maps\old wood.png", "old wood.png"),
        ("/gone/maps/wood.png", "Maps/wood.png"),
        ("wood.png", "textures/wood.png"),
    ] {
        assert!(material(&format!("map_Kd {written}"), &[actual]).0.texture.is_some(), "{written}");
    }
}

#[test]
fn map_options_come_before_the_name() {
    let (material, _) = material(
        "map_Kd -s 2 3 1 -o 0.5 -clamp on 2 a.png\nbump -bm 3 b.png\nmap_Ks b.png\nmap_Ke b.png\nmap_d b.png\nnorm b.png",
        &["2 a.png", "b.png"],
    );
    let texture = material.texture.unwrap();
    assert_eq!(
        (texture.scale, texture.offset, texture.wrap),
        (PerAxis::Two([2.0, 3.0]), PerAxis::Two([0.5, 0.0]), Wrap::Clamp)
    );
    assert_eq!(material.bump_map.unwrap().strength, Some(0.06));
    assert!(
        [material.specular_map, material.emission_map, material.opacity_map, material.normal_map]
            .iter()
            .all(Option::is_some)
    );
}

#[test]
fn colours_and_opacity_as_exporters_write_them() {
    assert_eq!(material("Kd 0.5", &[]).0.diffuse, Some(Color::grey(0.5)));
    assert_eq!(material("Kd 0 0 0\nmap_Kd a.png", &["a.png"]).0.diffuse(Gamma::None), Vec3::ONE);
    assert_eq!(
        ["d 0.25", "Tr 0.25", "Tr 0.25\nd 0.5", "d 0.5\nTr 0.25", "Tr 1"].map(|text| material(text, &[]).0.opacity),
        [0.25, 0.75, 0.5, 0.5, 1.0]
    );
}

#[test]
fn what_is_missing_or_unread_is_a_warning() {
    assert!(material("map_Kd gone.png", &[]).1.warns("`gone.png` is not found"));
    assert!(material("map_Kd a.mtl", &[]).1.warns("is not a PNG"));
    assert!(material("map_Kd https://example.invalid/a.png", &[]).1.warns("not a local file"));
    assert!(material("map_Kd .", &[]).1.warns("not a regular file"));
    let opened = open("a.obj", format!("mtllib gone.mtl\nusemtl m\x1b[2J\ncurv 0 1 1 2\n{TRIANGLE}"));
    assert!(
        opened.warns("`gone.mtl` is not found")
            && opened.warns("is not defined")
            && opened.warns("line 3: `curv`")
            && !opened.warns("\x1b")
    );
}

#[test]
fn an_export_keeps_polygons_and_materials_and_gains_no_lines() {
    let opened = open(
        "a.toml",
        "material.\"a\\nv 9 9 9\" = { diffuse = [0.5, 0.25, 1], texture = { file = 'builtin:/assets/grid.png' } }\nobject = [{ shape = 'dodecahedron', material = \"a\\nv 9 9 9\" }]",
    );
    let path = opened.folder.path().join("out.obj");
    assert_eq!(opened.scene.export(&path).unwrap(), Vec::<String>::new());
    let (text, again) = (std::fs::read_to_string(&path).unwrap(), Scene::open(&path).unwrap().stage(0.0).unwrap());
    assert_eq!(["v ", "f "].map(|start| text.lines().filter(|line| line.starts_with(start)).count()), [20, 12]);
    assert!(
        again.materials[0].diffuse(Gamma::None) == Vec3::new(0.5, 0.25, 1.0) && again.materials[0].texture.is_some()
    );
    assert!(opened.scene.export(path.with_extension("stl")).unwrap()[0].contains("no colours"));
}
