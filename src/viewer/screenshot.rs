//! Screenshots. The view is drawn again just as `render` would draw it, so it is in full even while the window is
//! still refining.

use super::comparison::Divider;
use super::folders::stem;
use super::job::Job;
use super::picture::Request;
use super::state::State;
use crate::error::{Error, Result, ensure};
use crate::formats::files::{NumberedPath, unused_name};
use crate::frame::Frame;
use crate::progress::Progress;
use crate::render::Renderer;
use crate::scene_file::Scene;
use crate::window::Window;

/// Starts to draw and save the picture that was last asked for. If none has been yet, it does nothing.
pub(super) fn start(state: &mut State, window: &Window) -> Result<()> {
    let Some(request) = state.request.clone() else {
        return Ok(());
    };
    let divider = state.tools.comparison.as_ref().map(|comparison| comparison.divider);

    // The number always goes up, since a screenshot that is under way has no file yet.
    let folder = &state.settings.screenshot_dir;
    std::fs::create_dir_all(folder).map_err(|error| Error::new(error).in_file(folder))?;
    let stem = stem(state.workspace.file());
    let NumberedPath { number, path } = unused_name(folder, &stem, state.screenshots.last_number);
    state.screenshots.last_number = number;

    let job = Job::start(window.waker(), move |progress| {
        draw(&request, divider, &progress)?.save(&path)?;
        Ok(path)
    });
    state.screenshots.jobs.push(job);
    Ok(())
}

/// Tells the user of each screenshot that has just been saved, or has failed.
pub(super) fn receive(state: &mut State, window: &Window) {
    for job in state.screenshots.jobs.extract_if(.., Job::is_done) {
        if let Some(saved) = job.wait() {
            state.interface.tell(saved.map(|path| format!("Saved {}", path.display())), window.elapsed());
        }
    }
}

/// Draws a request at full quality, with the scene that it is compared with at the right of the divider.
fn draw(request: &Request, divider: Option<Divider>, progress: &Progress) -> Result<Frame> {
    let draw_scene = |scene: &Scene| {
        let renderer = Renderer::of(scene, request.time)?;
        renderer.picture(request.camera(&renderer), request.size, progress)
    };
    let mut frame = draw_scene(&request.scene)?;
    if let (Some(other), Some(divider)) = (&request.other, divider) {
        divider.compose(&mut frame, &draw_scene(other)?);
    }
    // Drawing that is cancelled returns what it has so far, which must not be saved.
    ensure!(!progress.is_cancelled(), "the screenshot was interrupted");
    Ok(frame)
}
