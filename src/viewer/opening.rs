//! Opening, reloading and saving: all that changes which file the viewer shows.
//!
//! The state's *opener* loads a file on another thread, and its *watcher* notices when one is saved. The *workspace*
//! holds the scene that is shown.

use super::folders::short_name;
use super::opener::{LoadOrder, Outcome, Purpose};
use super::state::{RELOAD_TIMER, State, aspect_of};
use super::workspace::Workspace;
use crate::error::Result;
use crate::formats::listing::listing;
use crate::formats::{Format, builtin};
use crate::scene::{Camera, Key};
use crate::scene_file::disk::version_of;
use crate::scene_file::{Change, Scene};
use crate::window::Window;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// An editor's save is several events, so a reload waits this long for the last.
const SETTLING_TIME: Duration = Duration::from_millis(60);
/// Files that arrive within this time of each other have been dropped together.
const DROP_INTERVAL: Duration = Duration::from_millis(250);

/// Starts to open a file. A folder stands for the first scene or model in it.
pub(super) fn open(state: &mut State, window: &mut Window, path: &Path) {
    open_together(state, window, path, Vec::new());
}

/// Starts to open a file that has been dropped on the window. Files that are dropped together arrive one by one, and
/// make one assembly.
pub(super) fn open_dropped(state: &mut State, window: &mut Window, path: &Path) {
    let last_drop = state.opener.last_drop.replace(window.elapsed());
    let is_with_last = last_drop.is_some_and(|last| window.elapsed() - last < DROP_INTERVAL);
    if is_with_last && state.opener.loading.is_some() {
        // A model may well come with its materials and its pictures, which are not to be opened themselves.
        if Format::of_extension(path).is_none() {
            return;
        }
        if Format::of_extension(&state.opener.path).is_some() {
            state.opener.companions.push(path.to_owned());
            return start_loading(state, window, Purpose::Open);
        }
    }
    open(state, window, path);
}

/// Does what [`open`] does, with some more models that make one assembly with the first.
pub(super) fn open_together(state: &mut State, window: &mut Window, path: &Path, companions: Vec<PathBuf>) {
    state.opener.companions = companions;
    state.opener.entry = None;

    // Anything but a folder has an empty listing, and stands for itself.
    let first_in_folder = listing(path).files.into_iter().next();
    state.opener.path = builtin::resolve(first_in_folder.as_deref().unwrap_or(path));

    // The title goes on naming the scene that is shown, if there is one, until the new one has opened.
    if !state.workspace.is_open() {
        set_title(window, &state.opener.path, &state.opener.companions);
    }
    start_loading(state, window, Purpose::Open);
}

/// Starts to open another model of the archive that is shown. It is stood up, lit and framed as if it were a file.
pub(super) fn open_entry(state: &mut State, window: &Window, name: String) {
    state.opener.path = state.workspace.file().to_owned();
    state.opener.companions.clear();
    state.opener.entry = Some(name);
    start_loading(state, window, Purpose::Open);
}

/// Starts to read the files again, if any of them has changed. During a load it does nothing, since [`receive`] calls
/// it again at the end of that.
pub(super) fn reload_if_changed(state: &mut State, window: &Window) {
    if state.opener.loading.is_some() || !state.opener.watcher.has_changed() {
        return;
    }
    // The file that is watched may be one that would not open, while another is still shown.
    let State { workspace, opener, .. } = &*state;
    let is_shown =
        workspace.is_open() && workspace.file() == opener.path && workspace.scene().companions() == opener.companions;
    start_loading(state, window, if is_shown { Purpose::Reload } else { Purpose::Open });
}

/// Hands the opener's path to the loading thread. The scene that is shown stays until [`receive`] has the outcome.
fn start_loading(state: &mut State, window: &Window, purpose: Purpose) {
    // What the command line has chosen in one model of an archive does not hold for another.
    let mut changes = state.settings.changes.clone();
    if let Some(name) = &state.opener.entry {
        changes.retain(|change| change.key.top() != "object");
        changes.push(Change { key: Key::of("object.0.entry"), value: Some(name.as_str().into()) });
    }

    let order = LoadOrder {
        purpose,
        path: state.opener.path.clone(),
        companions: state.opener.companions.clone(),
        changes,
        present: state.workspace.scene().clone(),
        time: state.workspace.time(),
    };
    state.opener.start(order, window);
}

