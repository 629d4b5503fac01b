//! The files that some work has read, which it must therefore not replace.
//!
//! One file has many names: `a.png`, `./a.png`, `b/../a.png`, a link to it, and on some disks `A.PNG`. So it is the
//! files themselves that are compared, and not their paths.

use crate::error::{Result, fail};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// What all the names of one file have in common.
#[cfg(unix)]
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    /// The number of the disk that the file is on.
    device: u64,
    /// The number of the file on that disk.
    inode: u64,
}

/// What all the names of one file have in common: its whole path, as the system spells it, with no link in it.
#[cfg(not(unix))]
#[derive(PartialEq, Eq, Hash)]
struct Identity(PathBuf);

impl Identity {
    /// The identity of the file that a path leads to, if there is one.
    #[cfg(unix)]
    fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let metadata = fs::metadata(path).ok()?;
        Some(Self { device: metadata.dev(), inode: metadata.ino() })
    }

    /// The identity of the file that a path leads to, if there is one.
    #[cfg(not(unix))]
    fn of(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().map(Self)
    }
}

/// A set of files that have been read.
#[derive(Default)]
pub(crate) struct Inputs {
    /// The path by which each file was first read.
    paths: HashMap<Identity, PathBuf>,
}

impl Inputs {
    /// The set of the files at these paths.
    pub fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut inputs = Self::default();
        inputs.add(paths);
        inputs
    }

    /// Adds the files at these paths. A path that leads to no file has nothing to lose, and is passed over.
    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if let Some(identity) = Identity::of(&path) {
                self.paths.entry(identity).or_insert(path);
            }
        }
    }

    /// Refuses a path that leads to one of the files.
    pub fn refuse(&self, output: &Path) -> Result<()> {
        let input = Identity::of(output).and_then(|identity| self.paths.get(&identity));
        if let Some(input) = input {
            fail!("this would replace {}, which is an input; choose another name or folder", input.display());
        }
        Ok(())
    }
}
