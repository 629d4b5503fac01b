//! The scene's named materials. The nodes of the scene graph refer to them by id, so editing one touches no node.

use super::assets::Asset;
use super::material::{DEFAULT_NAME, Material};
use super::part::{MaterialId, MaterialRef};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A material of the table.
#[derive(Clone)]
pub(crate) struct NamedMaterial {
    /// The material as the user gave it.
    pub given: Arc<Material>,
    /// The material as it is drawn: with its pictures read, and without the textures whose pictures are missing.
    pub loaded: Arc<Material>,
    /// The pictures that it uses.
    pub assets: Vec<Arc<Asset>>,
}

/// The materials that the scene declares, which can be found by name or by id.
#[derive(Clone)]
pub(crate) struct MaterialTable {
    /// The materials by id, which is the order in which they were declared.
    entries: Vec<NamedMaterial>,
    /// The id of each name, which is an index into `entries`.
    ids: BTreeMap<String, MaterialId>,
    /// The loaded material named `default`, or plain plastic if none has that name.
    default: Arc<Material>,
}

impl Default for MaterialTable {
    fn default() -> Self {
        Self { entries: Vec::new(), ids: BTreeMap::new(), default: Arc::new(Material::plastic(None)) }
    }
}

impl MaterialTable {
    /// The materials in the order in which they were declared.
    pub fn entries(&self) -> &[NamedMaterial] {
        &self.entries
    }

    /// The material with some name, as the user gave it.
    pub fn get(&self, name: &str) -> Option<&Material> {
        let MaterialId(index) = *self.ids.get(name)?;
        Some(&self.entries[index].given)
    }

    /// The names, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.ids.keys().map(String::as_str)
    }

    /// What a node keeps in order to refer to the material with some name. `default` is there even if undeclared.
    pub(super) fn reference_to(&self, name: &str) -> Option<MaterialRef> {
        if name == DEFAULT_NAME {
            return Some(MaterialRef::Default);
        }
        self.ids.get(name).copied().map(MaterialRef::Named)
    }

    /// The material that a reference stands for, with its pictures loaded and so ready to draw with.
    pub(super) fn resolve<'a>(&'a self, reference: &'a MaterialRef) -> &'a Material {
        match reference {
            MaterialRef::Named(MaterialId(index)) => &self.entries[*index].loaded,
            MaterialRef::Default => &self.default,
            MaterialRef::Own(material) => material,
        }
    }

    /// Adds a material. If one has the same name already, the new one takes its id, and the old one is returned.
    pub(super) fn insert(&mut self, entry: NamedMaterial) -> Option<NamedMaterial> {
        // The one named `default` also serves every object that has no material.
        let name = &entry.given.name;
        if name == DEFAULT_NAME {
            self.default = entry.loaded.clone();
        }
        if let Some(&MaterialId(index)) = self.ids.get(name) {
            return Some(std::mem::replace(&mut self.entries[index], entry));
        }
        self.ids.insert(name.clone(), MaterialId(self.entries.len()));
        self.entries.push(entry);
        None
    }
}
