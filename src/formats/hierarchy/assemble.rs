//! Putting a file's contents together in the way that the user chooses.

use super::build::build_hierarchy;
use super::contents::Contents;
use super::exposure::automatic_exposure;
use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::invisible::show_if_invisible;
use crate::scene::Node;
use crate::scene::assets::Model;
use crate::scene::conventions::Conventions;
use crate::scene::repertoire::{Assembler, Clip, Repertoire, Selection};
use std::path::Path;
use std::sync::Arc;

impl Contents {
    /// Makes a model of the contents of the file at `path`, for any format but glTF. `clips` describes its animations.
    pub fn into_model(
        mut self,
        clips: Vec<Clip>,
        conventions: Conventions,
        path: &Path,
        files: &mut Files,
    ) -> Result<Model> {
        let primitives = self.meshes.iter_mut().flatten().flat_map(|mesh| &mut mesh.primitives);
        show_if_invisible(primitives.collect(), path, files);

        let repertoire = Repertoire { clips, has_skeleton: !self.skins.is_empty(), ..Repertoire::default() };
        Ok(Model::with_repertoire(repertoire, Arc::new(self))?.following(conventions))
    }
}

impl Assembler for Contents {
    fn assemble(&self, selection: Selection) -> Result<Arc<Node>> {
        // Build the scene with its lights in the file's own units. The *exposure* is the factor that takes them to
        // ours.
        let unexposed = 1.0;
        let root = build_hierarchy(self, selection, unexposed)?;
        if root.totals.lights == 0 {
            return Ok(root);
        }

        // The exposure depends on where the lights are, which is known only once the scene is built. It goes by the
        // first clip and no skeleton, so that choosing those does not change the brightness.
        let plain = Selection { clip: 0, skeleton: false, ..selection };
        let measured = if plain == selection { root } else { build_hierarchy(self, plain, unexposed)? };
        build_hierarchy(self, selection, automatic_exposure(measured)?)
    }
}
