//! The archive that a 3MF file is. Its files are called *parts*, and one of them lists its *relationships*, which say
//! what the others are for.

use crate::error::{Result, fail};
use crate::formats::archive::Folder;
use crate::formats::files::Files;
use crate::formats::text::{self, unescaped_name};
use crate::formats::xml::Element;
use crate::scene::Image;
use std::collections::HashMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

/// The part that has the package's relationships.
pub(super) const RELATIONSHIPS: &str = "_rels/.rels";
/// The type of the relationship that leads to the main part.
pub(super) const MODEL_RELATIONSHIP: &str = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel";
/// What nearly every program calls the main part.
pub(super) const USUAL_MODEL: &str = "3D/3dmodel.model";

/// Whether an archive is a 3MF package. Documents of other kinds have relationships too.
pub(in crate::formats) fn is_package(folder: &Folder) -> bool {
    let has_model = folder.members.iter().any(|member| member.name.to_lowercase().ends_with(".model"));
    folder.has(USUAL_MODEL) || (folder.has(RELATIONSHIPS) && has_model)
}

/// A package that is being read.
pub(super) struct Package<'a> {
    pub folder: &'a Folder,
    /// The load that it is read in, which takes the warnings.
    pub files: &'a mut Files,
    /// Each picture that has been asked for, by its path in lower case. It is `None` if it cannot be read.
    pub pictures: HashMap<String, Option<Arc<Image>>>,
}

impl Package<'_> {
    /// The name under which the archive has a part. A reference to it should have escapes, which the archive may lack.
    fn stored_name(&self, name: &str) -> String {
        if self.folder.has(name) { name.to_owned() } else { unescaped_name(name) }
    }

    /// The path by which a message names a part.
    pub fn path_of(&self, name: &str) -> PathBuf {
        self.folder.path_of(&self.stored_name(name))
    }

    /// The bytes of a part.
    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>> {
        // The archive has been opened, so the allowance is there already, and no length is needed to set it.
        self.folder.read(&self.stored_name(name), self.files.allowance(0))
    }

    /// The text of a part.
    pub fn text(&mut self, name: &str) -> Result<String> {
        self.bytes(name).map(text::decode)
    }

    /// Adds a warning about a part.
    pub fn warn(&mut self, name: &str, warning: impl Display) {
        self.files.warn(&self.path_of(name), warning);
    }

    /// The name of the main part.
    pub fn main_part(&mut self) -> Result<String> {
        if let Ok(text) = self.text(RELATIONSHIPS)
            && let Ok(list) = Element::parse(&text)
            && let Some(found) = list.all("Relationship").find(|one| one.attribute("Type") == Some(MODEL_RELATIONSHIP))
            && let Some(target) = found.attribute("Target")
        {
            return Ok(target.to_owned());
        }
        if self.folder.has(USUAL_MODEL) {
            return Ok(USUAL_MODEL.to_owned());
        }
        fail!("the package does not say which of its parts is the model")
    }
}
