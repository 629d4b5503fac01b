//! The context, and the rule that keeps its calls in order although nothing is drawn at once.
//!
//! Work waits in two places on its way to the picture:
//!
//! ```text
//!              begin,                    the state is                 the picture is
//!              vertex                    about to change              wanted
//! the caller ----------> the recorder -----------------> the queue -----------------> the framebuffer
//! ```
//!
//! The recorder's vertices have no copy of the state. They rely on its being as it was when they were given. So every
//! call that changes how they would be drawn goes through [`Gl::state_mut`] or [`Gl::matrix_stack_mut`], which first
//! move them to the queue. Likewise, every call that touches the picture itself starts with [`Gl::finish`].

use super::batch::Batch;
use super::framebuffer::Framebuffer;
use super::matrix::{MatrixMode, MatrixStack};
use super::queue::Queue;
use super::recorder::Recorder;
use super::state::State;
use crate::error::{Error, Result};
use glam::Vec4;
use std::fmt;

const OPAQUE_BLACK: Vec4 = Vec4::new(0.0, 0.0, 0.0, 1.0);

/// A picture, a depth buffer, and the state that drawing depends on. The state starts as OpenGL's does.
pub struct Gl {
    pub(super) state: State,
    /// The vertices that have been given since the state last changed, and the current values.
    pub(super) recorder: Recorder,
    /// The batches of primitives that wait to be drawn, each with a copy of its state.
    queue: Queue,
    pub(super) framebuffer: Framebuffer,
    /// The colour that clearing fills the picture with.
    pub(super) clear_color: Vec4,
    /// The first misuse since the last check.
    error: Option<Error>,
}

impl Gl {
    /// A context with a black picture, and a viewport that fills it. Each side is kept from 1 to 16384 pixels.
    pub fn new(width: u32, height: u32) -> Self {
        let framebuffer = Framebuffer::new(width, height);
        Self {
            state: State::new(framebuffer.window()),
            recorder: Recorder::new(),
            queue: Queue::default(),
            framebuffer,
            clear_color: OPAQUE_BLACK,
            error: None,
        }
    }

    /// Starts a new, black picture of this size, and makes the viewport fill it. All other state stays.
    pub fn resize(&mut self, width: u32, height: u32) {
        // Whatever still waits was meant for the old picture, and is dropped with it.
        self.enqueue_recorded();
        self.queue = Queue::default();

        self.framebuffer = Framebuffer::new(width, height);
        self.state.viewport = self.framebuffer.window();
    }

    /// Draws all that has been given. There is seldom need to call this, since reading the picture does.
    pub fn finish(&mut self) {
        self.enqueue_recorded();
        self.queue.flush(&mut self.framebuffer);
    }

    /// Returns the first misuse since this was last called, as `glGetError` does. A call that is misused does nothing.
    pub fn check(&mut self) -> Result<()> {
        // A bad vertex is reported when it leaves the recorder.
        self.enqueue_recorded();
        match self.error.take() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// Keeps an error for [`Self::check`], unless an earlier one still waits: that may be the cause of this one.
    pub(super) fn report_misuse(&mut self, cause: &str) {
        if self.error.is_none() {
            self.error = Some(Error::new(cause));
        }
    }

    /// The state, for a change that applies only to what is given from here on.
    pub(super) fn state_mut(&mut self) -> &mut State {
        self.enqueue_recorded();
        self.queue.mark_state_dirty();
        &mut self.state
    }

    /// The stack that the matrix mode chooses, for a change that applies only to what is given from here on.
    pub(super) fn matrix_stack_mut(&mut self) -> &mut MatrixStack {
        self.enqueue_recorded();

        // Each draw has its own copy of the other two matrices. So moving an object does not prepare the state again.
        if self.state.matrices.mode == MatrixMode::Texture {
            self.queue.mark_state_dirty();
        }
        self.state.matrices.current_mut()
    }

    /// Moves all that the recorder holds to the queue.
    pub(super) fn enqueue_recorded(&mut self) {
        let recording = self.recorder.take();
        if recording.is_incomplete {
            self.report_misuse("a primitive was left out, because a coordinate of a vertex is not finite");
        }
        for batch in &recording.batches {
            self.enqueue(batch);
        }
    }

    /// Adds a batch to the queue, with the state as it is now. If that fills the queue, all of it is drawn.
    pub(super) fn enqueue(&mut self, batch: &Batch) {
        self.queue.push(batch, self.recorder.current.color, &self.state, &self.framebuffer);
        if self.queue.is_full() {
            self.queue.flush(&mut self.framebuffer);
        }
    }
}

impl fmt::Debug for Gl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gl({:?})", self.framebuffer.color)
    }
}
