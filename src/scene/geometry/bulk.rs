//! Lists that may be too long to copy, compare or print on every edit.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// A list that never changes, and that all of its copies share.
#[derive(Clone)]
pub(crate) struct Bulk<T> {
    items: Arc<Vec<T>>,
    /// A hash of the items. Lists whose digests differ are known to differ, without a look at their items.
    digest: u64,
}

impl<T: Hash> From<Vec<T>> for Bulk<T> {
    fn from(items: Vec<T>) -> Self {
        let mut hasher = DefaultHasher::new();
        items.hash(&mut hasher);
        Self { items: Arc::new(items), digest: hasher.finish() }
    }
}

impl<T: Hash> Default for Bulk<T> {
    fn default() -> Self {
        Self::from(Vec::new())
    }
}

impl<T> Deref for Bulk<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: PartialEq> PartialEq for Bulk<T> {
    /// Compares the items only as a last resort: copies of one list are equal, and lists with different digests differ.
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.items, &other.items) {
            return true;
        }
        self.digest == other.digest && self.items == other.items
    }
}

impl<T> fmt::Debug for Bulk<T> {
    /// Prints the length and the digest in place of the items. Cache keys are hashed by this text, so it must be short.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{} items, digest {:016x}]", self.items.len(), self.digest)
    }
}

impl<T: Serialize> Serialize for Bulk<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de> + Hash> Deserialize<'de> for Bulk<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from)
    }
}
