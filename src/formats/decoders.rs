//! What the decoders that we take from other crates have in common: one may be left out of a build, and one may panic.
//!
//! A broken file must give an error, but a decoder that was only ever tried on sound files indexes past the end of a
//! table instead. `basisu` does so for an empty Huffman table, for one. Such a fault cannot be seen before decoding
//! without writing the decoder a second time, so the panic is caught. Running out of memory cannot be caught, which is
//! why each caller checks a stream's sizes first.

use crate::error::{Error, Result, fail};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread is inside [`without_panic`].
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

/// The error for data in some `encoding`, such as Draco, whose decoder is behind a cargo feature that is off.
pub(super) fn lacks_feature(encoding: &str, feature: &str) -> Error {
    Error::new(format!("reading {encoding} takes the cargo feature `{feature}`, which this program was built without"))
}

/// Runs a decoder, and turns a panic in it into an error. Nothing is printed. `what` is what the error calls the data,
/// such as "its Draco stream".
pub(super) fn without_panic<T>(what: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    silence_decoders();

    // A decoder changes only what it has made itself, and all that is dropped as the panic unwinds.
    let was_decoding = IS_DECODING.replace(true);
    let attempt = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(was_decoding);

    match attempt {
        Ok(outcome) => outcome,
        Err(_payload) => fail!("{what} is broken"),
    }
}

/// Keeps the panics of decoders from being printed.
///
/// A panic is printed, before it can be caught, by a *hook* that the whole program shares. Swapping that for the time
/// of a call would silence other threads too. So it is wrapped, once, in a hook that passes on every other panic.
fn silence_decoders() {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let usual_hook = panic::take_hook();
        panic::set_hook(Box::new(move |report| {
            if !IS_DECODING.get() {
                usual_hook(report);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_and_later_panics_are_printed_again() {
        let outcome: Result<()> = without_panic("the stream", || panic!("an index is out of range"));
        assert_eq!(outcome, Err(Error::new("the stream is broken")));
        assert!(!IS_DECODING.get());
        assert_eq!(without_panic("the stream", || Ok(7)), Ok(7));
    }
}
