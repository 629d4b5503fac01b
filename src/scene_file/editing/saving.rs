//! Going on with a scene after it has been saved, without reading anything from the disk.
//!
//! A scene knows its models and pictures by their names, which are relative to its path. A file that is saved in
//! another folder has other names for them, and under those they would have to be read again. So such a scene takes
//! the new file's text, but keeps its old path and its old names. They are translated whenever it is compared with
//! the file, or saved again.

use crate::error::Result;
use crate::scene_file::document::Document;
use crate::scene_file::field::Field;
use crate::scene_file::spelling::MeshData;
use crate::scene_file::{Scene, paths};
use std::path::Path;

impl Scene {
    /// Saves the scene, and returns it with nothing left unsaved.
    pub(crate) fn saved_as(&self, file: &Path) -> Result<Self> {
        // The text that was written is made again, and becomes what the scene is compared with from here on.
        self.save(file)?;
        let text = self.document.text_for(&self.world, file)?;
        Ok(self.with_document(Document::parse(file, text.into())?))
    }

    /// Returns this scene with the text of `saved`, another version of it that has just been written to `file`. Where
    /// the two differ, this one then has unsaved edits. An editor does so to each version that it can go back to.
    pub(crate) fn as_edit_of(&self, saved: &Self, file: &Path) -> Self {
        let mut document = saved.document.clone();
        document.path = file.to_owned();
        self.with_document(document)
    }

    /// A copy of this scene that has `document` as its file. It keeps its own world and its own spelling of each value.
    /// It keeps its own path too, if its models and pictures would have other names from the document's.
    fn with_document(&self, mut document: Document) -> Self {
        document.spelling = self.document.spelling.clone();
        if !self.has_same_names_in(&document.path) {
            document.path = self.path().to_owned();
        }
        let mut scene = self.clone();
        scene.document = document;
        scene
    }

    /// Whether another file would call the scene's models and pictures what the scene calls them.
    fn has_same_names_in(&self, file: &Path) -> bool {
        // Write out each key at the top as values, make the file names in it relative to `file`, and see whether any
        // changes. A mesh's points and faces hold no names, and are left out.
        for (name, _) in Field::root().keys() {
            let values = self.document.spelling.write_top(name, &self.world, MeshData::Omitted);
            let mut moved = values.clone();
            paths::rebase(&mut moved, self.path(), file);
            if moved != values {
                return false;
            }
        }
        true
    }
}
