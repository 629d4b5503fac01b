//! Writing a ZIP archive. [`layout`](super::layout) shows its records.

use super::layout::{DEFLATED, HAS_UTF8_NAME, central_header, end, local_header};
use crate::error::{Error, Result};
use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use std::io::Write;

/// The version of the specification that a reader needs for Deflate, which is 2.0.
const VERSION: u16 = 20;
/// Every entry has the earliest date that there is, 1 January 1980, so that the same files give the same archive.
const DATE: u16 = (1 << 5) | 1;
const TIME: u16 = 0;
/// The fields of a central header that we leave at 0: the length of its comment, its disk and its attributes.
const UNUSED_CENTRAL_FIELDS: [u8; 10] = [0; _];
/// A level of compression that is several times as quick as the usual one, and nearly as tight.
const LEVEL: u32 = 3;

/// An archive that is being written.
pub(in crate::formats) struct ZipWriter<W> {
    output: W,
    /// How many bytes have been written.
    offset: usize,
    /// The central directory so far, which is written last.
    directory: Vec<u8>,
    entry_count: usize,
}

impl<W: Write> ZipWriter<W> {
    pub fn new(output: W) -> Self {
        Self { output, offset: 0, directory: Vec::new(), entry_count: 0 }
    }

    /// Adds a file.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let mut checksum = Crc::new();
        checksum.update(bytes);
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(LEVEL));
        encoder.write_all(bytes)?;
        let packed = encoder.finish()?;

        // The two headers have these fields in common.
        let name_length: u16 = narrowed(name.len())?;
        let extra_length = 0;
        let common = [
            [VERSION, HAS_UTF8_NAME, DEFLATED, TIME, DATE].map(u16::to_le_bytes).concat(),
            [checksum.sum(), narrowed(packed.len())?, narrowed(bytes.len())?].map(u32::to_le_bytes).concat(),
            [name_length, extra_length].map(u16::to_le_bytes).concat(),
        ]
        .concat();

        // Note the entry in the directory.
        let local_offset: u32 = narrowed(self.offset)?;
        self.directory.extend(central_header::SIGNATURE);
        self.directory.extend(VERSION.to_le_bytes());
        self.directory.extend(&common);
        self.directory.extend(UNUSED_CENTRAL_FIELDS);
        self.directory.extend(local_offset.to_le_bytes());
        self.directory.extend(name.as_bytes());
        self.entry_count += 1;

        for run in [local_header::SIGNATURE, &common, name.as_bytes(), &packed] {
            self.output.write_all(run)?;
            self.offset += run.len();
        }
        Ok(())
    }

    /// Writes the central directory and the end record.
    pub fn finish(mut self) -> Result<()> {
        // An archive could be spread over several disks, so the entries are counted for this one and for all.
        let disk: u16 = 0;
        let entry_count = narrowed(self.entry_count)?;
        let comment_length: u16 = 0;
        let directory_place: [u32; 2] = [narrowed(self.directory.len())?, narrowed(self.offset)?];

        self.output.write_all(&self.directory)?;
        self.output.write_all(end::SIGNATURE)?;
        self.output.write_all(&[disk, disk, entry_count, entry_count].map(u16::to_le_bytes).concat())?;
        self.output.write_all(&directory_place.map(u32::to_le_bytes).concat())?;
        self.output.write_all(&comment_length.to_le_bytes())?;
        Ok(())
    }
}

/// A number as the type of its field, if it fits that.
fn narrowed<T: TryFrom<usize>>(number: usize) -> Result<T> {
    T::try_from(number).map_err(|_| Error::new("it would be more than the 4 GiB or 65,535 entries that are written"))
}
