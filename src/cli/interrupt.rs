//! Leaving no temporary file behind when the program is told to stop.
//!
//! Next to nothing may be done inside a signal's handler, so a thread of its own waits for the signal and tidies up.
//! Only the command does this: a library has no business with the signals of the program that uses it.

use crate::formats::files::remove_temporaries_and;

/// From here on, Ctrl+C or a request to end deletes the files that are still being written. If that cannot be
/// arranged, the program runs without it.
#[cfg(unix)]
pub(super) fn tidy_up_when_interrupted() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;
    use std::sync::mpsc::channel;
    use std::thread;

    // `nohup` starts a program with the closing of its terminal ignored, and it must stay so.
    let mut wanted = vec![SIGINT, SIGTERM, SIGXFSZ];
    if is_known_to_be_heeded(SIGHUP) {
        wanted.push(SIGHUP);
    }

    // The thread takes the signals over itself. Were that done here, and the thread then failed to start, nothing
    // would answer them. Dropping the sender says that it is ready.
    let (getting_ready, is_ready) = channel::<()>();
    _ = thread::Builder::new().name("signals".into()).spawn(move || {
        let Ok(mut signals) = Signals::new(wanted) else { return };
        drop(getting_ready);

        // A file that outgrows its limit raises SIGXFSZ. Once that is caught, the write fails as on a full disk.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            // To die of the signal itself tells a shell that it should stop its script too.
            remove_temporaries_and(|| _ = emulate_default_handler(signal));
        }
    });
    _ = is_ready.recv();
}

/// Whether the system says that this process does not ignore a signal. Linux lists those that it ignores as a
/// hexadecimal number, in which the lowest bit stands for signal 1. On a system with no such list, the answer is no.
#[cfg(unix)]
fn is_known_to_be_heeded(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap_or_default();
    u64::from_str_radix(digits.trim(), 16).is_ok_and(|ignored| ignored & (1 << (signal - 1)) == 0)
}

/// From here on, Ctrl+C deletes the files that are still being written. If that cannot be arranged, the program runs
/// without it.
#[cfg(windows)]
pub(super) fn tidy_up_when_interrupted() {
    /// The status with which Windows ends a program on Ctrl+C.
    const STATUS_CONTROL_C_EXIT: u32 = 0xc000_013a;

    _ = ctrlc::set_handler(|| remove_temporaries_and(|| std::process::exit(STATUS_CONTROL_C_EXIT as i32)));
}

/// Other systems have no way to interrupt a program.
#[cfg(not(any(unix, windows)))]
pub(super) fn tidy_up_when_interrupted() {}
