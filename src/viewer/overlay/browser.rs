//! Choosing a file to open or to save. The dialog is our own, so that it works in a bare VM and over SSH.

use super::widgets::ROW_HEIGHT;
use crate::formats::listing::{Listing, listing};
use crate::viewer::folders::short_name;
use crate::viewer::interface::{Browser, Interface, ListedFolder};
use crate::viewer::state::State;
use egui::{Key, Ui};
use std::path::{Path, PathBuf};

/// The height, in points, that the field for the path and the button take from the list.
const FIXED_HEIGHT: f32 = 60.0;
const MAX_LIST_HEIGHT: f32 = 320.0;

/// The path in the field at the top of the dialog.
struct TypedPath {
    path: PathBuf,
    /// Whether the user has just pressed Enter in the field.
    is_entered: bool,
}

impl TypedPath {
    /// The folder to list, which is the path itself or the one that it is in.
    fn folder(&self) -> &Path {
        if self.path.is_dir() { &self.path } else { self.path.parent().unwrap_or(Path::new(".")) }
    }
}

/// Shows the dialog for opening. Returns the file, once the user has chosen one. `height` is the most room that the
/// dialog has, in points.
pub(super) fn open(state: &mut State, ui: &mut Ui, height: f32) -> Option<PathBuf> {
    let typed = path_field(&mut state.interface, ui);

    // A click on a file chooses it, and one on a folder goes there. Joining "" ends the path with a slash.
    let browser = &mut state.interface.browser;
    if let Some(clicked) = entries(browser, ui, typed.folder(), height) {
        if !clicked.is_dir() {
            return Some(clicked);
        }
        set_path(browser, &clicked.join(""));
    }

    // The typed path is chosen by the button or by Enter, unless it is a folder.
    let is_file = !typed.path.is_dir();
    let is_clicked = ui.add_enabled(is_file, egui::Button::new("Open this")).clicked();
    let is_chosen_by_enter = is_file && typed.is_entered;
    (is_clicked || is_chosen_by_enter).then_some(typed.path)
}

/// Shows the dialog for saving. Returns the file, once the user has chosen one. `height` is the most room that the
/// dialog has, in points.
pub(super) fn save(state: &mut State, ui: &mut Ui, height: f32) -> Option<PathBuf> {
    let typed = path_field(&mut state.interface, ui);
    let is_file = !typed.path.is_dir();

    // A click in the list only changes the path. A file gives its name, with the extension of a scene.
    let browser = &mut state.interface.browser;
    if let Some(clicked) = entries(browser, ui, typed.folder(), height) {
        if clicked.is_dir() {
            // The name comes along into the other folder.
            let name = if is_file { typed.path.file_name() } else { None };
            set_path(browser, &clicked.join(name.unwrap_or_default()));
        } else {
            set_path(browser, &clicked.with_extension("toml"));
        }
    }

    // Another file is overwritten only by the button that says so, never by Enter. The same goes for the scene's own
    // file while the opener has an error: its latest save would not load, and so holds work that the window does not.
    let is_own_file = typed.path.canonicalize().ok() == state.workspace.file().canonicalize().ok();
    let is_what_is_shown = is_own_file && state.opener.error.is_none();
    let would_lose_work = typed.path.exists() && !is_what_is_shown;
    let label = if would_lose_work { "Replace that file" } else { "Save" };
    let is_clicked = ui.add_enabled(is_file, egui::Button::new(label)).clicked();
    let is_chosen_by_enter = is_file && typed.is_entered && !would_lose_work;
    (is_clicked || is_chosen_by_enter).then_some(typed.path)
}

fn set_path(browser: &mut Browser, path: &Path) {
    browser.typed = path.to_string_lossy().into_owned();
}

/// Shows the field in which a path is typed, and returns what it holds. Escape in it closes the dialog.
fn path_field(interface: &mut Interface, ui: &mut Ui) -> TypedPath {
    let field = egui::TextEdit::singleline(&mut interface.browser.typed).desired_width(f32::INFINITY);
    let field = ui.add(field).accessible_name("path");
    let was_left_by = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));

    // The field has the focus from the start, and keeps it after Enter, in case the dialog stays open.
    let is_entered = was_left_by(Key::Enter);
    let has_just_opened = interface.browser.listed.is_none();
    if has_just_opened || is_entered {
        field.request_focus();
    } else if was_left_by(Key::Escape) {
        interface.dialog = None;
    }
    TypedPath { path: PathBuf::from(&interface.browser.typed), is_entered }
}

/// Lists a folder's parent, its folders and its files. Returns the one that is clicked.
fn entries(browser: &mut Browser, ui: &mut Ui, folder: &Path, dialog_height: f32) -> Option<PathBuf> {
    // The disk is read only when the folder changes.
    browser.listed.take_if(|listed| listed.folder != folder);
    let listed = browser.listed.get_or_insert_with(|| read_folder(folder));

    // Only the rows that are in view are laid out.
    let height = (dialog_height - FIXED_HEIGHT).min(MAX_LIST_HEIGHT);
    let list = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
    let mut clicked = None;
    list.show_rows(ui, ROW_HEIGHT, listed.entries.len(), |ui, rows| {
        for path in &listed.entries[rows] {
            let is_selected = false;
            if ui.add(egui::Button::selectable(is_selected, label_of(path, folder)).truncate()).clicked() {
                clicked = Some(path.clone());
            }
        }
    });
    clicked
}

/// Reads a folder's entries from the disk: its parent if it has one, then its folders, and then the files that can be
/// opened.
fn read_folder(folder: &Path) -> ListedFolder {
    let Listing { folders, files } = listing(folder);
    let parent = folder.parent().map(Path::to_owned);
    ListedFolder { folder: folder.to_owned(), entries: parent.into_iter().chain(folders).chain(files).collect() }
}

/// What the list calls an entry of `folder`: `../` for the parent, and otherwise its name, with a slash if it is a
/// folder.
fn label_of(entry: &Path, folder: &Path) -> String {
    if folder.parent() == Some(entry) {
        "../".to_owned()
    } else if entry.is_dir() {
        format!("{}/", short_name(entry))
    } else {
        short_name(entry)
    }
}
