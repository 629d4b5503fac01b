//! Reading a picture: nearest, bilinear and trilinear filtering.
//!
//! A *mipmap* holds the picture at several *levels*, each half as wide and as high as the last, from the largest at
//! level 0. A sample's *footprint* is the patch of a texture that it covers: a centre, and the steps `dx` and `dy` to
//! the next samples on the right and below. The code works on sixteen points at once, one in each *lane* of a vector:
//! see [`crate::simd`]. A `mask` picks the lanes that count.

use crate::scene::image::{Mipmap, RadianceMap};
use crate::scene::texture::{Filter, Wrap};
use crate::shading::points::Differentiated;
use crate::simd::*;
use glam::Vec3;

/// Points in a texture's own space, with the footprints of their samples. A picture uses only x and y.
pub(super) type Footprint<S> = Differentiated<Vec3s<S>>;

/// A linear colour and an alpha in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Rgbas<S: Simd> {
    pub color: Vec3s<S>,
    pub alpha: F32s<S>,
}

impl<S: Simd> Rgbas<S> {
    #[inline(always)]
    pub fn opaque(color: Vec3s<S>) -> Self {
        Self { color, alpha: splat(color.x.simd, 1.0) }
    }
}

impl<S: Simd> Blend<S> for Rgbas<S> {
    #[inline(always)]
    fn blend(mask: Mask<S>, chosen: Self, otherwise: Self) -> Self {
        Self { color: select(mask, chosen.color, otherwise.color), alpha: select(mask, chosen.alpha, otherwise.alpha) }
    }
}

/// The filtered colour and alpha of a picture, in the lanes of `mask`. `wrap` says what lies outside it, along u and
/// along v.
#[simd]
pub(super) fn sample_picture<S: Simd>(
    simd: S,
    mipmap: &Mipmap,
    filter: Filter,
    wrap: [Wrap; 2],
    mask: Mask<S>,
    footprint: &Footprint<S>,
) -> Rgbas<S> {
    let uv = Vec2s::new(wrap_coordinate(footprint.value.x, wrap[0]), wrap_coordinate(footprint.value.y, wrap[1]));
    let largest = Grid::of_largest_level(simd, mipmap);
    let mut sum = TexelSum::new(simd, mipmap);

    if filter == Filter::Nearest {
        sum.add_nearest(&largest, uv);
        return sum.finish();
    }

    // Where the picture is magnified in every lane, trilinear filtering comes to the same as bilinear.
    let size_squared = footprint_size_squared(mipmap, footprint);
    let is_minified = (mask & size_squared.simd_gt(1.0)).any_true();
    if filter == Filter::Bilinear || !is_minified {
        sum.add_bilinear(&largest, uv, wrap, splat(simd, 1.0));
    } else {
        // A lane that is magnified is held at level 0.
        sum.add_trilinear(uv, wrap, level_for(size_squared.max(1.0)));
    }
    sum.finish()
}

/// Bilinear filtering in one of `count` pictures of one size, which lie one above the other in the largest level.
/// `index` counts them from the bottom. `uv` is within the picture, and from 0 to 1.
#[inline(always)]
pub(crate) fn bilinear_in_strip<S: Simd>(
    mipmap: &Mipmap,
    count: i32,
    index: I32s<S>,
    uv: Vec2s<S>,
    wrap: [Wrap; 2],
) -> Vec3s<S> {
    let simd = index.simd;
    let width = mipmap.size[0];
    let height = mipmap.size[1] / count;
    let grid = Grid { first: index * (width * height), width: splat_int(simd, width), height: splat_int(simd, height) };

    let mut sum = TexelSum::new(simd, mipmap);
    sum.add_bilinear(&grid, uv, wrap, splat(simd, 1.0));
    sum.finish().color
}

