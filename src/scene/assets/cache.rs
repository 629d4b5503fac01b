//! The cache of one world's assets, whose entries are kept by reference counting.
//! An *asset* is something that is costly to make or to read, such as a mesh or a picture.
//!
//! An `Arc`'s own count would not do, since copies of a world share their assets, and each copy must know which of
//! them it uses itself.

use super::asset::{Asset, AssetData};
use super::key::{AssetKey, HashedKey};
use super::model::Model;
use super::reading::Reading;
use std::collections::HashMap;
use std::sync::Arc;

/// An asset in the cache, with its reference count.
#[derive(Clone)]
struct Entry {
    asset: Arc<Asset>,
    /// How many more times it has been held than released.
    users: usize,
}

/// The assets that a world uses, by their keys.
#[derive(Clone, Default)]
pub(crate) struct AssetCache {
    entries: HashMap<Arc<HashedKey>, Entry>,
    /// The sum of the triangles of all the entries.
    triangles: u64,
}

impl AssetCache {
    /// The triangles of all the meshes, with each counted once however many objects use it.
    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    pub(super) fn get(&self, key: &HashedKey) -> Option<&Arc<Asset>> {
        self.entries.get(key).map(|entry| &entry.asset)
    }

    /// The model that a reading gives, if that has been done.
    pub fn model(&self, reading: Reading) -> Option<&Model> {
        match &self.get(&AssetKey::Model(reading).hashed())?.data {
            AssetData::Model(model) => Some(model),
            _ => None,
        }
    }

    /// Looks up an asset for a world whose modules, materials and gamma may differ from this one's. Any asset is still
    /// right there but the nodes built for a module (a named, reusable object), whose key names the module and does not
    /// describe it.
    pub fn get_reusable(&self, key: &HashedKey) -> Option<&Arc<Asset>> {
        if matches!(key.unhashed, AssetKey::Unfolding { .. }) {
            return None;
        }
        self.get(key)
    }

    /// Counts one more user of each of some assets, and makes entries for those that are new.
    pub fn hold(&mut self, assets: &[Arc<Asset>]) {
        for asset in assets {
            if let Some(entry) = self.entries.get_mut(&asset.key) {
                entry.users += 1;
                continue;
            }

            // A new entry counts its triangles, and becomes one user of each asset that it is made from.
            self.entries.insert(asset.key.clone(), Entry { asset: asset.clone(), users: 1 });
            self.triangles += asset.triangles;
            self.hold(&asset.dependencies);
        }
    }

    /// Counts one user less of each of some assets, and evicts those that have none left.
    pub fn release(&mut self, assets: &[Arc<Asset>]) {
        for asset in assets {
            let entry = self.entries.get_mut(&asset.key).expect("only an asset that is held is released");
            entry.users -= 1;
            if entry.users == 0 {
                // Undo what `hold` did when it made the entry.
                let unused = entry.asset.clone();
                self.entries.remove(&unused.key);
                self.triangles -= unused.triangles;
                self.release(&unused.dependencies);
            }
        }
    }
}
