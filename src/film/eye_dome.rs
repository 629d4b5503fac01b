//! *Eye-dome lighting*, which shows the shape of a point cloud that has no normals. It needs only depths: each sample
//! is darker the more its neighbours on the screen stand in front of it. So slopes are shaded, and steps get a dark
//! rim.
//!
//! Christian Boucheny, *Visualisation scientifique de grands volumes de données*, thesis, Grenoble, 2009.

use super::block::Region;
use super::samples::SampleBuffer;
use crate::scene::View;
use crate::simd::*;
use glam::Vec4;

/// The light halves for each this much of mean slope towards the neighbours.
const HALVING_SLOPE: f32 = 1.5;
/// A neighbour counts for no more than this slope, so that a step is a shadow and not a black line.
const STEEPEST: f32 = 8.0;

/// Eye-dome lighting for one view.
#[derive(Clone, Copy)]
pub(crate) struct EyeDome {
    /// How many samples away the neighbours are.
    reach: usize,
    /// Its dot product with a point is how far that is along the camera's axis.
    depth_row: Vec4,
    /// Its dot product with a point is how wide `reach` samples are in the scene, at that point's depth.
    step_row: Vec4,
}

impl EyeDome {
    /// The lighting for a view that is `height` samples tall, with neighbours `reach` samples away.
    pub fn new(view: &View, height: f64, reach: usize) -> Self {
        // Clip space is 2 tall at w = 1, and the projection has scaled y to make it so.
        let share_of_height = reach as f64 / height;
        let step = view.clip_from_world().row(3) * (2.0 * share_of_height / view.clip_from_eye.y_axis.y.abs());
        Self { reach, depth_row: -view.eye_from_world.row(2).as_vec4(), step_row: step.as_vec4() }
    }

    /// How many samples away it looks.
    pub(super) fn reach(&self) -> usize {
        self.reach
    }

    /// Darkens the samples of a tile, sixteen of a row at a time.
    #[simd]
    pub(super) fn shade<S: Simd>(&self, simd: S, samples: &mut SampleBuffer, region: Region) {
        let reach = self.reach;
        debug_assert!(region.width.min(region.height) as usize > 2 * reach, "the tile has an apron");
        for y in reach..region.height as usize - reach {
            for x in (reach..region.width as usize - reach).step_by(LANES) {
                let position = samples.position.run(simd, x, y);
                let depth = position.dot4(self.depth_row);
                let per_step = splat(simd, 1.0) / position.dot4(self.step_row);

                // Add up the slopes towards the neighbours that are nearer. Where either sample shows no surface, the
                // slope is NaN, which fails the comparison.
                let neighbors = [[x - reach, y], [x + reach, y], [x, y - reach], [x, y + reach]];
                let mut sum = splat(simd, 0.0);
                for [neighbor_x, neighbor_y] in neighbors {
                    let neighbor_depth = samples.position.run(simd, neighbor_x, neighbor_y).dot4(self.depth_row);
                    let slope = (depth - neighbor_depth) * per_step;
                    sum += select(slope.simd_gt(0.0), slope.min(STEEPEST), splat(simd, 0.0));
                }

                let light = exp2(sum * (-1.0 / (neighbors.len() as f32 * HALVING_SLOPE)));
                let color = samples.color.run(simd, x, y) * light;
                samples.color.put_run(x, y, color);
            }
        }
    }
}
