//! The body of the event loop: events and time go in, callbacks are made, and a finished screen comes out.
//!
//! Whatever drives a [`Session`] goes round these steps:
//!
//! 1. Wait for an event, or until the [`deadline`](Session::deadline), and set the window's clock.
//! 2. [`handle`](Session::handle) each event.
//! 3. [`tick`](Session::tick), to fire the timers.
//! 4. If the screen [`is_stale`](Session::is_stale), [`display`](Session::display_if_posted) the picture and
//!    [`lay out`](Session::lay_out) the overlay.
//! 5. If either has changed, [`compose`](Session::compose) the screen and show it.
//!
//! The *picture* is what the program draws, and the *overlay* is egui's widgets over it. A *pass* lays all of those out
//! once.

use super::app::App;
use super::event::{Button, Event};
use super::overlay::Overlay;
use super::state::{Timer, Window};
use super::waker::Waker;
use crate::frame::Rgba;
use crate::limits;
use glam::{DVec2, UVec2};
use std::mem;
use std::time::Duration;

/// The least scale factor that is believed.
const MIN_SCALE_FACTOR: f64 = 0.25;
/// The greatest scale factor that is believed.
const MAX_SCALE_FACTOR: f64 = 8.0;

/// Who is to act on an event.
#[derive(Clone, Copy, PartialEq)]
enum Recipient {
    /// The [`App`], through its callbacks.
    Program,
    /// The widgets.
    Overlay,
}

/// Which layers of the screen have changed since it was last shown.
#[derive(Clone, Copy)]
pub(super) struct Changes {
    pub picture: bool,
    pub overlay: bool,
}

/// A running program, with its window and its overlay.
pub(super) struct Session<A> {
    pub app: A,
    pub window: Window,
    pub overlay: Overlay,
    /// Where the mouse last was, in pixels.
    pointer: DVec2,
    /// The buttons that went down on the picture. Until they come up the mouse is the program's, wherever it goes.
    held_by_program: Vec<Button>,
    /// The buttons that went down on the overlay, which keeps the mouse in the same way.
    held_by_overlay: Vec<Button>,
    /// Whether there is nothing to draw on, as is also the case before the first size arrives.
    minimised: bool,
    /// Whether the last `display` posted a redisplay, as some programs do to keep moving.
    animating: bool,
}

impl<A: App> Session<A> {
    /// A session in which no callback has been made. The first [`Event::Resize`] starts the program.
    pub fn new(app: A, title: &str, waker: Waker) -> Self {
        Self {
            app,
            window: Window::new(title, waker),
            overlay: Overlay::default(),
            pointer: DVec2::ZERO,
            held_by_program: Vec::new(),
            held_by_overlay: Vec::new(),
            minimised: true,
            animating: false,
        }
    }

    /// Passes an event to the overlay or to the program.
    pub fn handle(&mut self, event: Event) {
        let recipient = self.recipient_of(&event);

        // Keys and the wheel go to one side only. The overlay sees every other event, even a press on the picture,
        // since that must close its menus. `feed` only queues the event for the next pass, which is then made due.
        let goes_to_one_side = matches!(event, Event::Key(_) | Event::Special(_) | Event::Wheel(_));
        if recipient == Recipient::Overlay || !goes_to_one_side {
            self.overlay.feed(&event, self.pointer, &self.window);
        }
        self.overlay.request_pass();

        // The program gets its callback. A press that the overlay takes is noted, since the drag is then its own.
        if recipient == Recipient::Program {
            self.deliver(event);
        } else if let Event::Press(button) = event {
            self.held_by_overlay.push(button);
        }
    }

    /// The overlay takes a press or the wheel when it has the mouse, and a key when one of its text fields is active.
    fn recipient_of(&mut self, event: &Event) -> Recipient {
        let overlay_takes_it = match event {
            Event::Press(_) | Event::Wheel(_) => self.overlay_has_pointer(),
            Event::Key(_) | Event::Special(_) => self.overlay.is_editing_text(),
            _ => false,
        };
        if overlay_takes_it { Recipient::Overlay } else { Recipient::Program }
    }

