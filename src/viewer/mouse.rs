//! Telling clicks, double clicks and drags apart.
//!
//! Places are in pixels from the window's top left corner. A *point* as a length is the desktop's unit, which is more
//! than one pixel on a dense screen.

use crate::window::Button;
use glam::DVec2;
use std::time::Duration;

/// A press that strays no more than this many points is still a click.
const CLICK_SLACK: f64 = 3.0;
/// The second click of a double click comes within this time of the first.
const DOUBLE_CLICK_TIME: Duration = Duration::from_millis(400);
/// It also comes within this many pixels.
const DOUBLE_CLICK_SLACK: f64 = 6.0;

/// A button that is held down.
struct Press {
    button: Button,
    /// Where it went down.
    start: DVec2,
    /// Where the mouse was at the last step of the drag.
    last: DVec2,
    /// Whether it has gone too far to be a click.
    is_drag: bool,
}

/// Where the last click was, and when on the window's clock. The next may make it a double click.
struct PastClick {
    point: DVec2,
    time: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Click {
    Single,
    /// The second click of two. The first was reported as a single one.
    Double,
}

/// One movement of the mouse with a button held down.
pub(super) struct DragStep {
    pub button: Button,
    /// Where the drag began.
    pub start: DVec2,
    /// How far the mouse has moved since the last step, in pixels.
    pub pixels: DVec2,
}

#[derive(Default)]
pub(super) struct Mouse {
    press: Option<Press>,
    last_click: Option<PastClick>,
}

impl Mouse {
    pub fn press(&mut self, button: Button, point: DVec2) {
        self.press = Some(Press { button, start: point, last: point, is_drag: false });
    }

    /// The step of a drag that a movement makes, if it makes one. `pixels_per_point` is the window's scale factor.
    pub fn move_to(&mut self, point: DVec2, pixels_per_point: f64) -> Option<DragStep> {
        let press = self.press.as_mut()?;
        // Once it has strayed too far it stays a drag, even if it comes back.
        press.is_drag |= press.start.distance(point) > CLICK_SLACK * pixels_per_point;
        if !press.is_drag {
            return None;
        }
        let pixels = point - press.last;
        press.last = point;
        Some(DragStep { button: press.button, start: press.start, pixels })
    }

    /// The click of the left button that a release completes, if it does. `time` is the window's clock.
    pub fn release(&mut self, point: DVec2, time: Duration) -> Option<Click> {
        let press = self.press.take()?;
        if press.is_drag || press.button != Button::Left {
            return None;
        }

        // It is a double click if the last click was near in both time and place.
        let is_close =
            |last: PastClick| time - last.time < DOUBLE_CLICK_TIME && last.point.distance(point) < DOUBLE_CLICK_SLACK;
        let last = self.last_click.replace(PastClick { point, time });
        Some(if last.is_some_and(is_close) { Click::Double } else { Click::Single })
    }
}
