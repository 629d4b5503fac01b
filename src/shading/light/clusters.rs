//! Summing the light of a whole environment over a lobe, quickly and without noise.
//!
//! What a rough surface shows is a weighted mean of the light from all directions. To add up every texel for every
//! direction would take minutes, and to take random samples would miss the sun in some and find it in others. But the
//! weight changes slowly far from the lobe's axis. So texels are gathered into a quadtree of *clusters*, and a cluster
//! that is small for its distance from the axis counts as one light, in the direction that most of its light comes
//! from. No light is lost, and a small, bright sun stays in its place.
//!
//! This is how Josh Barnes and Piet Hut sum the pull of distant stars, in "A Hierarchical O(N log N) Force-Calculation
//! Algorithm", Nature 324, 1986.
//!
//! The code works on sixteen points at once, one in each *lane* of a vector: see [`crate::simd`].

use crate::simd::*;
use glam::Vec3;

/// A cluster is split if it is wider than this share of its distance from the axis, and of the lobe's width.
const OPENING_RATIO: f32 = 0.5;
/// The tree's coarsest level has this many clusters along a side. Each is about 13° across.
const COARSEST_SIDE: usize = 16;
/// A lobe is wide if its α is above this.
const WIDE_LOBE: f32 = 0.3;
/// It is added to a brightness, so that a black cluster still has a direction.
const LEAST_BRIGHTNESS: f32 = 1e-6;

/// Some neighbouring directions, taken as one.
#[derive(Clone, Copy, Default)]
pub(super) struct Cluster {
    /// The unit direction of their middle.
    pub middle: Vec3,
    /// The unit direction of the middle of their light, which is nearer to the brighter of them.
    pub direction: Vec3,
    /// How much of the sphere they take up, in steradians.
    pub solid_angle: f32,
    /// Their mean radiance times that solid angle.
    pub flux: Vec3,
}

impl Cluster {
    /// One cluster of four.
    fn join(quarters: [Self; 4]) -> Self {
        let mut whole = Self::default();
        for quarter in quarters {
            let brightness = quarter.flux.element_sum() + LEAST_BRIGHTNESS * quarter.solid_angle;
            whole.direction += quarter.direction * brightness;
            whole.middle += quarter.middle * quarter.solid_angle;
            whole.solid_angle += quarter.solid_angle;
            whole.flux += quarter.flux;
        }
        let middle = whole.middle.normalize();
        Self { middle, direction: whole.direction.normalize_or(middle), ..whole }
    }
}

/// A cluster's place in the tree.
#[derive(Clone, Copy)]
pub(super) struct Address {
    /// Its level, where 0 is the finest.
    level: usize,
    column: usize,
    row: usize,
}

impl Address {
    /// The four clusters of the next finer level that this one is made of.
    fn quarters(self) -> [Self; 4] {
        let quarter = |right: usize, up: usize| Self {
            level: self.level - 1,
            column: 2 * self.column + right,
            row: 2 * self.row + up,
        };
        [quarter(0, 0), quarter(1, 0), quarter(0, 1), quarter(1, 1)]
    }
}

/// The quadtree. Each level is a square grid over all directions, with half as many along a side as the one before.
pub(super) struct ClusterTree {
    /// The clusters along a side of level 0.
    finest_side: usize,
    /// The clusters of each level, row by row.
    levels: Vec<Vec<Cluster>>,
}

impl ClusterTree {
    /// Builds the tree over a square grid of clusters. Its `side` is a power of two, and at least 32.
    pub fn new(finest: Vec<Cluster>, side: usize) -> Self {
        debug_assert_eq!(finest.len(), side * side);
        let mut tree = Self { finest_side: side, levels: vec![finest] };
        for level in 1..=(side / COARSEST_SIDE).ilog2() as usize {
            let join = |address: Address| Cluster::join(address.quarters().map(|quarter| *tree.get(quarter)));
            let clusters = tree.addresses(level).map(join).collect();
            tree.levels.push(clusters);
        }
        tree
    }

    /// The places of all the clusters of one level, row by row.
    fn addresses(&self, level: usize) -> impl Iterator<Item = Address> + use<> {
        let side = self.finest_side >> level;
        (0..side * side).map(move |index| Address { level, column: index % side, row: index / side })
    }

    #[inline(always)]
    fn get(&self, address: Address) -> &Cluster {
        &self.levels[address.level][address.row * (self.finest_side >> address.level) + address.column]
    }

    /// The mean radiance under the lobe of a surface whose microfacets spread by `alpha`, round each of sixteen unit
    /// axes that lie close together. `waiting` is only room to work in.
    #[simd]
    pub fn mean_under_lobe<S: Simd>(
        &self,
        simd: S,
        axis: Vec3s<S>,
        alpha: f32,
        waiting: &mut Vec<Address>,
    ) -> Vec3s<S> {
        // A mirrored ray turns twice as far as its facet, so the lobe is about 2α wide.
        let lobe_width = 2.0 * alpha;
        let mut weighted_flux = Vec3s::zero(simd);
        let mut weighted_solid_angle = splat(simd, 0.0);

        // A wide lobe still has weight where the horizon cuts it off, and needs finer clusters to follow that edge.
        let coarsest = self.levels.len() - 1;
        waiting.extend(self.addresses(if alpha > WIDE_LOBE { coarsest - 1 } else { coarsest }));
        while let Some(address) = waiting.pop() {
            let cluster = self.get(address);
            let cosine = axis.dot3(cluster.middle);

            // Split a cluster that is too near to any axis. Its width is about the root of its solid angle, and the
            // squared distance between two unit directions is 2 − 2 cos θ.
            let near_squared = cluster.solid_angle / (OPENING_RATIO * OPENING_RATIO);
            let is_wide = near_squared > lobe_width * lobe_width;
            if address.level > 0 && is_wide && cosine.simd_gt(1.0 - near_squared / 2.0).any_true() {
                waiting.extend(address.quarters());
                continue;
            }

            let weight_of_light = lobe_weight(axis.dot3(cluster.direction), alpha);
            weighted_flux = Vec3s::splat(simd, cluster.flux).mul_add(weight_of_light, weighted_flux);
            weighted_solid_angle = lobe_weight(cosine, alpha).mul_add(cluster.solid_angle, weighted_solid_angle);
        }
        weighted_flux * (splat(simd, 1.0) / weighted_solid_angle)
    }
}

/// How much the light from a direction counts in a lobe, by the `cosine` of its angle θ from the lobe's axis.
///
/// The surface is taken to be seen head on. Light from an angle θ off the axis is then mirrored by the facets that
/// are tilted by θ/2. Its weight is GGX's share of such facets, times cos θ. Constant factors cancel in a mean, so
///
/// ```text
/// weight = cos θ / (1 + (α² − 1) cos²(θ/2))²        where cos²(θ/2) = (1 + cos θ) / 2
/// ```
///
/// For α = 1 that is cos θ alone, which is just what a matte surface gathers.
#[inline(always)]
fn lobe_weight<S: Simd>(cosine: F32s<S>, alpha: f32) -> F32s<S> {
    let slope = (alpha * alpha - 1.0) / 2.0;
    let denominator = cosine.mul_add(slope, 1.0 + slope);
    cosine.max(0.0) * reciprocal(denominator * denominator)
}
