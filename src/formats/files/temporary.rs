//! Temporary files that do not outlive the program, even if it is interrupted.
//!
//! A [`Temporary`] deletes its file when it is dropped. But Ctrl+C ends a program without dropping anything, so every
//! such file is also in one list, which whatever handles the interruption empties with [`remove_temporaries_and`].

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};

/// How the name of every temporary file starts. The dot hides it.
const PREFIX: &str = ".rasterlab";

/// The temporary files that exist. One is made or deleted only with this locked, so the list is never out of date.
static EXISTING: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Work that must not be cut short shares this lock, and an interruption waits to have it alone.
static INTERRUPTION: RwLock<()> = RwLock::new(());

/// A file that is deleted when this is dropped, unless it has been renamed by then.
pub(super) struct Temporary {
    path: PathBuf,
}

impl Temporary {
    /// Makes an empty file in a folder, and opens it for writing.
    pub fn create(folder: &Path) -> io::Result<(Self, File)> {
        Self::make(folder, |path| File::create_new(path))
    }

    /// Makes a second name in `folder` for a file, or a copy on a disk that allows a file only one name.
    pub fn duplicate(file: &Path, folder: &Path) -> io::Result<Self> {
        if let Ok((link, ())) = Self::make(folder, |path| fs::hard_link(file, path)) {
            return Ok(link);
        }
        let (copy, _) = Self::create(folder)?;
        fs::copy(file, &copy.path)?;
        Ok(copy)
    }

    /// Calls `make_file` with random names in a folder, until it has one that is not taken. Returns the new temporary
    /// file, and whatever `make_file` returned.
    fn make<T>(folder: &Path, make_file: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        let mut existing = lock_existing();
        let named = tempfile::Builder::new().prefix(PREFIX).make_in(folder, make_file)?;

        // The library would delete the file when `named` is dropped. Take that task over.
        let (made, path) = named.keep()?;
        existing.insert(path.clone());
        Ok((Self { path }, made))
    }

    /// Gives the file its lasting name, in place of any file that has it.
    pub fn rename(self, target: &Path) -> io::Result<()> {
        fs::rename(&self.path, target)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        // This fails if the file has been renamed, which is as it should be.
        let mut existing = lock_existing();
        _ = fs::remove_file(&self.path);
        existing.remove(&self.path);
    }
}

/// Does some work, and makes any interruption wait until it is done. The lock guards no data, so it does no harm if a
/// thread has panicked with it.
pub(super) fn without_interruption<T>(work: impl FnOnce() -> T) -> T {
    let _shared = INTERRUPTION.read().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Deletes every temporary file, and calls `end_program` before any other thread can make a new one.
pub(crate) fn remove_temporaries_and(end_program: impl FnOnce()) {
    let _alone = INTERRUPTION.write().unwrap_or_else(PoisonError::into_inner);
    let existing = lock_existing();
    for path in existing.iter() {
        _ = fs::remove_file(path);
    }
    end_program();
}

/// Locks the list. Each change to it is a single step, so it is sound even if a thread has panicked with the lock.
fn lock_existing() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    EXISTING.lock().unwrap_or_else(PoisonError::into_inner)
}
