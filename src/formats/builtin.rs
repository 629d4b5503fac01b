//! The scenes and assets that are part of the binary. Their paths start with `builtin:`.

use std::path::{Component, Path, PathBuf};

const ROOT: &str = "builtin:";

macro_rules! embedded {
    ($folder:literal, $extension:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_bytes!(concat!("../../", $folder, "/", $name, $extension)))),*]
    };
}

/// In the order of the gallery. The first is what opens when no file is named.
pub(crate) const SCENES: &[(&str, &[u8])] = embedded!("scenes", ".toml":
    "welcome", "teapot", "shapes", "splines", "robot", "orrery", "tree", "mountains", "projections", "drawing",
    "textures", "patterns", "environment", "shadows", "transparency", "aliasing", "halftone", "painter",
    "glass", "part", "sphereflake", "marble", "mirrors",
);

const ASSETS: &[(&str, &[u8])] =
    embedded!("assets", "": "bricks.png", "bricks-height.png", "grid.png", "lattice.png", "studs-normal.png");

/// What a built-in scene says it is.
pub(crate) fn title(text: &[u8]) -> &str {
    let line = str::from_utf8(text).unwrap_or_default().lines().find_map(|line| line.strip_prefix("title = "));
    line.unwrap_or_default().trim_matches('"')
}

/// What `builtin:NAME` on the command line stands for; any other path stands for itself.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    let name = path.to_str().and_then(|path| path.strip_prefix(ROOT)).filter(|name| !name.starts_with(['/', '\\']));
    name.map_or_else(|| path.to_owned(), |name| Path::new(ROOT).join("scenes").join(format!("{name}.toml")))
}

pub(crate) fn contains(path: &Path) -> bool {
    path.starts_with(ROOT)
}

pub(crate) fn file(path: &Path) -> Option<&'static [u8]> {
    let mut steps = Vec::new();
    for step in path.strip_prefix(ROOT).ok()?.components() {
        match step {
            Component::ParentDir => drop(steps.pop()),
            step => steps.push(step.as_os_str().to_str()?),
        }
    }
    let (list, name) = match steps[..] {
        ["scenes", name] => (SCENES, name.strip_suffix(".toml")?),
        ["assets", name] => (ASSETS, name),
        _ => return None,
    };
    list.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}