/// Deals with whatever the watcher and the loading thread have woken the window for.
pub(super) fn receive(state: &mut State, window: &mut Window) {
    // A file may have changed. It is looked at when the timer fires.
    if state.opener.watcher.take_event() {
        window.set_timer(SETTLING_TIME, RELOAD_TIMER);
    }

    // The rest is for a load that has just ended.
    let Some(Outcome { purpose, scene, files }) = state.opener.take_outcome() else {
        return;
    };
    state.opener.watcher.watch(files, window.waker());

    // A file that fails leaves the last good scene in the window. A reloaded scene takes the old one's place, at the
    // same moment of the animation and with the user's camera.
    state.opener.error = match (scene, purpose) {
        (Err(error), _) => Some(error),
        (Ok(scene), Purpose::Reload) => state.workspace.replace(scene).err(),
        (Ok(scene), Purpose::Open) => {
            show_new_scene(state, window, scene);
            None
        }
    };

    // `first_error` is what the program ends with if no file ever opens.
    state.opener.first_error = if state.workspace.is_open() { None } else { state.opener.error.clone() };
    state.interface.are_warnings_dismissed = false;

    // A file may have been saved again while it was being read.
    reload_if_changed(state, window);
}

/// Starts afresh with another file's scene. The history, the selection and the tools' results go, and an animation
/// plays unless the command line gave a time.
fn show_new_scene(state: &mut State, window: &mut Window, scene: Scene) {
    let plays = scene.duration() > 0.0 && state.settings.time.is_none();
    state.playing = if plays { Some(window.elapsed()) } else { None };
    set_title(window, scene.path(), scene.companions());

    // A *pose* is a camera that is used in place of the scene's own.
    let pose = if state.opener.keeps_camera { camera_to_keep(&mut state.workspace, window) } else { None };
    state.workspace = Workspace::of(scene, state.settings.time.unwrap_or(0.0), pose);
    state.tools.forget_scene();
    state.interface.forget_scene();
}

/// The camera that is shown, with its eye and target written out, so that it does not frame the next scene anew. There
/// is none if no scene is open, or if it cannot be drawn.
fn camera_to_keep(workspace: &mut Workspace, window: &Window) -> Option<Camera> {
    if !workspace.is_open() {
        return None;
    }
    let flat = workspace.shown_flat()?;
    Some(workspace.shown_camera()?.settled(&flat.framing, aspect_of(window)))
}

/// Saves the scene with the camera where the user has it. From then on, that file is the one that is shown and watched.
pub(super) fn save(state: &mut State, window: &mut Window, path: &Path) -> Result<()> {
    state.workspace.save(path)?;
    set_title(window, path, &[]);

    // A load that is under way would bring back the scene as it was before the save.
    let opener = &mut state.opener;
    opener.loading = None;
    opener.error = None;
    opener.path = path.to_owned();
    opener.companions.clear();
    opener.entry = None;

    // The save is no reason to reload, but a change to a model or a picture that has not been read yet still is. So the
    // saved file is watched as it is now, and each of those as it was when it was last read.
    let mut files = vec![version_of(path)];
    for file in state.workspace.scene().asset_files() {
        files.push(opener.watcher.last_seen(&file));
    }
    opener.watcher.watch(files, window.waker());
    reload_if_changed(state, window);
    Ok(())
}

/// Names a file in the window's title, with the number of any others that are in one assembly with it.
fn set_title(window: &mut Window, file: &Path, companions: &[PathBuf]) {
    let others = if companions.is_empty() { String::new() } else { format!(" and {} more", companions.len()) };
    window.set_title(&format!("{}{others} - rasterlab", short_name(file)));
}
