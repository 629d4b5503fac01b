//! Finding the file that a model refers to.
//!
//! An exporter writes the path that a texture had on its own machine, and the model is then moved, zipped and
//! unpacked on another system. For the path `C:\Art\Maps\Wood.png`, these are tried under the model's folder, in any
//! letter case:
//!
//! ```text
//! C:/Art/Maps/Wood.png
//! Art/Maps/Wood.png
//! Maps/Wood.png
//! Wood.png
//! textures/Wood.png
//! ../textures/Wood.png
//! ```
//!
//! The last two stand for all the folders in which pictures are usually kept, under the model's own and beside it.

use crate::formats::{builtin, text};
use std::fs;
use std::path::{Path, PathBuf};

/// The steps of a path beyond this many are ignored, since the search takes time in proportion to their square.
const MAX_STEPS: usize = 64;
/// The folders in which downloads usually keep a model's pictures. The last is that of a robot's description.
const TEXTURE_FOLDERS: [&[&str]; 6] =
    [&["textures"], &["texture"], &["tex"], &["maps"], &["images"], &["materials", "textures"]];

/// Whether a path names another machine, as one that starts with two separators does on Windows.
pub(crate) fn is_network_path(written: &str) -> bool {
    written.replace('\\', "/").starts_with("//")
}

/// The file that a model in `folder` most likely means by the path `written`.
pub(super) fn locate(folder: &Path, written: &str) -> Option<PathBuf> {
    as_written(folder, written).or_else(|| after_a_move(folder, written))
}

/// The file, if the path leads to it as it stands.
fn as_written(folder: &Path, written: &str) -> Option<PathBuf> {
    // Even asking whether a network path exists would contact that machine.
    let is_on_disk = |path: &Path| !is_network_path(written) && path.exists();

    // Usually the path starts from the model's folder.
    let from_folder = folder.join(written);
    if builtin::file(&from_folder).is_some() || (from_folder.starts_with(folder) && is_on_disk(&from_folder)) {
        return Some(from_folder);
    }

    // Otherwise it may be complete in itself: built in, absolute, or with the model's folder at its start.
    let by_itself = PathBuf::from(written);
    let is_complete = by_itself.is_absolute() || by_itself.starts_with(folder);
    if builtin::file(&by_itself).is_some() || (is_complete && is_on_disk(&by_itself)) {
        return Some(by_itself);
    }
    None
}

/// The file, if the end of the path leads to it from the model's folder.
fn after_a_move(folder: &Path, written: &str) -> Option<PathBuf> {
    let steps: Vec<&str> = written.split(['/', '\\']).filter(|step| !step.is_empty()).take(MAX_STEPS).collect();

    // Leave out more and more of the folders at the start.
    for skipped in 0..steps.len() {
        if let Some(path) = follow(folder, &steps[skipped..]) {
            return Some(path);
        }
    }

    // Look in the usual folders: first those under the model's own, and then those beside it.
    let file_name = *steps.last()?;
    for start in [folder.to_owned(), folder.join("..")] {
        for usual in TEXTURE_FOLDERS {
            if let Some(path) = follow(&start, usual).and_then(|pictures| entry_named(&pictures, file_name)) {
                return Some(path);
            }
        }
    }
    None
}

/// Walks from a folder through entries with these names.
fn follow(folder: &Path, steps: &[&str]) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for step in steps {
        path = entry_named(&path, step)?;
    }
    Some(path)
}

/// The entry of a folder that has this name, or else one that has it in another letter case or encoding.
fn entry_named(folder: &Path, name: &str) -> Option<PathBuf> {
    // On Windows, joining a drive such as `C:` would leave the folder.
    let exact = folder.join(name);
    if exact.exists() && !name.contains(':') {
        return Some(exact);
    }

    // The dot makes an empty path mean the current folder.
    let entries = fs::read_dir(folder.join(".")).ok()?;
    let mut alike = Vec::new();
    for entry in entries.flatten() {
        let entry_name = entry.file_name();
        let decoded = text::decode(entry_name.as_encoded_bytes().to_vec());
        if text::same_name(name, &decoded) {
            alike.push(entry_name);
        }
    }

    // A folder is listed in no fixed order. Taking the least name makes the choice the same each time.
    let least = alike.into_iter().min()?;
    Some(folder.join(least))
}
