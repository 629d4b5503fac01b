//! Drawing in the background: at once as finely as time allows, and then finer while nothing changes.
//!
//! A *request* is a view that the window wants, and a *pass* is one drawing of it. The qualities form a ladder of
//! [`Rung`]s, and the [`Pace`] learns on which of them a first pass is quick enough. Requests and pictures go through
//! the [`Mailbox`].

use super::job;
use super::mailbox::Mailbox;
use super::pacing::{Pace, Rung, Workload};
use super::picture::{Picture, Request};
use crate::error::Result;
use crate::frame::Frame;
use crate::progress::Progress;
use crate::render::{Quality, Renderer};
use crate::scene_file::Scene;
use crate::window::Waker;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// After this long with no request, the view is taken to be at rest.
const REST: Duration = Duration::from_millis(90);
/// No screen shows frames closer together than this, so none are drawn.
const REFRESH: Duration = Duration::from_millis(7);

/// The window's hold on the thread that draws. Dropping it ends the thread.
pub(super) struct RenderThread {
    pub mailbox: Arc<Mailbox>,
}

impl RenderThread {
    /// Starts the thread. It wakes the window whenever it has posted a picture.
    pub fn start(waker: Waker) -> Self {
        let mailbox = Arc::new(Mailbox::default());
        let worker = Worker { mailbox: mailbox.clone(), waker, prepared: None, prepared_other: None, pace: None };
        job::spawn(move || worker.run());
        Self { mailbox }
    }
}

impl Drop for RenderThread {
    fn drop(&mut self) {
        self.mailbox.close();
    }
}

/// A renderer, with the scene and the moment that it stands for. It serves for as long as only the camera moves.
struct Prepared {
    scene: Arc<Scene>,
    time: f64,
    renderer: Arc<Renderer>,
}

/// A renderer for a scene at some moment. `slot` keeps it from one request to the next.
fn prepare(slot: &mut Option<Prepared>, scene: &Arc<Scene>, time: f64) -> Result<Arc<Renderer>> {
    // In a scene that does not move, every moment is the same, and one renderer serves for all.
    let time = if scene.world.moves() { time } else { 0.0 };
    if let Some(prepared) = slot
        && Arc::ptr_eq(&prepared.scene, scene)
        && prepared.time == time
    {
        return Ok(prepared.renderer.clone());
    }

    // Free the old one before making the new, since each may be large.
    *slot = None;
    let renderer = Arc::new(Renderer::of(scene, time)?);
    *slot = Some(Prepared { scene: scene.clone(), time, renderer: renderer.clone() });
    Ok(renderer)
}

/// A request, with the renderers of its scenes.
struct Task {
    request: Request,
    renderer: Arc<Renderer>,
    /// The renderer of the scene that it is compared with, if there is one.
    other: Option<Arc<Renderer>>,
}

impl Task {
    /// What this task's time mostly depends on: its engines and its number of triangles.
    fn workload(&self) -> Workload {
        let other = self.other.as_ref().unwrap_or(&self.renderer);
        Workload {
            engine: self.renderer.scene.options.engine,
            other_engine: other.scene.options.engine,
            triangles: self.renderer.scene.triangles(),
        }
    }

    /// The size at which a pass is drawn, before it is enlarged.
    fn drawn_size(&self, quality: Quality) -> [u32; 2] {
        self.request.size.map(|side| side.div_ceil(quality.coarseness))
    }

    /// The pixels that a pass draws, for both scenes.
    fn pixels(&self, quality: Quality) -> usize {
        let [width, height] = self.drawn_size(quality);
        let scenes = if self.other.is_some() { 2 } else { 1 };
        width as usize * height as usize * scenes
    }
}

/// The pixels of one scene, and the triangles that were not culled early in drawing them.
struct Drawn {
    frame: Frame,
    triangles: u64,
}

/// The render thread itself, with what it keeps from one request to the next.
struct Worker {
    mailbox: Arc<Mailbox>,
    waker: Waker,
    /// The renderer of the last request's scene.
    prepared: Option<Prepared>,
    /// The same for the scene that it is compared with.
    prepared_other: Option<Prepared>,
    /// What has been learnt of how long passes take. There is none before the first.
    pace: Option<Pace>,
}

