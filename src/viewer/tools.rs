//! What a click on the picture does: it selects an object, inspects a pixel, or marks a point to measure from.
//!
//! A point of the window is in pixels from its top left corner. A picture is *finished* once it has been drawn at full
//! quality.

use super::comparison::Comparison;
use super::picture::Picture;
use crate::error::Result;
use crate::frame::{Frame, Rgba};
use crate::inspect::{PixelHistory, Place};
use glam::{DVec2, DVec3, IVec2};

/// The magnifier shows this many pixels on each side of the one that is inspected.
pub(super) const MAGNIFIER_REACH: i32 = 7;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Tool {
    /// No tool is in use, and a click selects an object.
    #[default]
    Select,
    /// A click tells how a pixel got its colour.
    Inspect,
    /// Two clicks give the distance between two points of the scene.
    Measure,
}

/// One pixel, as it was when it was clicked. It stays so, which lets the camera move and look at its rays.
pub(super) struct Inspection {
    pub history: PixelHistory,
    /// The pixels that the magnifier shows, with the inspected one in the middle.
    pub neighborhood: Frame,
}

#[derive(Default)]
pub(super) struct Tools {
    pub tool: Tool,
    /// The point of the window to inspect, once the picture is finished.
    awaited: Option<DVec2>,
    pub inspection: Option<Inspection>,
    /// The ends of the measurement, in world space. There are up to two.
    pub measured: Vec<DVec3>,
    /// The path of the object that is selected: the labels that lead down the hierarchy to it, with slashes between
    /// them.
    pub selection: Option<String>,
    /// The settings that the scene is being compared with, if any.
    pub comparison: Option<Comparison>,
}

/// How the pixel at a point of the window got its colour, which in the end was `color`.
fn history_at(picture: &Picture, point: DVec2, color: Rgba) -> Result<PixelHistory> {
    let request = &picture.request;
    let pixel = point.as_uvec2().to_array();
    picture.renderer.explain(&request.scene.world.root, picture.camera(), request.size, pixel, color)
}

/// The point of an object that is seen at a point of the window, if any is.
pub(super) fn pick(picture: &Picture, point: DVec2) -> Result<Option<Place>> {
    // The pixel's colour makes no difference to what is there.
    Ok(history_at(picture, point, Rgba::BLACK)?.place().cloned())
}

impl Tools {
    /// Whether a click does something other than to select.
    pub fn is_active(&self) -> bool {
        self.tool != Tool::Select
    }

    /// Takes up a tool. Choosing the one that is in use puts it down.
    pub fn toggle(&mut self, tool: Tool) {
        self.tool = if tool == self.tool { Tool::Select } else { tool };
        self.clear_results();
    }

    /// Drops what belonged to the last scene.
    pub fn forget_scene(&mut self) {
        self.selection = None;
        self.clear_results();
    }

    fn clear_results(&mut self) {
        self.awaited = None;
        self.inspection = None;
        self.measured.clear();
    }

    /// Uses the tool at a point of the window. The inspector only notes the point, since it must wait for a finished
    /// picture.
    pub fn click(&mut self, picture: &Picture, point: DVec2) -> Result<()> {
        match self.tool {
            Tool::Select => self.selection = pick(picture, point)?.map(|place| place.object),
            Tool::Inspect => self.awaited = Some(point),
            Tool::Measure => {
                // A third click starts a new measurement.
                if self.measured.len() == 2 {
                    self.measured.clear();
                }
                // A click on the background marks nothing.
                if let Some(place) = pick(picture, point)? {
                    self.measured.push(place.position);
                }
            }
        }
        Ok(())
    }

    /// Whether a pixel has been clicked, and cannot be inspected until the picture is finished.
    pub fn is_waiting(&self) -> bool {
        self.awaited.is_some()
    }

    /// Inspects the pixel that is waiting for a finished picture, if one is. If the picture has handed its pixels to
    /// the window, they are in `on_screen`.
    pub fn inspect(&mut self, picture: &Picture, on_screen: &Frame) -> Result<()> {
        let Some(point) = self.awaited.take() else { return Ok(()) };
        let frame = if picture.has_frame() { &picture.frame } else { on_screen };
        let pixel = point.as_ivec2();
        let color = frame.get(pixel.x, pixel.y).unwrap_or_default();
        let history = history_at(picture, point, color)?;
        self.inspection = Some(Inspection { history, neighborhood: neighborhood(frame, pixel) });
        Ok(())
    }
}

/// The square of pixels round one. What is outside the frame is transparent.
fn neighborhood(frame: &Frame, center: IVec2) -> Frame {
    let side = 2 * MAGNIFIER_REACH as u32 + 1;
    let corner = center - MAGNIFIER_REACH;
    let mut square = Frame::new(side, side);
    for y in 0..side {
        for (x, pixel) in square.row_mut(y).iter_mut().enumerate() {
            *pixel = frame.get(corner.x + x as i32, corner.y + y as i32).unwrap_or_default();
        }
    }
    square
}
