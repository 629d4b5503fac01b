//! Loading a file in the background, and what came of the last try.
//!
//! A file's *version* is its path with a stamp, by which a later change to it is noticed.

use super::job::Job;
use super::watcher::FileWatcher;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::scene::assets::FileVersion;
use crate::scene_file::disk::version_of;
use crate::scene_file::{Change, Scene};
use crate::window::Window;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// Why a file is being loaded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    /// It is to be shown in place of the present scene.
    Open,
    /// It is the present scene's own, and has changed.
    Reload,
}

/// All that the loading thread needs.
pub(super) struct LoadOrder {
    pub purpose: Purpose,
    pub path: PathBuf,
    /// The other models that make one assembly with it.
    pub companions: Vec<PathBuf>,
    /// The changes that are made to a file that is opened.
    pub changes: Vec<Change>,
    /// The scene that is shown. Whatever the file shares with it is not read again.
    pub present: Arc<Scene>,
    /// The moment at which the scene must be fit to draw.
    pub time: f64,
}

/// What came of loading.
pub(super) struct Outcome {
    pub purpose: Purpose,
    pub scene: Result<Scene>,
    /// Every file that was asked for. They are watched even if the load failed, so that their mending is noticed.
    pub files: Vec<FileVersion>,
}

impl LoadOrder {
    /// Loads the scene, and notes the version of every file that this depends on, whether it succeeds or not.
    fn run(self, progress: Arc<Progress>) -> Outcome {
        // Stamp the files that are known before reading them, so that a save in the middle of it is not missed. A
        // reload knows the files of the present scene's models and pictures, which are its *assets*.
        let mut known = if self.purpose == Purpose::Reload { self.present.asset_files() } else { BTreeSet::new() };
        known.insert(self.path.clone());
        let mut files: Vec<FileVersion> = known.iter().map(|path| version_of(path)).collect();

        // The load's progress lists every file that it asked for, and the others among those are stamped afterwards.
        let scene = self.load(progress.clone());
        files.extend(progress.files().difference(&known).map(|path| version_of(path)));
        Outcome { purpose: self.purpose, scene, files }
    }

    /// Reads the scene, and checks that it can be drawn. A reload keeps the settings of the present scene, so it needs
    /// no `changes`.
    fn load(&self, progress: Arc<Progress>) -> Result<Scene> {
        let scene = match self.purpose {
            Purpose::Open => {
                let paths = [std::slice::from_ref(&self.path), &self.companions].concat();
                self.present.load_together(&paths, &self.changes, progress)?
            }
            Purpose::Reload => self.present.reloaded(&self.path, progress)?,
        };
        // A scene that cannot be drawn must not take the place of one that can.
        scene.flatten_for_drawing(self.time)?;
        Ok(scene)
    }
}

/// A load that is under way.
pub(super) struct Loading {
    pub job: Job<Outcome>,
    /// The window's clock when it started.
    pub since: Duration,
}

/// The loading of files: the load that is under way, how the last one ended, and the watch for changes.
#[derive(Default)]
pub(super) struct Opener {
    pub loading: Option<Loading>,
    /// The file that was last asked for, even if it would not open.
    pub path: PathBuf,
    /// The other models that were asked for with it, as one assembly.
    pub companions: Vec<PathBuf>,
    /// If it is an archive, the model in it that has been chosen in the window.
    pub entry: Option<String>,
    /// The window's clock when a file was last dropped on it.
    pub last_drop: Option<Duration>,
    /// Why that file, or its latest save, would not open. The user can dismiss it.
    pub error: Option<Error>,
    /// The same error, which stays for as long as nothing at all has opened.
    pub first_error: Option<Error>,
    /// Whether the next file is seen through the camera of the last.
    pub keeps_camera: bool,
    pub watcher: FileWatcher,
}

impl Opener {
    /// Starts a load, and abandons any that is under way.
    pub fn start(&mut self, order: LoadOrder, window: &Window) {
        let job = Job::start(window.waker(), move |progress| order.run(progress));
        self.loading = Some(Loading { job, since: window.elapsed() });
    }

    /// What came of the load, if it has just ended.
    pub fn take_outcome(&mut self) -> Option<Outcome> {
        let finished = self.loading.take_if(|loading| loading.job.is_done())?;
        finished.job.wait()
    }
}
