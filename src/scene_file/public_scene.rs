//! The library's [`Scene`]: a world, together with the document that it came from.
//!
//! The *world* is the typed scene that is drawn, and the *document* is the text of its file. A [`Change`] gives one key
//! a value. A [`Revision`] turns changes into the typed [`Edit`]s that the world takes, and records how they were
//! *spelt*, so that saving keeps the user's words. A [`Fault`] is an error that knows its key but not yet its line.

use super::change::Change;
use super::disk::Disk;
use super::document::{Document, UNNAMED};
use super::proofread::proofread;
use super::public_object::Object;
use super::revise::Revision;
use super::spelling::MeshData;
use super::staging::Staging;
use crate::error::{Error, Result};
use crate::formats::export::{self, ModelFormat};
use crate::formats::files::{Files, Inputs, check_replaceable, write_atomically};
use crate::formats::{self, Format, builtin};
use crate::progress::Progress;
use crate::scene::assets::AssetCache;
use crate::scene::{Checked, Edit, Fault, FlatScene, Key, World};
use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Says that there is no earlier load of the scene whose meshes and pictures could be used again.
const NO_EARLIER_LOAD: Option<&AssetCache> = None;

/// A record of progress for work that no other thread watches or cancels.
fn unwatched() -> Arc<Progress> {
    Arc::default()
}

/// Everything that a picture is made from: objects, materials, lights, a camera and settings.
///
/// A scene holds all that it has read. Changing it redoes only what depends on the change, and a copy of it shares its
/// meshes and pictures.
///
/// ```
/// use rasterlab::{Object, Rgba, Scene};
///
/// let mut scene = Scene::new();
/// scene.add(Object::sphere(1.0).color(Rgba::RED))?;
/// scene.add(Object::torus(1.6, 0.2).rotate(30.0, [1.0, 0.0, 0.0]))?;
/// scene.set("render.shadows", "true")?;
/// let frame = scene.render(320, 240)?;
/// assert!(frame.get(160, 110).is_some_and(|pixel| pixel.r() > pixel.b()));
/// # Ok::<(), rasterlab::Error>(())
/// ```
#[derive(Clone)]
pub struct Scene {
    /// What the scene is.
    pub(crate) world: World,
    /// The text that it was read from, which serves for messages and for saving.
    pub(super) document: Document,
    /// The warnings of the world and its sources. They are gathered when they are first asked for after a change.
    warnings: OnceLock<Vec<String>>,
}

impl Default for Scene {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scene({})", self.path().display())
    }
}

impl Scene {
    /// An empty scene, whose camera and lights will suit whatever is added.
    pub fn new() -> Self {
        Self::of_world(World::default())
    }

