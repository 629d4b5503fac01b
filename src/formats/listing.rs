//! Finding the scenes and the models in a folder, by the extensions of their names.

use super::extension::model_extension;
use super::format::Format;
use std::path::{Path, PathBuf};

/// What a folder holds. Each list is in alphabetical order, and has nothing that is hidden.
#[derive(Default)]
pub(crate) struct Listing {
    pub folders: Vec<PathBuf>,
    /// The scenes and the models.
    pub files: Vec<PathBuf>,
}

/// Lists a folder. One that cannot be read is empty.
pub(crate) fn listing(folder: &Path) -> Listing {
    let Ok(entries) = std::fs::read_dir(folder) else {
        return Listing::default();
    };
    let visible = entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| path.to_string_lossy().to_lowercase());

    // Part the folders from the files. A Rust project's manifest has the extension of a scene, but is none.
    let mut listing = Listing::default();
    for path in paths {
        if path.is_dir() {
            listing.folders.push(path);
        } else if Format::of_extension(&path).is_some() && !path.ends_with("Cargo.toml") {
            listing.files.push(path);
        }
    }
    listing
}

/// The scenes and the models in a folder and in all the folders under it. A link to a folder is not followed, since it
/// could lead round in a circle. ZIP and CSV files are left out, since most of those are no models.
pub(crate) fn files_under(folder: &Path) -> Vec<PathBuf> {
    let Listing { folders, mut files } = listing(folder);
    files.retain(|file| !matches!(model_extension(file).as_str(), "zip" | "kmz" | "csv"));
    for subfolder in folders {
        if !subfolder.is_symlink() {
            files.extend(files_under(&subfolder));
        }
    }
    files
}
