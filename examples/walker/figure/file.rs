//! The figure as a glTF file. Its first nodes are the joints, and then come one for the body and one for the eyes.

use super::body::{Body, EYE_HEIGHT};
use super::buffer::{ALIGNMENT, Buffer};
use super::gait::{DURATION, GAITS, Gait};
use super::joints::Joint;
use super::surface::{Binding, Mesh};
use rasterlab::glam::{Mat4, Vec3};
use serde_json::{Value, json};

/// How many keyframes each stride of a clip has.
const KEYS_PER_STRIDE: u32 = 16;
/// The times at which the eyes are open, start to close, are closed, and are open again.
const BLINK_TIMES: [[f32; 1]; 4] = [[0.0], [1.5], [1.6], [1.74]];
/// The weight of the morph target at those times.
const BLINK_WEIGHTS: [[f32; 1]; 4] = [[0.0], [0.0], [1.0], [0.0]];
/// The part of their height that the eyes lose in a blink.
const BLINK_DEPTH: f32 = 0.88;

/// A material of the file. They are listed in this order.
#[derive(Clone, Copy)]
enum Paint {
    Suit,
    Shell,
    Trim,
    Metal,
    Visor,
    Light,
    NightSuit,
    NightShell,
    NightTrim,
}

/// The bytes of a GLB file of the figure. At a `detail` of 1 it has about 5,000 triangles, and that number grows as the
/// square.
pub fn to_glb(detail: f32) -> Vec<u8> {
    let mut buffer = Buffer::default();
    let joints = Joint::all();
    let body_node = joints.len();
    let eyes_node = body_node + 1;

    // A joint is not turned at rest, so its inverse bind matrix only takes its place to the origin.
    let mut nodes: Vec<Value> = joints.iter().map(|&joint| joint_node(joint)).collect();
    nodes.push(json!({ "name": "body", "mesh": 0, "skin": 0 }));
    nodes.push(json!({ "name": "eyes", "mesh": 1, "skin": 0 }));
    let inverses: Vec<_> = joints.iter().map(|joint| Mat4::from_translation(-joint.place()).to_cols_array()).collect();
    let skin =
        json!({ "joints": Vec::from_iter(0..joints.len()), "inverseBindMatrices": buffer.add(&inverses, json!({})) });

    let meshes = meshes(&Body::new(detail), &mut buffer);
    let animations = GAITS.map(|gait| animation(&gait, eyes_node, &mut buffer));
    let document = json!({
        "asset": { "version": "2.0", "generator": "rasterlab's example `walker`" },
        "extensionsUsed": ["KHR_materials_variants", "KHR_mesh_quantization"],
        "extensionsRequired": ["KHR_mesh_quantization"],
        "extensions": { "KHR_materials_variants": { "variants": [{ "name": "Day" }, { "name": "Night" }] } },
        "scene": 0,
        "scenes": [{ "name": "Astronaut", "nodes": [Joint::Pelvis.number(), body_node, eyes_node] }],
        "nodes": nodes,
        "skins": [skin],
        "meshes": meshes,
        "materials": materials(),
        "animations": animations,
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    pack(&document, buffer.bytes)
}

/// The node of a joint, which is placed within its parent.
fn joint_node(joint: Joint) -> Value {
    let offset = joint.place() - joint.parent().map_or(Vec3::ZERO, Joint::place);
    let mut node = json!({ "name": joint.name(), "translation": offset.to_array() });
    let children: Vec<usize> =
        Joint::all().into_iter().filter(|child| child.parent() == Some(joint)).map(Joint::number).collect();
    if !children.is_empty() {
        node["children"] = children.into();
    }
    node
}

/// The materials, in the order of [`Paint`].
fn materials() -> Vec<Value> {
    let material = |name: &str, [red, green, blue]: [f64; 3], metallic: f64, roughness: f64| {
        let parameters = json!({
            "baseColorFactor": [red, green, blue, 1.0],
            "metallicFactor": metallic,
            "roughnessFactor": roughness,
        });
        json!({ "name": name, "pbrMetallicRoughness": parameters })
    };
    let mut light = material("light", [0.0, 0.02, 0.03], 0.0, 0.4);
    light["emissiveFactor"] = json!([0.25, 0.85, 1.0]);
    vec![
        material("suit", [0.78, 0.77, 0.74], 0.0, 0.75),
        material("shell", [0.85, 0.85, 0.85], 0.0, 0.25),
        material("trim", [0.9, 0.2, 0.025], 0.0, 0.42),
        material("metal", [0.42, 0.45, 0.5], 1.0, 0.38),
        material("visor", [0.006, 0.009, 0.022], 0.0, 0.14),
        light,
        material("night suit", [0.025, 0.045, 0.14], 0.0, 0.65),
        material("night shell", [0.04, 0.07, 0.2], 0.0, 0.22),
        material("night trim", [1.0, 0.68, 0.22], 1.0, 0.35),
    ]
}

/// The mesh of the body, and that of the eyes with their morph target.
fn meshes(body: &Body, buffer: &mut Buffer) -> Value {
    let of_body = [
        with_variants(primitive(&body.suit, Paint::Suit, buffer), Paint::NightSuit),
        with_variants(primitive(&body.shell, Paint::Shell, buffer), Paint::NightShell),
        with_variants(primitive(&body.trim, Paint::Trim, buffer), Paint::NightTrim),
        primitive(&body.metal, Paint::Metal, buffer),
        primitive(&body.visor, Paint::Visor, buffer),
        primitive(&body.lamps, Paint::Light, buffer),
    ];

    // A blink squashes the eyes towards their middle.
    let heights = body.eyes.vertices.iter().map(|vertex| vertex.position.y);
    let blink: Vec<[f32; 3]> = heights.map(|height| [0.0, BLINK_DEPTH * (EYE_HEIGHT - height), 0.0]).collect();
    let mut eyes = primitive(&body.eyes, Paint::Light, buffer);
    eyes["targets"] = json!([{ "POSITION": buffer.add_bounded(&blink) }]);
    json!([{ "primitives": of_body }, { "primitives": [eyes] }])
}

/// The primitive of one mesh with its material.
fn primitive(mesh: &Mesh, paint: Paint, buffer: &mut Buffer) -> Value {
    let mut positions = Vec::new();
    let mut normals = Vec::new();
    let mut joints = Vec::new();
    let mut weights = Vec::new();
    for vertex in &mesh.vertices {
        positions.push(vertex.position.to_array());
        normals.push(vertex.normal.to_array());

        // The weights are bytes that add up to 255. Where one is 0, glTF wants the joint 0.
        let Binding { joints: [first, second], blend } = vertex.binding;
        let second_weight = (blend * f32::from(u8::MAX)).round() as u8;
        let first_weight = u8::MAX - second_weight;
        let number = |joint: Joint, weight: u8| if weight == 0 { 0 } else { joint.number() as u8 };
        joints.push([number(first, first_weight), number(second, second_weight), 0, 0]);
        weights.push([first_weight, second_weight, 0, 0]);
    }

    let attributes = json!({
        "POSITION": buffer.add_bounded(&positions),
        "NORMAL": buffer.add_unit(&normals),
        "JOINTS_0": buffer.add(&joints, json!({})),
        "WEIGHTS_0": buffer.add(&weights, json!({ "normalized": true })),
    });

    // Indices take two bytes each if that is enough.
    let indices = if mesh.vertices.len() < usize::from(u16::MAX) {
        buffer.add(&Vec::from_iter(mesh.indices.iter().map(|&index| [index as u16])), json!({}))
    } else {
        buffer.add(&Vec::from_iter(mesh.indices.iter().map(|&index| [index])), json!({}))
    };
    json!({ "attributes": attributes, "indices": indices, "material": paint as usize })
}

/// A primitive that keeps its own material in the first variant, and has another in the second.
fn with_variants(mut primitive: Value, at_night: Paint) -> Value {
    let by_day = json!({ "material": primitive["material"], "variants": [0] });
    let by_night = json!({ "material": at_night as usize, "variants": [1] });
    primitive["extensions"] = json!({ "KHR_materials_variants": { "mappings": [by_day, by_night] } });
    primitive
}

/// The clip of a gait, in which the node with the index `eyes_node` blinks once.
fn animation(gait: &Gait, eyes_node: usize, buffer: &mut Buffer) -> Value {
    // Each channel has the sampler of its own number.
    let mut channels = Vec::new();
    let mut samplers = Vec::new();
    let mut drive = |node: usize, path: &str, input: usize, output: usize| {
        channels.push(json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }));
        samplers.push(json!({ "input": input, "output": output }));
    };

    // The last key is the same as the first, so the clip can repeat.
    let last_key = gait.strides * KEYS_PER_STRIDE;
    let times: Vec<[f32; 1]> = (0..=last_key).map(|key| [key as f32 / last_key as f32 * DURATION]).collect();
    let phases: Vec<f32> = (0..=last_key).map(|key| (key % KEYS_PER_STRIDE) as f32 / KEYS_PER_STRIDE as f32).collect();
    let input = buffer.add_bounded(&times);

    let places: Vec<[f32; 3]> = phases.iter().map(|&phase| gait.pelvis(phase).to_array()).collect();
    drive(Joint::Pelvis.number(), "translation", input, buffer.add(&places, json!({})));
    for joint in Joint::all() {
        let rotations: Vec<[f32; 4]> = phases.iter().map(|&phase| gait.rotation(joint, phase).to_array()).collect();
        drive(joint.number(), "rotation", input, buffer.add_unit(&rotations));
    }
    drive(eyes_node, "weights", buffer.add_bounded(&BLINK_TIMES), buffer.add(&BLINK_WEIGHTS, json!({})));
    json!({ "name": gait.name, "channels": channels, "samplers": samplers })
}

/// A GLB file: a header, and then the JSON and the buffer, each as a chunk with its length and its type.
fn pack(document: &Value, buffer: Vec<u8>) -> Vec<u8> {
    const VERSION: u32 = 2;
    const HEADER_LENGTH: usize = 12;
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(ALIGNMENT), b' ');

    let mut chunks = Vec::new();
    for (chunk_type, data) in [(b"JSON", text), (b"BIN\0", buffer)] {
        chunks.extend((data.len() as u32).to_le_bytes());
        chunks.extend(chunk_type);
        chunks.extend(data);
    }

    let mut file = b"glTF".to_vec();
    file.extend(VERSION.to_le_bytes());
    file.extend(((HEADER_LENGTH + chunks.len()) as u32).to_le_bytes());
    file.extend(chunks);
    file
}
