//! What a build without the optional decoders says of the files that need them.

use super::fixtures::{DRACO_SEQUENTIAL, EXR_ZIP, KTX2_ETC1S};
use super::packed::Packed;
use super::support::assert_picture_refused;
use crate::formats::tests::gltf::square::Square;
use crate::formats::tests::support::{assert_near, assert_refused};
use serde_json::json;

#[test]
fn the_error_names_the_feature() {
    assert_picture_refused("a.exr", &EXR_ZIP.bytes(), "the cargo feature `exr`");
    assert_picture_refused("a.ktx2", &KTX2_ETC1S.bytes(), "the cargo feature `ktx2`");
    assert_refused("a.glb", Packed::draco_grid(&DRACO_SEQUENTIAL.bytes(), 4).to_glb(), "the cargo feature `draco`");

    let requires_ktx2 = Square::new().with("/extensionsRequired", json!(["KHR_texture_basisu"]));
    assert_refused("a.gltf", requires_ktx2.to_json(), "the cargo feature `ktx2`");
}

#[test]
fn a_plain_copy_of_a_compressed_primitive_serves() {
    let extensions = json!({ "KHR_draco_mesh_compression": { "bufferView": 0, "attributes": { "POSITION": 0 } } });
    let opened = Square::new().with("/meshes/0/primitives/0/extensions", extensions).open();
    assert_near(opened.area(), 1.0, 1e-9);
}
