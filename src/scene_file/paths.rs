//! Keeping the names of files right when a scene is saved in another folder.

use crate::formats::builtin;
use serde_json::Value;
use std::path::{Component, Path, PathBuf};

/// The keys whose strings are the names of files.
const FILE_KEYS: [&str; 2] = ["file", "faces"];

/// Rewrites the relative paths in the values of a scene that moves from one file to another.
pub(super) fn rebase(values: &mut Value, from: &Path, to: &Path) {
    let old_folder = real_folder(from);
    let new_folder = real_folder(to);
    if old_folder != new_folder {
        Move { old_folder, new_folder }.visit(values);
    }
}

/// What a scene at the path `scene` must call a file.
pub(super) fn name_from(scene: &Path, file: &Path) -> String {
    let name = Path::new(file.file_name().unwrap_or_default());
    let folder = real_folder(file);
    let scene_folder = real_folder(scene);
    let way = if folder == scene_folder { name.to_owned() } else { relative(&folder.join(name), &scene_folder) };
    way.to_string_lossy().into_owned()
}

/// The move of a scene file from one folder to another.
struct Move {
    /// The folder that the names are relative to.
    old_folder: PathBuf,
    /// The folder that they are to be relative to.
    new_folder: PathBuf,
}

impl Move {
    /// Searches a value, at every depth, for the keys that name files, and rewrites those names.
    fn visit(&self, value: &mut Value) {
        // The first loop runs only for a table, and the second only for a list.
        for (name, child) in value.as_object_mut().into_iter().flatten() {
            if FILE_KEYS.contains(&name.as_str()) {
                self.rename(child);
            }
            self.visit(child);
        }
        for item in value.as_array_mut().into_iter().flatten() {
            self.visit(item);
        }
    }

    /// Rewrites a name, or each name in a list.
    fn rename(&self, value: &mut Value) {
        if let Value::String(name) = value {
            let path = Path::new(name);
            // A whole path, or the name of a built-in file, means the same from any folder.
            if path.is_relative() && !builtin::contains(path) {
                let whole_path = follow(&self.old_folder, path);
                *name = relative(&whole_path, &self.new_folder).to_string_lossy().into();
            }
        }
        for item in value.as_array_mut().into_iter().flatten() {
            self.rename(item);
        }
    }
}

/// The folder that a file is in, with any links in the way to it resolved.
/// A built-in file's folder, or one that cannot be resolved, is returned as it is written.
fn real_folder(file: &Path) -> PathBuf {
    let folder = file.parent().unwrap_or(Path::new(""));
    if builtin::contains(file) {
        return folder.to_owned();
    }
    // A bare file name has an empty folder, which the dot turns into the current one.
    folder.join(".").canonicalize().unwrap_or_else(|_| folder.to_owned())
}

/// Where a relative `path` leads from a [`real_folder`]. Each `..` at its start takes a step off the folder.
///
/// A `..` further on is kept, since the step before it may be a link, and then the two do not cancel.
fn follow(mut folder: &Path, mut path: &Path) -> PathBuf {
    // The first step of a folder stays, since it may be the root of the built-in files.
    while let Ok(rest) = path.strip_prefix("..")
        && folder.file_name().is_some()
        && let Some(parent) = folder.parent()
        && parent != Path::new("")
    {
        folder = parent;
        path = rest;
    }
    folder.join(path)
}

/// The way to `path` from `folder`. If they have only the root in common, the whole path is the better name.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared <= 1 {
        return path.to_owned();
    }

    // Climb from the folder to the last one that they share, and go down from there.
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let down = path.components().skip(shared);
    up.chain(down).collect()
}
