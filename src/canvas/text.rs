//! Text in outline fonts.
//!
//! A glyph is some closed contours made of Bézier curves. The `skrifa` crate reads them from the font. Here they are
//! laid out in lines, flattened into polygons, and filled by the non-zero rule: the contour of a hole, as in "o", runs
//! the opposite way to the contour around it.

use super::paint::Paint;
use super::polygon::FillRule;
use super::state::Canvas;
use super::stroke::SPLINE_TOLERANCE;
use crate::error::{Error, Result};
use crate::surface::spline::Spline;
use glam::{DAffine2, DVec2, dvec2};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use std::borrow::Cow;
use std::fmt;

/// Outlines are read at this many units to the em, and then scaled. The em is the nominal size of the text.
const UNITS_PER_EM: f32 = 1024.0;
/// A file may hold a collection of fonts. This is the index of the one that is used.
const FIRST_FONT: u32 = 0;
/// The distance from one baseline to the next, in ems.
const LEADING: f64 = 1.25;

/// A TrueType or OpenType font. The default is Ubuntu Light.
#[derive(Clone)]
pub struct Font {
    /// The contents of the font's file.
    bytes: Cow<'static, [u8]>,
}

impl Default for Font {
    fn default() -> Self {
        Self { bytes: epaint_default_fonts::UBUNTU_LIGHT.into() }
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Font({} bytes)", self.bytes.len())
    }
}

impl Font {
    /// Makes a font from the contents of a font file, or returns an error if they are not a font. Of a file that holds
    /// several fonts, the first is taken.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        match FontRef::from_index(&bytes, FIRST_FONT) {
            Ok(_) => Ok(Self { bytes: bytes.into() }),
            Err(error) => Err(Error::new(format!("this is not a font: {error}"))),
        }
    }

    /// Returns the width of the longest line of some text, at a size.
    pub fn width(&self, text: &str, size: f64) -> f64 {
        // Only the width is wanted, so nothing is done with the glyphs.
        size * self.lay_out(text, |_, _, _| {})
    }

    /// Returns the closed outlines of some text, with y up from its baseline. They are within `tolerance` of the true
    /// curves, and are filled by [`FillRule::NonZero`].
    pub fn outlines(&self, text: &str, size: f64, tolerance: f64) -> Vec<Vec<DVec2>> {
        let scale = size / f64::from(UNITS_PER_EM);
        let mut pen = FlatteningPen { contours: Vec::new(), origin: DVec2::ZERO, scale, tolerance };

        // The pen moves to each glyph in turn, and collects its contours: `draw` calls the pen's `move_to`, `line_to`
        // and so on, for each piece of the glyph's outline.
        self.lay_out(text, |font, glyph, origin| {
            pen.origin = origin * size;
            if let Some(outline) = font.outline_glyphs().get(glyph) {
                // The outline is not hinted, that is, not bent to fit a grid of pixels. The default location is a
                // variable font's default style. A glyph that the font has broken is drawn as far as it goes.
                let settings = DrawSettings::unhinted(Size::new(UNITS_PER_EM), LocationRef::default());
                let _ = outline.draw(settings, &mut pen);
            }
        });
        pen.contours
    }

    /// Hands `on_glyph` each glyph and where it starts, in ems with y up. Returns the width of the longest line in ems.
    fn lay_out(&self, text: &str, mut on_glyph: impl FnMut(&FontRef, GlyphId, DVec2)) -> f64 {
        // The bytes were checked when the font was made, so this does not fail.
        let Ok(font) = FontRef::from_index(&self.bytes, FIRST_FONT) else { return 0.0 };

        // The character map gives the glyph for a character, and the metrics give a glyph's width, here in units of
        // which `UNITS_PER_EM` make an em. The default location is a variable font's default style.
        let character_map = font.charmap();
        let metrics = font.glyph_metrics(Size::new(UNITS_PER_EM), LocationRef::default());

        let mut widest: f64 = 0.0;
        for (line_number, line) in text.lines().enumerate() {
            // Each line starts at x = 0, below the one before.
            let mut origin = dvec2(0.0, -LEADING * line_number as f64);
            for character in line.chars() {
                // Every font has a glyph to show for a character that it lacks.
                let glyph = character_map.map(character).unwrap_or(GlyphId::NOTDEF);
                on_glyph(&font, glyph, origin);

                // The next glyph starts further on by this one's *advance*, or in the same place if the font gives
                // none.
                let advance = metrics.advance_width(glyph).unwrap_or(0.0);
                origin.x += f64::from(advance / UNITS_PER_EM);
            }
            widest = widest.max(origin.x);
        }
        widest
    }
}

