//! Watching and stopping long work from another thread.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What the threads that do some work share with the thread that waits for it.
///
/// No other data is handed over through the counters, and a reading that is a little stale does no harm. So relaxed
/// ordering is enough.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    /// How much work has been done.
    done: AtomicU64,
    /// How much work is known of, done or not.
    total: AtomicU64,
    /// Whether the waiting thread has asked the work to stop.
    cancelled: AtomicBool,
    /// Every file that was asked for. Even work that fails leaves these, so that their mending can be noticed.
    files: Mutex<Vec<PathBuf>>,
}

impl Progress {
    /// Announces that there is this much more to do, in any unit.
    pub fn add_work(&self, work: usize) {
        self.total.fetch_add(work as u64, Relaxed);
    }

    /// Announces that this much more has been done, in the same unit.
    pub fn advance(&self, work: usize) {
        self.done.fetch_add(work as u64, Relaxed);
    }

    /// Returns how much is done of the work that is known so far, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        // Before any work is announced, dividing by 1 gives 0 and not NaN. The two counters are read at different
        // moments, so the quotient is capped.
        let done = self.done.load(Relaxed);
        let total = self.total.load(Relaxed).max(1);
        (done as f32 / total as f32).min(1.0)
    }

    /// Asks the work to stop. It does so when it next looks at [`Self::is_cancelled`].
    #[cfg(feature = "window")]
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Returns whether the work has been asked to stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Records that the work has asked for a file.
    pub fn note_file(&self, path: &Path) {
        self.lock_files().push(path.into());
    }

    /// Returns the files that the work has asked for so far.
    pub fn files(&self) -> BTreeSet<PathBuf> {
        self.lock_files().iter().cloned().collect()
    }

    /// Locks the list of files. It is only ever added to, so it is sound even if a thread has panicked with the lock.
    fn lock_files(&self) -> MutexGuard<'_, Vec<PathBuf>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
