//! Primitives that are compressed with Draco.

use super::fixtures::{DRACO_EDGEBREAKER, DRACO_SEQUENTIAL, DRACO_VALENCE};
use super::packed::Packed;
use crate::formats::tests::gltf::square::TRIANGLE_STRIP;
use crate::formats::tests::support::{assert_near, assert_refused, open};
use glam::{Vec3, vec2, vec4};
use serde_json::json;

/// The JSON pointer to the file's one primitive.
const PRIMITIVE: &str = "/meshes/0/primitives/0";
/// The JSON pointer to its extension.
const EXTENSION: &str = "/meshes/0/primitives/0/extensions/KHR_draco_mesh_compression";

// Where a sequential stream with no metadata has its counts. Each of the small grid's takes one byte.
const TRIANGLE_COUNT_OFFSET: usize = 11;
const VERTEX_COUNT_OFFSET: usize = 12;

/// The file of the grid that has 3×3 cells.
fn small_grid() -> Packed {
    Packed::draco_grid(&DRACO_SEQUENTIAL.bytes(), 4)
}

/// That file, with one byte of its stream replaced by some others.
fn small_grid_with(offset: usize, replacement: &[u8]) -> Vec<u8> {
    let mut stream = DRACO_SEQUENTIAL.bytes();
    stream.splice(offset..=offset, replacement.to_vec());
    Packed::draco_grid(&stream, 4).to_glb()
}

#[test]
fn every_method_gives_back_the_grid_with_its_attributes() {
    for (stream, side) in [(DRACO_SEQUENTIAL, 4), (DRACO_EDGEBREAKER, 4), (DRACO_VALENCE, 24)] {
        let opened = open("a.glb", Packed::draco_grid(&stream.bytes(), side).to_glb());
        opened.assert_no_warnings();
        let cells = (side - 1) as f32;
        assert_near(opened.area(), f64::from(cells * cells), 1e-3);

        // The encoder may have put the vertices in any order, but each must have kept its own attributes.
        let mesh = opened.mesh();
        assert_eq!(mesh.positions.len(), side * side);
        for (vertex, offset) in mesh.positions.iter().enumerate() {
            let position = mesh.origin.as_vec3() + *offset;
            let Vec3 { x, y, .. } = position.round();
            assert!(position.abs_diff_eq(Vec3::new(x, y, 0.0), 2e-3), "{position}");
            assert!(mesh.normals[vertex].abs_diff_eq(Vec3::Z, 1e-2), "{position}");
            assert!(mesh.uvs[vertex].abs_diff_eq(vec2(x / cells, 1.0 - y / cells), 1e-3), "{position}");
            assert!(mesh.colors[vertex].abs_diff_eq(vec4(x / 25.5, y / 25.5, 1.0, 1.0), 1e-5), "{position}");
        }
    }
}

#[test]
fn primitives_may_share_a_stream() {
    let extension = json!({ "KHR_draco_mesh_compression": { "bufferView": 0, "attributes": { "POSITION": 1 } } });
    let primitive = json!({ "attributes": { "POSITION": 0 }, "indices": 4, "extensions": extension });
    let file = small_grid().with("/meshes/0/primitives", json!([primitive, primitive]));
    assert_near(open("a.glb", file.to_glb()).area(), 18.0, 1e-3);
}

#[test]
fn the_stream_overrules_stale_counts_and_a_mode_of_strips() {
    let files = [
        small_grid().with("/accessors/0/count", 15),
        small_grid().with("/accessors/4/count", 60),
        small_grid().with(&format!("{PRIMITIVE}/mode"), TRIANGLE_STRIP).with("/accessors/4/count", 28),
    ];
    for file in files {
        assert_near(open("a.glb", file.to_glb()).area(), 9.0, 1e-3);
    }
}

#[test]
fn the_counts_in_the_stream_are_checked_before_it_is_expanded() {
    // This is 2²⁸ as a varint, which has seven bits in each byte, from the lowest.
    let huge = [0x80, 0x80, 0x80, 0x80, 1];
    let many_triangles = small_grid_with(TRIANGLE_COUNT_OFFSET, &huge);
    assert_refused("a.glb", many_triangles, "mesh 0, primitive 0: 268435456 triangles are more than the limit");

    let many_vertices = small_grid_with(VERTEX_COUNT_OFFSET, &huge);
    assert_refused("a.glb", many_vertices, "counts 268435456 vertices, but its accessors only 16");

    let one_triangle_more = small_grid_with(TRIANGLE_COUNT_OFFSET, &[19]);
    assert_refused("a.glb", one_triangle_more, "counts 19 triangles, but its accessors only 18");

    // These counts come after metadata, and in the other order.
    let understated = Packed::draco_grid(&DRACO_EDGEBREAKER.bytes(), 3);
    assert_refused("a.glb", understated.to_glb(), "counts 18 triangles, but its accessors only 8");

    // Here the header of 11 bytes, the variant, and two counts of two bytes each come before that of the attributes.
    let mut many_seams = DRACO_VALENCE.bytes();
    many_seams[16] = 255;
    assert_refused("a.glb", Packed::draco_grid(&many_seams, 24).to_glb(), "255 attributes with seams");
}

#[test]
fn faults_are_refused_with_their_primitive() {
    // The signature has five bytes. Then come the two of the version, the kind of geometry, and the method.
    for (offset, byte, words) in [
        (0, b'X', "mesh 0, primitive 0: its Draco stream does not start with"),
        (6, 1, "has version 2.1"),
        (7, 0, "holds no triangles"),
        (8, 5, "5 is not a method"),
    ] {
        assert_refused("a.glb", small_grid_with(offset, &[byte]), words);
    }

    for (pointer, value, words) in [
        (format!("{EXTENSION}/bufferView"), 3, "mesh 0, primitive 0: buffer view 3 is out of range"),
        (format!("{EXTENSION}/attributes/NORMAL"), 9, "no attribute 9 that could be its `NORMAL`"),
        ("/bufferViews/0/byteLength".to_owned(), 100, "mesh 0, primitive 0: its Draco stream is broken"),
    ] {
        assert_refused("a.glb", small_grid().with(&pointer, value).to_glb(), words);
    }
}
