//! Typed edits, the values for an editor's forms, and how a scene differs from its file.
//!
//! An [`Edit`] hands the scene a whole struct, such as a camera. A [`Change`] gives one key a value, as `--set` does.

use crate::error::{Error, Result};
use crate::scene::{Camera, Edit, Fault, Key};
use crate::scene_file::change::{Change, differences};
use crate::scene_file::field::Field;
use crate::scene_file::{Scene, paths};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::Arc;

impl Scene {
    /// Makes a typed edit in place. After an error the scene is as it was.
    pub(crate) fn apply(&mut self, edit: Edit) -> Result<()> {
        // No one watches the progress, and there is no earlier load whose meshes and pictures could be used again.
        let unwatched = Arc::default();
        let earlier_load = None;
        self.apply_with(edit, unwatched, earlier_load).map_err(|fault| self.refusal(fault))
    }

    /// The error for a fault in an edit of this scene.
    pub(crate) fn refusal(&self, fault: Fault) -> Error {
        self.document.blame_setting(&fault.key, fault.error)
    }

    /// The values of the table at some key, spelt as the user last spelt them wherever they still mean the same.
    pub(crate) fn values_of<T: Serialize + DeserializeOwned + Default>(&self, key: &Key, table: &T) -> Value {
        self.document.spelling.write_table(key, table)
    }

    /// Whether the file that was opened is a model, and not a scene file.
    pub(crate) fn is_bare_model(&self) -> bool {
        self.document.is_model
    }

    /// The other models that were opened together with that one, if it is a model.
    pub(crate) fn companions(&self) -> &[PathBuf] {
        &self.document.companions
    }

    /// The camera as the file has it, before any change. If the file has none that can be read, it is the default.
    pub(crate) fn camera_in_file(&self) -> Camera {
        Camera::deserialize(&self.document.original["camera"]).unwrap_or_default()
    }

    /// The changes that would turn the scene's `file` into this scene.
    pub(super) fn changes(&self, file: &Path) -> Vec<Change> {
        // Write the scene out as values, with its models and pictures named as they would be from `file`.
        let mut values = self.document.values(&self.world);
        paths::rebase(&mut values, self.path(), file);

        // Compare those with `original`, the values that the file's text gives, for each key at the top.
        let mut changes = Vec::new();
        for (name, _) in Field::root().keys() {
            changes.extend(differences(&Key::of(name), self.document.original.get(name), values.get(name)));
        }
        changes
    }

    /// The changes with which a command must open the scene's `file`, in order to get this scene.
    pub(crate) fn settings(&self, file: &Path) -> Vec<Change> {
        let mut changes = self.changes(file);

        // A model that is opened by itself gets a gradient behind it, unless the background is set. So if it is, the
        // top of the gradient must be set too.
        if self.is_bare_model() && changes.iter().any(|change| change.key == Key::of("render.background")) {
            let render = self.values_of(&Key::of("render"), &self.world.options);
            changes
                .push(Change { key: Key::of("render.background_top"), value: render.get("background_top").cloned() });
        }
        changes
    }
}
