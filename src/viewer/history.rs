//! Undo and redo.
//!
//! A step is a whole copy of the scene. That is cheap, since a copy shares its objects, meshes and pictures, and it
//! means that no edit needs to know how to reverse itself.

use crate::scene::Camera;
use crate::scene_file::Scene;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

/// The most steps that can be undone.
const MAX_STEPS: usize = 100;
/// Edits that one control makes with less than this between them belong to one drag.
const PAUSE: Duration = Duration::from_millis(350);

/// A scene, and the camera that the user has moved away from its own, if they have.
#[derive(Clone, Default)]
pub(super) struct Version {
    pub scene: Arc<Scene>,
    /// The camera that is used in place of the scene's own.
    pub pose: Option<Camera>,
}

/// How the user made an edit, which decides what one step of undo takes back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gesture {
    /// A click or a key. It is a step of its own, however quickly it follows the last.
    Choice,
    /// One of the many edits that dragging this control makes. They are undone together.
    Drag(egui::Id),
}

/// Which way to step through the history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Direction {
    Undo,
    Redo,
}

/// How and when the latest edit was made, which tells whether the next is part of the same drag.
struct LastEdit {
    gesture: Gesture,
    time: Duration,
}

#[derive(Default)]
pub(super) struct History {
    /// The versions before the present one, with the latest last.
    earlier: VecDeque<Version>,
    /// The versions that were undone, with the next to be redone last.
    later: VecDeque<Version>,
    last_edit: Option<LastEdit>,
}

impl History {
    /// Notes an edit, so that undo can go back to the version `before` it. `time` is the window's clock. An edit that
    /// continues a drag adds no step, since the version from the start of the drag is there already.
    pub fn record(&mut self, before: Version, gesture: Gesture, time: Duration) {
        let follows_closely = |last: &LastEdit| last.gesture == gesture && time - last.time < PAUSE;
        let continues_drag = gesture != Gesture::Choice && self.last_edit.as_ref().is_some_and(follows_closely);
        if !continues_drag {
            self.earlier.push_back(before);
            if self.earlier.len() > MAX_STEPS {
                self.earlier.pop_front();
            }
        }

        // After a new edit, nothing can be redone.
        self.later.clear();
        self.last_edit = Some(LastEdit { gesture, time });
    }

    /// Every version that can be stepped to.
    pub fn versions_mut(&mut self) -> impl Iterator<Item = &mut Version> {
        self.earlier.iter_mut().chain(&mut self.later)
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.earlier.is_empty(),
            Direction::Redo => !self.later.is_empty(),
        }
    }

    /// Takes one step, and returns the version that it leads to, if there is one. `present` is kept on the other side,
    /// so that the step can be taken back.
    pub fn step(&mut self, present: &Version, direction: Direction) -> Option<Version> {
        let (source, destination) = match direction {
            Direction::Undo => (&mut self.earlier, &mut self.later),
            Direction::Redo => (&mut self.later, &mut self.earlier),
        };
        let version = source.pop_back()?;
        destination.push_back(present.clone());
        // The next edit starts a step of its own, even if it is made with the same control.
        self.last_edit = None;
        Some(version)
    }
}
