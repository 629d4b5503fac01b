//! How a command ends.

use crate::error::Error;
use std::fmt::Display;

/// Why a command stopped.
pub(super) enum Failure {
    /// A file was bad, or could not be written.
    Work(Error),
    /// The arguments ask for something that cannot be done, whatever the files hold.
    Usage(Error),
}

/// What every command returns.
pub(super) type Outcome = Result<(), Failure>;

impl Failure {
    pub fn usage(cause: impl Display) -> Self {
        Self::Usage(Error::new(cause))
    }

    pub fn error(&self) -> &Error {
        match self {
            Self::Work(error) | Self::Usage(error) => error,
        }
    }

    /// The status that the process exits with. By custom, 2 stands for bad usage.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Work(_) => 1,
            Self::Usage(_) => 2,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Work(error)
    }
}
