//! The flags that change the picture, which every command that draws one shares. The doc comments are the help.

use super::terminal;
use super::values::{choices_of, number_in, size};
use crate::error::Result;
use crate::scene::Key;
use crate::scene_file::{Change, Scene};
use clap::{Args, ValueHint, value_parser};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// The width and the height of a picture or a window that are not given.
pub(super) const DEFAULT_SIZE: [u32; 2] = [1280, 720];

/// What `--up` takes.
const AXES: [&str; 9] = ["x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"];

/// The keys that `--fit` removes.
const PLACING_KEYS: [&str; 5] = ["camera.eye", "camera.target", "camera.height", "camera.window", "camera.keyframes"];

// A file, and how to look at it.
#[derive(Args)]
pub(super) struct Input {
    /// The file to read: a scene, a model, or builtin:NAME.
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// More models, which make one assembly with it.
    #[arg(value_name = "MORE", value_hint = ValueHint::FilePath)]
    pub companions: Vec<PathBuf>,
    #[command(flatten)]
    pub look: Look,
}

#[derive(Args, Clone)]
pub(super) struct Look {
    /// The size of the picture or the window, in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<[u32; 2]>,
    /// Where on a surface the lighting is worked out.
    #[arg(long, value_parser = choices_of("render.shading"), ignore_case = true)]
    shading: Option<String>,
    /// How the edges of polygons are drawn.
    #[arg(long, value_parser = choices_of("render.wireframe"), ignore_case = true)]
    wireframe: Option<String>,
    /// Which engine draws the picture: the rasterizer, the ray tracer, or the plain reference version of either.
    #[arg(long, value_parser = choices_of("render.engine"), ignore_case = true)]
    engine: Option<String>,
    /// The number of samples in each pixel.
    #[arg(long, value_parser = choices_of("render.samples"))]
    samples: Option<String>,
    /// Give any key of the scene file a value, as in --set camera.fov=30, or remove it with an empty one.
    #[arg(long, value_name = "KEY=VALUE", value_parser = Change::from_argument)]
    set: Vec<Change>,
    /// The side from which the scene is seen.
    #[arg(long, value_name = "NAME", value_parser = choices_of("camera.view"), ignore_case = true)]
    view: Option<String>,
    /// The axis of the model that points up.
    #[arg(long, value_name = "AXIS", value_parser = AXES, allow_hyphen_values = true, ignore_case = true)]
    up: Option<String>,
    /// The model to show, if the file is a ZIP archive that has several.
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Colour a point cloud by a property, such as height or intensity. `rasterlab info` lists them.
    #[arg(long, value_name = "PROPERTY")]
    color_by: Option<String>,
    /// Frame the whole scene, whatever camera the file has.
    #[arg(long)]
    fit: bool,
    /// Make the background transparent.
    #[arg(long)]
    transparent: bool,
    /// The moment of the animation that is shown, in seconds.
    #[arg(long, value_name = "SECONDS", value_parser = number_in(-1e9..=1e9), allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// The number of threads that draw, which never changes the picture [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Input {
    /// Opens the files with the flags' changes, and prints their warnings.
    pub fn open(&self) -> Result<Scene> {
        let paths = [std::slice::from_ref(&self.file), &self.companions].concat();
        self.look.open_noting(&paths, &mut BTreeSet::new())
    }
}

impl Look {
    /// The width and the height of the picture.
    pub fn pixels(&self) -> [u32; 2] {
        self.size.unwrap_or(DEFAULT_SIZE)
    }

    /// The moment of the animation, in seconds. By default it is the start.
    pub fn seconds(&self) -> f64 {
        self.time.unwrap_or(0.0)
    }

    /// The changes that the flags make to a scene. A flag of its own comes after every `--set`, and so wins.
    pub fn changes(&self) -> Vec<Change> {
        // Pair each flag with the key of the scene file that it stands for.
        let samples: Option<u32> = self.samples.as_ref().and_then(|count| count.parse().ok());
        let flags = [
            ("render.shading", self.shading.as_deref().map(Value::from)),
            ("render.wireframe", self.wireframe.as_deref().map(Value::from)),
            ("render.engine", self.engine.as_deref().map(Value::from)),
            ("render.samples", samples.map(Value::from)),
            ("render.transparent", self.transparent.then_some(Value::Bool(true))),
            ("camera.fit", self.fit.then_some(Value::Bool(true))),
            ("camera.view", self.view.as_deref().map(Value::from)),
            ("camera.up", self.up.as_deref().map(axis_vector)),
            ("object.0.entry", self.entry.as_deref().map(Value::from)),
            ("object.0.color_by", self.color_by.as_deref().map(Value::from)),
        ];

        // A flag that was not given changes nothing. A change with no value would remove the key.
        let mut changes = self.set.clone();
        for (key, value) in flags {
            if value.is_some() {
                changes.push(Change { key: Key::of(key), value });
            }
        }

        // A camera that has a place of its own would stay there.
        if self.fit {
            changes.extend(PLACING_KEYS.map(|key| Change { key: Key::of(key), value: None }));
        }
        changes
    }

    /// Starts the threads that all drawing shares.
    pub fn start_threads(&self) {
        // With 0, rayon starts one for each core. Only the first call can succeed, and later ones ask for the same.
        let count = self.threads.map_or(0, usize::from);
        _ = rayon::ThreadPoolBuilder::new().num_threads(count).build_global();
    }

    /// Opens a file, or an assembly of several, with the flags' changes, and prints the warnings. It adds to `files`
    /// every file that it asks for, even if it then fails.
    pub fn open_noting(&self, paths: &[PathBuf], files: &mut BTreeSet<PathBuf>) -> Result<Scene> {
        self.start_threads();
        let changes = self.changes();
        // The load advances `progress`, which also keeps a list of every file that is asked for.
        let scene = terminal::with_bar("reading", |progress| {
            let outcome = Scene::new().load_together(paths, &changes, progress.clone());
            files.extend(progress.files());
            outcome
        })?;
        for warning in scene.warnings() {
            terminal::warning(warning);
        }
        Ok(scene)
    }
}

/// The unit vector of one of [`AXES`], in either case.
fn axis_vector(name: &str) -> Value {
    let sign = if name.starts_with('-') { -1 } else { 1 };
    match name.trim_start_matches(['+', '-']) {
        "x" | "X" => json!([sign, 0, 0]),
        "y" | "Y" => json!([0, sign, 0]),
        _ => json!([0, 0, sign]),
    }
}
