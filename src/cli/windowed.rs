//! The commands that open a window: the viewer and the lab.

use super::arguments::{self, Arguments};
use super::destination;
use super::failure::{Failure, Outcome};
use super::look::DEFAULT_SIZE;
use super::terminal::print;
use crate::error::{Error, Result};
use crate::formats::builtin;
use crate::formats::files::Files;
use crate::lab::{Lab, Setting, TOPICS};
use crate::memory;
use crate::viewer::{Settings, Viewer};
use crate::window::{self, App};
use winit::dpi::{LogicalSize, PhysicalSize, Size};

/// The name by which a desktop matches our windows with the entry `rasterlab.desktop`.
const APP_ID: &str = "rasterlab";
/// A step past the end of any lesson, which the lab takes for its last.
const LAST_STEP: u32 = u32::MAX;
/// About how many bytes a window takes for each pixel, with its picture, its overlay and the two together.
const BYTES_PER_PIXEL: u64 = 16;

/// Opens the viewer, and returns when its window is closed.
pub(super) fn view(arguments: Arguments) -> Outcome {
    let Arguments { file, companions, look, screenshot_dir, no_overlay, .. } = arguments;

    // A name that is plainly wrong is told to the terminal. Any other trouble is shown in the window, which watches
    // for the file to be mended.
    for path in file.iter().chain(&companions).filter(|path| !path.is_dir() || !companions.is_empty()) {
        // Reading 0 bytes only finds out whether the file can be opened. `resolve` expands `builtin:NAME`.
        Files::default().read_start(&builtin::resolve(path), 0)?;
    }

    look.start_threads();
    let settings =
        Settings { file, companions, changes: look.changes(), time: look.time, screenshot_dir, overlay: !no_overlay };

    // Run the viewer. Finishing waits for its screenshots, and fails if one did or if the first file never opened.
    let viewer = run_in_window(Viewer::new(settings), look.size, "render FILE")?;
    Ok(viewer.finish()?)
}

/// Opens the lab at the topic, method and step that were asked for. Given an output, it opens no window and saves a
/// picture of that step, which by default is the last.
pub(super) fn lab(arguments: arguments::Lab) -> Outcome {
    let arguments::Lab { topic, list, output, format, step, method, size } = arguments;
    if list {
        return list_topics();
    }

    let picture_folder = ".".into();
    let mut lab = Lab::new(picture_folder, Setting::OwnWindow);
    let default_step = if output.is_some() { Some(LAST_STEP) } else { None };
    lab.turn_to(topic.as_deref(), method.as_deref(), step.or(default_step)).map_err(Failure::Usage)?;

    if let Some(output) = output {
        let format = destination::still_format(format.as_deref(), &output).map_err(Failure::Usage)?;
        destination::refuse_terminal(&output).map_err(Failure::Usage)?;

        let size = size.unwrap_or(DEFAULT_SIZE);
        memory::check_for_pixels(size, BYTES_PER_PIXEL)?;
        destination::save_picture(&lab.picture(size), format, &output)?;
    } else {
        run_in_window(lab, size, "lab TOPIC")?;
    }
    Ok(())
}

/// Prints the name and the title of each of the lab's topics, with the algorithms that `--method` can choose in it.
fn list_topics() -> Outcome {
    for topic in TOPICS.iter() {
        print(format!("{:<12}{}: {}", topic.name, topic.title, topic.methods.join(", ")))?;
    }
    Ok(())
}

/// Runs a program until its window is closed, and returns the program as it then is. `alternative` is the command that
/// draws a picture with no window, which the error suggests if no window opens.
fn run_in_window<A: App>(app: A, size: Option<[u32; 2]>, alternative: &str) -> Result<A> {
    memory::check_for_pixels(size.unwrap_or(DEFAULT_SIZE), BYTES_PER_PIXEL)?;

    // A size that is asked for is in pixels. The default grows on a dense screen, as the overlay does.
    let size: Size = match size {
        Some(pixels) => PhysicalSize::<u32>::from(pixels).into(),
        None => LogicalSize::<u32>::from(DEFAULT_SIZE).into(),
    };
    window::run_sized("rasterlab", APP_ID, size, app).map_err(|error| {
        Error::new(format!("{error}. With no window, `rasterlab {alternative} -o picture.png` draws a picture"))
    })
}
