//! The real window: winit's events come in, and softbuffer's pixels go out. Its files are:
//!
//! 1. [`connect`], which reaches the display, or says plainly why it cannot;
//! 2. [`input`], which turns winit's events into ours;
//! 3. [`screen`], which is the desktop's window, its pixels and its clipboard;
//! 4. [`driver`], which answers winit's event loop by taking a session through its steps.
//!
//! Why so: winit owns the loop and calls us, as GLUT does, and a window can be made only from inside that loop. So
//! the driver starts with no screen, and opens one when it is first called.

mod connect;
mod driver;
mod input;
mod screen;

use super::app::App;
use super::session::Session;
use super::waker::Waker;
use crate::error::{Error, Result};
use driver::Driver;
use std::env;
use std::ffi::OsStr;
use winit::dpi::{LogicalSize, Size};

/// Opens a window, and runs a program in it until it is closed. Returns the program as it then is.
///
/// The size is in the desktop's points; [`App::reshape`] gives it in pixels, of which a dense screen has more.
/// Call it once, from the main thread. It fails if there is no display.
pub fn run<A: App>(title: &str, width: u32, height: u32, app: A) -> Result<A> {
    // A window has at least one point each way.
    let size = LogicalSize::new(width.max(1), height.max(1));

    // A desktop entry is usually called what its program is.
    let executable = env::current_exe().unwrap_or_default();
    let app_id = executable.file_stem().map_or(title.into(), OsStr::to_string_lossy);
    run_sized(title, &app_id, size.into(), app)
}

/// Does what [`run`] does, with a size that may be in points or in pixels. `app_id` is the name by which the
/// desktop knows the program.
pub(crate) fn run_sized<A: App>(title: &str, app_id: &str, size: Size, app: A) -> Result<A> {
    let event_loop = connect::connect_to_display().map_err(|error| error.at("cannot open a window"))?;

    // Sending fails only when the loop has ended, and then there is nobody to wake.
    let proxy = event_loop.create_proxy();
    let waker = Waker::new(move || _ = proxy.send_event(()));

    // Hand the thread over to winit, until the loop ends.
    let mut driver = Driver::new(Session::new(app, title, waker), app_id, size);
    event_loop.run_app(&mut driver).map_err(|error| Error::new(error).at("the display was lost"))?;
    driver.finish().map_err(|error| error.at("cannot show the window"))
}
