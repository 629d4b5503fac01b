//! The window's callbacks. Each changes the state, and then lets it ask for the picture that is wanted.
//!
//! The *picture* is what the render thread last drew, and the *overlay* is the widgets over it. A point of the window
//! is in pixels from its top left corner.

use super::command::Command;
use super::folders::builtin_scene;
use super::job::Job;
use super::mouse::{Click, DragStep, Mouse};
use super::overlay::Overlay;
use super::render_thread::RenderThread;
use super::state::{RELOAD_TIMER, Settings, State, size_of};
use super::{actions, keys, opening, screenshot, tools};
use crate::error::Result;
use crate::formats::builtin;
use crate::frame::{Frame, Rgba};
use crate::window::{App, Button, Special, Window};
use glam::DVec2;
use std::path::Path;

/// A drag across the height of the window orbits by this many degrees, whatever the size of the model.
const ORBIT_PER_HEIGHT: f64 = 220.0;
/// The window's colour until the first picture comes.
const BLANK: Rgba = Rgba::hex(0x1d2026);
/// The side of a square of the checkerboard that shows through a transparent picture, in pixels.
const CHECKER_SIDE: u32 = 12;
/// The two colours of that checkerboard.
const CHECKER_COLORS: [Rgba; 2] = [Rgba::hex(0x585b60), Rgba::hex(0x74777c)];

/// The program that `rasterlab FILE` runs.
pub(crate) struct Viewer {
    pub(super) state: State,
    overlay: Overlay,
    mouse: Mouse,
    /// Whether the last picture has yet to be shown.
    is_picture_new: bool,
}

impl Viewer {
    /// A viewer that shows nothing yet. It opens its first file when the window starts.
    pub fn new(settings: Settings) -> Self {
        Self {
            state: State::new(settings),
            overlay: Overlay::default(),
            mouse: Mouse::default(),
            is_picture_new: false,
        }
    }

    /// Lets the screenshots that are under way finish. Returns the error of one that failed, or else the error that
    /// kept the first file from opening.
    pub fn finish(self) -> Result<()> {
        for saved in self.state.screenshots.jobs.into_iter().filter_map(Job::wait) {
            saved?;
        }
        self.state.opener.first_error.map_or(Ok(()), Err)
    }

    /// Gives a click to the tool that is in use. With none, a single click selects an object, and a double click makes
    /// the point under it the centre of the orbit. Before the first picture there is nothing to click on.
    fn click(&mut self, window: &Window, click: Click, point: DVec2) -> Result<()> {
        let state = &mut self.state;
        let Some(picture) = &state.picture else { return Ok(()) };
        if state.tools.is_active() {
            // A moving picture never comes to rest, and would not be the one that was clicked.
            state.playing = None;
            state.tools.click(picture, point)?;
        } else if click == Click::Single {
            state.tools.click(picture, point)?;
        } else if let Some(place) = tools::pick(picture, point)? {
            state.workspace.navigate(size_of(window), |navigator| navigator.center_on(place.position));
        }
        Ok(())
    }

    /// Orbits with the left button, and pans with any other or with Shift. A drag that began in a view that cannot
    /// turn, such as a plan, always pans.
    fn drag(&mut self, window: &Window, step: DragStep) {
        let asks_to_pan = step.button != Button::Left || window.modifiers().shift;
        let degrees = step.pixels * ORBIT_PER_HEIGHT / f64::from(window.height());
        self.state.workspace.navigate(size_of(window), |navigator| {
            if asks_to_pan || navigator.is_in_fixed_view(step.start) {
                navigator.pan_at(step.start, step.pixels);
            } else {
                navigator.orbit(degrees);
            }
        });
    }

    /// Collects what the render thread has posted, if anything. A picture is shown at the next display. An error is
    /// noted for the overlay, and the last picture stays.
    fn receive_picture(&mut self, window: &mut Window) {
        let Some(render_thread) = &self.state.render_thread else { return };
        match render_thread.mailbox.take_picture() {
            Some(Ok(picture)) => {
                self.state.picture = Some(picture);
                self.state.interface.drawing_error = None;
                self.is_picture_new = true;
                window.post_redisplay();
            }
            Some(Err(error)) => self.state.interface.drawing_error = Some(error),
            None => {}
        }
    }
}

impl App for Viewer {
    /// Starts the render thread, and opens the file that the command line names or else the first built-in scene.
    fn start(&mut self, window: &mut Window) {
        self.state.render_thread = Some(RenderThread::start(window.waker()));
        let first_builtin = builtin::SCENES[0].name;
        let file = self.state.settings.file.clone().unwrap_or_else(|| builtin_scene(first_builtin));
        let companions = self.state.settings.companions.clone();
        opening::open_together(&mut self.state, window, &file, companions);
    }

