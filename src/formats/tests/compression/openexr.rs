//! OpenEXR pictures.

use super::fixtures::{EXR_DWA, EXR_ZIP};
use super::packed::encoded;
use super::support::{assert_picture_refused, light_of};
use glam::{Vec3, vec3};
use image::{ImageFormat, Rgb32FImage, Rgba32FImage};

/// Where the value of one of a header's attributes starts. `label` is its name and its type, each ended by a zero.
fn value_offset(file: &[u8], label: &[u8]) -> usize {
    let start = memchr::memmem::find(file, label).unwrap();
    start + label.len() + size_of::<u32>()
}

/// The lossless fixture, with another size for one of its windows. A window is its first corner and then its last.
fn with_window(name: &str, width: i32, height: i32) -> Vec<u8> {
    let mut file = EXR_ZIP.bytes();
    let start = value_offset(&file, format!("{name}\0box2i\0").as_bytes());
    let corners = [0, 0, width - 1, height - 1].map(i32::to_le_bytes).concat();
    file[start..][..corners.len()].copy_from_slice(&corners);
    file
}

#[test]
fn halves_with_alpha_keep_their_range() {
    let quarters = [[vec3(100.0, 0.0, 0.0), vec3(0.0, 0.5, 0.0)], [vec3(0.0, 0.0, 0.25), Vec3::splat(0.5)]];
    for (fixture, relative_error) in [(EXR_ZIP, 0.0), (EXR_DWA, 0.01)] {
        let light = light_of("a.exr", &fixture.bytes());
        assert_eq!(light.len(), 16 * 16);
        for (index, pixel) in light.into_iter().enumerate() {
            let expected = quarters[index / 16 / 8][index % 16 / 8];
            assert!(pixel.distance(expected) <= relative_error * expected.length(), "pixel {index} is {pixel}");
        }
    }
}

#[test]
fn floats_are_read_exactly_with_or_without_alpha() {
    let opaque = Rgb32FImage::from_raw(1, 1, vec![1e6, 0.1, 1e-9]).unwrap();
    let with_alpha = Rgba32FImage::from_raw(1, 1, vec![1e6, 0.1, 1e-9, 0.5]).unwrap();
    assert_eq!(light_of("a.exr", &encoded(opaque, ImageFormat::OpenExr)), [vec3(1e6, 0.1, 1e-9)]);
    assert_eq!(light_of("a.exr", &encoded(with_alpha, ImageFormat::OpenExr)), [vec3(1e6, 0.1, 1e-9)]);
}

#[test]
fn no_light_is_negative_or_not_finite() {
    let channels = vec![f32::NAN, -1.0, f32::NEG_INFINITY, f32::INFINITY, f32::MAX, 2.0];
    let file = encoded(Rgb32FImage::from_raw(2, 1, channels).unwrap(), ImageFormat::OpenExr);
    assert_eq!(light_of("a.exr", &file), [Vec3::ZERO, vec3(65504.0, 1e10, 2.0)]);
}

#[test]
fn both_windows_are_held_to_the_limits() {
    for window in ["dataWindow", "displayWindow"] {
        assert_picture_refused("a.exr", &with_window(window, 100_000, 16), "100000×16 is no size");
        assert_picture_refused("a.exr", &with_window(window, 4096, 4096), "the limit for a file of its length");
    }
}

#[test]
fn a_dwa_chunk_cannot_claim_more_than_its_pixels() {
    // The header's last attribute is followed by a zero and the offset of the one chunk. That has its row and its
    // length in 8 bytes, and then numbers of 8 bytes each, of which the second is the size of a part.
    let mut file = EXR_DWA.bytes();
    let table = value_offset(&file, b"type\0string\0") + b"scanlineimage\0".len();
    let chunk = u64::from_le_bytes(*file[table..].first_chunk().unwrap()) as usize;
    file[chunk + 16..][..8].copy_from_slice(&(1u64 << 40).to_le_bytes());
    assert_picture_refused("a.exr", &file, "chunk 0: it claims a part of size 1099511627776");
}