/// Takes the curves of glyphs from `skrifa`, and keeps them as polygons.
struct FlatteningPen {
    /// The corners of each contour so far. The last contour is the one being drawn.
    contours: Vec<Vec<DVec2>>,
    /// Where the current glyph starts.
    origin: DVec2,
    /// The length in the text of one unit of a glyph.
    scale: f64,
    /// How far a polygon may stray from the curve that it stands for.
    tolerance: f64,
}

impl FlatteningPen {
    /// Takes a point of the current glyph to its place in the text.
    fn place(&self, x: f32, y: f32) -> DVec2 {
        self.origin + dvec2(x.into(), y.into()) * self.scale
    }

    /// Carries the current contour on along a Bézier curve. Its first control point is the contour's last point, and
    /// `rest` holds the others.
    fn add_bezier(&mut self, rest: &[DVec2]) {
        // A contour begins with `move_to`. A curve that comes before any has nowhere to start, and is ignored.
        let Some(contour) = self.contours.last_mut() else { return };
        let Some(start) = contour.last() else { return };

        // A spline lies in space, so give each point a z of 0.
        let mut control_points = vec![start.extend(0.0)];
        control_points.extend(rest.iter().map(|point| point.extend(0.0)));
        let degree = rest.len();
        let Ok(curve) = Spline::bezier(&control_points, degree) else { return };

        // The contour has the first point already.
        let polyline = curve.polyline(self.tolerance);
        contour.extend(polyline.iter().skip(1).map(|point| point.truncate()));
    }
}

impl OutlinePen for FlatteningPen {
    /// Begins a new contour at (x, y).
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(vec![self.place(x, y)]);
    }

    /// Goes straight on to (x, y). A line is a Bézier curve of degree 1.
    fn line_to(&mut self, x: f32, y: f32) {
        self.add_bezier(&[self.place(x, y)]);
    }

    /// Goes on to (x, y) along a quadratic Bézier curve, whose middle control point is (x1, y1).
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.add_bezier(&[self.place(x1, y1), self.place(x, y)]);
    }

    /// Goes on to (x, y) along a cubic Bézier curve, whose inner control points are (x1, y1) and (x2, y2).
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add_bezier(&[self.place(x1, y1), self.place(x2, y2), self.place(x, y)]);
    }

    /// There is nothing to add, since a polygon's last corner is always joined to its first.
    fn close(&mut self) {}
}

impl Canvas<'_> {
    /// Draws smooth text whose baseline starts at a point. It reads the right way round whether y points up or down.
    pub fn text<'p>(&mut self, text: &str, at: DVec2, font: &Font, size: f64, paint: impl Into<Paint<'p>>) {
        let mut contours = font.outlines(text, size, SPLINE_TOLERANCE / self.pixels_per_unit());

        // A font's y points up, and a frame's points down. So mirror the text, unless the transform does. A transform
        // that mirrors has a negative determinant.
        let y_scale = -self.transform.matrix2.determinant().signum();
        let placement = DAffine2::from_translation(at) * DAffine2::from_scale(dvec2(1.0, y_scale));
        for point in contours.iter_mut().flatten() {
            *point = placement.transform_point2(*point);
        }

        // Small text cannot be read without anti-aliasing.
        let was_smooth = self.smooth;
        self.smooth = true;
        self.fill_contours(&contours, FillRule::NonZero, paint);
        self.smooth = was_smooth;
    }
}
