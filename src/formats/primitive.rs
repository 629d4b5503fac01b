//! A mesh with one material, as a reader hands it over.

use crate::mesh::deform::Deformer;
use crate::scene::{Material, Part, Shape};
use std::collections::BTreeMap;
use std::sync::Arc;

/// One mesh of a file, with its material and whatever bends it.
#[derive(Clone)]
pub(super) struct Primitive {
    /// The mesh at rest.
    pub shape: Arc<Shape>,
    /// Its own material. Without one, the scene's default serves.
    pub material: Option<Arc<Material>>,
    /// The material that it has instead in some of the file's variants, by the variant's index.
    pub variants: BTreeMap<usize, Arc<Material>>,
    /// How it follows joints and morph targets, if it has any.
    pub deformer: Option<Arc<Deformer>>,
    /// How many joints a skin must have for it: one more than the highest that a vertex follows, or 0 if none does.
    pub joints_needed: usize,
}

impl Primitive {
    /// A primitive that does not bend, and has the same material in every variant.
    pub fn rigid(shape: Arc<Shape>, material: Option<Arc<Material>>) -> Self {
        Self { shape, material, variants: BTreeMap::new(), deformer: None, joints_needed: 0 }
    }

    /// The same primitive, with whatever bends it.
    pub fn bent_by(self, deformer: Option<Deformer>) -> Self {
        let joints_needed = deformer.as_ref().map_or(0, Deformer::joints_needed);
        Self { deformer: deformer.map(Arc::new), joints_needed, ..self }
    }

    /// The part of a node that draws it, in the variant with this index or with no variant.
    pub fn part(&self, variant: Option<usize>) -> Part {
        let of_variant = variant.and_then(|variant| self.variants.get(&variant));
        Part::new(self.shape.clone(), of_variant.or(self.material.as_ref()).cloned())
    }
}