/// Does what [`bilinear_in_strip`] does, for a picture of high dynamic range.
#[inline(always)]
pub(crate) fn bilinear_in_radiance_strip<S: Simd>(
    map: &RadianceMap,
    count: i32,
    index: I32s<S>,
    uv: Vec2s<S>,
    wrap: [Wrap; 2],
) -> Vec3s<S> {
    let width = map.size[0];
    let height = map.size[1] / count;
    let columns = Neighbours::of(uv.x, splat_int(index.simd, width), wrap[0]);
    let rows = Neighbours::of(uv.y, splat_int(index.simd, height), wrap[1]);

    // Blend along the row below the point, and along the one above it, and then between the two.
    let lower_row = (index * height + rows.low) * width;
    let upper_row = (index * height + rows.high) * width;
    let texels = &map.texels;
    let lower = texels.get(lower_row + columns.low).lerp(texels.get(lower_row + columns.high), columns.high_weight);
    let upper = texels.get(upper_row + columns.low).lerp(texels.get(upper_row + columns.high), columns.high_weight);
    lower.lerp(upper, rows.high_weight)
}

/// A picture's colour and alpha at some level of its mipmap, which is 0 or more and need not be whole. Beyond its edges
/// the picture is clamped.
#[simd]
pub(crate) fn sample_at_level<S: Simd>(simd: S, mipmap: &Mipmap, uv: Vec2s<S>, level: F32s<S>) -> Rgbas<S> {
    let mut sum = TexelSum::new(simd, mipmap);
    sum.add_trilinear(Vec2s::new(saturate(uv.x), saturate(uv.y)), [Wrap::Clamp; 2], level);
    sum.finish()
}

/// Moves each footprint that is smaller than a texel to the centre of its texel, where any filter gives that texel
/// alone. Larger footprints stay where they are, and are still filtered.
#[simd]
pub(super) fn snap_to_texels<S: Simd>(_simd: S, mipmap: &Mipmap, footprint: &Footprint<S>) -> Footprint<S> {
    let [width, height] = mipmap.size.map(|side| side as f32);
    let Vec3s { x: u, y: v, z } = footprint.value;
    let center = Vec3s::new(((u * width).floor() + 0.5) / width, ((v * height).floor() + 0.5) / height, z);

    let is_magnified = footprint_size_squared(mipmap, footprint).simd_le(1.0);
    Footprint { value: select(is_magnified, center, footprint.value), ..*footprint }
}

/// The mipmap level at which a footprint is one texel across. It is negative where the picture is magnified.
#[inline(always)]
pub(super) fn mip_level<S: Simd>(mipmap: &Mipmap, footprint: &Footprint<S>) -> F32s<S> {
    level_for(footprint_size_squared(mipmap, footprint))
}

/// The level for a footprint whose squared size, in the texels of level 0, is given. Each level halves the size, so the
/// level is log₂ of the size, which is half of log₂ of its square.
#[inline(always)]
fn level_for<S: Simd>(size_squared: F32s<S>) -> F32s<S> {
    log2(size_squared) * 0.5
}

/// The squared length of the footprint's longer side, in texels of the largest level.
#[inline(always)]
fn footprint_size_squared<S: Simd>(mipmap: &Mipmap, footprint: &Footprint<S>) -> F32s<S> {
    texels_squared(mipmap, footprint.dx).max(texels_squared(mipmap, footprint.dy))
}

/// The squared length of a step in texture coordinates, in texels of the largest level.
#[inline(always)]
pub(super) fn texels_squared<S: Simd>(mipmap: &Mipmap, step: Vec3s<S>) -> F32s<S> {
    let in_texels = Vec2s::new(step.x * mipmap.size[0] as f32, step.y * mipmap.size[1] as f32);
    in_texels.dot(in_texels)
}

/// Brings a coordinate into the range from 0 to 1.
#[inline(always)]
fn wrap_coordinate<S: Simd>(u: F32s<S>, wrap: Wrap) -> F32s<S> {
    match wrap {
        Wrap::Repeat => u - u.floor(),
        Wrap::Clamp => saturate(u),
        Wrap::Mirror => distance_to_even(u),
    }
}

