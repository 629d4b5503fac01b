//! Whole frames: each viewport in its turn, and then the halftone.
//!
//! A *viewport* is a part of the frame with a camera of its own. To *halftone* is to make do with few colours, by
//! mixing dots of them.

use super::backdrop::draw_backdrop;
use super::caps::add_caps;
use super::capture::capture_surroundings;
use super::footprint;
use super::layout::{self, Viewport};
use super::legend::draw_legends;
use super::occlusion::find_occlusion;
use super::pass::RenderPass;
use super::prepared::Prepared;
use super::quality::Quality;
use super::settings::{PassSettings, shows_false_color};
use super::sheets::separate_sheets;
use crate::color::Color;
use crate::color::halftone::Halftoner;
use crate::color::inks::Inks;
use crate::error::Result;
use crate::formats::picture;
use crate::frame::{Frame, Rgba};
use crate::progress::Progress;
use crate::reference;
use crate::scene::options::Engine;
use crate::scene::{Camera, FlatScene, Options};
use crate::scene_file::Scene;
use glam::Vec3;
use std::sync::Arc;

/// A scene at one moment, ready to be drawn from any camera.
pub(crate) struct Renderer {
    pub scene: Arc<FlatScene>,
    pub prepared: Prepared,
}

impl Renderer {
    /// Does all the work that needs no camera. It closes the solids that a section's plane cuts, and gives flat pieces
    /// of meshes instances of their own, so that those in one plane can be put in order. The rasterizer cannot follow a
    /// reflected ray, so for it the surroundings of mirrors are drawn into cube maps.
    pub fn new(mut scene: FlatScene) -> Self {
        add_caps(&mut scene);
        separate_sheets(&mut scene);
        let scene = Arc::new(scene);
        let mut prepared = Prepared::new(&scene);
        if scene.options.engine == Engine::Raster {
            capture_surroundings(&scene, &mut prepared);
        }
        Self { scene, prepared }
    }

    /// The renderer for a scene as it is after so many seconds. It fails if the scene is faulty, or if there is not the
    /// memory to draw it.
    pub fn of(scene: &Scene, time: f64) -> Result<Self> {
        let flat = scene.flatten_for_drawing(time)?;
        footprint::check(&flat).map_err(|error| error.in_file(scene.path()))?;
        Ok(Self::new(flat))
    }

    /// Fills a frame of any size, and advances `progress` by its pixels. Returns the number of triangles that were not
    /// culled early.
    pub fn draw(&self, camera: &Camera, frame: &mut Frame, quality: Quality, progress: &Progress) -> Result<u64> {
        picture::check_size(frame.size())?;
        let options = &self.scene.options;
        let viewports = layout::viewports(&self.scene, camera, frame.size());
        let pass = |viewport| self.pass(viewport, quality, progress);

        // One viewport is drawn straight into the frame. Several are drawn apart and pasted in, and the gaps between
        // them keep the colour that the frame is filled with.
        let mut triangles = 0;
        if let [whole] = &viewports[..] {
            triangles = pass(whole)?.draw(frame.pixels_mut(), progress)?;
        } else {
            frame.fill(if options.transparent { Rgba::TRANSPARENT } else { layout::RULE });
            for viewport in &viewports {
                let mut part = Frame::try_new(viewport.size)?;
                triangles += pass(viewport)?.draw(part.pixels_mut(), progress)?;
                let left = 0;
                layout::caption(&mut part, viewport.name, left);
                frame.paste(&part, viewport.corner[0], viewport.corner[1]);
            }
        }

        // A draft is enlarged afterwards, which would blur the letters.
        if options.legend && quality.coarseness == 1 && !shows_false_color(options) {
            draw_legends(frame, &self.scene.legends);
        }

        // If the options allow only a few colours, the inks, redraw the finished frame in those.
        if let Some(inks) = inks(options) {
            let width = frame.width() as usize;
            frame.halftone(Halftoner::new(inks, options.halftone, options.halftone_size as usize, width));
        }
        Ok(triangles)
    }

    /// The pass that draws a viewport. What that needs to know of the view as a whole is drawn here: its ambient
    /// occlusion, and what shows through its glass. It fails if the camera is not a valid one.
    pub fn pass(&self, viewport: &Viewport, quality: Quality, progress: &Progress) -> Result<RenderPass<'_>> {
        let Self { scene, prepared } = self;
        let settings = PassSettings::new(scene, viewport, quality)?;
        let occlusion = find_occlusion(scene, prepared, &settings, progress)?.map(Arc::new);
        let backdrop = draw_backdrop(scene, prepared, &settings, occlusion.clone(), progress)?.map(Arc::new);

        let mut pass = RenderPass::new(scene, prepared, settings);
        pass.lighting.occlusion = occlusion;
        pass.lighting.backdrop = backdrop;
        Ok(pass)
    }

    /// A warning of what the scene has and its engine leaves out, if there is anything.
    pub fn omissions(&self) -> Option<String> {
        reference::omissions(&self.scene)
    }

    /// A finished picture.
    pub fn picture(&self, camera: &Camera, size: [u32; 2], progress: &Progress) -> Result<Frame> {
        picture::check_size(size)?;
        let mut frame = Frame::try_new(size)?;
        self.draw(camera, &mut frame, Quality::FULL, progress)?;
        Ok(frame)
    }
}

/// The colours that the picture is cut down to, if it is.
fn inks(options: &Options) -> Option<Inks> {
    if !options.palette.is_empty() {
        let ink = |color: &Color| Vec3::from_array(color.bytes(options.gamma).map(f32::from)) / 255.0;
        Some(Inks::Palette(options.palette.iter().map(ink).collect()))
    } else if options.grey {
        // Unless fewer are asked for, there are all the greys of eight bits.
        Some(Inks::Greys(options.levels.unwrap_or(256)))
    } else {
        options.levels.map(Inks::Levels)
    }
}

impl Scene {
    /// Draws the scene as it is at the start of its animation.
    pub fn render(&self, width: u32, height: u32) -> Result<Frame> {
        self.render_at(0.0, width, height)
    }

    /// Draws the scene as it is after so many seconds.
    pub fn render_at(&self, seconds: f64, width: u32, height: u32) -> Result<Frame> {
        let renderer = Renderer::of(self, seconds)?;
        renderer.picture(&renderer.scene.camera, [width, height], &Progress::default())
    }
}
