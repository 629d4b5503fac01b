//! The scene as the user has it: with their edits, their camera and their moment of the animation.
//!
//! Looking around is not an edit. It gives the workspace a *pose*, a camera that is used in place of the scene's own.
//! The scene stays the very same, and so does all that the renderer has worked out from it.
//!
//! The *outside view* freezes the camera and looks at it from another place, to show its frustum and what is clipped. A
//! scene is *flattened* at one moment into a list of instances in world space, with no hierarchy or keyframes left.

use super::history::{Direction, Gesture, History, Version};
use super::navigate::Navigator;
use crate::error::Result;
use crate::inspect::outside;
use crate::scene::{Camera, Edit, FlatScene};
use crate::scene_file::Scene;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// The view of the scene's frozen camera from another.
struct Outside {
    /// How far the frustum has been turned into the canonical cube, from 0 to 1.
    morph: f64,
    /// The width of the frozen camera's picture over its height.
    aspect: f64,
    /// A scene that shows the frustum and the triangles in it, with the camera that looks at those.
    version: Version,
}

#[derive(Default)]
pub(super) struct Workspace {
    /// The scene that is being edited, with its pose.
    present: Version,
    history: History,
    /// The file that the scene was opened from, or last saved in.
    file: PathBuf,
    /// The moment of the animation, in seconds.
    time: f64,
    /// The outside view, while it is on.
    outside: Option<Outside>,
    /// The scene that is shown, flattened at `time`. It is made when it is first needed.
    flat: Option<Arc<FlatScene>>,
    /// The scene's camera as the file has it.
    home: Camera,
    /// This is false until the first file has opened.
    is_open: bool,
}

impl Workspace {
    /// A workspace for a scene that has just been opened, at `time` seconds and with no history.
    pub fn of(scene: Scene, time: f64, pose: Option<Camera>) -> Self {
        let home = scene.world.camera.clone();
        let file = scene.path().to_owned();
        Self { present: Version { scene: Arc::new(scene), pose }, file, time, home, is_open: true, ..Self::default() }
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// The file that the scene was opened from, or last saved in.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The scene that is being edited.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.present.scene
    }

    /// The scene's camera as the user has it, which is what an edit of the camera starts from.
    pub fn camera(&self) -> &Camera {
        self.present.pose.as_ref().unwrap_or(&self.present.scene.world.camera)
    }

    /// A copy of the scene whose own camera is where the user has it.
    pub fn posed_scene(&self) -> Result<Scene> {
        let mut scene = Scene::clone(self.scene());
        scene.apply(Edit::Camera(Box::new(self.camera().clone())))?;
        Ok(scene)
    }

    /// What the window shows, which in the outside view is not the scene that is being edited.
    pub fn shown(&self) -> &Version {
        self.outside.as_ref().map_or(&self.present, |outside| &outside.version)
    }

    fn shown_mut(&mut self) -> &mut Version {
        self.outside.as_mut().map_or(&mut self.present, |outside| &mut outside.version)
    }

    /// The scene that is shown, flattened. There is none if it cannot be drawn at this moment.
    pub fn shown_flat(&mut self) -> Option<Arc<FlatScene>> {
        if self.flat.is_none() {
            self.flat = FlatScene::for_drawing(&self.shown().scene.world, self.time).ok().map(Arc::new);
        }
        self.flat.clone()
    }

