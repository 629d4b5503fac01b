//! Several pictures in one frame: the four views, and comparisons.

use crate::canvas::{Canvas, Font};
use crate::error::Result;
use crate::frame::{Frame, Rgba};
use crate::scene::options::Layout;
use crate::scene::projection::{Projection, Side};
use crate::scene::{Camera, FlatScene, View};
use glam::dvec2;

/// The colour of the lines between pictures.
pub(crate) const RULE: Rgba = Rgba::hex(0x0c0d10);
/// The width of those lines, in pixels.
const GAP: u32 = 2;
/// A frame with a side of fewer pixels than this is not divided.
const SMALLEST_DIVIDED: u32 = 8;
/// A picture is this many times as tall as the letters of its caption.
const LETTERS_PER_HEIGHT: f64 = 28.0;
/// But their size is at least this many pixels, so that they can be read.
const SMALLEST_LETTERS: f64 = 13.0;
/// The opacity of the plate behind a caption, out of 255.
pub(super) const PLATE_ALPHA: u8 = 200;

/// A part of the frame, and its camera.
#[derive(Clone)]
pub(crate) struct Viewport {
    /// Its caption, where the frame has several.
    pub name: &'static str,
    /// Its top left pixel in the frame.
    pub corner: [u32; 2],
    /// Its width and its height, in pixels.
    pub size: [u32; 2],
    pub camera: Camera,
}

impl Viewport {
    /// The viewport that fills a frame of some size.
    pub fn whole(camera: Camera, size: [u32; 2]) -> Self {
        Self { name: "Camera", corner: [0; 2], size, camera }
    }

    /// Its width over its height.
    pub fn aspect(&self) -> f64 {
        f64::from(self.size[0]) / f64::from(self.size[1])
    }

    /// Its camera's matrices, for a picture of its shape. It fails if the camera is not a valid one.
    pub fn view(&self, scene: &FlatScene) -> Result<View> {
        self.camera.view(&scene.framing, self.aspect())
    }

    /// A pixel of the frame as one of this viewport, if it is inside.
    pub fn local(&self, pixel: [u32; 2]) -> Option<[u32; 2]> {
        let x = pixel[0].checked_sub(self.corner[0])?;
        let y = pixel[1].checked_sub(self.corner[1])?;
        if x < self.size[0] && y < self.size[1] { Some([x, y]) } else { None }
    }
}

/// The parts of a frame, of which the camera's own is the last.
///
/// Four views are laid out as in a technical drawing, in third-angle projection. The three parallel ones have one
/// scale, which follows the camera.
///
/// ```text
/// ┌───────┬────────┐
/// │ Top   │ Camera │
/// ├───────┼────────┤
/// │ Front │ Right  │
/// └───────┴────────┘
/// ```
pub(crate) fn viewports(scene: &FlatScene, camera: &Camera, size: [u32; 2]) -> Vec<Viewport> {
    if scene.options.layout == Layout::Single || size[0].min(size[1]) < SMALLEST_DIVIDED {
        return vec![Viewport::whole(camera.clone(), size)];
    }

    // The quarters are of one size, and lie in the frame's corners. A pixel that is left over widens the gap.
    let quarter = size.map(|side| (side - GAP) / 2);
    let right = size[0] - quarter[0];
    let lower = size[1] - quarter[1];
    let main = Viewport { corner: [right, 0], ..Viewport::whole(camera.clone(), quarter) };

    // The parallel views take the camera's target and its distance from that, and each looks from its own side. A
    // camera may leave its eye and target to be chosen from the scene's bounds, so it is settled first, which writes
    // them out.
    let Camera { eye, target, fov, height, .. } = camera.settled(&scene.framing, main.aspect());
    let parallel =
        Camera { projection: Projection::Orthographic, eye, target, up: scene.up, fov, height, ..Camera::default() };
    let from_side = |name: &'static str, side: Side, corner: [u32; 2]| Viewport {
        name,
        corner,
        size: quarter,
        camera: Camera { view: Some(side), ..parallel.clone() },
    };
    vec![
        from_side("Top", Side::Top, [0, 0]),
        from_side("Front", Side::Front, [0, lower]),
        from_side("Right", Side::Right, [right, lower]),
        main,
    ]
}

/// Writes a label on a dark plate at the bottom of a picture, starting at column `left`.
pub(crate) fn caption(frame: &mut Frame, text: &str, left: u32) {
    // All the measures are in proportion to the size of the letters, which follows the height of the picture.
    let height = f64::from(frame.height());
    let size = (height / LETTERS_PER_HEIGHT).max(SMALLEST_LETTERS).round();
    let padding = (0.45 * size).round();
    let baseline = (1.15 * size).round();

    // The plate is 1.6 letters tall, and stands 0.6 of a letter clear of the bottom and of `left`.
    let font = Font::default();
    let corner = dvec2(f64::from(left) + 0.6 * size, height - 2.2 * size).round();
    let plate = dvec2(font.width(text, size) + 2.0 * padding, 1.6 * size).round();

    let mut canvas = Canvas::new(frame);
    canvas.fill_rectangle(corner, corner + plate, RULE.with_alpha(PLATE_ALPHA));
    canvas.text(text, corner + dvec2(padding, baseline), &font, size, Rgba::WHITE);
}

/// Lays `other`, which has the frame's size, over it from column `left` on, behind a white divider.
pub(crate) fn divide(frame: &mut Frame, other: &Frame, left: u32) {
    debug_assert_eq!(frame.size(), other.size());
    // The divider straddles the seam, as far as the frame has room for it.
    let width = frame.width() as usize;
    let left = width.min(left as usize);
    let divider_start = left.saturating_sub(1);
    let divider_end = width.min(divider_start + GAP as usize);

    for y in 0..frame.height() {
        let row = frame.row_mut(y);
        row[left..].copy_from_slice(&other.row(y)[left..]);
        row[divider_start..divider_end].fill(Rgba::WHITE);
    }
}
