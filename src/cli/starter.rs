//! `rasterlab new`: a commented scene to start from.

use super::failure::Outcome;
use super::terminal::print;
use crate::error::{Error, printable};
use crate::formats::files::write_atomically;
use std::path::Path;

const STARTER: &[u8] = include_bytes!("../../assets/starter.toml");

/// Writes the starting scene to a file that must not exist yet, and says how to open it.
pub(super) fn write(file: &Path) -> Outcome {
    // A link that leads nowhere has the name all the same.
    if file.symlink_metadata().is_ok() {
        return Err(Error::new("it exists already, and is left as it is").in_file(file).into());
    }
    write_atomically(file, |output| Ok(output.write_all(STARTER)?))?;

    let name = printable(&file.to_string_lossy());
    print(format!("Wrote {name}. Open it with `rasterlab {name}`, and each save will show."))
}
