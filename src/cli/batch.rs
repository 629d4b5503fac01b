//! The files that one `rasterlab render` draws, and what tells them apart.
//!
//! Together those files are a *batch*, and each is one of its *members*.

use crate::error::{Error, Result};
use crate::formats::listing::files_under;
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

/// One of the files that are drawn.
pub(super) struct Member {
    pub file: PathBuf,
    /// The other models that are drawn with it, as one assembly.
    pub companions: Vec<PathBuf>,
    /// The folders that its output is put in, under those that the output's name gives. Often there are none.
    pub subfolder: PathBuf,
}

impl Member {
    /// Its own file, and then those of its companions.
    pub fn paths(&self) -> Vec<PathBuf> {
        [std::slice::from_ref(&self.file), &self.companions].concat()
    }
}

/// The one member that draws all of some members together. It goes by the name of the first, which there must be.
pub(super) fn assembly(members: Vec<Member>) -> Member {
    let mut files: Vec<PathBuf> = members.into_iter().map(|member| member.file).collect();
    Member { file: files.remove(0), companions: files, subfolder: PathBuf::new() }
}

/// The files that some arguments stand for. A folder stands for all the scenes and models under it, whose outputs are
/// laid out in the same way as they are. A folder with none is an error. If two files of one name would meet in one
/// output folder, every file is given enough of its own folders to keep them apart.
pub(super) fn members(arguments: &[PathBuf]) -> Result<Vec<Member>> {
    let mut members = Vec::new();
    for argument in arguments {
        if !argument.is_dir() {
            members.push(Member { file: argument.clone(), companions: Vec::new(), subfolder: PathBuf::new() });
            continue;
        }

        let files = files_under(argument);
        if files.is_empty() {
            return Err(Error::new("no scene or model is found in this folder").in_file(argument));
        }
        for file in files {
            members.push(Member { subfolder: folders_below(argument, &file), companions: Vec::new(), file });
        }
    }

    if have_namesakes(&members) {
        keep_folders_apart(&mut members);
    }
    Ok(members)
}

/// The folder that a file is in, as its path gives it. For a bare name it is empty.
pub(super) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// The folders of a path that can be made inside another folder: those that have names, and not the root or `..`.
pub(super) fn named_folders(path: &Path) -> PathBuf {
    path.components().filter(|step| matches!(step, Component::Normal(_))).collect()
}

/// The folders that lie between `top` and a file under it.
fn folders_below(top: &Path, file: &Path) -> PathBuf {
    let folder = folder_of(file);
    named_folders(folder.strip_prefix(top).unwrap_or(folder))
}

/// Whether two files of one name, such as `a/model.obj` and `b/model.obj`, are bound for one folder.
fn have_namesakes(members: &[Member]) -> bool {
    let mut taken = HashMap::new();
    for member in members {
        let place = member.subfolder.join(member.file.file_name().unwrap_or_default());
        // A file that is named twice is not its own namesake.
        if taken.insert(place, &member.file).is_some_and(|other| *other != member.file) {
            return true;
        }
    }
    false
}

/// Gives each file the folders that lie between it and the deepest folder that holds them all. There must be at least
/// one file.
fn keep_folders_apart(members: &mut [Member]) {
    // Climb from the first file's folder until every file is under it. This ends at the latest with the empty path,
    // with which every path starts.
    let mut top = folder_of(&members[0].file).to_owned();
    for member in members.iter() {
        while !member.file.starts_with(&top) {
            top = folder_of(&top).to_owned();
        }
    }
    for member in members {
        member.subfolder = folders_below(&top, &member.file);
    }
}
