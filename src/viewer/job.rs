//! Work on other threads.

use crate::progress::Progress;
use crate::window::Waker;
use rayon::ThreadPoolBuilder;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

/// The bytes of stack for each thread. A hierarchy is walked by recursion, and may be hundreds of levels deep.
const STACK_SIZE: usize = 16 << 20;

/// Runs `work` on a thread with a pool of its own, so that nothing that the window does has to queue behind it.
pub(super) fn spawn(work: impl FnOnce() + Send + 'static) {
    // The pool is as large as the shared one, which `--threads` sets.
    let threads = rayon::current_num_threads();
    std::thread::spawn(move || {
        match ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE).build() {
            Ok(pool) => pool.install(work),
            // The shared pool will do, though the work may have to queue in it.
            Err(_) => work(),
        }
    });
}

/// One piece of work, which wakes the window when it is done. Dropping it tells the work to stop.
pub(super) struct Job<T> {
    /// How far the work has come. Cancelling this tells it to stop.
    pub progress: Arc<Progress>,
    receiver: Receiver<T>,
    /// The result, once it has been received.
    result: Option<T>,
}

impl<T: Send + 'static> Job<T> {
    /// Runs `work` on another thread. It is given the progress that it is to advance, and to check for cancelling.
    pub fn start(waker: Waker, work: impl FnOnce(Arc<Progress>) -> T + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        let progress = Arc::new(Progress::default());
        let shared_progress = progress.clone();
        spawn(move || {
            // No one is listening if the job was dropped.
            _ = sender.send(work(shared_progress));
            waker.wake();
        });
        Self { progress, receiver, result: None }
    }

    /// Whether the result has come, so that [`Self::wait`] would return at once.
    pub fn is_done(&mut self) -> bool {
        if self.result.is_none() {
            self.result = self.receiver.try_recv().ok();
        }
        self.result.is_some()
    }

    /// Waits for the result. There is none if the work panicked.
    pub fn wait(mut self) -> Option<T> {
        self.result.take().or_else(|| self.receiver.recv().ok())
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
