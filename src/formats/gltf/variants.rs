//! The materials of a primitive: its own, and those of the extension `KHR_materials_variants`.
//!
//! A *variant* is one way to dress a whole model, such as "red leather". Each primitive says which material it has in
//! which variants, and keeps its own in all others. One mesh serves them all, so it must bring what any of them needs.

use super::json::{self, item};
use super::material::{DEFAULT_MATERIAL, ImportedMaterial};
use super::texture::UvSets;
use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::primitive::Primitive;
use crate::scene::{Material, Shape, Texture};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The sets of texture coordinates that are read for a primitive with no material.
const USUAL_UV_SETS: UvSets = [0, 1];

/// All the materials that a primitive can have.
pub(super) struct PrimitiveMaterials {
    /// Its own material. Without one, it gets glTF's default.
    own: Option<Arc<Material>>,
    /// The material that it has instead in some variants, by the variant's index.
    by_variant: BTreeMap<usize, Arc<Material>>,
    /// The sets of texture coordinates that its mesh brings, which are those that its first material asks for.
    pub uv_sets: UvSets,
}

impl PrimitiveMaterials {
    /// Looks up a primitive's materials among those of the whole file.
    pub fn read(root: &json::Root, primitive: &json::Primitive, materials: &[ImportedMaterial]) -> Result<Self> {
        let material_at = |index: usize| item(materials, index, "material").map(|imported| imported.material.clone());
        let own = primitive.material.map(material_at).transpose()?;

        let mut by_variant = BTreeMap::new();
        for mapping in &primitive.extensions.variants.mappings {
            let material = material_at(mapping.material)?;
            for &variant in &mapping.variants {
                item(&root.extensions.variants.variants, variant, "variant")?;
                by_variant.insert(variant, material.clone());
            }
        }

        let uv_sets = material_indices(primitive).next().map_or(USUAL_UV_SETS, |first| materials[first].uv_sets);
        Ok(Self { own, by_variant, uv_sets })
    }

    /// A primitive of some shape that has these materials, and does not bend.
    pub fn dress(self, shape: Arc<Shape>) -> Primitive {
        let own = self.own.unwrap_or_else(|| DEFAULT_MATERIAL.clone());
        Primitive { variants: self.by_variant, ..Primitive::rigid(shape, Some(own)) }
    }

    /// Each of the materials, with the primitive's own first.
    pub fn all(&self) -> impl Iterator<Item = &Arc<Material>> {
        self.own.iter().chain(self.by_variant.values())
    }

    /// The first map among the materials that is read by tangents: a normal map, or that of a clear coat.
    pub fn normal_map(&self) -> Option<&Texture> {
        self.all().find_map(|material| material.normal_map.as_ref().or(material.clearcoat_normal_map.as_ref()))
    }
}

/// The indices of all the materials that a primitive names, with its own first.
fn material_indices(primitive: &json::Primitive) -> impl Iterator<Item = usize> {
    let of_variants = primitive.extensions.variants.mappings.iter().map(|mapping| mapping.material);
    primitive.material.into_iter().chain(of_variants)
}

/// Warns if the materials of some primitive of the model at `path` disagree on the two sets of coordinates that its
/// mesh should bring. That takes a texture that uses `TEXCOORD_2` or a later set.
pub(super) fn warn_of_other_coordinates(
    root: &json::Root,
    materials: &[ImportedMaterial],
    path: &Path,
    files: &mut Files,
) {
    for primitive in root.meshes.iter().flat_map(|mesh| &mesh.primitives) {
        // A material that is out of range is reported when the primitive is read.
        let mut wanted = material_indices(primitive).filter_map(|index| Some(materials.get(index)?.uv_sets));
        if let Some(first) = wanted.next()
            && wanted.any(|other| other != first)
        {
            files.warn(path, "the variants of one primitive can use only two sets of coordinates between them");
            return;
        }
    }
}
