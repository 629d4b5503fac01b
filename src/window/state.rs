//! The window as a callback sees it.
//!
//! A [`Window`] is plain data, and never talks to the desktop. A callback's requests are only written down in it, and
//! the loop acts on them when the callback has returned.

use super::event::Modifiers;
use super::waker::Waker;
use crate::frame::Frame;
use glam::UVec2;
use std::mem;
use std::time::Duration;

/// A call of the `timer` callback that has yet to be made.
#[derive(Clone, Copy)]
pub(super) struct Timer {
    /// When it is due, on the window's clock.
    pub due: Duration,
    /// The number that the program gave, to tell its timers apart.
    pub id: u32,
}

/// What a callback can see of the window and ask of it.
///
/// The window is double buffered. A program draws into the back buffer while the front buffer is on show, and then
/// swaps the two, so that a picture is never seen half drawn.
pub struct Window {
    /// The buffer that is drawn into.
    back: Frame,
    /// The buffer that is on show.
    front: Frame,
    waker: Waker,

    // What the loop tells the program.
    /// The width and the height in pixels, which are 0 until the window has opened.
    pub(super) size: UVec2,
    /// The number of pixels to each of the desktop's points.
    pub(super) scale_factor: f64,
    pub(super) modifiers: Modifiers,
    /// The window's clock, which the loop moves between callbacks.
    pub(super) elapsed: Duration,

    // What the program asks of the loop.
    title: String,
    fullscreen: bool,
    pub(super) timers: Vec<Timer>,
    /// Whether the `idle` callback is to be called over and over.
    pub(super) idling: bool,
    /// Whether the `display` callback is to be called.
    pub(super) redisplay_posted: bool,
    /// Whether the front buffer has changed since it was last shown.
    pub(super) swapped: bool,
    pub(super) has_quit: bool,
}

impl Window {
    /// A window that has yet to be given its size.
    pub(super) fn new(title: &str, waker: Waker) -> Self {
        Self {
            back: Frame::default(),
            front: Frame::default(),
            waker,
            size: UVec2::ZERO,
            scale_factor: 1.0,
            modifiers: Modifiers::NONE,
            elapsed: Duration::ZERO,
            title: title.to_owned(),
            fullscreen: false,
            timers: Vec::new(),
            idling: false,
            redisplay_posted: false,
            swapped: false,
            has_quit: false,
        }
    }

    /// The back buffer, which has the window's size. It holds some earlier picture, so draw all of it.
    pub fn frame(&mut self) -> &mut Frame {
        self.back.resize(self.size.to_array());
        &mut self.back
    }

    /// The front buffer: the picture that is on show, without the overlay.
    pub fn front(&self) -> &Frame {
        &self.front
    }

    /// Shows the back buffer, by exchanging it with the front buffer.
    pub fn swap_buffers(&mut self) {
        mem::swap(&mut self.back, &mut self.front);
        self.swapped = true;
    }

    /// Shows a picture, by copying it to the back buffer and swapping the buffers.
    pub fn present(&mut self, picture: &Frame) {
        self.back.resize(picture.size());
        self.back.paste(picture, 0, 0);
        self.swap_buffers();
    }

    /// Asks for [`App::display`](super::App::display) to be called. Several requests in a row lead to one call.
    pub fn post_redisplay(&mut self) {
        self.redisplay_posted = true;
    }

    /// Asks for [`App::timer`](super::App::timer) to be called once with `id`, after a delay.
    pub fn set_timer(&mut self, delay: Duration, id: u32) {
        let due = self.elapsed.saturating_add(delay);
        self.timers.push(Timer { due, id });
    }

    /// Sets whether [`App::idle`](super::App::idle) is called over and over. At first it is not.
    pub fn set_idle(&mut self, idle: bool) {
        self.idling = idle;
    }

    /// The time since the window opened.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The window's width, in pixels.
    pub fn width(&self) -> u32 {
        self.size.x
    }

    /// The window's height, in pixels.
    pub fn height(&self) -> u32 {
        self.size.y
    }

    /// The number of pixels to each of the desktop's points, which is 2 on many dense screens.
    pub fn scale_factor(&self) -> f64 {
        self.scale_factor
    }

    /// The modifier keys that are down.
    pub fn modifiers(&self) -> Modifiers {
        self.modifiers
    }

    /// A handle with which another thread can get this window's attention.
    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    /// The text of the title bar.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Changes the text of the title bar.
    pub fn set_title(&mut self, title: &str) {
        title.clone_into(&mut self.title);
    }

    /// Whether the window has been asked to fill the screen.
    pub fn is_fullscreen(&self) -> bool {
        self.fullscreen
    }

    /// Asks for the window to fill the screen, or to stop doing so.
    pub fn set_fullscreen(&mut self, fullscreen: bool) {
        self.fullscreen = fullscreen;
    }

    /// Closes the window once this callback returns.
    pub fn quit(&mut self) {
        self.has_quit = true;
    }
}
