//! Nearest, bilinear and trilinear filtering.

use super::texture::Footprint;
use crate::scene::image::Mipmap;
use crate::scene::material::{Filter, Wrap};
use crate::simd::*;
use glam::Vec3;

/// The squared length of a step, in texels of the largest level.
#[inline(always)]
pub(super) fn texels_squared<S: Simd>(image: &Mipmap, step: Vec3s<S>) -> F32s<S> {
    let step = Vec2s::new(step.x * image.size[0] as f32, step.y * image.size[1] as f32);
    step.dot(step)
}

/// log₂ of the longer of the two steps.
#[inline(always)]
pub(super) fn level<S: Simd>(image: &Mipmap, footprint: &Footprint<S>) -> F32s<S> {
    log2(texels_squared(image, footprint.steps[0]).max(texels_squared(image, footprint.steps[1]))) * 0.5
}

/// Brings a coordinate into the range from 0 to 1.
#[inline(always)]
fn fold<S: Simd>(u: F32s<S>, wrap: Wrap) -> F32s<S> {
    match wrap {
        Wrap::Repeat => u - u.floor(),
        Wrap::Clamp => saturate(u),
        Wrap::Mirror => (u * 0.5).round_ties_even().mul_add(-2.0, u).abs(),
    }
}

/// Along one axis: the texels either side of a folded coordinate, and the weight of the second.
#[inline(always)]
fn straddle<S: Simd>(u: F32s<S>, size: I32s<S>, wrap: Wrap) -> (I32s<S>, I32s<S>, F32s<S>) {
    let x = u.mul_sub(to_floats(size), 0.5);
    let (low, last) = (to_ints(x.floor()), size - 1);
    let high = low + 1;
    if wrap == Wrap::Repeat {
        (low.simd_lt(0).select(last, low), high.simd_gt(last).select(I32s::splat(u.simd, 0), high), x - x.floor())
    } else {
        (low.max(0), high.min(last), x - x.floor())
    }
}

/// A weighted sum of texels. The channels stay where they lie in the word, and are scaled once, at the end.
struct Sum<S: Simd> {
    color: Vec3s<S>,
    alpha: F32s<S>,
}

impl<S: Simd> Sum<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Self { color: Vec3s::zero(simd), alpha: splat(simd, 0.0) }
    }

    #[inline(always)]
    fn add(&mut self, image: &Mipmap, index: I32s<S>, weight: F32s<S>) {
        const CODE: i32 = Mipmap::LARGEST_CODE;
        let texel = gather(&image.texels, index);
        let root =
            Vec3s::new(to_floats(texel & (CODE << 20)), to_floats(texel & (CODE << 10)), to_floats(texel & CODE));
        self.color = (root * root).mul_add(weight, self.color);
        if !image.alphas.is_empty() {
            self.alpha = gather_floats(&image.alphas, index).mul_add(weight, self.alpha);
        }
    }

    /// Four texels of a picture, or of a part of one, whose first texel is at `offset`.
    #[inline(always)]
    fn add_bilinear(
        &mut self,
        image: &Mipmap,
        (offset, size): (I32s<S>, [I32s<S>; 2]),
        uv: Vec2s<S>,
        wrap: [Wrap; 2],
        weight: F32s<S>,
    ) {
        let ((left, right, across), (low, high, up)) =
            (straddle(uv.x, size[0], wrap[0]), straddle(uv.y, size[1], wrap[1]));
        let (low, high, upper) = (low * size[0] + offset, high * size[0] + offset, weight * up);
        let lower = weight - upper;
        self.add(image, low + left, (-lower).mul_add(across, lower));
        self.add(image, low + right, lower * across);
        self.add(image, high + left, (-upper).mul_add(across, upper));
        self.add(image, high + right, upper * across);
    }

    #[inline(always)]
    fn finish(self, image: &Mipmap) -> (Vec3s<S>, F32s<S>) {
        let largest = Vec3::new(1048576.0, 1024.0, 1.0) * Mipmap::LARGEST_CODE as f32;
        (
            self.color * (image.white / (largest * largest)),
            if image.alphas.is_empty() { splat(self.alpha.simd, 1.0) } else { self.alpha },
        )
    }
}

#[simd]
pub(super) fn sample<S: Simd>(
    simd: S,
    image: &Mipmap,
    filter: Filter,
    wrap: [Wrap; 2],
    mask: Mask<S>,
    footprint: &Footprint<S>,
) -> (Vec3s<S>, F32s<S>) {
    let uv = Vec2s::new(fold(footprint.at.x, wrap[0]), fold(footprint.at.y, wrap[1]));
    let (mut sum, one) = (Sum::new(simd), splat(simd, 1.0));
    let size = [I32s::splat(simd, image.size[0]), I32s::splat(simd, image.size[1])];
    if filter == Filter::Nearest {
        let (x, y) = (
            to_ints(uv.x * image.size[0] as f32).min(size[0] - 1),
            to_ints(uv.y * image.size[1] as f32).min(size[1] - 1),
        );
        sum.add(image, y * size[0] + x, one);
        return sum.finish(image);
    }
    let longest = texels_squared(image, footprint.steps[0]).max(texels_squared(image, footprint.steps[1]));
    if filter == Filter::Bilinear || !(mask & longest.simd_gt(1.0)).any_true() {
        sum.add_bilinear(image, (I32s::splat(simd, 0), size), uv, wrap, one);
        return sum.finish(image);
    }
    let level = (log2(longest.max(1.0)) * 0.5).min(image.last_level as f32);
    let (finer, blend) = (to_ints(level), level - level.floor());
    for (level, weight) in [(finer, one - blend), ((finer + 1).min(image.last_level), blend)] {
        let size = [(size[0] >> level).max(1), (size[1] >> level).max(1)];
        sum.add_bilinear(image, (image.offsets.lookup(level), size), uv, wrap, weight);
    }
    sum.finish(image)
}

/// Bilinear, in the largest level. The picture is `tiers` parts one above the other, and `tier` says which.
#[inline(always)]
pub(super) fn sample_tier<S: Simd>(
    image: &Mipmap,
    (tier, tiers): (I32s<S>, i32),
    uv: Vec2s<S>,
    wrap: [Wrap; 2],
) -> Vec3s<S> {
    let (simd, [width, height]) = (tier.simd, [image.size[0], image.size[1] / tiers]);
    let mut sum = Sum::new(simd);
    sum.add_bilinear(
        image,
        (tier * (width * height), [I32s::splat(simd, width), I32s::splat(simd, height)]),
        uv,
        wrap,
        splat(simd, 1.0),
    );
    sum.finish(image).0
}
