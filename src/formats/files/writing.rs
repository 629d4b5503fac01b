//! Writing files without harming what is there.
//!
//! The bytes go to a temporary file in the same folder, which is then renamed. A rename is atomic: another program
//! sees either the old file or the new one, and never a part of the new. Files that belong together, such as a model
//! and its materials, are all written before the first is renamed.

use super::inputs::Inputs;
use super::temporary::{Temporary, without_interruption};
use crate::error::{Error, Result, ensure};
use std::fs::{self, File};
use std::io::{BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

/// Output is gathered into blocks of this many bytes before it goes to the system.
const BUFFER_LENGTH: usize = 64 << 10;

/// Where a writer puts its bytes. It can go back, to fill in a count that is known only at the end.
pub(crate) trait Output: Write + Seek {}

impl<T: Write + Seek> Output for T {}

/// Makes the file at `path` hold what `write` writes. If anything fails, an earlier file there stays as it was.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Output) -> Result<()>) -> Result<()> {
    let nothing_read = Inputs::default();
    let mut transaction = Transaction::new(&nothing_read);
    transaction.write(path, write)?;
    transaction.commit()
}

/// Refuses a path at which there is something that must not be replaced. Every write checks this, but a caller can
/// ask first, before the long work of making what is to be written.
pub(crate) fn check_replaceable(path: &Path, inputs: &Inputs) -> Result<()> {
    inputs.refuse(path).and_then(|()| check_writable(path)).map_err(|error| error.in_file(path))
}

/// Refuses anything but a regular file that we may write to, or a name that is free.
fn check_writable(path: &Path) -> Result<()> {
    let Ok(earlier) = fs::metadata(path) else {
        return Ok(());
    };
    ensure!(earlier.is_file(), "this is not a regular file");

    // A rename heeds only the permissions of the folder, so those of the file are ours to heed. The system would let
    // an administrator write even to a file that is marked read-only, so the mark is looked at too.
    let is_denied = || File::options().write(true).open(path).is_err_and(|e| e.kind() == ErrorKind::PermissionDenied);
    ensure!(!earlier.permissions().readonly() && !is_denied(), "this file is read-only, and is left as it is");
    Ok(())
}

/// Some files that are written all or not at all. If this is dropped before [`Self::commit`], none is.
pub(crate) struct Transaction<'a> {
    /// The files that must not be replaced.
    inputs: &'a Inputs,
    /// The files that wait to be put in their places, in the order in which they were written.
    files: Vec<WrittenFile>,
}

impl<'a> Transaction<'a> {
    /// Starts a transaction that will refuse to replace any of `inputs`.
    pub fn new(inputs: &'a Inputs) -> Self {
        Self { inputs, files: Vec::new() }
    }

    /// Keeps what `write` writes, to be put at `path` when the transaction is committed.
    pub fn write(&mut self, path: &Path, write: impl FnOnce(&mut dyn Output) -> Result<()>) -> Result<()> {
        check_replaceable(path, self.inputs)?;
        let file = WrittenFile::new(path, write).map_err(|error| error.in_file(path))?;
        if self.files.iter().any(|earlier| earlier.target == file.target) {
            return Err(Error::new("two of the files that are to be written have this name").in_file(path));
        }
        self.files.push(file);
        Ok(())
    }

    /// Puts the files in their places, in the order in which they were written.
    pub fn commit(mut self) -> Result<()> {
        let Some(last) = self.files.pop() else {
            return Ok(());
        };
        without_interruption(|| {
            // Even a rename can fail, so each file but the last is placed in a way that can be undone.
            let mut replacements = Vec::new();
            let outcome = place_undoably(self.files, &mut replacements).and_then(|()| last.place());
            if outcome.is_err() {
                for replacement in replacements.into_iter().rev() {
                    replacement.undo();
                }
            }
            outcome
        })
    }
}

/// Places files until one fails, and records in `replacements` how to take back each that was placed.
fn place_undoably(files: Vec<WrittenFile>, replacements: &mut Vec<Replacement>) -> Result<()> {
    for file in files {
        let replacement = Replacement::prepare(&file.target).map_err(|error| error.in_file(&file.path))?;
        file.place()?;
        replacements.push(replacement);
    }
    Ok(())
}

/// A file that is complete, but is not yet in its place.
struct WrittenFile {
    /// The file that holds the bytes meanwhile.
    temporary: Temporary,
    /// The path as it was given, for messages.
    path: PathBuf,
    /// The file to replace. If `path` is a link, this is what it points to.
    target: PathBuf,
}

impl WrittenFile {
    /// Fills a temporary file, which takes over the permissions of the one that it is to replace.
    fn new(path: &Path, write: impl FnOnce(&mut dyn Output) -> Result<()>) -> Result<Self> {
        // Follow any links. That fails if there is no such file yet, and the path then serves as it is.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());

        // Make it beside the target, since a rename cannot go from one disk to another.
        let folder = folder_of(&target);
        ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
        let (temporary, file) = Temporary::create(folder)?;
        if let Ok(earlier) = fs::metadata(&target) {
            file.set_permissions(earlier.permissions())?;
        }

        // Fill it. On an early return it is dropped, which deletes it.
        let mut output = BufWriter::with_capacity(BUFFER_LENGTH, file);
        write(&mut output)?;
        output.flush()?;
        Ok(Self { temporary, path: path.to_owned(), target })
    }

    /// Renames the temporary file to the target, in place of any file that is there.
    fn place(self) -> Result<()> {
        self.temporary.rename(&self.target).map_err(|error| Error::new(error).in_file(&self.path))
    }
}

/// What is needed to take back the placing of a file.
struct Replacement {
    /// Where the new file is put.
    target: PathBuf,
    /// The file that was there before, if any.
    earlier: Option<Temporary>,
}

impl Replacement {
    /// Keeps hold of whatever file is at `target`.
    fn prepare(target: &Path) -> Result<Self> {
        let earlier = if target.exists() { Some(Temporary::duplicate(target, folder_of(target))?) } else { None };
        Ok(Self { target: target.to_owned(), earlier })
    }

    /// Puts the earlier file back, or deletes the new one if there was none before it.
    fn undo(self) {
        // A failure is being reported already. If this fails too, nothing more can be done.
        _ = match self.earlier {
            Some(earlier) => earlier.rename(&self.target),
            None => fs::remove_file(&self.target),
        };
    }
}

/// The folder that a file is in. A bare name is in the current folder.
fn folder_of(file: &Path) -> &Path {
    match file.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The path of a file that is one of a numbered series.
#[cfg(feature = "window")]
pub(crate) struct NumberedPath {
    pub number: u32,
    pub path: PathBuf,
}

/// The first name such as `stem-007.png`, with a number above `after`, that no file has.
#[cfg(feature = "window")]
pub(crate) fn unused_name(folder: &Path, stem: &str, after: u32) -> NumberedPath {
    let mut number = after + 1;
    loop {
        // A link that leads nowhere has the name all the same, so links are not followed.
        let path = folder.join(format!("{stem}-{number:03}.png"));
        if path.symlink_metadata().is_err() {
            return NumberedPath { number, path };
        }
        number += 1;
    }
}
