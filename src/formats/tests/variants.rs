//! The less usual forms of TIFF, TGA, HDR and JPEG. Each file is put together here, by its specification.

use super::support::{RED, open};
use crate::frame::{Frame, Rgba};
use std::fs;

/// The picture in some bytes that have a name.
#[track_caller]
fn picture(name: &str, bytes: &[u8]) -> Frame {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    Frame::open(folder.path().join(name)).unwrap()
}

/// A TIFF file of one row of two pixels, which have these bytes. Each of the `tags` is a number with its values.
fn tiff(tags: &[(u16, &[u16])], pixels: &[u8]) -> Vec<u8> {
    const SHORT: u16 = 3;
    let pixel_length = [pixels.len() as u16];
    let mut all: Vec<(u16, &[u16])> = vec![(256, &[2]), (257, &[1]), (273, &[8]), (278, &[1]), (279, &pixel_length)];
    all.extend(tags);
    all.sort();

    // The pixels come first, then the values that do not fit their entries, and then the directory.
    let mut bytes = [b"II*\0\0\0\0\0", pixels].concat();
    let mut directory = (all.len() as u16).to_le_bytes().to_vec();
    for (tag, values) in all {
        let mut field: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        if field.len() > 4 {
            let offset = bytes.len() as u32;
            bytes.append(&mut field);
            field.extend(offset.to_le_bytes());
        }
        field.resize(4, 0);
        directory.extend([tag, SHORT, values.len() as u16, 0].map(u16::to_le_bytes).concat());
        directory.extend(field);
    }
    let offset = bytes.len() as u32;
    bytes[4..8].copy_from_slice(&offset.to_le_bytes());
    [bytes, directory, vec![0; 4]].concat()
}

#[test]
fn a_tiff_may_have_a_palette_or_padding_or_grey_with_alpha() {
    const BITS: u16 = 258;
    const KIND: u16 = 262;
    const SAMPLES: u16 = 277;
    const PREDICTOR: u16 = 317;
    const PALETTE: u16 = 320;
    const EXTRA: u16 = 338;

    // The palette has all its reds, then its greens, and then its blues.
    let indexed = tiff(&[(BITS, &[1]), (KIND, &[3]), (PALETTE, &[65535, 0, 0, 0, 0, 65535])], &[0b0100_0000, 0]);
    assert_eq!(picture("a.tif", &indexed).pixels(), [Rgba::RED, Rgba::BLUE]);

    // Under the predictor, the second pixel is stored as its difference from the first.
    let tags: [(u16, &[u16]); 5] = [(BITS, &[8; 4]), (KIND, &[2]), (SAMPLES, &[4]), (EXTRA, &[0]), (PREDICTOR, &[2])];
    assert_eq!(picture("a.tif", &tiff(&tags, &[255, 0, 0, 0, 1, 0, 255, 0])).pixels(), [Rgba::RED, Rgba::BLUE]);

    let grey = |extra| tiff(&[(BITS, &[8, 8]), (KIND, &[1]), (SAMPLES, &[2]), (EXTRA, &[extra])], &[51, 51, 255, 255]);
    let [premultiplied, straight] = [1, 2].map(|extra| picture("a.tif", &grey(extra)).pixels()[0]);
    assert_eq!(straight, Rgba::new(51, 51, 51, 51));
    assert_eq!(premultiplied, Rgba::new(255, 255, 255, 51));
}

#[test]
fn the_fourth_byte_of_a_tga_is_alpha_unless_it_is_all_zero() {
    for alpha_bits in [0, 8] {
        let header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 32, alpha_bits];
        let with_alpha = |alpha| picture("a.tga", &[&header[..], &[0, 0, 255, alpha]].concat()).pixels()[0];
        assert_eq!(with_alpha(0), Rgba::RED);
        assert_eq!(with_alpha(100), Rgba::RED.with_alpha(100));
    }
}

#[test]
fn an_hdr_may_have_another_signature_and_run_the_other_way() {
    // These are red and blue, each with a light of 1.
    let pixels = [128, 0, 0, 129, 0, 0, 128, 129];
    let with = |header: &str| picture("a.hdr", &[header.as_bytes(), &pixels].concat()).pixels().to_vec();
    assert_eq!(with("#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n"), [Rgba::RED, Rgba::BLUE]);
    assert_eq!(with("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 -X 2\n"), [Rgba::BLUE, Rgba::RED]);
    assert_eq!(with("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n+Y 2 +X 1\n"), [Rgba::BLUE, Rgba::RED]);
}

#[test]
fn a_photograph_is_turned_as_its_camera_says() {
    let folder = tempfile::tempdir().unwrap();
    Frame::new(16, 8).save(folder.path().join("a.jpg")).unwrap();
    let plain = fs::read(folder.path().join("a.jpg")).unwrap();

    // This segment holds a TIFF directory whose one tag, 274, asks for a quarter turn.
    let exif = b"\xff\xe1\0\x22Exif\0\0II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    let (signature, rest) = plain.split_at(2);
    assert_eq!(picture("a.jpg", &[signature, exif, rest].concat()).size(), [8, 16]);
}

#[test]
fn meshlab_writes_red_in_the_low_bits_of_a_facet() {
    let mut stl = b"COLOR=\x7f\x7f\x7f MATERIAL=".to_vec();
    stl.resize(80, b' ');
    stl.extend(1_u32.to_le_bytes());
    stl.extend([0.0_f32, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0].map(f32::to_le_bytes).concat());
    stl.extend(0x801f_u16.to_le_bytes());
    assert_eq!(open("a.stl", stl).mesh().colors, [RED; 3]);
}