/// The distance to the nearest even number: a triangle wave that runs from 0 up to 1 and down again.
#[inline(always)]
pub(super) fn distance_to_even<S: Simd>(x: F32s<S>) -> F32s<S> {
    (x * 0.5).round_ties_even().mul_add(-2.0, x).abs()
}

/// A rectangle of texels, such as one level of a mipmap. Each lane may have its own.
struct Grid<S: Simd> {
    /// The index of its first texel.
    first: I32s<S>,
    width: I32s<S>,
    height: I32s<S>,
}

impl<S: Simd> Grid<S> {
    /// Level 0 of a mipmap, in every lane.
    #[inline(always)]
    fn of_largest_level(simd: S, mipmap: &Mipmap) -> Self {
        let [width, height] = mipmap.size;
        Self { first: splat_int(simd, 0), width: splat_int(simd, width), height: splat_int(simd, height) }
    }

    /// In each lane, the level of the mipmap that has that lane's number. Each level halves the sides, rounding down,
    /// but a side that has shrunk to one texel stays so.
    #[inline(always)]
    fn of_level(mipmap: &Mipmap, level: I32s<S>) -> Self {
        // The levels lie end to end in one list of texels, and `offsets` says where each starts.
        let largest = Self::of_largest_level(level.simd, mipmap);
        Self {
            first: mipmap.offsets.lookup(level),
            width: (largest.width >> level).max(1),
            height: (largest.height >> level).max(1),
        }
    }
}

/// Along one axis, the two texels whose centres lie either side of a coordinate.
struct Neighbours<S: Simd> {
    /// The column or row of the texel before the coordinate.
    low: I32s<S>,
    /// That of the texel after it.
    high: I32s<S>,
    /// How far the coordinate is from the first centre to the second, from 0 to 1.
    high_weight: F32s<S>,
}

impl<S: Simd> Neighbours<S> {
    /// The neighbours of `u`, which runs from 0 to 1 over `count` texels.
    #[inline(always)]
    fn of(u: F32s<S>, count: I32s<S>, wrap: Wrap) -> Self {
        // The centre of texel i is at (i + ½) / count.
        let x = u.mul_sub(to_floats(count), 0.5);
        let low = to_ints(x.floor());
        let high = low + 1;
        let high_weight = x - x.floor();

        // Within half a texel of an edge, one neighbour is outside. If the picture repeats, that is the texel at the
        // other edge. Clamping and mirroring both give the edge's own.
        let last = count - 1;
        if wrap == Wrap::Repeat {
            let first = splat_int(u.simd, 0);
            Self { low: select(low.simd_lt(0), last, low), high: select(high.simd_gt(last), first, high), high_weight }
        } else {
            Self { low: low.max(0), high: high.min(last), high_weight }
        }
    }
}

/// A weighted sum of texels.
///
/// A texel is one integer, which holds the square roots of red, green and blue in ten bits each. The channels are
/// masked out but not shifted down, and so each is too large by a constant factor. That is taken out once, at the end.
struct TexelSum<'a, S: Simd> {
    mipmap: &'a Mipmap,
    color: Vec3s<S>,
    alpha: F32s<S>,
}

impl<'a, S: Simd> TexelSum<'a, S> {
    /// The bits of each channel in a texel. As a number, each mask is also the largest value that its channel can have.
    const RED: i32 = Mipmap::LARGEST_CODE << Mipmap::RED_SHIFT;
    const GREEN: i32 = Mipmap::LARGEST_CODE << Mipmap::GREEN_SHIFT;
    const BLUE: i32 = Mipmap::LARGEST_CODE;

    #[inline(always)]
    fn new(simd: S, mipmap: &'a Mipmap) -> Self {
        Self { mipmap, color: Vec3s::zero(simd), alpha: splat(simd, 0.0) }
    }

