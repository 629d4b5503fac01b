//! What the window's thread and the render thread pass to each other.
//!
//! There is room for one request and one picture. A new one takes the place of any that has not been collected, so
//! neither side ever works through a queue of what is out of date.
//!
//! The render thread answers a request with a quick, rough pass, and then with finer ones. Those are the *refining*
//! passes.

use super::picture::{Picture, Request};
use crate::error::Result;
use crate::frame::Frame;
use crate::progress::Progress;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

#[derive(Default)]
struct Contents {
    /// The request that the render thread has yet to take.
    request: Option<Request>,
    /// The picture, or the failure to draw it, that the window has yet to take.
    picture: Option<Result<Picture>>,
    /// The progress of the refining pass, which a new request interrupts.
    refining: Arc<Progress>,
    /// A frame that the window has finished with, to be drawn on again.
    spare_frame: Option<Frame>,
    /// Whether the render thread has been told to end.
    is_closed: bool,
}

impl Contents {
    /// Whether the render thread has no reason to stop what it is doing.
    fn is_quiet(&self) -> bool {
        self.request.is_none() && !self.is_closed
    }
}

#[derive(Default)]
pub(super) struct Mailbox {
    contents: Mutex<Contents>,
    /// This is notified when a request comes, and when the mailbox is closed.
    arrival: Condvar,
}

impl Mailbox {
    /// Locks the contents. They are used even if a thread panicked with the lock, since each field is valid on its own.
    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Asks for a picture, and interrupts the refining of the last.
    pub fn post_request(&self, request: Request) {
        let mut contents = self.lock();
        contents.request = Some(request);
        contents.refining.cancel();
        self.arrival.notify_one();
    }

    /// Tells the render thread to end.
    pub fn close(&self) {
        let mut contents = self.lock();
        contents.is_closed = true;
        contents.refining.cancel();
        self.arrival.notify_one();
    }

    /// Waits for a request. There is none once the mailbox is closed.
    pub fn next_request(&self) -> Option<Request> {
        let waited = self.arrival.wait_while(self.lock(), |contents| contents.is_quiet());
        let mut contents = waited.unwrap_or_else(PoisonError::into_inner);
        if contents.is_closed { None } else { contents.request.take() }
    }

    /// Waits for `delay`, and returns whether a refining pass may start. It returns false as soon as a request comes or
    /// the mailbox is closed. If it returns true, the next request will cancel `progress`.
    pub fn start_refining_after(&self, delay: Duration, progress: Arc<Progress>) -> bool {
        let waited = self.arrival.wait_timeout_while(self.lock(), delay, |contents| contents.is_quiet());
        let (mut contents, _) = waited.unwrap_or_else(PoisonError::into_inner);
        if !contents.is_quiet() {
            return false;
        }
        contents.refining = progress;
        true
    }

    /// How far the refining pass has come, from 0 to 1.
    pub fn refined_fraction(&self) -> f32 {
        self.lock().refining.fraction()
    }

    pub fn post_picture(&self, picture: Result<Picture>) {
        self.lock().picture = Some(picture);
    }

    pub fn take_picture(&self) -> Option<Result<Picture>> {
        self.lock().picture.take()
    }

    pub fn post_spare_frame(&self, frame: Frame) {
        self.lock().spare_frame = Some(frame);
    }

    pub fn take_spare_frame(&self) -> Option<Frame> {
        self.lock().spare_frame.take()
    }
}
