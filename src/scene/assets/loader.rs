//! The scene's one way to the disk.

use super::asset::Asset;
use super::key::HashedKey;
use super::model::Model;
use super::reading::Reading;
use super::source::Source;
use crate::color::Gamma;
use crate::scene::fault::Checked;
use crate::scene::image::Image;
use std::sync::Arc;

/// Something that was read, and where from.
pub(crate) struct Loaded<T> {
    /// What the file holds.
    pub value: T,
    /// The files that were read for it, and any warnings about them.
    pub source: Source,
}

/// Reads the files that a scene names. The scene itself knows nothing of folders or formats.
pub(crate) trait Loader {
    /// Reads a picture. If that fails there is none, and the source has a warning that says why.
    fn picture(&mut self, name: &str) -> Loaded<Option<Arc<Image>>>;

    /// Reads a model. `gamma` decodes its vertex colours.
    fn model(&mut self, reading: &Reading, gamma: Gamma) -> Checked<Loaded<Model>>;

    /// An asset that an earlier load made, if it is still right. This is what makes reloading quick.
    fn reuse(&mut self, key: &HashedKey) -> Option<Arc<Asset>>;
}