    /// Adds the texel with this index in each lane, times `weight`. Its channels are square roots, and are squared
    /// first, so that it is linear light that is averaged. A picture that is wholly opaque has no alphas to add.
    #[inline(always)]
    fn add(&mut self, index: I32s<S>, weight: F32s<S>) {
        let texel = gather(&self.mipmap.texels, index);
        let root =
            Vec3s::new(to_floats(texel & Self::RED), to_floats(texel & Self::GREEN), to_floats(texel & Self::BLUE));
        self.color = (root * root).mul_add(weight, self.color);
        if !self.mipmap.alphas.is_empty() {
            self.alpha = gather_floats(&self.mipmap.alphas, index).mul_add(weight, self.alpha);
        }
    }

    /// Nearest-neighbour filtering: the one texel that the point is in.
    #[inline(always)]
    fn add_nearest(&mut self, grid: &Grid<S>, uv: Vec2s<S>) {
        // A coordinate of exactly 1 would be one past the last texel.
        let x = to_ints(uv.x * to_floats(grid.width)).min(grid.width - 1);
        let y = to_ints(uv.y * to_floats(grid.height)).min(grid.height - 1);
        self.add(grid.first + y * grid.width + x, splat(uv.x.simd, 1.0));
    }

    /// Bilinear filtering: the four texels round the point, each weighted by the area of the rectangle opposite it.
    ///
    /// ```text
    /// (1 − s)·t  ●───┬─────●  s·t
    ///            ├───•─────┤              The point is s of the way across, and t of the way up.
    /// (1−s)(1−t) ●───┴─────●  s·(1 − t)
    /// ```
    #[inline(always)]
    fn add_bilinear(&mut self, grid: &Grid<S>, uv: Vec2s<S>, wrap: [Wrap; 2], weight: F32s<S>) {
        let columns = Neighbours::of(uv.x, grid.width, wrap[0]);
        let rows = Neighbours::of(uv.y, grid.height, wrap[1]);
        let lower_row = rows.low * grid.width + grid.first;
        let upper_row = rows.high * grid.width + grid.first;

        // Share the weight between the two rows, and then each row's between its two columns.
        let s = columns.high_weight;
        let upper = weight * rows.high_weight;
        let lower = weight - upper;
        self.add(lower_row + columns.low, (-lower).mul_add(s, lower));
        self.add(lower_row + columns.high, lower * s);
        self.add(upper_row + columns.low, (-upper).mul_add(s, upper));
        self.add(upper_row + columns.high, upper * s);
    }

    /// Trilinear filtering: bilinear in the two levels either side of `level`, and linear between them.
    #[inline(always)]
    fn add_trilinear(&mut self, uv: Vec2s<S>, wrap: [Wrap; 2], level: F32s<S>) {
        // There is no level beyond the last, so a larger footprint reads that one alone.
        let last_level = self.mipmap.last_level;
        let level = level.min(last_level as f32);
        let finer = to_ints(level);
        let coarser = (finer + 1).min(last_level);
        let coarser_weight = level - level.floor();
        for (level, weight) in [(finer, one_minus(coarser_weight)), (coarser, coarser_weight)] {
            self.add_bilinear(&Grid::of_level(self.mipmap, level), uv, wrap, weight);
        }
    }

    /// The sum as linear light. Each channel is divided by the square of its largest value, and multiplied by
    /// `mipmap.white`, the light that the largest value stands for. A picture with no list of alphas is opaque.
    #[inline(always)]
    fn finish(self) -> Rgbas<S> {
        let largest = Vec3::new(Self::RED as f32, Self::GREEN as f32, Self::BLUE as f32);
        let color = self.color * (self.mipmap.white / (largest * largest));
        if self.mipmap.alphas.is_empty() { Rgbas::opaque(color) } else { Rgbas { color, alpha: self.alpha } }
    }
}
