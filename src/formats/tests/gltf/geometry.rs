//! Containers, buffers, accessors and primitives.

use super::square::{INDICES, POSITIONS, QUANTIZED_POSITIONS, Square, TRIANGLE_STRIP, buffer, data_uri};
use crate::formats::tests::support::{RED, assert_refused, open, open_all, red_png};
use glam::{DVec3, Vec2, Vec3, vec4};
use serde_json::{Value, json};

#[test]
fn all_seven_primitive_modes() {
    struct Case {
        name: &'static str,
        mode: u32,
        points: usize,
        lines: usize,
        area: f64,
    }
    let cases = [
        Case { name: "POINTS", mode: 0, points: 4, lines: 0, area: 0.0 },
        Case { name: "LINES", mode: 1, points: 0, lines: 2, area: 0.0 },
        Case { name: "LINE_LOOP", mode: 2, points: 0, lines: 4, area: 0.0 },
        Case { name: "LINE_STRIP", mode: 3, points: 0, lines: 3, area: 0.0 },
        Case { name: "TRIANGLES", mode: 4, points: 0, lines: 0, area: 0.5 },
        Case { name: "TRIANGLE_STRIP", mode: 5, points: 0, lines: 0, area: 1.0 },
        Case { name: "TRIANGLE_FAN", mode: 6, points: 0, lines: 0, area: 1.0 },
    ];

    for Case { name, mode, points, lines, area } in cases {
        // A strip takes the corners as they are stored. The other modes go round the square.
        let mut square = Square::new().with("/meshes/0/primitives/0/mode", mode);
        if mode != TRIANGLE_STRIP {
            square = square.with("/meshes/0/primitives/0/indices", INDICES);
        }
        let opened = square.open();

        let mesh = opened.mesh();
        assert_eq!(mesh.points.len(), points, "{name}");
        assert_eq!(mesh.lines.len(), lines, "{name}");
        assert_eq!(opened.area(), area, "{name}");
        for &vertex in &mesh.faces.corners {
            assert_eq!(mesh.normals[vertex as usize], Vec3::Z, "{name} should go counter-clockwise");
        }
    }
}

#[test]
fn a_buffer_may_be_in_a_glb() {
    assert_eq!(open("a.glb", Square::new().to_glb()).area(), 1.0);
}

#[test]
fn a_buffer_may_be_in_a_file_with_an_escaped_name() {
    let text = Square::new().with("/buffers/0/uri", "my%20d%C3%A4ta.bin").to_json();
    let opened = open_all(&[("a.gltf", text.as_bytes()), ("my däta.bin", &buffer())]);
    assert_eq!(opened.area(), 1.0);

    // Without that file there is no model.
    assert_refused("a.gltf", text, "buffer 0");
}

#[test]
fn a_sparse_accessor_replaces_elements() {
    let opened = Square::new().with_sparse_corner().open();
    assert_eq!(opened.mesh().positions[0], Vec3::new(0.0, 2.0, 0.0));
}

#[test]
fn positions_may_be_bytes_and_colours_need_no_alpha() {
    // The second corner's position, (1, 0, 0), serves as its colour.
    let opened = Square::new()
        .with("/extensionsRequired", json!(["KHR_mesh_quantization"]))
        .with("/meshes/0/primitives/0/attributes", json!({ "POSITION": QUANTIZED_POSITIONS, "COLOR_0": POSITIONS }))
        .open();
    assert_eq!(opened.flat.bounds.max, DVec3::ONE);
    assert_eq!(opened.mesh().colors[1], RED);
}

#[test]
fn texture_coordinates_start_at_the_top() {
    // The first corner has (0, 0) in the file.
    assert_eq!(Square::new().open().mesh().uvs[0], Vec2::new(0.0, 1.0));
}

/// The square with a material, which may use texture 0.
fn textured(material: Value) -> Square {
    Square::new()
        .with("/images", json!([{ "uri": data_uri("image/png", &red_png()) }]))
        .with("/textures", json!([{ "source": 0 }]))
        .with_material(material)
}

