//! How much a compressed file may expand to.

use crate::error::{Result, ensure};
use crate::memory;

const MEBIBYTE: u64 = 1 << 20;
/// A file may expand to this many times its length. Models shrink to about a fifth, and seldom below a fiftieth.
const MAX_RATIO: u64 = 200;
/// However short it is, it may expand to this many bytes, since a plain picture can shrink to next to nothing.
const MIN_BYTES: u64 = 256 * MEBIBYTE;
/// However long it is, it may expand to no more than this.
const MAX_BYTES: u64 = 8 << 30;

/// The bytes that may still be expanded from one file on the disk.
pub(in crate::formats) struct Allowance {
    /// How many were allowed at the start.
    whole: u64,
    /// How many have been taken.
    taken: u64,
}

impl Allowance {
    /// The allowance for a file of so many bytes.
    pub fn for_file(length: usize) -> Self {
        Self { whole: (length as u64).saturating_mul(MAX_RATIO).clamp(MIN_BYTES, MAX_BYTES), taken: 0 }
    }

    /// How many bytes are left.
    pub fn left(&self) -> u64 {
        self.whole - self.taken
    }

    /// Refuses more bytes than are left.
    pub fn check(&self, bytes: u64) -> Result<()> {
        ensure!(
            bytes <= self.left(),
            "it expands to more than {} MiB, the limit for a file of its length; if you trust it, unpack it first",
            self.whole / MEBIBYTE
        );
        Ok(())
    }

    /// Takes some bytes that are about to be expanded. It refuses more than are left, or than there is memory for.
    pub fn take(&mut self, bytes: u64) -> Result<()> {
        self.check(bytes)?;
        memory::check(bytes, "expanding it")?;
        self.taken += bytes;
        Ok(())
    }
}
