//! Taking a session through its steps as winit's event loop goes round.
//!
//! In each round winit calls `new_events`, then `window_event` or `user_event` for each event that has come, and last
//! `about_to_wait`. It then sleeps until the next event, or until the time that it has been told.
//!
//! The [`Session`] turns events into the program's callbacks, and the [`Screen`] is the desktop's window. The *overlay*
//! is egui's widgets over the picture.

use super::input;
use super::screen::Screen;
use crate::error::{Error, Result};
use crate::window::session::Session;
use crate::window::{App, Event};
use std::num::NonZeroU32;
use std::time::Instant;
use std::{env, mem};
use winit::application::ApplicationHandler;
use winit::dpi::Size;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::Key;
use winit::window::WindowId;

/// A session that is run by the desktop.
pub(super) struct Driver<A> {
    session: Session<A>,
    /// The name by which the desktop knows the program.
    app_id: String,
    /// The size to ask for when the window opens.
    initial_size: Size,
    /// The real time at which the window's clock read 0.
    start: Instant,
    /// The desktop's window, while it is open.
    screen: Option<Screen>,
    /// Whether we asked for the coming redraw. If we did not, the desktop has lost the pixels and needs them again.
    asked_for_redraw: bool,
    /// The failure that is ending the loop. winit's callbacks cannot return one.
    error: Option<Error>,
}

impl<A: App> Driver<A> {
    /// A driver with no window yet. The clock starts here, and the window opens when winit first calls `resumed`.
    pub fn new(session: Session<A>, app_id: &str, initial_size: Size) -> Self {
        Self {
            session,
            app_id: app_id.into(),
            initial_size,
            start: Instant::now(),
            screen: None,
            asked_for_redraw: false,
            error: None,
        }
    }

    /// The program as it is after the loop has ended, or the failure that ended it.
    pub fn finish(self) -> Result<A> {
        match self.error {
            Some(error) => Err(error),
            None => Ok(self.session.app),
        }
    }

    /// Opens the window, and starts the program by telling it the size.
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let title = self.session.window.title();
        let screen = Screen::open(event_loop, title, &self.app_id, self.initial_size, self.session.overlay.context())?;

        let size = screen.size();
        self.session.handle(Event::Scale(screen.scale_factor()));
        self.session.handle(Event::Resize(size.x, size.y));
        self.screen = Some(screen);
        Ok(())
    }

    /// Answers a request to redraw: lets the program display, lays out the overlay, and puts the two on the screen.
    /// With no window open it does nothing.
    fn redraw(&mut self) -> Result<()> {
        let Some(screen) = &mut self.screen else { return Ok(()) };
        let start = Instant::now();

        // Bring the picture and the overlay up to date. `changes` says which of the two look different. Then do what
        // egui has asked of the desktop, such as changing the cursor.
        self.session.display_if_posted();
        let changes = self.session.lay_out();
        screen.answer(self.session.overlay.take_requests());

        // A redraw that we asked for can be skipped if nothing turns out to have changed.
        let we_asked = mem::take(&mut self.asked_for_redraw);
        let has_changed = changes.picture || changes.overlay;
        if we_asked && !has_changed {
            return Ok(());
        }

        // Show the screen, unless the window has yet to get a size. `present` lends its buffer of pixels, and `compose`
        // fills that with the picture and paints the overlay over it.
        let Some(width) = NonZeroU32::new(self.session.window.width()) else { return Ok(()) };
        let Some(height) = NonZeroU32::new(self.session.window.height()) else { return Ok(()) };
        screen.present(width, height, |pixels| self.session.compose(pixels))?;

        // Whoever sets this variable is told how long each redraw takes.
        if env::var_os("RASTERLAB_TIMINGS").is_some() {
            let milliseconds = 1000.0 * start.elapsed().as_secs_f64();
            eprintln!("{milliseconds:.2} ms to display, lay out, paint and present");
        }
        Ok(())
    }

    /// Gives the session the events of a key that has gone down, and the clipboard's text if the key pastes.
    fn press_key(&mut self, key: &Key) {
        // A session cannot reach the desktop's clipboard, so the text to paste is fetched here.
        let is_paste = self.session.window.modifiers().ctrl && *key == "v";
        if is_paste
            && self.session.overlay.is_editing_text()
            && let Some(text) = self.screen.as_mut().and_then(Screen::clipboard_text)
        {
            self.session.overlay.paste(text);
        }

        for event in input::key_events(key) {
            self.session.handle(event);
        }
    }
}

impl<A: App> ApplicationHandler for Driver<A> {
    /// A round begins. All its callbacks see the same time.
    fn new_events(&mut self, _event_loop: &ActiveEventLoop, _cause: StartCause) {
        self.session.window.elapsed = self.start.elapsed();
    }

    /// The desktop is ready for a window. It may say so more than once.
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.screen.is_none() {
            self.error = self.open(event_loop).err();
        }
    }

    /// Another thread has used the window's waker.
    fn user_event(&mut self, _event_loop: &ActiveEventLoop, _message: ()) {
        self.session.wake();
    }

    /// Something has happened to the window. Closing, redrawing and keys are dealt with here. Any other event goes to
    /// the session, if it is of a kind that we have.
    fn window_event(&mut self, _event_loop: &ActiveEventLoop, _id: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.session.window.quit(),
            WindowEvent::RedrawRequested => self.error = self.redraw().err(),
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                // A synthetic press is of a key that was already down when the window got the focus, and so was meant
                // for another window.
                if event.state.is_pressed() && !is_synthetic {
                    self.press_key(&event.logical_key);
                }
            }
            other => {
                if let Some(event) = input::to_event(other, self.session.window.scale_factor()) {
                    self.session.handle(event);
                }
            }
        }
    }

    /// The round's events are done with, so the program's requests can be acted on.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        // Fire the timers. A failure or a request to quit ends the loop, and with no window there is nothing more to
        // do.
        self.session.tick();
        if self.error.is_some() {
            event_loop.exit();
            return;
        }
        let Some(screen) = &mut self.screen else { return };
        if self.session.window.has_quit {
            event_loop.exit();
            return;
        }

        // Pass on a new title or a wish for the full screen, and ask for a redraw if what is shown may be out of date.
        screen.follow(&self.session.window);
        if self.session.is_stale() {
            self.asked_for_redraw = true;
            screen.request_redraw();

            // A hidden window may never get its redraw, and must not spin while it waits. So the overlay drops its own
            // deadline, which would keep waking the loop. The redraw will lay it out.
            self.session.overlay.await_redraw();
        }

        // Sleep until the session next has something to do. The deadline is on the window's clock, which counts from
        // `start`. One that is too far off to be a real time never comes.
        let wake_time = self.session.deadline().and_then(|deadline| self.start.checked_add(deadline));
        event_loop.set_control_flow(match wake_time {
            Some(time) => ControlFlow::WaitUntil(time),
            None => ControlFlow::Wait,
        });
    }

    /// The loop is ending. The screen's clipboard must go before the connection to the display does.
    fn exiting(&mut self, _event_loop: &ActiveEventLoop) {
        self.screen = None;
    }
}
