//! What the overlay has open, and what it has to say. Commands change this, and the overlay draws it.
//!
//! The *overlay* is the widgets that are drawn over the picture.

use super::folders::folder_of;
use crate::error::{Error, Result};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How long good news stays on the screen.
const GOOD_NEWS_STAYS: Duration = Duration::from_secs(3);
/// An error takes longer to read.
const BAD_NEWS_STAYS: Duration = Duration::from_secs(8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Dialog {
    Open,
    Save,
    /// The built-in scenes, as thumbnails.
    Gallery,
    Help,
}

/// How a command turned out.
pub(super) struct News {
    pub message: Result<String>,
    /// The window's clock at which it goes away.
    pub until: Duration,
}

/// A folder, and the entries that the file dialog lists for it.
pub(super) struct ListedFolder {
    pub folder: PathBuf,
    pub entries: Vec<PathBuf>,
}

/// The state of the dialog that opens or saves a file.
#[derive(Default)]
pub(super) struct Browser {
    /// The path as it is typed.
    pub typed: String,
    /// This is `None` until the dialog has been drawn.
    pub listed: Option<ListedFolder>,
}

#[derive(Default)]
pub(super) struct Interface {
    /// Whether the panel and the markers are drawn. Errors and dialogs always are.
    pub is_visible: bool,
    /// The dialog that is open, if one is.
    pub dialog: Option<Dialog>,
    pub browser: Browser,
    /// The message that is on the screen for a while, if one is.
    pub news: Option<News>,
    /// Why the picture that is wanted cannot be drawn.
    pub drawing_error: Option<Error>,
    /// Whether the user has put the scene's warnings away. They come back with the next load.
    pub are_warnings_dismissed: bool,
    /// Text that is waiting to be put on the clipboard.
    pub to_copy: Option<String>,
    /// The index of the light that the panel shows.
    pub chosen_light: usize,
    /// The name of the material that the panel shows.
    pub chosen_material: Option<String>,
}

impl Interface {
    /// Shows a message or an error for a while. `clock` is the window's.
    pub fn tell(&mut self, message: Result<String>, clock: Duration) {
        let stay = if message.is_ok() { GOOD_NEWS_STAYS } else { BAD_NEWS_STAYS };
        self.news = Some(News { message, until: clock + stay });
    }

    /// Opens a dialog, or closes it if it is open. A file dialog starts in the folder of `scene_file`.
    pub fn toggle(&mut self, dialog: Dialog, scene_file: &Path) {
        self.dialog = if self.dialog == Some(dialog) { None } else { Some(dialog) };

        // The dialog for saving suggests the file's own name, as a `.toml`. The others get only the folder.
        let as_scene = scene_file.with_extension("toml");
        let suggested_name = if dialog == Dialog::Save { as_scene.file_name() } else { None };
        let path = folder_of(scene_file).join(suggested_name.unwrap_or_default());
        self.browser = Browser { typed: path.to_string_lossy().into_owned(), listed: None };
    }

    /// Drops what belonged to the last scene.
    pub fn forget_scene(&mut self) {
        self.chosen_light = 0;
        self.chosen_material = None;
    }
}
