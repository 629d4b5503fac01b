//! glTF.

use super::*;
use crate::frame::Rgba;
use crate::scene::light::LightKind;
use crate::scene::material::{Filter, Wrap};
use base64::Engine;
use glam::{DQuat, DVec2, Vec2};
use serde_json::{Value, json};

/// Accessor 0 is the unit square in the order of a strip, interleaved with accessor 1, its texture coordinates.
/// Accessors 2 and 3 are the times 0 and 2 and a rotation for each; and view 2 has the indices 0, 1, 3, 2.
pub(super) fn buffer() -> Vec<u8> {
    let vertices = [[0f32, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].into_iter().flat_map(|[x, y]| [x, y, 0.0, x, y]);
    let floats = vertices.chain([0.0, 2.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
    floats.flat_map(f32::to_le_bytes).chain([0, 1, 3, 2, 0, 0, 255, 0, 0, 255, 255, 255]).collect()
}

/// A file with one square, after some changes by JSON pointer.
pub(super) fn square(changes: &[(&str, Value)]) -> Value {
    let mut root = json!({
        "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "TEXCOORD_0": 1 }, "mode": 5 }] }],
        "buffers": [{ "byteLength": 132, "uri": format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(buffer())) }],
        "bufferViews": [{ "buffer": 0, "byteLength": 80, "byteStride": 20 }, { "buffer": 0, "byteOffset": 80, "byteLength": 40 }, { "buffer": 0, "byteOffset": 120, "byteLength": 12 }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3" },
            { "bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 4, "type": "VEC2" },
            { "bufferView": 1, "componentType": 5126, "count": 2, "type": "SCALAR" },
            { "bufferView": 1, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC4" },
            { "bufferView": 2, "componentType": 5121, "count": 4, "type": "SCALAR" },
            { "bufferView": 2, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC3" },
        ],
    });
    for (pointer, value) in changes {
        let (parent, name) = pointer.rsplit_once('/').unwrap();
        root.pointer_mut(parent).unwrap()[name] = value.clone();
    }
    root
}

pub(super) fn glb(mut root: Value) -> Vec<u8> {
    root["buffers"][0] = json!({ "byteLength": 132 });
    let text = format!("{:1$}", root.to_string(), root.to_string().len().next_multiple_of(4));
    let chunks =
        [&(text.len() as u32).to_le_bytes(), &b"JSON"[..], text.as_bytes(), &132u32.to_le_bytes(), b"BIN\0", &buffer()]
            .concat();
    [&b"glTF\x02\0\0\0"[..], &(chunks.len() as u32 + 12).to_le_bytes(), &chunks].concat()
}

fn read(changes: &[(&str, Value)]) -> Opened {
    open("a.gltf", square(changes).to_string())
}

#[test]
fn all_seven_primitive_modes() {
    let counts = |mode: u32| {
        let opened = read(&[
            ("/meshes/0/primitives/0/mode", mode.into()),
            ("/meshes/0/primitives/0/indices", if mode == 5 { Value::Null } else { 4.into() }),
        ]);
        assert!(
            opened.mesh().faces.corners.iter().all(|&vertex| opened.mesh().normals[vertex as usize] == Vec3::Z),
            "mode {mode}"
        );
        (opened.mesh().points.len(), opened.mesh().lines.len(), opened.area())
    };
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6].map(counts),
        [(4, 0, 0.0), (0, 2, 0.0), (0, 4, 0.0), (0, 3, 0.0), (0, 0, 0.5), (0, 0, 1.0), (0, 0, 1.0)]
    );
}

#[test]
fn buffers_in_a_glb_or_in_a_file_with_an_encoded_name() {
    assert_eq!(open("a.glb", glb(square(&[]))).area(), 1.0);
    let text = square(&[("/buffers/0/uri", "my%20d%C3%A4ta.bin".into())]).to_string();
    assert_eq!(open_all(&[("a.gltf", text.as_bytes()), ("my däta.bin", &buffer())]).unwrap().area(), 1.0);
    assert_refused("a.gltf", text, "buffer 0");
}

#[test]
fn sparse_quantised_and_coloured_vertices() {
    // Vertex 0 is given the first three floats of view 1.
    let sparse =
        json!({ "count": 1, "indices": { "bufferView": 2, "componentType": 5121 }, "values": { "bufferView": 1 } });
    assert_eq!(read(&[("/accessors/0/sparse", sparse)]).mesh().positions[0], Vec3::new(0.0, 2.0, 0.0));
    let quantised = read(&[
        ("/extensionsRequired", json!(["KHR_mesh_quantization"])),
        ("/meshes/0/primitives/0/attributes", json!({ "POSITION": 5, "COLOR_0": 0 })),
    ]);
    assert_eq!((quantised.stage.bounds.max, quantised.mesh().colors[1]), (DVec3::ONE, Vec3::X.extend(1.0)));
}

#[test]
fn the_node_tree_composes_and_a_mirrored_node_keeps_its_outside() {
    let nodes = json!([{ "children": [1], "translation": [10, 0, 0], "rotation": [0, 0, 1, 0] }, { "mesh": 0, "matrix": [-2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }]);
    let mut opened = read(&[("/nodes", nodes)]);
    assert_eq!(
        (opened.area(), opened.stage.bounds.min, opened.stage.bounds.max),
        (6.0, dvec3(10.0, -3.0, 0.0), dvec3(12.0, 0.0, 0.0))
    );
    for (key, value) in [("cull", "back"), ("transparent", "true"), ("camera.view", "front")] {
        opened.scene.set(key, value).unwrap();
    }
    assert_eq!(opened.scene.render(9, 9).unwrap().row(4)[4].a(), 255);
}

#[test]
fn materials_samplers_and_texture_transforms() {
    let with = |material: Value| {
        let image = format!("data:image/png;base64,{}", base64::prelude::BASE64_STANDARD.encode(png(Rgba::RED)));
        let tables = [
            ("/images", json!([{ "uri": image }])),
            ("/textures", json!([{ "source": 0, "sampler": 0 }])),
            ("/samplers", json!([{ "magFilter": 9728, "wrapS": 33071, "wrapT": 33648 }])),
        ];
        read(
            &[&tables[..], &[("/materials", json!([material])), ("/meshes/0/primitives/0/material", 0.into())]]
                .concat(),
        )
        .stage
        .materials
        .remove(0)
    };
    let transform = json!({ "KHR_texture_transform": { "offset": [0.1, 0.2], "rotation": std::f64::consts::FRAC_PI_2, "scale": [2, 3] } });
    let texture =
        with(json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "extensions": transform } } }))
            .texture
            .unwrap();
    assert_eq!((texture.filter, texture.wrap, texture.wrap_v), (Filter::Nearest, Wrap::Clamp, Some(Wrap::Mirror)));
    // The extension takes (0.5, 0.25) to (0.1 + 3 · 0.25, 0.2 − 2 · 0.5). Our v is 1 less glTF's.
    let ours = DQuat::from_rotation_z(texture.rotate.to_radians()) * (dvec3(0.5, 0.75, 0.0) * texture.scale.or_z(1.0))
        + texture.offset.or_z(0.0);
    assert!(ours.truncate().abs_diff_eq(DVec2::new(0.85, 1.8), 1e-12));
    assert_eq!(read(&[]).mesh().uvs[0], Vec2::Y);

    let alpha =
        |mode: &str| with(json!({ "alphaMode": mode, "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0.5] } }));
    assert_eq!(
        ["OPAQUE", "BLEND", "MASK"].map(alpha).map(|m| (m.opacity, m.alpha_cutoff)),
        [(1.0, Some(0.0)), (0.5, None), (1.0, Some(1.0))]
    );
    assert!(with(json!({ "extensions": { "KHR_materials_unlit": {} } })).unlit);
    let [smooth, rough] =
        [0.2, 0.9].map(|roughness| with(json!({ "pbrMetallicRoughness": { "roughnessFactor": roughness } })));
    assert!(smooth.shininess > 10.0 * rough.shininess && smooth.reflect > rough.reflect);
}

#[test]
fn cameras_lights_and_animation() {
    let opened = read(&[
        ("/scenes/0/nodes", json!([0, 1])),
        (
            "/nodes",
            json!([{ "mesh": 0, "scale": [2, 2, 2] }, { "camera": 0, "translation": [0, 0, 5], "extensions": { "KHR_lights_punctual": { "light": 0 } } }]),
        ),
        (
            "/cameras",
            json!([{ "type": "perspective", "perspective": { "yfov": std::f64::consts::FRAC_PI_6, "znear": 0.1 } }]),
        ),
        (
            "/extensions",
            json!({ "KHR_lights_punctual": { "lights": [{ "type": "spot", "intensity": 5000, "spot": { "outerConeAngle": std::f64::consts::FRAC_PI_6 } }] } }),
        ),
        (
            "/animations",
            json!([{ "channels": [{ "sampler": 0, "target": { "node": 0, "path": "rotation" } }], "samplers": [{ "input": 2, "output": 3 }] }]),
        ),
        ("/skins", json!([{ "joints": [0] }])),
    ]);
    let (camera, light) = (&opened.stage.camera, &opened.stage.lights[0]);
    assert!(camera.eye == Some(DVec3::Z * 5.0) && (camera.fov - 30.0).abs() < 1e-9);
    assert!(
        light.kind == LightKind::Spot
            && light.position == DVec3::Z * 5.0
            && (light.cutoff - 30.0).abs() < 1e-9
            && (24.0..28.0).contains(&light.intensity)
    );
    // Half way through half a turn, and still at its own scale.
    assert!(opened.scene.duration() == 2.0 && opened.warns("rest pose"));
    assert!(opened.scene.stage(1.0).unwrap().bounds.center().abs_diff_eq(dvec3(-1.0, 1.0, 0.0), 1e-6));
}

#[test]
fn faults_are_refused_with_their_place() {
    let doubling: Vec<Value> =
        (0..60).map(|i| if i < 59 { json!({ "children": [i + 1, i + 1] }) } else { json!({ "mesh": 0 }) }).collect();
    let chain: Vec<Value> = (0..300).map(|i| json!({ "children": [(i + 1) % 300] })).collect();
    let faults = [
        ("/extensionsRequired", json!(["KHR_draco_mesh_compression"]), "`KHR_draco_mesh_compression`"),
        ("/accessors/0/count", json!(5), "accessor 0: it counts 5 elements"),
        ("/accessors/0/count", json!(1u64 << 40), "more than the limit"),
        ("/bufferViews/0/byteOffset", json!(u64::MAX), "buffer view 0 runs past"),
        ("/meshes/0/primitives/0/indices", json!(9), "accessor 9 is out of range"),
        ("/nodes/0/children", json!([0]), "cycle"),
        ("/nodes", doubling.into(), "more than 10000000 instances"),
        ("/nodes", chain.into(), "nested more than 256"),
        ("/buffers/0/uri", json!("http://example.invalid/a.bin"), "not a local file"),
        ("/asset/version", json!("1.0"), "only 2"),
    ];
    for (pointer, value, words) in faults {
        assert_refused("a.gltf", square(&[(pointer, value)]).to_string(), words);
    }
    assert_refused("a.gltf", &square(&[]).to_string()[..200], "line 1 column 200");
    assert_refused("a.glb", &glb(square(&[]))[..300], "the file ends after 300");
}
