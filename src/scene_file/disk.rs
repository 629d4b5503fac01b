//! Reading the pictures and the models that a scene names, from beside its file.
//!
//! An *asset* is a cached picture, model or mesh, and its [`Source`] records the files that it was read from. [`Files`]
//! does the reading, and keeps the list of those files and of the warnings about them.

use super::document::Document;
use crate::color::Gamma;
use crate::error::{Error, Result};
use crate::formats::files::Files;
use crate::formats::{self, builtin};
use crate::progress::Progress;
use crate::scene::assets::{Asset, AssetCache, FileVersion, HashedKey, Loaded, Loader, Model, Reading, Source, Stamp};
use crate::scene::{Checked, Image, Locate};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The version of a file that is on the disk at this moment: its length and the time of its last change. A file that is
/// missing, or that cannot be examined, has no such stamp.
pub(crate) fn version_of(path: &Path) -> FileVersion {
    let stamp = || {
        let metadata = std::fs::metadata(path).ok()?;
        Some(Stamp { modified: metadata.modified().ok()?, length: metadata.len() })
    };
    FileVersion { path: path.to_owned(), stamp: stamp() }
}

/// Whether a file is still as it was.
pub(crate) fn is_current(version: &FileVersion) -> bool {
    version_of(&version.path) == *version
}

/// The loader for the files that one document names.
pub(super) struct Disk<'a> {
    /// The scene file, to which the names are relative.
    pub document: &'a Document,
    /// Where the reading is reported, for another thread to watch.
    pub progress: Arc<Progress>,
    /// The assets of a scene that was loaded before, which are taken over where their files have not changed.
    pub earlier: Option<&'a AssetCache>,
}

impl Disk<'_> {
    /// The path of the file that the document calls `name`. A model that was opened by itself is the document's own
    /// file, a built-in file goes by its name, and any other is looked for from the document's folder.
    fn find(&self, name: &str, files: &mut Files) -> Result<PathBuf> {
        if self.document.is_own_model(name) {
            Ok(self.document.path.clone())
        } else if builtin::contains(Path::new(name)) {
            Ok(name.into())
        } else if builtin::contains(&self.document.path) && Path::new(name).is_relative() && Path::new(name).is_file() {
            // A built-in scene does not look in the current folder, where this file is. So it is not read, but the user
            // has named it, and no output may replace it.
            files.depend_on(Path::new(name));
            let hint = |error| Error::new(format!("{error}: a built-in scene needs the whole path of a file"));
            files.find(&self.document.path, name).map_err(hint)
        } else if Path::new(name).is_relative() && Path::new(name).is_file() {
            // If it is not beside the document, the user may well have meant the one in the current folder.
            let hint = |error| Error::new(format!("{error} beside the scene or model: give its whole path"));
            files.find(&self.document.path, name).map_err(hint)
        } else {
            files.find(&self.document.path, name)
        }
    }

    /// Whether reading a source again would give the same: its name leads to the same file, and none has changed.
    fn is_unchanged(&self, source: &Source) -> bool {
        let path = self.find(&source.name, &mut Files::default()).ok();
        path == source.path && source.files.iter().all(is_current)
    }
}

impl Loader for Disk<'_> {
    fn picture(&mut self, name: &str) -> Loaded<Option<Arc<Image>>> {
        let mut files = Files::reporting_to(self.progress.clone());
        let path = self.find(name, &mut files);
        let image = path.clone().and_then(|path| files.image(&path));
        // A picture that cannot be found or read is only a warning, and the scene is drawn without it.
        if let Err(error) = &image {
            files.warn(&self.document.path, format!("a picture is left out: {error}"));
        }
        Loaded { value: image.ok(), source: source_of(name, path.ok(), files) }
    }

    fn model(&mut self, reading: &Reading, gamma: Gamma) -> Checked<Loaded<Model>> {
        let name = &reading.name;
        let mut files = Files::reporting_to(self.progress.clone());
        let path = self.find(name, &mut files).under("file")?;
        let bytes = files.read(&path)?;
        let model = formats::read_model(bytes, &path, reading, gamma, &mut files)?;
        Ok(Loaded { value: model, source: source_of(name, Some(path), files) })
    }

    fn reuse(&mut self, key: &HashedKey) -> Option<Arc<Asset>> {
        // Any asset of the earlier load may do but the nodes of a module, whose definition may have changed.
        let asset = self.earlier?.get_reusable(key)?;

        // What was computed is still right, since its key says all that it depends on. What was read may be stale.
        if let Some(source) = &asset.source {
            if !self.is_unchanged(source) {
                return None;
            }
            // The new scene depends on these files, just as if it had read them.
            for file in &source.files {
                self.progress.note_file(&file.path);
            }
        }
        Some(asset.clone())
    }
}

/// The record of one reading: what the scene calls the file, where it was found if it was, the present version of every
/// file that was used, and the warnings.
fn source_of(name: &str, path: Option<PathBuf>, files: Files) -> Source {
    let versions = files.used.iter().map(|path| version_of(path)).collect();
    Source { name: name.to_owned(), path, files: versions, warnings: files.warnings }
}
