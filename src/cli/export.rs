//! `rasterlab export`: a scene or a model in another format.

use super::arguments::Export;
use super::destination::{is_standard_output, refuse_terminal, save};
use super::failure::{Failure, Outcome};
use super::terminal;
use crate::formats::export::{ModelFormat, export_glb};

/// Writes the model, and prints a warning for each thing that its format cannot hold.
pub(super) fn run(arguments: &Export) -> Outcome {
    // `--format` wins over the output's extension. Standard output has none.
    let Export { input, output, format } = arguments;
    let is_piped = is_standard_output(output);
    let format = match format.as_ref().and_then(|name| ModelFormat::named(&name.to_lowercase())) {
        Some(named) => named,
        None if is_piped => ModelFormat::Glb,
        None => ModelFormat::for_path(output).map_err(Failure::Usage)?,
    };
    if is_piped && !matches!(format, ModelFormat::Glb) {
        return Err(Failure::usage("only GLB can go to standard output, since another model may be several files"));
    }
    refuse_terminal(output).map_err(Failure::Usage)?;

    let scene = input.open()?;
    let time = input.look.seconds();
    let mut warnings = Vec::new();
    if is_piped {
        let flat = scene.flatten(time)?;
        save(output, |bytes| {
            warnings = export_glb(&scene.world, &flat, time, bytes)?;
            Ok(())
        })?;
    } else {
        warnings = scene.export_at(time, output, format)?;
    }

    for warning in warnings {
        terminal::warning(warning);
    }
    Ok(())
}
