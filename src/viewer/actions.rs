//! Carrying out commands.
//!
//! The [`State`] is all that the viewer knows. Its *workspace* holds the scene, the camera and the history of edits.
//! The *outside view* looks at the camera and its frustum from another place.

use super::choices::{Choice, menus};
use super::command::Command;
use super::folders::neighbor_of;
use super::history::Gesture;
use super::navigate::Navigator;
use super::state::{State, aspect_of, size_of};
use super::tools::Tool;
use super::{opening, screenshot, shell_command};
use crate::error::Result;
use crate::lab::{Lab, Setting};
use crate::scene::options::{Engine, Wireframe};
use crate::scene::{Edit, Options};
use crate::window::Window;

/// Carries out a command, and shows the error if it fails.
pub(super) fn run(state: &mut State, window: &mut Window, command: Command) {
    if let Err(error) = attempt(state, window, command) {
        state.interface.tell(Err(error), window.elapsed());
    }
    state.update(window);
}

/// Carries out a command. The caller shows any error, and asks for the picture that follows.
fn attempt(state: &mut State, window: &mut Window, command: Command) -> Result<()> {
    let clock = window.elapsed();
    match command {
        Command::Orbit(degrees) => navigate(state, window, |navigator| navigator.orbit(degrees)),
        Command::Pan(pixels) => navigate(state, window, |navigator| navigator.pan(pixels)),
        Command::Zoom(notches) => navigate(state, window, |navigator| navigator.zoom(notches)),
        Command::Fit => {
            // The flat scene's `framing` is the box and the sphere round its objects. A scene that cannot be drawn has
            // none.
            if let Some(flat) = state.workspace.shown_flat() {
                navigate(state, window, |navigator| navigator.fit(&flat.framing));
            }
        }
        Command::Home => state.workspace.go_home(clock)?,
        Command::ToggleProjection => navigate(state, window, |navigator| navigator.toggle_projection()),

        Command::Rasterize(shading) => edit_options(state, window, |options| {
            options.engine = rasterizer_beside(options.engine);
            options.shading = shading;
        })?,
        Command::Trace => edit_options(state, window, |options| options.engine = tracer_beside(options.engine))?,
        Command::SetWireframe(wireframe) => edit_options(state, window, |options| options.wireframe = wireframe)?,
        Command::NextWireframe => {
            edit_options(state, window, |options| options.wireframe = next_wireframe(options.wireframe))?;
        }
        Command::Step(direction) => state.workspace.step(direction)?,
        Command::PlayOrPause => {
            // While an animation plays, `playing` holds the clock at its last step. A scene with no animation never
            // plays.
            let starts = state.playing.is_none() && state.workspace.scene().duration() > 0.0;
            state.playing = if starts { Some(clock) } else { None };
        }
        Command::Next(choice) => choose_next(state, window, choice)?,

        Command::Open(path) => opening::open(state, window, &path),
        Command::OpenEntry(name) => opening::open_entry(state, window, name),
        Command::OpenNeighbor(neighbor) => {
            if let Some(path) = neighbor_of(&state.opener.path, neighbor) {
                opening::open(state, window, &path);
            }
        }
        Command::Save(path) => {
            opening::save(state, window, &path)?;
            state.interface.tell(Ok(format!("Saved {}", path.display())), clock);
        }
        Command::Screenshot => screenshot::start(state, window)?,
        Command::CopyView => {
            state.interface.to_copy = Some(shell_command::render_command(&state.workspace, size_of(window))?);
            state.interface.tell(Ok("Copied the command that draws this view".into()), clock);
        }

        Command::Use(tool) => state.tools.toggle(tool),
        Command::LookFromOutside { morph } => {
            // The outside view is of one moment.
            state.playing = None;
            state.workspace.look_from_outside(morph, aspect_of(window))?;
        }
        Command::LookFromInside => {
            state.playing = None;
            state.workspace.look_from_inside();
        }
        Command::Show(dialog) => state.interface.toggle(dialog, state.workspace.file()),
        Command::Lab => state.lab = Some(Lab::new(state.settings.screenshot_dir.clone(), Setting::InViewer)),
        Command::ToggleOverlay => state.interface.is_visible = !state.interface.is_visible,
        Command::ToggleFullscreen => window.set_fullscreen(!window.is_fullscreen()),
        Command::Escape => escape(state, window),
        Command::Quit => window.quit(),
    }
    Ok(())
}

/// Moves the camera as `steer` tells a navigator to, in a view of the window's size.
fn navigate(state: &mut State, window: &Window, steer: impl FnOnce(&mut Navigator)) {
    state.workspace.navigate(size_of(window), steer);
}

/// Edits the scene's options, as one step of the history.
fn edit_options(state: &mut State, window: &Window, change: impl FnOnce(&mut Options)) -> Result<()> {
    let mut options = state.workspace.scene().world.options.clone();
    change(&mut options);
    state.workspace.edit(Edit::Options(Box::new(options)), Gesture::Choice, window.elapsed())
}

/// Goes to the next item of the first menu of some kind, and says which that is.
fn choose_next(state: &mut State, window: &Window, choice: Choice) -> Result<()> {
    let Some(flat) = state.workspace.shown_flat() else { return Ok(()) };
    let scene = state.workspace.scene().clone();
    let menus = menus(&scene.world, &flat, state.workspace.camera());

    let news = match menus.iter().find(|menu| menu.choice == choice) {
        Some(menu) => {
            state.workspace.edit(menu.edit(&scene.world, menu.next()), Gesture::Choice, window.elapsed())?;
            format!("{}: {}", choice.label(), menu.items[menu.next()])
        }
        None => format!("{}: there is nothing to choose here", choice.label()),
    };
    state.interface.tell(Ok(news), window.elapsed());
    Ok(())
}

/// The rasterizer to switch to from some engine. The reference engines are the plain versions, which are written to be
/// read, and whoever is studying those stays among them.
fn rasterizer_beside(engine: Engine) -> Engine {
    match engine {
        Engine::Raster | Engine::Trace => Engine::Raster,
        Engine::Reference | Engine::ReferenceTrace => Engine::Reference,
    }
}

/// The ray tracer to switch to from some engine, which is likewise a fast one or a reference one as that is.
fn tracer_beside(engine: Engine) -> Engine {
    match engine {
        Engine::Raster | Engine::Trace => Engine::Trace,
        Engine::Reference | Engine::ReferenceTrace => Engine::ReferenceTrace,
    }
}

/// The wireframe mode that comes after this one. After the last comes the first.
fn next_wireframe(wireframe: Wireframe) -> Wireframe {
    match wireframe {
        Wireframe::Off => Wireframe::Over,
        Wireframe::Over => Wireframe::Only,
        Wireframe::Only => Wireframe::Hidden,
        Wireframe::Hidden => Wireframe::Off,
    }
}

/// Leaves the first of these that the user is in: the lab, whose lessons take the place of the scene; a dialog; a tool;
/// or the full screen.
fn escape(state: &mut State, window: &mut Window) {
    if state.lab.is_some() {
        state.lab = None;
    } else if state.interface.dialog.is_some() {
        state.interface.dialog = None;
    } else if state.tools.is_active() {
        // Selecting is what the mouse does when no tool is active, so to choose that puts the tool away.
        state.tools.toggle(Tool::Select);
    } else {
        window.set_fullscreen(false);
    }
}
