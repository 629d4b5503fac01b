//! Putting a file's contents together in the way that the user chooses.

use super::build::build_hierarchy;
use super::contents::Contents;
use super::exposure::automatic_exposure;
use crate::error::Result;
use crate::scene::Node;
use crate::scene::repertoire::{Assembler, Selection};
use std::sync::Arc;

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
