//! Trying one file.

use super::samples::{PACKAGE_PART, PICTURE_EXTENSIONS};
use crate::formats::tests::support::{assert_proper_message, red_png};
use crate::formats::tests::three_mf::package;
use crate::frame::Frame;
use crate::scene_file::Scene;
use std::{fs, panic};
use tempfile::TempDir;

/// A material library cannot be opened by itself, so it is tried through this model.
const LIBRARY_USER: &str = "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nf 1/1 2/1 3/1\n";
const LIBRARY_USER_NAME: &str = "user.obj";

/// What came of trying a file.
#[derive(Debug, PartialEq)]
pub(super) enum Outcome {
    /// It opened, and was drawn.
    Opened,
    /// It was refused with a proper message.
    Refused,
    /// There was a panic, or the message was not a proper one. This tells what happened.
    Failed(String),
}

/// A folder in which one file after another is tried. It has the picture `a.png`, for them to use as a texture.
pub(super) struct TrialFolder(TempDir);

impl TrialFolder {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a.png"), red_png()).unwrap();
        fs::write(folder.path().join(LIBRARY_USER_NAME), LIBRARY_USER).unwrap();
        Self(folder)
    }

    /// Saves the bytes as a file with this extension, and opens that. A model or a scene is drawn too.
    pub fn try_file(&self, extension: &str, bytes: &[u8]) -> Outcome {
        let name = format!("a.{extension}");
        let bytes = if extension == PACKAGE_PART { &package(bytes) } else { bytes };
        fs::write(self.0.path().join(&name), bytes).unwrap();
        let name_to_open = if extension == "mtl" { LIBRARY_USER_NAME } else { &name };
        let path = self.0.path().join(name_to_open);

        let picture_of_file = || {
            if PICTURE_EXTENSIONS.contains(&extension) {
                return Frame::open(&path);
            }
            Scene::open(&path)?.render(12, 8)
        };
        let attempt = || match picture_of_file() {
            Ok(_picture) => Outcome::Opened,
            Err(error) => {
                assert_proper_message(&error.to_string(), &name);
                Outcome::Refused
            }
        };
        panic::catch_unwind(attempt).unwrap_or_else(|payload| Outcome::Failed(panic_message(&*payload)))
    }
}

/// What a panic said. That is a `String` if it was formatted, and a `&str` if not.
fn panic_message(payload: &dyn std::any::Any) -> String {
    if let Some(formatted) = payload.downcast_ref::<String>() {
        return formatted.clone();
    }
    payload.downcast_ref::<&str>().unwrap_or(&"there was a panic").to_string()
}
