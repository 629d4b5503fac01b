//! Noticing that a file has been saved.
//!
//! Folders are watched, not files, since many editors save by putting a new file in the old one's place. An event is
//! only a hint that something in a folder has changed. The files' stamps say whether it was one of ours.
//!
//! A file's *stamp* is what the system said of it when it was read, by which a change is told.

use super::folders::folder_of;
use crate::formats::builtin;
use crate::scene::assets::FileVersion;
use crate::scene_file::disk;
use crate::window::Waker;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Default)]
pub(super) struct FileWatcher {
    /// The files, as they were when they were read.
    files: Vec<FileVersion>,
    /// The folders that are being watched.
    folders: BTreeSet<PathBuf>,
    /// The system sends events for as long as this lives.
    subscription: Option<RecommendedWatcher>,
    /// Whether an event has come that has not been taken yet.
    has_event: Arc<AtomicBool>,
}

impl FileWatcher {
    /// Watches these files in place of any others. The window is woken when something near them changes.
    pub fn watch(&mut self, mut files: Vec<FileVersion>, waker: Waker) {
        // A built-in file is not on the disk, and never changes.
        files.retain(|file| !builtin::contains(&file.path));

        // A link can be changed in its own folder, and the file that it points to in another.
        let mut folders = BTreeSet::new();
        for file in &files {
            folders.insert(folder_of(&file.path));
            if let Ok(real_path) = file.path.canonicalize() {
                folders.insert(folder_of(&real_path));
            }
        }

        // Subscribe afresh only if the folders are not the same as before.
        self.files = files;
        if folders != self.folders {
            self.subscription = self.subscribe(&folders, waker);
            self.folders = folders;
        }
    }

    /// Asks the system for the events in some folders. A burst of them wakes the window only once. If the system
    /// refuses, there is no subscription, and files are not reloaded.
    fn subscribe(&self, folders: &BTreeSet<PathBuf>, waker: Waker) -> Option<RecommendedWatcher> {
        let has_event = self.has_event.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            // Reading a file changes nothing, and we do that ourselves.
            if event.is_ok_and(|event| event.kind.is_access()) {
                return;
            }
            let had_event = has_event.swap(true, Ordering::Relaxed);
            if !had_event {
                waker.wake();
            }
        };
        let mut subscription = notify::recommended_watcher(on_event).ok()?;
        for folder in folders {
            // A folder that is missing cannot be watched, and its file is reported as missing already.
            _ = subscription.watch(folder, RecursiveMode::NonRecursive);
        }
        Some(subscription)
    }

    /// A file as it was when it was last read. If it is not being watched, this is the file as it is.
    pub fn last_seen(&self, path: &Path) -> FileVersion {
        match self.files.iter().find(|file| file.path == path) {
            Some(file) => file.clone(),
            None => disk::version_of(path),
        }
    }

    /// Whether anything has happened in the folders since this was last asked.
    pub fn take_event(&self) -> bool {
        self.has_event.swap(false, Ordering::Relaxed)
    }

    /// Whether any of the files is no longer as it was read.
    pub fn has_changed(&self) -> bool {
        !self.files.iter().all(disk::is_current)
    }
}
