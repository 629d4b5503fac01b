//! The commands that open a window.

use super::arguments::{self, Arguments, SIZE};
use super::{Failure, Outcome, print};
use crate::error::{Error, Result};
use crate::formats::{builtin, picture};
use crate::lab::{Lab, TOPICS};
use crate::viewer::{Settings, Viewer};
use crate::window::{self, App};
use winit::dpi::{LogicalSize, PhysicalSize};

/// A size that is asked for is in pixels. The default grows on a dense screen, as the overlay does.
fn run<A: App>(size: Option<[u32; 2]>, app: A, instead: &str) -> Result<A> {
    let size = size.map_or(LogicalSize::<u32>::from(SIZE).into(), |size| PhysicalSize::<u32>::from(size).into());
    window::run_sized("rasterlab", size, app).map_err(|error| {
        Error::new(format!("{error}. With no window, `rasterlab {instead} -o picture.png` draws a picture"))
    })
}

pub(super) fn view(Arguments { file, look, screenshot_dir, no_overlay, .. }: Arguments) -> Outcome {
    // A name that is plainly wrong is told to the terminal. Any other trouble is shown in the window, which watches
    // for the file to be mended.
    if let Some(path) = file.as_deref().filter(|path| !path.is_dir()) {
        crate::formats::files::Files::default().read_start(&builtin::resolve(path), 0)?;
    }
    look.start_threads();
    let viewer =
        Viewer::new(Settings { file, changes: look.changes(), time: look.time, screenshot_dir, overlay: !no_overlay });
    Ok(run(look.size, viewer, "render FILE")?.finish()?)
}

pub(super) fn lab(arguments: arguments::Lab) -> Outcome {
    if arguments.list {
        return TOPICS
            .iter()
            .try_for_each(|topic| print(format!("{:<12}{}: {}", topic.name, topic.title, topic.methods.join(", "))));
    }
    let mut lab = Lab::new(".".into(), false);
    let step = arguments.step.or(arguments.output.as_ref().map(|_| u32::MAX));
    lab.turn_to(arguments.topic.as_deref(), arguments.method.as_deref(), step).map_err(Failure::Usage)?;
    match arguments.output {
        Some(output) => {
            picture::format(&output).map_err(Failure::Usage)?;
            Ok(lab.picture(arguments.size.unwrap_or(SIZE)).save(output)?)
        }
        None => Ok(run(arguments.size, lab, "lab TOPIC").map(drop)?),
    }
}
