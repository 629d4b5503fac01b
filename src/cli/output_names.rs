//! The names under which `rasterlab render` saves its pictures.
//!
//! The output is a pattern. `{}` in it stands for the name of the file that is drawn, `{dir}` for that file's folder,
//! and `%d` or `%04d` for the number of a frame. The pattern is taken apart before anything is put into it, so that a
//! file whose own name has such characters keeps them.
//!
//! A [`Member`] is one of the files that are drawn. Its *subfolder* keeps its picture apart from those of other
//! folders' files. A *step* of a path is one of the parts between its slashes.

use super::arguments::Render;
use super::batch::{Member, folder_of, named_folders};
use super::destination::{DEFAULT_FORMAT, OutputFormat, is_standard_output};
use super::frame_number::NumberedName;
use crate::error::{Error, Result, ensure};
use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// What stands for the name of the file that is drawn.
const NAME: &str = "{}";
/// What stands for the folder of the file that is drawn.
const FOLDER: &str = "{dir}";

/// Where the pictures of one file go.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum OutputName {
    /// One still, or one movie.
    Single(PathBuf),
    /// A picture for each frame.
    Numbered { folder: PathBuf, name: NumberedName },
}

impl OutputName {
    /// The file that a frame is saved in. A single output has the same file whatever the frame.
    pub fn path(&self, frame: u32) -> PathBuf {
        match self {
            Self::Single(path) => path.clone(),
            Self::Numbered { folder, name } => folder.join(name.with(frame)),
        }
    }
}

/// The output that the command line gives, as a path that ends in the name of a file.
pub(super) struct Pattern {
    path: PathBuf,
    pub format: OutputFormat,
    /// The last step of the path, if it has a place for a frame's number.
    numbered: Option<NumberedName>,
}

impl Pattern {
    /// Reads the output, and checks that it can hold what is asked for.
    pub fn new(arguments: &Render) -> Result<Self> {
        let named_format = arguments.format.as_deref();
        let mut path = arguments.output.clone();

        // In a folder, the pictures get the names of the files.
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_as_folder || (path.is_dir() && !is_standard_output(&path)) {
            let extension = named_format.unwrap_or(DEFAULT_FORMAT).to_lowercase();
            let is_still = matches!(OutputFormat::choose(Some(&extension), &path)?, OutputFormat::Still(_));
            let number = if is_still && arguments.frames.is_some() { "-%04d" } else { "" };
            path.push(format!("{NAME}{number}.{extension}"));
        }

        // A movie holds all its frames in one file. Several stills need a place for their numbers.
        let format = OutputFormat::choose(named_format, &path)?;
        if let OutputFormat::Movie(_) = format {
            return Ok(Self { path, format, numbered: None });
        }
        let numbered = path.file_name().and_then(OsStr::to_str).and_then(NumberedName::parse);
        let has_several_frames = arguments.frames.as_ref().is_some_and(|frames| frames.len() > 1);
        ensure!(
            !has_several_frames || numbered.is_some(),
            "several frames need a name such as out-%04d.png, or the format of a movie: .gif or .apng"
        );
        Ok(Self { path, format, numbered })
    }

    /// Whether the pattern can stand for more than one file.
    pub fn stands_for_many(&self) -> bool {
        self.numbered.is_some() || self.has(NAME) || self.has(FOLDER)
    }

    /// An output for each of the files that are drawn, in their order. It is an error if two would get the same one.
    pub fn outputs(&self, members: &[Member]) -> Result<Vec<OutputName>> {
        ensure!(
            members.len() == 1 || self.has(NAME) || self.has(FOLDER),
            "several files need a folder to go to, such as out/, or a name with {{}} in it, such as 'out/{{}}.png'; \
             --assemble draws them together"
        );

        // A file goes by its name without the extension. Count the files that would so get each output.
        let with_stem = |member: &Member| self.output(member, member.file.file_stem());
        let mut files_by_output: HashMap<OutputName, usize> = HashMap::new();
        for member in members {
            *files_by_output.entry(with_stem(member)).or_default() += 1;
        }

        // Files that would share one keep their extensions, as in `a.obj.png` and `a.stl.png`.
        let mut outputs = Vec::new();
        let mut taken = HashSet::new();
        for member in members {
            let is_shared = files_by_output[&with_stem(member)] > 1;
            let output = if is_shared { self.output(member, member.file.file_name()) } else { with_stem(member) };
            if !taken.insert(output.clone()) {
                return Err(Error::new("two of the files would both be drawn to this").in_file(&output.path(0)));
            }
            outputs.push(output);
        }
        Ok(outputs)
    }

    /// Whether a placeholder, [`NAME`] or [`FOLDER`], stands anywhere in the pattern.
    fn has(&self, placeholder: &str) -> bool {
        self.path.iter().any(|step| step.to_str().is_some_and(|text| text.contains(placeholder)))
    }

    /// The output of one file, which is to go by `name`.
    fn output(&self, member: &Member, name: Option<&OsStr>) -> OutputName {
        // A built-in scene goes by its name without the prefix.
        let name = name.unwrap_or_default().to_string_lossy();
        let filling = Filling { name: name.trim_start_matches("builtin:"), folder: folder_of(&member.file) };

        // Unless the pattern gives the file's folder a place, its subfolder comes just before its name.
        let mut subfolder = if self.has(FOLDER) { None } else { Some(&member.subfolder) };
        let mut path = PathBuf::new();
        for step in &self.path {
            match step.to_str() {
                // At the start of the pattern, the folder is taken as it is, so the picture goes beside its file.
                Some(FOLDER) if path.as_os_str().is_empty() => path.push(filling.folder),
                // Under another folder, it must not lead out again, so its root and any `..` are dropped.
                Some(FOLDER) => path.push(named_folders(filling.folder)),
                Some(text) => {
                    if text.contains(NAME) {
                        path.extend(subfolder.take());
                    }
                    path.push(filling.apply(text));
                }
                // A step that is not Unicode is taken to have no placeholder.
                None => path.push(step),
            }
        }

        // A numbered name is filled in on either side of its number, in place of the path's last step.
        match &self.numbered {
            Some(NumberedName { before, width, after }) => OutputName::Numbered {
                folder: folder_of(&path).to_owned(),
                name: NumberedName { before: filling.apply(before), width: *width, after: filling.apply(after) },
            },
            None => OutputName::Single(path),
        }
    }
}

/// What the placeholders stand for, for one file.
struct Filling<'a> {
    name: &'a str,
    folder: &'a Path,
}

impl Filling<'_> {
    /// Fills in one step of a path. As a part of a name, the folder has a dash between its own steps.
    fn apply(&self, text: &str) -> String {
        let folder = named_folders(self.folder).to_string_lossy().replace(std::path::is_separator, "-");
        // Split at the name first, so that nothing that is put in is itself taken for a placeholder.
        let pieces: Vec<String> = text.split(NAME).map(|piece| piece.replace(FOLDER, &folder)).collect();
        pieces.join(self.name)
    }
}
