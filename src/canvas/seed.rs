//! Seed fills, which spread outwards from one pixel through a region that is given by its pixels' colours.
//!
//! There are two choices, and they are independent. The *region* is either the pixels that have the seed's colour, or
//! all but those of a boundary's colour. The *walk* through it goes either a pixel or a span at a time.
//!
//! A textbook writes these with recursion, which can go as deep as the region has pixels. Here the work that waits is
//! kept on a stack of our own, so that the processor's cannot overflow.
//!
//! The walks hand each step to a callback, `on_step`. The canvas paints its pixels, and the algorithm lab shows the
//! stack too. A seed outside the canvas's clip rectangle fills nothing.

use super::paint::Paint;
use super::state::Canvas;
use crate::frame::Rgba;
use glam::{DVec2, IVec2, ivec2};
use std::ops::Range;

/// Which pixels are neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Connectivity {
    /// Pixels that share a side are neighbours.
    #[default]
    Four,
    /// Pixels that share a side or a corner are neighbours. Such a fill leaks through a thin slanted line.
    Eight,
}

impl Connectivity {
    /// Returns the offsets from a pixel to its neighbours.
    fn neighbors(self) -> &'static [IVec2] {
        const FOUR: [IVec2; 4] = [ivec2(0, -1), ivec2(0, 1), ivec2(-1, 0), ivec2(1, 0)];
        #[rustfmt::skip]
        const EIGHT: [IVec2; 8] = [
            ivec2(-1, -1), ivec2(0, -1), ivec2(1, -1),
            ivec2(-1, 1), ivec2(0, 1), ivec2(1, 1),
            ivec2(-1, 0), ivec2(1, 0),
        ];
        match self {
            Self::Four => &FOUR,
            Self::Eight => &EIGHT,
        }
    }
}

/// The pixels that a fill may still enter. Such a pixel is *open*, and filling it closes it.
///
/// A textbook reads this from the picture, since a filled pixel has a new colour. But a pattern or a translucent paint
/// can leave a pixel's colour as it was, and then that fill would never end.
pub(crate) struct Region {
    /// The width and the height of the rectangle of pixels that `open` covers, which starts at (0, 0).
    size: IVec2,
    /// Whether each pixel is open, row by row.
    open: Vec<bool>,
}

impl Region {
    /// Makes the region of the pixels that pass a test, among those from (0, 0) up to `size`.
    pub fn new(size: IVec2, is_inside: impl Fn(IVec2) -> bool) -> Self {
        let mut open = Vec::with_capacity(size.x as usize * size.y as usize);
        for y in 0..size.y {
            open.extend((0..size.x).map(|x| is_inside(ivec2(x, y))));
        }
        Self { size, open }
    }

    /// Returns where a pixel is in `open`.
    fn index(&self, pixel: IVec2) -> usize {
        pixel.y as usize * self.size.x as usize + pixel.x as usize
    }

    /// Returns whether a fill may still enter a pixel. It never may outside the rectangle.
    fn is_open(&self, pixel: IVec2) -> bool {
        let is_in_bounds = (0..self.size.x).contains(&pixel.x) && (0..self.size.y).contains(&pixel.y);
        is_in_bounds && self.open[self.index(pixel)]
    }

    /// Marks an open pixel as filled.
    fn close(&mut self, pixel: IVec2) {
        debug_assert!(self.is_open(pixel), "no pixel is filled twice");
        let index = self.index(pixel);
        self.open[index] = false;
    }
}

/// One step of a seed fill, which fills one pixel or one span.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "window"), allow(dead_code, reason = "only the lab reads every field"))]
pub(crate) struct SeedStep<'a> {
    /// The row of the pixels that are filled.
    pub row: i32,
    /// The columns of the pixels that are filled.
    pub columns: Range<i32>,
    /// The seeds that wait after this step. The last is taken next.
    pub stack: &'a [IVec2],
}

/// Flood fill. It hands `on_step` each pixel of the region that is connected to the seed.
///
/// Fill a pixel, and then do the same for each of its neighbours. This is a depth-first search of the graph whose
/// nodes are the open pixels. It is simple, but a pixel can be stacked once by each of its neighbours.
pub(crate) fn flood_fill(
    mut region: Region,
    seed: IVec2,
    connectivity: Connectivity,
    mut on_step: impl FnMut(SeedStep),
) {
    let mut stack = vec![seed];
    while let Some(pixel) = stack.pop() {
        // The pixel may have been filled from another side since it was stacked.
        if !region.is_open(pixel) {
            continue;
        }
        region.close(pixel);

        for &offset in connectivity.neighbors() {
            let neighbor = pixel + offset;
            if region.is_open(neighbor) {
                stack.push(neighbor);
            }
        }

        on_step(SeedStep { row: pixel.y, columns: pixel.x..pixel.x + 1, stack: &stack });
    }
}