    /// The camera through which the shown scene is seen: the pose, or else its own. There is none if it has no pose and
    /// cannot be drawn.
    pub fn shown_camera(&mut self) -> Option<Camera> {
        if let Some(pose) = &self.shown().pose {
            return Some(pose.clone());
        }
        Some(self.shown_flat()?.camera.clone())
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn set_time(&mut self, time: f64) {
        self.time = time;
        self.flat = None;
    }

    /// Moves the animation on. At its end it starts again. A scene with no animation stays at 0.
    pub fn advance(&mut self, seconds: f64) {
        let duration = self.scene().duration();
        self.set_time(if duration > 0.0 { (self.time + seconds).rem_euclid(duration) } else { 0.0 });
    }

    /// Moves the camera that is shown. A move that would leave it seeing nothing is not made.
    pub fn navigate(&mut self, window_size: [u32; 2], steer: impl FnOnce(&mut Navigator)) {
        let Some(flat) = self.shown_flat() else { return };
        let Some(camera) = self.shown_camera() else { return };
        let mut navigator = Navigator::new(&flat, &camera, window_size);
        steer(&mut navigator);

        // The pose is tried on a square picture, whose aspect is 1. `view` works out its matrices, and fails if the
        // pose gives no view, as when its eye is its target.
        let pose = navigator.finish();
        if pose.view(&flat.framing, 1.0).is_ok_and(|view| view.clip_from_world().is_finite()) {
            self.shown_mut().pose = Some(pose);
        }
    }

    /// Edits the scene. `clock` is the window's. An edit that fails, or that cannot be drawn, changes nothing.
    pub fn edit(&mut self, edit: Edit, gesture: Gesture, clock: Duration) -> Result<()> {
        // An edit of the camera starts from the pose, and takes its place.
        let pose = if matches!(edit, Edit::Camera(_)) { None } else { self.present.pose.clone() };

        // The render thread and the history hold on to the present scene, so the edit is made to a copy.
        let mut scene = Scene::clone(self.scene());
        let duration_before = scene.duration();
        scene.apply(edit)?;
        let flat = scene.flatten_for_drawing(self.time)?;

        // Only now that it has worked does the copy become the present version.
        let before = std::mem::replace(&mut self.present, Version { scene: Arc::new(scene), pose });
        self.history.record(before, gesture, clock);
        self.flat = Some(Arc::new(flat));

        // If the animation has become shorter than the present time, as with another clip, it starts again.
        let duration = self.scene().duration();
        if duration < duration_before && self.time > duration {
            self.set_time(0.0);
        }
        self.refresh_outside()
    }

    /// Goes back to the camera that the scene was opened with. That drops the pose, and is an edit only if the camera
    /// itself has been edited. In the outside view, only the camera that looks on goes back.
    pub fn go_home(&mut self, clock: Duration) -> Result<()> {
        self.shown_mut().pose = None;
        if self.outside.is_some() || self.scene().world.camera == self.home {
            return Ok(());
        }
        self.edit(Edit::Camera(Box::new(self.home.clone())), Gesture::Choice, clock)
    }

    pub fn can_step(&self, direction: Direction) -> bool {
        self.history.can_step(direction)
    }

    /// Undoes or redoes an edit. The camera stays where it is, unless it was the camera that was edited. With no step
    /// to take, nothing happens.
    pub fn step(&mut self, direction: Direction) -> Result<()> {
        let Some(mut version) = self.history.step(&self.present, direction) else {
            return Ok(());
        };
        if version.scene.world.camera == self.scene().world.camera {
            version.pose = self.present.pose.clone();
        }
        self.present = version;
        self.flat = None;
        self.refresh_outside()
    }

    /// Saves the scene with the camera where the user has it, which becomes the scene's own. Nothing is read, and the
    /// edits that came before can still be undone.
    pub fn save(&mut self, file: &Path) -> Result<()> {
        let saved = self.posed_scene()?.saved_as(file)?;
        let old_camera = &self.present.scene.world.camera;
        let new_camera = &saved.world.camera;

        // Every version becomes an edit of the new file: it keeps its own contents, but its unsaved changes are counted
        // from what was saved. Those that shared the old camera share the new one, so that stepping to them does not
        // move the view.
        for version in self.history.versions_mut() {
            let mut scene = version.scene.as_edit_of(&saved, file);
            if scene.world.camera == *old_camera {
                scene.apply(Edit::Camera(Box::new(new_camera.clone())))?;
                version.pose = None;
            }
            version.scene = Arc::new(scene);
        }

        // The saved scene is the present one. Its own camera is where the user had it, so it needs no pose.
        self.home = new_camera.clone();
        self.file = file.to_owned();
        self.present = Version { scene: Arc::new(saved), pose: None };
        self.flat = None;
        Ok(())
    }

    /// Takes the scene as it has been read again from its files. The time is kept, and so is the user's camera, except
    /// in what the file has changed about it. The history is dropped.
    pub fn replace(&mut self, scene: Scene) -> Result<()> {
        if scene.camera_in_file() != self.scene().camera_in_file() {
            self.home = scene.camera_in_file();
        }
        let pose = self.reloaded_pose(&scene);
        self.present = Version { scene: Arc::new(scene), pose };
        self.history = History::default();
        self.flat = None;
        self.refresh_outside()
    }

    /// The pose to go on with in a scene that has been reloaded. There is none if the scene's own camera is the same,
    /// or if the file's changes leave the pose unable to take a picture.
    fn reloaded_pose(&self, reloaded: &Scene) -> Option<Camera> {
        // Carry the file's changes to the camera over to the pose. If that leaves it as it was, it is known to work.
        let old_pose = self.present.pose.as_ref()?;
        let pose = self.scene().reloaded_pose(old_pose, reloaded)?;
        if pose == *old_pose {
            return Some(pose);
        }

        // Try the changed pose on a square picture, whose aspect is 1.
        let flat = reloaded.flatten(self.time).ok()?;
        let is_usable = pose.view(&flat.framing, 1.0).is_ok();
        if is_usable && pose != reloaded.world.camera { Some(pose) } else { None }
    }

    /// In the outside view, how far the frustum has been turned into the canonical cube. Otherwise there is none.
    pub fn morph(&self) -> Option<f64> {
        self.outside.as_ref().map(|outside| outside.morph)
    }

    pub fn is_outside(&self) -> bool {
        self.outside.is_some()
    }

    /// Freezes the camera and looks at it from outside, or changes the morph if that is already so. `morph` is as
    /// [`Self::morph`] gives it, and `aspect` is the width of the camera's picture over its height.
    pub fn look_from_outside(&mut self, morph: f64, aspect: f64) -> Result<()> {
        match &mut self.outside {
            Some(outside) => outside.morph = morph,
            None => self.outside = Some(Outside { morph, aspect, version: Version::default() }),
        }
        self.refresh_outside()
    }

    pub fn look_from_inside(&mut self) {
        self.outside = None;
        self.flat = None;
    }

    /// Makes the outside view's scene again, if there is one. If that fails, the view goes back inside.
    fn refresh_outside(&mut self) -> Result<()> {
        // It is taken out, and put back only at the end, so that any error leaves none.
        let Some(mut outside) = self.outside.take() else {
            return Ok(());
        };
        self.flat = None;

        // Make a new world that holds the frozen camera's frustum, and the scene's triangles coloured by what becomes
        // of them. It comes with a camera of its own, which looks on.
        let flat = self.scene().flatten(self.time)?;
        let frozen_camera = self.present.pose.as_ref().unwrap_or(&flat.camera);
        let world = outside::world(&flat, frozen_camera, outside.aspect, outside.morph)?;

        // The camera that looks on stays where it first stood, however the frustum changes.
        outside.version.pose.get_or_insert_with(|| world.camera.clone());
        outside.version.scene = Arc::new(Scene::of_world(world));
        self.outside = Some(outside);
        Ok(())
    }
}
