//! One picture of `rasterlab render`. It is a single view of a scene, or the parts of a comparison put together.
//!
//! The whole picture is the *sheet*, and each part is a *pane*. A pane is a vertical strip cut from a picture of the
//! full size, or with `--side-by-side` a whole picture that is only as wide as that strip.

use super::arguments::Render;
use super::terminal;
use crate::error::Result;
use crate::frame::Frame;
use crate::progress::Progress;
use crate::render::{Renderer, layout};
use crate::scene_file::Scene;
use std::ops::Range;
use std::path::PathBuf;

/// One part of a comparison, or the whole of an ordinary picture.
struct Pane {
    /// The caption, which only the parts of a comparison have.
    label: Option<String>,
    scene: Scene,
    /// The renderer of the last frame, which serves for the next if nothing in the scene moves.
    renderer: Option<Renderer>,
}

impl Pane {
    fn new(label: Option<String>, scene: Scene) -> Self {
        Self { label, scene, renderer: None }
    }

    /// The renderer of this pane's scene at `time`, in seconds. If nothing in the scene moves, the renderer of the
    /// first frame serves for all the others, with all that it has prepared.
    fn renderer_at(&mut self, time: f64) -> Result<&Renderer> {
        let is_first_frame = self.renderer.is_none();
        if self.scene.world.moves() {
            self.renderer = None;
        }
        let renderer = match self.renderer.take() {
            Some(renderer) => renderer,
            None => Renderer::of(&self.scene, time)?,
        };

        // A reference engine leaves some things out of a scene. That is said once.
        if is_first_frame && let Some(omissions) = renderer.omissions() {
            terminal::warning(omissions);
        }
        Ok(self.renderer.insert(renderer))
    }

    /// Draws the pane's scene at `time`, in seconds. With a `turntable`, the camera goes once round the scene in that
    /// many seconds.
    fn draw(&mut self, time: f64, turntable: Option<f64>, size: [u32; 2], progress: &Progress) -> Result<Frame> {
        let renderer = self.renderer_at(time)?;
        let flat = &renderer.scene;
        let [width, height] = size;
        let aspect = f64::from(width) / f64::from(height);
        // An orbit turns the camera by so many degrees about the vertical through its target. The framing, which is
        // the room that the scene takes up, places a camera whose eye or target is left unsaid.
        let camera = match turntable {
            Some(period) => flat.camera.orbited(&flat.framing, aspect, 360.0 * time / period),
            None => flat.camera.clone(),
        };
        renderer.picture(&camera, size, progress)
    }

    /// Writes the pane's label, if it has one, on a picture, from the column `left` on.
    fn caption(&self, picture: &mut Frame, left: u32) {
        if let Some(label) = &self.label {
            layout::caption(picture, label, left);
        }
    }
}

/// Draws the frames of one scene.
pub(super) struct Sheet<'a> {
    arguments: &'a Render,
    /// The panes, from left to right. There is at least one.
    panes: Vec<Pane>,
}

impl<'a> Sheet<'a> {
    /// Makes a pane for each variant that `--compare` gives, by applying its changes to a copy of the scene. With no
    /// variants, the scene itself is the only pane.
    pub fn new(arguments: &'a Render, scene: Scene) -> Result<Self> {
        let mut panes = Vec::new();
        for variant in &arguments.compare {
            let changed = scene.changed(&variant.changes)?;
            // The scene's own warnings have been printed already.
            for warning in changed.warnings() {
                if !scene.warnings().contains(warning) {
                    terminal::warning(warning);
                }
            }
            panes.push(Pane::new(Some(variant.label.clone()), changed));
        }
        // A single variant is compared with the scene itself.
        match panes.len() {
            0 => panes.push(Pane::new(None, scene)),
            1 => panes.insert(0, Pane::new(Some("as it is".into()), scene)),
            _ => {}
        }
        Ok(Self { arguments, panes })
    }

    /// The scene of the first pane, which speaks for them all.
    pub fn scene(&self) -> &Scene {
        &self.panes[0].scene
    }

    /// The files that the panes' scenes were read from.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.panes.iter().flat_map(|pane| pane.scene.files())
    }

    /// The pixels that are drawn for each frame. A pane that is a strip is drawn at the full size, and then cut.
    pub fn pixels_per_frame(&self) -> usize {
        let [width, height] = self.arguments.look.pixels();
        let full_pictures = if self.arguments.side_by_side { 1 } else { self.panes.len() };
        width as usize * height as usize * full_pictures
    }

    /// Draws a frame. The picture depends on the frame's number alone, so a movie can be drawn in any pieces.
    pub fn draw(&mut self, number: u32, progress: &Progress) -> Result<Frame> {
        let time = self.arguments.look.seconds() + f64::from(number) / self.arguments.fps;

        // Each pane covers those before it from its first column on, behind a dividing line.
        let mut sheet = self.draw_pane(0, time, progress)?;
        for index in 1..self.panes.len() {
            let picture = self.draw_pane(index, time, progress)?;
            layout::divide(&mut sheet, &picture, self.columns_of(index).start);
        }
        Ok(sheet)
    }

    /// The columns of the sheet that the pane with this index takes up. The panes share the width equally, to within a
    /// pixel.
    fn columns_of(&self, pane: usize) -> Range<u32> {
        let [width, _] = self.arguments.look.pixels();
        let edge = |pane: usize| width * pane as u32 / self.panes.len() as u32;
        edge(pane)..edge(pane + 1)
    }

    /// Draws one pane at `time`, in seconds. Returns a picture of the whole sheet's size, of which only that pane's
    /// columns are to be used.
    fn draw_pane(&mut self, index: usize, time: f64, progress: &Progress) -> Result<Frame> {
        let [width, height] = self.arguments.look.pixels();
        let turntable = self.arguments.turntable;
        let columns = self.columns_of(index);
        let pane = &mut self.panes[index];

        // For a strip, draw the whole view.
        if !self.arguments.side_by_side {
            let mut picture = pane.draw(time, turntable, [width, height], progress)?;
            pane.caption(&mut picture, columns.start);
            return Ok(picture);
        }

        // Side by side, fit the whole view into the pane's width, and put it in its place.
        let mut narrow = pane.draw(time, turntable, [columns.end - columns.start, height], progress)?;
        pane.caption(&mut narrow, 0);
        let mut picture = Frame::try_new([width, height])?;
        picture.paste(&narrow, columns.start, 0);
        Ok(picture)
    }
}
