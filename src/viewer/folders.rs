//! Stepping through the files that can be opened, and naming them.

use crate::error::printable;
use crate::formats::builtin;
use crate::formats::listing::listing;
use std::path::{Path, PathBuf};

/// Which way to step through the files of a folder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Neighbor {
    Previous,
    Next,
}

/// The file before or after one in its folder, or among the built-in scenes. After the last comes the first. There is
/// none if the folder has no scene or model.
pub(super) fn neighbor_of(file: &Path, neighbor: Neighbor) -> Option<PathBuf> {
    let files: Vec<PathBuf> = if builtin::contains(file) {
        builtin::SCENES.iter().map(|scene| builtin_scene(scene.name)).collect()
    } else {
        listing(&folder_of(file)).files
    };
    let last = files.len().checked_sub(1)?;

    // A file that is not in the list, perhaps because it was deleted, stands between the last and the first.
    let place = files.iter().position(|other| other.file_name() == file.file_name());
    let index = match (neighbor, place) {
        (Neighbor::Next, Some(place)) if place < last => place + 1,
        (Neighbor::Next, _) => 0,
        (Neighbor::Previous, Some(place)) if place > 0 => place - 1,
        (Neighbor::Previous, _) => last,
    };
    Some(files[index].clone())
}

/// The path of a built-in scene.
pub(super) fn builtin_scene(name: &str) -> PathBuf {
    builtin::resolve(Path::new(&format!("builtin:{name}")))
}

/// The whole path of the folder that a file is in. For a built-in scene, it is the current folder. It is empty if it
/// cannot be found out.
pub(super) fn folder_of(file: &Path) -> PathBuf {
    if builtin::contains(file) {
        return std::env::current_dir().unwrap_or_default();
    }
    let absolute = std::path::absolute(file).unwrap_or_default();
    absolute.parent().map(Path::to_owned).unwrap_or_default()
}

/// A file's name without its extension.
pub(super) fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// What the window calls a file: its name, which for a built-in scene has no extension.
pub(super) fn short_name(file: &Path) -> String {
    let name = if builtin::contains(file) { file.file_stem() } else { file.file_name() };
    printable(&name.unwrap_or_default().to_string_lossy())
}
