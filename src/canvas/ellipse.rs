//! Drawing and filling circles, ellipses and their arcs.
//!
//! The midpoint algorithms draw them where they can. They know nothing of smoothing or of turned axes, so otherwise
//! the curve is flattened, and stroked or filled as a polygon.

use super::conic::outline_pixels;
use super::flatten::{Ellipse, FULL_TURN, WHOLE_ELLIPSE};
use super::paint::Paint;
use super::state::{Canvas, FULL_COVERAGE, overlap};
use super::stroke::Stroke;
use glam::{DMat2, DVec2, IVec2, ivec2};
use std::collections::BTreeMap;

/// The midpoint algorithms walk the whole curve, in sight or not. So an ellipse whose radius is more than this many
/// times the size of the canvas is flattened instead, which skips what is out of sight.
const MAX_RADIUS_IN_CANVASES: f64 = 4.0;

/// The pixels that the midpoint algorithms give for an ellipse.
struct PixelOutline {
    /// The pixel that holds the ellipse's centre.
    center: IVec2,
    /// Each pixel of the outline, as an offset from the centre.
    offsets: Vec<IVec2>,
}

impl PixelOutline {
    /// Returns how far the outline reaches to each side in each row, by the row's offset from the centre.
    fn half_widths(&self) -> BTreeMap<i32, i32> {
        let mut half_widths = BTreeMap::new();
        for offset in &self.offsets {
            let half_width = half_widths.entry(offset.y).or_insert(0);
            *half_width = offset.x.max(*half_width);
        }
        half_widths
    }
}

/// The wedge between two angles at an ellipse's centre. An arc is the part of the outline that lies in it.
struct Sector {
    /// Takes an offset in pixels to the coordinates that shapes are given in.
    from_pixels: DMat2,
    /// The ellipse's half axes, in the coordinates that shapes are given in.
    radii: DVec2,
    /// The lesser of the two angles, in degrees.
    start: f64,
    /// The difference between the two angles, in degrees.
    sweep: f64,
}

impl Sector {
    /// Makes the sector between two angles in degrees, which may come in either order.
    fn new(from_pixels: DMat2, radii: DVec2, degrees: [f64; 2]) -> Self {
        let [from, to] = degrees;
        Self { from_pixels, radii, start: from.min(to), sweep: (to - from).abs() }
    }

    /// Returns whether the sector holds the pixel at an offset from the centre.
    #[inline]
    fn contains(&self, offset: IVec2) -> bool {
        // A whole turn holds every pixel. The centre has no angle, and is the tip of every sector.
        if self.sweep >= FULL_TURN || offset == IVec2::ZERO {
            return true;
        }

        // The angles are those of the unit circle, before it is stretched into the ellipse.
        let direction = self.from_pixels * offset.as_dvec2() / self.radii;
        let angle = direction.to_angle().to_degrees();

        // Measure the angle from the start, from 0 up to a whole turn, so that a sector may cross the angle 0.
        (angle - self.start).rem_euclid(FULL_TURN) <= self.sweep
    }
}

