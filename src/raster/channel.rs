//! Views of the pipeline: the [`FalseColor`] of what the visibility buffer holds.
//!
//! A *fragment* is what one primitive leaves at one sample. A *block* is 4×4 samples, one in each of the sixteen
//! *lanes* of a [vector](crate::simd). An id names its patch of a mesh by a *slot*, which is a place in the list of
//! those that the tile has drawn.

use super::id::SampleIds;
use super::layers::Layer;
use super::shade::{Appearance, Fragments};
use super::traverse::TileWork;
use crate::accel::meshlet::PrimitiveId;
use crate::scene::options::Channel;
use crate::shading::texture::Rgbas;
use crate::shading::{FalseColor, SurfacePoints, overdraw_colors, triangle_color};
use crate::simd::*;

/// The false colours of fragments that have been shaded, with all of `points` filled in.
#[simd]
pub(super) fn false_colors<S: Simd>(
    simd: S,
    false_color: &FalseColor,
    work: &TileWork,
    fragments: Fragments<S>,
    points: &SurfacePoints<S>,
) -> Vec3s<S> {
    let mut color = Vec3s::zero(simd);
    if false_color.channel == Channel::Triangle {
        // Slots differ from tile to tile, so the colour goes by what the slot stands for: the instance, and the
        // triangle's number in its mesh. Those are the same in every tile, and for the ray tracer.
        for lane in lanes(fragments.mask) {
            let id = fragments.ids.lane(lane);
            let primitive = PrimitiveId::new(work.slots[id.slot()].meshlet_number, id.primitive());
            let own = triangle_color(work.instance_of(id).instance, primitive);
            [color.x[lane], color.y[lane], color.z[lane]] = own.into();
        }
        return color;
    }

    // The other channels may depend on the material. So take the fragments in groups that share a slot, and let one
    // lane of each say what its material is.
    let mut remaining = fragments.mask;
    while let Some(group) = take_lanes_alike(&mut remaining, fragments.ids.slot()) {
        let material = Appearance::of(work, fragments.ids.lane(group.lane)).material;
        color = select(group.mask, false_color.of_points(simd, material, points), color);
    }
    color
}

/// A colour for the number of fragments that fell on each sample of a block, or `background` where none did. All of
/// them are in the block's `layers`, and a layer has at most one for each sample.
#[inline(always)]
pub(super) fn overdraw<S: Simd>(simd: S, layers: &[Layer], background: Rgbas<S>) -> Rgbas<S> {
    let one = splat(simd, 1.0);
    let mut count = splat(simd, 0.0);
    for layer in layers {
        count += masked(SampleIds::load(simd, &layer.ids).are_something(), one);
    }
    overdraw_colors(count, background)
}
