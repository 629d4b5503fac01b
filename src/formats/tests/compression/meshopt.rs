//! Buffer views that are compressed with meshopt.

use super::packed::{COLOR, CORNERS, MESHOPT_EXTENSIONS, NORMAL, Packed};
use crate::formats::tests::support::{assert_near, assert_refused, open};
use glam::{DVec3, Vec3, Vec4, dvec3};
use serde_json::json;

/// The file in the newer extension.
fn rectangle() -> Packed {
    Packed::meshopt_rectangle("KHR_meshopt_compression")
}

/// The JSON pointer to a field of the stream of a view of that file.
fn stream_field(view: usize, field: &str) -> String {
    format!("/bufferViews/{view}/extensions/KHR_meshopt_compression/{field}")
}

#[test]
fn every_mode_and_filter_gives_back_what_was_compressed() {
    for extension in MESHOPT_EXTENSIONS {
        let opened = open("a.glb", Packed::meshopt_rectangle(extension).to_glb());
        opened.assert_no_warnings();
        assert_near(opened.area(), 15.0, 1e-6);
        assert_eq!(opened.flat.bounds.min, DVec3::ZERO);
        assert_eq!(opened.flat.bounds.max, Vec3::from(CORNERS[3]).as_dvec3());

        let mesh = opened.mesh();
        assert!(mesh.normals[0].abs_diff_eq(Vec3::from(NORMAL), 1e-3), "{}", mesh.normals[0]);
        assert!(mesh.colors[0].abs_diff_eq(Vec4::from(COLOR), 0.01), "{}", mesh.colors[0]);

        // Half way through a quarter turn, the corner (6, 0) is furthest to the right, and (6, 2.5) is highest.
        let turned = opened.scene.flatten(0.5).unwrap().bounds.max;
        assert!(turned.abs_diff_eq(dvec3(6.0, 8.5, 0.0) / 2f64.sqrt(), 1e-2), "{turned}");
    }
}

#[test]
fn a_fallback_buffer_is_not_fetched_whether_or_not_it_is_marked() {
    let unmarked = rectangle().with("/buffers/1/extensions", json!({}));
    assert_near(open("a.glb", unmarked.to_glb()).area(), 15.0, 1e-6);

    let missing = rectangle().with("/buffers/1/uri", "missing.bin");
    assert_near(open("a.glb", missing.to_glb()).area(), 15.0, 1e-6);
}

#[test]
fn faults_are_refused_with_their_view() {
    let faults = [
        (0, "count", json!(5), "buffer view 0: it should have 48 bytes, but its meshopt stream counts 5 elements"),
        (0, "count", json!(u64::MAX), "buffer view 0: it should have 48 bytes"),
        (0, "mode", json!("FANS"), "buffer view 0: `FANS` is not a mode"),
        (1, "filter", json!("BLUR"), "buffer view 1: `BLUR` is not a filter"),
        (0, "filter", json!("QUATERNION"), "do not allow a stride of 12"),
        (5, "filter", json!("COLOR"), "buffer view 5: a meshopt stream of indices can have no filter"),
        (2, "byteOffset", json!(u64::MAX), "buffer view 2: its meshopt stream runs past the end of buffer 0"),
        (2, "buffer", json!(9), "buffer view 2: buffer 9 is out of range"),
        (3, "byteLength", json!(7), "buffer view 3: its meshopt stream is broken"),
        (6, "byteOffset", json!(0), "buffer view 6: its meshopt stream is broken"),
    ];
    for (view, field, value, words) in faults {
        assert_refused("a.glb", rectangle().with(&stream_field(view, field), value).to_glb(), words);
    }
}

#[test]
fn the_first_of_several_broken_streams_is_the_one_reported() {
    let mut file = rectangle();
    for view in 1..7 {
        file = file.with(&stream_field(view, "byteLength"), 1);
    }
    assert_refused("a.glb", file.to_glb(), "buffer view 1: its meshopt stream is broken");
}

#[test]
fn views_are_held_to_the_limit_together() {
    // Each of these two views has 3 GiB, in elements of 8 bytes.
    let mut file = rectangle();
    for view in [1, 3] {
        file = file.with(&stream_field(view, "count"), 3u64 << 27);
        file = file.with(&format!("/bufferViews/{view}/byteLength"), 3u64 << 30);
    }
    assert_refused("a.glb", file.to_glb(), "buffer view 3: the compressed views would expand to");
}
