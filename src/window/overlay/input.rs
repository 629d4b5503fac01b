//! Turning our events into egui's.

use crate::window::{Button, Event, Modifiers, Special, Window};
use egui::{Key, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, TouchPhase};
use glam::DVec2;

/// What egui is to be told of an event, which may be nothing. `pointer` is where the mouse is, in pixels.
pub(super) fn to_egui_events(event: &Event, pointer: DVec2, window: &Window) -> Vec<egui::Event> {
    let modifiers = to_egui_modifiers(window.modifiers());
    // egui measures in points, each of which is as many pixels as the scale factor.
    let to_points = |pixels: DVec2| Pos2::new(pixels.x as f32, pixels.y as f32) / window.scale_factor() as f32;

    match *event {
        Event::Move(at) => vec![egui::Event::PointerMoved(to_points(at))],
        Event::Leave => vec![egui::Event::PointerGone],
        Event::Press(button) | Event::Release(button) => vec![egui::Event::PointerButton {
            pos: to_points(pointer),
            button: to_egui_button(button),
            pressed: matches!(event, Event::Press(_)),
            modifiers,
        }],
        Event::Wheel(notches) => vec![egui::Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: egui::vec2(0.0, notches as f32),
            phase: TouchPhase::Move,
            source: MouseWheelSource::Wheel,
            modifiers,
        }],
        Event::Modifiers(changed) => vec![egui::Event::ModifiersChanged(to_egui_modifiers(changed))],

        // With Control down, a character is a command and not text.
        Event::Key('c') if modifiers.ctrl => vec![egui::Event::Copy],
        Event::Key('x') if modifiers.ctrl => vec![egui::Event::Cut],
        Event::Key(character) if modifiers.ctrl => keystroke(Key::from_name(&character.to_string()), modifiers),
        Event::Key(character) => vec![egui::Event::Text(character.to_string())],
        Event::Special(special) => keystroke(to_egui_key(special), modifiers),

        // egui is given the size and the scale afresh on every pass, and dropped files are for the program.
        Event::Resize(..) | Event::Scale(_) | Event::Drop(_) => Vec::new(),
    }
}

/// A key going down and coming up again, if egui has such a key. Our events tell only of presses, and without the
/// release egui would take the key to be held.
fn keystroke(key: Option<Key>, modifiers: egui::Modifiers) -> Vec<egui::Event> {
    let Some(key) = key else { return Vec::new() };
    let press = egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    let release = egui::Event::Key { key, physical_key: None, pressed: false, repeat: false, modifiers };
    vec![press, release]
}

/// egui's `command` is the key that shortcuts use. Our `ctrl` stands for a Mac's Command key already.
fn to_egui_modifiers(modifiers: Modifiers) -> egui::Modifiers {
    let Modifiers { shift, ctrl, alt } = modifiers;
    egui::Modifiers { shift, ctrl, alt, command: ctrl, mac_cmd: false }
}

fn to_egui_button(button: Button) -> PointerButton {
    match button {
        Button::Left => PointerButton::Primary,
        Button::Middle => PointerButton::Middle,
        Button::Right => PointerButton::Secondary,
    }
}

/// egui's name for a key. The function keys play no part in editing text, so they are not passed on.
fn to_egui_key(special: Special) -> Option<Key> {
    match special {
        Special::Left => Some(Key::ArrowLeft),
        Special::Right => Some(Key::ArrowRight),
        Special::Up => Some(Key::ArrowUp),
        Special::Down => Some(Key::ArrowDown),
        Special::PageUp => Some(Key::PageUp),
        Special::PageDown => Some(Key::PageDown),
        Special::Home => Some(Key::Home),
        Special::End => Some(Key::End),
        Special::Insert => Some(Key::Insert),
        Special::Delete => Some(Key::Delete),
        Special::Backspace => Some(Key::Backspace),
        Special::Enter => Some(Key::Enter),
        Special::Tab => Some(Key::Tab),
        Special::Escape => Some(Key::Escape),
        Special::F(_) => None,
    }
}
