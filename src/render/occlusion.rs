//! Ambient occlusion in screen space: how much of the sky each visible point can see, judged by the picture's depths.
//!
//! ```text
//!            n   ╱▒▒▒
//!            │  ╱ ▒▒▒       From each point, look along the surface in several directions, and find the highest
//!            │ ╱  ▒▒▒       thing in each: the *horizon*. A band of the sky has an area in proportion to its height,
//!            │╱ h ▒▒▒       so a horizon at the angle h hides the share sin h of the sky that way.
//!   ─────────●────▒▒▒
//! ```
//!
//! All of the sky counts alike here, as in the paper. To weight it by its cosine to n, as light is, would give sin² h.
//!
//! Each pixel looks in only a few directions, and the sixteen pixels of a square *block* all choose different ones. A
//! blur over the block then brings them together. The pixels of a block are worked out at once, one in each *lane* of a
//! [vector](crate::simd). A pixel's *distance* is measured along the camera's axis.
//!
//! Louis Bavoil, Miguel Sainz and Rouslan Dimitrov, "Image-Space Horizon-Based Ambient Occlusion", SIGGRAPH 2008 talks.

use super::pass::RenderPass;
use super::prepared::Prepared;
use super::settings::{PassSettings, Purpose, shows_shaded_surfaces};
use crate::error::Result;
use crate::film::{BLOCK, CameraTransform, Film, lane_columns, lane_rows};
use crate::progress::Progress;
use crate::scene::FlatScene;
use crate::scene::options::{Engine, Reconstruction, Shading};
use crate::shading::light::{MapView, NO_SURFACE, OcclusionMap};
use crate::simd::*;
use glam::{IVec2, Vec2};
use rayon::prelude::*;
use std::f32::consts::FRAC_PI_2;

/// Unless the scene says otherwise, a surface darkens another within this share of the scene's radius.
const DEFAULT_RADIUS_SHARE: f64 = 0.2;
/// Each pixel looks in this many directions, and takes this many steps along each.
const DIRECTIONS: usize = 4;
const STEPS: usize = 6;
/// A horizon counts only above this sine, about 6°. So the facets of a curved mesh do not darken each other.
const LEAST_SINE: f32 = 0.1;
/// A march along the screen finds less than there is, so what it finds is multiplied by this. It is our own
/// calibration, and is exact for only one view: a wall beside a floor, seen from 45° above. A march at the angle φ from
/// straight at the wall then climbs it by cos φ while it runs along it by sin φ, so sin h is cos φ and not 1. The mean
/// of that is 2/π.
const UNSEEN_FACTOR: f32 = FRAC_PI_2;
/// The order in which the pixels of a block take their turns, as in ordered dither. Neighbours are far apart in it.
const TURNS: [f32; LANES] = [0.0, 8.0, 2.0, 10.0, 12.0, 4.0, 14.0, 6.0, 3.0, 11.0, 1.0, 9.0, 15.0, 7.0, 13.0, 5.0];
/// The weights of the blur, from two pixels before to two after. The ends are the same place in neighbouring blocks, so
/// each place counts once in all.
const BLUR_WEIGHTS: [f32; 5] = [0.5, 1.0, 1.0, 1.0, 0.5];

