//! Running a program with no display.
//!
//! A *script* is the code that sends it events, such as a test. The [`Session`] turns those into the program's
//! callbacks. The *overlay* is egui's widgets over the picture, and a *pass* lays them all out once.

use super::app::App;
use super::event::{Button, Event};
use super::session::{Session, earliest};
use super::state::Window;
use super::waker::Waker;
use crate::error::{Error, Result};
use crate::frame::{Frame, Rgba};
use crate::suggest::did_you_mean;
use egui::OutputCommand;
use egui::accesskit::Node;
use glam::{DVec2, dvec2};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// The virtual clock's step while a program idles or animates: one frame of a 60 Hz screen.
const FRAME_STEP: Duration = Duration::from_nanos(1_000_000_000 / 60);
/// The virtual clock's step for anything else that is due at once.
const SHORT_STEP: Duration = Duration::from_millis(1);

/// The passes of egui that follow each event. In the first a widget answers the input, and may post a redisplay. In the
/// second whatever that has brought up is measured, and in the third it is put in its place.
const PASSES_TO_SETTLE: usize = 3;

/// A window that is only in memory. Its clock moves only when it is told to, so a run is the same every time.
pub struct Headless<A> {
    session: Session<A>,
    /// Receives a message for each call of [`Waker::wake`].
    wakes: Receiver<()>,
    /// The pictures that have been shown, while [`Self::record`] is running.
    recording: Option<Vec<Frame>>,
    /// The widgets of the overlay's last pass.
    widgets: Vec<Widget>,
    /// The text that the overlay last copied.
    clipboard: String,
}

/// A widget of the overlay, as a script looks for it.
struct Widget {
    label: String,
    /// Its middle, in pixels.
    center: DVec2,
}

impl Widget {
    /// The widget for a node of the tree that egui makes for screen readers, if the node has some text and a place.
    fn from_node(node: &Node, pixels_per_point: f64) -> Option<Self> {
        let label = node.label().or(node.value())?;
        let bounds = node.bounds()?;
        let center = dvec2(bounds.x0 + bounds.x1, bounds.y0 + bounds.y1) / 2.0;
        Some(Self { label: label.to_owned(), center: center * pixels_per_point })
    }
}

impl<A: App> Headless<A> {
    /// Starts a program: it is reshaped, and displays once.
    pub fn new(width: u32, height: u32, app: A) -> Self {
        // Sending fails only when the window is gone, and then there is nobody to wake.
        let (sender, wakes) = channel();
        let waker = Waker::new(move || _ = sender.send(()));
        let session = Session::new(app, "", waker);

        // A script finds widgets as a screen reader does, and should not have to wait for them to slide into place.
        let context = session.overlay.context();
        context.enable_accesskit();
        context.all_styles_mut(|style| style.animation_time = 0.0);

        let mut run = Self { session, wakes, recording: None, widgets: Vec::new(), clipboard: String::new() };
        run.send(Event::Resize(width, height));
        run
    }

    /// Delivers an event, and then displays if a redisplay was posted. Once the program has quit, nothing happens.
    pub fn send(&mut self, event: Event) {
        if !self.has_quit() {
            self.session.handle(event);
            self.settle();
        }
    }

    /// Moves the mouse to a place, and presses and releases the left button.
    pub fn click(&mut self, at: DVec2) {
        self.send(Event::Move(at));
        self.send(Event::Press(Button::Left));
        self.send(Event::Release(Button::Left));
    }

    /// Drags the mouse from one place to another, in two steps, with a button down.
    pub fn drag(&mut self, button: Button, from: DVec2, to: DVec2) {
        self.send(Event::Move(from));
        self.send(Event::Press(button));
        self.send(Event::Move(from.midpoint(to)));
        self.send(Event::Move(to));
        self.send(Event::Release(button));
    }

    /// The middle of the overlay's widget that has this label, to [`click`](Self::click) or [`drag`](Self::drag).
    /// If several have the label, it is that of the highest on the screen.
    pub fn widget(&self, label: &str) -> Result<DVec2> {
        let highest = self.widgets_labelled(label).min_by(|a, b| a.y.total_cmp(&b.y));
        highest.ok_or_else(|| {
            let hint = did_you_mean(label, self.widgets.iter().map(|widget| widget.label.as_str()));
            Error::new(format!("no widget is labelled `{label}`{hint}"))
        })
    }

    /// The middle of every widget that has this label.
    pub(crate) fn widgets_labelled(&self, label: &str) -> impl Iterator<Item = DVec2> {
        self.widgets.iter().filter(move |widget| widget.label == label).map(|widget| widget.center)
    }

