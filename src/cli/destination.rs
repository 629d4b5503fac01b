//! Where a picture or a movie goes, and in which format.

use super::terminal;
use crate::error::{Error, Result, ensure};
use crate::formats::files::{Output, write_atomically};
use crate::formats::movie::MovieFormat;
use crate::formats::{extension, picture};
use crate::frame::Frame;
use image::ImageFormat;
use std::io::{self, IsTerminal, Seek, Write};
use std::path::Path;

/// What `--format` takes for a still picture.
pub(super) const STILL_FORMATS: [&str; 5] = ["png", "jpg", "ppm", "bmp", "tiff"];
/// What `--format` takes where there can be a movie too.
pub(super) const ALL_FORMATS: [&str; 7] = ["png", "jpg", "ppm", "bmp", "tiff", "gif", "apng"];
/// The format of a picture that goes to a folder or to standard output, unless another is named.
pub(super) const DEFAULT_FORMAT: &str = "png";

/// What is bound for standard output waits in memory up to this many bytes, and beyond that in a nameless file.
const MAX_BYTES_IN_MEMORY: usize = 64 << 20;

/// The format of what is drawn.
#[derive(Clone, Copy)]
pub(super) enum OutputFormat {
    Still(ImageFormat),
    Movie(MovieFormat),
}

impl OutputFormat {
    /// The format that `--format` names, or failing that the one that the output's name asks for.
    pub fn choose(named: Option<&str>, output: &Path) -> Result<Self> {
        match MovieFormat::named(&format_name(named, output)) {
            Some(format) => Ok(Self::Movie(format)),
            None => still_format(named, output).map(Self::Still),
        }
    }
}

/// The format of a still picture that `--format` names, or failing that the one that the output's name asks for.
pub(super) fn still_format(named: Option<&str>, output: &Path) -> Result<ImageFormat> {
    let unknown = "a picture's name must end in .png, .jpg, .ppm, .bmp or .tiff, unless --format names its format";
    picture::format_named(&format_name(named, output)).ok_or_else(|| Error::new(unknown).in_file(output))
}

/// The name of the format that is wanted, such as "png": the one that `--format` names, or else the output's extension.
/// Standard output has no extension, and gets the default. The name may be that of no format.
fn format_name(named: Option<&str>, output: &Path) -> String {
    match named {
        Some(name) => name.to_lowercase(),
        None if is_standard_output(output) => DEFAULT_FORMAT.into(),
        None => extension(output),
    }
}

/// Whether an output is `-`, which by custom stands for standard output. A file of that name is `./-`.
pub(super) fn is_standard_output(output: &Path) -> bool {
    output.as_os_str() == "-"
}

/// Refuses to fill a terminal with the bytes of a picture or a model.
pub(super) fn refuse_terminal(output: &Path) -> Result<()> {
    let is_terminal = is_standard_output(output) && io::stdout().is_terminal();
    ensure!(!is_terminal, "standard output is a terminal; send it to a file or to another program");
    Ok(())
}

/// Saves a still picture in a file, or sends it to standard output.
pub(super) fn save_picture(frame: &Frame, format: ImageFormat, output: &Path) -> Result<()> {
    save(output, |bytes| picture::encode(frame, format, bytes))
}

/// Saves what `write` writes in a file, or sends it to standard output. If `write` fails, neither gets anything.
pub(super) fn save(output: &Path, write: impl FnOnce(&mut dyn Output) -> Result<()>) -> Result<()> {
    if !is_standard_output(output) {
        return write_atomically(output, write);
    }

    // An encoder may go back over what it has written, which a pipe does not allow.
    let mut whole = tempfile::spooled_tempfile(MAX_BYTES_IN_MEMORY);
    write(&mut whole)?;
    whole.rewind()?;

    let mut stdout = io::stdout().lock();
    terminal::outcome_of_printing(io::copy(&mut whole, &mut stdout).and_then(|_| stdout.flush()))
}
