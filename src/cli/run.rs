//! From the arguments to the command that they name.

use super::arguments::{Arguments, Command};
#[cfg(not(feature = "window"))]
use super::failure::Failure;
use super::failure::Outcome;
use super::terminal::{self, print};
#[cfg(feature = "window")]
use super::windowed;
use super::{bench, desktop_files, explain, export, info, interrupt, render, shell, starter};
use crate::formats::builtin;
use crate::scene_file::SCHEMA;
use clap::{CommandFactory, Parser};
use std::process::ExitCode;

/// Runs the `rasterlab` command with this process's arguments.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    interrupt::tidy_up_when_interrupted();
    match run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            terminal::error(failure.error());
            ExitCode::from(failure.exit_status())
        }
    }
}

/// Carries out the subcommand that the arguments name. With none, it opens the viewer.
fn run(mut arguments: Arguments) -> Outcome {
    match arguments.command.take() {
        #[cfg(feature = "window")]
        None => windowed::view(arguments),
        #[cfg(feature = "window")]
        Some(Command::Lab(lab)) => windowed::lab(lab),
        #[cfg(not(feature = "window"))]
        None | Some(Command::Lab(_)) => {
            Err(Failure::usage("this rasterlab was built without the `window` feature; see `rasterlab render --help`"))
        }
        Some(Command::Render(arguments)) => render::run(&arguments),
        Some(Command::Info(arguments)) => info::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Explain(arguments)) => explain::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments),
        Some(Command::New { file }) => starter::write(&file),
        Some(Command::Scenes) => list_scenes(),
        Some(Command::Schema) => print(format!("{:#}", *SCHEMA)),
        Some(Command::Completions { shell }) => print(shell::completions(Arguments::command(), shell)),
        Some(Command::Man) => print(shell::manual(Arguments::command())?),
        Some(Command::DesktopFiles { folder }) => desktop_files::install(&folder),
    }
}

/// Prints the name and the title of each built-in scene.
fn list_scenes() -> Outcome {
    for scene in builtin::SCENES {
        print(format!("builtin:{:<14}{}", scene.name, scene.title()))?;
    }
    Ok(())
}
