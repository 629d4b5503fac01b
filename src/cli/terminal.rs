//! Output, messages and progress bars. Colour and bars appear only on a terminal.

use super::Outcome;
use crate::error::Error;
use crate::progress::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn print(text: impl Display) -> Outcome {
    match writeln!(stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::new(error).at("standard output").into()),
        _ => Ok(()),
    }
}

fn say(label: &str, color: u8, message: impl Display) {
    let colored = stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let label = if colored { format!("\x1b[1;{color}m{label}:\x1b[0m") } else { format!("{label}:") };
    // With nowhere to complain to, there is nothing more to be done.
    _ = writeln!(stderr(), "{label} {message}");
}

pub(super) fn error(message: impl Display) {
    say("error", 31, message);
}

pub(super) fn warning(message: impl Display) {
    say("warning", 33, message);
}

/// Shows a bar if the work takes long enough to need one.
pub(super) fn with_bar<R>(what: &str, work: impl FnOnce(&Arc<Progress>) -> R) -> R {
    let (progress, (running, ended)) = (&Arc::new(Progress::default()), channel::<()>());
    if !stderr().is_terminal() {
        return work(progress);
    }
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {eta:>4}")
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(1000).with_style(style).with_message(what.to_owned());
            while ended.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((progress.fraction() * 1000.0) as u64);
            }
            bar.finish_and_clear();
        });
        let result = work(progress);
        drop(running);
        result
    })
}
