//! One edit's view of the cache of *assets*: the meshes, pictures and models that are costly to make or to read.

use super::asset::{Asset, AssetData};
use super::cache::AssetCache;
use super::key::{AssetKey, HashedKey};
use super::loader::Loader;
use std::collections::HashMap;
use std::sync::Arc;

/// The lookups and insertions of one edit, with a record of the assets that it uses.
///
/// The world's cache is only read, so an edit that fails leaves no trace in it. An edit that succeeds commits, by
/// passing the record to [`AssetCache::hold`].
pub(crate) struct CacheTransaction<'a> {
    /// The assets that the world will go on using, whatever the edit does.
    held: &'a AssetCache,
    /// The assets of what the edit replaces.
    previous: &'a AssetCache,
    /// What reads a file that no cache has.
    pub loader: &'a mut dyn Loader,
    /// The assets that the edit has made, or has taken from `previous` or from an earlier load.
    inserted: HashMap<Arc<HashedKey>, Arc<Asset>>,
    /// The triangles of `held` and `inserted` together.
    triangles: u64,
    /// Every asset that has been found or inserted, once for each time.
    used: Vec<Arc<Asset>>,
}

impl<'a> CacheTransaction<'a> {
    /// Starts an edit that has used nothing yet. `held` is the world's cache, and `previous` has the assets of what the
    /// edit replaces.
    pub fn new(held: &'a AssetCache, previous: &'a AssetCache, loader: &'a mut dyn Loader) -> Self {
        Self { held, previous, loader, inserted: HashMap::new(), triangles: held.triangles(), used: Vec::new() }
    }

    /// The triangles that the world would hold if the edit ended here.
    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    /// Looks up an asset, and records that it is used. On a miss, the caller makes it and calls [`Self::insert`].
    pub fn get(&mut self, key: &HashedKey) -> Option<AssetData> {
        if let Some(asset) = self.held.get(key).or_else(|| self.inserted.get(key)) {
            self.used.push(asset.clone());
            return Some(asset.data.clone());
        }

        // One that is left over is as good as a new one. It may come from what the edit replaces, or from an earlier
        // load of the scene, which the loader keeps.
        let reused = self.previous.get_reusable(key).cloned().or_else(|| self.loader.reuse(key))?;
        let data = reused.data.clone();
        self.insert(reused);
        Some(data)
    }

    /// Inserts an asset that [`Self::get`] did not have, and records that it is used.
    pub fn insert(&mut self, asset: impl Into<Arc<Asset>>) {
        let asset = asset.into();
        self.triangles += asset.triangles;
        self.inserted.insert(asset.key.clone(), asset.clone());
        self.used.push(asset);
    }

    /// How long the record of the assets that were used is, for [`Self::take_used_since`].
    pub fn mark(&self) -> usize {
        self.used.len()
    }

    /// Takes off the record the assets that were used after a mark was made.
    pub fn take_used_since(&mut self, mark: usize) -> Vec<Arc<Asset>> {
        self.used.split_off(mark)
    }

    /// Takes the whole record of the assets that were used.
    pub fn take_used(&mut self) -> Vec<Arc<Asset>> {
        std::mem::take(&mut self.used)
    }

    /// Drops the nodes that this edit has built for modules (named, reusable objects), so that they are built again.
    pub fn forget_unfoldings(&mut self) {
        self.inserted.retain(|key, _| !matches!(key.unhashed, AssetKey::Unfolding { .. }));
    }
}
