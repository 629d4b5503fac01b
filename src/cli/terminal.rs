//! Output, messages and progress bars. Colour and bars appear only on a terminal.

use super::failure::Outcome;
use crate::error::{Error, Result};
use crate::progress::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

// The escape sequences that set a terminal's style.
const BOLD_RED: &str = "\x1b[1;31m";
const BOLD_YELLOW: &str = "\x1b[1;33m";
const PLAIN: &str = "\x1b[0m";

/// A bar is drawn this often. Work that is done sooner shows none.
const BAR_INTERVAL: Duration = Duration::from_millis(200);
/// The steps from an empty bar to a full one.
const BAR_STEPS: u64 = 1000;

/// Prints a line on standard output.
pub(super) fn print(text: impl Display) -> Outcome {
    Ok(outcome_of_printing(writeln!(stdout(), "{text}"))?)
}

/// What a write to standard output means for the command. A reader that has seen enough, such as `head`, is no failure.
pub(super) fn outcome_of_printing(written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::new(error).at("standard output")),
        _ => Ok(()),
    }
}

pub(super) fn error(message: impl Display) {
    complain("error", BOLD_RED, message);
}

pub(super) fn warning(message: impl Display) {
    complain("warning", BOLD_YELLOW, message);
}

/// Prints a message on standard error, after a label. `style` is the escape sequence that colours the label. It is used
/// only on a terminal, and only if the variable `NO_COLOR` is unset or empty.
fn complain(label: &str, style: &str, message: impl Display) {
    let wants_color = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let label =
        if wants_color && stderr().is_terminal() { format!("{style}{label}:{PLAIN}") } else { format!("{label}:") };
    // With nowhere to complain to, there is nothing more to be done.
    _ = writeln!(stderr(), "{label} {message}");
}

/// Does some work, and shows a bar of its progress if it takes long enough to need one. `what` is the bar's caption.
/// `work` is given the progress to advance, and its result is returned.
pub(super) fn with_bar<R>(what: &str, work: impl FnOnce(&Arc<Progress>) -> R) -> R {
    let progress = &Arc::new(Progress::default());
    if !stderr().is_terminal() {
        return work(progress);
    }

    // Nothing is ever sent. Dropping the sender is the signal, and that happens even if the work panics.
    let (working, has_ended) = channel();
    std::thread::scope(|scope| {
        scope.spawn(move || show_bar(what, progress, &has_ended));
        let result = work(progress);
        drop(working);
        result
    })
}

/// Shows a bar with the caption `what`, and keeps it in step with `progress`, which another thread advances. Waiting on
/// the channel `has_ended` is both the pause between updates and the way to learn that the work is over.
fn show_bar(what: &str, progress: &Progress, has_ended: &Receiver<()>) {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {eta:>4}");
    let bar = ProgressBar::new(BAR_STEPS)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(what.to_owned());
    while has_ended.recv_timeout(BAR_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        bar.set_position((progress.fraction() * BAR_STEPS as f32) as u64);
    }
    bar.finish_and_clear();
}
