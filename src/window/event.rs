//! Input, in the same form whether it comes from a desktop or a script.

use glam::DVec2;
use std::path::PathBuf;

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the names say it all")]
#[non_exhaustive]
pub enum Button {
    Left,
    Middle,
    Right,
}

/// A key that stands for no character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the names say it all")]
#[non_exhaustive]
pub enum Special {
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Insert,
    Delete,
    Backspace,
    Enter,
    Tab,
    Escape,
    /// F1 to F12.
    F(u8),
}

/// The modifier keys that are down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Modifiers {
    /// Either shift key.
    pub shift: bool,
    /// Control, or on a Mac also Command.
    pub ctrl: bool,
    /// Alt, or Option.
    pub alt: bool,
}

impl Modifiers {
    /// None at all.
    pub const NONE: Self = Self { shift: false, ctrl: false, alt: false };
    /// Shift alone.
    pub const SHIFT: Self = Self { shift: true, ..Self::NONE };
    /// Control alone.
    pub const CTRL: Self = Self { ctrl: true, ..Self::NONE };
    /// Alt alone.
    pub const ALT: Self = Self { alt: true, ..Self::NONE };
}

/// Something that happens to a window.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// To this width and height. Either is 0 when it is minimised.
    Resize(u32, u32),
    /// It has moved to a screen with this scale factor.
    Scale(f64),
    /// The mouse moves to here.
    Move(DVec2),
    /// The mouse leaves it.
    Leave,
    /// A button goes down.
    Press(Button),
    /// A button comes up.
    Release(Button),
    /// The wheel turns by so many notches.
    Wheel(f64),
    /// A character is typed.
    Key(char),
    /// Another key is pressed.
    Special(Special),
    /// The modifier keys change to these.
    Modifiers(Modifiers),
    /// A file is dropped on it.
    Drop(PathBuf),
}
