//! Watching and stopping long work from another thread.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

#[derive(Debug, Default)]
pub(crate) struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    /// Every file that was asked for. Even work that fails leaves these, so that their mending can be noticed.
    files: Mutex<Vec<PathBuf>>,
}

impl Progress {
    /// There is this much more to do, in any unit.
    pub fn expect(&self, work: usize) {
        self.total.fetch_add(work as u64, Relaxed);
    }

    pub fn advance(&self, work: usize) {
        self.done.fetch_add(work as u64, Relaxed);
    }

    /// From 0 to 1, of the work that is known so far.
    pub fn fraction(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }

    #[cfg(feature = "window")]
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn note_file(&self, path: &Path) {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
    }

    #[cfg(feature = "window")]
    pub fn files(&self) -> std::collections::BTreeSet<PathBuf> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}
