//! Reading a ZIP archive. [`layout`](super::layout) shows its records.

use super::allowance::Allowance;
use super::layout::{DEFLATED, IS_ENCRYPTED, STORED, ZIP64_FIELD};
use super::layout::{central_header, end, local_header, zip64_end, zip64_locator};
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::record::Record;
use crate::formats::text;
use flate2::Crc;
use flate2::bufread::DeflateDecoder;
use std::io::Read;

/// The most entries in an archive.
const MAX_ENTRIES: u64 = 65_535;
/// The most bytes in an entry's path. That of an inner archive is repeated before each of its own entries.
const MAX_PATH_LENGTH: usize = 1024;
/// The end record is followed only by a comment, of at most this many bytes.
const MAX_COMMENT_LENGTH: usize = u16::MAX as usize;
/// An extra field starts with its id and its length, of two bytes each.
const FIELD_HEADER_LENGTH: u64 = 4;

/// Whether a file starts as an archive does: with an entry, or with the end record if it has none.
pub(in crate::formats) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(local_header::SIGNATURE) || bytes.starts_with(end::SIGNATURE)
}

/// An archive whose central directory has been read.
pub(super) struct Zip {
    bytes: Vec<u8>,
    /// Its files. Its folders are not listed.
    pub entries: Vec<Entry>,
}

/// What the central directory says of one file.
pub(super) struct Entry {
    /// Its path, with a slash between each two steps. None of those is empty, `.` or `..`.
    pub name: String,
    /// Its length once it is expanded.
    pub size: u64,
    packed_size: u64,
    /// Where its local header is.
    offset: u64,
    flags: u16,
    method: u16,
    /// The CRC-32 of its expanded bytes.
    checksum: u32,
}

/// Where the central directory is, and how many entries it has.
struct Directory {
    offset: u64,
    entry_count: u64,
}

impl Zip {
    /// Reads the list of an archive's entries, and expands none. It refuses too many, or more bytes than are allowed.
    pub fn open(bytes: Vec<u8>, allowance: &Allowance) -> Result<Self> {
        let Directory { mut offset, entry_count } = find_directory(&bytes)?;
        ensure!(
            entry_count <= MAX_ENTRIES,
            "the archive has {entry_count} entries, more than the limit of {MAX_ENTRIES}"
        );

        let mut entries = Vec::new();
        for _ in 0..entry_count {
            let start = offset;
            let Some(mut entry) = read_central_header(&bytes, &mut offset) else {
                return Err(damaged(start));
            };
            let is_folder = entry.name.ends_with(['/', '\\']);
            entry.name = name_within(&entry.name)?;
            if !is_folder && !entry.name.is_empty() {
                entries.push(entry);
            }
        }

        allowance.check(entries.iter().map(|entry| entry.size).fold(0, u64::saturating_add))?;
        Ok(Self { bytes, entries })
    }

    /// Expands one of the entries. It never makes more bytes than the directory says that there are.
    pub fn expand(&self, entry: &Entry, allowance: &mut Allowance) -> Result<Vec<u8>> {
        ensure!(entry.flags & IS_ENCRYPTED == 0, "it is locked with a password: unpack the archive first");
        let packed = self.packed_bytes(entry).ok_or_else(|| damaged(entry.offset))?;
        let source: Box<dyn Read> = match entry.method {
            STORED => Box::new(packed),
            DEFLATED => Box::new(DeflateDecoder::new(packed)),
            other => fail!("it is compressed by method {other}, and only Deflate is read: unpack the archive first"),
        };

        // An entry may also be far longer than it expands to, and many entries may share their bytes.
        allowance.take(entry.size.max(entry.packed_size))?;
        let mut expanded = Vec::with_capacity(entry.size as usize);
        let outcome = source.take(entry.size).read_to_end(&mut expanded);

        let mut checksum = Crc::new();
        checksum.update(&expanded);
        let is_whole = outcome.is_ok() && expanded.len() as u64 == entry.size && checksum.sum() == entry.checksum;
        ensure!(is_whole, "its data in the ZIP archive is damaged");
        Ok(expanded)
    }

    /// The data of an entry as it is stored, which follows its local header, its name and its extra fields.
    fn packed_bytes(&self, entry: &Entry) -> Option<&[u8]> {
        let header = record_at(&self.bytes, entry.offset, local_header::SIGNATURE, local_header::LENGTH)?;
        let name_length = u64::from(header.u16(local_header::NAME_LENGTH));
        let extra_length = u64::from(header.u16(local_header::EXTRA_LENGTH));
        let start = entry.offset + local_header::LENGTH + name_length + extra_length;
        Some(Record::at(&self.bytes, start, entry.packed_size)?.0)
    }
}

