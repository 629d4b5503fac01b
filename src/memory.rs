//! Asking for memory before it is needed.
//!
//! When an ordinary allocation fails, Rust ends the program on the spot, and nothing can catch that. So before a step
//! that is known to take a great deal, we ask for that much in the one way that is allowed to fail, and give it back.
//! The memory is never touched, so this takes the system no time to speak of.

use crate::error::{Result, ensure};
use std::fmt::Display;
use std::hint::black_box;

const MEBIBYTE: u64 = 1 << 20;

/// Fewer bytes than this are taken for granted.
const LARGE: u64 = 16 * MEBIBYTE;

/// Refuses a step that needs about `bytes` more bytes than the program holds, if the system will not give so many.
/// `purpose` completes the words "there is not enough memory for".
pub(crate) fn check(bytes: u64, purpose: impl Display) -> Result<()> {
    let mebibytes = bytes / MEBIBYTE;
    ensure!(
        bytes < LARGE || is_available(bytes),
        "there is not enough memory for {purpose}: about {mebibytes} MiB more is needed"
    );
    Ok(())
}

/// Refuses a step that needs so many bytes for each pixel of a picture, if the system will not give them.
pub(crate) fn check_for_pixels(size: [u32; 2], bytes_per_pixel: u64) -> Result<()> {
    let [width, height] = size;
    let pixels = u64::from(width) * u64::from(height);
    check(pixels.saturating_mul(bytes_per_pixel), format_args!("a picture of {width}×{height}"))
}

/// Returns whether the system grants a block of so many bytes. The block is freed again on return.
fn is_available(bytes: u64) -> bool {
    // On a 32-bit machine, the number may be more than any address can reach.
    let Ok(length) = usize::try_from(bytes) else {
        return false;
    };
    let mut trial: Vec<u8> = Vec::new();
    let outcome = trial.try_reserve_exact(length);

    // The compiler would leave out an allocation that it could see was never used.
    black_box(&trial);
    outcome.is_ok()
}