    /// Whether the next event of the mouse belongs to the overlay, and is to be kept from the program.
    fn overlay_has_pointer(&mut self) -> bool {
        // The overlay must have seen the mouse arrive before it can say whether the mouse is over it. So if events are
        // still queued for it, run a pass now.
        if self.overlay.has_input() && !self.minimised {
            self.overlay.lay_out(&mut self.app, &mut self.window);
        }

        // A drag stays with the side on which it began.
        if !self.held_by_program.is_empty() {
            return false;
        }
        !self.held_by_overlay.is_empty() || self.overlay.is_under_pointer()
    }

    /// Makes the callback that an event calls for, if any.
    fn deliver(&mut self, event: Event) {
        match event {
            Event::Resize(width, height) => self.resize(UVec2::new(width, height)),
            Event::Scale(factor) => self.set_scale_factor(factor),
            Event::Modifiers(modifiers) => self.window.modifiers = modifiers,
            Event::Move(to) => self.move_pointer(to),
            Event::Leave => {}
            Event::Press(button) => self.press(button),
            Event::Release(button) => self.release(button),
            Event::Wheel(notches) => self.app.wheel(&mut self.window, notches, self.pointer),
            Event::Key(key) => self.app.keyboard(&mut self.window, key),
            Event::Special(key) => self.app.special(&mut self.window, key),
            Event::Drop(path) => self.app.dropped(&mut self.window, &path),
        }
    }

    /// Takes the size that the system has given the window. The program starts at the first size that is not empty.
    fn resize(&mut self, requested: UVec2) {
        // A minimised window keeps its old size, so that no program ever has to divide by 0.
        self.minimised = requested.x == 0 || requested.y == 0;
        let size = requested.min(UVec2::splat(limits::MAX_SIDE));
        if self.minimised || size == self.window.size {
            return;
        }

        let is_first_size = self.window.size == UVec2::ZERO;
        self.window.size = size;
        self.window.post_redisplay();
        if is_first_size {
            self.app.start(&mut self.window);
        }
        self.app.reshape(&mut self.window, size.x, size.y);
    }

    /// Takes the number of pixels to a point, as far as it can be believed. NaN counts as 1.
    fn set_scale_factor(&mut self, factor: f64) {
        let factor = if factor.is_nan() { 1.0 } else { factor };
        self.window.scale_factor = factor.clamp(MIN_SCALE_FACTOR, MAX_SCALE_FACTOR);
    }

    /// Notes where the mouse is, and tells the program: as a drag if it has a button, and as passive motion if no
    /// button is down. It hears nothing of a drag that began on the overlay.
    fn move_pointer(&mut self, to: DVec2) {
        self.pointer = to;
        if !self.held_by_program.is_empty() {
            self.app.motion(&mut self.window, to);
        } else if self.held_by_overlay.is_empty() {
            self.app.passive_motion(&mut self.window, to);
        }
    }

    /// Tells the program that a button has gone down on the picture, which makes the mouse its own until the release.
    fn press(&mut self, button: Button) {
        self.held_by_program.push(button);
        self.app.mouse(&mut self.window, button, true, self.pointer);
    }

    /// The program hears of a release only if it heard of the press.
    fn release(&mut self, button: Button) {
        let program_had_it = self.held_by_program.contains(&button);
        self.held_by_program.retain(|&held| held != button);
        self.held_by_overlay.retain(|&held| held != button);
        if program_had_it {
            self.app.mouse(&mut self.window, button, false, self.pointer);
        }
    }

    /// Tells the program that another thread has used its [`Waker`].
    pub fn wake(&mut self) {
        self.app.woken(&mut self.window);
        self.overlay.request_pass();
    }

