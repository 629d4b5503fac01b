//! Something that a scene may say, but that its author is unlikely to have meant.

use crate::scene::Key;
use serde_json::Value;

/// The search for slips stops at this many. A file that a program wrote may have the same one thousands of times.
const MAX_SLIPS: usize = 20;

/// One likely mistake, such as a colour from 0 to 255. It gets a warning, and is never an error.
pub(super) struct Slip {
    /// Where it is, such as `light.0.color`.
    pub key: Key,
    /// The value of that key as it was written, by which the slip is found in the file.
    pub value: Value,
    /// The words of the warning.
    pub cause: String,
}

/// The slips that have been found, up to a limit.
#[derive(Default)]
pub(super) struct Slips {
    pub found: Vec<Slip>,
    /// Whether there were more than those.
    pub has_overflowed: bool,
}

impl Slips {
    /// Records a slip, or only that there was one more if the list is full.
    pub fn note(&mut self, key: Key, value: &Value, cause: String) {
        if self.found.len() < MAX_SLIPS {
            self.found.push(Slip { key, value: value.clone(), cause });
        } else {
            self.has_overflowed = true;
        }
    }
}
