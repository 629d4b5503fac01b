//! What the user can ask for, by a key or by a button.

use super::choices::Choice;
use super::folders::Neighbor;
use super::history::Direction;
use super::interface::Dialog;
use super::tools::Tool;
use crate::scene::options::{Engine, Options, Shading, Wireframe};
use glam::DVec2;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    // The camera.
    /// Turns the scene right and down by so many degrees.
    Orbit(DVec2),
    /// Slides the scene right and down by so many pixels.
    Pan(DVec2),
    /// Moves in by so many notches of the wheel.
    Zoom(f64),
    /// Frames the whole scene.
    Fit,
    /// Goes back to the scene's own camera.
    Home,
    /// Switches between perspective and a parallel projection.
    ToggleProjection,

    // The scene.
    /// Draws with the rasterizer, and with this shading.
    Rasterize(Shading),
    /// Draws with the ray tracer.
    Trace,
    SetWireframe(Wireframe),
    NextWireframe,
    /// Undoes or redoes an edit.
    Step(Direction),
    PlayOrPause,
    /// Goes to the next clip, scene, variant or camera, or shows or hides the skeleton.
    Next(Choice),

    // Files.
    Open(PathBuf),
    /// Opens the model with this name, in the archive that is open.
    OpenEntry(String),
    /// Opens the previous or the next file of the folder.
    OpenNeighbor(Neighbor),
    /// Saves the scene as a scene file.
    Save(PathBuf),
    Screenshot,
    /// Copies the shell command that draws this view.
    CopyView,

    // The window.
    /// Takes up a tool, or puts it down.
    Use(Tool),
    /// Looks at the camera from outside. `morph` runs from 0, which shows its frustum as it is, to 1, which shows it as
    /// the cube of normalised device coordinates.
    LookFromOutside {
        morph: f64,
    },
    /// Goes back to looking through the camera.
    LookFromInside,
    /// Opens a dialog, or closes it.
    Show(Dialog),
    /// Opens the algorithm lab.
    Lab,
    /// Shows or hides the panel and the markers.
    ToggleOverlay,
    ToggleFullscreen,
    /// Leaves whatever was entered last: the lab, a dialog, a tool or the full screen.
    Escape,
    Quit,
}

impl Command {
    /// The command that would choose the way in which these options draw. The panel marks its button as the chosen one.
    pub fn that_draws_with(options: &Options) -> Self {
        match options.engine {
            Engine::Raster | Engine::Reference => Self::Rasterize(options.shading),
            Engine::Trace | Engine::ReferenceTrace => Self::Trace,
        }
    }
}
