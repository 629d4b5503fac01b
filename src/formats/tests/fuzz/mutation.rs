//! Damaging a file at random.

use super::samples::{PICTURE_EXTENSIONS, Sample};
use crate::formats::gltf::is_glb;
use crate::random::Random;
use std::ops::Range;

/// A file gets from one to this many changes.
const MAX_CHANGES: usize = 3;
/// The most bytes that one change deletes.
const MAX_DELETED: usize = 23;
/// The most bytes that one change copies. It is enough for a few lines.
const MAX_COPIED: usize = 69;
/// The most bytes that a word takes the place of.
const MAX_OVERWRITTEN: usize = 4;

/// The formats whose parts are found by offsets, unless they are text.
const BINARY_EXTENSIONS: [&str; 7] = ["3mf", "fbx", "gz", "las", "laz", "pcd", "zip"];

/// In a GLB, the length of the JSON is this many bytes from the start.
const JSON_LENGTH_OFFSET: usize = 12;
/// The headers of a GLB and of its two chunks take this many bytes.
const GLB_HEADERS_LENGTH: usize = 28;

/// Numbers at the edges of what counts, indices and coordinates can be.
const NUMBERS: &[&[u8]] = &[
    b"0",
    b"1",
    b"2",
    b"-1",
    b"7",
    b"0.0",
    b"1e-40",
    b"1e14",
    b"-1e38",
    b"nan",
    b"4294967295",
    b"18446744073709551615",
];

/// Other bytes that mean something to some reader.
const SPECIAL_BYTES: &[&[u8]] = &[
    b"\\\n",
    b"\r",
    b"/",
    b"#",
    b"[]",
    &i32::MAX.to_le_bytes(),
    &f32::INFINITY.to_le_bytes(),
    // This is é in Latin-1, and is not UTF-8.
    b"\xe9",
];

/// A copy of a file with a few random changes.
pub(super) fn mutated(sample: &Sample, random: &mut Random) -> Vec<u8> {
    let original = &sample.bytes;
    let mut bytes = original.clone();

    // Compressed data is found by offsets, so damage gets as far as its decoder only if no byte moves.
    if let Some(start) = start_of_binary_data(sample)
        && random.below(3) != 0
    {
        for _ in 0..1 + random.below(MAX_CHANGES) {
            overwrite_in_place(&mut bytes[start..], random);
        }
        return bytes;
    }

    for _ in 0..1 + random.below(MAX_CHANGES) {
        // Half of all changes put another number in a number's place. That keeps the syntax, and so reaches deepest.
        let place = random.below(bytes.len() + 1);
        match random.below(8) {
            0 => change_byte(&mut bytes, place, random),
            1 => delete_bytes(&mut bytes, place, random),
            2 => copy_earlier_bytes(&mut bytes, place, random),
            3 => put_word(&mut bytes, place, random),
            _ => replace_next_number(&mut bytes, place, random),
        }
    }

    // A GLB that has grown or shrunk gets no further than its header. So most of the time, that is made to agree.
    if is_glb(original) && random.below(4) != 0 {
        mend_glb_lengths(&mut bytes, original.len());
    }
    bytes
}

/// Where the part of a sample that may be compressed starts: all of a picture or of a binary file, or the binary chunk
/// of a GLB.
fn start_of_binary_data(sample: &Sample) -> Option<usize> {
    let extension = sample.extension.as_str();
    let is_binary = BINARY_EXTENSIONS.contains(&extension) && sample.bytes.contains(&0);
    if PICTURE_EXTENSIONS.contains(&extension) || is_binary {
        return Some(0);
    }
    if !is_glb(&sample.bytes) {
        return None;
    }
    let json_length = u32::from_le_bytes(*sample.bytes[JSON_LENGTH_OFFSET..].first_chunk()?);
    let start = GLB_HEADERS_LENGTH + json_length as usize;
    (start < sample.bytes.len()).then_some(start)
}

/// Flips a bit, changes a byte, or fills a few bytes as the least or the greatest number would.
fn overwrite_in_place(bytes: &mut [u8], random: &mut Random) {
    // Half of all changes favour the start, since headers and tables are there and are small beside the rest.
    let reach = if random.below(2) == 0 { bytes.len() } else { 1 + random.below(bytes.len()) };
    let place = random.below(reach);
    let number = random_span(bytes, place, size_of::<u64>(), random);
    match random.below(4) {
        0 => bytes[place] ^= 1 << random.below(8),
        1 => change_byte(bytes, place, random),
        2 => bytes[number].fill(0),
        _ => bytes[number].fill(u8::MAX),
    }
}

/// Adds the change in a GLB's length to the lengths that it gives for itself and for its JSON, which is most of it.
fn mend_glb_lengths(bytes: &mut [u8], original_length: usize) {
    const FILE_LENGTH_OFFSET: usize = 8;

    let growth = bytes.len() as i32 - original_length as i32;
    for offset in [FILE_LENGTH_OFFSET, JSON_LENGTH_OFFSET] {
        let field = bytes[offset..].first_chunk_mut().unwrap();
        *field = u32::from_le_bytes(*field).wrapping_add_signed(growth).to_le_bytes();
    }
}

fn change_byte(bytes: &mut [u8], place: usize, random: &mut Random) {
    if let Some(byte) = bytes.get_mut(place) {
        *byte = random.bits() as u8;
    }
}

fn delete_bytes(bytes: &mut Vec<u8>, place: usize, random: &mut Random) {
    let deleted = random_span(bytes, place, MAX_DELETED, random);
    bytes.drain(deleted);
}

fn copy_earlier_bytes(bytes: &mut Vec<u8>, place: usize, random: &mut Random) {
    let source = random.below(place + 1);
    let copy = bytes[random_span(bytes, source, MAX_COPIED, random)].to_vec();
    bytes.splice(place..place, copy);
}

/// Puts a number or some special bytes in place of a few bytes, whatever those are.
fn put_word(bytes: &mut Vec<u8>, place: usize, random: &mut Random) {
    let words = [NUMBERS, SPECIAL_BYTES].concat();
    let word = words[random.below(words.len())];
    let overwritten = random_span(bytes, place, MAX_OVERWRITTEN, random);
    bytes.splice(overwritten, word.to_vec());
}

/// Replaces the first number at or after `place`. If there is none, it puts a word there instead.
fn replace_next_number(bytes: &mut Vec<u8>, place: usize, random: &mut Random) {
    let Some(distance) = bytes[place..].iter().position(u8::is_ascii_digit) else {
        put_word(bytes, place, random);
        return;
    };
    let start = place + distance;
    let length = bytes[start..].iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();

    let number = NUMBERS[random.below(NUMBERS.len())];
    bytes.splice(start..start + length, number.to_vec());
}

/// A range of up to `max_length` of the bytes, from `start`.
fn random_span(bytes: &[u8], start: usize, max_length: usize, random: &mut Random) -> Range<usize> {
    let length = random.below(max_length + 1);
    start..bytes.len().min(start + length)
}
