//! Turning winit's events into ours.

use crate::window::{Button, Event, Modifiers, Special};
use glam::dvec2;
use winit::event::{MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, ModifiersState, NamedKey};

/// A touchpad scrolls by distance. This many points count as one notch of a wheel.
const POINTS_PER_NOTCH: f64 = 40.0;
/// A pinch reports by what share of their distance the fingers have spread. A share of 1 counts as this many notches.
const NOTCHES_PER_PINCH: f64 = 8.0;

/// Our event for one of winit's, if we have one. The keyboard is left to [`key_events`]. `scale_factor` is the number
/// of pixels to a point.
pub(super) fn to_event(event: WindowEvent, scale_factor: f64) -> Option<Event> {
    match event {
        WindowEvent::Resized(size) => Some(Event::Resize(size.width, size.height)),
        WindowEvent::ScaleFactorChanged { scale_factor, .. } => Some(Event::Scale(scale_factor)),
        WindowEvent::CursorMoved { position, .. } => Some(Event::Move(dvec2(position.x, position.y))),
        WindowEvent::CursorLeft { .. } => Some(Event::Leave),
        WindowEvent::MouseInput { state, button, .. } if state.is_pressed() => to_button(button).map(Event::Press),
        WindowEvent::MouseInput { button, .. } => to_button(button).map(Event::Release),
        WindowEvent::MouseWheel { delta, .. } => Some(Event::Wheel(to_notches(delta, scale_factor))),
        WindowEvent::PinchGesture { delta, .. } if delta.is_finite() => Some(Event::Wheel(NOTCHES_PER_PINCH * delta)),
        WindowEvent::ModifiersChanged(modifiers) => Some(Event::Modifiers(to_modifiers(modifiers.state()))),
        WindowEvent::DroppedFile(path) => Some(Event::Drop(path)),
        _ => None,
    }
}

/// Our events for the press of a key, which may type several characters or mean nothing to us.
pub(super) fn key_events(key: &Key) -> Vec<Event> {
    match key {
        Key::Character(text) => text.chars().map(Event::Key).collect(),
        Key::Named(NamedKey::Space) => vec![Event::Key(' ')],
        Key::Named(named) if let Some(special) = to_special(*named) => vec![Event::Special(special)],
        _ => Vec::new(),
    }
}

/// Our name for a mouse button. There is none for a further button, such as "back".
fn to_button(button: MouseButton) -> Option<Button> {
    match button {
        MouseButton::Left => Some(Button::Left),
        MouseButton::Middle => Some(Button::Middle),
        MouseButton::Right => Some(Button::Right),
        _ => None,
    }
}

/// The vertical part of a scroll, in notches of a wheel.
fn to_notches(delta: MouseScrollDelta, scale_factor: f64) -> f64 {
    match delta {
        MouseScrollDelta::LineDelta(_, lines) => f64::from(lines),
        MouseScrollDelta::PixelDelta(pixels) => pixels.y / (POINTS_PER_NOTCH * scale_factor),
    }
}

fn to_modifiers(keys: ModifiersState) -> Modifiers {
    // A Mac's Command key does what Control does elsewhere.
    let command = cfg!(target_os = "macos") && keys.super_key();
    Modifiers { shift: keys.shift_key(), ctrl: keys.control_key() || command, alt: keys.alt_key() }
}

/// Our name for one of winit's keys that type nothing. There is none for a key that programs are not told of.
fn to_special(key: NamedKey) -> Option<Special> {
    match key {
        NamedKey::ArrowLeft => Some(Special::Left),
        NamedKey::ArrowRight => Some(Special::Right),
        NamedKey::ArrowUp => Some(Special::Up),
        NamedKey::ArrowDown => Some(Special::Down),
        NamedKey::PageUp => Some(Special::PageUp),
        NamedKey::PageDown => Some(Special::PageDown),
        NamedKey::Home => Some(Special::Home),
        NamedKey::End => Some(Special::End),
        NamedKey::Insert => Some(Special::Insert),
        NamedKey::Delete => Some(Special::Delete),
        NamedKey::Backspace => Some(Special::Backspace),
        NamedKey::Enter => Some(Special::Enter),
        NamedKey::Tab => Some(Special::Tab),
        NamedKey::Escape => Some(Special::Escape),
        other => function_key_number(other).map(Special::F),
    }
}

/// The number of a function key. winit has a variant for each, from `F1` to `F35`, so it is read from the name.
fn function_key_number(key: NamedKey) -> Option<u8> {
    let name = format!("{key:?}");
    name.strip_prefix('F')?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_characters_or_a_special_key_or_nothing() {
        assert_eq!(key_events(&Key::Character("ab".into())), [Event::Key('a'), Event::Key('b')]);
        assert_eq!(key_events(&Key::Named(NamedKey::Space)), [Event::Key(' ')]);
        assert_eq!(key_events(&Key::Named(NamedKey::F11)), [Event::Special(Special::F(11))]);

        // This key's name begins as a function key's does.
        assert_eq!(key_events(&Key::Named(NamedKey::Find)), []);
    }
}
