//! Stage 7: a block's layers, over its opaque surface, over whatever is behind.
//!
//! The layers are taken from the front. Each adds its light, dimmed by the *transmittance* of all those before it,
//! and then lowers that transmittance by its own alpha. What is left at the end is the share of what is behind.
//!
//! A *block* is 4×4 samples, one in each of the sixteen *lanes* of a [vector](crate::simd). A *fragment* is what one
//! primitive leaves at one sample, and layer k holds the k-th transparent fragment of each sample.

use super::channel::false_colors;
use super::id::SampleIds;
use super::shade::{Fragments, Varyings, shade};
use super::traverse::TileWork;
use crate::film::{Block, SampleBlock};
use crate::shading::texture::Rgbas;
use crate::shading::{FalseColor, Shaded};
use crate::simd::*;

/// Shades a block's fragments, and returns them laid over `behind`. Only those that are nearer than `behind_depth`
/// count. If a `false_color` is given, the fragments show it in place of their light. `varyings` is room to work in.
#[simd]
pub(super) fn composite<S: Simd>(
    simd: S,
    work: &mut TileWork,
    block: Block,
    behind: &SampleBlock<S>,
    behind_depth: F32s<S>,
    false_color: Option<&FalseColor>,
    varyings: &mut Varyings<S>,
) -> SampleBlock<S> {
    let one = splat(simd, 1.0);
    let centers = work.region.sample_centers(simd, block);
    let mut result = *behind;
    let mut light = Vec3s::zero(simd);
    let mut transmittance = one;
    let mut has_solid = no_lanes(simd);

    // The opaque surface follows the last layer. It lets nothing through, whatever its shading says.
    let layer_count = work.buffer.layers.of(block.index()).len();
    for index in 0..=layer_count {
        let (ids, depth) = match work.buffer.layers.of(block.index()).get(index) {
            Some(layer) => (SampleIds::load(simd, &layer.ids), floats(simd, &layer.depth)),
            None => (work.buffer.ids_of(simd, block), work.buffer.depth_of(simd, block)),
        };
        let mask = ids.are_something() & depth.simd_gt(behind_depth) & transmittance.simd_gt(0.0);
        if !mask.any_true() {
            continue;
        }

        // Shade the layer. Its light has its opacity in it already, so a false colour is given that too.
        let fragments = Fragments { mask, ids, centers };
        let mut shaded = shade(simd, work, fragments, varyings);
        if let Some(false_color) = false_color {
            shaded.color = false_colors(simd, false_color, work, fragments, &varyings.points) * shaded.opacity;
        }
        if index == layer_count {
            shaded = Shaded::opaque(shaded.color);
        }

        // Add its light, and dim all that lies behind it. Its coverage is the share of the sample that it is there for
        // at all, which is 0 in a hole. Its alpha is the share of what is behind that it hides.
        light = light + (shaded.color * (transmittance * shaded.coverage)).masked(mask);
        transmittance = select(mask, transmittance * one_minus(shaded.alpha()), transmittance);

        // Note the first surface that is nearly opaque, since outlines are drawn round that. Shading has left its
        // position and normal in `varyings`.
        let is_first_solid = mask & !has_solid & SampleBlock::are_solid(&shaded);
        result.set_surface(is_first_solid, varyings.points.position, varyings.points.normal);
        has_solid |= is_first_solid;
    }

    // What is behind shows by the transmittance that is left.
    result.light = Rgbas {
        color: behind.light.color.mul_add(transmittance, light),
        alpha: lerp(one, behind.light.alpha, transmittance),
    };
    result
}