/// The ambient occlusion for the pass with some settings; or `None` if that has none, as a draft never does.
pub(super) fn find_occlusion(
    scene: &FlatScene,
    prepared: &Prepared,
    settings: &PassSettings,
    progress: &Progress,
) -> Result<Option<OcclusionMap>> {
    let options = &scene.options;
    let radius = options.occlusion_radius.unwrap_or(DEFAULT_RADIUS_SHARE * scene.framing.radius) as f32;
    let is_fast_engine = matches!(options.engine, Engine::Raster | Engine::Trace);
    let shows_light = is_fast_engine && shows_shaded_surfaces(options) && options.shading != Shading::Unlit;
    if !options.ambient_occlusion || settings.quality.draft || !shows_light || radius == 0.0 {
        return Ok(None);
    }

    // Draw the depths alone, with one sample for each pixel. Only cut-outs are shaded for that, and they need no light.
    let helper = settings.helper(Purpose::Depth);
    let film = Film { grid: 1, filter: Reconstruction::Box, outline: None, eye_dome: None, ..helper.film };
    let mut pass = RenderPass::new(scene, prepared, PassSettings { film, ..helper });
    let depth_plane = std::mem::take(&mut pass.lighting).depth_plane;
    let depths = pass.depths(progress)?;

    let camera = &pass.camera;
    let distance_at = |&depth: &f32| if depth > 0.0 { camera.distance_at_depth(depth) } else { NO_SURFACE };
    let distances: Vec<f32> = depths.par_iter().with_min_len(helper.size[0] as usize).map(distance_at).collect();
    let view = MapView {
        size: helper.size.map(|side| side as i32),
        screen_from_render: MatrixRows::new(&camera.screen_from_render),
        depth_plane,
        pixel_width: camera.ray_origin.dx.length(),
        pixel_growth: camera.ray_direction.dx.length(),
    };

    // Find the horizons, and blur the result along the rows and then down the columns.
    let picture = DepthPicture { level: prepared.level, view, camera, distances: &distances };
    let noisy = picture.map(Sweep::Horizons { radius });
    let blurred_across = picture.map(Sweep::Blur { values: &noisy, step: IVec2::X });
    let openness = picture.map(Sweep::Blur { values: &blurred_across, step: IVec2::Y });
    Ok(Some(OcclusionMap { view, distances, openness }))
}

/// One sweep over the picture, which gives each pixel a number.
#[derive(Clone, Copy)]
enum Sweep<'a> {
    /// The share of the light that gets past the horizons, of what lies within `radius`.
    Horizons { radius: f32 },
    /// The mean of the `values` of the pixels nearby along `step`, of those that show the same surface.
    Blur { values: &'a [f32], step: IVec2 },
}

/// The distances of a view's pixels, from which their points can be found again.
struct DepthPicture<'a> {
    /// The instruction set to work with.
    level: Level,
    view: MapView,
    camera: &'a CameraTransform,
    /// They go row by row from the top.
    distances: &'a [f32],
}

