//! Reading the files of one load: a scene or a model, and all that it refers to.

use super::search;
use crate::error::{Error, Result, ensure, fail, quoted};
use crate::formats::archive::{Allowance, Folder};
use crate::formats::builtin;
use crate::formats::extension::extension;
use crate::formats::picture::{self, Turn};
use crate::formats::text::unescaped_name;
use crate::progress::Progress;
use crate::scene::Image;
use bytemuck::allocation::try_zeroed_vec;
use rayon::prelude::*;
use std::collections::HashMap;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// After this many warnings, a last one says that there are more.
const MAX_WARNINGS: usize = 100;
/// A large file is read on all cores, in pieces of this many bytes.
const PIECE_LENGTH: usize = 4 << 20;
/// Loading a large model takes about this many times as long as reading its bytes does.
const LOAD_TIME_OVER_READ_TIME: usize = 5;

/// The first bytes of a file, which may be all of them.
pub(crate) struct FileStart {
    pub bytes: Vec<u8>,
    /// The length of the whole file, in bytes.
    pub file_length: u64,
}

/// The files that one load has read, and its warnings about them.
#[derive(Default)]
pub(crate) struct Files {
    /// Every file that was asked for, found or not, so that a change to it can be noticed.
    pub used: Vec<PathBuf>,
    /// What was left out, and why. Each warning names its file, and none is there twice.
    pub warnings: Vec<String>,
    /// How far the load has got, in bytes of its files.
    pub progress: Arc<Progress>,
    /// The archive that the model is in, if it is in one. All its other files are then sought there, and nowhere else.
    archive: Option<Folder>,
    /// How much more may be expanded, once anything has been.
    allowance: Option<Allowance>,
    /// The pictures that have been decoded, so that materials which name the same file share one.
    images: HashMap<(PathBuf, Turn), Arc<Image>>,
}

impl Files {
    /// Starts a load that another thread can watch.
    pub fn reporting_to(progress: Arc<Progress>) -> Self {
        Self { progress, ..Self::default() }
    }

    /// Adds a warning about the file at `path`.
    pub fn warn(&mut self, path: &Path, warning: impl Display) {
        self.repeat_warning(Error::new(warning).in_file(path).to_string());
    }

    /// Adds a warning that names its file already.
    pub fn repeat_warning(&mut self, warning: String) {
        // The warning after the last that is allowed says that there are more, and any later ones are dropped.
        if self.warnings.len() == MAX_WARNINGS {
            self.warnings.push(format!("there are more warnings than these {MAX_WARNINGS}"));
        } else if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// How much more this load may expand. The first compressed file that it meets decides that, by its `length`.
    pub(in crate::formats) fn allowance(&mut self, length: usize) -> &mut Allowance {
        self.allowance.get_or_insert_with(|| Allowance::for_file(length))
    }

    /// From here on, every file is read from an archive, and none from the disk.
    pub(in crate::formats) fn enter(&mut self, archive: Folder) {
        self.archive = Some(archive);
    }

    /// Notes that the load would come out differently if the file at `path` changed or appeared.
    pub fn depend_on(&mut self, path: &Path) {
        // An archive changes as a whole, and has been noted already.
        if self.archive.is_some() {
            return;
        }
        self.used.push(path.into());
        self.progress.note_file(path);
    }

    /// Reads the whole of a file.
    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        Ok(self.read_start(path, u64::MAX)?.bytes)
    }

    /// Reads up to `limit` bytes of a file, or all of one that is built in or in an archive.
    pub fn read_start(&mut self, path: &Path, limit: u64) -> Result<FileStart> {
        if let (Some(archive), Some(allowance)) = (&self.archive, &mut self.allowance) {
            let bytes = archive.read(&archive.name_of(path), allowance)?;
            return Ok(FileStart { file_length: bytes.len() as u64, bytes });
        }
        if builtin::contains(path) {
            let Some(bytes) = builtin::file(path) else {
                let error = Error::new("nothing of this name is built in; `rasterlab scenes` lists the scenes");
                return Err(error.in_file(path));
            };
            return Ok(FileStart { bytes: bytes.to_vec(), file_length: bytes.len() as u64 });
        }

        self.depend_on(path);
        read_from_disk(path, limit, &self.progress).map_err(|error| error.in_file(path))
    }

    /// Reads a picture that is not a model's. A photograph is turned upright.
    pub fn image(&mut self, path: &Path) -> Result<Arc<Image>> {
        self.decoded(path, Turn::Upright)
    }

