//! The command line that draws what the window shows.

use super::folders::{folder_of, stem};
use super::workspace::Workspace;
use crate::error::Result;
use crate::formats::builtin;
use crate::scene_file::Scene;
use std::path::Path;

/// The characters other than letters and digits that mean nothing to a shell.
const HARMLESS: &str = "_-+=./:,@";

/// A `rasterlab render` command, for a POSIX shell. It names the file, and sets every key that differs from it.
pub(super) fn render_command(workspace: &Workspace, size: [u32; 2]) -> Result<String> {
    // The copy has the user's camera as its own, so that the camera is among the settings.
    let scene = workspace.posed_scene()?;
    let file = workspace.file();
    let [width, height] = size;

    // `settings` lists the changes that turn what the file holds into this scene.
    let mut words = vec!["rasterlab".into(), "render".into(), file_argument(file)];
    if !scene.companions().is_empty() {
        words.extend(scene.companions().iter().map(|companion| file_argument(companion)));
        words.push("--assemble".into());
    }
    words.extend(["--size".into(), format!("{width}x{height}")]);
    for change in scene.settings(file) {
        words.extend(["--set".into(), change.to_argument()]);
    }
    if workspace.time() != 0.0 {
        words.extend(["--time".into(), workspace.time().to_string()]);
    }

    // In the name of an output, these two characters would start a pattern.
    let name = stem(file).replace(['%', '{'], "_");
    words.extend(["-o".into(), picture_name(&name, &scene)]);

    let quoted: Vec<String> = words.iter().map(|word| shell_quoted(word)).collect();
    Ok(quoted.join(" "))
}

/// A name for the picture in whatever folder the command is run: `./stem.png`, or `./stem-view.png` if the scene reads
/// a file of the first name. A model's texture is often called what the model is, and `render` would refuse to replace
/// that.
fn picture_name(stem: &str, scene: &Scene) -> String {
    let name = format!("{stem}.png");
    let is_taken = scene.files().iter().any(|file| file.file_name().is_some_and(|own| own.eq_ignore_ascii_case(&name)));
    if is_taken { format!("./{stem}-view.png") } else { format!("./{name}") }
}

/// A name for a file that is right in any folder.
fn file_argument(file: &Path) -> String {
    if builtin::contains(file) {
        return format!("builtin:{}", stem(file));
    }
    folder_of(file).join(file.file_name().unwrap_or_default()).to_string_lossy().into_owned()
}

/// Returns a word as a shell must be given it: as it is if it is plain, and otherwise in single quotes. Inside those
/// only a single quote is special. It is written as a closing quote, an escaped one, and an opening one.
fn shell_quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || HARMLESS.contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frame::Frame;

    #[test]
    fn the_picture_is_not_given_the_name_of_a_texture() {
        let folder = tempfile::tempdir().unwrap();
        let texture = folder.path().join("box.png");
        Frame::new(1, 1).save(&texture).unwrap();

        let mut scene = Scene::new();
        assert_eq!(picture_name("box", &scene), "./box.png");
        scene.set("material.wood.texture.file", &format!("'{}'", texture.display())).unwrap();
        assert_eq!(picture_name("box", &scene), "./box-view.png");
    }
}
