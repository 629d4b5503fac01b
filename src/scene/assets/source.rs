//! What is known of the files that an asset was read from.

use std::path::PathBuf;
use std::time::SystemTime;

/// What tells one version of a file from another, without reading it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    /// When the file was last written.
    pub modified: SystemTime,
    /// Its length in bytes.
    pub length: u64,
}

/// A file as it was at some moment.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FileVersion {
    pub path: PathBuf,
    /// This is `None` if the file was missing.
    pub stamp: Option<Stamp>,
}

/// Where an asset came from.
#[derive(Debug)]
pub(crate) struct Source {
    /// What the scene calls the file.
    pub name: String,
    /// Where that was found, if it was.
    pub path: Option<PathBuf>,
    /// Every file that was read or looked for, such as a model's own materials and textures.
    pub files: Vec<FileVersion>,
    /// What was left out or guessed at in reading them.
    pub warnings: Vec<String>,
}
