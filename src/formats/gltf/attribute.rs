//! Attributes: accessors that are found by name, and have an element for each vertex of a primitive.

use super::accessor::read_accessor;
use super::document::Document;
use super::json::{self, item};
use crate::error::{Result, ensure};
use glam::DVec4;

/// The attributes of a primitive, or of one of its morph targets.
#[derive(Clone, Copy)]
pub(super) struct VertexAttributes<'a> {
    /// The file that they are in.
    pub document: &'a Document,
    /// The index of each one's accessor, by its name.
    pub accessors: &'a json::Attributes,
    /// How many positions the primitive has.
    pub vertex_count: usize,
}

impl VertexAttributes<'_> {
    /// Whether there is an attribute with this name.
    pub fn has(&self, name: &str) -> bool {
        self.accessors.contains_key(name)
    }

    /// Reads the attribute with this name. `convert` makes what is kept of each element, which is filled out to four
    /// components. The list is empty if there is no such attribute, and otherwise has an entry for every vertex.
    pub fn read<T: Clone>(&self, name: &str, convert: impl Fn(DVec4) -> T) -> Result<Vec<T>> {
        let Some(&accessor) = self.accessors.get(name) else {
            return Ok(Vec::new());
        };

        // An accessor with no elements is as good as none.
        let count = item(&self.document.root.accessors, accessor, "accessor")?.count;
        ensure!(
            count == 0 || count == self.vertex_count,
            "its attributes differ in length: {name} has {count} elements for {} vertices",
            self.vertex_count
        );
        read_accessor(self.document, accessor, convert)
    }
}
