//! The command of each key, and the list of them for the help.

use super::choices::Choice;
use super::command::Command;
use super::folders::Neighbor;
use super::history::Direction;
use super::interface::Dialog;
use super::tools::Tool;
use crate::scene::options::Shading;
use crate::window::{Modifiers, Special};
use glam::DVec2;

/// An arrow key orbits by this many degrees.
const ORBIT_STEP: f64 = 7.5;
/// With Shift, it pans by this many pixels.
const PAN_STEP: f64 = 24.0;

/// The keys and gestures, each with what it does.
pub(super) const HELP: [(&str, &str); 23] = [
    ("Left drag, arrows", "orbit"),
    ("Right or middle drag, Shift", "pan"),
    ("Wheel, pinch, + -", "zoom"),
    ("Double click", "orbit about that point"),
    ("1  2  3  4", "flat, Gouraud, Phong, ray traced"),
    ("W", "next wireframe mode"),
    ("P", "perspective or parallel"),
    ("F, Home", "fit to view; the scene's own camera"),
    ("Space", "play or pause"),
    ("A, V, K", "a model's next animation or variant; its skeleton"),
    ("N, C", "a model's next scene or camera"),
    ("S, F12", "screenshot"),
    ("I, M", "inspect a pixel; measure"),
    ("Page Up, Page Down", "previous or next file in the folder"),
    ("Ctrl+O, G", "open a file; the gallery"),
    ("Ctrl+S", "save as a scene"),
    ("Ctrl+C", "copy the view as a command"),
    ("Ctrl+Z, Ctrl+Y", "undo, redo"),
    ("L", "the algorithm lab"),
    ("H", "hide the overlay"),
    ("F11", "full screen"),
    ("F1", "this help"),
    ("Q", "quit"),
];

/// The command of a key that types a character, in either case, if it has one.
pub(super) fn of_character(key: char, modifiers: Modifiers) -> Option<Command> {
    let key = key.to_ascii_lowercase();
    if modifiers.ctrl { with_ctrl(key, modifiers) } else { without_ctrl(key) }
}

/// The command of a lower-case key while Ctrl is held. Shift turns undo into redo.
fn with_ctrl(key: char, modifiers: Modifiers) -> Option<Command> {
    let command = match key {
        'o' => Command::Show(Dialog::Open),
        's' => Command::Show(Dialog::Save),
        'c' => Command::CopyView,
        'z' if !modifiers.shift => Command::Step(Direction::Undo),
        'z' | 'y' => Command::Step(Direction::Redo),
        'q' => Command::Quit,
        _ => return None,
    };
    Some(command)
}

/// The command of a lower-case key on its own. [`HELP`] must list each of these.
fn without_ctrl(key: char) -> Option<Command> {
    let command = match key {
        '1' => Command::Rasterize(Shading::Flat),
        '2' => Command::Rasterize(Shading::Gouraud),
        '3' => Command::Rasterize(Shading::Phong),
        '4' => Command::Trace,
        // On many keyboards these two share a key.
        '+' | '=' => Command::Zoom(1.0),
        '-' => Command::Zoom(-1.0),
        'w' => Command::NextWireframe,
        'p' => Command::ToggleProjection,
        'f' => Command::Fit,
        ' ' => Command::PlayOrPause,
        'a' => Command::Next(Choice::Clip),
        'n' => Command::Next(Choice::Scene),
        'v' => Command::Next(Choice::Variant),
        'k' => Command::Next(Choice::Skeleton),
        'c' => Command::Next(Choice::Camera),
        's' => Command::Screenshot,
        'i' => Command::Use(Tool::Inspect),
        'm' => Command::Use(Tool::Measure),
        'g' => Command::Show(Dialog::Gallery),
        'l' => Command::Lab,
        'h' => Command::ToggleOverlay,
        'q' => Command::Quit,
        _ => return None,
    };
    Some(command)
}

/// The command of a key that types nothing.
pub(super) fn of_special(key: Special, modifiers: Modifiers) -> Option<Command> {
    let command = match key {
        Special::Left => arrow(DVec2::NEG_X, modifiers),
        Special::Right => arrow(DVec2::X, modifiers),
        Special::Up => arrow(DVec2::NEG_Y, modifiers),
        Special::Down => arrow(DVec2::Y, modifiers),
        Special::Home => Command::Home,
        Special::PageUp => Command::OpenNeighbor(Neighbor::Previous),
        Special::PageDown => Command::OpenNeighbor(Neighbor::Next),
        Special::Escape => Command::Escape,
        Special::F(1) => Command::Show(Dialog::Help),
        Special::F(11) => Command::ToggleFullscreen,
        Special::F(12) => Command::Screenshot,
        _ => return None,
    };
    Some(command)
}

/// The command of an arrow that points some way on the screen, where y runs down.
fn arrow(direction: DVec2, modifiers: Modifiers) -> Command {
    if modifiers.shift { Command::Pan(direction * PAN_STEP) } else { Command::Orbit(direction * ORBIT_STEP) }
}