    /// Reads and decodes a picture, unless this load has done so already.
    fn decoded(&mut self, path: &Path, turn: Turn) -> Result<Arc<Image>> {
        let key = (path.to_owned(), turn);
        if let Some(image) = self.images.get(&key) {
            return Ok(image.clone());
        }

        let bytes = self.read(path)?;
        let image = picture::decode(&bytes, &extension(path), turn).map_err(|error| error.in_file(path))?;
        self.images.insert(key, image.clone());
        Ok(image)
    }

    /// The picture that the file `owner` calls `name`. One that cannot be read is left out with a warning, since a
    /// model is still worth seeing without it.
    pub fn texture(&mut self, owner: &Path, name: &str) -> Option<Arc<Image>> {
        let found = self.find(owner, name);
        self.found_texture(owner, found)
    }

    /// Does what [`Self::texture`] does, for a picture that has been looked for already.
    pub fn found_texture(&mut self, owner: &Path, found: Result<PathBuf>) -> Option<Arc<Image>> {
        match found.and_then(|path| self.decoded(&path, Turn::AsStored)) {
            Ok(image) => Some(image),
            Err(error) => {
                self.warn(owner, format!("a texture is left out: {error}"));
                None
            }
        }
    }

    /// Does what [`Self::texture`] does, for a picture whose `bytes` are inside the file `owner`.
    pub fn embedded_texture(&mut self, owner: &Path, name: &str, bytes: &[u8]) -> Option<Arc<Image>> {
        let outcome = picture::decode(bytes, &extension(Path::new(name)), Turn::AsStored);
        outcome.inspect_err(|error| self.warn(owner, format!("the texture {} is left out: {error}", quoted(name)))).ok()
    }

    /// Does what [`Self::find`] does, for a name that is a URI. That should have escapes for its spaces and the like,
    /// but some exporters write it as it is.
    pub fn find_by_uri(&mut self, owner: &Path, uri: &str) -> Result<PathBuf> {
        self.find(owner, &unescaped_name(uri)).or_else(|error| self.find(owner, uri).map_err(|_| error))
    }

    /// The path of the file that the file `owner` calls `name`. [`search`] tells where it is looked for.
    pub fn find(&mut self, owner: &Path, name: &str) -> Result<PathBuf> {
        ensure!(!name.is_empty(), "it has no name");
        let is_remote = name.contains("://") && !name.starts_with("file://");
        ensure!(!is_remote, "{} is not a local file", quoted(name));

        // Exporters may put a name in quotes, or write it as a URL.
        let folder = owner.parent().unwrap_or(Path::new(""));
        let written = name.trim_matches('"').trim_start_matches("file://");
        if let Some(archive) = &self.archive {
            let Some(member) = archive.locate(&archive.name_of(owner), written) else {
                fail!("{} is not found in the archive", quoted(name));
            };
            return Ok(archive.path_of(member));
        }
        if let Some(path) = search::locate(folder, written) {
            return Ok(path);
        }

        // The viewer loads the model again if the missing file appears.
        if !search::is_network_path(written) {
            self.depend_on(&folder.join(written));
        }
        fail!("{} is not found", quoted(name))
    }
}

/// Reads up to `limit` bytes of a regular file. Its length is added to the work that `progress` expects, and only a
/// share of that is marked as done, since the bytes have yet to be parsed.
fn read_from_disk(path: &Path, limit: u64, progress: &Progress) -> Result<FileStart> {
    // Opening a pipe would wait for ever, and a device need never end.
    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file(), "this is not a regular file");

    // An ordinary allocation that fails would abort the program.
    let length = metadata.len().min(limit) as usize;
    let Ok(mut bytes) = try_zeroed_vec(length) else {
        fail!("the file is too large for this machine's memory");
    };
    progress.add_work(length);

    // Each piece opens the file for itself, so that the cores do not share a reading position.
    let read_piece = |index: usize, piece: &mut [u8]| -> io::Result<()> {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((index * PIECE_LENGTH) as u64))?;
        progress.advance(piece.len() / LOAD_TIME_OVER_READ_TIME);
        file.read_exact(piece)
    };
    if length <= PIECE_LENGTH {
        read_piece(0, &mut bytes)?;
    } else {
        let pieces = bytes.par_chunks_mut(PIECE_LENGTH).enumerate();
        pieces.try_for_each(|(index, piece)| read_piece(index, piece))?;
    }
    Ok(FileStart { bytes, file_length: metadata.len() })
}
