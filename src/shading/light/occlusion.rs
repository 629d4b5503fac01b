//! Reading a map of *ambient occlusion*: for each pixel, how open its surface is to the light from all round.
//!
//! The map is a picture from the camera, which the renderer makes before it shades. It also has each pixel's
//! *distance*, along the camera's axis. By that, a point can tell whether a pixel shows its own surface or another.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;
use glam::Vec4;

/// The distance of a pixel that shows nothing. It is vast, but its square is still finite.
pub(crate) const NO_SURFACE: f32 = 1e18;
/// Two distances are of one surface if they differ by less than this many widths of a pixel. So a surface can slope
/// away by up to about 85°.
const SLOPE_TOLERANCE: f32 = 12.0;

/// How points fall on the pixels of a map.
#[derive(Clone, Copy)]
pub(crate) struct MapView {
    /// The width and the height of the map.
    pub size: [i32; 2],
    /// It takes a point of *render space*, the world with its origin moved near the scene, to the map's pixels.
    pub screen_from_render: MatrixRows,
    /// The dot product of this with a point is the point's distance.
    pub depth_plane: Vec4,
    /// A pixel is this wide at the distance 0, and widens by the next for each unit of distance. In perspective the
    /// first is 0, and in a parallel view the second.
    pub pixel_width: f32,
    pub pixel_growth: f32,
}

impl MapView {
    /// Where some points are on the map, in pixels from its top left corner.
    #[inline(always)]
    pub fn project<S: Simd>(&self, position: Vec3s<S>) -> Vec2s<S> {
        let rows = &self.screen_from_render;
        Vec2s::new(position.dot4(rows.x), position.dot4(rows.y)) * reciprocal(position.dot4(rows.w))
    }

    /// The index of the pixel in some column and row, or of the nearest one if that is outside the map.
    #[inline(always)]
    pub fn index<S: Simd>(&self, column: I32s<S>, row: I32s<S>) -> I32s<S> {
        let [width, height] = self.size;
        row.max(0).min(height - 1) * width + column.max(0).min(width - 1)
    }

    /// How surely a nearby pixel with the `other` distance shows the same surface as a point at `distance`: from 0 to
    /// 1.
    #[inline(always)]
    pub fn likeness<S: Simd>(&self, distance: F32s<S>, other: F32s<S>) -> F32s<S> {
        let tolerance = distance.abs().mul_add(self.pixel_growth, self.pixel_width) * SLOPE_TOLERANCE;
        saturate(one_minus((other - distance).abs() * reciprocal(tolerance)))
    }
}

/// The ambient occlusion of one view.
pub(crate) struct OcclusionMap {
    pub view: MapView,
    /// The distance of each pixel, row by row from the top.
    pub distances: Vec<f32>,
    /// The share of the light from all round that reaches each pixel's surface.
    pub openness: Vec<f32>,
}

impl OcclusionMap {
    /// The share of the light from all round that reaches some points. It is 1 for a point that the map does not show,
    /// such as one that is seen only in a mirror.
    #[simd]
    pub fn openness_at<S: Simd>(&self, simd: S, position: Vec3s<S>) -> F32s<S> {
        /// The weight of the value 1, which is all that is left where no pixel shows the point's surface.
        const WEIGHT_OF_OPEN: f32 = 1e-4;

        // Pixels have their centres at the halves. Find the four round the point.
        let distance = position.dot4(self.view.depth_plane);
        let place = self.view.project(position) - glam::Vec2::splat(0.5);
        let left = place.x.floor();
        let top = place.y.floor();

        // Blend them bilinearly, but count each only as far as it shows the same surface.
        let mut sum = splat(simd, WEIGHT_OF_OPEN);
        let mut total_weight = sum;
        for (column, row) in [(left, top), (left + 1.0, top), (left, top + 1.0), (left + 1.0, top + 1.0)] {
            let index = self.view.index(to_ints(column), to_ints(row));
            let bilinear = saturate(one_minus((place.x - column).abs())) * saturate(one_minus((place.y - row).abs()));
            let weight = bilinear * self.view.likeness(distance, gather_floats(&self.distances, index));
            sum = gather_floats(&self.openness, index).mul_add(weight, sum);
            total_weight += weight;
        }

        // Off the map, the pixels of its edge have been read, and they say nothing of the point.
        let [width, height] = self.view.size.map(|side| side as f32);
        let is_on_map = left.simd_ge(-1.0) & left.simd_lt(width) & top.simd_ge(-1.0) & top.simd_lt(height);
        select(is_on_map, sum / total_weight, splat(simd, 1.0))
    }
}