impl DepthPicture<'_> {
    /// Runs a sweep for every pixel, on all cores. A pixel that shows nothing gets 1.
    fn map(&self, sweep: Sweep) -> Vec<f32> {
        let width = self.view.size[0] as usize;
        let mut values = vec![1.0; self.distances.len()];
        values.par_chunks_mut(BLOCK * width).enumerate().for_each(|(band, rows)| {
            dispatch!(self.level, simd => self.map_rows(simd, sweep, BLOCK * band, rows));
        });
        values
    }

    /// Runs a sweep for one row of blocks, whose first row of pixels is `top`.
    #[simd]
    fn map_rows<S: Simd>(&self, simd: S, sweep: Sweep, top: usize, values: &mut [f32]) {
        let width = self.view.size[0] as usize;
        let row = lane_rows(simd) + top as i32;
        for left in (0..width).step_by(BLOCK) {
            let column = lane_columns(simd) + left as i32;
            let distance = self.distance_at(column, row);
            let has_surface = distance.simd_lt(NO_SURFACE);
            if !has_surface.any_true() {
                continue;
            }

            let found = match sweep {
                Sweep::Horizons { radius } => self.openness(column, row, radius),
                Sweep::Blur { values, step } => self.blur(column, row, distance, values, step),
            };
            let found = select(has_surface, found, splat(simd, 1.0));

            // A block at the right or the bottom may stick out of the picture.
            for (pixels, of_row) in values.chunks_mut(width).zip(found.chunks(BLOCK)) {
                for (pixel, &value) in pixels[left..].iter_mut().zip(of_row) {
                    *pixel = value;
                }
            }
        }
    }

    /// The distance of some pixels. One outside the picture has that of the nearest inside it.
    #[inline(always)]
    fn distance_at<S: Simd>(&self, column: I32s<S>, row: I32s<S>) -> F32s<S> {
        gather_floats(self.distances, self.view.index(column, row))
    }

    /// The points that some pixels show. Outside the picture, and where there is nothing, they are very far away.
    #[inline(always)]
    fn point_at<S: Simd>(&self, column: I32s<S>, row: I32s<S>) -> Vec3s<S> {
        let [width, height] = self.view.size;
        let is_inside = column.simd_ge(0) & column.simd_lt(width) & row.simd_ge(0) & row.simd_lt(height);
        let distance = select(is_inside, self.distance_at(column, row), splat(column.simd, NO_SURFACE));

        let center = Vec2s::new(to_floats(column), to_floats(row)) + Vec2::splat(0.5);
        self.camera.ray_direction.at(center).mul_add(distance, self.camera.ray_origin.at(center))
    }

    /// A step along the surface from the `point` of some pixels, towards the next pixel along `step`. At an edge, one
    /// of the two neighbours is on another surface, so the nearer is taken.
    #[inline(always)]
    fn step_along_surface<S: Simd>(&self, point: Vec3s<S>, column: I32s<S>, row: I32s<S>, step: IVec2) -> Vec3s<S> {
        let ahead = self.point_at(column + step.x, row + step.y) - point;
        let behind = point - self.point_at(column - step.x, row - step.y);
        select(ahead.dot(ahead).simd_lt(behind.dot(behind)), ahead, behind).normalize()
    }

    /// Horizon-based ambient occlusion: the share of the light from all round that reaches the points of one block.
    #[inline(always)]
    fn openness<S: Simd>(&self, column: I32s<S>, row: I32s<S>, radius: f32) -> F32s<S> {
        /// A direction is found on the screen by a step of this share of the radius.
        const PROBE: f32 = 0.1;
        let simd = column.simd;

        // The normal follows from the neighbours. Down the screen, crossed with across it, points to the camera.
        let point = self.point_at(column, row);
        let across = self.step_along_surface(point, column, row, IVec2::X);
        let down = self.step_along_surface(point, column, row, IVec2::Y);
        let normal = down.cross(across).normalize();
        let sideways = normal.cross(across);

        let center = self.view.project(point);
        let turn = (floats(simd, &TURNS) + 0.5) / LANES as f32;
        let mut hidden = splat(simd, 0.0);
        for direction in 0..DIRECTIONS {
            // Choose a direction along the surface, and find how far the radius reaches on the screen that way.
            let angle = (turn + direction as f32) / DIRECTIONS as f32;
            let tangent = across.mul_add(sin_turns(angle + 0.25), sideways * sin_turns(angle));
            let probe = self.view.project(tangent.mul_add(splat(simd, PROBE * radius), point));
            let reach = (probe - center) * splat(simd, 1.0 / PROBE);

            // March along it, with more steps near the start. Multiplying the turn by 5 shuffles it for a second use.
            let mut most_hidden = splat(simd, 0.0);
            let stagger = turn.mul_add(5.0, direction as f32 / DIRECTIONS as f32).fract();
            for step in 0..STEPS {
                let fraction = (stagger + step as f32 + 0.5) / (STEPS as f32 + 0.5);
                let place = reach.mul_add(fraction * fraction, center);
                let offset = self.point_at(to_ints(place.x.floor()), to_ints(place.y.floor())) - point;
                most_hidden = most_hidden.max(share_hidden_by(offset, normal, radius));
            }
            hidden += most_hidden;
        }
        saturate(one_minus(hidden * (UNSEEN_FACTOR / DIRECTIONS as f32)))
    }

    /// One pass of a blur that stops at edges, for the pixels of a block, which are at some `distance`.
    #[inline(always)]
    fn blur<S: Simd>(&self, column: I32s<S>, row: I32s<S>, distance: F32s<S>, values: &[f32], step: IVec2) -> F32s<S> {
        // A pixel is always like itself, so the total weight is never 0.
        let mut sum = splat(distance.simd, 0.0);
        let mut total_weight = sum;
        for (offset, weight) in (-2..).zip(BLUR_WEIGHTS) {
            let index = self.view.index(column + offset * step.x, row + offset * step.y);
            let weight = self.view.likeness(distance, gather_floats(self.distances, index)) * weight;
            sum = gather_floats(values, index).mul_add(weight, sum);
            total_weight += weight;
        }
        sum / total_weight
    }
}

/// The share of the light from one direction that is hidden by something at some `offset` from a point: sin h. It fades
/// to nothing at the radius, so that a thing does not darken what is far behind it.
#[inline(always)]
fn share_hidden_by<S: Simd>(offset: Vec3s<S>, normal: Vec3s<S>, radius: f32) -> F32s<S> {
    // An offset of 0, which is the point's own pixel, stays 0 and hides nothing.
    let sine = saturate((offset.normalize().dot(normal) - LEAST_SINE) / (1.0 - LEAST_SINE));
    let falloff = one_minus(offset.dot(offset) / (radius * radius));
    masked(falloff.simd_gt(0.0), sine * falloff)
}
