//! Reading a scene's file again, and keeping the edits that have not been saved in it.
//!
//! This is a three-way merge. An edit is kept unless the file has changed at the same key, and then the file wins.
//!
//! ```text
//!   old file ── the editor's changes ──▶ scene
//!      │                                   │
//!      ▼                                   ▼
//!   new file ── those that are kept ───▶ reloaded scene
//! ```

use super::lists::{items, renumbered_key, renumbered_path};
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::{Camera, Key};
use crate::scene_file::change::differences;
use crate::scene_file::value::{self, same};
use crate::scene_file::{Change, Scene};
use serde::Deserialize;
use serde_json::Value;
use std::path::Path;
use std::sync::Arc;

/// The keys that say where the camera stands. Some of them overrule others, so they are merged as if they were one.
const CAMERA_PLACEMENT: [&str; 6] =
    ["camera.eye", "camera.target", "camera.view", "camera.mounted", "camera.fit", "camera.keyframes"];

impl Scene {
    /// Reads the scene's `file` again, and those that it names. A change that was made to this scene is kept, unless
    /// the file has changed there too.
    pub(crate) fn reloaded(&self, file: &Path, progress: Arc<Progress>) -> Result<Self> {
        // Find the unsaved edits. A model that was opened by itself has no text to conflict with them, so all are kept.
        let changes = self.changes(file);
        if self.is_bare_model() {
            let paths = [&[file.to_owned()], self.companions()].concat();
            return self.load_together(&paths, &changes, progress);
        }

        // Read the file with no changes, and see which edits still stand. `original` is what a file's text says.
        let fresh = self.load(file, &[], progress)?;
        let merge = Merge { old_file: &self.document.original, new_file: &fresh.document.original };
        let kept = merge.kept(changes);

        // If the edits that are kept cannot be made to the new file, the file wins.
        Ok(fresh.changed(&kept).unwrap_or(fresh))
    }

    /// Carries `pose`, a camera that the user has moved about in this scene, over to the `reloaded` scene. The move is
    /// merged like any edit. Returns `None` if the merged values make no valid camera.
    pub(crate) fn reloaded_pose(&self, pose: &Camera, reloaded: &Self) -> Option<Camera> {
        let merge = Merge { old_file: &self.document.original, new_file: &reloaded.document.original };
        let key = Key::of("camera");
        // If the file's camera is as it was, the user's stands.
        if !merge.has_changed(&key, &key) {
            return Some(pose.clone());
        }

        // Otherwise find how the user's differs from the old file's, and make the changes that still stand to the new.
        let changes = differences(&key, merge.old_file.get("camera"), Some(&self.values_of(&key, pose)));
        let mut values = merge.new_file["camera"].clone();
        for change in merge.kept(changes) {
            // `values` is what the first step of the change's key, `camera`, leads to.
            change.apply(&mut values, key.steps.len()).ok()?;
        }
        Camera::deserialize(values).ok()
    }
}

/// What a file said when the scene was read from it, and what it has come to say.
struct Merge<'a> {
    old_file: &'a Value,
    new_file: &'a Value,
}

impl Merge<'_> {
    /// Those of some changes to the old file that still stand, as changes to the new.
    fn kept(&self, changes: Vec<Change>) -> Vec<Change> {
        let placement = CAMERA_PLACEMENT.map(Key::of);
        let has_camera_moved = placement.iter().any(|key| self.has_changed(key, key));

        let mut kept = Vec::new();
        for change in changes {
            // Follow the change to where its light or object has moved. It is dropped if that is gone.
            let Some(key) = renumbered_key(&change.key, self.old_file, self.new_file) else {
                continue;
            };

            // It is also dropped if the file has changed the same key, or if both have moved the camera.
            let places_camera = placement.iter().any(|placing| placing.overlaps(&key));
            let both_moved_camera = places_camera && has_camera_moved;
            if self.has_changed(&change.key, &key) || both_moved_camera {
                continue;
            }

            // The value of `hide` is a list of paths to objects, which may have moved too.
            let is_hide = key == Key::of("hide");
            let value = if is_hide { change.value.map(|paths| self.hidden_paths(&paths)) } else { change.value };
            kept.push(Change { key, value });
        }
        kept
    }

    /// Whether the new file says something else at `new_key` than the old did at `old_key`.
    fn has_changed(&self, old_key: &Key, new_key: &Key) -> bool {
        match (value::at(self.old_file, old_key), value::at(self.new_file, new_key)) {
            (None, None) => false,
            (Some(old), Some(new)) => !same(old, new),
            // The key has been added or removed.
            _ => true,
        }
    }

    /// An edited `hide`, in which each path that the editor added follows its object. The file's own are left alone.
    /// An added path whose object is gone is dropped.
    fn hidden_paths(&self, paths: &Value) -> Value {
        let in_file = items(&self.old_file["hide"]);
        let mut hidden = Vec::new();
        for path in items(paths) {
            if in_file.contains(path) {
                hidden.push(path.clone());
            } else if let Some(moved) = renumbered_path(&value::word(path), self.old_file, self.new_file) {
                hidden.push(moved.into());
            }
        }
        Value::Array(hidden)
    }
}
