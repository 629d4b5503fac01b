//! `rasterlab export`: a file's geometry in another format.

use super::arguments::Export;
use super::destination::is_standard_output;
use super::failure::{Failure, Outcome};
use super::terminal;
use crate::formats::export::ModelFormat;

/// Writes the model, and prints a warning for each thing that its format cannot hold.
pub(super) fn run(arguments: &Export) -> Outcome {
    let Export { input, output, format } = arguments;
    if is_standard_output(output) {
        return Err(Failure::usage("a model may be several files, so it cannot go to standard output"));
    }
    // `--format` wins over the output's extension.
    let format = match format.as_ref().and_then(|name| ModelFormat::named(&name.to_lowercase())) {
        Some(named) => named,
        None => ModelFormat::for_path(output).map_err(Failure::Usage)?,
    };

    let scene = input.open()?;
    let warnings = scene.export_at(input.look.seconds(), output, format)?;
    for warning in warnings {
        terminal::warning(warning);
    }
    Ok(())
}