/// Span fill. It reaches the same pixels as [`flood_fill`], and hands them to `on_step` a span at a time.
///
/// A seed grows left and right into a span, which is filled at once. Any one pixel of a run of open pixels would grow
/// into the same span, so each run that touches the span from above or below needs only one seed on the stack:
///
/// ```text
///   # s . . # # s . . #      s   a new seed
///   # = = = = S = = = #      =   the span that the seed S grew into
///   # # # s . . . . . #      #   outside the region
/// ```
pub(crate) fn span_fill(
    mut region: Region,
    seed: IVec2,
    connectivity: Connectivity,
    mut on_step: impl FnMut(SeedStep),
) {
    let mut stack = vec![seed];
    while let Some(seed) = stack.pop() {
        // The seed may have been filled from another side since it was stacked.
        if !region.is_open(seed) {
            continue;
        }

        // Grow the seed into a span, and fill that.
        let mut left = seed.x;
        while region.is_open(ivec2(left - 1, seed.y)) {
            left -= 1;
        }
        let mut right = seed.x;
        while region.is_open(ivec2(right + 1, seed.y)) {
            right += 1;
        }
        for x in left..right + 1 {
            region.close(ivec2(x, seed.y));
        }

        // Stack the first pixel of each open run above and below. If corners connect, look one pixel past each end.
        let overhang = if connectivity == Connectivity::Eight { 1 } else { 0 };
        for y in [seed.y - 1, seed.y + 1] {
            let mut is_in_run = false;
            for x in left - overhang..right + overhang + 1 {
                let is_open = region.is_open(ivec2(x, y));
                if is_open && !is_in_run {
                    stack.push(ivec2(x, y));
                }
                is_in_run = is_open;
            }
        }

        on_step(SeedStep { row: seed.y, columns: left..right + 1, stack: &stack });
    }
}

impl Canvas<'_> {
    /// Paints the connected pixels that have the seed's colour, one at a time.
    pub fn flood_fill<'p>(&mut self, seed: DVec2, connectivity: Connectivity, paint: impl Into<Paint<'p>>) {
        let paint = paint.into();
        let Some(seed) = self.pixel_at(seed) else { return };
        let region = self.region_colored_like(seed);
        flood_fill(region, seed, connectivity, |step| self.plot_span(step.row, step.columns, &paint));
    }

    /// Paints the same pixels as [`Self::flood_fill`], a span at a time, with a far smaller stack.
    pub fn span_fill<'p>(&mut self, seed: DVec2, connectivity: Connectivity, paint: impl Into<Paint<'p>>) {
        let paint = paint.into();
        let Some(seed) = self.pixel_at(seed) else { return };
        let region = self.region_colored_like(seed);
        span_fill(region, seed, connectivity, |step| self.plot_span(step.row, step.columns, &paint));
    }

    /// Paints outwards, over any colours, up to pixels of the boundary's colour.
    ///
    /// A flood fill asks of each pixel whether it belongs to the interior. A boundary fill asks whether it belongs to
    /// the outline, and so does not mind what has been drawn inside.
    pub fn boundary_fill<'p>(
        &mut self,
        seed: DVec2,
        boundary: Rgba,
        connectivity: Connectivity,
        paint: impl Into<Paint<'p>>,
    ) {
        let paint = paint.into();

        // Take the seed through the canvas's transform to its pixel. There is none outside the clip rectangle.
        let Some(seed) = self.pixel_at(seed) else { return };
        let region = self.region_where(|color| color != boundary);
        span_fill(region, seed, connectivity, |step| self.plot_span(step.row, step.columns, &paint));
    }

    /// Returns the region of the pixels that have the same colour as the seed.
    fn region_colored_like(&self, seed: IVec2) -> Region {
        let seed_color = self.frame.get(seed.x, seed.y);
        self.region_where(|color| Some(color) == seed_color)
    }

    /// Returns the region of the pixels in the clip rectangle whose colours pass a test.
    fn region_where(&self, is_inside: impl Fn(Rgba) -> bool) -> Region {
        // A region starts at (0, 0), so it reaches to the clip rectangle's far corner, and what lies before the near
        // one is closed.
        let size = ivec2(self.clip_columns.end, self.clip_rows.end);
        Region::new(size, |pixel| self.contains(pixel) && self.frame.get(pixel.x, pixel.y).is_some_and(&is_inside))
    }
}
