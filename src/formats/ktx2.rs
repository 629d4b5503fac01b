//! KTX2 pictures, as in the Khronos Group's *KTX File Format Specification*, version 2.
//!
//! KTX2 is a container for textures in the forms that a GPU samples. It holds a picture at several sizes, or *levels*,
//! of which we read the largest. We read the two encodings of Basis Universal, which glTF uses. Both cut the picture
//! into *blocks* of 4×4 pixels:
//!
//! - in *ETC1S*, a block is a colour and a pattern of brightness, each picked from a table that all blocks share;
//! - in *UASTC*, a block is 16 bytes that stand alone. All the blocks may then be compressed with Zstandard.
//!
//! The crate `basisu` turns blocks into pixels. It believes the sizes that a file gives, so they are checked here.
//! Numbers are little-endian, and these are the ones that we look at:
//!
//! ```text
//! byte   0           20      24       28      32       36      44       48           80       88
//!        signature   width   height   depth   layers   faces   scheme   descriptor   offset   length
//!                                                                                    `-- level 0 --'
//! ```

use super::footprint::Footprint;
use crate::error::{Error, Result, ensure, fail};
use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::{ColorType, DynamicImage, RgbaImage};
use ruzstd::decoding::FrameDecoder;

// Where the fields in the diagram start, in bytes from the start of the file.
const WIDTH: usize = 20;
const HEIGHT: usize = 24;
const DEPTH: usize = 28;
const LAYERS: usize = 32;
const FACES: usize = 36;
const SCHEME: usize = 44;
const DESCRIPTOR: usize = 48;
const LEVEL_OFFSET: usize = 80;
const LEVEL_LENGTH: usize = 88;

/// The *descriptor* says what the pixels mean. This many bytes into it is the code of their encoding.
const ENCODING_IN_DESCRIPTOR: usize = 12;
// The codes of the two encodings.
const ETC1S: u8 = 163;
const UASTC: u8 = 166;

// The codes of two *schemes*, which say how the blocks of a level are compressed as a whole.
const UNCOMPRESSED: u32 = 0;
const ZSTANDARD: u32 = 2;

/// How many pixels are along each side of a block.
const BLOCK_SIDE: u32 = 4;
/// How many bytes a block of UASTC takes.
const UASTC_BLOCK_LENGTH: usize = 16;

/// Reads the size of a picture. It is an error if the file holds anything but one flat picture in Basis Universal.
pub(super) fn measure(file: &[u8]) -> Result<Footprint> {
    let descriptor = number_at(file, DESCRIPTOR)? as usize;
    let [encoding] = bytes_at(file, descriptor.saturating_add(ENCODING_IN_DESCRIPTOR))?;
    ensure!(matches!(encoding, ETC1S | UASTC), "of KTX2's encodings, only Basis Universal's ETC1S and UASTC are read");

    // A depth of 0 means that there is no third dimension, and 0 layers that there is no array.
    let is_flat = number_at(file, DEPTH)? == 0 && number_at(file, LAYERS)? <= 1 && number_at(file, FACES)? == 1;
    ensure!(is_flat, "this KTX2 file holds a cube map, an array or a volume, and not one picture");

    Ok(Footprint { size: [number_at(file, WIDTH)?, number_at(file, HEIGHT)?], decoded: ColorType::Rgba8 })
}

/// Decodes the largest level of a file. Its `size` comes from [`measure`], and has been held to the limits.
pub(super) fn decode(file: &[u8], size: [u32; 2]) -> Result<DynamicImage> {
    let level = largest_level(file)?;
    let pixels = if number_at(file, SCHEME)? == ZSTANDARD {
        let blocks = expand_zstandard(level, size)?;
        transcode(&with_uncompressed_level(file, &blocks))?
    } else {
        transcode(file)?
    };

    let [width, height] = size;
    let picture = RgbaImage::from_raw(width, height, pixels).expect("the transcoder reads the same size as we do");
    Ok(picture.into())
}

/// The bytes of the largest level, as they are stored.
fn largest_level(file: &[u8]) -> Result<&[u8]> {
    let offset = u64::from_le_bytes(bytes_at(file, LEVEL_OFFSET)?);
    let length = u64::from_le_bytes(bytes_at(file, LEVEL_LENGTH)?);
    let end = offset.saturating_add(length);
    ensure!(end <= file.len() as u64, "byte {LEVEL_OFFSET}: the pixels run past the end of the file");
    Ok(&file[offset as usize..end as usize])
}

/// Expands a level into the UASTC blocks of a picture of this size.
///
/// `basisu` could do this too. But it would allocate whatever length the file claims, and its own decoder of Zstandard
/// lets a few kilobytes grow into gigabytes before it looks at that length.
fn expand_zstandard(level: &[u8], size: [u32; 2]) -> Result<Vec<u8>> {
    // A block that lies partly outside the picture is stored whole.
    let [columns, rows] = size.map(|side| side.div_ceil(BLOCK_SIDE) as usize);
    let mut blocks = vec![0; columns * rows * UASTC_BLOCK_LENGTH];

    let Ok(length) = FrameDecoder::new().decode_all(level, &mut blocks) else {
        fail!("its Zstandard stream is broken, or holds more than the picture");
    };
    ensure!(length == blocks.len(), "its Zstandard stream holds {length} bytes, and not {}", blocks.len());
    Ok(blocks)
}

/// A copy of a file with `blocks` added at its end, and a header which says that they are the largest level.
fn with_uncompressed_level(file: &[u8], blocks: &[u8]) -> Vec<u8> {
    let mut copy = [file, blocks].concat();
    let mut set_field = |start: usize, value: &[u8]| copy[start..start + value.len()].copy_from_slice(value);
    set_field(SCHEME, &UNCOMPRESSED.to_le_bytes());
    set_field(LEVEL_OFFSET, &(file.len() as u64).to_le_bytes());
    set_field(LEVEL_LENGTH, &(blocks.len() as u64).to_le_bytes());
    copy
}

/// The red, green, blue and alpha of each pixel of the largest level, in rows from the top.
fn transcode(file: &[u8]) -> Result<Vec<u8>> {
    // The crate's errors do not tell one fault from another, so ours say only how far it got.
    let Ok(transcoder) = Transcoder::new(file) else {
        fail!("its KTX2 header, or the tables that follow it, are broken");
    };
    ensure!(!transcoder.is_video(), "this KTX2 file holds a video, and not one picture");

    let largest = 0;
    let pixels = transcoder.transcode(largest, TargetFormat::Rgba32, DecodeFlags::NONE);
    pixels.map_err(|_| Error::new("its blocks of pixels are broken"))
}

/// The number of 32 bits that starts at an offset in the file.
fn number_at(file: &[u8], offset: usize) -> Result<u32> {
    bytes_at(file, offset).map(u32::from_le_bytes)
}

/// The `N` bytes that start at an offset in the file.
fn bytes_at<const N: usize>(file: &[u8], offset: usize) -> Result<[u8; N]> {
    match file.get(offset..).and_then(<[u8]>::first_chunk) {
        Some(&bytes) => Ok(bytes),
        None => fail!("byte {offset}: the file ends inside its KTX2 header"),
    }
}
