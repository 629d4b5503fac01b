//! Radiance HDR pictures. A pixel is three bytes that share an exponent: each stands for byte / 256 · 2^(e − 128).

use super::support::{assert_picture_refused, light_of};
use glam::{Vec3, vec3};

/// A file with one row of pixels, which declares this width.
fn radiance(width: usize, pixels: &[[u8; 4]]) -> Vec<u8> {
    let header = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X {width}\n");
    [header.as_bytes(), pixels.as_flattened()].concat()
}

#[test]
fn light_keeps_its_range_but_its_sums_stay_finite() {
    let light = light_of("a.hdr", &radiance(2, &[[128, 64, 0, 138], [255; 4]]));
    assert_eq!(light, [vec3(512.0, 256.0, 0.0), Vec3::splat(1e10)]);
}

#[test]
fn the_header_is_held_to_the_limits() {
    assert_picture_refused("a.hdr", &radiance(20_000, &[[0; 4]]), "20000×1 is no size");
}
