//! The scenes, pictures and models that are compiled into the program, so that it has something to show with no files.
//!
//! They look like a small disk whose root is `builtin:`, laid out as the source is. So a built-in scene refers to a
//! picture by the same relative path as its copy on disk does:
//!
//! ```text
//! builtin:/scenes/teapot.toml     which the command line also takes as builtin:teapot
//! builtin:/assets/grid.png
//! ```

use std::path::{Component, Path, PathBuf};

/// How the path of every built-in file starts.
const ROOT: &str = "builtin:";

/// A file that is compiled into the program.
pub(crate) struct BuiltinFile {
    /// The file's name within its folder. A scene's has no extension.
    pub name: &'static str,
    bytes: &'static [u8],
}

impl BuiltinFile {
    /// The value of the key `title` in a scene's text. It is found without parsing the scene. It is empty if there is
    /// no such key, as in a picture.
    pub fn title(&self) -> &'static str {
        let text = str::from_utf8(self.bytes).unwrap_or_default();
        for line in text.lines() {
            if let Some(value) = line.strip_prefix("title = ") {
                return value.trim_matches('"');
            }
        }
        ""
    }
}

/// Makes a [`BuiltinFile`] for each name, with the bytes of the source's file `folder/name` + `extension`.
macro_rules! embedded {
    ($folder:literal, $extension:literal: $($name:literal),* $(,)?) => {
        &[$(BuiltinFile { name: $name, bytes: include_bytes!(concat!("../../", $folder, "/", $name, $extension)) }),*]
    };
}

/// The scenes, in the order of the gallery. The first opens when no file is named.
pub(crate) const SCENES: &[BuiltinFile] = embedded!("scenes", ".toml":
    "welcome", "teapot", "shapes", "splines", "robot", "walker", "orrery", "tree", "mountains", "projections",
    "drawing", "textures", "patterns", "materials", "environment", "shadows", "transparency", "aliasing", "halftone",
    "painter", "pipeline", "whitted", "glass", "part", "sphereflake", "marble", "mirrors",
);

/// The pictures and the model that the scenes use.
const ASSETS: &[BuiltinFile] = embedded!("assets", "":
    "bricks.png", "bricks-height.png", "grid.png", "lattice.png", "studs-normal.png", "walker.glb",
);

/// Expands the short form `builtin:NAME` to the path of that scene. Any other path stands for itself.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    if let Some(text) = path.to_str()
        && let Some(name) = text.strip_prefix(ROOT)
        && !name.starts_with(['/', '\\'])
    {
        return Path::new(ROOT).join("scenes").join(format!("{name}.toml"));
    }
    path.to_owned()
}

/// Whether a path is under the built-in root, whether or not there is such a file.
pub(crate) fn contains(path: &Path) -> bool {
    path.starts_with(ROOT)
}

/// The bytes of the built-in file at `path`, if there is one.
pub(crate) fn file(path: &Path) -> Option<&'static [u8]> {
    // Follow the path from the root. A scene reaches its pictures through `..`.
    let mut steps = Vec::new();
    for step in path.strip_prefix(ROOT).ok()?.components() {
        if step == Component::ParentDir {
            steps.pop();
        } else {
            steps.push(step.as_os_str().to_str()?);
        }
    }

    match steps[..] {
        ["scenes", file_name] => look_up(SCENES, file_name.strip_suffix(".toml")?),
        ["assets", file_name] => look_up(ASSETS, file_name),
        _ => None,
    }
}

/// The bytes of the file that has the name `wanted` in one of the two lists, if any has.
fn look_up(folder: &[BuiltinFile], wanted: &str) -> Option<&'static [u8]> {
    let file = folder.iter().find(|file| file.name == wanted)?;
    Some(file.bytes)
}
