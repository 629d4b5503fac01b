//! OpenEXR pictures, which hold linear light as floats of 16 or 32 bits.
//!
//! A file has one or more *layers*, each with a header that names its channels. A layer's pixels fill its *data
//! window*, which may be larger or smaller than the *display window* that is shown. They are stored in *chunks*, each
//! of which is a tile or a few rows, compressed by itself.
//!
//! The crate `image` decodes the first layer that has red, green and blue. It tells us only the size of the display
//! window, but allocates by all the other sizes too. So those are checked here, with the crate `exr` that it uses.

use super::footprint::{DecoderMemory, Footprint, check_size};
use crate::error::{Error, Result, ensure};
use crate::memory;
use exr::block::chunk::CompressedBlock;
use exr::compression::Compression;
use exr::math::Vec2;
use exr::meta::header::Header;
use image::codecs::openexr::OpenExrDecoder;
use image::{DynamicImage, ImageDecoder};
use std::io::Cursor;

/// The crate `exr` is not to refuse a file for a slip that does no harm. The crate `image` asks the same of it.
const PEDANTIC: bool = false;

/// A chunk in the lossy compression *DWA* starts with this many numbers of 64 bits. Most are the sizes of its parts.
const DWA_HEADER_NUMBERS: usize = 11;
/// DWA works on squares of pixels with this side, and stores a square whole even if it lies partly outside the chunk.
const DWA_SQUARE_SIDE: usize = 8;
/// No part of a DWA chunk is longer than this many times its pixels, even where coding runs makes it longer.
const MAX_DWA_GROWTH: u64 = 2;
/// One part is coded in runs of equal bytes. Its length in that form is the number at this index.
const DWA_RUNS_LENGTH: usize = 6;
/// Two bytes code a run of up to 128, so runs can expand this many times.
const MAX_RUN_GROWTH: u64 = 64;

/// Reads the size of a picture, and refuses a file in which any layer is past our limits.
pub(super) fn measure(file: &[u8]) -> Result<Footprint> {
    let allowance = DecoderMemory::for_file(file.len());
    let reader = exr::block::read(Cursor::new(file), PEDANTIC).map_err(broken)?;

    let mut total_bytes: u64 = 0;
    for header in reader.headers() {
        // A side that is too long for a `u32` is past the limit all the same.
        let Vec2(width, height) = header.layer_size;
        check_size([width, height].map(|side| u32::try_from(side).unwrap_or(u32::MAX)))?;
        total_bytes = total_bytes.saturating_add(expanded_bytes(header, header.layer_size));
        allowance.check(total_bytes)?;

        // A tile may be declared larger than its layer.
        let chunk_bytes = expanded_bytes(header, header.max_block_pixel_size());
        allowance.check(chunk_bytes)?;
        memory::check(chunk_bytes, "a chunk of the picture")?;
    }

    let decoder = decoder_of(file)?;
    Ok(Footprint { size: decoder.dimensions().into(), decoded: decoder.color_type() })
}

/// Decodes a file that [`measure`] has passed, into three floats for each pixel.
pub(super) fn decode(file: &[u8]) -> Result<DynamicImage> {
    check_dwa_chunks(file)?;
    DynamicImage::from_decoder(decoder_of(file)?).map_err(Error::new)
}

/// A decoder that leaves out alpha. OpenEXR's colours are multiplied by it already, so they show as if over black.
fn decoder_of(file: &[u8]) -> Result<OpenExrDecoder<Cursor<&[u8]>>> {
    let wants_alpha = Some(false);
    OpenExrDecoder::with_alpha_preference(Cursor::new(file), wants_alpha).map_err(Error::new)
}

/// Refuses a DWA chunk that claims a part far larger than its pixels, since the decoder allocates what is claimed. In
/// the other compressions, a chunk's size follows from the layer's header.
fn check_dwa_chunks(file: &[u8]) -> Result<()> {
    let reader = exr::block::read(Cursor::new(file), PEDANTIC).map_err(broken)?;
    let headers = reader.headers().to_vec();
    let uses_dwa = |header: &Header| matches!(header.compression, Compression::DWAA(_) | Compression::DWAB(_));
    if !headers.iter().any(uses_dwa) {
        return Ok(());
    }

    // Find every chunk through the file's table of them, as the decoder will.
    let allowance = DecoderMemory::for_file(file.len());
    let chunks = reader.filter_chunks(PEDANTIC, |_file, _tile, _block| true).map_err(broken)?;
    for (number, chunk) in chunks.enumerate() {
        let chunk = chunk.map_err(broken)?;
        let header = &headers[chunk.layer_index];
        if uses_dwa(header) {
            let outcome = check_dwa_chunk(&chunk.compressed_block, header, allowance);
            outcome.map_err(|error| error.at(format!("chunk {number}")))?;
        }
    }
    Ok(())
}

/// Checks the numbers at the start of one chunk of the layer that has this header.
fn check_dwa_chunk(chunk: &CompressedBlock, header: &Header, allowance: DecoderMemory) -> Result<()> {
    let bytes = match chunk {
        CompressedBlock::ScanLine(rows) => &rows.compressed_pixels_le,
        CompressedBlock::Tile(tile) => &tile.compressed_pixels_le,
        // The other kinds have many samples in each pixel, and the decoder refuses them.
        _ => return Ok(()),
    };

    // A chunk that compression would not have shortened is stored as plain pixels, with no numbers before them.
    let place = header.get_block_data_indices(chunk).map_err(broken)?;
    let size = header.get_absolute_block_pixel_coordinates(place).map_err(broken)?.size;
    if bytes.len() as u64 == expanded_bytes(header, size) {
        return Ok(());
    }

    let Vec2(width, height) = size;
    let in_whole_squares = Vec2(width.next_multiple_of(DWA_SQUARE_SIDE), height.next_multiple_of(DWA_SQUARE_SIDE));
    let largest_part = MAX_DWA_GROWTH * expanded_bytes(header, in_whole_squares);
    let (numbers, _rest) = bytes.as_chunks();
    for &number in numbers.iter().take(DWA_HEADER_NUMBERS) {
        let claimed = u64::from_le_bytes(number);
        ensure!(claimed <= largest_part, "it claims a part of size {claimed}, which is too large for its pixels");
    }

    // The decoder expands all the runs before it compares them with the pixels. It refuses a shorter chunk itself.
    if let Some(&runs_length) = numbers.get(DWA_RUNS_LENGTH) {
        allowance.check(u64::from_le_bytes(runs_length) * MAX_RUN_GROWTH)?;
    }
    Ok(())
}

/// How many bytes all the channels of a layer take, over a rectangle of this size.
fn expanded_bytes(header: &Header, size: Vec2<usize>) -> u64 {
    let pixels = (size.width() as u64).saturating_mul(size.height() as u64);
    pixels.saturating_mul(header.channels.bytes_per_pixel as u64)
}

/// Our error for one of the crate `exr`.
fn broken(error: exr::error::Error) -> Error {
    Error::new(format!("this OpenEXR file cannot be read: {error}"))
}