impl Canvas<'_> {
    /// Draws the outline of a circle.
    pub fn circle<'p>(&mut self, center: DVec2, radius: f64, paint: impl Into<Paint<'p>>) {
        self.ellipse(center, DVec2::splat(radius), paint);
    }

    /// Draws the outline of an ellipse with these half axes.
    pub fn ellipse<'p>(&mut self, center: DVec2, radii: DVec2, paint: impl Into<Paint<'p>>) {
        self.arc(center, radii, WHOLE_ELLIPSE, paint);
    }

    /// Draws a part of an ellipse's outline, between two angles in degrees from the x axis towards the y axis.
    pub fn arc<'p>(&mut self, center: DVec2, radii: DVec2, degrees: [f64; 2], paint: impl Into<Paint<'p>>) {
        let paint = paint.into();
        let ellipse = Ellipse { center, radii };

        // Where the midpoint algorithms do not apply, stroke a polyline that follows the arc.
        let Some(outline) = self.midpoint_outline(ellipse) else {
            let points = self.flatten_arc(ellipse, degrees);
            let one_pixel_wide = Stroke::new(1.0 / self.pixels_per_unit());
            self.stroke(&points, &one_pixel_wide, paint);
            return;
        };

        // The algorithms give the whole outline, so keep only its pixels between the two angles.
        let offsets_from_pixels = self.inverse.matrix2;
        let sector = Sector::new(offsets_from_pixels, radii, degrees);
        for offset in outline.offsets {
            if sector.contains(offset) {
                self.plot(outline.center + offset, &paint, FULL_COVERAGE);
            }
        }
    }

    /// Fills a disc.
    pub fn fill_circle<'p>(&mut self, center: DVec2, radius: f64, paint: impl Into<Paint<'p>>) {
        self.fill_ellipse(center, DVec2::splat(radius), paint);
    }

    /// Fills an ellipse, its outline included.
    pub fn fill_ellipse<'p>(&mut self, center: DVec2, radii: DVec2, paint: impl Into<Paint<'p>>) {
        self.fill_arc(center, radii, WHOLE_ELLIPSE, paint);
    }

    /// Fills the slice between an [`arc`](Self::arc) and its centre.
    pub fn fill_arc<'p>(&mut self, center: DVec2, radii: DVec2, degrees: [f64; 2], paint: impl Into<Paint<'p>>) {
        let paint = paint.into();
        let ellipse = Ellipse { center, radii };

        // Where the midpoint algorithms do not apply, fill the polygon of the flattened arc and the centre.
        let Some(outline) = self.midpoint_outline(ellipse) else {
            let mut points = self.flatten_arc(ellipse, degrees);
            points.push(center);
            self.fill_polygon(&points, paint);
            return;
        };

        // An ellipse is convex, so each row is one span, from the outline on the left to the outline on the right.
        // Only its pixels that are in the canvas's clip rectangle, and between the two angles, are painted.
        let offsets_from_pixels = self.inverse.matrix2;
        let sector = Sector::new(offsets_from_pixels, radii, degrees);
        for (row_offset, half_width) in outline.half_widths() {
            let y = outline.center.y + row_offset;
            if !self.clip_rows.contains(&y) {
                continue;
            }
            let span = outline.center.x - half_width..outline.center.x + half_width + 1;
            for x in overlap(&span, &self.clip_columns) {
                let pixel = ivec2(x, y);
                if sector.contains(pixel - outline.center) {
                    self.plot(pixel, &paint, FULL_COVERAGE);
                }
            }
        }
    }

    /// The pixels of an ellipse's outline, by the midpoint algorithms.
    ///
    /// Those give hard edges, know only ellipses whose axes are the canvas's, and take a step for every pixel, in sight
    /// or not. For an ellipse that is smooth, turned or huge the result is `None`, and the caller draws it as a
    /// polygon. One that is out of sight gets an outline of no pixels.
    fn midpoint_outline(&self, ellipse: Ellipse) -> Option<PixelOutline> {
        // Take the ellipse to pixels. The radii are offsets, so only the linear part of the transform acts on them.
        let matrix = self.transform.matrix2;
        let center = self.to_pixels(ellipse.center);
        let radii = (matrix * ellipse.radii).abs().round();

        // See whether the algorithms apply. A radius that is NaN fails the test of size.
        let [min, max] = self.clip_corners();
        let max_radius = MAX_RADIUS_IN_CANVASES * (max - min).max_element();
        let is_small_enough = radii.x <= max_radius && radii.y <= max_radius;
        let keeps_axes = matrix.x_axis.y == 0.0 && matrix.y_axis.x == 0.0;
        if self.smooth || !keeps_axes || !is_small_enough {
            return None;
        }

        // Walk round the outline, unless none of it can be seen.
        let is_in_sight = self.is_in_sight(center - radii, center + radii);
        let offsets = if is_in_sight { outline_pixels(radii.as_ivec2()) } else { Vec::new() };
        Some(PixelOutline { center: center.floor().as_ivec2(), offsets })
    }
}