    /// Lets time pass. Each timer fires at its moment, and an idling program idles sixty times a second.
    pub fn advance(&mut self, time: Duration) {
        let end = self.session.window.elapsed + time;

        // Jump from each moment at which something happens to the next. `tick` fires the timers that are due then, and
        // lets an idling program idle once.
        while !self.has_quit()
            && let Some(moment) = self.next_moment()
            && moment <= end
        {
            self.session.window.elapsed = moment;
            self.session.tick();
            self.settle();
        }
        self.session.window.elapsed = end;
    }

    /// The next moment at which the session has something to do. It is always later than the present one.
    fn next_moment(&self) -> Option<Duration> {
        let window = &self.session.window;
        let now = window.elapsed;

        // What is due at once still takes a step of time, or a timer that sets itself would stop the clock.
        let step = if window.idling || self.session.is_animating() { FRAME_STEP } else { SHORT_STEP };
        let after_a_step = now + step;

        // An animating program, which posts a redisplay from `display`, displays again after each step. Any other waits
        // for its deadline, if it has one: the time of its next timer, pass of the overlay, or call of `idle`.
        let next_work = if self.session.is_animating() {
            Some(after_a_step)
        } else {
            self.session.deadline().map(|deadline| deadline.max(after_a_step))
        };

        // A timer that falls within that step still fires at its own moment.
        let next_timer = window.timers.iter().map(|timer| timer.due).filter(|&due| due > now).min();
        earliest(next_work, next_timer)
    }

    /// Waits, in real time, for another thread to [`wake`](Waker::wake) the program. Returns whether one did.
    pub fn wait(&mut self, at_most: Duration) -> bool {
        let woken = self.wakes.recv_timeout(at_most).is_ok();
        if woken && !self.has_quit() {
            self.session.wake();
            self.settle();
        }
        woken
    }

    /// Does at once what a desktop would do over the next few frames, so that a script sees the whole outcome of each
    /// of its steps.
    fn settle(&mut self) {
        for pass in 0..PASSES_TO_SETTLE {
            // A redisplay that `display` itself posts is for the next frame, and not for a later pass of this one.
            if pass == 0 || !self.session.is_animating() {
                self.session.display_if_posted();
            }

            // Run a pass. `changes.picture` says that the program has swapped its buffers since the last one, and so
            // has a new picture to record.
            let changes = self.session.lay_out();
            if changes.picture
                && let Some(pictures) = &mut self.recording
            {
                pictures.push(self.session.window.front().clone());
            }
        }
        self.answer_requests();
    }

    /// Stands in for the desktop's clipboard and its screen reader.
    fn answer_requests(&mut self) {
        // Take what egui has asked of the desktop. Of its commands, only copying text is carried out.
        let requests = self.session.overlay.take_requests();
        for command in requests.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard = text;
            }
        }

        // Note where the widgets are, from the tree that egui makes for screen readers.
        self.widgets.clear();
        let Some(tree) = requests.accesskit_update else { return };
        for (_id, node) in &tree.nodes {
            if let Some(widget) = Widget::from_node(node, self.session.window.scale_factor) {
                self.widgets.push(widget);
            }
        }
    }

    /// The picture on show, without the overlay.
    pub fn frame(&self) -> &Frame {
        self.session.window.front()
    }

    /// What a user would see: the picture with the overlay over it.
    pub fn screen(&self) -> Frame {
        let mut screen = Frame::new(self.window().width(), self.window().height());
        // A window that has yet to get a size has nothing to compose.
        if screen.pixels().is_empty() {
            return screen;
        }

        // The session composes a screen as words of the form 0xAARRGGBB.
        let mut words = vec![0; screen.pixels().len()];
        self.session.compose(&mut words);

        // A desktop ignores alpha.
        for (pixel, word) in screen.pixels_mut().iter_mut().zip(words) {
            *pixel = Rgba::hex(word);
        }
        screen
    }

    /// Runs a script, and hands back every picture that was shown meanwhile.
    pub fn record(&mut self, script: impl FnOnce(&mut Self)) -> Vec<Frame> {
        self.recording = Some(Vec::new());
        script(self);
        self.recording.take().unwrap_or_default()
    }

    /// The text that the overlay last copied.
    pub fn clipboard(&self) -> &str {
        &self.clipboard
    }

    /// Whether the program has called [`Window::quit`].
    pub fn has_quit(&self) -> bool {
        self.session.window.has_quit
    }

    /// The window, as the callbacks see it.
    pub fn window(&self) -> &Window {
        &self.session.window
    }

    /// The program that is being run.
    pub fn app(&self) -> &A {
        &self.session.app
    }

    /// The program that is being run, for a script to change.
    pub fn app_mut(&mut self) -> &mut A {
        &mut self.session.app
    }
}
