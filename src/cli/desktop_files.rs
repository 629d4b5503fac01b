//! `rasterlab desktop-files`: making the program, and the types that it opens, known to a Linux desktop.
//!
//! The files follow freedesktop.org's *Desktop Entry Specification* and *Shared MIME-info Database*. A desktop does not
//! search them when a file is opened. It looks in caches, which two standard programs make from them.

use super::failure::Outcome;
use super::terminal::{self, print};
use crate::error::{Error, Result, printable};
use crate::formats::files::{Inputs, Transaction};
use std::io::ErrorKind;
use std::path::{self, Path};
use std::process::Command;
use std::{env, fs};

/// A file for the desktop.
struct DesktopFile {
    /// Its path inside the data folder.
    name: &'static str,
    text: &'static str,
}

const DESKTOP_FILES: [DesktopFile; 3] = [
    DesktopFile {
        name: "applications/rasterlab.desktop",
        text: include_str!("../../assets/desktop/rasterlab.desktop"),
    },
    DesktopFile {
        name: "thumbnailers/rasterlab.thumbnailer",
        text: include_str!("../../assets/desktop/rasterlab.thumbnailer"),
    },
    DesktopFile { name: "mime/packages/rasterlab.xml", text: include_str!("../../assets/desktop/rasterlab.xml") },
];

/// A program that makes one of the desktop's caches.
struct Updater {
    program: &'static str,
    /// The folder that it works on, inside the data folder.
    folder: &'static str,
    /// The package that it comes in.
    package: &'static str,
}

const UPDATERS: [Updater; 2] = [
    Updater { program: "update-mime-database", folder: "mime", package: "shared-mime-info" },
    Updater { program: "update-desktop-database", folder: "applications", package: "desktop-file-utils" },
];

/// The characters other than letters and digits that need no quotes in a command.
const HARMLESS: &str = "/._-+";

/// Writes the desktop's files under a data folder, prints the path of each, and brings the caches up to date.
pub(super) fn install(data_folder: &Path) -> Outcome {
    // A desktop seldom searches the same folders for programs as a shell does, so it is given the whole path. If that
    // is unknown or is not Unicode, the bare name must do.
    let executable = env::current_exe().ok();
    let program = executable.as_deref().and_then(Path::to_str).unwrap_or("rasterlab");

    // Write all the files or none. This command reads no file that it would have to keep from being replaced.
    let nothing_read = Inputs::default();
    let mut transaction = Transaction::new(&nothing_read);
    for file in &DESKTOP_FILES {
        let path = data_folder.join(file.name);
        let folder = path.parent().unwrap_or(data_folder);
        fs::create_dir_all(folder).map_err(|error| Error::new(error).in_file(data_folder))?;
        transaction.write(&path, |output| Ok(output.write_all(with_program(file.text, program).as_bytes())?))?;
    }
    transaction.commit()?;

    // Say what was written, and make the caches again.
    for file in &DESKTOP_FILES {
        print(printable(&data_folder.join(file.name).to_string_lossy()))?;
    }
    for updater in &UPDATERS {
        updater.run(data_folder)?;
    }
    Ok(())
}

impl Updater {
    /// Makes the cache. A system without the program gets a warning, since the files are of use all the same.
    fn run(&self, data_folder: &Path) -> Result<()> {
        let Self { program, package, .. } = self;

        // A whole path cannot be taken for an option.
        let folder = path::absolute(data_folder.join(self.folder))?;
        match Command::new(program).arg(&folder).output() {
            Ok(output) if output.status.success() => Ok(()),
            Ok(output) => {
                let complaint = String::from_utf8_lossy(&output.stderr);
                Err(Error::new(format!("{program} failed: {}", complaint.trim().replace('\n', " "))).in_file(&folder))
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let advice = format!("this is not registered until you install {package} and run {program} on it");
                terminal::warning(Error::new(advice).in_file(&folder));
                Ok(())
            }
            Err(error) => Err(Error::new(error).at(program)),
        }
    }
}

/// The text of a file for the desktop, with `program` in place of the bare name `rasterlab` in the keys that run it.
/// `Exec` is a command line, and `TryExec` is a path that the desktop looks at to see that the program is installed.
fn with_program(entry: &str, program: &str) -> String {
    let mut text = String::new();
    for line in entry.lines() {
        if line == "TryExec=rasterlab" {
            text += &format!("TryExec={}", as_value(program));
        } else if let Some(arguments) = line.strip_prefix("Exec=rasterlab ") {
            text += &format!("Exec={} {arguments}", as_value(&as_word(program)));
        } else {
            text += line;
        }
        text.push('\n');
    }
    text
}

/// Escapes text to be the value of a key, which must stay on one line.
fn as_value(text: &str) -> String {
    text.replace('\\', r"\\").replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t")
}

/// Quotes text, if it needs it, to be one word of a command. Inside quotes four characters need a backslash, and a
/// percent sign is doubled so that it does not stand for an argument.
fn as_word(text: &str) -> String {
    if text.chars().all(|character| character.is_alphanumeric() || HARMLESS.contains(character)) {
        return text.into();
    }

    let mut word = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '`' | '$' | '\\' => word.push('\\'),
            '%' => word.push('%'),
            _ => {}
        }
        word.push(character);
    }
    word + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_awkward_path_is_quoted_as_the_specification_asks() {
        // The backslash that quoting adds is itself escaped, since the command is the value of a key.
        let entry = with_program("TryExec=rasterlab\nExec=rasterlab %f\nName=rasterlab\n", "/my tools/$5%/rasterlab");
        let expected =
            [r"TryExec=/my tools/$5%/rasterlab", r#"Exec="/my tools/\\$5%%/rasterlab" %f"#, "Name=rasterlab"];
        assert_eq!(entry.lines().collect::<Vec<_>>(), expected);
    }
}