    /// Opens a scene file, a model or a point cloud in any format that rasterlab reads, or a built-in scene such as
    /// `builtin:teapot`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let no_changes = &[];
        Self::new().load(path.as_ref(), no_changes, unwatched())
    }

    /// Reads the text of a scene file. Paths in it are relative to the current folder.
    pub fn parse(text: &str) -> Result<Self> {
        let document = Document::parse(Path::new(UNNAMED), text.into())?;
        let no_changes = &[];
        Self::of_document(document, no_changes, unwatched(), NO_EARLIER_LOAD)
    }

    /// Gives a key of the scene file a value, written as it would be there: `set("camera.eye", "[0, 2, 5]")`.
    /// An empty value removes the key. After an error the scene is as it was.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        // One change is one edit at most, and an edit is atomic.
        self.change(&[Change::parse(key, value)?])
    }

    /// Adds an object. That takes no longer in a large scene than in a small one. After an error the scene is as it
    /// was.
    pub fn add(&mut self, object: Object) -> Result<()> {
        // The object goes at the end of the list, and a message names it by that place.
        let key = Key::of("object").and(self.world.objects.len());
        let revision = Revision::of_new_object(object.into_draft()?, &key);
        let outcome = revision.and_then(|revision| self.revise(revision, unwatched(), NO_EARLIER_LOAD));
        outcome.map_err(|fault| {
            // A fault in the new object is named by its key. One may also lie in a module that the object is the first
            // to use, and is then traced to an earlier setting or to a line of the file.
            if fault.key.overlaps(&key) {
                self.document.blame_setting(&fault.key, fault.error)
            } else {
                self.blame(fault, &[])
            }
        })
    }

    /// What was left out or guessed at in reading the scene's files, and what looks like a slip in the scene itself.
    pub fn warnings(&self) -> &[String] {
        self.warnings.get_or_init(|| {
            // `Files` reads nothing here. Its list of warnings drops the repeats, and is cut short if it is long.
            let mut all = Files::default();

            // First come the slips: what is legal but likely unmeant, such as a colour from 0 to 255.
            let slips = proofread(&self.world, &self.document.spelling);
            for warning in self.document.warnings_of(slips.found) {
                all.repeat_warning(warning);
            }
            if slips.has_overflowed {
                all.warn(self.path(), "there are more likely slips than these");
            }

            // Then come the warnings from the reading of each model and picture, and from the staging of bare models.
            for warning in self.world.sources().into_iter().flat_map(|source| &source.warnings) {
                all.repeat_warning(warning.clone());
            }
            for note in &self.document.notes {
                all.repeat_warning(note.clone());
            }
            all.warnings
        })
    }

    /// The length of the scene's animation in seconds, which is 0 if nothing moves.
    pub fn duration(&self) -> f64 {
        self.world.duration()
    }

    /// Writes the scene as a scene file. The comments and the layout of the file that it came from are kept.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if formats::extension(path) != "toml" {
            return Err(Error::new("a scene's name must end in .toml").in_file(path));
        }

        // A scene may be saved over its own text, but not over a model or a picture that it shows.
        check_replaceable(path, &Inputs::of(self.asset_files()))?;

        let text = self.document.text_for(&self.world, path)?;
        write_atomically(path, |output| Ok(output.write_all(text.as_bytes())?))
    }

    /// Writes the scene as GLB, OBJ, PLY, STL or 3MF, by the extension. Returns warnings about what that cannot hold.
    ///
    /// A GLB or 3MF file holds its materials and textures, and the others have theirs beside them. Either all the files
    /// are written or none is, and neither a file that the scene was read from nor a read-only one is replaced.
    pub fn export(&self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        let path = path.as_ref();
        let time = 0.0;
        self.export_at(time, path, ModelFormat::for_path(path)?)
    }

    /// A scene of a world that came from no file.
    pub(crate) fn of_world(world: World) -> Self {
        Self { world, document: Document::empty(), warnings: OnceLock::new() }
    }

    /// The file that was opened, which is a scene file or a bare model.
    pub(crate) fn path(&self) -> &Path {
        &self.document.path
    }

    /// The files that the scene's models and pictures were read from, or that were looked for.
    pub(crate) fn asset_files(&self) -> BTreeSet<PathBuf> {
        let read = self.world.sources().into_iter().flat_map(|source| &source.files);
        read.map(|file| file.path.clone()).collect()
    }

    /// The files of its models and pictures, and the scene's own.
    pub(crate) fn files(&self) -> BTreeSet<PathBuf> {
        let mut files = self.asset_files();
        if !builtin::contains(self.path()) {
            files.insert(self.path().to_owned());
        }
        files
    }

    /// Writes the scene's geometry as it is after `time` seconds, and returns warnings about what is left out.
    pub(crate) fn export_at(&self, time: f64, path: &Path, format: ModelFormat) -> Result<Vec<String>> {
        export::export(&self.world, self.flatten(time)?, time, path, format, &Inputs::of(self.files()))
    }

    /// The scene after `time` seconds as flat lists of meshes and lights, with a camera that is known to work.
    pub(crate) fn flatten(&self, time: f64) -> Result<FlatScene> {
        self.checked(FlatScene::new(&self.world, time))
    }

    /// Does what [`Self::flatten`] does, with only the meshes that the scene's engine needs.
    pub(crate) fn flatten_for_drawing(&self, time: f64) -> Result<FlatScene> {
        self.checked(FlatScene::for_drawing(&self.world, time))
    }

    /// Names the file in the error of a flattening, and refuses a flat scene whose camera does not work.
    fn checked(&self, flattened: Result<FlatScene>) -> Result<FlatScene> {
        let flat = flattened.map_err(|error| error.in_file(self.path()))?;
        // Try to make the camera's matrices. The picture's shape is not known yet, so a square one is assumed.
        let aspect = 1.0;
        match flat.camera.view(&flat.framing, aspect) {
            Ok(_) => Ok(flat),
            Err(error) => Err(self.blame(Fault::at(Key::of("camera"), error), &[])),
        }
    }

    /// Opens a file with some changes to it. Whatever it shares with this scene is not read or made again.
    pub(crate) fn load(&self, path: &Path, changes: &[Change], progress: Arc<Progress>) -> Result<Self> {
        self.load_together(&[path.to_owned()], changes, progress)
    }

    /// Does what [`Self::load`] does for one file or more. Several must all be models, and make one assembly.
    pub(crate) fn load_together(&self, paths: &[PathBuf], changes: &[Change], progress: Arc<Progress>) -> Result<Self> {
        // Tell from the start of each file whether it is a scene or a model.
        let paths: Vec<PathBuf> = paths.iter().map(|path| builtin::resolve(path)).collect();
        let mut files = Files::reporting_to(progress.clone());
        for path in &paths {
            let start = files.read_start(path, Format::HEAD as u64)?;
            let format = Format::detect(path, &start.bytes, start.file_length).map_err(|error| error.in_file(path))?;
            if format == Format::Scene {
                if paths.len() > 1 {
                    return Err(Error::new("this is a scene, and only models can be opened together").in_file(path));
                }
                let document = Document::parse(path, files.read(path)?)?;
                return Self::of_document(document, changes, progress, Some(&self.world.assets));
            }
        }

        // Models get a scene that is made up to show them.
        let mut staging = Staging::new(&paths, changes);
        let mut scene = Self::of_document(staging.document()?, changes, progress.clone(), Some(&self.world.assets))?;
        staging.arrange(&scene.world);
        scene = scene.restaged(&staging, changes, progress.clone())?;
        if let Ok(flat) = scene.flatten(0.0) {
            staging.frame(&scene.world, &flat);
        }
        scene.restaged(&staging, changes, progress)
    }

    /// This scene of bare models, as `staging` has come to describe it. Its meshes are not read again.
    fn restaged(self, staging: &Staging, changes: &[Change], progress: Arc<Progress>) -> Result<Self> {
        let document = staging.document()?;
        if document.original == self.document.original {
            return Ok(self);
        }
        Self::of_document(document, changes, progress, Some(&self.world.assets))
    }

    /// The scene that a document describes, with some changes. The document need not be right without them.
    /// `earlier` is the cache of an earlier load, whose meshes and pictures may be used again.
    fn of_document(
        document: Document,
        changes: &[Change],
        progress: Arc<Progress>,
        earlier: Option<&AssetCache>,
    ) -> Result<Self> {
        // Spell the keys and keywords as the schema does.
        let changes: Vec<Change> = changes.iter().map(Change::normalized).collect();

        // The file is itself a list of changes to an empty scene, and the others follow it.
        let mut all_changes = document.as_changes();
        all_changes.extend_from_slice(&changes);

        // Turn them all into typed edits, and apply those. A fault is laid at one of the given changes if that caused
        // it, and otherwise at a line. The closure tells `blame` what a key at the top was before them: as in the file.
        let mut scene = Self { document, ..Self::new() };
        let revision = Revision::of_changes(all_changes, &scene.world, &scene.document.spelling);
        match revision.and_then(|revision| scene.revise(revision, progress, earlier)) {
            Ok(()) => Ok(scene),
            Err(fault) => Err(scene.document.blame(fault, &changes, |top| scene.document.original[top].clone())),
        }
    }

    /// A copy of this scene with some changes.
    pub(crate) fn changed(&self, changes: &[Change]) -> Result<Self> {
        let mut scene = self.clone();
        scene.change(changes)?;
        Ok(scene)
    }

    /// Makes some changes in place: they are spelt as the schema has them, turned into typed edits, and applied. After
    /// an error, some of several may have been made.
    fn change(&mut self, changes: &[Change]) -> Result<()> {
        let changes: Vec<Change> = changes.iter().map(Change::normalized).collect();
        let revision = Revision::of_changes(changes.clone(), &self.world, &self.document.spelling);
        let outcome = revision.and_then(|revision| self.revise(revision, unwatched(), NO_EARLIER_LOAD));
        outcome.map_err(|fault| self.blame(fault, &changes))
    }

    /// Applies a revision's edits, and then remembers how they were spelt.
    fn revise(&mut self, revision: Revision, progress: Arc<Progress>, earlier: Option<&AssetCache>) -> Checked<()> {
        for edit in revision.edits {
            self.apply_with(edit, progress.clone(), earlier)?;
        }
        Arc::make_mut(&mut self.document.spelling).update(revision.spelling, &self.world);
        Ok(())
    }

    /// Applies one edit to the world, which reads any files that it needs from beside the document. `earlier` is the
    /// cache of an earlier load, whose assets are used again where their files have not changed.
    pub(super) fn apply_with(
        &mut self,
        edit: Edit,
        progress: Arc<Progress>,
        earlier: Option<&AssetCache>,
    ) -> Checked<()> {
        let removed_light = if let Edit::RemoveLight(index) = edit { Some(index) } else { None };
        self.world.apply(edit, &mut Disk { document: &self.document, progress, earlier })?;

        // Lights are known by their numbers, so their spellings must move up with them.
        if let Some(index) = removed_light {
            Arc::make_mut(&mut self.document.spelling).remove_light(index, self.world.lights.len());
        }

        // The warnings are gathered again when they are next asked for.
        self.warnings.take();
        Ok(())
    }

    /// The error for a fault that was found while some changes were being made to this scene. With no changes,
    /// the fault is laid at an earlier setting or at a line of the file.
    fn blame(&self, fault: Fault, changes: &[Change]) -> Error {
        let values_before = |top: &str| self.document.spelling.write_top(top, &self.world, MeshData::Omitted);
        self.document.blame(fault, changes, values_before)
    }
}
