//! All that the viewer knows, and the picture that follows from it.

use super::interface::Interface;
use super::job::Job;
use super::opener::Opener;
use super::picture::{Picture, Request};
use super::render_thread::RenderThread;
use super::tools::Tools;
use super::workspace::Workspace;
use crate::error::Result;
use crate::lab::Lab;
use crate::scene_file::Change;
use crate::window::Window;
use std::path::PathBuf;
use std::time::Duration;

/// The time from one step of an animation to the next.
const ANIMATION_STEP: Duration = Duration::from_millis(16);

/// The id of the timer that steps the animation.
pub(super) const ANIMATION_TIMER: u32 = 0;
/// The id of the timer after which changed files are read again.
pub(super) const RELOAD_TIMER: u32 = 1;

/// What the command line says.
#[derive(Default)]
pub(crate) struct Settings {
    /// The file or the folder to open. With none, the first built-in scene is opened.
    pub file: Option<PathBuf>,
    /// More models, which make one assembly with it.
    pub companions: Vec<PathBuf>,
    /// The changes that are made to every file that is opened.
    pub changes: Vec<Change>,
    /// The moment at which an animation starts, paused. With none, it plays from its beginning.
    pub time: Option<f64>,
    pub screenshot_dir: PathBuf,
    /// Whether the overlay is visible at first.
    pub overlay: bool,
}

/// The screenshots that have been asked for.
#[derive(Default)]
pub(super) struct Screenshots {
    /// Those that are still being drawn. Each gives the path that it was saved at.
    pub jobs: Vec<Job<Result<PathBuf>>>,
    /// The number in the name of the last.
    pub last_number: u32,
}

/// Everything that the callbacks, the commands and the overlay work on.
#[derive(Default)]
pub(super) struct State {
    pub settings: Settings,
    /// The scene, with the edits and the camera that the user has given it.
    pub workspace: Workspace,
    /// The loading and watching of files.
    pub opener: Opener,
    /// What a click does, and what it has found.
    pub tools: Tools,
    /// The dialogs and the messages.
    pub interface: Interface,
    pub screenshots: Screenshots,
    /// The lab takes the viewer's place for as long as it is open.
    pub lab: Option<Lab>,

    /// This is started with the window.
    pub render_thread: Option<RenderThread>,
    /// The last picture that was asked for.
    pub request: Option<Request>,
    /// The last picture that came.
    pub picture: Option<Picture>,

    /// While the animation plays, the window's clock at its last step.
    pub playing: Option<Duration>,
    /// A timer cannot be taken back, so this keeps a second from being set while one is waiting.
    is_animation_timer_set: bool,
}

/// The size of a window, in pixels.
pub(super) fn size_of(window: &Window) -> [u32; 2] {
    [window.width(), window.height()]
}

/// The width of a window over its height.
pub(super) fn aspect_of(window: &Window) -> f64 {
    f64::from(window.width()) / f64::from(window.height())
}

impl State {
    pub fn new(settings: Settings) -> Self {
        let interface = Interface { is_visible: settings.overlay, ..Interface::default() };
        Self { settings, interface, ..Self::default() }
    }

    /// Asks for a new picture if what is wanted has changed. Every callback ends with this. It also keeps the
    /// animation's timer going. Before a file has opened, and while the lab has the window, no picture is wanted.
    pub fn update(&mut self, window: &mut Window) {
        if !self.workspace.is_open() || self.lab.is_some() {
            return;
        }
        let wanted = self.wanted_picture(window);
        if let Some(render_thread) = &self.render_thread
            && self.request.as_ref() != Some(&wanted)
        {
            render_thread.mailbox.post_request(wanted.clone());
            self.request = Some(wanted);
        }
        if self.playing.is_some() && !self.is_animation_timer_set {
            window.set_timer(ANIMATION_STEP, ANIMATION_TIMER);
            self.is_animation_timer_set = true;
        }
    }

    /// The request for what the window should show at this moment. The outside view, which looks at the camera from
    /// another place, is never compared with anything.
    fn wanted_picture(&mut self, window: &Window) -> Request {
        // What is shown is a scene and a *pose*, the camera that the user has moved in place of the scene's own. A
        // comparison adds a second scene, which is the first with some settings changed.
        let shown = self.workspace.shown();
        let other = match &mut self.tools.comparison {
            Some(comparison) if !self.workspace.is_outside() => comparison.right_of(&shown.scene),
            _ => None,
        };
        Request {
            scene: shown.scene.clone(),
            other,
            pose: shown.pose.clone(),
            time: self.workspace.time(),
            size: size_of(window),
        }
    }

    /// Whether the last picture is the one that is wanted, in full.
    pub fn is_finished(&self) -> bool {
        let is_wanted = |picture: &Picture| self.request.as_ref() == Some(&picture.request);
        self.picture.as_ref().is_some_and(|picture| picture.is_finished() && is_wanted(picture))
    }

    /// Answers the animation's timer. It goes by the clock, so that a slow frame skips ahead and slows no motion.
    pub fn step_animation(&mut self, clock: Duration) {
        self.is_animation_timer_set = false;
        if let Some(last_step) = self.playing {
            self.workspace.advance((clock - last_step).as_secs_f64());
            self.playing = Some(clock);
        }
    }
}
