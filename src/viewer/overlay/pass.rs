//! One pass over the overlay's widgets.
//!
//! egui lays out every widget anew for each frame, and that is one *pass*. The *overlay* is all the widgets over the
//! picture.

use crate::error::Error;
use crate::scene::{Camera, Edit, FlatScene};
use crate::scene_file::Scene;
use crate::viewer::actions;
use crate::viewer::command::Command;
use crate::viewer::history::Gesture;
use crate::viewer::state::State;
use crate::viewer::workspace::Workspace;
use crate::window::Window;
use egui::Ui;
use std::sync::Arc;

/// What the picture shows at this moment.
pub(super) struct Moment {
    /// The scene with its hierarchy and its keyframes worked out, as a list of instances in world space.
    pub flat: Arc<FlatScene>,
    pub camera: Camera,
}

impl Moment {
    /// What a workspace shows at present. There is none if its scene cannot be drawn.
    pub fn of(workspace: &mut Workspace) -> Option<Self> {
        Some(Self { flat: workspace.shown_flat()?, camera: workspace.shown_camera()? })
    }
}

/// What every part of the overlay is given.
pub(super) struct Pass<'a> {
    pub state: &'a mut State,
    pub window: &'a mut Window,
    /// Whether the panel's section for lights is open, so that they get markers in the picture.
    pub shows_lights: bool,
    /// The commands that have been asked for, which wait for the end of the pass.
    commands: Vec<Command>,
    /// Whether an edit has been tried in this pass.
    has_edited: bool,
}

impl<'a> Pass<'a> {
    pub fn new(state: &'a mut State, window: &'a mut Window) -> Self {
        Self { state, window, shows_lights: false, commands: Vec::new(), has_edited: false }
    }

    /// The scene that is being edited, with every edit of this pass so far.
    pub fn scene(&self) -> Arc<Scene> {
        self.state.workspace.scene().clone()
    }

    /// Edits the scene at once. An edit replaces a whole table, so the next widget must start from its result.
    pub fn edit(&mut self, edit: Edit, gesture: Gesture) {
        self.has_edited = true;
        if let Err(error) = self.state.workspace.edit(edit, gesture, self.window.elapsed()) {
            self.report(error);
        }
    }

    /// Shows an error for a while.
    pub fn report(&mut self, error: Error) {
        self.state.interface.tell(Err(error), self.window.elapsed());
    }

    /// Asks for a command. It waits until the pass is over, since it may replace the scene or open a dialog.
    pub fn request(&mut self, command: Command) {
        self.commands.push(command);
    }

    /// Carries out the commands that were asked for.
    pub fn finish(self, ui: &Ui) {
        // The widgets that were drawn before a change show what is no longer so.
        if self.has_edited || !self.commands.is_empty() {
            ui.ctx().request_repaint();
        }
        for command in self.commands {
            actions::run(self.state, self.window, command);
        }
    }
}
