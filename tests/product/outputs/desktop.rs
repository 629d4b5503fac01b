//! `rasterlab desktop-files`, in a data folder of the test's own.

use super::fixtures::with_triangles;
use crate::support::{Folder, output_of};
use std::fs;
use std::process::Command;

/// The value of a key in one of the entries under `share`.
fn value_of(folder: &Folder, entry: &str, key: &str) -> String {
    let text = fs::read_to_string(folder.path(&format!("share/{entry}"))).unwrap();
    text.lines().find_map(|line| line.strip_prefix(&format!("{key}="))).unwrap().to_owned()
}

/// The command, with its home and its data folder inside `folder`.
fn install(folder: &Folder) -> Command {
    let mut command = folder.command("desktop-files share");
    command.env("HOME", folder.path("home")).env("XDG_DATA_HOME", folder.path("share"));
    command
}

#[test]
fn the_thumbnailer_runs_with_no_search_path_and_writes_to_a_name_with_no_extension() {
    let folder = with_triangles(&["a.obj"]);
    output_of(install(&folder));

    let template = value_of(&folder, "thumbnailers/rasterlab.thumbnailer", "Exec");
    let line = template.replace("%i", "a.obj").replace("%o", "thumbnail").replace("%s", "24");
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(line).env("PATH", "").current_dir(folder.path(""));
    output_of(command);

    assert!(fs::read(folder.path("thumbnail")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(folder.picture("thumbnail").width(), 24);
}

#[test]
fn without_the_desktops_tools_it_says_what_to_install() {
    let folder = Folder::new();
    let output = install(&folder).env("PATH", folder.path("nothing")).output().unwrap();
    let warnings = String::from_utf8(output.stderr).unwrap();

    assert!(output.status.success(), "{warnings}");
    assert!(warnings.contains("shared-mime-info"), "{warnings}");
    assert!(warnings.contains("desktop-file-utils"), "{warnings}");
}

#[test]
#[ignore = "needs shared-mime-info and desktop-file-utils"]
fn every_type_is_registered_and_leads_to_the_program() {
    let folder = Folder::new();
    output_of(install(&folder));
    let types_by_name = fs::read_to_string(folder.path("share/mime/globs2")).unwrap();
    let programs_by_type = fs::read_to_string(folder.path("share/applications/mimeinfo.cache")).unwrap();
    let thumbnailed_types = value_of(&folder, "thumbnailers/rasterlab.thumbnailer", "MimeType");

    for extension in
        ["obj", "ply", "stl", "off", "gltf", "glb", "3mf", "dae", "zae", "fbx", "las", "laz", "pcd", "pts", "xyz"]
    {
        // Each line is a weight, a type and a pattern.
        let line = types_by_name.lines().find(|line| line.ends_with(&format!(":*.{extension}"))).expect(extension);
        let mime_type = line.split(':').nth(1).unwrap();
        assert!(programs_by_type.contains(&format!("{mime_type}=rasterlab.desktop;")), "{mime_type}");
        assert!(thumbnailed_types.contains(&format!("{mime_type};")), "{mime_type}");
    }

    let mut validation = Command::new("desktop-file-validate");
    validation.arg(folder.path("share/applications/rasterlab.desktop"));
    assert_eq!(output_of(validation), "");
}
