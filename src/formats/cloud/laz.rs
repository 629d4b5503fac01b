//! LAZ, which is LAS with its points compressed. See Martin Isenburg, "LASzip: Lossless Compression of Lidar Data",
//! Photogrammetric Engineering and Remote Sensing, 2013. The crate `laz` expands them.
//!
//! The points come in *chunks*, each of which can be expanded by itself. A table after them has their lengths. That
//! crate believes the sizes in a file, so they are checked here first.
//!
//! ```text
//! offset of the table (8 bytes)   chunk   chunk   …   version (4)   number of chunks (4)   their lengths, compressed
//! ```

use super::las_header::Header;
use crate::error::{Error, Result, ensure, fail};
use crate::formats::decoders::without_panic;
use crate::formats::record::Record;
use laz::laszip::{ChunkTable, ChunkTableEntry};
use laz::{LazItem, LazItemType, LazVlr};
use rayon::prelude::*;
use std::fmt::Display;
use std::io::Cursor;

/// The user and the number of the VLR that says how the points are compressed.
const VLR_USER: &str = "laszip encoded";
const VLR_NUMBER: u16 = 22204;
/// What that VLR starts with if the points are not in chunks, as in the oldest files.
const WITHOUT_CHUNKS: [u8; 2] = [1, 0];
/// The chunks follow the offset of their table, which has this many bytes.
const TABLE_OFFSET_LENGTH: u64 = 8;
/// What messages call the data.
const WHAT: &str = "its compressed data";

/// One chunk, and the room for its points.
struct Chunk<'a> {
    entry: ChunkTableEntry,
    packed: &'a [u8],
    points: &'a mut [u8],
}

/// Returns the points of a file, as LAS would have them. Their length in all has been checked against the limits.
pub(super) fn expand(file: &[u8], header: &Header) -> Result<Vec<u8>> {
    let Some(description) = header.vlr(VLR_USER, VLR_NUMBER) else {
        fail!("its points are compressed, but it does not say how");
    };
    let vlr = without_panic(WHAT, || LazVlr::from_buffer(description).map_err(damaged))?;
    let item_length: usize = vlr.items().iter().map(|item| usize::from(item.size())).sum();
    let has_sound_items = vlr.items().iter().all(|item| item.size() > 0);
    ensure!(item_length == header.point_length && has_sound_items, "{WHAT} has points of another length");

    let mut offset = header.points_offset;
    let mut entries = vec![ChunkTableEntry {
        point_count: header.point_count,
        byte_count: (file.len() as u64).saturating_sub(offset),
    }];
    if !description.starts_with(&WITHOUT_CHUNKS) {
        entries = read_table(file, offset, &vlr)?;
        offset += TABLE_OFFSET_LENGTH;
    }

    // Give each chunk its share of the output. The last may have fewer points than the table says.
    let mut output = vec![0; header.point_count as usize * header.point_length];
    let mut rest = &mut output[..];
    let mut chunks = Vec::new();
    for mut entry in entries {
        entry.point_count = entry.point_count.min((rest.len() / header.point_length) as u64);
        let Some(packed) = Record::at(file, offset, entry.byte_count) else {
            fail!("{WHAT} is cut short");
        };
        offset += entry.byte_count;
        if let Some(points) = rest.split_off_mut(..entry.point_count as usize * header.point_length)
            && !points.is_empty()
        {
            check_layers(packed.0, &vlr, header.point_length)?;
            chunks.push(Chunk { entry, packed: packed.0, points });
        }
    }
    ensure!(rest.is_empty(), "the header counts {} points, more than the file holds", header.point_count);

    let expand_chunk = |chunk: Chunk| {
        without_panic(WHAT, || laz::par_decompress(chunk.packed, chunk.points, &vlr, &[chunk.entry]).map_err(damaged))
    };
    chunks.into_par_iter().try_for_each(expand_chunk)?;
    Ok(output)
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("{WHAT} is damaged: {cause}"))
}

/// Reads the table of a file whose points start at some offset. The table's own offset is there, or else at the end of
/// the file. The table starts with a version and the number of chunks.
fn read_table(file: &[u8], points_offset: u64, vlr: &LazVlr) -> Result<Vec<ChunkTableEntry>> {
    let table_at = |place: u64| {
        let offset = Record::at(file, place, TABLE_OFFSET_LENGTH)?.u64(0);
        if offset > points_offset { Record::at(file, offset, 8).map(|start| (offset, start.u32(4))) } else { None }
    };
    let last_place = (file.len() as u64).saturating_sub(TABLE_OFFSET_LENGTH);
    let Some((offset, chunk_count)) = table_at(points_offset).or_else(|| table_at(last_place)) else {
        fail!("{WHAT} is cut short");
    };
    ensure!(u64::from(chunk_count) * vlr.items_size() <= file.len() as u64, "{WHAT} counts more chunks than it holds");

    let has_counts = vlr.uses_variable_size_chunks();
    let mut source = Cursor::new(&file[offset as usize..]);
    let table = without_panic(WHAT, || ChunkTable::read(&mut source, has_counts).map_err(damaged))?;
    let with_count = |entry: &ChunkTableEntry| {
        if has_counts { *entry } else { ChunkTableEntry { point_count: vlr.chunk_size().into(), ..*entry } }
    };
    Ok(table.as_ref().iter().map(with_count).collect())
}

/// The points of version 1.4 are compressed in *layers*, one for each field or so. Their chunks have the first point as
/// it is, a count of points, and then the length of each layer, in 4 bytes each. This refuses layers that are longer
/// than their chunk.
fn check_layers(chunk: &[u8], vlr: &LazVlr, point_length: usize) -> Result<()> {
    let layers_of = |item: &LazItem| match item.item_type() {
        LazItemType::Point14 => 9,
        LazItemType::RGB14 | LazItemType::WavePacket14 => 1,
        LazItemType::RGBNIR14 => 2,
        LazItemType::Byte14(count) => u64::from(count),
        _ => 0,
    };
    let layer_count: u64 = vlr.items().iter().map(layers_of).sum();
    if layer_count == 0 {
        return Ok(());
    }
    let Some(lengths) = Record::at(chunk, point_length as u64 + 4, 4 * layer_count) else {
        fail!("{WHAT} is cut short");
    };
    let total: u64 = lengths.0.chunks_exact(4).map(|length| u64::from(Record(length).u32(0))).sum();
    ensure!(total <= chunk.len() as u64, "{WHAT} is damaged: a chunk is shorter than its layers");
    Ok(())
}
