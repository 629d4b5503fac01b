//! What the window asks to have drawn, and what it gets back.

use crate::frame::Frame;
use crate::render::{Quality, Renderer};
use crate::scene::Camera;
use crate::scene_file::Scene;
use std::sync::Arc;
use std::time::Duration;

/// All that decides what a picture shows.
#[derive(Clone)]
pub(super) struct Request {
    pub scene: Arc<Scene>,
    /// A second scene, to compare it with.
    pub other: Option<Arc<Scene>>,
    /// The camera that the user has moved, in place of the scene's own.
    pub pose: Option<Camera>,
    /// The moment of the animation, in seconds.
    pub time: f64,
    /// The width and the height, in pixels.
    pub size: [u32; 2],
}

impl Request {
    /// The camera to draw with, given a renderer of one of the request's scenes.
    pub fn camera<'a>(&'a self, renderer: &'a Renderer) -> &'a Camera {
        self.pose.as_ref().unwrap_or(&renderer.scene.camera)
    }
}

impl PartialEq for Request {
    /// A scene is never changed once it is shared, so scenes are compared by their addresses.
    fn eq(&self, that: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &that.scene)
            && self.other.as_ref().map(Arc::as_ptr) == that.other.as_ref().map(Arc::as_ptr)
            && self.pose == that.pose
            && self.time == that.time
            && self.size == that.size
    }
}

/// One pass at a request. A request is drawn several times, each more finely than the last.
pub(super) struct Picture {
    pub request: Request,
    /// The renderer that drew it, which can also tell what is at one of its pixels.
    pub renderer: Arc<Renderer>,
    /// The pixels, at the request's size. This is empty once they have been handed to the window.
    pub frame: Frame,
    /// The pixels of the scene that it is compared with.
    pub other: Option<Frame>,
    pub quality: Quality,
    /// How long the pass took.
    pub took: Duration,
    /// The triangles that were not culled early.
    pub triangles: u64,
}

impl Picture {
    /// The camera that took it.
    pub fn camera(&self) -> &Camera {
        self.request.camera(&self.renderer)
    }

    /// Whether nothing finer will follow.
    pub fn is_finished(&self) -> bool {
        self.quality == Quality::FULL
    }

    /// Whether it still has its pixels.
    pub fn has_frame(&self) -> bool {
        self.frame.width() > 0
    }
}