    /// Fires the timers that are due, the earliest first, and idles once if idling is on.
    pub fn tick(&mut self) {
        // Take them all out before firing any, so that a timer which one of them sets waits for the next tick.
        let now = self.window.elapsed;
        let mut due_timers: Vec<Timer> = self.window.timers.extract_if(.., |timer| timer.due <= now).collect();
        due_timers.sort_by_key(|timer| timer.due);
        for timer in due_timers {
            self.app.timer(&mut self.window, timer.id);
            self.overlay.request_pass();
        }

        if self.window.idling {
            self.app.idle(&mut self.window);
        }
    }

    /// When there is next something to do even if no event comes, on the window's clock. It may be in the past. An
    /// idling program always has something to do, and a minimised one has only its timers. `None` means that only an
    /// event can bring work.
    pub fn deadline(&self) -> Option<Duration> {
        if self.window.idling {
            return Some(Duration::ZERO);
        }
        let next_timer = self.window.timers.iter().map(|timer| timer.due).min();
        if self.minimised {
            return next_timer;
        }
        earliest(next_timer, self.overlay.next_pass())
    }

    /// Whether the program keeps itself moving, by posting a redisplay from `display`.
    pub fn is_animating(&self) -> bool {
        self.animating
    }

    /// Whether what is on the screen may be out of date. A minimised window shows nothing, so it never is.
    pub fn is_stale(&self) -> bool {
        if self.minimised {
            return false;
        }
        // The program has either asked to draw again, or swapped in a picture that has not been shown yet.
        let picture_is_stale = self.window.redisplay_posted || self.window.swapped;
        let overlay_is_stale = self.overlay.next_pass().is_some_and(|due| due <= self.window.elapsed);
        picture_is_stale || overlay_is_stale
    }

    /// Calls `display`, if a redisplay has been posted and there is something to draw on.
    pub fn display_if_posted(&mut self) {
        if self.minimised || !self.window.redisplay_posted {
            return;
        }
        self.window.redisplay_posted = false;
        self.app.display(&mut self.window);

        // The flag was cleared above, so if it is set again, `display` itself has posted a redisplay.
        self.animating = self.window.redisplay_posted;
    }

    /// Brings the overlay up to date, and returns what has changed since this was last called. Nothing is done while
    /// the window is minimised.
    pub fn lay_out(&mut self) -> Changes {
        if self.minimised {
            return Changes { picture: false, overlay: false };
        }
        self.overlay.lay_out(&mut self.app, &mut self.window);
        Changes { picture: mem::take(&mut self.window.swapped), overlay: self.overlay.take_changed() }
    }

    /// Fills a screen of the window's size with the front buffer, and paints the overlay over that.
    ///
    /// The pixels have the form 0xAARRGGBB. No desktop shows the alpha, but Weston copies it into its screenshots, so
    /// it is left as it is, which also makes this a plain copy.
    pub fn compose(&self, screen: &mut [u32]) {
        let size = self.window.size;
        debug_assert_eq!(screen.len(), size.x as usize * size.y as usize);

        // The picture need not have the window's size, as just after a resize. What it does not reach is black.
        let picture = self.window.front();
        for (y, screen_row) in (0..size.y).zip(screen.chunks_exact_mut(size.x as usize)) {
            let picture_row = if y < picture.height() { picture.row(y) } else { &[] };
            let (covered, uncovered) = screen_row.split_at_mut(picture_row.len().min(screen_row.len()));
            for (to, from) in covered.iter_mut().zip(picture_row) {
                // An `Rgba` is such a word already.
                *to = from.0;
            }
            uncovered.fill(Rgba::BLACK.0);
        }

        self.overlay.paint(screen, size);
    }
}

/// The earlier of two moments, of which either may never come.
pub(super) fn earliest(a: Option<Duration>, b: Option<Duration>) -> Option<Duration> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}
