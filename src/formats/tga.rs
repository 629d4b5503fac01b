//! Truevision's TGA, as in the *TGA File Format Specification*, version 2.0, 1991.
//!
//! The crate `image` decodes it. But a header gives both the bits of a pixel and how many of those are alpha, and many
//! programs fill in the second number wrongly. This file puts that right.

use image::DynamicImage;

/// The place in the header of the byte that says what kind of picture it is.
const IMAGE_TYPE: usize = 2;
/// The kinds in which each pixel has its own red, green and blue: plain, and run-length encoded.
const TRUE_COLOR_TYPES: [u8; 2] = [2, 10];
/// The place of the byte that gives the bits of a pixel.
const PIXEL_DEPTH: usize = 16;
/// The place of the byte whose lowest four bits count the bits of alpha.
const DESCRIPTOR: usize = 17;
const ALPHA_BITS_MASK: u8 = 0x0f;

/// A copy of a file in which the bits of alpha follow from the size of a pixel: eight of 32, and none of 24.
pub(super) fn with_usual_header(bytes: &[u8]) -> Vec<u8> {
    let mut mended = bytes.to_vec();
    if mended.len() > DESCRIPTOR && TRUE_COLOR_TYPES.contains(&mended[IMAGE_TYPE]) {
        let alpha_bits = match mended[PIXEL_DEPTH] {
            32 => 8,
            24 => 0,
            _ => return mended,
        };
        mended[DESCRIPTOR] = (mended[DESCRIPTOR] & !ALPHA_BITS_MASK) | alpha_bits;
    }
    mended
}

/// Drops an alpha channel that is 0 everywhere. Such a fourth byte is only padding, whatever the header says.
pub(super) fn without_padding(picture: DynamicImage) -> DynamicImage {
    let is_padding = picture.as_rgba8().is_some_and(|rgba| rgba.pixels().all(|&image::Rgba([.., alpha])| alpha == 0));
    if is_padding { picture.into_rgb8().into() } else { picture }
}