/// The error for a record that is not where it should be, or not whole.
fn damaged(offset: u64) -> Error {
    Error::new("the ZIP archive is damaged").at(format!("byte {offset}"))
}

/// The record at some offset, if it is whole and has this signature.
fn record_at<'a>(bytes: &'a [u8], offset: u64, signature: &[u8], length: u64) -> Option<Record<'a>> {
    Record::at(bytes, offset, length).filter(|record| record.0.starts_with(signature))
}

/// Reads the records at the end of an archive.
fn find_directory(bytes: &[u8]) -> Result<Directory> {
    let search_start = bytes.len().saturating_sub(end::LENGTH as usize + MAX_COMMENT_LENGTH);
    let found = memchr::memmem::rfind(&bytes[search_start..], end::SIGNATURE);
    let end_offset = found.map_or(bytes.len(), |found| search_start + found) as u64;
    let Some(end_record) = Record::at(bytes, end_offset, end::LENGTH) else {
        fail!("the ZIP archive has no directory at its end, so it is cut short");
    };

    // If a locator comes just before the end record, it leads to the same numbers in 64 bits.
    let locator_offset = end_offset.saturating_sub(zip64_locator::LENGTH);
    if let Some(locator) = record_at(bytes, locator_offset, zip64_locator::SIGNATURE, zip64_locator::LENGTH) {
        let offset = locator.u64(zip64_locator::END_OFFSET);
        let record =
            record_at(bytes, offset, zip64_end::SIGNATURE, zip64_end::LENGTH).ok_or_else(|| damaged(offset))?;
        return Ok(Directory {
            offset: record.u64(zip64_end::DIRECTORY_OFFSET),
            entry_count: record.u64(zip64_end::ENTRY_COUNT),
        });
    }
    Ok(Directory {
        offset: end_record.u32(end::DIRECTORY_OFFSET).into(),
        entry_count: end_record.u16(end::ENTRY_COUNT).into(),
    })
}

/// Reads the central header at `offset`, and moves that on to the next. Returns `None` if it is damaged.
fn read_central_header(bytes: &[u8], offset: &mut u64) -> Option<Entry> {
    let header = record_at(bytes, *offset, central_header::SIGNATURE, central_header::LENGTH)?;
    *offset += central_header::LENGTH;

    // Three runs of bytes follow the header, which gives their lengths.
    let mut next_run = |length_field: usize| {
        let run = Record::at(bytes, *offset, header.u16(length_field).into())?.0;
        *offset += run.len() as u64;
        Some(run)
    };
    let name = next_run(central_header::NAME_LENGTH)?;
    let extra_fields = next_run(central_header::EXTRA_LENGTH)?;
    let _comment = next_run(central_header::COMMENT_LENGTH)?;

    // Each number that has all its 32 bits set is in the ZIP64 field instead, in this order.
    let mut wide_numbers = zip64_field(extra_fields).unwrap_or_default().as_chunks().0.iter();
    let mut number = |field: usize| match header.u32(field) {
        u32::MAX => wide_numbers.next().copied().map(u64::from_le_bytes),
        narrow => Some(u64::from(narrow)),
    };
    Some(Entry {
        name: text::decode(name.to_vec()),
        size: number(central_header::SIZE)?,
        packed_size: number(central_header::PACKED_SIZE)?,
        offset: number(central_header::LOCAL_OFFSET)?,
        flags: header.u16(central_header::FLAGS),
        method: header.u16(central_header::METHOD),
        checksum: header.u32(central_header::CHECKSUM),
    })
}

/// The data of the ZIP64 field among some extra fields, if it is there.
fn zip64_field(fields: &[u8]) -> Option<&[u8]> {
    let mut offset = 0;
    loop {
        let header = Record::at(fields, offset, FIELD_HEADER_LENGTH)?;
        let id = header.u16(0);
        let length = u64::from(header.u16(2));
        if id == ZIP64_FIELD {
            return Some(Record::at(fields, offset + FIELD_HEADER_LENGTH, length)?.0);
        }
        offset += FIELD_HEADER_LENGTH + length;
    }
}

/// An entry's path in its plainest form, from the top of the archive. One that climbs out of a folder is refused.
fn name_within(written: &str) -> Result<String> {
    ensure!(written.len() <= MAX_PATH_LENGTH, "the path {} is longer than {MAX_PATH_LENGTH} bytes", quoted(written));
    let steps: Vec<&str> = written.split(['/', '\\']).filter(|step| !matches!(*step, "" | ".")).collect();
    ensure!(!steps.contains(&".."), "the path {} reaches outside the archive", quoted(written));
    Ok(steps.join("/"))
}
