//! Reading and writing files safely, and finding those that a model refers to.

use super::{builtin, picture, text};
use crate::error::{Error, Result, ensure, fail};
use crate::progress::Progress;
use crate::scene::Image;
use rayon::prelude::*;
use std::collections::HashMap;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What one load has read, and what it has to say about that.
#[derive(Default)]
pub(crate) struct Files {
    /// Every file that was asked for, found or not, so that a change to it can be noticed.
    pub used: Vec<PathBuf>,
    pub warnings: Vec<String>,
    pub progress: Arc<Progress>,
    images: HashMap<PathBuf, Arc<Image>>,
}

/// More than this many warnings are only counted as one.
const WARNINGS: usize = 100;
/// A large file is read on all cores, so many bytes at a time.
const PIECE: usize = 1 << 22;

impl Files {
    pub fn reporting_to(progress: Arc<Progress>) -> Self {
        Self { progress, ..Self::default() }
    }

    pub fn warn(&mut self, path: &Path, warning: impl Display) {
        self.repeat_warning(Error::new(warning).in_file(path).to_string());
    }

    /// Takes a warning that names its file already.
    pub fn repeat_warning(&mut self, warning: String) {
        match self.warnings.len() {
            WARNINGS => self.warnings.push("there are more warnings".into()),
            ..WARNINGS if !self.warnings.contains(&warning) => self.warnings.push(warning),
            _ => {}
        }
    }

    pub fn depend_on(&mut self, path: &Path) {
        self.used.push(path.into());
        self.progress.note_file(path);
    }

    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        Ok(self.read_start(path, u64::MAX)?.0)
    }

    /// Up to `limit` bytes, and the length of the whole file.
    pub fn read_start(&mut self, path: &Path, limit: u64) -> Result<(Vec<u8>, u64)> {
        if let Some(bytes) = builtin::file(path) {
            return Ok((bytes.to_vec(), bytes.len() as u64));
        }
        if builtin::contains(path) {
            return Err(
                Error::new("nothing of this name is built in; `rasterlab scenes` lists the scenes").in_file(path)
            );
        }
        self.depend_on(path);
        let read = || {
            // Opening a pipe would wait for ever, and a device need never end.
            let metadata = fs::metadata(path)?;
            ensure!(metadata.is_file(), "this is not a regular file");
            let length = metadata.len().min(limit) as usize;
            let Ok(mut bytes) = bytemuck::allocation::try_zeroed_vec(length) else {
                fail!("the file is too large for this machine's memory")
            };
            self.progress.expect(length);
            let read_piece = |(index, piece): (usize, &mut [u8])| {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start((index * PIECE) as u64))?;
                // Reading is about a fifth of the work that a large file makes.
                self.progress.advance(piece.len() / 5);
                file.read_exact(piece)
            };
            if length <= PIECE {
                read_piece((0, &mut bytes))?;
            } else {
                bytes.par_chunks_mut(PIECE).enumerate().try_for_each(read_piece)?;
            }
            Ok((bytes, metadata.len()))
        };
        let read: Result<_> = { read }();
        read.map_err(|error| error.in_file(path))
    }

    pub fn image(&mut self, path: &Path) -> Result<Arc<Image>> {
        if !self.images.contains_key(path) {
            let image =
                picture::decode(&self.read(path)?, &super::extension(path)).map_err(|error| error.in_file(path))?;
            self.images.insert(path.to_owned(), image);
        }
        Ok(self.images[path].clone())
    }

    /// The picture that the file `owner` calls `name`; or else a warning.
    pub fn texture(&mut self, owner: &Path, name: &str) -> Option<Arc<Image>> {
        let image = self.find(owner, name).and_then(|path| self.image(&path));
        image.map_err(|error| self.warn(owner, format!("a texture is left out: {error}"))).ok()
    }

    /// The file that `owner` calls `name`. An exporter's path may have backslashes, the wrong case, or folders
    /// that were only on its own machine.
    pub fn find(&mut self, owner: &Path, name: &str) -> Result<PathBuf> {
        ensure!(!name.contains("://") || name.starts_with("file://"), "{} is not a local file", text::quoted(name));
        let (folder, written) =
            (owner.parent().unwrap_or(Path::new("")), name.trim_matches('"').trim_start_matches("file://"));
        // On Windows, two separators start the name of another machine.
        let local = !written.replace('\\', "/").starts_with("//");
        for path in [folder.join(written), PathBuf::from(written)] {
            if builtin::file(&path).is_some() || local && path.starts_with(folder) && path.exists() {
                return Ok(path);
            }
        }
        if local && Path::new(written).is_absolute() && Path::new(written).exists() {
            return Ok(written.into());
        }
        let steps: Vec<&str> = written.split(['/', '\\']).filter(|step| !step.is_empty()).take(64).collect();
        let in_textures = ["textures", steps.last().copied().unwrap_or_default()];
        let mut tails = (0..steps.len()).map(|skipped| &steps[skipped..]).chain([&in_textures[..]]);
        tails.find_map(|tail| tail.iter().try_fold(folder.to_owned(), |folder, step| entry(&folder, step))).ok_or_else(
            || {
                local.then(|| self.depend_on(&folder.join(written)));
                Error::new(format!("{} is not found", text::quoted(name)))
            },
        )
    }
}

fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    if folder.join(name).exists() && !name.contains(':') {
        return Some(folder.join(name));
    }
    let entries = fs::read_dir(folder.join(".")).ok()?.flatten().map(|entry| entry.file_name());
    entries
        .filter(|other| text::same_name(name, &text::decode(other.as_encoded_bytes().to_vec())))
        .min()
        .map(|found| folder.join(found))
}

/// The first name such as `stem-007.png`, with a number above `after`, that no file has.
#[cfg(feature = "window")]
pub(crate) fn unused_name(folder: &Path, stem: &str, after: u32) -> (u32, PathBuf) {
    let mut names = (after + 1..).map(|number| (number, folder.join(format!("{stem}-{number:03}.png"))));
    names.find(|(_, path)| path.symlink_metadata().is_err()).unwrap_or_default()
}

pub(crate) trait Output: Write + Seek {}
impl<T: Write + Seek> Output for T {}

/// Writes beside the file and renames, so that a failure leaves what was there.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Output) -> Result<()>) -> Result<()> {
    let attempt = || {
        // Through a link, the file that it points to is the one to replace.
        let (target, earlier) = (fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()), fs::metadata(path).ok());
        ensure!(earlier.as_ref().is_none_or(fs::Metadata::is_file), "this is not a regular file");
        let folder = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
        let mut temporary =
            tempfile::Builder::new().prefix(".rasterlab").make_in(folder, |path| File::create_new(path))?;
        if let Some(earlier) = earlier {
            temporary.as_file().set_permissions(earlier.permissions())?;
        }
        let mut output = BufWriter::with_capacity(1 << 16, temporary.as_file_mut());
        write(&mut output)?;
        output.flush()?;
        drop(output);
        temporary.persist(&target).map_err(|error| error.error)?;
        Ok(())
    };
    let result: Result<()> = attempt();
    result.map_err(|error| error.in_file(path))
}
