//! Connecting to the display, with a message that a user can act on when that fails.

use crate::error::{Error, Result};
use std::any::Any;
use std::{env, panic};
use winit::error::EventLoopError;
use winit::event_loop::EventLoop;

/// Makes winit's event loop, which holds the connection to the display.
pub(super) fn connect_to_display() -> Result<EventLoop<()>> {
    if lacks_a_display() {
        return Err(Error::new("there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)"));
    }

    // winit panics if it cannot load the keyboard's library. Catch that, and keep it from being printed.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let attempt = panic::catch_unwind(EventLoop::new);
    panic::set_hook(usual_hook);

    match attempt {
        Ok(Ok(event_loop)) => Ok(event_loop),
        Ok(Err(error)) => Err(explain_error(&error)),
        Err(payload) => Err(explain_panic(payload.as_ref())),
    }
}

/// Whether this system finds its display through the environment, as X11 and Wayland do, and none is named there.
fn lacks_a_display() -> bool {
    let uses_x11_or_wayland = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |variable: &str| env::var_os(variable).is_some_and(|value| !value.is_empty());
    uses_x11_or_wayland && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

/// Turns winit's failure to connect into an error for the user, which names the packages to install if a library is
/// missing.
fn explain_error(error: &EventLoopError) -> Error {
    let message = error.to_string();
    if message.contains("shared libraries") {
        return Error::new(
            "one of X11's libraries is missing (on Debian, install libx11-xcb1, libxcursor1 and libxi6)",
        );
    }
    Error::new(without_source_location(&message))
}

/// Returns a message without the place in winit's own source that it may begin with, such as `os error at
/// src/mod.rs:765: `, which is of no use to a user.
fn without_source_location(message: &str) -> &str {
    let after_file_name = match message.rsplit_once(".rs:") {
        Some((_, rest)) => rest,
        None => message,
    };
    after_file_name.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == ' ')
}

/// Turns a panic in starting the window system into an error, which names the package to install if it can.
fn explain_panic(payload: &(dyn Any + Send)) -> Error {
    // A panic carries a `String` if its message was formatted, and a `&str` if it was not.
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    let message = formatted.or(literal).unwrap_or("it failed to start");

    if message.contains("xkbcommon") {
        return Error::new("the library libxkbcommon-x11 is missing (on Debian, install libxkbcommon-x11-0)");
    }
    Error::new(message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_loses_its_place_in_winits_source() {
        assert_eq!(without_source_location("os error at src/linux/mod.rs:765: no X server"), "no X server");
        assert_eq!(without_source_location("no X server"), "no X server");
    }

    #[test]
    fn a_panic_over_the_keyboards_library_names_the_package_to_install() {
        let message = "Library libxkbcommon-x11.so could not be loaded.";
        assert!(explain_panic(&message).to_string().contains("install libxkbcommon-x11-0"));
        assert!(explain_panic(&message.to_owned()).to_string().contains("install libxkbcommon-x11-0"));
    }
}
