//! Keeping `rasterlab render` from replacing a file that it reads.
//!
//! In a batch, the picture of one model can have the name of a later model's texture, which is not known until that
//! model is read. So before the first file is replaced, the models that are still to come are read, only to learn
//! their files. That reads them twice, but a batch that makes only new files never has to.
//!
//! A *batch* is all the files that one command draws, and each of them is a [`Member`].

use super::arguments::Render;
use super::batch::Member;
use super::destination::is_standard_output;
use super::mentions::mentioned_files;
use crate::error::Result;
use crate::formats::files::{Inputs, check_replaceable};
use crate::progress::Progress;
use crate::scene_file::Scene;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The files that a batch has read, or will read.
pub(super) struct Guard<'a> {
    arguments: &'a Render,
    /// The files that are known to be read, and so must not be replaced.
    inputs: Inputs,
    /// The members of the batch whose files are not yet among the inputs. With `--skip-existing` nothing is
    /// replaced, so they are never read ahead.
    unread: &'a [Member],
}

impl<'a> Guard<'a> {
    pub fn new(arguments: &'a Render, members: &'a [Member]) -> Self {
        Self { arguments, inputs: Inputs::default(), unread: members }
    }

    /// Notes the files that the next member of the batch has read, whether or not it could be opened.
    pub fn note_next(&mut self, files: impl IntoIterator<Item = PathBuf>) {
        self.inputs.add(files);
        // Take that member off the list, which is empty already if the rest have been read ahead.
        self.unread = self.unread.get(1..).unwrap_or_default();
    }

    /// Refuses an output that would replace an input of the batch, or a file that may not be written. Standard output
    /// and a name that is free replace nothing. At the first name that is taken, all the unread members are read ahead.
    pub fn check(&mut self, output: &Path) -> Result<()> {
        if is_standard_output(output) || !output.exists() {
            return Ok(());
        }
        for member in std::mem::take(&mut self.unread) {
            self.look_ahead(&member.file);
        }
        check_replaceable(output, &self.inputs)
    }

    /// Notes the files that drawing `file` will read. What is wrong with it is told when its turn comes.
    fn look_ahead(&mut self, file: &Path) {
        // A load's progress keeps a list of every file that it asks for.
        let progress = Arc::new(Progress::default());
        let outcome = Scene::new().load(file, &self.arguments.look.changes(), progress.clone());
        self.inputs.add(progress.files());

        // A load that fails stops early, so the rest of its files are guessed from its text.
        let Ok(scene) = outcome else {
            self.inputs.add(mentioned_files(file));
            return;
        };

        // The settings of a `--compare` may name further files, such as another texture.
        for variant in &self.arguments.compare {
            if let Ok(changed) = scene.changed(&variant.changes) {
                self.inputs.add(changed.files());
            }
        }
    }
}
