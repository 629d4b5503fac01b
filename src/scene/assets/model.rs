//! A model that was read from a file.
//!
//! Most formats store vertex colours as a screen takes them, and a mesh holds them as amounts of light. The scene's
//! gamma leads from one to the other, and it can be edited. So the colours are also kept as the file had them.

use crate::color::Gamma;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::scene::conventions::Conventions;
use crate::scene::node::Node;
use crate::scene::part::Part;
use crate::scene::repertoire::{Assembler, Repertoire, Selection};
use crate::scene::shape::Shape;
use crate::surface::solid::Exact;
use glam::Vec4;
use rayon::prelude::*;
use std::sync::Arc;

/// It is not worth handing fewer colours than this to another thread.
const COLORS_PER_JOB: usize = 4096;

/// The contents of a model's file, as a piece of the scene graph.
#[derive(Clone)]
pub(crate) struct Model {
    /// The node that holds its meshes, with their vertex colours as amounts of light. It is the model as it is shown
    /// by default.
    pub root: Arc<Node>,
    /// The clips, scenes and variants that it can be shown with.
    pub repertoire: Arc<Repertoire>,
    /// Which way is up in it, and what its unit is.
    pub conventions: Conventions,
    /// What builds the root for another selection from those. There is none if the format has nothing to choose.
    assembler: Option<Arc<dyn Assembler>>,
    /// The colours before they were decoded. It is `None` if there are none, or if the file has them linear.
    encoded: Option<Arc<EncodedColors>>,
}

/// The vertex colours of a model, as its file had them.
struct EncodedColors {
    /// A list for each part of the root, that is, for each of its meshes. It is empty for a part that has no colours.
    by_part: Vec<Vec<Vec4>>,
    /// The gamma that decoded them into the root's meshes.
    decoded_by: Gamma,
}

impl Model {
    /// A model that can be shown in several ways. Its vertex colours are amounts of light already, whatever the gamma.
    pub fn with_repertoire(repertoire: Repertoire, assembler: Arc<dyn Assembler>) -> Result<Self> {
        let root = assembler.assemble(repertoire.default_selection())?;
        Ok(Self::plain(root).offering(repertoire, assembler))
    }

    /// The same model, which can also be shown in other ways. Its root is how it is shown by default.
    pub fn offering(self, repertoire: Repertoire, assembler: Arc<dyn Assembler>) -> Self {
        Self { repertoire: Arc::new(repertoire), assembler: Some(assembler), ..self }
    }

    /// The same model, as the one with the index `entry` among the `entries` of an archive.
    pub fn among(mut self, entries: Vec<String>, entry: usize) -> Self {
        let repertoire = Arc::make_mut(&mut self.repertoire);
        repertoire.entries = entries;
        repertoire.entry = entry;
        self
    }

    /// The same model, with what its file or its format says of its coordinates.
    pub fn following(self, conventions: Conventions) -> Self {
        Self { conventions, ..self }
    }

    /// A model with nothing to choose, and no colours to decode.
    fn plain(root: Arc<Node>) -> Self {
        Self { root, repertoire: Arc::default(), conventions: Conventions::default(), assembler: None, encoded: None }
    }

    /// Makes a model of a single node whose meshes hold their vertex colours still encoded. It decodes them by `gamma`,
    /// and keeps the originals. If there are no colours, there is nothing to decode or to keep.
    pub fn with_encoded_colors(root: Arc<Node>, gamma: Gamma) -> Self {
        debug_assert!(root.children.is_empty());
        let by_part: Vec<Vec<Vec4>> = root.parts.iter().map(|part| part.shape.mesh.colors.clone()).collect();
        if by_part.iter().all(Vec::is_empty) {
            return Self::plain(root);
        }
        let root = with_decoded_colors(root, &by_part, gamma);
        Self { encoded: Some(Arc::new(EncodedColors { by_part, decoded_by: gamma })), ..Self::plain(root) }
    }

    /// The root for a selection from the model's repertoire.
    pub fn assembled(&self, selection: Selection) -> Result<Arc<Node>> {
        match &self.assembler {
            Some(assembler) => assembler.assemble(selection),
            None => Ok(self.root.clone()),
        }
    }

    /// Whether the model's meshes would differ under another gamma.
    pub fn depends_on_gamma(&self) -> bool {
        self.encoded.is_some()
    }

    /// Whether [`Self::root`] is right for some gamma as it is.
    pub fn suits(&self, gamma: Gamma) -> bool {
        self.encoded.as_ref().is_none_or(|encoded| encoded.decoded_by == gamma)
    }

    /// The root as it would be if the file were read again with another gamma.
    pub fn recolored(&self, gamma: Gamma) -> Arc<Node> {
        match &self.encoded {
            Some(encoded) => with_decoded_colors(self.root.clone(), &encoded.by_part, gamma),
            None => self.root.clone(),
        }
    }
}

/// Returns the node with each part's vertex colours replaced by its list in `encoded_by_part`, decoded by `gamma`. A
/// part whose list is empty stays as it is. The meshes are copied only if something else shares them.
fn with_decoded_colors(node: Arc<Node>, encoded_by_part: &[Vec<Vec4>], gamma: Gamma) -> Arc<Node> {
    let mut node = Arc::unwrap_or_clone(node);
    let old_parts = std::mem::take(&mut node.parts);
    for (part, encoded) in old_parts.into_iter().zip(encoded_by_part) {
        if encoded.is_empty() {
            node.parts.push(part);
            continue;
        }
        // A `Shape` is a mesh with what has been worked out from it, so new colours need a new shape. `Exact::Mesh`
        // says that the mesh stands in for no truer surface.
        let mesh = match Arc::try_unwrap(part.shape) {
            Ok(shape) => shape.mesh,
            Err(shared) => shared.mesh.clone(),
        };
        let colors = encoded.par_iter().with_min_len(COLORS_PER_JOB).map(|&color| decode(color, gamma)).collect();
        node.parts.push(Part { shape: Shape::new(Mesh { colors, ..mesh }, Exact::Mesh), ..part });
    }
    Arc::new(node)
}

/// Turns red, green and blue into amounts of light. Alpha is a fraction of an area, and no gamma applies to it.
fn decode(color: Vec4, gamma: Gamma) -> Vec4 {
    color.truncate().map(|channel| gamma.decode(channel)).extend(color.w)
}