impl Worker {
    /// Serves one request after another, and no faster than a screen could show them, until the mailbox is closed.
    fn run(mut self) {
        while let Some(request) = self.mailbox.next_request() {
            let start = Instant::now();
            if let Err(error) = self.serve(request) {
                self.deliver(Err(error));
            }
            std::thread::sleep(REFRESH.saturating_sub(start.elapsed()));
        }
    }

    /// Posts a picture or an error, and wakes the window to collect it.
    fn deliver(&self, picture: Result<Picture>) {
        self.mailbox.post_picture(picture);
        self.waker.wake();
    }

    /// Draws a request pass by pass, until it is finished or another comes.
    fn serve(&mut self, request: Request) -> Result<()> {
        let task = self.task_for(request)?;
        let mut pace = Pace::for_workload(task.workload(), self.pace);

        // The first pass is never interrupted, or a view that keeps moving would never be shown.
        let mut rung = pace.first_rung;
        let picture = self.pass(&task, rung.quality(), &Progress::default())?;
        pace.learn_from_first_pass(picture.took);
        self.pace = Some(pace);
        self.deliver(Ok(picture));

        // Refining starts once the view is at rest, and gives way to any new request. `start_refining_after` waits for
        // `delay`, and returns false if a request comes meanwhile. One that comes later cancels `progress`.
        let mut delay = REST;
        while rung != Rung::TOP {
            rung = rung.refined();
            let progress = Arc::new(Progress::default());
            progress.add_work(task.pixels(rung.quality()));
            if !self.mailbox.start_refining_after(delay, progress.clone()) {
                break;
            }
            let picture = self.pass(&task, rung.quality(), &progress)?;
            // A pass that was interrupted is incomplete, and is thrown away.
            if progress.is_cancelled() {
                break;
            }
            pace.learn_from_later_pass(rung, picture.took);
            self.pace = Some(pace);
            self.deliver(Ok(picture));
            // The view is known to be at rest, so the next pass need not wait.
            delay = Duration::ZERO;
        }
        Ok(())
    }

    /// Finds the renderers for a request. Those of the last request serve again if only the camera or the size differs.
    fn task_for(&mut self, request: Request) -> Result<Task> {
        let renderer = prepare(&mut self.prepared, &request.scene, request.time)?;
        let other = match &request.other {
            Some(scene) => Some(prepare(&mut self.prepared_other, scene, request.time)?),
            None => {
                self.prepared_other = None;
                None
            }
        };
        Ok(Task { request, renderer, other })
    }

    /// Draws a task once at some quality, with both scenes if there is a comparison, and times that for the pacing.
    fn pass(&self, task: &Task, quality: Quality, progress: &Progress) -> Result<Picture> {
        let start = Instant::now();
        let Drawn { frame, triangles } = self.draw(task, &task.renderer, quality, progress)?;
        let other = match &task.other {
            Some(renderer) => Some(self.draw(task, renderer, quality, progress)?.frame),
            None => None,
        };
        Ok(Picture {
            request: task.request.clone(),
            renderer: task.renderer.clone(),
            frame,
            other,
            quality,
            took: start.elapsed(),
            triangles,
        })
    }

    /// Draws one of a task's scenes, into a frame that the window has finished with if there is one. A coarse pass is
    /// drawn small and then enlarged, so the result always has the request's size.
    fn draw(&self, task: &Task, renderer: &Renderer, quality: Quality, progress: &Progress) -> Result<Drawn> {
        let mut frame = self.mailbox.take_spare_frame().unwrap_or_default();
        frame.resize(task.drawn_size(quality));
        let triangles = renderer.draw(task.request.camera(renderer), &mut frame, quality, progress)?;
        if quality.coarseness > 1 {
            frame = enlarged(&frame, task.request.size);
        }
        Ok(Drawn { frame, triangles })
    }
}

/// A picture at a larger size, in which each pixel is a copy of the nearest.
fn enlarged(small: &Frame, size: [u32; 2]) -> Frame {
    let [width, height] = size;
    let source_columns: Vec<usize> = (0..width).map(|x| (x * small.width() / width) as usize).collect();
    let mut frame = Frame::new(width, height);
    for y in 0..height {
        let source_row = small.row(y * small.height() / height);
        for (pixel, &column) in frame.row_mut(y).iter_mut().zip(&source_columns) {
            *pixel = source_row[column];
        }
    }
    frame
}
