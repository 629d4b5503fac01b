//! The canvas itself: the state that all drawing shares, and the plotting of one pixel or one span.

use super::paint::{Mode, Paint};
use crate::frame::Frame;
use crate::math::transform::window_to_viewport;
use glam::{DAffine2, DVec2, IVec2, dvec2, ivec2};
use std::ops::Range;

/// The coverage of a pixel that lies wholly inside a shape.
pub(super) const FULL_COVERAGE: f32 = 1.0;

/// A frame to draw on, and how to draw on it.
#[derive(Debug)]
pub struct Canvas<'a> {
    /// The picture that is drawn on.
    pub(super) frame: &'a mut Frame,
    /// Takes the coordinates that shapes are given in to pixels.
    pub(super) transform: DAffine2,
    /// Takes pixels back to the coordinates that shapes are given in.
    pub(super) inverse: DAffine2,
    /// Whether edges are anti-aliased.
    pub(super) smooth: bool,
    /// How a new colour joins the one that is there.
    mode: Mode,
    /// The columns that may be changed. They all lie within the frame.
    pub(super) clip_columns: Range<i32>,
    /// The rows that may be changed. They all lie within the frame.
    pub(super) clip_rows: Range<i32>,
}

impl<'a> Canvas<'a> {
    /// Makes a canvas with no transform and no smoothing, in [`Mode::Mix`].
    pub fn new(frame: &'a mut Frame) -> Self {
        Self {
            transform: DAffine2::IDENTITY,
            inverse: DAffine2::IDENTITY,
            smooth: false,
            mode: Mode::Mix,
            clip_columns: 0..frame.width() as i32,
            clip_rows: 0..frame.height() as i32,
            frame,
        }
    }

    /// Returns the transform from the coordinates that shapes are given in to pixels.
    pub fn transform(&self) -> DAffine2 {
        self.transform
    }

    /// Replaces the transform. Paints, text and the widths of strokes follow it; sprites do not.
    pub fn set_transform(&mut self, transform: DAffine2) {
        self.transform = transform;
        self.inverse = transform.inverse();
    }

    /// Maps a window, given by its lower left and upper right corners, onto the clip rectangle. Then y points up.
    pub fn set_window(&mut self, lower_left: DVec2, upper_right: DVec2) {
        // Rows are counted from the top, so the viewport's lower left corner has the greatest y.
        let [min, max] = self.clip_corners();
        let viewport = [dvec2(min.x, max.y), dvec2(max.x, min.y)];
        self.set_transform(window_to_viewport([lower_left, upper_right], viewport));
    }

    /// Confines drawing to a rectangle of pixels, given by its top left corner and its size.
    pub fn set_clip(&mut self, corner: IVec2, size: IVec2) {
        let width = self.frame.width() as i32;
        let height = self.frame.height() as i32;

        // A negative size counts as 0, and whatever lies outside the frame is cut off.
        let end = corner.saturating_add(size.max(IVec2::ZERO));
        self.clip_columns = corner.x.clamp(0, width)..end.x.clamp(0, width);
        self.clip_rows = corner.y.clamp(0, height)..end.y.clamp(0, height);
    }

    /// Sets whether to anti-alias: lines by Wu's algorithm, and areas by how much of each pixel they cover.
    pub fn set_smooth(&mut self, smooth: bool) {
        self.smooth = smooth;
    }

    /// Sets how a new colour joins the one that is there.
    pub fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
    }

    /// Paints the pixel that holds a point.
    pub fn point<'p>(&mut self, at: DVec2, paint: impl Into<Paint<'p>>) {
        if let Some(pixel) = self.pixel_at(at) {
            self.plot(pixel, &paint.into(), FULL_COVERAGE);
        }
    }

    /// Takes a point from the coordinates that shapes are given in to pixels.
    pub(super) fn to_pixels(&self, point: DVec2) -> DVec2 {
        self.transform.transform_point2(point)
    }

    /// Returns the length in pixels of one unit along x or along y, whichever is longer.
    pub(super) fn pixels_per_unit(&self) -> f64 {
        let axes = self.transform.matrix2;
        axes.x_axis.length().max(axes.y_axis.length())
    }

    /// Returns the least and the greatest corner of the clip rectangle.
    pub(super) fn clip_corners(&self) -> [DVec2; 2] {
        let min = ivec2(self.clip_columns.start, self.clip_rows.start);
        let max = ivec2(self.clip_columns.end, self.clip_rows.end);
        [min.as_dvec2(), max.as_dvec2()]
    }

    /// Returns whether a box, given in pixels, comes within one pixel of the clip rectangle.
    pub(super) fn is_in_sight(&self, box_min: DVec2, box_max: DVec2) -> bool {
        let [min, max] = self.clip_corners();
        box_min.cmplt(max + 1.0).all() && box_max.cmpgt(min - 1.0).all()
    }

    /// Returns whether a pixel is inside the clip rectangle.
    pub(super) fn contains(&self, pixel: IVec2) -> bool {
        self.clip_columns.contains(&pixel.x) && self.clip_rows.contains(&pixel.y)
    }

    /// Returns the pixel that holds a point, if it is inside the clip rectangle.
    pub(super) fn pixel_at(&self, point: DVec2) -> Option<IVec2> {
        let point = self.to_pixels(point);
        let pixel = point.floor().as_ivec2();

        // The cast turns a coordinate that is not a number into 0, which could pass for a real pixel.
        if point.is_finite() && self.contains(pixel) { Some(pixel) } else { None }
    }

    /// Paints one pixel, of which the shape covers the fraction `coverage`. All drawing ends here. A pixel outside the
    /// clip rectangle, or not covered at all, is left alone.
    #[inline]
    pub(super) fn plot(&mut self, pixel: IVec2, paint: &Paint, coverage: f32) {
        if self.contains(pixel) && coverage > 0.0 {
            let color = paint.color_at(pixel, &self.inverse);
            let stored = &mut self.frame.row_mut(pixel.y as u32)[pixel.x as usize];
            *stored = self.mode.merge_covered(color, *stored, coverage);
        }
    }

    /// Paints a run of whole pixels along a row.
    pub(super) fn plot_span(&mut self, row: i32, columns: Range<i32>, paint: &Paint) {
        for x in overlap(&columns, &self.clip_columns) {
            self.plot(ivec2(x, row), paint, FULL_COVERAGE);
        }
    }
}

/// Returns the numbers that are in both ranges.
#[inline]
pub(super) fn overlap(a: &Range<i32>, b: &Range<i32>) -> Range<i32> {
    a.start.max(b.start)..a.end.min(b.end)
}
