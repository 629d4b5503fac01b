//! How much of an even light a [microfacet](super::microfacet) surface reflects: its *directional albedo*.
//!
//! That is an integral of the BRDF over all directions of the light, and has no closed form. But it depends only on n·v
//! and the roughness, so it is worked out once, for a small table. Schlick's Fresnel term is linear in F₀ and F₉₀, so
//! one table serves all colours:
//!
//! ```text
//! albedo = F₀ · head_on + F₉₀ · grazing
//! ```
//!
//! This is the second factor of the split sum. It also tells how much light the BRDF loses by letting it bounce only
//! once, and how much is left for the layers below.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use super::microfacet::{sample_visible_normal, schlick_weight, sheen_brdf, unshadowed_share};
use crate::simd::*;
use glam::Vec3;
use std::f32::consts::TAU;
use std::sync::LazyLock;

/// The entries along a side of a table. Its rows go by the roughness, and its columns by √(n·v), which gives more of
/// them to grazing angles, where the albedo changes quickly.
const SIDE: usize = 32;
/// Each entry is the mean of this many samples.
const SAMPLES: usize = 32 * LANES;
/// Stepping by this share of a turn spreads any number of samples evenly round a circle.
const GOLDEN_RATIO_FRACTION: f32 = 0.618_034;
/// n·v is held above this. At 0 the surface would be seen edge-on.
pub(super) const LEAST_N_DOT_V: f32 = 1e-3;
/// The sheen's roughness is held above this, below which its lobe is too thin to be summed, or seen.
pub(super) const LEAST_SHEEN_ROUGHNESS: f32 = 0.1;

/// The tables, which are worked out when a material first needs them.
pub(super) static ALBEDO: LazyLock<AlbedoTables> =
    LazyLock::new(|| dispatch!(chosen().level, simd => AlbedoTables::new(simd)));

/// The albedos of GGX and of the sheen, each row by row.
pub(super) struct AlbedoTables {
    head_on: Vec<f32>,
    grazing: Vec<f32>,
    sheen: Vec<f32>,
}

/// The two parts of GGX's albedo.
#[derive(Clone, Copy)]
pub(super) struct SplitAlbedo<S: Simd> {
    /// What multiplies F₀, the reflectance head on.
    pub head_on: F32s<S>,
    /// What multiplies F₉₀, the reflectance at a grazing angle.
    pub grazing: F32s<S>,
}

impl AlbedoTables {
    /// Works out every entry.
    #[simd]
    fn new<S: Simd>(simd: S) -> Self {
        let mut tables = Self { head_on: Vec::new(), grazing: Vec::new(), sheen: Vec::new() };
        for row in 0..SIDE {
            for column in 0..SIDE {
                let roughness = row as f32 / (SIDE - 1) as f32;
                let n_dot_v = (column as f32 / (SIDE - 1) as f32).powi(2).max(LEAST_N_DOT_V);
                tables.push_entry(simd, n_dot_v, roughness);
            }
        }
        tables
    }

    /// Integrates both BRDFs for one view and one roughness, and adds the results to the tables.
    #[inline(always)]
    fn push_entry<S: Simd>(&mut self, simd: S, cosine: f32, roughness: f32) {
        let normal = Vec3s::splat(simd, Vec3::Z);
        let to_viewer = Vec3s::splat(simd, Vec3::new((1.0 - cosine * cosine).sqrt(), 0.0, cosine));
        let n_dot_v = to_viewer.z;
        let alpha = splat(simd, roughness * roughness);
        let sheen_alpha = splat(simd, roughness.max(LEAST_SHEEN_ROUGHNESS).powi(2));

        let mut head_on = splat(simd, 0.0);
        let mut grazing = head_on;
        let mut sheen = head_on;
        for first in (0..SAMPLES as i32).step_by(LANES) {
            // The samples are a lattice that covers the unit square evenly.
            let number = to_floats(lane_indices(simd) + first);
            let sample = Vec2s::new((number * GOLDEN_RATIO_FRACTION).fract(), (number + 0.5) / SAMPLES as f32);

            // For GGX, mirror the viewer in a facet that it sees. Light from below the surface counts for nothing.
            let half = sample_visible_normal(normal, to_viewer, alpha, sample);
            let n_dot_l = (-to_viewer).reflect(half).z.max(0.0);
            let reflected = unshadowed_share(n_dot_l, n_dot_v, alpha);
            let weight = schlick_weight(to_viewer.dot(half));
            head_on += reflected * one_minus(weight);
            grazing += reflected * weight;

            // The sheen's lobe is wide, so its samples are spread evenly over the hemisphere, which is 2π in all.
            let radius = one_minus(sample.y * sample.y).sqrt();
            let to_light = Vec3s::new(radius * sin_turns(sample.x + 0.25), radius * sin_turns(sample.x), sample.y);
            let n_dot_h = (to_light + to_viewer).normalize().z;
            sheen += sheen_brdf(n_dot_h, to_light.z, n_dot_v, sheen_alpha) * to_light.z * TAU;
        }

        // The sheen's BRDF is a fit, and at a grazing angle it would give out more than it gets.
        let mean = |sums: F32s<S>| sums.iter().sum::<f32>() / SAMPLES as f32;
        self.head_on.push(mean(head_on));
        self.grazing.push(mean(grazing));
        self.sheen.push(mean(sheen).min(1.0));
    }

    /// The albedo of GGX, for light that bounces once.
    #[inline(always)]
    pub fn ggx<S: Simd>(&self, n_dot_v: F32s<S>, roughness: F32s<S>) -> SplitAlbedo<S> {
        let cell = Cell::of(n_dot_v, roughness);
        SplitAlbedo { head_on: cell.blend(&self.head_on), grazing: cell.blend(&self.grazing) }
    }

    /// The albedo of a white sheen.
    #[inline(always)]
    pub fn sheen<S: Simd>(&self, n_dot_v: F32s<S>, roughness: F32s<S>) -> F32s<S> {
        Cell::of(n_dot_v, roughness).blend(&self.sheen)
    }
}

/// A place among four entries of a table.
struct Cell<S: Simd> {
    /// The index of the first of the four.
    first: I32s<S>,
    /// How far the place is towards the next column, and towards the next row, from 0 to 1.
    fraction: Vec2s<S>,
}

impl<S: Simd> Cell<S> {
    /// The place of a view and a roughness, both from 0 to 1. One on the far edge counts as in the last cell.
    #[inline(always)]
    fn of(n_dot_v: F32s<S>, roughness: F32s<S>) -> Self {
        const CELLS: f32 = (SIDE - 1) as f32;
        let place = Vec2s::new(n_dot_v.sqrt() * CELLS, roughness * CELLS);
        let corner = Vec2s::new(place.x.floor().min(CELLS - 1.0), place.y.floor().min(CELLS - 1.0));
        Self { first: to_ints(corner.y.mul_add(SIDE as f32, corner.x)), fraction: place - corner }
    }

    /// Bilinear interpolation of the four entries.
    #[inline(always)]
    fn blend(&self, table: &[f32]) -> F32s<S> {
        let in_next_row = self.first + SIDE as i32;
        let smoother = lerp(gather_floats(table, self.first), gather_floats(table, self.first + 1), self.fraction.x);
        let rougher = lerp(gather_floats(table, in_next_row), gather_floats(table, in_next_row + 1), self.fraction.x);
        lerp(smoother, rougher, self.fraction.y)
    }
}
