//! A cache of *assets*: the meshes, pictures, models and unfolded modules that are costly to make or come from a file.
//!
//! An asset's key lists all that the asset depends on, such as "a sphere of radius 1 in 64 segments" or "the picture
//! in `bricks.png`". Equal keys give equal assets, so each is made only once. Whatever needs an asset makes its key and
//! looks that up. On a miss, it computes the asset or has the loader read it, and inserts it:
//!
//! ```text
//!   key ──▶ in the world's cache, or inserted by this edit? ── yes ──▶ use it
//!                │ no
//!           left over from what the edit replaces,
//!           or from an earlier load of the scene? ──────────── yes ──▶ insert it, and use it
//!                │ no
//!           compute it, or have the loader read it ──────────────────▶ insert it, and use it
//! ```
//!
//! The cache has no limit on its size. Each entry counts its users, and is evicted when the last of them goes.
//!
//! 1. A [`key`] identifies an asset. That of a model is its [`reading`].
//! 2. An [`asset`] is the value that is cached. One that was read has a [`source`], and may be a [`model`].
//! 3. A world's [`cache`] has an entry for each asset that anything in the world uses.
//! 4. The [`loader`] reads a file when the cache misses.
//! 5. An edit looks up and inserts through a [`transaction`]. What it inserts reaches the cache only if it succeeds.
//!
//! Why so: an edit can simply build its object again from the description. Whatever has not changed has the same key
//! as before, and is found instead of made. That is also why equal shapes share a mesh, and why a scene does not miss a
//! file that is deleted after it was read.

mod asset;
mod cache;
mod key;
mod loader;
mod model;
mod reading;
mod source;
mod transaction;

pub(crate) use asset::Asset;
pub(super) use asset::AssetData;
pub(crate) use cache::AssetCache;
pub(crate) use key::HashedKey;
pub(super) use key::{AssetKey, ByAddress, CsgKey, CsgPartKey};
pub(crate) use loader::{Loaded, Loader};
pub(crate) use model::Model;
pub(crate) use reading::Reading;
pub(crate) use source::{FileVersion, Source, Stamp};
pub(super) use transaction::CacheTransaction;