#[test]
fn a_normal_map_gets_tangents_whose_bitangent_points_up_the_picture() {
    // The top of the picture, where glTF's v is 0, is at y = 0. So up the picture is −y, which is −(z × x).
    let on_base = json!({ "normalTexture": { "index": 0 } });
    let on_coat = json!({ "extensions": { "KHR_materials_clearcoat": { "clearcoatNormalTexture": { "index": 0 } } } });
    for material in [on_base, on_coat] {
        assert_eq!(textured(material).open().mesh().tangents, [vec4(1.0, 0.0, 0.0, -1.0); 4]);
    }
    assert!(textured(json!({})).open().mesh().tangents.is_empty());
}

#[test]
fn tangents_follow_the_set_of_coordinates_that_the_normal_map_uses() {
    // In the second set, u is y and glTF's v is x. So up the picture is −x, which is z × y.
    let opened = textured(json!({ "normalTexture": { "index": 0, "texCoord": 1 } }))
        .with_attribute("TEXCOORD_1", [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]])
        .open();
    let mesh = opened.mesh();
    assert_eq!(mesh.tangents, [vec4(0.0, 1.0, 0.0, 1.0); 4]);
    for (position, &uv) in mesh.positions.iter().zip(&mesh.second_uvs) {
        assert_eq!(uv, Vec2::new(position.y, 1.0 - position.x));
    }
}

#[test]
fn a_files_tangents_are_kept_only_with_its_normals() {
    let square = Square::new().with_attribute("TANGENT", [[0.0, 2.0, 0.0, -1.0]; 4]);
    assert!(square.open().mesh().tangents.is_empty());

    let opened = square.with_attribute("NORMAL", [[0.0, 0.0, 1.0]; 4]).open();
    assert_eq!(opened.mesh().tangents, [vec4(0.0, 1.0, 0.0, -1.0); 4]);
}

#[test]
fn a_single_sided_face_keeps_its_winding_against_its_normals() {
    let opened = Square::new().with_material(json!({})).with_attribute("NORMAL", [[0.0, 0.0, -1.0]; 4]).open();
    assert_eq!(opened.mesh().faces.get(0), [0, 1, 2]);
}

#[test]
fn a_primitive_with_no_positions_is_skipped() {
    let primitives = json!([{ "attributes": {} }, { "attributes": { "POSITION": POSITIONS }, "mode": TRIANGLE_STRIP }]);
    assert_eq!(Square::new().with("/meshes/0/primitives", primitives).open().area(), 1.0);
}

#[test]
fn a_primitive_with_no_material_is_opaque() {
    let square = Square::new().with_attribute("COLOR_0", [[1.0, 0.0, 0.0, 0.0]; 4]);
    assert_eq!(square.open().mesh().colors, [RED; 4]);
    assert_eq!(square.with_material(json!({ "alphaMode": "BLEND" })).open().mesh().colors, [RED.with_w(0.0); 4]);
}

#[test]
fn an_integer_may_be_written_with_a_decimal_point() {
    assert_eq!(Square::new().with("/accessors/0/count", 4.0).open().area(), 1.0);
    assert_refused(
        "a.gltf",
        Square::new().with("/accessors/0/count", 4.5).to_json(),
        "`4.5`, expected usize at line 1",
    );
}

#[test]
fn faults_are_refused_with_their_place() {
    let faults = [
        ("/asset/version", json!("1.0"), "only 2"),
        ("/extensionsRequired", json!(["VENDOR_unknown"]), "`VENDOR_unknown`"),
        ("/buffers/0/uri", json!("http://example.invalid/a.bin"), "not a local file"),
        ("/bufferViews/0/byteOffset", json!(u64::MAX), "buffer view 0 runs past"),
        ("/accessors/0/count", json!(5), "accessor 0: it counts 5 elements"),
        ("/accessors/0/count", json!(1u64 << 40), "more than the limit"),
        ("/meshes/0/primitives/0/indices", json!(9), "accessor 9 is out of range"),
    ];
    for (pointer, value, words) in faults {
        assert_refused("a.gltf", Square::new().with(pointer, value).to_json(), words);
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused_at_its_end() {
    assert_refused("a.gltf", &Square::new().to_json()[..200], "line 1 column 200");
    assert_refused("a.glb", &Square::new().to_glb()[..300], "the file ends after 300");
}
