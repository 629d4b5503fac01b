//! Errors that know which part of the scene they are about.
//!
//! The scene knows nothing of files and lines. It says which key is at fault, and the front end that read the key
//! turns that into a place.

use super::key::Key;
use crate::error::Error;
use std::fmt::Display;

/// The result of anything that can find fault with a part of the scene.
pub(crate) type Checked<T> = Result<T, Fault>;

/// An error, and the key that it is about. The key grows at the front as the fault is passed up to the callers.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// The path to what is at fault, such as `light.0.color`, as far as it is known.
    pub key: Key,
    /// What is wrong with it.
    pub error: Error,
    /// Whether the key already starts at the top of the scene, and so grows no more.
    is_complete: bool,
}

impl Fault {
    /// A fault in the table that is being looked at, as a whole.
    pub fn new(cause: impl Display) -> Self {
        Self::from(Error::new(cause))
    }

    /// A fault at a key that is given in full.
    pub fn at(key: Key, error: Error) -> Self {
        Self { key, error, is_complete: true }
    }

    /// Says that the fault was found inside the key or the item `step`, by putting that at the front of its key. A key
    /// that is complete is left as it is.
    pub fn under(mut self, step: impl Display) -> Self {
        if !self.is_complete {
            self.key.steps.insert(0, step.to_string());
        }
        self
    }

    /// Says that the key has reached the top of the scene. A fault in a module is in its definition, wherever it was
    /// being used.
    pub fn completed(self) -> Self {
        Self { is_complete: true, ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { key: Key::default(), error, is_complete: false }
    }
}

/// Lets [`Fault::under`] be called on a result.
pub(crate) trait Locate<T> {
    /// Passes a success through, and says of a failure that it was found inside the key or the item `step`.
    fn under(self, step: impl Display) -> Checked<T>;
}

impl<T, E: Into<Fault>> Locate<T> for Result<T, E> {
    fn under(self, step: impl Display) -> Checked<T> {
        self.map_err(|error| error.into().under(step))
    }
}
