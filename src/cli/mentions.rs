//! The files that a broken scene or model seems to name.
//!
//! A load that fails stops short of the textures, yet they are the user's files, and a batch must not replace them.
//! What cannot be parsed can still be searched for words that are the names of files.
//!
//! A *batch* is all the files that one `rasterlab render` draws.

use crate::formats::extension;
use crate::formats::files::is_network_path;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The kinds of file that name others.
const NAMING_EXTENSIONS: [&str; 8] = ["toml", "obj", "mtl", "gltf", "glb", "ply", "dae", "fbx"];
/// Only so many bytes at the start of a file are searched.
const SEARCHED_BYTES: u64 = 1 << 20;

/// The files whose names stand in the text of `file`, those whose names stand in theirs, and so on.
pub(super) fn mentioned_files(file: &Path) -> BTreeSet<PathBuf> {
    let mut found = BTreeSet::new();
    let mut waiting = vec![file.to_owned()];
    while let Some(owner) = waiting.pop() {
        let folder = owner.parent().unwrap_or(Path::new(""));
        for name in possible_names(&start_of(&owner)) {
            // Only a file that exists has a canonical path. Each is searched once, so files that name each other cannot
            // keep this going.
            if let Ok(path) = fs::canonicalize(folder.join(name))
                && found.insert(path.clone())
            {
                waiting.push(path);
            }
        }
    }
    found
}

/// The text at the start of a file. It is empty if the file names no others, or cannot be read.
fn start_of(path: &Path) -> String {
    let mut bytes = Vec::new();
    if NAMING_EXTENSIONS.contains(&extension(path).as_str())
        && path.is_file()
        && let Ok(file) = File::open(path)
    {
        // If reading fails part of the way, what was read is still searched.
        _ = file.take(SEARCHED_BYTES).read_to_end(&mut bytes);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Each word, and each stretch between quotes or tags, that ends in something like an extension. That is a dot and then
/// a letter, so a number such as 0.5 is no name.
fn possible_names(text: &str) -> BTreeSet<&str> {
    let between_quotes = text.split(['"', '\'', '\n', '<', '>']);
    let has_extension =
        |name: &&str| name.rsplit_once('.').is_some_and(|(_, end)| end.starts_with(char::is_alphabetic));

    // Even asking whether a network path exists would contact that machine.
    let is_local = |name: &&str| !is_network_path(name);
    between_quotes.chain(text.split_whitespace()).filter(has_extension).filter(is_local).collect()
}
