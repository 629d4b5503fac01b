//! The writers, which are tested by reading back what they write.

use super::gltf::square::{Square, data_uri};
use super::models::{exported, random_scene};
use super::support::{area_of, open};
use crate::color::Gamma;
use crate::formats::export_scene::ExportScene;
use crate::random::Random;
use crate::scene::FlatScene;
use crate::scene_file::Scene;
use glam::Vec3;
use serde_json::json;
use std::fs;

/// A scene with a textured dodecahedron. Its material's name has a line end in it, and then what would be a vertex.
const DODECAHEDRON: &str = r#"
material."a\nv 9 9 9" = { diffuse = [0.5, 0.25, 1], texture = { file = 'builtin:/assets/grid.png' } }
object = [{ shape = 'dodecahedron', material = "a\nv 9 9 9" }]
"#;

#[test]
fn obj_keeps_polygons_and_materials_and_gains_no_lines() {
    let opened = open("a.toml", DODECAHEDRON);
    let path = opened.path("out.obj");
    let warnings = opened.scene.export(&path).unwrap();
    assert!(warnings.is_empty(), "{warnings:?}");

    let text = fs::read_to_string(&path).unwrap();
    let count_lines = |start: &str| text.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!(count_lines("v "), 20);
    assert_eq!(count_lines("f "), 12);

    let read_back = Scene::open(&path).unwrap().flatten(0.0).unwrap();
    let material = &read_back.materials[0];
    assert_eq!(material.diffuse(Gamma::None), Vec3::new(0.5, 0.25, 1.0));
    assert!(material.texture.is_some());
}

#[test]
fn stl_warns_that_it_loses_colours() {
    let opened = open("a.toml", DODECAHEDRON);
    let warnings = opened.scene.export(opened.path("out.stl")).unwrap();
    assert!(warnings[0].contains("no colours"), "{warnings:?}");
}

#[test]
fn a_round_trip_keeps_area_bounds_and_polygons() {
    const SCENES_FOR_EACH_FORMAT: usize = 12;
    /// Files hold `f32`s, which have about seven digits.
    const TOLERANCE: f64 = 1e-5;

    let mut random = Random::new(1);
    for name in ["a.obj", "a.ply", "a.stl", "a.off", "a.gltf", "a.glb"].repeat(SCENES_FOR_EACH_FORMAT) {
        let scene = random_scene(&mut random);
        let original = scene.flatten(0.0).unwrap();
        let bytes = match name {
            "a.off" => as_off(&original).into_bytes(),
            "a.gltf" => as_gltf(&original).into_bytes(),
            _ => exported(&scene, name),
        };
        let read_back = open(name, bytes);

        let area_ratio = read_back.area() / area_of(&original);
        assert!((area_ratio - 1.0).abs() < TOLERANCE, "{name}");
        assert!(read_back.flat.bounds.min.abs_diff_eq(original.bounds.min, TOLERANCE), "{name}");

        // Each shape of the scene is one polygon.
        let has_only_triangles = matches!(name, "a.stl" | "a.gltf" | "a.glb");
        let expected_faces = if has_only_triangles { original.triangles() as usize } else { original.shapes.len() };
        let faces: usize = read_back.flat.shapes.iter().map(|shape| shape.mesh.faces.len()).sum();
        assert_eq!(faces, expected_faces, "{name}");
    }
}

/// A scene as an OFF file, for which we have no writer of our own.
fn as_off(scene: &FlatScene) -> String {
    let mut vertex_lines = Vec::new();
    let mut face_lines = Vec::new();
    for placed in ExportScene::new(scene).placed_meshes() {
        let vertices_before = vertex_lines.len() as u32;
        for position in &placed.positions {
            vertex_lines.push(format!("{} {} {}\n", position.x, position.y, position.z));
        }
        for face in placed.mesh.faces.iter() {
            let indices: Vec<String> = face.iter().map(|vertex| (vertices_before + vertex).to_string()).collect();
            face_lines.push(format!("{} {}\n", face.len(), indices.join(" ")));
        }
    }

    let header = format!("OFF\n{} {} 0\n", vertex_lines.len(), face_lines.len());
    header + &vertex_lines.concat() + &face_lines.concat()
}

/// A scene as a glTF file in JSON, of separate triangles. Our own writer makes only GLB.
fn as_gltf(scene: &FlatScene) -> String {
    let mut corners = Vec::new();
    for placed in ExportScene::new(scene).placed_meshes() {
        placed.mesh.for_each_triangle(|triangle| {
            corners.extend(triangle.corners.map(|vertex| placed.positions[vertex as usize].as_vec3()));
        });
    }
    let coordinates = corners.iter().flat_map(|corner| corner.to_array());
    let bytes: Vec<u8> = coordinates.flat_map(f32::to_le_bytes).collect();

    Square::new()
        .with("/buffers", json!([{ "uri": data_uri("", &bytes), "byteLength": bytes.len() }]))
        .with("/bufferViews", json!([{ "buffer": 0, "byteLength": bytes.len() }]))
        .with("/accessors/0/count", corners.len())
        .with("/meshes", json!([{ "primitives": [{ "attributes": { "POSITION": 0 } }] }]))
        .to_json()
}
