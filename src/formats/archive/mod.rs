//! Files that hold other files, compressed. Nothing here touches the disk: what is expanded stays in memory.
//!
//! 1. [`allowance`] says how many bytes a file may expand to;
//! 2. [`gzip`] expands one file;
//! 3. [`layout`] has the records of a ZIP archive, [`zip`] reads one, and [`mod@write`] writes one;
//! 4. [`folder`] finds the files of an archive by their names.
//!
//! Both formats use the method Deflate, which the crate `flate2` provides.
//!
//! Why so: a few kilobytes can expand to gigabytes, and an archive can hold another. So every size is checked before
//! anything is expanded, and all that comes out of one file, at any depth, is counted against one allowance.

mod allowance;
mod folder;
pub(super) mod gzip;
mod layout;
mod write;
mod zip;

pub(super) use allowance::Allowance;
pub(super) use folder::Folder;
pub(super) use write::ZipWriter;
pub(super) use zip::is_zip;