    /// Puts the last picture in the window, or a plain colour if none has come yet.
    fn display(&mut self, window: &mut Window) {
        let Some(picture) = &mut self.state.picture else {
            window.frame().fill(BLANK);
            window.swap_buffers();
            return;
        };
        let is_new = std::mem::take(&mut self.is_picture_new);
        let is_transparent = picture.renderer.scene.options.transparent;

        // `picture.other` is the second picture of a comparison, `window.frame()` is the back buffer, and the front
        // buffer is on show. The usual case, with no comparison and no transparency, copies nothing: the buffers change
        // hands, and the old one goes back to the render thread. A picture that is not new is in the front buffer
        // already.
        if picture.other.is_none() && !is_transparent {
            if is_new {
                let old_frame = std::mem::replace(window.frame(), std::mem::take(&mut picture.frame));
                window.swap_buffers();
                if let Some(render_thread) = &self.state.render_thread {
                    render_thread.mailbox.post_spare_frame(old_frame);
                }
            }
            return;
        }

        // Otherwise the picture keeps its pixels, and the window's are put together from a copy. A comparison's second
        // picture is laid over it, to the right of the divider.
        let frame = window.frame();
        frame.clone_from(&picture.frame);
        if let (Some(other), Some(comparison)) = (&picture.other, &self.state.tools.comparison) {
            comparison.divider.compose(frame, other);
        }
        if is_transparent {
            lay_over_checkerboard(frame);
        }
        window.swap_buffers();
    }

    fn reshape(&mut self, window: &mut Window, _width: u32, _height: u32) {
        self.state.update(window);
    }

    /// Notes a press, and acts on a release if that completes a click.
    fn mouse(&mut self, window: &mut Window, button: Button, pressed: bool, at: DVec2) {
        if pressed {
            self.mouse.press(button, at);
        } else if let Some(click) = self.mouse.release(at, window.elapsed())
            && let Err(error) = self.click(window, click, at)
        {
            self.state.interface.tell(Err(error), window.elapsed());
        }
        self.state.update(window);
    }

    fn motion(&mut self, window: &mut Window, at: DVec2) {
        if let Some(step) = self.mouse.move_to(at, window.scale_factor()) {
            self.drag(window, step);
            self.state.update(window);
        }
    }

    fn wheel(&mut self, window: &mut Window, notches: f64, _at: DVec2) {
        actions::run(&mut self.state, window, Command::Zoom(notches));
    }

    fn keyboard(&mut self, window: &mut Window, key: char) {
        // The lab takes every key but the one that quits.
        if let Some(lab) = &mut self.state.lab
            && key != 'q'
        {
            lab.keyboard(window, key);
        } else if let Some(command) = keys::of_character(key, window.modifiers()) {
            actions::run(&mut self.state, window, command);
        }
    }

    fn special(&mut self, window: &mut Window, key: Special) {
        // The lab takes every key but the one that leaves it.
        if let Some(lab) = &mut self.state.lab
            && key != Special::Escape
        {
            lab.special(window, key);
        } else if let Some(command) = keys::of_special(key, window.modifiers()) {
            actions::run(&mut self.state, window, command);
        }
    }

    /// Answers one of the two timers: that for reading changed files again, or that of the animation.
    fn timer(&mut self, window: &mut Window, id: u32) {
        if id == RELOAD_TIMER {
            opening::reload_if_changed(&mut self.state, window);
        } else {
            self.state.step_animation(window.elapsed());
        }
        self.state.update(window);
    }

    fn dropped(&mut self, window: &mut Window, path: &Path) {
        opening::open_dropped(&mut self.state, window, path);
    }

    /// Collects whatever other threads have finished: a file, a picture or a screenshot.
    fn woken(&mut self, window: &mut Window) {
        opening::receive(&mut self.state, window);
        self.receive_picture(window);
        screenshot::receive(&mut self.state, window);
        self.state.update(window);
    }

    /// Inspects a pixel that has been waiting for the picture to be finished, and then shows the widgets.
    fn overlay(&mut self, window: &mut Window, ui: &mut egui::Ui) {
        // The picture may have handed its pixels to the window, so the inspector is given the front buffer too.
        if self.state.is_finished()
            && let Some(picture) = &self.state.picture
            && let Err(error) = self.state.tools.inspect(picture, window.front())
        {
            self.state.interface.tell(Err(error), window.elapsed());
        }
        self.overlay.show(&mut self.state, window, ui);
        self.state.update(window);
    }
}

/// Composites a picture over a grey checkerboard, which shows where it is transparent.
fn lay_over_checkerboard(frame: &mut Frame) {
    for y in 0..frame.height() {
        for (x, pixel) in (0..).zip(frame.row_mut(y)) {
            // Neighbouring squares differ by one in their column plus their row, so whether that sum is odd picks the
            // colour.
            let square = x / CHECKER_SIDE + y / CHECKER_SIDE;
            *pixel = pixel.over(CHECKER_COLORS[square as usize % 2]);
        }
    }
}
