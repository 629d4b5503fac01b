//! Work on other threads.

use crate::progress::Progress;
use crate::window::Waker;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

/// Runs `work` on a thread with a pool of its own, so that nothing that the window does has to queue behind it.
pub(super) fn spawn(work: impl FnOnce() + Send + 'static) {
    let threads = rayon::current_num_threads();
    std::thread::spawn(move || {
        match rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(16 << 20).build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        }
    });
}

/// One piece of work, which wakes the window when it is done. Dropping it tells the work to stop.
pub(super) struct Job<T> {
    pub progress: Arc<Progress>,
    receiver: Receiver<T>,
    result: Option<T>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(waker: Waker, work: impl FnOnce(Arc<Progress>) -> T + Send + 'static) -> Self {
        let ((sender, receiver), progress) = (channel(), Arc::new(Progress::default()));
        let shared = progress.clone();
        spawn(move || {
            // No one is listening if the job was dropped.
            _ = sender.send(work(shared));
            waker.wake();
        });
        Self { progress, receiver, result: None }
    }

    pub fn is_done(&mut self) -> bool {
        self.result = self.result.take().or_else(|| self.receiver.try_recv().ok());
        self.result.is_some()
    }

    /// `None` if the work panicked.
    pub fn wait(mut self) -> Option<T> {
        self.result.take().or_else(|| self.receiver.recv().ok())
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
