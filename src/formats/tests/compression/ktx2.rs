//! KTX2 pictures.

use super::fixtures::{Fixture, KTX2_ETC1S, KTX2_UASTC, KTX2_UASTC_ZSTANDARD};
use super::support::{assert_picture_refused, try_picture};
use crate::formats::tests::support::open_all;
use crate::frame::Rgba;

// Where the specification puts some fields. The tests do not take them from the reader.
const WIDTH: usize = 20;
const HEIGHT: usize = 24;
const FACES: usize = 36;
const DESCRIPTOR: usize = 48;
const GLOBAL_DATA: usize = 64;
const LEVEL_LENGTH: usize = 88;
const LEVEL_EXPANDED_LENGTH: usize = 96;

/// A file in which the 32 bits at some offsets are replaced.
fn changed(fixture: Fixture, changes: &[(usize, u32)]) -> Vec<u8> {
    let mut bytes = fixture.bytes();
    for &(offset, value) in changes {
        bytes[offset..][..4].copy_from_slice(&value.to_le_bytes());
    }
    bytes
}

/// The field of a file at an offset, which is itself an offset.
fn offset_at(fixture: Fixture, field: usize) -> usize {
    u32::from_le_bytes(*fixture.bytes()[field..].first_chunk().unwrap()) as usize
}

#[test]
fn each_encoding_gives_back_the_picture() {
    let quarters = [[Rgba::rgb(255, 0, 0), Rgba::rgb(0, 255, 0)], [Rgba::rgb(0, 0, 255), Rgba::new(255, 255, 255, 0)]];

    // UASTC holds a block of one colour exactly. ETC1S has five bits for a channel, and adds one brightness to all.
    for (fixture, tolerance) in [(KTX2_ETC1S, 8), (KTX2_UASTC, 0), (KTX2_UASTC_ZSTANDARD, 0)] {
        let frame = try_picture("a.ktx2", &fixture.bytes()).unwrap().to_frame();
        assert_eq!(frame.size(), [8, 6]);
        for (index, pixel) in frame.pixels().iter().enumerate() {
            let expected = quarters[index / 8 / 4][index % 8 / 4];
            for (channel, wanted) in pixel.to_array().into_iter().zip(expected.to_array()) {
                assert!(channel.abs_diff(wanted) <= tolerance, "pixel {index} is {pixel:?}");
            }
        }
    }
}

#[test]
fn any_scene_can_use_one_as_a_texture() {
    let library = b"newmtl m\nmap_Kd a.ktx2\n";
    let model = b"mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nf 1/1 2/1 3/1\n";
    let scene = b"[[object]]\nshape = 'sphere'\nmaterial = 'm'\n[material.m]\ntexture = { file = 'a.ktx2' }\n";
    for (name, text) in [("a.obj", model.as_slice()), ("a.toml", scene)] {
        let opened = open_all(&[(name, text), ("a.mtl", library), ("a.ktx2", &KTX2_ETC1S.bytes())]);
        opened.assert_no_warnings();
        let texture = opened.flat.materials.iter().find_map(|material| material.texture.as_ref());
        assert_eq!(texture.unwrap().image.as_ref().unwrap().size(), [8, 6], "{name}");
    }
}

#[test]
fn the_header_is_held_to_the_limits() {
    assert_picture_refused("a.ktx2", &changed(KTX2_ETC1S, &[(WIDTH, 16385)]), "16385×6 is no size");
    assert_picture_refused("a.ktx2", &changed(KTX2_ETC1S, &[(HEIGHT, 0)]), "8×0 is no size");

    let large = changed(KTX2_ETC1S, &[(WIDTH, 8192), (HEIGHT, 4096)]);
    assert_picture_refused("a.ktx2", &large, "more than 64 MiB, the limit for a file of its length");
}

#[test]
fn zstandard_expands_to_the_size_of_the_picture_whatever_is_claimed() {
    let high_half = LEVEL_EXPANDED_LENGTH + 4;
    let boastful = changed(KTX2_UASTC_ZSTANDARD, &[(high_half, 1 << 20)]);
    assert_eq!(try_picture("a.ktx2", &boastful).unwrap().size(), [8, 6]);

    // The stream has four blocks of 16 bytes.
    assert_picture_refused("a.ktx2", &changed(KTX2_UASTC_ZSTANDARD, &[(WIDTH, 4)]), "holds more than the picture");
    assert_picture_refused("a.ktx2", &changed(KTX2_UASTC_ZSTANDARD, &[(WIDTH, 12)]), "holds 64 bytes, and not 96");
}

#[test]
fn faults_are_refused_with_their_cause() {
    // The code of the encoding is 12 bytes into the descriptor, and 1 stands for plain red, green and blue.
    let encoding = offset_at(KTX2_UASTC, DESCRIPTOR) + 12;
    assert_picture_refused("a.ktx2", &changed(KTX2_UASTC, &[(encoding, 1)]), "only Basis Universal's");
    assert_picture_refused("a.ktx2", &changed(KTX2_UASTC, &[(FACES, 6)]), "a cube map");
    assert_picture_refused("a.ktx2", &changed(KTX2_UASTC, &[(LEVEL_LENGTH, 999)]), "run past the end");
    assert_picture_refused("a.ktx2", &changed(KTX2_UASTC, &[(LEVEL_LENGTH, 16)]), "blocks of pixels are broken");
    assert_picture_refused("a.ktx2", &KTX2_UASTC.bytes()[..50], "byte 48: the file ends inside");
}

#[test]
fn an_offset_that_makes_the_decoder_panic_is_an_error() {
    // Adding the length of the tables' header to this offset overflows, and so passes the decoder's own check.
    let at_the_end_of_memory = changed(KTX2_ETC1S, &[(GLOBAL_DATA, u32::MAX), (GLOBAL_DATA + 4, u32::MAX)]);
    assert_picture_refused("a.ktx2", &at_the_end_of_memory, "the picture is broken");
}
