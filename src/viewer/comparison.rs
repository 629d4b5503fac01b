//! The picture beside another of the same scene, with some settings changed.

use crate::error::{Error, Result};
use crate::frame::Frame;
use crate::render::layout;
use crate::scene_file::{Change, Scene};
use std::sync::Arc;

/// The divider starts a little right of the middle, to leave room for the panel on the left.
const FIRST_DIVIDER: Divider = Divider(0.55);

/// Where the left picture ends and the right one begins, from 0 at the window's left edge to 1 at its right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divider(pub f32);

impl Divider {
    /// Lays a second picture over a frame, from the divider on.
    pub fn compose(self, frame: &mut Frame, right: &Frame) {
        layout::divide(frame, right, (self.0 * right.width() as f32) as u32);
    }
}

/// The scene on the left, and what the changes make of it.
struct Pair {
    left: Arc<Scene>,
    /// This is an error if the changes do not suit the left scene.
    right: Result<Arc<Scene>>,
}

/// A comparison that the user has asked for: the scene as it is on the left, and with some changes on the right.
pub(super) struct Comparison {
    /// What the right side changes, as it was typed.
    pub label: String,
    /// The label, parsed.
    changes: Vec<Change>,
    pub divider: Divider,
    /// This is kept for as long as the left scene stays the same.
    pair: Option<Pair>,
}

impl Comparison {
    /// Reads settings as `--compare` takes them.
    pub fn new(label: &str) -> Result<Self> {
        Ok(Self { label: label.into(), changes: Change::from_arguments(label)?, divider: FIRST_DIVIDER, pair: None })
    }

    /// The scene for the right side. There is none if the changes do not suit the left one.
    pub fn right_of(&mut self, left: &Arc<Scene>) -> Option<Arc<Scene>> {
        // A scene is never changed once it is shared, so the same address means the same scene.
        let is_known = self.pair.as_ref().is_some_and(|pair| Arc::ptr_eq(&pair.left, left));
        if !is_known {
            self.pair = Some(Pair { left: left.clone(), right: left.changed(&self.changes).map(Arc::new) });
        }
        self.pair.as_ref()?.right.clone().ok()
    }

    /// Why there is no scene for the right side.
    pub fn error(&self) -> Option<&Error> {
        self.pair.as_ref()?.right.as_ref().err()
    }
}
