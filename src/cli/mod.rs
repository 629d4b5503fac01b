//! The command line: arguments in, exit status out.
//!
//! 1. [`arguments`] declares the commands and their flags, and its doc comments are the help. The flags that change a
//!    picture are in [`look`], and [`values`] parses what they take.
//! 2. [`run`] hands each command to its own file. A command that fails returns a [`failure`], and all of them speak
//!    through the [`terminal`]. [`interrupt`] tidies up after one that is stopped.
//! 3. [`render`] draws each file of a [`batch`] as a [`sheet`]. [`output_names`] names the pictures, with a
//!    [`frame_number`] if there are several. The [`guard`] sees that none replaces an input, or what a broken input
//!    [`mentions`], and [`destination`] saves them.
//! 4. [`info`], [`explain`] and [`mod@bench`] report on a scene, and [`export`] writes it as a model.
//! 5. [`starter`] writes a scene to start from. [`shell`] and [`desktop_files`] tell a shell and a desktop of us.
//! 6. `windowed` opens the viewer and the lab, if the crate is built with a window.
//!
//! Why so: bad usage and bad files have different exit statuses. So whatever can be checked from the arguments alone
//! is checked before any file is read.

mod arguments;
mod batch;
mod bench;
mod desktop_files;
mod destination;
mod explain;
mod export;
mod failure;
mod frame_number;
mod guard;
mod info;
mod interrupt;
mod look;
mod mentions;
mod output_names;
mod render;
mod run;
mod sheet;
mod shell;
mod starter;
mod terminal;
mod values;
#[cfg(feature = "window")]
mod windowed;

pub use run::run_command_line;
