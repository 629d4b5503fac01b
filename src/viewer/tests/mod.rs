//! The viewer as a user meets it, with no display: moving the [`camera`], [`editing`] the scene, [`files`], the tools
//! for [`study`], and [`random`] input.

mod camera;
mod editing;
mod files;
mod random;
mod study;

use super::state::State;
use super::{Settings, Viewer};
use crate::frame::Frame;
use crate::scene::{Camera, FlatScene};
use crate::scene_file::Scene;
use crate::window::{Button, Event, Headless, Modifiers, Special};
use glam::{DVec2, DVec3, dvec2};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

const BALL: &str =
    "# A ball\n[camera]\neye = [0, 0, 6]\ntarget = [0, 0, 0]\n\n[[object]]\nname = \"ball\"\nshape = \"sphere\"\n";
const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

/// The width and the height of the window.
const SIDE: u32 = 800;
const MIDDLE: DVec2 = DVec2::splat(SIDE as f64 / 2.0);
/// After this long, the overlay has stopped moving, and the next click is no double click.
const A_WHILE: Duration = Duration::from_millis(500);

/// A viewer in a window that is on no screen, with a folder of its own.
struct Desk {
    window: Headless<Viewer>,
    folder: tempfile::TempDir,
}

impl Desk {
    /// Writes some files, each with its name and its text, and opens the first.
    fn with_files(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let (first_name, _) = files[0];
        let settings = Settings {
            companions: Vec::new(),
            file: Some(folder.path().join(first_name)),
            screenshot_dir: folder.path().into(),
            overlay: true,
            ..Settings::default()
        };
        let mut desk = Self { window: Headless::new(SIDE, SIDE, Viewer::new(settings)), folder };
        desk.rest();
        desk
    }

    /// Opens a scene as `a.toml`.
    fn with_scene(text: &str) -> Self {
        Self::with_files(&[("a.toml", text)])
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Saves the scene through the dialog, and checks that the viewer says so.
    fn save_as(&mut self, name: &str) {
        let path = self.path(name);
        self.type_with_ctrl("s");
        self.state_mut().interface.browser.typed = path.to_string_lossy().into_owned();
        self.window.advance(A_WHILE);
        self.press(&["Save"]);
        assert!(self.has_widget(&format!("Saved {}", path.display())), "{name}");
    }

    fn state(&self) -> &State {
        &self.window.app().state
    }

    fn state_mut(&mut self) -> &mut State {
        &mut self.window.app_mut().state
    }

    /// Lets the other threads work, and the window's clock run, until something is so.
    fn wait_until(&mut self, is_done: impl Fn(&State) -> bool) {
        let step = Duration::from_millis(20);
        for _ in 0..6000 {
            if is_done(self.state()) {
                return;
            }
            if !self.window.wait(step) {
                self.window.advance(step);
            }
        }
        panic!("the viewer never got there");
    }

    /// Waits until the viewer has nothing left to do.
    fn rest(&mut self) {
        self.wait_until(|state| {
            let has_drawn = state.is_finished() || state.interface.drawing_error.is_some();
            has_drawn && state.opener.loading.is_none() && state.screenshots.jobs.is_empty()
        });
    }

    fn type_keys(&mut self, keys: &str) {
        for key in keys.chars() {
            self.window.send(Event::Key(key));
        }
    }

    fn type_with_ctrl(&mut self, keys: &str) {
        self.window.send(Event::Modifiers(Modifiers::CTRL));
        self.type_keys(keys);
        self.window.send(Event::Modifiers(Modifiers::NONE));
    }

    fn type_special(&mut self, key: Special) {
        self.window.send(Event::Special(key));
    }

    fn has_widget(&self, label: &str) -> bool {
        self.window.widget(label).is_ok()
    }

    /// Clicks some widgets, one after the other.
    fn press(&mut self, labels: &[&str]) {
        for label in labels {
            self.window.click(self.window.widget(label).unwrap());
            self.window.advance(A_WHILE);
        }
    }

    /// Drags a widget by so many pixels.
    fn slide(&mut self, label: &str, pixels: DVec2) {
        let start = self.window.widget(label).unwrap();
        self.window.drag(Button::Left, start, start + pixels);
    }

    /// Drags from the middle of the picture by so many pixels.
    fn drag(&mut self, button: Button, pixels: DVec2) {
        self.window.drag(button, MIDDLE, MIDDLE + pixels);
    }

    fn camera(&mut self) -> Camera {
        self.state_mut().workspace.shown_camera().unwrap()
    }

    fn flat(&mut self) -> Arc<FlatScene> {
        self.state_mut().workspace.shown_flat().unwrap()
    }

    fn scene(&self) -> &Scene {
        self.state().workspace.scene()
    }

    /// The finished picture, without the overlay.
    fn picture(&mut self) -> Frame {
        self.rest();
        self.window.frame().clone()
    }
}
